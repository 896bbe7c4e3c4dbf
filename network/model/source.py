"""The `source` block of the installation file: what makes the heat, and what its fuel costs."""

from typing import Literal, Self

from pydantic import Field, model_validator

from ...core import Number, refusal, tr
from ..seam.keys import Keys

SourceKind = Literal["heat-pump", "condensing-boiler", "fixed"]


class Source(Keys):
    kind: SourceKind | None = Field(None, description="Without it, no season is worked out by the weather.")
    carnot_fraction: Number | None = Field(
        None, ge=0.1, le=0.8, description="A heat pump's COP over Carnot's; by default 0.41."
    )
    efficiency: Number | None = Field(
        None,
        ge=0.1,
        le=10,
        description="Heat over fuel, as a fraction. For a condensing boiler, the mean of its declared "
        "efficiencies at part and full load, on the gross calorific value.",
    )
    price_per_kwh: Number | None = Field(
        None, ge=0, le=1e6, description="Of its fuel; for a heat pump by default that of `energy`."
    )
    heating_limit_c: Number = Field(15, ge=-10, le=30, description="Outdoors; above it the heating is off.")
    least_flow_l_h: Number | None = Field(None, ge=0, le=1e9, description="That must always pass through it.")

    @model_validator(mode="after")
    def _keys_fit_the_kind(self) -> Self:
        if self.carnot_fraction and self.kind != "heat-pump":
            raise refusal("source", tr("carnot_fraction belongs to 'kind: heat-pump'. Correct one of them."))
        if self.kind == "fixed" and not self.efficiency:
            raise refusal("source", tr("'kind: fixed' needs an efficiency, such as 0.85. Add it."))
        if self.efficiency and self.kind in ("heat-pump", None):
            message = tr(
                "An efficiency belongs to 'kind: fixed' or 'kind: condensing-boiler'. "
                "For a heat pump give carnot_fraction, or its seasonal COP with 'kind: fixed'."
            )
            raise refusal("source", message)
        if self.kind == "condensing-boiler" and (self.efficiency or 0) > 1:
            message = tr(
                "A boiler's efficiency counts on the gross calorific value here, so it is below 1. "
                "For natural gas, multiply a net one by 0.901."
            )
            raise refusal("source", message)
        return self
