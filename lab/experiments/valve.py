"""A valve closed step by step: ζ and Kv against opening, and its characteristic."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import get_args

import numpy as np
from pydantic import Field

from ...apparatus.fields import Bore, Signed, option
from ...apparatus.views import as_given
from ...apparatus.worked import worked
from ...catalogue import Component
from ...core import BAR, M3_H, MM, InputError, later, tr
from ...core.presentation import Axis, Chart, Figure, Formula, Headline, Presentation, formula, line
from ...physics.coefficients import kv_for_drop_m3_s
from ...physics.constants import GRAVITY_M_S2
from ...physics.flow import pressure_of_head_pa, velocity_head_m
from ...physics.valves import Characteristic, relative_kv
from ..experiment import Experiment
from ..fitting import Pair, fit_curve, fit_mean
from ..options import TwoTapOptions
from ..plausibility import Check
from ..presenting import flow_formulas, points_table, series_traces, shares_table
from ..results import FlowPoint, Result
from ..sheet.columns import NEEDS_DROP, NEEDS_FLOW_OR_VELOCITY, Column, need
from ..sheet.readings import Point, Readings
from ..uncertainty import Derived, Uncertain, is_below, nominal

OPENING = Column(
    "opening",
    "number",
    later("Opening"),
    later("turns"),
    "opening,valve opening,turns,number of turns,setting,position,valve position,travel,stroke,"
    "lift,angle,otwarcie,"
    "otwarcie zaworu,stopień otwarcia,stopień otwarcia zaworu,obroty,liczba obrotów,ilość "
    "obrotów,nastawa,położenie,skok,kąt,öffnung,stellung,hub,umdrehungen,ouverture,"
    "apertura,abertura,otevření,открытие,开度",
    "n,x,z,α,φ",
)
_NAMES = {
    "quick-opening": later("quick-opening"),
    "linear": later("linear"),
    "equal-percentage": later("equal-percentage"),
}
_LEAST_SETTINGS = 3
_OPEN_ZETA = (0.01, 5000.0)  # an estimate, from a full-bore ball valve to a radiator valve's least preset
_POOR_FIT = 0.1  # of Kvs


class ValveOptions(TwoTapOptions):
    bore_mm: Bore = option("Bore, mm", "Of the pipe, to which ζ refers.")
    shut_at: Signed = option(
        "Shut at",
        "The opening that the scale shows when the valve is shut, if it does not count from there.",
        default=0.0,
    )


class ValvePoint(FlowPoint):
    opening: float
    relative_opening: float
    drop_m: float | None
    drop_pa: float | None
    zeta: float | None = Field(description="Empty where the valve is shut.")
    kv: float = Field(description="m³/h")
    relative_kv: float = Field(description="Kv/Kvs")


class Setting(Derived):
    """The mean of the points at one opening."""

    opening: float
    kv: float


class ValveResult(Result):
    bore_mm: float
    opening_unit: str
    kvs: float = Field(description="Kv at the widest opening measured, m³/h.")
    characteristic: Characteristic | None = Field(description="The best fit; it takes three open settings.")
    rangeability: float | None = Field(
        description="R of an equal-percentage valve; otherwise `measured_range`."
    )
    measured_range: float = Field(description="Kvs over the least Kv above zero.")
    equal_percentage_r: float | None
    misfit: dict[str, float] = Field(description="Root mean square of each curve's miss in Kv/Kvs.")
    settings: list[Setting]
    points: list[ValvePoint]


@dataclass
class _Step:
    point: Point
    drop_m: Uncertain | None
    kv: Uncertain

    @property
    def opening(self) -> float:
        return nominal(self.point.values["opening"])


def _steps(readings: Readings, options: ValveOptions) -> list[_Step]:
    steps = [
        _Step(
            point,
            drop,
            kv_for_drop_m3_s(point.values["flow"], _in_pa(point, drop), point.liquid.density_kg_m3) / M3_H,
        )
        for point, drop in readings.drops_m(options.tap_drop_m)
        if point.has("opening")
    ]
    readings.require(steps)
    shut = [p for p in readings.points if p.has("opening", "flow") and nominal(p.values["flow"]) == 0]
    open_at = {step.opening for step in steps}
    for point in shut:
        if nominal(point.values["opening"]) in open_at:
            message = tr(
                "Water flows at this opening elsewhere, so this is no shut valve and is not used. "
                "Give the manometers' zeros with --zero."
            )
            readings.warn("zero-not-used", point.where("flow", "volume"), message)
            continue
        point.values["flow"] = 0.0
        steps.append(_Step(point, point.drop_m(fall_m=options.tap_drop_m), 0.0))
    return sorted(steps, key=lambda step: step.point.number)


def _in_pa(point: Point, drop_m: Uncertain) -> Uncertain:
    return pressure_of_head_pa(drop_m, point.liquid.density_kg_m3)


def _settings(readings: Readings, steps: list[_Step], shut_at: float) -> dict[float, Uncertain]:
    """Kv by opening, from the narrowest to the widest."""
    groups: dict[float, list[_Step]] = {}
    for step in sorted(steps, key=lambda step: abs(step.opening - shut_at)):
        groups.setdefault(step.opening, []).append(step)
    fits = {opening: fit_mean([(step.point, step.kv) for step in same]) for opening, same in groups.items()}
    for opening, fit in fits.items():
        fit.warn_of_scatter(readings, tr("Opening {opening:g}", opening=opening))
    kvs = {opening: fit.value for opening, fit in fits.items()}
    narrowest, widest = next(iter(kvs.values())), [*kvs.values()][-1]
    if nominal(widest) == 0 or is_below(widest - narrowest):
        message = tr(
            "Kv does not rise with the opening. If the scale counts from fully open, "
            "say where the valve shuts."
        )
        raise InputError.of("implausible", "--shut-at", message)
    for narrow, wide in pairwise(kvs):
        if is_below(kvs[wide] - kvs[narrow]):
            message = tr(
                "Kv is lower at opening {wide:g} than at {narrow:g}. "
                "One of these two points may hold a slip; both are used.",
                wide=wide,
                narrow=narrow,
            )
            readings.warn(
                "suspected-slip", "; ".join(groups[at][0].point.where() for at in (wide, narrow)), message
            )
    return kvs


def _match(pairs: list[Pair]) -> tuple[dict[str, float], Uncertain | None]:
    """Each curve's misfit to (x, Kv/Kvs), and the R of the equal-percentage one."""
    x, y = np.array([(pair.x, nominal(pair.y)) for pair in pairs]).T
    if len(set(x)) < _LEAST_SETTINGS:
        return {}, None
    start = float((x - 1) @ np.log(y) / ((x - 1) @ (x - 1)))
    fit = fit_curve(
        lambda at, p: relative_kv("equal-percentage", at, np.exp(p[0])),
        [start],
        [p for p in pairs if p.x < 1],
    )
    rangeability = math.e**fit.value if fit else None
    kinds = [kind for kind in get_args(Characteristic) if fit or kind != "equal-percentage"]
    misses = {kind: relative_kv(kind, x, nominal(rangeability or 1.0)) - y for kind in kinds}
    return {kind: float(np.sqrt(np.mean(miss**2))) for kind, miss in misses.items()}, rangeability


def _reduce(readings: Readings, options: ValveOptions) -> ValveResult:
    steps, bore_m = _steps(readings, options), readings.bore_m(options.bore_mm)
    settings = _settings(readings, steps, options.shut_at)
    widest, kvs = [*settings.items()][-1]
    travel = abs(widest - options.shut_at) or 1.0
    pairs = [Pair(step.point, abs(step.opening - options.shut_at) / travel, step.kv / kvs) for step in steps]
    misfit, fitted_r = _match([pair for pair in pairs if nominal(pair.y) > 0])
    best = min(misfit, key=misfit.__getitem__, default=None)
    if best is None:
        readings.warn(
            "too-few-points", readings.sheet.file, tr("A characteristic takes at least three open settings.")
        )
    elif misfit[best] > _POOR_FIT:
        message = tr(
            "Even the best curve misses by {percent:.0f} % of Kvs. Use the table, not the curve.",
            percent=100 * misfit[best],
        )
        readings.warn("poor-fit", readings.sheet.file, message)
    measured_range = kvs / min((kv for kv in settings.values() if nominal(kv) > 0), key=nominal)
    return ValveResult.from_readings(
        readings,
        bore_mm=options.bore_mm,
        opening_unit=steps[0].point.entries["opening"].unit.text,
        kvs=kvs,
        characteristic=best,
        rangeability=fitted_r if best == "equal-percentage" else best and measured_range,
        measured_range=measured_range,
        equal_percentage_r=fitted_r,
        misfit=misfit,
        settings=[Setting.of(opening=opening, kv=kv) for opening, kv in settings.items()],
        points=[_point(step, pair, bore_m) for step, pair in zip(steps, pairs, strict=True)],
    )


def _point(step: _Step, pair: Pair, bore_m: Uncertain) -> ValvePoint:
    point, drop = step.point, step.drop_m
    return ValvePoint.in_bore(
        point,
        bore_m,
        opening=step.opening,
        relative_opening=pair.x,
        drop_m=drop,
        drop_pa=None if drop is None else _in_pa(point, drop),
        zeta=drop / velocity_head_m(point.velocity_m_s(bore_m)) if nominal(step.kv) else None,
        kv=step.kv,
        relative_kv=pair.y,
    )


def _checks(result: ValveResult) -> Iterator[Check]:
    widest = max(result.points, key=lambda point: (point.relative_opening, point.kv))
    yield Check(tr("ζ at the widest opening"), widest.zeta or 0.0, *_OPEN_ZETA, usual=8.0)


def _measured(result: ValveResult) -> list[Component]:
    values = [
        result.measured_value(
            "kv",
            setting,
            "kv",
            [point for point in result.points if point.opening == setting.opening],
            setting=f"{setting.opening:g}",
            bore_mm=result.bore_mm,
            includes_pipe=True,
        )
        for setting in result.settings
    ]
    unit = result.opening_unit
    return [
        Component(
            id="",
            kind="balancing-valve",
            name="",
            bore_mm=result.bore_mm,
            setting_unit=unit,
            values=tuple(values),
        )
    ]


def _present(result: ValveResult) -> Presentation:
    headlines = [result.headline("Kvs", "kvs", "m³/h")]
    notes = [tr("Kvs is the Kv at the widest opening measured.")]
    if result.characteristic:
        headlines.append(Headline(label=tr("Characteristic"), value=tr(_NAMES[result.characteristic])))
        headlines.append(result.headline(tr("Rangeability"), "rangeability"))
        misses = "; ".join(
            tr("{name} {miss:.1f} %", name=tr(_NAMES[kind]), miss=100 * miss)
            for kind, miss in result.misfit.items()
        )
        notes.append(tr("Root mean square miss, as a share of Kvs: {misses}.", misses=misses))
    unit = tr(OPENING.unit) if result.opening_unit == OPENING.unit else result.opening_unit
    opening = ", ".join(filter(None, (tr("Opening"), unit)))
    table = points_table(
        tr("Points"),
        result.points,
        {
            opening: lambda point: as_given(point.opening),
            "Q, L/h": "flow_l_h",
            "Δh, mm": lambda point: point.figure("drop_m", 1 / MM),
            "Re": "reynolds",
            "ζ": "zeta",
            "Kv, m³/h": "kv",
            "Kv/Kvs, %": lambda point: point.figure("relative_kv", 100),
        },
    )
    budgets = [
        ("Kvs", result, "kvs"),
        *((f"ζ, {tr('point {point}', point=p.point)}", p, "zeta") for p in result.points),
    ]
    return Presentation(
        title=tr("Valve characteristic"),
        headlines=headlines,
        notes=notes,
        tables=[table, shares_table(budgets)],
        charts=list(_charts(result, opening)),
        formulas=_formulas(result),
    )


def _charts(result: ValveResult, opening: str) -> Iterator[Chart]:
    traces = series_traces(result.points, "opening", "zeta")
    yield Chart.of(tr("ζ against opening"), opening, Axis(title="ζ", log=True), traces)
    traces = series_traces(
        result.points,
        lambda p: Figure(value=100 * p.relative_opening),
        lambda p: p.figure("relative_kv", 100),
    )
    x = np.linspace(0, 1, 51)
    for kind in (kind for kind in get_args(Characteristic) if kind in result.misfit):
        curve = relative_kv(kind, x, result.equal_percentage_r or 1.0)
        traces.append(line(tr(_NAMES[kind]), 100 * x, 100 * curve, reference=kind != result.characteristic))
    yield Chart.of(tr("Valve characteristic"), f"{tr('Opening')}, %", "Kv/Kvs, %", traces)


def _formulas(result: ValveResult) -> list[Formula]:
    point = max(result.points, key=lambda point: point.kv)
    flow_m3_h, drop_bar = point.flow_l_h / 1000, (point.drop_pa or 0.0) / BAR
    return [
        *flow_formulas(point, result.bore_mm),
        formula(
            tr("Loss coefficient"),
            "ζ = 2gΔh/v²",
            worked("ζ = 2 · {} · {} / {}² = {}", GRAVITY_M_S2, point.drop_m, point.velocity_m_s, point.zeta),
            ("Δh", tr("level before less level after"), "m"),
            ("g", tr("acceleration of gravity"), "m/s²"),
        ),
        formula(
            tr("Flow coefficient"),
            "Kv = Q·√(ρ/(1000·Δp))",
            worked(
                "Kv = {} · √({} / (1000 · {})) = {} m³/h", flow_m3_h, result.density_kg_m3, drop_bar, point.kv
            ),
            ("Q", tr("volume flow"), "m³/h"),
            ("Δp", tr("pressure drop, ρgΔh"), "bar"),
            ("ρ", tr("density"), "kg/m³"),
        ),
        formula(
            tr("Characteristics"),
            "Kv/Kvs = √x;  Kv/Kvs = x;  Kv/Kvs = R^(x − 1)",
            worked("{}^({} − 1) = {}", r, 0.5, r**-0.5) if (r := result.equal_percentage_r) else "",
            ("x", tr("relative opening"), ""),
            ("R", tr("rangeability"), ""),
        ),
    ]


EXPERIMENT = Experiment(
    name="valve",
    title=later("Valve characteristic"),
    summary=later("ζ and Kv against opening, Kvs, and the best-fitting characteristic."),
    options=ValveOptions,
    result=ValveResult,
    needs=lambda options: [need(OPENING), NEEDS_FLOW_OR_VELOCITY, NEEDS_DROP],
    reduce=_reduce,
    present=_present,
    measured=_measured,
    checks=_checks,
    fluids="any",
    example_options={"bore_mm": 16, "u_flow_l_h": 2, "u_height_mm": 0.7},
    zero_row=False,
)
