"""A room's design heat load, after the simplified method of EN 12831."""

AIR_W_H_M3_K = 0.34


def transmission_w(area_m2: float, u_w_m2k: float, difference_k: float) -> float:
    """Φ = A·U·Δθ, where U includes the thermal bridges and Δθ = f·(θ_room − θ_outdoor).

    Range: steady state. The difference is negative where the far side is warmer.
    Source: after EN 12831-1, quoted second-hand.

    >>> transmission_w(20, 0.25, 40)
    200.0
    """
    return area_m2 * u_w_m2k * difference_k


def ventilation_w(volume_m3: float, air_changes_per_h: float, difference_k: float) -> float:
    """Φ = 0.34·n·V·Δθ, with V in m³ and n in 1/h.

    Range: air near 20 °C, all of it from outdoors.
    Source: after EN 12831-1, quoted second-hand.

    >>> round(ventilation_w(52, 0.5, 40), 1)
    353.6
    """
    return AIR_W_H_M3_K * air_changes_per_h * volume_m3 * difference_k


def ground_u_w_m2k(u_w_m2k: float, slab_m2: float, perimeter_m: float) -> float:
    """The equivalent U-value of a slab at ground level with the soil under it, by B′ = 2·area/perimeter.

    U_eq = 0.9671/(−7.455 + (10.76 + B′)^0.5532 + 9.773^0.6027 + (0.0265 + U)^−0.9296) − 0.0203

    Range: B′ from 2 to 50 m. Five slabs came out 2 to 11 % above ISO 13370.
    Source: after EN 12831-1, annex E, quoted second-hand from the library python-hvac.

    >>> round(ground_u_w_m2k(0.3, 100, 40), 3)
    0.226
    """
    width_m = min(max(2 * slab_m2 / perimeter_m, 2), 50)
    resistance = -7.455 + (10.76 + width_m) ** 0.5532 + 9.773**0.6027 + (0.0265 + u_w_m2k) ** -0.9296
    return max(float(0.9671 / resistance) - 0.0203, 0.0)


def ground_difference_k(room_c: float, year_mean_c: float) -> float:
    """Δθ = 1.45·(θ_room − θ_mean), for use with the equivalent U-value.

    Range: groundwater deeper than 1 m.
    Source: after EN 12831-1; an estimate, since the factor was not checked against the standard.

    >>> round(ground_difference_k(20, 7.6), 2)
    17.98
    """
    return 1.45 * (room_c - year_mean_c)
