"""Cavitation at a throat. Pressures are absolute, and ζ refers to the velocity in the throat."""

from ..arrays import Real
from ..coefficients import zeta_resistance
from ..flow import circle_area_m2, dynamic_pressure_pa


def throat_resistance(bore_m: Real, throat_m: Real, zeta: Real | float, density_kg_m3: float) -> Real:
    """R in p₁ − p₂ = RQ²: the acceleration plus the loss."""
    return zeta_resistance(1 - (throat_m / bore_m) ** 4 + zeta, circle_area_m2(throat_m), density_kg_m3)


def throat_zeta(resistance: Real, bore_m: Real, throat_m: Real, density_kg_m3: float) -> Real:
    """The ζ that gives this R."""
    lossless = throat_resistance(bore_m, throat_m, 0.0, density_kg_m3)
    return (resistance - lossless) / zeta_resistance(1.0, 1.0, density_kg_m3) * circle_area_m2(throat_m) ** 2


def critical_flow_m3_s(upstream_pa: Real, vapour_pa: float, resistance: Real) -> Real:
    """The flow that brings the throat down to the vapour pressure."""
    flow_m3_s: Real = ((upstream_pa - vapour_pa) / resistance) ** 0.5
    return flow_m3_s


def needed_pressure_pa(flow_m3_s: Real, vapour_pa: float, resistance: Real | float) -> Real:
    """The least upstream pressure at which this flow does not cavitate."""
    return vapour_pa + resistance * flow_m3_s**2


def cavitation_number(pressure_pa: Real, vapour_pa: float, velocity_m_s: Real, density_kg_m3: float) -> Real:
    return (pressure_pa - vapour_pa) / dynamic_pressure_pa(velocity_m_s, density_kg_m3)
