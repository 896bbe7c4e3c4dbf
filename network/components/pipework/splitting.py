"""Junctions whose losses follow the split of the flow: their law, and the control that keeps it true.

A leg's loss hangs on the other legs' flows and does not vanish with its own, so no ζ can hold it. Within a
pass it is r·Q|Q| + k·Q + c. The fixed r is a usual ζ, which keeps Newton's problem convex, and the control
sets c. Neither r nor k changes the answer.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ....core import MM
from ....physics.arrays import Flags, Floats, Ints
from ....physics.coefficients import zeta_resistance
from ....physics.fittings import contraction, expansion, tee_drops
from ....physics.flow import circle_area_m2
from ...solver.laws import Drop, OwnLaw
from ...solver.system import Control, State, System
from .junctions import Junction

# A link has a law for each of its ends, so that each junction is a row of its own.
LAWS = {False: "junction-at-start", True: "junction-at-end"}

_USUAL_BRANCH_ZETA, _USUAL_RUN_ZETA = 1.0, 0.3
_TOLERANCE = 1e-4  # of the greatest velocity pressure at a junction
_NOTHING_PA = 1e-6
# Where junctions are nearly all of the loss, the flows may not settle. The formulas are no surer than this.
_PATIENCE, _WIDEST_TOLERANCE = 60, 0.05
_DAMPING = 0.2  # added after each pass that swings back by more than half, or that gains nothing


def _drop(flow_m3_s: Floats, resistance: Floats, linear: Floats, rest_pa: Floats) -> Drop:
    chord = resistance * np.abs(flow_m3_s)
    return Drop((chord + linear) * flow_m3_s + rest_pa, 2 * chord + linear)


@lru_cache(maxsize=1024)
def _step_zetas(ratio: float) -> tuple[float, float]:
    """Of a leg that is narrower than its junction: for water that enters, and that leaves."""
    return (expansion(0.0, ratio).zeta, contraction(0.0, ratio).zeta) if ratio < 1 else (0.0, 0.0)


class Split(NamedTuple):
    """One row a leg, and one column a variant."""

    inflow_m3_s: Floats
    drop_pa: Floats  # along its link, between its own end and the leg that carries the most
    head_pa: Floats  # the greatest velocity pressure at its junction


class Legs:
    """The legs of these junctions as arrays, each junction's in their order.

    A tee with a reduced outlet is an equal tee and a sudden step. A draw leaves just past the last tee.
    """

    def __init__(self, junctions: Sequence[Junction], area_m2: Floats, density_kg_m3: float) -> None:
        self.junctions = junctions
        legs = [leg for junction in junctions for leg in junction.legs]
        counts = np.array([len(junction.legs) for junction in junctions])
        self.link: Ints = np.array([leg.link for leg in legs])
        self.enters: Flags = np.array([leg.enters for leg in legs])
        self.junction: Ints = np.repeat(np.arange(counts.size), counts)
        self.first: Ints = np.cumsum(counts) - counts
        self._sign = np.where(self.enters, 1.0, -1.0)[:, None]
        self._half_density = density_kg_m3 / 2

        assumed_m2 = circle_area_m2(np.array([leg.size.bore_mm for leg in legs]) * MM)
        self.area_m2 = np.where(np.isnan(area_m2[self.link]), assumed_m2, area_m2[self.link])[:, None]
        self._body_m2 = np.maximum.reduceat(self.area_m2, self.first)[self.junction]
        place = np.arange(len(legs)) - self.first[self.junction]
        is_branch = (place > 0) & (place < counts[self.junction] - 1)
        self._branches = np.flatnonzero(is_branch)
        self._before = self.first[self.junction[self._branches]]

        ratios = np.where(is_branch, 1.0, np.sqrt(self.area_m2 / self._body_m2)[:, 0])
        self._entering, self._leaving = np.array(list(map(_step_zetas, ratios.tolist()))).T[:, :, None]
        is_feed = np.array([leg is junction.feed for junction in junctions for leg in junction.legs])
        usual = np.where(is_feed, 0.0, np.where(is_branch, _USUAL_BRANCH_ZETA, _USUAL_RUN_ZETA))
        self._resistance = zeta_resistance(usual[:, None], self.area_m2, density_kg_m3)
        # Of two legs with one flow, the same one always counts as carrying the most.
        self._preference = 1 + 1e-6 * np.where(is_feed, 1.0, 1 / (place + 2))[:, None]
        ends = {name: np.flatnonzero(self.enters == enters) for enters, name in LAWS.items()}
        self.rows: Mapping[str, Ints] = {name: rows for name, rows in ends.items() if rows.size}

    def usual_laws(self) -> dict[str, OwnLaw]:
        return self._laws(*np.zeros((2, *self._resistance.shape)))

    def laws_through(self, flow_m3_s: Floats, split: Split, damping: Floats) -> dict[str, OwnLaw]:
        """Laws that give these drops at these flows. k is `damping` times ρv/A, with the greatest v."""
        linear = 2 * damping * np.sqrt(self._half_density * split.head_pa) / self.area_m2
        without_rest = _drop(flow_m3_s[self.link], self._resistance, linear, np.zeros(1))
        return self._laws(linear, split.drop_pa - without_rest.value_pa)

    def _laws(self, linear: Floats, rest_pa: Floats) -> dict[str, OwnLaw]:
        return {
            name: OwnLaw(self.link[rows], _drop, (self._resistance[rows], linear[rows], rest_pa[rows]))
            for name, rows in self.rows.items()
        }

    def drop_pa(self, state: State) -> Floats:
        """What the laws of this state give."""
        drop_pa = np.empty((self.link.size, state.flow_m3_s.shape[1]))
        for name, rows in self.rows.items():
            law = state.system.laws.own[name]
            drop_pa[rows] = _drop(state.flow_m3_s[law.links], *law.numbers).value_pa
        return drop_pa

    def split(self, flow_m3_s: Floats) -> Split:
        inflow = self._sign * flow_m3_s[self.link]
        velocity = inflow / self.area_m2
        step = np.where(velocity > 0, self._entering, -self._leaving) * velocity**2
        pressure = step - self._below_first_leg(inflow / self._body_m2)
        carried = np.abs(inflow) * self._preference
        leads = carried == np.maximum.reduceat(carried, self.first)[self.junction]
        # The node is inside the junction's body, at the leg that carries the most.
        node = np.add.reduceat((pressure - step) * leads, self.first) / np.maximum(
            np.add.reduceat(leads, self.first), 1
        )
        head = np.maximum.reduceat(velocity**2, self.first)[self.junction]
        drop = self._sign * (pressure - node[self.junction])
        return Split(inflow, self._half_density * drop, self._half_density * head)

    def _below_first_leg(self, inflow: Floats) -> Floats:
        """Δp/(ρ/2) from each junction's first leg, through the tees in their row, to each of its legs."""
        branches, first = self._branches, self.first[self.junction]
        gathered = np.cumsum(inflow, axis=0) - inflow
        shares = self.area_m2[branches] / self._body_m2[branches]
        along, aside = np.zeros((2, *inflow.shape))
        along[branches], aside[branches] = tee_drops(
            gathered[branches] - gathered[self._before], inflow[branches], shares
        )
        passed = np.cumsum(along, axis=0) - along
        return np.asarray(passed - passed[first] + aside)


class Splitting(Control):
    """Sets each law to what the last flows ask for. Where the flows swing, k damps the next change."""

    def __init__(self, legs: Legs) -> None:
        self._legs, self._passes = legs, 0
        self._damping, self._last_error_pa = np.zeros(1), np.zeros((1, 1))

    def unsettled(self, state: State) -> Flags:
        legs, flow_m3_s = self._legs, state.flow_m3_s
        self._split = split = legs.split(flow_m3_s)
        self._error_pa = error_pa = split.drop_pa - legs.drop_pa(state)
        tolerance = min(_TOLERANCE * 1.2 ** np.clip(self._passes - _PATIENCE, 0, 50), _WIDEST_TOLERANCE)
        leg, variant = np.nonzero(np.abs(error_pa) > tolerance * split.head_pa + _NOTHING_PA)
        unsettled = np.zeros(flow_m3_s.shape, bool)
        unsettled[legs.link[leg], variant] = True
        return unsettled

    def adjusted(self, system: System, state: State) -> System:
        error_pa, before_pa = self._error_pa, self._last_error_pa
        if self._passes > 1:
            size = (before_pa**2).sum(axis=0)
            swings = (error_pa * before_pa).sum(axis=0) < -size / 2
            turns = ((error_pa - before_pa) ** 2).sum(axis=0) > size
            stalls = turns & ((error_pa**2).sum(axis=0) > 0.8 * size)
            self._damping = self._damping + _DAMPING * (swings | stalls)
        self._last_error_pa, self._passes = error_pa, self._passes + 1
        laws = self._legs.laws_through(state.flow_m3_s, self._split, self._damping)
        return system.with_laws(system.laws.with_own(laws))
