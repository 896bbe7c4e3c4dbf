"""Many ways to set the valves and pumps, each solved as built and given a score."""

from typing import NamedTuple

import numpy as np

from ...core import KPA, L_H
from ...network.engine import System, solve_variants
from ...physics.arrays import Flags, Floats, Ints
from ..basis.design_point import DesignPoint
from ..basis.valves import Throttle, by_series, fitted_valves, throttle_of

# Few circulators can be set lower, and natural circulation starts to disturb the balance.
LOW_HEAD_PA = 5e3
# A radiator loses more heat by too little flow than it gains by too much.
_STARVING = 1.5
_INSIDE = 0.999  # keeps a result clear of the tolerance's very edge
_LOSS_EXPONENT = 1.92  # between 2 for valves and 1.75 for smooth pipes

# The weights of a score. Each rank is about ten times the next, so a lower one only breaks its ties.
_UNBALANCED = 100  # any flow outside the tolerance
_EACH_OUTSIDE, _DISTANCE_OUTSIDE = 2, 30  # among unbalanced trials: few such flows, and near the edge
_NOISY = 10  # once for passing the noise limit, and again for each further multiple of it
_MOST_NOISE = 5  # multiples, so that noise never outweighs balance
_HEAD_TOO_LOW = 1  # to be set on a circulator
# The rest are traded, in units of the worst flow's error. These are judgements: a tenth of missing
# authority counts as 5 points of that error, and so does nearly doubling the head.
_MEAN_ERROR, _WEAK_AUTHORITY, _EXTRA_HEAD = 0.3, 0.5, 0.08


class Trials(NamedTuple):
    """One row a trial."""

    ways: Ints  # a column a throttle
    set_pa: Floats  # a column a pump; used for `auto` pumps only
    rise_pa: Floats
    ratio: Floats  # a column a terminal: its flow over its design flow

    def joined(self, other: "Trials") -> "Trials":
        return Trials(
            np.vstack([self.ways, other.ways]),
            np.vstack([self.set_pa, other.set_pa]),
            np.vstack([self.rise_pa, other.rise_pa]),
            np.vstack([self.ratio, other.ratio]),
        )

    def rows(self, chosen: Ints | list[int]) -> "Trials":
        return Trials(self.ways[chosen], self.set_pa[chosen], self.rise_pa[chosen], self.ratio[chosen])

    @property
    def miss(self) -> Floats:
        return np.asarray(np.abs(self.ratio - 1).max(axis=1))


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
        self.auto: Flags = np.isin(demand.pumps, demand.auto_pumps)
        laws = network.system.laws.with_pumps(demand.auto_pumps, point.rise_pa[self.auto, None])
        self.network = network.with_system(network.system.with_laws(laws))
        # A circulating pump must keep up the flow that carries the heat.
        self.least_pa = np.where(np.isin(demand.pumps, demand.circulating), point.rise_pa, 0.0)
        self.given_pa = point.rise_pa.copy()  # at design flow, of each pump whose head the file sets
        for at, link in enumerate(demand.pumps):
            head_m = network.contents.drives[link].head_m(point.flow_m3_s[link])
            if head_m is not None and not self.auto[at]:
                self.given_pa[at] = max(head_m, 0.0) * network.system.laws.pa_per_m

    def padded(self, rows: list[Floats]) -> Floats:
        table = np.empty((len(rows), self.way_count.max()))
        for index, row in enumerate(rows):
            table[index, : row.size], table[index, row.size :] = row, row[-1]
        return table

    def picked(self, table: Floats, ways: Ints) -> Floats:
        return table[np.arange(ways.shape[1]), ways]

    def solve(self, ways: Ints, set_pa: Floats) -> Trials:
        system, demand, set_pa = self.network.system, self.demand, self._in_step(set_pa)
        links, added = [throttle.link for throttle in self.throttles], self.picked(self.added, ways)

        def variants(chosen: slice) -> System:
            laws = system.laws.with_resistance(links, added[chosen].T)
            return system.with_laws(laws.with_pumps(demand.auto_pumps, set_pa[chosen][:, self.auto].T))

        batch = solve_variants(self.network, len(ways), variants)
        running = np.isin(list(self.network.contents.drives), demand.pumps)
        ratio = batch.flow_l_h[:, demand.terminals] * L_H / demand.flow_m3_s
        return Trials(ways, set_pa, batch.pump_pressure_pa[:, running], ratio)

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
        """The heads at which these settings should do best, since all flows go nearly with its root."""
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
                best = np.clip((1 + _STARVING) / (_STARVING * low + high), least, most)
                set_pa[:, pump] *= np.where(least < most, best, 2 / (low + high)) ** _LOSS_EXPONENT
        return np.clip(set_pa, self.least_pa, self.highest_pa)

    @property
    def highest_pa(self) -> Floats:
        return np.maximum(2 * self.point.rise_pa, 4 * self.limits.noise_kpa * KPA)

    def outside(self, ratio: Floats) -> Floats:
        """How far each flow is past the tolerance. A cold room counts for more than a warm return."""
        over = np.log(np.maximum(ratio / (1 + self.tolerance), 1.0))
        return np.asarray(over + 4 * np.maximum(1 - self.tolerance - ratio, 0.0))

    def missed(self, trials: Trials) -> int:
        return int(np.count_nonzero(self.outside(trials.ratio)))

    def score(self, trials: Trials) -> Floats:
        """Lower is better. Flows within tolerance come first, then quiet valves, then a head that a pump
        can be set to. Accuracy, authority and a low head are traded against one another."""
        ratio, count = np.maximum(trials.ratio, 1e-6), self.demand.terminals.size
        outside = self.outside(ratio)
        error = np.maximum(_STARVING * (1 - ratio), ratio - 1)
        valve_pa = self.picked(self.control, trials.ways)[:, :count] * (ratio * self.demand.flow_m3_s) ** 2
        noise = np.maximum(valve_pa.max(axis=1) / (self.limits.noise_kpa * KPA) - 1, 0.0)
        authority = valve_pa / np.maximum(trials.rise_pa @ self.demand.serves.T, 1.0)
        weak = np.where(valve_pa > 0, np.maximum(self.limits.least_authority - authority, 0.0), 0.0)
        set_pa, needed_pa = trials.set_pa[:, self.auto], np.maximum(self.point.rise_pa[self.auto], 1.0)
        return np.asarray(
            _UNBALANCED * outside.any(axis=1)
            + (_EACH_OUTSIDE * (outside > 0) + _DISTANCE_OUTSIDE * outside).sum(axis=1)
            + _NOISY * ((noise > 0) + np.minimum(noise, _MOST_NOISE))
            + _HEAD_TOO_LOW * (set_pa < LOW_HEAD_PA).sum(axis=1)
            + error.max(axis=1)
            + _MEAN_ERROR * error.mean(axis=1)
            + _WEAK_AUTHORITY * weak.max(axis=1)
            + _EXTRA_HEAD * np.log(np.maximum(set_pa / needed_pa, 1.0)).sum(axis=1)
        )

    def best(self, trials: Trials) -> Trials:
        return trials.rows([int(self.score(trials).argmin())])
