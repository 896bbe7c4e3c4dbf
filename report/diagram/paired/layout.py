"""The layout of a heating drawing: the source at the bottom left, risers upwards, radiators along rows.

Risers only rise, and the rows on each are drawn from the top down. So all that a new riser could run into
is drawn already, and it stands to the right of that.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count, zip_longest

from ....network.components.mixer import HEADER
from .. import symbols
from ..canvas import LINE_HEIGHT, Canvas, text_width
from ..pipes import DrawnPipe
from ..storeys import Storeys
from .folding import Branch, Rung
from .pair import GAP, OFFSETS, PADDING, Pair, Sheet, draw_fittings, rung_width, stretch_width, words_width
from .runs import Run, is_marked, joined, run_of, storey_of
from .tracks import Track, Tracks, Upright

_WIDTH = 860  # that rows keep within, so that the text is about 10 px high in a picture 800 wide
_LEEWAY = 70  # for a row that then needs no other
_LEAST_ROW = 480
_SPARE_WIDTH = 250  # for the last radiators of a reverse return, rather than a row of their own
_WIDEST_MAINS = 1800
_RISER_WIDTH = GAP + 16
_MOST_IN_A_HOUSE = 17  # radiators


def draw_paired(source: DrawnPipe, whole: Branch, sheet: Sheet, storeys: Storeys) -> Canvas:
    pair, label = Pair(sheet), source.label
    if storey := storeys.of_node.get(source.end):  # it is drawn at the bottom all the same
        label, storeys = (*label, storeys.names[storey]), storeys._replace(of_node={})
    _draw_source(pair, source, label)
    layout = _Layout(sheet, storeys, is_large=whole.size() > _MOST_IN_A_HOUSE)
    layout.draw_row(pair, run_of(whole, storeys), (0, 0, 0))
    return layout.tracks.stacked(storeys.names)


def _draw_source(pair: Pair, source: DrawnPipe, label: Sequence[str]) -> None:
    canvas, plant = pair.canvas, symbols.PLANT
    pair.pens = {"supply": pair.pen("supply", source), "return": pair.pen("return", source)}
    canvas.pipe(pair.pens["return"], (0, 0), (0, GAP))
    if plant in source.symbols:
        canvas.shape(0, GAP / 2, plant.markup, (plant.half_width, plant.half_height), source.owner)
    left = -plant.half_width if plant in source.symbols else 0
    rest = tuple(symbol for symbol in source.symbols if symbol != plant)
    symbols.draw_row(canvas, 12 - left, 0, rest, source.owner, leftwards=False)
    pair.write_over(left, 14, label, source.owner)
    pair.x = pair.under = 14 - left + symbols.row_width(rest)
    pair.arrive_by(source, source)
    pair.stands_for_its_end(source)


class _Layout:
    def __init__(self, sheet: Sheet, storeys: Storeys, *, is_large: bool) -> None:
        self.sheet, self.storeys, self.is_large = sheet, storeys, is_large
        self.tracks, self._stacked = Tracks(), count(1)

    def draw_row(self, pair: Pair, first: Run, track: Track, riser_x: float | None = None) -> None:
        """`riser_x` is that of the riser on whose top the row stands, which can go straight on."""
        run: Run | None = first
        left = pair.x
        limit = max(_WIDTH, left + _LEAST_ROW)
        while run:
            if run.pipes:
                riser_x = None
                if pair.x - left > _LEAST_ROW / 2 and _is_too_long(run, limit - max(pair.x, pair.over)):
                    _turn_back(pair, run, left)
                pair.section(run.supply, run.back)
            if run.reverse_return:
                self._draw_reverse_return(pair, run.reverse_return, track, limit)
                break
            headers = [rung[0] for rung in run.rungs if [pipe.symbols for pipe in rung] == [(HEADER,)]]
            run = run._replace(rungs=[rung for rung in run.rungs if rung[0] not in headers])
            for header in headers:
                riser_x = None
                pair.header(header, run.marked, goes_on=bool(run.rungs or run.onward or headers[1:]))
            room = max(limit - max(pair.x, pair.over), _LEAST_ROW * 0.7)
            rungs, onward, rising = self._shared_out(run, track[0], room, is_start=pair.x - left < 200)
            if rising:
                self._draw_riser(pair, track, rising, run.marked, riser_x, goes_on=bool(rungs or onward))
                left = pair.x
                limit = max(limit, left + _LEAST_ROW)
            for at, rung in enumerate(rungs):
                marked = is_marked(rungs[at:]) or bool(onward and onward.marked)
                goes_on = bool(rungs[at + 1 :] or onward)
                pair.rung(rung, (marked, marked), tees=(goes_on, goes_on), note=self._note(rung, track))
            run, riser_x = onward, None
        pair.leave()
        self.tracks.add_row(track, pair.canvas)

    def _note(self, rung: Rung, track: Track) -> str:
        """A radiator that cannot be drawn on its own storey names it."""
        storey = storey_of(rung, self.storeys)
        return "" if storey in (None, track[0]) else self.storeys.names[storey or 0]

    def _shared_out(
        self, run: Run, storey: int, room: float, *, is_start: bool
    ) -> tuple[Sequence[Rung], Run | None, list[Run]]:
        """What leaves a junction: the radiators of this row, the run that goes on in it, and other rows."""
        by_storey = defaultdict(list)
        for rung in run.rungs:
            by_storey[max(storey_of(rung, self.storeys) or 0, storey)].append(rung)
        rungs, *more = _in_rows(by_storey.pop(storey, []), room)
        level = [other for other in run.onward if (other.storey or 0) <= storey]
        if not self.storeys.names:  # several radiators at one junction are taken for a storey
            level = [r for r in level if len(run.rungs) < 2 and not (r.supply and r.supply.rise_m > 0)]
        if self.is_large and not self.storeys.names:  # so the last riser stands on the mains as the others do
            level = [other for other in level if len(other.rungs) < 2 or not other.onward]
        onward = min(level, key=lambda other: (other.reach, -other.forks, -other.lead), default=None)
        if onward and is_start and len(rungs) + len(onward.rungs) > 2:  # a row of its own, rather than a turn
            is_better = room + _LEEWAY - sum(map(rung_width, rungs)) < onward.width < room - _RISER_WIDTH
            onward = None if is_better else onward
        onward = None if more else onward
        rising = [joined(None, None, row, [], self.storeys) for row in (*more, *by_storey.values())]
        rising += sorted(
            (other for other in run.onward if other is not onward),
            key=lambda other: (other.reach, other.supply.rise_m if other.supply else 0, other.forks),
        )
        return rungs, onward, sorted(rising, key=lambda other: max(other.storey or 0, storey))

    def _draw_riser(
        self,
        base: Pair,
        track: Track,
        runs: list[Run],
        marked: bool,
        straight_on: float | None,
        *,
        goes_on: bool,
    ) -> None:
        """The top row lends its first section to the riser, unless that has symbols to show."""
        last = runs[-1]
        lent = last if not any(pipe.symbols for pipe in last.pipes) else last._replace(supply=None, back=None)
        rows = [base.row_above(at_the_junction=not run.pipes) for run in runs]
        top = rows[-1]
        top.arrive_by(lent.supply, lent.back)
        base.x = base.write_names(base.x, base.names())
        label = _riser_label(top, lent.pipes)
        least = max(base.x, base.over) if straight_on is None else straight_on
        x, tracks = self._place_riser(track, runs, least, -label.box.left)
        top.canvas.place(label, x, 0)
        for (side, offset), pipe in zip(OFFSETS, (lent.supply, lent.back), strict=True):
            base.tee(side, x + offset, marked, goes_on=goes_on or straight_on is not None)
            ends = [(track, base.y + offset), *((other, offset) for other in tracks)]
            for at, row in enumerate(rows):
                pen = base.junction_pen(side, any(run.marked for run in runs[at:]))
                pen = base.pen(side, pipe) if pipe and row is top else pen
                self.tracks.add_upright(Upright(pen, x + offset, ends[at], ends[at + 1]))
                if row is not top or (pipe and side in row.junctions):
                    row.canvas.dot(x + offset, offset, pen._replace(owner=row.owners.get(side)))
            if pipe and pipe.flow:
                top.canvas.arrow(
                    x + offset, 2 * GAP, pen, -90 if (pipe.flow > 0) == (side == "supply") else 90
                )
        for pair in (base, *rows):
            pair.x = x + _RISER_WIDTH
            pair.under = max(pair.under, pair.x - PADDING / 2)
        runs = [*runs[:-1], last._replace(supply=None, back=None)] if lent.pipes else runs
        for row, run, own in reversed(list(zip(rows, runs, tracks, strict=True))):
            row.ends = {"supply": x, "return": x + GAP}
            self.draw_row(row, run, own, x if row is top else None)

    def _place_riser(
        self, track: Track, runs: list[Run], least: float, label_width: float
    ) -> tuple[float, list[Track]]:
        """Its rows stand beside those of earlier risers where there is room, and else beneath them."""

        def placed(layer: int) -> tuple[float, list[Track]]:
            tracks: list[Track] = []
            for storey in (max(run.storey or 0, track[0]) for run in runs):
                start = track if storey == track[0] else (storey,)
                tracks.append((*start, -layer, sum(other[0] == storey for other in tracks)))
            passed, labelled = self.tracks.free_above(track, tracks[-1]), self.tracks.free_on(tracks[-1])
            return max(least, passed + 2 * PADDING, labelled + label_width + PADDING), tracks

        beside, beneath = placed(0), placed(next(self._stacked))
        limit = _WIDEST_MAINS if self.is_large and (len(runs) > 1 or runs[-1].onward) else _WIDTH
        fits = beside[0] + _RISER_WIDTH + max(min(run.width, _LEAST_ROW) for run in runs) <= limit
        return beside if fits or beside[0] == beneath[0] else beneath

    def _draw_reverse_return(self, pair: Pair, branch: Branch, track: Track, limit: float) -> None:
        """The return starts at the first radiator, runs on to the last, and comes back beneath them all."""
        pair.leave()
        stations, home = branch.stations, (max(pair.x, pair.under), pair.level("return"))
        if branch.back:
            pair.pens.setdefault("return", pair.pen("return", branch.back[-1]))
        pair.extend("return", home[0], branch.is_marked())
        pair.pens.pop("return", None)
        del pair.ends["return"]
        pair.under = home[0] + PADDING
        for pipe in branch.supply:
            pair.section(pipe, None, onwards=True)
        left, marks = pair.x, [is_marked(station.rungs) for station in stations]
        for at, station in enumerate(stations):
            ahead, behind, rung = any(marks[at:]), any(marks[:at]), station.rungs[0]
            spare = _SPARE_WIDTH * (len(stations) - at <= 2)
            if at and pair.x + rung_width(rung) > limit + spare:
                pair.leave()
                pair.pens = {"return": pair.junction_pen("return", behind)}
                pair.turn_back(left, ahead)
            for supply, back in zip_longest(station.supply, station.back):
                pair.section(supply, back, onwards=True)
            if not at:
                pair.arrive("return", rung[-1].end, rung[-1].owner)
            pair.rung(
                rung, (ahead, behind), tees=(at < len(stations) - 1, at > 0), note=self._note(rung, track)
            )
        pair.leave()
        _draw_way_home(pair, branch, *home)


def _riser_label(top: Pair, pipes: list[DrawnPipe]) -> Canvas:
    """The junction at the top of a riser and the section that rises to it, to the left of x = 0."""
    label, names = Pair(top.sheet), top.names()
    label.write_names(-2 - sum(text_width(junction.caption, "junction") + 7 for junction in names), names)
    labelled = [pipe for pipe in pipes if pipe is pipes[0] or pipe.owner != pipes[0].owner]
    captions, clear = [top.sheet.caption(pipe) for pipe in labelled], 4
    for pipe, words in zip(labelled, captions, strict=True):
        label.write_under(-7 - max(map(words_width, captions)), words, pipe.owner, clear)
        clear += LINE_HEIGHT * len(words) + 4
    return label.canvas


def _is_too_long(run: Run, room: float) -> bool:
    return min(sum(map(rung_width, run.rungs)), _LEAST_ROW) > room and run.width > room + _LEEWAY


def _turn_back(pair: Pair, run: Run, left: float) -> None:
    """The way back is a part of the run's own section."""
    pair.leave(run.marked)
    for (side, _), pipe in zip(OFFSETS, (run.supply, run.back), strict=True):
        if pipe and side not in pair.pens:
            pair.pens[side] = pair.pen(side, pipe)
    pair.turn_back(left, run.marked)


def _in_rows(rungs: list[Rung], room: float) -> list[list[Rung]]:
    """As few rows of like length as fit."""
    widths = list(map(rung_width, rungs))
    if sum(widths) <= room + _LEEWAY:
        return [rungs]
    sizes = (-(-len(rungs) // rows) for rows in range(2, len(rungs) + 1))
    size = next(
        (n for n in sizes if all(sum(widths[at : at + n]) <= room for at in range(0, len(rungs), n))), 1
    )
    return [rungs[at : at + size] for at in range(0, len(rungs), size)]


def _draw_way_home(pair: Pair, branch: Branch, home_x: float, home_y: float) -> None:
    canvas, back, y = pair.canvas, branch.back, pair.level("return")
    right = max(canvas.box.right, home_x + sum(map(stretch_width, back))) + 16
    bottom = max(canvas.box.bottom, home_y) + 22
    pen = pair.pen("return", back[0]) if back else pair.junction_pen("return", branch.is_marked())
    canvas.pipe(pen, (pair.ends["return"], y), (right, y), (right, bottom))
    canvas.pipe(pair.pen("return", back[-1]) if back else pen, (home_x, bottom), (home_x, home_y))
    x = home_x
    for pipe in reversed(back):
        end, own = x + stretch_width(pipe), pair.pen("return", pipe)
        canvas.pipe(own, (x, bottom), (end, bottom))
        draw_fittings(canvas, x + PADDING, bottom, pipe, own, leftwards=True)
        under = symbols.row_height(pipe.symbols) + LINE_HEIGHT * len(pipe.label) + 2
        canvas.label(x + PADDING, bottom + under, pipe.label, pipe.owner)
        if pipe is not back[0] and (junction := pair.sheet.junctions.get(pipe.start)):
            canvas.dot(end, bottom, own._replace(owner=junction.thing))
        x = end
    canvas.pipe(pen, (right, bottom), (x, bottom))
