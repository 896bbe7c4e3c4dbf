"""The answer to an owner, with its ranges and what it rests on."""

from typing import Any, ClassVar, Literal

from pydantic import Field

from ....core import Document, InputError, tr
from ....design.typical import HousePump
from ....network import Installation
from ...calculator import Result
from .inputs import PumpSwapInputs

HORIZON_YEARS = 10

Verdict = Literal["pays", "probably-pays", "does-not-pay", "saves-nothing", "no-price", "electronic"]


class SwapRange(Document):
    """With every assumption at one extreme, and at the other. It is no interval of probability."""

    low: float
    high: float | None = Field(description="None for a payback that may never come.")


class PumpSwapResult(Result):
    inputs: PumpSwapInputs  # type: ignore[assignment]  # it names no liquid
    verdict: Verdict = Field(description=f"Whether a swap pays within {HORIZON_YEARS} years.")
    currency: str
    price_per_kwh: float
    hours_per_year: float
    old_w: float
    old_kwh_per_year: float
    old_cost_per_year: float
    pump_class: str | None = Field(description="The electronic pump that would do, such as 25-40.")
    new_w: float = Field(description="The mean over the season.")
    new_kwh_per_year: float
    new_cost_per_year: float
    saving_per_year: float
    investment: float | None
    payback_years: float | None = Field(description="Simple. None with no saving, or with no investment.")
    lower_speed_saving_per_year: float | None = Field(description="Of the old pump at its lowest speed.")
    summer_saving_per_year: float | None = Field(description="Of stopping it outside the heating season.")
    summer_cost: float = Field(description="Of the old pump, if it ran through the whole summer.")
    ranges: dict[str, SwapRange] = Field(description="By the key of each figure that is not exact.")
    assumptions: list[str]
    houses: list[HousePump] = Field(description="An easy, the typical and a demanding house of this size.")
    installation: dict[str, Any] | None = Field(description="The typical house, as an installation file.")

    has_own_ranges: ClassVar[bool] = True

    def house(self) -> Installation:
        if self.installation is None:
            message = tr("Give the number of radiators, such as 9, or the heated area, such as 140 m².")
            raise InputError.of("missing", "radiators", message)
        return Installation.model_validate(self.installation)
