"""Bringing the built-in rows up to date. Users' rows are never touched."""

import re
from importlib.metadata import version

from sqlalchemy import Connection, bindparam, select, update

from ..builtin import builtin_components, seeds_digest
from ..model import Component
from .tables import COMPONENTS
from .writing import read_components, read_fact, remove_component, write_components, write_fact


def seed_if_stale(connection: Connection) -> None:
    if read_fact(connection, "seeds") != seeds_digest():
        seed(connection)


def seed(connection: Connection) -> None:
    release = version("zetaflow")
    # Two releases sharing a server would otherwise undo each other's seeds at every start.
    if _release_numbers(read_fact(connection, "seeded-by")) > _release_numbers(release):
        return
    shipped = {component.id: component for component in builtin_components()}
    builtin_ids = connection.scalars(select(COMPONENTS.c.id).where(COMPONENTS.c.builtin)).all()
    stored = read_components(connection, {*builtin_ids, *shipped})
    # A user's component keeps its id, and hides a built-in one that comes later.
    hidden = [id for id in shipped if id in stored and not stored[id].builtin]
    stale = [
        component
        for id, component in shipped.items()
        if id not in stored or (stored[id].builtin and _builtin_part(stored[id]) != component)
    ]
    write_components(connection, stale, builtin=True)
    for id in set(builtin_ids) - shipped.keys():
        if all(value.builtin for value in stored[id].values):
            remove_component(connection, id)
    connection.execute(
        update(COMPONENTS).where(COMPONENTS.c.id == bindparam("key"), COMPONENTS.c.builtin),
        [{"key": id, "position": position} for position, id in enumerate(shipped)],
    )
    write_fact(connection, "hidden", " ".join(hidden))
    write_fact(connection, "seeds", seeds_digest())
    write_fact(connection, "seeded-by", release)


def reveal_if_hidden(connection: Connection, id: str) -> None:
    """After a user's component is deleted, seed the built-in one that it hid."""
    if id in read_fact(connection, "hidden").split():
        seed(connection)


def _builtin_part(component: Component) -> Component:
    values = tuple(value for value in component.values if value.builtin)
    return component.model_copy(update={"values": values, "version": 1})


def _release_numbers(release: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", release)[:3]]
