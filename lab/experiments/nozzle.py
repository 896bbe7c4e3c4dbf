"""A nozzle's discharge coefficient against Re and We."""

from pydantic import Field

from ...apparatus.fields import Bore, option, optional
from ...apparatus.setups import TankBore, fault, refuse
from ...apparatus.views import similarity_formula
from ...core import L_H, MM, later, tr
from ...core.presentation import Chart, Presentation, line
from ...physics.bench import outflow
from ...physics.bench.outflow import NozzleKind
from ...physics.flow import mean_velocity_m_s, velocity_head_m
from ..experiment import Experiment
from ..fitting import Pair, fit_mean
from ..options import Options
from ..presenting import points_table, series_traces, shares_table
from ..results import PointResult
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
    theory_checks,
    warn_above_one,
)


class NozzleOptions(Options):
    bore_mm: Bore = option("Bore of the outlet, mm")
    kind: NozzleKind | None = optional("Kind of outlet", "It gives a guide value of μ.")
    approach_bore_mm: TankBore | None = optional(
        "Bore of the approach, mm",
        "Of the tank or pipe where H is read. From 0.2 m/s its velocity head is added.",
    )


class NozzlePoint(PointResult):
    flow_l_h: float
    head_m: float = Field(description="With the velocity head of the approach.")
    discharge_coefficient: float
    reynolds: float = Field(description="On √(2gH) and the bore, as are Fr and We.")
    froude: float
    weber: float


class NozzleResult(AgainstTheory):
    bore_mm: float
    kind: NozzleKind | None
    discharge_coefficient: float = Field(description="The mean.")
    points: list[NozzlePoint]


def _check(options: NozzleOptions) -> None:
    if options.approach_bore_mm and options.approach_bore_mm <= options.bore_mm:
        refuse([fault("approach_bore_mm", tr("The outlet must be narrower than the tank. Check the units."))])


def _total_head_m(point: Point, options: NozzleOptions) -> Uncertain:
    approach = (
        mean_velocity_m_s(point.values["flow"], options.approach_bore_mm * MM)
        if options.approach_bore_mm
        else 0.0
    )
    return point.values["head"] + (
        velocity_head_m(approach) if outflow.approach_head_m(nominal(approach)) else 0.0
    )


def _reduce(readings: Readings, options: NozzleOptions) -> NozzleResult:
    bore_m, pairs, points = readings.bore_m(options.bore_mm), [], []
    for point in above_zero(readings, readings.flowing("head"), "head"):
        head = _total_head_m(point, options)
        velocity = outflow.ideal_velocity_m_s(head)
        tension = outflow.water_surface_tension_n_m(point.temperature_c)
        pairs.append(pair := Pair(point, outflow.ideal_outflow_m3_s(bore_m, head), point.values["flow"]))
        warn_above_one(readings, pair.y / pair.x, point.where())
        points.append(
            NozzlePoint.of(
                point=point.number,
                series=point.series,
                flow_l_h=pair.y / L_H,
                head_m=head,
                discharge_coefficient=pair.y / pair.x,
                reynolds=point.reynolds(velocity, bore_m),
                froude=outflow.froude_number(velocity, bore_m),
                weber=outflow.weber_number(velocity, bore_m, point.liquid.density_kg_m3, tension),
            )
        )
    readings.require(pairs)
    warn_of_slips(readings, [pairs])
    fit = fit_mean([(pair.point, pair.y / pair.x) for pair in pairs])
    fit.warn_of_scatter(readings, readings.sheet.file)
    return NozzleResult.from_readings(
        readings,
        **against_theory(
            readings, fit.value, outflow.USUAL_COEFFICIENTS[options.kind] if options.kind else None
        ),
        bore_mm=options.bore_mm,
        kind=options.kind,
        discharge_coefficient=fit.value,
        points=points,
    )


def _present(result: NozzleResult) -> Presentation:
    last = result.points[-1]
    columns = {
        "H, m": "head_m",
        "Q, L/h": "flow_l_h",
        "Re": "reynolds",
        "Fr": "froude",
        "We": "weber",
        "μ": "discharge_coefficient",
    }
    return Presentation(
        title=tr("Nozzle outflow"),
        headlines=[
            result.headline(tr("Mean μ"), "discharge_coefficient"),
            *result.theory_headlines(tr("Guide value of this kind")),
        ],
        notes=[] if result.kind else [tr("Give the kind of outlet to compare μ with its guide value.")],
        tables=[
            points_table(tr("Points"), result.points, columns),
            shares_table([("μ", result, "discharge_coefficient")]),
        ],
        charts=[_chart(result, "Re", "reynolds"), _chart(result, "We", "weber")],
        formulas=[
            coefficient_formula(last.flow_l_h, result.bore_mm * MM, last.head_m, last.discharge_coefficient),
            similarity_formula(last.head_m),
        ],
    )


def _chart(result: NozzleResult, symbol: str, name: str) -> Chart:
    ends = [pick(getattr(point, name) for point in result.points) for pick in (min, max)]
    traces = series_traces(result.points, name, "discharge_coefficient")
    traces.append(line(tr("Mean μ"), ends, [result.discharge_coefficient] * 2))
    if result.theory:
        traces.append(line(tr("Guide value of this kind"), ends, [result.theory] * 2, reference=True))
    return Chart.of(tr("μ against {number}", number=symbol), symbol, "μ", traces)


EXPERIMENT = Experiment(
    name="nozzle",
    title=later("Nozzle outflow"),
    summary=later("The discharge coefficient of a nozzle or an orifice against Re and We."),
    options=NozzleOptions,
    result=NozzleResult,
    check=_check,
    needs=lambda options: [need(HEAD), NEEDS_TIMED_FLOW],
    reduce=_reduce,
    present=_present,
    checks=theory_checks,
    fluids="water",
    example_options={"bore_mm": 10, "kind": "cylindrical", "u_volume_l": 0.03, "u_time_s": 0.15},
    zero_row=False,
)
