"""Pipes, symbols and text at their places, each with the thing that it stands for. y grows downwards."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from ..style import em_width

Point = tuple[float, float]
Face = Literal["plain", "name", "junction", "storey"]

LINE_HEIGHT = 13
BAR_WIDTH = 7
FONT_SIZES: dict[Face, float] = {"plain": 11.5, "name": 11.5, "junction": 10.5, "storey": 12.5}


class Thing(NamedTuple):
    """What the user wrote, by its id in the file."""

    kind: Literal["section", "node", "plant", "room"]  # a room is edited, but never drawn
    id: str


class Pen(NamedTuple):
    colour: str
    dashed: bool = False
    marked: bool = False
    owner: Thing | None = None


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def joined(self, other: "Box") -> "Box":
        left, top, right, bottom = other
        return Box(min(self[0], left), min(self[1], top), max(self[2], right), max(self[3], bottom))

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def meets(self, other: "Box") -> bool:
        return self[0] < other[2] and other[0] < self[2] and self[1] < other[3] and other[1] < self[3]


class Segment(NamedTuple):
    x: float
    y: float
    dx: float
    dy: float
    pen: Pen

    @property
    def box(self) -> Box:
        return Box(self.x, self.y, self.x + self.dx, self.y + self.dy)


class Shape(NamedTuple):
    x: float
    y: float
    markup: str
    half_width: float
    half_height: float
    owner: Thing | None

    @property
    def box(self) -> Box:
        x, y = self.x, self.y
        return Box(x - self.half_width, y - self.half_height, x + self.half_width, y + self.half_height)


class Text(NamedTuple):
    x: float
    y: float
    text: str
    face: Face
    owner: Thing | None

    @property
    def box(self) -> Box:
        height = FONT_SIZES[self.face]
        right = self.x + text_width(self.text, self.face)
        return Box(self.x, self.y - 0.8 * height, right, self.y + 0.2 * height)


class Band(NamedTuple):
    """A storey, behind all else."""

    top: float
    bottom: float
    name: str


@lru_cache(4096)
def text_width(text: str, face: Face = "plain") -> float:
    return em_width(text) * FONT_SIZES[face] * (1.09 if face in ("name", "storey") else 1)


def label_width(lines: Sequence[str]) -> float:
    return max((text_width(line, "plain" if at else "name") for at, line in enumerate(lines)), default=0.0)


def bar(half_width: float, half_height: float, colour: str) -> str:
    return (
        f'<rect x="{-half_width:.1f}" y="{-half_height:.1f}" width="{2 * half_width:.1f}" '
        f'height="{2 * half_height:.1f}" rx="2" fill="{colour}" stroke-width="0.8"/>'
    )


@dataclass
class Canvas:
    segments: list[Segment] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    bands: list[Band] = field(default_factory=list)
    box: Box = field(default=Box(0, 0, 0, 0))

    def pipe(self, pen: Pen, *points: Point) -> None:
        for (x0, y0), (x1, y1) in pairwise(points):
            if (x0, y0) != (x1, y1):
                self.segments.append(Segment(min(x0, x1), min(y0, y1), abs(x1 - x0), abs(y1 - y0), pen))
                self.cover(self.segments[-1].box)

    def shape(self, x: float, y: float, markup: str, half: Point, owner: Thing | None) -> None:
        """`half` is half its width and half its height."""
        self.shapes.append(Shape(x, y, markup, *half, owner))
        self.cover(self.shapes[-1].box)

    def dot(self, x: float, y: float, pen: Pen) -> None:
        self.shape(x, y, f'<circle r="3.2" fill="{pen.colour}" stroke="none"/>', (3.2, 3.2), pen.owner)

    def bar(self, start: Point, end: Point, pen: Pen) -> None:
        """A manifold, level or upright."""
        across, down = (max(abs(b - a) / 2, BAR_WIDTH / 2) for a, b in zip(start, end, strict=True))
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        self.shape(x, y, bar(across, down, pen.colour), (across, down), pen.owner)

    def arrow(self, x: float, y: float, pen: Pen, turn_deg: int) -> None:
        head = f'<path d="M-4-4L5 0-4 4z" fill="{pen.colour}" stroke="none" transform="rotate({turn_deg})"/>'
        self.shape(x, y, head, (4, 4), pen.owner)

    def text(self, x: float, y: float, text: str, face: Face = "plain", owner: Thing | None = None) -> None:
        self.texts.append(Text(x, y, text, face, owner))
        self.cover(self.texts[-1].box)

    def label(self, x: float, bottom: float, lines: Sequence[str], owner: Thing) -> None:
        """A name in bold over its details; `bottom` is the last line's baseline."""
        for at, line in enumerate(lines):
            self.text(x, bottom - LINE_HEIGHT * (len(lines) - 1 - at), line, "plain" if at else "name", owner)

    def boxes(self) -> list[Box]:
        """Of all that is drawn."""
        items: list[Text | Shape | Segment] = [*self.texts, *self.shapes, *self.segments]
        return [item.box for item in items]

    def place(self, other: "Canvas", dx: float, dy: float) -> None:
        self.segments += [Segment(item.x + dx, item.y + dy, *item[2:]) for item in other.segments]
        self.shapes += [Shape(item.x + dx, item.y + dy, *item[2:]) for item in other.shapes]
        self.texts += [Text(item.x + dx, item.y + dy, *item[2:]) for item in other.texts]
        left, top, right, bottom = other.box
        self.cover(Box(left + dx, top + dy, right + dx, bottom + dy))

    def cover(self, box: Box) -> None:
        left, top, right, bottom = self.box
        if box[0] < left or box[1] < top or box[2] > right or box[3] > bottom:
            self.box = self.box.joined(box)
