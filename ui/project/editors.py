"""The fields and tables in which the open installation is edited. They are derived from the format."""

from collections.abc import Iterator, Sequence

import streamlit as st

from ...core import later, tr
from ...network.formats.workbook import rows as workbook_rows
from ...network.formats.workbook.cells import from_cell, to_cell
from ...network.formats.workbook.rows import SETTINGS
from ...network.model import AUTO
from ..state import draft
from ..widgets import display, fields
from ..widgets.grid import GridColumn, grid
from ..widgets.pasting import paste_box
from . import current as project
from . import pick_lists
from .current import MAINS, PART, ROOMS, SETTING, Sheet
from .wording import ASSUMPTION, ASSUMPTION_HELP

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
_PLACED = (
    *BUILDING,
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
_WIDTHS = {"id": 108, "name": 190, "pipe": 105, "valve": 148, "lockshield": 150, "radiator": 138, "pump": 150}


def settings(*keys: str, across: int = 4) -> None:
    for start in range(0, len(keys), across):
        for place, key in zip(st.columns(across, vertical_alignment="bottom"), keys[start:], strict=False):
            with place:
                setting(key)


def setting(key: str) -> None:
    column, name = next(column for column in SETTINGS.columns if column.key == key), SETTING + key
    label, default = tr(column.title), column.default
    if key == "unstated_u_percent":
        fields.number(tr(ASSUMPTION), name, help=tr(ASSUMPTION_HELP), blank=tr("by class"))
    elif key == "design.pumps":
        _pumps(label, name)
    elif (options := pick_lists.options(column)) is not None:
        blank = {} if default else {"": tr(_BLANKS.get(key, "–"))}
        value = draft.get(name)
        unlisted = {value: value} if value and value not in options else {}
        fields.choice(label, name, blank | unlisted | options, str(default or ""))
    elif column.kind == "flag":
        fields.flag(label, name, bool(default))
    elif column.kind == "number":
        fields.number(label, name, blank=fields.number_text(default))
    else:
        fields.text(label, name, blank=fields.number_text(default))


def _pumps(label: str, key: str) -> None:
    """The format's cell is one text, and the field is a list."""
    picked = from_cell("list", draft.get(key) or "")
    options = {pump: pump for pump in (*pick_lists.names(["pump"]), *picked)}
    bound = fields.bound(key, picked, lambda pumps: to_cell("list", pumps))
    st.multiselect(label, list(options), placeholder=tr("all in the catalogue"), select_all=False, **bound)


def further_settings() -> Iterator[tuple[str, list[str]]]:
    """The keys with no place of their own on a page, by group. A new key of the format lands in one too."""
    left = [
        column.key
        for column in SETTINGS.columns
        if not column.key.startswith(_PLACED) and column.key not in ("plant.pump", "designed_with")
    ]
    for title, starts in _GROUPS:
        keys = [key for key in left if key.startswith(starts)]
        left = [key for key in left if key not in keys]
        if keys and (starts != ("plant.",) or project.setting("layout") == "two-pipe"):
            yield title, keys


def table(sheet: Sheet, *, most_rows: int = 12) -> None:
    """One of the small tables, with all its columns."""
    columns = [_column(column, sheet) for column in sheet.form.columns]
    with st.container(horizontal=True, vertical_alignment="center"):
        display.heading(tr(sheet.title))
        paste_box(sheet.key, columns)
    grid(sheet.key, columns, most_rows=most_rows)


def sections(sheet: Sheet, hint: str) -> None:
    """A table of sections with its usual columns, those in use, and those asked for."""
    offered = {column.key: _column(column, sheet) for column in sheet.form.columns}
    parts = pick_lists.parts()
    used = list(dict.fromkeys(key for row in sheet.rows for key, value in row.items() if value is not False))
    for part in (*parts, *(key.removeprefix(PART) for key in used if key.startswith(PART))):
        offered[PART + part] = GridColumn(
            PART + part, part, "number", None, _width(part), parts.get(part, "")
        )
    asked_key = f"project.columns.{sheet.name}"
    # A column stays when its last value is deleted, or the table would be rebuilt under the user's hands.
    kept = list(dict.fromkeys([*_usual(sheet), *draft.get(asked_key, []), *used]))
    if (extra := [key for key in kept if key not in _usual(sheet)]) != draft.get(asked_key, []):
        draft.put(asked_key, extra)
    shown = [offered[key] for key in kept if key in offered]
    with st.container(horizontal=True, vertical_alignment="center"):
        display.heading(tr(sheet.title))
        _add_column(asked_key, {key: column for key, column in offered.items() if key not in kept})
        paste_box(sheet.key, shown, list(offered.values()))
        display.caption(hint)
    grid(sheet.key, shown, most_rows=12 if sheet is ROOMS else 10)


def _usual(sheet: Sheet) -> Sequence[str]:
    usual = _USUAL[sheet.name]
    is_network = project.setting("layout") != "two-pipe"
    return (*usual[:2], "to", *usual[2:]) if sheet is ROOMS and is_network else usual


def _add_column(key: str, offered: dict[str, GridColumn]) -> None:
    name = f"add-{key}"
    labels = {f"{c.help} ({c.heading})" if c.help else c.heading: known for known, c in offered.items()}

    def add() -> None:
        if picked := labels.get(st.session_state[name]):
            draft.put(key, [*draft.get(key, []), picked])
        st.session_state[name] = None

    words = tr("Add a fitting or another column")
    st.selectbox(
        words,
        list(labels),
        None,
        key=name,
        on_change=add,
        placeholder=words,
        label_visibility="collapsed",
        width=300,
    )


def _column(column: workbook_rows.KeyColumn, sheet: Sheet) -> GridColumn:
    options = pick_lists.options(column, by_id=column.kind == "component" and column.key != "pipe_series")
    if sheet is project.PRICE_ROWS and column.key == "id":
        options = {known.id: known.id for known in pick_lists.components()}
    is_sized = column.key == "pipe" and bool(project.setting("pipe_series"))
    kind = column.kind if column.kind in ("number", "flag") else "text"
    width = max(_width(column.heading), _WIDTHS.get(column.key, 150 if options else 0))
    return GridColumn(column.key, column.heading, kind, options, width, default=AUTO if is_sized else None)


def _width(heading: str) -> int:
    """Enough for the heading and the mark of an editable column."""
    return 42 + round(6.1 * len(heading))
