"""How sections lie to one another: in series, on one circuit, or free to take any flow."""

import random
from collections.abc import Collection, Hashable, Iterable, Sequence

import numpy as np

from ...physics.arrays import Ints
from .system import System

ON_NO_LOOP = 0


def series_labels(system: System) -> Ints:
    """A label for each section, shared by those that must carry the same flow.

    Each independent loop gets a random word, and a section the XOR of the loops through it. Two sections
    are in series exactly when the same loops pass both.
    """
    outside = system.anchored | system.draw_m3_s.any(axis=1)
    starts, ends = (np.where(outside[at], -1, at).tolist() for at in (system.start, system.end))
    neighbours: dict[int, list[tuple[int, int]]] = {}
    for link in np.flatnonzero(~system.closed).tolist():
        neighbours.setdefault(starts[link], []).append((ends[link], link))
        neighbours.setdefault(ends[link], []).append((starts[link], link))
    forest = _spanning_forest(neighbours)
    in_forest, words = {link for _, _, link in forest}, random.Random(0)
    labels, at_node = [ON_NO_LOOP] * len(starts), dict.fromkeys(neighbours, 0)
    for link in np.flatnonzero(~system.closed).tolist():
        if link not in in_forest:
            labels[link] = words.getrandbits(62) | 1 << 62
            at_node[starts[link]] ^= labels[link]
            at_node[ends[link]] ^= labels[link]
    for node, parent, link in reversed(forest):
        labels[link] = at_node[node]
        at_node[parent] ^= at_node[node]
    return np.array(labels, np.intp)


def _spanning_forest(neighbours: dict[int, list[tuple[int, int]]]) -> list[tuple[int, int, int]]:
    """(node, parent, link), parents first."""
    forest, seen = [], set()
    for root in neighbours:
        queue = [] if root in seen else [root]
        seen.add(root)
        for parent in queue:
            for node, link in neighbours[parent]:
                if node not in seen:
                    seen.add(node)
                    queue.append(node)
                    forest.append((node, parent, link))
    return forest


def joining(system: System, links: Iterable[int], absent: Sequence[int] = ()) -> list[int]:
    """Those of `links`, tried in order, that the network needs to stay in one piece without `absent`.

    Their flows follow from the rest, while each of the others can be given any flow.
    """
    links, present = list(links), ~system.closed
    present[[*links, *absent]] = False
    groups = system.groups(present)
    needed = []
    for link in links:
        one, other = groups[system.start[link]], groups[system.end[link]]
        if one != other:
            groups[groups == other] = one
            needed.append(link)
    return needed


class Walker:
    """Follows the strongest flow upstream and downstream of a section until the two walks meet."""

    def __init__(self, ends: Iterable[tuple[Hashable, Hashable]], flows: Sequence[float]) -> None:
        self._ends = [pair[::-1] if flow < 0 else pair for pair, flow in zip(ends, flows, strict=True)]
        rising = sorted((at for at, flow in enumerate(flows) if flow), key=lambda at: abs(flows[at]))
        self._out_of = {self._ends[link][0]: link for link in rising}
        self._into = {self._ends[link][1]: link for link in rising}

    def circuit(self, link: int, pumps: Collection[int] = ()) -> list[int]:
        """The sections along the flow, from a pump if the circuit has one."""
        node, end = self._ends[link]
        upstream: list[int] = []
        steps_to = {node: 0}
        while node in self._into and (before := self._ends[self._into[node]][0]) not in steps_to:
            upstream.append(self._into[node])
            node, steps_to[before] = before, len(upstream)
        downstream: dict[Hashable, int] = {}
        while end not in steps_to and end in self._out_of and end not in downstream:
            downstream[end] = self._out_of[end]
            end = self._ends[downstream[end]][1]
        links = [*reversed(upstream[: steps_to.get(end)]), link, *downstream.values()]
        first = next((at for at, step in enumerate(links) if step in pumps), 0) if end in steps_to else 0
        return links[first:] + links[:first]
