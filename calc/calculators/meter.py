"""A Venturi tube, nozzle or orifice: of flow, throat and differential, two give the third."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ...apparatus.choices import CHOICES
from ...apparatus.fields import Bore, option, optional
from ...apparatus.fluid import FLUID, FluidUsed
from ...apparatus.setups import Flow, Kilopascals, fault, not_both, throat_faults, two_of_three
from ...apparatus.worked import worked
from ...core import HOUR, KPA, L_H, MM, InputError, Number, Problem, later, tr
from ...core.presentation import Formula, Presentation, formula
from ...physics.flow import dynamic_pressure_pa, mean_velocity_m_s
from ...physics.friction import LAMINAR_LIMIT
from ...physics.gases import GASES, GasName
from ...physics.measuring.metering import (
    LEAST_PRESSURE_RATIO,
    SIZING_RATIOS,
    Meter,
    OrificeRule,
    limits_of_use,
)
from ...physics.measuring.meters import MeterKind
from ...physics.roots import OutOfReachError
from ..calculator import Calculator, Result
from ..charts import chart, curve, this_case
from ..inputs import Inputs
from ..warnings import out_of_range, speed_warnings

_IDEAL_UP_TO_KPA = 500.0


class MeterInputs(Inputs):
    kind: MeterKind = option("Kind of meter", "A plain orifice has corner taps.")
    bore_mm: Bore = option("Bore, mm", "Of the pipe.")
    throat_mm: Bore | None = optional("Throat, mm", "Leave it out to have it sized.")
    drop_kpa: Kilopascals | None = optional("Differential pressure, kPa")
    flow_l_h: Flow | None = optional("Flow, L/h", "At the pressure and temperature upstream.")
    mass_flow_kg_h: Flow | None = optional("Mass flow, kg/h", "Instead of the flow.")
    coefficient: Annotated[Number, Field(ge=0.1, le=1.1)] | None = optional(
        "Meter coefficient K", "From a calibration. Unless given, it is found by iteration."
    )
    gas: GasName | None = optional("Gas", "Unless given, the fluid is a liquid.")
    absolute_pressure_kpa: Kilopascals | None = optional(
        "Absolute pressure upstream, kPa", "Needed for a gas; for a liquid it checks cavitation."
    )
    isentropic_exponent: Annotated[Number, Field(ge=1.01, le=2)] | None = optional(
        "Isentropic exponent k",
        "With a density and a viscosity, it describes a gas of your own.",
        group=FLUID,
    )
    orifice_expansibility: OrificeRule = option(
        "ε of an orifice with corner taps", group=FLUID, default="pn-65"
    )

    @property
    def exponent(self) -> float | None:
        return self.isentropic_exponent or (GASES[self.gas].isentropic_exponent if self.gas else None)

    def faults(self) -> Iterator[Problem]:
        yield from throat_faults(self.bore_mm, self.throat_mm)
        if self.flow_l_h and self.mass_flow_kg_h:
            yield not_both("flow_l_h, mass_flow_kg_h")
        else:
            keys = f"throat_mm, drop_kpa, {'mass_flow_kg_h' if self.mass_flow_kg_h else 'flow_l_h'}"
            yield from two_of_three(self, keys)
        if self.exponent and not self.absolute_pressure_kpa:
            yield fault("absolute_pressure_kpa", tr("A gas needs its absolute pressure. Give it."), "missing")
        if self.drop_kpa and self.absolute_pressure_kpa and self.drop_kpa >= self.absolute_pressure_kpa:
            message = tr(
                "The differential cannot reach the absolute pressure upstream. Is that a gauge pressure?"
            )
            yield fault("drop_kpa, absolute_pressure_kpa", message)

    def fluid_faults(self) -> Iterator[Problem]:
        if not self.gas:
            yield from super().fluid_faults()
            if self.isentropic_exponent and not self.density_kg_m3:
                message = tr("Only a gas has this. Name the gas, or give its density and viscosity.")
                yield fault("isentropic_exponent", message, "wrong-combination")
        elif self.glycol or self.glycol_fraction:
            yield not_both("gas, glycol")

    def fluid(self) -> FluidUsed:
        return self.gas_used(self.gas, self.absolute_pressure_kpa or 0.0) if self.gas else super().fluid()


class MeterResult(Result):
    inputs: MeterInputs
    flow_l_h: float = Field(description="At the pressure and temperature upstream.")
    mass_flow_kg_h: float
    throat_mm: float
    drop_kpa: float
    coefficient: float
    expansibility: float
    theoretical_flow_l_h: float
    area_ratio: float
    reynolds: float = Field(description="In the pipe.")
    permanent_loss_pa: float
    zeta: float = Field(description="Of the permanent loss, on the pipe's bore.")


def _meter(inputs: MeterInputs, throat_mm: float) -> Meter:
    fluid = inputs.fluid()
    return Meter(
        inputs.kind,
        inputs.bore_mm * MM,
        throat_mm * MM,
        fluid.density_kg_m3,
        fluid.viscosity_pa_s,
        (inputs.absolute_pressure_kpa or float("inf")) * KPA,
        inputs.exponent,
        inputs.coefficient,
        inputs.orifice_expansibility,
    )


def _choked(meter: Meter, where: str) -> InputError:
    message = tr(
        "The gas flow is choked: it reaches the speed of sound at a differential of {drop:.4g} kPa, "
        "and the meter's formula ends there. Use a wider throat or a higher pressure.",
        drop=meter.choking_drop_pa / KPA,
    )
    return InputError(fault(where, message, "choked"))


def _sized(meter: Meter, flow_m3_s: float, drop_pa: float) -> Meter:
    try:
        return meter.sized(flow_m3_s, drop_pa)
    except OutOfReachError:
        message = tr(
            "No throat from {low:.0%} to {high:.0%} of the bore gives this differential at this flow. "
            "Change the differential or the pipe.",
            low=SIZING_RATIOS[0],
            high=SIZING_RATIOS[1],
        )
        raise InputError(fault("drop_kpa, bore_mm", message)) from None


def _solved(inputs: MeterInputs) -> tuple[Meter, float, float]:
    """The meter, its flow and its differential."""
    meter, drop = _meter(inputs, inputs.throat_mm or 0.0), (inputs.drop_kpa or 0.0) * KPA
    flow = (inputs.flow_l_h or 0.0) * L_H or (inputs.mass_flow_kg_h or 0.0) / HOUR / meter.density_kg_m3
    if not inputs.throat_mm:
        if drop > meter.choking_drop_pa:  # the narrowest throat chokes last
            raise _choked(meter, "drop_kpa")
        meter = _sized(meter, flow, drop)
    if drop > meter.choking_drop_pa:
        raise _choked(meter, "drop_kpa")
    if not drop and meter.exponent and flow > meter.flow_m3_s(meter.choking_drop_pa):
        raise _choked(meter, "flow_l_h" if inputs.flow_l_h else "mass_flow_kg_h")
    return meter, flow or meter.flow_m3_s(drop), drop or meter.drop_pa(flow)


def _calculate(inputs: MeterInputs) -> MeterResult:
    fluid, (meter, flow, drop) = inputs.fluid(), _solved(inputs)
    if drop >= meter.pressure_pa:
        message = tr(
            "This flow needs a differential of {drop:.4g} kPa, more than there is upstream.", drop=drop / KPA
        )
        raise InputError(fault("absolute_pressure_kpa", message))
    coefficient = meter.coefficient(flow)
    loss_pa = meter.permanent_loss_pa(drop, coefficient)
    return MeterResult(
        inputs=inputs,
        fluid=fluid,
        flow_l_h=flow / L_H,
        mass_flow_kg_h=flow * fluid.density_kg_m3 * HOUR,
        throat_mm=meter.throat_m / MM,
        drop_kpa=drop / KPA,
        coefficient=coefficient,
        expansibility=meter.expansibility(drop),
        theoretical_flow_l_h=flow / coefficient / L_H,
        area_ratio=meter.ratio**2,
        reynolds=meter.reynolds(flow),
        permanent_loss_pa=loss_pa,
        zeta=loss_pa / dynamic_pressure_pa(mean_velocity_m_s(flow, meter.bore_m), fluid.density_kg_m3),
        warnings=[*_limit_warnings(meter, flow), *_fluid_warnings(inputs, meter, flow, drop)],
    )


def _limit_warnings(meter: Meter, flow_m3_s: float) -> Iterator[Problem]:
    if meter.fixed_coefficient:
        return
    limits, reynolds = limits_of_use(meter.kind, meter.ratio), meter.reynolds(flow_m3_s)
    for where, name, value, (low, high), scale in (
        ("bore_mm", "D [mm]", meter.bore_m, limits.bore_m, MM),
        ("throat_mm", "d [mm]", meter.throat_m, (limits.least_throat_m, limits.bore_m[1]), MM),
        ("throat_mm", "d/D", meter.ratio, limits.ratio, 1.0),
        ("", "Re", reynolds, limits.reynolds, 1.0),
    ):
        if not low <= round(value, 9) <= high:
            message = tr(
                "{name} is {value}, and the standard's K holds from {low} to {high}. "
                "Calibrate the meter and give its own K.",
                name=name,
                value=worked("{}", value / scale),
                low=worked("{}", low / scale),
                high=worked("{}", high / scale),
            )
            yield out_of_range(where, message)
    if reynolds < LAMINAR_LIMIT:
        yield fault(
            "", tr("The flow is laminar, where K is not known. The result may be far out."), "laminar-flow"
        )


def _fluid_warnings(inputs: MeterInputs, meter: Meter, flow_m3_s: float, drop_pa: float) -> Iterator[Problem]:
    if not meter.exponent:
        yield from speed_warnings(mean_velocity_m_s(flow_m3_s, meter.throat_m), "throat_mm")
        if meter.pressure_pa - drop_pa <= (inputs.fluid().vapour_pressure_kpa or 0.0) * KPA:
            message = tr(
                "The throat is at the vapour pressure, so the liquid cavitates and the reading is false."
            )
            yield fault("absolute_pressure_kpa", message, "cavitation")
    elif (ratio := 1 - drop_pa / meter.pressure_pa) < LEAST_PRESSURE_RATIO:
        message = tr(
            "p₂/p₁ is {ratio:.3g}, and ε holds down to {limit:g}.", ratio=ratio, limit=LEAST_PRESSURE_RATIO
        )
        yield out_of_range("drop_kpa", message)
    if inputs.gas and not inputs.density_kg_m3 and meter.pressure_pa > _IDEAL_UP_TO_KPA * KPA:
        message = tr(
            "The gas is taken as ideal, which is doubtful above {limit:g} kPa. Give its density.",
            limit=_IDEAL_UP_TO_KPA,
        )
        yield out_of_range("absolute_pressure_kpa", message)


def _present(result: MeterResult) -> Presentation:
    meter = _meter(result.inputs, result.throat_mm)
    most_kpa = min(1.5 * result.drop_kpa, meter.choking_drop_pa / KPA, meter.pressure_pa / KPA)
    flows = curve(tr("Flow"), lambda drop: meter.flow_m3_s(drop * KPA) / L_H, 0, most_kpa)
    ideal = curve(
        tr("Theoretical flow"),
        lambda drop: meter.theoretical_flow_m3_s(drop * KPA) / L_H,
        0,
        most_kpa,
        reference=True,
    )
    case = this_case(result.figure("drop_kpa"), result.figure("flow_l_h"))
    notes = [tr("The meter needs a straight run upstream. In a network it costs only its permanent loss.")]
    if meter.kind.startswith("venturi"):
        notes.append(tr("The permanent loss is an estimate; it depends on the diffuser."))
    if meter.kind == "orifice-vena-contracta":
        notes.append(tr("The standard's D and D/2 taps stand in for vena contracta taps."))
    return Presentation(
        title=tr(CHOICES[meter.kind]),
        headlines=result.headlines(
            (tr("Flow"), "flow_l_h", "L/h"),
            (tr("Mass flow"), "mass_flow_kg_h", "kg/h"),
            (tr("Throat"), "throat_mm", "mm"),
            (tr("Differential pressure"), "drop_kpa", "kPa"),
            ("K", "coefficient", ""),
            *([("ε", "expansibility", "")] if meter.exponent else []),
            ("Re", "reynolds", ""),
            (tr("Permanent loss"), "permanent_loss_pa", "Pa"),
            (tr("ζ on {bore:g} mm", bore=result.inputs.bore_mm), "zeta", ""),
        ),
        notes=notes,
        charts=[chart(tr("Flow against differential pressure"), "Δp, kPa", "Q, L/h", flows, ideal, case)],
        formulas=list(_formulas(result, meter)),
    )


def _formulas(result: MeterResult, meter: Meter) -> Iterator[Formula]:
    m, drop_pa = result.area_ratio, result.drop_kpa * KPA
    numbers = result.coefficient, m, m, meter.bore_m, result.expansibility, drop_pa, meter.density_kg_m3
    origin = tr("as given") if meter.fixed_coefficient else "0.985" if meter.kind == "venturi" else "ISO 5167"
    yield formula(
        tr("Flow"),
        "Q = K · m/√(1 − m²) · πD²/4 · ε√(2Δp/ρ₁)",
        worked(
            "Q = {} · {}/√(1 − {}²) · π · {}²/4 · {} · √(2 · {}/{}) = {} m³/s",
            *numbers,
            result.flow_l_h * L_H,
        ),
        ("m", tr("ratio of the areas, (d/D)²"), ""),
        ("K", tr("meter coefficient ({origin})", origin=origin), ""),
        ("ε", tr("expansibility; 1 for a liquid"), ""),
    )
    if meter.exponent:
        example = worked(
            "τ = {};  k = {};  ε = {}", 1 - drop_pa / meter.pressure_pa, meter.exponent, result.expansibility
        )
        symbols = ("τ", "1 − Δp/p₁", ""), ("k", tr("isentropic exponent"), "")
        yield formula(tr("Expansibility"), _expansibility_law(meter), example, *symbols)
    share = result.permanent_loss_pa / drop_pa
    law = "Δϖ/Δp = (s − Km)/(s + Km);  s = √(1 − m²(1 − K²))"
    yield formula(
        tr("Permanent loss"),
        tr("a share of Δp, from a chart of d/D and D") if meter.kind.startswith("venturi") else law,
        worked("Δϖ = {} · {} = {} Pa", share, drop_pa, result.permanent_loss_pa),
    )


def _expansibility_law(meter: Meter) -> str:
    if not meter.kind.startswith("orifice"):
        return "ε² = k/(k − 1) · τ^(2/k) · (1 − τ^((k−1)/k))/(1 − τ) · (1 − m²)/(1 − m²τ^(2/k))"
    if meter.kind == "orifice" and meter.orifice_rule == "pn-65":
        return "ε = 1 − (0.3707 + 0.3184m²)(1 − τ^(1/k))^0.935  (PN-65/M-53950)"
    return "ε = 1 − (0.351 + 0.256m² + 0.93m⁴)(1 − τ^(1/k))  (ISO 5167)"


CALCULATOR = Calculator(
    name="meter",
    title=later("Flow meter"),
    summary=later("A Venturi tube, nozzle or orifice: two of flow, throat and differential give the third."),
    inputs=MeterInputs,
    result=MeterResult,
    calculate=_calculate,
    present=_present,
    example={"kind": "orifice", "bore_mm": 50, "throat_mm": 25, "drop_kpa": 10},
)
