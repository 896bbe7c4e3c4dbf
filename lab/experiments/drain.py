"""The discharge coefficient of a tank's outlet from timed levels."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from pydantic import Field

from ...apparatus.fields import optional
from ...apparatus.setups import DrainingTank, refuse
from ...apparatus.views import draining_formula
from ...core import MM, InputError, later, quoted, tr
from ...core.presentation import Chart, Presentation, Trace, line
from ...physics.bench.outflow import USUAL_COEFFICIENTS, NozzleKind, ideal_outflow_m3_s
from ...physics.bench.tanks import Tank
from ...sheets import fold
from ..experiment import Experiment
from ..fitting import Pair, fit_through_origin
from ..options import Options
from ..presenting import points_table, series_traces, shares_table
from ..results import PointResult
from ..sheet.columns import TIME, Column, Need, need
from ..sheet.readings import Point, Readings
from ..uncertainty import Uncertain, nominal
from .bench import AgainstTheory, against_theory, level_column, theory_checks, warn_above_one

_LEVEL = level_column("h,z")
_FROM = Column(
    "from", "length", "H1", "mm", "start level,initial level,poziom początkowy,wysokość początkowa", "h1,z1"
)
_TO = Column("to", "length", "H2", "mm", "end level,final level,poziom końcowy,wysokość końcowa", "h2,z2")
_CURVE_STEPS = 40


class DrainOptions(DrainingTank, Options):
    kind: NozzleKind | None = optional("Kind of outlet", "It gives a guide value of μ.")


class DrainPoint(PointResult):
    """The fall that ends at this point."""

    from_m: float
    level_m: float
    time_s: float = Field(description="As read.")
    duration_s: float
    discharge_coefficient: float | None = Field(description="Of this fall; empty where the clock starts.")


class DrainResult(AgainstTheory):
    apparatus: DrainingTank
    discharge_coefficient: float = Field(description="Fitted to all the points.")
    points: list[DrainPoint]


class _Mark(NamedTuple):
    """A level with the time on the clock, and that in which an outlet with μ = 1 would empty the tank."""

    point: Point
    level_m: Uncertain
    time_s: Uncertain
    ideal_s: Uncertain


def _mark(readings: Readings, options: DrainOptions, point: Point, key: str, time_s: Uncertain) -> _Mark:
    tank, level, bore_m = options.tank, point.values[key], options.bore_mm * MM
    slope = tank.area_m2(nominal(level)) / ideal_outflow_m3_s(bore_m, nominal(level))
    ideal_s = tank.ideal_time_s(nominal(level), 0.0, bore_m) + slope * (level - nominal(level))
    if options.tank_bore_mm:
        ideal_s *= (readings.bore_m(options.tank_bore_mm) / (options.tank_bore_mm * MM)) ** 2
    return _Mark(point, level, time_s, ideal_s * (bore_m / readings.bore_m(options.bore_mm)) ** 2)


def _is_in_tank(readings: Readings, tank: Tank, point: Point, key: str) -> bool:
    if (level_m := nominal(point.values[key])) > 0 and tank.bottom_m <= level_m <= tank.top_m + MM:
        return True
    message = tr("This level is not above the outlet and inside the tank, so the point is not used.")
    readings.warn("impossible-reading", point.where(key), message)
    return False


def _runs(readings: Readings, options: DrainOptions) -> Iterator[list[_Mark]]:
    """The marks that share one clock. A row with two levels is a run; so is a series until it is refilled."""
    run: list[_Mark] = []
    for point in readings.points:
        keys = ["level"] if point.has("level") else ["from", "to"]
        if not (
            point.has("time", *keys) and all(_is_in_tank(readings, options.tank, point, key) for key in keys)
        ):
            continue
        mark = _mark(readings, options, point, keys[-1], point.values["time"])
        if len(keys) == 2:
            yield [_mark(readings, options, point, "from", 0.0), mark]
        elif run and (run[-1].point.series != point.series or _is_restart(run[-1], mark)):
            yield run
            run = [mark]
        else:
            run.append(mark)
    yield run


def _is_restart(before: _Mark, mark: _Mark) -> bool:
    return nominal(mark.level_m) > nominal(before.level_m) and nominal(mark.time_s) < nominal(before.time_s)


def _point(before: _Mark, mark: _Mark, readings: Readings) -> DrainPoint:
    duration, ideal = mark.time_s - before.time_s, before.ideal_s - mark.ideal_s
    falls = nominal(duration) > 0 and nominal(ideal) > 0
    if mark is not before and not falls:
        message = tr(
            "The level must fall and the clock run on, and here they do not. The point is still used."
        )
        readings.warn("suspected-slip", mark.point.where(), message)
    return DrainPoint.of(
        point=mark.point.number,
        series=mark.point.series,
        from_m=before.level_m,
        level_m=mark.level_m,
        time_s=mark.time_s,
        duration_s=duration,
        discharge_coefficient=ideal / duration if falls else None,
    )


def _pairs(run: list[_Mark]) -> list[Pair]:
    """Time against ideal time about their means, so that it does not matter when the clock was started."""
    if run[0].point is run[-1].point:
        return [Pair(run[0].point, run[0].ideal_s - run[-1].ideal_s, run[-1].time_s)]
    ideal_s, time_s = sum(m.ideal_s for m in run) / len(run), sum(m.time_s for m in run) / len(run)
    return [Pair(mark.point, ideal_s - mark.ideal_s, mark.time_s - time_s) for mark in run]


def _warn_of_intervals(readings: Readings) -> None:
    for table in readings.sheet.tables:
        headers = {column.key: column.header for column in table.columns}
        if "level" in headers and fold(headers.get("time", "")).startswith("dt"):
            message = tr("This is read as the time on a running clock. If it holds intervals, add them up.")
            readings.warn("time-assumed-running", quoted(headers["time"]), message)


def _reduce(readings: Readings, options: DrainOptions) -> DrainResult:
    _warn_of_intervals(readings)
    runs = [run for run in _runs(readings, options) if len(run) > 1]
    readings.require([mark for run in runs for mark in run], 2)
    points = [
        _point(before, mark, readings)
        for run in runs
        for before, mark in pairwise(run if run[0].point is run[1].point else [run[0], *run])
    ]
    readings.require([point for point in points if point.discharge_coefficient])
    fit = fit_through_origin([pair for run in runs for pair in _pairs(run)])
    if nominal(fit.value) <= 0:
        message = tr(
            "The level does not fall with time. Give levels above the outlet, not depths below the rim."
        )
        raise InputError.of("implausible", readings.sheet.file, message)
    fit.warn_of_scatter(readings, readings.sheet.file)
    warn_above_one(readings, 1 / fit.value, readings.sheet.file)
    return DrainResult.from_readings(
        readings,
        **against_theory(readings, 1 / fit.value, USUAL_COEFFICIENTS[options.kind] if options.kind else None),
        apparatus=options.model_dump(include=set(DrainingTank.model_fields)),
        discharge_coefficient=1 / fit.value,
        points=points,
    )


def _present(result: DrainResult) -> Presentation:
    mu, tank, bore_m = result.discharge_coefficient, result.apparatus.tank, result.apparatus.bore_mm * MM
    columns = {
        "h₁, m": "from_m",
        "h₂, m": "level_m",
        "t, s": "time_s",
        "Δt, s": "duration_s",
        "μ": "discharge_coefficient",
    }
    top_m, bottom_m = max(p.from_m for p in result.points), min(p.level_m for p in result.points)
    return Presentation(
        title=tr("Draining a tank"),
        headlines=[
            result.headline("μ", "discharge_coefficient"),
            *result.theory_headlines(tr("Guide value of this kind")),
        ],
        notes=[] if result.theory else [tr("Give the kind of outlet to compare μ with its guide value.")],
        tables=[
            points_table(tr("Points"), result.points, columns),
            shares_table([("μ", result, "discharge_coefficient")]),
        ],
        charts=[Chart.of(tr("Draining curve"), "t, s", "h, m", _traces(result, top_m, bottom_m))],
        formulas=[draining_formula(tank.ideal_time_s(top_m, bottom_m, bore_m), mu)],
    )


def _traces(result: DrainResult, top_m: float, bottom_m: float) -> list[Trace]:
    """Every run is drawn on one clock, which starts at the highest level."""

    def ideal_s(level_m: float) -> float:
        return result.apparatus.tank.ideal_time_s(top_m, level_m, result.apparatus.bore_mm * MM)

    shifted, start_s, mu = [], 0.0, result.discharge_coefficient
    for point in result.points:
        if point.duration_s in (0.0, point.time_s):
            start_s = ideal_s(point.from_m) / mu - (point.time_s - point.duration_s)
        shifted.append(point.model_copy(update={"time_s": point.time_s + start_s}))
    levels = np.linspace(top_m, bottom_m, _CURVE_STEPS).tolist()
    traces = series_traces(shifted, "time_s", "level_m")
    traces.append(line(tr("With the fitted μ"), [ideal_s(level) / mu for level in levels], levels))
    if result.theory:
        times = [ideal_s(level) / result.theory for level in levels]
        traces.append(line(tr("Guide value of this kind"), times, levels, reference=True))
    return traces


EXPERIMENT = Experiment(
    name="drain",
    title=later("Draining a tank"),
    summary=later("The discharge coefficient of a tank's outlet from timed levels, for any shape of tank."),
    options=DrainOptions,
    result=DrainResult,
    check=lambda options: refuse(options.faults()),
    needs=lambda options: [Need(((_LEVEL,), (_FROM, _TO))), need(TIME)],
    reduce=_reduce,
    present=_present,
    checks=theory_checks,
    example_options={
        "bore_mm": 10,
        "tank_area_m2": 0.07,
        "kind": "orifice",
        "u_height_mm": 1,
        "u_time_s": 0.2,
    },
    zero_row=False,
)
