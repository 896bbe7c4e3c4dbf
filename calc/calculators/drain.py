"""The time in which a tank drains, also where its cross-section changes with the level."""

from collections.abc import Iterator

import numpy as np

from ...apparatus.fields import Length, option, optional
from ...apparatus.setups import DrainingTank, Height, fault
from ...apparatus.views import draining_formula
from ...core import L_H, LITRE, MM, Document, Problem, later, tr
from ...core.presentation import Figure, Presentation, Table, line
from ...physics.bench.outflow import ideal_outflow_m3_s
from ...physics.flow import circle_area_m2
from ..calculator import Calculator, Result
from ..charts import chart
from ..warnings import out_of_range
from .nozzle import Outlet

_STEPS = 60
_WIDE_OUTLET_SHARE = 0.2  # of the mean cross-section; the speed of the surface then changes the time by 2 %
_VORTEX_BORES = 2.0
_ROUNDING_M = 1e-9


class DrainInputs(DrainingTank, Outlet):
    from_m: Length = option("Level at the start, m", "Above the outlet.")
    to_m: Height | None = optional("Level at the end, m", "Unless given, the tank empties.")

    @property
    def end_m(self) -> float:
        return self.bottom_m if self.to_m is None else self.to_m

    def faults(self) -> Iterator[Problem]:
        yield from Outlet.faults(self)
        yield from (problems := list(super().faults()))
        if self.from_m <= self.end_m:
            yield fault("from_m, to_m", tr("The level must fall. Start above the level at the end."))
        if self.end_m < self.bottom_m:
            yield fault("to_m", tr("This level is below the bottom of the tank."))
        if not problems and self.from_m > self.tank.top_m + _ROUNDING_M:
            yield fault(
                "from_m", tr("The tank reaches only {height:.4g} m above the outlet.", height=self.tank.top_m)
            )
        elif not problems and self.from_m > self.end_m >= self.bottom_m and self.outlet_share >= 1:
            yield fault("bore_mm", tr("The outlet must be narrower than the tank. Check the units."))

    @property
    def outlet_share(self) -> float:
        """Of the tank's mean cross-section."""
        volume_m3 = self.tank.volume_m3(self.from_m, self.end_m)
        return circle_area_m2(self.bore_mm * MM) * (self.from_m - self.end_m) / max(volume_m3, 1e-300)


class DrainStep(Document):
    time_s: float
    level_m: float
    flow_l_h: float


class DrainResult(Result):
    inputs: DrainInputs
    time_s: float
    volume_l: float
    first_flow_l_h: float
    last_flow_l_h: float
    discharge_coefficient: float
    curve: list[DrainStep]


def _calculate(inputs: DrainInputs) -> DrainResult:
    tank, bore_m = inputs.tank, inputs.bore_mm * MM
    steps = [
        DrainStep(
            time_s=tank.ideal_time_s(inputs.from_m, level_m, bore_m) / inputs.mu,
            level_m=level_m,
            flow_l_h=inputs.mu * ideal_outflow_m3_s(bore_m, level_m) / L_H,
        )
        for level_m in np.linspace(inputs.from_m, inputs.end_m, _STEPS + 1).tolist()
    ]
    warnings = list(inputs.warnings(bore_m, inputs.from_m, "from_m"))
    if inputs.outlet_share > _WIDE_OUTLET_SHARE:
        message = tr("The outlet is wide for this tank. The formula neglects the speed of the surface.")
        warnings.append(out_of_range("bore_mm", message))
    if inputs.end_m < _VORTEX_BORES * bore_m:
        message = tr("Within two bores of the outlet air is drawn in, so the end takes longer than computed.")
        warnings.append(out_of_range("to_m", message))
    return DrainResult(
        inputs=inputs,
        fluid=inputs.fluid(),
        time_s=steps[-1].time_s,
        volume_l=tank.volume_m3(inputs.from_m, inputs.end_m) / LITRE,
        first_flow_l_h=steps[0].flow_l_h,
        last_flow_l_h=steps[-1].flow_l_h,
        discharge_coefficient=inputs.mu,
        curve=steps,
        warnings=warnings,
    )


def _present(result: DrainResult) -> Presentation:
    steps, mu = result.curve, result.discharge_coefficient
    levels = line(tr("Level"), (step.time_s for step in steps), (step.level_m for step in steps))
    table = Table(
        title=tr("Draining curve"),
        headers=["t, s", "h, m", "Q, L/h"],
        rows=[[Figure(value=value, digits=4) for _, value in step] for step in steps[::6]],
        detail=True,
    )
    return Presentation(
        title=tr("Draining time"),
        headlines=result.headlines(
            (tr("Time"), "time_s", "s"),
            (tr("Volume drained"), "volume_l", "L"),
            (tr("Flow at the start"), "first_flow_l_h", "L/h"),
            (tr("Flow at the end"), "last_flow_l_h", "L/h"),
        ),
        notes=result.inputs.notes(),
        tables=[table],
        charts=[chart(tr("Draining curve"), "t, s", "h, m", levels)],
        formulas=[draining_formula(result.time_s * mu, mu)],
    )


CALCULATOR = Calculator(
    name="drain",
    title=later("Draining time"),
    summary=later("The time in which a tank drains; its cross-section may vary, or be a stack of shapes."),
    inputs=DrainInputs,
    result=DrainResult,
    calculate=_calculate,
    present=_present,
    example={"tank_area_m2": 0.25, "bore_mm": 15, "from_m": 0.8, "to_m": 0.2, "kind": "cylindrical"},
)
