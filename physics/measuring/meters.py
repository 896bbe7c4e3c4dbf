"""Differential-pressure meters: Venturi tubes, nozzles and orifices. D is the pipe's bore, d the throat's."""

from typing import Literal

from ..arrays import Real, square_root
from ..flow import circle_area_m2

MeterKind = Literal["venturi", "isa-nozzle", "venturi-nozzle", "orifice", "orifice-vena-contracta"]

VENTURI_COEFFICIENT = 0.985  # above its limiting Re


def theoretical_flow_m3_s(drop_pa: Real, bore_m: Real, throat_m: Real, density_kg_m3: float) -> Real:
    """Q_t = m/√(1 − m²) · πD²/4 · √(2Δp/ρ), with m = (d/D)². The real flow is K·Q_t.

    Range: a liquid; d < D and Δp ≥ 0.
    Source: derived from Bernoulli's equation and continuity.

    >>> round(theoretical_flow_m3_s(2000.0, 0.1, 0.05, 1000.0), 6)  # 0.2582 × 78.54 cm² × 2 m/s
    0.004056
    """
    area_ratio = (throat_m / bore_m) ** 2
    effective_area_m2 = area_ratio / square_root(1 - area_ratio**2) * circle_area_m2(bore_m)
    return effective_area_m2 * square_root(2 * drop_pa / density_kg_m3)


def meter_coefficient(kind: MeterKind, bore_m: float, throat_m: float, reynolds: float) -> float:
    """K = Q/Q_t, at the pipe's Re.

    A Venturi tube has 0.985, and a Venturi nozzle 0.9858 − 0.196 (d/D)^4.5. The ISA 1932 nozzle has its own
    fit, and orifices Reader-Harris/Gallagher's; D and D/2 taps stand in for vena contracta taps.

    Range: `metering.limits_of_use`. The standard covers pipes from 50 mm; for smaller ones this is a guide.
    Source: ISO 5167 through `fluids`; the Venturi tube's K is a guide value.

    >>> round(meter_coefficient("venturi-nozzle", 0.1, 0.5 * 0.1, 5e5), 4)  # 0.9858 − 0.196 × 0.0442
    0.9771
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
