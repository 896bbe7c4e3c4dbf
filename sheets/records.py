"""A table of named columns, found below any title rows."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice

from ..core import InputError, Problem, Problems, listed, quoted, tr
from ..core.quantities.conversion import converted, typed_measure
from .cells import Cell, Workbook, Worksheet, as_text
from .headers import fold, split_heading
from .stamps import is_stamp
from .summaries import total_rows

_HEADER_SEARCH_ROWS = 50
_MOST_OVERLONG_ROWS = 50
_IN_ANY_UNIT = "*"
# What a row of units holds for a column that has none: a dash, a time zone, or the form of a date.
_NO_UNIT = re.compile(r"[-–—]|utc|ces?t|[dmryhgs]{2,4}(?:[-./: ][dmryhgs]{2,4}){1,5}", re.IGNORECASE)
RUNNING_NUMBERS = frozenset(["", "lp", "nr", "no", "index", "unnamed0"])


@dataclass(frozen=True)
class Records:
    """Each row holds a cell, perhaps blank, for every key in `headers`."""

    sheet: Worksheet
    headers: dict[str, Cell]
    units: dict[str, str]  # what stood in brackets after a name, where the alias itself had no unit
    unknown: list[Cell]  # headers that match no alias, running numbers aside
    rows: list[dict[str, Cell]]
    places: list[int]  # of the rows in the worksheet


def find_records(
    source: Workbook | Worksheet, aliases: Mapping[str, Iterable[str]], required: Collection[str] = ()
) -> Records:
    """The table whose header row matches most columns.

    `aliases` gives each key's other spellings. Case, accents, spaces and punctuation do not count, so the key
    `bore_mm` already matches 'Bore [mm]'. Empty rows, `#` comments, totals and repeats of the header
    are left out.
    """
    keys = {fold(alias): key for key, others in aliases.items() for alias in others}
    keys |= {fold(key): key for key in aliases}
    for key, others in aliases.items():  # 'Load [W]' also stands for that load in another unit
        named = (split_heading(alias) for alias in others)
        keys |= {_IN_ANY_UNIT + fold(name): key for name, unit in named if unit}
    sheets = source.worksheets if isinstance(source, Workbook) else [source]
    best: tuple[tuple[bool, bool, int], Worksheet, int] | None = None
    for sheet in sheets:
        filled = (index for index, row in enumerate(sheet.rows) if any(row))
        for index, _ in zip(filled, range(_HEADER_SEARCH_ROWS), strict=False):
            found = {_match(as_text(content), keys)[0] for content in sheet.rows[index] if content} - {""}
            rank = (found >= set(required), not sheet.hidden, len(found))
            if found and (best is None or rank > best[0]):
                best = rank, sheet, index
    if best is None:
        message = tr(
            "No header row was found. Name the columns {names}.", names=listed([*(required or aliases)])
        )
        raise InputError.of("no-header", sheets[0].file_name if sheets else "", message)
    return _records(_with_units_in_header(best[1], best[2]), best[2], keys, required)


def _with_units_in_header(sheet: Worksheet, top: int) -> Worksheet:
    """A row of nothing but units, between the header and the numbers, belongs to the header."""
    below = (sheet.cell(top + 1, column) for column in range(sheet.width))
    marks = {cell.column: cell.text.strip("[]() ") for cell in below if cell.text}
    units = {
        column: mark
        for column, mark in marks.items()
        if not (_NO_UNIT.fullmatch(mark) or (typed_measure(mark) and is_stamp(sheet.cell(top + 2, column))))
    }
    figures = [cell for column in units if not (cell := sheet.cell(top + 2, column)).is_blank]
    is_over_numbers = all(cell.is_number for cell in figures) if units else sheet.width > 1
    if not (marks and is_over_numbers and all(map(typed_measure, units.values()))):
        return sheet
    if units and not figures and not any(sheet.cell(top + 3, column).is_number for column in units):
        return sheet
    names = [sheet.cell(top, column).text for column in range(sheet.width)]
    for column, unit in units.items():
        if split_heading(names[column]).unit not in ("", unit):
            return sheet
        names[column] = f"{split_heading(names[column]).name} [{unit}]"
    return replace(sheet, rows=[*sheet.rows[:top], names, [], *sheet.rows[top + 2 :]])


def _match(text: str, keys: Mapping[str, str]) -> tuple[str, str]:
    if key := keys.get(fold(text)):
        return key, ""
    name, unit = split_heading(text)
    if (key := keys.get(_IN_ANY_UNIT + fold(name))) and converted(
        1, unit, key.rpartition(".")[2]
    ) is not None:
        return key, unit
    return keys.get(fold(name), ""), unit


def _records(
    sheet: Worksheet, header_row: int, keys: Mapping[str, str], required: Collection[str]
) -> Records:
    headers: dict[str, Cell] = {}
    units, unknown, problems = {}, [], Problems()
    for column in range(len(sheet.rows[header_row])):
        cell = sheet.cell(header_row, column)
        key, unit = _match(cell.text, keys)
        if key in headers:
            message = tr(
                "The column {name} is given twice, here and in {other}. Remove one.",
                name=quoted(key),
                other=headers[key].address,
            )
            problems.add("duplicate-column", cell.where, message)
        elif key:
            headers[key], units[key] = cell, unit
        elif fold(cell.text) not in RUNNING_NUMBERS or "?" in cell.text:  # ζ in a Windows code page
            unknown.append(cell)
    if missing := [key for key in required if key not in headers]:
        message = tr("The header in row {row} lacks {names}.", row=header_row + 1, names=listed(missing))
        problems.add("missing-column", sheet.where, message)
    problems += islice(_overlong_rows(sheet, header_row), _MOST_OVERLONG_ROWS)
    problems.raise_any()
    rows = _rows_below(sheet, header_row, headers)
    return Records(sheet, headers, units, unknown, list(rows.values()), list(rows))


def _rows_below(sheet: Worksheet, header_row: int, headers: Mapping[str, Cell]) -> dict[int, dict[str, Cell]]:
    rows = {
        index: {key: sheet.shown_cell(index, header.column) for key, header in headers.items()}
        for index in range(header_row + 1, len(sheet.rows))
        if _is_record(sheet, index, header_row)
    }
    rows = {index: row for index, row in rows.items() if any(cell.text for cell in row.values())}
    labels = [as_text(next(content for content in sheet.rows[index] if content != "")) for index in rows]
    totals = total_rows([list(row.values()) for row in rows.values()], labels)
    return {index: row for at, (index, row) in enumerate(rows.items()) if at not in totals}


def _overlong_rows(sheet: Worksheet, header_row: int) -> Iterator[Problem]:
    """Between commas, '1,5' is two cells, and moves every later one into the wrong column."""
    width = len(sheet.rows[header_row])
    for index in range(header_row + 1, len(sheet.rows)) if sheet.delimiter == "," else ():
        row = sheet.rows[index]
        if row[width : width + 1] not in ([], [""]) and not as_text(row[0]).startswith("#"):
            message = tr(
                "This row has more cells than the header. If a comma belongs inside a number or a name, "
                "put that in quotation marks, or separate the columns with semicolons."
            )
            yield Problem(code="extra-cell", where=sheet.cell(index, width).where, message=message)


def _is_record(sheet: Worksheet, index: int, header_row: int) -> bool:
    filled = [content for content in sheet.rows[index] if content != ""]
    if not filled or sheet.rows[index] == sheet.rows[header_row]:
        return False
    return not (len(filled) == 1 and as_text(filled[0]).startswith("# "))
