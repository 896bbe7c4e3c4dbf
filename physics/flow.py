"""Flow in a full duct. Velocity is the mean on the inner diameter; λ is Darcy's."""

import math

from .arrays import Real
from .constants import GRAVITY_M_S2
from .friction import LAMINAR_LIMIT


def circle_area_m2(bore_m: Real) -> Real:
    """A = πD²/4.

    Range: D ≥ 0.
    Source: geometry.

    >>> round(circle_area_m2(2.0), 5)
    3.14159
    """
    return math.pi / 4 * bore_m**2


def mean_velocity_m_s(flow_m3_s: Real, bore_m: Real) -> Real:
    """v = Q/A, with the sign of the flow.

    Range: a full round pipe.
    Source: by definition.

    >>> round(mean_velocity_m_s(0.001, 0.02), 3)  # 10/π
    3.183
    """
    return flow_m3_s / circle_area_m2(bore_m)


def hydraulic_diameter_m(area_m2: Real, wetted_perimeter_m: Real) -> Real:
    """D_h = 4A/P.

    Range: stands in for the bore in turbulent flow; in laminar flow λ·Re also depends on the shape.
    Source: by definition.

    >>> round(hydraulic_diameter_m(0.02 * 0.06, 0.16), 6)
    0.03
    """
    return 4 * area_m2 / wetted_perimeter_m


def reynolds_number(velocity_m_s: Real, bore_m: Real | float, kinematic_viscosity_m2_s: float) -> Real:
    """Re = |v|D/ν.

    Range: a Newtonian fluid.
    Source: by definition.

    >>> round(reynolds_number(-0.5, 0.02, 1e-6))
    10000
    """
    return abs(velocity_m_s) * bore_m / kinematic_viscosity_m2_s


def dynamic_pressure_pa(velocity_m_s: Real, density_kg_m3: float) -> Real:
    """p = ρv²/2.

    Range: incompressible flow.
    Source: by definition.

    >>> dynamic_pressure_pa(2.0, 1000.0)
    2000.0
    """
    return density_kg_m3 * velocity_m_s**2 / 2


def velocity_head_m(velocity_m_s: Real) -> Real:
    """h = v²/2g.

    Range: the velocity is taken as uniform over the section.
    Source: by definition.

    >>> round(velocity_head_m(2.0), 4)  # 2/9.80665
    0.2039
    """
    return velocity_m_s**2 / (2 * GRAVITY_M_S2)


def pressure_of_head_pa(head_m: Real, density_kg_m3: float) -> Real:
    """p = ρgh.

    Range: constant density, at standard gravity.
    Source: hydrostatics.

    >>> round(pressure_of_head_pa(1.0, 1000.0), 2)
    9806.65
    """
    return density_kg_m3 * GRAVITY_M_S2 * head_m


def head_of_pressure_m(pressure_pa: Real, density_kg_m3: float) -> Real:
    """h = p/(ρg).

    Range: constant density, at standard gravity.
    Source: hydrostatics.

    >>> round(head_of_pressure_m(98_066.5, 1000.0), 6)
    10.0
    """
    return pressure_pa / (density_kg_m3 * GRAVITY_M_S2)


def entry_length_m(bore_m: float, reynolds: float, friction_factor: float) -> float:
    """The length in which the velocity profile forms: x/D = 0.029 Re laminar, 2.45/√λ turbulent.

    Range: a round pipe; laminar up to Re 2300. An estimate: books differ twofold in the laminar constant.
    Source: textbook rules, quoted second-hand.

    >>> round(entry_length_m(0.01, 1000, 0.064), 6), round(entry_length_m(0.01, 1e5, 0.0196), 6)
    (0.29, 0.175)
    """
    return bore_m * (0.029 * reynolds if reynolds <= LAMINAR_LIMIT else 2.45 / math.sqrt(friction_factor))
