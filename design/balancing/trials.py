"""Many ways to set the valves and pumps, each solved as built and given a score."""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import replace
from functools import partial
from typing import NamedTuple, Self

import numpy as np

from ...core import KPA, L_H
from ...network.engine import Control, Drive, Laws, Network, System, solve_variants
from ...network.model import Pump
from ...physics.arrays import Flags, Floats, Ints
from ..basis.design_point import DesignPoint
from ..basis.duty import LOSS_EXPONENT
from ..basis.valves import Throttle, by_series, fitted_valves, throttle_of

# Few circulators can be set lower, and natural circulation starts to disturb the balance.
LOW_HEAD_PA = 5e3
# A radiator loses more heat by too little flow than it gains by too much.
_STARVING = 1.5
_STARVING_A_SET_FLOW = 4.0  # such as an oversized old radiator's, whose output falls almost as its flow does
_REGULATORS = ("mixer", "dp_control", "flow_limit", "overflow")  # own laws that are never frozen
_AMPLE, _CLEAR = 1.3, 1.01  # times the head: surely enough, and just enough
_INSIDE = 0.999  # keeps a result clear of the tolerance's very edge

# The weights of a score. Each rank outweighs all below it, which only break its ties.
_UNBALANCED = 1000  # any flow outside the tolerance
_EACH_OUTSIDE, _DISTANCE_OUTSIDE = 20, 300  # among unbalanced trials: few such flows, and near the edge
_NOISY = 100  # once for passing the noise limit, and again for each further multiple of it
_MOST_NOISE = 5  # multiples, so that noise never outweighs balance
_HEAD_TOO_LOW = 10  # to be set on a circulator
# The rest are judgements, traded in units of the worst flow's error. 1 % more head must gain a point of it.
_MEAN_ERROR, _EXTRA_HEAD = 0.3, 1.0
_LACKING_HEAD = 4.0  # below what gives the index circuit its design flow
_INDEX_THROTTLED = 0.5  # by a manual valve
_BRANCHES_IDLE = 0.03  # a riser's valve is there to take its surplus from the radiators' valves
_WEAK_AUTHORITY, _POOR_AUTHORITY = 0.5, 3.0  # below the limit, and below half of it


class Trials(NamedTuple):
    """One row a trial."""

    ways: Ints  # a column a throttle
    set_pa: Floats  # a column a pump; used for `auto` pumps only
    rise_pa: Floats
    ratio: Floats  # a column a terminal: its flow over its design flow
    flow_m3_s: Floats  # a column a section

    def joined(self, other: "Trials") -> "Trials":
        return Trials._make(np.vstack(pair) for pair in zip(self, other, strict=True))

    def rows(self, chosen: Ints | list[int]) -> "Trials":
        return Trials._make(table[chosen] for table in self)

    @property
    def miss(self) -> Floats:
        return np.asarray(np.abs(self.ratio - 1).max(axis=1))


def _with_valves_only(system: System) -> System:
    """With no controls but check valves and regulators, and those in their quick form."""
    kept = (make for make in system.controls if make().switches or make().regulates)
    return replace(system, controls=[partial(_rough, make) for make in kept])


def _rough(make: Callable[[], Control]) -> Control:
    control = make()
    control.rough = True
    return control


def _with_drives(network: Network, drives: Mapping[int, Drive]) -> Network:
    laws = network.system.laws
    steady_pa = np.array([drive.steady_head_m * laws.pa_per_m for drive in drives.values()])[:, None]
    curves = {link: drive.curve for link, drive in drives.items() if drive.curve}
    return network.with_system(network.system.with_laws(laws.with_pumps(list(drives), steady_pa, curves)))


class Bench:
    """The throttles are those of the terminals, in their order, and then the branch valves."""

    def __init__(self, point: DesignPoint) -> None:
        self.point, self.demand = point, point.demand
        demand, network = point.demand, point.demand.network
        self.limits = network.installation.design.limits
        self.tolerance = _INSIDE * self.limits.flow_tolerance_percent / 100
        groups = by_series(fitted_valves(network), demand.series)
        self.throttles: list[Throttle] = [
            throttle_of(link, groups.pop(int(demand.series[link]), [])) for link in demand.terminals.tolist()
        ]
        branches = (throttle_of(group[0].link, group) for group in groups.values())
        self.throttles += sorted(
            (branch for branch in branches if branch.valves), key=lambda t: -abs(point.flow_m3_s[t.link])
        )
        self.way_count = np.array([throttle.added.size for throttle in self.throttles])
        self.added = self.padded([throttle.added for throttle in self.throttles])
        self.control = self.padded([throttle.control for throttle in self.throttles])
        has_set_flow = [bool(network.links[link].section.design_flow_l_h) for link in demand.terminals]
        self.starving = np.where(has_set_flow, _STARVING_A_SET_FLOW, _STARVING)
        self.driven = 1 * (demand.drives[: demand.terminals.size] > 0)  # also behind a regulator
        self.spoils_index = self._spoiling_the_index()
        self.auto: Flags = np.isin(demand.pumps, demand.auto_pumps)
        laws = network.system.laws.with_pumps(demand.auto_pumps, point.rise_pa[self.auto, None])
        self.network = network.with_system(network.system.with_laws(laws))
        self.is_rough = not all(make().switches for make in network.system.controls)
        self._frozen = self._frozen_at_design_flows() if self.is_rough else self.network
        self.least_pa = point.least_pa
        self.given_pa = point.rise_pa.copy()  # at design flow, of each pump whose head the file sets
        for at, link in enumerate(demand.pumps):
            head_m = network.contents.drives[link].head_m(point.flow_m3_s[link])
            if head_m is not None and not self.auto[at]:
                self.given_pa[at] = max(head_m, 0.0) * network.system.laws.pa_per_m

    def driven_by(self, drives: Mapping[int, Drive]) -> Self:
        """With these drives, by section, in place of every `auto` pump."""
        bench, pa_per_m = copy(self), self.network.system.laws.pa_per_m
        bench.network, bench._frozen = _with_drives(self.network, drives), _with_drives(self._frozen, drives)
        bench.auto, bench.given_pa = np.zeros_like(self.auto), self.given_pa.copy()
        for link, drive in drives.items():
            head_m = drive.head_m(self.point.flow_m3_s[link]) or 0.0
            bench.given_pa[self.demand.pumps.index(link)] = max(head_m, 0.0) * pa_per_m
        return bench

    def _frozen_at_design_flows(self) -> Network:
        """With tees and densities as they are at the design flows, which spares trials the outer loop."""
        system = self.network.system
        laws = self.point.solution().state.system.laws
        laws = laws.with_own({name: law for name, law in system.laws.own.items() if name in _REGULATORS})
        frozen = _with_valves_only(system).with_laws(laws)
        pa_per_m, drives = laws.pa_per_m, dict(self.network.contents.drives)
        for link, rise_pa in zip(self.demand.pumps, self.point.rise_pa, strict=True):
            if link in self.demand.auto_pumps:
                drives[link] = Drive(Pump.model_construct(head_m=rise_pa / pa_per_m))
        return _with_drives(self.network.with_system(frozen), drives)

    def _spoiling_the_index(self) -> Floats:
        """1 for each way of a throttle that closes a manual valve on a circuit with no head to spare."""
        tight = np.flatnonzero((self.point.throttle_pa <= 0) & self.demand.serves.any(axis=1))
        links = {link for terminal in tight for link in self.demand.circuits[terminal]}
        return self.padded([1.0 * t.turns_a_manual_valve * (t.link in links) for t in self.throttles])

    def regulators_need_pa(self, trial: Trials) -> Floats:
        """Of each pump. The valves' steps leave the flows, and so the losses, off their design values."""
        demand = self.demand
        ample = self.solve(trial.ways, trial.set_pa * _AMPLE)  # every regulator is then within its range
        loss_pa = self.laws_at(trial.ways).loss(ample.flow_m3_s.T)[:, 0]
        circuit_pa = np.array([loss_pa[circuit].sum() for circuit in demand.circuits])
        lacking_pa = _CLEAR * circuit_pa - self.driven @ trial.rise_pa[0]
        regulated = self.driven * demand.margins.regulated[: demand.terminals.size, None] * self.auto
        needs_pa = regulated * (
            trial.rise_pa + lacking_pa[:, None] / np.maximum(regulated.sum(axis=1, keepdims=True), 1)
        )
        return np.asarray(needs_pa.max(axis=0))

    def served_count(self, pump_link: int) -> int:
        return int(np.count_nonzero(self.driven[:, self.demand.pumps.index(pump_link)]))

    def padded(self, rows: list[Floats]) -> Floats:
        table = np.empty((len(rows), self.way_count.max()))
        for index, row in enumerate(rows):
            table[index, : row.size], table[index, row.size :] = row, row[-1]
        return table

    def picked(self, table: Floats, ways: Ints) -> Floats:
        return table[np.arange(ways.shape[1]), ways]

    def laws_at(self, ways: Ints, *, exact: bool = False) -> Laws:
        """With a column for each row of ways."""
        links, network = (
            [throttle.link for throttle in self.throttles],
            self.network if exact else self._frozen,
        )
        return network.system.laws.with_resistance(links, self.picked(self.added, ways).T)

    def solve(self, ways: Ints, set_pa: Floats, *, exact: bool = False) -> Trials:
        network, demand, set_pa = self.network if exact else self._frozen, self.demand, self._in_step(set_pa)
        free = np.array(demand.pumps, np.intp)[self.auto].tolist()

        def variants(chosen: slice) -> System:
            laws = self.laws_at(ways[chosen], exact=exact)
            return network.system.with_laws(laws.with_pumps(free, set_pa[chosen][:, self.auto].T))

        batch = solve_variants(network, len(ways), variants)
        running, flow_m3_s = np.isin(list(self.network.contents.drives), demand.pumps), batch.flow_l_h * L_H
        ratio = flow_m3_s[:, demand.terminals] / demand.flow_m3_s
        return Trials(ways, set_pa, batch.pump_pressure_pa[:, running], ratio, flow_m3_s)

    def _in_step(self, set_pa: Floats) -> Floats:
        """Pumps in parallel rise and fall together, or one would drive the other backwards."""
        set_pa, demand, design_pa = set_pa.copy(), self.demand, self.point.rise_pa
        for pair in demand.partners.items():
            follower, lead = sorted(map(demand.pumps.index, pair), key=lambda at: not self.auto[at])
            if self.auto[follower] and not self.network.system.imposed[demand.pumps[lead]]:
                lead_pa = set_pa[:, lead] if self.auto[lead] else self.given_pa[lead]
                set_pa[:, follower] = np.maximum(design_pa[follower] + lead_pa - design_pa[lead], 0.0)
        return set_pa

    def centred(self, trials: Trials) -> Floats:
        """The least heads at which these settings should balance, since all flows go nearly with its root."""
        set_pa, band = trials.set_pa.copy(), 0.97 * self.tolerance
        serves = self.demand.serves[:, self.auto] > 0
        for pump, served in zip(np.flatnonzero(self.auto), serves.T, strict=True):
            # Pumps in line are scaled alike, by all the terminals that they reach together.
            for _ in range(2):
                served = serves[:, serves[served].any(axis=0)].any(axis=1)
            if served.any():
                ratio = np.maximum(trials.ratio[:, served], 1e-3)
                low, high = ratio.min(axis=1), ratio.max(axis=1)
                least, most = (1 - band) / low, (1 + band) / high
                enough = (self.enough_pa[pump] / np.maximum(set_pa[:, pump], 1e-3)) ** (1 / LOSS_EXPONENT)
                best = np.clip(enough, least, most)
                set_pa[:, pump] *= np.where(least < most, best, 2 / (low + high)) ** LOSS_EXPONENT
        return np.clip(set_pa, self.least_pa, self.highest_pa)

    @property
    def enough_pa(self) -> Floats:
        """For each pump, the head that there is no gain in going below."""
        return np.maximum(
            self.point.rise_pa, LOW_HEAD_PA * (self.point.rise_pa > 0) * self.demand.serves.any(axis=0)
        )

    @property
    def highest_pa(self) -> Floats:
        return np.maximum(2 * self.point.rise_pa, 4 * self.limits.noise_kpa * KPA)

    def outside(self, ratio: Floats) -> Floats:
        """How far each flow is past the tolerance. A cold room counts for more than a warm return."""
        over = np.log(np.maximum(ratio / (1 + self.tolerance), 1.0))
        return np.asarray(over + 4 * np.maximum(1 - self.tolerance - ratio, 0.0))

    def missed(self, trials: Trials) -> int:
        return int(np.count_nonzero(self.outside(trials.ratio)))

    def valve_pa(self, trials: Trials) -> Floats:
        """Across each terminal's controlling valve."""
        control = self.picked(self.control, trials.ways)[:, : self.demand.terminals.size]
        return np.asarray(control * (trials.ratio * self.demand.flow_m3_s) ** 2)

    def noise(self, trials: Trials) -> Floats:
        """By how many times the limit the loudest valve passes it. Starving the rooms is no cure for it."""
        lacking = self.point.rise_pa[self.auto] / np.maximum(trials.set_pa[:, self.auto], 1.0)
        loudest_pa = self.valve_pa(trials).max(axis=1) * lacking.max(axis=1, initial=1.0) ** 2
        return np.asarray(np.maximum(loudest_pa / (self.limits.noise_kpa * KPA) - 1, 0.0))

    def score(self, trials: Trials) -> Floats:
        """Lower is better. Flows within tolerance come first, then quiet valves, then a head that a pump
        can be set to. After that a low head counts most, and then accuracy and authority."""
        ratio, noise = np.maximum(trials.ratio, 1e-6), self.noise(trials)
        outside, error = self.outside(ratio), np.maximum(self.starving * (1 - ratio), ratio - 1)
        return np.asarray(
            _UNBALANCED * outside.any(axis=1)
            + (_EACH_OUTSIDE * (outside > 0) + _DISTANCE_OUTSIDE * outside).sum(axis=1)
            + _NOISY * ((noise > 0) + np.minimum(noise, _MOST_NOISE))
            + self._head_score(trials)
            + _INDEX_THROTTLED * self.picked(self.spoils_index, trials.ways).max(axis=1)
            + _BRANCHES_IDLE * self._leaves_branches_idle(trials)
            + error.max(axis=1)
            + _MEAN_ERROR * error.mean(axis=1)
            + self._authority_score(trials)
        )

    def _leaves_branches_idle(self, trials: Trials) -> Flags:
        branches = np.arange(len(self.throttles)) >= self.demand.terminals.size
        branches &= ~self.spoils_index.any(axis=1)
        return np.asarray(branches.any() & ~trials.ways[:, branches].any(axis=1))

    def _head_score(self, trials: Trials) -> Floats:
        set_pa, enough_pa = (
            np.maximum(trials.set_pa[:, self.auto], 1.0),
            np.maximum(self.enough_pa[self.auto], 1.0),
        )
        excess = np.log(set_pa / enough_pa)
        too_low = set_pa < 0.999 * np.minimum(enough_pa, LOW_HEAD_PA)
        return np.asarray(
            (np.maximum(_EXTRA_HEAD * excess, -_LACKING_HEAD * excess) + _HEAD_TOO_LOW * too_low).sum(axis=1)
        )

    def _authority_score(self, trials: Trials) -> Floats:
        valve_pa, limit = self.valve_pa(trials), self.limits.least_authority
        authority = valve_pa / np.maximum(trials.rise_pa @ self.demand.serves.T, 1.0)
        lacking = np.where(valve_pa > 0, np.maximum(limit - authority, 0.0), 0.0).max(axis=1)
        return np.asarray(_WEAK_AUTHORITY * lacking + _POOR_AUTHORITY * np.maximum(lacking - limit / 2, 0.0))

    def best(self, trials: Trials) -> Trials:
        return trials.rows([int(self.score(trials).argmin())])
