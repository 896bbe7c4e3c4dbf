"""The linear system of a Newton step: a weighted graph Laplacian, factored by sparse LDLᵀ."""

import threading

import numpy as np
import qdldl
from scipy import sparse

from ...physics.arrays import Flags, Floats, Ints


class Laplacian:
    """The pattern of a layout, analysed once. Variants stand as blocks along one matrix's diagonal."""

    def __init__(self, start: Ints, end: Ints, node_count: int) -> None:
        self.start, self.end, self.node_count = start, end, node_count
        links = np.flatnonzero(start != end)
        low, high = np.minimum(start, end)[links], np.maximum(start, end)[links]
        nodes = np.arange(node_count)
        places, entry = np.unique(
            np.concatenate([nodes * node_count + nodes, high * node_count + low]), return_inverse=True
        )
        self._columns, self._rows = np.divmod(places, node_count)
        self._diagonal = entry[:node_count]
        entries = np.concatenate([self._diagonal[low], self._diagonal[high], entry[node_count:]])
        signs = np.repeat([1.0, 1.0, -1.0], links.size)
        self._assembly = sparse.csr_array(
            (signs, (entries, np.tile(links, 3))), shape=(places.size, start.size)
        )
        ends = np.concatenate([start[links], end[links]])
        self._outflow = sparse.csr_array(
            (signs[links.size :], (ends, np.tile(links, 2))), shape=(node_count, start.size)
        )
        self._factors: dict[int, tuple[sparse.csc_array, qdldl.Solver]] = {}
        self._lock = threading.Lock()

    def outflow(self, flow: Floats) -> Floats:
        """What leaves each node through its sections."""
        return np.asarray(self._outflow @ flow)

    def difference(self, pressure: Floats) -> Floats:
        """Pressure at each section's start less that at its end."""
        return pressure.take(self.start, axis=0) - pressure.take(self.end, axis=0)

    def entries_at(self, pinned: Flags) -> Ints:
        return np.flatnonzero(pinned[self._rows] | pinned[self._columns])

    def solve(self, conductance: Floats, inflow: Floats, pinned: Ints, pinned_entries: Ints) -> Floats:
        """The pressures that carry `inflow` away through the conductances, with 0 at the pinned nodes."""
        variants = conductance.shape[1]
        values = self._assembly @ conductance
        values[pinned_entries] = 0.0
        values[self._diagonal[pinned]] = 1.0
        inflow[pinned] = 0.0
        with self._lock:
            matrix, factor = self._factor(variants)
            matrix.data[:] = values.T.ravel()
            factor.update(matrix, upper=True)
            solution: Floats = factor.solve(inflow.T.ravel())
        return np.ascontiguousarray(solution.reshape(variants, -1).T)

    def _factor(self, variants: int) -> tuple[sparse.csc_array, qdldl.Solver]:
        if variants not in self._factors:
            # One layout for single solves and one for the latest batch bound the memory.
            self._factors = {size: kept for size, kept in self._factors.items() if size == 1}
            shifts = np.arange(variants)[:, None] * self.node_count
            size = variants * self.node_count
            starts = np.searchsorted((self._columns + shifts).ravel(), np.arange(size + 1))
            # Any values with a dominant diagonal serve for analysing the pattern.
            values = np.tile(np.where(self._rows == self._columns, float(size), -1.0), variants)
            matrix = sparse.csc_array((values, (self._rows + shifts).ravel(), starts), shape=(size, size))
            self._factors[variants] = matrix, qdldl.Solver(matrix, upper=True)
        return self._factors[variants]
