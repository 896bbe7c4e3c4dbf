"""The result of the loss experiment."""

from collections.abc import Sequence
from typing import Literal, Self

from pydantic import Field

from ....catalogue import ComparedValue
from ...results import FlowPoint, PointResult, Result
from ...rig import Rig
from ...uncertainty import Derived


class LossPoint(FlowPoint):
    drop_m: float = Field(description="h before less h after, in metres of the flowing water.")
    kinetic_m: float = Field(description="(v₂² − v₁²)/2g, which a reducer exchanges without loss.")
    pipe_m: float = Field(description="The pipe friction that was subtracted.")
    loss_m: float
    loss_pa: float
    value: float = Field(description="ζ or λ at this point.")


class LineFit(Derived):
    """loss = slope·v², by least squares through the origin."""

    value: float
    u: float
    slope_s2_m: float
    scatter_ratio: float | None = Field(description="The scatter over what the reading errors explain.")


class SeriesFit(LineFit):
    series: str
    count: int


class ElementResult(LineFit):
    """The pooled fit."""

    id: str
    name: str
    component: str | None
    quantity: Literal["zeta", "friction_factor"]
    bore_mm: float = Field(description="The bore that the value refers to; a reducer's smaller one.")
    reference: float | None
    correlation: float | None = None
    includes_pipe: bool
    exponent: float | None = Field(description="n in loss ∝ vⁿ.")
    quadratic: bool | None = Field(description="Whether n is 2 within three standard uncertainties.")
    series_agree: bool | None
    series_difference_u: float | None = Field(
        description="The largest difference of a series from the others."
    )
    series: list[SeriesFit]
    points: list[LossPoint]


class PumpPoint(PointResult):
    flow_l_h: float
    head_m: float
    pressure_pa: float
    hydraulic_power_w: float


class LossesResult(Result):
    rig: Rig
    elements: list[ElementResult]
    pump: list[PumpPoint]

    def compared(self, comparison: Sequence[ComparedValue]) -> Self:
        known: dict[str | None, dict[str, float]] = {}
        for item in comparison:
            for other in sorted(item.against, key=lambda other: other.alternative):
                if other.value is not None and other.origin in ("reference", "correlation"):
                    known.setdefault(item.id, {}).setdefault(other.origin, other.value)
        elements = [element.model_copy(update=known.get(element.component)) for element in self.elements]
        return super().compared(comparison).model_copy(update={"elements": elements})
