"""Outflow through a nozzle or an orifice: of flow, bore and head, two give the third."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ...apparatus.choices import CHOICES
from ...apparatus.fields import Bore, Length, option, optional
from ...apparatus.setups import DischargeCoefficient, Flow, fault, two_of_three
from ...apparatus.views import similarity_formula
from ...apparatus.worked import worked
from ...core import KPA, L_H, MM, InputError, Number, Problem, later, tr
from ...core.presentation import Formula, Presentation, formula
from ...physics.bench import outflow
from ...physics.bench.outflow import NozzleKind, ideal_outflow_m3_s, ideal_velocity_m_s
from ...physics.constants import ATMOSPHERE_PA, GRAVITY_M_S2
from ...physics.flow import circle_area_m2, head_of_pressure_m, mean_velocity_m_s, reynolds_number
from ..calculator import Calculator, Result
from ..charts import chart, curve, this_case
from ..inputs import Inputs
from ..warnings import out_of_range, speed_warnings

_STEADY_FROM_REYNOLDS = 1e4
_STEADY_FROM_WEBER = 200.0
_SMALL_OPENING_SHARE = 0.5  # of the head; here the mean of √h over a round opening is 0.2 % low


class Outlet(Inputs):
    kind: NozzleKind | None = optional("Kind of outlet", "It gives a guide value of μ.")
    discharge_coefficient: DischargeCoefficient | None = optional(
        "Discharge coefficient μ", "On the area of the outlet."
    )

    @property
    def mu(self) -> float:
        return self.discharge_coefficient or outflow.USUAL_COEFFICIENTS[self.kind or "orifice"]

    def faults(self) -> Iterator[Problem]:
        if not (self.kind or self.discharge_coefficient):
            yield fault("discharge_coefficient, kind", tr("Give μ, or the kind of outlet."), "missing")

    def notes(self) -> list[str]:
        if self.discharge_coefficient or not self.kind:
            return []
        return [tr("{kind}: μ {mu:g} is a guide value.", kind=tr(CHOICES[self.kind]), mu=self.mu)]

    def warnings(self, bore_m: float, head_m: float, where: str) -> Iterator[Problem]:
        fluid, velocity = self.fluid(), ideal_velocity_m_s(head_m)
        yield from speed_warnings(velocity, where)
        reynolds, weber = reynolds_number(velocity, bore_m, fluid.viscosity_m2_s), self.weber(bore_m, head_m)
        is_slow = reynolds < _STEADY_FROM_REYNOLDS or (weber is not None and weber < _STEADY_FROM_WEBER)
        if is_slow and not self.discharge_coefficient:
            message = tr(
                "Viscosity and surface tension change μ in so slow or thin a jet (Re {reynolds:.0f}). "
                "Measure μ.",
                reynolds=reynolds,
            )
            yield out_of_range("kind", message)
        vacuum_m = head_of_pressure_m(
            ATMOSPHERE_PA - (fluid.vapour_pressure_kpa or 0.0) * KPA, fluid.density_kg_m3
        )
        if self.kind in ("cylindrical", "diverging") and outflow.CYLINDRICAL_VACUUM_SHARE * head_m > vacuum_m:
            message = tr(
                "Under this head the jet cavitates and leaves the wall, so μ falls to that of an orifice."
            )
            yield fault(where, message, "cavitation")

    def weber(self, bore_m: float, head_m: float) -> float | None:
        if not self.is_water:
            return None
        tension = outflow.water_surface_tension_n_m(self.temperature_c)
        return outflow.weber_number(ideal_velocity_m_s(head_m), bore_m, self.fluid().density_kg_m3, tension)


class NozzleInputs(Outlet):
    bore_mm: Bore | None = optional("Bore of the outlet, mm")
    head_m: Length | None = optional("Head H, m", "Above the centre of the outlet.")
    flow_l_h: Flow | None = optional("Flow, L/h")
    approach_velocity_m_s: Annotated[Number, Field(ge=0, le=50)] = option(
        "Approach velocity, m/s", "From 0.2 its velocity head is added to H.", default=0.0
    )

    def faults(self) -> Iterator[Problem]:
        yield from super().faults()
        yield from two_of_three(self, "bore_mm, head_m, flow_l_h")


class NozzleResult(Result):
    inputs: NozzleInputs
    flow_l_h: float
    bore_mm: float
    head_m: float
    total_head_m: float = Field(description="With the velocity head of the approach.")
    discharge_coefficient: float
    velocity_m_s: float = Field(description="The mean over the outlet.")
    reynolds: float = Field(description="On √(2gH) and the bore, as are Fr and We.")
    froude: float
    weber: float | None = Field(description="For water only.")


def _calculate(inputs: NozzleInputs) -> NozzleResult:
    fluid, approach_m = inputs.fluid(), outflow.approach_head_m(inputs.approach_velocity_m_s)
    flow, bore_m = (inputs.flow_l_h or 0.0) * L_H, (inputs.bore_mm or 0.0) * MM
    if inputs.head_m:
        total_m = inputs.head_m + approach_m
        bore_m = bore_m or (flow / (inputs.mu * ideal_outflow_m3_s(1.0, total_m))) ** 0.5
        flow = inputs.mu * ideal_outflow_m3_s(bore_m, total_m)
    elif (total_m := (flow / (inputs.mu * ideal_outflow_m3_s(bore_m, 1.0))) ** 2) <= approach_m:
        raise InputError(
            fault("approach_velocity_m_s", tr("The approach alone would drive more than this flow."))
        )
    warnings, ideal = list(inputs.warnings(bore_m, total_m, "head_m")), ideal_velocity_m_s(total_m)
    if bore_m > _SMALL_OPENING_SHARE * (total_m - approach_m):
        message = tr("The formula is for a small opening, and this one is over half as tall as the head.")
        warnings.append(out_of_range("head_m", message))
    return NozzleResult(
        inputs=inputs,
        fluid=fluid,
        flow_l_h=flow / L_H,
        bore_mm=bore_m / MM,
        head_m=total_m - approach_m,
        total_head_m=total_m,
        discharge_coefficient=inputs.mu,
        velocity_m_s=mean_velocity_m_s(flow, bore_m),
        reynolds=reynolds_number(ideal, bore_m, fluid.viscosity_m2_s),
        froude=outflow.froude_number(ideal, bore_m),
        weber=inputs.weber(bore_m, total_m),
        warnings=warnings,
    )


def outflow_formula(mu: float, bore_m: float, head_m: float, flow_l_h: float) -> Formula:
    return formula(
        tr("Flow"),
        "Q = μA√(2gH)",
        worked(
            "Q = {} · {} · √(2 · {} · {}) = {} m³/s",
            mu,
            circle_area_m2(bore_m),
            GRAVITY_M_S2,
            head_m,
            flow_l_h * L_H,
        ),
        ("A", tr("area of the outlet"), "m²"),
        ("H", tr("driving head"), "m"),
    )


def _present(result: NozzleResult) -> Presentation:
    mu = result.discharge_coefficient
    bore_m = result.bore_mm * MM
    approach_m = result.total_head_m - result.head_m
    flows = curve(
        tr("Flow"),
        lambda head: mu * ideal_outflow_m3_s(bore_m, head + approach_m) / L_H,
        0,
        1.5 * result.head_m,
    )
    case = this_case(result.figure("head_m"), result.figure("flow_l_h"))
    added = [tr("The approach adds {head:.3g} m to the head.", head=approach_m)] if approach_m else []
    return Presentation(
        title=tr("Nozzle outflow"),
        headlines=result.headlines(
            (tr("Flow"), "flow_l_h", "L/h"),
            (tr("Bore"), "bore_mm", "mm"),
            (tr("Head above the outlet"), "head_m", "m"),
            ("μ", "discharge_coefficient", ""),
            (tr("Velocity"), "velocity_m_s", "m/s"),
            ("Re", "reynolds", ""),
            ("Fr", "froude", ""),
            ("We", "weber", ""),
        ),
        notes=[*result.inputs.notes(), *added],
        charts=[chart(tr("Flow against head"), "H, m", "Q, L/h", flows, case)],
        formulas=[
            outflow_formula(mu, bore_m, result.total_head_m, result.flow_l_h),
            similarity_formula(result.total_head_m),
        ],
    )


CALCULATOR = Calculator(
    name="nozzle",
    title=later("Nozzle outflow"),
    summary=later("Outflow through a nozzle or an orifice: two of flow, bore and head give the third."),
    inputs=NozzleInputs,
    result=NozzleResult,
    calculate=_calculate,
    present=_present,
    example={"kind": "cylindrical", "bore_mm": 15, "head_m": 0.8},
)
