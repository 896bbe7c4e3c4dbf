"""Charts in the house style: one altair definition serves the screen and the page.

Users' words appear only as data or as titles, never inside a Vega expression. Channels are given as
objects, since altair takes ten times as long over a shorthand such as x="a:Q".
"""

import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle
from typing import Any, NamedTuple

import altair as alt

from ...core import current_language
from ...core.presentation import Axis, Chart, Figure, Trace
from ..style import FONT, GRID, INK, MUTED, PALETTE, RULE, em_width, one_line

Row = dict[str, Any]

WIDTH, HEIGHT = 560, 340

_SHAPES = ("circle", "square", "triangle-up", "diamond", "triangle-down", "cross")
_DASHES = ([7, 4], [2, 3], [9, 3, 2, 3])
_SOLID = [1, 0]
_LONGEST_LABEL = 44
_MOST_IN_LEGEND = 12
_AXIS_PX = 56
_MOST_MARKED_POINTS = 150


class _Look(NamedTuple):
    label: str
    colour: str
    shape: str
    dash: list[int]


def data(rows: Sequence[Row]) -> alt.Chart:
    return alt.Chart({"values": list(rows)})


def finished(
    layers: Sequence[Any], title: str, *, note: str = "", width: int = WIDTH, height: int = HEIGHT
) -> alt.LayerChart:
    """The layers as one chart. Its size includes the axes and the legend."""
    heading = alt.Title(
        textwrap.wrap(one_line(title), width // 8), subtitle=textwrap.wrap(note, 80) or alt.Undefined
    )
    return alt.LayerChart(
        layer=list(layers),
        title=heading,
        description=one_line(title),
        width=width,
        height=height,
        autosize={"type": "fit", "contains": "padding"},
        config=_config(),
    )


def distinct(labels: Sequence[str], most: int = _LONGEST_LABEL) -> list[str]:
    """Short labels that differ, since a chart would merge equal ones."""
    seen: dict[str, int] = {}
    unique = []
    for label in (one_line(label, most) for label in labels):
        seen[label] = seen.get(label, 0) + 1
        unique.append(label if seen[label] == 1 else f"{label} ({seen[label]})")
    return unique


def colours(by_label: Mapping[str, str], *, legend: bool = True) -> alt.Color:
    scale = alt.Scale(domain=list(by_label), range=list(by_label.values()))
    return alt.Color("series:N", scale=scale, legend=_legend(list(by_label), WIDTH - 140) if legend else None)


def draw_chart(
    chart: Chart, *, note: str = "", from_zero: bool = False, width: int = WIDTH, height: int = HEIGHT
) -> alt.LayerChart:
    """Any result's chart: points with error bars, lines, and dashed references."""
    looks = list(_looks(chart.traces))
    marked: list[Row] = []
    drawn: list[Row] = []
    for trace, look in zip(chart.traces, looks, strict=True):
        (marked if trace.style == "points" else drawn).extend(_rows(chart, trace, look.label))
    x = alt.X("x:Q", **_channel(chart.x, "x", marked + drawn, from_zero))
    y = alt.Y("y:Q", **_channel(chart.y, "y", marked + drawn, from_zero))
    labels = [look.label for look in looks]

    def by_series(values: list[Any]) -> alt.Scale:
        return alt.Scale(domain=labels, range=values)

    colour = colours({look.label: look.colour for look in looks}, legend=False)
    dash = alt.StrokeDash("series:N", scale=by_series([look.dash for look in looks]), legend=None)
    shape = alt.Shape("series:N", scale=by_series([look.shape for look in looks]), legend=None)
    lines = data(drawn).mark_line(strokeWidth=1.8)
    layers = [lines.encode(x, y, colour, dash, alt.Order("at:Q"), alt.Tooltip("tip:N"))] if drawn else []
    if erring := [row for row in marked if row["x0"] < row["x1"] or row["y0"] < row["y1"]]:
        bars = data(erring).mark_rule(strokeWidth=1, opacity=0.75)
        layers.append(bars.encode(colour, alt.X("x0:Q"), alt.X2("x1:Q"), alt.Y("y:Q")))
        layers.append(bars.encode(colour, alt.X("x:Q"), alt.Y("y0:Q"), alt.Y2("y1:Q")))
    size = 10 if len(marked) > _MOST_MARKED_POINTS else 90 if len(marked) == 1 else 42
    dots = data(marked).mark_point(filled=True, size=size, opacity=1)
    layers.append(dots.encode(x, y, colour, shape, alt.Tooltip("tip:N")))
    if 1 < len(looks) <= _MOST_IN_LEGEND:
        layers.append(_key(looks, width))
    legend_rows = -(-min(len(labels), _MOST_IN_LEGEND) // _legend_columns(labels, width - _AXIS_PX))
    whole = finished(layers, chart.title, note=note, width=width, height=height + 16 * (legend_rows - 1))
    whole.resolve = {"scale": {"shape": "independent", "fill": "independent"}}
    return whole


def _key(looks: list[_Look], width: int) -> alt.Chart:
    """An empty layer whose legend shows each trace as it is drawn: a marker, a line or a dashed line."""
    labels = [look.label for look in looks]
    legend = _legend(labels, width - _AXIS_PX, symbolStrokeWidth=0, symbolSize=90, labelOffset=7)
    shapes = [look.shape if look.shape != "stroke" else _line_path(look.dash) for look in looks]
    fill = alt.Fill(
        "series:N", scale=alt.Scale(domain=labels, range=[k.colour for k in looks]), legend=legend
    )
    shape = alt.Shape("series:N", scale=alt.Scale(domain=labels, range=shapes), legend=legend)
    key: alt.Chart = data([{"series": labels[0]}]).mark_point(size=0, opacity=1).encode(fill, shape)
    return key


def _line_path(dash: list[int]) -> str:
    """A short line with this dash pattern, as a symbol's outline."""
    pieces, at, lengths = [], 0, cycle(dash)
    while at < 18:
        length = min(next(lengths), 18 - at) if dash != _SOLID else 18
        pieces.append(f"M{(at - 9) / 5},-0.2h{length / 5}v0.4h{-length / 5}z")
        at += length + next(lengths)
    return "".join(pieces)


def _looks(traces: Sequence[Trace]) -> Iterator[_Look]:
    """Marker and dash differ as well as colour, so that a grey print loses nothing."""
    palette, shapes, dashes = cycle(PALETTE), cycle(_SHAPES), cycle(_DASHES)
    lone_fit = sum(t.style == "line" for t in traces) == 1 and any(t.style == "points" for t in traces)
    for trace, label in zip(traces, distinct([trace.label for trace in traces]), strict=True):
        if trace.style == "points":
            yield _Look(label, next(palette), next(shapes), _SOLID)
        elif trace.style == "line":
            yield _Look(label, INK if lone_fit else next(palette), "stroke", _SOLID)
        else:
            yield _Look(label, next(palette), "stroke", next(dashes))


def _rows(chart: Chart, trace: Trace, label: str) -> Iterator[Row]:
    none = [0.0] * len(trace.x)
    for at, (x, y, dx, dy) in enumerate(
        zip(trace.x, trace.y, trace.x_error or none, trace.y_error or none, strict=True)
    ):
        if math.isfinite(x + y + dx + dy) and (x > 0 or not chart.x.log) and (y > 0 or not chart.y.log):
            across, up = Figure(value=x, u=dx), Figure(value=y, u=dy)
            yield {
                "series": label,
                "at": at,
                "tip": f"{label} | {chart.x.title}: {across} | {chart.y.title}: {up}",
                **_spread("x", x, dx, chart.x),
                **_spread("y", y, dy, chart.y),
                # A trace that starts at zero, as time does, has no error bar before its start.
                **({"x0": 0.0} if x == 0 == min(trace.x) else {}),
            }


def _spread(name: str, value: float, error: float, axis: Axis) -> Row:
    low = max(value - error, value / 10) if axis.log else value - error
    return {name: value, f"{name}0": low, f"{name}1": value + error}


def _channel(axis: Axis, name: str, rows: list[Row], from_zero: bool) -> dict[str, Any]:
    values = [row[end] for row in rows for end in (f"{name}0", f"{name}1")]
    low, high = min(values, default=1.0), max(values, default=1.0)
    if axis.log:
        ticks = log_ticks(low / 1.1, high * 1.1)
        scale = alt.Scale(type="log", domain=[low / 1.1, high * 1.1], nice=False)
        return {"scale": scale, "axis": alt.Axis(title=one_line(axis.title), values=ticks, format=",~g")}
    # An axis starts at zero when the data come near it, and otherwise shows their spread.
    scale = alt.Scale(zero=from_zero or 0 <= low <= 0.35 * high or low == high, nice=True)
    return {"scale": scale, "axis": alt.Axis(title=one_line(axis.title), tickCount=6)}


def log_ticks(low: float, high: float) -> list[float]:
    """Round numbers between the two, as many as can be read."""
    decades = math.log10(high / low)
    steps: Sequence[float] = (
        (1,) if decades > 3.2 else (1, 2, 5) if decades > 1.1 else (1, 1.5, 2, 3, 4, 5, 6, 8)
    )
    if decades < 0.4:
        steps = tuple(tenth / 10 for tenth in range(10, 100, 1 if decades < 0.15 else 5))
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    return [tick for power in powers for step in steps if low <= (tick := float(f"{step}e{power}")) <= high]


def _legend(labels: Sequence[str], room: int, **more: Any) -> alt.Legend:
    return alt.Legend(title=None, columns=_legend_columns(labels, room), **more)


def _legend_columns(labels: Sequence[str], room: int) -> int:
    widths = [34 + 11.3 * em_width(label) for label in labels]
    counts = range(min(len(labels), _MOST_IN_LEGEND), 1, -1)
    return next((n for n in counts if sum(max(widths[at::n]) for at in range(n)) <= room + 16), 1)


def _config() -> dict[str, Any]:
    decimal = "," if current_language() == "pl" else "."
    text = {"labelColor": INK, "labelFontSize": 12}
    return {
        "font": FONT,
        "background": "white",
        "padding": 8,
        # Vega would paste the axes' titles into an expression to describe each mark.
        "aria": False,
        "locale": {
            "number": {
                "decimal": decimal,
                "thousands": "\N{NO-BREAK SPACE}",
                "grouping": [3],
                "currency": ["", ""],
            }
        },
        "view": {"stroke": None},
        "title": {
            "anchor": "start",
            "color": INK,
            "fontSize": 14,
            "fontWeight": 700,
            "offset": 10,
            "subtitleColor": MUTED,
            "subtitleFontSize": 11.5,
        },
        "axis": {
            **text,
            "domainColor": RULE,
            "tickColor": RULE,
            "gridColor": GRID,
            "labelFlush": False,
            "labelLimit": 420,
            "labelSeparation": 6,
            "titleColor": MUTED,
            "titleFontSize": 12,
            "titleFontWeight": 400,
            "titlePadding": 8,
        },
        "legend": {**text, "orient": "bottom", "offset": 10, "labelLimit": 320, "columnPadding": 16},
        "text": {"color": INK, "fontSize": 11.5},
    }
