"""A pump's curve in a form that EPANET takes: falling points, in m³/h and m."""

import math
from typing import NamedTuple

import numpy as np

from ....core import L_H, M3_H
from ...analysis.solution import Solution
from ...components.pump import Drive
from .links import fit_of

_STEEPEST_POWER = 20  # EPANET refuses a higher exponent

Points = list[tuple[float, float]]


class Curve(NamedTuple):
    points: Points
    speed: float = 1.0
    stands_in: bool = False  # it is right at the present duty only


def curve_of(solution: Solution, link: int, drive: Drive) -> Curve:
    pump = drive.pump
    points = [(flow * L_H / M3_H, head) for flow, head in sorted(pump.curve or [])]
    falling = all(np.diff([head for _, head in points]) < 0)
    exact = bool(points) and falling and pump.fit == fit_of(points) and pump.head_m is None
    if exact and pump.fit == "power":
        exact = _power_exponent(points) <= _STEEPEST_POWER
    # EPANET does not extend a curve back from its first point.
    exact &= not drive.is_below_first_point(float(solution.flow_m3_s[link]))
    return Curve(points, pump.speed) if exact else _sampled(solution, link, drive)


def _power_exponent(points: Points) -> float:
    """Of H = H0 − b·Qⁿ through three falling points, the first at no flow."""
    (_, shut_off), (low_flow, high_head), (high_flow, low_head) = points
    return math.log((shut_off - low_head) / (shut_off - high_head)) / math.log(high_flow / low_flow)


def _sampled(solution: Solution, link: int, drive: Drive) -> Curve:
    """With the duty among its points."""
    duty = float(solution.flow_m3_s[link])
    duty_head_m = float(solution.rise_pa[link]) / solution.system.laws.pa_per_m
    if drive.curve is None and drive.steady_head_m:
        return Curve(
            [(0.0, drive.steady_head_m), (10 * duty / M3_H or 1.0, drive.steady_head_m * (1 - 1e-4))]
        )
    points: Points = []
    # A constant power gets a stand-in too, since EPANET 2.3.5 misreads kilowatts.
    if drive.curve and drive.machine:
        grid = np.linspace(0, max(drive.machine.last_flow_m3_s, 1.1 * duty), 21)
        flows = np.unique(np.append(grid[np.abs(grid - duty) > grid[1] / 10], duty))
        heads = drive.curve(flows)[0]
        # Where the curve rises or is level, the later point stays.
        falling = heads > np.append(np.maximum.accumulate(heads[::-1])[-2::-1], -np.inf) + 1e-6
        if falling[flows == duty].all() or solution.system.closed[link]:
            points = list(zip(flows[falling] / M3_H, heads[falling], strict=True))
    if len(points) > 3:
        return Curve(points)
    return Curve([(duty / M3_H, duty_head_m)] if duty else [(1.0, 0.75 * duty_head_m or 1.0)], stands_in=True)
