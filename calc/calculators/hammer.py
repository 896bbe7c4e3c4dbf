"""Water hammer, with the wave speed given or worked out from the pipe."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from pydantic import Field

from ...apparatus.choices import CHOICES
from ...apparatus.fields import Amount, Bore, optional
from ...apparatus.fluid import FLUID
from ...apparatus.setups import Flow, Kilopascals, count_faults, fault, not_both
from ...apparatus.worked import worked
from ...core import KPA, L_H, MM, Number, Problem, later, tr
from ...core.presentation import Chart, Figure, Formula, Presentation, formula, line
from ...physics.bench import hammer
from ...physics.bench.hammer import YOUNG_MODULUS_PA, Material
from ...physics.flow import head_of_pressure_m, mean_velocity_m_s
from ..calculator import Calculator, Result
from ..charts import chart, curve, this_case
from ..inputs import Inputs
from ..warnings import out_of_range, speed_warnings

_GPA = 1e9
_THIN_WALL_BORES = 10.0
_SLOW_FLOW_SHARE = 0.1  # of the wave speed
_Modulus = Annotated[Number, Field(ge=1e-4, le=2000)]
_WAVE = later("Wave speed from the pipe")


class HammerInputs(Inputs):
    velocity_m_s: Annotated[Number, Field(ge=1e-6, le=1000)] | None = optional("Change of velocity, m/s")
    flow_l_h: Flow | None = optional("Change of flow, L/h", "With the bore, instead of the velocity.")
    bore_mm: Bore | None = optional("Bore, mm")
    wave_speed_m_s: Annotated[Number, Field(ge=1, le=5000)] | None = optional(
        "Wave speed, m/s", "Unless given, it follows from the bore, the wall and the material."
    )
    length_m: Annotated[Number, Field(ge=0.001, le=1e6)] | None = optional(
        "Length, m", "From the valve to where the wave is reflected."
    )
    closing_time_s: Amount | None = optional("Closing time, s", "Unless given, closing is sudden.")
    absolute_pressure_kpa: Kilopascals | None = optional(
        "Absolute pressure at the valve, kPa", "It gives the peak, and checks that the column holds."
    )
    wall_mm: Annotated[Number, Field(ge=0.05, le=1000)] | None = optional("Wall thickness, mm", group=_WAVE)
    material: Material | None = optional("Material", group=_WAVE)
    young_modulus_gpa: _Modulus | None = optional(
        "Young's modulus, GPa", "Instead of the material.", group=_WAVE
    )
    bulk_modulus_gpa: _Modulus | None = optional(
        "Bulk modulus, GPa", "Needed unless the liquid is water.", group=FLUID
    )

    def faults(self) -> Iterator[Problem]:
        yield from count_faults(self, 1, "velocity_m_s, flow_l_h", tr("Give one of these."))
        if self.flow_l_h and not self.bore_mm:
            yield fault("bore_mm", tr("A flow needs the bore. Give it."), "missing")
        if self.closing_time_s and not self.length_m:
            yield fault("length_m", tr("A closing time needs the length. Give it."), "missing")
        of_pipe = [self.wall_mm, self.material or self.young_modulus_gpa]
        if any(of_pipe) if self.wave_speed_m_s else not all([self.bore_mm, *of_pipe]):
            message = tr("Give the wave speed, or else the bore, the wall and the material.")
            yield fault("wave_speed_m_s, bore_mm, wall_mm, material", message, "wrong-combination")
        if self.material and self.young_modulus_gpa:
            yield not_both("material, young_modulus_gpa")
        if not (self.wave_speed_m_s or self.is_water or self.bulk_modulus_gpa):
            yield fault(
                "bulk_modulus_gpa", tr("It is known only for water. Give it, or the wave speed."), "missing"
            )

    def moduli_pa(self) -> tuple[float, float]:
        """Of the liquid and of the wall."""
        bulk_pa = (self.bulk_modulus_gpa or 0.0) * _GPA or hammer.water_bulk_modulus_pa(self.temperature_c)
        return bulk_pa, YOUNG_MODULUS_PA[self.material] if self.material else (
            self.young_modulus_gpa or 0.0
        ) * _GPA


class HammerResult(Result):
    inputs: HammerInputs
    pressure_rise_pa: float
    pressure_rise_kpa: float
    head_rise_m: float
    sudden_rise_pa: float = Field(description="Joukowsky's, for closing within the reflection time.")
    wave_speed_m_s: float
    velocity_m_s: float
    reflection_time_s: float | None
    peak_pressure_kpa: float | None = Field(description="Absolute.")


def _wave_speed_m_s(inputs: HammerInputs, density_kg_m3: float) -> float:
    if not (inputs.bore_mm and inputs.wall_mm):
        return inputs.wave_speed_m_s or 0.0
    bulk_pa, young_pa = inputs.moduli_pa()
    return hammer.wave_speed_m_s(bulk_pa, density_kg_m3, inputs.bore_mm * MM, inputs.wall_mm * MM, young_pa)


def _calculate(inputs: HammerInputs) -> HammerResult:
    fluid = inputs.fluid()
    speed = _wave_speed_m_s(inputs, fluid.density_kg_m3)
    velocity = inputs.velocity_m_s or mean_velocity_m_s(
        (inputs.flow_l_h or 0.0) * L_H, (inputs.bore_mm or 0.0) * MM
    )
    sudden_pa = hammer.joukowsky_pa(fluid.density_kg_m3, speed, velocity)
    reflection_s = inputs.length_m and hammer.reflection_time_s(inputs.length_m, speed)
    rise_pa = sudden_pa * hammer.slow_closing_share(reflection_s or 1.0, inputs.closing_time_s or 0.0)
    return HammerResult(
        inputs=inputs,
        fluid=fluid,
        pressure_rise_pa=rise_pa,
        pressure_rise_kpa=rise_pa / KPA,
        head_rise_m=head_of_pressure_m(rise_pa, fluid.density_kg_m3),
        sudden_rise_pa=sudden_pa,
        wave_speed_m_s=speed,
        velocity_m_s=velocity,
        reflection_time_s=reflection_s,
        peak_pressure_kpa=inputs.absolute_pressure_kpa and inputs.absolute_pressure_kpa + rise_pa / KPA,
        warnings=list(_warnings(inputs, velocity, speed, rise_pa / KPA + (fluid.vapour_pressure_kpa or 0.0))),
    )


def _warnings(
    inputs: HammerInputs, velocity_m_s: float, speed_m_s: float, holding_kpa: float
) -> Iterator[Problem]:
    yield from speed_warnings(velocity_m_s, "velocity_m_s" if inputs.velocity_m_s else "flow_l_h")
    if velocity_m_s > _SLOW_FLOW_SHARE * speed_m_s:
        yield out_of_range(
            "wave_speed_m_s", tr("The formula needs a flow that is much slower than the wave.")
        )
    if inputs.bore_mm and inputs.wall_mm and inputs.bore_mm < _THIN_WALL_BORES * inputs.wall_mm:
        message = tr(
            "The wall is over a tenth of the bore. The formula is for thin walls, and errs high here."
        )
        yield out_of_range("wall_mm", message)
    if inputs.absolute_pressure_kpa and inputs.absolute_pressure_kpa <= holding_kpa:
        message = tr(
            "The returning wave can bring the pressure down to boiling. "
            "The column then parts, and may strike harder than computed when it closes."
        )
        yield fault("absolute_pressure_kpa", message, "cavitation")


def _present(result: HammerResult) -> Presentation:
    inputs, notes = result.inputs, []
    if inputs.material:
        modulus_gpa = YOUNG_MODULUS_PA[inputs.material] / _GPA
        notes.append(
            tr(
                "{material}: E {modulus:g} GPa is a guide value.",
                material=tr(CHOICES[inputs.material]),
                modulus=modulus_gpa,
            )
        )
    if result.pressure_rise_pa < result.sudden_rise_pa:
        note = tr(
            "The flow is taken to slow steadily. "
            "Most valves throttle late and give more, up to {rise:.4g} kPa.",
            rise=result.sudden_rise_pa / KPA,
        )
        notes.append(note)
    return Presentation(
        title=tr("Water hammer"),
        headlines=result.headlines(
            (tr("Pressure rise"), "pressure_rise_kpa", "kPa"),
            (tr("Head rise"), "head_rise_m", "m"),
            (tr("Absolute peak pressure"), "peak_pressure_kpa", "kPa"),
            (tr("Wave speed"), "wave_speed_m_s", "m/s"),
            (tr("Reflection time 2L/c"), "reflection_time_s", "s"),
        ),
        notes=notes,
        charts=[_chart(result)],
        formulas=list(_formulas(result)),
    )


def _chart(result: HammerResult) -> Chart:
    sudden_kpa, rise = result.sudden_rise_pa / KPA, result.figure("pressure_rise_kpa")
    if not (reflection_s := result.reflection_time_s):
        rises = curve(
            tr("Pressure rise"), lambda v: sudden_kpa * v / result.velocity_m_s, 0, 1.5 * result.velocity_m_s
        )
        case = this_case(result.figure("velocity_m_s"), rise)
        return chart(tr("Rise against the change of velocity"), "Δv, m/s", "Δp, kPa", rises, case)
    closing_s = result.inputs.closing_time_s or 0.0
    times = [0.0, *np.geomspace(reflection_s, max(10 * reflection_s, 1.5 * closing_s), 60).tolist()]
    rises = line(
        tr("Pressure rise"), times, (sudden_kpa * hammer.slow_closing_share(reflection_s, t) for t in times)
    )
    return chart(
        tr("Rise against the closing time"),
        "t, s",
        "Δp, kPa",
        rises,
        this_case(Figure(value=closing_s), rise),
    )


def _formulas(result: HammerResult) -> Iterator[Formula]:
    inputs, density, speed = result.inputs, result.fluid.density_kg_m3, result.wave_speed_m_s
    if inputs.wall_mm:
        bulk, young = (modulus / _GPA for modulus in inputs.moduli_pa())
        numbers = bulk, density, bulk, inputs.bore_mm, young, inputs.wall_mm, speed
        yield formula(
            tr("Wave speed"),
            "c = √(K/ρ)/√(1 + KD/(Ee))",
            worked("c = √({}·10⁹/{})/√(1 + {} · {}/({} · {})) = {} m/s", *numbers),
            ("K, E", tr("moduli of the liquid and of the wall"), "Pa"),
            ("D, e", tr("bore and wall thickness"), "m"),
        )
    example = worked("Δp = {} · {} · {} = {} Pa", density, speed, result.velocity_m_s, result.sudden_rise_pa)
    yield formula(tr("Sudden closing"), "Δp = ρcΔv", example, ("c", tr("wave speed"), "m/s"))
    if result.pressure_rise_pa < result.sudden_rise_pa:
        slow = density, inputs.length_m, result.velocity_m_s, inputs.closing_time_s, result.pressure_rise_pa
        yield formula(
            tr("Closing slower than 2L/c"), "Δp = 2ρLΔv/t", worked("Δp = 2 · {} · {} · {}/{} = {} Pa", *slow)
        )


CALCULATOR = Calculator(
    name="hammer",
    title=later("Water hammer"),
    summary=later(
        "The rise of pressure when a flow is stopped, with the wave speed given or found from the pipe."
    ),
    inputs=HammerInputs,
    result=HammerResult,
    calculate=_calculate,
    present=_present,
    example={"velocity_m_s": 1, "bore_mm": 20, "wall_mm": 1, "material": "copper", "length_m": 15},
)
