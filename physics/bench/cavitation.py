"""Cavitation at a throat. Pressures are absolute, and ζ refers to the velocity in the throat."""

from ..arrays import Real, square_root
from ..coefficients import zeta_resistance
from ..flow import circle_area_m2, dynamic_pressure_pa


def throat_resistance(bore_m: Real, throat_m: Real, zeta: Real | float, density_kg_m3: float) -> Real:
    """R = (1 − (d/D)⁴ + ζ) ρ/(2A²) in p₁ − p₂ = RQ²: the acceleration plus the loss. A is the throat's area.

    Range: a level duct, before cavitation sets in.
    Source: derived from Bernoulli's equation with a loss.

    >>> round(throat_resistance(4.0, 2.0, 0.0625, 1000.0), 2)  # 500/π²
    50.66
    """
    return zeta_resistance(1 - (throat_m / bore_m) ** 4 + zeta, circle_area_m2(throat_m), density_kg_m3)


def throat_zeta(resistance: Real, bore_m: Real, throat_m: Real, density_kg_m3: float) -> Real:
    """ζ = 2RA²/ρ − 1 + (d/D)⁴: the ζ that gives this R.

    Range: a level duct, before cavitation sets in.
    Source: `throat_resistance`, solved for ζ.

    >>> round(throat_zeta(50.6606, 4.0, 2.0, 1000.0), 4)
    0.0625
    """
    lossless = throat_resistance(bore_m, throat_m, 0.0, density_kg_m3)
    return (resistance - lossless) / zeta_resistance(1.0, 1.0, density_kg_m3) * circle_area_m2(throat_m) ** 2


def critical_flow_m3_s(upstream_pa: Real, vapour_pa: float, resistance: Real) -> Real:
    """Q = √((p₁ − p_v)/R): the flow that brings the throat down to the vapour pressure.

    Range: p₁ ≥ p_v. Dissolved gas may come out at a smaller flow.
    Source: derived from p₁ − p₂ = RQ².

    >>> critical_flow_m3_s(102e3, 2e3, 1e11)
    0.001
    """
    return square_root((upstream_pa - vapour_pa) / resistance)


def needed_pressure_pa(flow_m3_s: Real, vapour_pa: float, resistance: Real | float) -> Real:
    """p₁ = p_v + RQ²: the least upstream pressure at which this flow does not cavitate.

    Range: a liquid without dissolved gas; no margin is included.
    Source: derived from p₁ − p₂ = RQ².

    >>> round(needed_pressure_pa(0.001, 2e3, 1e11))
    102000
    """
    return vapour_pa + resistance * flow_m3_s**2


def cavitation_number(pressure_pa: Real, vapour_pa: float, velocity_m_s: Real, density_kg_m3: float) -> Real:
    """σ = 2(p − p_v)/(ρv²).

    Range: v ≠ 0, taken at the same place as p.
    Source: by definition.

    >>> cavitation_number(102e3, 2e3, 10.0, 1000.0)
    2.0
    """
    return (pressure_pa - vapour_pa) / dynamic_pressure_pa(velocity_m_s, density_kg_m3)
