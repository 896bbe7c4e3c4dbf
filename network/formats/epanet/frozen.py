"""Junction losses that follow the flow, frozen into the fixed loss coefficients that EPANET knows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....core import Problem, tr
from ...analysis.solution import Solution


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
    own = {name: law for name, law in system.laws.own.items() if name not in legs.rows}
    laws = replace(system.laws, own=own).with_resistance(np.arange(flow.size), (resistance - given)[:, None])
    frozen = replace(solution, network=network.with_system(system.with_laws(laws)))
    return frozen, list(_warnings(solution, sorted(set(legs.link.tolist())), lost))


def _warnings(solution: Solution, frozen: list[int], lost: list[int]) -> Iterator[Problem]:
    message = tr(
        "EPANET has no tees whose loss follows the split of the flow. They are frozen into minor losses at "
        "the present flows, and are only a guide at others."
    )
    yield from solution.system.found_in(frozen, "tees-frozen", message)
    message = tr("A joining tee's gain of pressure is left out here, so EPANET's flows differ a little.")
    yield from solution.system.found_in(lost, "tees-frozen", message)
