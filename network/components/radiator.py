"""A radiator's keys, and its rating."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from ...catalogue import Component
from ...core import MM, Number, refusal, tr
from ...physics.heating.radiators import USUAL_EXPONENT, output_share
from ..seam.keys import CatalogueId, Keys, Name
from ..seam.value_choice import stored, stored_number

NONE = "none"

_RATED_AT_EXCESS = {30: "55/45/20", 50: "75/65/20", 60: "90/70/20"}


def _excesses_k(rated_at: str) -> tuple[float, float]:
    """Of the inlet and the outlet over the room, from '90/70/20' or 'ΔT 60'."""
    numbers = [float(number.replace(",", ".")) for number in re.findall(r"\d+(?:[.,]\d+)?", rated_at)]
    if len(numbers) == 1 and numbers[0] in _RATED_AT_EXCESS:
        return _excesses_k(_RATED_AT_EXCESS[int(numbers[0])])
    if len(numbers) == 1 and 10 <= numbers[0] <= 100:
        return 1.1 * numbers[0], 0.9 * numbers[0]  # in the proportions of 75/65/20
    if len(numbers) == 3 and 200 >= numbers[0] > numbers[1] > numbers[2]:
        return numbers[0] - numbers[2], numbers[1] - numbers[2]
    message = tr("Write supply, return and room, such as 90/70/20, or the mean excess, such as ΔT 60.")
    raise refusal("rating", message)


def _readable(rated_at: str) -> str:
    _excesses_k(rated_at)
    return rated_at


class Radiator(Keys):
    """A catalogue radiator with its size, any radiator by its output, or the limits for picking one."""

    id: CatalogueId | None = None
    length_m: Number | None = Field(None, ge=0.05, le=30)
    sections: int | None = Field(None, ge=1, le=500, description="Of a sectional or cast-iron radiator.")
    rated_w: Number | None = Field(None, ge=1, le=1e7, description="Of the whole radiator.")
    rated_at: Annotated[Name, AfterValidator(_readable)] | None = Field(
        None, description="Where rated_w is not for 75/65/20 °C: such as 90/70/20 or ΔT 60."
    )
    exponent: Number | None = Field(None, ge=1, le=2)
    water_l: Number | None = Field(None, ge=0, le=1e5)
    form: Literal["panel", "towel", "sectional", "cast-iron"] | None = Field(
        None, description="To pick from."
    )
    max_length_m: Number | None = Field(None, ge=0.05, le=30)
    max_height_mm: Number | None = Field(None, ge=50, le=5000)
    existing: bool = Field(False, description="It hangs there already, so it is neither picked nor billed.")

    @model_validator(mode="after")
    def _is_rated(self) -> Self:
        if self.rated_at and not self.rated_w:
            raise refusal("rating", tr("rated_at belongs to rated_w. Add the output."))
        return self

    def units(self, component: Component | None) -> float:
        """How many of what the catalogue rates: metres, sections or one piece. Zero where not known."""
        if component is None or stored(component, "output_w") is None:
            return self.length_m or 0.0
        if component.form not in ("sectional", "cast-iron"):
            return 1
        if self.length_m and component.width_mm and not self.sections:
            return max(round(self.length_m / (component.width_mm * MM)), 1)
        return self.sections or 0

    def exponent_of(self, component: Component | None) -> float:
        return self.exponent or stored_number(component, "exponent", USUAL_EXPONENT)

    def rating(self, component: Component | None) -> tuple[float, str]:
        """The output at 75/65/20 °C, or zero where it is not known, and its source."""
        if self.rated_w:
            share = (
                output_share(*_excesses_k(self.rated_at), self.exponent_of(component)) if self.rated_at else 1
            )
            return self.rated_w / float(share), tr("installation file")
        output = stored(component, "output_w") or stored(component, "output_w_per_m")
        if output and (units := self.units(component)):
            return (output.value or 0.0) * units, output.citation
        return 0.0, tr("assumed to match the load")

    def water_held_l(self, component: Component | None) -> float | None:
        if self.water_l is not None:
            return self.water_l
        each_l = stored_number(component, "water_l") or stored_number(component, "water_l_per_m")
        return each_l * self.units(component) or None

    def size_words(self) -> str:
        if self.sections:
            return tr("sections: {count}", count=self.sections)
        return tr("{length:g} m", length=self.length_m) if self.length_m else ""
