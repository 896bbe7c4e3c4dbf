"""Darcy friction factors, with their slopes and a smooth bridge over the transition."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Flags, Floats
from .constants import FOOT_M, GRAVITY_M_S2

LawName = Literal["colebrook", "epanet", "blasius", "schiller-hermann"]

LAMINAR_PRODUCT = 64.0  # λ·Re in a round pipe
LAMINAR_LIMIT = 2300.0
TURBULENT_LIMIT = 4000.0
HAZEN_WILLIAMS_EXPONENT = 1.852

_HALF_LN10 = math.log(10) / 2


# Each turbulent law takes Re and k/D, and gives λ and its exponent d(ln λ)/d(ln Re).


def colebrook(reynolds: Floats, relative_roughness: Floats) -> tuple[Floats, Floats]:
    """1/√λ = −2 log₁₀(k/3.7D + 2.51/(Re √λ)), solved to rounding error.

    With x = ln(10)/(2√λ) it reads x + ln(a + x) = b. Two fourth-order steps solve that (Clamond's method).

    Range: Re from 4000 to 10⁸, and k/D up to 0.05.
    Source: Colebrook, J. ICE 11(4), 1939; Clamond, Ind. Eng. Chem. Res. 48(7), 2009. Both are quoted
        second-hand from `fluids`, whose example this is.

    >>> colebrook(np.array([1e5]), np.array([1e-4]))[0].round(8)
    array([0.01851387])
    """
    scaled = reynolds * (_HALF_LN10 / 2.51)
    a = scaled * (relative_roughness / 3.7)
    b = np.log(scaled)
    x = b - 0.2
    for _ in range(2):
        inner = a + x
        outer = inner + 1
        error = (np.log(inner) + x - b) / outer
        x = x - (outer + error / 2) * error * inner / (outer + error * (1 + error / 3))
    return (_HALF_LN10 / x) ** 2, -2 / (1 + a + x)


def swamee_jain(reynolds: Floats, relative_roughness: Floats) -> tuple[Floats, Floats]:
    """λ = 0.25 / log₁₀²(k/3.7D + 5.74/Re^0.9).

    Range: Re from 5000 to 10⁸, and k/D from 10⁻⁶ to 0.05. EPANET uses it from Re 4000.
    Source: Swamee and Jain, J. Hydraulics Division 102(5), 1976, quoted second-hand from `fluids`, whose
        example this is.

    >>> swamee_jain(np.array([1e5]), np.array([1e-4]))[0].round(6)
    array([0.018452])
    """
    viscous = 5.74 * np.exp(-0.9 * np.log(reynolds))
    total = viscous + relative_roughness / 3.7
    log = np.log(total)
    return (_HALF_LN10 / log) ** 2, 1.8 * viscous / (total * log)


def blasius(reynolds: Floats, relative_roughness: Floats) -> tuple[Floats, Floats]:
    """λ = 0.316 Re^−0.25.

    Range: smooth pipes, Re from 4000 to 80,000.
    Source: Blasius, 1913, quoted second-hand, with his 0.3164 rounded.

    >>> blasius(np.array([1e4]), np.zeros(1))
    (array([0.0316]), array([-0.25]))
    """
    return 0.316 * reynolds**-0.25, np.full_like(reynolds, -0.25)


def schiller_hermann(reynolds: Floats, relative_roughness: Floats) -> tuple[Floats, Floats]:
    """λ = 0.0054 + 0.396 Re^−0.3.

    Range: smooth pipes, Re up to 1.5·10⁶.
    Source: Schiller and Hermann, quoted second-hand.

    >>> schiller_hermann(np.array([1e5]), np.zeros(1))[0].round(5)  # 0.0054 + 0.396/31.62
    array([0.01792])
    """
    falling = 0.396 * reynolds**-0.3
    return 0.0054 + falling, -0.3 * falling / (0.0054 + falling)


@dataclass(frozen=True)
class Law:
    turbulent: Callable[[Floats, Floats], tuple[Floats, Floats]]
    laminar_limit: float = LAMINAR_LIMIT
    highest_reynolds: float = 1e8
    highest_relative_roughness: float = 0.05  # the edge of Moody's chart
    smooth_only: bool = False
    pipe_scale: float = 1.0
    zeta_scale: float = 1.0


# EPANET works with g = 32.2 ft/s², and with 0.02517 for 8/(π²g) in minor losses. Its losses are thus
# 0.08 % and 0.09 % low, which shows in a small flow between two nearly equal heads.
_GRAVITY_FT_S2 = GRAVITY_M_S2 / FOOT_M
_EPANET = Law(
    swamee_jain,
    laminar_limit=2000.0,
    pipe_scale=_GRAVITY_FT_S2 / 32.2,
    zeta_scale=0.02517 * math.pi**2 * _GRAVITY_FT_S2 / 8,
)


LAWS: dict[LawName, Law] = {
    "colebrook": Law(colebrook),
    "epanet": _EPANET,
    "blasius": Law(blasius, highest_reynolds=8e4, smooth_only=True),
    "schiller-hermann": Law(schiller_hermann, highest_reynolds=1.5e6, smooth_only=True),
}


def friction_product(reynolds: Floats, relative_roughness: Floats, law: LawName) -> tuple[Floats, Floats]:
    """λ·Re, which stays finite at rest, and the exponent d(ln λ)/d(ln Re). Laminar flow has λ·Re = 64.

    The transition is the cubic in Re that meets the laminar and the turbulent law in value and slope.

    Range: Re from 0 to the law's limit; both arrays have one shape. In the transition λ is an estimate.
    Source: Hagen–Poiseuille, and the turbulent law's own. The cubic is a numerical device, as in EPANET 2.

    >>> friction_product(np.array([0.0, 1e4]), np.zeros(2), "blasius")[0]
    array([ 64., 316.])
    """
    rule = LAWS[law]
    re = reynolds.ravel()
    factor, exponent = rule.turbulent(np.maximum(re, TURBULENT_LIMIT), relative_roughness.ravel())
    laminar = re <= rule.laminar_limit
    (between,) = (~laminar & (re < TURBULENT_LIMIT)).nonzero()
    if between.size:
        bridged = _bridge(re[between], rule.laminar_limit, factor[between], exponent[between])
        factor[between], exponent[between] = bridged
    product = factor * re
    product[laminar], exponent[laminar] = LAMINAR_PRODUCT, -1.0
    return product.reshape(reynolds.shape), exponent.reshape(reynolds.shape)


def friction_factor(
    reynolds: ArrayLike, relative_roughness: ArrayLike = 0.0, law: LawName = "colebrook"
) -> Floats:
    """λ = 64/Re in laminar flow, the chosen law from Re 4000, and a cubic between. Inputs broadcast.

    Range: Re above zero and k/D not below, or ValueError. The law's upper limits, in `LAWS`, are not checked.
    Source: as `friction_product`.

    >>> friction_factor([100, 1e4], law="blasius").round(4).tolist()
    [0.64, 0.0316]
    """
    re, roughness = np.broadcast_arrays(np.asarray(reynolds, float), np.asarray(relative_roughness, float))
    if not np.all((re > 0) & (roughness >= 0)):
        raise ValueError("reynolds must be positive and relative_roughness not negative")
    return np.asarray(friction_product(re, roughness, law)[0] / re)


def is_hydraulically_smooth(reynolds: Floats, relative_roughness: Floats, factor: Floats) -> Flags:
    """Whether the roughness stays inside the viscous sublayer: k⁺ = Re (k/D) √(λ/8) ≤ 5.

    Range: turbulent flow; k is the equivalent sand roughness.
    Source: the usual bound from Nikuradse's experiments, quoted second-hand.

    >>> is_hydraulically_smooth(1e5, np.array([0.0009, 0.0011]), 0.02).tolist()  # k⁺ 4.5 and 5.5
    [True, False]
    """
    return reynolds * relative_roughness * np.sqrt(factor / 8) <= 5


def hazen_williams_resistance(coefficient: Floats, bore_m: Floats, length_m: Floats) -> Floats:
    """r in h = r Q^1.852, with h in m and Q in m³/s: r = 10.667 L/(C^1.852 D^4.871).

    Range: cold water in turbulent flow, in round pipes from about 50 mm. It is empirical.
    Source: EPANET's form of the Hazen–Williams formula, which has 4.727 for feet and ft³/s.

    >>> round(float(hazen_williams_resistance(100.0, 0.3, 1000.0) * 0.1**1.852), 1)  # 100 L/s
    10.4
    """
    constant = 4.727 * FOOT_M ** (4.871 - 3 * HAZEN_WILLIAMS_EXPONENT)
    return np.asarray(constant * length_m / (coefficient**HAZEN_WILLIAMS_EXPONENT * bore_m**4.871))


def manning_resistance(coefficient: Floats, bore_m: Floats, length_m: Floats) -> Floats:
    """r in h = r Q², with h in m and Q in m³/s: r = L (n/1.49A)² (D/4)^−1.333, worked in feet.

    Range: rough turbulent flow of water in a full round pipe. With 1.49 for 1.486 it is 0.6 % below the
        metric formula.
    Source: EPANET's form of the Chezy–Manning formula.

    >>> round(float(manning_resistance(0.013, 0.3, 1000.0) * 0.1**2), 1)  # 10.29 n²LQ²/D^(16/3) is 10.7
    10.6
    """
    bore_ft = bore_m / FOOT_M
    per_foot = (coefficient / (1.49 * math.pi / 4 * bore_ft**2)) ** 2 * (bore_ft / 4) ** -1.333
    return np.asarray(per_foot * length_m / FOOT_M**6)


def _bridge(
    reynolds: Floats, start: float, end_factor: Floats, end_exponent: Floats
) -> tuple[Floats, Floats]:
    width = TURBULENT_LIMIT - start
    start_factor = LAMINAR_PRODUCT / start
    start_slope = -start_factor * width / start
    end_slope = end_factor * end_exponent * (width / TURBULENT_LIMIT)
    rise = end_factor - start_factor
    cubic = start_slope + end_slope - 2 * rise
    square = rise - start_slope - cubic
    t = (reynolds - start) / width
    factor = start_factor + t * (start_slope + t * (square + t * cubic))
    return factor, (start_slope + t * (2 * square + 3 * t * cubic)) * reynolds / (width * factor)
