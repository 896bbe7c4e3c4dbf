"""Flow with a free surface in a prismatic channel. The velocity is taken as uniform over the section."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal

from ..flow import velocity_head_m
from ..roots import inverse
from .outflow import froude_number

Regime = Literal["tranquil", "critical", "rapid"]

_SHALLOWEST_M = 1e-7
_DEEPEST_M = 1e4
_FULLEST_FLOW_SHARE = 0.938  # of a circle's diameter; deeper water carries less, by Manning's formula


def regime_of(froude: float, doubt: float = 1e-3) -> Regime:
    """Critical where Fr is within `doubt` of 1."""
    return "critical" if abs(froude - 1) <= doubt else "tranquil" if froude < 1 else "rapid"


class Section(ABC):
    @abstractmethod
    def area_m2(self, depth_m: float) -> float: ...

    @abstractmethod
    def surface_width_m(self, depth_m: float) -> float: ...

    @abstractmethod
    def wetted_perimeter_m(self, depth_m: float) -> float: ...

    @property
    def deepest_m(self) -> float:
        return _DEEPEST_M

    @property
    def deepest_uniform_m(self) -> float:
        return _DEEPEST_M

    def hydraulic_radius_m(self, depth_m: float) -> float:
        return self.area_m2(depth_m) / self.wetted_perimeter_m(depth_m)

    def energy_m(self, flow_m3_s: float, depth_m: float) -> float:
        """E = h + v²/2g."""
        return depth_m + velocity_head_m(flow_m3_s / self.area_m2(depth_m))

    def froude(self, flow_m3_s: float, depth_m: float) -> float:
        """On the mean depth A/B, so that Fr² = Q²B/(gA³)."""
        area_m2 = self.area_m2(depth_m)
        return froude_number(flow_m3_s / area_m2, area_m2 / self.surface_width_m(depth_m))

    def conveyance(self, depth_m: float) -> float:
        """A·R^(2/3). Manning's formula is Q = A·R^(2/3)·√S/n."""
        return self.area_m2(depth_m) * math.pow(self.hydraulic_radius_m(depth_m), 2 / 3)

    def uniform_slope(self, flow_m3_s: float, depth_m: float, manning_n: float) -> float:
        return (flow_m3_s * manning_n / self.conveyance(depth_m)) ** 2

    def critical_depth_m(self, flow_m3_s: float) -> float:
        return inverse(lambda depth_m: self.froude(flow_m3_s, depth_m), 1.0, _SHALLOWEST_M, self.deepest_m)

    def normal_depth_m(self, flow_m3_s: float, slope: float, manning_n: float) -> float:
        """The depth of uniform flow; in a circle, the lower of the two."""
        needed = flow_m3_s * manning_n / math.sqrt(slope)
        return inverse(self.conveyance, needed, _SHALLOWEST_M, self.deepest_uniform_m)

    def depth_of_energy_m(self, flow_m3_s: float, energy_m: float, *, rapid: bool) -> float:
        critical_m = self.critical_depth_m(flow_m3_s)
        limits = (_SHALLOWEST_M, critical_m) if rapid else (critical_m, self.deepest_m)
        return inverse(lambda depth_m: self.energy_m(flow_m3_s, depth_m), energy_m, *limits)


@dataclass(frozen=True)
class Trapezoid(Section):
    """A rectangle where the side slope, horizontal over vertical, is 0; a triangle where the width is."""

    width_m: float
    side_slope: float = 0.0

    def area_m2(self, depth_m: float) -> float:
        return (self.width_m + self.side_slope * depth_m) * depth_m

    def surface_width_m(self, depth_m: float) -> float:
        return self.width_m + 2 * self.side_slope * depth_m

    def wetted_perimeter_m(self, depth_m: float) -> float:
        return self.width_m + 2 * depth_m * math.hypot(1, self.side_slope)


@dataclass(frozen=True)
class Circle(Section):
    bore_m: float

    @property
    def deepest_m(self) -> float:
        return self.bore_m * (1 - 1e-6)

    @property
    def deepest_uniform_m(self) -> float:
        return self.bore_m * _FULLEST_FLOW_SHARE

    def area_m2(self, depth_m: float) -> float:
        angle = self._wetted_angle(depth_m)
        return self.bore_m**2 / 8 * (angle - math.sin(angle))

    def surface_width_m(self, depth_m: float) -> float:
        return 2 * math.sqrt(depth_m * (self.bore_m - depth_m))

    def wetted_perimeter_m(self, depth_m: float) -> float:
        return self.bore_m * self._wetted_angle(depth_m) / 2

    def _wetted_angle(self, depth_m: float) -> float:
        return 4 * math.asin(math.sqrt(depth_m / self.bore_m))
