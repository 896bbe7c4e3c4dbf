"""One local loss as ζ, Kv and Cv."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ...apparatus.fields import Bore, optional
from ...apparatus.setups import Flow, Kilopascals, count_faults, fault
from ...apparatus.worked import worked
from ...core import BAR, KPA, L_H, M3_H, MM, Number, Problem, later, tr
from ...core.presentation import Formula, Presentation, formula
from ...physics import coefficients
from ...physics.flow import mean_velocity_m_s, reynolds_number
from ...physics.friction import TURBULENT_LIMIT
from ..calculator import Calculator, Result
from ..charts import chart, curve, this_case
from ..inputs import Inputs
from ..warnings import out_of_range, speed_warnings

_Capacity = Annotated[Number, Field(ge=1e-6, le=1e7)]


class KvInputs(Inputs):
    zeta: Annotated[Number, Field(ge=1e-6, le=1e12)] | None = optional("ζ")
    kv: _Capacity | None = optional("Kv, m³/h")
    cv: _Capacity | None = optional("Cv, US gal/min")
    bore_mm: Bore | None = optional("Bore, mm", "The one that ζ refers to.")
    other_bore_mm: Bore | None = optional("Another bore, mm", "To refer ζ to that too.")
    flow_l_h: Flow | None = optional("Flow, L/h")
    drop_kpa: Kilopascals | None = optional("Pressure loss, kPa", "With the flow, it gives the Kv needed.")

    def faults(self) -> Iterator[Problem]:
        if self.flow_l_h and self.drop_kpa:
            yield from count_faults(
                self, 0, "zeta, kv, cv", tr("The flow and the loss already fix it. Give none of these.")
            )
        else:
            yield from count_faults(
                self, 1, "zeta, kv, cv", tr("Give one of these, or else a flow and its loss.")
            )
        if self.zeta and not self.bore_mm:
            yield fault(
                "bore_mm", tr("A ζ means nothing without the bore that it refers to. Give it."), "missing"
            )

    def usual_keys(self) -> tuple[str, ...]:
        return "kv", "bore_mm", "other_bore_mm", "flow_l_h", "drop_kpa"


class KvResult(Result):
    inputs: KvInputs
    kv: float = Field(description="m³/h at 1 bar.")
    cv: float = Field(description="US gallons a minute at 1 psi.")
    zeta: float | None
    zeta_on_other_bore: float | None
    flow_l_h: float | None
    drop_kpa: float | None


def _kv_m3_s(inputs: KvInputs, density_kg_m3: float) -> float:
    if inputs.zeta and inputs.bore_mm:
        return coefficients.kv_from_zeta_m3_s(inputs.zeta, inputs.bore_mm * MM)
    if inputs.flow_l_h and inputs.drop_kpa:
        return coefficients.kv_for_drop_m3_s(inputs.flow_l_h * L_H, inputs.drop_kpa * KPA, density_kg_m3)
    return coefficients.kv_from_cv_m3_s(inputs.cv) if inputs.cv else (inputs.kv or 0.0) * M3_H


def _calculate(inputs: KvInputs) -> KvResult:
    fluid = inputs.fluid()
    kv = _kv_m3_s(inputs, fluid.density_kg_m3)
    resistance = coefficients.kv_resistance(kv, fluid.density_kg_m3)
    flow = (inputs.flow_l_h or 0.0) * L_H or ((inputs.drop_kpa or 0.0) * KPA / resistance) ** 0.5
    warnings: list[Problem] = []
    if flow and inputs.bore_mm:
        velocity = mean_velocity_m_s(flow, inputs.bore_mm * MM)
        warnings += speed_warnings(velocity, "bore_mm")
        if (
            reynolds := reynolds_number(velocity, inputs.bore_mm * MM, fluid.viscosity_m2_s)
        ) < TURBULENT_LIMIT:
            message = tr(
                "Re is only {reynolds:.0f}. Kv holds for turbulent flow; the real loss is higher.",
                reynolds=reynolds,
            )
            warnings.append(out_of_range("flow_l_h", message))
    return KvResult(
        inputs=inputs,
        fluid=fluid,
        kv=kv / M3_H,
        cv=coefficients.cv_from_kv(kv),
        zeta=inputs.bore_mm and coefficients.zeta_from_kv(kv, inputs.bore_mm * MM),
        zeta_on_other_bore=inputs.other_bore_mm and coefficients.zeta_from_kv(kv, inputs.other_bore_mm * MM),
        flow_l_h=flow / L_H or None,
        drop_kpa=resistance * flow**2 / KPA or None,
        warnings=warnings,
    )


def _present(result: KvResult) -> Presentation:
    inputs = result.inputs
    resistance = coefficients.kv_resistance(result.kv * M3_H, result.fluid.density_kg_m3)
    widest_l_h = 1.5 * result.flow_l_h if result.flow_l_h else result.kv * M3_H / L_H
    losses = curve(tr("Pressure loss"), lambda flow: resistance * (flow * L_H) ** 2 / KPA, 0, widest_l_h)
    case = this_case(result.figure("flow_l_h"), result.figure("drop_kpa"))
    return Presentation(
        title=tr("ζ, Kv and Cv"),
        headlines=result.headlines(
            ("Kv", "kv", "m³/h"),
            ("Cv", "cv", "US gal/min"),
            (tr("ζ on {bore:g} mm", bore=inputs.bore_mm or 0), "zeta", ""),
            (tr("ζ on {bore:g} mm", bore=inputs.other_bore_mm or 0), "zeta_on_other_bore", ""),
            (tr("Flow"), "flow_l_h", "L/h"),
            (tr("Pressure loss"), "drop_kpa", "kPa"),
        ),
        notes=[] if result.zeta else [tr("Give a bore to get ζ.")],
        charts=[chart(tr("Loss against flow"), "Q, L/h", "Δp, kPa", losses, case)],
        formulas=list(_formulas(result)),
    )


def _formulas(result: KvResult) -> Iterator[Formula]:
    example = ""
    if result.flow_l_h and result.drop_kpa:
        numbers = (
            result.fluid.density_kg_m3,
            result.flow_l_h * L_H / M3_H,
            result.kv,
            result.drop_kpa * KPA / BAR,
        )
        example = worked("Δp = ({}/1000) · ({}/{})² = {} bar", *numbers)
    symbols = ("Q", tr("volume flow"), "m³/h"), ("Δp", tr("pressure loss"), "bar")
    yield formula("Kv", "Δp = (ρ/1000)·(Q/Kv)²", example, *symbols)
    ratio = result.cv / result.kv
    yield formula("Cv", worked("Cv = {}·Kv", ratio), worked("Cv = {} · {} = {}", ratio, result.kv, result.cv))
    if bore_mm := result.inputs.bore_mm:
        scale = coefficients.zeta_from_kv(M3_H, MM)
        example = worked("ζ = {} · {}⁴/{}² = {}", scale, bore_mm, result.kv, result.zeta)
        yield formula("ζ", worked("ζ = {}·D⁴/Kv²", scale), example, ("D", tr("bore"), "mm"))


CALCULATOR = Calculator(
    name="kv",
    title=later("ζ, Kv and Cv"),
    summary=later("Turn one of ζ, Kv and Cv into the others, or find the Kv for a flow and a loss."),
    inputs=KvInputs,
    result=KvResult,
    calculate=_calculate,
    present=_present,
    example={"kv": 2.5, "bore_mm": 16, "flow_l_h": 400},
)
