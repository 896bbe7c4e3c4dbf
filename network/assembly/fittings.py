"""Fittings that a section gives by their geometry."""

import math

from ...catalogue.model import Component, Value
from ...core.language import tr
from ...physics.fittings import CORRELATIONS
from ..model.installation import Fitting
from .value_choice import Choice, NoValueError

_KEYS = {
    "contraction": {"other_bore_mm", "angle_deg"},
    "expansion": {"other_bore_mm", "angle_deg"},
    "bend": {"angle_deg", "radius_ratio"},
    "entrance": {"radius_ratio"},
    "exit": set(),
}


def fitting_choice(fitting: Fitting, bore_mm: float) -> Choice:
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
