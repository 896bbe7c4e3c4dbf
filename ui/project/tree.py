"""The open installation's rows as a tree from the plant. It works on the draft, mistakes and all."""

from collections.abc import Collection

import networkx as nx

from ...report.diagram.canvas import Thing
from ..widgets.grid import Row
from . import current as project
from .current import MAINS, NODE_ROWS, ROOM_ROWS, ROOMS


def is_paired() -> bool:
    return bool(project.setting("layout") == "two-pipe")


def sections() -> list[Row]:
    return [*MAINS.rows, *ROOMS.rows]


def section(id: object) -> Row | None:
    return _with_id(sections(), id)


def room(id: object) -> Row | None:
    return _with_id(ROOM_ROWS.rows, id)


def node(id: object) -> Row | None:
    return _with_id(NODE_ROWS.rows, id)


def end_of(row: Row) -> str | None:
    """In the two-pipe layout a terminal's end may go by its own name."""
    return row.get("to") or (row.get("id") if is_paired() and project.has_load(row) else None)


def junctions() -> list[str]:
    """The nodes that a section may start from."""
    ends = (row.get("to") for row in (MAINS.rows if is_paired() else sections()))
    starts = (row.get("from") for row in sections())
    first = project.setting("plant.at") if is_paired() else None
    return [str(name) for name in dict.fromkeys([first, *ends, *starts]) if name]


def nodes() -> set[str]:
    return {*junctions(), *filter(None, map(end_of, sections()))}


def feed_of(name: str) -> Row | None:
    return next((row for row in sections() if end_of(row) == name and not row.get("bridge")), None)


def junction_at(thing: Thing) -> str | None:
    """Where something new would start, beside a terminal or beyond anything else."""
    if thing.kind == "plant":
        return str(project.setting("plant.at"))
    if (row := section(thing.id) if thing.kind == "section" else feed_of(thing.id)) is None:
        return thing.id if thing.kind == "node" else None
    return row.get("from") if project.has_load(row) or row.get("bridge") else row.get("to")


def hanging_on(ids: Collection[str]) -> list[Row]:
    """The other sections that only these join to the plant."""
    if not is_paired():
        return []
    others = [row for row in sections() if row.get("id") not in ids]
    lost = _reached(sections()) - _reached(others)
    return [row for row in others if row.get("from") in lost]


def _reached(rows: list[Row]) -> set[str]:
    graph = nx.Graph((row["from"], end) for row in rows if row.get("from") and (end := end_of(row)))
    graph.add_node(first := project.setting("plant.at") or "")
    return set(nx.node_connected_component(graph, first))


def _with_id(rows: list[Row], id: object) -> Row | None:
    return next((row for row in rows if id and row.get("id") == id), None)
