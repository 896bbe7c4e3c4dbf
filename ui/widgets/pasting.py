"""Rows copied from a spreadsheet. Unlike a paste into the cells, this drops no value that a list lacks."""

import csv
import io
from collections.abc import Iterator, Sequence

import streamlit as st

from ...core import InputError, listed, quoted, tr
from ...core.number_parsing import looks_like_number
from ...network.formats.workbook.cells import from_cell
from ...sheets import fold
from ..state import draft
from . import display, fields
from .grid import GridColumn, Row

_LONGEST_PASTE = 500_000


def paste_box(key: str, shown: Sequence[GridColumn], others: Sequence[GridColumn] = ()) -> None:
    """For the table with this draft key. A header row may also name the `others`."""
    state = f"paste-open-{key}"
    box = fields.popover(tr("Paste rows"), state, "content_paste", quiet=True)
    # Filled while shut too, so that the browser knows its size and opens it where there is room.
    with box, st.container(width=560):
        display.caption(
            tr("Copy cells in a spreadsheet and paste them here, with a header row or in this order:"),
            " | ".join(column.heading for column in shown),
        )
        text = fields.long_text(tr("Copied cells"), f"pasted.{key}", height=130)
        with st.container(horizontal=True):
            adds = st.button(tr("Add the rows"), key=f"paste-add-{key}", type="primary")
            replaces = st.button(tr("Replace the table"), key=f"paste-replace-{key}")
        if adds or replaces:
            with display.reported():
                draft.put(key, [*(draft.get(key, []) if adds else []), *read_rows(text, shown, others)])
                draft.drop(f"pasted.{key}")
                fields.close(state)


def read_rows(text: str, shown: Sequence[GridColumn], others: Sequence[GridColumn] = ()) -> list[Row]:
    """Numbers that cannot be read, and names that no list holds, stay as typed for the library to name."""
    lines = _lines(text)
    known = {fold(name): column for column in (*others, *shown) for name in _names(column)}
    top = lines[0] if lines else []
    is_header = any(fold(name) in known for name in top if name) and not any(map(looks_like_number, top))
    columns, lines = (_headed(top, known), lines[1:]) if is_header else (list(shown), lines)
    if any(any(line[len(columns) :]) for line in lines):
        raise _refusal(tr("There are more columns than the table's {count}.", count=len(columns)))
    if not lines:
        raise _refusal(tr("There are no rows to take."))
    return [dict(_cells(line, columns)) for line in lines]


def _names(column: GridColumn) -> list[str]:
    return [name for name in (column.alias, column.key, column.heading) if name]


def _lines(text: str) -> list[list[str]]:
    """Spreadsheets copy with tabs, so no separator is guessed: a comma may be decimal."""
    if len(text) > _LONGEST_PASTE:
        raise _refusal(tr("At most {most:,} characters can be pasted at once.", most=_LONGEST_PASTE))
    try:
        lines = [
            [cell.strip() for cell in line]
            for line in csv.reader(io.StringIO(text, None), "excel-tab", strict=True)
        ]
    except csv.Error:
        lines = [[cell.strip() for cell in line.split("\t")] for line in text.splitlines()]
    return [line for line in lines if any(line)]


def _headed(names: list[str], known: dict[str, GridColumn]) -> list[GridColumn]:
    while not names[-1]:
        names.pop()
    if strange := [name for name in names if fold(name) not in known]:
        raise _refusal(
            tr(
                "No column is headed {names}. Use the table's headings, with their units.",
                names=listed(strange),
            )
        )
    columns = [known[fold(name)] for name in names]
    if twice := next((column for column in columns if columns.count(column) > 1), None):
        raise _refusal(tr("{name} is given twice. Keep one.", name=quoted(twice.heading)))
    return columns


def _cells(line: Sequence[str], columns: Sequence[GridColumn]) -> Iterator[tuple[str, object]]:
    for text, column in zip(line, columns, strict=False):
        if text and (value := _value(text, column)) is not None:
            yield column.key, value


def _value(text: str, column: GridColumn) -> object:
    if column.kind == "number":
        return fields.typed_number(text)
    if column.kind == "flag":
        return from_cell("flag", text)
    named = {**column.all_names, **(column.options or {})}.items()
    return next((value for value, name in named if name.casefold() == text.casefold()), text)


def _refusal(message: str) -> InputError:
    return InputError.of("paste", "", message)
