"""Valves that throttle by themselves, to hold a flow or a difference of pressure.

Such a valve is open, with a fixed resistance, or limiting: its drop then rises so steeply past a certain flow
that the flow stays there. In a house that cuts what lies behind it off from the rest, so each valve settles
by itself. Where it does not, as in a mesh with fixed draws, all are moved together.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...physics.arrays import Flags, Floats, Ints
from .check_valves import CheckValves
from .laws import Drop, OwnLaw, square_drop
from .system import Control, State, System
from .throttling import HOLDING, OPEN, SHUT, Linear, settling_push
from .topology import Streams

# A limiting valve would take this much at twice its usual flow: 100 kPa moves the flow by 0.1 %.
_STEEP_PA = 1e8
_IDEAL_PA = 1e10  # for one that needs no pressure to work, and may have a water main's across it
_GENTLE_PA = 1.0  # the same for a valve that has limiters behind it, and so sets its drop and not its flow
_STUCK_PA = 1e7
_SLACK_PA, _IDEAL_SLACK_PA = 1.0, 1e-3  # a limiting valve opens once it would have to add this much
_SETTLED = 3e-4
_SETTLED_GAUGE_PA = 0.1  # a pressure against the air is far larger than the losses that it decides
_MOVES_ALONE = 12
_MOVES_IN_FULL = 30
_TOGETHER_PA = 1e4  # as `_STEEP_PA`, for valves that are moved together
_LONGEST_STEP_PA = 1e6


class _Setting(NamedTuple):
    resistance: Floats
    steepness: Floats  # 0 while it is open
    limit_m3_s: Floats


def _drop(flow: Floats, resistance: Floats, steepness: Floats, limit_m3_s: Floats) -> Drop:
    value, slope = square_drop(flow, resistance)
    return Drop(value + steepness * (flow - limit_m3_s), slope + steepness)


def limiter_law(links: Ints, resistance: Floats, limit_m3_s: Floats) -> OwnLaw:
    """Open to begin with."""
    return OwnLaw(links, _drop, _Setting(resistance[:, None], np.zeros((links.size, 1)), limit_m3_s[:, None]))


def throttled_pa(state: State, law: str) -> Floats:
    """What each valve takes beyond its loss when open."""
    links, _, (_, steepness, limit_m3_s) = state.system.laws.own[law]
    return np.asarray(steepness * (state.flow_m3_s[links] - limit_m3_s))


def stuck_pa(state: State) -> Floats:
    """By variant: far more than pumps and heads give. Only a draw or an imposed flow can force it."""
    system = state.system
    pumped_pa = np.maximum(system.laws.rise(state.flow_m3_s).value_pa, 0.0).sum(axis=0)
    fixed_pa = system.anchor_pressure_pa[system.anchored]
    return np.asarray(_STUCK_PA + pumped_pa + (np.ptp(fixed_pa) if fixed_pa.size else 0.0))


class FlowLimiters(Control):
    """Each keeps to the limit that its law was given."""

    regulates = True

    def __init__(self, law: str, usual_m3_s: Floats, ideal: Flags | bool = False) -> None:
        self.law, self.usual_m3_s = law, usual_m3_s[:, None]
        self.slack_pa = np.where(ideal, _IDEAL_SLACK_PA, _SLACK_PA).reshape(-1, 1)
        self.steepness = (np.where(ideal, _IDEAL_PA, _STEEP_PA) / usual_m3_s)[:, None]

    def unsettled(self, state: State) -> Flags:
        links = state.system.laws.own[self.law].links
        unsettled = np.zeros(state.flow_m3_s.shape, bool)
        unsettled[links] = self._wrong(state) & ~state.system.held[links, None]
        return unsettled

    def adjusted(self, system: System, state: State) -> System:
        setting = self._setting(state)
        return self._set(system, (setting.steepness > 0) ^ self._wrong(state), setting.limit_m3_s)

    def _wrong(self, state: State) -> Flags:
        setting = self._setting(state)
        excess = state.flow_m3_s[state.system.laws.own[self.law].links] - setting.limit_m3_s
        return np.where(
            setting.steepness > 0,
            throttled_pa(state, self.law) < -self.slack_pa,
            excess > 1e-6 * self.usual_m3_s,
        )

    def _setting(self, state: State) -> _Setting:
        return _Setting(*state.system.laws.own[self.law].numbers)

    def _set(self, system: System, limiting: Flags, limit_m3_s: Floats) -> System:
        law = system.laws.own[self.law]
        steepness = (limiting & ~system.held[law.links, None]) * self.steepness
        law = law._replace(numbers=_Setting(law.numbers[0], steepness, limit_m3_s))
        return system.with_laws(system.laws.with_own({self.law: law}))


class Differential(NamedTuple):
    """A valve in `link` holds the pressure at the node `high` so far above that at `low`.

    To hold a gauge pressure, it senses against a node whose pressure is fixed.
    """

    link: int
    high: int
    low: int
    set_pa: float
    gauge: bool = False

    def sensed_pa(self, state: State) -> Floats:
        return np.asarray(state.pressure_pa[self.high] - state.pressure_pa[self.low])


class DifferentialHolders(FlowLimiters):
    """Each moves its limit by Newton's method until it senses its set point."""

    def __init__(self, law: str, usual_m3_s: Floats, valves: list[Differential]) -> None:
        super().__init__(law, usual_m3_s, np.array([valve.gauge for valve in valves]))
        self.links, self.high, self.low = (np.array([valve[at] for valve in valves]) for at in range(3))
        self.set_pa = np.array([[valve.set_pa] for valve in valves])
        self.gauge = np.array([[valve.gauge] for valve in valves])
        self.within_pa = np.where(self.gauge, _SETTLED_GAUGE_PA, _SETTLED * self.set_pa)
        self.outer: Flags | None = None
        self.moves = _MOVES_ALONE if self.gauge.any() else 0

    def adjusted(self, system: System, state: State) -> System:
        self.moves += 1
        return (self._moved_together if self.moves > _MOVES_ALONE else self._moved_alone)(system, state)

    def _moved_together(self, system: System, state: State) -> System:
        """By how each valve follows every other."""
        links, steep = self.links, _TOGETHER_PA / self.usual_m3_s
        scale, is_shut = self._scale(state), state.system.shut[links]
        self.steepness = steep / scale
        flow_gain, sensed_gain = self._cross_gains(state, steep - scale * self._setting(state).steepness)
        # A shut valve is one that throttles just enough to pass nothing.
        taken_pa = scale * throttled_pa(state, self.law) + is_shut[:, None] * state.spare_pa[links]
        flow_pa, excess_pa = steep * state.flow_m3_s[links], self._excess_pa(state)
        limiting = np.broadcast_to(self._setting(state).steepness > 0, flow_pa.shape).copy()
        limit_m3_s, limit_pa, ever_shut = np.zeros_like(flow_pa), stuck_pa(state), system.ever_shut.copy()
        for at in range(flow_pa.shape[1]):
            flow, excess = (
                Linear(flow_pa[:, at], steep * flow_gain[at]),
                Linear(excess_pa[:, at], sensed_gain[at]),
            )
            taken = Linear(taken_pa[:, at], np.eye(links.size) + flow.gain)
            most_pa = np.minimum(2 * np.abs(taken.value) + _LONGEST_STEP_PA, 1.1 * limit_pa[at])
            states = np.where(is_shut, SHUT, np.where(limiting[:, at], HOLDING, OPEN))
            push_pa, states = settling_push(taken, excess, flow, most_pa, states)
            push_pa *= self._share
            # One that is to shut takes its excess too, so that its check valve is sure to.
            then_pa = np.maximum(taken.after(push_pa), 0.0)
            then_pa += (states == SHUT) * np.maximum(excess.after(push_pa), 0.0)
            limiting[:, at] = (states != OPEN) & (then_pa > _IDEAL_SLACK_PA)
            limit_m3_s[:, at] = (flow.after(push_pa) - then_pa) / steep[:, 0]
            # One that throttles in vain with nothing to pass is shut, and tells nothing of its inlet.
            ever_shut[links] |= then_pa >= limit_pa[at]
        return self._set(replace(system, ever_shut=ever_shut), limiting, limit_m3_s)

    @property
    def _share(self) -> float:
        """Across a kink in a law Newton's steps can cycle. Late ones are thus cut short now and then."""
        return 1.0 if self.moves <= _MOVES_IN_FULL or self.moves % 5 else 0.5 ** (1 + self.moves // 5 % 3)

    def _scale(self, state: State) -> Floats:
        """By which a batch multiplies this law."""
        unit = OwnLaw(self.links, lambda flow: Drop(np.ones_like(flow), flow))
        return state.system.laws.with_own({self.law: unit}).own_drop(self.law, state.flow_m3_s).value_pa

    def _cross_gains(self, state: State, further_slope: Floats) -> Floats:
        """As `_gains`, by variant, valve and valve pushed, with all limiting: one linear solve a valve."""
        shut, count = state.system.shut.copy(), self.links.size
        shut[self.links] = False
        opened = state._replace(system=replace(state.system, shut=shut))
        gains = [self._gains(opened, pushed[:, None], further_slope) for pushed in np.eye(count, dtype=bool)]
        return np.transpose(gains, (1, 3, 2, 0))

    def _moved_alone(self, system: System, state: State) -> System:
        """As if no other valve moved against it. That takes one linear solve for all."""
        if self.outer is None:
            self.outer = self._outer(state)[:, None]
            self.steepness = np.where(self.outer, _GENTLE_PA, _STEEP_PA) / self.usual_m3_s
        setting, sensed_pa = self._setting(state), self._sensed(state.pressure_pa)
        flow, steep = state.flow_m3_s[self.links], self.steepness
        was_limiting, is_shut = setting.steepness > 0, state.system.shut[self.links, None]
        acting = (was_limiting | (sensed_pa > self.set_pa)) & ~is_shut
        further = acting * steep - setting.steepness
        flow_gain, sensed_gain = self._gains(state, acting & ~self.outer, further)
        if self.outer.any():
            flow_gain, sensed_gain = np.where(
                self.outer, self._gains(state, acting & self.outer, further), (flow_gain, sensed_gain)
            )
        # The root of a load's drop goes nearly with its flow.
        root = np.sqrt(np.abs(sensed_pa))
        by_root = (sensed_pa > self.set_pa / 100) & (flow_gain * steep < -0.01)
        wanted_pa = np.where(by_root, 2 * root * (np.sqrt(self.set_pa) - root), self.set_pa - sensed_pa)
        push_pa = wanted_pa / np.minimum(sensed_gain, -1e-12)
        # A flow is cut to a tenth at most, until it is small enough to be shut off.
        most_m3_s = np.where(flow > 1e-4 * self.usual_m3_s, 0.9 * flow, np.inf)
        push_pa = np.minimum(push_pa, most_m3_s / np.maximum(-flow_gain, 1e-300))
        own_gain = np.maximum(1 + steep * flow_gain, 1e-12)
        push_pa = np.minimum(push_pa, 2 * stuck_pa(state) / own_gain)
        limit_m3_s = flow - (throttled_pa(state, self.law) + acting * push_pa) / steep
        throttles = throttled_pa(state, self.law) + push_pa * own_gain > 0
        stays_shut = is_shut & was_limiting & (sensed_pa >= self.set_pa)
        return self._set(system, (acting & throttles) | stays_shut, limit_m3_s)

    def corrected(self, state: State, per_drop: Floats) -> Floats:
        acting = np.flatnonzero(
            (self._setting(state).steepness[:, 0] > 0) & ~state.system.equations.held[self.links]
        )
        if not acting.size:
            return per_drop
        # By symmetry, a flow pushed between two nodes shows how their difference follows every drop.
        draw = np.zeros((len(state.pressure_pa), acting.size))
        draw[self.high[acting], np.arange(acting.size)] -= 1.0
        draw[self.low[acting], np.arange(acting.size)] += 1.0
        none = np.zeros((len(state.flow_m3_s), acting.size))
        sensed_per_drop = state.system.equations.step(state.slope_pa_s_m3 + none, none, none, draw)[0]
        links = self.links[acting]
        answers = np.linalg.lstsq(sensed_per_drop[links], per_drop[links])[0]
        return np.asarray(per_drop - sensed_per_drop @ answers)

    def _wrong(self, state: State) -> Flags:
        error, taken_pa = self._excess_pa(state) / self.within_pa, throttled_pa(state, self.law)
        can_close = ~state.system.shut[self.links, None] & (taken_pa < stuck_pa(state))
        can_open = self._setting(state).steepness > 0
        wrong: Flags = (can_close & (error > 1)) | (can_open & ((error < -1) | (taken_pa < -self.slack_pa)))
        if self.moves >= _MOVES_ALONE and wrong.any():
            wrong &= ~CheckValves().unsettled(state).any(axis=0)  # in a batch, those are solved alone
        return wrong

    def _excess_pa(self, state: State) -> Floats:
        excess_pa = self._sensed(state.pressure_pa) - self.set_pa
        # A valve that sustains its inlet's pressure can do no more than pass nothing.
        sustains = self.gauge & state.system.anchored[self.high, None]
        idle = sustains & ~state.system.shut[self.links, None] & (state.flow_m3_s[self.links] == 0)
        return np.asarray(np.where(idle, np.minimum(excess_pa, 0.0), excess_pa))

    def _outer(self, state: State) -> Flags:
        """Those that another limiter's water passes too."""
        system, flow = state.system, state.flow_m3_s[:, 0]
        limiters = [
            link for law in system.laws.own.values() if law.formula is _drop for link in law.links.tolist()
        ]
        streams = Streams(zip(system.start.tolist(), system.end.tolist(), strict=True), flow.tolist())
        set_pa = np.zeros(flow.size)
        set_pa[self.links] = self.set_pa[:, 0]
        outer = np.zeros(flow.size, bool)
        for link in limiters:
            way = np.array(streams.circuit(link))
            outer[way] |= (flow[way] > 1.001 * flow[link]) | (
                (flow[way] > 0.999 * flow[link]) & (set_pa[way] > set_pa[link])
            )
        return outer.take(self.links)

    def _sensed(self, pressure_pa: Floats) -> Floats:
        return np.asarray(pressure_pa[self.high] - pressure_pa[self.low])

    def _gains(self, state: State, acting: Flags, further_slope: Floats) -> tuple[Floats, Floats]:
        """How each valve's flow and sensed difference follow one pascal more in its law."""
        drop_pa, slope = np.zeros(state.flow_m3_s.shape), state.slope_pa_s_m3.copy()
        drop_pa[self.links] = acting
        slope[self.links] += further_slope
        flow, pressure = state._replace(slope_pa_s_m3=slope).response(drop_pa)
        return flow[self.links], self._sensed(pressure)
