"""Each variant's whole cost as one bar, split into investment, pumping and heat."""

from collections.abc import Iterator
from typing import Any

import altair as alt

from ...core import significant, tr
from ...design.results import Comparison, VariantResult
from ..style import BLUE, MUTED, VERMILION, one_line
from ..views.variants import flaw, whole_cost_words
from .bars import names_axis, rows_height
from .drawing import colours, data, distinct, finished

_ROOM_FOR_TEXT = 1.2


def variants_chart(comparison: Comparison) -> alt.LayerChart | None:
    """From the cheapest. A variant that cannot be ranked has no bar, only the reason."""
    if all(variant.standing != "sound" for variant in comparison.variants):
        return None
    variants = sorted(comparison.variants, key=lambda v: (v.standing != "sound", v.rank or 0))
    labels = distinct([variant.name for variant in variants], 50)
    named = list(zip(variants, labels, strict=True))
    pieces = [p for v, label in named if v.standing == "sound" for p in _pieces(comparison, v, label)]
    ends = [_end(variant, label) for variant, label in named]
    widest = max(*(end["end"] for end in ends), *(piece["end"] for piece in pieces))
    scale = alt.Scale(
        domain=[min(piece["end"] for piece in [*pieces, {"end": 0}]), _ROOM_FOR_TEXT * widest or 1],
        nice=False,
    )
    x = alt.X("start:Q", scale=scale, axis=alt.Axis(title=one_line(comparison.currency), tickCount=4))
    inks = dict(zip(dict.fromkeys(p["series"] for p in pieces), (MUTED, BLUE, VERMILION), strict=False))
    bars = data(pieces).mark_bar(height=15)
    totals = data(ends).mark_text(align="left", dx=5)
    layers = [
        bars.encode(x, alt.X2("end:Q"), names_axis(labels), colours(inks), alt.Tooltip("tip:N")),
        totals.encode(alt.X("end:Q"), names_axis(labels), alt.Text("text:N")),
    ]
    note = "" if comparison.counts_heat else tr("The heat is not costed.")
    title = whole_cost_words(comparison) if comparison.counts_heat else tr("In all, without heat")
    return finished(layers, title, note=note, height=rows_height(len(labels), legend=True, note=note))


def _pieces(comparison: Comparison, variant: VariantResult, label: str) -> Iterator[dict[str, Any]]:
    factor = comparison.present_worth_factor
    costs = {tr("Investment"): variant.investment, tr("Pumping"): factor * variant.cost_per_year}
    if comparison.counts_heat:
        costs[tr("Heat")] = factor * (variant.heating_cost_per_year or 0.0)
    start = 0.0
    for name, cost in costs.items():
        tip = f"{name}: {significant(cost)}"
        yield {"label": label, "series": name, "start": start, "end": start + cost, "tip": tip}
        start += cost


def _end(variant: VariantResult, label: str) -> dict[str, Any]:
    if variant.standing != "sound":
        return {"label": label, "end": 0.0, "text": flaw(variant)}
    return {"label": label, "end": variant.life_cycle_cost, "text": significant(variant.life_cycle_cost)}
