"""Water hammer in one pipe without friction."""

import math
from typing import Literal

from ..constants import ATMOSPHERE_PA, ZERO_CELSIUS_K
from ..liquids import water

Material = Literal["steel", "stainless", "copper", "cast-iron", "pvc", "pe", "pex", "pp"]

# Guide values near 20 °C. Those of plastics vary twofold with grade, temperature and speed of loading.
YOUNG_MODULUS_PA: dict[Material, float] = {
    "steel": 210e9,
    "stainless": 200e9,
    "copper": 120e9,
    "cast-iron": 100e9,
    "pvc": 3e9,
    "pe": 1e9,
    "pex": 0.8e9,
    "pp": 0.9e9,
}


def water_bulk_modulus_pa(temperature_c: float) -> float:
    """Isentropic, ρc², by IAPWS-95 through `chemicals`."""
    from chemicals.iapws import iapws95_properties

    pressure_pa = ATMOSPHERE_PA + (water(temperature_c).vapour_pressure_pa or 0.0)
    state = iapws95_properties(temperature_c + ZERO_CELSIUS_K, pressure_pa)
    return float(state[0] * state[6] ** 2)


def wave_speed_m_s(
    bulk_modulus_pa: float, density_kg_m3: float, bore_m: float, wall_m: float, young_modulus_pa: float
) -> float:
    """Korteweg's c = √(K/ρ)/√(1 + KD/(Ee)), for a thin wall that is free to move along the pipe."""
    stretch = bulk_modulus_pa * bore_m / (young_modulus_pa * wall_m)
    return math.sqrt(bulk_modulus_pa / density_kg_m3 / (1 + stretch))


def reflection_time_s(length_m: float, speed_m_s: float) -> float:
    return 2 * length_m / speed_m_s


def joukowsky_pa(density_kg_m3: float, speed_m_s: float, velocity_change_m_s: float) -> float:
    return density_kg_m3 * speed_m_s * velocity_change_m_s


def slow_closing_share(reflection_s: float, closing_s: float) -> float:
    """The share of Joukowsky's rise that a steady slowing down gives: Michaud's 2ρLΔv/t over ρcΔv."""
    return reflection_s / max(closing_s, reflection_s)
