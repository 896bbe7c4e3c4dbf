"""What the installer sets, in the order of the work. The PDF and the page for a phone show these rows."""

from collections.abc import Iterator
from typing import NamedTuple

from ...core import later, significant, tr
from ...core.language import local_units
from ...core.numbers import MISSING
from ...design.heating_results import HeatingResult
from ...design.results import PumpDuty
from ...design.year.heating import ABOVE_DESIGN_K
from ...network.components.valve import VALVE_KEYS, valve_of
from ...network.engine import Drive
from ...network.results import PumpResult
from ..views.design_tables import MODES, set_point, setting_text
from ..views.ranges import chance_words, miss_words
from .handover import Handover

_MOST_REAL_PUMPS = 2
_MOST_BOXES = 6
_LEAST_READING_L_MIN = 0.5  # an estimate: a tenth of the usual scale
_REGULATED = {
    "mixer": later("mixed supply"),
    "dp_control": later("pressure difference"),
    "overflow": later("opening pressure"),
    "flow_limit": later("flow limit"),
}


class Setting(NamedTuple):
    place: str
    part: str
    value: str  # printed large
    meaning: str = ""  # of the value, printed small
    flow: str = ""  # that it should then have
    boxes: int = 1  # to tick: one for each loop of a floor, and none where nothing is set


class SettingGroup(NamedTuple):
    title: str
    rows: list[Setting]
    note: str = ""


def setting_groups(built: Handover) -> list[SettingGroup]:
    valves = [(link.id, row) for at, link in enumerate(built.network.links) for row in _valves(built, at)]
    radiators = [row for id, row in valves if id in built.terminals and id not in built.floors]
    groups = (
        SettingGroup(tr("Heat source"), list(_source(built)), _vessel_note(built)),
        SettingGroup(tr("Pumps"), list(_pumps(built)), _pump_note(built)),
        SettingGroup(tr("Regulators and mixing valves"), list(_regulators(built))),
        SettingGroup(tr("Valves in the pipework"), [row for id, row in valves if id not in built.terminals]),
        SettingGroup(
            tr("Radiators"),
            radiators,
            _radiators_note(built) * any(row.boxes for row in radiators),
        ),
        SettingGroup(
            tr("Floor loops"),
            [row for id, row in valves if id in built.floors],
            _floors_note(built),
        ),
    )
    return [group for group in groups if group.rows]


def _radiators_note(built: Handover) -> str:
    note = tr(
        "The flows hold while every thermostat calls for heat. With its head off, a valve at a wide "
        "setting passes more."
    )
    odds = built.design.uncertainty.balance if built.design else None
    if odds and (advice := miss_words(odds, built.result)):
        chance = chance_words(odds.probability)
        note += " " + tr(
            "The chance that every flow is right at once is {chance}, so {advice}.",
            chance=chance,
            advice=advice,
        )
    return note


def _floors_note(built: Handover) -> str:
    note = tr("Open all loops and run the pump. Each meter moves the others, so go round twice.")
    if any(floor.design_loop_l_min < _LEAST_READING_L_MIN for floor in built.floors.values()):
        note += " " + tr(
            "Below {least:g} L/min a meter is hard to read: open such a loop a little, and trim it by the "
            "room's temperature.",
            least=_LEAST_READING_L_MIN,
        )
    return note


def _flow(flow_l_h: float) -> str:
    return local_units(f"{significant(abs(flow_l_h), 2)} L/h")


def _celsius(value: float) -> str:
    return tr("{value:g} °C", value=round(value, 1))


def _source(built: Handover) -> Iterator[Setting]:
    heat, design, fluid = built.result.heat, built.design, built.installation.given_fluid
    heating = built.season.heating if built.season else None
    if heat:
        back = "" if heat.return_c is None else tr("Expect a return of {value:.0f} °C", value=heat.return_c)
        meaning = tr("the highest; set the curve below") if heating else tr("design value")
        yield Setting(tr("Supply temperature"), back, _celsius(heat.supply_c), meaning)
    if heat and heating:
        yield _curve(heating, heat.supply_c)
    if design and (vessel := design.vessel):
        size = tr("{size:g} L; set it before filling", size=vessel.size_l)
        precharge = tr("{value:g} bar", value=vessel.precharge_bar)
        yield Setting(tr("Expansion vessel"), size, precharge, tr("precharge"))
    if fluid.glycol and fluid.glycol_fraction:
        name = tr("propylene glycol") if fluid.glycol == "propylene" else tr("ethylene glycol")
        yield Setting(tr("Filling"), name, f"{significant(100 * fluid.glycol_fraction, 2)} %", tr("by mass"))


def _curve(heating: HeatingResult, highest_c: float) -> Setting:
    """The lowest that serves every room, but never above what the floors and the vessel were checked for."""
    (design_c, needed_c), *others = ((at.outdoor_c, at.supply_c) for at in heating.controller)
    highest_c = round(highest_c, 1)
    points = (tr("{supply:g} °C at {outdoor:g}", supply=min(c, highest_c), outdoor=at) for at, c in others)
    if needed_c > highest_c + ABOVE_DESIGN_K:
        meaning = tr(
            "at {outdoor:g} °C outdoors; too cool for {room}", outdoor=design_c, room=heating.limiting_room
        )
    else:
        meaning = tr("lowest, at {outdoor:g} °C outdoors", outdoor=design_c)
    return Setting(tr("Heating curve"), "; ".join(points), _celsius(min(needed_c, highest_c)), meaning)


def _vessel_note(built: Handover) -> str:
    if built.design and built.design.vessel and built.installation.design.vessel.other_water_l is None:
        return tr("The vessel's size leaves out the water in the heat source and in any buffer.")
    return ""


def _pumps(built: Handover) -> Iterator[Setting]:
    drives = {built.network.links[at].id: drive for at, drive in built.network.contents.drives.items()}
    for pump in built.result.pumps:
        name = built.result.names.parts.get(pump.catalogue_id or "") or tr("Pump given in the file")
        value, meaning = _pump_setting(drives[pump.id], pump)
        flow = _flow(pump.flow_l_h) if drives[pump.id].pump.flow_l_h is None else ""
        yield Setting(built.name(pump.id), name, value, meaning, flow)


def _pump_setting(drive: Drive, running: PumpResult) -> tuple[str, str]:
    pump = drive.pump
    if drive.stopped:
        return tr("off"), ""
    if pump.flow_l_h is not None:
        return _flow(pump.flow_l_h), tr("at a head of {head:.2g} m", head=running.head_m)
    if pump.head_m is not None:
        return set_point(round(pump.head_m, 2), None), tr(MODES[pump.mode or "constant-pressure"])
    stages = drive.machine.stages if drive.machine else {}
    stage = pump.stage or max(stages, default=None)
    value = set_point(None, None, stage) or f"{significant(100 * pump.speed, 2)} %"
    return value, tr(MODES["fixed-speed"])


def _pump_note(built: Handover) -> str:
    duties: list[PumpDuty] = built.design.duties if built.design else []
    names = dict.fromkeys(pump.name for duty in duties for pump in duty.real_pumps[:_MOST_REAL_PUMPS])
    if not names:
        return ""
    return tr("Such as: {names}. Check that the pump bought has this set point.", names="; ".join(names))


def _regulators(built: Handover) -> Iterator[Setting]:
    for row in built.result.regulators:
        value = tr("{setting:g} {unit}", setting=round(row.setting, 1), unit=local_units(row.unit))
        flow = tr("shut at full load") if row.kind == "overflow" and not row.flow_l_h else _flow(row.flow_l_h)
        yield Setting(built.name(row.section), row.name, value, tr(_REGULATED[row.kind]), flow)


def _valves(built: Handover, at: int) -> Iterator[Setting]:
    """A row for each valve of a link, or one for a load that has none."""
    link = built.network.links[at]
    given = [valve_of(valve) for key in VALVE_KEYS if (valve := getattr(link.section, key))]
    terminal, floor, place = built.terminals.get(link.id), built.floors.get(link.id), built.name(link.id)
    if not (given or terminal):
        return
    flow_l_h = built.result.sections[at].flow_l_h
    if link.section.closed:
        yield Setting(place, "", tr("shut"))
        return
    flow, loops = _flow(flow_l_h), floor.loops if floor else 1
    # A meter is turned until it shows the design flow, whatever it shows now.
    each = tr(
        "{flow} L/min",
        flow=significant(abs(terminal.design_flow_l_h if terminal else flow_l_h) / 60 / loops, 2),
    )
    if floor:
        flow = tr("loops: {count}", count=loops) if loops > 1 else ""
    for valve in given:
        component = built.network.contents.components[valve.id]
        if component.form == "flow-meter" and valve.setting is not None:
            value, meaning = each, tr("on each meter") if loops > 1 else tr("on the meter")
        else:
            value = setting_text(valve.setting, component.setting_unit)
            meaning = tr("{flow} a loop", flow=each) if floor else ""
        yield Setting(place, component.trade_name, value, meaning, flow, loops if loops <= _MOST_BOXES else 1)
    if not given and not any(row.section == link.id for row in built.result.regulators):
        meaning = tr("{flow} a loop", flow=each) if floor else ""
        yield Setting(place, tr("No valve to set"), MISSING, meaning, flow, boxes=0)
