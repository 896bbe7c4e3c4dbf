"""The installation being edited. It lives in the draft as flat settings and rows, which may hold mistakes."""

import hashlib
import json
from typing import Any, NamedTuple

from ...core import current_language, later, tr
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
from ..state import draft
from ..widgets.grid import Row
from . import templates

SETTING = "project.set."
ROWS = "project.rows."
PART = "part:"  # with a catalogue id, the key of a column of counts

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
    if is_edited():
        draft.put("set-aside", draft.under("project."))
    draft.drop("project.")
    data = to_data(installation)
    for key, value in SETTINGS.to_row(data).items():
        if value is not None:
            draft.put(SETTING + key, value)
    rows = [_section_row(section) | {ORDER: at} for at, section in enumerate(data["sections"])]
    draft.put(ROOMS.key, [_room(row, installation) for row in rows if _is_room(row)])
    draft.put(MAINS.key, [row for row in rows if not _is_room(row)])
    for sheet in OTHER_SHEETS:
        entries = sheet.form.taken_from(data)
        draft.put(sheet.key, [_filled(row) for row in sheet.form.to_rows(entries)])
    mark_saved(saved)


def has_set_aside() -> bool:
    return bool(draft.get("set-aside"))


def bring_back() -> None:
    """Swap with what was set aside, so that this loses nothing either."""
    earlier = draft.get("set-aside")
    draft.put("set-aside", draft.under("project.") if is_edited() else None)
    draft.drop("project.")
    for key, value in earlier.items():
        draft.put(key, value)


def mark_saved(saved: Saved | None) -> None:
    draft.drop("project.template")
    draft.put("project.saved", saved and list(saved))
    draft.put("project.digest", digest())


def forget_saved() -> None:
    """The project is gone from the store, so all that is open counts as unsaved."""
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


def _section_row(section: dict[str, Any]) -> Row:
    counts = {PART + part: count for part, count in (section.get("parts") or {}).items()}
    return _filled(SECTIONS.to_row({**section, "parts": None})) | counts


def has_load(row: Row) -> bool:
    return any(key.partition(".")[0] in TERMINAL_KEYS for key in row)


def _is_room(row: Row) -> bool:
    """Sections with no ends form a loop in the order written, so they stay in one table."""
    return has_load(row) and "from" in row


def _room(row: Row, installation: Installation) -> Row:
    """In the two-pipe layout a room's end goes by the room's name, and needs no column."""
    is_implied = installation.layout == "two-pipe" and row.get("to") == row["id"]
    return {key: value for key, value in row.items() if key != "to" or not is_implied}


def _filled(row: Row) -> Row:
    return {key: value for key, value in row.items() if value is not None}
