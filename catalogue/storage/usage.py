"""Which saved projects rest on a component or a run, so that it is not deleted from under them."""

import json
from collections.abc import Callable, Collection, Iterator
from typing import Any, NamedTuple

from sqlalchemy import Connection, func, select, tuple_

from ...core import ConflictError, InputError, listed, quoted, tr
from ...core.yaml_text import parse
from ..ids import loose_id
from ..model import Component
from .tables import REVISIONS
from .writing import read_fact

_FREE_TEXT = ("name", "from", "to", "at", "room", "nodes", "rooms", "project", "measured")
_WITH_OWN_IDS = ("sections", "plant")


class _Uses(NamedTuple):
    words: set[str]  # whatever may name a component or a series, as `loose_id` has it
    run: object  # the one that it names
    prefers_measured: bool


def values_key(project: str) -> str:
    """Of the fact that holds, for each revision, the values that it was saved with."""
    return f"values of {project}"


def saved_values(connection: Connection, project: str) -> dict[str, dict[str, float]]:
    return dict(json.loads(read_fact(connection, values_key(project)) or "{}"))


def check_component_unused(connection: Connection, component: Component) -> None:
    names = {loose_id(component.id), loose_id(component.series)} - {""}
    _refuse_if_used(connection, component.id, lambda uses: bool(names & uses.words))


def check_run_unused(connection: Connection, run: str, measured: Collection[Component]) -> None:
    """A project uses a run that it names, or whose values it would take for one of its parts."""

    def is_used(uses: _Uses) -> bool:
        parts = [part for part in measured if loose_id(part.id) in uses.words]
        if uses.run is None and uses.prefers_measured:
            return bool(parts)
        return uses.run == run or any(all(value.run == run for value in part.values) for part in parts)

    _refuse_if_used(connection, run, is_used)


def _refuse_if_used(connection: Connection, name: str, is_used: Callable[[_Uses], bool]) -> None:
    if projects := [project for project, uses in _latest_uses(connection) if is_used(uses)]:
        message = tr(
            "Saved projects use this: {projects}. Change them first, or force the deletion (--force).",
            projects=listed(projects, 20),
        )
        raise ConflictError.of("in-use", quoted(name), message)


def _latest_uses(connection: Connection) -> Iterator[tuple[str, _Uses]]:
    columns = REVISIONS.c
    latest = select(columns.name, func.max(columns.version)).group_by(columns.name)
    query = select(REVISIONS).where(tuple_(columns.name, columns.version).in_(latest)).order_by(columns.name)
    for row in connection.execute(query).all():
        try:
            data = parse(row.text.encode(), "").data
        except InputError:  # a project may be unfinished
            data = row.text.translate(str.maketrans(",:{}[]'\"", " " * 8)).split()
        saved = saved_values(connection, row.name).get(str(row.version), {})
        keys = {str(key).lower(): value for key, value in data.items()} if isinstance(data, dict) else {}
        remembered = [*saved, *_words(keys.get("designed_with"))]
        words = [*_words(data), *(name.partition(" ")[0].partition("@")[0] for name in remembered)]
        run = measured.get("run") if isinstance(measured := keys.get("measured"), dict) else None
        prefers_measured = str(keys.get("coefficients")).lower() == "measured"
        yield row.name, _Uses(set(map(loose_id, words)), run and str(run), prefers_measured)


def _words(data: Any, parent: str = "") -> Iterator[str]:
    if isinstance(data, dict):
        for key, value in data.items():
            if key not in _FREE_TEXT and not (key == "id" and parent in _WITH_OWN_IDS):
                yield key
                yield from _words(value, key)
    elif isinstance(data, list):
        for entry in data:
            yield from _words(entry, parent)
    elif isinstance(data, str):
        yield data[:200]
