"""The sections that deliver heat: their design flows, and what they give as built."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ...core import L_H, Problem, tr
from ..assembly.prepared import Network
from ..naming import in_sections
from ..results import HeatResult, TerminalResult
from ..thermal.temperatures import Heat
from .solution import Solution

_SERVED_SHARE = 0.95
_LEAST_USUAL_LOAD_W = 20


class Delivery(NamedTuple):
    terminals: list[TerminalResult]
    heat: HeatResult | None
    warnings: list[Problem]


def delivery_of(solution: Solution) -> Delivery:
    network = solution.network
    if not network.contents.emitters:
        return Delivery([], None, [])
    heat = Heat(network, solution.flow_m3_s)
    terminals = list(_terminal_results(heat))
    return Delivery(terminals, _heat_result(heat, terminals), list(_warnings(network, terminals)))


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
            lowest_supply_c=heat.lowest_supply_c[at] if flowing else None,
            rated_w=emitter.rated_w,
            exponent=emitter.exponent,
            radiator_assumed=emitter.assumed,
            radiator_source=emitter.source,
        )


def _heat_result(heat: Heat, terminals: list[TerminalResult]) -> HeatResult:
    source_w, return_c = heat.returned()
    output_w = float(heat.output_w.sum())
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
        imbalance_w=source_w - output_w,
        lowest_supply_c=hardest.lowest_supply_c if hardest else None,
        limiting_terminal=hardest.id if hardest else None,
    )


def _warnings(network: Network, terminals: list[TerminalResult]) -> Iterator[Problem]:
    short = {t.id: t.output_w / t.load_w for t in terminals if not t.radiator_assumed}
    short = {name: share for name, share in short.items() if share < _SERVED_SHARE}
    message = tr(
        "The radiator gives less than the load, down to {share:.0f} % of it. "
        "Raise its flow or supply_c, or fit a larger one.",
        share=100 * min(short.values(), default=0.0),
    )
    yield from in_sections(list(short), "room-short", message)
    message = tr("The load is below {least} W. Were kW meant?", least=_LEAST_USUAL_LOAD_W)
    yield from in_sections(
        [t.id for t in terminals if t.load_w < _LEAST_USUAL_LOAD_W], "load-implausible", message
    )
    message = tr(
        "These radiators stand at one node, so their pipes are joined there. "
        "If each has a pair of its own, give each its own 'to'."
    )
    yield from in_sections(_sharing_an_end(network), "shared-end", message)
    named = {link.id for link in network.links if link.section.radiator}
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
