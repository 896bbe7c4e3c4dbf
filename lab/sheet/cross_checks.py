"""Columns whose headers name one quantity, and whose numbers show that they do not hold it."""

import statistics
from collections.abc import Iterator
from contextlib import suppress

from ...core import InputError, Problem, listed, quoted, tr
from .blocks import Block
from .headings import Heading
from .instruments import Instruments
from .raw_numbers import RawNumber

_SAME_SHARE = 0.05  # room for a converted column's rounding
_APART = 3.0  # standard uncertainties of one reading
_LEAST_RUNS = 3
_STEADY_SHARE = 0.7
_WIDE_SHARE = 0.1


def cross_check(block: Block, instruments: Instruments) -> Iterator[Problem]:
    for key, used in block.used.items():
        if key in ("series", "temperature"):
            continue
        rivals = (h for h in block.headings if h.key == key and h not in used)
        for rival in (rival for rival in rivals if _contradicts(block, used, rival, instruments)):
            message = tr(
                "{read} is read as {key}. {other} could be that too, but differs. Check the units and "
                "the manometer. To read it instead, give --column {key}={place}.",
                read=quoted(used[0].text),
                other=quoted(rival.text),
                key=key,
                place=rival.place,
            )
            yield Problem(code="columns-disagree", where=block.view.where_index(rival.index), message=message)
        if len(used) > 1 and _differ_in_every_run(block, used, instruments):
            message = tr(
                "{headers} are averaged as repeats, but differ the same way in every run. "
                "If they are a start "
                "and an end, or different things, give the one to read, as in --column {key}={place}.",
                headers=listed([heading.text or heading.place for heading in used]),
                key=key,
                place=used[0].place,
            )
            yield Problem(
                code="columns-disagree", where=block.view.where_index(used[0].index), message=message
            )


def _entry(block: Block, line: int, headings: list[Heading]) -> RawNumber | None:
    """None unless every cell holds a plain number."""
    cells = [block.view.cell(line, heading.index) for heading in headings]
    column, unit = headings[0].column, headings[0].unit
    with suppress(InputError):
        numbers = [number for cell in cells if (number := cell.number()) is not None]
        if column and unit and len(numbers) == len(cells):
            return RawNumber(column, unit, cells, numbers)
    return None


def _contradicts(block: Block, used: list[Heading], rival: Heading, instruments: Instruments) -> bool:
    pairs = ((_entry(block, line, used), _entry(block, line, [rival])) for line in block.lines)
    sizes = [(instruments.size(own), instruments.size(other)) for own, other in pairs if own and other]
    misses = [abs(other / own - 1) for own, other in sizes if own]
    is_own_scale = rival.unit is not None and rival.unit.kind == "other"  # turns beside per cent
    return bool(misses) and not is_own_scale and statistics.median(misses) > _SAME_SHARE


def _differ_in_every_run(block: Block, used: list[Heading], instruments: Instruments) -> bool:
    entries = [entry for line in block.lines if (entry := _entry(block, line, used)) and any(entry.numbers)]
    orders = {(e.numbers.index(min(e.numbers)), e.numbers.index(max(e.numbers))) for e in entries}
    if len(orders) != 1:
        return False
    gaps = [max(entry.numbers) - min(entry.numbers) for entry in entries]
    gap, size = statistics.median(gaps), statistics.median(abs(entry.mean) for entry in entries)
    # True repeats often fall in one order by chance, but seldom with a wide or a steady gap.
    is_steady = len(entries) >= _LEAST_RUNS and min(gaps) > _STEADY_SHARE * max(gaps)
    return (is_steady or gap > _WIDE_SHARE * size) and gap > _APART * instruments.u_as_read(entries[0])
