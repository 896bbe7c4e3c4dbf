"""A workbook in memory: worksheets of cells that know where they stand."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from ..core import InputError
from ..core.number_parsing import (
    Notation,
    NumberError,
    is_nothing,
    looks_like_number,
    notation_of,
    parse_number,
)
from ..core.quantities.typed import Typed, read_typed
from .limits import MAX_CELLS

Content = str | float  # an empty cell holds ""

_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff\xad]")


class Percentage(float):
    """A number that its spreadsheet shows in per cent: 0.5 as 50%."""


class Span(NamedTuple):
    """Merged cells, counted from 0, both ends included."""

    top: int
    left: int
    bottom: int
    right: int


def column_letters(column: int) -> str:
    """0 → A, 26 → AA."""
    high, low = divmod(column, 26)
    return (column_letters(high - 1) if high else "") + chr(ord("A") + low)


def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def as_text(content: Content) -> str:
    """A number as a spreadsheet shows it: 1, not 1.0."""
    if isinstance(content, Percentage):
        return f"{100 * content:.14g}%"
    return content if isinstance(content, str) else f"{content:.15g}"


def tidy_content(raw: object) -> Content:
    if isinstance(raw, str):
        return (raw if raw.isascii() else _INVISIBLE.sub("", raw)).strip()
    if isinstance(raw, bool):
        return str(raw).upper()
    if isinstance(raw, int | float):
        return float(raw) if abs(raw) < 1e308 else "NaN" if raw != raw else "∞"
    return "" if raw is None else str(raw)


@dataclass(frozen=True, eq=False)
class Worksheet:
    """Rows from A1 on, of any lengths. `name` is empty for a text file."""

    rows: Sequence[Sequence[Content]]
    name: str = ""
    file_name: str = ""
    merged: Sequence[Span] = ()
    hidden: bool = False
    delimiter: str | None = None
    unsaved: Collection[tuple[int, int]] = ()  # the rows and columns of formulas with no result

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    @cached_property
    def notation(self) -> Notation:
        texts = {content for row in self.rows for content in row if isinstance(content, str)}
        return notation_of(texts, semicolons=self.delimiter == ";")

    @property
    def where(self) -> str:
        return ", ".join(filter(None, (self.file_name, self.name)))

    def cell(self, row: int, column: int) -> "Cell":
        """The cell at a place counted from 0; empty beyond the edge."""
        inside = row < len(self.rows) and column < len(self.rows[row])
        return Cell(self.rows[row][column] if inside else "", row, column, self)

    def shown_cell(self, row: int, column: int) -> "Cell":
        """As `cell`, but a merged cell gives the one whose content it shows."""
        cell = self.cell(row, column)
        if cell.content == "" and (spans := self._spans_by_column.get(column)):
            span = spans[bisect_right(spans, row, key=lambda span: span.top) - 1]
            if span.top <= row <= span.bottom:
                return self.cell(span.top, span.left)
        return cell

    @cached_property
    def _spans_by_column(self) -> dict[int, list[Span]]:
        spans: dict[int, list[Span]] = {}
        covered = ((c, s) for s in sorted(self.merged) for c in range(s.left, min(s.right + 1, self.width)))
        for column, span in islice(covered, MAX_CELLS):  # only overlapping merges can reach the limit
            spans.setdefault(column, []).append(span)
        return spans


class Cell(NamedTuple):
    content: Content
    row: int
    column: int
    sheet: Worksheet

    @property
    def text(self) -> str:
        return as_text(self.content)

    @property
    def is_blank(self) -> bool:
        """Empty, or a dash or the like."""
        return isinstance(self.content, str) and is_nothing(self.content)

    @property
    def is_number(self) -> bool:
        return not isinstance(self.content, str) or looks_like_number(self.content)

    @property
    def address(self) -> str:
        """'B5', or 'Sheet2!B5' in a workbook."""
        place = f"{column_letters(self.column)}{self.row + 1}"
        return f"{self.sheet.name}!{place}" if self.sheet.name else place

    @property
    def where(self) -> str:
        """File and address, for a `Problem`."""
        return ", ".join(filter(None, (self.sheet.file_name, self.address)))

    def percent(self) -> float | None:
        """50 for a cell that shows 50 %, by its format or as text; None for any other cell."""
        if isinstance(self.content, Percentage):
            return float(self.text[:-1])
        figure = self._replace(content=self.text.removesuffix("%"))
        return figure.number() if self.text.endswith("%") and figure.is_number else None

    def number(self) -> float | None:
        """The number, or None when blank. Other text raises an `InputError` that names the cell."""
        if not isinstance(self.content, str):
            return float(self.content)
        try:
            return parse_number(self.content, self.sheet.notation)
        except NumberError as error:
            raise InputError.of("not-a-number", self.where, str(error)) from None

    def quantity(self, key: str) -> float | None:
        """As `number`, in the unit that the key ends in. The cell may name another unit of that kind."""
        return self.typed(key).number

    def typed(self, key: str) -> Typed:
        if not isinstance(self.content, str):
            in_percent = isinstance(self.content, Percentage) and key.endswith("_percent")
            return Typed(self.percent() if in_percent else float(self.content))
        try:
            return read_typed(self.content, key, self.sheet.notation)
        except NumberError as error:
            raise InputError.of("not-a-number", self.where, str(error)) from None


@dataclass(frozen=True)
class Workbook:
    worksheets: Sequence[Worksheet]
    name: str = ""
    format: str = "typed"  # csv, xlsx, xls or ods
    encoding: str | None = None
    data: bytes = field(default=b"", repr=False)


def workbook_from_rows(rows: Iterable[Iterable[object]], name: str = "") -> Workbook:
    """A workbook of one worksheet, from rows typed in or built by a program."""
    return Workbook([Worksheet([[tidy_content(raw) for raw in row] for row in rows], file_name=name)], name)
