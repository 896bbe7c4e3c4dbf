"""The coolest water that still gives each room its heat, at given flows."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ...physics.arrays import Flags, Floats
from .emitters import Emitters
from .temperatures import Carrier, Temperatures, supply_of

if TYPE_CHECKING:
    from ..assembly.prepared import Network

_MOST_STEPS, _NEAR_K = 8, 0.5
_TRICKLE = 0.02  # of the design flow
_HALVINGS = 24
_HOTTEST_C = 150.0  # at which pipe losses are worked out; a starved room may ask for any temperature


@dataclass(frozen=True)
class LowestSupply:
    """Arrays have one row a section or terminal, and one column a case. Each emitter gives just `output_w`.

    A mixing valve is taken to open as far as it needs to, so it costs no temperature.
    """

    network: "Network"
    flow_m3_s: Floats
    output_w: Floats
    near: "LowestSupply | None" = None  # a like case, to set out from

    @cached_property
    def carrier(self) -> Carrier:
        return Carrier(self.network, self.flow_m3_s, self.network.bypasses)

    @cached_property
    def served(self) -> Flags:
        """No supply temperature makes up for a mere trickle."""
        least_w_k = _TRICKLE * self.network.design_flow_m3_s[:, None] * self.network.heat_j_m3_k
        return np.asarray((self._capacity_w_k > least_w_k) & (self.output_w > 0))

    @cached_property
    def water_w(self) -> Floats:
        """A floor's downward loss is taken to follow the weather as its output does."""
        emitters = self.carrier.emitters
        return np.where(
            self.served, self.output_w * (emitters.water_w(emitters.load_w) / emitters.load_w)[:, None], 0.0
        )

    @cached_property
    def each_c(self) -> Floats:
        """For each terminal's room; NaN where it is not served."""
        supply_c = (
            self.near.supply_c if self.near else np.full(self.output_w.shape[1], supply_of(self.network))
        )
        node_c = self.near.temperatures.node_c if self.near else None
        for _ in range(_MOST_STEPS):
            found = self.carrier.taking(self.water_w, np.minimum(supply_c, _HOTTEST_C), start_c=node_c)
            tried_c, node_c, inlet_c = np.minimum(supply_c, _HOTTEST_C), found.node_c, found.emitter_inlet_c
            per_k = self._inlet_per_k(tried_c, found)
            each_c = tried_c + (self._needed_inlet_c - inlet_c) / per_k
            supply_c = self._highest_c(each_c)
            if np.all(per_k == 1) or np.abs(np.minimum(supply_c, _HOTTEST_C) - tried_c).max() < _NEAR_K:
                break
        for group in self._sharing_a_room():
            each_c[group] = self._together_c(group, each_c, inlet_c - per_k * tried_c, per_k)
        return np.asarray(each_c)

    @cached_property
    def supply_c(self) -> Floats:
        """That serves every room."""
        return self._highest_c(self.each_c)

    @cached_property
    def temperatures(self) -> Temperatures:
        """At that supply, with each mixing valve set as low as its own emitters allow."""
        pumps, tempered_k = (
            tuple(valve.pump for valve in self.network.contents.mixers),
            np.zeros_like(self.flow_m3_s),
        )
        for pump in pumps:
            tempered_k[pump] = self.supply_c - self._highest_c(self.each_c[self._behind(pump)])
        carrier = replace(self.carrier, also_hot=pumps, tempered_k=tempered_k) if pumps else self.carrier
        return carrier.taking(
            self.water_w, self.supply_c, self.near.temperatures.node_c if self.near else None
        )

    @property
    def return_c(self) -> Floats:
        return_c = self.carrier.returned(self.temperatures, self.supply_c)[1]
        return np.where(np.isnan(return_c), self.supply_c, return_c)

    @cached_property
    def _capacity_w_k(self) -> Floats:
        return self.carrier.capacity_w_k[self.network.terminals]

    @cached_property
    def _needed_inlet_c(self) -> Floats:
        emitters, output_w = self.carrier.emitters, np.where(self.served, self.output_w, np.nan)
        cooling_k = self.water_w / np.where(self.served, self._capacity_w_k, np.nan)
        return emitters.needed_inlet_c(output_w.T, emitters.water_w(output_w.T) / cooling_k.T).T

    def _behind(self, pump: int) -> Flags:
        """The terminals that this section's water reaches."""
        marked, mixing = np.zeros_like(self.flow_m3_s), self.carrier.mixing
        marked[pump] = 1.0
        share = mixing.at_inlets(mixing.falls_k(np.ones_like(marked) * ~self.carrier.heats, marked))
        return np.asarray((share[self.network.terminals] > 1e-3).any(axis=1))

    def _inlet_per_k(self, supply_c: Floats, found: Temperatures) -> Floats:
        """How much of a further kelvin of supply reaches each emitter."""
        if not self.network.contents.warm_pipes:
            return np.ones_like(found.emitter_inlet_c)
        warmer = self.carrier.taking(self.water_w, supply_c + 1, start_c=found.node_c + 1)
        return np.asarray(np.maximum(warmer.emitter_inlet_c - found.emitter_inlet_c, 0.01))

    def _highest_c(self, each_c: Floats) -> Floats:
        return np.asarray(np.fmax.reduce(each_c, initial=self.carrier.emitters.room_c.min()))

    def _sharing_a_room(self) -> list[list[int]]:
        """Emitters that heat one room with the same water make up for each other."""
        groups = defaultdict(list)
        for at, link in enumerate(self.network.terminals):
            emitter = self.network.contents.emitters[link]
            if emitter.room and self.served[at].any():
                groups[emitter.room, emitter.supply_c].append(at)
        return [group for group in groups.values() if len(group) > 1]

    def _together_c(self, group: list[int], each_c: Floats, at_zero_c: Floats, per_k: Floats) -> Floats:
        """By bisection, where each inlet is at_zero + per_k·supply."""
        emitters = Emitters([self.network.contents.emitters[link] for link in self.network.terminals[group]])
        capacity_w_k, asked_w = self._capacity_w_k[group].T, self.output_w[group].sum(axis=0)
        low_c, high_c = np.fmin.reduce(each_c[group]), np.fmax.reduce(each_c[group])
        for _ in range(_HALVINGS):
            middle_c = (low_c + high_c) / 2
            inlet_c = (at_zero_c[group] + per_k[group] * middle_c).T
            cooling_k = emitters.lost_share(capacity_w_k, inlet_c) * (inlet_c - emitters.room_c)
            enough = emitters.output_w(capacity_w_k * cooling_k).sum(axis=1) >= asked_w
            low_c, high_c = np.where(enough, low_c, middle_c), np.where(enough, middle_c, high_c)
        return np.asarray(high_c)
