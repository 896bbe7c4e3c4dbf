"""What a heat source needs for its heat, and how the need for heat follows the weather."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..constants import ZERO_CELSIUS_K

USUAL_CARNOT_FRACTION = 0.41

_LEAST_LIFT_K = 15.0
_DEW_POINT_C = 52.2
_DECLARED_AT_C = (30.0, 60.0)  # the returns of a boiler's part-load and full-load tests


def load_share(outdoor_c: ArrayLike, room_c: ArrayLike, design_outdoor_c: float) -> Floats:
    """Of the design load: f = (θ_room − θ_outdoor)/(θ_room − θ_design), and not below 0.

    Range: steady weather, with no gains from sun, people or appliances.
    Source: a heat loss in proportion to the difference in temperature.

    >>> float(load_share(0, 20, -20))
    0.5
    """
    return np.asarray(np.maximum(np.subtract(room_c, outdoor_c), 0.0) / np.subtract(room_c, design_outdoor_c))


def heat_pump_cop(outdoor_c: ArrayLike, supply_c: ArrayLike, carnot_fraction: float) -> Floats:
    """COP = fraction · T_supply/Δ, where the lift Δ = θ_supply − θ_outdoor counts as 15 K at least.

    Range: an air-source unit within its capacity, with no back-up heater.
    Source: Carnot. A fraction of 0.41 fits the medians of the Heat Pump Keymark records in hplib to 5 %.

    >>> round(float(heat_pump_cop(7, 35, 0.41)), 2)  # 0.41·308.15/28
    4.51
    """
    lift_k = np.maximum(np.subtract(supply_c, outdoor_c), _LEAST_LIFT_K)
    return np.asarray(carnot_fraction * (np.asarray(supply_c) + ZERO_CELSIUS_K) / lift_k)


def condensing_efficiency(return_c: ArrayLike, declared: float | None = None) -> Floats:
    """On the gross calorific value: η = 0.979 + 0.0017θ − 0.00007θ² below 52.2 °C, else 0.9129 − 0.0006θ.

    With `declared`, the curve is shifted until that is its mean at returns of 30 and 60 °C.

    Range: natural gas, with a return θ from 20 to 90 °C. It is a theoretical curve, with no cycling losses.
    Source: the code of the UK's Home Energy Model.

    >>> round(float(condensing_efficiency(30)), 3)
    0.967
    """
    back_c = np.clip(return_c, 20.0, 90.0)
    curve = np.where(
        back_c < _DEW_POINT_C, 0.979 + 0.0017 * back_c - 7e-5 * back_c**2, 0.9129 - 6e-4 * back_c
    )
    shift = 0.0 if declared is None else declared - float(condensing_efficiency(_DECLARED_AT_C).mean())
    return np.asarray(np.minimum(curve + shift, 1.0))
