"""How large a sheet may be. Every reader checks before it lays the cells out in memory."""

from ..core import InputError, TooLargeError, tr

MAX_FILE_BYTES = 10 * 2**20
MAX_UNPACKED_BYTES = 50 * 2**20
MAX_WORKSHEETS = 200
MAX_ROWS = 100_000
MAX_COLUMNS = 1_000
MAX_CELLS = 2_000_000  # from A1 to the last filled cell, summed over the worksheets


def check_extent(rows: int, columns: int, where: str, cells_before: int = 0) -> int:
    """Refuse a worksheet that reaches too far; give the running count of cells."""
    cells = cells_before + rows * columns
    if rows > MAX_ROWS or columns > MAX_COLUMNS or cells > MAX_CELLS:
        message = tr(
            "The sheet is past the limit of {rows:,} rows, {columns:,} columns or {cells:,} cells. "
            "Delete any stray cell far from the table, or split the file.",
            rows=MAX_ROWS,
            columns=MAX_COLUMNS,
            cells=MAX_CELLS,
        )
        raise TooLargeError.of("too-large", where, message)
    return cells


def check_unpacked(size_bytes: int, worksheets: int, where: str) -> None:
    if size_bytes > MAX_UNPACKED_BYTES or worksheets > MAX_WORKSHEETS:
        message = tr(
            "The workbook is past the limit of {limit:g} MB unpacked or {count} worksheets. "
            "Copy the table into a new file.",
            limit=MAX_UNPACKED_BYTES / 2**20,
            count=MAX_WORKSHEETS,
        )
        raise TooLargeError.of("too-large", where, message)


def damaged(where: str) -> InputError:
    message = tr(
        "The file is damaged, protected by a password, or not a spreadsheet. "
        "Save it again as xlsx, ods or CSV."
    )
    return InputError.of("not-a-sheet", where, message)
