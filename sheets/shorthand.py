"""What people write short in a table: ditto marks, and a time in two cells, minutes and seconds."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

from ..core.number_parsing import Notation, NumberError, is_nothing, looks_like_number, parse_number
from .cells import Content
from .headers import fold
from .units import parse_unit, ways_to_read

Lines = Sequence[Sequence[Content]]
Place = tuple[int, int]  # a line, and an index in it

_MINUTES_AND_SECONDS = "min + s"  # as a unit, it is the second

_DITTO = re.compile(r"[-–—]*\s*(?:\|\||//|[\"„”〃]|,,|'')\s*[-–—]*|j\.?\s?w\.?|ditto", re.IGNORECASE)
_MINUTE_S = 60


def dittos(lines: Lines) -> dict[Place, Place]:
    """For each ditto mark, the cell of an earlier line that it repeats."""
    found: dict[Place, Place] = {}
    for line, contents in enumerate(lines[1:], 1):
        for index, content in enumerate(contents):
            if isinstance(content, str) and len(content) < 12 and _DITTO.fullmatch(content):
                found[line, index] = found.get((line - 1, index), (line - 1, index))
    return found


def split_times(lines: Lines, notation: Notation) -> Iterator[tuple[Place, Content]]:
    """The first of two cells, minutes and seconds in either order, with their whole time; headers too."""
    for line, contents in enumerate(lines):
        taken = None
        for index, pair in enumerate(pairwise(map(_time_header, contents))):
            (name, first_s), (other, second_s) = pair
            if index == taken or {first_s, second_s} != {_MINUTE_S, 1} or fold(other) not in ("", fold(name)):
                continue
            order = 1 if first_s == _MINUTE_S else -1
            times = {at: pair[::order] for at, pair in _pairs_below(lines, line, index, notation)}
            # Otherwise one column is the other in another unit. A row of means need not fit.
            fitting = sum(m.is_integer() and 0 <= s < _MINUTE_S for m, s in times.values())
            if fitting > len(times) / 2:
                taken = index + 1
                yield (line, index), f"{name} [{_MINUTES_AND_SECONDS}]".strip()
                yield from (((at, index), _MINUTE_S * m + s) for at, (m, s) in times.items())


def _time_header(content: Content) -> tuple[str, float]:
    """Its name, and its unit in seconds; 0 unless that is a unit of time."""
    if not isinstance(content, str) or not content or content[0].isdigit():
        return "", 0
    name, written = ("", content) if parse_unit(content) else ways_to_read(content)[0]
    unit = parse_unit(written)
    return name, unit.factor if unit and unit.kind == "time" else 0


def _pairs_below(
    lines: Lines, header: int, index: int, notation: Notation
) -> Iterator[tuple[int, tuple[float, float]]]:
    """Down to the next header. A blank beside a number is a zero."""
    for line in range(header + 1, len(lines)):
        pair = [*lines[line][index : index + 2], "", ""][:2]
        texts = [content for content in pair if isinstance(content, str) and not is_nothing(content)]
        if len(texts) == 2 and not any(map(looks_like_number, texts)):
            return
        with suppress(NumberError):
            first, second = (parse_number(c, notation) if isinstance(c, str) else c for c in pair)
            if (first, second) != (None, None):
                yield line, (first or 0.0, second or 0.0)
