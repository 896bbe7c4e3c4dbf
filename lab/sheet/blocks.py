"""From the header lines of a table to blocks: the columns that each series is read from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from ...core import tr
from ...core.number_parsing import is_nothing
from ...sheets import Cell, Worksheet
from ...sheets.cells import Content, column_letters
from .columns import Need
from .headings import Heading, Vocabulary, series_title, without_series_title


class View:
    """A worksheet as lines that are runs: its rows, or its columns when `across`."""

    def __init__(self, sheet: Worksheet, *, across: bool) -> None:
        self.sheet, self.across = sheet, across
        self.lines: Sequence[Sequence[Content]] = (
            list(zip_longest(*sheet.rows, fillvalue="")) if across else sheet.rows
        )
        self.width = len(sheet.rows) if across else sheet.width

    def cell(self, line: int, index: int) -> Cell:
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

    @property
    def recognised(self) -> int:
        return len({h.column.key for h in self.headings if h.column and h.column.dimension != "label"})

    def numeric_indices(self) -> list[int]:
        return [
            h.index for key, same in self.used.items() if key not in ("series", "temperature") for h in same
        ]


def blocks_under(
    view: View, band: list[int], first_line: int, vocabulary: Vocabulary, title: str | None
) -> list[Block]:
    """The blocks that the header lines `band` make, as yet without runs."""
    return _blocks(view, _headings(view, band, first_line, vocabulary), vocabulary.needs, title)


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
        heading = vocabulary.heading(index, view.place(index), parts, across=view.across)
        if heading.text or heading.column or title or view.cell(first_line, index).text:
            headings.append(replace(heading, series=title))
    return headings


def _blocks(view: View, headings: list[Heading], needs: Sequence[Need], title: str | None) -> list[Block]:
    groups = list(_side_by_side(headings))
    blocks = [_block(view, group, needs, series or title) for series, group in groups]
    if len(blocks) == 1:
        return blocks
    # Series side by side may share the columns on their left, such as the flow.
    lead = blocks[0]
    shared = [h for h in lead.headings if h.column and h.column.dimension != "head"]
    for at, block in enumerate(blocks[1:], 1):
        own = {heading.key for heading in block.headings}
        if lead.unmet or not own & {heading.key for heading in shared} - {"temperature", "series"}:
            extra = [heading for heading in shared if heading.key not in own]
            blocks[at] = _block(view, extra + block.headings, needs, block.series)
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
        elif heading.key and heading.key != last_key and (name, identity) in seen:
            name = len(groups)
        groups.setdefault(name, []).append(heading)
        seen.add((name, identity))
        last_key = heading.key or last_key
    for name, group in groups.items():
        if group or len(groups) == 1:
            yield name if isinstance(name, str) else None, group


def _block(view: View, headings: list[Heading], needs: Sequence[Need], series: str | None) -> Block:
    by_key: dict[str, list[Heading]] = {}
    for heading in headings:
        if heading.key:
            by_key.setdefault(heading.key, []).append(heading)
    readable = {key: chosen for key, same in by_key.items() if (chosen := _repeats(same))}
    used: dict[str, list[Heading]] = {}
    unmet = []
    for need in needs:
        way = next((way for way in need.ways if all(column.key in readable for column in way)), ())
        used |= {column.key: readable[column.key] for column in way}
        if not way and not need.optional:
            unmet.append(need)
    return Block(view, headings, used, unmet, series)


def _repeats(same: list[Heading]) -> list[Heading]:
    """t1, t2, t3 are repeats, and a t beside them is their mean. Another name or unit is no repeat."""
    numbered = [heading for heading in same if heading.repeat]
    plain = [heading for heading in same if not heading.repeat]
    starts_at_one = bool(numbered) and numbered[0].repeat == 1
    chosen = numbered if starts_at_one and (len(numbered) > 1 or not plain) else plain
    return [heading for heading in chosen if (heading.unit, heading.name) == (chosen[0].unit, chosen[0].name)]
