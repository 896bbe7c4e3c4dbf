"""The `design` block of the installation file: limits, prices and the designer's preferences."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ...core import Number, refusal, tr
from ..components.pump import PumpMode
from ..seam.keys import CatalogueId, Celsius, Keys, Name

HOURS_IN_A_YEAR = 8784

Sizing = Literal["gradient", "life-cycle"]
Price = Annotated[Number, Field(ge=0, le=1e9)]
Gradient = Annotated[Number, Field(ge=1, le=1e5)]
RadiatorLength = Annotated[Number, Field(ge=0.05, le=30)]


class Limits(Keys):
    """Practice differs by country, so a limit that is passed gives a warning."""

    velocity_m_s: Number = Field(1.0, ge=0.01, le=20)
    gradient_pa_m: Gradient = 300
    least_bore_mm: Number = Field(
        0, ge=0, le=10_000, description="No narrower pipe is picked; 0 leaves it at what installers lay."
    )
    flow_tolerance_percent: Number = Field(15, ge=0.5, le=90)
    least_authority: Number = Field(0.3, ge=0, le=1)
    greatest_authority: Number = Field(1, ge=0, le=1, description="A higher one gives a note.")
    noise_kpa: Number = Field(25, ge=1, le=1000, description="Across a radiator's valve.")
    loop_length_m: Number = Field(100, ge=10, le=1000, description="Of a floor's loop, with its leads.")
    loop_kpa: Number = Field(20, ge=1, le=1000, description="Lost in that pipe.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.least_authority > self.greatest_authority:
            raise refusal("limits", tr("least_authority is above greatest_authority. Correct one."))
        return self


class RadiatorRange(Keys):
    """What radiators are picked from."""

    series: CatalogueId = "purmo-compact"
    height_mm: Number = Field(600, ge=50, le=5000, description="Others are tried when none of it fits.")
    lengths_m: list[RadiatorLength] = Field(
        [0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.4, 1.6, 1.8, 2.0], min_length=1, max_length=200
    )
    pick_missing: bool = Field(True, description="Also pick one for a load that names no radiator.")


class Vessel(Keys):
    other_water_l: Number | None = Field(None, ge=0, le=1e8, description="In the boiler, buffer and so on.")
    fill_c: Number = Field(10, ge=1, le=100)
    highest_c: Number | None = Field(None, ge=1, le=110, description="By default supply_c.")
    precharge_bar: Number | None = Field(None, ge=0, le=100, description="Gauge; by default from the height.")
    final_bar: Number = Field(2.5, ge=0.1, le=100, description="Gauge; below the safety valve's setting.")


class Period(Keys):
    """A part of the season."""

    flow_percent: Number = Field(ge=0, le=100, description="Of the full flow; at 0 the pump is off.")
    hours: Number = Field(1, ge=0, le=HOURS_IN_A_YEAR)
    price_per_kwh: Number | None = Field(None, ge=-1e6, le=1e6, description="By default that of `energy`.")


class Variant(Keys):
    """What differs from the installation as written."""

    name: Name
    pipe_series: CatalogueId | None = None
    sizing: Sizing | None = None
    target_gradient_pa_m: Gradient | None = None
    pump: CatalogueId | None = Field(None, description="Replaces every pump, and is set anew.")
    pump_mode: PumpMode | None = None
    supply_c: Celsius | None = None
    return_c: Celsius | None = None
    extra_cost: Number = Field(0, ge=-1e9, le=1e9, description="Beyond the bill of materials.")


class Brief(Keys):
    sizing: Sizing = "gradient"
    target_gradient_pa_m: Gradient = 150
    limits: Limits = Field(default_factory=Limits)
    pumps: list[CatalogueId] | None = Field(
        None, min_length=1, max_length=200, description="What `pump: auto` picks from; by default all."
    )
    pump_mode: PumpMode | None = Field(None, description="By default the cheapest that serves.")
    radiators: RadiatorRange = Field(default_factory=RadiatorRange)
    room_c: Number = Field(20, ge=-30, le=60, description="For sections with no room_c of their own.")
    heat_source: Name | None = Field(
        None, description="The section that heats the water to supply_c; by default the plant or the pump."
    )
    vessel: Vessel = Field(default_factory=Vessel)
    prices: dict[CatalogueId, Price] = Field(
        default_factory=dict, max_length=10_000, description="By catalogue id: a metre, or a piece."
    )
    years: Number = Field(20, ge=1, le=100)
    discount_percent: Number = Field(4, ge=0, le=100, description="A real rate, net of rising prices.")
    season: list[Period] | None = Field(None, min_length=1, max_length=HOURS_IN_A_YEAR)
    installed: Literal["shared", "first", "nothing"] = Field(
        "shared",
        description="What costs nothing in a comparison: what every file fixes, the first, or nothing.",
    )
    variants: list[Variant] = Field(default_factory=list, max_length=20)

    @model_validator(mode="after")
    def _within_a_year(self) -> Self:
        if self.season and not 0 < sum(period.hours for period in self.season) <= HOURS_IN_A_YEAR:
            message = tr("The hours must add up to more than 0 and at most {most:,}.", most=HOURS_IN_A_YEAR)
            raise refusal("season-hours", message)
        return self
