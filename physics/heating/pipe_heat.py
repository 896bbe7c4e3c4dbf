"""Heat lost from a pipe in still air, and the pull of gravity on water of unlike temperatures.

An excess is a temperature less the air's, and a capacity is the mass flow times the specific heat.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..constants import GRAVITY_M_S2, ZERO_CELSIUS_K

SURFACE_STEPS = 4

_STEFAN_BOLTZMANN_W_M2_K4 = 5.670374e-8
_USUAL_SURFACE_W_M2_K = 7.0  # between bright foil and paint


def shell_resistance_m_k_w(inner_m: ArrayLike, outer_m: ArrayLike, conductivity_w_m_k: ArrayLike) -> Floats:
    """Of a metre of pipe wall or insulation: R′ = ln(D/d)/(2πλ).

    Range: steady radial conduction.
    Source: Fourier's law in a cylinder. The example is 20 mm of foam on a 22 mm pipe.

    >>> round(float(shell_resistance_m_k_w(0.022, 0.062, 0.035)), 2)  # 1.0361/0.21991
    4.71
    """
    return np.asarray(np.log(np.divide(outer_m, inner_m)) / (2 * np.pi * np.asarray(conductivity_w_m_k)))


def surface_coefficient_w_m2_k(
    excess_k: ArrayLike, air_c: ArrayLike, outer_m: ArrayLike, emissivity: ArrayLike
) -> Floats:
    """Convection and radiation: h = 1.25·(|ΔT|/D)^0.25 + ε·σ·(T_s² + T_a²)·(T_s + T_a).

    Range: a level pipe in still air, with D³·ΔT up to 10 m³·K; not one buried in screed or a wall.
    Source: after ISO 12241, recalled. The example is roymech.org's 27 W/m for bare DN 15 steel at 50 °C.

    >>> round(float(surface_coefficient_w_m2_k(30, 20, 0.0213, 0.9)) * np.pi * 0.0213 * 30)
    27
    """
    air_k = np.asarray(air_c, float) + ZERO_CELSIUS_K
    surface_k = air_k + np.asarray(excess_k, float)
    convection = 1.25 * np.sqrt(np.sqrt(np.abs(excess_k) / np.asarray(outer_m)))
    radiation = _STEFAN_BOLTZMANN_W_M2_K4 * (surface_k**2 + air_k**2) * (surface_k + air_k)
    return np.asarray(convection + np.asarray(emissivity) * radiation)


def conductance_w_m_k(
    excess_k: ArrayLike,
    air_c: ArrayLike,
    outer_m: ArrayLike,
    emissivity: ArrayLike,
    shells_m_k_w: ArrayLike,
    steps: int = SURFACE_STEPS,
) -> Floats:
    """From the water to the air: 1/U′ = ΣR′ + 1/(π·D·h), with h at the surface's own temperature.

    That temperature is found in steps. The first leaves U′ within 20 %, and the fourth within 0.1 %.

    Range: as `surface_coefficient_w_m2_k`. The film inside the pipe is neglected.
    Source: resistances in series. The example is 22 mm with 20 mm of foam, at 70 °C in air at 20 °C.

    >>> round(float(conductance_w_m_k(50, 20, 0.062, 0.9, 4.711)) * 50, 1)
    9.5
    """
    girth_m = np.pi * np.asarray(outer_m)
    shells_m2_k_w = girth_m * np.asarray(shells_m_k_w)
    film: ArrayLike = _USUAL_SURFACE_W_M2_K
    for _ in range(steps if shells_m2_k_w.any() else 1):
        film = surface_coefficient_w_m2_k(excess_k / (1 + shells_m2_k_w * film), air_c, outer_m, emissivity)
    return np.asarray(girth_m * film / (1 + shells_m2_k_w * film))


def cooled_share(conductance_w_k: ArrayLike, capacity_w_k: ArrayLike) -> Floats:
    """The share of its excess that the water loses along a pipe: ε = 1 − exp(−U′·L/(ṁ·c)).

    Range: a constant U′; it is 1 at no flow.
    Source: the water's heat balance. The example is 50 kg/h at 70 °C along 10 m, with U′ = 0.19.

    >>> round(70 - 50 * float(cooled_share(1.9, 50 / 3600 * 4190)), 2)
    68.39
    """
    return np.asarray(-np.expm1(-np.divide(conductance_w_k, np.maximum(capacity_w_k, 1e-12))))


def mean_excess_share(cooled: ArrayLike) -> Floats:
    """The excess along such a pipe over that at its inlet: mean/inlet = −ε/ln(1 − ε).

    Range: ε from 0 to 1.
    Source: the mean of an exponential.

    >>> round(float(mean_excess_share(0.5)), 4)  # 0.5/ln 2
    0.7213
    """
    share = np.clip(cooled, 1e-12, 1 - 1e-15)
    return np.asarray(-share / np.log1p(-share))


def lift_pa(rise_m: ArrayLike, density_kg_m3: ArrayLike, reference_kg_m3: float) -> Floats:
    """What drives a column upwards among water of the reference density: Δp = g·H·(ρ_ref − ρ).

    Range: any. Round a closed loop the reference cancels.
    Source: hydrostatics. The example is 90/70 °C, for which tzb-info.cz gives 123 Pa a metre.

    >>> round(float(lift_pa(1, 965.3, 977.8)))
    123
    """
    return np.asarray(GRAVITY_M_S2 * np.asarray(rise_m) * (reference_kg_m3 - np.asarray(density_kg_m3)))
