"""Streams that mix fully at every node. Arrays have one row a section or node, and one column a variant."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ...physics.arrays import Floats, Ints
from ..solver.system import System

_MOST_DENSE_NODES = 100
_MOST_DENSE_ENTRIES = 1_000_000
_LEAK = 1e-13  # ties a loop that passes no source and loses no heat to the supply temperature


@dataclass(frozen=True)
class Mixing:
    """A temperature is held as its fall below the supply's. Water from outside comes with no fall."""

    system: System
    flow_m3_s: Floats

    @cached_property
    def fed_m3_s(self) -> Floats:
        """What enters each node from outside; negative where water leaves."""
        fed_m3_s = self.system.laplacian.outflow(self.flow_m3_s)
        return np.where(self.system.open_to_outside[:, None] & (np.abs(fed_m3_s) > 1e-12), fed_m3_s, 0.0)

    def at_inlets(self, at_nodes: Floats) -> Floats:
        return at_nodes.ravel()[self._upstream]

    def falls_k(self, passed: Floats, added_k: Floats) -> Floats:
        """At each node, where a section's outlet fall is passed·(its inlet fall) + added."""
        weights, added_k = self._weight * passed, self._into_nodes(self._weight * added_k)
        nodes, variants = added_k.shape
        # A house is solved densely, which spares loading scipy's sparse solvers.
        if nodes <= _MOST_DENSE_NODES and nodes * added_k.size <= _MOST_DENSE_ENTRIES:
            rows, columns = self._downstream // variants, self._upstream // variants
            places = (np.arange(variants) * nodes + rows) * nodes + columns
            mixing = np.bincount(places.ravel(), weights.ravel(), nodes * added_k.size)
            matrices = np.eye(nodes) * (1 + _LEAK) - mixing.reshape(variants, nodes, nodes)
            return np.asarray(np.linalg.solve(matrices, added_k.T[:, :, None])[:, :, 0].T, float)
        from scipy.sparse.linalg import splu

        own = np.arange(added_k.size, dtype=np.intc)
        ends = tuple(np.append(at.astype(np.intc), own) for at in (self._downstream, self._upstream))
        matrix = sparse.csc_array((np.append(-weights, np.full(own.size, 1 + _LEAK)), ends), (own.size,) * 2)
        # With two or three entries a column, SuperLU's search for dense blocks costs more than it saves.
        return np.asarray(splu(matrix, relax=1, panel_size=1).solve(added_k.ravel())).reshape(nodes, variants)

    @cached_property
    def _weight(self) -> Floats:
        """Each section's share of all that arrives at its outlet."""
        size = np.abs(self.flow_m3_s)
        arriving = self._into_nodes(size) + np.maximum(self.fed_m3_s, 0.0)
        return np.asarray(size / np.where(arriving > 0, arriving, 1.0).ravel()[self._downstream])

    def _into_nodes(self, carried: Floats) -> Floats:
        summed = np.bincount(self._downstream.ravel(), carried.ravel(), self.fed_m3_s.size)
        return np.asarray(summed, float).reshape(self.fed_m3_s.shape)

    @cached_property
    def _upstream(self) -> Ints:
        return self._places(self.system.start, self.system.end)

    @cached_property
    def _downstream(self) -> Ints:
        return self._places(self.system.end, self.system.start)

    def _places(self, forwards: Ints, backwards: Ints) -> Ints:
        """Of one end of each section, in a flattened array of nodes by variants."""
        variants = self.flow_m3_s.shape[1]
        node = np.where(self.flow_m3_s < 0, backwards[:, None], forwards[:, None])
        return np.asarray(node * variants + np.arange(variants))
