"""The catalogue's values that a result rests on: which are the user's own, and which have changed."""

import math
import re
from collections.abc import Iterator, Mapping
from statistics import fmean

from ...catalogue import Component, Value
from ...core import Problem, quoted, significant, tr
from ..assembly.prepared import Network
from ..seam.value_choice import stored

_SYMBOLS = {"zeta": "ζ", "kv": "Kv", "friction_factor": "λ"}
_LOSSES = ("zeta", "kv", "friction_factor", "roughness_mm", "correlation")
_CURVES = ("head_m", "power_w")
_RATINGS = ("output_w_per_m", "exponent")
_DIGITS = 6
_MOST_NAMED = 8


def values_in_use(network: Network) -> dict[str, float]:
    """By 'id quantity' or 'id@setting quantity'. A curve goes by the mean of its points."""
    numbers = {name: number for name, number, *_ in _used(network)}
    for component in network.contents.components.values():
        if component.bore_mm and component.kind == "pipe":
            numbers[f"{component.id} bore_mm"] = component.bore_mm
    return {name: float(f"{number:.{_DIGITS}g}") for name, number in sorted(numbers.items())}


def _used(network: Network) -> Iterator[tuple[str, float, Component, Value]]:
    chosen = {id(basis.choice): basis.choice for basis in network.contents.bases if basis.choice}
    components = network.contents.components
    for component, value, *_ in chosen.values():
        if component.id in components:
            part = component.id + ("@" + re.sub(r"[\s:;,]+", "_", value.setting) if value.setting else "")
            quantity = "correlation" if value.value is None else value.quantity
            yield f"{part} {quantity}", value.value or 0.0, component, value
    for component in components.values():
        for rating in _RATINGS if component.kind == "radiator" else ():
            if found := stored(component, rating):  # type: ignore[arg-type]
                yield f"{component.id} {rating}", found.value or 0.0, component, found
        for curve in _CURVES if component.kind == "pump" else ():
            points = [value for value in component.values if value.quantity == curve]
            if points := [point for point in points if not point.builtin] or points:
                mean = fmean(point.value or 0.0 for point in points)
                yield f"{component.id} mean_{curve}", mean, component, points[-1]


def value_remarks(network: Network) -> list[Problem]:
    before = network.installation.designed_with
    return [*(changes_since(before, values_in_use(network)) if before else ()), *_own_values(network)]


def changes_since(before: Mapping[str, float], now: Mapping[str, float]) -> Iterator[Problem]:
    """Only parts that are still in use count, so editing the file itself changes nothing here."""
    current = {_subject(name): (name, number) for name, number in now.items()}
    changes = []
    for name, number in before.items():
        new_name, new_number = current.get(_subject(name), (name, number))
        if new_name != name or not math.isclose(new_number, number, rel_tol=10 ** (1 - _DIGITS)):
            changes.append(f"{_subject(name)[0]} {_figure(name, number)} → {_figure(new_name, new_number)}")
    if changes:
        message = tr(
            "Values have changed since this was designed or saved: {changes}. "
            "The results follow the new ones. Design it again to accept them.",
            changes=_joined(changes),
        )
        yield Problem(code="values-changed", where="designed_with", message=message)


def _subject(name: str) -> tuple[str, str]:
    """A part has one loss, whether that is given as ζ or as Kv."""
    part, _, quantity = name.rpartition(" ")
    return part, "loss" if quantity in _LOSSES else quantity


def _figure(name: str, number: float) -> str:
    quantity = name.rpartition(" ")[2]
    if quantity == "correlation":
        return tr("by its correlation")
    return f"{_SYMBOLS.get(quantity, quantity)} {significant(number, 4)}"


def _joined(entries: list[str]) -> str:
    shown, more = "; ".join(entries[:_MOST_NAMED]), len(entries) - _MOST_NAMED
    return tr("{names} and {count} more", names=shown, count=more) if more > 0 else shown


def _own_values(network: Network) -> Iterator[Problem]:
    own: dict[str, list[str]] = {}
    for name, number, component, value in _used(network):
        if not value.builtin and (component.builtin or value.run):
            own.setdefault(value.run or "", []).append(f"{_subject(name)[0]} {_figure(name, number)}")
    for run, entries in own.items():
        values = _joined(list(dict.fromkeys(entries)))
        message = (
            tr("Measured values of the run {run} are used: {values}.", run=quoted(run), values=values)
            if run
            else tr("Your own values are used in place of the built-in ones: {values}.", values=values)
        )
        yield Problem(code="own-value", where="", message=message, level="note")
