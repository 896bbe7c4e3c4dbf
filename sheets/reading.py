"""Any spreadsheet file into a workbook. The content decides the format, never the name."""

import io
import struct
import zlib
from pathlib import Path
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from ..core.files import check_size, read_bytes, shown_name
from .cells import Content, Percentage, Span, Workbook, Worksheet, tidy_content
from .delimited import read_delimited
from .limits import MAX_FILE_BYTES, check_extent, check_unpacked, damaged
from .survey import Survey, survey_ods, survey_xlsx
from .survey_xls import survey_xls

_ZIP_MARK = b"PK\x03\x04"
_XLS_MARK = b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    BadZipFile,
    ExpatError,
    zlib.error,
    EOFError,
    LookupError,
    OverflowError,
    struct.error,
    ValueError,
    RuntimeError,
    StopIteration,
    OSError,
)


def load_workbook(path: str | Path) -> Workbook:
    return read_workbook(read_bytes(path, MAX_FILE_BYTES), shown_name(Path(path).name))


def read_workbook(data: bytes, name: str) -> Workbook:
    """CSV, TSV, xlsx, xls or ods. `name` only labels the messages."""
    check_size(len(data), MAX_FILE_BYTES, name)
    if not data.startswith((_ZIP_MARK, _XLS_MARK)):
        return read_delimited(data, name)
    try:
        format_name, surveys = _survey(data, name)
    except _DAMAGE:
        raise damaged(name) from None
    return Workbook(_worksheets(data, name, surveys), name, format_name, data=data)


def _survey(data: bytes, name: str) -> tuple[str, list[Survey]]:
    if data.startswith(_XLS_MARK):
        return "xls", survey_xls(data, name)
    with ZipFile(io.BytesIO(data)) as archive:
        check_unpacked(sum(member.file_size for member in archive.infolist()), 0, name)
        if "content.xml" in archive.namelist():
            return "ods", survey_ods(archive, name)
        return "xlsx", survey_xlsx(archive, name)


def _worksheets(data: bytes, name: str, surveys: list[Survey]) -> list[Worksheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    worksheets, cells = [], 0
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about, survey in zip(book.sheets_metadata, surveys, strict=True):
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end:
                cells = check_extent(sheet.end[0] + 1, sheet.end[1] + 1, name, cells)
            rows = [[tidy_content(raw) for raw in row] for row in sheet.to_python(skip_empty_area=False)]
            _fill_in(rows, survey.unread)
            _mark_percentages(rows, survey.percentages)
            merged = [Span(*start, *end) for start, end in sheet.merged_cell_ranges or ()]
            hidden = about.visible != SheetVisibleEnum.Visible
            unsaved = {place for place, text in survey.unread.items() if text.startswith("=")}
            worksheets.append(
                Worksheet(rows, about.name, name, merged or survey.merged, hidden, None, unsaved)
            )
    except BaseException as error:
        # A panic in calamine arrives as a BaseException of a class that cannot be imported.
        if isinstance(error, (CalamineError, *_DAMAGE)) or type(error).__name__ == "PanicException":
            raise damaged(name) from None
        raise
    return worksheets


def _fill_in(rows: list[list[Content]], texts: dict[tuple[int, int], str]) -> None:
    """Errors and formulas with no saved result must not pass for empty cells."""
    for (row, column), text in texts.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = text


def _mark_percentages(rows: list[list[Content]], spans: list[Span]) -> None:
    for span in spans:
        for row in rows[span.top : span.bottom + 1]:
            contents = row[span.left : span.right + 1]
            row[span.left : span.right + 1] = [c if isinstance(c, str) else Percentage(c) for c in contents]
