"""How sections lie to one another, read from the graph: joined, in series, or on one circuit."""

import random
from collections.abc import Collection, Hashable, Iterable, Sequence
from functools import cached_property
from operator import itemgetter

import networkx as nx
import numpy as np

from ...physics.arrays import Flags, Ints

ON_NO_LOOP = 0

_MOST_KEPT = 32
_OUTSIDE = object()  # the one node that stands for all those where water enters or leaves


class Topology:
    """A graph whose edges carry their `index`. Flags and labels have one entry a section or node."""

    def __init__(self, graph: nx.MultiDiGraph, anchored: Flags) -> None:
        self.graph, self._anchored = graph, anchored
        # Designs and batches ask for the same few sets of sections again and again. An lru_cache of a method
        # would be a cycle, which keeps the whole network in memory until a full garbage collection.
        self._groups: dict[bytes, Ints] = {}

    def groups(self, joining: Flags) -> Ints:
        """A label for each node, shared by those that these sections join. Fixed pressures share one."""
        flags = joining.tobytes()
        if (labels := self._groups.get(flags)) is None:
            if len(self._groups) >= _MOST_KEPT:
                self._groups.clear()
            labels = self._groups[flags] = self._find_groups(flags)
        return labels

    def series_labels(self, present: Flags, open_to_outside: Flags) -> Ints:
        """A label for each section, shared by those that must carry the same flow.

        Each independent loop gets a random word, and a section the XOR of the loops through it. Two sections
        are in series exactly when the same loops pass both.
        """
        outside = {
            node: _OUTSIDE for node, is_open in zip(self.graph, open_to_outside, strict=True) if is_open
        }
        edges = [(outside.get(u, u), outside.get(v, v), link) for u, v, link in self._edges if present[link]]
        graph = nx.Graph()
        graph.add_weighted_edges_from(edges, weight="link")
        forest = {graph[parent][node]["link"]: (parent, node) for parent, node in nx.dfs_edges(graph)}
        labels, at_node, words = [ON_NO_LOOP] * present.size, dict.fromkeys(graph, 0), random.Random(0)
        for start, end, link in edges:
            if link not in forest:
                labels[link] = words.getrandbits(62) | 1 << 62
                at_node[start] ^= labels[link]
                at_node[end] ^= labels[link]
        for link, (parent, node) in reversed(forest.items()):
            labels[link] = at_node[node]
            at_node[parent] ^= at_node[node]
        return np.array(labels, np.intp)

    @cached_property
    def _edges(self) -> list[tuple[str, str, int]]:
        """Not from `graph.edges`, a view that is slower and ties the graph into a cycle."""
        edges = (
            (start, end, keys["index"])
            for start, neighbours in self.graph.adjacency()
            for end, between in neighbours.items()
            for keys in between.values()
        )
        return sorted(edges, key=itemgetter(2))

    def _find_groups(self, flags: bytes) -> Ints:
        if all(flags):
            pieces = nx.weakly_connected_components(self.graph)
        else:
            # A graph of its own is several times faster to search than a filtered view.
            joined = nx.empty_graph(self.graph)
            joined.add_edges_from((start, end) for start, end, link in self._edges if flags[link])
            pieces = nx.connected_components(joined)
        label_of: dict[str, int] = {}
        for label, piece in enumerate(pieces):
            label_of |= dict.fromkeys(piece, label)
        labels = np.fromiter(map(label_of.__getitem__, self.graph), np.intp)
        if (anchors := labels[self._anchored]).size > 1:
            labels = np.unique(
                np.where(np.isin(labels, anchors), anchors.min(), labels), return_inverse=True
            )[1]
        labels.flags.writeable = False
        return labels


class Streams:
    """The strongest flow out of each node and into it, by which a section's circuit is traced."""

    def __init__(self, ends: Iterable[tuple[Hashable, Hashable]], flows: Sequence[float]) -> None:
        self._ends = [pair[::-1] if flow < 0 else pair for pair, flow in zip(ends, flows, strict=True)]
        self._rising = sorted((at for at, flow in enumerate(flows) if flow), key=lambda at: abs(flows[at]))
        self._downstream, self._upstream = self._strongest(0, 1), self._strongest(1, 0)

    def circuit(self, link: int, pumps: Collection[int] = ()) -> list[int]:
        """The sections along the flow, from a pump if the circuit has one."""
        start, end = self._ends[link]
        upstream = list(nx.dfs_edges(self._upstream, start))
        steps_to = {start: 0} | {node: steps for steps, (_, node) in enumerate(upstream, 1)}
        downstream = []
        for step in nx.edge_dfs(self._downstream, end):
            if end in steps_to:
                break
            downstream.append(self._downstream.edges[step]["link"])
            end = step[1]
        before = [self._upstream.edges[step]["link"] for step in upstream[: steps_to.get(end)]]
        links = [*reversed(before), link, *downstream]
        first = next((at for at, step in enumerate(links) if step in pumps), 0) if end in steps_to else 0
        return links[first:] + links[:first]

    def _strongest(self, tail: int, head: int) -> nx.DiGraph:
        graph = nx.empty_graph({node for pair in self._ends for node in pair}, nx.DiGraph)
        for node, link in {self._ends[link][tail]: link for link in self._rising}.items():
            graph.add_edge(node, self._ends[link][head], link=link)
        return graph
