"""Differential-pressure meters: Venturi tubes, nozzles and orifices. D is the pipe's bore, d the throat's."""

from typing import Literal

from ..arrays import Real
from ..flow import circle_area_m2

MeterKind = Literal["venturi", "isa-nozzle", "venturi-nozzle", "orifice", "orifice-vena-contracta"]

VENTURI_COEFFICIENT = 0.985  # above its limiting Re


def theoretical_flow_m3_s(drop_pa: Real, bore_m: Real, throat_m: Real, density_kg_m3: float) -> Real:
    """Q_t = m/√(1 − m²) · πD²/4 · √(2Δp/ρ) with m = (d/D)², for a liquid. The real flow is K·Q_t."""
    area_ratio = (throat_m / bore_m) ** 2
    flow_m3_s: Real = area_ratio / (1 - area_ratio**2) ** 0.5 * circle_area_m2(bore_m)
    velocity_m_s: Real = (2 * drop_pa / density_kg_m3) ** 0.5
    return flow_m3_s * velocity_m_s


def meter_coefficient(kind: MeterKind, bore_m: float, throat_m: float, reynolds: float) -> float:
    """K at the pipe's Re by ISO 5167, through `fluids`; D and D/2 taps stand in for vena contracta taps.

    The standard covers pipes from 50 mm; for smaller ones this is only a guide.
    """
    from fluids.flow_meter import C_ISA_1932_nozzle, C_Reader_Harris_Gallagher, C_venturi_nozzle

    if kind == "venturi":
        return VENTURI_COEFFICIENT
    if kind == "venturi-nozzle":
        return float(C_venturi_nozzle(bore_m, throat_m))
    mass_flow = reynolds * circle_area_m2(bore_m) / bore_m  # of a fluid with unit density and viscosity
    if kind == "isa-nozzle":
        return float(C_ISA_1932_nozzle(bore_m, throat_m, 1.0, 1.0, mass_flow))
    taps = "corner" if kind == "orifice" else "D"
    return float(C_Reader_Harris_Gallagher(bore_m, throat_m, 1.0, 1.0, mass_flow, taps))
