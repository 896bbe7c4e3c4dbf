"""The network held at its design flows: the least pump heads, and what each terminal must throttle."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core import L_H, NoSolutionError, tr
from ...network.engine import Drive, Network, Solution, State, System, find_flows
from ...network.model import Pump
from ...physics.arrays import Floats, Ints
from .margins import Margins, hot_flows_m3_s, least_source_flow_m3_s

_TRIAL_PA = 1e4
_MOST_CIRCULATION = 50.0  # times the design flow, before a pump counts as short-circuited
_NOTHING_PA = 1e-4


def held(system: System, flows_m3_s: Mapping[int, float], rises_pa: Mapping[int, float]) -> System:
    """The system with these flows imposed, and these constant rises in place of its pumps."""
    every = np.arange(system.closed.size)
    laws = system.laws.with_pumps(every, 0.0).with_pumps(list(rises_pa), _column(rises_pa))
    return system.with_laws(laws).freeing(every).imposing(list(flows_m3_s), _column(flows_m3_s))


def _column(by_link: Mapping[int, float]) -> Floats:
    return np.array(list(by_link.values()))[:, None]


class Throttled(Solution):
    """A pump in a throttled section keeps to its curve: the valve, not the pump, sets that flow."""

    @cached_property
    def rise_pa(self) -> Floats:
        system, drives = self.system, self.network.contents.drives
        rise_pa = Solution(self.network, self.state).rise_pa
        as_set = [
            link for link, drive in drives.items() if drive.imposed_flow_m3_s is None and system.imposed[link]
        ]
        rise_pa[as_set] = system.laws.rise(self.state.flow_m3_s).value_pa[as_set, 0]
        return rise_pa


class Demand:
    """The flows that the loads ask for, and each pump's part in meeting them.

    The flow of a *lifting* pump follows from the terminals, so its head is to be found. A bypass or a header
    frees the flow of a *circulating* pump, so that flow is to be found, and the head follows. Regulators are
    taken as open, and a mixing group as one more load on its source.
    """

    def __init__(self, network: Network, auto_pumps: list[int]) -> None:
        self.auto_pumps, self.pumps = auto_pumps, network.running_pumps
        # An overflow valve is for part load, so it is no bypass here.
        self.network = _shutting(
            network, [at for at, link in enumerate(network.links) if link.section.overflow]
        )
        self._states: dict[tuple[object, ...], State] = {}  # sizing and the design point ask for the same
        self._hot_m3_s = hot_flows_m3_s(network)
        is_open = ~network.system.closed[network.terminals]
        links, sizes = network.terminals[is_open], network.design_flow_m3_s[is_open]
        self._trial_m3_s = self._trial(links, sizes)
        self._check(links)
        # Nor is a check valve that stays shut, as that of a standby pump does.
        seated = self.network.system.one_way & ~self.network.system.closed & (self._trial_m3_s == 0)
        seated[self.pumps] = False
        self.network = _shutting(self.network, np.flatnonzero(seated).tolist())
        self.system = system = self.network.system.unregulated()
        self.series = system.series
        leads = ~np.isin(links, system.joining(links.tolist()))
        # Of terminals in series, one stands for all.
        self.terminals: Ints = links[leads]
        self.flow_m3_s: Floats = (sizes * np.sign(self._trial_m3_s[links]))[leads]
        self.held = [*self.terminals.tolist(), *self._hot_m3_s]
        by_freedom = sorted(self.pumps, key=lambda link: bool(system.imposed[link]))
        own = [link for link in by_freedom if link in self.terminals]
        others = [link for link in by_freedom if link not in own]
        self.lifting = own + system.joining(others, self.held)
        self.circulating = [link for link in self.pumps if link not in self.lifting]
        if self._hot_m3_s:
            self._pull_hot_water()

    @cached_property
    def margins(self) -> Margins:
        return Margins(self.network, np.array(self.held), self._trial_m3_s)

    @property
    def circuits(self) -> list[list[int]]:
        return self.margins.circuits[: self.terminals.size]

    @cached_property
    def drives(self) -> Floats:
        """1 where a pump (column) drives a row of the margins."""
        drives, count = np.zeros((len(self.margins.links), len(self.pumps))), self.terminals.size
        idle = dict.fromkeys(self.circulating, 0.0)
        at_rest = self.solved(idle, {})[1] if self.lifting else 0.0
        for link in self.lifting:
            gained_pa = self.solved(idle, {link: _TRIAL_PA})[1] - at_rest
            drives[:, self.pumps.index(link)] = (gained_pa / _TRIAL_PA).round()
        unlifted = np.asarray(~drives.any(axis=1))
        unlifted[count : len(self.held)] = False  # a mixing group draws from a header by itself
        for link in self.circulating:
            drives[:, self.pumps.index(link)] = unlifted & [link in way for way in self.margins.circuits]
        return drives

    @cached_property
    def serves(self) -> Floats:
        """1 where a pump (column) sets the flow of a terminal (row). Behind a regulator none does."""
        return (self.drives * ~self.margins.regulated[:, None])[: self.terminals.size]

    def set_points_pa(self, dialled: Callable[[int, float, float], float]) -> dict[int, float]:
        return self.margins.set_points_pa(self.solved(self.least_circulation, {})[0], dialled)

    @cached_property
    def partners(self) -> dict[int, int]:
        """For each circulating pump that works in parallel with a lifting one, that pump."""
        system, terminals = self.system, self.held
        return {
            link: other
            for link in self.circulating
            for other in self.lifting
            if system.joining([link], [*terminals, other, *self.circulating])
        }

    @cached_property
    def least_circulation(self) -> dict[int, float]:
        """The flow of each circulating pump: as given, or else enough to carry the heat."""
        system, total_m3_s = self.network.system, float(np.abs(self.flow_m3_s).sum())
        scale = total_m3_s / np.abs(self._trial_m3_s[self.terminals]).sum()
        flows = {}
        for link in self.circulating:
            served_m3_s = float(
                np.abs(self.flow_m3_s) @ self.drives[: self.terminals.size, self.pumps.index(link)]
            )
            if system.imposed[link]:
                flows[link] = float(system.imposed_flow_m3_s[link, 0])
            elif system.joining([link], [*self.held, *self.pumps]):  # beside lifting pumps
                flows[link] = float(self._trial_m3_s[link] * scale)
            else:
                flows[link] = served_m3_s or self._from_the_source_m3_s
            if link in self.network.heat_sources and not system.imposed[link]:
                flows[link] = max(flows[link], least_source_flow_m3_s(self.network))
        return flows

    def solved(self, circulation: Mapping[int, float], rises_pa: Mapping[int, float]) -> tuple[State, Floats]:
        """The state, and what each row of the margins has to spare."""
        flows = dict(zip(self.terminals.tolist(), self.flow_m3_s.tolist(), strict=True))
        asked = (*circulation.items(), None, *rises_pa.items())
        if asked not in self._states:
            system = held(self.system, flows | self._hot_m3_s | dict(circulation), rises_pa)
            self._states[asked] = find_flows(system)
        return self._states[asked], self.margins.of(self._states[asked])

    @property
    def _from_the_source_m3_s(self) -> float:
        zones, links = self.network.installation.mixer_zones(), self.network.links
        flows = zip(self.held, [*np.abs(self.flow_m3_s), *self._hot_m3_s.values()], strict=True)
        return float(sum(flow for link, flow in flows if links[link].start not in zones))

    def _pull_hot_water(self) -> None:
        """Where nothing pushes water to a mixing group, its valve closes the bypass until its pump pulls."""
        state, margins_pa = self.solved(self.least_circulation, {})
        added = {
            valve.bypass: -margins_pa[row] / state.flow_m3_s[valve.bypass, 0] ** 2
            for valve in self.network.contents.mixers
            if valve.hot in self.held and state.flow_m3_s[valve.bypass, 0] > 0
            if margins_pa[row := self.held.index(valve.hot)] < 0 and not self.drives[row].any()
        }
        self.system = self.system.throttling("mixer", added)
        self._states.clear()

    def _trial(self, links: Ints, sizes: Floats) -> Floats:
        """Flows with tight terminals and like pumps, which show the way that the water goes."""
        if not links.size:
            message = tr("Every section with a load_w is shut. Open one.")
            raise NoSolutionError.of("no-open-load", "", message)
        system = held(self.network.system.unregulated(), {}, dict.fromkeys(self.pumps, _TRIAL_PA))
        tight, flows = [*links, *self._hot_m3_s], np.append(sizes, list(self._hot_m3_s.values()))
        laws = system.laws.with_resistance(tight, _TRIAL_PA / flows[:, None] ** 2)
        laws = laws.with_resistance(self.pumps, np.array([[0.1 * _TRIAL_PA / sizes.sum() ** 2]]))
        return find_flows(system.with_laws(laws), 1e-4).flow_m3_s[:, 0]

    def _check(self, links: Ints) -> None:
        dry = links[(self._trial_m3_s[links] == 0) | self.network.system.on_no_loop[links]]
        if not dry.size:
            return
        if any(link.section.bridge and not link.section.overflow for link in self.network.links):
            message = tr(
                "No water passes this load. If it lies beyond a header or a buffer, it needs a pump of its "
                "own there: add pump: auto. If not, look for a shut section or a misspelt node."
            )
        else:
            message = tr(
                "No water can pass this load. Join both its ends to the pump's circuit, "
                "and look for a shut section, a check valve or a misspelt node."
            )
        raise NoSolutionError(*self.network.system.found_in(dry, "load-unreached", message))


def _shutting(network: Network, links: list[int]) -> Network:
    closed = network.system.closed | np.isin(np.arange(len(network.links)), links)
    return network.with_system(replace(network.system, closed=closed)) if links else network


@dataclass(frozen=True)
class DesignPoint:
    """Valves are open unless the user set them. Each pump gives the least that serves all its terminals."""

    demand: Demand
    flow_m3_s: Floats  # of each section
    rise_pa: Floats  # of each pump
    throttle_pa: Floats  # of each terminal, beyond what regulators take
    margins_pa: Floats  # with the regulators open

    @property
    def index_terminal(self) -> int:
        """Of the circuits with the least to spare, the one under the highest head."""
        count = self.throttle_pa.size
        tight = self.margins_pa[:count] <= self.margins_pa[:count].min() + _NOTHING_PA
        return int(
            self.demand.terminals[
                np.where(tight, self.demand.drives[:count] @ self.rise_pa, -np.inf).argmax()
            ]
        )

    @property
    def least_pa(self) -> Floats:
        """Of each pump: what a bypass, a regulator or a mixer needs of it, however the valves are set."""
        demand = self.demand
        firm = demand.margins.regulated | (np.arange(self.margins_pa.size) >= self.throttle_pa.size)
        needed_pa = np.where(demand.drives[firm] > 0, self.rise_pa - self.margins_pa[firm, None], 0.0)
        return np.where(
            np.isin(demand.pumps, demand.circulating), self.rise_pa, needed_pa.max(axis=0, initial=0.0)
        )

    def solution(self) -> Solution:
        """The same state with the pumps' flows imposed, so that their heads carry the uncertainty."""
        demand, network, margins = self.demand, self.demand.network, self.demand.margins
        taken_pa, left_pa = margins.taken_pa(self.margins_pa, to_set_points=False)
        system = demand.system
        for law in set(margins.law_of.values()):
            system = system.throttling(
                law, {link: pa / self.flow_m3_s[link] ** 2 for link, pa in taken_pa.items()}
            )
        terminals, rises = demand.held, dict(zip(demand.pumps, self.rise_pa, strict=True))
        rows = np.argsort(self.margins_pa[: len(terminals)], kind="stable")
        tight = [
            terminals[row] for row in rows if abs(left_pa[row]) < _NOTHING_PA and terminals[row] not in rises
        ]
        free = network.system.joining([*tight, *(p for p in rises if p not in terminals)], terminals)
        flows = {link: self.flow_m3_s[link] for link in (*terminals, *rises) if link not in free}
        system = held(system, flows, rises)
        throttled = set(demand.terminals[self.throttle_pa > 0].tolist())
        drives = network.contents.drives | {
            link: Drive(
                Pump.model_construct(head_m=rise_pa / system.laws.pa_per_m)
                if link in throttled
                else Pump.model_construct(flow_l_h=self.flow_m3_s[link] / L_H)
            )
            for link, rise_pa in rises.items()
        }
        network = replace(network, system=system, contents=replace(network.contents, drives=drives))
        return Throttled(network, find_flows(system))


def design_point(demand: Demand) -> DesignPoint:
    circulation = dict(demand.least_circulation)
    for link in demand.circulating:
        circulation[link] *= _circulation_factor(demand, circulation, link)
    rises = _least_rises_pa(demand, *demand.solved(circulation, {}))
    state, spare = demand.solved(circulation, rises)
    rise_pa = state.rise_pa()[:, 0]
    rise_pa[list(rises)] = list(rises.values())
    nothing_pa = _NOTHING_PA + 1e-7 * rise_pa.max()
    margins_pa = np.where(np.abs(spare) < nothing_pa, 0.0, spare)
    throttle_pa = demand.margins.taken_pa(margins_pa, to_set_points=True)[1][: demand.terminals.size]
    return DesignPoint(demand, state.flow_m3_s[:, 0], rise_pa[demand.pumps], throttle_pa, margins_pa)


def _circulation_factor(demand: Demand, circulation: dict[int, float], link: int) -> float:
    """How much more must go round before the bypasses push enough through every terminal."""
    served = demand.drives[:, demand.pumps.index(link)] > 0
    if not served.any() or demand.network.system.imposed[link]:
        return 1.0

    def least_spare_pa(factor: float) -> float:
        return float(demand.solved(circulation | {link: factor * circulation[link]}, {})[1][served].min())

    if least_spare_pa(1.0) >= 0:
        return 1.0
    if least_spare_pa(_MOST_CIRCULATION) < 0:
        message = tr(
            "A bypass takes the flow of this pump, so the loads cannot get theirs. "
            "Narrow the bypass, or give it a kv."
        )
        raise NoSolutionError(*demand.network.system.found_in([link], "short-circuit", message))
    from scipy.optimize import brentq

    return float(brentq(least_spare_pa, 1.0, _MOST_CIRCULATION, xtol=1e-10))


def _least_rises_pa(demand: Demand, state: State, spare: Floats) -> dict[int, float]:
    """The heads of the lifting pumps that take the least power. A pump that exists is used first."""
    serves = demand.drives[:, [demand.pumps.index(link) for link in demand.lifting]] > 0
    if serves.sum(axis=1).max(initial=0) <= 1:
        return {link: -spare[serves[:, at]].min(initial=0.0) for at, link in enumerate(demand.lifting)}
    from scipy.optimize import linprog

    network, flows = demand.network, state.flow_m3_s[demand.lifting, 0]
    auto = np.isin(demand.lifting, demand.auto_pumps)
    bounds: list[tuple[float, float | None]] = [(0.0, None)] * len(flows)
    for at, link in enumerate(demand.lifting):
        head_m = network.contents.drives[link].head_m(flows[at])
        if not auto[at] and head_m is not None and serves[serves[:, at]][:, auto].any(axis=1).all():
            bounds[at] = (0.0, max(head_m, 0.0) * network.system.laws.pa_per_m)
    # The power just above 1 breaks a tie in favour of the pumps nearest to the loads.
    cost = np.where(auto, 1.0, 0.01) * np.abs(flows / np.abs(flows).max()) ** 1.001
    rows = serves.any(axis=1)
    found = linprog(cost, A_ub=-1.0 * serves[rows], b_ub=spare[rows], bounds=bounds)
    return dict(zip(demand.lifting, found.x.tolist(), strict=True))
