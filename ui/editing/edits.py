"""Adding, moving and deleting, from the drawing or from a table."""

from collections.abc import Sequence
from itertools import count
from typing import Literal

from ...core import InputError, quoted, tr
from ...design.sketch import FLOOR_METER, RADIATOR_VALVE, usual_room_c
from ...network.formats.workbook.cells import from_cell
from ...network.model import AUTO
from ...report.diagram.canvas import Thing
from ..project import current as project
from ..project import tree
from ..project.current import ELEMENT_ROWS, MAINS, NODE_ROWS, ORDER, PART, ROOM_ROWS, ROOMS, Sheet
from ..state import draft
from ..widgets import fields
from ..widgets.grid import Change, Row
from . import renaming

Branch = Literal["junction", "manifold", "mixer", "overflow", "header"]

_ASKED = "installation.deleting"
_USUAL_LENGTH_M = 4
_WALLS = ("outer_wall_m", "window_m2")
_INHERITED = ("pipe", "pipe_series", "pipe.", "valve", "lockshield", "ambient_c", "insulation.", PART)
_BRANCHES: dict[Branch, Row] = {
    "mixer": {"pump": AUTO, "mixer.kvs": AUTO},
    "overflow": {"bridge": True, "overflow": AUTO},
    "header": {"bridge": True},
}


def neighbour(at: str, *, is_floor: bool) -> Row:
    """The terminal of that kind that a new one takes after: the last at this node, or else anywhere."""
    alike = [row for row in ROOMS.rows if project.is_floor(row) == is_floor]
    return next((row for row in reversed(alike) if row.get("from") == at), alike[-1] if alike else {})


def room_to_scale(at: str) -> Row | None:
    """A room near this node whose load follows from its area, so that a new room's can too."""
    rows = sorted(ROOMS.rows, key=lambda row: row.get("from") == at)
    found = (tree.room(row.get("room")) for row in reversed(rows))
    return next((room for room in found if room and {"area_m2", "outer_wall_m"} <= room.keys()), None)


def add_room(at: str, name: str, given: Row, *, is_floor: bool) -> Thing:
    """`given` may hold area_m2, load_w and length_m. A room that exists gets one more terminal."""
    like, room = neighbour(at, is_floor=is_floor), tree.room(name)
    is_worked_out = "load_w" not in given and "area_m2" in given and room_to_scale(at)
    if not name or (tree.section(name) and not room):
        raise _refusal(tr("Give it a name of its own."))
    if not (room or is_worked_out or "load_w" in given):
        raise _refusal(tr("Give the room's area or its load.") if room_to_scale(at) else tr("Give its load."))
    if is_floor and "area_m2" not in {**(room or {}), **given}:
        raise _refusal(tr("A heated floor needs the room's area. Add it."))
    usual = {"lockshield": FLOOR_METER} if is_floor else _usual_pipe() | {"valve": RADIATOR_VALVE}
    row = {"id": _free(name), "from": at} | (_inherited(like) or usual) | _length(given, like)
    row |= {"floor.spacing_m": AUTO} if is_floor else {}
    if not room and (is_worked_out or ROOM_ROWS.rows):
        _add_to_rooms(name, given, room_to_scale(at) or tree.room(like.get("room")) or {})
    if tree.room(name):
        row["room"] = name
    else:
        row |= project.filled({"load_w": given["load_w"], "room_c": usual_room_c(name)})
        row |= {"floor.area_m2": given["area_m2"]} if is_floor else {}
    _append(ROOMS, row)
    _at_height_of(row["id"], tree.end_of(like) if like.get("from") == at else at)
    return Thing("section", row["id"])


def add_branch(at: str, name: str, kind: Branch, given: Row) -> Thing:
    if not name or tree.section(name) or name in tree.nodes():
        raise _refusal(tr("Give it a name of its own."))
    row = {"id": name, "from": at} | _BRANCHES.get(kind, {})
    _append(MAINS, row)
    if kind == "header":
        _pump_beyond(at, tr("{name}: pump", name=name))
    if row.get("bridge"):
        return Thing("section", name)
    row |= {"to": name} | _usual_pipe() | _length(given, {}) | {PART + "elbow": 2}
    _at_height_of(name, at)
    if kind != "junction":
        put_node(name, "manifold", True)
    return Thing("section", name)


def _pump_beyond(at: str, name: str) -> None:
    """Past a header nothing flows without a pump, so all that has none is put behind a new one."""
    unpumped = [row for row in tree.sections() if row.get("from") == at and not _is_driven(row)]
    if unpumped:
        pumped = add_branch(at, _free(name), "junction", {"length_m": fields.guess(1)}).id
        for row in unpumped:
            row["from"] = pumped
        MAINS.rows[-1]["pump"] = AUTO


def _is_driven(row: Row) -> bool:
    return any(key.startswith("pump") for key in row) or bool(row.get("bridge") and "overflow" not in row)


def put_room(room: Row, key: str, value: object) -> None:
    before = dict(room)
    project.put_cell(room, key, value)
    _resize(room, before)


def _resize(room: Row, before: Row) -> None:
    """While a room's walls are guesses, all that surrounds it keeps in proportion to its area."""
    area_m2, before_m2 = fields.plain_number(room.get("area_m2")), fields.plain_number(before.get("area_m2"))
    guesses = [key for key in _WALLS if fields.is_guess(room.get(key))]
    if not (area_m2 and before_m2 and guesses) or area_m2 == before_m2:
        return
    for key in guesses:
        room[key] = fields.guess(_scaled(room[key], area_m2 / before_m2))
    for element in _ceiling_and_floor(room):
        element["area_m2"] = _scaled(element.get("area_m2"), area_m2 / before_m2)


def _ceiling_and_floor(room: Row) -> list[Row]:
    own = (row for row in ELEMENT_ROWS.rows if row.get("room") == room.get("id"))
    return [row for row in own if row.get("kind") in ("roof", "floor")]


def _scaled(figure: object, share: float) -> float:
    return max(round(share * (fields.plain_number(figure) or 0), 1), 0.1)


def put_node(name: str, key: str, value: object) -> None:
    if (row := tree.node(name)) is None:
        _append(NODE_ROWS, row := {"id": name})
    project.put_cell(row, key, value)


def places_for(row: Row) -> list[str]:
    """The junctions that this section may start from: any but those beyond it."""
    beyond = {tree.end_of(other) for other in (row, *tree.hanging_on([row.get("id", "")]))}
    return [name for name in tree.junctions() if name not in beyond]


def move(row: Row, to: str) -> None:
    """Its length was that of another run, so it becomes a guess."""
    if to not in places_for(row):
        raise _refusal(tr("{name} cannot hang on what it feeds itself.", name=quoted(row["id"])))
    if to != row.get("from"):
        row |= {"from": to} | ({"length_m": fields.guess(row["length_m"])} if "length_m" in row else {})


def delete(things: Sequence[Thing]) -> None:
    """At once if nothing hangs on them; otherwise they stay until `answer` is called."""
    fed = (tree.feed_of(thing.id) if thing.kind == "node" else None for thing in things)
    things = [Thing("section", row["id"]) if row else thing for thing, row in zip(things, fed, strict=True)]
    draft.put(_ASKED, [list(thing) for thing in things if thing.kind in ("section", "room")])
    if not hanging():
        answer("all")


def asked() -> list[Thing]:
    things = (Thing(*thing) for thing in draft.get(_ASKED) or ())
    return [t for t in things if (tree.room if t.kind == "room" else tree.section)(t.id)]


def hanging() -> list[Row]:
    """What would lose its feed or its room through the deletion that is asked about."""
    ids, rooms = _asked_ids("section"), _asked_ids("room")
    return [*tree.hanging_on(ids), *(row for row in tree.sections() if row.get("room") in rooms)]


def answer(choice: Literal["all", "rejoin", "keep"]) -> None:
    """Delete what hangs on it too, or join that to where the deleted section started, or delete nothing."""
    ids, rooms = _asked_ids("section"), _asked_ids("room")
    doomed = [row for row in tree.sections() if row.get("id") in ids]
    if choice == "all":
        doomed += hanging()
    for row in doomed if choice == "rejoin" else ():
        for other in tree.sections():
            if other.get("from") == tree.end_of(row):
                other["from"] = row.get("from")
    if choice != "keep":
        _remove(doomed, rooms)
    draft.remove(_ASKED)


def follow(sheet: Sheet, changes: list[Change]) -> None:
    """What an edit of a table means for the other tables."""
    kind: Literal["room", "section"] = "room" if sheet is ROOM_ROWS else "section"
    deleted = []
    for old, new in changes:
        if old and new:
            _follow_names(sheet, old, new)
            _resize(new, old)
        elif old and new is None and old.get("id") and sheet in (MAINS, ROOMS, ROOM_ROWS):
            deleted += [old] * all(row.get("id") != old["id"] for row in sheet.rows)
    for row in deleted:  # put back, for as long as there is something to ask
        later = (at for at, other in enumerate(sheet.rows) if other.get(ORDER, -1) > row.get(ORDER, 1e9))
        sheet.rows.insert(next(later, len(sheet.rows)), row)
    if deleted:
        delete([Thing(kind, row["id"]) for row in deleted])


def _follow_names(sheet: Sheet, old: Row, new: Row) -> None:
    """Only a name that has gone, and whose successor is new, is carried through."""

    def changed(key: str) -> bool:
        return bool(old.get(key) and new.get(key) and old[key] != new[key])

    ids = [row.get("id") for row in (tree.sections() if sheet in (MAINS, ROOMS) else sheet.rows)]
    if changed("id") and old["id"] not in ids and ids.count(new["id"]) == 1:
        if sheet in (MAINS, ROOMS):
            renaming.section_renamed(new, old["id"])
        elif sheet is ROOM_ROWS:
            renaming.room_renamed(old["id"], new["id"])
        elif sheet is NODE_ROWS and new["id"] not in tree.nodes():
            renaming.node_renamed(old["id"], new["id"])
    elif changed("to") and tree.is_paired() and not tree.feed_of(old["to"]):
        others = [row for row in tree.sections() if row is not new]
        if all(new["to"] not in (row.get("from"), tree.end_of(row)) for row in others):
            renaming.node_renamed(old["to"], new["to"])


def _asked_ids(kind: str) -> set[str]:
    return {thing.id for thing in asked() if thing.kind == kind}


def _remove(doomed: list[Row], rooms: set[str]) -> None:
    """With their nodes, and with each room that is left unheated and that no other room borders."""
    before, ids = tree.nodes(), {row.get("id") for row in doomed}
    for sheet in (MAINS, ROOMS):
        draft.put(sheet.key, [row for row in sheet.rows if all(row is not other for other in doomed)])
    named = {
        row.get(key) for row in (*ROOM_ROWS.rows, *ELEMENT_ROWS.rows) for key in ("above", "below", "beyond")
    }
    heated = {row.get("room") for row in tree.sections()}
    rooms = rooms | ({row["room"] for row in doomed if "room" in row} - heated - named)
    gone = before - tree.nodes()
    for sheet, key, names in (
        (ROOM_ROWS, "id", rooms),
        (ELEMENT_ROWS, "room", rooms),
        (NODE_ROWS, "id", gone),
    ):
        draft.put(sheet.key, [row for row in sheet.rows if row.get(key) not in names])
    for row in NODE_ROWS.rows:
        if ids & set(from_cell("list", row.get("straight", ""))):
            del row["straight"]


def _add_to_rooms(name: str, given: Row, near: Row) -> None:
    """With no load of its own, it is a copy of the room near it, brought to its size."""
    room = {"id": name, "storey": near.get("storey"), "room_c": usual_room_c(name)}
    room |= {key: given.get(key) for key in ("area_m2", "load_w")}
    if "load_w" not in given:
        room |= {key: near.get(key) for key in ("height_m", "above", "below")}
        room |= {key: fields.guess(near.get(key)) for key in _WALLS}
        for element in _ceiling_and_floor(near):
            _append(ELEMENT_ROWS, element | {"room": name})
    _append(ROOM_ROWS, room := project.filled(room))
    _resize(room, near)


def _inherited(like: Row) -> Row:
    return {
        key: value
        for key, value in like.items()
        if any(key.startswith(kept) if kept[-1] in ".:" else key == kept for kept in _INHERITED)
    }


def _usual_pipe() -> Row:
    laid = next((row["pipe"] for row in reversed(tree.sections()) if row.get("pipe")), AUTO)
    return {"pipe": AUTO if project.setting("pipe_series") else laid}


def _length(given: Row, like: Row) -> Row:
    return {"length_m": given.get("length_m") or fields.guess(like.get("length_m") or _USUAL_LENGTH_M)}


def _at_height_of(name: str, other: str | None) -> None:
    if (row := tree.node(other)) and "elevation_m" in row:
        put_node(name, "elevation_m", row["elevation_m"])


def _free(name: str) -> str:
    names = (f"{name} {number}" if number > 1 else name for number in count(1))
    return next(free for free in names if not tree.section(free) and free not in tree.nodes())


def _append(sheet: Sheet, row: Row) -> None:
    draft.put(sheet.key, [*sheet.rows, row])


def _refusal(message: str) -> InputError:
    return InputError.of("invalid-edit", "", message)
