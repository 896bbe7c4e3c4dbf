"""An installation as the solver sees it: arrays, and which nodes are joined to which."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from ...physics.arrays import Flags, Floats, Ints
from .laplacian import Laplacian
from .laws import Laws
from .newton import Equations


@dataclass(frozen=True)
class System:
    """Flags have one entry a section or node; numbers have one row each, as in `Laws`."""

    laplacian: Laplacian
    laws: Laws
    closed: Flags
    one_way: Flags
    imposed: Flags
    imposed_flow_m3_s: Floats
    anchored: Flags  # nodes with a fixed pressure
    anchor_pressure_pa: Floats  # p + ρgz
    draw_m3_s: Floats
    section_ids: Sequence[str]
    node_ids: Sequence[str]

    @property
    def start(self) -> Ints:
        return self.laplacian.start

    @property
    def end(self) -> Ints:
        return self.laplacian.end

    @cached_property
    def held(self) -> Flags:
        return self.closed | self.imposed

    @cached_property
    def open_groups(self) -> Ints:
        """The groups while every check valve is open."""
        return self.groups(~self.held)

    @cached_property
    def open_equations(self) -> Equations:
        return self.equations(self.held, self.open_groups)

    def with_numbers(self, **changes: Any) -> Self:
        """A copy with other laws, imposed flows or draws. The layout and its groups carry over."""
        changed = replace(self, **changes)
        vars(changed)["open_groups"] = self.open_groups
        return changed

    def groups(self, joining: Flags) -> Ints:
        """A label for each node, shared by those that these sections join. Fixed pressures share one."""
        anchors = np.flatnonzero(self.anchored)
        start, end = np.append(self.start[joining], anchors[1:]), np.append(self.end[joining], anchors[:-1])
        return _components(start, end, self.anchored.size)

    def floating(self, groups: Ints) -> Flags:
        """For each group, whether it has no fixed pressure."""
        floating = np.ones(groups.max() + 1, bool)
        floating[groups[self.anchored]] = False
        return floating

    def surplus(self, groups: Ints) -> Floats:
        """What imposed flows and draws push into each group, beyond rounding. Fixed pressures absorb it."""
        inflow = -self.laplacian.outflow(self.imposed_flow_m3_s) - self.draw_m3_s
        surplus = np.zeros((groups.max() + 1, inflow.shape[1]))
        np.add.at(surplus, groups, inflow)
        scale = np.abs(self.imposed_flow_m3_s).max() + np.abs(self.draw_m3_s).max()
        surplus[(np.abs(surplus) <= 1e-9 * scale) | ~self.floating(groups)[:, None]] = 0.0
        return surplus

    def equations(self, held: Flags, groups: Ints) -> Equations:
        """The equations with these sections held; a group with no fixed pressure gets a datum."""
        pinned = self.anchored.copy()
        first_nodes = np.unique(groups, return_index=True)[1]
        pinned[first_nodes[self.floating(groups)]] = True
        return Equations(self.laplacian, self.laws, held, pinned, self.draw_m3_s)

    def sections_named(self, chosen: Flags | Ints | list[int]) -> list[str]:
        return [self.section_ids[index] for index in np.arange(self.closed.size)[chosen]]

    def nodes_named(self, chosen: Flags | Ints) -> list[str]:
        return [self.node_ids[index] for index in np.arange(self.anchored.size)[chosen]]


def _components(start: Ints, end: Ints, node_count: int) -> Ints:
    """Connected components, by hooking each root onto a lower one.

    scipy's routine would add a tenth to every command's start-up, and networkx's needs the graph built.
    """
    root = np.arange(node_count)
    while (apart := np.flatnonzero(start != end)).size:
        start, end = start[apart], end[apart]
        np.minimum.at(root, np.maximum(start, end), np.minimum(start, end))
        while ((higher := root[root]) != root).any():
            root = higher
        start, end = root[start], root[end]
    labels: Ints = np.cumsum(root == np.arange(node_count)) - 1
    return labels.take(root)
