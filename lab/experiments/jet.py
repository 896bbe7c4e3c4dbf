"""The force of a jet as a scale shows it, against theory."""

from collections.abc import Iterator

from pydantic import Field

from ...apparatus.fields import UNCERTAINTY, Amount, optional
from ...apparatus.setups import JetTarget, refuse
from ...apparatus.worked import worked
from ...core import L_H, later, tr
from ...core.presentation import Chart, Formula, Presentation, formula, line
from ...physics.bench.jets import jet_force_n, velocity_after_rise_m_s
from ...physics.flow import velocity_head_m
from ..experiment import Experiment
from ..fitting import Pair, fit_through_origin
from ..options import Options
from ..presenting import points_table, series_traces, shares_table
from ..results import FlowPoint
from ..sheet.columns import NEEDS_FLOW, Column, need
from ..sheet.readings import Point, Readings
from ..slips import warn_of_slips
from ..uncertainty import Uncertain, is_below, nominal
from .bench import AgainstTheory, against_theory, theory_checks

_SCALE = Column(
    "force",
    "force",
    later("Scale reading"),
    "g",
    "scale reading,scale,reading,force,weight,mass,load,wskazanie wagi,odczyt "
    "wagi,waga,siła,napór,reakcja,masa,ciężar",
    "f,m,r,p,g",
)
_TARE = Column("tare", "force", later("Tare"), "g", "tare,tara", "f0,m0", written_once=True)


class JetOptions(JetTarget, Options):
    u_force_n: Amount | None = optional(
        "u(F), N", "Of one scale reading. Assumed: 0.5 % of the largest.", group=UNCERTAINTY
    )


class JetPoint(FlowPoint):
    force_n: float = Field(description="The reading less the tare.")
    theory_n: float
    error_percent: float


class JetResult(AgainstTheory):
    """The theory is that of the coefficient."""

    apparatus: JetTarget
    coefficient: float = Field(description="F/(ρQv), fitted to all the points.")
    points: list[JetPoint]


def _forces(readings: Readings) -> Iterator[tuple[Point, Uncertain]]:
    """Less the tare: that last written in its column or read at no flow, or else the first below."""
    tares = {point.number: tare for point in readings.points if (tare := _tare(point)) is not None}
    if not tares and "force" not in readings.options.zero:
        message = tr(
            "No tare is given, so the scale is taken to read 0 with no jet. "
            "Add a row at no flow if it does not."
        )
        readings.warn("no-tare", readings.sheet.file, message)
    for point in readings.flowing("force"):
        nearest = max((number for number in tares if number <= point.number), default=min(tares, default=0))
        yield point, point.values["force"] - tares.get(nearest, 0.0)


def _tare(point: Point) -> Uncertain | None:
    at_rest = point.has("flow", "force") and not nominal(point.values["flow"])
    return point.values["force"] if at_rest else point.values.get("tare")


def _pairs(readings: Readings, options: JetOptions, bore_m: Uncertain) -> Iterator[Pair]:
    """The force against ρQv."""
    for point, force in _forces(readings):
        at_nozzle = point.velocity_m_s(bore_m)
        if velocity_head_m(nominal(at_nozzle)) <= options.rise_m:
            readings.warn(
                "impossible-reading",
                point.where(),
                tr("This jet does not reach the target, so the point is not used."),
            )
        elif nominal(force) <= 0:
            readings.warn(
                "impossible-reading",
                point.where("force"),
                tr("The reading is not above the tare, so the point is not used."),
            )
        else:
            velocity = velocity_after_rise_m_s(at_nozzle, options.rise_m)
            yield Pair(
                point, jet_force_n(point.values["flow"], velocity, point.liquid.density_kg_m3, 1.0), force
            )


def _reduce(readings: Readings, options: JetOptions) -> JetResult:
    bore_m, factor = readings.bore_m(options.bore_mm), options.factor
    pairs = list(_pairs(readings, options, bore_m))
    readings.require(pairs)
    warn_of_slips(readings, [pairs])
    fit = fit_through_origin(pairs)
    fit.warn_of_scatter(readings, readings.sheet.file)
    if is_below(-fit.value, -factor):
        message = tr(
            "The force is above the theory, and a real one is lower. Check the tare, the bore and the target."
        )
        readings.warn("above-theory", readings.sheet.file, message)
    return JetResult.from_readings(
        readings,
        **against_theory(readings, fit.value, factor),
        apparatus=options.model_dump(include=set(JetTarget.model_fields)),
        coefficient=fit.value,
        points=[
            JetPoint.in_bore(
                point, bore_m, force_n=y, theory_n=factor * x, error_percent=100 * (y / (factor * x) - 1)
            )
            for point, x, y in pairs
        ],
    )


def _present(result: JetResult) -> Presentation:
    columns = {"Q, L/h": "flow_l_h", "v, m/s": "velocity_m_s", "F, N": "force_n"}
    columns |= {f"{tr('Theory')}, N": "theory_n", tr("Error, %"): "error_percent"}
    flows, theory = zip(*sorted((point.flow_l_h, point.theory_n) for point in result.points), strict=True)
    traces = [
        *series_traces(result.points, "flow_l_h", "force_n"),
        line(tr("Fitted"), flows, (force * result.coefficient / result.apparatus.factor for force in theory)),
        line(tr("Theory"), flows, theory, reference=True),
    ]
    return Presentation(
        title=tr("Jet force"),
        headlines=[
            result.headline("F/(ρQv)", "coefficient"),
            *result.theory_headlines(tr("Theory")),
        ],
        notes=[tr("A real force is usually 4–8 % below the theory.")],
        tables=[
            points_table(tr("Points"), result.points, columns),
            shares_table([("F/(ρQv)", result, "coefficient")]),
        ],
        charts=[Chart.of(tr("Force against flow"), "Q, L/h", "F, N", traces)],
        formulas=_formulas(result),
    )


def _formulas(result: JetResult) -> list[Formula]:
    point, target = result.points[-1], result.apparatus
    velocity = velocity_after_rise_m_s(point.velocity_m_s, target.rise_m)
    numbers = target.factor, result.density_kg_m3, point.flow_l_h * L_H, velocity, point.theory_n
    error = worked(
        "δ = 100 · ({} − {})/{} = {} %", point.force_n, point.theory_n, point.theory_n, point.error_percent
    )
    return [
        formula(tr("Theory"), f"Fₜ = {target.force_law}", worked("Fₜ = {} · {} · {} · {} = {} N", *numbers)),
        formula(tr("Error, %"), "δ = 100·(F − Fₜ)/Fₜ", error, ("F", tr("scale reading less the tare"), "N")),
    ]


EXPERIMENT = Experiment(
    name="jet",
    title=later("Jet force"),
    summary=later("A scale's reading less its tare, against the force of a jet by theory."),
    options=JetOptions,
    result=JetResult,
    check=lambda options: refuse(options.faults()),
    # The scale comes first, so that a mass is taken for its reading and not for timed water.
    needs=lambda options: [need(_SCALE), need(_TARE, optional=True), NEEDS_FLOW],
    reduce=_reduce,
    present=_present,
    checks=theory_checks,
    example_options={"bore_mm": 8, "target": "flat", "u_flow_l_h": 5, "u_force_n": 0.005},
    zero_row=False,
)
