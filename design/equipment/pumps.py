"""The catalogue pumps that meet a duty, each set in each mode, ranked by what a season costs."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple, get_args

import numpy as np

from ...catalogue import Component
from ...network.engine import Drive, Machine, NoValueError
from ...network.model import Installation, Pump, PumpMode
from ...physics.arrays import Floats
from ...physics.pumps import last_crossing_m3_s
from ..basis.prices import trade_name
from ..part_load.profiles import Profile
from ..results import PumpOption, UnfitPump

LOW_HEAD_M = 0.5  # few circulators can be set lower
_GREATEST_SHIFT = 0.025  # of the flows, for the sake of a round set point
_HEAD_PER_FLOW = 1.4  # the least share of head that moves the flows by a share of 1, in any mode
_STEPPED_SURPLUS = 0.1  # of the flows, from a pump that cannot be turned down to the duty


class Duty(NamedTuple):
    flow_m3_s: float
    head_m: float
    season_flows_m3_s: Floats  # at each level of the profile
    slack: tuple[float, float]  # the shares by which the flows may fall and rise
    in_parallel: bool = False

    def is_met_by(self, head_m: float, greatest_shift: float = _GREATEST_SHIFT) -> bool:
        fall, rise = min(self.slack[0], _GREATEST_SHIFT), min(self.slack[1], greatest_shift)
        return -_HEAD_PER_FLOW * fall - 1e-4 <= head_m / self.head_m - 1 <= _HEAD_PER_FLOW * rise + 1e-4


class Ranking(NamedTuple):
    options: list[PumpOption]
    unfit: list[UnfitPump]


def rank_pumps(
    duty: Duty, pumps: Sequence[Component], installation: Installation, profile: Profile
) -> Ranking:
    # Pumps in parallel share the flow steadily only on falling curves.
    wanted = installation.design.pump_mode or ("fixed-speed" if duty.in_parallel else None)
    modes: tuple[PumpMode, ...] = (wanted,) if wanted else get_args(PumpMode)
    options, unfit = [], []
    for component in pumps if duty.flow_m3_s > 0 and duty.head_m > 0 else ():
        with suppress(NoValueError):  # a pump with no curve cannot be judged
            machine = Machine.of(component)
            greatest_m = _full_head_m(machine, duty.flow_m3_s)
            reaches = duty.flow_m3_s <= machine.last_flow_m3_s and greatest_m >= duty.head_m
            drives = [d for mode in modes if reaches and (d := _set_to(duty, component, machine, mode))]
            options += [_option(duty, component, drive, installation, profile) for drive in drives]
            if not drives:
                unfit.append(_unfit(component, machine, wanted, greatest_m, reaches=reaches))
    return Ranking(sorted(options, key=_running_cost), unfit)


def _running_cost(option: PumpOption) -> list[float]:
    """With free electricity, or no hours, the draw still decides."""
    figures = (option.cost_per_year, option.kwh_per_year, option.electrical_power_w)
    return [np.inf if figure is None else figure for figure in figures]


def pump_of(option: PumpOption) -> Pump:
    return Pump(id=option.id, mode=option.mode, head_m=option.set_head_m, speed=option.speed or 1)


def bare_pump(duty: Duty) -> Pump:
    """A constant head, for a duty that no catalogue pump meets."""
    heads_m = (round(duty.head_m, digits) for digits in (2, 3) if duty.head_m > 0)
    return Pump.model_construct(head_m=next(filter(duty.is_met_by, heads_m), round(max(duty.head_m, 0.0), 6)))


def _full_head_m(machine: Machine, flow_m3_s: float) -> float:
    return max(float(machine.full(np.array([flow_m3_s]))[0][0]), 0.0)


def _unfit(
    component: Component, machine: Machine, mode: PumpMode | None, greatest_m: float, *, reaches: bool
) -> UnfitPump:
    if not reaches:
        return UnfitPump(id=component.id, reason="too-weak", greatest_head_m=greatest_m)
    lacks_mode = not machine.regulated and mode not in (None, "fixed-speed")
    return UnfitPump(
        id=component.id, reason="no-such-mode" if lacks_mode else "too-strong", greatest_head_m=greatest_m
    )


def _set_to(duty: Duty, component: Component, machine: Machine, mode: PumpMode) -> Drive | None:
    """The pump at the roundest set point that keeps the balance."""
    if mode == "fixed-speed" and duty.is_met_by(_full_head_m(machine, duty.flow_m3_s), _STEPPED_SURPLUS):
        return Drive.of(Pump(id=component.id, mode=mode), machine)
    slowest_m = machine.slowest_head_m(duty.flow_m3_s)
    slowest_m = LOW_HEAD_M if slowest_m is None else slowest_m
    if not machine.regulated or slowest_m > duty.head_m:
        return None
    for pump in _set_points(duty, component.id, machine, mode):
        with suppress(NoValueError):  # rounded up past the top of the curve
            drive = Drive.of(pump, machine)
            head_m = drive.head_m(duty.flow_m3_s) or 0.0
            if duty.is_met_by(head_m) and head_m >= slowest_m:
                return drive
    return None


def _set_points(duty: Duty, name: str, machine: Machine, mode: PumpMode) -> Iterator[Pump]:
    flow, head = duty.flow_m3_s, duty.head_m
    if mode == "fixed-speed":
        if machine.at_top_speed:
            similar = last_crossing_m3_s(
                machine.at_top_speed, lambda q: head * (q / flow) ** 2, 5 * machine.last_flow_m3_s
            )
            speeds = (round(flow / max(similar, flow), digits) for digits in (2, 3, 5))
            yield from (Pump(id=name, mode=mode, speed=speed) for speed in speeds if speed)
        return
    if mode == "proportional-pressure":
        # The set head is where the control line, through half of it at rest, meets the full curve.
        meets = last_crossing_m3_s(
            machine.full, lambda q: 2 * head * q / (q + flow), 3 * machine.last_flow_m3_s
        )
        head = 2 * head * meets / (meets + flow)
    yield from (Pump(id=name, mode=mode, head_m=round(head, digits)) for digits in (1, 2, 3, 5))


def _option(
    duty: Duty, component: Component, drive: Drive, installation: Installation, profile: Profile
) -> PumpOption:
    @cache
    def draw(flow_m3_s: float) -> tuple[float, bool] | None:
        return drive.machine.draw_w(flow_m3_s, drive.head_m(flow_m3_s) or 0.0) if drive.machine else None

    at_duty = draw(round(duty.flow_m3_s, 12))
    draws = [draw(round(flow, 12)) for flow in duty.season_flows_m3_s.tolist()]
    known = [found for found in (*draws, at_duty) if found]
    kwh, cost = profile.total(np.array(known)[:-1, 0], installation.energy) if known else (None, None)
    mode = drive.pump.mode or "fixed-speed"
    return PumpOption(
        id=component.id,
        name=trade_name(component),
        mode=mode,
        set_head_m=drive.pump.head_m,
        speed=drive.pump.speed if mode == "fixed-speed" else None,
        head_m=drive.head_m(duty.flow_m3_s) or 0.0,
        electrical_power_w=at_duty[0] if at_duty else None,
        estimated=any(estimated for _, estimated in known),
        kwh_per_year=kwh,
        cost_per_year=cost,
        source=drive.machine.source.source if drive.machine and drive.machine.source else "",
    )
