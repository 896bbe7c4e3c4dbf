"""The catalogue pumps that can be set to a duty, ranked by their price and what they cost to run."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple, get_args

import numpy as np

from ...catalogue import Catalogue, Component
from ...network.engine import Drive, Machine, NoValueError
from ...network.model import Installation, Pump, PumpMode
from ...physics.arrays import Floats
from ...physics.discounting import present_worth_factor
from ..basis.duty import Duty
from ..basis.prices import price_of
from ..part_load.profiles import Profile
from ..results import PumpOption, RealPump, UnfitPump

_SHORT_OF_HEAD = 0.02  # may be given up for a lower set point: it costs 1 % of the flow
_HEAD_PER_FLOW = 1.4  # the least share of head that moves the flows by a share of 1, in any mode
_SET_POINTS_OFFERED = 3  # of a pump in a mode, for heads at which the valves' steps do not balance
_FAR_TOO_STRONG = 2.2  # times the lowest head on offer; constant pressure starts at twice the proportional
_SPEED_STEPS, _SPEED_STEPS_IN_PARALLEL = 100, 1000


class Offer(NamedTuple):
    """A pump in one mode: the lowest set points that reach the duty, and the first one's costs."""

    option: PumpOption
    drives: list[Drive]


class Ranking(NamedTuple):
    options: list[PumpOption]
    unfit: list[UnfitPump]


@dataclass(frozen=True)
class Market:
    """The pumps that one section may have, and the season over which they are costed."""

    pumps: Sequence[Component]
    installation: Installation
    profile: Profile
    season_shares: Floats  # of the duty's flow, at each level of the profile
    in_parallel: bool = False

    def offers(self, duty: Duty) -> list[Offer]:
        """From the cheapest; but a mode that would starve a circuit open alone comes last."""
        found = [
            (component, drives)
            for component, machine in self._machines(duty)
            for mode in self._modes
            if (drives := list(islice(self._drives(duty, component, machine, mode), _SET_POINTS_OFFERED)))
        ]
        serving = (drives[0] for _, drives in found if duty.serves_each_alone(drives[0]))
        lowest_m = min(map(duty.head_from, serving), default=np.inf)
        offers = [
            Offer(self._option(duty, component, drives[0]), drives)
            for component, drives in found
            if duty.head_from(drives[0]) <= _FAR_TOO_STRONG * lowest_m
        ]
        return sorted(offers, key=lambda o: (not duty.serves_each_alone(o.drives[0]), *self._cost(o.option)))

    def ranking(self, duty: Duty, slack: tuple[float, float], chosen: Drive | None) -> Ranking:
        """Those that would serve with the valves as set. The flows may fall and rise by the `slack`."""
        options, unfit = [], []
        picky = chosen is None or duty.serves_each_alone(chosen)
        for component, machine in self._machines(duty):
            firsts = (next(self._drives(duty, component, machine, mode), None) for mode in self._modes)
            near = [drive for drive in firsts if drive and _keeps_balance(duty, slack, drive)]
            drives = {d.pump.mode: d for d in near if not picky or duty.serves_each_alone(d)}
            if chosen and chosen.pump.id == component.id:
                drives[chosen.pump.mode] = chosen
            options += [
                (drive is not chosen, self._option(duty, component, drive)) for drive in drives.values()
            ]
            if not drives:
                unfit.append(self._unfit(duty, component, machine, starves=bool(near)))
        options.sort(key=lambda pair: (pair[0], *self._cost(pair[1])))
        return Ranking([option for _, option in options], unfit)

    @property
    def _wanted(self) -> PumpMode | None:
        """Pumps in parallel share the flow steadily only on falling curves."""
        return self.installation.design.pump_mode or ("fixed-speed" if self.in_parallel else None)

    @property
    def _modes(self) -> tuple[PumpMode, ...]:
        return (self._wanted,) if self._wanted else get_args(PumpMode)

    def _machines(self, duty: Duty) -> Iterator[tuple[Component, Machine]]:
        for component in self.pumps if duty.flow_m3_s > 0 and duty.head_m > 0 else ():
            with suppress(NoValueError):  # a pump with no curve cannot be judged
                yield component, Machine.of(component)

    def _drives(self, duty: Duty, component: Component, machine: Machine, mode: PumpMode) -> Iterator[Drive]:
        """Each setting of its dial that reaches the duty, from the lowest."""
        if not _reaches(duty, machine):
            return
        flow_m3_s, dial = duty.flow_m3_s, self._dial(machine, mode, duty)
        least_m = duty.head_m * (1 - (1e-6 if self.in_parallel else _SHORT_OF_HEAD))
        least_m = max(least_m, duty.firm_m, machine.slowest_head_m(flow_m3_s) or 0.0)

        bare = Pump.model_construct(id=component.id, mode=mode)

        def set_to(keys: dict[str, float]) -> Drive:
            return Drive.of(bare.model_copy(update=keys), machine)

        first = bisect_left(dial, least_m, key=lambda keys: duty.head_from(set_to(keys)))
        yield from map(set_to, dial[first:])

    def _dial(self, machine: Machine, mode: PumpMode, duty: Duty) -> list[dict[str, float]]:
        """The keys of each setting. A free speed takes a service menu or a signal, so is on request."""
        if mode != "fixed-speed":
            most_m = min(_full_head_m(machine, duty.flow_m3_s), 0.999 * machine.head_at_rest_m)
            return [{"head_m": head_m} for head_m in machine.dial_m(mode) if head_m <= most_m]
        if machine.stages:
            return [{"stage": stage} for stage in machine.stages]
        if not (self._wanted and machine.regulated and machine.at_top_speed and machine.least_speed):
            return [{}]
        steps = _SPEED_STEPS_IN_PARALLEL if self.in_parallel else _SPEED_STEPS
        return [{"speed": n / steps} for n in range(1, steps + 1) if n / steps >= machine.least_speed]

    def _cost(self, option: PumpOption) -> list[float]:
        """Without prices the smallest pump is taken for the cheapest. Free electricity leaves the draw."""
        draws = Machine.of(next(pump for pump in self.pumps if pump.id == option.id)).draws_w
        size_w = float(draws.values.max()) if draws else None
        figures = (
            option.life_cost,
            size_w,
            option.cost_per_year,
            option.kwh_per_year,
            option.electrical_power_w,
        )
        return [np.inf if figure is None else figure for figure in figures]

    def _unfit(self, duty: Duty, component: Component, machine: Machine, *, starves: bool) -> UnfitPump:
        wanted = self._wanted
        reasons = {
            "too-weak": not _reaches(duty, machine),
            "no-such-mode": wanted not in (None, "fixed-speed") and not machine.dial_m(self._modes[0]),
            "starves-one-circuit": starves,
            "too-strong": True,
        }
        reason = next(reason for reason, holds in reasons.items() if holds)
        greatest_m = _full_head_m(machine, duty.flow_m3_s)
        return UnfitPump.model_validate(
            {
                "id": component.id,
                "name": component.trade_name,
                "reason": reason,
                "greatest_head_m": greatest_m,
            }
        )

    def _option(self, duty: Duty, component: Component, drive: Drive) -> PumpOption:
        machine, brief = drive.machine or Machine.of(component), self.installation.design
        flows = duty.flow_m3_s * np.append(self.season_shares.round(6), 1.0)  # the duty comes last
        heads_m = drive.curve(flows)[0] if drive.curve else np.full_like(flows, drive.steady_head_m)
        draws_w, estimated = machine.draws_at(flows, heads_m) or (None, False)
        energy, price = self.installation.energy, price_of(self.installation, component)
        kwh, cost = (None, None) if draws_w is None else self.profile.total(draws_w[:-1], energy)
        worth = present_worth_factor(brief.discount_percent / 100, brief.years)
        mode = drive.pump.mode or "fixed-speed"
        return PumpOption(
            id=component.id,
            name=component.trade_name,
            mode=mode,
            set_head_m=drive.pump.head_m,
            speed=drive.pump.speed if mode == "fixed-speed" and not drive.pump.stage else None,
            stage=drive.pump.stage,
            head_m=heads_m[-1],
            electrical_power_w=None if draws_w is None else draws_w[-1],
            estimated=estimated,
            curve_estimated=machine.estimated,
            kwh_per_year=kwh,
            cost_per_year=cost,
            price=price.amount if price else None,
            example_price=bool(price and price.example),
            life_cost=price.amount + worth * cost if price and cost is not None else None,
            source=machine.source.citation if machine.source else "",
        )


def real_pumps(catalogue: Catalogue, generic_id: str | None, duty: Duty) -> Iterator[RealPump]:
    """The makers' pumps of a generic class, which is their `series`, that reach the duty."""
    for component in catalogue.search(kind="pump", series=generic_id) if generic_id else ():
        with suppress(NoValueError):
            if _reaches(duty, machine := Machine.of(component)):
                yield RealPump(
                    id=component.id,
                    name=component.trade_name,
                    greatest_head_m=_full_head_m(machine, duty.flow_m3_s),
                    curve_estimated=machine.estimated,
                )


def bare_drive(duty: Duty) -> Drive:
    """A constant head, for a duty that no catalogue pump meets."""
    head_m = max(duty.head_m, 1.005 * duty.firm_m, 0.0)  # the margin outlasts the rounding
    return Drive(Pump.model_construct(head_m=float(f"{head_m:.3g}")))


def _keeps_balance(duty: Duty, slack: tuple[float, float], drive: Drive) -> bool:
    fall, rise = (_HEAD_PER_FLOW * share + 1e-4 for share in slack)
    return -fall <= duty.head_from(drive) / duty.head_m - 1 <= rise


def _reaches(duty: Duty, machine: Machine) -> bool:
    return duty.flow_m3_s <= machine.last_flow_m3_s and _full_head_m(machine, duty.flow_m3_s) >= duty.head_m


def _full_head_m(machine: Machine, flow_m3_s: float) -> float:
    return max(float(machine.full(np.array([flow_m3_s]))[0][0]), 0.0)
