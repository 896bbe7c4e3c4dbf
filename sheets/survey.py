"""Measure a workbook before calamine opens it.

Calamine lays each worksheet out as a full rectangle, so one far cell in a small file would take gigabytes.
The same pass notes what calamine leaves out: percentages, errors, unsaved formulas, and merges in ods.
Each survey gives one `Survey` for each worksheet, in order.
"""

import html
import posixpath
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import product
from xml.parsers import expat
from zipfile import ZipFile

from .cells import Span, column_index
from .limits import MAX_WORKSHEETS, check_extent, check_unpacked, damaged

_FILLED_CELL = re.compile(rb"<(?:\w+:)?c(?:\s[^<>]*)?(?<!/)>(?!</(?:\w+:)?c>)")
_PLACED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"(?: [st]="\w+")*>(?!</c>)')
_UNREAD_CELL = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"(?:[^<>]* t="e"[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)'
    rb'|(?![^<>]* t="str")[^<>]*><f[^<>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>)'
)
# A program that cannot calculate saves 0 for each result, and asks for all to be worked out on opening.
_ZERO_RESULT = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]*><f(?:[^<>]*/>|[^<>]*>([^<]*)</f>)(?:<v>0?</v>|<v ?/>)?</c>'
)
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_ADDRESS = re.compile(r"([A-Za-z]{1,7})(\d{1,10})")
_STYLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]*? s="(\d{1,9})"[^<>]*(?<!/)>')
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].')
_BUILT_IN_PERCENT_FORMATS = (9, 10)
ERROR = "#ERROR!"  # for an error whose own name is not read


@dataclass
class Survey:
    """What calamine leaves out of one worksheet. A place is a row and a column, counted from 0."""

    merged: list[Span] = field(default_factory=list)
    unread: dict[tuple[int, int], str] = field(default_factory=dict)
    percentages: list[Span] = field(default_factory=list)


def percent_styles(format_ids: Iterable[int], codes: Mapping[int, str]) -> set[int]:
    """Which of Excel's cell styles show a hundredfold; a % in quotes is only a label."""
    own = {id for id, code in codes.items() if "%" in _LITERAL_IN_FORMAT.sub("", code[:255])}
    percent = own | (set(_BUILT_IN_PERCENT_FORMATS) - codes.keys())
    return {style for style, id in enumerate(format_ids) if id in percent}


def survey_xlsx(archive: ZipFile, where: str) -> list[Survey]:
    members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    parts = _worksheet_parts(archive, members, where)
    check_unpacked(sum(archive.getinfo(part).file_size for part in parts), len(parts), where)
    styles = members.get("xl/styles.xml")
    percent = _xlsx_percent_styles(archive.read(styles), where) if styles else set()
    is_stale = _NEVER_CALCULATED.search(archive.read(members["xl/workbook.xml"]))
    surveys, cells = [], 0
    for part in parts:
        xml, survey = archive.read(part), Survey()
        cells = check_extent(*_xlsx_extent(xml, where), where, cells)
        for letters, row, error, formula in (
            _UNREAD_CELL.findall(xml) if b"<f" in xml or b't="e"' in xml else ()
        ):
            survey.unread[_place(letters, row)] = html.unescape((error or b"=" + formula).decode())
        for letters, row, formula in _ZERO_RESULT.findall(xml) if is_stale and b"<f" in xml else ():
            survey.unread[_place(letters, row)] = "=" + html.unescape(formula.decode())
        for letters, row, style in _STYLED_CELL.findall(xml) if percent else ():
            if int(style) in percent:
                survey.percentages.append(Span(*_place(letters, row) * 2))
        surveys.append(survey)
    return surveys


def survey_ods(archive: ZipFile, where: str) -> list[Survey]:
    xml, walk = archive.read("content.xml"), _OdsWalk(where)
    for table in xml.split(b"<table:table ", MAX_WORKSHEETS)[:MAX_WORKSHEETS]:  # far quicker than the walk
        check_extent(table.count(b"</table:table-row>", 0, max(table.rfind(b"value-type"), 0)) + 1, 1, where)
    _parse(xml, walk.start, where)
    return walk.surveys


def _parse(xml: bytes, start: Callable[[str, dict[str, str]], None], where: str) -> None:
    def refuse_entities(*_: object) -> None:
        raise damaged(where)

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse_entities
    parser.StartElementHandler = start
    parser.Parse(xml, True)


def _place(letters: bytes, row: bytes) -> tuple[int, int]:
    return int(row) - 1, column_index(letters.decode())


def _worksheet_parts(archive: ZipFile, members: Mapping[str, str], where: str) -> list[str]:
    links: list[str] = []
    targets: dict[str, str] = {}

    def note(tag: str, attributes: dict[str, str]) -> None:
        if tag.endswith("Relationship"):
            targets[attributes["Id"]] = posixpath.join("/xl", attributes["Target"])[1:].lower()
        elif tag.rpartition(":")[2] == "sheet":
            links.append(next(text for key, text in attributes.items() if key.endswith(":id")))

    for part in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels"):
        _parse(archive.read(members[part]), note, where)
    return [members[targets[link]] for link in links]


def _xlsx_percent_styles(xml: bytes, where: str) -> set[int]:
    codes: dict[int, str] = {}
    format_ids: list[int] = []
    section = ""

    def note(tag: str, attributes: dict[str, str]) -> None:
        nonlocal section
        tag = tag.rpartition(":")[2]
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            format_ids.append(int(attributes.get("numFmtId", 0)))

    _parse(xml, note, where)
    return percent_styles(format_ids, codes)


def _xlsx_extent(xml: bytes, where: str) -> tuple[int, int]:
    # The last filled cell alone shows most sheets that are too large, without a pass over them.
    if last := _PLACED_CELL.match(xml, max(xml.rfind(b"<c ", 0, max(xml.rfind(b"</c>"), 0)), 0)):
        check_extent(int(last[2]), column_index(last[1].decode()) + 1, where)
    places = _PLACED_CELL.findall(xml)
    if len(places) != len(_FILLED_CELL.findall(xml)):
        walk = _XlsxWalk(where)
        _parse(xml, walk.start, where)
        return walk.rows, walk.columns
    columns = (column_index(letters.decode()) + 1 for letters in {letters for letters, _ in places})
    return max((int(row) for _, row in places), default=0), max(columns, default=0)


@dataclass
class _XlsxWalk:
    """The slow way, for files whose cells do not carry their addresses as Excel writes them."""

    where: str
    row: int = 0
    column: int = 0
    rows: int = 0
    columns: int = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "c" and (place := _ADDRESS.fullmatch(attributes.get("r", ""))):
            self.row, self.column = int(place[2]), column_index(place[1]) + 1
        elif tag == "c":
            if "r" in attributes:
                raise damaged(self.where)
            self.column += 1
        elif tag in ("v", "is"):
            self.rows, self.columns = max(self.rows, self.row), max(self.columns, self.column)
            check_extent(self.rows, self.columns, self.where)


@dataclass
class _OdsWalk:
    where: str
    surveys: list[Survey] = field(default_factory=list)
    unshown: dict[tuple[int, int], str] = field(default_factory=dict)  # the formula just met
    cells_before: int = 0
    row: int = 0
    next_row: int = 0
    column: int = 0
    rows: int = 0
    columns: int = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        unshown, self.unshown = self.unshown, {}
        if tag == "text:p":
            for place in unshown:
                del self.surveys[-1].unread[place]
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif tag == "table:table-row":
            self.row, self.column = self.next_row, 0
            self.next_row += abs(int(attributes.get("table:number-rows-repeated", 1)))
        elif tag == "table:table":
            self.surveys.append(Survey())
            self.cells_before += self.rows * self.columns
            self.next_row = self.rows = self.columns = 0
            check_unpacked(0, len(self.surveys), self.where)

    def _cell(self, attributes: dict[str, str]) -> None:
        left = self.column
        self.column += abs(int(attributes.get("table:number-columns-repeated", 1)))
        if not any("value" in key or "formula" in key for key in attributes):
            return
        if self.next_row > self.rows or self.column > self.columns:
            self.rows, self.columns = self.next_row, max(self.columns, self.column)
            check_extent(self.rows, self.columns, self.where, self.cells_before)
        down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            self.surveys[-1].merged.append(Span(self.row, left, self.row + down - 1, left + across - 1))
        if attributes.get("office:value-type") == "percentage":
            self.surveys[-1].percentages.append(Span(self.row, left, self.next_row - 1, self.column - 1))
        elif (
            attributes.get("calcext:value-type") == "error"
            and self.next_row > self.row
            and self.column > left
        ):
            self.surveys[-1].unread[self.row, left] = ERROR
        elif "table:formula" in attributes:
            self._formula(attributes, left)

    def _formula(self, attributes: dict[str, str], left: int) -> None:
        """It has no result if its value is missing or 0, unless a paragraph follows to show one."""
        values = [text for key, text in attributes.items() if key.endswith("value")]
        if not any(text not in ("", "0", "0.0") for text in values) and self.next_row > self.row:
            formula = "=" + attributes["table:formula"].partition("=")[2]
            places = product(range(self.row, self.next_row), range(left, self.column))
            self.unshown = dict.fromkeys(places, formula)
            self.surveys[-1].unread.update(self.unshown)
