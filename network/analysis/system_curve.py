"""The head that a network asks of one pump at other flows."""

from dataclasses import replace

import numpy as np

from ...core.problems import NoSolutionError
from ...core.units import L_H
from ..results import CurvePoint
from ..solver.steady import find_flows, find_flows_together
from .solution import Solution, dividing_pumps, pump_rise_pa

FLOW_SHARES = np.array([0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5])

_TOLERANCE = 1e-4


def system_curve(solution: Solution, link: int) -> list[CurvePoint]:
    """The network solved again with other flows imposed on this pump; all else stays as it is set."""
    system = solution.network.system
    imposed = system.imposed.copy()
    imposed[link] = True
    driven = replace(system, imposed=imposed)
    if link in dividing_pumps(driven):
        return []  # draws or other pumps fix its flow
    guesses = solution.state.flow_m3_s * FLOW_SHARES
    flows = system.imposed_flow_m3_s.repeat(FLOW_SHARES.size, axis=1)
    flows[link] = guesses[link]
    states = find_flows_together(driven.with_numbers(imposed_flow_m3_s=flows), guesses, _TOLERANCE)
    points = []
    for column, solved in enumerate(states):
        alone = driven.with_numbers(imposed_flow_m3_s=flows[:, [column]])
        try:
            state = solved or find_flows(alone, _TOLERANCE, guesses[:, [column]])
        except NoSolutionError:
            continue  # check valves bar this flow
        head_m = pump_rise_pa(alone, state.flow_m3_s, state.pressure_pa)[link, 0] / system.laws.pa_per_m
        points.append(CurvePoint(flow_l_h=flows[link, column] / L_H, head_m=head_m + 0.0))
    return points
