"""Where a design falls short: which limit binds, where, and what to change."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice

import numpy as np

from ..catalogue import Value
from ..core import KPA, L_H, Level, Problem, listed, quoted, tr
from ..network.engine import in_sections
from .balancing.proof import Proof
from .basis.draft import Draft
from .basis.duty import ENOUGH_ALONE
from .basis.prices import price_of
from .basis.valves import Fitted
from .results import DesignResult, DesignTerminal, PumpDuty

# What makes the figures of a season or a variant mislead. The rest is for the design to tell.
SHORTFALLS = (
    "no-pump-fits",
    "pump-too-weak",
    "pump-too-strong",
    "pump-backflow",
    "short-alone",
    "imposed-flow",
    "no-radiator",
    "room-short",
    "noise",
    "velocity-limit",
    "gradient-limit",
)
# With one of these a design is not balanced, even if every flow is within the tolerance.
UNBALANCING = ("emitter-temperature", "floor-too-warm", "mixer-out-of-reach", "regulator-out-of-range")
# These inform, and ask for no action.
_NOTES = ("pump-not-needed", "head-above-need", "head-below-need", "load-shut")
_MOST_NAMED = 30
_READABLE = 0.025  # of a Kv, which makers give to two digits
_NEGLIGIBLE = 0.01  # of a circuit's loss
_NO_HEAD_M = 1e-6  # rounding, as where a pump only feeds a header
_SHORT_OF_HEAD = 0.25  # this much less head passes about 13 % less water
_POOR_AUTHORITY = 1 / 3  # of the limit: the valve then acts almost as a switch
_LACK_WORTH_A_WORD, _SURPLUS_WORTH_A_WORD = 0.9, 1.3  # times the least head
_GAP_WORTH_A_WORD = 1e-3
_LEAKY, _LEAST_LEAK_W = 0.5, 200  # of its output; over the ground an insulated floor loses up to a third
_SMALL_HEAD_M = 1.0  # the lowest set point of a house's circulator


def cautions_of(result: DesignResult, draft: Draft, proof: Proof) -> Iterator[Problem]:
    imposed = list(_imposed_flow_cautions(result, proof))
    # No setting can mend the sum of the flows, so the valves are not blamed for it.
    yield from imposed or _flow_cautions(result, draft, proof)
    misses = [
        100 * t.deviation / result.limits.flow_tolerance_percent for t in result.terminals if t.flow_l_h
    ]
    flooded = max(misses) > 1 or any(terminal.noise_risk for terminal in result.terminals)
    for duty in result.duties:
        for code, message in _pump_cautions(duty, starved=min(misses) < -1, flooded=flooded):
            yield from in_sections([duty.id], code, message, _level(code))
    yield from _dial_cautions(result, proof)
    yield from _spare_primary_pump(result, draft, proof)
    yield from _throttling_cautions(result, proof)
    yield from _authority_cautions(result)
    yield from _narrow_valves(result, proof)
    for names, code, message in (
        *_pipe_cautions(result),
        _leaking_floors(result),
        _shut_loads(result, proof),
        _shut_pumps(draft, proof),
    ):
        yield from in_sections(names, code, message, _level(code))
    yield from _sizing_cautions(result, draft)


def _level(code: str) -> Level:
    return "note" if code in _NOTES else "warning"


def _imposed_flow_cautions(result: DesignResult, proof: Proof) -> Iterator[Problem]:
    for link in proof.point.demand.lifting if not result.balanced else ():
        imposed_m3_s = proof.network.contents.drives[link].imposed_flow_m3_s
        needed_m3_s = abs(float(proof.point.flow_m3_s[link]))
        tolerance = result.limits.flow_tolerance_percent / 100
        if imposed_m3_s is not None and abs(imposed_m3_s - needed_m3_s) > tolerance * needed_m3_s:
            message = tr(
                "The imposed flow is {imposed:.0f} L/h, but the loads need {needed:.0f} L/h, "
                "which no valve can mend. Correct flow_l_h, or write pump: auto.",
                imposed=imposed_m3_s / L_H,
                needed=needed_m3_s / L_H,
            )
            yield from in_sections([proof.network.links[link].id], "imposed-flow", message)


def _flow_cautions(result: DesignResult, draft: Draft, proof: Proof) -> Iterator[Problem]:
    """One warning for each terminal that is out of tolerance or beyond its valve's range, worst first."""
    link_of = {name: link for link, name in enumerate(proof.network.section_ids)}
    tolerance = result.limits.flow_tolerance_percent / 100

    @cache
    def positions(name: str) -> list[Value]:
        return proof.network.contents.chooser.positions(draft.catalogue.find([name])[name])

    found = [
        (terminal, cause)
        for terminal in sorted(result.terminals, key=lambda t: -abs(t.deviation))
        if not proof.network.system.closed[link := link_of[terminal.id]]
        if (cause := _cause(terminal, abs(terminal.deviation) > tolerance, proof.valves_of(link), proof))
    ]
    for terminal, (code, reason, valve) in found[:_MOST_NAMED]:
        message = tr(
            "As built it gets {flow:.3g} L/h, {percent:.0f} % of its design flow.",
            flow=abs(terminal.built_flow_l_h),
            percent=100 * (1 + terminal.deviation),
        )
        others = _better_valves(draft, valve, proof, positions) if valve else ""
        level: Level = "warning" if abs(terminal.deviation) > tolerance else "note"
        yield from in_sections([terminal.id], code, f"{message} {reason}{others}", level)
    if rest := [terminal.id for terminal, _ in found[_MOST_NAMED:] if abs(terminal.deviation) > tolerance]:
        message = tr("These miss their design flow too, by less. See each terminal's deviation.")
        yield from in_sections(rest, "flow-deviation", message)


def _cause(
    terminal: DesignTerminal, outside: bool, valves: list[Fitted], proof: Proof
) -> tuple[str, str, Fitted | None] | None:
    free = [v for v in valves if v.steps and v.path in proof.chosen]
    if free and terminal.deviation > _READABLE and all(v.resistance >= v.step_resistance[-1] for v in free):
        reason = tr(
            "It needs Kv {needed:.2g}, below {lowest:g} at the lowest setting of {id}. "
            "Fit a finer valve, add a lockshield, or lower the pump's head.",
            needed=proof.needed_kv(free[0]) or 0.0,
            lowest=proof.kv(free[0]) or 0.0,
            id=free[0].component.trade_name,
        )
        return "kv-below-range", reason, free[0]
    if not outside:
        return None
    if not free:
        if proof.network.running_pumps:
            reason = tr(
                "It has no valve left to set. Add a valve with settings, remove a fixed setting, or change "
                "the pump's head."
            )
        else:
            reason = tr("It has no valve left to set. Change its pipes, throttle the others, or add a pump.")
        return "flow-deviation", reason, None
    if terminal.deviation < 0 and all(v.resistance <= v.step_resistance[0] for v in free):
        reason = tr(
            "{id} is fully open. Fit a wider valve or pipes, split the load, or raise the pump's head.",
            id=free[0].component.trade_name,
        )
        return "kv-above-range", reason, free[0]
    reason = tr(
        "It needs Kv {needed:.2g}, and the settings of {id} are too coarse for that at a head that suits the "
        "others. Add a lockshield, or fit a finer valve.",
        needed=proof.needed_kv(free[0]) or 0.0,
        id=free[0].component.trade_name,
    )
    return "settings-too-coarse", reason, free[0]


def _better_valves(draft: Draft, valve: Fitted, proof: Proof, positions: Callable[[str], list[Value]]) -> str:
    needed, installation = proof.needed_kv(valve), draft.installation
    now = abs((proof.kv(valve) or 0.0) / (needed or 1.0) - 1)
    tolerance = min(installation.design.limits.flow_tolerance_percent / 100, now / 2)
    fitting = (
        other.id
        for other in draft.catalogue.search(kind=valve.component.kind)
        if needed and other.id != valve.component.id
        if any(
            s.quantity == "kv" and abs((s.value or 0.0) / needed - 1) < tolerance for s in positions(other.id)
        )
    )
    names = list(islice(fitting, 3))
    return " " + tr("These have a setting near that Kv: {names}.", names=listed(names)) if names else ""


def _pump_cautions(duty: PumpDuty, *, starved: bool, flooded: bool) -> Iterator[tuple[str, str]]:
    if duty.chosen and duty.head_m <= 0:
        yield "pump-not-needed", tr("The flows are reached without this pump, so it is given no head.")
    elif duty.chosen and not duty.catalogue_id:
        message = tr(
            "No catalogue pump meets {flow:.0f} L/h at {head:.3g} m, so a bare constant head is written.",
            flow=duty.flow_l_h,
            head=duty.head_m,
        )
        if all(pump.reason == "too-weak" for pump in duty.unfit):
            advice = tr(
                "All are too weak. Widen the pipes, lower return_c, or add a stronger pump to the catalogue."
            )
        else:
            advice = tr(
                "Those strong enough cannot be set to it. Allow other pumps or modes, "
                "or name a pump so that the valves take its surplus."
            )
        yield "no-pump-fits", f"{message} {advice}"
    elif duty.chosen and duty.head_m > _SURPLUS_WORTH_A_WORD * duty.least_head_m:
        message = tr(
            "With the valves open {needed:.2g} m would do. The head is {head:.2g} m, because of the set "
            "points that the pump has and the settings that the valves have.",
            needed=duty.least_head_m,
            head=duty.head_m,
        )
        yield "head-above-need", message
    elif duty.chosen and duty.head_m < _LACK_WORTH_A_WORD * duty.least_head_m:
        message = tr(
            "The head is {head:.2g} m, below the {needed:.2g} m that gives the index circuit its whole flow. "
            "At a higher head the other valves could not be set closely enough.",
            needed=duty.least_head_m,
            head=duty.head_m,
        )
        yield "head-below-need", message
    elif not duty.chosen and flooded and (duty.spare_head_m or 0.0) > duty.least_head_m:
        message = tr(
            "At design flow this pump gives {spare:.2g} m more than the {needed:.3g} m that the index "
            "circuit needs. Set it lower, or write pump: auto.",
            spare=duty.spare_head_m,
            needed=duty.least_head_m,
        )
        yield "pump-too-strong", message
    elif not duty.chosen and (duty.spare_head_m or 0.0) < (
        (0.0 if starved else -_SHORT_OF_HEAD * duty.least_head_m) - _NO_HEAD_M
    ):
        message = tr(
            "At design flow this pump is {short:.2g} m short of the {needed:.3g} m that the index circuit "
            "needs. Widen the pipes, lower return_c, or use a stronger pump.",
            short=-(duty.spare_head_m or 0.0),
            needed=duty.least_head_m,
        )
        yield "pump-too-weak", message


def _dial_cautions(result: DesignResult, proof: Proof) -> Iterator[Problem]:
    system, drives = proof.network.system, proof.network.contents.drives
    for duty, link in zip(result.duties, proof.point.demand.pumps, strict=True):
        drive = drives[link]
        if duty.chosen and duty.set_head_m and drive.machine and not drive.machine.set_heads_m:
            message = tr("The catalogue holds no set points for this pump. Check that it has this one.")
            yield from system.found_in([link], "set-point-assumed", message, "note")
        share, terminal = proof.duties[link].worst_alone(drive) if duty.mode else (1.0, None)
        if terminal is not None and share < ENOUGH_ALONE - _READABLE:
            message = tr(
                "When only {name} is open, proportional pressure leaves it about {percent:.0f} % short of "
                "its flow. Use constant pressure.",
                name=quoted(system.section_ids[terminal]),
                percent=100 * (1 - share),
            )
            yield from system.found_in([link], "short-alone", message)


def _spare_primary_pump(result: DesignResult, draft: Draft, proof: Proof) -> list[Problem]:
    """One that only feeds a single mixer, with no header between them."""
    network, system = proof.network, proof.network.system
    mixers = {link.path for link in network.links if link.section.mixer}
    if len(mixers) != 1 or len(result.duties) != 2 or any(s.bridge for s in draft.installation.sections):
        return []
    of_mixer = np.array([link.path in mixers for link in network.links])
    groups = system.groups(~of_mixer)
    primary, link = min(
        zip(result.duties, proof.point.demand.pumps, strict=True), key=lambda p: of_mixer[p[1]]
    )
    feeds_a_load = groups[system.start[link]] in groups[system.start[network.terminals]]
    if feeds_a_load or not (primary.chosen and 0 < primary.least_head_m < _SMALL_HEAD_M):
        return []
    message = tr(
        "Every load lies behind the mixer, whose own pump could also draw the {head:.2g} m that this one is "
        "for. Unless the source needs a pump of its own, try the design without it.",
        head=primary.least_head_m,
    )
    return in_sections([primary.id], "primary-pump-spare", message, "note")


def _shut_pumps(draft: Draft, proof: Proof) -> tuple[list[str], str, str]:
    links = (proof.network.links[link] for link in proof.network.contents.drives)
    names = [link.id for link in links if link.section.closed and link.path in draft.auto_pumps]
    return names, "pump-not-needed", tr("This pump is shut, so none is chosen and it is given no head.")


def _pipe_cautions(result: DesignResult) -> Iterator[tuple[list[str], str, str]]:
    """A floor's loop has its own limit, on its whole loss."""
    limits, floors = result.limits, {floor.id for floor in result.floors}
    for chosen, advice in (
        (True, tr("No wider size is in the series. Choose another pipe_series, or divide the flow.")),
        (False, tr("The size is fixed in the file. Widen it, or write pipe: auto.")),
    ):
        pipes = [pipe for pipe in result.pipes if pipe.chosen == chosen and pipe.id not in floors]
        fast = {p.id: p.velocity_m_s for p in pipes if p.velocity_m_s > limits.velocity_m_s}
        steep = {
            p.id: p.gradient_pa_m or 0.0 for p in pipes if (p.gradient_pa_m or 0.0) > limits.gradient_pa_m
        }
        message = tr(
            "The velocity reaches {most:.3g} m/s, above the limit of {limit:g} m/s.",
            most=max(fast.values(), default=0.0),
            limit=limits.velocity_m_s,
        )
        yield list(fast), "velocity-limit", f"{message} {advice}"
        message = tr(
            "The friction reaches {most:.0f} Pa/m, above the limit of {limit:g} Pa/m.",
            most=max(steep.values(), default=0.0),
            limit=limits.gradient_pa_m,
        )
        yield list(steep), "gradient-limit", f"{message} {advice}"


def _throttling_cautions(result: DesignResult, proof: Proof) -> list[Problem]:
    link_of = {name: link for link, name in enumerate(proof.network.section_ids)}
    bare = [
        t
        for t in result.terminals
        if t.throttle_pa > _NEGLIGIBLE * t.circuit_loss_pa
        and not any(valve.steps for valve in proof.valves_of(link_of[t.id]))
    ]
    message = tr(
        "Up to {most:.3g} kPa must be throttled here, but the section has no valve with settings to do it. "
        "Add one.",
        most=max((t.throttle_pa for t in bare), default=0.0) / KPA,
    )
    harmless = all(100 * abs(t.deviation) <= result.limits.flow_tolerance_percent for t in result.terminals)
    return in_sections([t.id for t in bare], "nothing-throttles", message, "note" if harmless else "warning")


def _narrow_valves(result: DesignResult, proof: Proof) -> list[Problem]:
    """Those that are noisy even fully open, and so set the pump's head."""
    groups = (proof.valves_of(link) for link in proof.point.demand.terminals.tolist())
    valves = (group[0] for group in groups if group and group[0].controls and group[0].steps)
    open_pa = {v.link: float(v.step_resistance[0] * proof.point.flow_m3_s[v.link] ** 2) for v in valves}
    narrow = [link for link, loss_pa in open_pa.items() if loss_pa > result.limits.noise_kpa * KPA]
    message = tr(
        "Even fully open, this valve loses up to {most:.3g} kPa at the design flow, which drives up the "
        "pump's head. Fit a wider valve, divide the load between two radiators, or lower return_c.",
        most=max(open_pa.values(), default=0.0) / KPA,
    )
    return proof.network.system.found_in(narrow, "valve-too-small", message)


def _authority_cautions(result: DesignResult) -> Iterator[Problem]:
    limits = result.limits
    authority = {t.id: t.authority for t in result.terminals if t.authority is not None}
    least, most = min(authority.values(), default=0.0), max(authority.values(), default=0.0)
    message = tr(
        "The valve's authority is down to {least:.2f}, below {limit:g}, so it controls the room coarsely. "
        "Widen the pipes, or raise the head and close the presets.",
        least=least,
        limit=limits.least_authority,
    )
    level: Level = "warning" if least < _POOR_AUTHORITY * limits.least_authority else "note"
    weak = [name for name, share in authority.items() if share < limits.least_authority]
    yield from in_sections(weak, "authority-low", message, level)
    message = tr(
        "The valve's authority is up to {most:.2f}, above {limit:g}: most of the head is spent in it. "
        "A lower head, a lockshield or a branch valve would take some of that.",
        most=most,
        limit=limits.greatest_authority,
    )
    strong = [name for name, share in authority.items() if share > limits.greatest_authority + 1e-9]
    yield from in_sections(strong, "authority-high", message, "note")


def _leaking_floors(result: DesignResult) -> tuple[list[str], str, str]:
    floors = [f for f in result.as_built.floors if f.downward_w > max(_LEAKY * f.output_w, _LEAST_LEAK_W)]
    message = tr(
        "These floors lose {down:.0f} W downwards to give {up:.0f} W upwards. Insulate under the pipes, "
        "and enter that as down_m2k_w.",
        down=sum(floor.downward_w for floor in floors),
        up=sum(floor.output_w for floor in floors),
    )
    return [floor.id for floor in floors], "floor-uninsulated", message


def _shut_loads(result: DesignResult, proof: Proof) -> tuple[list[str], str, str]:
    closed = set(proof.network.system.sections_named(proof.network.system.closed))
    shut = [t.id for t in result.terminals if t.id in closed]
    return shut, "load-shut", tr("This load is shut, so the design leaves out its flow.")


def _sizing_cautions(result: DesignResult, draft: Draft) -> Iterator[Problem]:
    if result.sizing.target_gradient_pa_m < draft.installation.design.target_gradient_pa_m:
        message = tr(
            "The pipes are sized for {used:.0f} Pa/m, as no settings were found to balance them at "
            "{asked:g} Pa/m. "
            "Finer valves or lockshields would allow narrower pipes.",
            used=result.sizing.target_gradient_pa_m,
            asked=draft.installation.design.target_gradient_pa_m,
        )
        yield Problem(
            code="pipes-widened", where="design.target_gradient_pa_m", message=message, level="note"
        )
    if result.sizing.gap is None:
        return
    examples = [
        s.id for s in draft.pipe_sizes if (price := price_of(draft.installation, s)) and price.example
    ]
    if examples:
        message = tr(
            "The sizing rests on made-up example prices for {names}. Give your own.", names=listed(examples)
        )
        yield Problem(code="example-prices", where="design.prices", message=message, level="note")
    if result.sizing.gap > _GAP_WORTH_A_WORD:
        message = tr(
            "The search was cut short, so the cost may be up to {percent:.2g} % above the least.",
            percent=100 * result.sizing.gap,
        )
        yield Problem(code="sizing-not-proved", where="design.sizing", message=message, level="note")
