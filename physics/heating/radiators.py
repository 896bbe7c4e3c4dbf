"""Radiators by the exponent law on the logarithmic mean: output = rated · (ΔT_log / 49.83 K)ⁿ.

The rating is at 75/65/20 °C (EN 442). An excess is a water temperature less the room's, and a
capacity is the mass flow times the specific heat. The law overstates the output at very low flows.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..roots import inverse

USUAL_EXPONENT = 1.3
RATED_EXCESS_K = 10 / math.log(55 / 45)

_NEWTON_STEPS = 8


def log_mean_k(inlet_excess_k: ArrayLike, outlet_excess_k: ArrayLike) -> Floats:
    """ΔT_log = (ΔT_in − ΔT_out)/ln(ΔT_in/ΔT_out).

    Range: both excesses above zero. It is zero where the water would leave no warmer than the room.
    Source: by definition. The example is the rating point, 75/65/20 °C.

    >>> round(float(log_mean_k(55, 45)), 2)
    49.83
    """
    inlet, outlet = np.asarray(inlet_excess_k, float), np.asarray(outlet_excess_k, float)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = np.where(inlet == outlet, inlet, (inlet - outlet) / np.log(inlet / outlet))
    return np.where((inlet > 0) & (outlet > 0), mean, 0.0)


def output_share(inlet_excess_k: ArrayLike, outlet_excess_k: ArrayLike, exponent: ArrayLike) -> Floats:
    """Output over rated output at given temperatures: Φ/Φ_rated = (ΔT_log/49.83 K)ⁿ.

    Range: water warmer than the room, at flows that are not very low; n is about 1.3.
    Source: the exponent law of EN 442, quoted second-hand, here on the logarithmic mean.

    >>> round(float(output_share(35, 25, 1.3)), 3)  # 55/45/20 °C: (29.72/49.83)^1.3
    0.511
    """
    mean_k = log_mean_k(inlet_excess_k, outlet_excess_k)
    return np.asarray((mean_k / RATED_EXCESS_K) ** np.asarray(exponent, float))


def effectiveness(
    rated_w: ArrayLike, exponent: ArrayLike, capacity_w_k: ArrayLike, inlet_excess_k: ArrayLike
) -> Floats:
    """ε = 1 − e⁻ˣ: the share of its inlet excess that the water loses at a given flow; 1 at no flow.

    With x = ln(inlet/outlet excess), the law and the water's balance give x = a·((1 − e⁻ˣ)/x)ⁿ⁻¹.
    In ln x its slope lies between 1 and n, so Newton's method needs few steps from any start.

    Range: as `output_share`, with a rated output above zero.
    Source: derived from the exponent law and the water's heat balance.

    >>> round(float(effectiveness(1000, 1.3, 100, 55)), 4)  # at the rating point, 10 K of 55
    0.1818
    """
    power = np.asarray(exponent, float) - 1
    at_inlet_w_k = np.asarray(rated_w, float) / RATED_EXCESS_K
    at_inlet_w_k = at_inlet_w_k * (np.maximum(inlet_excess_k, 1e-9) / RATED_EXCESS_K) ** power
    units = at_inlet_w_k / np.maximum(capacity_w_k, 1e-12)
    x = units
    for _ in range(_NEWTON_STEPS):
        lost = -np.expm1(-x)
        miss = np.log(x / units) - power * np.log(lost / x)
        x = x * np.exp(-miss / (1 + power * (1 - x * (1 - lost) / lost)))
    return np.asarray(-np.expm1(-x), float)


def needed_excess_k(
    load_w: Floats | float, rated_w: Floats | float, exponent: Floats | float, capacity_w_k: Floats | float
) -> Floats:
    """The inlet excess that gives this load at this flow: ΔT_in = δ/(1 − exp(−δ/ΔT_log)).

    δ = load/capacity is the water's cooling, and ΔT_log = 49.83 K·(load/rated)^(1/n).

    Range: as `output_share`, with load and flow above zero.
    Source: derived from the exponent law and the water's heat balance.

    >>> round(float(needed_excess_k(1000, 1000, 1.3, 100)), 6)  # the rating point
    55.0
    """
    mean_k = needed_mean_k(load_w, rated_w, exponent)
    drop_k = load_w / capacity_w_k
    return np.asarray(drop_k / -np.expm1(-drop_k / mean_k), float)


def needed_mean_k(load_w: Floats | float, rated_w: Floats | float, exponent: Floats | float) -> Floats:
    """ΔT_log = 49.83 K·(load/rated)^(1/n).

    Range: as `output_share`.
    Source: the exponent law, turned round.

    >>> round(float(needed_mean_k(511, 1000, 1.3)), 1)
    29.7
    """
    return np.asarray(RATED_EXCESS_K * (load_w / rated_w) ** (1 / exponent), float)


def cooling_k(inlet_excess_k: float, mean_k: float) -> float:
    """The water's cooling, inlet·(1 − e⁻ˣ), where (1 − e⁻ˣ)/x = mean/inlet.

    Range: a mean above zero. The cooling is zero where the inlet is no warmer than the mean.
    Source: the logarithmic mean, turned round.

    >>> round(cooling_k(55, RATED_EXCESS_K), 6)
    10.0
    """
    if mean_k >= inlet_excess_k * (1 - 1e-9):
        return 0.0
    ratio = mean_k / inlet_excess_k
    return -inlet_excess_k * math.expm1(-inverse(lambda x: -math.expm1(-x) / x, ratio, 1e-10, 2 / ratio))
