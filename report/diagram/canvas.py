"""Pipes, symbols and text at their places, each with the thing that it stands for. y grows downwards."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from ..style import em_width

Point = tuple[float, float]
Face = Literal["plain", "name", "junction"]

LINE_HEIGHT = 13
FONT_SIZES: dict[Face, float] = {"plain": 11.5, "name": 11.5, "junction": 10.5}


class Thing(NamedTuple):
    """What the user wrote, by its id in the file."""

    kind: Literal["section", "node", "plant"]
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
    return em_width(text) * FONT_SIZES[face] * (1.09 if face == "name" else 1)


def label_width(lines: Sequence[str]) -> float:
    return max((text_width(line, "plain" if at else "name") for at, line in enumerate(lines)), default=0.0)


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

    def top_of_text(self, left: float) -> float:
        """How high the text reaches to the right of `left`."""
        return min((item.box.top for item in self.texts if item.box.right > left), default=self.box.bottom)

    def place(self, other: "Canvas", dx: float, dy: float) -> None:
        self.segments += [Segment(item.x + dx, item.y + dy, *item[2:]) for item in other.segments]
        self.shapes += [Shape(item.x + dx, item.y + dy, *item[2:]) for item in other.shapes]
        self.texts += [Text(item.x + dx, item.y + dy, *item[2:]) for item in other.texts]
        left, top, right, bottom = other.box
        self.cover(Box(left + dx, top + dy, right + dx, bottom + dy))

    def cover(self, box: Box) -> None:
        self.box = self.box.joined(box)
