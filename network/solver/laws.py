"""Pressure drop against flow for all sections at once.

Every array has one row a section, and one column or one column a variant.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...physics.arrays import Floats
from ...physics.friction import LawName, friction_product
from ...physics.pumps import HeadCurve

# Q·|Q| is taken as Q·√(Q² + ε²), which has a slope at rest. At 0.36 L/h it is 0.005 % off.
SMOOTHING_M3_S = 1e-9


class Drop(NamedTuple):
    value_pa: Floats
    slope_pa_s_m3: Floats


def magnitude(flow: Floats) -> Floats:
    return np.sqrt(flow * flow + SMOOTHING_M3_S**2)


@dataclass(frozen=True)
class Laws:
    """Δp = viscous·(λ Re)·Q + (pipe_quadratic + quadratic)·Q|Q| + linear·Q − rise."""

    friction: LawName
    viscous: Floats  # μL/(2D²A); 0 where λ is fixed or there is no pipe
    reynolds_per_flow: Floats
    relative_roughness: Floats
    pipe_quadratic: Floats  # a pipe with a fixed λ
    quadratic: Floats  # ζ and Kv
    linear: Floats  # the k/Re part of ζ
    steady_rise_pa: Floats  # pumps with a constant head
    curves: Mapping[int, HeadCurve]
    pa_per_m: float
    usual_flow_m3_s: Floats  # a flow of the right order, from which a cold start sets out

    def pipe_drop(self, flow: Floats) -> Floats:
        return self._friction(flow).value_pa + self.pipe_quadratic * flow * magnitude(flow)

    def minor_drop(self, flow: Floats) -> Floats:
        return (self.quadratic * magnitude(flow) + self.linear) * flow

    def rise(self, flow: Floats) -> Drop:
        """What the pumps add, and its slope."""
        rise, slope = self.steady_rise_pa + np.zeros_like(flow), np.zeros_like(flow)
        for row, curve in self.curves.items():
            rise[row], slope[row] = (self.pa_per_m * part for part in curve(flow[row]))
        return Drop(rise, slope)

    def drop(self, flow: Floats) -> Drop:
        """Losses less the pumps' rise, from each section's start to its end."""
        value, slope = self._friction(flow)
        size = magnitude(flow)
        chord = self._all_quadratic * size + self.linear
        value += chord * flow - self.steady_rise_pa
        slope += chord + self._all_quadratic * flow * flow / size
        for row, curve in self.curves.items():
            head, head_slope = curve(flow[row])
            value[row] -= self.pa_per_m * head
            slope[row] -= self.pa_per_m * head_slope
        return Drop(value, slope)

    @cached_property
    def chord(self) -> Drop:
        """Each law as a straight line from rest to its usual flow."""
        shape = np.broadcast_shapes(self.viscous.shape, self._all_quadratic.shape, self.steady_rise_pa.shape)
        usual = np.broadcast_to(self.usual_flow_m3_s, shape)
        at_rest = -self.rise(np.zeros(shape)).value_pa
        return Drop(at_rest, np.abs(self.drop(usual).value_pa - at_rest) / usual)

    @cached_property
    def _all_quadratic(self) -> Floats:
        return self.pipe_quadratic + self.quadratic

    def _friction(self, flow: Floats) -> Drop:
        reynolds = np.abs(flow) * self.reynolds_per_flow
        roughness = self.relative_roughness
        if roughness.shape != reynolds.shape:
            roughness = roughness.repeat(reynolds.shape[1], axis=1)
        product, exponent = friction_product(reynolds, roughness, self.friction)
        chord = self.viscous * product
        return Drop(chord * flow, chord * (2 + exponent))
