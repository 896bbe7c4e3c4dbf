"""What the result says of one thing in the drawing, as pairs of a label and a value."""

from collections.abc import Iterator

from ...core import KPA, local_decimal, significant, tr
from ...core.language import local_units
from ...core.problems import as_written
from ...design import DesignResult
from ...network import Result
from ...report.diagram.canvas import Thing
from ...report.views.design_tables import MODES, set_point
from ...report.views.names import part_name
from ..project.outcome import Outcome

Figure = tuple[str, str]


def of(thing: Thing, worked: Outcome) -> Iterator[Figure]:
    if thing.kind == "node":
        yield from _node(thing.id, worked.built)
        return
    yield from _section(thing.id, worked.built)
    yield from _heat(thing.id, worked.built)
    if worked.designed:
        yield from _chosen(thing.id, worked.designed)


def _node(id: str, built: Result) -> Iterator[Figure]:
    both = (node.pressure_kpa for node in built.nodes if as_written(node.id) == id)
    if len(kpa := [value for value in both if value is not None]) > 1:
        yield tr("Supply over return"), f"{significant(abs(kpa[0] - kpa[1]))} kPa"
    elif kpa:
        yield tr("Pressure"), f"{significant(kpa[0])} kPa"
    in_and_out_l_h = sum(abs(row.flow_l_h) for row in built.sections if id in (row.start, row.end))
    yield tr("Flow"), _flow(in_and_out_l_h / 2)


def _section(id: str, built: Result) -> Iterator[Figure]:
    rows = [
        row for row in built.sections if (as_written(row.id) == id and row.side != "bridge") or row.id == id
    ]
    if not rows:
        return
    own = next(row for row in rows if row.id == id)
    wanted = next((terminal.design_flow_l_h for terminal in built.terminals if terminal.id == id), None)
    flow = _flow(abs(own.flow_l_h))
    yield tr("Flow"), tr("{flow} of {wanted}", flow=flow, wanted=_flow(wanted)) if wanted else flow
    yield tr("Loss"), f"{significant(sum(row.linear_loss_pa + row.minor_loss_pa for row in rows) / KPA)} kPa"
    if piped := next((row for row in rows if row.length_m and row.velocity_m_s is not None), None):
        gradient = f", {significant(piped.gradient_pa_m, 2)} Pa/m" if piped.gradient_pa_m else ""
        yield tr("Velocity"), f"{significant(piped.velocity_m_s or 0, 2)} m/s{gradient}"
    for regulator in (regulator for regulator in built.regulators if regulator.section == id):
        yield regulator.name, f"{significant(regulator.setting)} {local_units(regulator.unit)}"
    for pump in (pump for pump in built.pumps if pump.id == id):
        yield tr("Pump head"), f"{significant(pump.head_m)} m"


def _heat(id: str, built: Result) -> Iterator[Figure]:
    for terminal in (terminal for terminal in built.terminals if terminal.id == id):
        output, load = (f"{significant(watts)} W" for watts in (terminal.output_w, terminal.load_w))
        yield tr("Heat output"), tr("{flow} of {wanted}", flow=output, wanted=load)
    for floor in (floor for floor in built.floors if floor.id == id):
        loops = tr(
            "{count} × {length:.0f} m, {spacing:.0f} cm apart",
            count=floor.loops,
            length=floor.loop_length_m,
            spacing=100 * floor.spacing_m,
        )
        yield tr("Loops"), loops


def _chosen(id: str, designed: DesignResult) -> Iterator[Figure]:
    for pipe in (pipe for pipe in designed.pipes if pipe.id == id and pipe.pipe):
        yield tr("Pipe"), part_name(designed, pipe.pipe or "")
    for radiator in (radiator for radiator in designed.radiators if radiator.section == id):
        length = f", {significant(radiator.length_m, 2)} m" if radiator.length_m else ""
        yield tr("Radiator"), radiator.name + length
    for valve in (valve for valve in designed.settings if valve.section == id):
        if valve.reading_l_min:
            yield tr("Loop meter"), tr("{flow} L/min", flow=significant(valve.reading_l_min, 2))
        elif valve.setting:
            yield (
                tr("Valve setting") if valve.key == "valve" else tr("Lockshield setting"),
                local_decimal(valve.setting),
            )
    for duty in (duty for duty in designed.duties if duty.id == id and duty.name):
        words = (
            duty.name,
            duty.mode and tr(MODES[duty.mode]),
            set_point(duty.set_head_m, duty.speed, duty.stage),
        )
        yield tr("Pump"), ", ".join(filter(None, words))


def _flow(flow_l_h: float) -> str:
    return tr("{flow} L/h", flow=significant(flow_l_h))
