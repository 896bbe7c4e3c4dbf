"""How a sheet was read, and the user's corrections to its columns and units."""

from typing import Any

import streamlit as st

from ....core import InputError, tr
from ....core.presentation import Entry, Table
from ....lab import Preview, preview
from ....lab.options import Options
from ....lab.pipeline import Grid
from ....lab.presenting import sheet_tables
from ....lab.questions import merged
from ....lab.sheet.columns import Column
from ....lab.sheet.headings import Vocabulary
from ....lab.sheet.recognition import ColumnRead
from ....sheets import Workbook
from ....sheets.cells import column_letters
from ...state import draft
from ...widgets import display, fields
from ...widgets.forms import without_flags
from ...widgets.grid import GridColumn, Row, grid
from .bench import Bench

_EVERY_HEIGHT = "head"
_LONGEST_TEXT = 200


def options(bench: Bench, workbook: Workbook, setup: dict[str, Any]) -> dict[str, Any]:
    rows = _rows(bench, _titles(bench, setup))
    mapped = {
        "worksheet": _worksheet(bench, workbook),
        "column": {
            row["key"]: ":".join(filter(None, (row["place"], row.get("last"))))
            for row in rows
            if "place" in row
        },
        "unit": {row["key"]: row["unit"][:_LONGEST_TEXT] for row in rows if "unit" in row},
        "formula": [line.strip() for line in _formulas(bench).splitlines() if line.strip()],
        "zero": {row["key"]: row["zero"] for row in rows if "zero" in row},
    }
    return {name: value for name, value in mapped.items() if value}


def show(bench: Bench, workbook: Workbook, setup: dict[str, Any]) -> None:
    if len(workbook.worksheets) > 1:
        names = {"": tr("All that fit")} | {sheet.name: sheet.name for sheet in workbook.worksheets}
        fields.choice(
            tr("Worksheet"), f"{bench.sheet_key}.worksheet", names, _worksheet(bench, workbook), width=320
        )
    # A mistyped zero must not take away the table in which it is mended.
    given: dict[str, Any] = merged(setup, options(bench, workbook, setup)) | {"zero": {}}
    try:
        seen = preview(bench.name, workbook, given)
    except InputError as error:  # nor must a formula that is too long
        bench.explain(error)
        seen = preview(bench.name, workbook, given | {"formula": []})
    cells = _shown_grid(seen, given.get("worksheet"))
    with st.container():
        _verdict(bench, seen)
    with st.container(key="lab-cells"):
        display.table(_cells_table(cells, seen), titled=False)
    display.heading(
        tr("Correct the columns and units"),
        tr("Left empty, the header decides. For repeats side by side, give the first and the last."),
    )
    _mapping(bench, setup, seen, cells)
    fields.long_text(
        tr("Formulas, one on each line"),
        f"{bench.sheet_key}.formula",
        _formulas(bench),
        blank=tr("A quantity as arithmetic on columns, as in flow [L/h] = 300*sqrt(A)."),
        height=90,
    )
    if seen.sheet and len(seen.sheet.tables) > 1:
        display.table(sheet_tables(seen.sheet)[0])


def _verdict(bench: Bench, seen: Preview) -> None:
    if seen.problems:
        display.notice(tr("The sheet is not understood yet. Say below what its columns hold."), "error")
    elif seen.sheet:
        count = tr("Points read: {count}.", count=sum(table.count for table in seen.sheet.tables))
        display.notice(f"{count} {sheet_tables(seen.sheet)[0].note}", "success")
    mapping = dict.fromkeys(("--column", "--unit", "--formula"), "")
    problems = [without_flags(problem, mapping) for problem in (*seen.problems, *seen.warnings)]
    display.warnings(bench.reworded(problems), folded=True)


def _formulas(bench: Bench) -> str:
    return str(draft.get(f"{bench.sheet_key}.formula", "\n".join(bench.start.get("formula", ()))))


def _worksheet(bench: Bench, workbook: Workbook) -> str:
    chosen: str = draft.get(f"{bench.sheet_key}.worksheet", bench.start.get("worksheet", ""))
    return chosen if len(workbook.worksheets) > 1 else ""


def _titles(bench: Bench, setup: dict[str, Any]) -> dict[str, str]:
    """What can be mapped, by its key; the usual quantities come first."""
    needs = bench.experiment.all_needs(bench.experiment.partial_options(setup))
    quantities = Vocabulary(needs, Options()).columns
    usual = [quantity.key for need in needs if not need.optional for quantity in need.ways[0]]
    titles = {key: _title(quantities[key]) for key in (*usual, *quantities)}
    if any(quantity.dimension == _EVERY_HEIGHT for quantity in quantities.values()):
        titles.setdefault(_EVERY_HEIGHT, tr("Every height that has no unit"))
    return titles


def _title(quantity: Column) -> str:
    title = quantity.local_title
    return title if title.casefold() == quantity.key else f"{title} ({quantity.key})"


def _rows(bench: Bench, titles: dict[str, str]) -> list[Row]:
    typed = {row["key"]: row for row in draft.get(f"{bench.sheet_key}.mapping", ())}
    return [typed.get(key) or _saved_row(bench, key) for key in titles]


def _saved_row(bench: Bench, key: str) -> Row:
    place, unit, zero = (bench.start.get(option, {}).get(key) for option in ("column", "unit", "zero"))
    row = {"key": key, "place": place, "unit": unit, "zero": zero}
    return {name: value for name, value in row.items() if value is not None}


def _mapping(bench: Bench, setup: dict[str, Any], seen: Preview, cells: Grid) -> None:
    titles, key = _titles(bench, setup), f"{bench.sheet_key}.mapping"
    tables = seen.sheet.tables if seen.sheet else []
    read = [column for table in tables[:1] for column in table.columns]
    rows = [
        row | {"title": titles[row["key"]], "found": _found(read, row["key"])} for row in _rows(bench, titles)
    ]
    draft.put(key, rows)
    across = bool(tables) and tables[0].runs == "columns"
    letters = map(column_letters, range(len(cells.rows[0]) if cells.rows else 0))
    places = {place: place for place in (map(str, range(1, len(cells.rows) + 1)) if across else letters)}
    places |= {
        c.place: f"{c.place}: {c.header[:40]}" for table in tables[:1] for c in table.columns if c.header
    }
    columns = [
        GridColumn("title", tr("Quantity"), locked=True, width=220),
        GridColumn("found", tr("Now read from"), locked=True),
        GridColumn("place", tr("Read from row") if across else tr("Read from column"), options=places),
        GridColumn("last", tr("Last repeat"), options=places),
        GridColumn("unit", tr("Unit"), help=tr("Such as L/h, L/min, m³/h, mm, cm, Pa, kPa or mbar.")),
        GridColumn("zero", tr("Zero offset"), "number", help=tr("What the instrument reads at rest.")),
    ]
    grid(key, columns, fixed=True, most_rows=10)


def _found(columns: list[ColumnRead], key: str) -> str:
    same = [column for column in columns if column.key == key]
    units = ", ".join(dict.fromkeys(column.unit for column in same if column.unit))
    return ", ".join(column.place for column in same) + (f" [{units}]" if units else "") or "–"


def _shown_grid(seen: Preview, worksheet: str | None) -> Grid:
    wanted = [worksheet, *(table.worksheet for table in (seen.sheet.tables if seen.sheet else ()))]
    named = [cells for name in wanted for cells in seen.grids if cells.worksheet == name]
    return next(iter([*named, *seen.grids]), Grid(worksheet="", rows=[], complete=True))


def _cells_table(cells: Grid, seen: Preview) -> Table:
    """The sheet as a spreadsheet shows it, with what each column or row was read as beside its name."""
    tables = [
        table for table in (seen.sheet.tables if seen.sheet else ()) if table.worksheet == cells.worksheet
    ]
    read = {c.place: f"{c.place} → {c.key}" for table in tables for c in table.columns if c.key}
    letters = map(column_letters, range(len(cells.rows[0]) if cells.rows else 0))
    rows: list[list[Entry]] = [[read.get(str(at), str(at)), *row] for at, row in enumerate(cells.rows, 1)]
    return Table(
        title=tr("Sheet"),
        headers=["", *(read.get(letter, letter) for letter in letters)],
        rows=rows,
        note="" if cells.complete else tr("Only the top left corner of the sheet is shown."),
    )
