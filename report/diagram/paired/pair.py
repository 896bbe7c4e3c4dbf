"""A supply and a return pipe drawn side by side from left to right, with radiators standing on them.

A radiator's label stands above it, a pipe's beneath the pair, and a junction's name between the two pipes.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from ....network.components.mixer import HEADER, THREE_WAY
from .. import symbols
from ..canvas import LINE_HEIGHT, Canvas, Face, Pen, Thing, label_width, text_width
from ..inks import Colouring, Side
from ..pipes import DrawnPipe
from ..things import Junction, Junctions
from .folding import Rung

GAP = 20  # between supply and return
OFFSETS: tuple[tuple[Side, float], ...] = (("supply", 0), ("return", GAP))
PADDING = 12

_RUNG_HEIGHT = 26
_ARROW_ROOM = 20
_IN_THE_GAP = GAP / 2 + 3.2  # a name's baseline
_WIDEST_CAPTION = 116
_BAR_OVERHANG = 9

Words = list[list[tuple[str, Face]]]  # in lines


def stretch_width(pipe: DrawnPipe) -> float:
    return max(label_width(pipe.label), symbols.row_width(pipe.symbols) + _ARROW_ROOM) + PADDING


def rung_width(rung: Rung) -> float:
    row = sum(symbols.row_width(pipe.symbols) for pipe in rung)
    return max(row + 20, label_width(_rung_label(rung))) + PADDING


def section_width(pipe: DrawnPipe) -> float:
    """About what it adds to a row. A plain one fits under the label of the radiator before it."""
    return symbols.row_width(pipe.symbols) + _ARROW_ROOM * bool(pipe.symbols)


def words_width(words: Words) -> float:
    return max((sum(text_width(*piece) + 5 for piece in line) - 5 for line in words), default=0.0)


def draw_fittings(
    canvas: Canvas, x: float, y: float, pipe: DrawnPipe, pen: Pen, *, leftwards: bool = False
) -> None:
    """A pipe's symbols, and after them an arrow for the way that it flows."""
    symbols.draw_row(canvas, x, y, pipe.symbols, pipe.owner, leftwards=leftwards != pipe.is_turned)
    if pipe.flow:
        turn_deg = 180 * (leftwards != (pipe.flow < 0))
        canvas.arrow(x + symbols.row_width(pipe.symbols) + _ARROW_ROOM / 2 - 3, y, pen, turn_deg)


@dataclass
class Sheet:
    """What all the rows of one drawing share."""

    colouring: Colouring
    junctions: Junctions
    named: set[Thing] = field(default_factory=set)  # each junction is named once
    caption_room: float = 0.0  # what the highest of the captions takes beneath its pipe

    @classmethod
    def of(cls, pipes: Sequence[DrawnPipe], colouring: Colouring, junctions: Junctions) -> Self:
        sheet = cls(colouring, junctions)
        mains = [pipe for pipe in pipes if not pipe.ends_a_branch]
        lines = max((len(sheet.caption(pipe)) for pipe in mains if not pipe.is_return), default=0)
        sheet.caption_room = LINE_HEIGHT * lines + symbols.row_height(
            [s for p in mains for s in p.symbols if not p.is_source]
        )
        return sheet

    def caption(self, pipe: DrawnPipe) -> Words:
        """A pipe's label in few lines, without a name that its far end or its main part shows too."""
        far, (name, *details) = self.junctions.get(pipe.end), pipe.label
        words: Words = [[(line, "plain")] for line in details]
        if not pipe.is_main or (far and far.thing.id == pipe.owner.id and details):
            return words
        together: Words = [[(name, "name"), *(words[0] if words else ())], *words[1:]]
        return together if words_width(together[:1]) <= _WIDEST_CAPTION else [[(name, "name")], *words]


class Pair:
    """The supply lies at `y`, and the return below it. `x` is where the next thing can stand."""

    def __init__(self, sheet: Sheet) -> None:
        self.canvas, self.sheet = Canvas(), sheet
        self.x = self.y = 0.0
        self.over = self.under = 0.0  # how far the labels above and beneath the pair reach
        self.ends: dict[Side, float] = {"supply": 0.0, "return": 0.0}  # how far each is drawn
        self.pens: dict[Side, Pen] = {}  # of the section in hand, which lasts until the next junction
        self.owners: dict[Side, Thing] = {}  # of the pipe between the tees of one junction
        self.junctions: dict[Side, Junction] = {}
        self.feet: dict[Side, list[float]] = {}  # where pipes have left those junctions so far

    def row_above(self, *, at_the_junction: bool) -> "Pair":
        """A row on a riser that leaves here. It may go on with the same junction, as a long manifold does."""
        row = Pair(self.sheet)
        row.owners, row.feet = dict(self.owners), {side: [] for side, _ in OFFSETS}
        row.junctions = dict(self.junctions) if at_the_junction else {}
        return row

    def level(self, side: Side) -> float:
        return self.y + GAP * (side == "return")

    def pen(self, side: Side, pipe: DrawnPipe) -> Pen:
        return self.sheet.colouring.pen(side, pipe.value, pipe.marked, pipe.owner)

    def junction_pen(self, side: Side, marked: bool) -> Pen:
        return self.sheet.colouring.pen(side, None, marked, self.owners.get(side))

    def extend(self, side: Side, x: float, marked: bool) -> Pen:
        """Draw one of the two on to `x`. A side that has not begun yet begins there."""
        pen, y = self.pens.get(side) or self.junction_pen(side, marked), self.level(side)
        self.canvas.pipe(pen, (self.ends.get(side, x), y), (x, y))
        self.ends[side] = x
        return pen

    def tee(self, side: Side, x: float, marked: bool, *, goes_on: bool) -> None:
        """A pipe leaves the junction here, so the section in hand ends."""
        pen, feet = self.extend(side, x, marked), self.feet.setdefault(side, [])
        self.pens.pop(side, None)
        if goes_on or (side in self.junctions and not feet):
            self.canvas.dot(x, self.level(side), pen._replace(owner=self.owners.get(side)))
        feet.append(x)

    def arrive(self, side: Side, node: str, owner: Thing) -> None:
        """`owner` stands in where the node is not one that the user wrote."""
        self.junctions.pop(side, None)
        if junction := self.sheet.junctions.get(node):
            self.junctions[side] = junction
        self.owners[side], self.feet[side] = junction.thing if junction else owner, []

    def arrive_by(self, supply: DrawnPipe | None, back: DrawnPipe | None, *, onwards: bool = False) -> None:
        if supply:
            self.arrive("supply", supply.end, supply.owner)
        if supply and supply.is_paired:
            self.arrive("return", supply.end, supply.owner)
        elif back:
            self.arrive("return", back.end if onwards else back.start, back.owner)

    def names(self) -> list[Junction]:
        """The junctions here whose names are still to be written, which the caller must now do."""
        here = dict.fromkeys(self.junctions.values())
        waiting = [j for j in here if not j.is_manifold and j.thing not in self.sheet.named]
        self.sheet.named.update(junction.thing for junction in waiting)
        return waiting

    def write_names(self, x: float, junctions: Sequence[Junction]) -> float:
        for junction in junctions:
            self.canvas.text(x, self.y + _IN_THE_GAP, junction.caption, "junction", junction.thing)
            x += text_width(junction.caption, "junction") + 7
        return x

    def leave(self, marked: bool = False) -> None:
        """Finish the junction in hand: its name, and its dot or its manifold's bar."""
        self.x = self.write_names(self.x, self.names())
        waiting = [
            side for side, junction in self.junctions.items() if junction.thing not in self.sheet.named
        ]
        if bare := [
            side for side in self.junctions if not self.feet[side] and side in (*self.pens, *waiting)
        ]:
            self.x += _BAR_OVERHANG * any(self.junctions[side].is_manifold for side in bare)
            for side in bare:
                self.tee(side, self.x, marked, goes_on=False)
            self.x += PADDING + 2
        for side, junction in self.junctions.items():
            if junction.is_manifold and (feet := self.feet[side]):
                left, right, y = feet[0] - _BAR_OVERHANG, feet[-1] + _BAR_OVERHANG, self.level(side)
                self.canvas.bar((left, y), (right, y), self.junction_pen(side, False))
                if junction.thing not in self.sheet.named:
                    self.sheet.named.add(junction.thing)
                    self.write_under(
                        max(left, self.under), [[(junction.caption, "junction")]], junction.thing
                    )
        self.junctions = {}

    def write_under(self, x: float, words: Words, owner: Thing, clear: float = 4) -> None:
        for at, line in enumerate(words, 1):
            left = x
            for text, face in line:
                self.canvas.text(left, self.level("return") + clear + LINE_HEIGHT * at, text, face, owner)
                left += text_width(text, face) + 5
        self.under = max(self.under, x + words_width(words) + PADDING)

    def write_over(self, x: float, clear: float, lines: Sequence[str], owner: Thing) -> None:
        self.canvas.label(x, self.y - clear - 6, lines, owner)
        self.over = x + label_width(lines) + PADDING

    def section(self, supply: DrawnPipe | None, back: DrawnPipe | None, *, onwards: bool = False) -> None:
        """The return flows to the left, unless `onwards`. One that is its supply's twin has no label."""
        if not (supply or back):
            return
        self.leave(any(pipe.marked for pipe in (supply, back) if pipe))
        is_twin = supply and back and supply.owner == back.owner
        is_over = supply and (onwards or (back and not is_twin) or THREE_WAY in supply.symbols)
        under = back if back and not is_twin else None if is_over else supply
        x = right = max(self.x, self.over if is_over else 0, self.under if under else 0)
        if supply:
            self._take_up("supply", supply, x)
            self._bypass(supply, x, self.y)
            right += symbols.row_width(supply.symbols)
        if back:  # its symbols keep clear of the supply's, which hang over the gap
            self._take_up("return", back, right if back.symbols else x, leftwards=not onwards)
            right += symbols.row_width(back.symbols)
        self.x = right + _ARROW_ROOM
        if under:
            self.write_under(
                x, self.sheet.caption(under), under.owner, symbols.row_height(back.symbols if back else ())
            )
            self.x = max(self.x, self.under if under is back else 0)
        self.arrive_by(supply, back, onwards=onwards)
        if supply and is_over:
            self.write_over(x, symbols.row_height(supply.symbols), supply.label, supply.owner)
            self.stands_for_its_end(supply)
            self.x = max(self.x, self.over if back or onwards else 0)

    def stands_for_its_end(self, pipe: DrawnPipe) -> None:
        """A junction that is called as the label above it needs no name of its own."""
        far = self.junctions.get("supply")
        if far and far.thing.id == pipe.owner.id and not (far.note or far.is_manifold):
            self.sheet.named.add(far.thing)

    def _bypass(self, pipe: DrawnPipe, x: float, y: float) -> None:
        """From the return up to a three-way valve, which is the first of its row of symbols."""
        if THREE_WAY in pipe.symbols:
            x, pen = x + THREE_WAY.half_width, self.sheet.colouring.pen("return", owner=pipe.owner)
            self.pens.setdefault("return", pen._replace(marked=pipe.marked))
            self.canvas.pipe(pen, (x, y), (x, self.level("return")))
            self.canvas.dot(x, self.level("return"), pen)

    def _take_up(self, side: Side, pipe: DrawnPipe, x: float, *, leftwards: bool = False) -> None:
        if side in self.pens:
            self.extend(side, x - PADDING / 2, pipe.marked)
        self.pens[side] = self.pen(side, pipe)
        draw_fittings(self.canvas, x, self.level(side), pipe, self.pens[side], leftwards=leftwards)

    def header(self, pipe: DrawnPipe, marked: bool, *, goes_on: bool) -> None:
        """A vessel across both pipes."""
        left = max(self.write_names(self.x, self.names()), self.over)
        x, middle = left + HEADER.half_width + 2, self.y + GAP / 2
        for side, _ in OFFSETS:
            self.tee(side, x, marked, goes_on=False)
            self.feet[side] = [x + HEADER.half_width + _BAR_OVERHANG]  # a manifold's bar starts beside it
            if goes_on:  # so that no later pipe is drawn over the vessel
                self.pens[side] = self.junction_pen(side, marked)._replace(owner=pipe.owner)
                self.extend(side, x + HEADER.half_width + 2, marked)
                del self.pens[side]
        self.canvas.pipe(self.pen("supply", pipe), (x, self.y), (x, self.y + GAP))
        symbols.draw_row(self.canvas, left + 2, middle, pipe.symbols, pipe.owner, leftwards=False)
        self.write_over(left, HEADER.half_height - GAP / 2, pipe.label, pipe.owner)
        self.x = x + HEADER.half_width + 2 * PADDING

    def rung(
        self, pipes: Rung, marked: tuple[bool, bool], *, tees: tuple[bool, bool], note: str = ""
    ) -> None:
        """Up from the supply, through the valve and the radiator, and down to the return.

        `marked` and `tees` say of supply and return whether the circuit passes, and whether they go on.
        """
        main, start = _main(pipes), max(self.x, self.over)
        left, top = start + 2, self.y - _RUNG_HEIGHT
        x = turn = left + 9
        for pipe, following in zip(pipes, [*pipes[1:], None], strict=True):
            self._bypass(pipe, x, top)
            if pipe is main:
                turn = x + symbols.radiator_middle(pipe.symbols, leftwards=pipe.is_turned)
            symbols.draw_row(self.canvas, x, top, pipe.symbols, pipe.owner, leftwards=pipe.is_turned)
            x += symbols.row_width(pipe.symbols)
            if following and following.owner != pipe.owner and pipe.end in self.sheet.junctions:
                side: Side = "supply" if pipes.index(pipe) < pipes.index(main) else "return"
                owner = self.sheet.junctions[pipe.end].thing
                self.canvas.dot(x + 3, top, self.pen(side, main)._replace(owner=owner))
                x += PADDING
        right = max(x + 2, left + 34, self.write_names(left + 7, self.names()))
        turn = turn if main.symbols else (left + right) / 2
        stubs: tuple[tuple[Side, float], ...] = (("supply", left), ("return", right))
        for (side, foot), is_marked, goes_on in zip(stubs, marked, tees, strict=True):
            self.tee(side, foot, is_marked, goes_on=goes_on)
            self.canvas.pipe(self.pen(side, main), (foot, self.level(side)), (foot, top), (turn, top))
        if main.flow:
            self.canvas.arrow(left, top + 13, self.pen("supply", main), -90 if main.flow > 0 else 90)
        self._label_rung(pipes, start, note)
        self.x = right + PADDING

    def _label_rung(self, pipes: Rung, x: float, note: str) -> None:
        main = _main(pipes)
        others = {pipe.owner: _mention(pipe) for pipe in pipes if pipe.owner != main.owner}
        clear = _RUNG_HEIGHT + max(symbols.row_height(pipe.symbols) for pipe in pipes)
        for owner, line in reversed(others.items()):
            self.canvas.text(x, self.y - clear - 6, line, "plain", owner)
            clear += LINE_HEIGHT
        self.write_over(x, clear, [*main.label, *filter(None, [note])], main.owner)
        self.over = max(self.over, x + label_width(_rung_label(pipes)) + PADDING)

    def turn_back(self, left: float, marked: bool) -> None:
        """Go up, back over everything drawn, and up again to begin a new row."""
        x, over = max(self.x, self.over), self.canvas.box.top - GAP - 10
        row = over - GAP - self.sheet.caption_room - PADDING
        for side, offset in OFFSETS:
            pen, y = self.extend(side, x + offset, marked), self.level(side)
            corners = (x + offset, over + GAP - offset), (left + offset, over + GAP - offset)
            self.canvas.pipe(pen, (x + offset, y), *corners, (left + offset, row + offset))
            self.ends[side] = left + offset
        self.x = self.over = self.under = left + GAP + PADDING
        self.y = row


def _main(rung: Rung) -> DrawnPipe:
    return max(rung, key=lambda pipe: (pipe.heats, len(pipe.symbols)))


def _mention(pipe: DrawnPipe) -> str:
    return f"{pipe.label[0]}: {pipe.size}".removesuffix(": ")


def _rung_label(rung: Rung) -> list[str]:
    main = _main(rung)
    return [*main.label, *(_mention(pipe) for pipe in rung if pipe.owner != main.owner)]
