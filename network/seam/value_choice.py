"""Which of a component's values an installation uses."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from pydantic import Field

from ...catalogue.model import Component, Origin, Quantity, Value
from ...core import quoted, tr
from ...physics.valves import SEAT_SHARE, kv_at_band
from .keys import Keys, Name

Preference = Literal["reference", "measured", "correlation"]

_ORDER: dict[Preference, tuple[Origin, ...]] = {
    "measured": ("measured", "reference", "correlation", "typical"),
    "reference": ("reference", "correlation", "measured", "typical"),
    "correlation": ("correlation", "reference", "measured", "typical"),
}
_RATING = ("", "75/65/20")
_USUAL_BAND_K = 2.0
_LOCAL_LOSSES = ("zeta", "kv")
_FEWEST_MARKS, _MOST_MARKS = 25, 400  # over the scale of a stepless valve, and of any valve
_COARSE = 1.1  # the ratio of Kv between two marks, above which a stepless valve is also set halfway


class Measured(Keys):
    run: Name | None = Field(None, description="The saved run to use; the latest when left out.")
    series: Name | None = Field(None, description="One series; the pooled value when left out.")


class NoValueError(Exception):
    """The component has no value that serves; the message says why."""


class Choice(NamedTuple):
    component: Component
    value: Value
    preferred: bool  # of the origin that the installation asks for


@dataclass(frozen=True)
class Chooser:
    preference: Preference
    measured: Measured | None = None
    p_band_k: float | None = None  # of thermostatic valves; by default as each maker's first table has it

    def choose(self, component: Component, setting: str | None = None) -> Choice:
        return self._for_pipe(component) if component.kind == "pipe" else self._for_part(component, setting)

    def _for_pipe(self, pipe: Component) -> Choice:
        """A fixed λ, or else a roughness for the friction law, which counts as a correlation too."""
        if not pipe.bore_mm:
            raise NoValueError(tr("{id} has no bore. Add one to the catalogue.", id=quoted(pipe.id)))
        for origin in _ORDER[self.preference]:
            roughness_origin = "reference" if origin == "correlation" else origin
            for quantity, wanted in (("friction_factor", origin), ("roughness_mm", roughness_origin)):
                for table in self._tables(pipe, (quantity,), wanted):
                    if table[0].value is not None or table[0].low is not None:
                        return Choice(pipe, _with_number(table[0]), origin == self.preference)
        raise NoValueError(
            tr("{id} has no roughness or friction factor. Add one to the catalogue.", id=quoted(pipe.id))
        )

    def _for_part(self, part: Component, setting: str | None) -> Choice:
        """Its ζ or Kv at a setting; with none, its plain value or that of its widest setting."""
        for table in self._loss_tables(part):
            if value := _fully_open(table) if setting is None else _at_setting(table, setting):
                return Choice(part, _with_number(value), value.origin == self.preference)
        if setting is None:
            raise NoValueError(
                tr(
                    "{id} has no ζ or Kv. Measure it, add a value to the catalogue, or use zeta or kv.",
                    id=quoted(part.id),
                )
            )
        if known := ", ".join(value.setting or "" for value in self.settings(part)):
            message = tr(
                "{id} has no setting {setting}. It has: {known}.",
                id=quoted(part.id),
                setting=quoted(setting),
                known=known,
            )
            raise NoValueError(message)
        raise NoValueError(tr("{id} has no settings. Remove the setting.", id=quoted(part.id)))

    def settings(self, valve: Component) -> list[Value]:
        """The table of settings in use, from the narrowest to the widest; empty if the valve has none."""
        for table in self._loss_tables(valve):
            if steps := _steps(table):
                return sorted(steps, key=_openness)
        return []

    def positions(self, valve: Component) -> list[Value]:
        """All that it can be set to, from the narrowest: its table, and the steps that it has in between."""
        table = self.settings(valve)
        if valve.setting_step is None or len(numbered := _numbered(table)) < 2:
            return table
        span = _position(numbered[-1].setting) - _position(numbered[0].setting)
        if not 0 < span < math.inf:
            return table
        step = valve.setting_step or 10.0 ** math.floor(math.log10(span / _FEWEST_MARKS))
        step *= math.ceil(span / step / _MOST_MARKS)
        for below, above in pairwise(numbered):
            marks = [below, *_marks(below, above, step), above]
            table += marks[1:-1]
            for one, other in pairwise(marks) if valve.setting_step == 0 else ():
                if (other.value or 0.0) > _COARSE * (one.value or 0.0):
                    halfway = (_position(one.setting) + _position(other.setting)) / 2
                    table.append(_between(below, above, f"{halfway:g}"))
        return sorted(table, key=_openness)

    def _loss_tables(self, part: Component) -> list[list[Value]]:
        present = {value.origin for value in part.values}
        origins = [origin for origin in _ORDER[self.preference] if origin in present]
        tables = [table for origin in origins for table in self._tables(part, _LOCAL_LOSSES, origin)]
        tables.sort(key=lambda table: table[0].alternative and table[0].origin != self.preference)
        tables = [_completed(table, tables[at + 1 :]) for at, table in enumerate(tables)]
        if self.p_band_k and part.kind == "thermostatic-valve" and tables:
            return [_at_band(tables, self.p_band_k)]
        return tables

    def _tables(
        self, component: Component, quantities: Sequence[str], origin: Origin
    ) -> Iterator[list[Value]]:
        """Values grouped by their table: users' before built-in ones, the latest first, alternatives last."""
        tables: dict[tuple[object, ...], list[Value]] = {}
        own = [value for value in component.values if not value.builtin]
        for value in [*reversed(own), *(value for value in component.values if value.builtin)]:
            if value.quantity in quantities and value.origin == origin and self._of_chosen_run(value):
                key = (value.alternative, value.builtin, value.run, value.variant)
                tables.setdefault(key, []).append(value)
        yield from sorted(tables.values(), key=lambda table: table[0].alternative)

    def _of_chosen_run(self, value: Value) -> bool:
        run, series = (self.measured.run, self.measured.series) if self.measured else (None, None)
        return value.origin != "measured" or (run in (None, value.run) and value.series == series)


def stored(component: Component | None, quantity: Quantity) -> Value | None:
    """A user's latest value, or else the built-in one. Outputs at other temperatures are passed over."""
    values = [
        value
        for value in reversed(component.values if component else ())
        if value.quantity == quantity and value.value
        if quantity != "output_w_per_m" or value.variant in _RATING
    ]
    return min(values, key=lambda value: (value.alternative, value.builtin), default=None)


def stored_number(component: Component | None, quantity: Quantity, otherwise: float = 0.0) -> float:
    value = stored(component, quantity)
    return value.value if value and value.value else otherwise


def _steps(table: list[Value]) -> list[Value]:
    return [value for value in table if value.setting is not None and value.value is not None]


def _completed(table: list[Value], others: list[list[Value]]) -> list[Value]:
    """A user's few points correct the next table rather than hide it. A run over several settings stands."""
    own = [] if table[0].builtin else _steps(table)
    if not own or (table[0].run and len(own) > 1):
        return table
    fuller = next((steps for other in others if len(steps := _steps(other)) > len(own)), [])

    def place(value: Value) -> float:
        """A setting that is no number, such as N, lies beyond the scale."""
        return math.inf if math.isnan(position := _position(value.setting)) else position

    def fits(step: Value, point: Value) -> bool:
        """It is another setting, and the valve still opens as the setting rises."""
        order = (place(step) > place(point)) - (place(step) < place(point))
        return step.quantity == point.quantity and order * (_openness(step) - _openness(point)) > 0

    return [*table, *(step for step in fuller if all(fits(step, point) for point in own))]


def _at_band(tables: list[list[Value]], band_k: float) -> list[Value]:
    """The maker's table for that band, or else an estimate from the first. A value with no band has 2 K."""
    first = tables[0]
    rivals = (table for table in tables if table[0].builtin == first[0].builtin)
    if stated := next((table for table in rivals if all(v.p_band_k == band_k for v in table)), None):
        return stated
    seat_kv_per_k = SEAT_SHARE * max(map(_openness, first))

    def moved(value: Value) -> Value:
        stated_k = value.p_band_k or _USUAL_BAND_K
        if value.quantity != "kv" or not value.value or stated_k <= band_k:
            return value
        kv = kv_at_band(value.value, stated_k, band_k, seat_kv_per_k)
        source = tr("{source}; worked out for a P-band of {band:g} K", source=value.source, band=band_k)
        update = {"value": kv, "p_band_k": band_k, "source": source, "directness": "estimate"}
        return value.model_copy(update=update)

    return [moved(value) for value in first]


def _openness(value: Value) -> float:
    return (value.value or 0.0) * (1 if value.quantity == "kv" else -1)


def _fully_open(table: list[Value]) -> Value | None:
    plain = (value for value in table if value.setting is None)
    return next(plain, None) or max(_steps(table), key=_openness, default=None)


def _at_setting(table: list[Value], setting: str) -> Value | None:
    steps, position = _steps(table), _position(setting)
    for value in steps:
        if (value.setting or "").lower() == setting.lower() or _position(value.setting) == position:
            return value
    for below, above in pairwise(_numbered(steps)):
        if _position(below.setting) < position < _position(above.setting):
            return _between(below, above, setting)
    return None


def _numbered(steps: list[Value]) -> list[Value]:
    """The settings between which a Kv may be interpolated, in the order of their scale."""
    numbered = (v for v in steps if v.quantity == "kv" and not math.isnan(_position(v.setting)))
    return sorted(numbered, key=lambda value: _position(value.setting))


def _marks(below: Value, above: Value, step: float) -> list[Value]:
    """The multiples of the step that lie between two settings."""
    first = math.floor(_position(below.setting) / step + 1e-6) + 1
    last = math.ceil(_position(above.setting) / step - 1e-6)
    return [_between(below, above, f"{count * step:g}") for count in range(first, last)]


def _position(setting: str | None) -> float:
    try:
        return float((setting or "").replace(",", "."))
    except ValueError:
        return math.nan


def _between(below: Value, above: Value, setting: str) -> Value:
    low, high = _position(below.setting), _position(above.setting)
    share = (_position(setting) - low) / (high - low)

    def mix(one: float | None, other: float | None) -> float:
        return (one or 0.0) * (1 - share) + (other or 0.0) * share

    parts = {
        name: mix(below.u_parts.get(name), above.u_parts.get(name)) for name in below.u_parts | above.u_parts
    }
    source = tr(
        "{source}; interpolated between settings {low} and {high}",
        source=below.source,
        low=below.setting,
        high=above.setting,
    )
    u = math.hypot(*parts.values()) or mix(below.u, above.u) or None
    update = {
        "value": mix(below.value, above.value),
        "u": u,
        "u_parts": parts,
        "setting": setting,
        "p_band_k": mix(below.p_band_k, above.p_band_k) if below.p_band_k and above.p_band_k else None,
        "source": source,
    }
    return below.model_copy(update=update | {"directness": "estimate"})


def _with_number(value: Value) -> Value:
    """A range stands for its middle, with the uncertainty of a rectangular distribution (GUM 4.3.7)."""
    if value.value is not None or value.correlation or value.low is None or value.high is None:
        return value
    return value.model_copy(
        update={"value": (value.low + value.high) / 2, "u": (value.high - value.low) / math.sqrt(12)}
    )
