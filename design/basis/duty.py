"""What a pump has to do, with all its circuits open and with any one of them open alone."""

from typing import NamedTuple

import numpy as np

from ...network.engine import Drive, Laws
from ...physics.arrays import Floats, Ints
from .design_point import Demand

LOSS_EXPONENT = 1.92  # of the flow; between 2 for valves and 1.75 for smooth pipes
ENOUGH_ALONE = 0.98  # of a circuit's flow
_MOST_ALONE = 32  # circuits checked: those that lose most in their own branch


class Alone(NamedTuple):
    """The hardest circuits, each as the only one open."""

    terminals: Ints
    flow_m3_s: Floats
    head_m: Floats


class Duty(NamedTuple):
    flow_m3_s: float
    head_m: float
    firm_m: float  # what a bypass, a regulator or a mixer needs, of which none may be given up
    alone: Alone

    def head_from(self, drive: Drive) -> float:
        """What this drive gives at the duty's flow, in m."""
        return drive.head_m(self.flow_m3_s) or 0.0

    def worst_alone(self, drive: Drive) -> tuple[float, int | None]:
        """The least share of its flow that a circuit gets alone, and that circuit's terminal.

        Only proportional pressure gives less head at less flow. Valves take any head beyond the duty's.
        """
        if drive.pump.mode != "proportional-pressure" or not (drive.curve and self.alone.terminals.size):
            return 1.0, None
        surplus_m = max(self.head_from(drive) - self.head_m, 0.0)
        needed_m = np.maximum(self.alone.head_m + surplus_m, 1e-9)
        shares = (np.maximum(drive.curve(self.alone.flow_m3_s)[0], 0.0) / needed_m) ** (1 / LOSS_EXPONENT)
        return float(shares.min()), int(self.alone.terminals[shares.argmin()])

    def serves_each_alone(self, drive: Drive) -> bool:
        return self.worst_alone(drive)[0] >= ENOUGH_ALONE


def duties_of(
    demand: Demand, laws: Laws, flow_m3_s: Floats, rise_pa: Floats, firm_pa: Floats
) -> dict[int, Duty]:
    """By the pump's section. `laws` hold the valves as set. Flows are by section, and pressures by pump."""
    drives, firm_m = demand.drives[: demand.terminals.size], firm_pa / laws.pa_per_m
    wanted_m3_s = np.minimum(np.abs(flow_m3_s[demand.terminals]), np.abs(demand.flow_m3_s))
    chain = np.unique(demand.series, return_inverse=True)[1]
    branch_pa = np.bincount(chain, laws.loss(flow_m3_s[:, None])[:, 0])[chain[demand.terminals]]
    duties = {}
    for at, link in enumerate(demand.pumps):
        served = np.flatnonzero(drives[:, at] * (link in demand.lifting) > 0)
        hardest = served[np.argsort(-branch_pa[served], kind="stable")[:_MOST_ALONE]]
        flows = np.zeros((flow_m3_s.size, max(hardest.size, 1)))
        for column, terminal in enumerate(hardest):
            way = demand.circuits[terminal]
            flows[way, column] = np.sign(flow_m3_s[way]) * wanted_m3_s[terminal]
        others_pa = drives[hardest] @ rise_pa - rise_pa[at]
        needed_pa = laws.loss(flows).sum(axis=0)[: hardest.size] - others_pa
        alone = Alone(demand.terminals[hardest], wanted_m3_s[hardest], needed_pa / laws.pa_per_m)
        duties[link] = Duty(
            float(flow_m3_s[link]), float(rise_pa[at]) / laws.pa_per_m, float(firm_m[at]), alone
        )
    return duties
