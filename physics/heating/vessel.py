"""A diaphragm expansion vessel, after EN 12828 as quoted second-hand. Pressures are gauge."""

_RESERVE_SHARE = 0.005
_LEAST_RESERVE_M3 = 3e-3
_ATMOSPHERE_PA = 1e5  # the standard rounds it to 1 bar


def expansion_m3(volume_m3: float, cold_density_kg_m3: float, hot_density_kg_m3: float) -> float:
    return volume_m3 * max(1 - hot_density_kg_m3 / cold_density_kg_m3, 0.0)


def reserve_m3(volume_m3: float) -> float:
    return max(_RESERVE_SHARE * volume_m3, _LEAST_RESERVE_M3)


def vessel_m3(taken_up_m3: float, precharge_pa: float, final_pa: float) -> float:
    """The nominal volume that takes up the expansion and the reserve. `final_pa` is above the precharge."""
    return taken_up_m3 * (final_pa + _ATMOSPHERE_PA) / (final_pa - precharge_pa)
