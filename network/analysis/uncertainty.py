"""How the coefficients' uncertainty carries to the pumps and the bill: the GUM's linear law.

One linear solve gives an output's sensitivity to a further loss in every section at once, because
the network's response is symmetric. Parts of one type share one error, and values of one
laboratory run are correlated through the errors that they name.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...core import L_H, MM
from ...physics.arrays import Floats, Ints
from ...physics.coverage import coverage_factor
from ..assembly.arrays import Usage
from ..results import Driver, Interval, PumpResult, PumpUncertainty, Uncertainty
from ..solver.laws import as_column
from .solution import Solution

_MOST_PUMPS = 50

ErrorKey = tuple[object, str]


class Doubt(NamedTuple):
    """One coefficient's error: the extra drop that one standard uncertainty puts in each of its sections."""

    usage: Usage
    links: Ints
    drop_pa: Floats
    weights: dict[ErrorKey, float]  # on independent errors; their squares sum to 1
    assumed: bool


def uncertainty_of(solution: Solution, pumps: list[PumpResult]) -> Uncertainty:
    installation = solution.network.installation
    doubts, energy = doubts_of(solution) if pumps else [], installation.energy
    unstated = [
        usage for usage in solution.network.terms.usages if usage.value is None or usage.value.u is None
    ]
    links = list(solution.network.contents.drives)
    power: Interval | None = None
    drivers: list[Driver] = []
    if doubts:
        effects = _effects(doubts, _power_sensitivity(solution, links) / energy.efficiency)
        power = _interval(sum(pump.power_w for pump in pumps), doubts, effects, least=0.0)
        drivers = _drivers(doubts, effects, energy.cost_per_year(1.0))
    chosen = zip(links[:_MOST_PUMPS], pumps, strict=False) if doubts else ()
    return Uncertainty(
        pumps=[_pump(solution, link, pump, doubts) for link, pump in chosen],
        power_w=power,
        kwh_per_year=_scaled(power, energy.kwh_per_year(1.0)),
        cost_per_year=_scaled(power, energy.cost_per_year(1.0)),
        drivers=drivers,
        unstated=list(dict.fromkeys(usage.basis.id for usage in unstated)),
        unstated_share=sum(solution.term_share[usage.terms].sum() for usage in unstated),
        assumed_u_percent=installation.unstated_u_percent,
    )


def doubts_of(solution: Solution) -> list[Doubt]:
    terms, assumed = solution.network.terms, (solution.network.installation.unstated_u_percent or 0.0) / 100
    doubts = []
    for number, usage in enumerate(terms.usages):
        value, links = usage.value, terms.link[usage.terms]
        own_error: dict[ErrorKey, float] = {(number, ""): 1.0}
        if value and value.u:
            size = math.hypot(*value.u_parts.values())
            weights: dict[ErrorKey, float] = (
                {(value.run, name): part / size for name, part in value.u_parts.items()}
                if size
                else own_error
            )
            doubts.append(
                Doubt(usage, links, _drop_per_value(solution, usage, value.u) * value.u, weights, False)
            )
        elif assumed and not (value and value.u == 0):
            drop_pa = solution.term_loss_pa[usage.terms] * np.sign(solution.flow_m3_s[links]) * assumed
            # A valve has one assumed error, whatever its setting.
            doubts.append(Doubt(usage, links, drop_pa, {(None, usage.basis.id): 1.0}, True))
    return doubts


def _drop_per_value(solution: Solution, usage: Usage, u: float) -> Floats:
    terms, laws, flow = solution.network.terms, solution.system.laws, solution.state.flow_m3_s
    links, quantity = terms.link[usage.terms], usage.basis.quantity
    if quantity == "roughness_mm":
        step_mm = u / 1000
        rougher = laws.with_roughness(as_column(step_mm * MM / solution.network.ducts.diameter_m))
        return (rougher.pipe_drop(flow) - laws.pipe_drop(flow))[:, 0].take(links) / step_mm
    if quantity == "friction_factor" or usage.basis.law:
        drop_pa = solution.term_loss_pa[usage.terms] * np.sign(solution.flow_m3_s[links])
        return np.asarray(drop_pa * (-2 if quantity == "kv" else 1) / terms.value[usage.terms])
    return laws.part_drop(links, terms.quadratic_per_value[usage.terms], 0.0, solution.flow_m3_s)


def _sensitivity(solution: Solution, links: list[int], per_flow: Floats, per_rise: Floats) -> Floats:
    """d(Σ per_flow·Q + per_rise·rise over these pumps) / d(a further drop in each section)."""
    state, system = solution.state, solution.system
    imposed = system.imposed[links]
    rise_slope = system.laws.rise(state.flow_m3_s).slope_pa_s_m3[links, 0]
    push, flow = np.zeros_like(state.flow_m3_s), np.zeros_like(state.flow_m3_s)
    push[links, 0] = np.where(imposed, 0.0, -(per_flow + per_rise * rise_slope))
    flow[links, 0] = np.where(imposed, per_rise, 0.0)
    for _ in range(3):  # further passes remove the rounding of sections that have no loss
        change, rise = system.equations.step(state.slope_pa_s_m3, push, flow, 0.0)
        flow = flow + change
        push = push + system.laplacian.difference(rise) - state.slope_pa_s_m3 * change
    return flow[:, 0]


def _power_sensitivity(solution: Solution, links: list[int]) -> Floats:
    flow, rise = solution.flow_m3_s[links], solution.rise_pa[links]
    working = (flow > 0) & (rise > 0)
    return _sensitivity(solution, links, rise * working, flow * working)


def _pump(solution: Solution, link: int, pump: PumpResult, doubts: list[Doubt]) -> PumpUncertainty:
    one, none = np.ones(1), np.zeros(1)
    flow = _effects(doubts, _sensitivity(solution, [link], one / L_H, none))
    pressure = power = None
    if link not in solution.system.dividing:
        pressure = _interval(
            pump.pressure_pa, doubts, _effects(doubts, _sensitivity(solution, [link], none, one))
        )
        per_drop = _power_sensitivity(solution, [link]) / solution.network.installation.energy.efficiency
        power = _interval(pump.power_w, doubts, _effects(doubts, per_drop), least=0.0)
    return PumpUncertainty(
        id=pump.id, flow_l_h=_interval(pump.flow_l_h, doubts, flow), pressure_pa=pressure, power_w=power
    )


def _effects(doubts: list[Doubt], per_drop: Floats) -> list[float]:
    return [float(per_drop[doubt.links] @ doubt.drop_pa) for doubt in doubts]


def _by_error(doubts: list[Doubt], effects: Iterable[float]) -> dict[ErrorKey, float]:
    totals: dict[ErrorKey, float] = defaultdict(float)
    for doubt, effect in zip(doubts, effects, strict=True):
        for error, weight in doubt.weights.items():
            totals[error] += effect * weight
    return totals


def _interval(value: float, doubts: list[Doubt], effects: list[float], least: float = -math.inf) -> Interval:
    totals = _by_error(doubts, effects)
    u = math.hypot(*totals.values())
    half_width = u * _coverage_factor(doubts, totals) if u else 0.0
    return Interval(value=value, u=u, low=max(value - half_width, least), high=value + half_width)


def _coverage_factor(doubts: list[Doubt], totals: dict[ErrorKey, float]) -> float:
    """Student's t at Welch–Satterthwaite's degrees of freedom; a run has those of its weakest value."""
    freedom: dict[object, float] = {}
    for doubt in doubts:
        if doubt.usage.value and doubt.usage.value.dof and not doubt.assumed:
            source = next(iter(doubt.weights))[0]
            freedom[source] = min(freedom.get(source, math.inf), doubt.usage.value.dof)
    variances: dict[object, float] = defaultdict(float)
    for (source, _), total in totals.items():
        variances[source] += total**2
    return coverage_factor((variance**0.5, freedom.get(source)) for source, variance in variances.items())


def _drivers(doubts: list[Doubt], effects: list[float], cost_per_w: float) -> list[Driver]:
    totals = _by_error(doubts, effects)
    variance = sum(total**2 for total in totals.values())
    drivers = [
        Driver(
            id=doubt.usage.basis.id,
            setting=doubt.usage.value.setting if doubt.usage.value else None,
            assumed=doubt.assumed,
            u_cost_per_year=abs(effect) * cost_per_w,
            share=effect * sum(weight * totals[error] for error, weight in doubt.weights.items()) / variance,
        )
        for doubt, effect in zip(doubts, effects, strict=True)
        if effect and variance
    ]
    return sorted(drivers, key=lambda driver: -driver.share)


def _scaled(interval: Interval | None, factor: float) -> Interval | None:
    return interval and Interval(**{name: number * factor for name, number in interval})
