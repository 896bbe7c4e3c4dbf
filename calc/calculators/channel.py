"""Critical flow in a rectangular, trapezoidal or part-full circular channel."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ...apparatus.choices import CHOICES
from ...apparatus.fields import Length, option, optional
from ...apparatus.setups import ChannelShape, Flow, Slope, fault
from ...apparatus.views import channel_formulas, energy_curve
from ...apparatus.worked import worked
from ...core import L_H, MM, InputError, Number, Problem, later, tr
from ...core.presentation import Headline, Presentation, formula, points
from ...physics.bench.channels import Regime, Section, regime_of
from ...physics.flow import hydraulic_diameter_m, reynolds_number
from ...physics.friction import TURBULENT_LIMIT
from ...physics.roots import OutOfReachError
from ..calculator import Calculator, Result
from ..charts import chart, this_case
from ..inputs import Inputs
from ..warnings import out_of_range, speed_warnings

_WAVY_WITHIN = 0.1  # of Fr = 1
_NEARLY_FULL = 0.9
_STEEP_SLOPE = 0.1


class ChannelInputs(ChannelShape, Inputs):
    flow_l_h: Flow = option("Flow, L/h")
    depth_m: Length | None = optional("Depth, m", "A depth whose regime is wanted.")
    slope: Slope | None = optional("Slope of the bed, m/m", "It gives the depth of uniform flow.")
    manning_n: Annotated[Number, Field(ge=0.005, le=0.3)] = option(
        "Manning's n", "About 0.010 for glass or plastic, 0.013 for concrete.", default=0.013
    )

    def faults(self) -> Iterator[Problem]:
        yield from super().faults()
        if self.bore_mm and self.depth_m and self.depth_m >= self.section.deepest_m:
            yield fault("depth_m", tr("At this depth the pipe is full. Use the calculator for one pipe."))


class ChannelResult(Result):
    inputs: ChannelInputs
    critical_depth_m: float
    minimum_energy_m: float
    critical_velocity_m_s: float
    critical_slope: float
    normal_depth_m: float | None = Field(description="Of uniform flow on the slope given.")
    depth_m: float | None = Field(
        description="The depth given, or else the normal one. What follows is for it."
    )
    regime: Regime | None
    froude: float | None
    velocity_m_s: float | None
    energy_m: float | None
    alternate_depth_m: float | None = Field(description="The other depth that has this energy.")


def _depths_m(inputs: ChannelInputs) -> tuple[float, float | None]:
    """The critical and the normal."""
    section, flow = inputs.section, inputs.flow_l_h * L_H
    try:
        return section.critical_depth_m(flow), inputs.slope and section.normal_depth_m(
            flow, inputs.slope, inputs.manning_n
        )
    except OutOfReachError:
        if not inputs.bore_mm:
            raise
        message = tr(
            "This pipe cannot carry the flow with a free surface. It needs a wider bore or a steeper slope."
        )
        raise InputError(fault("flow_l_h, bore_mm", message)) from None


def _alternate_depth_m(section: Section, flow_m3_s: float, depth_m: float) -> float | None:
    is_tranquil = section.froude(flow_m3_s, depth_m) < 1
    try:
        return section.depth_of_energy_m(flow_m3_s, section.energy_m(flow_m3_s, depth_m), rapid=is_tranquil)
    except OutOfReachError:  # it would lie above the top of a pipe
        return None


def _calculate(inputs: ChannelInputs) -> ChannelResult:
    section, flow = inputs.section, inputs.flow_l_h * L_H
    critical_m, normal_m = _depths_m(inputs)
    depth_m = inputs.depth_m or normal_m
    froude = depth_m and section.froude(flow, depth_m)
    result = ChannelResult(
        inputs=inputs,
        fluid=inputs.fluid(),
        critical_depth_m=critical_m,
        minimum_energy_m=section.energy_m(flow, critical_m),
        critical_velocity_m_s=flow / section.area_m2(critical_m),
        critical_slope=section.uniform_slope(flow, critical_m, inputs.manning_n),
        normal_depth_m=normal_m,
        depth_m=depth_m,
        regime=regime_of(froude) if froude else None,
        froude=froude,
        velocity_m_s=depth_m and flow / section.area_m2(depth_m),
        energy_m=depth_m and section.energy_m(flow, depth_m),
        alternate_depth_m=depth_m and _alternate_depth_m(section, flow, depth_m),
        warnings=[],
    )
    return result.model_copy(update={"warnings": list(_warnings(result))})


def _warnings(result: ChannelResult) -> Iterator[Problem]:
    inputs, section, critical_m = result.inputs, result.inputs.section, result.critical_depth_m
    yield from speed_warnings(result.velocity_m_s or result.critical_velocity_m_s, "flow_l_h")
    if result.froude and abs(result.froude - 1) < _WAVY_WITHIN:
        yield fault("", tr("So near the critical depth the surface is wavy and unsteady."), "near-critical")
    if inputs.bore_mm and max(critical_m, result.depth_m or 0.0) > _NEARLY_FULL * inputs.bore_mm * MM:
        yield out_of_range("bore_mm", tr("The pipe is nearly full, and a wave can fill it."))
    if (inputs.slope or 0.0) > _STEEP_SLOPE:
        yield out_of_range(
            "slope", tr("The formulas are for gentle slopes, up to 0.1. Was it given in per cent?")
        )
    diameter_m = hydraulic_diameter_m(section.area_m2(critical_m), section.wetted_perimeter_m(critical_m))
    reynolds = reynolds_number(result.critical_velocity_m_s, diameter_m, result.fluid.viscosity_m2_s)
    if reynolds < TURBULENT_LIMIT:
        message = tr("Re is only {reynolds:.0f}. Manning's formula needs turbulent flow.", reynolds=reynolds)
        yield out_of_range("manning_n", message)


def _present(result: ChannelResult) -> Presentation:
    inputs, section, critical_m = result.inputs, result.inputs.section, result.critical_depth_m
    flow = inputs.flow_l_h * L_H
    headlines = result.headlines(
        (tr("Critical depth"), "critical_depth_m", "m"),
        (tr("Least energy"), "minimum_energy_m", "m"),
        (tr("Critical velocity"), "critical_velocity_m_s", "m/s"),
        (tr("Critical slope"), "critical_slope", "m/m"),
        (tr("Depth of uniform flow"), "normal_depth_m", "m"),
        ("Fr", "froude", ""),
        (tr("Specific energy"), "energy_m", "m"),
        (tr("The other depth of this energy"), "alternate_depth_m", "m"),
    )
    if result.regime and result.depth_m:
        label = tr("Regime at {depth:.4g} m", depth=result.depth_m)
        headlines.append(Headline(label=label, value=tr(CHOICES[result.regime])))
    traces = (
        energy_curve(tr("Specific energy"), section, flow, [result.depth_m or critical_m]),
        points(
            tr("Critical depth"), [(result.figure("critical_depth_m"), result.figure("minimum_energy_m"))]
        ),
        this_case(result.figure("depth_m"), result.figure("energy_m")),
    )
    sizes = section.area_m2(critical_m), section.hydraulic_radius_m(critical_m)
    slope = formula(
        tr("Critical slope"),
        "S = (Qn/(A·R^(2/3)))²",
        worked("S = ({} · {}/({} · {}^(2/3)))² = {}", flow, inputs.manning_n, *sizes, result.critical_slope),
        ("R", tr("hydraulic radius at the critical depth"), "m"),
    )
    return Presentation(
        title=tr("Open channel"),
        headlines=headlines,
        notes=[tr("Slopes are by Manning's formula with n {n:g}.", n=inputs.manning_n)],
        charts=[chart(tr("Energy curve"), "h, m", "E, m", *traces)],
        formulas=[*channel_formulas(section, flow, result.depth_m or critical_m), slope],
    )


CALCULATOR = Calculator(
    name="channel",
    title=later("Open channel"),
    summary=later(
        "Critical depth, velocity and slope, and the regime, in a rectangle, a trapezoid or a part-full pipe."
    ),
    inputs=ChannelInputs,
    result=ChannelResult,
    calculate=_calculate,
    present=_present,
    example={"width_m": 0.3, "flow_l_h": 21600, "depth_m": 0.06},
)
