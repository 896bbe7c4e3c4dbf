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
    """Critical where |Fr − 1| ≤ `doubt`; otherwise tranquil below Fr = 1, and rapid above.

    Range: Fr ≥ 0.
    Source: by definition.

    >>> regime_of(0.5), regime_of(1.0005), regime_of(2.0)
    ('tranquil', 'critical', 'rapid')
    """
    return "critical" if abs(froude - 1) <= doubt else "tranquil" if froude < 1 else "rapid"


class Section(ABC):
    """A channel's cross-section. At the depth h it has the area A, surface width B and wetted perimeter P.

    Range: steady flow on a slight slope, at depths above zero; Manning's formula needs rough turbulent flow.
    Source: the definitions of specific energy and Fr, and Manning's formula in SI.

    A rectangle 4 m wide carries 8 m³/s at a depth of 2 m:

    >>> channel = Trapezoid(4.0)
    >>> channel.hydraulic_radius_m(2), channel.conveyance(2), channel.deepest_m, channel.deepest_uniform_m
    (1.0, 8.0, 10000.0, 10000.0)
    >>> round(channel.energy_m(8, 2), 3), round(channel.froude(8, 2), 4)  # 2 + 1/2g and 1/√(2g)
    (2.051, 0.2258)
    >>> round(channel.depth_of_energy_m(8, 2.051, rapid=False), 3)
    2.0
    >>> round(channel.uniform_slope(8, 2, 0.02), 6), round(channel.normal_depth_m(8, 0.0004, 0.02), 6)
    (0.0004, 2.0)
    >>> round(channel.critical_depth_m(8), 3)  # ∛(4/g)
    0.742
    """

    @abstractmethod
    def area_m2(self, depth_m: float) -> float: ...

    @abstractmethod
    def surface_width_m(self, depth_m: float) -> float: ...

    @abstractmethod
    def wetted_perimeter_m(self, depth_m: float) -> float: ...

    @property
    def deepest_m(self) -> float:
        """Depths are sought within h ≤ this."""
        return _DEEPEST_M

    @property
    def deepest_uniform_m(self) -> float:
        """The conveyance rises with the depth while h ≤ this."""
        return _DEEPEST_M

    def hydraulic_radius_m(self, depth_m: float) -> float:
        """R = A/P."""
        return self.area_m2(depth_m) / self.wetted_perimeter_m(depth_m)

    def energy_m(self, flow_m3_s: float, depth_m: float) -> float:
        """E = h + v²/2g."""
        return depth_m + velocity_head_m(flow_m3_s / self.area_m2(depth_m))

    def froude(self, flow_m3_s: float, depth_m: float) -> float:
        """Fr = v/√(gA/B), on the mean depth."""
        area_m2 = self.area_m2(depth_m)
        return froude_number(flow_m3_s / area_m2, area_m2 / self.surface_width_m(depth_m))

    def conveyance(self, depth_m: float) -> float:
        """C = A·R^(2/3). Manning's formula is Q = C√S/n."""
        return self.area_m2(depth_m) * math.pow(self.hydraulic_radius_m(depth_m), 2 / 3)

    def uniform_slope(self, flow_m3_s: float, depth_m: float, manning_n: float) -> float:
        """S = (Qn/C)², with C the conveyance."""
        return (flow_m3_s * manning_n / self.conveyance(depth_m)) ** 2

    def critical_depth_m(self, flow_m3_s: float) -> float:
        """The depth at which Q²B/(gA³) = 1, and the energy is least."""
        return inverse(lambda depth_m: self.froude(flow_m3_s, depth_m), 1.0, _SHALLOWEST_M, self.deepest_m)

    def normal_depth_m(self, flow_m3_s: float, slope: float, manning_n: float) -> float:
        """The depth of uniform flow, at which Q = C√S/n; in a circle, the lower of the two."""
        needed = flow_m3_s * manning_n / math.sqrt(slope)
        return inverse(self.conveyance, needed, _SHALLOWEST_M, self.deepest_uniform_m)

    def depth_of_energy_m(self, flow_m3_s: float, energy_m: float, *, rapid: bool) -> float:
        """The depth at which h + v²/2g = E, below the critical depth if `rapid` and else above it."""
        critical_m = self.critical_depth_m(flow_m3_s)
        limits = (_SHALLOWEST_M, critical_m) if rapid else (critical_m, self.deepest_m)
        return inverse(lambda depth_m: self.energy_m(flow_m3_s, depth_m), energy_m, *limits)


@dataclass(frozen=True)
class Trapezoid(Section):
    """A rectangle where the side slope m, horizontal over vertical, is 0; a triangle where the width b is.

    Range: b and m not negative, and not both zero.
    Source: geometry.

    >>> ditch = Trapezoid(2.0, side_slope=0.75)
    >>> ditch.area_m2(4), ditch.surface_width_m(4), ditch.wetted_perimeter_m(4)
    (20.0, 8.0, 12.0)
    """

    width_m: float
    side_slope: float = 0.0

    def area_m2(self, depth_m: float) -> float:
        """A = (b + mh)h."""
        return (self.width_m + self.side_slope * depth_m) * depth_m

    def surface_width_m(self, depth_m: float) -> float:
        """B = b + 2mh."""
        return self.width_m + 2 * self.side_slope * depth_m

    def wetted_perimeter_m(self, depth_m: float) -> float:
        """P = b + 2h√(1 + m²)."""
        return self.width_m + 2 * depth_m * math.hypot(1, self.side_slope)


@dataclass(frozen=True)
class Circle(Section):
    """A part-full pipe, wetted over the central angle θ = 4 asin √(h/D).

    Range: depths from 0 to the bore D.
    Source: geometry.

    >>> pipe = Circle(2.0)
    >>> round(pipe.area_m2(1), 4), pipe.surface_width_m(1), round(pipe.wetted_perimeter_m(1), 4)  # half full
    (1.5708, 2.0, 3.1416)
    >>> round(pipe.deepest_m, 3), pipe.deepest_uniform_m
    (2.0, 1.876)
    """

    bore_m: float

    @property
    def deepest_m(self) -> float:
        """Just short of h = D, where the surface has no width."""
        return self.bore_m * (1 - 1e-6)

    @property
    def deepest_uniform_m(self) -> float:
        """h = 0.938 D."""
        return self.bore_m * _FULLEST_FLOW_SHARE

    def area_m2(self, depth_m: float) -> float:
        """A = D²(θ − sin θ)/8."""
        angle = self._wetted_angle(depth_m)
        return self.bore_m**2 / 8 * (angle - math.sin(angle))

    def surface_width_m(self, depth_m: float) -> float:
        """B = 2√(h(D − h))."""
        return 2 * math.sqrt(depth_m * (self.bore_m - depth_m))

    def wetted_perimeter_m(self, depth_m: float) -> float:
        """P = Dθ/2."""
        return self.bore_m * self._wetted_angle(depth_m) / 2

    def _wetted_angle(self, depth_m: float) -> float:
        return 4 * math.asin(math.sqrt(depth_m / self.bore_m))
