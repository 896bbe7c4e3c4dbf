"""Reading an installation back from a workbook, in either language. Problems name the worksheet and cell."""

from collections.abc import Iterator
from itertools import chain
from typing import Any, get_args

from ....core import Language, tr, use_language
from ....core.problems import MOST_PROBLEMS, InputError, Problem, Problems, quoted, suggestion
from ....core.quantities.conversion import converted
from ....core.quantities.respelling import plain_key
from ....core.validation import Fault, KeyPath
from ....sheets import Cell, Records, Workbook, Worksheet, find_records, fold, read_workbook, split_heading
from ....sheets.cells import Percentage
from ....sheets.records import RUNNING_NUMBERS
from ...components.radiator import NONE
from ...model.places import Origin
from ...seam.keys import AUTO
from . import writing as words
from .cells import Content
from .headings import FORMER_POLISH
from .rows import SECTIONS, SETTINGS, TABLES, KeyColumn, RowForm

Cells = dict[str, Cell]

_OWN_COLUMN = "#"  # a header that starts with it is the user's own
_TITLE_ROWS = 3
_LEAST_HEADINGS = 3
_REMARKS = ("Remark", "Note", "Notes", "Comment", "Comments", "Uwaga", "Komentarz", "Opis")


def read_installation(content: bytes, name: str) -> tuple[dict[str, Any], Origin, list[Problem]]:
    """The data for `from_data`, where each key stands, and the problems found so far."""
    reader = _Reader(content, name)
    data = reader.settings()
    for form in TABLES:
        if (entries := reader.table(form)) or form is SECTIONS:
            reader.put(form, entries, data)
    if reader.is_unreadable:
        raise InputError(*reader.problems[:MOST_PROBLEMS])
    return data, Origin(reader.locate, tuple(reader.copies())), reader.problems[:MOST_PROBLEMS]


def _in_both_languages(english: str) -> list[str]:
    spellings = []
    for language in get_args(Language):
        with use_language(language):
            spellings.append(tr(english))
    return [*spellings, FORMER_POLISH[english]] if english in FORMER_POLISH else spellings


def _sheet_of(form: RowForm, book: Workbook) -> Worksheet | None:
    """By its name or, where it has been renamed, by its headings."""
    named = (sheet for sheet in book.worksheets if _is_named_for(form, sheet))
    renamed = (
        sheet
        for sheet in book.worksheets
        if not any(_is_named_for(other, sheet) for other in (SETTINGS, *TABLES))
        and _is_headed_as(form, sheet)
    )
    return next(chain(named, renamed), None)


def _is_named_for(form: RowForm, sheet: Worksheet) -> bool:
    return fold(sheet.name) in map(fold, _in_both_languages(form.title))


def _is_copy_of(form: RowForm, sheet: Worksheet) -> bool:
    """Spreadsheets put a number or a word beside the name of a copy."""
    return any(fold(title) in fold(sheet.name) for title in _in_both_languages(form.title))


def _is_headed_as(form: RowForm, sheet: Worksheet) -> bool:
    """A row near the top has all its headings or, where columns were deleted, only headings of its own."""
    headings = [set(map(fold, _in_both_languages(column.title))) for column in form.columns]
    known = set(map(fold, [*_in_both_languages(words.REMARKS), *_REMARKS])).union(*headings, RUNNING_NUMBERS)
    for row in range(_TITLE_ROWS + 1):
        texts = (sheet.cell(row, at).text for at in range(sheet.width))
        own = {fold(text) for text in texts if not text.startswith(_OWN_COLUMN)}
        found = [bool(spellings & own) for spellings in headings]
        if all(found) or (found[0] and sum(found) >= _LEAST_HEADINGS and own <= known and _fits(form, found)):
            return True
    return False


def _fits(form: RowForm, found: list[bool]) -> bool:
    """Rooms and sections share headings, and only a section joins nodes."""
    keys = {column.key for column, is_found in zip(form.columns, found, strict=True) if is_found}
    return form is not SECTIONS or "to" in keys


class _Reader:
    def __init__(self, content: bytes, name: str) -> None:
        self.book, self.name = read_workbook(content, name), name
        self.problems = Problems()
        self.is_unreadable = False  # a whole table is missing, so that further checks would only mislead
        self.rows: dict[tuple[str, ...], dict[str | int, Cells]] = {}
        self.placed: dict[KeyPath, tuple[RowForm, Cells]] = {}  # the rows of tables within tables
        self.sheets = self._sheets()

    def _sheets(self) -> dict[tuple[str, ...], Worksheet]:
        sheets = {form.path: sheet for form in (SETTINGS, *TABLES) if (sheet := _sheet_of(form, self.book))}
        if SECTIONS.path not in sheets:
            message = tr(
                "There is no worksheet {name}. Start from the workbook that 'zetaflow convert' writes.",
                name=quoted(tr(SECTIONS.title)),
            )
            raise InputError.of("not-an-installation", self.name, message)
        if SETTINGS.path not in sheets:
            message = tr("The worksheet {name} is missing or renamed.", name=quoted(tr(SETTINGS.title)))
            raise InputError.of("missing-worksheet", self.name, message)
        return sheets

    def copies(self) -> Iterator[Problem]:
        """A worksheet that has been duplicated may hold the edits that were meant."""
        unread = [
            sheet for sheet in self.book.worksheets if all(sheet is not s for s in self.sheets.values())
        ]
        for sheet in unread:
            if form := next((form for form in (SETTINGS, *TABLES) if _is_copy_of(form, sheet)), None):
                message = tr(
                    "The worksheet {copy} looks like a copy of {read}, and is not read. "
                    "If it holds your edits, delete the other.",
                    copy=quoted(sheet.name),
                    read=quoted(self.sheets[form.path].name if form.path in self.sheets else tr(form.title)),
                )
                yield Problem(code="worksheet-copy", where=self.name, message=message)

    def settings(self) -> dict[str, Any]:
        names = (words.KEY, words.VALUE, words.SETTING, words.DEFAULT, words.CHOICES)
        aliases = {name: _in_both_languages(name) for name in names}
        records = self._records(SETTINGS, aliases, names[:2])
        known, cells = [column.key for column in SETTINGS.columns], Cells()
        for row in records.rows if records else ():
            key, value = row[words.KEY], row[words.VALUE]
            name = plain_key(key.text)
            if name in known and name not in cells:
                cells[name] = value
            elif name in cells:
                self.problems.add(
                    "duplicate-key", key.where, tr("{name} is given twice. Keep one.", name=quoted(key.text))
                )
            elif value.text:
                message = tr("Unknown key {key}.", key=quoted(key.text)) + suggestion(key.text, known)
                self.problems.add("unknown-key", key.where, message)
        return next(iter(self._gathered(SETTINGS, [cells], {})), {})

    def table(self, form: RowForm) -> Any:
        if form.path not in self.sheets or not any(map(any, self.sheets[form.path].rows)):
            return []
        records = self._records(form, {c.key: _in_both_languages(c.title) for c in form.columns}, ())
        return self._gathered(form, records.rows, records.units) if records else []

    def put(self, form: RowForm, entries: Any, data: dict[str, Any]) -> None:
        faults: list[Fault] = []
        rows = self.rows.get(form.path, {})
        for at, path in enumerate(form.put_into(data, entries, faults)):
            if path[:-1] != form.path and at in rows:
                self.placed[path] = form, rows[at]
        for (index, *key), code, message in faults:
            self.problems.add(code, self.locate((*form.path, index, *key)), message)

    def _records(
        self, form: RowForm, aliases: dict[str, list[str]], required: tuple[str, ...]
    ) -> Records | None:
        remarks = {words.REMARKS: [*_in_both_languages(words.REMARKS), *_REMARKS]}
        try:
            records = find_records(self.sheets[form.path], aliases | remarks, required)
        except InputError as error:
            self.problems += [p.at(self.sheets[form.path].where) for p in error.problems]
            self.is_unreadable = True
            return None
        headings = [spelling for spellings in aliases.values() for spelling in spellings]
        for cell in _strange_headers(records, aliases):
            message = tr("The column {name} is not known, or not in this unit.", name=quoted(cell.text))
            hint = suggestion(cell.text, headings) or " " + tr("Start a header with # to have it ignored.")
            self.problems.add("unknown-column", cell.where, message + hint)
        return records

    def _gathered(self, form: RowForm, rows: list[Cells], units: dict[str, str]) -> Any:
        contents = [
            {c.key: self._content(c, row[c.key], units.get(c.key, "")) for c in form.columns if c.key in row}
            for row in rows
        ]
        faults: list[Fault] = []
        entries = form.gather(contents, faults)
        for (at, *path), code, message in faults:
            self.problems.add(code, _where(form, rows[int(at)], tuple(path)), message)
        kept = [
            row for row, own in zip(rows, contents, strict=True) if any(c is not None for c in own.values())
        ]
        names = [row["id"].text if form.is_keyed and "id" in row else at for at, row in enumerate(kept)]
        self.rows[form.path] = dict(zip(names, kept, strict=True))
        return entries

    def _content(self, column: KeyColumn, cell: Cell, unit: str) -> Content:
        if column.key == "radiator" and cell.text.lower() == NONE:
            return NONE
        # A name such as 'NA' or '-' is a name; elsewhere it stands for nothing.
        if cell.content == "" or (cell.is_blank and column.kind != "text" and not cell.text.startswith("#")):
            return None
        if cell.text.lower() == AUTO and column.kind == "number":
            return AUTO
        with self.problems.catching():
            if column.kind == "number" and not cell.text.startswith("#"):
                return _number(cell, column.key.rpartition(".")[2], unit)
            if (cell.row, cell.column) in cell.sheet.unsaved:
                cell.number()  # it says that the formula has no result
            return cell.content
        return None

    def locate(self, path: KeyPath) -> str:
        if path[:4] in self.placed:
            return _where(*self.placed[path[:4]], path[4:])
        form = next((form for form in TABLES[::-1] if path[: len(form.path)] == form.path), SETTINGS)
        name, *rest = (0, *path) if form is SETTINGS else path[len(form.path) :] or (None,)
        if row := self.rows.get(form.path, {}).get(name):  # type: ignore[arg-type]
            return _where(form, row, tuple(rest))
        return self.sheets[form.path].where if form.path in self.sheets else self.name


def _number(cell: Cell, key: str, unit: str) -> Content:
    """`unit` is the header's, where that is not the key's own."""
    number, currency = cell.typed(key)
    if currency:
        return f"{number:.15e} {currency}"  # for the installation to compare with its own
    if number is None or not unit or not cell.is_number or isinstance(cell.content, Percentage):
        return number
    return f"{number:.15e} {unit}" if _suits(unit, key) else number


def _suits(unit: str, key: str) -> bool:
    return converted(1, unit, key.rpartition(".")[2]) is not None


def _where(form: RowForm, row: Cells, path: KeyPath) -> str:
    """The key's cell; for a group of keys its first filled cell; or else where the row starts."""
    column, first = form.column_at(path), next(iter(row.values()))
    own = row.get(column.key) if column else None
    prefix = ".".join(map(str, path)) + "."
    within = [cell for key, cell in row.items() if key.startswith(prefix) and cell.text]
    cell = own if own and (own.text or not within) else next(iter(within), None)
    return cell.where if cell else first.sheet.where if form is SETTINGS else first.where


def _strange_headers(records: Records, aliases: dict[str, list[str]]) -> Iterator[Cell]:
    """Headers that are not known or name another unit, and empty ones over figures."""
    sheet, top = records.sheet, next(iter(records.headers.values())).row
    for key, unit in records.units.items():
        if (
            unit
            and not _suits(unit, key)
            and fold(unit) not in {fold(split_heading(name).unit) for name in aliases.get(key, [unit])}
        ):
            yield records.headers[key]
    first = min(cell.column for cell in records.headers.values())
    bare = [cell for at in range(first, sheet.width) if not (cell := sheet.cell(top, at)).text]
    for cell in (*records.unknown, *bare):
        has_content = any(sheet.cell(row, cell.column).text for row in range(top + 1, len(sheet.rows)))
        if has_content and not cell.text.startswith(_OWN_COLUMN):
            yield cell
