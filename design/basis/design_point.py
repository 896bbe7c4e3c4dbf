"""The network held at its design flows: the least pump heads, and what each terminal must throttle."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...core.language import tr
from ...core.problems import NoSolutionError, Problem
from ...core.units import L_H
from ...network.analysis.solution import Solution, pump_rise_pa
from ...network.assembly.prepared import Network, running_pumps
from ...network.assembly.pumps import Drive
from ...network.model.installation import Pump
from ...network.model.places import at_sections
from ...network.solver.steady import State, find_flows
from ...network.solver.system import System
from ...network.solver.topology import ON_NO_LOOP, Walker, joining, series_labels
from ...network.thermal.terminals import design_flows_m3_s, terminal_links
from ...physics.arrays import Floats, Ints

_TRIAL_PA = 1e4
_MOST_CIRCULATION = 50.0  # times the design flow, before a pump counts as short-circuited
_NOTHING_PA = 1e-4


def held(system: System, flows_m3_s: Mapping[int, float], rises_pa: Mapping[int, float]) -> System:
    """The system with these flows imposed, and these constant rises in place of its pumps."""
    imposed, flow, rise = np.zeros_like(system.imposed), *np.zeros((2, system.closed.size, 1))
    imposed[list(flows_m3_s)] = True
    flow[list(flows_m3_s), 0], rise[list(rises_pa), 0] = list(flows_m3_s.values()), list(rises_pa.values())
    laws = replace(system.laws, steady_rise_pa=rise, curves={})
    return replace(system, imposed=imposed, imposed_flow_m3_s=flow, laws=laws)


def spare_pa(system: System, state: State, links: Ints) -> Floats:
    """The pressure across each of these sections that its own losses leave over."""
    spare = system.laplacian.difference(state.pressure_pa) - system.laws.drop(state.flow_m3_s).value_pa
    return np.asarray(np.where(state.flow_m3_s < 0, -spare, spare)[links, 0])


def head_at_m(drive: Drive, flow_m3_s: float) -> float | None:
    """What a pump gives as it is set; None if it imposes a flow."""
    if drive.imposed_flow_m3_s is not None:
        return None
    return float(drive.curve(np.array([flow_m3_s]))[0][0]) if drive.curve else drive.steady_head_m


class Throttled(Solution):
    """A pump in a throttled section keeps to its curve: the valve, not the pump, sets that flow."""

    @cached_property
    def rise_pa(self) -> Floats:
        system, drives = self.network.system, self.network.contents.drives
        rise_pa = Solution(self.network, self.state).rise_pa
        as_set = [
            link for link, drive in drives.items() if drive.imposed_flow_m3_s is None and system.imposed[link]
        ]
        rise_pa[as_set] = system.laws.rise(self.state.flow_m3_s).value_pa[as_set, 0]
        return rise_pa


class Demand:
    """The flows that the loads ask for, and each pump's part in meeting them.

    The flow of a *lifting* pump follows from the terminals, so its head is to be found. A bypass or a header
    frees the flow of a *circulating* pump, so that flow is to be found, and the head follows.
    """

    def __init__(self, network: Network, auto_pumps: list[int]) -> None:
        self.network, self.auto_pumps, self.pumps = network, auto_pumps, running_pumps(network)
        system, links = network.system, terminal_links(network)
        sizes = design_flows_m3_s(network, links)
        links, sizes = links[~system.closed[links]], sizes[~system.closed[links]]
        self._trial_m3_s = self._trial(links, sizes)
        self.series = series_labels(system)
        self._check(links)
        # A check valve that stays shut, as that of a standby pump does, is no bypass.
        seated = system.one_way & ~system.closed & (self._trial_m3_s == 0)
        seated[self.pumps] = False
        if seated.any():
            system = replace(system, closed=system.closed | seated)
            self.network, self.series = replace(network, system=system), series_labels(system)
        leads = ~np.isin(links, joining(system, links.tolist()))
        # Of terminals in series, one stands for all.
        self.terminals: Ints = links[leads]
        self.flow_m3_s: Floats = (sizes * np.sign(self._trial_m3_s[links]))[leads]
        by_freedom = sorted(self.pumps, key=lambda link: bool(system.imposed[link]))
        own = [link for link in by_freedom if link in self.terminals]
        others = [link for link in by_freedom if link not in own]
        self.lifting = own + joining(system, others, self.terminals.tolist())
        self.circulating = [link for link in self.pumps if link not in self.lifting]

    @cached_property
    def circuits(self) -> list[list[int]]:
        system = self.network.system
        ends = zip(system.start.tolist(), system.end.tolist(), strict=True)
        walker = Walker(ends, self._trial_m3_s.tolist())
        return [walker.circuit(link) for link in self.terminals.tolist()]

    @cached_property
    def serves(self) -> Floats:
        """1 where a pump (column) drives a terminal (row)."""
        serves = np.zeros((self.terminals.size, len(self.pumps)))
        idle = dict.fromkeys(self.circulating, 0.0)
        at_rest = self.solved(idle, {})[1] if self.lifting else 0.0
        for link in self.lifting:
            serves[:, self.pumps.index(link)] = (
                self.solved(idle, {link: _TRIAL_PA})[1] - at_rest
            ) / _TRIAL_PA
        serves = serves.round()
        unlifted = ~serves.any(axis=1)
        for link in self.circulating:
            serves[:, self.pumps.index(link)] = unlifted & np.array([link in way for way in self.circuits])
        return serves

    @cached_property
    def partners(self) -> dict[int, int]:
        """For each circulating pump that works in parallel with a lifting one, that pump."""
        system, terminals = self.network.system, self.terminals.tolist()
        return {
            link: other
            for link in self.circulating
            for other in self.lifting
            if joining(system, [link], [*terminals, other, *self.circulating])
        }

    @cached_property
    def least_circulation(self) -> dict[int, float]:
        """The flow of each circulating pump: as given, or else enough to carry the heat."""
        system, total_m3_s = self.network.system, float(np.abs(self.flow_m3_s).sum())
        scale = total_m3_s / np.abs(self._trial_m3_s[self.terminals]).sum()
        flows = {}
        for link in self.circulating:
            served_m3_s = float(np.abs(self.flow_m3_s) @ self.serves[:, self.pumps.index(link)])
            if system.imposed[link]:
                flows[link] = float(system.imposed_flow_m3_s[link, 0])
            elif joining(system, [link], [*self.terminals.tolist(), *self.pumps]):  # beside lifting pumps
                flows[link] = float(self._trial_m3_s[link] * scale)
            else:
                flows[link] = served_m3_s or total_m3_s
        return flows

    def system_with(self, circulation: Mapping[int, float], rises_pa: Mapping[int, float]) -> System:
        flows = dict(zip(self.terminals.tolist(), self.flow_m3_s.tolist(), strict=True))
        return held(self.network.system, flows | dict(circulation), rises_pa)

    def solved(self, circulation: Mapping[int, float], rises_pa: Mapping[int, float]) -> tuple[State, Floats]:
        """The state, and what each terminal has to spare."""
        system = self.system_with(circulation, rises_pa)
        state = find_flows(system)
        return state, spare_pa(system, state, self.terminals)

    def _trial(self, links: Ints, sizes: Floats) -> Floats:
        """Flows with tight terminals and like pumps, which show the way that the water goes."""
        if not links.size:
            message = tr("Every section with a load_w is shut. Open one.")
            raise NoSolutionError(Problem(code="no-open-load", where="", message=message))
        system = held(self.network.system, {}, dict.fromkeys(self.pumps, _TRIAL_PA))
        quadratic = system.laws.quadratic.copy()
        quadratic[links, 0] += _TRIAL_PA / sizes**2
        quadratic[self.pumps, 0] += 0.1 * _TRIAL_PA / sizes.sum() ** 2
        system = replace(system, laws=replace(system.laws, quadratic=quadratic))
        return find_flows(system, 1e-4).flow_m3_s[:, 0]

    def _check(self, links: Ints) -> None:
        dry = links[(self._trial_m3_s[links] == 0) | (self.series[links] == ON_NO_LOOP)]
        if dry.size:
            message = tr(
                "No water can pass this load. Join both its ends to the pump's circuit, "
                "and look for a shut section, a check valve or a misspelt node."
            )
            where = at_sections(self.network.system.sections_named(dry))
            raise NoSolutionError(Problem(code="load-unreached", where=where, message=message))


@dataclass(frozen=True)
class DesignPoint:
    """Valves are open unless the user set them. Each pump gives the least that serves all its terminals."""

    demand: Demand
    flow_m3_s: Floats  # of each section
    rise_pa: Floats  # of each pump
    throttle_pa: Floats  # of each terminal

    @property
    def index_terminal(self) -> int:
        """Of the circuits with nothing to spare, the one under the highest head."""
        tight = self.throttle_pa <= self.throttle_pa.min() + _NOTHING_PA
        return int(
            self.demand.terminals[np.where(tight, self.demand.serves @ self.rise_pa, -np.inf).argmax()]
        )

    def solution(self) -> Solution:
        """The same state with the pumps' flows imposed, so that their heads carry the uncertainty."""
        demand, network = self.demand, self.demand.network
        terminals, rises = demand.terminals.tolist(), dict(zip(demand.pumps, self.rise_pa, strict=True))
        tight = [
            t for t, spare in zip(terminals, self.throttle_pa, strict=True) if not spare and t not in rises
        ]
        free = joining(network.system, [*tight, *(p for p in rises if p not in terminals)], terminals)
        flows = {link: self.flow_m3_s[link] for link in (*terminals, *rises) if link not in free}
        system = held(network.system, flows, rises)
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
    rise_pa = pump_rise_pa(demand.system_with(circulation, rises), state.flow_m3_s, state.pressure_pa)[:, 0]
    rise_pa[list(rises)] = list(rises.values())
    throttle_pa = np.where(np.abs(spare) < _NOTHING_PA + 1e-7 * rise_pa.max(), 0.0, spare)
    return DesignPoint(demand, state.flow_m3_s[:, 0], rise_pa[demand.pumps], throttle_pa)


def _circulation_factor(demand: Demand, circulation: dict[int, float], link: int) -> float:
    """How much more must go round before the bypasses push enough through every terminal."""
    served = demand.serves[:, demand.pumps.index(link)] > 0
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
        where = at_sections([demand.network.links[link].id])
        raise NoSolutionError(Problem(code="short-circuit", where=where, message=message))
    from scipy.optimize import brentq

    return float(brentq(least_spare_pa, 1.0, _MOST_CIRCULATION, xtol=1e-10))


def _least_rises_pa(demand: Demand, state: State, spare: Floats) -> dict[int, float]:
    """The heads of the lifting pumps that take the least power. A pump that exists is used first."""
    serves = demand.serves[:, [demand.pumps.index(link) for link in demand.lifting]] > 0
    if serves.sum(axis=1).max(initial=0) <= 1:
        return {link: -spare[serves[:, at]].min(initial=0.0) for at, link in enumerate(demand.lifting)}
    from scipy.optimize import linprog

    network, flows = demand.network, state.flow_m3_s[demand.lifting, 0]
    auto = np.isin(demand.lifting, demand.auto_pumps)
    bounds: list[tuple[float, float | None]] = [(0.0, None)] * len(flows)
    for at, link in enumerate(demand.lifting):
        head_m = head_at_m(network.contents.drives[link], flows[at])
        if not auto[at] and head_m is not None and serves[serves[:, at]][:, auto].any(axis=1).all():
            bounds[at] = (0.0, max(head_m, 0.0) * network.system.laws.pa_per_m)
    # The power just above 1 breaks a tie in favour of the pumps nearest to the loads.
    cost = np.where(auto, 1.0, 0.01) * np.abs(flows / np.abs(flows).max()) ** 1.001
    rows = serves.any(axis=1)
    found = linprog(cost, A_ub=-1.0 * serves[rows], b_ub=spare[rows], bounds=bounds)
    return dict(zip(demand.lifting, found.x.tolist(), strict=True))
