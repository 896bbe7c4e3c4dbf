"""The heights of the paired drawing. Rows are drawn apart, each on a track, and then stacked by storey."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ..canvas import Band, Canvas, Pen, text_width

Track = tuple[int, ...]  # the storey first; a greater one lies higher

_ROW_SPACE = 12
_BAND_SPACE = 8
_NAME_HEIGHT = 24


class Upright(NamedTuple):
    """A piece of a riser. Each end is a track, and a height in that track's rows."""

    pen: Pen
    x: float
    low: tuple[Track, float]
    high: tuple[Track, float]


class Tracks:
    def __init__(self) -> None:
        self._rows: dict[Track, list[Canvas]] = defaultdict(list)
        self._uprights: list[Upright] = []
        self._taken: list[tuple[Track, Track, float]] = []

    def add_row(self, track: Track, row: Canvas) -> None:
        self._rows[track].append(row)
        self._taken.append((track, track, row.box.right))

    def add_upright(self, upright: Upright) -> None:
        self._uprights.append(upright)
        self._taken.append((upright.low[0], upright.high[0], upright.x))

    def free_above(self, above: Track, up_to: Track) -> float:
        """How far to the right the tracks above one, and up to another, are taken."""
        taken = (right for low, high, right in self._taken if high > above and low <= up_to)
        return max(taken, default=float("-inf"))

    def free_on(self, track: Track) -> float:
        return max((right for low, high, right in self._taken if low <= track <= high), default=float("-inf"))

    def stacked(self, storeys: Sequence[str]) -> Canvas:
        canvas, levels, floor = Canvas(), {}, 0.0
        for storey, tracks in groupby(sorted(self._rows), key=lambda track: track[0]):
            ceiling = floor - _BAND_SPACE + _ROW_SPACE
            for track in tracks:
                rows = self._rows[track]
                levels[track] = ceiling - _ROW_SPACE - max(row.box.bottom for row in rows)
                ceiling = levels[track] + min(row.box.top for row in rows)
                for row in rows:
                    canvas.place(row, 0, levels[track])
            top = min(ceiling - _BAND_SPACE, floor - _NAME_HEIGHT)
            if storeys:
                canvas.bands.append(Band(top, floor, storeys[storey]))
            floor = top
        for pen, x, (low, bottom), (high, top) in self._uprights:
            canvas.pipe(pen, (x, levels[low] + bottom), (x, levels[high] + top))
        _name_bands(canvas)
        return canvas


def _name_bands(canvas: Canvas) -> None:
    """In the top left corner of each, which moves to the left if it is not free."""
    if not canvas.bands:
        return
    boxes = canvas.boxes()
    left = canvas.box.left
    for band in canvas.bands:
        beside = (box.left for box in boxes if box.bottom > band.top and box.top < band.top + _NAME_HEIGHT)
        left = min(left, min(beside, default=canvas.box.right) - text_width(band.name, "storey") - 10)
    for band in canvas.bands:
        canvas.text(left, band.top + 17, band.name, "storey")
