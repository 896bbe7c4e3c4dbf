"""The sections that deliver heat: their design flows, and what they give as built."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.language import tr
from ...core.problems import Problem
from ...core.units import L_H
from ...physics.arrays import Floats, Ints
from ...physics.liquids import Liquid
from ..analysis.solution import Solution
from ..assembly.prepared import Network
from ..model.installation import Fluid
from ..model.places import at_sections
from ..results import HeatResult, TerminalResult
from ..solver.topology import ON_NO_LOOP, joining, series_labels
from .temperatures import Heat, heat_sources

_SERVED_SHARE = 0.95
_LEAST_USUAL_LOAD_W = 20


class Delivery(NamedTuple):
    terminals: list[TerminalResult]
    heat: HeatResult | None
    warnings: list[Problem]


def design_flow_m3_s(load_w: float, fluid: Fluid, liquid: Liquid) -> float:
    """The flow that gives the load as it cools from supply to return. `prepare` checks for both."""
    cooling_k = (fluid.supply_c or 0.0) - (fluid.return_c or 0.0)
    return load_w / (liquid.density_kg_m3 * (liquid.heat_capacity_j_kg_k or 0.0) * cooling_k)


def terminal_links(network: Network) -> Ints:
    return np.array([index for index, link in enumerate(network.links) if link.section.load_w], np.intp)


def design_flows_m3_s(network: Network, terminals: Ints) -> Floats:
    """Terminals in series share one flow, which carries all their loads."""
    load_w = np.array([network.links[link].section.load_w for link in terminals], float)
    if network.installation.layout == "network" and joining(network.system, terminals.tolist()):
        labels = series_labels(network.system)[terminals]
        chain = np.unique(labels, return_inverse=True)[1]
        load_w = np.where(labels == ON_NO_LOOP, load_w, np.bincount(chain, load_w)[chain])
    return np.asarray(load_w * design_flow_m3_s(1.0, network.installation.fluid or Fluid(), network.liquid))


def delivery_of(solution: Solution) -> Delivery:
    network, links = solution.network, terminal_links(solution.network)
    if not links.size:
        return Delivery([], None, [])
    heat = Heat(network, solution.flow_m3_s, links)
    terminals = list(_terminal_results(heat))
    return Delivery(terminals, _heat_result(heat, terminals), list(_warnings(network, terminals)))


def _terminal_results(heat: Heat) -> Iterator[TerminalResult]:
    design_m3_s = design_flows_m3_s(heat.network, heat.terminals)
    inlet_c, cooling_k, output_w = heat.inlet_c, heat.cooling_k, heat.output_w
    for at, (link, emitter) in enumerate(zip(heat.terminals, heat.emitters, strict=True)):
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
        sources=heat.network.system.sections_named(heat_sources(heat.network)),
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
    short = [t for t in terminals if not t.radiator_assumed and t.output_w < _SERVED_SHARE * t.load_w]
    if short:
        message = tr(
            "The radiator gives less than the load, down to {share:.0f} % of it. "
            "Raise its flow or supply_c, or fit a larger one.",
            share=100 * min(t.output_w / t.load_w for t in short),
        )
        yield Problem(code="room-short", where=at_sections([t.id for t in short]), message=message)
    if tiny := [t.id for t in terminals if t.load_w < _LEAST_USUAL_LOAD_W]:
        message = tr("The load is below {least} W. Were kW meant?", least=_LEAST_USUAL_LOAD_W)
        yield Problem(code="load-implausible", where=at_sections(tiny), message=message)
    if shared := _sharing_an_end(network):
        message = tr(
            "These radiators stand at one node, so their pipes are joined there. "
            "If each has a pair of its own, give each its own 'to'."
        )
        yield Problem(code="shared-end", where=at_sections(shared), message=message)
    named = {link.id for link in network.links if link.section.radiator}
    if unrated := [t.id for t in terminals if t.radiator_assumed and t.id in named]:
        message = tr(
            "The radiator's output is not known, so it is assumed to match the load. "
            "Give its id and length_m, or its rated_w."
        )
        yield Problem(code="radiator-unrated", where=at_sections(unrated), message=message)
    if len(sources := heat_sources(network)) > 1:
        message = tr(
            "The water is taken to leave each of these pumps at supply_c. "
            "Name the boiler's section in design.heat_source."
        )
        where = at_sections(network.system.sections_named(sources))
        yield Problem(code="heat-source-assumed", where=where, message=message)


def _sharing_an_end(network: Network) -> list[str]:
    """The radiators of a two-pipe layout whose sections end at the same node."""
    links = [link for link in network.links if link.side == "terminal"] if network.installation.plant else []
    radiators_at = Counter(link.start for link in links)
    return [link.id for link in links if radiators_at[link.start] > 1]
