"""Everything that the user has typed, in one JSON mapping that outlives the page, the language and a reload.

Each tab writes under a key of its own, which stands in its address. A tab that opens starts from the draft
in its address, or else from the one that this browser edited last, and takes a new key with its first edit.
So no tab ever writes over another's draft.
"""

import json
import re
import secrets
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from ...catalogue import open_catalogue
from .visitor import BROWSER_COOKIE

_KEY = re.compile(r"[0-9a-f]{32}")
_KEPT_DAYS = 90


@dataclass
class _Tab:
    values: dict[str, Any] = field(default_factory=dict)
    stored: str = "{}"
    key: str = ""
    owns_key: bool = False


def get(key: str, default: Any = None) -> Any:
    return _tab().values.get(key, default)


def put(key: str, value: Any) -> None:
    """The value must be fit for JSON. A widget with this key shows it from its next drawing on."""
    _tab().values[key] = value


def under(prefix: str) -> dict[str, Any]:
    return {key: value for key, value in _tab().values.items() if key.startswith(prefix)}


def remove(key: str) -> None:
    _tab().values.pop(key, None)


def drop(prefix: str) -> None:
    """Forget every key that starts so: its widget goes back to its default."""
    for key in under(prefix):
        del _tab().values[key]


def address() -> dict[str, str]:
    """The query that leads back to this tab's draft."""
    return {"draft": _tab().key} if _tab().key else {}


def restore() -> None:
    """Fill a new tab from the store."""
    if "tab" in st.session_state:
        return
    tab, drafts = _tab(), open_catalogue().drafts
    for key in (st.query_params.get("draft"), drafts.get(_browser()) if _browser() else None):
        if isinstance(key, str) and _KEY.fullmatch(key) and isinstance(found := drafts.get(key), dict):
            tab.values, tab.stored, tab.key = found, json.dumps(found), key
            return


def store() -> None:
    """Write the draft if it has changed."""
    tab = _tab()
    if (text := json.dumps(tab.values)) != tab.stored:
        drafts = open_catalogue().drafts
        if not tab.owns_key:
            drafts.delete_older(_KEPT_DAYS)
            tab.key, tab.owns_key = secrets.token_hex(16), True
        drafts.put(tab.key, tab.values)
        tab.stored = text
        if _browser():
            drafts.put(_browser(), tab.key)
    if tab.key and st.query_params.get("draft") != tab.key:
        st.query_params["draft"] = tab.key


def _tab() -> _Tab:
    tab: _Tab = st.session_state.setdefault("tab", _Tab())
    return tab


def _browser() -> str:
    cookie = st.context.cookies.get(BROWSER_COOKIE)
    return f"browser-{cookie}" if isinstance(cookie, str) and _KEY.fullmatch(cookie) else ""
