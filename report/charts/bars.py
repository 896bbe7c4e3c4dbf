"""Horizontal bars with their values written beside them."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import altair as alt

from ...core.presentation import Figure
from ..style import BLUE, INK, one_line
from .drawing import colours, data, distinct, finished

_ROW_PX = 24
_FRAME_PX = 100


class Bar(NamedTuple):
    label: str
    figure: Figure
    series: str = ""
    text: str = ""  # written at its end; by default the figure


def rows_height(count: float, *, legend: bool = False, note: str = "") -> int:
    return round(_FRAME_PX + _ROW_PX * count + 30 * legend + 15 * -(-len(note) // 75))


def names_axis(labels: Sequence[str], *, grid: bool = False) -> alt.Y:
    axis = alt.Axis(title=None, ticks=False, domain=False, labelPadding=8, grid=grid)
    return alt.Y("label:N", scale=alt.Scale(domain=list(labels)), axis=axis)


def bar_chart(
    title: str,
    axis_title: str,
    bars: Sequence[Bar],
    *,
    series: Mapping[str, str] | None = None,
    note: str = "",
) -> alt.LayerChart | None:
    """In the order given. A figure's ± is drawn as a whisker, and `series` gives each series its colour."""
    bars = [bar for bar in bars if bar.figure.value is not None]
    if not bars:
        return None
    labels = distinct([bar.label for bar in bars], 72)
    rows = [_row(bar, label) for bar, label in zip(bars, labels, strict=True)]
    used = {name: colour for name, colour in (series or {}).items() if any(b.series == name for b in bars)}
    low, high = min(0.0, *(row["low"] for row in rows)), max(row["end"] for row in rows)
    room = 0.04 + 0.022 * max(len(row["text"]) for row in rows)
    scale = alt.Scale(domain=[low, (high + room * (high - low)) or 1], nice=False)
    x = alt.X("value:Q", scale=scale, axis=alt.Axis(title=one_line(axis_title), tickCount=5))
    base = data(rows).encode(names_axis(labels))
    layers = [
        base.mark_bar(height=15).encode(
            x, colours(used or {"": BLUE}, legend=bool(used)), alt.Tooltip("tip:N")
        ),
        base.mark_rule(color=INK).encode(alt.X("low:Q"), alt.X2("high:Q")),
        base.mark_text(align="left", dx=5).encode(alt.X("end:Q"), alt.Text("text:N")),
    ]
    return finished(layers, title, note=note, height=rows_height(len(rows), legend=bool(used), note=note))


def _row(bar: Bar, label: str) -> dict[str, Any]:
    value, spread, text = bar.figure.value or 0.0, bar.figure.u or 0.0, bar.text or str(bar.figure)
    return {
        "label": label,
        "series": bar.series,
        "value": value,
        "low": value - spread,
        "high": value + spread,
        "end": max(value + spread, 0.0),
        "text": text,
        "tip": f"{bar.label}: {text}",
    }
