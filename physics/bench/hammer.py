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
    """K = ρc², the isentropic modulus, with c the speed of sound.

    Range: water without free gas, from 1 to 110 °C, near atmospheric pressure.
    Source: IAPWS-95, through `chemicals`.

    >>> round(water_bulk_modulus_pa(20) / 1e9, 2)  # 998.2 × 1482²
    2.19
    """
    from chemicals.iapws import iapws95_properties

    pressure_pa = ATMOSPHERE_PA + (water(temperature_c).vapour_pressure_pa or 0.0)
    state = iapws95_properties(temperature_c + ZERO_CELSIUS_K, pressure_pa)
    return float(state[0] * state[6] ** 2)


def wave_speed_m_s(
    bulk_modulus_pa: float, density_kg_m3: float, bore_m: float, wall_m: float, young_modulus_pa: float
) -> float:
    """c = √(K/ρ)/√(1 + KD/(Ee)).

    Range: a thin elastic wall that is free to move along the pipe; a liquid without free gas.
    Source: Korteweg, quoted second-hand.

    >>> round(wave_speed_m_s(2e9, 1000, 0.1, 0.001, 200e9))  # √(2·10⁶/2)
    1000
    """
    stretch = bulk_modulus_pa * bore_m / (young_modulus_pa * wall_m)
    return math.sqrt(bulk_modulus_pa / density_kg_m3 / (1 + stretch))


def reflection_time_s(length_m: float, speed_m_s: float) -> float:
    """T = 2L/c: the wave's way to the reservoir and back.

    Range: one wave speed along the pipe.
    Source: by definition.

    >>> reflection_time_s(500, 1000)
    1.0
    """
    return 2 * length_m / speed_m_s


def joukowsky_pa(density_kg_m3: float, speed_m_s: float, velocity_change_m_s: float) -> float:
    """Δp = ρcΔv.

    Range: a change within the reflection time; the liquid column does not part.
    Source: Joukowsky; it follows from the momentum balance across the wave.

    >>> joukowsky_pa(1000.0, 1200.0, 0.5)
    600000.0
    """
    return density_kg_m3 * speed_m_s * velocity_change_m_s


def slow_closing_share(reflection_s: float, closing_s: float) -> float:
    """The share of Joukowsky's rise that a slow closing gives: (2ρLΔv/t)/(ρcΔv) = T/t, and at most 1.

    Range: the velocity falls steadily over the time t. A valve that throttles late gives more.
    Source: Michaud, quoted second-hand.

    >>> slow_closing_share(1.0, 4.0), slow_closing_share(1.0, 0.5)
    (0.25, 1.0)
    """
    return reflection_s / max(closing_s, reflection_s)
