"""A new name for a section, a node or a room, carried through to all that refers to it."""

from ...core import InputError, quoted, tr
from ...network.formats.workbook.cells import from_cell, to_cell
from ...report.diagram.canvas import Thing
from ..project import current as project
from ..project import tree
from ..project.current import ELEMENT_ROWS, NODE_ROWS, ROOM_ROWS, SETTING
from ..state import draft
from ..widgets.grid import Row


def rename(thing: Thing, name: str) -> Thing:
    """Raises InputError for a name that is empty or in use."""
    taken = {
        "node": name in tree.nodes(),
        "room": tree.room(name),
        "section": tree.section(name) or name == project.setting("plant.id"),
        "plant": tree.section(name),
    }
    if not name or taken[thing.kind]:
        message = tr("{name} is in use. Choose another name.", name=quoted(name))
        raise InputError.of("duplicate-id", "", message if name else tr("A name cannot be empty."))
    if thing.kind == "section" and (row := tree.section(thing.id)):
        if name in tree.nodes() and not row.get("to") and tree.end_of(row):
            row["to"] = thing.id  # its end would otherwise become that other node
        row["id"] = name
        section_renamed(row, thing.id)
    elif thing.kind == "plant":
        if project.setting("plant.at") == thing.id and name not in tree.nodes():
            node_renamed(thing.id, name)
        draft.put(SETTING + "plant.id", name)
        _in_setting("design.heat_source", thing.id, name)
    else:
        (node_renamed if thing.kind == "node" else room_renamed)(thing.id, name)
    return Thing(thing.kind, name)


def section_renamed(row: Row, old: str) -> None:
    """Its end and its room follow, where they went by the same name."""
    new = row["id"]
    _in_setting("design.heat_source", old, new)
    _in_lists(NODE_ROWS.rows, "straight", old, new)
    is_implied = not row.get("to") and tree.end_of(row) == new
    if is_implied or (row.get("to") == old and new not in tree.nodes()):
        node_renamed(old, new)
    if row.get("room") == old and not tree.room(new):
        room_renamed(old, new)


def node_renamed(old: str, new: str) -> None:
    _in_cells(tree.sections(), ("from", "to"), old, new)
    _in_cells(NODE_ROWS.rows, ("id",), old, new)
    _in_lists(tree.sections(), "dp_control.senses", old, new)
    _in_setting("plant.at", old, new)
    if (row := tree.section(old)) and not row.get("to") and tree.end_of(row):
        row["to"] = new


def room_renamed(old: str, new: str) -> None:
    _in_cells(ROOM_ROWS.rows, ("id", "above", "below"), old, new)
    _in_cells(ELEMENT_ROWS.rows, ("room", "beyond"), old, new)
    _in_cells(tree.sections(), ("room",), old, new)


def _in_cells(rows: list[Row], keys: tuple[str, ...], old: str, new: str) -> None:
    for row in rows:
        row.update({key: new for key in keys if row.get(key) == old})


def _in_lists(rows: list[Row], key: str, old: str, new: str) -> None:
    for row in (row for row in rows if row.get(key)):
        row[key] = to_cell("list", [new if name == old else name for name in from_cell("list", row[key])])


def _in_setting(key: str, old: str, new: str) -> None:
    if project.setting(key) == old:
        draft.put(SETTING + key, new)
