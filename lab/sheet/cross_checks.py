"""Columns whose headers name one quantity, and whose numbers show that they do not hold it."""

import statistics
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from ...core import InputError, Problem, listed, quoted, tr
from ..questions import choice, question
from . import words
from .blocks import Block
from .columns import COUNTED, SETTINGS
from .headings import Heading, difference
from .instruments import Instruments
from .raw_numbers import RawNumber

_SAME_SHARE = 0.05  # room for a converted column's rounding
_APART = 3.0  # standard uncertainties of one reading
_LEAST_RUNS = 3
_STEADY_SHARE = 0.7
_WIDE_SHARE = 0.1
_RUNNING_SHARE = 0.25  # of what the meter gains between runs
_NARROW = 1.5  # the last volume over the first; a test spans more


def cross_check(block: Block, instruments: Instruments) -> Iterator[Problem]:
    for key, used in block.used.items():
        if key in SETTINGS or used[0].index < 0:
            continue
        rivals = (
            h for h in block.headings if h.key == key and h not in used and h.guessed <= used[0].guessed
        )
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
            choices = [
                choice(tr("Read {header} alone", header=quoted(h.text or h.place)), column={key: h.place})
                for h in used
            ]
            if key in COUNTED and len(used) == 2:
                choices.insert(0, choice(tr("They are a start and an end"), formula=[difference(*used).text]))
            yield question("columns-disagree", block.view.where_index(used[0].index), message, *choices)
    yield from _one_running_column(block)


def read_running_meters(block: Block) -> Iterator[Problem]:
    """Makes two 'repeats' a start and an end, where each run takes up after the one before."""
    for key in (key for key in COUNTED if len(block.used.get(key, ())) == 2):
        start, end = block.used[key]
        pairs = [entry.numbers for line in block.lines if (entry := _entry(block, line, [start, end]))]
        gains = [last - first for first, last in pairs]
        rests = [following[0] - before[1] for before, following in pairwise(pairs)]
        if len(pairs) < _LEAST_RUNS or min(gains) < 0 or min(rests) < 0:
            continue
        # True repeats of rising volumes also interleave, but lie close together.
        if statistics.median(gains) > _RUNNING_SHARE * statistics.median(rests):
            block.used[key] = [difference(start, end)]
            message = tr(
                "{headers} run on from row to row, so they are read as a start and an end.",
                headers=listed([start.text or start.place, end.text or end.place]),
            )
            yield Problem(
                code="running-meter", where=block.view.where_index(start.index), message=message, level="note"
            )


def _one_running_column(block: Block) -> Iterator[Problem]:
    """A meter that is read once a run, and never reset."""
    rising = {}
    for key in (
        key for key in COUNTED if len(block.used.get(key, ())) == 1 and block.used[key][0].index >= 0
    ):
        numbers = [entry.mean for line in block.lines if (entry := _entry(block, line, block.used[key]))]
        if len(numbers) >= _LEAST_RUNS and all(one < other for one, other in pairwise(numbers)):
            rising[key] = numbers
    if "volume" not in rising:
        return
    volumes, heading = rising["volume"], block.used["volume"][0]
    starts_alone = any(block.view.cell(block.lines[0], at).is_blank for at in block.numeric_indices())
    is_named = words.COUNTER.search(words.plain(heading.text))
    if is_named or starts_alone or "time" in rising or volumes[-1] < _NARROW * volumes[0]:
        headings = [block.used[key][0] for key in rising]
        gains = [f"{h.key} [{h.unit_text}] = {h.reference} - prev({h.reference})" for h in headings]
        own = choice(
            tr("Each row has its own volume"), formula=[f"volume [{heading.unit_text}] = {heading.reference}"]
        )
        choices = choice(tr("It is a running total"), formula=gains), own
        message = tr(
            "{header} rises from row to row like a meter that is never reset, but is read as each run's own "
            "volume. If it is a running total, give {flags}.",
            header=quoted(heading.text or heading.place),
            flags=choices[0].flags,
        )
        yield question("running-meter", block.view.where_index(heading.index), message, *choices)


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
