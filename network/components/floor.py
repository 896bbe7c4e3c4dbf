"""A heated floor's keys, and its loops in the network."""

from typing import TYPE_CHECKING, Annotated

import numpy as np
from pydantic import Field, model_validator

from ...catalogue import Component
from ...core import MM, Number
from ...physics.heating.floors import BuildUp, upward_m2k_w
from ..seam.keys import AUTO, Celsius, Keys, OrAuto, chosen
from ..seam.resolver import Resolver
from ..thermal.emitters import Slab

if TYPE_CHECKING:
    from ..model.envelope import RoomLoad

# The limits on the surface, and the least insulation with 0.1 for the slab and 0.17 for a ceiling's
# surface, are after EN 1264, quoted second-hand.
BATHROOM_C = 24.0
_SURFACE_C, _BATHROOM_EXCESS_K = 29.0, 9.0
_OVER_A_ROOM_M2K_W, _OVER_THE_COLD_M2K_W = 1.02, 1.35
_LEAST_DOWN_M2K_W = 0.3
CLOSE_SPACING_M = 0.1  # the closest that is laid; it stands in for `auto`, until that is refused or chosen
HOTTEST_FLOOR_SUPPLY_C = 55.0  # in screed, by KISAN's design guide


class Floor(Keys):
    """Pipes in screed. The section's pipe is theirs, and its length_m is each loop's lead, one way."""

    area_m2: Number | None = Field(None, ge=0.5, le=1e5, description="Heated; by default the room's.")
    spacing_m: OrAuto[Annotated[Number, Field(ge=0.05, le=0.6)]] | None = None
    loops: OrAuto[Annotated[int, Field(ge=1, le=1000)]] | None = Field(
        None, description="Alike and in parallel, each with the section's valves. In `solve`, by default 1."
    )
    covering_m2k_w: Number = Field(0.1, ge=0, le=0.4, description="Tiles 0.015, parquet 0.1, carpet 0.15.")
    cover_m: Number = Field(0.045, ge=0.01, le=0.3, description="The screed above the pipe.")
    screed_w_m_k: Number = Field(1.2, ge=0.3, le=3)
    pipe_w_m_k: Number = Field(0.35, ge=0.1, le=500, description="Of the pipe's wall; this is PE-X.")
    below_c: Celsius | None = Field(None, description="By default as the room says.")
    down_m2k_w: Number | None = Field(None, ge=0.1, le=100, description="Of all that lies under the pipes.")
    surface_max_c: Number | None = Field(None, ge=20, le=45, description="35 for an edge strip.")

    @model_validator(mode="before")
    @classmethod
    def _spaced(cls, keys: object) -> object:
        """A floor always has a spacing, so that a row of a table shows that it is one."""
        keys = {} if keys is True or keys == AUTO else keys
        return (
            {**keys, "spacing_m": AUTO} if isinstance(keys, dict) and keys.get("spacing_m") is None else keys
        )

    @property
    def loop_count(self) -> int:
        return int(chosen(self.loops) or 1)

    def coil_m(self, area_m2: float) -> float:
        """Of one loop, without its leads."""
        return area_m2 / (chosen(self.spacing_m) or CLOSE_SPACING_M) / self.loop_count

    def slab(self, room_c: float, room: "RoomLoad | None", pipe: Component | None, bore_m: float) -> Slab:
        """With what is left out taken from the room, or else from what is usual."""
        build_up = BuildUp(
            chosen(self.spacing_m) or CLOSE_SPACING_M,
            self.covering_m2k_w,
            self.cover_m,
            self.screed_w_m_k,
            wall_w_m_k=self.pipe_w_m_k,
        )
        outer_m = pipe.outer_diameter_mm * MM if pipe and pipe.outer_diameter_mm else 0.0
        wall_m = (outer_m - bore_m) / 2 if outer_m > bore_m else build_up.wall_m
        build_up = build_up._replace(pipe_m=bore_m + 2 * wall_m, wall_m=wall_m)
        below_c = room.below_c if self.below_c is None and room else self.below_c
        down_m2k_w = _OVER_A_ROOM_M2K_W if below_c is None or below_c >= room_c - 4 else _OVER_THE_COLD_M2K_W
        if room and room.floor_u_w_m2k:
            down_m2k_w = max(1 / room.floor_u_w_m2k - upward_m2k_w(build_up), _LEAST_DOWN_M2K_W)
        usual_c = room_c + _BATHROOM_EXCESS_K if room_c >= BATHROOM_C else _SURFACE_C
        return Slab(
            build_up,
            area_m2=self.area_m2 or (room and room.room.area_m2) or 1.0,
            below_c=below_c,
            down_m2k_w=self.down_m2k_w or down_m2k_w,
            surface_max_c=self.surface_max_c or usual_c,
        )


def lay_in_parallel(resolver: Resolver) -> None:
    """Like loops side by side are one duct with the bore of one and the area of all."""
    contents = resolver.contents
    contents.in_parallel = np.array([link.in_parallel for link in resolver.layout.links], float)
    contents.ducts.area_m2[:] *= contents.in_parallel
    areas_m2 = np.array(contents.terms.area_m2, float) * contents.in_parallel[contents.terms.link]
    contents.terms.area_m2[:] = areas_m2.tolist()
