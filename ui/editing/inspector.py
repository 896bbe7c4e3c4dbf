"""The panel beside the drawing: the picked thing's figures, its fields, and what to do with it."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from ...core import InputError, quoted, tr
from ...network.components.radiator import NONE
from ...network.model import AUTO
from ...report.diagram.canvas import Thing
from ..project import columns, outcome, tree
from ..project import current as project
from ..project.current import MAINS, NODE_ROWS, ROOM_ROWS, ROOMS, SETTING
from ..state import draft
from ..widgets import display, fields
from ..widgets.cells import cell
from ..widgets.grid import GridColumn, Row
from . import adding, editors, edits, figures, renaming

Write = Callable[[str, object], None]

_PICKED, _PICKS, _REFUSED = "installation.picked", "picks", "edit-refused"
_NARROW, _HALF, _WIDE = 142, 217, 442
_PIPEWORK = ("length_m", "pipe")
_RADIATOR = ("length_m", "pipe", "valve", "radiator")
_FLOOR = ("length_m", "floor.area_m2", "floor.spacing_m", "floor.covering_m2k_w", "pipe")
_PLANT = ("loss.kpa", "loss.at_l_h", "kv", "pump")
_ROOM = ("area_m2", "load_w", "room_c", "storey")
_ENVELOPE = ("outer_wall_m", "window_m2", "above", "below")


def picked() -> Thing | None:
    return _picked_among(_things())


def _picked_among(things: Collection[Thing]) -> Thing | None:
    """The plant, where there is one, until something else is."""
    thing = Thing(*found) if (found := draft.get(_PICKED)) else None
    return thing if thing in things else next((known for known in things if known.kind == "plant"), None)


def pick(thing: Thing | None) -> None:
    draft.put(_PICKED, thing and list(thing))
    st.session_state[_PICKS] = st.session_state.get(_PICKS, 0) + 1


def attempt(edit: Callable[[], Thing | None]) -> None:
    """Make an edit, which may give the picked thing's new self. A refusal is shown in the panel."""
    try:
        if (after := edit()) and after.kind != "room":
            draft.put(_PICKED, list(after))
    except InputError as error:
        st.session_state[_REFUSED] = error.problems[0].message


def show(worked: outcome.Outcome | None) -> None:
    things = _things()
    thing = _picked_among(things)
    column = GridColumn("", tr("Picked"), options={"/".join(known): name for known, name in things.items()})
    cell(
        column,
        _PICKED,
        "/".join(thing or ()),
        lambda new: pick(next((known for known in things if "/".join(known) == new), None)),
        blank="" if thing else tr("Click a section or a junction, or pick one here"),
        labelled=False,
    )
    with st.container():  # always there, so that a message does not rebuild the fields below it
        if refusal := st.session_state.pop(_REFUSED, ""):
            display.notice(refusal, "error")
        adding.question()
    if thing is None:
        return
    _actions(thing)
    display.figures(list(figures.of(thing, worked)) if worked else [])
    with st.container(key="inspected", horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        _name(thing)
        {"section": _section, "node": _node, "plant": _plant}[thing.kind](thing)


def _things() -> dict[Thing, str]:
    found: dict[Thing, str] = {}
    room_names = {room["id"]: room.get("name") for room in reversed(ROOM_ROWS.rows) if room.get("id")}
    if tree.is_paired():
        found[Thing("plant", project.setting("plant.id") or "plant")] = tr("Heat source")
    for row in (row for row in (*ROOMS.rows, *MAINS.rows) if row.get("id")):
        kind = (
            tr("Floor") if project.is_floor(row) else tr("Room") if project.has_load(row) else tr("Section")
        )
        room = room_names.get(row.get("room"))
        found[Thing("section", row["id"])] = f"{kind}: {row['id']}" + (f" ({room})" if room else "")
    return found | {Thing("node", name): f"{tr('Junction')}: {name}" for name in tree.junctions()}


def _actions(thing: Thing) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        if tree.is_paired() and (at := tree.junction_at(thing)):
            adding.buttons(at, pick)
        is_fed = thing.kind == "node" and tree.is_paired() and tree.feed_of(thing.id)
        if (thing.kind == "section" or is_fed) and st.button(tr("Delete"), icon=":material/delete:"):
            edits.delete([thing])
            st.rerun()


def _name(thing: Thing, label: str = "") -> None:
    def write(name: object) -> None:
        attempt(partial(renaming.rename, thing, str(name or "")))

    shown = "" if thing == Thing("plant", "plant") else thing.id
    cell(GridColumn("id", label or tr("Name")), _widget(thing, "id"), shown, write, width=_HALF)


def _section(thing: Thing) -> None:
    row = tree.section(thing.id) or {}
    sheet, write = ROOMS if project.has_load(row) else MAINS, partial(project.put_cell, row)
    offered = columns.of_sections(sheet, [row])
    if tree.is_paired():
        column = GridColumn("from", tr("Branches off at"), options={n: n for n in edits.places_for(row)})
        cell(
            column,
            _widget(thing, "from"),
            row.get("from"),
            lambda to: attempt(partial(edits.move, row, str(to))),
            width=_HALF,
        )
    else:
        _fields(thing, row, [offered[key] for key in ("from", "to") if key in row], write)
    if room := tree.room(row.get("room")):
        _room(room, is_named_apart=room["id"] != thing.id)
    usual: tuple[str, ...] = _FLOOR if project.is_floor(row) else _RADIATOR if sheet is ROOMS else _PIPEWORK
    loads = ("load_w", "room_c") if sheet is ROOMS and not room else ()
    if row.get("radiator") not in (None, AUTO, NONE):
        usual += ("radiator.length_m", "radiator.sections", "radiator.existing")
    if room:
        offered["load_w"] = replace(offered["load_w"], heading=tr("Its share of the load [W]"))
    placed = ("id", "from", "to", *["room"] * bool(room))
    _with_more(thing, row, offered, (*loads, *(() if row.get("bridge") else usual)), placed, write)


def _room(room: Row, *, is_named_apart: bool) -> None:
    thing, offered = Thing("room", room["id"]), columns.of_sheet(ROOM_ROWS)
    keys = _ROOM if "load_w" in room else (*_ROOM, *_ENVELOPE)
    _fields(thing, room, [offered[key] for key in keys], partial(edits.put_room, room))
    if "name" in room:
        _fields(thing, room, [offered["name"]], partial(project.put_cell, room))
    elif is_named_apart:
        _name(thing, tr("Room's name"))


def _node(thing: Thing) -> None:
    offered = columns.of_sheet(NODE_ROWS)
    keys = ("elevation_m", "pressure_kpa", *(() if tree.is_paired() else ("draw_l_h",)), "manifold")
    _fields(
        thing, tree.node(thing.id) or {}, [offered[key] for key in keys], partial(edits.put_node, thing.id)
    )
    if tree.is_paired() and (feed := tree.feed_of(thing.id)) and feed.get("id"):
        with st.container(width=_WIDE):
            display.caption(tr("The pipes that lead here are the section {name}.", name=quoted(feed["id"])))
        offered = columns.of_sections(MAINS, [feed])
        _fields(thing, feed, [offered[key] for key in _PIPEWORK], partial(project.put_cell, feed))


def _plant(thing: Thing) -> None:
    prefix = SETTING + "plant."
    row = {key.removeprefix(prefix): value for key, value in draft.under(prefix).items() if value is not None}
    editors.setting("source.kind", _HALF)
    usual = [key for key in _PLANT if not key.startswith("loss." if "kv" in row else "kv")]
    _with_more(
        thing, row, columns.of_plant(row), usual, ("id", "at"), lambda key, new: draft.put(prefix + key, new)
    )


def _with_more(
    thing: Thing,
    row: Row,
    offered: dict[str, GridColumn],
    usual: Sequence[str],
    placed: Sequence[str],
    write: Write,
) -> None:
    """The usual fields, those in use, those that a message names, and a list of all the others."""
    asked_key = f"installation.more.{thing.kind}.{thing.id}"
    used = [key for key, value in row.items() if value is not False]
    wanted = [
        *usual,
        *used,
        *draft.get(asked_key, []),
        *columns.named_in(outcome.said_of([thing.id]), offered),
    ]
    keys = [key for key in dict.fromkeys(wanted) if key in offered and key not in placed]
    _fields(thing, row, [offered[key] for key in keys], write)

    def add(key: str) -> None:
        draft.put(asked_key, [*draft.get(asked_key, []), key])
        if key.startswith(project.COUNTS):
            write(key, 1)

    others = {key: column.heading for key, column in offered.items() if key not in (*keys, *placed)}
    fields.menu(tr("Add a part or a property"), _widget(thing, "add"), others, add, _WIDE)


def _fields(thing: Thing, row: Row, shown: Sequence[GridColumn], write: Write) -> None:
    for column in sorted(shown, key=lambda column: column.options is not None):
        is_wide = column.options is not None or len(column.heading) > 44
        cell(
            column,
            _widget(thing, column.key),
            row.get(column.key),
            partial(write, column.key),
            blank=column.blank,
            width=_HALF if column.key in ("above", "below") else _WIDE if is_wide else _NARROW,
        )


def _widget(thing: Thing, key: str) -> str:
    """Each pick has fields of its own, so that what is typed for one thing never lands in the next."""
    return f"installation.{thing.kind}.{st.session_state.get(_PICKS)}.{key}"
