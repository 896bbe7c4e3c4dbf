"""The force of a jet on a flat plate, an inclined plate, a cup or a dome."""

from pydantic import Field

from ...apparatus.fields import option
from ...apparatus.setups import Flow, JetTarget, fault
from ...apparatus.worked import worked
from ...core import L_H, MM, InputError, later, significant, tr
from ...core.presentation import Presentation, formula
from ...physics.bench.jets import REAL_SHORTFALL, jet_force_n, velocity_after_rise_m_s
from ...physics.bench.outflow import ideal_velocity_m_s
from ...physics.flow import circle_area_m2, mean_velocity_m_s, velocity_head_m
from ..calculator import Calculator, Result
from ..charts import chart, curve, this_case
from ..inputs import Inputs
from ..warnings import speed_warnings


class JetInputs(JetTarget, Inputs):
    flow_l_h: Flow = option("Flow, L/h")


class JetResult(Result):
    inputs: JetInputs
    force_n: float = Field(description="By theory. On an inclined plate it acts along the normal.")
    real_force_low_n: float
    real_force_high_n: float
    flow_l_h: float
    velocity_m_s: float = Field(description="At the target.")


def _calculate(inputs: JetInputs) -> JetResult:
    fluid, flow = inputs.fluid(), inputs.flow_l_h * L_H
    at_nozzle = mean_velocity_m_s(flow, inputs.bore_mm * MM)
    if velocity_head_m(at_nozzle) <= inputs.rise_m:
        message = tr(
            "The jet rises only {height:.3g} m, so it misses the target.", height=velocity_head_m(at_nozzle)
        )
        raise InputError(fault("rise_m", message))
    velocity = velocity_after_rise_m_s(at_nozzle, inputs.rise_m)
    force = jet_force_n(flow, velocity, fluid.density_kg_m3, inputs.factor)
    return JetResult(
        inputs=inputs,
        fluid=fluid,
        force_n=force,
        real_force_low_n=force * (1 - REAL_SHORTFALL[1]),
        real_force_high_n=force * (1 - REAL_SHORTFALL[0]),
        flow_l_h=inputs.flow_l_h,
        velocity_m_s=velocity,
        warnings=list(speed_warnings(at_nozzle, "flow_l_h, bore_mm")),
    )


def _present(result: JetResult) -> Presentation:
    inputs = result.inputs
    reaching_l_h = circle_area_m2(inputs.bore_mm * MM) * ideal_velocity_m_s(max(inputs.rise_m, 0.0)) / L_H
    theory = curve(
        tr("Theory"),
        lambda flow: _calculate(inputs.model_copy(update={"flow_l_h": flow})).force_n,
        reaching_l_h + (result.flow_l_h - reaching_l_h) / 100,
        1.5 * result.flow_l_h,
    )
    case = this_case(result.figure("flow_l_h"), result.figure("force_n"))
    numbers = (
        inputs.factor,
        result.fluid.density_kg_m3,
        result.flow_l_h * L_H,
        result.velocity_m_s,
        result.force_n,
    )
    real = tr(
        "A real force is usually 4–8 % lower: {low} to {high} N.",
        low=significant(result.real_force_low_n),
        high=significant(result.real_force_high_n),
    )
    return Presentation(
        title=tr("Jet force"),
        headlines=result.headlines((tr("Force"), "force_n", "N"), (tr("Velocity"), "velocity_m_s", "m/s")),
        notes=[real, *([tr("The force acts at right angles to the plate.")] * (inputs.target == "inclined"))],
        charts=[chart(tr("Force against flow"), "Q, L/h", "F, N", theory, case)],
        formulas=[
            formula(
                tr("Force"),
                f"F = {inputs.force_law}",
                worked("F = {} · {} · {} · {} = {} N", *numbers),
                ("Q", tr("volume flow"), "m³/s"),
                ("v", tr("velocity at the target, √((Q/A)² − 2gz)"), "m/s"),
            )
        ],
    )


CALCULATOR = Calculator(
    name="jet",
    title=later("Jet force"),
    summary=later("The force of a jet on a flat plate, an inclined plate, a cup or a dome."),
    inputs=JetInputs,
    result=JetResult,
    calculate=_calculate,
    present=_present,
    example={"bore_mm": 8, "flow_l_h": 900, "target": "flat"},
)
