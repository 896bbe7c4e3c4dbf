"""Properties of water and of glycol mixtures."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

from .constants import ATMOSPHERE_PA, ZERO_CELSIUS_K

Glycol = Literal["ethylene", "propylene"]

WATER_RANGE_C = (1.0, 110.0)
GLYCOL_HIGHEST_C = 100.0
GLYCOL_HIGHEST_FRACTION = 0.6


@dataclass(frozen=True)
class Liquid:
    density_kg_m3: float
    viscosity_pa_s: float
    heat_capacity_j_kg_k: float | None = None
    vapour_pressure_pa: float | None = None
    source: str = ""

    @property
    def kinematic_viscosity_m2_s(self) -> float:
        """ν = μ/ρ.

        Range: a Newtonian liquid.
        Source: by definition.

        >>> Liquid(1000.0, 0.002).kinematic_viscosity_m2_s
        2e-06
        """
        return self.viscosity_pa_s / self.density_kg_m3


@lru_cache(maxsize=1024)
def water(temperature_c: float) -> Liquid:
    """Liquid water: ρ, c_p = f(T, p) and μ = f(T, ρ), at one atmosphere or just above its vapour pressure.

    Range: 1 to 110 °C, or ValueError.
    Source: IAPWS-95 and the IAPWS 2008 viscosity, through `chemicals`. The example is the tables' value.

    >>> round(water(20).density_kg_m3, 1), round(1000 * water(20).viscosity_pa_s, 3)
    (998.2, 1.002)
    """
    from chemicals.iapws import iapws95_properties, iapws95_Psat
    from chemicals.viscosity import mu_IAPWS

    if not WATER_RANGE_C[0] <= temperature_c <= WATER_RANGE_C[1]:
        raise ValueError(f"temperature_c must be within {WATER_RANGE_C}; got {temperature_c}")
    kelvin = temperature_c + ZERO_CELSIUS_K
    vapour_pressure_pa = iapws95_Psat(kelvin)
    state = iapws95_properties(kelvin, max(ATMOSPHERE_PA, 1.01 * vapour_pressure_pa))
    density = state[0]
    heat_capacity = state[5]
    viscosity = mu_IAPWS(kelvin, density)
    return Liquid(density, viscosity, heat_capacity, vapour_pressure_pa, "IAPWS-95, IAPWS 2008")


@lru_cache(maxsize=1024)
def glycol_mixture(glycol: Glycol, mass_fraction: float, temperature_c: float) -> Liquid:
    """Glycol in water: ρ, c_p, ln μ = Σ cᵢⱼ (x − x₀)ⁱ (T − T₀)ʲ, with x the mass fraction.

    The vapour pressure is that of water, an upper bound that errs towards a cavitation warning.

    Range: x from 0 to 0.6, and from the freezing point to 100 °C, or ValueError.
    Source: Melinder's fits, through `SecondaryCoolantProps`.

    >>> abs(glycol_mixture("ethylene", 0.0, 20).density_kg_m3 / 998.2 - 1) < 0.002  # the tables' water
    True
    """
    if not freezing_point_c(glycol, mass_fraction) <= temperature_c <= GLYCOL_HIGHEST_C:
        raise ValueError(f"the mixture is frozen or too hot at {temperature_c} °C")
    mixture = _mixture(glycol, mass_fraction)
    return Liquid(
        mixture.density(temperature_c),
        mixture.viscosity(temperature_c),
        mixture.specific_heat(temperature_c),
        water(max(temperature_c, WATER_RANGE_C[0])).vapour_pressure_pa,
        "Melinder (SecondaryCoolantProps)",
    )


def freezing_point_c(glycol: Glycol, mass_fraction: float) -> float:
    """T = Σ cᵢ (x − x₀)ⁱ, with x the mass fraction of glycol.

    Range: x from 0 to 0.6, or ValueError.
    Source: Melinder's fits, through `SecondaryCoolantProps`. The example is the Modelica Standard Library's
        figure for a 20:80 mixture.

    >>> round(freezing_point_c("ethylene", 0.2))
    -8
    """
    return float(_mixture(glycol, mass_fraction).freeze_point(mass_fraction))


def _mixture(glycol: Glycol, mass_fraction: float) -> Any:
    from scp.ethylene_glycol import EthyleneGlycol
    from scp.propylene_glycol import PropyleneGlycol

    if not 0 <= mass_fraction <= GLYCOL_HIGHEST_FRACTION:
        raise ValueError(f"mass_fraction must be from 0 to {GLYCOL_HIGHEST_FRACTION}; got {mass_fraction}")
    return (EthyleneGlycol if glycol == "ethylene" else PropyleneGlycol)(mass_fraction)
