"""One chart of every component's value against the other sources."""

from collections.abc import Iterator, Sequence

import altair as alt

from ...catalogue import ComparedValue
from ...core import significant, tr
from ...core.presentation import Figure
from ..style import BLUE, GREEN, INK, VERMILION
from .bars import names_axis, rows_height
from .drawing import Row, colours, data, distinct, finished, log_ticks

MOST_COMPONENTS = 120

_SYMBOLS = {"zeta": "ζ", "kv": "Kv", "friction_factor": "λ", "roughness_mm": "k", "meter_coefficient": "K"}


def comparison_chart(compared: Sequence[ComparedValue]) -> alt.LayerChart | None:
    """Measured, reference, correlation and typical range on one logarithmic axis."""
    shown = [item for item in compared if item.value > 0][:MOST_COMPONENTS]
    if not shown:
        return None
    labels = distinct([_label(item) for item in shown], 64)
    rows = [row for item, label in zip(shown, labels, strict=True) for row in _rows(item, label)]
    note = tr("Whiskers are one standard uncertainty. Kv is in m³/h and k in mm.")
    if left_out := len(compared) - len(shown):
        note += " " + tr("Not drawn: {count}.", count=left_out)
    if any(item.synthetic for item in shown):
        note += " " + tr("* From synthetic readings.")
    height = rows_height(len(shown), legend=True, note=note)
    return finished(_layers(rows, labels), tr("Values against other sources"), note=note, height=height)


def _origins() -> dict[str, tuple[str, str, str]]:
    return {
        "measured": (tr("Measured"), BLUE, "circle"),
        "reference": (tr("Reference"), VERMILION, "diamond"),
        "correlation": (tr("Correlation"), GREEN, "triangle-up"),
        "typical": (tr("Typical range"), "#c9d1d9", "square"),
    }


def _label(item: ComparedValue) -> str:
    # The report's font has no arrow, and the whole label would be set in another.
    words = [(item.name or item.id).replace(" → ", "/") + "*" * item.synthetic, item.setting, item.series]
    return f"{' '.join(filter(None, words))}: {_SYMBOLS.get(item.quantity, item.quantity)}"


def _rows(item: ComparedValue, label: str) -> Iterator[Row]:
    figures = [(other.origin, other.value, other.u, other.low, other.high) for other in item.against]
    for origin, value, u, low, high in [*figures, (item.origin, item.value, item.u, None, None)]:
        row = {"label": label, "series": _origins()[origin][0]}
        if low is not None and high is not None and high > 0:
            tip = f"{row['series']}: {significant(low)} … {significant(high)}"
            yield row | {"range": True, "low": low if low > 0 else high / 100, "high": high, "tip": tip}
        elif value is not None and value > 0:
            ends = {"low": max(value - (u or 0), value / 10), "high": value + (u or 0)}
            yield (
                row
                | ends
                | {"range": False, "x": value, "tip": f"{row['series']}: {Figure(value=value, u=u)}"}
            )


def _layers(rows: list[Row], labels: list[str]) -> list[alt.Chart]:
    present = {row["series"] for row in rows}
    looks = [look for look in _origins().values() if look[0] in present]
    low, high = min(row["low"] for row in rows) / 1.4, max(row["high"] for row in rows) * 1.4
    axis = alt.Axis(title=tr("Value"), values=log_ticks(low, high), format=",~g")
    x = alt.X("x:Q", scale=alt.Scale(type="log", domain=[low, high], nice=False), axis=axis)
    y, colour = names_axis(labels, grid=True), colours({name: colour for name, colour, _ in looks})
    shapes = alt.Scale(domain=[look[0] for look in looks], range=[look[2] for look in looks])
    ranges, values = ([row for row in rows if row["range"] == flag] for flag in (True, False))
    dots = data(values).mark_point(filled=True, size=70, opacity=0.95, stroke="white", strokeWidth=0.5)
    bands = data(ranges).mark_bar(height=13, color=_origins()["typical"][1])
    return [
        *([bands.encode(y, alt.X("low:Q"), alt.X2("high:Q"), alt.Tooltip("tip:N"))] if ranges else []),
        dots.encode(x, y, colour, alt.Shape("series:N", scale=shapes), alt.Tooltip("tip:N")),
        data(values).mark_rule(color=INK).encode(y, alt.X("low:Q"), alt.X2("high:Q")),
    ]
