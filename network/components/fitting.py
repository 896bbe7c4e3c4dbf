"""Fittings that a section gives by their geometry."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar, Literal

from pydantic import Field

from ...catalogue import Component, Value
from ...core import MM, Number, later, tr
from ...physics.fittings import CORRELATIONS
from ..seam.keys import (
    Count,
    Keys,
    Millimetres,
)
from ..seam.kind import Item, Kind
from ..seam.resolver import Resolver
from ..seam.value_choice import Choice, NoValueError

if TYPE_CHECKING:
    from ..assembly.prepared import Network

_KEYS = {
    "contraction": {"other_bore_mm", "angle_deg"},
    "expansion": {"other_bore_mm", "angle_deg"},
    "bend": {"angle_deg", "radius_ratio"},
    "entrance": {"radius_ratio"},
    "exit": set(),
}


class Fitting(Keys):
    """A fitting whose ζ follows from its geometry."""

    type: Literal["contraction", "expansion", "bend", "entrance", "exit"]
    count: Count = 1
    other_bore_mm: Millimetres | None = Field(None, description="A reducer's other end.")
    angle_deg: Number | None = Field(None, ge=1, le=180, description="A bend's turn, or a cone's full angle.")
    radius_ratio: Number | None = Field(None, ge=0, le=20, description="r/D of a bend or an entrance's edge.")


class FittingKind(Kind):
    fittings: list[Fitting] | None = Field(None, max_length=200)

    headings: ClassVar = {
        "fittings": later("Fittings by geometry"),
    }
    laid_twice: ClassVar[tuple[str, ...]] = ("fittings",)

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        for link, fittings in resolver.having("fittings").items():
            for place, fitting in enumerate(fittings):
                if resolver.has_bore(link, ("fittings", place)):
                    resolver.attempt(link, ("fittings", place), _add, resolver, link, fitting)

    def materials(self, network: "Network", link: int) -> Iterator[tuple[Item, float]]:
        for fitting in self.fittings or ():
            size = f"{fitting.type}, {network.pipe_size(link)}"
            yield Item("", "fitting", later("Fitting given in the file"), size), fitting.count


def _add(resolver: Resolver, link: int, fitting: Fitting) -> None:
    bore_mm = float(resolver.contents.ducts.diameter_m[link]) / MM
    resolver.add_zeta(link, _choice(fitting, bore_mm), fitting.count)


def _choice(fitting: Fitting, bore_mm: float) -> Choice:
    """A fitting given by its geometry, as the component that the catalogue would hold for it."""
    parameters = fitting.model_dump(exclude={"type", "count"}, exclude_none=True)
    if unused := sorted(parameters.keys() - _KEYS[fitting.type]):
        raise NoValueError(
            tr("A fitting of type {type} takes no {key}. Remove it.", type=fitting.type, key=unused[0])
        )
    if fitting.type == "bend" and 0 < parameters.get("radius_ratio", 1) < 1:
        raise NoValueError(tr("A bend's radius_ratio is from 1 to 20, or 0 for a mitre."))
    if fitting.radius_ratio == 0 and parameters.get("angle_deg", 90) > 90:
        raise NoValueError(tr("A mitre turns by at most 90°. Use several."))
    own_bore_mm = None
    if "other_bore_mm" in _KEYS[fitting.type]:
        other_mm = parameters.pop("other_bore_mm", bore_mm)
        if math.isclose(other_mm, bore_mm):
            raise NoValueError(tr("A reducer needs other_bore_mm, different from the section's bore."))
        own_bore_mm = min(other_mm, bore_mm)
        parameters["ratio"] = own_bore_mm / max(other_mm, bore_mm)
    value = Value.model_construct(
        quantity="zeta",
        origin="correlation",
        bore_mm=own_bore_mm,
        correlation=fitting.type,
        parameters=parameters,
        source=CORRELATIONS[fitting.type].source,
        directness="guide-value",
    )
    return Choice(Component.model_construct(id=fitting.type, kind="fitting", name=fitting.type), value, True)
