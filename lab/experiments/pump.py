"""A pump throttled step by step: head, power and efficiency against flow."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from pydantic import Field

from ...apparatus.fields import UNCERTAINTY, Amount, Bore, optional
from ...apparatus.worked import worked
from ...catalogue import Component, Value
from ...core import L_H, InputError, later, significant, tr
from ...core.presentation import Chart, Figure, Formula, Headline, Presentation, formula, line
from ...physics.constants import GRAVITY_M_S2
from ...physics.flow import pressure_of_head_pa, velocity_head_m
from ..experiment import Experiment
from ..fitting import Pair, fit_curve, fit_mean
from ..options import TwoTapOptions
from ..plausibility import Check
from ..presenting import points_table, series_traces, shares_table
from ..results import PointResult, Result
from ..sheet.columns import NEEDS_FLOW, SERIES, Column, Need, need, tap
from ..sheet.readings import Point, Readings
from ..uncertainty import Derived, Uncertain, is_below, nominal

ASSUMED_EFFICIENCY = 0.7  # what an installation is costed with unless it says otherwise

_INLET = tap(
    "1",
    *("in", "inlet", "suction", "s", "before", "ssanie", "ssawne", "na ssaniu", "przed", "saug", "saugdruck"),
    *("aspiration", "aspiración", "succión", "entrada", "на входе", "всасывания"),
)
_OUTLET = tap(
    "2",
    *("out", "outlet", "delivery", "d", "t", "after", "tłoczenie", "tłoczne", "na tłoczeniu", "za"),
    *("enddruck", "refoulement", "impulsión", "descarga", "salida", "на выходе", "нагнетания"),
)
_RISE = Column(
    "rise",
    "head",
    "H",
    "m",
    "head,pump head,total head,pressure rise,pressure difference,differential pressure,wysokość podnoszenia,"
    "przyrost ciśnienia,różnica ciśnień,förderhöhe,hauteur manométrique,hmt,altura,prevalenza,напор,扬程",
    "h,dh,dp,hp,hu,p2-p1",
    is_difference=True,
)
_POWER = Column(
    "power",
    "power",
    later("Power"),
    "W",
    "electrical power,electric power,input power,power input,shaft power,moc,moc elektryczna,pobór mocy,"
    "moc pobierana,moc na wale",
    "p,n,p1,pel,nel,pe,pin",
)
_SPEED = replace(
    SERIES, names=f"{SERIES.names},speed setting,stage,bieg,bieg pompy,stopień,stopień pompy,stufe"
)
_LEAST_FOR_A_CURVE = 3
_POOR_FIT = 0.08  # of the highest head


class PumpOptions(TwoTapOptions):
    bore_mm: Bore | None = optional("Bore at the inlet tap, mm", "The bores count only where they differ.")
    outlet_bore_mm: Bore | None = optional("Bore at the outlet tap, mm")
    u_power_w: Amount | None = optional(
        "u(P), W", "Of one reading of power. Assumed: 1 % of the largest.", group=UNCERTAINTY
    )


class PumpTestPoint(PointResult):
    flow_l_h: float
    head_m: float
    hydraulic_power_w: float
    power_w: float | None = Field(description="As read; empty where the sheet has none.")
    efficiency: float | None = Field(description="Hydraulic power over the power read.")


class MeanAtFlow(Derived):
    """The mean of the points at one flow."""

    flow_l_h: float
    head_m: float
    power_w: float | None


class PumpTestResult(Result):
    series: str = Field(description="The series with the highest head, which the figures below are of.")
    shut_off_head_m: float | None
    shut_off_measured: bool = Field(description="Otherwise it is extrapolated along a parabola.")
    best: PumpTestPoint | None = Field(description="The measured point of highest efficiency.")
    assumed_efficiency: float
    curve: list[MeanAtFlow]
    points: list[PumpTestPoint]


def _check(options: PumpOptions) -> None:
    if options.outlet_bore_mm and not options.bore_mm:
        raise InputError.of("missing", "bore_mm", tr("These go together. Give both."))


def _head_m(readings: Readings, point: Point, options: PumpOptions) -> Uncertain | None:
    rise = point.drop_m("h2", "h1", "rise", -options.tap_drop_m)
    if rise is None or not (options.bore_mm and options.outlet_bore_mm):
        return rise
    inlet, outlet = (
        point.velocity_m_s(readings.bore_m(mm)) for mm in (options.bore_mm, options.outlet_bore_mm)
    )
    return rise + velocity_head_m(outlet) - velocity_head_m(inlet)


def _duty(readings: Readings, point: Point, head_m: Uncertain) -> PumpTestPoint:
    flow, power = point.values["flow"], point.values.get("power")
    if power is not None and nominal(power) <= 0:
        message = tr("The power must be above zero, so this point gives no efficiency.")
        readings.warn("impossible-reading", point.where("power"), message)
        del point.values["power"]
        power = None
    hydraulic = flow * pressure_of_head_pa(head_m, point.liquid.density_kg_m3)
    return PumpTestPoint.of(
        point=point.number,
        series=point.series,
        flow_l_h=flow / L_H,
        head_m=head_m,
        hydraulic_power_w=hydraulic,
        power_w=power,
        efficiency=None if power is None else hydraulic / power,
    )


def _reduce(readings: Readings, options: PumpOptions) -> PumpTestResult:
    for point in (p for p in readings.points if p.has("flow") and nominal(p.values["flow"]) == 0):
        point.values["flow"] = 0.0  # a shut valve passes nothing, whatever the meter's error
    heads = ((p, _head_m(readings, p, options)) for p in readings.points if p.has("flow"))
    pairs = [Pair(point, point.values["flow"], head) for point, head in heads if head is not None]
    readings.require(pairs, 2)
    points = [_duty(readings, pair.point, pair.y) for pair in pairs]
    series = max(points, key=lambda point: point.head_m).series
    main = [pair for pair in pairs if pair.point.series == series]
    at_rest = [(pair.point, pair.y) for pair in main if nominal(pair.x) == 0]
    extrapolated = _parabola_at_rest(readings, main)
    rated = [
        point for point in points if point.series == series and point.efficiency and point.efficiency > 0
    ]
    return PumpTestResult.from_readings(
        readings,
        series=series,
        shut_off_head_m=fit_mean(at_rest).value if at_rest else extrapolated,
        shut_off_measured=bool(at_rest),
        best=max(rated, key=lambda point: point.efficiency or 0.0, default=None),
        assumed_efficiency=ASSUMED_EFFICIENCY,
        curve=list(_curve(main)),
        points=points,
    )


def _parabola_at_rest(readings: Readings, pairs: list[Pair]) -> Uncertain | None:
    """H = a + bQ + cQ² at no flow. Points far from that parabola are named."""
    flows, heads = np.array([(nominal(pair.x), nominal(pair.y)) for pair in pairs]).T
    if len(set(flows)) < _LEAST_FOR_A_CURVE or heads.max() <= 0:
        return None
    top, widest = float(heads.max()), float(flows.max())
    fit = fit_curve(lambda q, p: top * np.polyval(p[::-1], q / widest), [1.0, 0.0, -0.5], pairs)
    if fit is None:
        return None
    misses = np.abs(np.polyval([nominal(p) for p in fit.parameters[::-1]], flows / widest) - heads / top)
    if misses.max() > _POOR_FIT:
        message = tr(
            "The points follow no single smooth curve. If the speed or the setting changed, "
            "give each a series of its own. Otherwise check this point."
        )
        readings.warn("poor-fit", pairs[int(misses.argmax())].point.where(), message)
    if is_below(pairs[int(flows.argmin())].y - pairs[int(flows.argmax())].y):
        message = tr(
            "The head rises with the flow. Check the order of the taps, and the pump's mode of control."
        )
        readings.warn("unusual-curve", readings.sheet.file, message)
    return top * fit.value


def _curve(pairs: list[Pair]) -> Iterator[MeanAtFlow]:
    by_flow: dict[float, list[Pair]] = {}
    for pair in sorted(pairs, key=lambda pair: nominal(pair.x)):
        by_flow.setdefault(round(nominal(pair.x) / L_H, 6), []).append(pair)
    for flow_l_h, same in by_flow.items():
        powers = [(pair.point, pair.point.values["power"]) for pair in same if pair.point.has("power")]
        head_m = fit_mean([(pair.point, pair.y) for pair in same]).value
        yield MeanAtFlow.of(
            flow_l_h=flow_l_h, head_m=head_m, power_w=fit_mean(powers).value if powers else None
        )


def _checks(result: PumpTestResult) -> Iterator[Check]:
    heads = [point.head_m for point in result.points]
    yield Check(tr("The head"), float(np.median(heads)), 0.05, 1000.0, usual=5.0, unit="m")
    if efficiencies := [point.efficiency for point in result.points if point.efficiency]:
        yield Check(tr("The best efficiency"), max(efficiencies), 0.02, 0.95, usual=0.4)


def _measured(result: PumpTestResult) -> list[Component]:
    """As a pump of one speed, since nothing is known of its others."""
    values: list[Value] = [
        result.measured_value(quantity, point, quantity, (), flow_l_h=point.flow_l_h, variant="staged")
        for quantity in ("head_m", "power_w")
        for point in result.curve
        if getattr(point, quantity) is not None
    ]
    return [Component(id="", kind="pump", name="", values=tuple(values))]


def _present(result: PumpTestResult) -> Presentation:
    headlines, notes = [], []
    if result.shut_off_head_m is not None:
        headlines.append(result.headline(tr("Shut-off head"), "shut_off_head_m", "m"))
        notes += (
            [] if result.shut_off_measured else [tr("The shut-off head is extrapolated along a parabola.")]
        )
    if best := result.best:
        headlines += [
            best.headline(tr("Best efficiency"), "efficiency"),
            best.headline(tr("Flow at the best point"), "flow_l_h", "L/h"),
            best.headline(tr("Head at the best point"), "head_m", "m"),
            Headline(
                label=tr("Efficiency assumed in costing"),
                value=Figure(value=result.assumed_efficiency, digits=2),
            ),
        ]
        notes += _best_notes(result, best)
    else:
        notes.append(
            tr(
                "The sheet gives no power, so there is no efficiency. From a voltage, a current and cos φ "
                "in the columns D, E and F, the formula power [W] = D*E*F would give it."
            )
        )
    if len({point.series for point in result.points}) > 1:
        notes.append(tr("These figures, and a saved pump, are of series {name}.", name=result.series))
    columns = {"Q, L/h": "flow_l_h", tr("Head, m"): "head_m", tr("Hydraulic power, W"): "hydraulic_power_w"}
    columns |= {tr("Power, W"): "power_w", "η": "efficiency"} if result.best else {}
    budgets: list[tuple[str, Derived, str]] = [(tr("Shut-off head"), result, "shut_off_head_m")]
    budgets += [(f"η, {tr('point {point}', point=p.point)}", p, "efficiency") for p in result.points]
    return Presentation(
        title=tr("Pump characteristic"),
        headlines=headlines,
        notes=notes,
        tables=[points_table(tr("Points"), result.points, columns), shares_table(budgets)],
        charts=list(_charts(result)),
        formulas=list(_formulas(result)),
    )


def _best_notes(result: PumpTestResult, best: PumpTestPoint) -> Iterator[str]:
    yield tr(
        "At its best point this pump draws {ratio:.2f} times the power that η = {assumed:g} gives.",
        ratio=result.assumed_efficiency / (best.efficiency or 1.0),
        assumed=result.assumed_efficiency,
    )
    # The flow's own ± is that of a reading, and says nothing of where the top of the curve lies.
    below = [point.flow_l_h for point in result.curve if point.flow_l_h < best.flow_l_h - 1e-3]
    if above := [point.flow_l_h for point in result.curve if point.flow_l_h > best.flow_l_h + 1e-3]:
        yield tr(
            "The best point is the best of those measured. The true one may lie anywhere from {low} "
            "to {high} L/h.",
            low=significant(max(below, default=0.0)),
            high=significant(min(above)),
        )
    else:
        yield tr(
            "The efficiency is highest at the largest flow measured, so the true best point may lie beyond."
        )


def _charts(result: PumpTestResult) -> Iterator[Chart]:
    head = series_traces(result.points, "flow_l_h", "head_m")
    yield Chart.of(tr("Head against flow"), "Q, L/h", tr("Head, m"), head)
    if result.best:
        rated = [point for point in result.points if point.power_w]
        yield Chart.of(
            tr("Power against flow"), "Q, L/h", tr("Power, W"), series_traces(rated, "flow_l_h", "power_w")
        )
        ends = [0.0, max(point.flow_l_h for point in rated)]
        assumed = line(
            tr("Efficiency assumed in costing"), ends, [result.assumed_efficiency] * 2, reference=True
        )
        traces = [*series_traces(rated, "flow_l_h", "efficiency"), assumed]
        yield Chart.of(tr("Efficiency against flow"), "Q, L/h", "η", traces)


def _formulas(result: PumpTestResult) -> Iterator[Formula]:
    point = result.best or max(result.points, key=lambda point: point.hydraulic_power_w)
    yield formula(
        tr("Head of the pump"),
        "H = (p₂ − p₁)/(ρg) + z₂ − z₁ + (v₂² − v₁²)/2g",
        "",
        ("p₁, p₂", tr("pressures at the inlet and the outlet"), "Pa"),
        ("z₁, z₂", tr("heights of the gauges"), "m"),
        ("v₁, v₂", tr("velocities at the two taps"), "m/s"),
    )
    numbers = result.density_kg_m3, GRAVITY_M_S2, point.flow_l_h * L_H, point.head_m, point.hydraulic_power_w
    example = worked("Pₕ = {} · {} · {} · {} = {} W", *numbers)
    yield formula(tr("Hydraulic power"), "Pₕ = ρgQH", example, ("Q", tr("volume flow"), "m³/s"))
    if result.best:
        example = worked("η = {} / {} = {}", point.hydraulic_power_w, point.power_w, point.efficiency)
        yield formula(tr("Efficiency"), "η = Pₕ/P", example, ("P", tr("the power read"), "W"))


EXPERIMENT = Experiment(
    name="pump",
    title=later("Pump characteristic"),
    summary=later("Head, power and efficiency against flow, the shut-off head and the best point."),
    options=PumpOptions,
    result=PumpTestResult,
    check=_check,
    needs=lambda options: [NEEDS_FLOW, Need(((_INLET, _OUTLET), (_RISE,))), need(_POWER, optional=True)],
    further_needs=lambda options: [need(_SPEED, optional=True)],
    reduce=_reduce,
    present=_present,
    measured=_measured,
    checks=_checks,
    example_options={"u_flow_l_h": 15, "u_pressure_pa": 200, "u_power_w": 0.4},
    zero_row=False,
)
