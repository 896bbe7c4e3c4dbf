"""Calibrating a Venturi tube, a nozzle or an orifice: K against Re."""

from typing import Annotated

import numpy as np
from pydantic import Field

from ...apparatus.fields import Bore, option
from ...apparatus.setups import refuse, throat_faults
from ...apparatus.worked import worked
from ...catalogue import Component
from ...core import L_H, MM, Number, later, tr
from ...core.presentation import Chart, Formula, Presentation, formula, line
from ...physics.flow import pressure_of_head_pa
from ...physics.measuring.meters import MeterKind, meter_coefficient, theoretical_flow_m3_s
from ..experiment import Experiment
from ..fitting import Pair, fit_mean
from ..options import TwoTapOptions
from ..plausibility import Check, law_check
from ..presenting import flow_formulas, points_table, series_traces, shares_table
from ..results import FlowPoint, Result
from ..sheet.columns import NEEDS_DROP, NEEDS_FLOW
from ..sheet.readings import Readings
from ..slips import warn_of_slips
from ..uncertainty import is_below, nominal

_LEAST_ON_PLATEAU = 3
_FAR_FROM_USUAL = 0.15
_PLAUSIBLE = (0.35, 1.3)
_HIGH_REYNOLDS = 1e5


class MeterOptions(TwoTapOptions):
    kind: MeterKind = option("Kind of meter")
    bore_mm: Bore = option("Bore, mm", "Of the pipe.")
    throat_mm: Bore = option("Throat, mm")
    constant_within_percent: Annotated[Number, Field(gt=0, le=20)] = option(
        "K counts as constant within ±, %", default=1.0
    )


class MeterPoint(FlowPoint):
    drop_pa: float
    theoretical_flow_l_h: float
    coefficient: float


class MeterResult(Result):
    kind: MeterKind
    bore_mm: float
    throat_mm: float
    limiting_reynolds: float | None = Field(description="The lowest measured Re from which K is constant.")
    coefficient: float | None = Field(description="The mean K from there up.")
    reference: float = Field(description="The usual K of this kind, at Re 100 000.")
    points: list[MeterPoint]


def _reduce(readings: Readings, options: MeterOptions) -> MeterResult:
    bore_m, throat_m = readings.bore_m(options.bore_mm), readings.bore_m(options.throat_mm)
    pairs, points = [], []
    for point, drop in readings.drops_m(options.tap_drop_m):
        drop_pa = pressure_of_head_pa(drop, point.liquid.density_kg_m3)
        ideal = theoretical_flow_m3_s(drop_pa, bore_m, throat_m, point.liquid.density_kg_m3)
        coefficient = point.values["flow"] / ideal
        pairs.append(Pair(point, ideal, point.values["flow"]))
        points.append(
            MeterPoint.in_bore(
                point, bore_m, drop_pa=drop_pa, theoretical_flow_l_h=ideal / L_H, coefficient=coefficient
            )
        )
        if is_below(-coefficient, -1.0):
            message = tr(
                "K is {value:.3g}, and above 1 is impossible. The point is still used.",
                value=nominal(coefficient),
            )
            readings.warn("impossible-coefficient", point.where(), message)
    warn_of_slips(readings, [pairs])
    reference = meter_coefficient(options.kind, options.bore_mm * MM, options.throat_mm * MM, _HIGH_REYNOLDS)
    limit = _limiting_reynolds(points, options.constant_within_percent / 100)
    _warn(readings, points, reference, limit)
    plateau = [
        (pair.point, pair.y / pair.x)
        for pair, p in zip(pairs, points, strict=True)
        if limit and p.reynolds >= limit
    ]
    return MeterResult.from_readings(
        readings,
        **options.model_dump(include={"kind", "bore_mm", "throat_mm"}),
        limiting_reynolds=limit,
        coefficient=fit_mean(plateau).value if plateau else None,
        reference=reference,
        points=points,
    )


def _limiting_reynolds(points: list[MeterPoint], tolerance: float) -> float | None:
    """The lowest measured Re from which the trend of K stays within ± the tolerance."""
    reynolds, coefficients = np.array(sorted((point.reynolds, point.coefficient) for point in points)).T
    for start in range(len(points) - _LEAST_ON_PLATEAU + 1):
        x, y = np.log(reynolds[start:]), coefficients[start:]
        if np.ptp(x) > 0.01 and abs(np.polyfit(x, y, 1)[0]) * np.ptp(x) <= 2 * tolerance * y.mean():
            return float(reynolds[start])
    return None


def _warn(readings: Readings, points: list[MeterPoint], reference: float, limit: float | None) -> None:
    typical = float(np.median([point.coefficient for point in points]))
    if abs(typical / reference - 1) > _FAR_FROM_USUAL:
        message = tr(
            "K is about {value:.3g}, far from the usual {reference:.3g}. "
            "Check --manometer, the kind and the diameters.",
            value=typical,
            reference=reference,
        )
        readings.warn("unusual-coefficient", readings.sheet.file, message)
    if limit is None:
        message = tr("K is not constant over the three fastest points or more. Measure at higher flows.")
        readings.warn("no-plateau", readings.sheet.file, message)


def _checks(result: MeterResult) -> list[Check]:
    typical = float(np.median([point.coefficient for point in result.points]))
    law = law_check([point.flow_l_h for point in result.points], [point.drop_pa for point in result.points])
    return [Check("K", typical, *_PLAUSIBLE, expected=result.reference), *law]


def _measured(result: MeterResult) -> list[Component]:
    if result.limiting_reynolds is None:
        return []
    plateau = [point for point in result.points if point.reynolds >= result.limiting_reynolds]
    value = result.measured_value("meter_coefficient", result, "coefficient", plateau, bore_mm=result.bore_mm)
    return [Component(id="", kind="flow-meter", name="", bore_mm=result.bore_mm, values=(value,))]


def _present(result: MeterResult) -> Presentation:
    headlines = [
        result.headline("K", "coefficient"),
        result.headline(tr("Constant from Re"), "limiting_reynolds"),
        result.headline(tr("Usual K of this kind"), "reference"),
    ]
    columns = {
        "Q, L/h": "flow_l_h",
        "Δp, Pa": "drop_pa",
        "Qₜ, L/h": "theoretical_flow_l_h",
        "Re": "reynolds",
        "K": "coefficient",
    }
    each = [(f"K, {tr('point {point}', point=p.point)}", p, "coefficient") for p in result.points]
    traces = series_traces(result.points, "reynolds", "coefficient")
    reynolds = sorted(point.reynolds for point in result.points)
    if result.limiting_reynolds and result.coefficient:
        traces.append(
            line(tr("Constant K"), [result.limiting_reynolds, reynolds[-1]], [result.coefficient] * 2)
        )
    traces.append(
        line(tr("Usual K of this kind"), [reynolds[0], reynolds[-1]], [result.reference] * 2, reference=True)
    )
    return Presentation(
        title=tr("Flow meter calibration"),
        headlines=headlines,
        tables=[
            points_table(tr("Points"), result.points, columns),
            shares_table([("K", result, "coefficient"), *each]),
        ],
        charts=[Chart.of(tr("K against Re"), "Re", "K", traces)],
        formulas=_formulas(result),
    )


def _formulas(result: MeterResult) -> list[Formula]:
    point, ratio = result.points[-1], (result.throat_mm / result.bore_mm) ** 2
    numbers = (
        ratio,
        ratio,
        result.bore_mm * MM,
        point.drop_pa,
        result.density_kg_m3,
        point.theoretical_flow_l_h * L_H,
    )
    return [
        *flow_formulas(point, result.bore_mm),
        formula(
            tr("Theoretical flow"),
            "Qₜ = m/√(1 − m²) · πD²/4 · √(2Δp/ρ)",
            worked("Qₜ = {}/√(1 − {}²) · π · {}²/4 · √(2 · {} / {}) = {} m³/s", *numbers),
            ("m", tr("ratio of the areas, (d/D)²"), ""),
            ("Δp", tr("differential pressure"), "Pa"),
            ("ρ", tr("density"), "kg/m³"),
        ),
        formula(
            tr("Meter coefficient"),
            "K = Q/Qₜ",
            worked("K = {} / {} = {}", point.flow_l_h, point.theoretical_flow_l_h, point.coefficient),
        ),
    ]


EXPERIMENT = Experiment(
    name="meter",
    title=later("Flow meter calibration"),
    summary=later("K against Re for a Venturi tube, a nozzle or an orifice, and where K is constant."),
    options=MeterOptions,
    result=MeterResult,
    check=lambda options: refuse(throat_faults(options.bore_mm, options.throat_mm)),
    needs=lambda options: [NEEDS_FLOW, NEEDS_DROP],
    reduce=_reduce,
    present=_present,
    measured=_measured,
    checks=_checks,
    fluids="any",
    example_options={
        "kind": "venturi",
        "bore_mm": 20,
        "throat_mm": 10,
        "manometer": "mercury",
        "u_height_mm": 0.3,
        "u_volume_l": 0.02,
        "u_time_s": 0.1,
    },
)
