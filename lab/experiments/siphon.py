"""A siphon's discharge coefficient from timed volumes, against theory."""

import statistics

from pydantic import Field

from ...apparatus.fields import Length, optional
from ...apparatus.setups import Tube, refuse
from ...apparatus.worked import worked
from ...core import MM, later, tr
from ...core.presentation import Chart, Figure, Formula, Headline, Presentation, formula, line
from ...physics.bench.outflow import ideal_outflow_m3_s, ideal_velocity_m_s, siphon_velocity_m_s
from ..experiment import Experiment
from ..fitting import Pair, fit_mean
from ..options import Options
from ..presenting import points_table, series_traces, shares_table
from ..results import FlowPoint
from ..sheet.columns import need
from ..sheet.readings import Point, Readings
from ..slips import warn_of_slips
from ..uncertainty import Uncertain, nominal
from .bench import (
    HEAD,
    NEEDS_TIMED_FLOW,
    AgainstTheory,
    above_zero,
    against_theory,
    coefficient_formula,
    standard_error,
    theory_checks,
    warn_above_one,
)


class SiphonOptions(Tube, Options):
    drop_m: Length | None = optional(
        "Drop H, m", "From the upper surface down to the outlet. Unless given, the sheet holds it."
    )


class SiphonPoint(FlowPoint):
    drop_m: float
    discharge_coefficient: float
    friction_factor: float = Field(description="That of the theory.")
    theory: float


class SiphonResult(AgainstTheory):
    bore_mm: float
    length_m: float
    zeta: float
    discharge_coefficient: float = Field(description="The mean.")
    standard_error: float | None = Field(description="s/√n of the points' μ.")
    points: list[SiphonPoint]


def _drops(readings: Readings, options: SiphonOptions) -> list[tuple[Point, Uncertain]]:
    if options.drop_m:
        drop = options.drop_m + readings.instruments.systematic("height", "drop")
        return [(point, drop) for point in readings.flowing()]
    return [(point, point.values["head"]) for point in above_zero(readings, readings.flowing("head"), "head")]


def _reduce(readings: Readings, options: SiphonOptions) -> SiphonResult:
    bore_m, pairs, points = readings.bore_m(options.bore_mm), [], []
    for point, drop in _drops(readings, options):
        pair = Pair(point, ideal_outflow_m3_s(bore_m, drop), point.values["flow"])
        pipe = options.pipe(point.liquid.kinematic_viscosity_m2_s)
        velocity = siphon_velocity_m_s(pipe, nominal(drop))
        theory = {
            "friction_factor": pipe.factor(velocity),
            "theory": velocity / ideal_velocity_m_s(nominal(drop)),
        }
        points.append(
            SiphonPoint.in_bore(point, bore_m, drop_m=drop, discharge_coefficient=pair.y / pair.x, **theory)
        )
        pairs.append(pair)
    readings.require(pairs)
    warn_of_slips(readings, [pairs])
    fit = fit_mean([(pair.point, pair.y / pair.x) for pair in pairs])
    fit.warn_of_scatter(readings, readings.sheet.file)
    warn_above_one(readings, fit.value, readings.sheet.file)
    return SiphonResult.from_readings(
        readings,
        **options.model_dump(include={"bore_mm", "length_m", "zeta"}),
        **against_theory(readings, fit.value, statistics.fmean(point.theory for point in points)),
        discharge_coefficient=fit.value,
        standard_error=standard_error([point.discharge_coefficient for point in points]),
        points=points,
    )


def _present(result: SiphonResult) -> Presentation:
    columns = {
        "H, m": "drop_m",
        "Q, L/h": "flow_l_h",
        "Re": "reynolds",
        "μ": "discharge_coefficient",
        tr("Theory"): "theory",
    }
    ends = [result.points[0].point - 0.5, result.points[-1].point + 0.5]
    traces = [
        *series_traces(result.points, lambda p: Figure(value=p.point), "discharge_coefficient"),
        line(tr("Mean μ"), ends, [result.discharge_coefficient] * 2),
        line(tr("Theory"), ends, [result.theory or 0.0] * 2, reference=True),
    ]
    return Presentation(
        title=tr("Siphon"),
        headlines=[
            result.headline(tr("Mean μ"), "discharge_coefficient"),
            Headline(
                label=tr("Standard error of the mean, s/√n"),
                value=Figure(value=result.standard_error, digits=2),
            ),
            *result.theory_headlines(tr("μ by theory")),
        ],
        tables=[
            points_table(tr("Points"), result.points, columns),
            shares_table([("μ", result, "discharge_coefficient")]),
        ],
        charts=[Chart.of(tr("μ of each run"), tr("Point"), "μ", traces)],
        formulas=_formulas(result),
    )


def _formulas(result: SiphonResult) -> list[Formula]:
    point, bore_m = result.points[-1], result.bore_mm * MM
    numbers = result.zeta, point.friction_factor, result.length_m, bore_m, point.theory
    return [
        coefficient_formula(point.flow_l_h, bore_m, point.drop_m, point.discharge_coefficient),
        formula(
            tr("μ by theory"), "μ = 1/√(1 + Σζ + λL/d)", worked("μ = 1/√(1 + {} + {} · {}/{}) = {}", *numbers)
        ),
    ]


EXPERIMENT = Experiment(
    name="siphon",
    title=later("Siphon"),
    summary=later(
        "The discharge coefficient of a siphon from timed volumes: its mean and error, against theory."
    ),
    options=SiphonOptions,
    result=SiphonResult,
    check=lambda options: refuse(options.faults()),
    needs=lambda options: [NEEDS_TIMED_FLOW, *([] if options.drop_m else [need(HEAD)])],
    reduce=_reduce,
    present=_present,
    checks=theory_checks,
    example_options={"bore_mm": 20, "length_m": 3, "zeta": 0.8, "u_volume_l": 0.05, "u_time_s": 0.15},
    zero_row=False,
    card_rows=5,
)
