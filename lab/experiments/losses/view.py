"""Tables, charts and worked formulas of the loss experiment."""

from collections.abc import Iterator

import numpy as np

from ....apparatus.views import as_given
from ....apparatus.worked import worked
from ....core import MM, tr
from ....core.presentation import (
    Chart,
    Entry,
    Figure,
    Formula,
    Presentation,
    Table,
    formula,
    line,
)
from ....physics.constants import GRAVITY_M_S2
from ...presenting import flow_formulas, interval, points_table, series_traces, shares_table
from .result import ElementResult, LossesResult, LossPoint


def present(result: LossesResult) -> Presentation:
    elements, single = result.elements, len(result.elements) == 1
    tables = [_summary(result), *_series_table(result)]
    tables.append(shares_table([(element.id, element, "value") for element in elements], detail=False))
    tables += [_points_table(element, detail=not single) for element in elements]
    charts = [chart for element in elements for chart in _charts(element)]
    if result.pump:
        columns = {
            "Q, L/h": "flow_l_h",
            tr("Head, m"): "head_m",
            "Δp, Pa": "pressure_pa",
            tr("Hydraulic power, W"): "hydraulic_power_w",
        }
        tables.append(points_table(tr("The pump's rise"), result.pump, columns))
        traces = series_traces(result.pump, "flow_l_h", "head_m")
        charts.append(Chart.of(tr("The pump's rise"), "Q, L/h", tr("Head, m"), traces, group=tr("Pump")))
    title = tr("Local and linear losses") + (f": {result.rig.name}" if result.rig.name else "")
    headlines = [element.headline(_symbol(element), "value") for element in elements if single]
    return Presentation(
        title=title, headlines=headlines, tables=tables, charts=charts, formulas=list(_formulas(result))
    )


def _symbol(element: ElementResult) -> str:
    return "ζ" if element.quantity == "zeta" else "λ"


def _label(element: ElementResult) -> str:
    return f"{element.id} {element.name}".strip()


def _yes_or_no(answer: bool | None) -> str | None:
    return None if answer is None else tr("yes") if answer else tr("no")


def _summary(result: LossesResult) -> Table:
    note = tr("* Includes the pipe between the taps.") * any(e.includes_pipe for e in result.elements)
    return Table.of(
        tr("Coefficients"),
        result.elements,
        {
            tr("Element"): _label,
            "D, mm": lambda e: as_given(e.bore_mm),
            "": lambda e: _symbol(e) + "*" * e.includes_pipe,
            tr("Measured"): lambda e: e.figure("value"),
            tr("95 % interval"): lambda e: interval(e, "value"),
            tr("Reference"): lambda e: e.figure("reference"),
            tr("Measured against that") + ", %": lambda e: (
                round(100 * (e.value / e.reference - 1)) if e.reference else None
            ),
            tr("Exponent of v"): lambda e: e.figure("exponent"),
        },
        note=note,
    )


def _series_table(result: LossesResult) -> Iterator[Table]:
    names = list(dict.fromkeys(fit.series for element in result.elements for fit in element.series))
    rows: list[list[Entry]] = []
    for element in result.elements:
        values = {fit.series: fit.figure("value") for fit in element.series}
        ratios = (
            Figure(value=element.series_difference_u, digits=2),
            Figure(value=element.scatter_ratio, digits=2),
        )
        rows.append(
            [element.id, *map(values.get, names), ratios[0], _yes_or_no(element.series_agree), ratios[1]]
        )
    if len(names) > 1:
        headers = [
            tr("Element"),
            *(tr("Series {name}", name=name) for name in names),
            tr("Difference, u"),
            tr("Agree"),
            tr("Scatter ratio"),
        ]
        note = tr(
            "A scatter ratio near 1 means that the reading errors explain the scatter about the pooled line."
        )
        yield Table(title=tr("Series compared"), headers=headers, rows=rows, note=note)


def _points_table(element: ElementResult, *, detail: bool) -> Table:
    return points_table(
        tr("Points of {element}", element=_label(element)),
        element.points,
        {
            "Q, L/h": "flow_l_h",
            "v, m/s": "velocity_m_s",
            "Re": "reynolds",
            "Δh, mm": lambda point: point.figure("drop_m", 1 / MM),
            tr("Lost head, mm"): _loss_mm,
            _symbol(element): "value",
        },
        detail=detail,
        group=element.id,
    )


def _loss_mm(point: LossPoint) -> Figure:
    return point.figure("loss_m", 1 / MM)


def _squared(point: LossPoint) -> Figure:
    velocity = point.figure("velocity_m_s", 2 * point.velocity_m_s)
    return Figure(value=point.velocity_m_s**2, u=velocity.u)


def _charts(element: ElementResult) -> Iterator[Chart]:
    velocities = np.linspace(0, 1.05 * max(point.velocity_m_s for point in element.points), 30)
    fitted_mm, label = element.slope_s2_m * velocities**2 / MM, _label(element)
    v, loss = "v, m/s", tr("Lost head, mm")
    traces = series_traces(element.points, "velocity_m_s", _loss_mm)
    traces.append(line(tr("Fit"), velocities, fitted_mm))
    yield Chart.of(tr("{element}: loss against v", element=label), v, loss, traces, group=element.id)
    traces = series_traces(element.points, _squared, _loss_mm)
    traces.append(line(tr("Fit"), velocities[[0, -1]] ** 2, fitted_mm[[0, -1]]))
    title = tr("{element}: loss against v²", element=label)
    yield Chart.of(title, "v², m²/s²", loss, traces, group=element.id)
    ends = [0.95 * min(point.velocity_m_s for point in element.points), velocities[-1]]
    traces = series_traces(element.points, "velocity_m_s", "value")
    traces.append(line(tr("Fit"), ends, [element.value] * 2))
    for name, value in ((tr("Reference"), element.reference), (tr("Correlation"), element.correlation)):
        traces += [line(name, ends, [value] * 2, reference=True)] if value is not None else []
    title = tr("{element}: {symbol} against v", element=label, symbol=_symbol(element))
    yield Chart.of(title, v, _symbol(element), traces, group=element.id)


def _formulas(result: LossesResult) -> Iterator[Formula]:
    """Worked for the last point of the fitting that has most to correct, and of the first pipe."""
    fittings = [element for element in result.elements if element.quantity == "zeta"]
    shown = max(fittings or result.elements, key=lambda e: e.points[-1].kinetic_m + e.points[-1].pipe_m)
    point = shown.points[-1]
    case = tr("{id}, point {point}", id=shown.id, point=point.point)
    yield from flow_formulas(point, shown.bore_mm)
    yield formula(
        tr("Lost head"),
        "hₗ = Δh − (v₂² − v₁²)/2g − hₚ",
        f"{case}: "
        + worked("hₗ = {} − {} − {} = {} m", point.drop_m, point.kinetic_m, point.pipe_m, point.loss_m),
        ("Δh", tr("level before less level after"), "m"),
        ("v₁, v₂", tr("velocities at the two taps"), "m/s"),
        ("hₚ", tr("pipe friction between the taps, Σ λ(L/D)v²/2g, where it is subtracted"), "m"),
    )
    sums = (
        sum(p.velocity_m_s**2 * p.loss_m for p in shown.points),
        sum(p.velocity_m_s**4 for p in shown.points),
    )
    example = f"{shown.id}: " + worked("a = {} / {} = {} s²/m", *sums, shown.slope_s2_m)
    yield formula(
        tr("Line through the origin"), "a = Σ(v²hₗ)/Σv⁴", example, ("a", tr("slope of hₗ against v²"), "s²/m")
    )
    gravity = ("g", tr("acceleration of gravity"), "m/s²")
    if fittings:
        example = f"{shown.id}: " + worked(
            "ζ = 2 · {} · {} = {}", GRAVITY_M_S2, shown.slope_s2_m, shown.value
        )
        yield formula(tr("Loss coefficient"), "ζ = 2ga", example, gravity)
    lengths = {element.id: element.length_m for element in result.rig.elements}
    for pipe in [element for element in result.elements if element not in fittings][:1]:
        numbers = GRAVITY_M_S2, pipe.slope_s2_m, pipe.bore_mm * MM, lengths[pipe.id], pipe.value
        example = f"{pipe.id}: " + worked("λ = 2 · {} · {} · {} / {} = {}", *numbers)
        yield formula(
            tr("Friction factor"), "λ = 2gaD/L", example, gravity, ("L", tr("length between the taps"), "m")
        )
