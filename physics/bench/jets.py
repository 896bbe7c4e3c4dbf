"""The force of a free jet on a fixed target."""

import math
from typing import Literal

from ..arrays import Real
from ..constants import GRAVITY_M_S2

Target = Literal["flat", "inclined", "cup", "dome"]

REAL_SHORTFALL = (0.04, 0.08)  # by which measured forces usually fall short of the theory


def target_factor(target: Target, angle_deg: float = 90.0) -> float:
    """F/(ρQv). A plate at α to the jet is pushed along its normal; a dome turns the jet by α."""
    angle = math.radians(angle_deg)
    return {"flat": 1.0, "inclined": math.sin(angle), "cup": 2.0, "dome": 1 - math.cos(angle)}[target]


def jet_force_n(flow_m3_s: Real, velocity_m_s: Real, density_kg_m3: float, factor: float) -> Real:
    return factor * density_kg_m3 * flow_m3_s * velocity_m_s


def velocity_after_rise_m_s(velocity_m_s: Real, rise_m: float) -> Real:
    """√(v² − 2gz), for a jet that reaches that height."""
    slowed: Real = (velocity_m_s**2 - 2 * GRAVITY_M_S2 * rise_m) ** 0.5
    return slowed
