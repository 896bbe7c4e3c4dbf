"""The layout of a heating drawing: the source at the bottom left, risers upwards, radiators along rows."""

from dataclasses import replace

from . import symbols
from .canvas import LINE_HEIGHT, Canvas, label_width, text_width
from .folding import Branch
from .inks import Colouring
from .pair import GAP, OFFSETS, Pair, draw_fittings, labelled_returns, stretch_width
from .pipes import DrawnPipe
from .things import Junctions

_MOST_IN_A_ROW = 6
_ROW_WIDTH = 680
_SPARE_WIDTH = 300  # for the last few radiators, rather than a row of their own
_WIDEST_MAINS = 1800
_ROW_SPACE = 20
_LABEL_ROOM = 5 * LINE_HEIGHT  # what a pipe's label can take above it


def draw_paired(source: DrawnPipe, whole: Branch, colouring: Colouring, junctions: Junctions) -> Canvas:
    for draw in (_draw_mains, _draw_branch) if _feeds_risers(whole) else (_draw_branch,):
        pair = Pair(colouring, junctions)
        _draw_source(pair, source)
        draw(pair, whole)
        if pair.canvas.box.right < _WIDEST_MAINS:
            break
    return pair.canvas


def _feeds_risers(branch: Branch) -> bool:
    forks = [len(_rows_of(other)) > 1 for other in branch.branches]
    return not branch.rungs and len(forks) > 1 and all(forks)


def _risers(main: Branch) -> list[tuple[Branch, Branch]]:
    """Each riser with the stretch of the mains that leads to it."""
    *nearer, last = sorted(main.branches, key=lambda other: (_feeds_risers(other), len(other.supply)))
    risers = [(Branch(), riser) for riser in nearer]
    if _feeds_risers(last):
        risers += _risers(last)
    else:
        kept = replace(last, supply=last.supply[-1:], back=last.back[:1])
        risers.append((Branch(last.supply[:-1], last.back[1:]), kept))
    return [(Branch(main.supply, main.back), risers[0][1]), *risers[1:]]


def _draw_mains(pair: Pair, whole: Branch) -> None:
    """The mains along the bottom, and the risers side by side above them."""
    risers, free = _risers(whole), 0.0
    for at, (main, riser) in enumerate(risers):
        pair.stretch(main.supply, main.back)
        x = max(pair.x, free)
        drawn = _draw_row(riser, pair, x)
        y = -_LABEL_ROOM - GAP - drawn.box.bottom
        pair.canvas.place(drawn, 0, y)
        for side, offset in OFFSETS:
            pen = pair.extend(side, x + offset, any(later.is_marked() for _, later in risers[at:]))
            rising = riser.supply[:1] if side == "supply" else riser.back[-1:]
            own = pair.pen(side, rising[0]) if rising else pair.colouring.pen(side, None, riser.is_marked())
            pair.canvas.pipe(own, (x + offset, offset), (x + offset, y + offset))
            if at < len(risers) - 1:
                pair.canvas.dot(x + offset, offset, pen)
        pair.x, pair.pens, free = x + GAP + 18, {}, drawn.box.right + _ROW_SPACE


def _draw_source(pair: Pair, source: DrawnPipe) -> None:
    canvas, plant = pair.canvas, symbols.PLANT
    pair.pens = {"supply": pair.pen("supply", source), "return": pair.pen("return", source)}
    canvas.pipe(pair.pens["return"], (0, 0), (0, GAP))
    if plant in source.symbols:
        canvas.shape(0, GAP / 2, plant.markup, (plant.half_width, plant.half_height), source.owner)
    left = -plant.half_width if plant in source.symbols else 0
    rest = tuple(symbol for symbol in source.symbols if symbol != plant)
    symbols.draw_row(canvas, 14 - left, 0, rest, source.owner, leftwards=False)
    canvas.label(left, -18, source.label, source.owner)
    pair.x = max(14 - left + symbols.row_width(rest), left + label_width(source.label)) + 16
    pair.name(source.end, source.start)


def _draw_branch(pair: Pair, branch: Branch) -> None:
    left = pair.x
    while not branch.stations:
        pair.stretch(branch.supply, branch.back)
        if len(rows := _rows_of(branch)) > 1:
            _draw_riser(pair, rows)
            return
        for at, rung in enumerate(branch.rungs):
            rest = Branch(rungs=branch.rungs[at:], branches=branch.branches)
            if _is_full(pair.x - left, rest.size()):
                pair.turn_back(left, rest.is_marked())
            goes_on = len(rest.rungs + rest.branches) > 1
            pair.rung(rung, (rest.is_marked(),) * 2, tees=(goes_on, goes_on))
        if not branch.branches:
            return
        branch = branch.branches[0]
        if _is_full(pair.x - left, branch.size()):
            pair.turn_back(left, branch.is_marked())
    _draw_reverse_return(pair, branch)


def _is_full(width: float, radiators_left: int) -> bool:
    return width > _ROW_WIDTH + _SPARE_WIDTH * (radiators_left <= 2)


def _rows_of(branch: Branch) -> list[Branch]:
    """What leaves the far end of a branch, as the rows of a riser. One row needs no riser."""
    rungs, count = branch.rungs, -(-len(branch.rungs) // _MOST_IN_A_ROW)
    # Several radiators at one node are a floor, so that what goes on from there rises.
    rises = any(len(rungs) > 1 or _rise_m(other) > 0 for other in branch.branches)
    if count < 2 and len(branch.branches) < 2 and not rises:
        return [branch]
    size = -(-len(rungs) // max(count, 1))
    shared_out = [Branch(rungs=rungs[row * size : (row + 1) * size]) for row in range(count)]
    return shared_out + sorted(branch.branches, key=lambda other: (_rise_m(other), len(other.branches) > 1))


def _rise_m(branch: Branch) -> float:
    return sum(pipe.rise_m for pipe in branch.supply)


def _storeys(rows: list[Branch]) -> list[tuple[Branch, Branch]]:
    """Each row with the sections that rise to it. The last branch lends its first section to the riser."""
    storeys = [(Branch(), row) for row in rows]
    while True:
        top = storeys[-1][1]
        supply, back = top.supply[:1], top.back[-1:]
        if top.stations or not supply or any(pipe.symbols for pipe in supply + back):
            return storeys
        rest = replace(top, supply=top.supply[1:], back=top.back[:-1])
        above = [rest] if rest.supply or rest.back else _rows_of(rest)
        storeys[-1:] = [(Branch(supply, back), above[0]), *((Branch(), row) for row in above[1:])]
        if len(above) == 1:
            return storeys


def _draw_riser(pair: Pair, rows: list[Branch]) -> None:
    storeys, canvas = _storeys(rows), pair.canvas
    widest = max((label_width(pipe.label) for rising, _ in storeys for pipe in _labelled(rising)), default=0)
    x = max(pair.x, pair.ends["return"] + widest + 18)
    y = ceiling = pair.y
    clear = canvas.top_of_text(x - widest - 18)
    for at, (rising, row) in enumerate(storeys):
        marked = rising.is_marked() or any(later.is_marked() for _, later in storeys[at:])
        drawn = _draw_row(row, pair, x)
        label_height = sum(LINE_HEIGHT * len(pipe.label) + 6 for pipe in _labelled(rising))
        below, y = y, min(ceiling - drawn.box.bottom, min(y, clear) - label_height - 2 * GAP) if at else y
        canvas.place(drawn, 0, y)
        ceiling = y + drawn.box.top - _ROW_SPACE
        for (side, offset), pipes in zip(OFFSETS, (rising.supply, rising.back), strict=True):
            foot = x + offset
            pen = pair.pen(side, pipes[0]) if pipes else pair.colouring.pen(side, marked=marked)
            if at:
                canvas.pipe(pen, (foot, below + offset), (foot, y + offset))
            else:
                pen = pair.extend(side, foot, marked)
            if at < len(storeys) - 1:
                canvas.dot(foot, y + offset, pen)
            if pipes and pipes[0].flow:
                canvas.arrow(
                    foot, y + GAP + 26, pen, -90 if (pipes[0].flow > 0) == (side == "supply") else 90
                )
        if rising.supply and (junction := pair.junctions.get(rising.supply[0].end)):
            left = x - 8 - text_width(junction.name, "junction")
            canvas.text(left, y + GAP / 2 + 3.5, junction.name, "junction", junction.thing)
        _label_riser(canvas, x - 10, y + GAP, _labelled(rising))


def _labelled(rising: Branch) -> list[DrawnPipe]:
    return [*rising.supply, *labelled_returns(rising.supply, rising.back)]


def _label_riser(canvas: Canvas, right: float, top: float, pipes: list[DrawnPipe]) -> None:
    left = right - max((label_width(pipe.label) for pipe in pipes), default=0)
    for pipe in pipes:
        top += LINE_HEIGHT * len(pipe.label) + 6
        canvas.label(left, top, pipe.label, pipe.owner)


def _draw_row(row: Branch, feeder: Pair, riser_x: float) -> Canvas:
    pair = Pair(feeder.colouring, feeder.junctions)
    pair.ends, pair.x = {"supply": riser_x, "return": riser_x + GAP}, riser_x + GAP + 18
    _draw_branch(pair, row)
    return pair.canvas


def _draw_reverse_return(pair: Pair, branch: Branch) -> None:
    """The return starts at the first radiator, runs on to the last, and comes back beneath them all."""
    canvas, stations = pair.canvas, branch.stations
    home_x, home_y = pair.x, pair.level("return")
    home_pen = pair.pen("return", branch.back[-1]) if branch.back else pair.pen_in_hand("return", False)
    pair.pens.setdefault("return", home_pen)
    pair.extend("return", home_x, branch.is_marked())
    del pair.ends["return"], pair.pens["return"]
    pair.stretch(branch.supply, [])
    left, marks = pair.x, [station.rungs[0][0].marked for station in stations]
    for at, station in enumerate(stations):
        ahead, behind = any(marks[at:]), any(marks[:at])
        if at and _is_full(pair.x - left, len(stations) - at):
            pair.pens = {"return": pair.colouring.pen("return", marked=behind)}
            pair.turn_back(left, ahead)
        pair.stretch(station.supply, station.back, onwards=True)
        pair.rung(station.rungs[0], (ahead, behind), tees=(at < len(stations) - 1, at > 0))
    right = max(canvas.box.right, home_x + sum(map(stretch_width, branch.back))) + 16
    bottom = max(canvas.box.bottom, home_y) + 26
    pen = (
        pair.pen("return", branch.back[0])
        if branch.back
        else pair.colouring.pen("return", None, branch.is_marked())
    )
    canvas.pipe(
        pen, (pair.ends["return"], pair.level("return")), (right, pair.level("return")), (right, bottom)
    )
    x = home_x
    for pipe in reversed(branch.back):
        end = x + stretch_width(pipe)
        canvas.pipe(pair.pen("return", pipe), (x, bottom), (end, bottom))
        draw_fittings(canvas, x + 12, bottom, pipe, pair.pen("return", pipe), leftwards=True)
        canvas.label(
            x + 12,
            bottom + symbols.row_height(pipe.symbols) + LINE_HEIGHT * len(pipe.label) + 2,
            pipe.label,
            pipe.owner,
        )
        x = end
    canvas.pipe(pen, (right, bottom), (x, bottom))
    canvas.pipe(home_pen if branch.back else pen, (home_x, bottom), (home_x, home_y))
