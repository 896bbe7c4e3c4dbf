"""The swing of a surge tank's level y, above the reservoir's, after a sudden change of the flow drawn.

dv/dt = −(g/L)(y + ζ v|v|/2g) and dy/dt = (vA − Q_out)/A_tank, where ζ = λL/d + Σζ is constant.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..constants import GRAVITY_M_S2
from ..flow import circle_area_m2, mean_velocity_m_s, velocity_head_m

MOST_DAMPING = 1000.0

_SEARCH_STEPS = 2000
_LEAST_OVERSHOOT = 1e-7


class Turn(NamedTuple):
    time_s: float
    level_m: float


@dataclass(frozen=True)
class Surge:
    """A pipe of area A from a reservoir to a tank, from which the flow drawn changes at time zero.

    Range: a rigid water column and constant ζ; the tank neither spills nor empties. Flows are not negative.
    Source: derived from the momentum of the column and continuity at the tank.

    With L = g and equal bores, a sudden closing without friction gives y = Δv sin t:

    >>> free = Surge(1.0, GRAVITY_M_S2, 1.0, total_zeta=0, flow_before_m3_s=math.pi / 4, flow_after_m3_s=0)
    >>> round(free.period_s, 3), round(free.amplitude_m, 3), round(free.settling_s, 2)
    (6.283, 1.0, 25.13)
    >>> free.course(np.array([math.pi / 6]))[0].round(6)
    array([0.5])
    >>> [(round(time_s, 3), round(level_m, 3)) for time_s, level_m in free.turns()]
    [(1.571, 1.0), (4.712, -1.0)]
    >>> damped = Surge(1.0, GRAVITY_M_S2, 1.0, GRAVITY_M_S2, math.pi / 4, 0)
    >>> round(damped.steady_level_m(math.pi / 4), 6), round(damped.damping, 6)
    (-0.5, 0.5)
    """

    bore_m: float
    length_m: float
    tank_bore_m: float
    total_zeta: float
    flow_before_m3_s: float
    flow_after_m3_s: float

    @property
    def period_s(self) -> float:
        """Undamped: T = 2π√(L·A_tank/(gA))."""
        return 2 * math.pi * math.sqrt(self.length_m / GRAVITY_M_S2) * self.tank_bore_m / self.bore_m

    @property
    def amplitude_m(self) -> float:
        """Undamped: Y = Δv√(LA/(g·A_tank))."""
        return abs(self.flow_before_m3_s - self.flow_after_m3_s) * self._metres_per_flow

    @property
    def damping(self) -> float:
        """ε = h/Y: the steady loss at the larger flow, over the undamped amplitude of stopping that flow."""
        return -self.steady_level_m(self._full_flow) / (self._full_flow * self._metres_per_flow)

    @property
    def settling_s(self) -> float:
        """t = T(4 + ε/2), an estimate: four swings, after the time in which friction lets the tank fill."""
        return self.period_s * (4 + self.damping / 2)

    def steady_level_m(self, flow_m3_s: float) -> float:
        """y = −ζv²/2g."""
        return 0.0 - self.total_zeta * velocity_head_m(mean_velocity_m_s(flow_m3_s, self.bore_m))

    def course(self, times_s: Floats, tolerance: float = 1e-11) -> tuple[Floats, Floats]:
        """The level y(t) and the pipe's flow Q(t) = vA at these times, in any order and none below zero."""
        from scipy.integrate import odeint

        damping = self.damping
        drawn = self.flow_after_m3_s / self._full_flow
        start = self.flow_before_m3_s / self._full_flow

        def rates(state: Floats, _: float) -> tuple[float, float]:
            """Flow, level and time are scaled by the undamped swing, so one tolerance suits every size."""
            level, flow = state
            return flow - drawn, -level - damping * flow * abs(flow)

        phases, places = np.unique(np.append(0.0, times_s * 2 * math.pi / self.period_s), return_inverse=True)
        states = odeint(
            rates, (-damping * start**2, start), phases, rtol=tolerance, atol=tolerance / 10, mxstep=500_000
        )
        levels, flows = states[places[1:]].T * self._full_flow
        return levels * self._metres_per_flow, flows

    def turns(self) -> list[Turn]:
        """The first crest and trough, where dy/dt = 0, in order. A level that only creeps has none."""
        times = np.linspace(0, self.settling_s, _SEARCH_STEPS)
        levels, flows = self.course(times)
        overshoot = np.abs(levels - self.steady_level_m(self.flow_after_m3_s))
        visible = overshoot[1:] > _LEAST_OVERSHOOT * self.amplitude_m * (1 + self.damping)
        reverses = np.diff(np.sign(flows - self.flow_after_m3_s)) != 0
        return [self._turn(times[at], times[at + 1]) for at in np.flatnonzero(reverses & visible)[:2]]

    def _turn(self, early_s: float, late_s: float) -> Turn:
        times = np.linspace(early_s, late_s, 200)
        inflow = self.course(times)[1] - self.flow_after_m3_s
        time_s = float(np.interp(0.0, inflow * np.sign(inflow[-1] - inflow[0]), times))
        return Turn(time_s, float(self.course(np.array([time_s]))[0][0]))

    @property
    def _full_flow(self) -> float:
        return max(self.flow_before_m3_s, self.flow_after_m3_s)

    @property
    def _metres_per_flow(self) -> float:
        return self.period_s / (2 * math.pi * circle_area_m2(self.tank_bore_m))
