"""A supply and a return pipe drawn side by side from left to right, with radiators standing on them."""

from collections.abc import Sequence

from ...network.components.mixer import THREE_WAY
from . import symbols
from .canvas import LINE_HEIGHT, Canvas, Pen, label_width, text_width
from .folding import Rung
from .inks import Colouring, Side
from .pipes import DrawnPipe
from .things import Junctions

GAP = 20  # between supply and return
OFFSETS: tuple[tuple[Side, float], ...] = (("supply", 0), ("return", GAP))

_RUNG_HEIGHT = 30
_ARROW_ROOM = 22
_PADDING = 14


def stretch_width(pipe: DrawnPipe, *, labelled: bool = True) -> float:
    return max(label_width(pipe.label) * labelled, symbols.row_width(pipe.symbols) + _ARROW_ROOM) + _PADDING


def draw_fittings(
    canvas: Canvas, x: float, y: float, pipe: DrawnPipe, pen: Pen, *, leftwards: bool = False
) -> None:
    """A pipe's symbols, and after them an arrow for the way that it flows."""
    symbols.draw_row(canvas, x, y, pipe.symbols, pipe.owner, leftwards=leftwards != pipe.is_turned)
    if pipe.flow:
        turn_deg = 180 * (leftwards != (pipe.flow < 0))
        canvas.arrow(x + symbols.row_width(pipe.symbols) + _ARROW_ROOM / 2, y, pen, turn_deg)


def labelled_returns(supply: Sequence[DrawnPipe], back: Sequence[DrawnPipe]) -> list[DrawnPipe]:
    """A return that is its supply's twin needs no label of its own."""
    names = {pipe.owner for pipe in supply}
    return [pipe for pipe in back if pipe.owner not in names]


class Pair:
    """The supply lies at `y`, and the return below it. `x` is where the next thing can stand."""

    def __init__(self, colouring: Colouring, junctions: Junctions) -> None:
        self.junctions = junctions
        self.canvas, self.colouring = Canvas(), colouring
        self.x = self.y = 0.0
        self.ends: dict[Side, float] = {"supply": 0.0, "return": 0.0}  # how far each is drawn
        self.pens: dict[Side, Pen] = {}  # of the section in hand, which lasts until the next junction

    def level(self, side: Side) -> float:
        return self.y + GAP * (side == "return")

    def pen(self, side: Side, pipe: DrawnPipe) -> Pen:
        return self.colouring.pen(side, pipe.value, pipe.marked, pipe.owner)

    def pen_in_hand(self, side: Side, marked: bool) -> Pen:
        return self.pens.get(side) or self.colouring.pen(side, marked=marked)

    def extend(self, side: Side, x: float, marked: bool) -> Pen:
        """Draw one of the two on to `x`. A side that has not begun yet begins there."""
        pen, y = self.pen_in_hand(side, marked), self.level(side)
        self.canvas.pipe(pen, (self.ends.get(side, x), y), (x, y))
        self.ends[side] = x
        return pen

    def stretch(
        self, supply: Sequence[DrawnPipe], back: Sequence[DrawnPipe], *, onwards: bool = False
    ) -> None:
        """Sections of both pipes. The return flows to the left, unless `onwards`."""
        start, labelled = self.x, labelled_returns(supply, back)
        for pipe in supply:
            self._bypass(pipe, self.x, self.y)
            self._take_up("supply", pipe, self.x, first=pipe is supply[0])
            self.canvas.label(self.x, self.y - symbols.row_height(pipe.symbols) - 6, pipe.label, pipe.owner)
            self.x += stretch_width(pipe)
        x, ordered = start, list(back if onwards else reversed(back))
        for at, pipe in enumerate(ordered):
            twin = supply[at] if at < len(supply) else pipe
            # Its symbols keep clear of the supply's, which hang over the gap.
            shift = stretch_width(twin, labelled=False) if pipe.symbols and twin.symbols else 0
            self._take_up("return", pipe, x + shift, first=not at, leftwards=not onwards)
            if pipe in labelled:
                below = symbols.row_height(pipe.symbols) + LINE_HEIGHT * len(pipe.label) + 2
                self.canvas.label(x + shift, self.level("return") + below, pipe.label, pipe.owner)
            x += max(shift + stretch_width(pipe, labelled=pipe in labelled), stretch_width(twin))
        self.x = max(self.x, x)
        self.name(*(pipe.end for pipe in supply), *(pipe.start for pipe in back))

    def name(self, *nodes: str) -> None:
        """Write the names of these junctions between the two pipes."""
        for junction in dict.fromkeys(filter(None, map(self.junctions.get, nodes))):
            self.canvas.text(self.x, self.y + GAP / 2 + 3.5, junction.name, "junction", junction.thing)
            self.x += text_width(junction.name, "junction") + 8

    def _bypass(self, pipe: DrawnPipe, x: float, y: float) -> None:
        """From the return up to a three-way valve, which is the first of its row of symbols."""
        if THREE_WAY in pipe.symbols:
            x, pen = x + THREE_WAY.half_width, self.colouring.pen("return", owner=pipe.owner)
            self.canvas.pipe(pen, (x, y), (x, self.level("return")))
            self.canvas.dot(x, self.level("return"), pen)

    def _take_up(
        self, side: Side, pipe: DrawnPipe, x: float, *, first: bool, leftwards: bool = False
    ) -> None:
        if not first or side in self.pens:
            self.extend(side, x - _PADDING / 2, pipe.marked)
        self.pens[side] = self.pen(side, pipe)
        draw_fittings(self.canvas, x, self.level(side), pipe, self.pens[side], leftwards=leftwards)

    def rung(self, pipes: Rung, marked: tuple[bool, bool], *, tees: tuple[bool, bool]) -> None:
        """Up from the supply, through the valve and the radiator, and down to the return.

        `marked` and `tees` say of supply and return whether the circuit passes, and whether they go on.
        """
        main = max(pipes, key=lambda pipe: (pipe.heats, len(pipe.symbols)))
        left, top = self.x + 2, self.y - _RUNG_HEIGHT
        x = turn = left + 9
        for pipe in pipes:
            self._bypass(pipe, x, top)
            if pipe is main:
                turn = x + symbols.radiator_middle(pipe.symbols, leftwards=pipe.is_turned)
            symbols.draw_row(self.canvas, x, top, pipe.symbols, pipe.owner, leftwards=pipe.is_turned)
            x += symbols.row_width(pipe.symbols)
        right = max(x + 2, left + 34)
        turn = turn if main.symbols else (left + right) / 2
        stubs: tuple[tuple[Side, float], ...] = (("supply", left), ("return", right))
        for (side, foot), is_marked, is_tee in zip(stubs, marked, tees, strict=True):
            pen = self.extend(side, foot, is_marked)
            self.pens.pop(side, None)
            self.canvas.pipe(self.pen(side, main), (foot, self.level(side)), (foot, top), (turn, top))
            if is_tee:
                self.canvas.dot(foot, self.level(side), pen)
        if main.flow:
            self.canvas.arrow(left, top + 14, self.pen("supply", main), -90 if main.flow > 0 else 90)
        lines = _rung_label(pipes, main)
        self.canvas.label(
            self.x, top - max(symbols.row_height(p.symbols) for p in pipes) - 7, lines, main.owner
        )
        self.x = max(right, self.x + label_width(lines)) + _PADDING + 4

    def turn_back(self, left: float, marked: bool) -> None:
        """Go up, back over everything drawn, and up again to begin a new row."""
        over = self.canvas.box.top - GAP - 14
        row = over - GAP - 4 * LINE_HEIGHT - 26
        for side, offset in OFFSETS:
            pen, y = self.extend(side, self.x + offset, marked), self.level(side)
            corners = (self.x + offset, over + GAP - offset), (left + offset, over + GAP - offset)
            self.canvas.pipe(pen, (self.x + offset, y), *corners, (left + offset, row + offset))
            self.ends[side] = left + offset
        self.x, self.y = left + GAP + _PADDING, row


def _rung_label(pipes: Rung, main: DrawnPipe) -> list[str]:
    others = [pipe for pipe in pipes if pipe.owner != main.owner]
    return [*main.label, *dict.fromkeys(f"{p.label[0]}: {p.size}".removesuffix(": ") for p in others)]
