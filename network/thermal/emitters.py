"""Whatever gives off heat."""

from typing import NamedTuple


class Emitter(NamedTuple):
    """Its output is rated_w · (ΔT_log / 49.83 K)^exponent."""

    load_w: float
    room_c: float
    supply_c: float  # that it is designed for
    return_c: float
    exponent: float
    rated_w: float  # at 75/65/20 °C
    source: str
    assumed: bool = False  # none is rated, so this one just meets the load at the design temperatures
