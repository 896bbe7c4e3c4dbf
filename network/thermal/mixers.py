"""Three-way valves, turned until their water has its set temperature."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...physics.arrays import Flags, Floats
from ...physics.heating.mixing import hot_share, port_resistances
from ..solver.laws import Drop, OwnLaw, square_drop
from ..solver.system import Control, State, System
from .temperatures import Carrier, supply_of

if TYPE_CHECKING:
    from ..assembly.prepared import Network

LAW = "mixer"

# A valve is turned by its `lean`, ln(y/(1 − y)) of its position y. At the stop a port leaks 0.01 % of Kvs.
_STOP = 9.0
_GREATEST_TURN = 1.5
_MOST_HEATED_VARIANTS = 16  # a larger batch keeps the shares of hot water that it starts with
_SETTLED, _NEARLY_SETTLED = 1e-4, 2e-3  # of the mixed flow


class MixingValve(NamedTuple):
    hot: int  # the links of its two inlets, and of the pump after it
    bypass: int
    pump: int
    resistance: float  # of a port that is fully open
    set_c: float
    design_share: float  # of hot water


def _drop(flow: Floats, resistance: Floats, _lean: Floats, _share: Floats) -> Drop:
    return square_drop(flow, resistance)


def mixing_law(valves: list[MixingValve], lean: Floats | None = None, share: Floats | None = None) -> OwnLaw:
    """The hot ports and then the bypasses. It keeps each valve's position, and the share aimed at."""
    share = np.array([[valve.design_share] for valve in valves]) if share is None else share
    if lean is None:
        within = share.clip(0.02, 0.98)
        lean = np.log(within / (1 - within))
    ports = port_resistances(np.array([[valve.resistance] for valve in valves]), _position(lean))
    links = np.array([valve.hot for valve in valves] + [valve.bypass for valve in valves])
    return OwnLaw(links, _drop, (np.vstack(ports), lean, share))


def positions(state: State) -> Floats:
    """From 0, all bypass, to 1, all hot."""
    return _position(state.system.laws.own[LAW].numbers[1][:, 0])


def _position(lean: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(-lean)))


class Mixers(Control):
    """Newton's method on all their positions."""

    regulates = True

    def __init__(self, network: "Network", valves: list[MixingValve]) -> None:
        self.network, self.valves = network, valves
        self.node_c: Floats | None = None
        self.hot, self.bypass, self.pump = (np.array([valve[at] for valve in valves]) for at in range(3))

    def unsettled(self, state: State) -> Flags:
        """`adjusted` goes on from the shares found here."""
        _, lean, self.share = state.system.laws.own[LAW].numbers
        flow = state.flow_m3_s
        if not self.rough and flow.shape[1] <= _MOST_HEATED_VARIANTS:
            self.share = self._needed_share(flow)
        self.excess = (flow[self.hot] - self.share * flow[self.pump]) / np.maximum(flow[self.pump], 1e-12)
        # Out of reach, a valve runs to its stop whatever the flows.
        self.excess = np.where(self.share >= 1, -1.0, np.where(self.share <= 0, 1.0, self.excess))
        held = state.system.held[self.hot] | state.system.held[self.bypass]
        self.free = (flow[self.pump] > 0) & ~held[:, None] & (lean * np.sign(self.excess) > -_STOP)
        unsettled = np.zeros(flow.shape, bool)
        unsettled[self.pump] = self.free & (
            np.abs(self.excess) > (_NEARLY_SETTLED if self.rough else _SETTLED)
        )
        return unsettled

    def adjusted(self, system: System, state: State) -> System:
        lean, within_reach = state.system.laws.own[LAW].numbers[1], (self.share > 0) & (self.share < 1)
        turning = (self.free & within_reach).T
        identity = np.eye(len(self.valves))
        gains = self._gains(state) * turning[:, :, None] * turning[:, None, :]
        # Opening the hot port must count as giving more hot water, even while that port runs backwards.
        gains = np.where(identity, np.maximum(gains, 1e-6), gains)
        turn = -(np.linalg.pinv(gains) @ (self.excess.T * turning)[:, :, None])[:, :, 0].T
        turn = np.where(within_reach, turn.clip(-_GREATEST_TURN, _GREATEST_TURN), -2 * _STOP * self.excess)
        law = mixing_law(self.valves, (lean + turn * self.free).clip(-_STOP, _STOP), self.share)
        return system.with_laws(system.laws.with_own({LAW: law}))

    def _gains(self, state: State) -> Floats:
        """d(excess)/d(lean), by variant, by the valve that feels it, and by the valve that turns."""
        flow, count = state.flow_m3_s, len(self.valves)
        position = _position(state.system.laws.own[LAW].numbers[1])
        port_pa = state.system.laws.own_drop(LAW, flow).value_pa
        gains = np.zeros((flow.shape[1], count, count))
        for at in range(count):
            drop_pa = np.zeros(flow.shape)
            drop_pa[self.hot[at]] = -2 * (1 - position[at]) * port_pa[at]
            drop_pa[self.bypass[at]] = 2 * position[at] * port_pa[count + at]
            change = state.response(drop_pa)[0]
            gain = (change[self.hot] - self.share * change[self.pump]) / np.maximum(flow[self.pump], 1e-12)
            gains[:, :, at] = gain.T
        return gains

    def _needed_share(self, flow_m3_s: Floats) -> Floats:
        system, room_c = self.network.system, self.network.installation.design.room_c
        found = Carrier(self.network, flow_m3_s).running(supply_of(self.network), self.node_c, 1e-4)
        node_c = self.node_c = found.node_c
        hot_c, return_c, mixed_c = (
            node_c[system.start[links]] for links in (self.hot, self.bypass, self.pump)
        )
        set_c = np.array([[valve.set_c] for valve in self.valves])
        # The hot water may cool on its way, so its temperature is taken from what it gives when mixed.
        share = flow_m3_s[self.hot] / np.maximum(flow_m3_s[self.pump], 1e-12)
        arriving_c = return_c + (mixed_c - return_c) / share.clip(1e-3, 1.0)
        hot_c = np.where(share > 0.01, arriving_c, hot_c)
        # The return will follow the supply, keeping about its share of the excess over the rooms.
        kept = ((return_c - room_c) / np.maximum(mixed_c - room_c, 0.1)).clip(0.0, 0.999)
        return_c = np.minimum(return_c + kept * (set_c - mixed_c), set_c - 1e-3)
        # Water that runs backwards through the hot port says nothing of what would come through it.
        hot_c = np.where(
            flow_m3_s[self.hot] > 0, hot_c, self.network.installation.given_fluid.supply_c or 0.0
        )
        return np.where(hot_c > set_c, hot_share(np.maximum(hot_c, set_c), set_c, return_c), 1.0)
