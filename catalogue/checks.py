"""What may enter the store. Checks run on writing only, so that stricter ones never hide what is saved."""

import re
import unicodedata
from collections.abc import Iterator
from typing import get_args

from pydantic import BaseModel

from ..core import MM, ConflictError, Fault, InputError, dotted, input_error, listed, quoted, suggestion, tr
from ..sheets.cells import tidy_content
from .model import Component, Kind, Quantity, Value
from .search_text import without_accents

LONGEST_ID = 80
LONGEST_NAME = 200
LONGEST_NOTE = 2000
MOST_VALUES = 20_000
MOST_PAIRS = 2000

_ID = re.compile(r"[a-z0-9]+(?:[-.][a-z0-9]+)*")
_UNSTORABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff]")
_NUMERIC_SETTING = re.compile(r"(\d+(?:[.,]\d+)?) ?%?")
_NOTES = ("source", "cites", "note")
_PUMP_CURVES = ("max", "part-speed", "staged")
_CURVE_POINTS = ("head_m", "power_w")

_WITH_LOCAL_LOSS = tuple(kind for kind in get_args(Kind) if kind not in ("pipe", "pump", "insulation"))
# Quantity → the kinds that have it, and its plausible range. A tee's ζ may be negative, a shut valve's Kv 0.
_QUANTITIES: dict[Quantity, tuple[tuple[Kind, ...], float, float]] = {
    "zeta": (_WITH_LOCAL_LOSS, -100, 1e12),
    "kv": (_WITH_LOCAL_LOSS, 0, 1e6),
    "friction_factor": (("pipe",), 0.001, 1000),
    "roughness_mm": (("pipe",), 0, 50),
    "meter_coefficient": (("flow-meter",), 0.05, 2),
    "head_m": (("pump",), 0, 2000),
    "power_w": (("pump",), 0.1, 1e7),
    "least_power_w": (("pump",), 0, 1e7),
    "constant_pressure_m": (("pump",), 0.05, 200),
    "proportional_pressure_m": (("pump",), 0.05, 200),
    "least_speed_rpm": (("pump",), 1, 1e5),
    "greatest_speed_rpm": (("pump",), 1, 1e5),
    "output_w_per_m": (("radiator",), 10, 1e5),
    "exponent": (("radiator",), 0.8, 2),
    "output_w": (("radiator",), 5, 1e5),
    "water_l": (("radiator",), 0, 200),
    "water_l_per_m": (("radiator",), 0, 200),
    "residual_head_kpa": (("heat-source",), 0, 1e4),
    "set_kpa": (("dp-controller", "overflow-valve", "heat-source"), 0.1, 1e4),
    "set_flow_l_h": (("flow-limiter",), 0.1, 1e8),
    "least_kpa": (("flow-limiter",), 0.1, 1e4),
    "greatest_kpa": (("dp-controller", "overflow-valve", "flow-limiter"), 1, 1e4),
    "l_h_per_kpa": (("overflow-valve",), 0.1, 1e8),
}
_OTHER_RANGES = {
    "dn": (1, 5000),
    "bore_mm": (1, 5000),
    "outer_diameter_mm": (1, 5000),
    "height_mm": (10, 5000),
    "width_mm": (5, 10_000),
    "setting_step": (0, 100),
    "p_band_k": (0.1, 10),
    "depth_mm": (5, 5000),
    "u": (0, 1e12),
    "re_min": (0, 1e10),
    "re_max": (0, 1e10),
    "flow_l_h": (0, 1e9),
    "speed_rpm": (1, 1e5),
}


def completed(component: Component) -> Component:
    """The component with what its user's values leave unsaid filled in."""
    values = tuple(
        value if value.builtin else completed_value(value, component) for value in component.values
    )
    return component.model_copy(update={**_tidy_texts(component), "values": values})


def completed_value(value: Value, component: Component) -> Value:
    update: dict[str, object] = {**_tidy_texts(value)}
    if value.setting is not None:
        setting = tidy_text(value.setting)
        number = _NUMERIC_SETTING.fullmatch(setting)
        update["setting"] = number[1].replace(",", ".") if number else setting or None
    if value.quantity == "zeta" and value.bore_mm is None:
        update["bore_mm"] = component.bore_mm
    if value.quantity in _CURVE_POINTS and not value.variant:
        update["variant"] = "max"
    return value.model_copy(update=update)


def checked(component: Component) -> Component:
    """The completed component, or an InputError with all that is wrong with it."""
    component = completed(component)
    if faults := list(component_faults(component)):
        raise input_error(faults, lambda path: f"{quoted(component.id)}, {dotted(path)}")
    return component


def component_faults(component: Component) -> Iterator[Fault]:
    yield from _id_faults(component.id)
    yield from _field_faults(component)
    if not component.name:
        yield Fault(("name",), "missing", tr("Give the component a name."))
    if component.kind == "pipe" and component.bore_mm is None:
        yield Fault(("bore_mm",), "missing", tr("A pipe needs its inner diameter. Give bore_mm."))
    if component.outer_diameter_mm and (component.bore_mm or 0) >= component.outer_diameter_mm:
        message = tr("The bore must be smaller than the outer diameter. Check that they are not swapped.")
        yield Fault(("bore_mm",), "implausible", message)
    if len(component.values) > MOST_VALUES:
        message = tr("A component holds at most {limit} values. Delete old runs first.", limit=MOST_VALUES)
        yield Fault(("values",), "too-large", message)
        return
    for index, value in enumerate(component.values):
        if not value.builtin:
            for fault in value_faults(value, component.kind):
                yield fault._replace(path=("values", index, *fault.path))


def value_faults(value: Value, kind: Kind) -> Iterator[Fault]:
    yield from _field_faults(value)
    yield from _figure_faults(value)
    if kind not in _QUANTITIES[value.quantity][0]:
        message = tr(
            "A component of kind {kind} has no {quantity}. It can have {allowed}.",
            kind=quoted(kind),
            quantity=quoted(value.quantity),
            allowed=listed([name for name, (kinds, _, _) in _QUANTITIES.items() if kind in kinds]),
        )
        yield Fault(("quantity",), "invalid-choice", message)
    if not value.source:
        yield Fault(("source",), "missing", tr("Say where the figure comes from."))
    if value.quantity in _CURVE_POINTS and value.flow_l_h is None:
        yield Fault(("flow_l_h",), "missing", tr("A point of a pump's curve needs its flow. Give flow_l_h."))
    if value.quantity in _CURVE_POINTS and value.variant not in _PUMP_CURVES:
        message = tr("A pump's curve is one of {names}.", names=listed(_PUMP_CURVES))
        yield Fault(("variant",), "invalid-choice", message)
    if value.correlation is not None:
        yield from _correlation_faults(value, value.correlation)


def check_name(name: str) -> None:
    """Refuse what cannot name a run, a project or a draft."""
    if not name or name != name.strip() or not name.isprintable() or len(name) > LONGEST_NAME:
        message = tr(
            "A name is one line of 1 to {limit} characters, with no space at either end.", limit=LONGEST_NAME
        )
        raise InputError.of("invalid-name", quoted(name), message)


def check_version(name: str, stored: int, given: int | None) -> None:
    """Refuse a change that is based on another version than the stored one."""
    if given not in (None, stored):
        message = tr(
            "This was changed elsewhere: it is at version {stored}, and your change is based on {given}. "
            "Nothing was saved. Load it again and repeat the change.",
            stored=stored,
            given=given,
        )
        raise ConflictError.of("stale-version", quoted(name), message)


def storable(text: str) -> str:
    """Without the control characters that PostgreSQL or UTF-8 cannot hold."""
    return _UNSTORABLE.sub(" ", text.replace("\r\n", "\n"))


def tidy_text(text: str) -> str:
    """As a sheet would give it back, where a dash means nothing, so that an export reads in unchanged."""
    text = unicodedata.normalize("NFC", str(tidy_content(storable(text).replace("\N{NO-BREAK SPACE}", " "))))
    return text if text.strip("-–—−") else ""


def _tidy_texts(model: BaseModel) -> dict[str, str]:
    return {name: tidy_text(text) for name, text in vars(model).items() if isinstance(text, str) and text}


def _id_faults(id: str) -> Iterator[Fault]:
    if len(id) > LONGEST_ID or not _ID.fullmatch(id) or id == "auto":
        slug = "-".join(_ID.findall(without_accents(id[:LONGEST_ID])))
        message = tr(
            "An id is up to {limit} lower-case letters and digits joined by hyphens, such as {example}.",
            limit=LONGEST_ID,
            example=quoted(slug if slug not in ("", "auto") else "my-valve-15"),
        )
        yield Fault(("id",), "invalid-id", message)


def _field_faults(model: BaseModel) -> Iterator[Fault]:
    for name, content in vars(model).items():
        limit = LONGEST_NOTE if name in _NOTES else LONGEST_NAME
        if isinstance(content, str) and len(content) > limit:
            yield Fault((name,), "too-large", tr("Shorten the text to {limit} characters.", limit=limit))
        elif isinstance(content, dict):
            if len(content) > MOST_PAIRS or any(len(key) > limit or not key.isprintable() for key in content):
                message = tr("Give at most {limit} numbers, each under a short name.", limit=MOST_PAIRS)
                yield Fault((name,), "too-large", message)
        elif name in _OTHER_RANGES and content is not None:
            yield from _range_faults(name, name, content, *_OTHER_RANGES[name])


def _range_faults(field: str, name: str, number: float, least: float, most: float) -> Iterator[Fault]:
    if not least <= number <= most:
        message = tr(
            "{number:g} is implausible for {name}. Enter {least:g} to {most:g}.",
            number=number,
            name=name,
            least=least,
            most=most,
        )
        if name.endswith("_mm") and 0 < number < least <= number / MM:
            message += " " + tr("If metres were meant, enter {number:g}.", number=number / MM)
        yield Fault((field,), "implausible", message)


def _figure_faults(value: Value) -> Iterator[Fault]:
    _, least, most = _QUANTITIES[value.quantity]
    for field in ("value", "low", "high"):
        if (number := getattr(value, field)) is not None:
            yield from _range_faults(field, value.quantity, number, least, most)
    if (value.low is None) != (value.high is None):
        yield Fault(("low",), "missing", tr("A range needs both ends. Give low and high."))
    elif value.value is None and (
        value.origin == "reference" or (value.origin == "measured" and value.low is None)
    ):
        yield Fault(("value",), "missing", tr("Give the value. For a range alone, the origin is 'typical'."))
    elif value.value is None and value.low is None and value.correlation is None:
        yield Fault(("value",), "missing", tr("Give a value, a range or a correlation."))
    for field, lower, upper in (("low", value.low, value.high), ("re_min", value.re_min, value.re_max)):
        if lower is not None and upper is not None and lower > upper:
            yield Fault((field,), "implausible", tr("The lower end is above the upper end. Swap them."))
    if value.quantity == "kv" and value.value == 0 and value.setting is None:
        message = tr("Kv 0 is a shut valve. Give the setting that it holds for.")
        yield Fault(("value",), "implausible", message)


def _correlation_faults(value: Value, name: str) -> Iterator[Fault]:
    from ..physics.fittings import CORRELATIONS, local_loss

    known = {"zeta": list(CORRELATIONS), "friction_factor": ["colebrook"]}.get(value.quantity, [])
    if name not in known:
        message = tr(
            "There is no correlation {name} for {quantity}.", name=quoted(name), quantity=value.quantity
        )
        yield Fault(("correlation",), "invalid-choice", message + suggestion(name, known))
    elif value.quantity == "zeta":
        try:
            loss = local_loss(name, (value.bore_mm or 16) * MM, value.parameters)
            _, least, most = _QUANTITIES["zeta"]
            works = least <= loss.zeta <= most and 0 <= loss.laminar <= most
        except (ValueError, TypeError):
            works = False
        if not works:
            code = CORRELATIONS[name].formula.__code__
            message = tr(
                "The correlation {name} cannot be worked out from these parameters. It takes: {names}.",
                name=quoted(name),
                names=listed(code.co_varnames[1 : code.co_argcount]) or "–",
            )
            yield Fault(("parameters",), "invalid-value", message)
