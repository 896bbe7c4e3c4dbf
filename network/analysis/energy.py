"""What the pumps deliver, what the network asks of them, and what that costs."""

import numpy as np

from ...core import L_H
from ...core.deferred import Deferred
from ...physics.pumps import hydraulic_power_w
from ..components.pump import Drive
from ..model.installation import Energy
from ..results import CurvePoint, EnergyResult, LossTotals, PumpResult
from .solution import Solution
from .system_curve import FLOW_SHARES, system_curve

MOST_SYSTEM_CURVES = 8


def pump_results(solution: Solution, *, curves: bool) -> list[PumpResult]:
    drives = solution.network.contents.drives.items()
    return [_pump(solution, *drive, curves and at < MOST_SYSTEM_CURVES) for at, drive in enumerate(drives)]


def energy_result(pumps: list[PumpResult], energy: Energy) -> EnergyResult:
    power_w = sum(pump.power_w for pump in pumps)
    draws = [pump.electrical_power_w for pump in pumps if pump.electrical_power_w is not None]
    draw_w = sum(draws) if pumps and len(draws) == len(pumps) else None
    return EnergyResult(
        power_w=power_w,
        kwh_per_year=energy.kwh_per_year(power_w),
        cost_per_year=energy.cost_per_year(power_w),
        electrical_power_w=draw_w,
        electrical_kwh_per_year=None if draw_w is None else energy.kwh_per_year(draw_w),
        electrical_cost_per_year=None if draw_w is None else energy.cost_per_year(draw_w),
        **energy.model_dump(),
    )


def loss_totals(solution: Solution, pumps: list[PumpResult]) -> LossTotals:
    linear_w, minor_w = (
        float(loss @ solution.flow_size_m3_s) for loss in (solution.linear_loss_pa, solution.minor_loss_pa)
    )
    running = [pump for pump in pumps if pump.hydraulic_power_w > 0]
    system = solution.system
    one_loop = len(running) == 1 and system.anchored.sum() < 2 and not system.draw_m3_s.any()
    flow_m3_s = running[0].flow_l_h * L_H if one_loop else None
    return LossTotals(
        linear_w=linear_w,
        minor_w=minor_w,
        linear_pa=linear_w / flow_m3_s if flow_m3_s else None,
        minor_pa=minor_w / flow_m3_s if flow_m3_s else None,
    )


def _pump(solution: Solution, link: int, drive: Drive, curves: bool) -> PumpResult:
    network, machine = solution.network, drive.machine
    flow_m3_s, rise_pa = float(solution.flow_m3_s[link]), float(solution.rise_pa[link])
    head_m = rise_pa / network.system.laws.pa_per_m
    hydraulic_w = float(hydraulic_power_w(solution.flow_m3_s[link], solution.rise_pa[link]))
    idle = drive.stopped or network.system.closed[link]
    draw = (0.0, False) if idle else machine.draw_w(flow_m3_s, head_m) if machine else None
    return PumpResult(
        id=network.links[link].id,
        catalogue_id=drive.pump.id,
        flow_l_h=flow_m3_s / L_H,
        pressure_pa=rise_pa,
        head_m=head_m,
        hydraulic_power_w=hydraulic_w,
        power_w=hydraulic_w / network.installation.energy.efficiency,
        electrical_power_w=draw[0] if draw else None,
        electrical_estimated=bool(draw and draw[1]),
        source=machine.source.citation if machine and machine.source else None,
        pump_curve=_pump_curve(drive, flow_m3_s) if curves and not idle else [],
        system_curve=Deferred(lambda: system_curve(solution, link))
        if curves and not idle and flow_m3_s > 0
        else [],
    )


def _pump_curve(drive: Drive, duty_m3_s: float) -> list[CurvePoint]:
    if drive.imposed_flow_m3_s is not None:
        return []
    last_m3_s = max(drive.machine.last_flow_m3_s if drive.machine else 0.0, FLOW_SHARES[-1] * duty_m3_s)
    flows = np.unique(np.append(np.linspace(0, last_m3_s, 25), max(duty_m3_s, 0.0)))
    heads = drive.curve(flows)[0] if drive.curve else np.full_like(flows, drive.steady_head_m)
    return [
        CurvePoint(flow_l_h=flow / L_H, head_m=head)
        for flow, head in zip(flows, heads, strict=True)
        if head >= 0
    ]
