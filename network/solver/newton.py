"""Newton's method on flows and pressures together, with every valve held open or shut.

The flows minimise a convex function (the sum of each law's integral), so a line search on its
slope makes the method converge from any start. Arrays have one column a variant.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...physics.arrays import Flags, Floats
from .laplacian import Laplacian
from .laws import Drop, Laws

TOLERANCE = 1e-7
MOST_ITERATIONS = 100

# The least slope as a share of the greatest. It keeps sections without a loss in the matrix,
# and changes the path to the solution but not the solution.
_SLOPE_SPAN = 1e-14
_ROUNDING = 1e-14
_MOST_SHORTENINGS = 30  # enough to land on a step in a law that is 0.1 % of the flow wide


class Iterate(NamedTuple):
    flow_m3_s: Floats
    pressure_pa: Floats  # p + ρgz
    slope_pa_s_m3: Floats
    unsettled: Floats  # each section's residual over its allowance; converged when none exceeds 1
    iterations: int

    @property
    def converged(self) -> Flags:
        return np.asarray(self.unsettled.max(axis=0) <= 1)


@dataclass
class Equations:
    """Mass balance at the free nodes and each law on the free sections; the rest is held as given."""

    laplacian: Laplacian
    laws: Laws
    held: Flags  # sections that are shut or have their flow imposed
    pinned: Flags  # nodes whose pressure is fixed, or taken as a datum
    draw_m3_s: Floats

    def __post_init__(self) -> None:
        self._held, self._pinned = np.flatnonzero(self.held), np.flatnonzero(self.pinned)
        self._pinned_entries = self.laplacian.entries_at(self.pinned)

    def cold_start(self, flow: Floats, pressure: Floats) -> tuple[Floats, Floats]:
        """A first guess from rest: the network solved with each law replaced by a chord."""
        at_rest, chord = self.laws.chord
        change, rise = self.step(
            chord + np.zeros_like(flow), self.laplacian.difference(pressure) - at_rest, flow, self.draw_m3_s
        )
        if not (flow.any() or self.draw_m3_s.any()):
            # Where heads alone drive the flow, trust the drops and invert the square law.
            usual = self.laws.usual_flow_m3_s
            change = np.where(
                np.abs(change) > 1e-7 * usual, np.sign(change) * np.sqrt(np.abs(change) * usual), change
            )
        return flow + change, pressure + rise

    def solve(self, flow: Floats, pressure: Floats, tolerance: float = TOLERANCE) -> Iterate:
        drop = self.laws.drop(flow)
        residual = self._residual(self.laplacian.difference(pressure), drop)
        for iteration in range(1, MOST_ITERATIONS + 1):
            # The first step restores mass balance, which the line search takes for granted.
            first = iteration == 1
            change, rise = self._downhill_step(drop.slope_pa_s_m3, residual, flow, cautious=iteration < 3)
            pressure = pressure + rise
            drive = self.laplacian.difference(pressure)
            flow, drop = self._advance(flow, change, pressure, drive, drop, search=not first)
            residual = self._residual(drive, drop)
            unsettled = self._unsettled(flow, pressure, drop, residual, tolerance)
            if not (unsettled > 1).any():  # NaN stops it too, and is not converged
                break
        flow = self._without_noise(flow, pressure, drop.slope_pa_s_m3)
        return Iterate(flow, pressure, drop.slope_pa_s_m3, unsettled, iteration)

    def step(
        self, slope: Floats, residual: Floats, flow: Floats, draw: Floats | float
    ) -> tuple[Floats, Floats]:
        """The changes of flow and pressure that cancel both residuals of the linearised network."""
        size = np.abs(slope)
        size[self._held] = 0.0
        least = np.maximum(_SLOPE_SPAN * size.max(axis=0), 1e-6)
        conductance = 1 / np.where(size > least, slope, least)
        conductance[self._held] = 0.0
        surplus = -draw - self.laplacian.outflow(flow + conductance * residual)
        rise = self.laplacian.solve(conductance, surplus, self._pinned, self._pinned_entries)
        return conductance * (residual + self.laplacian.difference(rise)), rise

    def imbalance(self, flow: Floats) -> Floats:
        imbalance = self.laplacian.outflow(flow) + self.draw_m3_s
        imbalance[self._pinned] = 0.0
        return imbalance

    def _residual(self, drive: Floats, drop: Drop) -> Floats:
        residual = drive - drop.value_pa
        residual[self._held] = 0.0
        return residual

    def _downhill_step(
        self, slope: Floats, residual: Floats, flow: Floats, *, cautious: bool
    ) -> tuple[Floats, Floats]:
        """The negative slope of a rising pump curve or a negative ζ is used only while it leads downhill."""
        if slope.min() < 0:
            if not cautious:
                change, rise = self.step(slope, residual, flow, self.draw_m3_s)
                against = (np.minimum(slope, 0) * change**2).sum(axis=0)
                if np.all(-against <= 0.9 * (np.maximum(slope, 0) * change**2).sum(axis=0)):
                    return change, rise
            slope = np.maximum(slope, -0.1 * slope)
        return self.step(slope, residual, flow, self.draw_m3_s)

    def _advance(
        self, flow: Floats, change: Floats, pressure: Floats, drive: Floats, drop: Drop, *, search: bool
    ) -> tuple[Floats, Drop]:
        """Take the step, shortened while it ends well uphill."""
        moved = flow + change
        moved_drop = self.laws.drop(moved)
        if not search:
            return moved, moved_drop
        downhill = np.einsum("ij,ij->j", drive - drop.value_pa, change)
        noise = _ROUNDING * np.abs(pressure).max(axis=0) * np.abs(change).sum(axis=0)
        share = np.ones(flow.shape[1])
        for _ in range(_MOST_SHORTENINGS):
            uphill = np.einsum("ij,ij->j", moved_drop.value_pa - drive, change)
            too_far = (uphill > downhill / 2 + noise) & (downhill > 0)
            if not too_far.any():
                break
            share[too_far] *= np.sqrt(downhill[too_far] / (downhill + uphill)[too_far]).clip(1e-3, 0.7)
            moved = flow + share * change
            moved_drop = self.laws.drop(moved)
        return moved, moved_drop

    def _unsettled(
        self, flow: Floats, pressure: Floats, drop: Drop, residual: Floats, tolerance: float
    ) -> Floats:
        """Each section is judged against its own drop, so that a tiny flow is as accurate as a large one."""
        noise = _ROUNDING * (np.abs(pressure).max(axis=0) + 1)
        own = np.abs(drop.slope_pa_s_m3 * flow) + self.laws.steady_rise_pa
        unsettled: Floats = np.abs(residual) / (tolerance * own + noise)
        if unsettled.max(axis=0).min() <= 1:
            leak = np.abs(self.imbalance(flow)) / (1e-4 * tolerance * np.abs(flow).max(axis=0) + 1e-16)
            if leak.max() > 1:
                leak = np.maximum(leak[self.laplacian.start], leak[self.laplacian.end])
                unsettled = np.maximum(unsettled, leak)
        return unsettled

    def _without_noise(self, flow: Floats, pressure: Floats, slope: Floats) -> Floats:
        """Flows that rounding alone explains are exactly zero."""
        size = np.abs(flow)
        greatest = size.max(axis=0)
        unfelt = size * np.abs(slope) <= 10 * _ROUNDING * np.abs(pressure).max(axis=0)
        noise = (size <= 1e-11 * greatest + 1e-15) | (unfelt & (size <= np.minimum(1e-10, 1e-7 * greatest)))
        noise[self._held] = False
        return np.where(noise, 0.0, flow)
