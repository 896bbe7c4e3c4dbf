"""Temperatures carried along the flows, in any layout. Pipes lose no heat, and streams mix fully."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ...physics.arrays import Flags, Floats
from ...physics.heating.radiators import effectiveness, needed_excess_k
from .emitters import Emitter
from .mixing import Mixing

if TYPE_CHECKING:
    from ..assembly.prepared import Network

_SETTLED_K = 1e-9
_MOST_PASSES = 60


def node_temperatures_c(
    network: "Network", flow_m3_s: Floats, start_c: Floats | None = None, settled_k: float = 1e-6
) -> Floats:
    """One row a node and one column a variant, as the flows have. `start_c` is an earlier answer.

    A node that no water reaches is at the supply temperature.
    """
    supply_c = network.installation.given_fluid.supply_c or 0.0
    start_k = None if start_c is None else supply_c - start_c
    return supply_c - _running(network, Mixing(network.system, flow_m3_s), start_k, settled_k)[0]


def _running(
    network: "Network", mixing: Mixing, fall_k: Floats | None, settled_k: float
) -> tuple[Floats, Floats]:
    """Each node's fall and each radiator's effectiveness, which depends a little on its inlet."""
    terminals, heats = network.terminals, _heats(network)[:, None]
    emitters = [network.contents.emitters[link] for link in terminals]
    room_c, rated_w, exponent = (
        np.array([(e.room_c, e.rated_w, e.exponent) for e in emitters]).reshape(-1, 3).T[:, :, None]
    )
    excess_k = (network.installation.given_fluid.supply_c or 0.0) - room_c
    capacity_w_k = np.abs(mixing.flow_m3_s[terminals]) * network.heat_j_m3_k
    inlet_k = 0.0 if fall_k is None else (mixing.at_inlets(fall_k) * ~heats)[terminals]
    for _ in range(_MOST_PASSES):
        share = effectiveness(rated_w, exponent, capacity_w_k, excess_k - inlet_k)
        passed, added_k = np.ones_like(mixing.flow_m3_s) * ~heats, np.zeros_like(mixing.flow_m3_s)
        passed[terminals] *= 1 - share
        added_k[terminals] = share * excess_k
        fall_k = mixing.falls_k(passed, added_k)
        before, inlet_k = inlet_k, (mixing.at_inlets(fall_k) * ~heats)[terminals]
        if np.abs(inlet_k - before).max(initial=0.0) < settled_k:
            break
    return fall_k, share


def _heats(network: "Network") -> Flags:
    return np.isin(np.arange(len(network.links)), network.heat_sources)


@dataclass(frozen=True)
class Heat:
    """Arrays have one entry a terminal. Inside, a temperature is held as its fall below the supply's."""

    network: "Network"
    flow_m3_s: Floats

    @cached_property
    def emitters(self) -> list[Emitter]:
        return [self.network.contents.emitters[link] for link in self.network.terminals]

    @cached_property
    def load_w(self) -> Floats:
        return np.array([emitter.load_w for emitter in self.emitters])

    @property
    def supply_c(self) -> float:
        return self.network.installation.given_fluid.supply_c or 0.0

    @property
    def capacity_w_k(self) -> Floats:
        return self._capacity_w_k[self.network.terminals]

    @property
    def inlet_c(self) -> Floats:
        return self.supply_c - self._at_inlets(self._running[0])

    @property
    def cooling_k(self) -> Floats:
        return np.asarray(self._running[1] * (self.inlet_c - self._rating[0]))

    @property
    def output_w(self) -> Floats:
        return self.capacity_w_k * self.cooling_k + 0.0

    @cached_property
    def upstream_cooling_k(self) -> Floats:
        """How far below the supply each inlet lies when every terminal takes just its load."""
        cooling_k = self.load_w / np.where(self.capacity_w_k > 0, self.capacity_w_k, np.inf)
        return self._at_inlets(self._falls_k(np.zeros_like(cooling_k), cooling_k))

    @cached_property
    def lowest_supply_c(self) -> Floats:
        """The supply temperature at which each gives its load, at these flows; NaN with no flow."""
        room_c, rated_w, exponent = self._rating
        capacity_w_k = np.where(self.capacity_w_k > 0, self.capacity_w_k, np.nan)
        return np.asarray(
            room_c + needed_excess_k(self.load_w, rated_w, exponent, capacity_w_k) + self.upstream_cooling_k
        )

    def returned(self) -> tuple[float, float | None]:
        """The heat put into the water, and the mixed temperature at which that water came back."""
        fall_k, heats = self._running[0], _heats(self.network)
        leaving_w_k = np.maximum(-self._mixing.fed_m3_s[:, 0], 0.0) * self.network.heat_j_m3_k
        capacity_w_k = np.append(self._capacity_w_k[heats], leaving_w_k)
        fall_k = np.append(self._mixing.at_inlets(fall_k)[heats], fall_k)
        # A second pump in line moves water that is hot already.
        cooled_w_k = float(capacity_w_k[fall_k > 1e-6].sum())
        heat_w = float(capacity_w_k @ fall_k)
        return heat_w, self.supply_c - heat_w / cooled_w_k if cooled_w_k else None

    @cached_property
    def _running(self) -> tuple[Floats, Floats]:
        fall_k, share = _running(self.network, self._mixing, None, _SETTLED_K)
        return fall_k, share[:, 0]

    def _falls_k(self, lost_share: Floats, added_fall_k: Floats) -> Floats:
        passed, added = np.where(_heats(self.network), 0.0, 1.0), np.zeros(self.flow_m3_s.size)
        passed[self.network.terminals] *= 1 - lost_share
        added[self.network.terminals] = added_fall_k
        return self._mixing.falls_k(passed[:, None], added[:, None])

    def _at_inlets(self, fall_k: Floats) -> Floats:
        return (self._mixing.at_inlets(fall_k)[:, 0] * ~_heats(self.network))[self.network.terminals]

    @cached_property
    def _rating(self) -> Floats:
        return np.array([(e.room_c, e.rated_w, e.exponent) for e in self.emitters]).T

    @cached_property
    def _mixing(self) -> Mixing:
        return Mixing(self.network.system, self.flow_m3_s[:, None])

    @cached_property
    def _capacity_w_k(self) -> Floats:
        return np.abs(self.flow_m3_s) * self.network.heat_j_m3_k
