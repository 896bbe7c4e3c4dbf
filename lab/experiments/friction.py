"""A straight pipe: λ against Re beside the friction laws, and the roughness that fits."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, get_args

import numpy as np
from pydantic import Field, field_validator

from ...apparatus.choices import CHOICES
from ...apparatus.fields import Amount, Bore, Length, Text, option, optional
from ...apparatus.views import colebrook_law
from ...apparatus.worked import worked
from ...catalogue import Component
from ...core import MM, later, tr
from ...core.presentation import Axis, Chart, Formula, Headline, Presentation, formula, line
from ...physics.arrays import Floats
from ...physics.coefficients import zeta_of_length
from ...physics.constants import GRAVITY_M_S2
from ...physics.flow import entry_length_m, velocity_head_m
from ...physics.friction import (
    LAMINAR_LIMIT,
    LAMINAR_PRODUCT,
    LAWS,
    TURBULENT_LIMIT,
    LawName,
    friction_factor,
)
from ..experiment import Experiment
from ..fitting import Pair, fit_curve, fit_mean
from ..options import TwoTapOptions
from ..plausibility import Check, law_check
from ..presenting import flow_formulas, points_table, series_traces, shares_table
from ..results import FlowPoint, Result
from ..sheet.columns import NEEDS_FLOW_OR_VELOCITY
from ..sheet.readings import Point, Readings
from ..slips import warn_of_slips
from ..uncertainty import Uncertain, is_below, nominal, propagate, standard
from . import taps

Regime = Literal["laminar", "transitional", "turbulent"]

_LAWS_SHOWN: tuple[LawName, ...] = ("blasius", "schiller-hermann", "colebrook")
_LAW_NAMES = {law: CHOICES[law] for law in _LAWS_SHOWN}
_ROUGHNESS_SCALE = 1e-3  # k/D is fitted in thousandths
_ROUGHEST_FACTOR = 0.12  # Moody's chart ends at 0.08
_NOTABLE_ENTRY = 0.1  # of the length between the taps


class FrictionOptions(TwoTapOptions):
    bore_mm: Bore = option("Bore, mm")
    length_m: Length = option("Length between the taps, m")
    entry_m: Amount | None = optional(
        "Straight run before the first tap, m", "It is checked against the entry length."
    )
    roughness_mm: Amount | None = optional(
        "Roughness, mm", "For the Colebrook curve. Unless given, the fitted one."
    )
    taps_m: Text | None = optional(
        "Positions of the taps, m",
        "Of h1, h2, h3… along the pipe, as in 0,1,1.5. The gradient is fitted to all.",
    )

    @field_validator("taps_m")
    @classmethod
    def _are_positions(cls, text: str | None) -> str | None:
        return text if text and taps.positions_m(text) else None


class FrictionPoint(FlowPoint):
    bore_mm: float | None = Field(None, description="Its own, where the sheet gives one for each run.")
    length_m: float | None = None
    loss_m: float
    friction_factor: float
    regime: Regime
    laminar: float | None = Field(description="Each law's λ; empty outside its range.")
    blasius: float | None
    schiller_hermann: float | None
    colebrook: float | None
    difference_percent: float | None = Field(description="From the laminar law or Colebrook's.")
    entry_length_m: float


class FrictionResult(Result):
    bore_mm: float
    length_m: float
    taps_m: str | None = Field(None, description="The positions of several taps, as given.")
    roughness_mm: float | None = Field(
        description="Fitted to the turbulent points; 0 at or below the smooth curve."
    )
    curve_roughness_mm: float = Field(description="That of the Colebrook curve.")
    laminar_product: float | None = Field(description="The mean λ·Re of the laminar points; 64 in theory.")
    entry_length_m: float = Field(description="The longest of any point.")
    entry_sufficient: bool | None = Field(description="Empty where the straight run is not given.")
    points: list[FrictionPoint]


class _Run(NamedTuple):
    point: Point
    loss_m: Uncertain
    reynolds: Uncertain
    factor: Uncertain
    bore_m: Uncertain

    @property
    def pipe(self) -> tuple[float | None, float | None]:
        return self.point.figures.get("bore"), self.point.figures.get("length")

    @property
    def regime(self) -> Regime:
        reynolds = nominal(self.reynolds)
        return (
            "laminar"
            if reynolds <= LAMINAR_LIMIT
            else "turbulent"
            if reynolds >= TURBULENT_LIMIT
            else "transitional"
        )


def _runs(readings: Readings, options: FrictionOptions) -> Iterator[_Run]:
    taps.ask_for_positions(readings, options.taps_m, options.length_m)
    if options.taps_m:
        drops = taps.fitted_drops_m(
            readings, taps.positions_m(options.taps_m), options.length_m, options.tap_drop_m
        )
    else:
        drops = readings.drops_m(options.tap_drop_m)
    for point, loss in drops:
        bore_m = readings.bore_m(point.own("bore", options.bore_mm, MM))
        length_m = options.length_m if options.taps_m else point.own("length", options.length_m)
        velocity = point.velocity_m_s(bore_m)
        per_factor = zeta_of_length(readings.length_m(length_m), bore_m, 1.0) * velocity_head_m(velocity)
        yield _Run(point, loss, point.reynolds(velocity, bore_m), loss / per_factor, bore_m)


def _reduce(readings: Readings, options: FrictionOptions) -> FrictionResult:
    runs = list(_runs(readings, options))
    laminar, turbulent = (
        [run for run in runs if run.regime == regime] for regime in ("laminar", "turbulent")
    )
    pipes = {run.pipe for run in runs}
    laws = [[run for run in regime if run.pipe == pipe] for regime in (laminar, turbulent) for pipe in pipes]
    warn_of_slips(readings, list(map(_against_trend, laws)))
    roughness_mm = _roughness_mm(readings, turbulent)
    curve_mm = nominal(roughness_mm or 0.0) if options.roughness_mm is None else options.roughness_mm
    points = [_point(run, curve_mm) for run in runs]
    entry_m = max(point.entry_length_m for point in points)
    _check_entry(readings, options, entry_m)
    return FrictionResult.from_readings(
        readings,
        bore_mm=options.bore_mm,
        length_m=options.length_m,
        taps_m=options.taps_m,
        roughness_mm=roughness_mm,
        curve_roughness_mm=curve_mm,
        laminar_product=_laminar_product(readings, laminar),
        entry_length_m=entry_m,
        entry_sufficient=None if options.entry_m is None else options.entry_m >= entry_m,
        points=points,
    )


def _against_trend(runs: list[_Run]) -> list[Pair]:
    """The loss beside a power of the flow, whose exponent is the median over pairs of points."""
    order = sorted((np.log(nominal(run.point.values["flow"])), np.log(nominal(run.loss_m))) for run in runs)
    slopes = [
        (b[1] - a[1]) / (b[0] - a[0])
        for a, b in zip(order, order[len(order) // 2 :], strict=False)
        if b[0] > a[0]
    ]
    exponent = float(np.clip(np.median(slopes), 1, 2)) if slopes else 2.0
    return [Pair(run.point, run.point.values["flow"] ** exponent, run.loss_m) for run in runs]


def _roughness_mm(readings: Readings, turbulent: list[_Run]) -> Uncertain | None:
    """Pipes of several bores are taken to be of one material."""
    bores_m = [run.bore_m for run in turbulent] or [1.0]
    bore_m: Uncertain = min(bores_m, key=nominal)
    scales = np.array([_ROUGHNESS_SCALE * nominal(bore_m) / nominal(run.bore_m) for run in turbulent])

    def colebrook(reynolds: Floats, parameters: Floats) -> Floats:
        return LAWS["colebrook"].turbulent(reynolds, parameters[:1] * scales)[0]

    pairs = [Pair(run.point, run.reynolds, run.factor) for run in turbulent]
    fit = fit_curve(colebrook, [1.0], pairs, lowest=0.0) if pairs else None
    relative = fit.value * _ROUGHNESS_SCALE if fit else None
    if fit is None or nominal(relative) > LAWS["colebrook"].highest_relative_roughness:
        if pairs:
            message = tr(
                "λ is too high for any roughness on Moody's chart. Check the bore, the length and the units."
            )
            readings.warn("impossible-coefficient", readings.sheet.file, message)
        return None
    fit.warn_of_scatter(readings, tr("Roughness"))
    if is_below(relative):
        message = tr(
            "λ lies below the curve of a smooth pipe, which is impossible. "
            "Check the bore, the length and the flow meter."
        )
        readings.warn("impossible-coefficient", readings.sheet.file, message)
    roughness_mm = fit.value * _ROUGHNESS_SCALE * bore_m / MM
    return roughness_mm - min(nominal(roughness_mm), 0.0)


def _laminar_product(readings: Readings, laminar: list[_Run]) -> Uncertain | None:
    if not laminar:
        return None
    fit = fit_mean([(run.point, run.factor * run.reynolds) for run in laminar])
    fit.warn_of_scatter(readings, "λ·Re")
    if is_below(fit.value, LAMINAR_PRODUCT) or is_below(-fit.value, -LAMINAR_PRODUCT):
        message = tr(
            "λ·Re is {value:.3g} ± {u:.2g}, not 64. Check the bore, which counts to the fourth power, "
            "the temperature, and whether the loss includes an inlet or an outlet.",
            value=nominal(fit.value),
            u=standard(fit.value),
        )
        readings.warn("off-laminar-law", readings.sheet.file, message)
    return fit.value


def _check_entry(readings: Readings, options: FrictionOptions, needed_m: float) -> None:
    if options.entry_m is None and needed_m > _NOTABLE_ENTRY * options.length_m:
        message = tr(
            "The velocity profile takes up to {needed:.2g} m to form. "
            "With less straight pipe before the first tap, "
            "λ reads high. Give that length to have it checked.",
            needed=needed_m,
        )
        readings.warn("entry-length-unknown", "--entry-m", message)
    elif options.entry_m is not None and options.entry_m < needed_m:
        message = tr(
            "The velocity profile takes up to {needed:.2g} m to form, "
            "but has {given:g} m before the first tap, so λ reads high.",
            needed=needed_m,
            given=options.entry_m,
        )
        readings.warn("entry-too-short", "--entry-m", message)


def _point(run: _Run, roughness_mm: float) -> FrictionPoint:
    reynolds, bore_m = nominal(run.reynolds), run.bore_m
    relative_roughness = roughness_mm * MM / nominal(bore_m)
    laws = {
        law.replace("-", "_"): float(friction_factor(reynolds, relative_roughness, law))
        if TURBULENT_LIMIT <= reynolds <= LAWS[law].highest_reynolds
        else None
        for law in _LAW_NAMES
    }
    expected = propagate(friction_factor, run.reynolds, relative_roughness)
    return FrictionPoint.in_bore(
        run.point,
        bore_m,
        bore_mm=run.pipe[0] and run.pipe[0] / MM,
        length_m=run.pipe[1],
        loss_m=run.loss_m,
        friction_factor=run.factor,
        regime=run.regime,
        laminar=nominal(expected) if run.regime == "laminar" else None,
        difference_percent=None if run.regime == "transitional" else 100 * (run.factor / expected - 1),
        entry_length_m=entry_length_m(nominal(bore_m), reynolds, nominal(run.factor)),
        **laws,
    )


def _checks(result: FrictionResult) -> Iterator[Check]:
    """The middle point, between well below a smooth pipe and well above the roughest."""
    smooth = {point.point: float(friction_factor(point.reynolds)) for point in result.points}
    ranked = sorted(result.points, key=lambda point: point.friction_factor / smooth[point.point])
    middle = ranked[len(ranked) // 2]
    least = smooth[middle.point]
    yield Check("λ", middle.friction_factor, 0.5 * least, max(3 * least, _ROUGHEST_FACTOR), usual=least)
    same = [p for p in result.points if (p.bore_mm, p.length_m) == (middle.bore_mm, middle.length_m)]
    yield from law_check([point.flow_l_h for point in same], [point.loss_m for point in same])


def _measured(result: FrictionResult) -> list[Component]:
    """The roughness, not λ, since it holds at other flows and temperatures too."""
    if result.roughness_mm is None:
        return []
    turbulent = [point for point in result.points if point.regime == "turbulent"]
    value = result.measured_value("roughness_mm", result, "roughness_mm", turbulent)
    return [Component(id="", kind="pipe", name="", bore_mm=result.bore_mm, values=(value,))]


def _present(result: FrictionResult) -> Presentation:
    regimes = [
        tr(CHOICES[regime]) for regime in get_args(Regime) if any(p.regime == regime for p in result.points)
    ]
    headlines = [Headline(label=tr("Regime"), value=", ".join(regimes))]
    if result.roughness_mm is not None:
        headlines.append(result.headline(tr("Fitted roughness"), "roughness_mm", "mm"))
    if result.laminar_product is not None:
        headlines.append(result.headline(tr("λ·Re when laminar (64 in theory)"), "laminar_product"))
    headlines.append(result.headline(tr("Entry length"), "entry_length_m", "m"))
    laws = {"64/Re": "laminar"} | {name: law.replace("-", "_") for law, name in _LAW_NAMES.items()}
    table = points_table(
        tr("Points"),
        result.points,
        {
            "Q, L/h": "flow_l_h",
            "Re": "reynolds",
            "λ": "friction_factor",
            tr("Regime"): lambda point: tr(CHOICES[point.regime]),
            **{
                name: law for name, law in laws.items() if any(getattr(point, law) for point in result.points)
            },
            tr("Difference, %"): "difference_percent",
        },
    )
    budgets = [("k, mm", result, "roughness_mm"), ("λ·Re", result, "laminar_product")]
    each = [(f"λ, {tr('point {point}', point=p.point)}", p, "friction_factor") for p in result.points]
    return Presentation(
        title=tr("Pipe friction"),
        headlines=headlines,
        tables=[table, shares_table([*budgets, *each])],
        charts=[_moody_chart(result)],
        formulas=list(_formulas(result)),
    )


def _moody_chart(result: FrictionResult) -> Chart:
    reynolds = [point.reynolds for point in result.points]
    traces = series_traces(result.points, "reynolds", "friction_factor")
    slow = np.array([min(0.8 * min(reynolds), 1000), LAMINAR_LIMIT])
    traces.append(line("64/Re", slow, friction_factor(slow), reference=True))
    for law, name in _LAW_NAMES.items():
        fast = np.geomspace(TURBULENT_LIMIT, min(max(2 * max(reynolds), 2e4), LAWS[law].highest_reynolds), 30)
        curve = friction_factor(fast, result.curve_roughness_mm / result.bore_mm, law)
        label = tr("{name}, k = {roughness:.2g} mm", name=name, roughness=result.curve_roughness_mm)
        traces.append(line(label if law == "colebrook" else name, fast, curve, reference=law != "colebrook"))
    return Chart.of(tr("Moody chart"), Axis(title="Re", log=True), Axis(title="λ", log=True), traces)


def _formulas(result: FrictionResult) -> Iterator[Formula]:
    point = max(result.points, key=lambda point: point.reynolds)
    reynolds, bore_m = point.reynolds, (point.bore_mm or result.bore_mm) * MM
    numbers = (GRAVITY_M_S2, point.loss_m, bore_m, point.length_m or result.length_m, point.velocity_m_s)
    yield from flow_formulas(point, bore_m / MM)
    yield formula(
        tr("Friction factor"),
        "λ = 2gΔh·D/(Lv²)",
        worked("λ = 2 · {} · {} · {} / ({} · {}²) = {}", *numbers, point.friction_factor),
        ("Δh", tr("level before less level after"), "m"),
        ("L", tr("length between the taps"), "m"),
        ("g", tr("acceleration of gravity"), "m/s²"),
    )
    if slow := next((point for point in result.points if point.laminar), None):
        yield formula(
            tr("Laminar flow"), "λ = 64/Re", worked("λ = 64 / {} = {}", slow.reynolds, slow.laminar)
        )
    if point.blasius:
        example = worked("λ = {} / ∜{} = {}", 0.316, reynolds, point.blasius)
        yield formula("Blasius", worked("λ = {}/∜Re", 0.316), example)
    if point.schiller_hermann:
        example = worked("λ = {} + {} / {}^{} = {}", 0.0054, 0.396, reynolds, 0.3, point.schiller_hermann)
        yield formula("Schiller–Hermann", worked("λ = {} + {}/Re^{}", 0.0054, 0.396, 0.3), example)
    if point.colebrook:
        example = worked(
            "k/D = {}, Re = {}: λ = {}", result.curve_roughness_mm * MM / bore_m, reynolds, point.colebrook
        )
        yield formula("Colebrook", colebrook_law(), example, ("k", tr("roughness"), "m"))
    if point.regime == "laminar":
        expression = worked("x = {} Re D", 0.029)
        example = worked("x = {} · {} · {}", 0.029, reynolds, bore_m)
    else:
        expression = worked("x = {} D/√λ", 2.45)
        example = worked("x = {} · {} / √{}", 2.45, bore_m, point.friction_factor)
    yield formula(tr("Entry length"), expression, example + worked(" = {} m", point.entry_length_m))


EXPERIMENT = Experiment(
    name="friction",
    title=later("Pipe friction"),
    summary=later("λ against Re beside the friction laws, the regime, and the roughness that fits."),
    options=FrictionOptions,
    result=FrictionResult,
    needs=lambda options: [NEEDS_FLOW_OR_VELOCITY, *taps.drop_needs(options.taps_m)],
    further_needs=lambda options: taps.further_needs(options.taps_m),
    reduce=_reduce,
    present=_present,
    measured=_measured,
    checks=_checks,
    fluids="any",
    dimensions_by_run=True,
    example_options={"bore_mm": 10, "length_m": 2, "entry_m": 0.8, "u_flow_l_h": 0.5, "u_height_mm": 0.3},
)
