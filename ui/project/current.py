"""The installation being edited. It lives in the draft as flat settings and rows, which may hold mistakes."""

import hashlib
import json
import secrets
from datetime import UTC, datetime
from typing import Any, NamedTuple

from ...catalogue import open_catalogue
from ...core import InputError, current_language, later, tr
from ...network import Installation
from ...network.formats.workbook.rows import (
    ELEMENTS,
    NODES,
    PRICES,
    SEASON,
    SECTIONS,
    SETTINGS,
    VARIANTS,
    RowForm,
)
from ...network.formats.workbook.rows import ROOMS as ROOM_FORM
from ...network.formats.writing import to_data
from ...network.model import TERMINAL_KEYS
from ..state import draft, history
from ..widgets import fields
from ..widgets.grid import Row
from . import templates

SETTING = "project.set."
ROWS = "project.rows."
SCOPE = "project"  # of undo

# With a catalogue id, each is the key of a column of counts.
PART, ONCE = COUNTS = "part:", "once:"
LISTS = {PART: "parts", ONCE: "parts_once"}
# In a row that is `guessed`, these hold the mark of a guess in place of that key.
GUESSABLE = ("length_m", "outer_wall_m", "window_m2", "plant.loss.kpa", "plant.kv")

_SET_ASIDE = "set-aside"

ORDER = "#"  # a section's place in the file, since rooms and other sections stand in two tables


class Sheet(NamedTuple):
    name: str
    title: str
    form: RowForm

    @property
    def key(self) -> str:
        return ROWS + self.name

    @property
    def rows(self) -> list[Row]:
        rows: list[Row] = draft.get(self.key, [])
        return rows


MAINS = Sheet("mains", later("Sections"), SECTIONS)
ROOMS = Sheet("rooms", later("Rooms"), SECTIONS)
NODE_ROWS = Sheet("nodes", later("Nodes"), NODES)
PRICE_ROWS = Sheet("prices", later("Prices"), PRICES)
SEASON_ROWS = Sheet("season", later("Season"), SEASON)
VARIANT_ROWS = Sheet("variants", later("Variants"), VARIANTS)
ROOM_ROWS = Sheet("loads", later("Room loads"), ROOM_FORM)
ELEMENT_ROWS = Sheet("elements", later("Walls, windows, roofs and floors"), ELEMENTS)
OTHER_SHEETS = (ROOM_ROWS, ELEMENT_ROWS, NODE_ROWS, PRICE_ROWS, SEASON_ROWS, VARIANT_ROWS)


class Saved(NamedTuple):
    """The project that the draft came from or went to. A save must follow revision `latest`."""

    name: str
    revision: int
    latest: int


class SetAside(NamedTuple):
    """Unsaved work that made way for something else. It is a draft of its own in the store."""

    key: str
    name: str
    at: str  # in ISO format


def start() -> None:
    """Open the house if nothing is open. A template that was never edited follows the language."""
    template, language = draft.get("project.template", ("", ""))
    if draft.get(MAINS.key) is None:
        open_template(templates.FIRST)
    elif template and language != current_language() and not is_edited():
        open_template(template)


def open_template(name: str) -> None:
    replace(templates.load(name))
    draft.put("project.template", [name, current_language()])


def replace(installation: Installation, saved: Saved | None = None) -> None:
    """Open another installation. Unsaved edits are set aside, for `bring_back`."""
    _make_way()
    data = to_data(installation)
    plant = data.get("plant") or {}
    settings = SETTINGS.to_row(data | {"plant": plant | dict.fromkeys(LISTS.values())})
    settings |= {f"plant.{key}": count for key, count in _counts(plant).items()}
    for key, value in _marked(settings, "plant.guessed").items():
        draft.put(SETTING + key, value)
    rows = [_section_row(section) | {ORDER: at} for at, section in enumerate(data["sections"])]
    draft.put(ROOMS.key, [_room(row, installation) for row in rows if _is_room(row)])
    draft.put(MAINS.key, [row for row in rows if not _is_room(row)])
    for sheet in OTHER_SHEETS:
        entries = sheet.form.taken_from(data)
        draft.put(sheet.key, [_marked(row) for row in sheet.form.to_rows(entries)])
    mark_saved(saved)
    history.restart(SCOPE)


def set_aside() -> list[SetAside]:
    """The latest first."""
    kept = draft.get(_SET_ASIDE) or []
    if isinstance(kept, dict):  # release 0.1 kept one, within the draft
        draft.put(_SET_ASIDE, kept := [_stored(kept)])
    return [SetAside(*entry) for entry in kept]


def bring_back(entry: SetAside) -> None:
    """What is open is set aside in its turn, so this loses nothing either."""
    earlier = open_catalogue().drafts.get(entry.key)
    if isinstance(earlier, dict):
        _make_way()
    forget(entry)
    if not isinstance(earlier, dict):
        raise InputError.of("expired", entry.name, tr("These edits were too old, and are gone."))
    for key, value in earlier.items():
        draft.put(key, value)
    history.restart(SCOPE)


def forget(entry: SetAside) -> None:
    """Its draft stays in the store until it expires, since another tab may list it too."""
    draft.put(_SET_ASIDE, [list(other) for other in set_aside() if other != entry])


def _make_way() -> None:
    if is_edited():
        draft.put(_SET_ASIDE, [_stored(draft.under("project.")), *map(list, set_aside())])
    draft.drop("project.")
    draft.drop("installation.picked")
    draft.put("project.opening", secrets.token_hex(4))


def _stored(values: dict[str, Any]) -> list[str]:
    key = f"aside-{secrets.token_hex(16)}"
    open_catalogue().drafts.put(key, values)
    return [key, values.get(SETTING + "name") or tr("Installation"), datetime.now(UTC).isoformat()]


def mark_saved(saved: Saved | None) -> None:
    draft.drop("project.template")
    draft.put("project.saved", saved and list(saved))
    draft.put("project.digest", digest())


def forget_saved() -> None:
    """All that is open counts as unsaved: it is new, or its project is gone from the store."""
    draft.put("project.saved", None)
    draft.put("project.digest", "")


def saved_as() -> Saved | None:
    return Saved(*saved) if (saved := draft.get("project.saved")) else None


def is_edited() -> bool:
    return draft.get("project.digest") not in (None, digest())


def digest() -> str:
    """Differs after every edit."""
    content = json.dumps([draft.under(SETTING), draft.under(ROWS)], sort_keys=True)
    return hashlib.sha256(content.encode()).hexdigest()


def setting(key: str) -> Any:
    return draft.get(SETTING + key)


def name() -> str:
    return str(setting("name") or tr("Installation"))


def put_cell(row: Row, key: str, value: object) -> None:
    if value is None:
        row.pop(key, None)
    else:
        row[key] = value


def filled(row: Row) -> Row:
    return {key: value for key, value in row.items() if value is not None}


def is_floor(row: Row) -> bool:
    return any(key.startswith("floor.") for key in row)


def _section_row(section: dict[str, Any]) -> Row:
    row = SECTIONS.to_row(section | dict.fromkeys(LISTS.values()))
    return _marked(row) | _counts(section)


def _counts(section: dict[str, Any]) -> Row:
    return {mark + part: n for mark, key in LISTS.items() for part, n in (section.get(key) or {}).items()}


def _marked(row: Row, flag: str = "guessed") -> Row:
    row = filled(row)
    if row.get(flag) and (guesses := {key: fields.guess(row[key]) for key in GUESSABLE if key in row}):
        return filled(row | guesses | {flag: None})
    return row


def has_load(row: Row) -> bool:
    return any(key.partition(".")[0] in TERMINAL_KEYS for key in row)


def _is_room(row: Row) -> bool:
    """Sections with no ends form a loop in the order written, so they stay in one table."""
    return has_load(row) and "from" in row


def _room(row: Row, installation: Installation) -> Row:
    """In the two-pipe layout a room's end goes by the room's name, and needs no column."""
    is_implied = installation.layout == "two-pipe" and row.get("to") == row["id"]
    return {key: value for key, value in row.items() if key != "to" or not is_implied}
