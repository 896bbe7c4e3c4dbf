"""What a manometer's reading means."""

from ..arrays import Real
from ..constants import GRAVITY_M_S2

MERCURY_KG_M3 = 13_546.0  # at 20 °C
CONVENTIONAL_MERCURY_PA_M = 13_595.1 * GRAVITY_M_S2  # a gauge's scale in mmHg
CONVENTIONAL_WATER_PA_M = 1000.0 * GRAVITY_M_S2  # a gauge's scale in mmH₂O


def mercury_under_liquid_pa(height_m: Real, density_kg_m3: float) -> Real:
    """Δp = (ρ_Hg − ρ) g h.

    Range: a U-tube near 20 °C, whose legs are filled with the flowing liquid above the mercury.
    Source: hydrostatics.

    >>> round(mercury_under_liquid_pa(0.1, 1000.0))  # 12,546 × 0.980665
    12303
    """
    return u_tube_pa(height_m, MERCURY_KG_M3, density_kg_m3)


def u_tube_pa(height_m: Real, filling_kg_m3: float, density_kg_m3: float) -> Real:
    """Δp = |ρ_m − ρ| g h.

    Range: an upright or inverted U-tube, whose filling does not mix with the flowing fluid.
    Source: hydrostatics.

    >>> round(u_tube_pa(0.1, 801.2, 1.2))  # 800 × 0.980665
    785
    """
    return abs(filling_kg_m3 - density_kg_m3) * GRAVITY_M_S2 * height_m
