"""Pipe sizes of the least life-cycle cost, found exactly where the layout is series and parallel.

Each part of the network keeps its front: for every loss, the cheapest pipes that lose no more. Parts in
series add their losses, parts in parallel take the greater, and the last front meets the cost of pumping.
"""

from collections import defaultdict
from typing import NamedTuple

import networkx as nx
import numpy as np

from ...physics.arrays import Flags, Floats, Ints

_MOST_PAIRS = 2_000_000
_OUTLET = -1


class SizingProblem(NamedTuple):
    """Tables have a row a size; `loss_pa` has a column a link, `price` and `allowed` a column a pipe."""

    upstream: Ints
    downstream: Ints
    flowing: Flags
    series: Ints
    pipe_of: Ints  # −1 for a link whose size is fixed
    loss_pa: Floats
    price: Floats
    allowed: Flags
    worth_of_a_pa: Floats  # above zero at the pumps


class _Front(NamedTuple):
    """By rising loss. Each point names the point taken from each part: a smaller front, or a pipe's size."""

    loss_pa: Floats
    price: Floats
    parts: "list[tuple[_Front | int, Ints]]"


def sizes_by_reduction(problem: SizingProblem) -> Ints | None:
    """Each pipe's size; None unless one pump drives a series-parallel network."""
    pumps, sized = np.flatnonzero(problem.worth_of_a_pa > 0), problem.pipe_of >= 0
    chains = set(zip(problem.pipe_of[sized], problem.series[sized], strict=True))
    if pumps.size != 1 or len(chains) != problem.price.shape[1]:
        return None
    worth = float(problem.worth_of_a_pa[pumps[0]])
    graph = _Reduction(worth)
    for link, front in _link_fronts(problem, worth).items():
        graph.add(_OUTLET if link == pumps[0] else problem.upstream[link], problem.downstream[link], front)
    if (whole := graph.reduced()) is None:
        return None
    chosen: Ints = np.where(problem.allowed, problem.price, np.inf).argmin(axis=0)
    pending: list[tuple[_Front | int, int]] = [(whole, int((whole.price + worth * whole.loss_pa).argmin()))]
    while pending:
        part, point = pending.pop()
        if isinstance(part, _Front):
            pending += [(smaller, points[point]) for smaller, points in part.parts]
        else:
            chosen[part] = point
    return chosen


def _link_fronts(problem: SizingProblem, worth: float) -> dict[int, _Front]:
    """The links of one pipe are in series, so the first of them stands for all."""
    fronts, links_of = {}, defaultdict(list)
    for link in np.flatnonzero(problem.flowing).tolist():
        pipe = int(problem.pipe_of[link])
        fronts[link] = _Front(problem.loss_pa[:1, link] * (pipe < 0), np.zeros(1), [])
        links_of[pipe].append(link)
    links_of.pop(-1, None)
    for pipe, links in links_of.items():
        sizes = np.flatnonzero(problem.allowed[:, pipe])
        loss_pa = problem.loss_pa[:, links].sum(axis=1)[sizes]
        fronts[links[0]] = _pruned(_Front(loss_pa, problem.price[sizes, pipe], [(pipe, sizes)]), worth)
    return fronts


def _pruned(front: _Front, worth: float) -> _Front:
    """Without the points that lose and cost more than another, or cost more than pumping would."""
    order = np.lexsort((front.price, front.loss_pa))
    price = front.price[order]
    order = order[price < np.minimum.accumulate(np.append(np.inf, price[:-1]))]
    total = front.price[order] + worth * front.loss_pa[order]
    order = order[total <= np.minimum.accumulate(total[::-1])[::-1]]
    return _Front(front.loss_pa[order], front.price[order], [(part, at[order]) for part, at in front.parts])


class _Reduction:
    def __init__(self, worth: float) -> None:
        self.worth = worth
        self.graph = nx.DiGraph()

    def add(self, start: int, end: int, front: _Front) -> None:
        if self.graph.has_edge(start, end):
            beside = self.graph[start][end]["front"]
            loss_pa = np.union1d(front.loss_pa, beside.loss_pa)
            loss_pa = loss_pa[loss_pa >= max(front.loss_pa[0], beside.loss_pa[0])]
            at, beside_at = (part.loss_pa.searchsorted(loss_pa, "right") - 1 for part in (front, beside))
            front = self._joined(loss_pa, (front, at), (beside, beside_at))
        self.graph.add_edge(start, end, front=front)

    def reduced(self) -> _Front | None:
        graph, pending = self.graph, list(self.graph)
        while pending:
            node = pending.pop()
            if (
                node not in graph
                or graph.has_edge(node, node)
                or not len(graph.pred[node]) == len(graph[node]) == 1
            ):
                continue
            [(start, _, first)] = graph.in_edges(node, data="front")
            [(_, end, second)] = graph.out_edges(node, data="front")
            if first.price.size * second.price.size > _MOST_PAIRS:
                return None
            graph.remove_node(node)
            at, second_at = np.indices((first.price.size, second.price.size)).reshape(2, -1)
            loss_pa = first.loss_pa[at] + second.loss_pa[second_at]
            self.add(start, end, self._joined(loss_pa, (first, at), (second, second_at)))
            pending += [start, end]
        left: list[_Front] = [front for _, _, front in graph.edges(data="front")]
        return left[0] if len(left) == 1 else None

    def _joined(self, loss_pa: Floats, one: tuple[_Front, Ints], other: tuple[_Front, Ints]) -> _Front:
        price = one[0].price[one[1]] + other[0].price[other[1]]
        return _pruned(_Front(loss_pa, price, [one, other]), self.worth)
