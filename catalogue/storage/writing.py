"""The steps of which every change to components is made, inside one exclusive transaction."""

import secrets
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime

from sqlalchemy import Connection, bindparam, delete, func, insert, select, text, update

from ..model import Component
from .codec import IDS_A_QUERY, component_row, decode_components, select_components, value_rows
from .tables import COMPONENTS, FACTS, VALUES


def read_components(connection: Connection, ids: Iterable[str]) -> dict[str, Component]:
    rows = (row for query, bound in select_components(ids) for row in connection.execute(text(query), bound))
    return decode_components(rows)


def write_components(
    connection: Connection, components: Sequence[Component], *, builtin: bool = False
) -> None:
    """Insert or update components and raise their versions.

    Only the built-in values or only the users' values are replaced, as `builtin` says.
    """
    if not components:
        return
    columns = COMPONENTS.c
    query = select(columns.id, columns.version, columns.position)
    if len(components) <= IDS_A_QUERY:
        query = query.where(columns.id.in_([component.id for component in components]))
    stored = {row.id: row for row in connection.execute(query)}
    end = connection.execute(select(func.coalesce(func.max(columns.position), 0))).scalar_one() + 1
    new, changed = [], []
    for index, component in enumerate(components):
        if old := stored.get(component.id):
            row = component_row(component, old.position)
            changed.append(row | {"version": old.version + 1, "key": old.id})
        else:
            new.append(component_row(component, end + index) | {"version": 1})
    if new:
        connection.execute(insert(COMPONENTS), new)
    if changed:
        connection.execute(update(COMPONENTS).where(columns.id == bindparam("key")), changed)
        connection.execute(
            delete(VALUES).where(VALUES.c.component_id == bindparam("key"), VALUES.c.builtin == builtin),
            [{"key": row["id"]} for row in changed],
        )
    rows = [
        row for c in components for row in value_rows(c.id, (v for v in c.values if v.builtin == builtin))
    ]
    if rows:
        connection.execute(insert(VALUES), rows)
    mark_changed(connection)


def remove_component(connection: Connection, id: str) -> None:
    connection.execute(delete(VALUES).where(VALUES.c.component_id == id))
    connection.execute(delete(COMPONENTS).where(COMPONENTS.c.id == id))
    mark_changed(connection)


def mark_changed(connection: Connection) -> None:
    """Tell every process that its cached components are stale. A counter could repeat after a restore."""
    write_fact(connection, "change", secrets.token_hex(8))


def read_fact(connection: Connection, key: str) -> str:
    return connection.execute(select(FACTS.c.value).where(FACTS.c.key == key)).scalar() or ""


def write_fact(connection: Connection, key: str, value: str) -> None:
    connection.execute(delete(FACTS).where(FACTS.c.key == key))
    connection.execute(insert(FACTS).values(key=key, value=value))


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")
