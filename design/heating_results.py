"""What a season by the weather gives."""

from pydantic import Field

from ..core import Document
from ..network.model import SourceKind


class HeatingPoint(Document):
    """The lowest supply that serves every room at one outdoor temperature."""

    outdoor_c: float
    supply_c: float
    return_c: float
    heat_w: float = Field(description="From the source.")
    efficiency: float = Field(description="Heat over fuel: a heat pump's COP.")
    limiting_terminal: str
    limiting_room: str = Field(description="Its name, or else the section's id.")


class Replacement(Document):
    section: str
    room: str = Field(description="The room's name, or else the section's id.")
    old_rated_w: float = Field(description="At 75/65/20 °C.")
    id: str
    name: str
    length_m: float
    rated_w: float


class RetrofitStep(Document):
    """Its figures hold with the steps before it done too, and count from the installation as it is."""

    replacements: list[Replacement]
    supply_c: float = Field(description="The lowest, at the design outdoor temperature.")
    seasonal_efficiency: float
    saving_kwh_per_year: float = Field(description="Of fuel or electricity.")
    saving_per_year: float | None
    investment: float | None = Field(description="In radiators, without labour; None if a price is missing.")
    payback_years: float | None
    example_prices: bool


class HeatingResult(Document):
    """Space heating alone: no hot water, no gains and no back-up heater."""

    source: SourceKind
    weather: str = Field(description="Where the outdoor temperatures come from.")
    design_outdoor_c: float
    heating_limit_c: float
    hours: float = Field(description="At or below the heating limit.")
    heat_kwh_per_year: float = Field(description="From the source.")
    lost_kwh_per_year: float = Field(description="The part of it that pipes and floors lose to no room.")
    regained_kwh_per_year: float = Field(description="The part that they give to heated rooms on the way.")
    source_kwh_per_year: float = Field(description="Electricity, or fuel by its gross calorific value.")
    seasonal_efficiency: float = Field(description="All the heat over all the fuel.")
    efficiency_spread: float = Field(description="How far, as a share, a real source may lie from that.")
    load_spread: float = Field(0.0, description="Half the 95 % range of the rooms' loads, as a share.")
    price_per_kwh: float | None
    cost_per_year: float | None = Field(description="Of the heat, without the pump; None with no price.")
    pump_cost_per_year: float = Field(description="The season's: at the real draw, where that is known.")
    supply_c: float = Field(description="The lowest, at the design outdoor temperature.")
    limiting_terminal: str
    limiting_room: str = Field(description="Its name, or else the section's id.")
    radiators_assumed: bool = Field(description="One that is not rated is taken to just match its load.")
    left_out: list[str] = Field(description="Coils, which do not follow the weather.")
    curve: list[HeatingPoint] = Field(description="At every degree.")
    controller: list[HeatingPoint] = Field(description="A few points, with supply_c rounded up to 0.5 K.")
    retrofit: list[RetrofitStep]
