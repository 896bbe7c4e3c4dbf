"""The building and its rooms, as the installation file gives them."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ...core import Number, refusal, tr
from ..seam.keys import Keys

# Poland's design outdoor temperatures, by the national annex to PN-EN 12831, quoted from hvacr.pl.
OUTDOOR_C = {"I": -16.0, "II": -18.0, "III": -20.0, "IV": -22.0, "V": -24.0}
YEAR_MEAN_C = {"I": 7.7, "II": 7.9, "III": 7.6, "IV": 6.9, "V": 5.5}


def _roman(zone: object) -> object:
    by_number = {str(number): name for number, name in enumerate(OUTDOOR_C, 1)}
    written = str(zone).strip().upper().removesuffix(".0")
    return by_number.get(written, written)


AirChanges = Annotated[Number, Field(ge=0, le=50)]
Bridges = Annotated[Number, Field(ge=0, le=1, description="Added to each U-value towards the cold.")]


class Building(Keys):
    outdoor_c: Number | None = Field(None, ge=-60, le=20, description="The design outdoor temperature.")
    climate_zone: Annotated[Literal["I", "II", "III", "IV", "V"], BeforeValidator(_roman)] | None = None
    year_built: int | None = Field(None, ge=1000, le=2100, description="Gives the U-values left out.")
    air_changes_per_h: AirChanges | None = None
    thermal_bridge_w_m2k: Bridges | None = None
    heat_recovery: Number = Field(0, ge=0, le=1, description="The share won back from the air.")

    @model_validator(mode="after")
    def _one_climate(self) -> Self:
        if self.climate_zone and self.outdoor_c not in (None, OUTDOOR_C[self.climate_zone]):
            raise refusal("climate", tr("outdoor_c and climate_zone differ. Keep one of them."))
        return self

    @property
    def design_outdoor_c(self) -> float | None:
        return OUTDOOR_C[self.climate_zone] if self.climate_zone else self.outdoor_c
