"""The regime of each depth measured in an open channel."""

from pydantic import Field

from ...apparatus.choices import CHOICES
from ...apparatus.fields import optional
from ...apparatus.setups import ChannelShape, Slope, refuse
from ...apparatus.views import channel_formulas, energy_curve
from ...apparatus.worked import worked
from ...core import L_H, later, tr
from ...core.presentation import Chart, Entry, Headline, Presentation, formula, points
from ...physics.bench.channels import Regime, Section, regime_of
from ...physics.coverage import coverage_factor
from ..experiment import Experiment
from ..fitting import fit_mean
from ..options import Options
from ..presenting import points_table, series_traces, shares_table
from ..results import PointResult, Result
from ..sheet.columns import NEEDS_FLOW, Column, need
from ..sheet.readings import Point, Readings
from ..uncertainty import Uncertain, nominal, propagate, standard
from .bench import above_zero

_DEPTH = Column(
    "depth",
    "length",
    later("Water depth"),
    "mm",
    "depth,water depth,flow depth,level,height,głębokość,głębokość wody,napełnienie,wysokość,poziom",
    "h,y",
)
_MOST_CURVES = 4
_SAME_FLOW_SHARE = 0.05


class ChannelOptions(ChannelShape, Options):
    slope: Slope | None = optional(
        "Slope of the bed, m/m", "Give it if the flow was uniform, to get Manning's n."
    )


class ChannelPoint(PointResult):
    flow_l_h: float
    depth_m: float
    velocity_m_s: float
    energy_m: float
    critical_depth_m: float
    minimum_energy_m: float
    froude: float
    regime: Regime = Field(description="Critical where the 95 % interval of Fr holds 1.")
    manning_n: float | None


class ChannelResult(Result):
    apparatus: ChannelShape
    slope: float | None
    manning_n: float | None = Field(description="The mean, with every depth taken as that of uniform flow.")
    points: list[ChannelPoint]


def _part_full(readings: Readings, section: Section) -> list[Point]:
    usable = []
    for point in above_zero(readings, readings.flowing("depth"), "depth"):
        # The margin leaves room for a numerical derivative.
        if nominal(point.values["depth"]) < 0.999 * section.deepest_m:
            usable.append(point)
        else:
            readings.warn(
                "impossible-reading",
                point.where("depth"),
                tr("This depth fills the channel, so the point is not used."),
            )
    readings.require(usable)
    return usable


def _manning_n(point: Point, section: Section, slope: float) -> Uncertain:
    return propagate(section.conveyance, point.values["depth"]) * slope**0.5 / point.values["flow"]


def _point(point: Point, section: Section, slope: float | None) -> ChannelPoint:
    flow, depth = point.values["flow"], point.values["depth"]
    froude, critical = propagate(section.froude, flow, depth), propagate(section.critical_depth_m, flow)
    return ChannelPoint.of(
        point=point.number,
        series=point.series,
        flow_l_h=flow / L_H,
        depth_m=depth,
        velocity_m_s=flow / propagate(section.area_m2, depth),
        energy_m=propagate(section.energy_m, flow, depth),
        critical_depth_m=critical,
        minimum_energy_m=propagate(section.energy_m, flow, critical),
        froude=froude,
        regime=regime_of(nominal(froude), coverage_factor([(1.0, None)]) * standard(froude)),
        manning_n=_manning_n(point, section, slope) if slope else None,
    )


def _reduce(readings: Readings, options: ChannelOptions) -> ChannelResult:
    section, slope, manning_n = options.section, options.slope, None
    usable = _part_full(readings, section)
    if slope:
        fit = fit_mean([(point, _manning_n(point, section, slope)) for point in usable])
        fit.warn_of_scatter(readings, readings.sheet.file)
        manning_n = fit.value
    return ChannelResult.from_readings(
        readings,
        apparatus=options.model_dump(include=set(ChannelShape.model_fields)),
        slope=slope,
        manning_n=manning_n,
        points=[_point(point, section, slope) for point in usable],
    )


def _present(result: ChannelResult) -> Presentation:
    def regime(point: ChannelPoint) -> Entry:
        return tr(CHOICES[point.regime])

    section, last = result.apparatus.section, result.points[-1]
    regimes = [tr(CHOICES[point.regime]) for point in result.points]
    counts = ", ".join(f"{name} {regimes.count(name)}" for name in dict.fromkeys(regimes))
    headlines = [Headline(label=tr("Points in each regime"), value=counts)]
    formulas = channel_formulas(section, last.flow_l_h * L_H, last.depth_m)
    columns = {
        "Q, L/h": "flow_l_h",
        "h, m": "depth_m",
        tr("Critical h, m"): "critical_depth_m",
        "E, m": "energy_m",
        "Fr": "froude",
    }
    if result.slope:
        headlines.append(result.headline(tr("Manning's n"), "manning_n"))
        columns["n"] = "manning_n"
        numbers = section.conveyance(last.depth_m), result.slope, last.flow_l_h * L_H, last.manning_n
        formulas.append(
            formula(tr("Manning's n"), "n = A·R^(2/3)·√S/Q", worked("n = {} · √{}/{} = {}", *numbers))
        )
    each = [(f"Fr, {tr('point {point}', point=point.point)}", point, "froude") for point in result.points]
    return Presentation(
        title=tr("Open channel"),
        headlines=headlines,
        notes=[tr("A point counts as critical where the 95 % interval of Fr holds 1.")],
        tables=[
            points_table(tr("Points"), result.points, {**columns, tr("Regime"): regime}),
            shares_table([("n", result, "manning_n"), *each]),
        ],
        charts=[_chart(result)],
        formulas=formulas,
    )


def _chart(result: ChannelResult) -> Chart:
    """A curve for each flow, or for a few of them where they are many."""
    groups: list[list[ChannelPoint]] = []
    for point in sorted(result.points, key=lambda point: point.flow_l_h):
        if not groups or point.flow_l_h > groups[-1][0].flow_l_h * (1 + _SAME_FLOW_SHARE):
            groups.append([])
        groups[-1].append(point)
    traces = series_traces(result.points, "depth_m", "energy_m")
    shown = [(group[len(group) // 2], group) for group in groups[:: -(-len(groups) // _MOST_CURVES)]]
    for middle, group in shown:
        label, depths = worked("{} L/h", middle.flow_l_h), [point.depth_m for point in group]
        traces.append(energy_curve(label, result.apparatus.section, middle.flow_l_h * L_H, depths))
    least = [(middle.figure("critical_depth_m"), middle.figure("minimum_energy_m")) for middle, _ in shown]
    traces.append(points(tr("Critical depth"), least))
    return Chart.of(tr("Energy curve"), "h, m", "E, m", traces)


EXPERIMENT = Experiment(
    name="channel",
    title=later("Open channel"),
    summary=later("The regime of each measured depth, on the energy curve; with the slope, Manning's n too."),
    options=ChannelOptions,
    result=ChannelResult,
    check=lambda options: refuse(options.faults()),
    needs=lambda options: [NEEDS_FLOW, need(_DEPTH)],
    reduce=_reduce,
    present=_present,
    example_options={"width_m": 0.3, "u_flow_l_h": 150, "u_height_mm": 0.3},
    zero_row=False,
)
