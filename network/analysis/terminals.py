"""The sections that deliver heat: their design flows, and what they give as built."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core import L_H, Problem, later, tr
from ..assembly.prepared import Network
from ..naming import in_sections
from ..results import HeatResult, TerminalResult
from ..thermal.heat import Heat
from .solution import Solution

_SERVED_SHARE = 0.95
_STARVED_SHARE = 0.5
_LEAST_USUAL_LOAD_W = 20
# An inlet is far from its design value beyond this share of its excess over the room, which changes the
# output by about a fifth, and beyond these kelvins.
_FAR_SHARE, _FAR_K = 0.15, 3.0

_RADIATOR_SHORT = later(
    "The radiator gives less than the load, down to {share:.0f} % of it. "
    "Raise its flow or supply_c, or fit a larger one."
)
_TOO_HOT = later(
    "The water arrives at {inlet:.0f} °C where the design is for {design:.3g} °C, so this overheats. "
    "Put it behind a mixer, or lower supply_c."
)
_TOO_COLD = later(
    "The water arrives at {inlet:.0f} °C where the design is for {design:.3g} °C. Insulate the pipes "
    "before it, send more flow from the source into any header or bypass, or raise supply_c."
)


class Delivery(NamedTuple):
    terminals: list[TerminalResult]
    heat: HeatResult | None
    warnings: list[Problem]


def delivery_of(solution: Solution) -> Delivery:
    network = solution.network
    if not network.contents.emitters:
        return Delivery([], None, [])
    heat = solution.heat
    terminals = list(_terminal_results(heat))
    warnings = [
        *_shortfalls(heat, terminals),
        *_wrong_temperatures(heat, terminals),
        *_assumptions(network, terminals),
    ]
    return Delivery(terminals, _heat_result(heat, terminals), warnings)


def _terminal_results(heat: Heat) -> Iterator[TerminalResult]:
    design_m3_s = heat.network.design_flow_m3_s
    inlet_c, cooling_k, output_w = heat.inlet_c, heat.cooling_k, heat.output_w
    for at, (link, emitter) in enumerate(zip(heat.network.terminals, heat.emitters, strict=True)):
        flowing = heat.flow_m3_s[link] != 0
        yield TerminalResult(
            id=heat.network.links[link].id,
            load_w=heat.load_w[at],
            flow_l_h=heat.flow_m3_s[link] / L_H,
            design_flow_l_h=design_m3_s[at] / L_H,
            room_c=emitter.room_c,
            inlet_c=inlet_c[at] if flowing else None,
            return_c=inlet_c[at] - cooling_k[at] if flowing else None,
            output_w=output_w[at],
            lowest_supply_c=None if np.isnan(heat.lowest_supply_c[at]) else heat.lowest_supply_c[at],
            rated_w=emitter.rated_w,
            exponent=emitter.exponent,
            radiator_assumed=emitter.assumed,
            radiator_source=emitter.source,
        )


def _heat_result(heat: Heat, terminals: list[TerminalResult]) -> HeatResult:
    source_w, return_c = heat.returned()
    output_w, water_w, pipe_loss_w = (float(w.sum()) for w in (heat.output_w, heat.water_w, heat.pipe_loss_w))
    known = all(t.lowest_supply_c is not None for t in terminals) and not all(
        t.radiator_assumed for t in terminals
    )
    hardest = max(terminals, key=lambda t: t.lowest_supply_c or 0.0) if known else None
    return HeatResult(
        sources=heat.network.system.sections_named(heat.network.heat_sources),
        supply_c=heat.supply_c,
        return_c=return_c,
        load_w=heat.load_w.sum(),
        output_w=output_w,
        source_w=source_w,
        pipe_loss_w=pipe_loss_w,
        downward_w=water_w - output_w,
        imbalance_w=source_w - water_w - pipe_loss_w,
        lowest_supply_c=hardest.lowest_supply_c if hardest else None,
        limiting_terminal=hardest.id if hardest else None,
    )


def _shortfalls(heat: Heat, terminals: list[TerminalResult]) -> Iterator[Problem]:
    """A room is judged by all its emitters together."""
    rooms = [emitter.room or at for at, emitter in enumerate(heat.emitters)]
    numbers = {room: number for number, room in enumerate(dict.fromkeys(rooms))}
    room = np.array([numbers[each] for each in rooms])
    served = (np.bincount(room, heat.output_w) / np.bincount(room, heat.load_w))[room]
    short = [
        at
        for at in np.flatnonzero(served < _SERVED_SHARE).tolist()
        if terminals[at].output_w < terminals[at].load_w
    ]
    # A floor's shortfall is told with the floors.
    rated = [at for at in short if not terminals[at].radiator_assumed and heat.emitters[at].kind != "floor"]
    message = tr(_RADIATOR_SHORT, share=100 * served[rated].min(initial=1.0))
    yield from in_sections([terminals[at].id for at in rated], "room-short", message)
    shut = heat.network.system.closed[heat.network.terminals]
    flows = {terminals[at].id: _flow_share(terminals[at]) for at in short if not shut[at]}
    starved = {name: share for name, share in flows.items() if share < _STARVED_SHARE}
    message = tr(
        "The room gets a fraction of its design flow, down to {share:.0f} % of it. Check its valves, its "
        "pipes and the pump, or let 'zetaflow design' balance the flows.",
        share=100 * min(starved.values(), default=0.0),
    )
    yield from in_sections(list(starved), "room-starved", message)


def _flow_share(terminal: TerminalResult) -> float:
    return abs(terminal.flow_l_h) / terminal.design_flow_l_h


def _wrong_temperatures(heat: Heat, terminals: list[TerminalResult]) -> Iterator[Problem]:
    design_c = np.array([emitter.supply_c for emitter in heat.emitters])
    allowed_k = np.maximum(_FAR_SHARE * (design_c - [t.room_c for t in terminals]), _FAR_K)
    off_k = np.where(heat.capacity_w_k > 0, heat.inlet_c - design_c, 0.0)
    # A trickle arrives cold because it is a trickle, which has its own warning.
    cold = (off_k < -allowed_k) & np.array([_flow_share(t) >= _STARVED_SHARE for t in terminals])
    if cold.any():
        cold &= off_k + heat.fed_by_others_k < -allowed_k
    for far, sentence in ((off_k > allowed_k, _TOO_HOT), (cold, _TOO_COLD)):
        worst = int(np.argmax(np.abs(off_k) * far))
        message = tr(sentence, inlet=heat.inlet_c[worst], design=design_c[worst])
        yield from heat.network.system.found_in(heat.network.terminals[far], "emitter-temperature", message)


def _assumptions(network: Network, terminals: list[TerminalResult]) -> Iterator[Problem]:
    message = tr("The load is below {least} W. Were kW meant?", least=_LEAST_USUAL_LOAD_W)
    yield from in_sections(
        [t.id for t in terminals if t.load_w < _LEAST_USUAL_LOAD_W], "load-implausible", message
    )
    message = tr(
        "These radiators stand at one node, so their pipes are joined there. "
        "If each has a pair of its own, give each its own 'to'."
    )
    yield from in_sections(_sharing_an_end(network), "shared-end", message)
    named = {link.id for link in network.links if link.section.radiator and not link.section.is_coil}
    if unrated := [t.id for t in terminals if t.radiator_assumed and t.id in named]:
        message = tr(
            "The radiator's output is not known, so it is assumed to match the load. "
            "Give its id and length_m, or its rated_w."
        )
        yield from in_sections(unrated, "radiator-unrated", message)
    if len(network.heat_sources) > 1:
        message = tr(
            "The water is taken to leave each of these pumps at supply_c. "
            "Name the boiler's section in design.heat_source."
        )
        yield from network.system.found_in(network.heat_sources, "heat-source-assumed", message)


def _sharing_an_end(network: Network) -> list[str]:
    """The radiators of a two-pipe layout whose sections end at the same node."""
    links = [link for link in network.links if link.side == "terminal"] if network.installation.plant else []
    radiators_at = Counter(link.start for link in links)
    return [link.id for link in links if radiators_at[link.start] > 1]
