"""CSV and its kin, with the separator found from the content."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from ..core import InputError, tr
from ..core.decoding import decode
from ..core.number_parsing import looks_like_number
from .cells import Content, Workbook, Worksheet, tidy_content
from .limits import MAX_COLUMNS, MAX_ROWS, check_extent

# Text that a spreadsheet would run as a formula. It is written behind an apostrophe, and read without it.
FORMULA_LIKE = re.compile(r"'*\s*[=+\-@]")

_DELIMITERS = "\t;|,"  # the first wins a tie
_SAMPLE_CHARACTERS = 30_000
_SAMPLE_ROWS = 200
_DECLARED = re.compile(r'"?sep=([\t;|,])"?[\t;|,]*(?=\n)', re.IGNORECASE)
_GAP = re.compile(r" {2,}")
_AFTER_UNIT = re.compile(r"(?<=[\])]) +")
_RUN_TOGETHER = re.compile(r"[\d-] -?\d|\d -|[\])] \w")  # two cells with one space between them
_STATEMENT = re.compile(r"=|\D:")
_UNIT_GAP = re.compile(r" +(?![ \[(])(?![^\[(]{0,30}[\])])")


def read_delimited(data: bytes, name: str) -> Workbook:
    text, encoding = decode(data, name)
    if text.lstrip()[:1] == "<":
        message = tr("This is a web page or XML, not a table. Open it in a spreadsheet and save it as xlsx.")
        raise InputError.of("not-a-sheet", name, message)
    if declared := _DECLARED.match(text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _find_delimiter(text[:_SAMPLE_CHARACTERS])
    text = text.rstrip(f"\n {delimiter}")
    if '"' not in text:
        check_extent(text.count("\n") + 1, 1, name)
    raw_rows = _rows_within_limits(text, delimiter, name)
    rows = [[_content(field) for field in row] for row in raw_rows]
    return Workbook([Worksheet(rows, file_name=name, delimiter=delimiter)], name, "csv", encoding, data)


def _rows_within_limits(text: str, delimiter: str, name: str) -> list[list[str]]:
    rows: list[list[str]] = []
    width = 0
    try:
        for row in islice(_split(text, delimiter, strict=True), MAX_ROWS + 1):
            if len(row) > MAX_COLUMNS and not any(row[MAX_COLUMNS:]):
                row = row[:MAX_COLUMNS]
            while row and not row[-1]:
                row.pop()
            rows.append(row)
            width = max(width, len(row))
            check_extent(len(rows), width, name)
    except csv.Error:
        message = tr(
            "Row {row} has a quotation mark that is not closed, or a cell that is too long. Mend it there.",
            row=len(rows) + 1,
        )
        raise InputError.of("bad-csv", name, message) from None
    return rows


def _split(text: str, delimiter: str, *, strict: bool) -> Iterator[list[str]]:
    if delimiter == " ":
        return _split_at_spaces(text)
    if f'" {delimiter}' in text or '" \n' in text:
        strict = False  # a space after a closing quotation mark is harmless
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _split_at_spaces(text: str) -> Iterator[list[str]]:
    """A space also parts words and thousands, so each line is cut in the way that gives the table's width."""
    widths = Counter(map(len, _rows_of_numbers(text[:_SAMPLE_CHARACTERS])))
    width = max(widths, key=widths.__getitem__, default=0)
    for line in map(str.strip, io.StringIO(text)):
        ways = [gap.split(line, MAX_COLUMNS) for gap in (_GAP, _UNIT_GAP, _AFTER_UNIT)]
        is_aligned = len(ways[0]) > 1 and not any(map(_RUN_TOGETHER.search, ways[0]))
        if is_aligned or _STATEMENT.search(line):
            yield ways[0]
        else:
            yield next((way for way in ways if len(way) == width), ways[0] if _GAP.search(line) else ways[1])


def _rows_of_numbers(sample: str) -> list[list[str]]:
    """The lines that are mostly numbers between spaces; a name may be among them."""
    lines = (line.split() for line in sample.splitlines()[:_SAMPLE_ROWS])
    return [words for words in lines if sum(map(_is_figure, words)) >= max(2, len(words) / 2)]


def _is_figure(word: str) -> bool:
    return looks_like_number(word.replace(":", "")) or word == "-"


def _find_delimiter(sample: str) -> str:
    scores = {delimiter: _score(sample, delimiter) for delimiter in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    spaced = len(_rows_of_numbers(sample))
    # A comma between two digits may be decimal, so it does not speak against spaces.
    rivals = [line for line in sample.splitlines()[:_SAMPLE_ROWS] if re.search(r"[\t;|]|,\D", line)]
    return " " if spaced > len(rivals) else best if scores[best] else ";"


def _score(sample: str, delimiter: str) -> int:
    """Rows of one width and fields that are whole numbers both speak for a separator."""
    rows = [row for row in islice(_split(sample, delimiter, strict=False), _SAMPLE_ROWS) if len(row) > 1]
    regular = max(Counter(map(len, rows)).values(), default=0)
    return regular + sum(looks_like_number(field) for row in rows for field in row[:50])


def _content(field: str) -> Content:
    if field.startswith("'") and FORMULA_LIKE.match(field):
        field = field[1:]
    elif field.startswith('="') and field.endswith('"') and field.count('"') == 2:
        field = field[2:-1]  # how exports keep leading zeros
    return tidy_content(field)
