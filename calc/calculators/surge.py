"""The level in a surge tank after a valve suddenly closes or opens."""

import math
from collections.abc import Iterator

import numpy as np
from pydantic import Field

from ...apparatus.choices import CHOICES
from ...apparatus.fields import Amount, optional
from ...apparatus.setups import SurgeTank, fault, swing_faults
from ...apparatus.views import surge_formulas
from ...core import L_H, Document, InputError, Problem, Problems, later, tr
from ...core.presentation import Figure, Presentation, Table, line
from ...physics.bench.surge import Surge
from ..calculator import Calculator, Result
from ..charts import chart, level
from ..inputs import Inputs
from ..warnings import friction_warnings, out_of_range

_MOST_PERIODS = 100
_LEAST_STEPS = 240
_STEPS_A_PERIOD = 30
_TABLE_ROWS = 24


class SurgeInputs(SurgeTank, Inputs):
    duration_s: Amount | None = optional("Time to show, s", "Unless given: four swings.")


class SurgeStep(Document):
    time_s: float
    level_m: float
    flow_l_h: float = Field(description="In the pipe, towards the tank.")


class SurgeResult(Result):
    """Levels are above the reservoir's."""

    inputs: SurgeInputs
    highest_level_m: float
    highest_at_s: float | None = Field(description="Empty where the level only creeps towards it.")
    lowest_level_m: float
    lowest_at_s: float | None
    first_level_m: float
    last_level_m: float = Field(description="Where the level settles.")
    undamped_period_s: float
    undamped_amplitude_m: float
    friction_factor: float
    curve: list[SurgeStep]


def _curve(surge: Surge, duration_s: float | None) -> list[SurgeStep]:
    if duration_s and duration_s > (longest_s := max(_MOST_PERIODS * surge.period_s, surge.settling_s)):
        message = tr("At most {time:.4g} s can be shown. Give a shorter time.", time=longest_s)
        raise InputError(fault("duration_s", message, "too-large"))
    duration_s = duration_s or surge.settling_s
    steps = max(_LEAST_STEPS, _STEPS_A_PERIOD * math.ceil(min(duration_s / surge.period_s, _MOST_PERIODS)))
    times = np.linspace(0, duration_s, steps + 1)
    return [
        SurgeStep(time_s=time_s, level_m=level_m + 0.0, flow_l_h=flow / L_H)
        for time_s, level_m, flow in zip(times, *surge.course(times), strict=True)
    ]


def _calculate(inputs: SurgeInputs) -> SurgeResult:
    fluid = inputs.fluid()
    surge, pipe = inputs.surge(fluid.viscosity_m2_s), inputs.pipe(fluid.viscosity_m2_s)
    Problems(swing_faults(surge)).raise_any()
    first_m, last_m = map(surge.steady_level_m, (surge.flow_before_m3_s, surge.flow_after_m3_s))
    states: list[tuple[float | None, float]] = [(0.0, first_m), *surge.turns(), (None, last_m)]
    (highest_s, highest_m), (lowest_s, lowest_m) = (pick(states, key=lambda s: s[1]) for pick in (max, min))
    return SurgeResult(
        inputs=inputs,
        fluid=fluid,
        highest_level_m=highest_m,
        highest_at_s=highest_s,
        lowest_level_m=lowest_m,
        lowest_at_s=lowest_s,
        first_level_m=first_m,
        last_level_m=last_m,
        undamped_period_s=surge.period_s,
        undamped_amplitude_m=surge.amplitude_m,
        friction_factor=pipe.factor(inputs.velocity_m_s),
        curve=_curve(surge, inputs.duration_s),
        warnings=[*friction_warnings(pipe, inputs.velocity_m_s), *_warnings(surge, highest_m - lowest_m)],
    )


def _warnings(surge: Surge, swing_m: float) -> Iterator[Problem]:
    # The water that moves in the tank adds the inertia of a pipe this long.
    added_m = swing_m * (surge.bore_m / surge.tank_bore_m) ** 2
    if surge.tank_bore_m < surge.bore_m or added_m > 0.1 * surge.length_m:
        message = tr(
            "The tank is narrow, and the formula neglects the inertia and friction of the water in it."
        )
        yield out_of_range("tank_bore_mm", message)


def _present(result: SurgeResult) -> Presentation:
    steps = result.curve
    levels = line(tr("Level"), (step.time_s for step in steps), (step.level_m for step in steps))
    settled = level(tr("Final level"), result.last_level_m, 0, steps[-1].time_s)
    table = Table(
        title=tr("Surge curve"),
        headers=["t, s", "y, m", "Q, L/h"],
        rows=[
            [Figure(value=round(value, 4)) for _, value in step]
            for step in steps[:: len(steps) // _TABLE_ROWS]
        ],
        detail=True,
    )
    return Presentation(
        title=f"{tr('Surge tank')}: {tr(CHOICES[result.inputs.event]).lower()}",
        headlines=result.headlines(
            (tr("Highest level"), "highest_level_m", "m"),
            (tr("Time of the highest level"), "highest_at_s", "s"),
            (tr("Lowest level"), "lowest_level_m", "m"),
            (tr("Time of the lowest level"), "lowest_at_s", "s"),
            (tr("Period without friction"), "undamped_period_s", "s"),
            (tr("Amplitude without friction"), "undamped_amplitude_m", "m"),
            ("λ", "friction_factor", ""),
        ),
        notes=[
            tr("Levels are above the reservoir's. λ is held at its steady value; real swings die out sooner.")
        ],
        tables=[table],
        charts=[chart(tr("Surge curve"), "t, s", "y, m", levels, settled)],
        formulas=surge_formulas(result.inputs.surge(result.fluid.viscosity_m2_s)),
    )


CALCULATOR = Calculator(
    name="surge",
    title=later("Surge tank"),
    summary=later("The level in a surge tank over time, after a valve suddenly closes or opens."),
    inputs=SurgeInputs,
    result=SurgeResult,
    calculate=_calculate,
    present=_present,
    example={"bore_mm": 40, "length_m": 12, "tank_bore_mm": 100, "flow_l_h": 3000},
)
