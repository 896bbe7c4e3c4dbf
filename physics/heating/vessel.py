"""A diaphragm expansion vessel, after EN 12828 as quoted second-hand. Pressures are gauge."""

_RESERVE_SHARE = 0.005
_LEAST_RESERVE_M3 = 3e-3
_ATMOSPHERE_PA = 1e5  # the standard rounds it to 1 bar


def expansion_m3(volume_m3: float, cold_density_kg_m3: float, hot_density_kg_m3: float) -> float:
    """V_e = V(1 − ρ_hot/ρ_cold), and never below zero.

    Range: the pipes and radiators are taken not to expand.
    Source: EN 12828, quoted second-hand.

    >>> round(expansion_m3(0.2, 1000, 975), 6)
    0.005
    """
    return volume_m3 * max(1 - hot_density_kg_m3 / cold_density_kg_m3, 0.0)


def reserve_m3(volume_m3: float) -> float:
    """V_reserve = max(0.5 % of V, 3 L).

    Range: a closed system with a diaphragm vessel.
    Source: EN 12828, quoted second-hand.

    >>> reserve_m3(0.2), reserve_m3(1.0)
    (0.003, 0.005)
    """
    return max(_RESERVE_SHARE * volume_m3, _LEAST_RESERVE_M3)


def vessel_m3(taken_up_m3: float, precharge_pa: float, final_pa: float) -> float:
    """V_n = (V_e + V_reserve)(p_end + 1 bar)/(p_end − p₀): the nominal volume that takes both up.

    Range: the final pressure is above the precharge; the gas stays at one temperature.
    Source: EN 12828, quoted second-hand; it follows from Boyle's law.

    >>> round(vessel_m3(0.0075, 1e5, 2.5e5), 6)  # 7.5 L × 3.5/1.5
    0.0175
    """
    return taken_up_m3 * (final_pa + _ATMOSPHERE_PA) / (final_pa - precharge_pa)
