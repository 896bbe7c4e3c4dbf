"""The fields and tables in which the open installation is edited. They are derived from the format."""

from collections.abc import Iterator, Sequence
from functools import partial

import streamlit as st

from ...core import later, tr
from ...network.formats.workbook.cells import from_cell, to_cell
from ...network.formats.workbook.rows import SETTINGS
from ...report.views.entered import WHILE_HEATING
from ..project import columns, outcome, pick_lists, tree
from ..project import current as project
from ..project.current import MAINS, ROOMS, SETTING, Sheet
from ..project.pick_lists import Place
from ..project.wording import ASSUMPTION, ASSUMPTION_HELP
from ..state import draft
from ..widgets import display, fields
from ..widgets.grid import grid
from ..widgets.pasting import paste_box
from . import adding, edits

_USUAL = {
    MAINS.name: ("id", "from", "to", "pipe", "length_m"),
    ROOMS.name: ("id", "from", "load_w", "room_c", "pipe", "length_m", "valve", "radiator"),
}
_BLANKS = {
    "fluid.glycol": later("none: water"),
    "measured.run": later("the latest"),
    "design.pump_mode": later("the cheapest to run"),
}
BUILDING = ("building.climate_zone", "building.outdoor_c", "building.year_built", "building.heat_recovery")
DETAILS = ("project.client", "project.address", "project.author", "project.date")
_PLACED = (
    *BUILDING,
    *DETAILS,
    *("plant.guessed", "source.kind", "source.price_per_kwh", "source.least_flow_l_h"),
    *(
        "name",
        "layout",
        "format",
        "pipe_series",
        "tees",
        "design.radiators.series",
        "energy.",
        "design.years",
    ),
    *(
        "fluid.supply_c",
        "fluid.return_c",
        "fluid.glycol",
        "plant.at",
        "plant.kv",
        "plant.loss.",
        "plant.pump.curve",
        "design.discount",
    ),
)
_GROUPS = (
    (later("Sizing and limits"), ("design.sizing", "design.target", "design.limits.", "design.pump")),
    (later("Radiators and the vessel"), ("design.radiators.", "design.room_c", "design.vessel.")),
    (later("More about the building"), ("building.",)),
    (later("More about the plant"), ("plant.",)),
    (later("Properties of the fluid"), ("fluid.",)),
    (later("Assumed spreads"), ("spreads.",)),
    (later("Coefficients and the rest"), ("",)),
)


def settings(*keys: str, across: int = 4) -> None:
    for start in range(0, len(keys), across):
        for place, key in zip(st.columns(across, vertical_alignment="bottom"), keys[start:], strict=False):
            with place:
                setting(key)


def setting(key: str, width: fields.Width = "stretch") -> None:
    column, name = next(column for column in SETTINGS.columns if column.key == key), SETTING + key
    label, default = tr(column.title), column.default
    if key == "unstated_u_percent":
        fields.number(tr(ASSUMPTION), name, help=tr(ASSUMPTION_HELP), blank=tr("by class"))
    elif key == "design.pumps":
        _pumps(label, name)
    elif key == "plant.at":
        fields.choice(label, name, {node: node for node in (draft.get(name) or "", *tree.junctions())})
    elif (options := pick_lists.options(column, Place.of("plant"))) is not None:
        blank = {} if default else {"": tr(_BLANKS.get(key, "–"))}
        value = draft.get(name)
        unlisted = {value: pick_lists.names().get(value, value)} if value and value not in options else {}
        fields.choice(label, name, blank | unlisted | options, str(default or ""), width=width)
    elif column.kind == "flag":
        fields.flag(label, name, bool(default))
    elif column.kind == "number":
        follows_heating = key == "energy.hours_per_year" and project.setting("source.kind")
        fields.number(
            label, name, blank=tr(WHILE_HEATING) if follows_heating else fields.number_text(default)
        )
    else:
        fields.text(label, name, blank=fields.number_text(default))


def _pumps(label: str, key: str) -> None:
    """The format's cell is one text, and the field is a list."""
    picked = from_cell("list", draft.get(key) or "")
    names = fields.distinct({pump: pump for pump in picked} | pick_lists.fitting(["pump"]))
    bound = fields.bound(
        key,
        [names[pump] for pump in picked],
        lambda new: to_cell("list", [p for p in names if names[p] in new]),
    )
    st.multiselect(
        label, list(names.values()), placeholder=tr("all in the catalogue"), select_all=False, **bound
    )


def further_settings() -> Iterator[tuple[str, list[str]]]:
    """The keys with no place of their own on a page, by group. A new key of the format lands in one too."""
    left = [
        column.key
        for column in SETTINGS.columns
        if not column.key.startswith(_PLACED)
        and column.key not in ("plant.pump", "plant.parts", "plant.parts_once", "designed_with")
    ]
    for title, starts in _GROUPS:
        keys = [key for key in left if key.startswith(starts)]
        left = [key for key in left if key not in keys]
        if keys and (starts != ("plant.",) or project.setting("layout") == "two-pipe"):
            yield title, keys


def table(sheet: Sheet, *, most_rows: int = 12) -> None:
    """One of the small tables, with all its columns."""
    shown = columns.of_table(sheet)
    with st.container(horizontal=True, vertical_alignment="center"):
        display.heading(tr(sheet.title))
        paste_box(sheet.key, shown)
    _ask_about(sheet)
    grid(sheet.key, shown, most_rows=most_rows, follow=partial(edits.follow, sheet))


def sections(sheet: Sheet, hint: str) -> None:
    """A table of sections with its usual columns, those in use, those asked for, and those in a message."""
    offered = columns.of_sections(sheet, [*sheet.rows, {}])
    used = [key for row in sheet.rows for key, value in row.items() if value is not False]
    named = columns.named_in(
        outcome.said_of([row.get("id", "") for row in sheet.rows], tr(sheet.title)), offered
    )
    asked_key = f"project.columns.{sheet.name}"
    # A column stays when its last value is deleted, or the table would be rebuilt under the user's hands.
    kept = list(dict.fromkeys([*_usual(sheet), *draft.get(asked_key, []), *used, *named]))
    if (extra := [key for key in kept if key not in _usual(sheet)]) != draft.get(asked_key, []):
        draft.put(asked_key, extra)
    shown = [offered[key] for key in kept if key in offered]
    with st.container(horizontal=True, vertical_alignment="center"):
        display.heading(tr(sheet.title))
        others = {key: column.heading for key, column in offered.items() if key not in kept}
        fields.menu(
            tr("Add a fitting or another column"),
            f"add-{asked_key}",
            others,
            lambda key: draft.put(asked_key, [*draft.get(asked_key, []), key]),
            300,
        )
        paste_box(sheet.key, shown, list(offered.values()))
        display.caption(hint)
    _ask_about(sheet)
    grid(sheet.key, shown, most_rows=12 if sheet is ROOMS else 10, follow=partial(edits.follow, sheet))


def _ask_about(sheet: Sheet) -> None:
    with st.container():
        first = next(iter(edits.asked()), None)
        row = first and (tree.room if first.kind == "room" else tree.section)(first.id)
        if any(row is other for other in sheet.rows):
            adding.question()


def _usual(sheet: Sheet) -> Sequence[str]:
    usual: Sequence[str] = _USUAL[sheet.name]
    if sheet.rows and all("room" in row for row in sheet.rows):  # their loads stand with the rooms
        usual = [key for key in usual if key not in ("load_w", "room_c")]
    return (*usual[:2], "to", *usual[2:]) if sheet is ROOMS and not tree.is_paired() else usual
