"""From the header lines of a table to blocks: the columns that each series is read from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from ...core import tr
from ...core.number_parsing import is_nothing
from ...sheets import Cell, Worksheet
from ...sheets.cells import Content, column_letters
from ...sheets.shorthand import dittos, split_times
from ..formulas import Reference
from . import words
from .columns import COUNTED, SETTINGS, Column, Need
from .headings import Heading, Vocabulary, difference, series_title, without_series_title


class View:
    """A worksheet as lines that are runs: its rows, or its columns when `across`."""

    def __init__(
        self, sheet: Worksheet, constants: Sequence[Heading], vocabulary: Vocabulary, *, across: bool
    ) -> None:
        self.sheet, self.across = sheet, across
        self.constants = constants  # what the statements outside the tables can stand for
        self.lines: Sequence[Sequence[Content]] = (
            list(zip_longest(*sheet.rows, fillvalue="")) if across else sheet.rows
        )
        self.width = len(sheet.rows) if across else sheet.width
        self._meant: dict[tuple[int, int], Cell] = {}  # where a cell stands for more than it holds
        self._meant |= {place: self.cell(*source) for place, source in dittos(self.lines).items()}
        # The user's own formula or unit is for the minutes and the seconds as they are written.
        inputs = {r.row if across else r.column for f in vocabulary.formulas.values() for r in f.references}
        for (line, index), content in split_times(self.lines, sheet.notation):
            if not inputs & {index, index + 1} and "time" not in vocabulary.units:
                whole = self.cell(line, index)._replace(content=content)
                self._meant |= {(line, index): whole, (line, index + 1): whole}

    def cell(self, line: int, index: int) -> Cell:
        if meant := self._meant.get((line, index)):
            return meant
        return self.sheet.shown_cell(index, line) if self.across else self.sheet.shown_cell(line, index)

    def place(self, index: int) -> str:
        return str(index + 1) if self.across else column_letters(index)

    def where(self, line: int) -> str:
        return self._where(line, is_column=self.across)

    def where_index(self, index: int) -> str:
        return self._where(index, is_column=not self.across)

    def _where(self, at: int, *, is_column: bool) -> str:
        sheet = self.sheet.where or tr("Typed in")
        if is_column:
            return tr("{sheet}, column {column}", sheet=sheet, column=column_letters(at))
        return tr("{sheet}, row {row}", sheet=sheet, row=at + 1)


@dataclass
class Block:
    """One series' worth of columns, and the lines that hold its runs."""

    view: View
    headings: list[Heading]
    used: dict[str, list[Heading]]  # by key; several for repeated readings
    unmet: list[Need]
    series: str | None
    lines: list[int] = field(default_factory=list)
    band: list[int] = field(default_factory=list)  # the lines of its header
    # Other columns that meet a need, as a second instrument does where the first is blank.
    spares: list[tuple[list[str], dict[str, list[Heading]]]] = field(default_factory=list)

    @property
    def recognised(self) -> int:
        return len({h.column.key for h in self.headings if h.column and h.column.dimension != "label"})

    def numeric_indices(self) -> list[int]:
        readings = (h for key, same in self.used.items() if key not in SETTINGS for h in same)
        return [index for heading in readings for index in self.indices_of(heading)]

    def ways_at(self, line: int) -> dict[str, list[Heading]]:
        """What a run is read from: the usual columns, or a spare where they are all blank."""
        ways = dict(self.used)
        for keys, spare in self.spares:
            usual = [heading for key in keys for heading in self.used[key] if not heading.constant]
            is_blank = all(self.view.cell(line, at).is_blank for h in usual for at in self.indices_of(h))
            is_free = usual and all(ways.get(key) is self.used[key] for key in keys)
            cells = ([self.view.cell(line, h.index) for h in same] for same in spare.values())
            if is_blank and is_free and all(any(cell.is_number for cell in same) for same in cells):
                ways = {key: same for key, same in ways.items() if key not in keys} | spare
        return ways

    def uses_spare(self, spare: dict[str, list[Heading]]) -> bool:
        key, same = next(iter(spare.items()))
        return any(self.ways_at(line).get(key) is same for line in self.lines)

    def indices_of(self, heading: Heading) -> list[int]:
        """The columns that a heading reads in each run."""
        if heading.formula is None:
            return [] if heading.constant else [heading.index]
        indices = (self.index_of(reference) for reference in heading.formula.references)
        return [index for index in dict.fromkeys(indices) if index is not None]

    def index_of(self, reference: Reference) -> int | None:
        """None for one fixed cell. B5 in a run's row means column B, as when a formula is filled down."""
        line, index = (reference.column, reference.row) if self.view.across else reference[1::-1]
        is_run = line is not None and line > max(self.band, default=-1) and line <= max(self.lines or [line])
        return index if line is None or (is_run and not reference.fixed) else None


def blocks_under(
    view: View, band: list[int], first_line: int, vocabulary: Vocabulary, title: str | None
) -> list[Block]:
    """The blocks that the header lines `band` make, as yet without runs."""
    blocks = _blocks(view, _headings(view, band, first_line, vocabulary), vocabulary, title)
    return [replace(block, band=band) for block in blocks]


def _headings(view: View, band: list[int], first_line: int, vocabulary: Vocabulary) -> list[Heading]:
    headings = []
    carried = [""] * len(band)
    for index in range(view.width):
        own = [view.cell(line, index) for line in band]
        parts = []
        for level, cell in enumerate(own):
            if cell.text:
                carried[level:] = [cell.text, *[""] * (len(band) - level - 1)]
            # A CSV keeps only the first of merged cells, so a title runs on over its subtitles.
            runs_on = not any(c.text for c in own[: level + 1]) and any(c.text for c in own[level + 1 :])
            if text := cell.text or (carried[level] if runs_on else ""):
                parts.append(text)
        title = next(filter(None, (series_title(cell.text) for cell in own)), None)
        parts = [part for part in map(without_series_title, dict.fromkeys(parts)) if not is_nothing(part)]
        first = view.cell(first_line, index).text
        heading = vocabulary.heading(index, view.place(index), parts, first, across=view.across)
        if heading.text or heading.column or title or first:
            headings.append(replace(heading, series=title))
    return headings


def _blocks(view: View, headings: list[Heading], vocabulary: Vocabulary, title: str | None) -> list[Block]:
    groups = list(_side_by_side(headings))
    blocks = [_block(view, group, vocabulary, series or title) for series, group in groups]
    if len(blocks) == 1:
        return blocks
    # Series side by side may share the columns on their left, such as the flow.
    lead = blocks[0]
    shared = [h for h in lead.headings if h.column and h.column.dimension != "head"]
    for at, block in enumerate(blocks[1:], 1):
        own = {heading.key for heading in block.headings}
        if lead.unmet or not own & {heading.key for heading in shared} - {"temperature", "series"}:
            extra = [heading for heading in shared if heading.key not in own]
            blocks[at] = _block(view, extra + block.headings, vocabulary, block.series)
    is_stub = lead.unmet and all(h.column is None or h in shared for h in lead.headings)
    return blocks[1:] if is_stub else blocks


def _side_by_side(headings: list[Heading]) -> Iterator[tuple[str | None, list[Heading]]]:
    """A new series starts at its title, or where the columns start over."""
    groups: dict[str | int, list[Heading]] = {0: []}
    name: str | int = 0
    seen, last_key = set(), None
    for heading in headings:
        identity = heading.key, heading.unit, heading.repeat, heading.name
        if heading.series:
            name = heading.series
        elif heading.key and not heading.guessed and heading.key != last_key and (name, identity) in seen:
            name = len(groups)
        groups.setdefault(name, []).append(heading)
        seen.add((name, identity))
        last_key = heading.key or last_key
    for name, group in groups.items():
        if group or len(groups) == 1:
            yield name if isinstance(name, str) else None, group


def _block(view: View, headings: list[Heading], vocabulary: Vocabulary, series: str | None) -> Block:
    block = Block(view, headings, {}, [], series)
    computed = {key: [vocabulary.computed(key, formula)] for key, formula in vocabulary.formulas.items()}
    inputs = {index for [heading] in computed.values() for index in block.indices_of(heading)}
    by_key: dict[str, list[Heading]] = {}
    for heading in (heading for heading in headings if heading.key and heading.key not in computed):
        by_key.setdefault(heading.key or "", []).append(heading)
    # What a formula turns into one quantity is not another as well, unless nothing else can be.
    by_key = {key: [h for h in same if h.index not in inputs] or same for key, same in by_key.items()}
    firm = {key: _repeats([h for h in same if not h.guessed]) for key, same in by_key.items()} | computed
    guessed = {key: _repeats(same) for key, same in by_key.items() if len({h.name for h in same}) == 1}
    guessed |= {key: gain for key in COUNTED if (gain := _start_to_end(by_key.get(key, [])))}
    constants = {h.key or "": [h] for h in view.constants if h.key not in SETTINGS}
    tiers = [{key: same for key, same in tier.items() if same} for tier in (firm, guessed, constants)]
    chosen = {*computed, *vocabulary.places}
    for need in vocabulary.needs:
        ways = sorted(need.ways, key=lambda way: not any(column.key in chosen for column in way))
        offers = (tiers[0], tiers[1] | tiers[0], tiers[2] | tiers[1] | tiers[0])
        is_chosen = any(column.key in chosen for column in ways[0])
        tried = [(ways[0], offers[2])] * is_chosen + [(way, offer) for offer in offers for way in ways]
        used = next(filter(None, (_met(way, offer) for way, offer in tried)), {})
        block.used |= used
        if used:
            block.spares += [(list(used), s) for s in _spares(ways[:1] if is_chosen else ways, used, by_key)]
        elif not need.optional:
            block.unmet.append(need)
    if not block.numeric_indices() and not block.unmet:  # constants alone make no table
        block.unmet.append(vocabulary.needs[0])
    return block


def _start_to_end(same: list[Heading]) -> list[Heading]:
    """'V start' and 'V end' stand for their difference."""
    starts, ends = ([h for h in same if end.search(words.plain(h.text))] for end in (words.START, words.END))
    is_pair = len(starts) == len(ends) == 1 and starts != ends and starts[0].unit == ends[0].unit
    return [difference(starts[0], ends[0])] if is_pair else []


def _met(way: Sequence[Column], offer: dict[str, list[Heading]]) -> dict[str, list[Heading]]:
    return {c.key: offer[c.key] for c in way} if all(offer.get(c.key) for c in way) else {}


def _spares(
    ways: Sequence[Sequence[Column]], used: dict[str, list[Heading]], by_key: dict[str, list[Heading]]
) -> Iterator[dict[str, list[Heading]]]:
    for way in (way for way in ways if way[0].key not in SETTINGS):
        rest = {c.key: [h for h in by_key.get(c.key, ()) if h not in used.get(c.key, ())] for c in way}
        while spare := _met(
            way, {key: _repeats(same) or [h for h in same[:1] if not h.guessed] for key, same in rest.items()}
        ):
            yield spare
            rest = {key: [h for h in same if h not in spare[key]] for key, same in rest.items()}


def _repeats(same: list[Heading]) -> list[Heading]:
    """t1, t2, t3 are repeats, and a t beside them is their mean. Another name or unit is no repeat."""
    numbered = [heading for heading in same if heading.repeat]
    plain = [heading for heading in same if not heading.repeat]
    starts_at_one = bool(numbered) and numbered[0].repeat == 1
    chosen = numbered if starts_at_one and (len(numbered) > 1 or not plain) else plain
    return [heading for heading in chosen if (heading.unit, heading.name) == (chosen[0].unit, chosen[0].name)]
