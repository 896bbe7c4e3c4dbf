"""A throat's resistance R from measured pressures, and the flow that brings it to the vapour pressure."""

from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from ...apparatus.fields import Bore, option, optional
from ...apparatus.setups import Flow, Kilopascals, Zeta, refuse, throat_faults
from ...apparatus.views import cavitation_caveat, critical_flow_formula
from ...apparatus.worked import worked
from ...core import KPA, L_H, LITRE, InputError, Number, later, tr
from ...core.presentation import Chart, Entry, Formula, Presentation, formula, line
from ...physics.bench import cavitation
from ...physics.constants import ATMOSPHERE_PA
from ...physics.flow import pressure_of_head_pa
from ..experiment import Experiment
from ..fitting import Pair, fit_through_origin
from ..options import Options
from ..presenting import points_table, series_traces, shares_table
from ..results import FlowPoint
from ..sheet.columns import DROP, NEEDS_FLOW, Column, Need
from ..sheet.readings import Point, Readings
from ..slips import warn_of_slips
from ..uncertainty import Uncertain, is_below, nominal
from .bench import AgainstTheory, against_theory, theory_checks

_UPSTREAM = Column(
    "p1",
    "pressure",
    "p1",
    "kPa",
    "upstream,upstream pressure,inlet pressure,ciśnienie przed,ciśnienie na wlocie,pressure p1,ciśnienie p1",
    "p1,h1",
)
_THROAT = Column(
    "p2",
    "pressure",
    "p2",
    "kPa",
    "throat,throat pressure,ciśnienie w przewężeniu,ciśnienie w gardzieli,pressure p2,ciśnienie p2",
    "p2,h2",
)
_MARGIN_PA = 2000.0  # so near the vapour pressure, bubbles already bend the law
_KPA_S2_L2 = KPA / LITRE**2


class CavitationOptions(Options):
    bore_mm: Bore = option("Bore, mm", "Of the pipe.")
    throat_mm: Bore = option("Throat, mm")
    zeta: Zeta = option("ζ up to the throat", "On the velocity in the throat; for the theory.", default=0.0)
    pressures_above: Literal["atmosphere", "vacuum"] = option(
        "The sheet's pressures are above", default="atmosphere"
    )
    atmosphere_kpa: Annotated[Number, Field(ge=30, le=1000)] = option(
        "Atmospheric pressure, kPa", default=ATMOSPHERE_PA / KPA
    )
    absolute_pressure_kpa: Kilopascals | None = optional(
        "Absolute pressure upstream, kPa", "For the critical flow. Unless given: that of the fastest point."
    )
    wanted_flow_l_h: Flow | None = optional(
        "Wanted flow, L/h", "For the pressure needed. Unless given: the largest measured."
    )


class CavitationPoint(FlowPoint):
    """Pressures are absolute."""

    upstream_kpa: float
    throat_kpa: float
    drop_kpa: float
    cavitation_number: float
    cavitates: bool = Field(description="The throat is at the vapour pressure, so the point is not fitted.")
    needed_pressure_kpa: float


class CavitationResult(AgainstTheory):
    """Pressures are absolute. The theory is that of R."""

    resistance_pa_s2_m6: float
    zeta: float = Field(description="The loss up to the throat that R implies, on the throat's velocity.")
    upstream_kpa: float
    vapour_pressure_kpa: float
    critical_flow_l_h: float = Field(
        description="It brings the throat to the vapour pressure, from `upstream_kpa`."
    )
    wanted_flow_l_h: float
    needed_pressure_kpa: float
    atmosphere_kpa: float | None = Field(description="What was added to the sheet's pressures.")
    points: list[CavitationPoint]


class _State(NamedTuple):
    point: Point
    upstream_pa: Uncertain
    drop_pa: Uncertain

    @property
    def vapour_pa(self) -> float:
        return self.point.liquid.vapour_pressure_pa or 0.0

    @property
    def cavitates(self) -> bool:
        return nominal(self.upstream_pa - self.drop_pa) <= self.vapour_pa + _MARGIN_PA


def _added_pa(options: CavitationOptions) -> float:
    return options.atmosphere_kpa * KPA if options.pressures_above == "atmosphere" else 0.0


def _state(point: Point, options: CavitationOptions) -> _State | None:
    values, stated_pa = point.values, (options.absolute_pressure_kpa or 0.0) * KPA
    if point.has("p1", "p2"):
        drop = values["p1"] - values["p2"]
    elif point.has("dp") and (point.has("p1") or stated_pa):
        drop = pressure_of_head_pa(values["dp"], point.liquid.density_kg_m3)
    else:
        return None
    return _State(point, values["p1"] + _added_pa(options) if point.has("p1") else stated_pa, drop)


def _states(readings: Readings, options: CavitationOptions) -> list[_State]:
    states = []
    for state in filter(None, (_state(point, options) for point in readings.flowing())):
        where = state.point.where("p1", "p2", "dp")
        if nominal(state.drop_pa) <= 0:
            message = tr(
                "The pressure must fall towards the throat, so the point is not used. A vacuum is negative."
            )
            readings.warn("impossible-reading", where, message)
        elif is_below(state.upstream_pa - state.drop_pa) or nominal(state.upstream_pa) <= state.vapour_pa:
            message = tr(
                "This absolute pressure is impossibly low, so the point is not used. Check --pressures-above."
            )
            readings.warn("impossible-reading", where, message)
        else:
            states.append(state)
            if state.cavitates:
                readings.warn(
                    "cavitation", where, tr("The throat cavitates here, so the point is not fitted.")
                )
    return states


def _point(state: _State, bore_m: Uncertain, resistance: Uncertain) -> CavitationPoint:
    point, vapour = state.point, state.vapour_pa
    velocity, density = point.velocity_m_s(bore_m), point.liquid.density_kg_m3
    return CavitationPoint.in_bore(
        point,
        bore_m,
        upstream_kpa=state.upstream_pa / KPA,
        throat_kpa=(state.upstream_pa - state.drop_pa) / KPA,
        drop_kpa=state.drop_pa / KPA,
        cavitation_number=cavitation.cavitation_number(state.upstream_pa, vapour, velocity, density),
        cavitates=state.cavitates,
        needed_pressure_kpa=cavitation.needed_pressure_pa(point.values["flow"], vapour, resistance) / KPA,
    )


def _resistance(readings: Readings, states: list[_State]) -> Uncertain:
    pairs = [Pair(s.point, s.point.values["flow"] ** 2, s.drop_pa) for s in states if not s.cavitates]
    readings.require(pairs)
    warn_of_slips(readings, [pairs])
    fit = fit_through_origin(pairs)
    fit.warn_of_scatter(readings, readings.sheet.file)
    return fit.value


def _reduce(readings: Readings, options: CavitationOptions) -> CavitationResult:
    states = _states(readings, options)
    resistance = _resistance(readings, states)
    fastest = max(states, key=lambda s: nominal(s.point.values["flow"]))
    bore_m, throat_m = readings.bore_m(options.bore_mm), readings.bore_m(options.throat_mm)
    density, vapour = fastest.point.liquid.density_kg_m3, fastest.vapour_pa
    upstream = (options.absolute_pressure_kpa or 0.0) * KPA or fastest.upstream_pa
    if nominal(upstream) <= vapour:
        message = tr("The water would already boil upstream. Is this a gauge pressure?")
        raise InputError.of("impossible", "--absolute-pressure-kpa", message)
    if is_below(zeta := cavitation.throat_zeta(resistance, bore_m, throat_m, density)):
        message = tr("R is below that of a throat with no loss. Check the throat's bore and the units.")
        readings.warn("impossible-coefficient", readings.sheet.file, message)
    wanted_l_h = options.wanted_flow_l_h or nominal(fastest.point.values["flow"]) / L_H
    theory = nominal(cavitation.throat_resistance(bore_m, throat_m, options.zeta, density))
    return CavitationResult.from_readings(
        readings,
        **against_theory(readings, resistance, theory),
        resistance_pa_s2_m6=resistance,
        zeta=zeta,
        upstream_kpa=nominal(upstream) / KPA,
        vapour_pressure_kpa=vapour / KPA,
        critical_flow_l_h=cavitation.critical_flow_m3_s(upstream, vapour, resistance) / L_H,
        wanted_flow_l_h=wanted_l_h,
        needed_pressure_kpa=cavitation.needed_pressure_pa(wanted_l_h * L_H, vapour, resistance) / KPA,
        atmosphere_kpa=_added_pa(options) / KPA or None,
        points=[_point(state, bore_m, resistance) for state in states],
    )


def _present(result: CavitationResult) -> Presentation:
    def state(point: CavitationPoint) -> Entry:
        return tr("cavitates") if point.cavitates else ""

    columns = {
        "Q, L/h": "flow_l_h",
        "p₁, kPa": "upstream_kpa",
        "p₂, kPa": "throat_kpa",
        "σ": "cavitation_number",
    }
    critical = tr("Critical flow at {pressure:.4g} kPa upstream", pressure=result.upstream_kpa)
    needed = tr("Pressure needed upstream for {flow:.4g} L/h", flow=result.wanted_flow_l_h)
    added = tr(
        "The sheet's are taken as gauge pressures, and {pressure:.4g} kPa is added.",
        pressure=result.atmosphere_kpa or 0,
    )
    return Presentation(
        title=tr("Cavitation at a throat"),
        headlines=[
            result.headline("R", "resistance_pa_s2_m6", "kPa/(L/s)²", scale=1 / _KPA_S2_L2),
            result.headline(tr("R by theory"), "theory", "kPa/(L/s)²", scale=1 / _KPA_S2_L2),
            *result.theory_headlines("")[1:],
            result.headline(tr("ζ up to the throat"), "zeta"),
            result.headline(critical, "critical_flow_l_h", "L/h"),
            result.headline(needed, "needed_pressure_kpa", "kPa"),
        ],
        notes=[
            " ".join([tr("Pressures here are absolute."), *[added] * bool(result.atmosphere_kpa)]),
            cavitation_caveat(),
        ],
        tables=[
            points_table(
                tr("Points"),
                result.points,
                {**columns, tr("p₁ needed, kPa"): "needed_pressure_kpa", "": state},
            ),
            shares_table([("ζ", result, "zeta"), (tr("Critical flow"), result, "critical_flow_l_h")]),
        ],
        charts=[_chart(result)],
        formulas=_formulas(result),
    )


def _chart(result: CavitationResult) -> Chart:
    widest_l_h = 1.05 * max(result.critical_flow_l_h, *(point.flow_l_h for point in result.points))
    flows, reserve_kpa = np.linspace(0, widest_l_h, 50), result.upstream_kpa - result.vapour_pressure_kpa
    traces = [
        *series_traces(result.points, "flow_l_h", "drop_kpa"),
        line("RQ²", flows, result.resistance_pa_s2_m6 * (flows * L_H) ** 2 / KPA),
        line(tr("Theory"), flows, (result.theory or 0.0) * (flows * L_H) ** 2 / KPA, reference=True),
        line(tr("Vapour pressure in the throat"), [0, widest_l_h], [reserve_kpa] * 2, reference=True),
    ]
    return Chart.of(tr("Drop to the throat"), "Q, L/h", "p₁ − p₂, kPa", traces)


def _formulas(result: CavitationResult) -> list[Formula]:
    resistance, vapour_pa = result.resistance_pa_s2_m6, result.vapour_pressure_kpa * KPA
    needed = vapour_pa, resistance, result.wanted_flow_l_h * L_H, result.needed_pressure_kpa * KPA
    return [
        formula(
            tr("Drop to the throat"),
            "p₁ − p₂ = RQ²;  R = Σ(Q²·Δp)/ΣQ⁴",
            worked("R = {} Pa·s²/m⁶", resistance),
        ),
        formula(
            tr("R by theory"),
            "R = ρ·(1 − (d/D)⁴ + ζ)/(2a²)",
            worked("R = {} Pa·s²/m⁶", result.theory),
            ("a", tr("area of the throat"), "m²"),
        ),
        critical_flow_formula(
            result.upstream_kpa * KPA, vapour_pa, resistance, result.critical_flow_l_h * L_H
        ),
        formula(
            tr("Absolute pressure needed upstream"),
            "p₁ = pᵥ + RQ²",
            worked("p₁ = {} + {} · {}² = {} Pa", *needed),
        ),
        formula(tr("Cavitation number"), "σ = 2(p₁ − pᵥ)/(ρv²)", "", ("v", tr("velocity upstream"), "m/s")),
    ]


def _needs(options: CavitationOptions) -> list[Need]:
    alone = [(DROP,)] if options.absolute_pressure_kpa else []
    return [NEEDS_FLOW, Need(((_UPSTREAM, _THROAT), (_UPSTREAM, DROP), *alone))]


EXPERIMENT = Experiment(
    name="cavitation",
    title=later("Cavitation at a throat"),
    summary=later("Fit p₁ − p₂ = RQ² at a throat, for the critical flow and the pressure needed."),
    options=CavitationOptions,
    result=CavitationResult,
    check=lambda options: refuse(throat_faults(options.bore_mm, options.throat_mm)),
    needs=_needs,
    reduce=_reduce,
    present=_present,
    checks=theory_checks,
    fluids="water",
    example_options={"bore_mm": 25, "throat_mm": 8, "u_flow_l_h": 10, "u_pressure_pa": 500},
    zero_row=False,
)
