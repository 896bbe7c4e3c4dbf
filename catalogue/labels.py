"""The catalogue's fixed words as people read them, to pass through `tr`, and the Polish of its data."""

import csv
import re
from functools import cache

from .. import seeds
from ..core import current_language, later
from .model import Directness, Kind, Origin, Quantity

KINDS: dict[Kind, str] = {
    "pipe": later("pipe"),
    "reducer": later("reducer"),
    "elbow": later("elbow"),
    "tee": later("tee"),
    "fitting": later("other fitting"),
    "thermostatic-valve": later("thermostatic valve"),
    "radiator-valve": later("radiator valve"),
    "lockshield-valve": later("lockshield valve"),
    "balancing-valve": later("balancing valve"),
    "gate-valve": later("gate valve"),
    "globe-valve": later("globe valve"),
    "ball-valve": later("ball valve"),
    "check-valve": later("check valve"),
    "strainer": later("strainer"),
    "flow-meter": later("flow meter"),
    "pump": later("pump"),
    "radiator": later("radiator"),
    "manifold": later("manifold"),
    "insulation": later("insulation"),
    "heat-source": later("heat source"),
    "dp-controller": later("differential pressure controller"),
    "overflow-valve": later("overflow valve"),
    "flow-limiter": later("flow limiter"),
    "mixing-valve": later("mixing valve"),
}
QUANTITIES: dict[Quantity, str] = {
    "zeta": "ζ",
    "kv": "Kv, m³/h",
    "friction_factor": "λ",
    "roughness_mm": later("roughness, mm"),
    "meter_coefficient": "K",
    "head_m": later("head, m"),
    "power_w": later("power drawn, W"),
    "least_power_w": later("least power, W"),
    "constant_pressure_m": later("set head at constant pressure, m"),
    "proportional_pressure_m": later("set head at proportional pressure, m"),
    "least_speed_rpm": later("least speed, rpm"),
    "greatest_speed_rpm": later("greatest speed, rpm"),
    "output_w_per_m": later("output, W/m"),
    "exponent": later("exponent n"),
    "output_w": later("output of a section or a piece, W"),
    "water_l": later("water in a section or a piece, L"),
    "water_l_per_m": later("water, L/m"),
    "residual_head_kpa": later("residual head, kPa"),
    "set_kpa": later("range of settings, kPa"),
    "set_flow_l_h": later("range of settings, L/h"),
    "least_kpa": later("least drop, kPa"),
    "greatest_kpa": later("greatest drop, kPa"),
    "l_h_per_kpa": later("flow once open, L/h per kPa"),
}
ORIGINS: dict[Origin, str] = {
    "measured": later("measured"),
    "reference": later("reference"),
    "correlation": later("correlation"),
    "typical": later("typical range"),
}
DIRECTNESS: dict[Directness, str] = {
    "own-measurement": later("own measurement"),
    "original-document": later("original document"),
    "second-hand": later("second-hand"),
    "guide-value": later("guide value"),
    "estimate": later("estimate"),
    "not-stated": later("not stated"),
}


def local_text(text: str) -> str:
    """With every built-in source, note or heading in it in the current language. The store holds English."""
    if current_language() != "pl" or not text:
        return text
    polish, pattern = _polish()
    return polish.get(text) or pattern.sub(lambda found: polish[found[0]], text)


@cache
def _polish() -> tuple[dict[str, str], re.Pattern[str]]:
    """Inside a longer text, only phrases are sought: a single word may be the user's own."""
    with (seeds.FOLDER / "polish.csv").open(encoding="utf-8", newline="") as file:
        polish = {row["english"]: row["polish"] for row in csv.DictReader(file)}
    phrases = sorted((english for english in polish if " " in english), key=len, reverse=True)
    return polish, re.compile(rf"(?<![^\s(])(?:{'|'.join(map(re.escape, phrases))})(?!\w)|, seen in(?= )")
