"""From the tables and fields being edited to an installation, or to errors that name their row."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ...core import Fault, InputError, KeyPath, Problem, Problems, input_error, later, quoted, tr
from ...network import Installation
from ...network.formats.loading import from_data
from ...network.formats.workbook.rows import SECTIONS, SETTINGS, RowForm
from ...network.model.places import Origin
from ..state import draft
from ..widgets import fields
from ..widgets.grid import Row
from . import pick_lists
from .columns import heading_of
from .current import (
    GUESSABLE,
    LISTS,
    MAINS,
    ORDER,
    OTHER_SHEETS,
    PRICE_ROWS,
    ROOMS,
    SETTING,
    Sheet,
    has_load,
    setting,
    start,
)
from .wording import at_places

_GROUPS = {"fluid": later("Fluid"), "plant": later("Plant")}


def current_installation() -> Installation:
    """Raises InputError, whose problems name the table, row and column."""
    start()
    return DraftReader().installation()


class DraftReader:
    """The draft as an installation's data, remembering which row each entry came from."""

    def __init__(self) -> None:
        self._rows: dict[KeyPath, tuple[Sheet, int]] = {}
        self._places: set[str] = set()
        self._problems = Problems()

    def installation(self) -> Installation:
        data = self._settings()
        data["sections"] = list(self._sections())
        for sheet in OTHER_SHEETS:
            self._put(sheet, data)
        try:
            return from_data(data, Origin(self._locate), earlier=self._problems)
        except InputError as error:
            raise InputError(*self.pointed(error.problems)) from None

    def pointed(self, problems: Sequence[Problem]) -> list[Problem]:
        return at_places(problems, self._places)

    def _settings(self) -> dict[str, Any]:
        row = {key.removeprefix(SETTING): value for key, value in draft.under(SETTING).items()}
        if row.get("layout") != "two-pipe":
            row = {key: value for key, value in row.items() if not key.startswith("plant.")}
        data: dict[str, Any] = next(iter(self._gather(SETTINGS, [row], lambda at: self._locate(at[1:]))), {})
        _add_counts(data.get("plant", {}), {key.removeprefix("plant."): value for key, value in row.items()})
        return data

    def _gather(self, form: RowForm, rows: list[Row], where: Callable[[KeyPath], str]) -> Any:
        faults: list[Fault] = []
        entries = form.gather(map(_unmarked, rows), faults)
        self._problems += input_error(faults, where).problems
        return entries

    def _sections(self) -> Iterator[dict[str, Any]]:
        placed = []
        for sheet in (MAINS, ROOMS):
            order = -1 if sheet is MAINS else len(MAINS.rows)
            for at, row in enumerate(sheet.rows):
                order = row.get(ORDER, order)
                if entry := self._section(sheet, at, row):
                    placed.append((order, sheet, at, entry))
        for index, (_, sheet, at, entry) in enumerate(sorted(placed, key=lambda place: place[0])):
            self._rows["sections", index] = sheet, at
            yield entry

    def _section(self, sheet: Sheet, at: int, row: Row) -> dict[str, Any]:
        entries = self._gather(SECTIONS, [row], lambda path: self._place(sheet, at, path[1:]))
        entry: dict[str, Any] = next(iter(entries), {})
        for key, twice in _add_counts(entry, row):
            self._refuse(sheet, at, key, tr("{name} is given twice. Keep one.", name=quoted(twice)))
        if sheet is ROOMS and "id" in entry and setting("layout") == "two-pipe":
            entry.setdefault("to", entry["id"])
        if sheet is ROOMS and entry and not has_load(entry):
            self._refuse(sheet, at, "load_w", tr("Fill this in."))
        return entry

    def _refuse(self, sheet: Sheet, at: int, key: str, message: str) -> None:
        self._problems.add("invalid-value", self._place(sheet, at, (key,)), message)

    def _put(self, sheet: Sheet, data: dict[str, Any]) -> None:
        rows = [{} if sheet is PRICE_ROWS and "price" not in row else row for row in sheet.rows]
        entries = self._gather(sheet.form, rows, lambda path: self._place(sheet, int(path[0]), path[1:]))
        faults: list[Fault] = []
        paths = sheet.form.put_into(data, entries, faults) if entries else []
        filled = [at for at, row in enumerate(rows) if row]
        if sheet.form.is_keyed:
            paths = [(*sheet.form.path, str(rows[at].get("id", "")).strip()) for at in filled]
        self._rows.update((path, (sheet, at)) for path, at in zip(paths, filled, strict=False))
        for (index, key), _, message in faults:
            self._refuse(sheet, filled[int(index)], str(key), message)

    def _locate(self, path: KeyPath) -> str:
        length = next((length for length in (4, 2, 3) if path[:length] in self._rows), 0)
        if length:
            place = self._place(*self._rows[path[:length]], path[length:])
        elif column := SETTINGS.column_at(path):
            place = column.heading
        elif len(path) == 1 and path[0] in _GROUPS:
            place = tr(_GROUPS[str(path[0])])
        else:
            place = next((tr(s.title) for s in (MAINS, *OTHER_SHEETS) if s.form.path == path), "")
        self._places.update([place] if place else [])
        return place

    @staticmethod
    def _place(sheet: Sheet, at: int, path: KeyPath) -> str:
        row, column = sheet.rows[at], sheet.form.column_at(path)
        named = f" ({quoted(called)})" if (called := row.get("id") or row.get("name")) else ""
        heading = column and heading_of(sheet, column)
        if path[1:] and path[0] in LISTS.values():
            heading = pick_lists.parts().get(str(path[1]), str(path[1]))
        return ", ".join(filter(None, (tr(sheet.title), tr("row {row}", row=at + 1) + named, heading)))


def _unmarked(row: Row) -> Row:
    guesses = {key: fields.plain_number(row[key]) for key in GUESSABLE if fields.is_guess(row.get(key))}
    flags = {"plant.guessed" if key.startswith("plant.") else "guessed": True for key in guesses}
    return row | guesses | flags


def _add_counts(entry: dict[str, Any], row: Row) -> list[tuple[str, str]]:
    """Gives each part that the entry listed already, with its list."""
    twice = []
    for prefix, key in LISTS.items():
        counts = {
            name.removeprefix(prefix): n
            for name, n in row.items()
            if name.startswith(prefix) and n is not None
        }
        if counts:
            twice += [(key, name) for name in counts.keys() & entry.get(key, {}).keys()]
            entry[key] = entry.get(key, {}) | counts
    return twice
