"""What the emitters give and the pipes lose, at one set of flows."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import networkx as nx
import numpy as np

from ...physics.arrays import Floats
from .emitters import Emitter
from .lowest_supply import LowestSupply
from .temperatures import Carrier, Temperatures, supply_of

if TYPE_CHECKING:
    from ..assembly.prepared import Network


@dataclass(frozen=True)
class Heat:
    """Arrays have one entry a terminal, unless they say otherwise."""

    network: "Network"
    flow_m3_s: Floats
    known: Temperatures | None = None

    @cached_property
    def emitters(self) -> list[Emitter]:
        return [self.network.contents.emitters[link] for link in self.network.terminals]

    @property
    def load_w(self) -> Floats:
        return self._carrier.emitters.load_w

    @property
    def supply_c(self) -> float:
        return supply_of(self.network)

    @property
    def capacity_w_k(self) -> Floats:
        return self._carrier.capacity_w_k[:, 0].take(self.network.terminals)

    @property
    def inlet_c(self) -> Floats:
        return self._running.emitter_inlet_c[:, 0]

    @property
    def cooling_k(self) -> Floats:
        return self._running.emitter_cooling_k[:, 0]

    @property
    def water_w(self) -> Floats:
        """What the water loses: the output, and what a floor loses downwards."""
        return self.capacity_w_k * self.cooling_k + 0.0

    @property
    def output_w(self) -> Floats:
        return self._carrier.emitters.output_w(self.water_w)

    @property
    def pipe_loss_w(self) -> Floats:
        """One entry a section."""
        if not self.network.contents.warm_pipes:
            return np.zeros_like(self.flow_m3_s)
        return self._running.pipe_loss_w[:, 0] + 0.0

    @property
    def node_c(self) -> Floats:
        """One entry a node. One that no water reaches is at the supply temperature."""
        return self._running.node_c[:, 0]

    @property
    def section_ends_c(self) -> Floats:
        """At each section's inlet and outlet, along its flow, in two rows; NaN with no flow."""
        ends_c = np.hstack([self._running.arriving_c, self._running.outlet_c]).T
        return np.where(self.flow_m3_s != 0, ends_c, np.nan)

    @cached_property
    def fed_by_others_k(self) -> Floats:
        """How much cooler each inlet is meant to be because emitters stand before it, as in one-pipe loops.

        Cooled water that goes round again, through a header or a bypass, is not meant.
        """
        if self.network.installation.layout == "two-pipe":
            return np.zeros_like(self.load_w)
        system, backwards = self.network.system, self.flow_m3_s < 0
        ends = np.where(backwards, [system.end, system.start], [system.start, system.end]).T
        streams = nx.DiGraph(map(tuple, ends[(self.flow_m3_s != 0) & ~self._carrier.heats[:, 0]].tolist()))
        going_round = [
            node for loop in nx.strongly_connected_components(streams) if len(loop) > 1 for node in loop
        ]
        lossless = Carrier(self.network, self.flow_m3_s[:, None], with_pipes=False)
        fall_k = self.supply_c - lossless.running(self.supply_c).emitter_inlet_c[:, 0]
        return np.where(np.isin(ends[self.network.terminals, 0], going_round), 0.0, fall_k)

    @cached_property
    def upstream_cooling_k(self) -> Floats:
        """How far below the supply each inlet lies when every terminal takes just its load."""
        return self.supply_c - self._inlet_at_loads_c(self._carrier)

    @cached_property
    def pipe_cooling_k(self) -> Floats:
        """The part of that which the pipes cause."""
        lossless = Carrier(self.network, self.flow_m3_s[:, None], self.network.bypasses, with_pipes=False)
        cooled = Carrier(self.network, self.flow_m3_s[:, None], self.network.bypasses)
        return self._inlet_at_loads_c(lossless) - self._inlet_at_loads_c(cooled)

    @cached_property
    def lowest_supply_c(self) -> Floats:
        """The supply temperature at which each one's room gets its load, at these flows; NaN with no flow."""
        return LowestSupply(self.network, self.flow_m3_s[:, None], self.load_w[:, None]).each_c[:, 0]

    def returned(self) -> tuple[float, float | None]:
        """The heat put into the water, and the mixed temperature at which that water came back."""
        heat_w, return_c = self._carrier.returned(self._running, self.supply_c)
        return float(heat_w[0]), None if np.isnan(return_c[0]) else float(return_c[0])

    def _inlet_at_loads_c(self, carrier: Carrier) -> Floats:
        water_w = self._carrier.emitters.water_w(self.load_w)
        return carrier.taking(water_w[:, None], self.supply_c).emitter_inlet_c[:, 0]

    @cached_property
    def _carrier(self) -> Carrier:
        return Carrier(self.network, self.flow_m3_s[:, None])

    @cached_property
    def _running(self) -> Temperatures:
        return self.known or self._carrier.running(self.supply_c)
