"""The spread assumed for a value whose source states no uncertainty, by its class.

Where `seeds/scatter.csv` has published bands for a class, the widest is taken as the half-width of a
rectangular distribution (GUM 4.3.7). The bands state no probability, so that too is an assumption.
"""

import csv
import math
from functools import cache
from typing import Literal, NamedTuple

from .. import seeds
from ..core import later, tr
from .model import Component, Kind, Value, citation

SpreadClass = Literal[
    "pipe",
    "elbow",
    "tee",
    "stop_valve",
    "check_valve",
    "fitting",
    "valve",
    "given",
    "flow_limit",
    "pump_head",
    "pump_draw",
    "radiator",
    "roughness",
    "meter",
    "length",
]

CLASSES: dict[SpreadClass, str] = {
    "pipe": later("pipe friction"),
    "elbow": later("elbows and bends"),
    "tee": later("tees"),
    "stop_valve": later("ζ of globe, gate and angle valves"),
    "check_valve": later("check valves"),
    "fitting": later("any other ζ"),
    "valve": later("makers' Kv"),
    "given": later("other losses given in the file"),
    "flow_limit": later("a flow limiter's flow"),
    "pump_head": later("a catalogue pump's head"),
    "pump_draw": later("a catalogue pump's draw"),
    "radiator": later("a radiator's output"),
    "roughness": later("roughness"),
    "meter": later("a meter's coefficient"),
    "length": later("guessed pipe lengths"),
}

# Estimates, where no band is published: the standard uncertainty as a share of the loss, head or draw.
_ESTIMATES: dict[SpreadClass, float] = {
    "pipe": 0.07,
    "fitting": 0.30,
    "valve": 0.12,  # 6 % of Kv, or limits of about ±10 %
    "given": 0.15,
    "flow_limit": 0.05,
    "pump_head": 0.04,
    "pump_draw": 0.15,
    "roughness": 0.50,
    "meter": 0.03,
    "length": 0.30,
}
_CLASS_OF_ZETA: dict[Kind, SpreadClass] = {
    "elbow": "elbow",
    "tee": "tee",
    "globe-valve": "stop_valve",
    "gate-valve": "stop_valve",
    "radiator-valve": "stop_valve",
    "check-valve": "check_valve",
}
_CLASS_OF_QUANTITY: dict[str, SpreadClass] = {
    "kv": "valve",
    "friction_factor": "pipe",
    "roughness_mm": "pipe",
    "head_m": "pump_head",
    "power_w": "pump_draw",
    "output_w_per_m": "radiator",
    "output_w": "radiator",
    "meter_coefficient": "meter",
}
_TUBES = ("steel", "stainless")  # the pipe series whose tolerances are published
_BORE_EXPONENT = 5  # at one flow, Darcy–Weisbach's loss goes with d⁻⁵
_RECTANGULAR = math.sqrt(3)


class Spread(NamedTuple):
    group: SpreadClass
    share: float  # standard uncertainty over the loss, head, draw or output
    cites: str = ""  # empty for an estimate
    source: str = ""
    from_file: bool = False

    @property
    def basis(self) -> str:
        if self.from_file:
            return tr("installation file")
        if not self.source:
            return tr("estimate")
        return tr("published band over √3: {source}", source=citation(self.cites, self.source))


def class_spread(group: SpreadClass) -> Spread:
    if group in _ESTIMATES:
        return Spread(group, _ESTIMATES[group])
    widest = max(_bands()[group], key=_departure)
    return Spread(group, _departure(widest) / _RECTANGULAR, widest["cites"], widest["source"])


def spread_of(component: Component, value: Value) -> Spread | None:
    """None for a quantity that has no class, such as an exponent."""
    if value.quantity == "zeta":
        return class_spread(_CLASS_OF_ZETA.get(component.kind, "fitting"))
    group = _CLASS_OF_QUANTITY.get(value.quantity)
    if group == "pipe":
        return _pipe_spread(component)
    return class_spread(group) if group else None


def assumed_u(component: Component, value: Value, percent: float | None = None) -> float | None:
    """That spread, or one of `percent`, in the value's own unit; None where the value states its own."""
    spread = class_spread("roughness") if value.quantity == "roughness_mm" else spread_of(component, value)
    if spread is None or not value.value or value.u is not None:
        return None
    share = spread.share if percent is None else percent / 100
    return abs(value.value) * share / (2 if value.quantity == "kv" else 1)  # Δp goes with Kv⁻²


def _pipe_spread(pipe: Component) -> Spread:
    """That of the friction law, and that of the bore where the tube's tolerances are published."""
    friction = class_spread("pipe")
    if not (pipe.series in _TUBES and pipe.bore_mm and pipe.outer_diameter_mm):
        return friction
    outer, wall = _bands()[pipe.series]
    wall_mm = (pipe.outer_diameter_mm - pipe.bore_mm) / 2
    limits_mm = math.hypot(_limit_mm(outer, pipe.outer_diameter_mm), 2 * _limit_mm(wall, wall_mm))
    of_bore = _BORE_EXPONENT * limits_mm / _RECTANGULAR / pipe.bore_mm
    return Spread("pipe", math.hypot(friction.share, of_bore), wall["cites"], wall["source"])


def _limit_mm(band: dict[str, str], size_mm: float) -> float:
    return max(_departure(band) * size_mm, float(band["at_least_mm"]))


def _departure(band: dict[str, str]) -> float:
    return max(abs(float(band[end])) for end in ("low_percent", "high_percent")) / 100


@cache
def _bands() -> dict[str, list[dict[str, str]]]:
    bands: dict[str, list[dict[str, str]]] = {}
    with (seeds.FOLDER / "scatter.csv").open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            bands.setdefault(row["used_for"], []).append(row)
    return bands
