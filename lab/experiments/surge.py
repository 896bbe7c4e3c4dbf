"""Timed levels in a surge tank over the computed curve, and the λ that fits them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import Field

from ...apparatus.fields import Signed, option
from ...apparatus.setups import SurgeTank, refuse, swing_faults
from ...apparatus.views import surge_formulas
from ...core import L_H, MM, later, tr
from ...core.presentation import Chart, Figure, Headline, Presentation, line
from ...physics.arrays import Floats
from ...physics.bench.surge import MOST_DAMPING, Surge
from ..experiment import Experiment
from ..fitting import Pair, fit_curve
from ..options import Options
from ..presenting import points_table, series_traces, shares_table
from ..results import PointResult
from ..sheet.columns import TIME, need
from ..sheet.readings import Point, Readings
from ..uncertainty import Uncertain, nominal, standard
from .bench import AgainstTheory, against_theory, level_column

_LEAST_POINTS = 3
_MOST_PERIODS = 20
_CURVE_STEPS = 300
_U_FLOW_SHARE = 0.01
_STEP_SHARE = 1e-4
_COARSE = 1e-5  # the integrator's tolerance while searching
_POOR_FIT_SHARE = 0.2  # of the swing that was measured
_TRIAL_DAMPINGS = (0.05, 0.3, 1.0, 3.0, 10.0)


class SurgeOptions(SurgeTank, Options):
    reservoir_level_mm: Signed = option(
        "The reservoir's level on the scale, mm", "What the tank's scale reads at rest.", default=0.0
    )


class SurgePoint(PointResult):
    """Levels are above the reservoir's."""

    time_s: float
    level_m: float
    computed_m: float
    deviation_m: float


class SurgeResult(AgainstTheory):
    """The theory is the λ of steady flow, or the one given."""

    apparatus: SurgeTank
    friction_factor: float | None = Field(description="That with which the curve fits the levels best.")
    total_zeta: float | None = Field(description="λL/d + Σζ, as fitted.")
    rms_deviation_m: float = Field(description="Of the levels from the computed curve.")
    highest_level_m: float = Field(description="The highest that was read.")
    lowest_level_m: float
    undamped_period_s: float
    points: list[SurgePoint]


def _usable(readings: Readings, surge: Surge) -> list[Point]:
    points, longest_s = [], max(_MOST_PERIODS * surge.period_s, surge.settling_s)
    for point in (point for point in readings.points if point.has("time", "level")):
        if 0 <= nominal(point.values["time"]) <= longest_s:
            points.append(point)
        else:
            message = tr(
                "Time counts from the valve's movement, up to {time:.4g} s. The point is not used.",
                time=longest_s,
            )
            readings.warn("impossible-reading", point.where("time"), message)
    readings.require(points, _LEAST_POINTS)
    return points


def _pair(readings: Readings, options: SurgeOptions, point: Point) -> Pair:
    """A series shares the error with which its clock was started, and all share that of the scale's zero."""
    start_s = readings.instruments.systematic("time", f"start of series {point.series}")
    zero_m = options.reservoir_level_mm * MM + readings.instruments.systematic("height", "reservoir level")
    return Pair(point, point.values["time"] - start_s, point.values["level"] - zero_m)


def _sizes(readings: Readings, options: SurgeOptions) -> dict[str, Uncertain]:
    """The fields of `Surge` that were measured, with their errors."""
    instruments, flow = readings.instruments, options.flow_l_h * L_H
    flow += instruments.systematic("flow", "steady flow", _U_FLOW_SHARE * flow)
    return {
        "flow_before_m3_s" if options.event == "closing" else "flow_after_m3_s": flow
        * (1 + instruments.systematic("flow_scale", "flow scale")),
        "bore_m": readings.bore_m(options.bore_mm),
        "tank_bore_m": readings.bore_m(options.tank_bore_mm),
        "length_m": readings.length_m(options.length_m),
    }


def _curve_errors(surge: Surge, sizes: dict[str, Uncertain], times: Floats) -> list[Uncertain]:
    """What the errors of the flow and the dimensions do to the computed levels."""
    levels, errors = surge.course(times)[0], [0.0] * len(times)
    for name, size in ((name, size) for name, size in sizes.items() if standard(size)):
        step = _STEP_SHARE * nominal(size)
        moved: dict[str, Any] = {name: nominal(size) + step}
        slopes = (replace(surge, **moved).course(times)[0] - levels) / step
        errors = [
            e + slope * (size - nominal(size)) for e, slope in zip(errors, slopes.tolist(), strict=True)
        ]
    return errors


def _least(miss: Callable[[float], float], trials: list[float]) -> float:
    """Roughly where `miss` is least, between the neighbours of the best trial."""
    from scipy.optimize import minimize_scalar

    edges, best = [0.0, *trials, 10 * trials[-1]], int(np.argmin([miss(trial) for trial in trials]))
    bounds, coarse = (edges[best], edges[best + 2]), {"xatol": edges[best + 2] / 500, "maxiter": 12}
    return float(minimize_scalar(miss, bounds=bounds, options=coarse).x)


def _fitted_zeta(
    readings: Readings, surge: Surge, sizes: dict[str, Uncertain], pairs: list[Pair]
) -> Uncertain | None:
    """Fitted as the damping, which is of order one. A first fit says where the curve's errors are taken."""
    zeta_per_damping = 1 / replace(surge, total_zeta=1.0).damping

    def damped(damping: float) -> Surge:
        return replace(surge, total_zeta=min(damping, MOST_DAMPING) * zeta_per_damping)

    def model(times: Floats, parameters: Floats) -> Floats:
        return damped(parameters[0]).course(times)[0]

    times, levels = np.array([(nominal(pair.x), nominal(pair.y)) for pair in pairs]).T

    def miss_m(damping: float) -> float:
        return float(np.sqrt(np.mean((damped(damping).course(times, _COARSE)[0] - levels) ** 2)))

    # A coarse search spares the slow, exact fit where no damping comes near.
    start = _least(miss_m, sorted({surge.damping, *_TRIAL_DAMPINGS}))
    poor_m = _POOR_FIT_SHARE * np.ptp(levels)
    fit = fit_curve(model, [start], pairs, lowest=0.0) if miss_m(start) <= poor_m else None
    if fit:
        start = max(nominal(fit.value), 0.0)
        errors = _curve_errors(damped(start), sizes, times)
        shifted = [pair._replace(y=pair.y - error) for pair, error in zip(pairs, errors, strict=True)]
        fit = fit_curve(model, [start], shifted, lowest=0.0)
    if not fit or miss_m(start) > poor_m:
        message = tr(
            "No λ makes the curve fit these levels. Check the dimensions, --event, "
            "--reservoir-level-mm and when the clock was started."
        )
        readings.warn("no-fit", readings.sheet.file, message)
        return None
    fit.warn_of_scatter(readings, readings.sheet.file)
    return fit.value * zeta_per_damping


def _reduce(readings: Readings, options: SurgeOptions) -> SurgeResult:
    viscosity = readings.points[0].liquid.kinematic_viscosity_m2_s
    surge, sizes = options.surge(viscosity), _sizes(readings, options)
    refuse(swing_faults(surge))
    pairs = [_pair(readings, options, point) for point in _usable(readings, surge)]
    computed = surge.course(np.array([nominal(pair.x) for pair in pairs]))[0].tolist()
    points = [
        SurgePoint.of(
            point=p.number, series=p.series, time_s=x, level_m=y, computed_m=level, deviation_m=y - level
        )
        for (p, x, y), level in zip(pairs, computed, strict=True)
    ]
    zeta = _fitted_zeta(readings, surge, sizes, pairs)
    theory = options.pipe(viscosity).factor(options.velocity_m_s)
    factor = None if zeta is None else (zeta - options.zeta) * sizes["bore_m"] / sizes["length_m"]
    return SurgeResult.from_readings(
        readings,
        **(
            {"theory": theory, "error_percent": None}
            if factor is None
            else against_theory(readings, factor, theory)
        ),
        apparatus=options.model_dump(include=set(SurgeTank.model_fields)) | {"friction_factor": theory},
        friction_factor=factor,
        total_zeta=zeta,
        rms_deviation_m=float(np.sqrt(np.mean([point.deviation_m**2 for point in points]))),
        highest_level_m=max(point.level_m for point in points),
        lowest_level_m=min(point.level_m for point in points),
        undamped_period_s=surge.period_s,
        points=points,
    )


def _present(result: SurgeResult) -> Presentation:
    surge = result.apparatus.surge(result.kinematic_viscosity_m2_s)
    times = np.linspace(0, 1.03 * max(point.time_s for point in result.points), _CURVE_STEPS)
    traces = series_traces(result.points, "time_s", "level_m")
    traces.append(line(tr("Computed"), times, surge.course(times)[0], reference=True))
    if result.total_zeta is not None:
        fitted = replace(surge, total_zeta=max(result.total_zeta, 0.0))
        traces.append(line(tr("With the fitted λ"), times, fitted.course(times)[0]))
    columns = {
        "t, s": "time_s",
        "y, m": "level_m",
        f"{tr('Computed')}, m": "computed_m",
        "Δy, m": "deviation_m",
    }
    return Presentation(
        title=tr("Surge tank"),
        headlines=[
            result.headline(tr("Fitted λ"), "friction_factor"),
            *result.theory_headlines(tr("λ of the computed curve")),
            Headline(
                label=tr("RMS distance from the computed curve"),
                value=Figure(value=result.rms_deviation_m, digits=2),
                unit="m",
            ),
            result.headline(tr("Highest level"), "highest_level_m", "m"),
            result.headline(tr("Lowest level"), "lowest_level_m", "m"),
            result.headline(tr("Period without friction"), "undamped_period_s", "s"),
        ],
        notes=[tr("Levels are above the reservoir's. The fitted λ takes up every loss that Σζ leaves out.")],
        tables=[
            points_table(tr("Points"), result.points, columns),
            shares_table([("λ", result, "friction_factor")]),
        ],
        charts=[Chart.of(tr("Surge curve"), "t, s", "y, m", traces)],
        formulas=surge_formulas(surge),
    )


EXPERIMENT = Experiment(
    name="surge",
    title=later("Surge tank"),
    summary=later("Timed levels in a surge tank over the computed curve, and the λ that fits them."),
    options=SurgeOptions,
    result=SurgeResult,
    check=lambda options: refuse(options.faults()),
    needs=lambda options: [need(TIME), need(level_column("y,z,h,h1,h2,h3,h4,h5"))],
    reduce=_reduce,
    present=_present,
    example_options={
        "bore_mm": 40,
        "length_m": 12,
        "tank_bore_mm": 100,
        "flow_l_h": 3000,
        "u_height_mm": 2,
        "u_time_s": 0.1,
    },
    zero_row=False,
    card_series=3,
)
