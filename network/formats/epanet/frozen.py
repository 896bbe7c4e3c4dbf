"""Losses that EPANET has no law for, frozen at the present flows into fixed coefficients."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from ....core import Problem, tr
from ....physics.arrays import Flags, Floats
from ...analysis.solution import Solution
from ...components.regulator import NAMES
from ...solver.laws import PIPE_LAW
from ...thermal import mixers

_FROZEN = (*NAMES, mixers.LAW, PIPE_LAW)
_AS_GOOD_AS_SHUT = 1e18  # Pa·s²/m⁶, which passes 1 L/h at 100 kPa


def with_frozen_laws(solution: Solution, kept: Collection[tuple[str, int]]) -> tuple[Solution, list[Problem]]:
    """Regulators and empirical pipes as fixed resistances, but for those `kept`, by own law and link."""
    system, flow = solution.network.system, solution.flow_m3_s
    added, closed, problems = np.zeros_like(flow), system.closed.copy(), list[Problem]()
    regulated: set[int] = set()
    for name in (name for name in _FROZEN if name in system.laws.own):
        links = np.array([at for at in system.laws.own[name].links.tolist() if (name, at) not in kept], int)
        # A pipe at rest is taken at a flow that is usual for it.
        at_flow = np.where(flow != 0, flow, system.laws.usual_flow_m3_s[:, 0])
        drop_pa = np.zeros_like(flow)
        drop_pa[system.laws.own[name].links] = solution.system.laws.own_drop(name, at_flow[:, None])[0][:, 0]
        resistance = drop_pa / (at_flow * np.abs(at_flow))
        if name == PIPE_LAW:
            message = tr(
                "An EPANET file has one friction formula, so this pipe's is frozen into a minor loss at the "
                "present flow."
            )
            problems += system.found_in(links, "friction-frozen", message)
        else:
            regulated.update(links.tolist())
            closed[links] |= (flow[links] == 0) | (resistance[links] > _AS_GOOD_AS_SHUT)
            links = links[~closed[links]]
        added[links] += resistance[links]
    message = tr(
        "EPANET has no such valve, so it is frozen as it stands now: a fixed loss, or shut. "
        "It will not regulate at other flows."
    )
    problems += system.found_in(sorted(regulated), "regulator-frozen", message)
    return _without(solution, _FROZEN, added, closed), problems


def with_frozen_junctions(solution: Solution) -> tuple[Solution, list[Problem]]:
    """The same flows from fixed resistances, and what the reader of the file should know."""
    network, system, flow = solution.network, solution.network.system, solution.flow_m3_s
    if (legs := network.contents.junction_legs) is None:
        return solution, []
    drop_pa = np.bincount(legs.link, legs.drop_pa(solution.state)[:, 0], flow.size)
    given = system.laws.resistance[:, 0]
    resistance = given + drop_pa / np.where(flow != 0, flow * np.abs(flow), np.inf)
    # EPANET has no negative loss, so a joining tee's gain is taken off other sections with the same flow.
    lost = []
    for link in np.flatnonzero((resistance < 0) & (given >= 0)).tolist():
        gain, resistance[link] = -resistance[link], 0.0
        for other in np.flatnonzero((system.series == system.series[link]) & (resistance > 0)):
            taken = min(gain, resistance[other])
            resistance[other] -= taken
            gain -= taken
        lost += [link] if gain > 0 else []
    frozen = _without(solution, legs.rows, resistance - given, system.closed)
    return frozen, list(_warnings(solution, sorted(set(legs.link.tolist())), lost))


def _without(solution: Solution, names: Collection[str], added: Floats, closed: Flags) -> Solution:
    """With a further resistance in each section, in place of these own laws."""
    system = solution.network.system
    own = {name: law for name, law in system.laws.own.items() if name not in names}
    laws = replace(system.laws, own=own).with_resistance(np.arange(added.size), added[:, None])
    return replace(solution, network=solution.network.with_system(replace(system, laws=laws, closed=closed)))


def _warnings(solution: Solution, frozen: list[int], lost: list[int]) -> Iterator[Problem]:
    message = tr(
        "EPANET has no tees whose loss follows the split of the flow. They are frozen into minor losses at "
        "the present flows, and are only a guide at others."
    )
    yield from solution.system.found_in(frozen, "tees-frozen", message)
    message = tr("A joining tee's gain of pressure is left out here, so EPANET's flows differ a little.")
    yield from solution.system.found_in(lost, "tees-frozen", message)
