"""The charts of a solved installation. Each gives None where there is nothing to draw."""

from collections.abc import Iterator, Sequence

import altair as alt
import numpy as np

from ...core import KPA, significant, tr
from ...core.presentation import Axis, Chart, Figure, Trace, line, points
from ...core.problems import as_written
from ...design.basis.circuits import circuit, loss_pa
from ...design.results import DesignResult
from ...network.model.layout import SUPPLY
from ...network.results import CurvePoint, PumpResult, Result, SectionResult
from ..style import BLUE, GREEN, INK, PALETTE, RULE, VERMILION, one_line
from ..views.design_tables import MODES
from ..views.headlines import duty_words, estimate_mark, figure
from ..views.names import part_name, section_name
from .bars import Bar, bar_chart, names_axis, rows_height
from .drawing import Row, colours, data, distinct, draw_chart, finished

MOST_BARS = 12
MOST_ROWS = 40

_LEAST_SHARE = 0.001
_WIDEST_SHARE = 6
_OF_FRICTION = ("friction_factor", "roughness_mm", "hazen_williams_c", "manning_n")


def pump_chart(result: Result, pump: str | None = None) -> alt.LayerChart | None:
    """Pump and system curves with the operating point, for the pump named or else the first that runs."""
    running = [known for known in result.pumps if known.flow_l_h > 0 and pump in (None, known.id)]
    if not running or not (running[0].pump_curve or running[0].system_curve):
        return None
    shown = running[0]
    title = tr("Pump and system curves") + (
        f": {section_name(result, shown.id)}" if len(result.pumps) > 1 else ""
    )
    axes = {"x": Axis(title=tr("Flow [L/h]")), "y": Axis(title=tr("Head [m]"))}
    duty = duty_words(shown.flow_l_h, shown.head_m)
    chart = Chart(title=title, traces=list(_pump_traces(shown, result)), **axes)
    return draw_chart(chart, note=f"{tr('Operating point')}: {duty}", from_zero=True)


def _pump_traces(pump: PumpResult, result: Result) -> Iterator[Trace]:
    # The far end of a large pump's curve would squeeze the operating point into a corner.
    if curve := [at for at in pump.pump_curve if at.flow_l_h <= _WIDEST_SHARE * pump.flow_l_h]:
        yield line(
            part_name(result, pump.catalogue_id) if pump.catalogue_id else tr("Pump"),
            [at.flow_l_h for at in curve],
            [at.head_m for at in curve],
        )
    if pump.system_curve:
        yield line(tr("System"), *_smooth(pump.system_curve))
    doubt = next((known.flow_l_h for known in result.uncertainty.pumps if known.id == pump.id), None)
    flow = Figure(value=pump.flow_l_h, u=doubt.u if doubt else None)
    yield points(tr("Operating point"), [(flow, Figure(value=pump.head_m))])


def _smooth(curve: Sequence[CurvePoint]) -> tuple[list[float], list[float]]:
    """Between the solved points the head is taken as linear in the square of the flow."""
    flows, heads = np.array([(at.flow_l_h, at.head_m) for at in curve]).T
    fine = np.union1d(flows, np.linspace(flows[0], flows[-1], 37))
    return fine.tolist(), np.interp(fine**2, flows**2, heads).round(9).tolist()


def pressure_chart(result: Result, section: str | None = None) -> alt.LayerChart | None:
    """The pressure left after each section of the circuit through `section`, by default the worst served."""
    section = section or _weakest_section(result)
    rows = list(_pressure_steps(result, circuit(result, section)))
    if not rows:
        return None
    rows = _merged_beyond(rows, MOST_ROWS)
    labels = distinct([row["label"] for row in rows])
    rows = [row | {"label": label} for row, label in zip(rows, labels, strict=True)]
    kinds = {tr("Pump"): GREEN, tr("Pipe friction"): BLUE, tr("Fittings and valves"): VERMILION}
    pieces = [piece for row in rows for piece in _pieces(row, list(kinds))]
    low, high = (most(piece[end] for piece in pieces for end in ("start", "end")) for most in (min, max))
    scale = alt.Scale(domain=[low, high + 0.14 * (high - low)], nice=False)
    x = alt.X(
        "start:Q", scale=scale, axis=alt.Axis(title=tr("Pressure, heights left out [kPa]"), tickCount=6)
    )
    y = names_axis(labels)
    layers = [
        data(pieces).mark_bar(height=15).encode(x, y, colours(kinds), alt.X2("end:Q"), alt.Tooltip("tip:N")),
        data([_change(row) for row in rows])
        .mark_text(align="left", dx=5)
        .encode(y, alt.X("at:Q"), alt.Text("text:N")),
    ]
    title = tr("Pressure along the circuit of {name}", name=section_name(result, section))
    return finished(layers, title, height=rows_height(len(rows), legend=True))


def _weakest_section(result: Result) -> str:
    """The load that gets least of its design flow; without loads, the section that loses most."""
    if served := {name: percent for name, percent in _flow_percents(result).items() if percent}:
        return min(served, key=served.__getitem__)
    return max(result.sections, key=lambda section: loss_pa([section])).id


def _pressure_steps(result: Result, sections: list[SectionResult]) -> Iterator[Row]:
    rises, pressure = {pump.id: pump.pressure_pa / KPA for pump in result.pumps}, 0.0
    for section in sections:
        name = _pipe_name(result, section)
        if rise := rises.get(section.id):
            label = tr("{name} (pump)", name=name) if loss_pa([section]) else name
            yield {"label": label, "start": pressure, "changes": [rise, 0.0, 0.0]}
            pressure += rise
        if loss_pa([section]):
            changes = [0.0, -section.linear_loss_pa / KPA, -section.minor_loss_pa / KPA]
            yield {"label": name, "start": pressure, "changes": changes}
            pressure += sum(changes)


def _pipe_name(result: Result, section: SectionResult) -> str:
    """On the way round a circuit, the supply is marked as the return is."""
    is_bare = section.side == "supply" and as_written(section.id) == section.id
    return section_name(result, section.id + SUPPLY * is_bare)


def _merged_beyond(rows: list[Row], most: int) -> list[Row]:
    """A long circuit in steps of several sections each."""
    size = -(-len(rows) // most)
    groups = [rows[at : at + size] for at in range(0, len(rows), size)]
    return [
        {
            "label": " … ".join(dict.fromkeys((group[0]["label"], group[-1]["label"]))),
            "start": group[0]["start"],
            "changes": np.sum([row["changes"] for row in group], axis=0).tolist(),
        }
        for group in groups
    ]


def _pieces(row: Row, kinds: list[str]) -> Iterator[Row]:
    start = row["start"]
    for kind, change in zip(kinds, row["changes"], strict=True):
        if change:
            tip = f"{row['label']} | {kind}: {significant(change)} kPa"
            yield {"label": row["label"], "series": kind, "start": start, "end": start + change, "tip": tip}
        start += change


def _change(row: Row) -> Row:
    change = sum(row["changes"])
    text = ("+" if change > 0 else "−") + significant(abs(change))
    return {"label": row["label"], "at": row["start"] + max(row["changes"][0], change, 0.0), "text": text}


def losses_chart(result: Result) -> alt.LayerChart | None:
    """Each type of part's share of all the power lost."""
    shares: dict[tuple[str, bool], float] = {}
    for section in result.sections:
        for part in section.parts:
            key = part.id, part.quantity in _OF_FRICTION
            shares[key] = shares.get(key, 0.0) + part.loss_pa * abs(section.flow_l_h)
    if (total := sum(shares.values())) <= 0:
        return None
    ranked = sorted(shares.items(), key=lambda entry: -entry[1])
    bars = [
        _share_bar(
            part_name(result, name),
            share / total,
            tr("Pipe friction") if is_pipe else tr("Fittings and valves"),
        )
        for (name, is_pipe), share in ranked[:MOST_BARS]
    ]
    if rest := ranked[MOST_BARS:]:
        label = tr("{count} more", count=len(rest))
        bars.append(_share_bar(label, sum(share for _, share in rest) / total, tr("Other")))
    series = {tr("Pipe friction"): BLUE, tr("Fittings and valves"): VERMILION, tr("Other"): RULE}
    return bar_chart(tr("Losses by part"), tr("Share of the power lost [%]"), bars, series=series)


def _share_bar(label: str, share: float, series: str) -> Bar:
    shown = Figure(value=round(100 * share, 2), digits=2)
    return Bar(label, shown, series, f"{shown} %")


def drivers_chart(result: Result) -> alt.LayerChart | None:
    """The coefficients that make the yearly cost uncertain, the largest first."""
    series = {tr("Stated uncertainty"): BLUE, tr("Assumed uncertainty"): RULE}
    bars = [
        _share_bar(part_name(result, d.id, d.setting), d.share, list(series)[d.assumed])
        for d in result.uncertainty.drivers[:MOST_BARS]
        if abs(d.share) >= _LEAST_SHARE
    ]
    title = tr("What drives the cost's uncertainty")
    cancels = any(d.share <= -_LEAST_SHARE for d in result.uncertainty.drivers)
    note = tr("A share is negative where parts were measured together and their errors partly cancel.")
    return bar_chart(title, tr("Share of variance [%]"), bars, series=series, note=note * cancels)


def cost_chart(title: str, costs: Sequence[tuple[str, Figure]], currency: str) -> alt.LayerChart | None:
    """Pumps or modes by yearly cost, in the order given."""
    bars = [Bar(label, cost) for label, cost in costs[:MOST_ROWS]]
    return bar_chart(title, f"{tr('Cost a year')} [{currency}]", bars)


def ranking_chart(result: DesignResult, pump: str | None = None) -> alt.LayerChart | None:
    """The catalogue pumps and modes that meet a duty, in the order of their price plus running cost."""
    duty = next((duty for duty in result.duties if pump in (None, duty.id)), None)
    ranking = duty.ranking if duty else []
    name = f": {section_name(result, duty.id)}" if duty and len(result.duties) > 1 else ""
    costs = [
        (f"{o.name}, {tr(MODES[o.mode])}", figure(o.cost_per_year, digits=2)) for o in ranking[:MOST_BARS]
    ]
    mark = estimate_mark(any(option.estimated for option in ranking))
    return cost_chart(
        tr("Cost over the season, the best buy first") + mark + name, costs, result.energy.currency
    )


def flows_chart(result: Result, tolerance_percent: float = 15) -> alt.LayerChart | None:
    """Each load's flow against its design flow; for a design, before and after balancing."""
    states = {tr("As built"): _flow_percents(result)}
    if isinstance(result, DesignResult):
        tolerance_percent = result.limits.flow_tolerance_percent
        before = {t.id: 100 * abs(t.unbalanced_flow_l_h) / t.design_flow_l_h for t in result.terminals}
        states = {tr("Before balancing"): before, tr("After balancing"): _flow_percents(result.as_built)}
    names = list(dict.fromkeys(name for flows in states.values() for name in flows))
    if not names:
        return None
    note = tr("The band is ±{percent:g} % about the design flow.", percent=tolerance_percent)
    if len(names) > MOST_ROWS:
        note += " " + tr("The {shown} farthest from it, of {count}.", shown=MOST_ROWS, count=len(names))
        names.sort(key=lambda name: -max(abs(flows.get(name, 100) - 100) for flows in states.values()))
    shown = names[:MOST_ROWS]
    labels = dict(zip(shown, distinct([section_name(result, name) for name in shown]), strict=True))
    rows = [
        {"label": label, "series": one_line(state), "x": flows[name]}
        | {"tip": f"{label} | {state}: {figure(flows[name])} %"}
        for state, flows in states.items()
        for name, label in labels.items()
        if name in flows
    ]
    title = tr("Flows before and after balancing") if len(states) > 1 else tr("Flows against design")
    layers = _flow_layers(rows, list(labels.values()), tolerance_percent)
    return finished(layers, title, note=note, height=rows_height(len(labels), legend=True, note=note))


def _flow_layers(rows: list[Row], labels: list[str], tolerance_percent: float) -> list[alt.Chart]:
    states = list(dict.fromkeys(row["series"] for row in rows))
    # The last state is the outcome, and takes the main colour.
    colour = colours(
        {state: PALETTE[(len(states) - 1 - at) % len(PALETTE)] for at, state in enumerate(states)}
    )
    shapes = alt.Scale(domain=states, range=["diamond", "square", "circle"][-len(states) :])
    x = alt.X("x:Q", scale=alt.Scale(zero=True), axis=alt.Axis(title=tr("Of design flow [%]"), tickCount=6))
    band = data([{"x": 100 - tolerance_percent, "to": 100 + tolerance_percent, "design": 100}])
    y, dots = names_axis(labels, grid=True), data(rows).mark_point(filled=True, size=75, opacity=1)
    return [
        band.mark_rect(color=GREEN, opacity=0.13).encode(x, alt.X2("to:Q")),
        band.mark_rule(color=INK, strokeWidth=0.8).encode(alt.X("design:Q")),
        dots.encode(x, y, colour, alt.Shape("series:N", scale=shapes), alt.Tooltip("tip:N")),
    ]


def _flow_percents(result: Result) -> dict[str, float]:
    return {t.id: 100 * abs(t.flow_l_h) / t.design_flow_l_h for t in result.terminals}
