"""The layout of any network: nodes as upright headers, sections level between them, wrapped like text."""

from collections.abc import Iterator, Mapping
from itertools import accumulate, pairwise
from operator import add

import networkx as nx

from . import symbols
from .canvas import LINE_HEIGHT, Canvas, Pen, Point, text_width
from .inks import Colouring, Side
from .paired.pair import draw_fittings, stretch_width
from .pipes import DrawnPipe
from .ranking import INLET, Grid, grid_of
from .things import Junctions

_BAND_WIDTH = 880
_LANE = 10
_INDENT = 11
_BELOW = 14  # a node's name stands under the pipe


def draw_layered(pipes: list[DrawnPipe], junctions: Junctions, colouring: Colouring) -> Canvas:
    drawing = _Drawing(grid_of(pipes), junctions, colouring)
    canvas, joint = Canvas(), None
    for first, last in drawing.bands():
        band, places = drawing.band(first, last)
        drop = canvas.box.bottom + 30 - band.box.top if joint else 0.0
        places = {node: (x, y + drop) for node, (x, y) in places.items()}
        if joint:
            _lead_back(canvas, joint[1], places[joint[0]], -14, drawing.node_pen(joint[0]))
        else:
            inlet = places.get(INLET)
        canvas.place(band, 0, drop)
        joint = max(places.items(), key=lambda entry: entry[1])
    if inlet and joint and drawing.grid.home:
        _lead_back(canvas, places[drawing.grid.home], inlet, -30, drawing.node_pen(drawing.grid.home))
    return canvas


def _lead_back(canvas: Canvas, start: Point, end: Point, left: float, pen: Pen) -> None:
    """Down from a node, to the left beneath all that is drawn, and on to another place."""
    under = canvas.box.bottom + 16
    canvas.pipe(pen, start, (start[0], under), (left, under), (left, end[1]), end)
    canvas.arrow((start[0] + left) / 2, under, pen, 180)


class _Drawing:
    def __init__(self, grid: Grid, junctions: Junctions, colouring: Colouring) -> None:
        self.grid, self.junctions, self.colouring = grid, junctions, colouring
        self.notes = notes = {node: j.caption for node, j in junctions.items()}
        self.tracks, self.sides = grid.tracks_at(), _sides(grid)
        self.lanes = self._lanes()
        self.offsets = [0.0] * (max(grid.column.values()) + 1)  # the room that a column's headers take
        self.widths = list(self.offsets)
        for node, column in grid.column.items():
            self.offsets[column] = max(self.offsets[column], _LANE * self.lanes[node])
            self.widths[column] = max(self.widths[column], text_width(notes.get(node, "")) + 2 * _INDENT)
        for pipe in grid.pipes:
            column = grid.column[pipe.start]
            self.widths[column] = max(self.widths[column], stretch_width(pipe) + _INDENT)

    def _lanes(self) -> dict[str, int]:
        """Headers of one column that would overlap stand side by side."""
        lanes: dict[str, int] = {}
        reach: dict[int, list[int]] = {}
        for node in sorted(self.tracks, key=lambda node: min(self.tracks[node])):
            tops = reach.setdefault(self.grid.column[node], [])
            lanes[node] = next((at for at, top in enumerate(tops) if top < min(self.tracks[node])), len(tops))
            tops[lanes[node] : lanes[node] + 1] = [max(self.tracks[node])]
        return lanes

    def bands(self) -> Iterator[tuple[int, int]]:
        """Ranges of columns. A band may end only where all the water passes one node."""
        column, last = self.grid.column, len(self.widths) - 1
        passed = {at for pipe in self.grid.pipes for at in range(column[pipe.start] + 1, column[pipe.end])}
        columns = list(column.values())
        cuts = [at for at in range(1, last) if at not in passed and columns.count(at) == 1]
        x = [0.0, *accumulate(self.widths)]
        target = x[last] / -(-x[last] // _BAND_WIDTH)
        first = 0
        for cut, following in zip(cuts, [*cuts[1:], last], strict=False):
            if x[following] - x[first] > _BAND_WIDTH or (x[cut] - x[first] >= target and following < last):
                yield first, cut
                first = cut
        yield first, last

    def node_pen(self, node: str, tracks: tuple[int, int] | None = None) -> Pen:
        """For a header, or for the piece of it between two tracks."""
        meeting = [pipe for pipe in self.grid.pipes if node in (pipe.start, pipe.end)]
        marked = [self.grid.track[pipe.place] for pipe in meeting if pipe.marked]
        owner = self.junctions[node].thing if node in self.junctions else meeting[0].owner
        if node == self.grid.home:
            marked += [-1] * bool(marked)
        is_marked = bool(marked) and (tracks is None or min(marked) <= tracks[0] < tracks[1] <= max(marked))
        if tracks:
            # The piece carries just one pipe's water where only one lies beyond it.
            beyond = [pipe for pipe in meeting if self.grid.track[pipe.place] >= tracks[1]]
            if len(beyond) == 1:
                side = "return" if beyond[0].heats and beyond[0].end == node else self.sides[node]
                return self.colouring.pen(side, beyond[0].value, is_marked, owner)
        return self.colouring.pen(self.sides[node], None, is_marked, owner)

    def band(self, first: int, last: int) -> tuple[Canvas, dict[str, Point]]:
        """The columns drawn from x = 0, and the foot of each node."""
        grid, canvas = self.grid, Canvas()
        pipes = [pipe for pipe in grid.pipes if first <= grid.column[pipe.start] < last]
        room = [self.offsets[at] + self.widths[at] for at in range(first, last)]
        lefts = dict(zip(range(first, last + 1), [0.0, *accumulate(room)], strict=True))
        levels = _levels(pipes, grid.track)
        x = {n: lefts[grid.column[n]] + _LANE * self.lanes[n] for p in pipes for n in (p.start, p.end)}
        for pipe in pipes:
            column = grid.column[pipe.start]
            inner = lefts[column] + self.offsets[column] + _INDENT
            self._draw_pipe(canvas, pipe, (x[pipe.start], inner, x[pipe.end]), levels[grid.track[pipe.place]])
        feet = {}
        for node, at in x.items():
            tracks = sorted(grid.track[pipe.place] for pipe in pipes if node in (pipe.start, pipe.end))
            feet[node] = at, levels[tracks[0]]
            self._draw_header(canvas, node, at, tracks, levels)
            if (note := self.notes.get(node)) and (grid.column[node] < last or last == len(self.widths) - 1):
                column = grid.column[node]
                beside = [p for p in pipes if p.start == node and grid.track[p.place] == tracks[0]]
                reach = symbols.row_height([symbol for pipe in beside for symbol in pipe.symbols])
                left, owner = lefts[column] + self.offsets[column] + 6, self.junctions[node].thing
                canvas.text(left, feet[node][1] + reach + _BELOW, note, "junction", owner)
        return canvas, feet

    def _draw_pipe(self, canvas: Canvas, pipe: DrawnPipe, x: tuple[float, float, float], y: float) -> None:
        start, inner, end = x
        before, after = self.sides[pipe.start], "return" if pipe.heats else self.sides[pipe.end]
        turn = inner + symbols.radiator_middle(pipe.symbols, leftwards=pipe.is_turned)
        if not (pipe.heats or pipe.symbols) and before != after:
            before = after = before if after == "between" else after if before == "between" else "between"
        pens = [self.colouring.pen(side, pipe.value, pipe.marked, pipe.owner) for side in (before, after)]
        canvas.pipe(pens[0], (start, y), (turn, y))
        canvas.pipe(pens[1], (turn, y), (end, y))
        draw_fittings(canvas, inner, y, pipe, pens[1])
        canvas.label(inner, y - symbols.row_height(pipe.symbols) - 6, pipe.label, pipe.owner)

    def _draw_header(
        self, canvas: Canvas, node: str, x: float, tracks: list[int], levels: list[float]
    ) -> None:
        for low, high in pairwise(tracks):
            canvas.pipe(self.node_pen(node, (low, high)), (x, levels[low]), (x, levels[high]))
        if node in self.junctions and self.junctions[node].is_manifold:
            canvas.bar((x, levels[tracks[-1]] - 8), (x, levels[tracks[0]] + 8), self.node_pen(node))
        for track in set(tracks) if node != INLET else ():
            if track < tracks[-1] or tracks.count(track) > 1 or len(tracks) == 1:
                canvas.dot(x, levels[track], self.node_pen(node))


def _levels(pipes: list[DrawnPipe], track: Mapping[int, int]) -> list[float]:
    """The height of each track, with room for the labels of the one below it."""
    count = max(track[pipe.place] for pipe in pipes) + 1
    above, below = [0.0] * count, [0.0] * count
    for pipe in pipes:
        at, reach = track[pipe.place], symbols.row_height(pipe.symbols)
        above[at] = max(above[at], reach + LINE_HEIGHT * len(pipe.label) + 6)
        below[at] = max(below[at], reach + _BELOW + 8)
    return [-height for height in accumulate(map(add, above, below[1:]), initial=0.0)]


def _sides(grid: Grid) -> dict[str, Side]:
    """Supply is all that lies before a load, and return all that lies after the last."""
    graph = nx.DiGraph((pipe.start, pipe.end) for pipe in grid.pipes)
    loads = [pipe for pipe in grid.pipes if pipe.heats]
    sides: dict[str, Side] = dict.fromkeys(graph, "between")
    returning = [pipe.end for pipe in loads] or [grid.home or INLET]
    supplied = [pipe.start for pipe in loads] or [pipe.end for pipe in grid.pipes if pipe.start == INLET]
    for side, nodes, way in (("return", returning, graph), ("supply", supplied, graph.reverse())):
        for layer in nx.bfs_layers(way, [node for node in dict.fromkeys(nodes) if node in graph]):
            sides |= dict.fromkeys(layer, side)
    return sides | {INLET: "return"}
