"""The flow at which a throat starts to cavitate."""

from collections.abc import Iterator

from pydantic import Field

from ...apparatus.fields import Bore, option, optional
from ...apparatus.setups import Flow, Kilopascals, Zeta, fault, throat_faults
from ...apparatus.views import cavitation_caveat, critical_flow_formula
from ...apparatus.worked import worked
from ...core import KPA, L_H, MM, InputError, Problem, later, tr
from ...core.presentation import Formula, Presentation, formula
from ...physics.bench.cavitation import (
    cavitation_number,
    critical_flow_m3_s,
    needed_pressure_pa,
    throat_resistance,
)
from ...physics.flow import circle_area_m2, mean_velocity_m_s, reynolds_number
from ..calculator import Calculator, Result
from ..charts import chart, curve, level, this_case
from ..inputs import Inputs
from ..warnings import zeta_warnings

_NEAR_SHARE = 0.9  # of the critical flow


class CavitationInputs(Inputs):
    bore_mm: Bore = option("Bore, mm", "Of the pipe.")
    throat_mm: Bore = option("Throat, mm")
    absolute_pressure_kpa: Kilopascals = option("Absolute pressure upstream, kPa")
    zeta: Zeta = option("ζ up to the throat", "On the velocity in the throat.", default=0.0)
    flow_l_h: Flow | None = optional("Flow, L/h", "A flow to check.")

    def faults(self) -> Iterator[Problem]:
        return throat_faults(self.bore_mm, self.throat_mm)


class CavitationResult(Result):
    inputs: CavitationInputs
    critical_flow_l_h: float
    critical_velocity_m_s: float = Field(description="In the throat.")
    critical_cavitation_number: float = Field(description="Upstream, at the critical flow.")
    vapour_pressure_kpa: float
    resistance_pa_s2_m6: float
    flow_l_h: float | None
    cavitation_number: float = Field(description="Upstream, at the flow given, or else at the critical flow.")
    cavitates: bool | None
    throat_pressure_kpa: float | None = Field(description="Absolute; never below the vapour pressure.")
    needed_pressure_kpa: float | None = Field(
        description="The least absolute pressure upstream for this flow."
    )


def _calculate(inputs: CavitationInputs) -> CavitationResult:
    fluid, bore_m, throat_m = inputs.fluid(), inputs.bore_mm * MM, inputs.throat_mm * MM
    upstream, vapour = inputs.absolute_pressure_kpa * KPA, fluid.vapour_pa()
    if upstream <= vapour:
        message = tr(
            "The liquid already boils upstream: its vapour pressure is {vapour:.4g} kPa. "
            "Is this a gauge pressure?",
            vapour=vapour / KPA,
        )
        raise InputError(fault("absolute_pressure_kpa", message))
    resistance = throat_resistance(bore_m, throat_m, inputs.zeta, fluid.density_kg_m3)
    critical, flow = critical_flow_m3_s(upstream, vapour, resistance), (inputs.flow_l_h or 0.0) * L_H

    def number(flow_m3_s: float) -> float:
        return cavitation_number(upstream, vapour, mean_velocity_m_s(flow_m3_s, bore_m), fluid.density_kg_m3)

    needed_kpa = needed_pressure_pa(flow, vapour, resistance) / KPA
    velocity = mean_velocity_m_s(critical, throat_m)
    return CavitationResult(
        inputs=inputs,
        fluid=fluid,
        critical_flow_l_h=critical / L_H,
        critical_velocity_m_s=velocity,
        critical_cavitation_number=number(critical),
        vapour_pressure_kpa=vapour / KPA,
        resistance_pa_s2_m6=resistance,
        flow_l_h=inputs.flow_l_h,
        cavitation_number=number(flow or critical),
        cavitates=flow >= critical if flow else None,
        throat_pressure_kpa=max(upstream - resistance * flow**2, vapour) / KPA if flow else None,
        needed_pressure_kpa=needed_kpa if flow else None,
        warnings=list(
            _warnings(flow / critical, needed_kpa, reynolds_number(velocity, throat_m, fluid.viscosity_m2_s))
        ),
    )


def _warnings(share: float, needed_kpa: float, reynolds: float) -> Iterator[Problem]:
    if share >= 1:
        message = tr(
            "The throat cavitates. This flow needs over {pressure:.4g} kPa absolute upstream.",
            pressure=needed_kpa,
        )
        yield fault("flow_l_h", message, "cavitation")
    elif share > _NEAR_SHARE:
        message = tr("The flow is {share:.0%} of the critical one, so bubbles may already form.", share=share)
        yield fault("flow_l_h", message, "near-cavitation")
    yield from zeta_warnings(reynolds)


def _present(result: CavitationResult) -> Presentation:
    upstream_kpa, critical = result.inputs.absolute_pressure_kpa, result.critical_flow_l_h
    pressures = curve(
        tr("Absolute pressure in the throat"),
        lambda flow: upstream_kpa - result.resistance_pa_s2_m6 * (flow * L_H) ** 2 / KPA,
        0,
        critical,
    )
    vapour = level(
        tr("Vapour pressure"), result.vapour_pressure_kpa, 0, max(critical, result.flow_l_h or 0.0)
    )
    case = this_case(result.figure("flow_l_h"), result.figure("throat_pressure_kpa"))
    return Presentation(
        title=tr("Cavitation at a throat"),
        headlines=result.headlines(
            (tr("Critical flow"), "critical_flow_l_h", "L/h"),
            (tr("Cavitation number at the critical flow"), "critical_cavitation_number", ""),
            *([(tr("Cavitation number at this flow"), "cavitation_number", "")] if result.flow_l_h else []),
            (tr("Absolute pressure in the throat"), "throat_pressure_kpa", "kPa"),
            (tr("Absolute pressure needed upstream"), "needed_pressure_kpa", "kPa"),
            (tr("Vapour pressure"), "vapour_pressure_kpa", "kPa"),
        ),
        notes=[cavitation_caveat()],
        charts=[
            chart(tr("Pressure in the throat against flow"), "Q, L/h", "p₂, kPa", pressures, vapour, case)
        ],
        formulas=_formulas(result),
    )


def _formulas(result: CavitationResult) -> list[Formula]:
    inputs, density, resistance = result.inputs, result.fluid.density_kg_m3, result.resistance_pa_s2_m6
    pressures = inputs.absolute_pressure_kpa * KPA, result.vapour_pressure_kpa * KPA
    velocity = mean_velocity_m_s((result.flow_l_h or result.critical_flow_l_h) * L_H, inputs.bore_mm * MM)
    sizes = inputs.throat_mm, inputs.bore_mm, inputs.zeta, circle_area_m2(inputs.throat_mm * MM)
    return [
        formula(
            tr("Drop to the throat"),
            "p₁ − p₂ = RQ²;  R = ρ·(1 − (d/D)⁴ + ζ)/(2a²)",
            worked("R = {} · (1 − ({}/{})⁴ + {})/(2 · {}²) = {} Pa·s²/m⁶", density, *sizes, resistance),
            ("a", tr("area of the throat"), "m²"),
        ),
        critical_flow_formula(*pressures, resistance, result.critical_flow_l_h * L_H),
        formula(
            tr("Cavitation number"),
            "σ = 2(p₁ − pᵥ)/(ρv²)",
            worked(
                "σ = 2 · ({} − {})/({} · {}²) = {}", *pressures, density, velocity, result.cavitation_number
            ),
            ("v", tr("velocity upstream"), "m/s"),
        ),
    ]


CALCULATOR = Calculator(
    name="cavitation",
    title=later("Cavitation at a throat"),
    summary=later(
        "The critical flow and the cavitation number of a throat, and the pressure that a flow needs."
    ),
    inputs=CavitationInputs,
    result=CavitationResult,
    calculate=_calculate,
    present=_present,
    example={"bore_mm": 25, "throat_mm": 8, "zeta": 0.1, "absolute_pressure_kpa": 200, "flow_l_h": 2500},
)
