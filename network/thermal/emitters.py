"""Whatever gives off heat: a radiator, a floor or a coil."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple, Self

import numpy as np

from ...physics.arrays import Floats
from ...physics.heating import floors, radiators

EmitterType = Literal["radiator", "floor", "coil"]

_LEAST_EXCESS_K = 0.1


class Slab(NamedTuple):
    """A heated floor."""

    build_up: floors.BuildUp
    area_m2: float
    below_c: float | None  # None where it is not known
    down_m2k_w: float
    surface_max_c: float


class Emitter(NamedTuple):
    """Its room gets rated_w · (ΔT_log / 49.83 K)^exponent. A floor's exponent is 1.

    The water also loses down_share · that output + down_w, through a floor to what lies below.
    """

    load_w: float  # asked of it: its share of the room's
    room_c: float
    supply_c: float  # that it is designed for
    return_c: float  # at its design flow
    exponent: float
    rated_w: float  # at 75/65/20 °C
    source: str
    assumed: bool = False  # none is rated, so this one just meets the load at the design temperatures
    design_flow_m3_s: float = 0.0
    kind: EmitterType = "radiator"
    down_share: float = 0.0
    down_w: float = 0.0
    room: str | None = None  # its id under `rooms`
    slab: Slab | None = None
    limit_w: float = math.inf  # by a floor's surface temperature

    def on(self, slab: Slab) -> Self:
        """As this floor."""
        difference_k = 0.0 if slab.below_c is None else self.room_c - slab.below_c
        return self._replace(
            kind="floor",
            slab=slab,
            exponent=1.0,
            rated_w=floors.transmittance_w_m2k(slab.build_up) * slab.area_m2 * radiators.RATED_EXCESS_K,
            assumed=False,
            down_share=floors.upward_m2k_w(slab.build_up) / slab.down_m2k_w,
            down_w=slab.area_m2 * difference_k / slab.down_m2k_w,
            limit_w=slab.area_m2
            * floors.limit_w_m2(slab.build_up, max(slab.surface_max_c - self.room_c, 0.0)),
        )

    def output_at_w(self, return_c: float) -> float:
        """At its design supply and this return."""
        return self.rated_w * _share(self.supply_c - self.room_c, return_c - self.room_c, self.exponent)

    def water_w(self, output_w: float) -> float:
        """What the water loses while the room gets this."""
        return output_w * (1 + self.down_share) + self.down_w


class Emitters:
    """Their laws, with one entry an emitter in every array. A capacity is mass flow times specific heat."""

    def __init__(self, emitters: Sequence[Emitter]) -> None:
        def column(name: str) -> Floats:
            return np.array([getattr(emitter, name) for emitter in emitters], float)

        self.load_w, self.room_c = column("load_w"), column("room_c")
        self.rated_w, self.exponent = column("rated_w"), column("exponent")
        self._down_share, self._down_w = column("down_share"), column("down_w")
        self._is_floor = np.array([emitter.kind == "floor" for emitter in emitters], bool)

    def lost_share(self, capacity_w_k: Floats, inlet_c: Floats) -> Floats:
        """The share of its excess over the room that the water loses; 1 at no flow."""
        excess_k = inlet_c - self.room_c
        if not excess_k.size:
            return excess_k
        share = radiators.effectiveness(self.rated_w, self.exponent, capacity_w_k, excess_k)
        if not self._is_floor.any():
            return share
        conductance_w_k = self.rated_w / radiators.RATED_EXCESS_K * (1 + self._down_share)
        of_floors = floors.effectiveness(conductance_w_k, self._down_w, capacity_w_k, excess_k)
        return np.where(self._is_floor, of_floors, share)

    def water_w(self, output_w: Floats) -> Floats:
        """What the water loses while the rooms get this."""
        return output_w * (1 + self._down_share) + self._down_w

    def output_w(self, water_w: Floats) -> Floats:
        """What the rooms get of the heat that the water loses. The rest goes downwards."""
        upwards_w = np.maximum(water_w - self._down_w, 0.0) / (1 + self._down_share)
        return np.where(self._is_floor & (water_w > 0), upwards_w, water_w)

    def needed_inlet_c(self, output_w: Floats, capacity_w_k: Floats) -> Floats:
        """The inlet at which each gives its room this output. Output and capacity are above zero."""
        upwards_w_k = capacity_w_k * output_w / np.maximum(self.water_w(output_w), 1e-9)
        return self.room_c + radiators.needed_excess_k(output_w, self.rated_w, self.exponent, upwards_w_k)


@lru_cache(maxsize=1024)
def _share(inlet_k: float, outlet_k: float, exponent: float) -> float:
    inlet_k, outlet_k = max(inlet_k, _LEAST_EXCESS_K), max(outlet_k, _LEAST_EXCESS_K)
    return float(radiators.output_share(inlet_k, outlet_k, exponent))
