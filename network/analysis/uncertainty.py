"""How the coefficients' uncertainty carries to the pumps, the rooms and the bill: the GUM's linear law."""

import math
from collections import defaultdict

import numpy as np

from ...catalogue.spreads import Spread, class_spread
from ...core import L_H
from ...core.deferred import Deferred
from ...physics.arrays import Floats
from ...physics.coverage import coverage_factor
from ..results import (
    AssumedSpread,
    BalanceOdds,
    Driver,
    FlowDriver,
    Interval,
    PumpResult,
    PumpUncertainty,
    TerminalUncertainty,
    Uncertainty,
)
from .doubts import assumed
from .response import Effects, Response
from .solution import Solution

_MOST_PUMPS = 50
_BALANCE_DRAWS = 4000
_MOST_DRAWN_ENTRIES = 2_000_000  # terminals times draws, at one time


def uncertainty_of(solution: Solution, pumps: list[PumpResult], *, balance: bool = False) -> Uncertainty:
    network, response = solution.network, Response(solution)
    energy, links = network.installation.energy, list(network.contents.drives)
    unstated = [usage for usage in network.terms.usages if usage.value is None or usage.value.u is None]
    power: Interval | None = None
    drivers: list[Driver] = []
    if response.doubts and pumps:
        effects = _power_effects(response, links)
        power = _interval(response, sum(pump.power_w for pump in pumps), effects, least=0.0)
        drivers = _drivers(response, effects, energy.cost_per_year(1.0))
    chosen = zip(links[:_MOST_PUMPS], pumps, strict=False) if response.doubts else ()
    has_rooms = bool(response.doubts and network.terminals.size)
    spreads = [doubt.spread for doubt in response.doubts if doubt.spread]
    if any(pump.electrical_power_w for pump in pumps):
        spreads.append(assumed(network.installation, class_spread("pump_draw")))
    return Uncertainty(
        pumps=[_pump(response, link, pump, power if len(pumps) == 1 else None) for link, pump in chosen],
        power_w=power,
        kwh_per_year=power and power.scaled(energy.kwh_per_year(1.0)),
        cost_per_year=power and power.scaled(energy.cost_per_year(1.0)),
        terminals=Deferred(lambda: _terminals(response)) if has_rooms else [],
        balance=_balance(response) if balance and has_rooms else None,
        drivers=drivers,
        spreads=[_described(spread) for spread in dict.fromkeys(spreads) if spread.share],
        unstated=list(dict.fromkeys(usage.basis.id for usage in unstated)),
        unstated_share=sum(solution.term_share[usage.terms].sum() for usage in unstated),
        assumed_u_percent=network.installation.unstated_u_percent,
    )


def _described(spread: Spread) -> AssumedSpread:
    return AssumedSpread(group=spread.group, u_percent=100 * spread.share, basis=spread.basis)


def _power_effects(response: Response, links: list[int]) -> Effects:
    solution = response.solution
    flow, rise = solution.flow_m3_s[links], solution.rise_pa[links]
    per_w = ((flow > 0) & (rise > 0)) / solution.network.installation.energy.efficiency
    return response.of_pumps(links, rise * per_w, flow * per_w)


def _pump(response: Response, link: int, pump: PumpResult, power_w: Interval | None) -> PumpUncertainty:
    """`power_w` is its power, where that is already known."""
    one, none = np.ones(1), np.zeros(1)
    flow = _interval(response, pump.flow_l_h, response.of_pumps([link], one / L_H, none))
    pressure = power = None
    if link not in response.solution.system.dividing:
        pressure = _interval(response, pump.pressure_pa, response.of_pumps([link], none, one))
        power = power_w or _interval(response, pump.power_w, _power_effects(response, [link]), least=0.0)
    head = pressure and pressure.scaled(1 / response.solution.system.laws.pa_per_m)
    return PumpUncertainty(id=pump.id, flow_l_h=flow, pressure_pa=pressure, head_m=head, power_w=power)


def _terminals(response: Response) -> list[TerminalUncertainty]:
    network, effects = response.solution.network, response.of_terminals
    flows_l_h = response.solution.flow_m3_s[network.terminals] / L_H
    return [
        TerminalUncertainty(id=network.links[link].id, flow_l_h=_interval_of(response, flow_l_h, parts))
        for link, flow_l_h, parts in zip(
            network.terminals, flows_l_h, response.independent(effects), strict=True
        )
    ]


def _balance(response: Response) -> BalanceOdds | None:
    """Draws of the linear model, since the flows err together and no formula gives their joint chance."""
    network, effects = response.solution.network, response.of_terminals
    flow_l_h, wanted_l_h = (
        response.solution.flow_m3_s[network.terminals] / L_H,
        network.design_flow_m3_s / L_H,
    )
    running = np.flatnonzero(~network.system.closed[network.terminals])
    if not running.size:
        return None
    deviation = (np.abs(flow_l_h) / wanted_l_h - 1)[running, None]
    parts = (response.independent(effects) * (np.sign(flow_l_h) / wanted_l_h)[:, None])[running]
    tolerance_percent = network.installation.design.limits.flow_tolerance_percent
    random, misses, kept = np.random.default_rng(0), np.zeros(running.size), 0
    for draws in np.array_split(
        np.arange(_BALANCE_DRAWS), running.size * _BALANCE_DRAWS // _MOST_DRAWN_ENTRIES + 1
    ):
        drawn = deviation + parts @ random.standard_normal((parts.shape[1], draws.size))
        outside = 100 * np.abs(drawn) > tolerance_percent
        misses += outside.sum(axis=1) / _BALANCE_DRAWS
        kept += int((~outside.any(axis=0)).sum())
    variances = (response.variances(effects) / wanted_l_h[:, None] ** 2)[running]
    return BalanceOdds(
        tolerance_percent=tolerance_percent,
        probability=kept / _BALANCE_DRAWS,
        expected_outside=misses.sum(),
        likeliest_outside=network.links[network.terminals[running[misses.argmax()]]].id
        if misses.any()
        else None,
        drivers=_flow_drivers(response, (misses if misses.any() else np.ones_like(misses)) @ variances),
    )


def _flow_drivers(response: Response, variances: Floats) -> list[FlowDriver]:
    by_part: dict[tuple[str, str], float] = defaultdict(float)
    for doubt, variance in zip(response.doubts, variances, strict=True):
        by_part[doubt.id, doubt.name] += variance
    drivers = [
        FlowDriver(id=id, name=name, share=variance / variances.sum())
        for (id, name), variance in by_part.items()
        if variance
    ]
    return sorted(drivers, key=lambda driver: -driver.share)


def _interval(response: Response, value: float, effects: Effects, least: float = -math.inf) -> Interval:
    return _interval_of(response, value, response.independent(effects), least)


def _interval_of(response: Response, value: float, parts: Floats, least: float = -math.inf) -> Interval:
    u = math.sqrt(parts @ parts)
    half_width = u * _coverage_factor(response, parts) if u else 0.0
    return Interval(value=value, u=u, low=max(value - half_width, least), high=value + half_width)


def _coverage_factor(response: Response, parts: Floats) -> float:
    """Student's t at Welch–Satterthwaite's degrees of freedom; a run has those of its weakest value."""
    freedom: dict[object, float] = {}
    for doubt in response.doubts:
        if doubt.value and doubt.value.dof:
            source = next(iter(doubt.weights))[0]
            freedom[source] = min(freedom.get(source, math.inf), doubt.value.dof)
    variances: dict[object, float] = defaultdict(float)
    for (source, _), part in zip(response.errors, parts.tolist(), strict=False):
        variances[source] += part**2
    pieces = parts[len(response.errors) :]
    variances[None] += float(pieces @ pieces)
    return coverage_factor((variance**0.5, freedom.get(source)) for source, variance in variances.items())


def _drivers(response: Response, effects: Effects, cost_per_w: float) -> list[Driver]:
    variances = response.variances(effects)
    own = np.bincount(effects.owner, effects.own**2, len(response.doubts))
    alone = np.sqrt(effects.common**2 * (response.weights**2).sum(axis=1) + own)
    drivers = [
        Driver(
            id=doubt.id,
            name=doubt.name,
            setting=doubt.value.setting if doubt.value else None,
            assumed=doubt.spread is not None,
            u_cost_per_year=u * cost_per_w,
            share=variance / variances.sum(),
        )
        for doubt, u, variance in zip(response.doubts, alone, variances, strict=True)
        if u and variances.sum()
    ]
    return sorted(drivers, key=lambda driver: -driver.share)
