"""Floors with pipes in screed, after EN 1264: q = K_H · ΔT_log, upwards, for a square metre.

An excess is a temperature less the room's, and a capacity is the mass flow times the specific heat.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from . import floor_tables as tables

_SURFACE_M2K_W = 1 / 10.8
_WIDEST_TABULATED_M = tables.SPACING_M[-1]
_MOST_NEWTON_STEPS = 60
_COLD = 50.0  # ln(inlet/outlet excess) of water that leaves at the room's temperature


class BuildUp(NamedTuple):
    spacing_m: float
    covering_m2k_w: float
    cover_m: float = 0.045  # the screed above the pipe's crown
    screed_w_m_k: float = 1.2
    pipe_m: float = 0.016  # outer diameter
    wall_m: float = 0.002
    wall_w_m_k: float = 0.35


@lru_cache(maxsize=1024)
def transmittance_w_m2k(floor: BuildUp) -> float:
    """K_H = B·a_B·a_T^(1 − T/0.075)·a_u^(100·(0.045 − s_u))·a_D^(250·(D − 0.020)), with B near 6.7.

    Range: spacing from 0.05 m, pipes of 8 to 30 mm, 10 mm of cover or more, coverings to 0.15 m²·K/W.
    A heavier covering is added as a resistance in series. The tables are interpolated linearly.
    Source: after EN 1264-2, type A, quoted second-hand from AixLib.

    >>> round(transmittance_w_m2k(BuildUp(0.15, 0.0)), 2)
    5.54
    """
    spacing_m, covering, cover_m = floor.spacing_m, floor.covering_m2k_w, floor.cover_m
    deepest_m, heaviest = max(0.1, spacing_m / 2), tables.COVERING_M2K_W[-1]
    if cover_m > deepest_m or covering > heaviest:
        within = floor._replace(cover_m=min(cover_m, deepest_m), covering_m2k_w=min(covering, heaviest))
        return 1 / (1 / transmittance_w_m2k(within) + upward_m2k_w(floor) - upward_m2k_w(within))
    if spacing_m > _WIDEST_TABULATED_M:
        widest = floor._replace(spacing_m=_WIDEST_TABULATED_M)
        return transmittance_w_m2k(widest) * _WIDEST_TABULATED_M / spacing_m
    at = (spacing_m, tables.SPACING_M, covering, tables.COVERING_M2K_W)
    product = (_SURFACE_M2K_W + 0.045) / (_SURFACE_M2K_W + 0.045 / floor.screed_w_m_k + covering)
    product *= float(np.interp(covering, tables.COVERING_M2K_W, tables.A_SPACING)) ** (1 - spacing_m / 0.075)
    product *= _looked_up(tables.A_COVER, *at) ** (100 * (0.045 - cover_m))
    product *= _looked_up(tables.A_DIAMETER, *at) ** (250 * (floor.pipe_m - 0.020))
    wall = math.log(floor.pipe_m / (floor.pipe_m - 2 * floor.wall_m)) / (2 * floor.wall_w_m_k)
    usual_wall = math.log(floor.pipe_m / (floor.pipe_m - 0.004)) / 0.70
    return float(product / (1 / 6.7 + 1.1 / math.pi * product * spacing_m * (wall - usual_wall)))


@lru_cache(maxsize=1024)
def limit_w_m2(floor: BuildUp, surface_excess_k: float) -> float:
    """q_G = K_H·φ·(B_G/K_H)^(1/(1 − n_G)), at most 100·φ, with φ = (excess/9 K)^1.1.

    It is the output at which the warmest line, above the pipe, reaches the allowed excess.

    Range: as `transmittance_w_m2k`, with an excess of zero or more.
    Source: after EN 1264-2, quoted second-hand from AixLib. The example is in Uponor's Tacker table.

    >>> round(limit_w_m2(BuildUp(0.30, 0.0), 9))
    77
    """
    if floor.spacing_m > _WIDEST_TABULATED_M:
        widest = floor._replace(spacing_m=_WIDEST_TABULATED_M)
        return limit_w_m2(widest, surface_excess_k) * _WIDEST_TABULATED_M / floor.spacing_m
    screed = floor.cover_m / floor.screed_w_m_k
    if screed > tables.SCREED_M2K_W[-1]:
        ratio = floor.cover_m / floor.spacing_m
        factor = float(np.interp(ratio, tables.DEPTH_RATIO, tables.DEEP_LIMIT_FACTOR))
        exponent = float(np.interp(ratio, tables.DEPTH_RATIO, tables.DEEP_LIMIT_EXPONENT))
    else:
        column = (screed, tables.SCREED_M2K_W)
        factor = _looked_up(tables.LIMIT_FACTOR, floor.spacing_m, tables.SPACING_M, *column)
        exponent = _looked_up(
            tables.LIMIT_EXPONENT, floor.spacing_m, tables.LIMIT_EXPONENT_SPACING_M, *column
        )
    transmittance = transmittance_w_m2k(floor)
    at_9_k = min(transmittance * (factor / transmittance) ** (1 / (1 - exponent)), 100.0)
    return float(at_9_k * (surface_excess_k / 9) ** 1.1)


def surface_excess_k(output_w_m2: float) -> float:
    """The mean surface temperature above the room's, from q = 8.92·ΔT^1.1.

    Range: a heated floor, with an output of zero or more.
    Source: the basic characteristic curve, after EN 1264-2, quoted second-hand.

    >>> round(surface_excess_k(100), 1)
    9.0
    """
    return float((output_w_m2 / 8.92) ** (1 / 1.1))


def upward_m2k_w(floor: BuildUp) -> float:
    """R_o = 1/10.8 + R_B + s_u/λ_E. The loss downwards is q_u = (R_o·q + θ_room − θ_below)/R_u.

    Range: any build-up.
    Source: after EN 1264-3, quoted second-hand.

    >>> round(upward_m2k_w(BuildUp(0.15, 0.1)), 3)
    0.23
    """
    return _SURFACE_M2K_W + floor.covering_m2k_w + floor.cover_m / floor.screed_w_m_k


def effectiveness(
    conductance_w_k: ArrayLike, steady_w: ArrayLike, capacity_w_k: ArrayLike, inlet_excess_k: ArrayLike
) -> Floats:
    """ε = 1 − e⁻ˣ: the share of its inlet excess that the water loses to G·ΔT_log + a steady loss.

    G = K_H·A·(1 + R_o/R_u), and the steady loss is A·(θ_room − θ_below)/R_u. The water's balance,
    (C − G/x)·ε = steady/excess, is concave in x, so Newton's method closes in from the left.

    Range: any flow. The water is taken to cool no further than to the room's temperature.
    Source: derived from the output and the downward loss after EN 1264-3.

    >>> round(float(effectiveness(100, 0, 100, 15)), 4)  # 1 − 1/e
    0.6321
    """
    conductance, capacity = np.asarray(conductance_w_k, float), np.maximum(capacity_w_k, 1e-12)
    steady_w_k = np.asarray(steady_w, float) / np.maximum(inlet_excess_k, 1e-9)
    x = np.clip(conductance / capacity, 1e-6, _COLD)
    for _ in range(_MOST_NEWTON_STEPS):
        lost, left = -np.expm1(-x), np.exp(-x)
        miss = (capacity - conductance / x) * lost - steady_w_k
        slope = capacity * left + conductance * (lost - x * left) / x**2
        before, x = x, np.clip(x - miss / slope, 1e-6, _COLD)
        if (np.abs(x - before) <= 1e-7 * x).all():  # what is left is about the square of this step
            break
    return np.asarray(-np.expm1(-x), float)


def _looked_up(
    table: Sequence[Sequence[float]],
    row: float,
    rows: Sequence[float],
    column: float,
    columns: Sequence[float],
) -> float:
    return float(np.interp(row, rows, [np.interp(column, columns, line) for line in table]))
