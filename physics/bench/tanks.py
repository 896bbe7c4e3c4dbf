"""A tank as a stack of shapes, and the time in which it drains. Levels are heights above the outlet."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..arrays import Floats
from ..flow import circle_area_m2
from .outflow import ideal_outflow_m3_s

_NODES = 48


@dataclass(frozen=True)
class Shape:
    height_m: float
    area_m2: Callable[[Floats], Floats]  # at a height above its own bottom


def prism(height_m: float, area_m2: float, top_area_m2: float | None = None) -> Shape:
    """A(z) = A₀ + (A_top − A₀) z/H: the area is constant, or changes linearly with height.

    Range: z from 0 to H.
    Source: geometry.

    >>> prism(2.0, 1.0, top_area_m2=3.0).area_m2(0.5)
    1.5
    """
    growth = 0.0 if top_area_m2 is None else (top_area_m2 - area_m2) / height_m
    return Shape(height_m, lambda z: area_m2 + growth * z)


def cylinder(height_m: float, diameter_m: float) -> Shape:
    """Upright: A(z) = πD²/4.

    Range: z from 0 to the height.
    Source: geometry.

    >>> round(cylinder(1.0, 2.0).area_m2(0.5), 4)
    3.1416
    """
    return prism(height_m, circle_area_m2(diameter_m))


def cone(height_m: float, diameter_m: float, top_diameter_m: float) -> Shape:
    """A(z) = π(D₀ + (D_top − D₀) z/H)²/4.

    Range: z from 0 to H.
    Source: geometry.

    >>> round(cone(1.0, 0.0, 4.0).area_m2(0.5), 4)
    3.1416
    """
    widening_m = top_diameter_m - diameter_m
    return Shape(height_m, lambda z: circle_area_m2(diameter_m + widening_m * z / height_m))


def sphere(diameter_m: float) -> Shape:
    """A(z) = πz(D − z).

    Range: z from 0 to D.
    Source: geometry.

    >>> round(sphere(2.0).area_m2(1.0), 4)
    3.1416
    """
    return Shape(diameter_m, lambda z: math.pi * z * (diameter_m - z))


def bowl(diameter_m: float) -> Shape:
    """The lower half of a sphere: A(z) = πz(D − z).

    Range: z from 0 to D/2.
    Source: geometry.

    >>> round(Tank([bowl(2.0)]).volume_m3(1.0, 0.0), 4)  # 2π/3
    2.0944
    """
    return Shape(diameter_m / 2, sphere(diameter_m).area_m2)


def lying_cylinder(diameter_m: float, length_m: float) -> Shape:
    """A(z) = 2L√(z(D − z)).

    Range: z from 0 to D; flat ends.
    Source: geometry.

    >>> float(lying_cylinder(2.0, 3.0).area_m2(1.0))
    6.0
    """
    return Shape(diameter_m, lambda z: 2 * length_m * np.sqrt(z * (diameter_m - z)))


@dataclass(frozen=True)
class Tank:
    """Shapes one upon another, which drain through an outlet of area a.

    Range: an open tank, much wider than its outlet, with no inflow; `from_m` is the higher level.
    Source: derived from Torricelli's law and continuity.

    >>> tank = Tank([prism(1.0, 0.5), prism(3.0, 2.0)])
    >>> tank.top_m, tank.area_m2(1.0), round(tank.volume_m3(4, 0), 6)
    (4.0, 0.5, 6.5)
    >>> round(tank.ideal_time_s(4, 1, bore_m=0.02))  # 2A(√4 − √1)/(a√(2g))
    2875
    """

    shapes: Sequence[Shape]  # from the bottom up
    bottom_m: float = 0.0

    @property
    def top_m(self) -> float:
        """h = bottom + the shapes' heights."""
        return self.bottom_m + sum(shape.height_m for shape in self.shapes)

    def ideal_time_s(self, from_m: float, to_m: float, bore_m: float) -> float:
        """t = ∫A(h) dh/(a√(2gh)), from the lower level to the higher. The real time is this over μ."""
        return sum(
            float(volumes @ (1 / ideal_outflow_m3_s(np.asarray(bore_m), levels)))
            for levels, volumes in self._slices(from_m, to_m)
        )

    def volume_m3(self, from_m: float, to_m: float) -> float:
        """V = ∫A(h) dh."""
        return sum(float(volumes.sum()) for _, volumes in self._slices(from_m, to_m))

    def area_m2(self, level_m: float) -> float:
        """A = dV/dh, just below this level."""
        shape, base_m = [tier for at, tier in enumerate(self._tiers()) if not at or tier[1] < level_m][-1]
        return float(shape.area_m2(np.clip(np.asarray(level_m - base_m), 0, shape.height_m)))

    def _tiers(self) -> Iterator[tuple[Shape, float]]:
        base_m = self.bottom_m
        for shape in self.shapes:
            yield shape, base_m
            base_m += shape.height_m

    def _slices(self, from_m: float, to_m: float) -> Iterator[tuple[Floats, Floats]]:
        """The levels and volumes of thin slices, for each shape."""
        shares, weights = _quadrature()
        for shape, base_m in self._tiers():
            low = max(to_m, base_m)
            high = min(from_m, base_m + shape.height_m)
            if high > low:
                levels = low + (high - low) * shares
                areas = shape.area_m2(np.clip(levels - base_m, 0, shape.height_m))
                yield levels, areas * (high - low) * weights


@cache
def _quadrature() -> tuple[Floats, Floats]:
    """Gauss–Legendre in θ with x = sin²θ, which takes away the square roots at both ends of a shape."""
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    angles = (nodes + 1) * math.pi / 4
    return np.sin(angles) ** 2, weights * np.sin(2 * angles) * math.pi / 4
