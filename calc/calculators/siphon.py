"""A siphon's discharge, and the height of its crown at which it breaks."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ...apparatus.fields import Signed, option, optional
from ...apparatus.setups import Height, Tube, Zeta, fault
from ...apparatus.worked import worked
from ...core import KPA, L_H, InputError, Number, Problem, later, tr
from ...core.presentation import Chart, Figure, Formula, Presentation, formula, line
from ...physics.bench.outflow import (
    SIPHON_ADVISED_CROWN_M,
    SIPHON_LEAST_HEAD_M,
    ideal_velocity_m_s,
    siphon_spent_head_m,
    siphon_velocity_m_s,
    with_free_jet,
)
from ...physics.constants import ATMOSPHERE_PA
from ...physics.flow import circle_area_m2, head_of_pressure_m, pressure_of_head_pa
from ...physics.measuring.manometers import CONVENTIONAL_WATER_PA_M
from ..calculator import Calculator, Result
from ..charts import chart, curve, level, this_case
from ..inputs import Inputs
from ..warnings import friction_warnings
from .nozzle import outflow_formula


class SiphonInputs(Tube, Inputs):
    drop_m: Signed = option("Drop H, m", "From the upper surface down to the outlet.")
    crown_m: Height | None = optional("Height of the crown, m", "Above the upper surface.")
    crown_length_m: Height | None = optional(
        "Length up to the crown, m", "Unless given: as much as the drop allows, which is safe."
    )
    crown_zeta: Zeta | None = optional("Σζ up to the crown", "Unless given: all of it.")
    atmosphere_kpa: Annotated[Number, Field(ge=30, le=1000)] = option(
        "Atmospheric pressure, kPa", default=ATMOSPHERE_PA / KPA
    )

    def faults(self) -> Iterator[Problem]:
        yield from super().faults()
        if self.drop_m <= 0:
            yield fault(
                "drop_m",
                tr("A siphon cannot run unless its outlet is below the upper surface."),
                "cannot-run",
            )
        if (self.crown_length_m or 0) > self.length_m:
            yield fault("crown_length_m", tr("The part up to the crown cannot exceed the whole."))
        if (self.crown_zeta or 0) > self.zeta:
            yield fault("crown_zeta", tr("The part up to the crown cannot exceed the whole."))


class SiphonResult(Result):
    inputs: SiphonInputs
    flow_l_h: float
    discharge_coefficient: float
    velocity_m_s: float
    reynolds: float
    friction_factor: float
    highest_crown_m: float = Field(description="Above the upper surface; any higher and the siphon breaks.")
    breaking_head_m: float = Field(description="Absolute: 2 m of water, or the vapour pressure if higher.")
    spent_head_m: float = Field(description="The velocity head and the losses up to the crown.")
    crown_length_m: float
    crown_head_m: float | None = Field(description="Absolute, at the crown given.")
    crown_pressure_kpa: float | None = Field(description="Absolute, at the crown given.")


def _calculate(inputs: SiphonInputs) -> SiphonResult:
    fluid = inputs.fluid()
    pipe, density = inputs.pipe(fluid.viscosity_m2_s), fluid.density_kg_m3
    velocity = siphon_velocity_m_s(pipe, inputs.drop_m)
    # The falling leg is at least as long as the drop, whatever the crown's height.
    longest_m = max(inputs.length_m - inputs.drop_m, 0.0)
    length_m = longest_m if inputs.crown_length_m is None else inputs.crown_length_m
    spent_m = siphon_spent_head_m(
        pipe, velocity, length_m, inputs.zeta if inputs.crown_zeta is None else inputs.crown_zeta
    )
    breaking_m = head_of_pressure_m(
        max(SIPHON_LEAST_HEAD_M * CONVENTIONAL_WATER_PA_M, fluid.vapour_pa()), density
    )
    highest_m = head_of_pressure_m(inputs.atmosphere_kpa * KPA, density) - spent_m - breaking_m
    if highest_m <= (inputs.crown_m or 0.0):
        raise InputError(_broken(inputs, highest_m, breaking_m))
    crown_head_m = None if inputs.crown_m is None else breaking_m + highest_m - inputs.crown_m
    return SiphonResult(
        inputs=inputs,
        fluid=fluid,
        flow_l_h=velocity * circle_area_m2(pipe.bore_m) / L_H,
        discharge_coefficient=velocity / ideal_velocity_m_s(inputs.drop_m),
        velocity_m_s=velocity,
        reynolds=pipe.reynolds(velocity),
        friction_factor=pipe.factor(velocity),
        highest_crown_m=highest_m,
        breaking_head_m=breaking_m,
        spent_head_m=spent_m,
        crown_length_m=length_m,
        crown_head_m=crown_head_m,
        crown_pressure_kpa=crown_head_m and pressure_of_head_pa(crown_head_m, density) / KPA,
        warnings=[*friction_warnings(pipe, velocity), *_warnings(inputs)],
    )


def _broken(inputs: SiphonInputs, highest_m: float, breaking_m: float) -> Problem:
    cause = tr(
        "The siphon cannot run: its column breaks, as the absolute head at the crown falls below {head:.3g} "
        "m.",
        head=breaking_m,
    )
    remedy = (
        tr("Keep the crown below {height:.3g} m.", height=highest_m)
        if highest_m > 0
        else tr("No crown is low enough. Lessen the drop, throttle the outlet or cool the liquid.")
    )
    if inputs.crown_length_m is None or inputs.crown_zeta is None:
        remedy += " " + tr("If less of the loss comes before the crown, give the length and Σζ up to it.")
    return fault("crown_m" if highest_m > 0 else "drop_m", f"{cause} {remedy}", "cannot-run")


def _warnings(inputs: SiphonInputs) -> Iterator[Problem]:
    crown_m = inputs.crown_m or 0.0
    if crown_m > SIPHON_ADVISED_CROWN_M:
        message = tr(
            "Air gathers at a crown above {height:g} m. Keep it lower.", height=SIPHON_ADVISED_CROWN_M
        )
        yield fault("crown_m", message, "high-crown")
    if inputs.length_m < inputs.drop_m + 2 * crown_m:
        message = tr(
            "The pipe is too short to reach over the crown and down to the outlet. "
            "That takes {length:.3g} m.",
            length=inputs.drop_m + 2 * crown_m,
        )
        yield fault("length_m", message, "implausible")


def _present(result: SiphonResult) -> Presentation:
    inputs = result.inputs
    zeta = inputs.zeta if inputs.crown_zeta is None else inputs.crown_zeta
    notes = [
        tr(
            "Before the crown: {length:.3g} m of pipe and Σζ {zeta:g}.",
            length=result.crown_length_m,
            zeta=zeta,
        ),
        tr(
            "The limit holds for this flow. In practice keep the crown within {height:.2g} m.",
            height=min(SIPHON_ADVISED_CROWN_M, result.highest_crown_m),
        ),
    ]
    return Presentation(
        title=tr("Siphon"),
        headlines=result.headlines(
            (tr("Flow"), "flow_l_h", "L/h"),
            ("μ", "discharge_coefficient", ""),
            (tr("Crown height at which it breaks"), "highest_crown_m", "m"),
            (tr("Absolute pressure at the crown"), "crown_pressure_kpa", "kPa"),
            (tr("Velocity"), "velocity_m_s", "m/s"),
            ("Re", "reynolds", ""),
            ("λ", "friction_factor", ""),
        ),
        notes=notes,
        charts=_charts(result),
        formulas=_formulas(result),
    )


def _charts(result: SiphonResult) -> list[Chart]:
    inputs, highest_m = result.inputs, result.highest_crown_m
    pipe = inputs.pipe(result.fluid.viscosity_m2_s)
    velocities = [result.velocity_m_s * step / 40 for step in range(1, 51)]
    flows = line(
        tr("Flow"),
        (with_free_jet(pipe).loss_m(velocity) for velocity in velocities),
        (velocity * circle_area_m2(pipe.bore_m) / L_H for velocity in velocities),
    )
    heads = curve(tr("Absolute head"), lambda crown: result.breaking_head_m + highest_m - crown, 0, highest_m)
    limit = level(tr("The column breaks"), result.breaking_head_m, 0, highest_m)
    crown = this_case(Figure(value=inputs.crown_m), result.figure("crown_head_m"))
    case = this_case(Figure(value=inputs.drop_m), result.figure("flow_l_h"))
    return [
        chart(tr("Flow against drop"), "H, m", "Q, L/h", flows, case),
        chart(tr("Absolute head at the crown against its height"), "z, m", "p/ρg, m", heads, limit, crown),
    ]


def _formulas(result: SiphonResult) -> list[Formula]:
    inputs, mu = result.inputs, result.discharge_coefficient
    pipe = inputs.pipe(result.fluid.viscosity_m2_s)
    heads = result.spent_head_m, result.breaking_head_m, result.highest_crown_m
    return [
        formula(
            tr("Discharge coefficient"),
            "μ = 1/√(1 + Σζ + λL/d)",
            worked(
                "μ = 1/√(1 + {} + {} · {}/{}) = {}",
                pipe.zeta,
                result.friction_factor,
                pipe.length_m,
                pipe.bore_m,
                mu,
            ),
            ("1", tr("the free jet, so no ζ of the outlet is added"), ""),
        ),
        outflow_formula(mu, pipe.bore_m, inputs.drop_m, result.flow_l_h),
        formula(
            tr("Crown height at which it breaks"),
            "z = pₐ/ρg − (1 + Σζ₁ + λL₁/d)·v²/2g − h₀",
            worked("z = {} − {} − {} = {} m", sum(heads), *heads),
            ("Σζ₁, L₁", tr("fittings and length up to the crown"), ""),
            ("h₀", tr("2 m of water, or the vapour pressure if that is higher"), "m"),
        ),
    ]


CALCULATOR = Calculator(
    name="siphon",
    title=later("Siphon"),
    summary=later("The discharge of a siphon, and the height of its crown at which it breaks."),
    inputs=SiphonInputs,
    result=SiphonResult,
    calculate=_calculate,
    present=_present,
    example={"bore_mm": 20, "length_m": 3, "drop_m": 1.2, "zeta": 0.8, "crown_m": 0.5},
)
