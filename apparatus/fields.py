"""The field types of options, from which flags, routes and forms are derived."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field

from ..core import Number, later, refusal, tr

_SMALLEST_BORE_MM = 0.5


def _plausible_bore(bore_mm: float) -> float:
    if 0 < bore_mm < _SMALLEST_BORE_MM:
        message = tr("A bore of {bore:g} mm is implausible. Were metres meant? Give it in mm.", bore=bore_mm)
        raise refusal("implausible", message)
    return bore_mm


Bore = Annotated[Number, Field(gt=0, le=10_000), AfterValidator(_plausible_bore)]
Length = Annotated[Number, Field(ge=0.001, le=10_000)]
Amount = Annotated[Number, Field(ge=0, le=1e7)]
Signed = Annotated[Number, Field(ge=-1e7, le=1e7)]
Text = Annotated[str, Field(max_length=200)]

UNCERTAINTY = later("Uncertainty")


def option(title: str, description: str | None = None, *, group: str | None = None, **field: Any) -> Any:
    """A field whose title and description, which are translated, label its flag and its place in a form."""
    return Field(
        title=title, description=description, json_schema_extra={"group": group} if group else None, **field
    )


def optional(title: str, description: str | None = None, **field: Any) -> Any:
    return option(title, description, default=None, **field)
