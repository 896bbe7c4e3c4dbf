"""Inherent characteristics of valves: Kv/Kvs against the relative opening x, from 0 to 1."""

from typing import Literal

from .arrays import Floats

Characteristic = Literal["quick-opening", "linear", "equal-percentage"]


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
