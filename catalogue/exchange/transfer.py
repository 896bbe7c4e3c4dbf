"""Import and export as CSV or xlsx, one row for each value. An import is all or nothing."""

from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from typing import Literal

from pydantic import Field
from sqlalchemy import Connection, select

from ...core import Document, current_language, tr
from ...core.problems import MOST_PROBLEMS, ConflictError, InputError, Problem, Problems, listed, quoted
from ...sheets import Page, read_workbook, write_csv, write_xlsx
from ..checks import check_name, completed, completed_value, component_faults
from ..columns import COMPONENT_COLUMNS, VALUE_COLUMNS, format_pairs
from ..model import Component, Value
from ..records import Run
from ..storage.entries import run_refusal, with_values
from ..storage.runs import IMPORTED, insert_run
from ..storage.store import Catalogue
from ..storage.tables import RUNS
from ..storage.writing import read_components, write_components
from .fields import component_from, value_from
from .sheet_reading import Listing, read_entries

Existing = Literal["refuse", "replace", "append"]
SheetFormat = Literal["csv", "xlsx"]
_PROSE = ("variant", "source", "cites", "note")


class Imported(Document):
    added: list[str] = Field(description="Ids of the new components.")
    changed: list[str]
    unchanged: int
    warnings: list[Problem]


class Exported(Document):
    file: str
    components: int


def export_sheet(components: Sequence[Component], format: SheetFormat, *, own_only: bool = False) -> bytes:
    """`own_only` leaves out what is built in. A Polish CSV has semicolons and decimal commas."""
    headers = [*COMPONENT_COLUMNS, *VALUE_COLUMNS]
    rows = [
        [_entry(row.get(column)) for column in headers]
        for component in components
        for row in _export_rows(component, own_only)
    ]
    if format == "xlsx":
        return write_xlsx([Page("catalogue", headers, rows)])
    return write_csv([headers, *rows], decimal_comma=current_language() == "pl")


def import_sheet(
    catalogue: Catalogue, data: bytes, file_name: str, existing: Existing = "refuse"
) -> Imported:
    """Store a sheet's components, or raise with all its problems and store nothing.

    Where the sheet would change or drop something that a user entered before, `existing` decides: refuse,
    replace it, or append the sheet's values to it. Built-in data and values of saved runs are never changed.
    """
    reading = read_entries(read_workbook(data, file_name))
    with catalogue.database.write() as connection:
        stored = read_components(connection, filter(str.isprintable, reading.entries))
        runs = {
            row.name: row.experiment for row in connection.execute(select(RUNS.c.name, RUNS.c.experiment))
        }
        planned, problems = [], reading.problems
        for id, entry in reading.entries.items():
            with problems.catching():
                planned.append(_planned(entry, stored.get(id), existing, file_name, runs))
        if problems:
            raise _refusal(problems)
        written = [component for component in planned if component != stored.get(component.id)]
        warnings = reading.warnings + _add_missing_runs(connection, written, runs, file_name)
        write_components(connection, written)
    return Imported(
        added=[component.id for component in written if component.id not in stored],
        changed=[component.id for component in written if component.id in stored],
        unchanged=len(planned) - len(written),
        warnings=warnings,
    )


def _export_rows(component: Component, own_only: bool) -> Iterator[dict[str, object]]:
    described = {column: getattr(component, field) for column, field in COMPONENT_COLUMNS.items()}
    if own_only and component.builtin:
        described = {"id": component.id, "kind": component.kind}
    values = [value for value in component.values if not (own_only and value.builtin)]
    if not values and not (own_only and component.builtin):
        yield described
    for value in values:
        yield described | {column: getattr(value, field) for column, field in VALUE_COLUMNS.items()}


def _entry(content: object) -> str | float | None:
    if isinstance(content, bool):
        return "yes" if content else "no"
    if isinstance(content, dict):
        return format_pairs(content)
    return content if isinstance(content, str | float) else None


def _planned(
    entry: Listing, stored: Component | None, existing: Existing, file_name: str, runs: dict[str, str]
) -> Component:
    """What the store should hold for this entry."""
    if stored and not stored.builtin:
        entry.clear_empty_fields()
    component = _read_component(entry, stored, file_name)
    known = {_likeness(value): value for value in stored.values} if stored else {}
    held_runs = {value.run for value in known.values()}
    fixed = _fixed_by_figures(stored.values if stored else ())
    problems, own = Problems(), []
    for index, value in enumerate(component.values):
        where = entry.where_value(index, "value")
        if twin := known.get(_likeness(value)) or _resaved_twin(value, fixed):
            own += [] if twin.builtin else [twin]
        elif value.builtin and stored and stored.builtin:
            problems.append(_differs_from_builtin(where))
        elif value.run is not None and (runs.get(value.run, IMPORTED) != IMPORTED or value.run in held_runs):
            problems += run_refusal(where, value.run).problems
        else:
            own.append(value.model_copy(update={"builtin": False}))
    redescribed = [
        name
        for name in entry.fields
        if stored and not _alike(getattr(component, name), getattr(stored, name), loosely=stored.builtin)
    ]
    if stored and stored.builtin:
        problems += [_differs_from_builtin(entry.where(name)) for name in redescribed]
    problems.raise_any()
    if stored is None:
        return with_values(component, own)
    return _merged(stored, component if redescribed else stored, own, existing, entry.where("id"))


def _read_component(entry: Listing, stored: Component | None, file_name: str) -> Component:
    problems, values = Problems(), []
    for index, (fields, _) in enumerate(entry.values):
        with problems.catching():
            values.append(value_from(fields, file_name or tr("Imported"), partial(entry.where_value, index)))
    base = stored.model_dump(exclude={"values"}) if stored else {}
    try:
        component = completed(component_from(base | entry.fields, entry.where))
    except InputError as error:
        raise InputError(*error.problems, *problems) from None
    problems.raise_any()
    values = [completed_value(value, component) for value in values]
    # The checks skip built-in values, and a file's word for that is not taken.
    unmarked = [value.model_copy(update={"builtin": False}) for value in values]
    for path, code, message in component_faults(with_values(component, unmarked)):
        where = entry.where_value(int(path[1]), str(path[2])) if path[1:] else entry.where(str(path[0]))
        problems.add(code, where, message)
    problems.raise_any()
    return with_values(component, values)


def _merged(
    stored: Component, described: Component, own: list[Value], existing: Existing, where: str
) -> Component:
    fixed = [value for value in stored.values if value.builtin or value.run is not None]
    # Rows that hold nothing of the user's, as in another store's export, leave the user's values alone.
    dropped = [value for value in stored.values if own and value not in fixed and value not in own]
    if existing == "refuse" and (dropped or described is not stored):
        message = tr(
            "{id} is stored with other data. Add --replace to take the file's, "
            "or --append to keep what is stored and add the file's values.",
            id=quoted(stored.id),
        )
        raise ConflictError.of("already-stored", where, message)
    if existing == "append":
        described, dropped = stored, []
    kept = [value for value in stored.values if value not in dropped]
    merged = with_values(described, [*kept, *(value for value in own if value not in kept)])
    if problems := [Problem(code=f.code, where=where, message=f.message) for f in component_faults(merged)]:
        raise InputError(*problems)
    return merged


def _likeness(value: Value) -> Hashable:
    return tuple(_rounded(content) for name, content in vars(value).items() if name != "builtin")


def _figures(value: Value) -> Hashable:
    return _likeness(value.model_copy(update=dict.fromkeys(_PROSE, "")))


def _fixed_by_figures(values: Sequence[Value]) -> dict[Hashable, list[Value]]:
    """The values that no import can change."""
    fixed: dict[Hashable, list[Value]] = {}
    for value in (value for value in values if value.builtin or value.run is not None):
        fixed.setdefault(_figures(value), []).append(value)
    return fixed


def _resaved_twin(value: Value, fixed: dict[Hashable, list[Value]]) -> Value | None:
    for other in fixed.get(_figures(value), ()):
        if all(_alike(getattr(value, name), getattr(other, name), loosely=True) for name in _PROSE):
            return other
    return None


def _alike(read: object, stored: object, *, loosely: bool) -> bool:
    """Loosely, a letter beyond ASCII may have become another, as in a CSV saved in a Windows code page."""
    if loosely and isinstance(read, str) and isinstance(stored, str) and len(read) == len(stored):
        return all(got == kept or not kept.isascii() for got, kept in zip(read, stored, strict=True))
    return _rounded(read) == _rounded(stored)


def _rounded(content: object) -> Hashable:
    """A spreadsheet keeps only 15 digits."""
    if isinstance(content, dict):
        return frozenset((name, _rounded(number)) for name, number in content.items())
    return f"{content:z.11e}" if isinstance(content, float) else str(content)


def _differs_from_builtin(where: str) -> Problem:
    message = tr(
        "This differs from the built-in component, which cannot be changed. Remove the row or use a new id; "
        "to add a value of your own, put 'no' in the 'builtin' column."
    )
    return Problem(code="builtin", where=where, message=message)


def _add_missing_runs(
    connection: Connection, components: Sequence[Component], runs: dict[str, str], file_name: str
) -> list[Problem]:
    missing = {v.run: v.synthetic for c in components for v in c.values if v.run and v.run not in runs}
    for name, synthetic in missing.items():
        check_name(name)
        insert_run(
            connection, Run(name=name, experiment=IMPORTED, file_name=file_name, synthetic=synthetic), b""
        )
    message = tr(
        "These runs came as values without their readings. A backup of the store moves the readings too."
    )
    return [Problem(code="no-readings", where=listed([*missing]), message=message)] if missing else []


def _refusal(problems: list[Problem]) -> InputError:
    kind = ConflictError if all(problem.code == "already-stored" for problem in problems) else InputError
    closing = tr("Nothing was imported.")
    if len(problems) > MOST_PROBLEMS:
        closing += " " + tr("Only the first {count} problems are shown.", count=MOST_PROBLEMS)
    return kind(*problems[:MOST_PROBLEMS], Problem(code="not-imported", where="", message=closing))
