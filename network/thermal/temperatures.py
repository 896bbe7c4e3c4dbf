"""Temperatures carried along the flows, in any layout. Pipes lose no heat, and streams mix fully."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from ...physics.arrays import Flags, Floats, Ints
from ...physics.heating.radiators import effectiveness, needed_excess_k
from .emitters import Emitter

if TYPE_CHECKING:
    from ..assembly.prepared import Network

_SETTLED_K = 1e-9
_MOST_PASSES = 60
_MOST_DENSE_NODES = 100
_LEAK = 1e-13  # ties a loop that passes no source and no radiator to the supply temperature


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
        fall_k = self._running[0]
        capacity_w_k = np.append(self._capacity_w_k[self._heats], np.maximum(-self._fed_w_k, 0.0))
        fall_k = np.append(fall_k[self._ends[0][self._heats]], fall_k)
        # A second pump in line moves water that is hot already.
        cooled_w_k = float(capacity_w_k[fall_k > 1e-6].sum())
        heat_w = float(capacity_w_k @ fall_k)
        return heat_w, self.supply_c - heat_w / cooled_w_k if cooled_w_k else None

    @cached_property
    def _running(self) -> tuple[Floats, Floats]:
        """Each node's fall and each radiator's effectiveness, which depends a little on its inlet."""
        room_c, rated_w, exponent = self._rating
        excess_k, inlet_fall_k = self.supply_c - room_c, np.zeros(self.network.terminals.size)
        for _ in range(_MOST_PASSES):
            share = effectiveness(rated_w, exponent, self.capacity_w_k, excess_k - inlet_fall_k)
            fall_k = self._falls_k(share, share * excess_k)
            before, inlet_fall_k = inlet_fall_k, self._at_inlets(fall_k)
            if np.abs(inlet_fall_k - before).max() < _SETTLED_K:
                break
        return fall_k, share

    def _falls_k(self, lost_share: Floats, added_fall_k: Floats) -> Floats:
        """Mixing at every node, where a terminal's outlet fall is (1 − share)·inlet fall + added fall."""
        (upstream, downstream), capacity_w_k, count = self._ends, self._capacity_w_k, self._fed_w_k.size
        passed, added = np.where(self._heats, 0.0, 1.0), np.zeros(capacity_w_k.size)
        passed[self.network.terminals] *= 1 - lost_share
        added[self.network.terminals] = added_fall_k
        arriving = np.bincount(downstream, capacity_w_k, count) + np.maximum(self._fed_w_k, 0.0)
        weight = capacity_w_k / np.where(arriving > 0, arriving, 1.0)[downstream]
        return _mixed(
            weight * passed,
            downstream,
            upstream,
            np.bincount(downstream, weight * added, count).astype(float),
        )

    def _at_inlets(self, fall_k: Floats) -> Floats:
        return np.where(
            self._heats[self.network.terminals], 0.0, fall_k[self._ends[0][self.network.terminals]]
        )

    @cached_property
    def _rating(self) -> Floats:
        return np.array([(e.room_c, e.rated_w, e.exponent) for e in self.emitters]).T

    @cached_property
    def _ends(self) -> tuple[Ints, Ints]:
        system, backwards = self.network.system, self.flow_m3_s < 0
        return np.where(backwards, system.end, system.start), np.where(backwards, system.start, system.end)

    @cached_property
    def _heats(self) -> Flags:
        return np.isin(np.arange(self.flow_m3_s.size), self.network.heat_sources)

    @cached_property
    def _capacity_w_k(self) -> Floats:
        return np.abs(self.flow_m3_s) * self.network.heat_j_m3_k

    @cached_property
    def _fed_w_k(self) -> Floats:
        """What enters each node from outside, at the supply temperature; negative where water leaves."""
        system = self.network.system
        fed_m3_s = system.laplacian.outflow(self.flow_m3_s[:, None])[:, 0]
        is_open = system.open_to_outside & (np.abs(fed_m3_s) > 1e-12)
        return np.where(is_open, fed_m3_s, 0.0) * self.network.heat_j_m3_k


def _mixed(weights: Floats, rows: Ints, columns: Ints, added: Floats) -> Floats:
    """x = W x + added. A house is solved densely, which spares loading scipy's sparse solvers."""
    if added.size <= _MOST_DENSE_NODES:
        matrix = np.eye(added.size) * (1 + _LEAK)
        np.subtract.at(matrix, (rows, columns), weights)
        return np.asarray(np.linalg.solve(matrix, added), float)
    from scipy.sparse.linalg import spsolve

    mixing = sparse.csc_array((weights, (rows, columns)), shape=(added.size, added.size))
    return np.asarray(
        spsolve(sparse.eye_array(added.size, format="csc") * (1 + _LEAK) - mixing, added), float
    )
