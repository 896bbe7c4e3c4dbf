"""An installation in an owner's words: its temperatures, its rooms and its equipment."""

from collections.abc import Iterator

from ...core import later, significant, tr
from ...core.presentation import Entry, Figure, Headline, Table
from ...network import LoadsResult, Result
from ...network.results import TerminalResult
from ..views.headlines import headline, short_of_heat
from ..views.names import few_names
from .handover import Handover

SOURCES = {
    "heat-pump": later("heat pump"),
    "condensing-boiler": later("condensing boiler"),
    "fixed": later("boiler or other source"),
}
# What the bill's kinds are for. Fittings are too many to list, and radiators stand room by room.
_PURPOSES = {
    "pump": later("Moves the water"),
    "mixing-valve": later("Cools the water for the floors"),
    "thermostatic-valve": later("Controls a room's temperature"),
    "radiator-valve": later("Shares out the water"),
    "lockshield-valve": later("Shares out the water"),
    "balancing-valve": later("Shares out the water"),
    "flow-limiter": later("Shares out the water"),
    "dp-controller": later("Keeps the pressure steady"),
    "overflow-valve": later("Keeps water moving when the valves close"),
    "expansion-vessel": later("Takes up the water's expansion"),
    "pipe": later("Carries the water"),
}
_ENOUGH = 0.95  # of the load, which is itself known far less closely


def verdict(built: Handover) -> Iterator[Headline]:
    if not (terminals := built.result.terminals):
        return
    warned = short_of_heat(built.design or built.result)
    if short := [t.id for t in terminals if t.id in warned or t.output_w < _ENOUGH * t.load_w]:
        names = few_names(built.result, short, 8)
        words = tr("On the coldest days these get less heat than they need: {names}.", names=names)
    elif any(t.radiator_assumed for t in terminals):
        words = tr("Some radiators are of unknown size. If they suit their rooms, each gets its heat.")
    else:
        words = tr("By calculation, each room in this report gets the heat that it needs.")
    if built.design and not built.design.balanced:
        words += " " + tr("The design is not finished: see the warnings.")
    yield headline(tr("In short"), words)


def load_tile(loads: LoadsResult | None, result: Result | None = None) -> Iterator[Headline]:
    label = tr("Heat needed on the coldest day")
    if loads:
        if loads.u_w:
            low, high = (significant(watts / 1000, 2) for watts in (loads.low_w, loads.high_w))
            label += "; " + tr("likely {low} to {high}", low=low, high=high)
        yield headline(label, Figure(value=loads.total_w / 1000, digits=2), "kW")
    elif result and result.heat:
        yield headline(label, Figure(value=result.heat.load_w / 1000, digits=2), "kW")


def temperatures(built: Handover) -> Iterator[Headline | str]:
    result, fluid = built.result, built.installation.given_fluid
    building, heating = built.installation.building, built.season.heating if built.season else None
    outdoor_c = building.design_outdoor_c if building else None
    if outdoor_c is not None:
        yield headline(tr("Outdoors, on the coldest day"), tr("{value:g} °C", value=outdoor_c))
    elif heating:
        words = tr("{value:g} °C (assumed)", value=heating.design_outdoor_c)
        yield headline(tr("Outdoors, on the coldest day"), words)
    elif result.terminals:
        yield headline(tr("Outdoors, on the coldest day"), tr("not stated"))
    if rooms_c := sorted({terminal.room_c for terminal in result.terminals}):
        ends = dict.fromkeys(tr("{value:.3g}", value=celsius) for celsius in (rooms_c[0], rooms_c[-1]))
        yield headline(tr("In the rooms"), "–".join(ends) + " °C")
    if fluid.supply_c is not None and fluid.return_c is not None:
        yield headline(tr("Water from the heat source"), _out_and_back(fluid.supply_c, fluid.return_c))
    elif result.fluid.temperature_c is not None:
        yield headline(tr("Water"), tr("{value:g} °C", value=result.fluid.temperature_c))
    for section in built.installation.sections:
        if (mixer := section.mixer) and mixer.supply_c is not None and mixer.return_c is not None:
            label = tr("Water after mixing ({name})", name=built.name(section.id))
            yield headline(label, _out_and_back(mixer.supply_c, mixer.return_c))
    if result.terminals:
        yield tr("The installation is sized for the coldest day. In milder weather, cooler water is enough.")


def _out_and_back(supply_c: float, return_c: float) -> str:
    return tr("{supply:.0f} °C out, {back:.0f} °C back", supply=supply_c, back=return_c)


def _tens(watts: float) -> int:
    return round(watts if watts < 100 else round(watts, -1))


def rooms_table(built: Handover) -> Table:
    def gets(terminal: TerminalResult) -> Entry:
        return None if terminal.radiator_assumed else _tens(terminal.output_w)

    rooms = {room.id: at for at, room in enumerate(built.installation.rooms)}
    return Table.of(
        tr("Room by room"),
        sorted(built.result.terminals, key=lambda t: rooms.get(built.sections[t.id].room or "", len(rooms))),
        {
            tr("Room"): lambda t: built.name(t.id),
            tr("Heated by"): lambda t: built.emitter_words(t.id),
            tr("Temperature [°C]"): lambda t: round(t.room_c),
            tr("Needs [W]"): lambda t: _tens(t.load_w),
            tr("Can get [W]"): gets,
        },
        note=tr("On the coldest day, with every thermostat fully open."),
    )


def loads_table(loads: LoadsResult) -> Table:
    return Table.of(
        tr("Room loads"),
        loads.rooms,
        {
            tr("Room"): lambda room: room.name,
            tr("Temperature [°C]"): lambda room: round(room.room_c),
            tr("Area [m²]"): lambda room: Figure(value=room.area_m2),
            tr("Needs [W]"): lambda room: _tens(room.load_w),
            tr("Likely range"): lambda r: f"{_tens(r.low_w)}–{_tens(r.high_w)}" if r.u_w else None,
        },
    )


def equipment_table(built: Handover) -> Table:
    source, order = built.installation.source, list(_PURPOSES)
    rows: list[list[Entry]] = []
    if source and source.kind:
        rows.append([tr(SOURCES[source.kind]).capitalize(), tr("Heats the water"), ""])
    listed = (material for material in built.bill.materials if material.kind in _PURPOSES)
    for material in sorted(listed, key=lambda material: order.index(material.kind)):
        name = ", ".join(filter(None, (material.name, material.size)))
        amount = tr("{value:.0f}", value=max(material.quantity, 1))
        rows.append([name, tr(_PURPOSES[material.kind]), amount + " m" * (material.unit == "m")])
    return Table(title=tr("Equipment"), headers=[tr("Item"), tr("What it does"), tr("Amount")], rows=rows)
