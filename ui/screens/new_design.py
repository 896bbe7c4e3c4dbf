"""A new design in three steps: the house, its rooms and its pipework."""

from copy import deepcopy
from functools import partial
from typing import Any

import streamlit as st

from ...core import InputError, KeyPath, later, quoted, significant, tr, validate
from ...design import sketch
from ...design.sketch import Sketch
from ...network import room_loads
from ...network.model import OUTDOOR_C
from ...network.model.envelope import USUAL_HEIGHT_M
from ...report.views.rooms import load_headlines
from .. import shell
from ..project import current as project
from ..project import pick_lists
from ..project.wording import problems_in_words
from ..state import draft
from ..widgets import display, fields
from ..widgets.cells import cell
from ..widgets.grid import GridColumn, Row
from ..widgets.pasting import paste_box

_STEP, _ROOMS, _LAST = "new.step", "new.rooms", "last-sketch"
_SPARE_ROWS = 3  # so that a quick typist does not run past the last before the next is drawn
_STEPS = {
    "house": later("1. The house"),
    "rooms": later("2. The rooms"),
    "pipework": later("3. The pipework"),
}
_TOWNS = {
    "I": "Gdańsk, Szczecin",
    "II": "Poznań, Wrocław",
    "III": "Warszawa, Kraków, Łódź",
    "IV": "Białystok, Olsztyn",
    "V": "Suwałki, Zakopane",
}
_DWELLINGS = {
    "house": later("A house"),
    "flat": later("A flat between others"),
    "top-flat": later("A top flat"),
    "ground-flat": later("A flat over a cellar"),
}
_SOURCES: dict[sketch.HeatSource, str] = {
    "condensing-boiler": later("Condensing boiler"),
    "heat-pump": later("Heat pump"),
    "other": later("Another boiler, or district heat"),
}
_HEATING = {"radiator": later("Radiator"), "floor": later("Floor"), "both": later("Floor and radiator")}
_RUNS = {"manifolds": later("A manifold on each storey"), "tees": later("Tees along each storey")}
_LABELS = {
    "name": later("Name of the installation"),
    "outdoor_c": later("Design outdoor temperature [°C]"),
    "year_built": later("Year built"),
    "height_m": later("Height [m]"),
    "supply_c": later("Supply temperature [°C]"),
    "return_c": later("Return temperature [°C]"),
    "least_flow_l_h": later("Least flow through the source [L/h]"),
    "price_per_kwh": later("Price of a kWh of fuel"),
}
_FIRST_ROW: Row = {"storey": "0", "heating": "radiator"}
_USUAL_ZONE = "III"


def show() -> None:
    with st.container(key="steps", width=940):
        with st.container(horizontal=True, vertical_alignment="center"):
            display.title(tr("New design"))
            if draft.get(_ROOMS) and st.button(
                tr("Start again"), icon=":material/restart_alt:", type="tertiary"
            ):
                draft.drop("new.")
                st.rerun()
            if (
                draft.get(_LAST)
                and not draft.get(_ROOMS)
                and st.button(tr("Start from the last house"), icon=":material/history:", type="tertiary")
            ):
                for key, value in deepcopy(draft.get(_LAST)).items():
                    draft.put(key, value)
                st.rerun()
        step = fields.tabs(_STEP, {name: tr(title) for name, title in _STEPS.items()})
        with st.container(key=f"step-{step}"):
            {"house": _house, "rooms": _rooms, "pipework": _pipework}[step]()


def _house() -> None:
    fields.text(tr(_LABELS["name"]), "new.name", blank=tr("New design"), width=460)
    fields.switch(tr("What is to be heated"), "new.dwelling", _translated(_DWELLINGS))
    zones = {
        zone: tr("Zone {zone}, {cold:g} °C: such as {towns}", zone=zone, cold=OUTDOOR_C[zone], towns=towns)
        for zone, towns in _TOWNS.items()
    }
    with st.container(horizontal=True):
        zone = fields.choice(
            tr("Place"), "new.zone", zones | {"": tr("Outside Poland")}, _USUAL_ZONE, width=460
        )
        if not zone:
            _number("outdoor_c")
        _number("year_built", help=tr("Or the year in which it was last insulated. It gives the U-values."))
        _number("height_m", blank=fields.number_text(USUAL_HEIGHT_M), help=tr("Of the rooms."))
    source = fields.switch(tr("Heat source"), "new.source", _translated(_SOURCES))
    with st.container(horizontal=True):
        for key, usual_c in zip(("supply_c", "return_c"), sketch.TEMPERATURES[source], strict=True):
            _number(key, blank=fields.number_text(usual_c))
        if source != "other":
            _number("price_per_kwh", help=tr("For the yearly cost of heat. It may be left empty."))
            _number("least_flow_l_h", help=tr("From its data sheet. An overflow valve is added for it."))
    display.caption(tr("These temperatures are the radiators'. Floors get the lowest that serves them."))
    _next("rooms")


def _rooms() -> None:
    columns, rows = _columns(), draft.get(_ROOMS) or []
    with st.container(horizontal=True, vertical_alignment="center"):
        display.caption(
            tr("Give each room its area, or its load if you know it. Tab moves on to the next field.")
        )
        paste_box(_ROOMS, columns)
    with st.container(key="room-rows", gap="xxsmall"):
        for at, row in enumerate(
            _filled_down([*rows, *({} for _ in range(_SPARE_ROWS))])[: sketch.MOST_ROOMS]
        ):
            with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
                for column in columns:
                    _room_cell(column, at, row)
                if at < len(rows):
                    label = tr("Delete row {row}", row=at + 1)
                    st.button(
                        label, f"delete-row-{at}", on_click=rows.pop, args=(at,), icon=":material/close:"
                    )
    _next("pipework")
    with st.container(key="new-loads"), display.reported():
        if any(_is_filled(row) for row in rows):
            _loads()


def _room_cell(column: GridColumn, at: int, row: Row) -> None:
    def write(value: object) -> None:
        rows = draft.get(_ROOMS) or []
        draft.put(_ROOMS, rows := [*rows, *({} for _ in range(at + 1 - len(rows)))])
        project.put_cell(rows[at], column.key, value)

    usual_c = sketch.usual_room_c(str(row.get("name", ""))) or 20
    blank = fields.number_text(usual_c) if column.key == "room_c" else ""
    name = f"{_ROOMS}.{at}.{column.key}"
    cell(column, name, row.get(column.key), write, blank=blank, labelled=at == 0, width=column.width or 0)


def _columns() -> list[GridColumn]:
    storeys = {str(number): tr(name) for number, name in sketch.STOREYS.items()}
    return [
        GridColumn("name", tr("Name of the room"), width=210),
        GridColumn("area_m2", tr("Area [m²]"), "number", width=112),
        GridColumn("load_w", tr("Load [W]"), "number", width=112),
        GridColumn("storey", tr("Storey"), options=storeys, width=140),
        GridColumn("heating", tr("Heated by"), options=_translated(_HEATING), width=175),
        GridColumn("room_c", tr("Temperature [°C]"), "number", width=112),
    ]


def _filled_down(rows: list[Row]) -> list[Row]:
    """A row with no storey or heating takes that of the row above. Once it is a room, it keeps them."""
    above, shown = _FIRST_ROW, []
    for row in rows:
        above = {key: row.get(key, value) for key, value in above.items()}
        row.update(above if _is_filled(row) else {})
        shown.append(above | row)
    return shown


def _is_filled(row: Row) -> bool:
    return bool(row.keys() - _FIRST_ROW.keys())


def _loads() -> None:
    try:
        loads = room_loads(sketch.rooms_of(_sketch()))
    except InputError as error:
        # A row that is half typed is no mistake yet.
        if all(problem.code in ("room-size", "missing") for problem in error.problems):
            display.caption(*map(str, problems_in_words(error.problems)))
        else:
            display.errors(InputError(*problems_in_words(error.problems)))
        return
    each = ", ".join(f"{room.name} {significant(room.load_w, 2)} W" for room in loads.rooms)
    display.headlines(list(load_headlines(loads))[:1], [each])
    display.warnings(problems_in_words(loads.warnings), folded=True)


def _pipework() -> None:
    place = pick_lists.Place("radiator")
    fields.switch(tr("How the radiators are joined"), "new.runs", _translated(_RUNS))
    valves = pick_lists.fitting(["thermostatic-valve"], place, "valve")
    fields.choice(tr("Pipe system"), "new.pipe_series", pick_lists.series("pipe"), "multilayer", width=460)
    fields.choice(tr("Radiator valve"), "new.valve", valves, sketch.RADIATOR_VALVE, width=460)
    display.caption(
        tr(
            "Pipe lengths and outer walls are guessed from the areas, and marked ≈. "
            "You can correct each on the drawing. Floors always get a manifold."
        )
    )
    if st.button(tr("Design it"), type="primary", icon=":material/check:"):
        with display.reported():
            project.replace(sketch.installation_of(_sketch()))
            project.forget_saved()
            draft.put(_LAST, draft.under("new.") | {_STEP: "house"})
            draft.drop("new.")
            draft.put("installation.tab", "schematic")
            shell.go_to("installation")


def _sketch() -> Sketch:
    """Raises InputError, whose problems name the field."""
    given = {key.removeprefix("new."): value for key, value in draft.under("new.").items()}
    rows = {at: row for at, row in enumerate(_filled_down(given.pop("rooms", None) or [])) if _is_filled(row)}
    if not rows:
        raise InputError.of("missing", tr(_STEPS["rooms"]), tr("Add at least one room."))
    for at, row in rows.items():
        for column in _columns():
            if column.options and row[column.key] not in column.options:
                message = tr("{name} is not in the list. Pick one from it.", name=quoted(row[column.key]))
                raise InputError.of("not-listed", _place([at], ("rooms", 0, column.key)), message)
    zone = given.get("zone", _USUAL_ZONE)
    climate = {"climate_zone": zone} if zone else {"outdoor_c": given.get("outdoor_c")}
    data: dict[str, Any] = project.filled({key: given.get(key) for key in Sketch.model_fields})
    data["building"] = project.filled(climate | {"year_built": given.get("year_built")})
    return validate(Sketch, data | {"rooms": list(rows.values())}, partial(_place, list(rows)))


def _place(rows: list[int], path: KeyPath) -> str:
    if path[:1] == ("rooms",) and path[1:]:
        heading = next((column.heading for column in _columns() if column.key == path[-1]), "")
        return ", ".join(filter(None, (tr("Rooms"), tr("row {row}", row=rows[int(path[1])] + 1), heading)))
    return tr(_LABELS[str(path[-1])]) if path and path[-1] in _LABELS else ""


def _number(key: str, *, help: str = "", blank: str = "") -> None:
    fields.number(tr(_LABELS[key]), f"new.{key}", help=help, blank=blank, width=222)


def _next(step: str) -> None:
    st.button(tr("Next"), key=f"to-{step}", type="primary", on_click=draft.put, args=(_STEP, step))


def _translated(options: dict[Any, str]) -> dict[Any, str]:
    return {value: tr(name) for value, name in options.items()}
