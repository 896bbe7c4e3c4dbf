"""The rows of an imported workbook, gathered by component."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import islice
from typing import Any

from ...core import MOST_PROBLEMS, InputError, Problem, Problems, quoted, suggestion, tr
from ...core.number_parsing import Notation, notation_of
from ...core.quantities.usual import unusual, usual_range
from ...sheets import Cell, Records, Workbook, find_records, fold, split_heading
from ..columns import COMPONENT_COLUMNS, VALUE_COLUMNS
from .fields import COLUMNS, NUMBER_COLUMNS, column_of, read_fields

Row = Mapping[str, Cell]

_MOST_DOUBTS = 10

_OTHER_HEADERS = {
    "id": ["identyfikator"],
    "kind": ["rodzaj"],
    "name": ["nazwa"],
    "manufacturer": ["maker", "producent"],
    "series": ["typoszereg", "seria"],
    "bore_mm": ["inner diameter mm", "średnica wewnętrzna mm"],
    "outer_diameter_mm": ["średnica zewnętrzna mm"],
    "height_mm": ["wysokość mm"],
    "width_mm": ["szerokość mm"],
    "form": ["budowa"],
    "pipe_systems": ["systemy rur"],
    "setting_step": ["krok nastawy"],
    "p_band_k": ["xp k", "zakres proporcjonalności k"],
    "depth_mm": ["głębokość mm"],
    "quantity": ["wielkość"],
    "origin": ["pochodzenie"],
    "value": ["wartość"],
    "u": ["uncertainty", "niepewność"],
    "reference_bore_mm": ["średnica odniesienia mm"],
    "setting": ["nastawa"],
    "flow_l_h": ["przepływ l/h"],
    "source": ["źródło"],
    "note": ["notes", "remarks", "comment", "comments", "uwagi"],
    "kv": ["kv m3/h"],
    "friction_factor": ["lambda"],
    "roughness_mm": ["chropowatość mm"],
}
_HEADERS = {column: _OTHER_HEADERS.get(column, []) for column in COLUMNS}
_ALL_HEADERS = [*COLUMNS, *(header for headers in _OTHER_HEADERS.values() for header in headers)]


@dataclass
class Listing:
    """All that a file says about one id."""

    first_row: Row
    fields: dict[str, Any] = field(default_factory=dict)
    cells: dict[str, Cell] = field(default_factory=dict)
    values: list[tuple[dict[str, Any], Row]] = field(default_factory=list)

    def clear_empty_fields(self) -> None:
        """Rows that describe the component, not just name it, clear the fields that they leave empty."""
        if "kind" in self.fields and "name" in self.fields:
            for column in COMPONENT_COLUMNS.keys() & self.first_row.keys():
                self.fields.setdefault(COMPONENT_COLUMNS[column], None)

    def where(self, name: str) -> str:
        cell = self.cells.get(name)
        return cell.where if cell else _where(self.first_row, column_of(name, COMPONENT_COLUMNS))

    def where_value(self, index: int, name: str) -> str:
        fields, row = self.values[index]
        quantity = fields.get("quantity", "")
        is_short = name in ("value", "quantity") and quantity in row and not row[quantity].is_blank
        return _where(row, quantity if is_short else column_of(name, VALUE_COLUMNS))


@dataclass
class Listings:
    entries: dict[str, Listing] = field(default_factory=dict)
    problems: Problems = field(default_factory=Problems)
    warnings: Problems = field(default_factory=Problems)


def read_entries(workbook: Workbook) -> Listings:
    reading = Listings()
    for records in _tables(workbook, reading.warnings):
        _check_headers(records, reading)
        # Only the columns of numbers show which mark is decimal: '0.5' may also be a setting or a name.
        numbers = {row[column].text for row in records.rows for column in NUMBER_COLUMNS.intersection(row)}
        notation = notation_of(numbers, semicolons=records.sheet.delimiter == ";")
        for row in records.rows:
            with reading.problems.catching():
                _add_row(row, notation, reading.entries)
            if len(reading.problems) > MOST_PROBLEMS:
                return reading
    reading.warnings += islice(_unusual_values(reading.entries), _MOST_DOUBTS)
    if not reading.entries and not reading.problems:
        message = tr("The file has a header but no components. Add a row for each value.")
        reading.problems.add("empty", workbook.name, message)
    return reading


def _unusual_values(entries: Mapping[str, Listing]) -> Iterator[Problem]:
    for entry in entries.values():
        if entry.fields.get("builtin"):
            continue
        figures = [(key, number, entry.where(key)) for key, number in entry.fields.items()]
        for index, (value, _) in enumerate(entry.values):
            figures.append((value.get("quantity", ""), value.get("value"), entry.where_value(index, "value")))
        flows = [(value.get("flow_l_h", 0.0), index) for index, (value, _) in enumerate(entry.values)]
        if flows:  # of a curve, only the largest says anything of the unit
            figures.append(("flow_l_h", max(flows)[0], entry.where_value(max(flows)[1], "flow_l_h")))
        for key, number, where in figures:
            if isinstance(number, float) and (usual := usual_range(key)) and not usual.holds(number):
                yield Problem(code="unusual-value", where=where, message=unusual(number, key, usual))


def _tables(workbook: Workbook, warnings: Problems) -> Iterator[Records]:
    main = find_records(workbook, _HEADERS, ["id"])
    for sheet in workbook.worksheets:
        if sheet is main.sheet:
            yield main
        elif not sheet.hidden and any("id" in (fold(str(c)) for c in row) for row in sheet.rows[:50]):
            yield find_records(sheet, _HEADERS, ["id"])
        elif any(map(any, sheet.rows)):
            message = tr("This worksheet is hidden or has no 'id' column, and was left out.")
            warnings.add("ignored-worksheet", sheet.where, message)


def _check_headers(records: Records, reading: Listings) -> None:
    for cell in records.unknown:
        name = quoted(cell.text)
        # A misspelt column would change a number if it were left out; a price list's column would not.
        bare = split_heading(cell.text).name.lower()
        near = [known for known in _ALL_HEADERS if known.startswith((f"{bare}_", f"{bare} "))]
        if near := near or get_close_matches(bare[:60], _ALL_HEADERS, 1, cutoff=0.75):
            hint = suggestion(near[0], near)
            message = tr("The column {name} is unknown. Rename or remove it.", name=name) + hint
            reading.problems.add("unknown-column", cell.where, message)
        else:
            message = tr("The column {name} is unknown and was left out.", name=name)
            reading.warnings.add("ignored-column", cell.where, message)
    for column, unit in records.units.items():
        if fold(unit) and not fold(column).endswith(fold(unit)):
            message = tr(
                "The column {name} cannot be read in {unit}. Its unit is in its name, and Kv is in m³/h.",
                name=quoted(column),
                unit=quoted(unit),
            )
            reading.problems.add("unit", records.headers[column].where, message)


def _add_row(row: Row, notation: Notation, entries: dict[str, Listing]) -> None:
    filled = {column: cell for column, cell in row.items() if cell.content != ""}
    component, values = read_fields(filled, lambda column: row[column].where, notation).stated()
    if not component.get("id"):
        message = tr("The id is empty. Repeat it in every row of a component.")
        raise InputError.of("missing", row["id"].where, message)
    entry = entries.setdefault(component["id"], Listing(row))
    entry.values += [(value, row) for value in values]
    for name, content in component.items():
        cell = filled.get(column_of(name, COMPONENT_COLUMNS)) or filled[name]
        first = entry.cells.setdefault(name, cell)
        if entry.fields.setdefault(name, content) != content:
            message = tr(
                "This differs from {cell} for the same id. Make them equal, or clear one.", cell=first.address
            )
            raise InputError.of("contradiction", cell.where, message)


def _where(row: Row, column: str) -> str:
    if column in row:
        return row[column].where
    return tr("{file}, row {row}, {column}", file=row["id"].sheet.where, row=row["id"].row + 1, column=column)
