"""The tables of a workbook that an experiment reads, and the account of how they were read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from ...core import Document, InputError, Problem, Problems, TooLargeError, listed, quoted, suggestion, tr
from ...sheets import Workbook, Worksheet
from .blocks import Block
from .headings import Vocabulary, series_name, series_title
from .problems import unfound_columns, unread_warnings, why_unreadable
from .tables import find_blocks

MOST_CELLS = 200_000
MOST_ROWS = 5_000
MOST_POINTS = 1_000
MOST_READINGS = 10_000
MOST_SERIES = 50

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


@dataclass
class Understanding:
    blocks: list[Block]
    sheet: SheetRead
    warnings: list[Problem]
    problems: list[Problem]  # why nothing can be read


def understand(workbook: Workbook, vocabulary: Vocabulary, worksheet: str | None) -> Understanding:
    finds = [find_blocks(sheet, vocabulary) for sheet in _chosen(workbook, vocabulary, worksheet)]
    warnings = Problems(warning for found in finds if found.blocks for warning in found.warnings)
    blocks = _without_copies([block for found in finds for block in found.blocks], warnings)
    failed = [block for found in finds for block in found.failed]
    if not blocks:
        best = max(failed, key=lambda block: (block.recognised, _wordiness(block)), default=None)
        shown = [best] if best else []
        return Understanding([], _described(workbook, shown), [], why_unreadable(best, workbook, vocabulary))
    readings = sum(len(block.lines) * len(block.numeric_indices()) for block in blocks)
    check_count(
        workbook.name, points=sum(len(block.lines) for block in blocks), readings=readings, series=len(blocks)
    )
    _name_series(blocks)
    warnings += unread_warnings(blocks, failed)
    return Understanding(blocks, _described(workbook, blocks), warnings, unfound_columns(blocks, vocabulary))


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
        other_worksheets=[s.name for s in workbook.worksheets if s not in read and s.width and s.name],
    )


def _table(block: Block) -> TableRead:
    used = [heading for same in block.used.values() for heading in same]
    columns = [
        ColumnRead(
            place=h.place, header=h.text, key=h.key if h in used or block.unmet else None, unit=h.unit_text
        )
        for h in block.headings
        if h.text or h.key or block.unmet
    ]
    return TableRead(
        worksheet=block.view.sheet.name,
        runs="columns" if block.view.across else "rows",
        series=None if "series" in block.used else block.series,
        count=0 if block.unmet else len(block.lines),
        columns=columns,
    )
