"""Valve settings and pump heads, searched together.

A sweep of heads gives, for each, the settings nearest to the design flows. Every set is solved as built and
its head is lowered as far as it stays balanced. If none is within tolerance, the best are improved stepwise.
"""

from collections.abc import Mapping
from copy import copy
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...core import KeyPath
from ...network.engine import Drive, Network
from ...network.model import Valve
from ...physics.arrays import Flags, Floats, Ints
from ..basis.design_point import DesignPoint
from ..basis.duty import Duty, duties_of
from .trials import LOW_HEAD_PA, Bench, Trials

# Sections times trials in one batch. Budgets are counts, so the answer is the same on every machine.
_SWEEP_BUDGET = 60_000
_STEP_BUDGET = 100_000
_FEWEST_HEADS, _MOST_HEADS = 20, 120
_NEAR = 1.03 ** np.arange(-3, 14)  # times the head that the index circuit needs
_GUESSES = np.geomspace(1 / 1.5, 1.5, 15)  # times a given head, for varied first guesses
_REFINEMENTS = 2
_MOST_STEPS = 8
_STARTS = 5
_MOST_MOVED = 10
_HOPELESS = 0.08  # a miss this far past the tolerance is not mended by a few steps
_SECOND_VALVE_HANDICAP = 0.03  # a lockshield is turned only where it gains more than this share of the flow
_INDEX_HANDICAP = 0.9  # a manual valve on the index circuit is turned only if its flow is out of tolerance


class Balance(NamedTuple):
    settings: dict[KeyPath, Valve]
    set_pa: dict[int, float]  # of each `auto` pump
    miss: float  # the worst flow's, as a share
    missed: int  # how many flows are out of tolerance
    slack: tuple[float, float]  # the shares by which all flows may yet fall and rise
    missed_of: dict[int, int]  # among the terminals that each pump serves
    noisy: bool
    duties: dict[int, Duty]  # of each pump
    drives: Mapping[int, Drive]  # in place of the `auto` pumps, once they are chosen
    trial: Trials


class Search:
    def __init__(self, point: DesignPoint) -> None:
        self.bench = bench = Bench(point)
        demand = point.demand
        self.count, laws = demand.terminals.size, demand.network.system.laws
        loss_pa = laws.loss(point.flow_m3_s[:, None])[:, 0]
        chain = np.unique(demand.series, return_inverse=True)[1]
        # What a terminal's own branch loses at design flow, under each way to set it.
        self.own_pa = np.maximum(np.bincount(chain, loss_pa)[chain[demand.terminals]], 1e-3)
        self.way_pa = self.own_pa[:, None] + bench.added[: self.count] * demand.flow_m3_s[:, None] ** 2
        turned = [throttle.steps[:, 1:].any(axis=1) for throttle in bench.throttles[: self.count]]
        self.handicap = bench.padded([np.where(row, _SECOND_VALVE_HANDICAP, 0.0) for row in turned])
        self.handicap += _INDEX_HANDICAP * bench.spoils_index[: self.count]

    def least(self) -> Balance:
        """Under the least constant head of each `auto` pump that balances."""
        bench = self.bench
        trials = self._swept(bench.given_pa, bench.auto if bench.auto.any() else ~bench.auto)
        for pump in np.flatnonzero(bench.auto) if bench.auto.sum() > 1 else ():
            start_pa = np.where(bench.auto, bench.best(trials).set_pa[0], bench.given_pa)
            trials = trials.joined(self._swept(start_pa, np.arange(bench.auto.size) == pump))
        best = self._best(trials)
        if bench.auto.any() and bench.demand.margins.law_of:
            bench.least_pa = np.maximum(bench.least_pa, bench.regulators_need_pa(best))
            best = bench.solve(best.ways, np.maximum(best.set_pa, bench.least_pa))
        return self._outcome(best, {})

    def under(self, drives: Mapping[int, Drive], least: Balance) -> Balance:
        """With these drives for the `auto` pumps."""
        search = copy(self)
        bench = search.bench = self.bench.driven_by(drives)
        trials = search._sweep(bench.given_pa, ~bench.auto, _GUESSES)
        trials = trials.joined(bench.solve(least.trial.ways, bench.given_pa[None]))
        return search._outcome(search._best(trials), drives)

    def network_of(self, least: Balance) -> Network:
        """With the valves and the constant heads that were found."""
        network, heads_pa = self.bench.network, np.array(list(least.set_pa.values()))[:, None]
        laws = self.bench.laws_at(least.trial.ways, exact=True).with_pumps(list(least.set_pa), heads_pa)
        return network.with_system(network.system.with_laws(laws))

    def _best(self, trials: Trials) -> Trials:
        trials = self._mended(trials)
        if self.bench.is_rough and not self.bench.auto.any():
            trials = self._mended(self._solved_exactly(trials), exact=True)
        return self.bench.best(trials)

    def _outcome(self, best: Trials, drives: Mapping[int, Drive]) -> Balance:
        bench, demand = self.bench, self.bench.demand
        outside = bench.outside(best.ratio[0]) > 0
        inside = best.ratio[0][~outside]
        return Balance(
            settings={
                path: valve
                for throttle, way in zip(bench.throttles, best.ways[0], strict=True)
                for path, valve in throttle.choices(way)
            },
            set_pa={link: float(best.rise_pa[0, demand.pumps.index(link)]) for link in demand.auto_pumps},
            miss=float(best.miss[0]),
            missed=bench.missed(best),
            slack=(
                1 - (1 - bench.tolerance) / inside.min(initial=1.0),
                (1 + bench.tolerance) / inside.max(initial=1.0) - 1,
            ),
            missed_of=dict(zip(demand.pumps, (outside @ bench.driven).tolist(), strict=True)),
            noisy=bool(bench.noise(best)[0]),
            duties=duties_of(
                demand, bench.laws_at(best.ways), best.flow_m3_s[0], best.rise_pa[0], bench.least_pa
            ),
            drives=drives,
            trial=best,
        )

    def _swept(self, start_pa: Floats, swept: Flags) -> Trials:
        """First the heads near the least, and the others only if one of them might do better."""
        bench = self.bench
        if not (bench.auto & swept).any() or not start_pa[swept].any():
            return self._sweep(start_pa, swept, _GUESSES)
        top = int(np.where(swept, start_pa, 0.0).argmax())
        near = self._sweep(start_pa, swept, _NEAR * bench.enough_pa[top] / start_pa[top])
        if bench.score(near).min() < np.log(_NEAR[-1]) or not bench.demand.serves[:, swept].any():
            return near
        count = int(np.clip(_SWEEP_BUDGET // len(bench.network.links), _FEWEST_HEADS, _MOST_HEADS))
        low_pa = 0.7 * max(bench.point.rise_pa[top], 0.01 * LOW_HEAD_PA)
        heads_pa = np.geomspace(low_pa, bench.highest_pa[top], count)
        return near.joined(self._sweep(start_pa, swept, heads_pa / start_pa[top]))

    def _sweep(self, start_pa: Floats, swept: Flags, scales: Floats) -> Trials:
        """A pump that the user fixed keeps its head; sweeping it only varies the first guess."""
        bench = self.bench
        swept = swept & bench.demand.serves.any(axis=0)
        scales = scales if swept.any() else scales[:1]
        head_pa = np.where(swept, np.outer(scales, start_pa), start_pa)
        set_pa = np.clip(head_pa, bench.least_pa, bench.highest_pa)
        ways = self._first_guess(head_pa)
        if len(bench.throttles) > self.count:
            off_index = ~bench.spoils_index[self.count :].any(axis=1)
            choices = np.unique([off_index, np.ones_like(off_index)], axis=0)
            ways = np.vstack(
                [ways, *(self._first_guess(head_pa, turned) for turned in choices if turned.any())]
            )
            set_pa = np.tile(set_pa, (len(ways) // scales.size, 1))
        trials = latest = bench.solve(ways, set_pa)
        for _ in range(_REFINEMENTS):
            ways = latest.ways.copy()
            across_pa = bench.picked(self.way_pa, ways[:, : self.count]) * latest.ratio**2
            ways[:, : self.count] = self._nearest(across_pa)
            latest = bench.solve(ways, set_pa)
            trials = trials.joined(latest)
        if not bench.auto.any():
            return trials
        distinct = trials.rows(np.unique(trials.ways, axis=0, return_index=True)[1])
        return trials.joined(self._centred(distinct))

    def _solved_exactly(self, trials: Trials) -> Trials:
        """The few best, with every law following its own flow."""
        distinct = trials.rows(np.unique(trials.ways, axis=0, return_index=True)[1])
        leading = distinct.rows(np.argsort(self.bench.score(distinct), kind="stable")[:_STARTS])
        return self.bench.solve(leading.ways, leading.set_pa, exact=True)

    def _mended(self, trials: Trials, *, exact: bool = False) -> Trials:
        """Until a trial is within tolerance, try the neighbours of the closest ones."""
        bench, tried = self.bench, set()
        for _ in range(_MOST_STEPS):
            hope = _HOPELESS if len(bench.throttles) == self.count else np.inf
            if not bench.tolerance < trials.miss.min() < bench.tolerance + hope:
                break
            if bench.missed(trials.rows([int(trials.miss.argmin())])) > _MOST_MOVED:
                break
            ways, set_pa = [], []
            for row in np.argsort(trials.miss, kind="stable"):
                if (key := trials.ways[row].tobytes()) not in tried:
                    tried.add(key)
                    ways.append(self._neighbours(trials.ways[row], trials.ratio[row]))
                    set_pa.append(np.tile(trials.set_pa[row], (len(ways[-1]), 1)))
                if len(ways) == _STARTS:
                    break
            if not ways:
                break
            most, closest = max(_STEP_BUDGET // len(bench.network.links), 8), trials.miss.min()
            near = bench.solve(np.vstack(ways)[:most], np.vstack(set_pa)[:most], exact=exact)
            trials = trials.joined(near.joined(self._centred(near)) if bench.auto.any() else near)
            if trials.miss.min() > closest - 1e-4 and len(tried) > _STARTS:
                break
        return trials

    def _centred(self, trials: Trials) -> Trials:
        """The second pass is for the few that matter, whose head the first left slightly off."""
        bench = self.bench
        trials = bench.solve(trials.ways, bench.centred(trials))
        leading = trials.rows(np.append(np.argsort(trials.miss)[:4], np.argsort(bench.score(trials))[:4]))
        return trials.joined(bench.solve(leading.ways, bench.centred(leading)))

    def _first_guess(self, head_pa: Floats, turned: Flags | None = None) -> Ints:
        """The nearest settings, were all other flows at their design values. `turned` are branch valves."""
        bench, point, demand = self.bench, self.bench.point, self.bench.demand
        across_pa = self.own_pa + point.throttle_pa
        # More head from a lifting pump reaches the terminal whole; a circulating pump scales every drop.
        scaled = np.outer(across_pa, 1 / np.maximum(point.rise_pa, 1.0))
        gain = demand.serves * np.where(np.isin(demand.pumps, demand.lifting), 1.0, scaled)
        across_pa = across_pa + (head_pa - point.rise_pa) @ gain.T
        ways = np.zeros((len(head_pa), len(bench.throttles)), np.intp)
        if turned is not None:
            ways[:, self.count :] = self._take_common_surplus(across_pa, head_pa @ demand.serves.T, turned)
        ways[:, : self.count] = self._nearest(across_pa)
        return ways

    def _take_common_surplus(self, across_pa: Floats, circuit_pa: Floats, turned: Flags) -> Ints:
        """Each branch valve takes from `across_pa` what all its terminals can spare and keep authority."""
        bench, count = self.bench, self.count
        open_valve_pa = bench.control[:count, 0] * bench.demand.flow_m3_s**2
        for_authority_pa = np.maximum(1.2 * bench.limits.least_authority * circuit_pa - open_valve_pa, 0.0)
        controlled = (bench.way_count[:count] > 1) & (open_valve_pa > 0)
        needed_pa = self.own_pa + np.where(controlled, for_authority_pa, 0.0)
        circuits = [set(circuit) for circuit in bench.demand.circuits]
        ways = np.zeros((len(across_pa), len(bench.throttles) - count), np.intp)
        for at, branch in enumerate(bench.throttles[count:]):
            behind = [index for index, circuit in enumerate(circuits) if branch.link in circuit]
            if behind and turned[at]:
                drop_pa = branch.added * bench.point.flow_m3_s[branch.link] ** 2
                surplus_pa = (across_pa - needed_pa)[:, behind].min(axis=1)
                excess_pa = drop_pa - surplus_pa[:, None]
                ways[:, at] = np.maximum(2 * excess_pa, -excess_pa).argmin(axis=1)
                across_pa[:, behind] -= drop_pa[ways[:, at], None]
        return ways

    def _nearest(self, across_pa: Floats) -> Ints:
        ratio = np.sqrt(np.maximum(across_pa, 0.0)[:, :, None] / np.maximum(self.way_pa, 1e-3))
        outside = self.bench.outside(ratio)
        error = np.maximum(self.bench.starving[:, None] * (1 - ratio), ratio - 1)
        error += self.handicap + (outside > 0) + 10 * outside
        return np.asarray(error.argmin(axis=2))

    def _neighbours(self, ways: Ints, ratio: Floats) -> Ints:
        """These ways, and those one step away at one or two of the throttles that matter most."""
        bench = self.bench
        worst = np.argsort(-np.abs(ratio - 1), kind="stable")[:_MOST_MOVED].tolist()
        on_their_way = {link for index in worst for link in bench.demand.circuits[index]}
        branches = sorted(
            range(self.count, ways.size), key=lambda at: bench.throttles[at].link not in on_their_way
        )
        steps = [
            (at, step)
            for at in (*worst, *branches[:_MOST_MOVED])
            for step in (-1, 1)
            if 0 <= ways[at] + step < bench.way_count[at]
        ]
        moves = [
            (),
            *combinations(steps, 1),
            *(pair for pair in combinations(steps, 2) if pair[0][0] != pair[1][0]),
        ]
        near = np.tile(ways, (len(moves), 1))
        for row, move in zip(near, moves, strict=True):
            for at, step in move:
                row[at] += step
        return near
