"""Free outflow under a head: orifices, nozzles and siphons."""

from dataclasses import replace
from typing import Literal

from ..arrays import Real, square_root
from ..coefficients import zeta_of_length
from ..constants import GRAVITY_M_S2, ZERO_CELSIUS_K
from ..flow import circle_area_m2, velocity_head_m
from ..pipes import PipeRun

NozzleKind = Literal["cylindrical", "converging", "diverging", "shaped", "orifice"]

# Guide values for high Re, on the area of the outlet. The cones are the usual ones of about 13° and 6°.
USUAL_COEFFICIENTS: dict[NozzleKind, float] = {
    "cylindrical": 0.82,
    "converging": 0.94,
    "diverging": 0.45,
    "shaped": 0.97,
    "orifice": 0.62,
}
APPROACH_COUNTS_FROM_M_S = 0.2
CYLINDRICAL_VACUUM_SHARE = 0.75  # of the head, where the jet contracts inside a cylindrical nozzle
SIPHON_LEAST_HEAD_M = 2.0  # of water, absolute; below it dissolved air gathers at the crown
SIPHON_ADVISED_CROWN_M = 7.0


def ideal_velocity_m_s(head_m: Real) -> Real:
    """v = √(2gH).

    Range: H ≥ 0; no losses, and a vessel much wider than its outlet.
    Source: Torricelli's law, from Bernoulli's equation.

    >>> round(ideal_velocity_m_s(1.0), 3)  # √19.6133
    4.429
    """
    return square_root(2 * GRAVITY_M_S2 * head_m)


def ideal_outflow_m3_s(bore_m: Real, head_m: Real) -> Real:
    """Q = A√(2gH). The real flow is μ times this.

    Range: an outlet that is small beside the head H.
    Source: Torricelli's law and continuity.

    >>> round(1000 * ideal_outflow_m3_s(0.02, 1.0), 3)  # 3.1416 cm² × 4.429 m/s
    1.391
    """
    return circle_area_m2(bore_m) * ideal_velocity_m_s(head_m)


def approach_head_m(velocity_m_s: float) -> float:
    """h = v₀²/2g, to be added to the head.

    Range: v₀ from 0.2 m/s; below that it counts as zero.
    Source: Bernoulli's equation; the threshold is a laboratory convention.

    >>> approach_head_m(0.1), round(approach_head_m(1.0), 3)
    (0.0, 0.051)
    """
    return velocity_head_m(velocity_m_s) if velocity_m_s >= APPROACH_COUNTS_FROM_M_S else 0.0


def froude_number(velocity_m_s: Real, length_m: Real) -> Real:
    """Fr = v/√(gl). Some books call its square the Froude number.

    Range: l > 0.
    Source: by definition.

    >>> round(froude_number(2.0, 1.0), 3)  # 2/3.1316
    0.639
    """
    return velocity_m_s / square_root(GRAVITY_M_S2 * length_m)


def weber_number(velocity_m_s: Real, bore_m: Real, density_kg_m3: float, tension_n_m: float) -> Real:
    """We = ρv²d/σ.

    Range: σ > 0.
    Source: by definition.

    >>> round(weber_number(2.0, 0.018, 1000.0, 0.072))
    1000
    """
    return density_kg_m3 * velocity_m_s**2 * bore_m / tension_n_m


def water_surface_tension_n_m(temperature_c: float) -> float:
    """σ = 0.2358 τ^1.256 (1 − 0.625 τ), with τ = 1 − T/647.096 K.

    Range: pure water, from the triple point to the critical point.
    Source: the IAPWS release on surface tension, through `chemicals`, whose example at 300 K this is.

    >>> round(water_surface_tension_n_m(26.85), 6)
    0.071686
    """
    from chemicals.interface import sigma_IAPWS

    return float(sigma_IAPWS(temperature_c + ZERO_CELSIUS_K))


def with_free_jet(pipe: PipeRun) -> PipeRun:
    """The pipe with ζ = Σζ + 1, for the velocity head that the jet takes away.

    Range: the pipe's own ζ holds no outlet.
    Source: Bernoulli's equation.

    >>> with_free_jet(PipeRun(0.02, 2.0, 0.0, zeta=1.5, viscosity_m2_s=1e-6)).zeta
    2.5
    """
    return replace(pipe, zeta=pipe.zeta + 1)


def siphon_velocity_m_s(pipe: PipeRun, drop_m: float) -> float:
    """The v at which H = (1 + Σζ + λL/d) v²/2g, with H the drop from the surface to the outlet.

    Range: H > 0; the siphon runs full and ends in a free jet.
    Source: Bernoulli's equation with losses.

    >>> pipe = PipeRun(0.02, 1.0, 0.0, zeta=2.0, viscosity_m2_s=1e-6, fixed_factor=0.02)
    >>> round(siphon_velocity_m_s(pipe, 4.0), 3)  # √(2g × 4/4)
    4.429
    """
    return with_free_jet(pipe).velocity_for_loss_m_s(drop_m)


def siphon_spent_head_m(pipe: PipeRun, velocity_m_s: float, length_m: float, zeta: float) -> float:
    """h = (1 + ζ + λl/d) v²/2g: the velocity head and the losses up to a place with l and ζ before it.

    Range: the siphon runs full.
    Source: Bernoulli's equation with losses.

    >>> pipe = PipeRun(0.02, 1.0, 0.0, zeta=2.0, viscosity_m2_s=1e-6, fixed_factor=0.02)
    >>> round(siphon_spent_head_m(pipe, 2.0, length_m=0.5, zeta=0.5), 3)  # 2 × 4/19.6133
    0.408
    """
    friction = zeta_of_length(length_m, pipe.bore_m, pipe.factor(velocity_m_s))
    return (1 + zeta + friction) * velocity_head_m(velocity_m_s)
