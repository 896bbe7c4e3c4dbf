"""What regulators and mixing groups ask of the pumps at design flows, beside what the terminals ask."""

from collections.abc import Callable

import numpy as np

from ...core import L_H
from ...network.engine import Network, State, Streams
from ...physics.arrays import Flags, Floats, Ints


def spare_pa(state: State, links: Ints) -> Floats:
    """The pressure along the flow in each of these sections that its own losses leave over."""
    return np.asarray((np.where(state.flow_m3_s < 0, -1, 1) * state.spare_pa)[links, 0])


def least_source_flow_m3_s(network: Network) -> float:
    source = network.installation.source
    return (source.least_flow_l_h or 0.0) * L_H if source else 0.0


def hot_flows_m3_s(network: Network) -> dict[int, float]:
    """By its hot port: what each open mixing group takes from its source, by the balance of heat."""
    zones, emitters, flows = network.installation.mixer_zones(), network.contents.emitters, {}
    # Of each link that takes water: its flow, and that times the kelvins by which it cools.
    takers = {
        link: (flow, flow * (emitters[link].supply_c - emitters[link].return_c))
        for link, flow in zip(network.terminals.tolist(), network.design_flow_m3_s, strict=True)
        if not network.system.closed[link]
    }
    for valve in sorted(network.contents.mixers, key=lambda valve: valve.set_c):  # any behind another first
        mixer = network.links[valve.pump].section.mixer
        behind = [taken for link, taken in takers.items() if zones.get(network.links[link].start) is mixer]
        if behind and not network.system.closed[valve.pump]:
            mixed_m3_s, heat = np.sum(behind, axis=0)
            feeder = zones.get(network.links[valve.hot].start) or network.installation.given_fluid
            cooling_k = max((feeder.supply_c or 0.0) - valve.set_c, 0.0) + heat / mixed_m3_s
            flows[valve.hot] = float(heat / cooling_k)
            takers[valve.hot] = flows[valve.hot], heat
    return flows


class Margins:
    """Each row must have pressure to spare: the terminals, the hot ports, and then the controllers."""

    def __init__(self, network: Network, held: Ints, flow_m3_s: Floats) -> None:
        self.held, self.controllers, system = held, network.contents.differentials, network.system
        streams = Streams(zip(system.start.tolist(), system.end.tolist(), strict=True), flow_m3_s.tolist())
        self.links = [*held.tolist(), *(controller.link for controller in self.controllers)]
        self.circuits = [streams.circuit(link) for link in self.links]
        self._row_of = {valve.link: held.size + at for at, valve in enumerate(self.controllers)}
        laws = [law for law in ("dp_control", "flow_limit") if law in system.laws.own]
        self.law_of = {
            link: law for law in laws for link in system.laws.own[law].links.tolist() if flow_m3_s[link]
        }
        self.behind: dict[int, Flags] = {link: np.zeros(len(self.links), bool) for link in self.law_of}
        for row, circuit in enumerate(self.circuits):
            for link in self.law_of.keys() & set(circuit):
                # A larger stream only passes by on its way to this regulator and others.
                self.behind[link][row] = abs(flow_m3_s[self.links[row]]) < 1.001 * abs(flow_m3_s[link])
        self._outermost_first = sorted(self.law_of, key=lambda link: -abs(flow_m3_s[link]))

    @property
    def regulated(self) -> Flags:
        """The rows that more head does not reach."""
        return np.asarray(np.any([np.zeros(len(self.links), bool), *self.behind.values()], axis=0))

    def of(self, state: State) -> Floats:
        """With every regulator open."""
        held_pa = [valve.sensed_pa(state)[0] - valve.set_pa for valve in self.controllers]
        return np.append(spare_pa(state, self.held), held_pa)

    def taken_pa(self, margins_pa: Floats, *, to_set_points: bool) -> tuple[dict[int, float], Floats]:
        """What each regulator throttles, and the margins then left. Otherwise each takes all that it can."""
        left_pa, taken = margins_pa.copy(), {}
        for link in self._outermost_first:
            behind = self.behind[link]
            spare = left_pa[: self.held.size][behind[: self.held.size]].min(initial=np.inf)
            spare = left_pa[self._row_of[link]] if to_set_points and link in self._row_of else spare
            taken[link] = max(float(spare), 0.0) if np.isfinite(spare) else 0.0
            left_pa[behind] -= taken[link]
        return taken, left_pa

    def set_points_pa(self, state: State, dialled: Callable[[int, float, float], float]) -> dict[int, float]:
        """`dialled` turns a controller's link, what it needs and what it is set to into its set point."""
        margins_pa, sets = self.of(state), {valve.link: valve.set_pa for valve in self.controllers}
        for link in filter(self._row_of.__contains__, reversed(self._outermost_first)):
            row = self._row_of[link]
            sensed_pa, others = (
                margins_pa[row] + sets[link],
                self.behind[link] & (np.arange(margins_pa.size) != row),
            )
            sets[link] = dialled(link, sensed_pa - margins_pa[others].min(initial=sensed_pa), sets[link])
            margins_pa[row] = sensed_pa - sets[link]
        return sets
