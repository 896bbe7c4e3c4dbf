"""One pipe: of flow, bore and loss, two give the third."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import Field

from ...apparatus.choices import CHOICES
from ...apparatus.fields import Bore, Length, Text, option, optional
from ...apparatus.setups import (
    ROUGHEST_SHARE,
    SMOOTH_TUBE_MM,
    Flow,
    Kilopascals,
    Zeta,
    fault,
    not_both,
    roughness_faults,
    two_of_three,
)
from ...apparatus.views import colebrook_law
from ...apparatus.worked import worked
from ...core import KPA, L_H, MM, InputError, NotFoundError, Number, Problem, Problems, later, quoted, tr
from ...core.presentation import Formula, Headline, Presentation, formula
from ...physics.flow import (
    circle_area_m2,
    dynamic_pressure_pa,
    entry_length_m,
    head_of_pressure_m,
    mean_velocity_m_s,
    pressure_of_head_pa,
)
from ...physics.friction import LAWS, TURBULENT_LIMIT, LawName
from ...physics.pipes import PipeRun
from ...physics.roots import inverse
from ..calculator import Calculator, Result
from ..charts import chart, curve, this_case
from ..inputs import Inputs
from ..warnings import friction_warnings

if TYPE_CHECKING:
    from ...catalogue import Component

_BORES_M = (1e-4, 100.0)
_TRUNK_BORE_MM = 50  # from here on, a pipe may well be kilometres long


class PipeInputs(Inputs):
    flow_l_h: Flow | None = optional("Flow, L/h")
    bore_mm: Bore | None = optional("Bore, mm")
    pipe: Text | None = optional(
        "Catalogue pipe", "An id such as cu-15x1, instead of the bore and roughness."
    )
    loss_kpa: Kilopascals | None = optional("Pressure loss, kPa")
    loss_m: Annotated[Number, Field(ge=1e-7, le=1e4)] | None = optional(
        "Head loss, m", "Instead of the pressure loss."
    )
    length_m: Length = option("Length, m", default=1.0)
    roughness_mm: Annotated[Number, Field(ge=0, le=100)] | None = optional(
        "Roughness, mm", "Unless given: the catalogue pipe's, or else 0.0015."
    )
    zeta: Zeta = option("Σζ of the fittings", default=0.0)
    friction: LawName = option("Friction law", default="colebrook")
    friction_factor: Annotated[Number, Field(ge=0.001, le=100)] | None = optional(
        "Friction factor λ", "Unless given, it follows from Re and the roughness."
    )

    def faults(self) -> Iterator[Problem]:
        if self.bore_mm and self.pipe is not None:
            yield not_both("bore_mm, pipe")
        elif self.loss_kpa and self.loss_m:
            yield not_both("loss_kpa, loss_m")
        else:
            bore, loss = "bore_mm" if self.pipe is None else "pipe", "loss_m" if self.loss_m else "loss_kpa"
            keys = f"flow_l_h, {bore}, {loss}"
            yield from two_of_three(self, keys)

    def usual_keys(self) -> tuple[str, ...]:
        is_narrow = 0 < (self.bore_mm or 0) < _TRUNK_BORE_MM
        return "flow_l_h", "bore_mm", "roughness_mm", *(("length_m",) if is_narrow else ())


class PipeResult(Result):
    inputs: PipeInputs
    flow_l_h: float
    bore_mm: float
    loss_kpa: float
    loss_pa: float
    loss_m: float
    linear_loss_pa: float
    minor_loss_pa: float
    gradient_pa_m: float
    velocity_m_s: float
    reynolds: float
    regime: Literal["laminar", "transitional", "turbulent"]
    friction_factor: float
    roughness_mm: float
    entry_length_m: float = Field(description="In which the velocity profile forms.")


def _catalogue_pipe(id: str) -> "Component":
    from ...catalogue import open_catalogue

    try:
        component = open_catalogue().get(id)
    except NotFoundError as error:
        raise InputError(*(p.at("pipe") for p in error.problems)) from None
    if component.kind != "pipe" or not component.bore_mm:
        raise InputError(fault("pipe", tr("{id} is not a pipe with a bore.", id=quoted(id)), "not-a-pipe"))
    return component


def _bore_and_roughness_mm(inputs: PipeInputs) -> tuple[float | None, float]:
    bore_mm, known = inputs.bore_mm, [SMOOTH_TUBE_MM]
    if inputs.pipe is not None:
        component = _catalogue_pipe(inputs.pipe)
        values = sorted(component.values, key=lambda value: (value.alternative, value.origin != "reference"))
        bore_mm = component.bore_mm
        known = [v.value for v in values if v.quantity == "roughness_mm" and v.value is not None] or known
    roughness_mm = known[0] if inputs.roughness_mm is None else inputs.roughness_mm
    Problems(roughness_faults(roughness_mm, bore_mm) if bore_mm else ()).raise_any()
    return bore_mm, roughness_mm


def _pipe(inputs: PipeInputs, bore_mm: float, roughness_mm: float) -> PipeRun:
    sizes = bore_mm * MM, inputs.length_m, roughness_mm * MM
    return PipeRun(
        *sizes, inputs.zeta, inputs.fluid().viscosity_m2_s, inputs.friction_factor, inputs.friction
    )


def _sized(pipe: PipeRun, flow_m3_s: float, loss_m: float) -> PipeRun:
    def loss_with(bore_m: float) -> float:
        return replace(pipe, bore_m=bore_m).loss_m(mean_velocity_m_s(flow_m3_s, bore_m))

    narrowest_m = max(_BORES_M[0], pipe.roughness_m / ROUGHEST_SHARE)
    return replace(pipe, bore_m=inverse(loss_with, loss_m, narrowest_m, _BORES_M[1]))


def _calculate(inputs: PipeInputs) -> PipeResult:
    fluid, (bore_mm, roughness_mm) = inputs.fluid(), _bore_and_roughness_mm(inputs)
    wanted_m = inputs.loss_m or head_of_pressure_m((inputs.loss_kpa or 0.0) * KPA, fluid.density_kg_m3)
    pipe, flow = _pipe(inputs, bore_mm or 0.0, roughness_mm), (inputs.flow_l_h or 0.0) * L_H
    pipe = pipe if bore_mm else _sized(pipe, flow, wanted_m)
    velocity = mean_velocity_m_s(flow, pipe.bore_m) or pipe.velocity_for_loss_m_s(wanted_m)
    loss_pa = pressure_of_head_pa(pipe.loss_m(velocity), fluid.density_kg_m3)
    minor_pa = pipe.zeta * dynamic_pressure_pa(velocity, fluid.density_kg_m3)
    reynolds, factor = pipe.reynolds(velocity), pipe.factor(velocity)
    is_laminar = reynolds <= LAWS[pipe.law].laminar_limit
    return PipeResult(
        inputs=inputs,
        fluid=fluid,
        flow_l_h=inputs.flow_l_h or velocity * circle_area_m2(pipe.bore_m) / L_H,
        bore_mm=bore_mm or pipe.bore_m / MM,
        loss_kpa=loss_pa / KPA,
        loss_pa=loss_pa,
        loss_m=pipe.loss_m(velocity),
        linear_loss_pa=loss_pa - minor_pa,
        minor_loss_pa=minor_pa,
        gradient_pa_m=(loss_pa - minor_pa) / pipe.length_m,
        velocity_m_s=velocity,
        reynolds=reynolds,
        regime="laminar" if is_laminar else "transitional" if reynolds < TURBULENT_LIMIT else "turbulent",
        friction_factor=factor,
        roughness_mm=roughness_mm,
        entry_length_m=entry_length_m(pipe.bore_m, reynolds, factor),
        warnings=list(friction_warnings(pipe, velocity)),
    )


def _present(result: PipeResult) -> Presentation:
    pipe, density = _pipe(result.inputs, result.bore_mm, result.roughness_mm), result.fluid.density_kg_m3
    losses = curve(
        tr("Pressure loss"),
        lambda flow: (
            pressure_of_head_pa(pipe.loss_m(mean_velocity_m_s(flow * L_H, pipe.bore_m)), density) / KPA
        ),
        result.flow_l_h / 100,
        1.5 * result.flow_l_h,
    )
    headlines = result.headlines(
        (tr("Flow"), "flow_l_h", "L/h"),
        (tr("Bore"), "bore_mm", "mm"),
        (tr("Pressure loss"), "loss_kpa", "kPa"),
        (tr("Head loss"), "loss_m", "m"),
        (tr("Friction per metre"), "gradient_pa_m", "Pa/m"),
        (tr("Velocity"), "velocity_m_s", "m/s"),
        ("Re", "reynolds", ""),
        ("λ", "friction_factor", ""),
    )
    note = tr(
        "For {length:g} m of pipe with a roughness of {roughness:g} mm. "
        "The velocity profile forms in {entry:.2g} m.",
        length=pipe.length_m,
        roughness=result.roughness_mm,
        entry=result.entry_length_m,
    )
    case = this_case(result.figure("flow_l_h"), result.figure("loss_kpa"))
    return Presentation(
        title=tr("One pipe"),
        headlines=[*headlines, Headline(label=tr("Regime"), value=tr(CHOICES[result.regime]))],
        notes=[note],
        charts=[chart(tr("Loss against flow"), "Q, L/h", "Δp, kPa", losses, case)],
        formulas=list(_formulas(result, pipe)),
    )


def _formulas(result: PipeResult, pipe: PipeRun) -> Iterator[Formula]:
    velocity, factor = result.velocity_m_s, result.friction_factor
    numbers = (
        factor,
        pipe.length_m,
        pipe.bore_m,
        pipe.zeta,
        result.fluid.density_kg_m3,
        velocity,
        result.loss_pa,
    )
    yield formula(
        tr("Pressure loss"),
        "Δp = (λL/D + Σζ)·ρv²/2",
        worked("Δp = ({} · {}/{} + {}) · {} · {}²/2 = {} Pa", *numbers),
        ("v", tr("mean velocity, 4Q/(πD²)"), "m/s"),
        ("D", tr("bore"), "m"),
    )
    turbulent = {
        "colebrook": colebrook_law(),
        "epanet": worked("λ = {}/log₁₀²(k/({} D) + {}/Re^{})", 0.25, 3.7, 5.74, 0.9),
        "blasius": worked("λ = {}·Re^−{}", 0.316, 0.25),
        "schiller-hermann": worked("λ = {} + {}·Re^−{}", 0.0054, 0.396, 0.3),
    }[pipe.law]
    bridge = tr("a cubic in Re that joins 64/Re to {law}", law=turbulent)
    law = {"laminar": "λ = 64/Re", "transitional": bridge, "turbulent": turbulent}[result.regime]
    if pipe.fixed_factor is None:
        numbers_of_re = velocity, pipe.bore_m, pipe.viscosity_m2_s, result.reynolds, factor
        example = worked("Re = vD/ν = {} · {}/{} = {};  λ = {}", *numbers_of_re)
        yield formula(tr("Friction factor"), law, example, ("k", tr("roughness"), "m"))


CALCULATOR = Calculator(
    name="pipe",
    title=later("One pipe"),
    summary=later("Give two of flow, bore and loss, and get the third."),
    inputs=PipeInputs,
    result=PipeResult,
    calculate=_calculate,
    present=_present,
    example={"flow_l_h": 400, "bore_mm": 16, "length_m": 10},
)
