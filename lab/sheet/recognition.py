"""The tables of a workbook that an experiment reads, and the account of how they were read."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

from pydantic import Field

from ...core import Document, InputError, Problem, Problems, TooLargeError, listed, quoted, suggestion, tr
from ...core.number_parsing import is_nothing
from ...sheets import Cell, Workbook, Worksheet
from ..options import Options
from .blocks import Block
from .columns import SETTINGS
from .exclusions import Exclusions
from .headings import Heading, Vocabulary, series_name, series_title
from .problems import unfound_columns, unread_warnings, why_unreadable
from .statements import Statement, statements_in, without_statements
from .tables import Found, find_blocks

MOST_CELLS = 200_000
MOST_ROWS = 5_000
MOST_POINTS = 1_000
MOST_READINGS = 10_000
MOST_SERIES = 50
_MOST_LISTED = 200

_SYNTHETIC = re.compile(r"(?<!not )(?<!non-)\bsynthetic|(?<!nie )\bsyntetyczn", re.IGNORECASE)


class ColumnRead(Document):
    place: str = Field(description="The column's letter, or the row's number where runs go across.")
    header: str
    key: str | None = Field(description="The quantity that it was read as; empty if it was not read.")
    unit: str


class TableRead(Document):
    worksheet: str
    runs: Literal["rows", "columns"]
    series: str | None = Field(description="Empty where a column names each run's series.")
    count: int = Field(description="The number of runs.")
    columns: list[ColumnRead]


class CellText(Document):
    cell: str
    text: str


class SheetRead(Document):
    """How a sheet was understood."""

    file: str
    format: str
    encoding: str | None
    delimiter: str | None
    decimal_mark: str | None
    synthetic: bool
    tables: list[TableRead]
    other_worksheets: list[str] = Field(description="Worksheets from which nothing was read.")
    stated: list[CellText] = Field(
        [], description="What the sheet states outside its tables, and was honoured."
    )
    unused: list[CellText] = Field(
        [], description="The other filled cells outside the tables; the first 200."
    )
    unused_count: int = 0
    formulas: list[str] = Field([], description="Those given, and those of a running meter's start and end.")
    team: str = ""
    date: str = ""


_Place = tuple[str, int, int]  # a worksheet's name, a row and a column


def _place(cell: Cell) -> _Place:
    return cell.sheet.name, cell.row, cell.column


@dataclass
class Understanding:
    workbook: Workbook
    exclusions: Exclusions
    statements: list[Statement]
    blocks: list[Block] = field(default_factory=list)
    nearest_miss: list[Block] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)  # why nothing can be read
    _honoured: dict[_Place, list[CellText]] = field(default_factory=dict)

    @property
    def sheet(self) -> SheetRead:
        """As things stand: a statement counts as used once it is honoured."""
        card = {key: [s for s in self.statements if s.key == key] for key in ("team", "date")}
        taken = {*self._honoured, *self._headers, *self._runs}
        taken |= {_place(cell) for same in card.values() for statement in same for cell in statement.cells}
        unused = [
            cell for cell in self._filled() if _place(cell) not in taken and not _SYNTHETIC.search(cell.text)
        ]
        read = (h for block in self.blocks for same in block.used.values() for h in same)
        more = {
            "stated": list(dict.fromkeys(text for same in self._honoured.values() for text in same)),
            "unused": [CellText(cell=cell.address, text=cell.text[:200]) for cell in unused[:_MOST_LISTED]],
            "unused_count": len(unused),
            "formulas": list(dict.fromkeys(heading.text for heading in read if heading.formula)),
            **{key: "; ".join(dict.fromkeys(s.text for s in same))[:200] for key, same in card.items()},
        }
        return _described(self.workbook, self.blocks or self.nearest_miss).model_copy(update=more)

    def honour(self, text: str, *cells: Cell) -> None:
        for cell in cells:
            same = self._honoured.setdefault(_place(cell), [])
            if not any(text in other.text for other in same):
                same += [CellText(cell=cells[0].address, text=text[:200])] * (cell is cells[0])
        label = cells[0].sheet.cell(cells[0].row, max(cells[0].column - 1, 0))
        if label.text and text.startswith(label.text.rstrip(":= ")):
            self._honoured.setdefault(_place(label), [])

    def texts(self) -> Iterator[Cell]:
        """The cells of words that the user has not left out."""
        return (cell for cell in self._filled() if not cell.is_number and not self.exclusions.covers(cell, 0))

    def heading_at(self, cell: Cell) -> Heading | None:
        """The heading that the cell is part of."""
        return self._headers.get(_place(cell))

    def is_in_run(self, cell: Cell) -> bool:
        return _place(cell) in self._runs

    def label_of(self, cell: Cell) -> str:
        """Its column's header, or the text on its left."""
        if heading := self._runs.get(_place(cell)):
            return heading.text
        return cell.sheet.cell(cell.row, cell.column - 1).text if cell.column else ""

    def headings_read(self) -> list[Heading]:
        used = (same for block in self.blocks for key, same in block.used.items() if key not in SETTINGS)
        spare = (same for block in self.blocks for _, way in block.spares for same in way.values())
        return list(dict.fromkeys(heading for same in (*used, *spare) for heading in same))

    def reads_by_run(self, key: str) -> bool:
        """A column gives it, or it is stated anew between runs."""
        if any(key in block.used for block in self.blocks):
            return True
        stated = [statement for statement in self.statements if statement.key == key and statement.unit]
        rows = {(name, row) for name, row, _ in self._runs}
        return len({statement.value for statement in stated}) > 1 and all(
            one.sheet is not other.sheet
            or any((one.sheet.name, at) in rows for at in range(one.row, other.row))
            for one, other in pairwise(statement.cells[0] for statement in stated)
        )

    def values_of(self, key: str) -> list[float]:
        """In SI, from its plain columns and its statements."""
        values: list[float | None] = []
        for block in self.blocks:
            for heading in (h for h in block.used.get(key, ()) if h.unit and h.index >= 0):
                with suppress(InputError):
                    numbers = (block.view.cell(line, heading.index).number() for line in block.lines)
                    values += [number and heading.unit and number * heading.unit.factor for number in numbers]
        return list(filter(None, values + [s.value for s in self.statements if s.key == key]))

    def _filled(self) -> Iterator[Cell]:
        names = {block.view.sheet.name for block in self.blocks}
        for sheet in (sheet for sheet in self.workbook.worksheets if sheet.name in names):
            for row, contents in enumerate(sheet.rows):
                for column, content in enumerate(contents):
                    if not (isinstance(content, str) and is_nothing(content)):
                        yield Cell(content, row, column, sheet)

    @cached_property
    def _headers(self) -> dict[_Place, Heading]:
        """A title just above the header is no part of it."""
        found: dict[_Place, Heading] = {}
        for block in self.blocks:
            for line in block.band:
                cells = [(c, h) for h in block.headings if (c := block.view.cell(line, h.index)).text]
                is_title = len(cells) == 1 and line != block.band[-1] and cells[0][1] is block.headings[0]
                if not is_title or series_title(cells[0][0].text):
                    found |= {_place(cell): heading for cell, heading in cells}
        return found

    @cached_property
    def _runs(self) -> dict[_Place, Heading]:
        """A column that is not read is listed as a whole, by its header."""
        return {
            _place(block.view.cell(line, heading.index)): heading
            for block in self.blocks
            for heading in block.headings
            if heading.text or heading.key or heading.index in block.numeric_indices()
            for line in block.lines
        }


def understand(workbook: Workbook, vocabulary: Vocabulary, options: Options) -> Understanding:
    understood = Understanding(workbook, Exclusions(options.exclude, vocabulary.columns), [])
    sheets = _chosen(workbook, vocabulary, options.worksheet)
    searched = [_find(sheet, vocabulary, understood.exclusions) for sheet in sheets]
    finds = [found for found, _ in searched]
    understood.statements = [statement for found, stated in searched if found.blocks for statement in stated]
    warnings = Problems(warning for found in finds if found.blocks for warning in found.warnings)
    blocks = _without_copies([block for found in finds for block in found.blocks], warnings)
    failed = [block for found in finds for block in found.failed]
    if not blocks:
        best = max(failed, key=lambda block: (block.recognised, _wordiness(block)), default=None)
        # What the sheet states is not to be asked for, only because a column is in question.
        near = (stated for found, stated in searched if any(block is best for block in found.failed))
        understood.statements = next(near, [])
        problems = why_unreadable(best, workbook, vocabulary)
        return replace(understood, nearest_miss=[best] if best else [], problems=problems)
    readings = sum(len(block.lines) * len(block.numeric_indices()) for block in blocks)
    check_count(
        workbook.name, points=sum(len(block.lines) for block in blocks), readings=readings, series=len(blocks)
    )
    _name_series(blocks)
    warnings += unread_warnings(blocks, failed, vocabulary)
    return replace(understood, blocks=blocks, warnings=warnings, problems=unfound_columns(blocks, vocabulary))


def _find(sheet: Worksheet, vocabulary: Vocabulary, exclusions: Exclusions) -> tuple[Found, list[Statement]]:
    """The worksheet's tables and statements."""
    every = list(statements_in(sheet, vocabulary.columns))
    readings = [s for s in every if s.key in vocabulary.columns and s.key not in SETTINGS and s.unit]
    kept = [s for s in every if not sum(exclusions.covers(cell, 0) for cell in s.cells)]
    constants = [
        Heading(
            -1, s.cells[0].address, s.text, vocabulary.columns[s.key], s.unit, s.unit_text, constant=s.figure
        )
        for s in readings
        if s in kept
    ]
    found = find_blocks(without_statements(sheet, every), constants, vocabulary)
    if readings and not found.blocks:  # they may be a table of one run
        others = [statement for statement in every if statement not in readings]
        if (single := find_blocks(without_statements(sheet, others), [], vocabulary)).blocks:
            found, kept = single, [statement for statement in kept if statement not in readings]
    return found, kept


def check_count(where: str, *, points: int = 0, readings: int = 0, series: int = 0) -> None:
    if points > MOST_POINTS or readings > MOST_READINGS or series > MOST_SERIES:
        message = tr(
            "A run may hold {points:,} points, {readings:,} readings and {series} series. "
            "Average logged readings, or split the sheet.",
            points=MOST_POINTS,
            readings=MOST_READINGS,
            series=MOST_SERIES,
        )
        raise TooLargeError.of("too-large", where, message)


def _chosen(workbook: Workbook, vocabulary: Vocabulary, wanted: str | None) -> Sequence[Worksheet]:
    names = [sheet.name for sheet in workbook.worksheets]
    sheets = [sheet for sheet in workbook.worksheets if sheet.width and not sheet.hidden]
    if wanted is not None:
        by_name = {str(number): sheet for number, sheet in enumerate(workbook.worksheets, 1)}
        by_name |= {sheet.name.strip().casefold(): sheet for sheet in workbook.worksheets}
        if wanted.strip().casefold() not in by_name:
            message = tr(
                "There is no worksheet {name}. There are: {names}.",
                name=quoted(wanted),
                names=listed(names, 20),
            )
            raise InputError.of("no-worksheet", "--worksheet", message + suggestion(wanted, names))
        sheets = [by_name[wanted.strip().casefold()]]
    elif len(sheets) > 1 and vocabulary.maps_by_place():
        message = tr("Columns are given by place, so choose one worksheet: {names}.", names=listed(names, 20))
        raise InputError.of("no-worksheet", "--worksheet", message)
    if (
        sum(len(s.rows) * s.width for s in sheets) > MOST_CELLS
        or sum(len(s.rows) for s in sheets) > MOST_ROWS
    ):
        message = tr(
            "Readings are sought in at most {rows:,} rows and {cells:,} cells. "
            "Choose a worksheet, or copy the table into a new file.",
            rows=MOST_ROWS,
            cells=MOST_CELLS,
        )
        raise TooLargeError.of("too-large", workbook.name, message)
    return sheets


def _without_copies(blocks: list[Block], warnings: Problems) -> list[Block]:
    """A table copied for the calculations would count every reading twice."""
    first: dict[object, Block] = {}
    for block in blocks:
        cells = tuple(
            block.view.cell(line, at).text for line in block.lines for at in block.numeric_indices()
        )
        if first.setdefault((block.series, cells), block) is not block:
            message = tr("This table repeats an earlier one reading for reading, and is not counted again.")
            warnings.add("table-copied", block.view.where(block.lines[0]), message)
    return list(first.values())


def _name_series(blocks: list[Block]) -> None:
    for block in blocks:
        name = block.view.sheet.name
        block.series = block.series or series_title(name)
        if not block.series and len(blocks) > 1 and series_name(name).isdigit():
            block.series = series_name(name)
    taken = {block.series for block in blocks}
    free = (str(number) for number in range(1, 2 * len(blocks) + 1) if str(number) not in taken)
    for block in blocks:
        block.series = block.series or next(free)


def _wordiness(block: Block) -> int:
    return sum(bool(heading.text) for heading in block.headings) * (1 if block.view.across else 2)


def _described(workbook: Workbook, blocks: list[Block]) -> SheetRead:
    read = [block.view.sheet for block in blocks]
    texts = (
        c
        for sheet in workbook.worksheets
        for row in sheet.rows
        for c in row
        if isinstance(c, str) and len(c) > 8
    )
    return SheetRead(
        file=workbook.name,
        format=workbook.format,
        encoding=workbook.encoding,
        delimiter=read[0].delimiter if read else None,
        decimal_mark=mark if read and (mark := read[0].notation.decimal) in (".", ",") else None,
        synthetic=any(map(_SYNTHETIC.search, texts)),
        tables=[_table(block) for block in blocks],
        other_worksheets=[
            s.name for s in workbook.worksheets if s.name not in {r.name for r in read} and s.width and s.name
        ],
    )


def _table(block: Block) -> TableRead:
    ways = [block.used, *(spare for _, spare in block.spares if block.uses_spare(spare))]
    used = [heading for way in ways for same in way.values() for heading in same]
    inputs = {index: h.key for h in used if h.formula for index in block.indices_of(h)}
    columns = [
        ColumnRead(
            place=h.place,
            header=h.text,
            key=h.key if h in used or block.unmet else inputs.get(h.index),
            unit=h.unit_text,
        )
        for h in block.headings
        if h.text or h.key or block.unmet or h.index in inputs
    ]
    return TableRead(
        worksheet=block.view.sheet.name,
        runs="columns" if block.view.across else "rows",
        series=None if "series" in block.used else block.series,
        count=0 if block.unmet else len(block.lines),
        columns=columns,
    )
