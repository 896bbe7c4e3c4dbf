"""Columns and tracks for any network: water runs to the right, and each section keeps a level of its own."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import networkx as nx

from .pipes import DrawnPipe

# A node's name is never empty and never starts with a space, so these cannot be a user's.
INLET, _FIRST, _LAST = " inlet", " first", " last"


class Grid(NamedTuple):
    pipes: list[DrawnPipe]  # each turned to run from a lower column to a higher one
    column: dict[str, int]
    track: dict[int, int]  # by the pipe's place; 0 is the lowest
    home: str | None  # the node that the source draws from, which INLET stands for

    def tracks_at(self) -> dict[str, list[int]]:
        tracks: dict[str, list[int]] = {}
        for pipe in self.pipes:
            for node in (pipe.start, pipe.end):
                tracks.setdefault(node, []).append(self.track[pipe.place])
        return tracks


def grid_of(pipes: list[DrawnPipe]) -> Grid:
    source = next((pipe for pipe in pipes if pipe.is_source), None)
    closes = source is not None and sum(source.start in (pipe.start, pipe.end) for pipe in pipes) > 1
    home = source.start if source and closes else None
    flowing = [_with_the_flow(pipe, home) for pipe in pipes]
    pipes, graph = _without_cycles(sorted(flowing, key=lambda pipe: not pipe.is_source))
    column = {node: at for at, nodes in enumerate(nx.topological_generations(graph)) for node in nodes}
    for node in [node for node in graph if not graph.in_degree(node) and node != INLET]:
        column[node] = min(column[after] for after in graph[node]) - 1
    if home:
        column[home] = 1 + max(at for node, at in column.items() if node != home)
    written = sorted(pipes, key=lambda pipe: (pipe.heats, pipe.place))
    grids = [
        Grid(pipes, column, _tracks(order, column), home) for order in (written, *_planar(written, graph))
    ]
    return min(grids, key=_crossings)


def _with_the_flow(pipe: DrawnPipe, home: str | None) -> DrawnPipe:
    """The loop is cut at the source, and all else ends at its inlet, whichever way it flows."""
    if home and pipe.is_source:
        return pipe._replace(start=INLET)
    if home in (pipe.start, pipe.end):
        return pipe.entering(home or "")
    return pipe.leaving(pipe.end if (pipe.flow or 0) < 0 else pipe.start)


def _without_cycles(pipes: list[DrawnPipe]) -> tuple[list[DrawnPipe], "nx.DiGraph"]:
    """A pipe that would close a cycle, such as a second pump, is drawn against its flow."""
    graph, turned = nx.DiGraph(), []
    for pipe in pipes:
        graph.add_nodes_from((pipe.start, pipe.end))
        turned.append(pipe.leaving(pipe.end) if nx.has_path(graph, pipe.end, pipe.start) else pipe)
        graph.add_edge(turned[-1].start, turned[-1].end)
    return turned, graph


def _planar(pipes: list[DrawnPipe], graph: "nx.DiGraph") -> Iterator[list[DrawnPipe]]:
    """The order, and its mirror, in which the pipes leave their nodes in a drawing with no crossing."""
    closed = graph.copy()
    closed.add_edges_from((_FIRST, node) for node in graph if not graph.in_degree(node))
    closed.add_edges_from((node, _LAST) for node in graph if not graph.out_degree(node))
    closed.add_edge(_FIRST, _LAST)
    is_planar, embedding = nx.check_planarity(closed.to_undirected())
    if not is_planar:
        return
    turn: dict[tuple[str, str], int] = {}
    for node in graph:
        around = list(embedding.neighbors_cw_order(node))
        entry = next(at for at, other in enumerate(around) if closed.has_edge(other, node))
        turn |= {(node, other): at for at, other in enumerate(around[entry:] + around[:entry])}
    for sign in (1, -1):
        yield sorted(pipes, key=lambda pipe: sign * turn[pipe.start, pipe.end])


def _runs(pipes: list[DrawnPipe], column: dict[str, int]) -> Iterator[list[DrawnPipe]]:
    """Depth first: each run goes on until it meets a node that an earlier one has reached."""
    leaving: dict[str, list[DrawnPipe]] = {node: [] for node in column}
    for pipe in reversed(pipes):
        leaving[pipe.start].append(pipe)
    seen = set()
    for root in sorted(column, key=column.__getitem__):
        stack = [root]
        seen.add(root)
        while stack:
            run, node = [], stack[-1]
            while leaving[node]:
                run.append(leaving[node].pop())
                if (node := run[-1].end) in seen:
                    break
                seen.add(node)
                stack.append(node)
            if run:
                yield run
            else:
                stack.pop()


def _tracks(pipes: list[DrawnPipe], column: dict[str, int]) -> dict[int, int]:
    """Each run lies level, on top of those before it."""
    heights = [0] * max(column.values())
    track: dict[int, int] = {}
    holders: dict[tuple[int, int], str] = {}
    for run in _runs(pipes, column):
        first, last = column[run[0].start], column[run[-1].end]
        nodes = [run[0].start, *(pipe.end for pipe in run)]
        level = next(
            level
            for level in count(max(heights[first:last]))
            if all(holders.get((column[node], level), node) == node for node in nodes)
        )
        heights[first:last] = [level + 1] * (last - first)
        holders |= {(column[node], level): node for node in nodes}
        track |= {pipe.place: level for pipe in run}
    return track


def _crossings(grid: Grid) -> tuple[int, int]:
    spans = [
        (grid.column[node], min(at), max(at)) for node, at in grid.tracks_at().items() if len(set(at)) > 1
    ]
    crossed = sum(
        grid.column[pipe.start] <= column <= grid.column[pipe.end] and low < grid.track[pipe.place] < high
        for pipe in grid.pipes
        for column, low, high in spans
    )
    joined = sum(min(at) < level < max(at) for at in grid.tracks_at().values() for level in at)
    return crossed - joined, max(grid.track.values())
