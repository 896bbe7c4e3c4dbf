"""The force of a free jet on a fixed target."""

import math
from typing import Literal

from ..arrays import Real, square_root
from ..constants import GRAVITY_M_S2

Target = Literal["flat", "inclined", "cup", "dome"]

REAL_SHORTFALL = (0.04, 0.08)  # by which measured forces usually fall short of the theory


def target_factor(target: Target, angle_deg: float = 90.0) -> float:
    """F/(ρQv) = 1 on a flat plate, sin α on an inclined one, 2 in a cup and 1 − cos α on a dome.

    A plate at α to the jet is pushed along its normal; a dome turns the jet by α.

    Range: a fixed target without friction, which takes the whole jet.
    Source: derived from the momentum balance.

    >>> round(target_factor("inclined", 30), 6), round(target_factor("dome", 120), 6)
    (0.5, 1.5)
    """
    angle = math.radians(angle_deg)
    return {"flat": 1.0, "inclined": math.sin(angle), "cup": 2.0, "dome": 1 - math.cos(angle)}[target]


def jet_force_n(flow_m3_s: Real, velocity_m_s: Real, density_kg_m3: float, factor: float) -> Real:
    """F = factor·ρQv, with the factor from `target_factor`.

    Range: a steady jet; v is its velocity at the target. Real forces are 4–8 % lower.
    Source: derived from the momentum balance.

    >>> jet_force_n(0.001, 5.0, 1000.0, factor=2.0)
    10.0
    """
    return factor * density_kg_m3 * flow_m3_s * velocity_m_s


def velocity_after_rise_m_s(velocity_m_s: Real, rise_m: float) -> Real:
    """v₂ = √(v² − 2gz).

    Range: a jet that reaches the height z, without air drag.
    Source: Bernoulli's equation.

    >>> round(velocity_after_rise_m_s(5.0, 1.0), 3)  # √5.3867
    2.321
    """
    return square_root(velocity_m_s**2 - 2 * GRAVITY_M_S2 * rise_m)
