"""How a valve's Kv follows its opening."""

from typing import Literal

from .arrays import Floats

Characteristic = Literal["quick-opening", "linear", "equal-percentage"]

SEAT_SHARE = 0.52  # an estimate: a seat's Kv for each kelvin, over the valve's greatest Kv at 2 K


def relative_kv(characteristic: Characteristic, opening: Floats, rangeability: float) -> Floats:
    """Kv/Kvs = √x (quick-opening), x (linear) or R^(x − 1) (equal-percentage, with the rangeability R).

    Range: x from 0 to 1, and R > 1. The last gives 1/R at x = 0, where a real valve is shut.
    Source: the definitions of the ideal characteristics.

    >>> relative_kv("quick-opening", 0.25, 25), relative_kv("equal-percentage", 0.5, 25)
    (0.5, 0.2)
    """
    if characteristic == "equal-percentage":
        return rangeability ** (opening - 1)
    return opening**0.5 if characteristic == "quick-opening" else opening


def kv_at_band(kv: float, stated_k: float, wanted_k: float, seat_kv_per_k: float) -> float:
    """A thermostatic valve's Kv at another proportional band: 1/Kv² = 1/Kv₀² + (1/xp² − 1/xp₀²)/k².

    The presetting and the seat are resistances in series, and the seat's Kv is k·xp.
    Range: bands up to the stated one; beyond it the stem nears its stop.
    Source: derived. IMI Heimeier's V-exact II has k = 0.346 m³/h a kelvin, with which this gives its
    published values at 1 K within 8 %: at setting 8, 0.343 from 0.670 at 2 K.

    >>> round(kv_at_band(0.670, 2, 1, 0.346), 3)
    0.343
    """
    return float((kv**-2 + (wanted_k**-2 - stated_k**-2) / seat_kv_per_k**2) ** -0.5)
