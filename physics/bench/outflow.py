"""Free outflow under a head: orifices, nozzles and siphons."""

from dataclasses import replace
from typing import Literal

from ..arrays import Real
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
    """Torricelli's √(2gH)."""
    velocity_m_s: Real = (2 * GRAVITY_M_S2 * head_m) ** 0.5
    return velocity_m_s


def ideal_outflow_m3_s(bore_m: Real, head_m: Real) -> Real:
    """A√(2gH). The real flow is μ times this."""
    return circle_area_m2(bore_m) * ideal_velocity_m_s(head_m)


def approach_head_m(velocity_m_s: float) -> float:
    """v₀²/2g, which by convention is neglected below 0.2 m/s."""
    return velocity_head_m(velocity_m_s) if velocity_m_s >= APPROACH_COUNTS_FROM_M_S else 0.0


def froude_number(velocity_m_s: Real, length_m: Real) -> Real:
    """v/√(gl). Some books call its square the Froude number."""
    froude: Real = velocity_m_s / (GRAVITY_M_S2 * length_m) ** 0.5
    return froude


def weber_number(velocity_m_s: Real, bore_m: Real, density_kg_m3: float, tension_n_m: float) -> Real:
    return density_kg_m3 * velocity_m_s**2 * bore_m / tension_n_m


def water_surface_tension_n_m(temperature_c: float) -> float:
    """IAPWS, through `chemicals`."""
    from chemicals.interface import sigma_IAPWS

    return float(sigma_IAPWS(temperature_c + ZERO_CELSIUS_K))


def with_free_jet(pipe: PipeRun) -> PipeRun:
    """The jet takes its velocity head away, which counts as a ζ of 1. The pipe's own ζ holds no outlet."""
    return replace(pipe, zeta=pipe.zeta + 1)


def siphon_velocity_m_s(pipe: PipeRun, drop_m: float) -> float:
    """From H = (1 + Σζ + λL/d) v²/2g."""
    return with_free_jet(pipe).velocity_for_loss_m_s(drop_m)


def siphon_spent_head_m(pipe: PipeRun, velocity_m_s: float, length_m: float, zeta: float) -> float:
    """The velocity head and the losses up to a place that has this length and this ζ before it."""
    friction = zeta_of_length(length_m, pipe.bore_m, pipe.factor(velocity_m_s))
    return (1 + zeta + friction) * velocity_head_m(velocity_m_s)
