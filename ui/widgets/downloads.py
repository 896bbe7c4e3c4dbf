"""Buttons whose file is made on the click.

The click that asks for a file may also be what ends an edit. The browser then asks at once, through the
button of the page as it was. So the file waits for the page's next run, and is made as that run says.
"""

import re
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import streamlit as st

from ...core import tr
from . import display
from .fields import in_language

Maker = Callable[[], bytes | str]

_PATIENCE_S = 60


@dataclass
class _Offers:
    """One tab's buttons by their keys, shared between the page and the threads that make the files."""

    run: int = 0
    is_drawn: bool = False
    makers: dict[str, Maker] = field(default_factory=dict)
    clicked_after: dict[str, int] = field(default_factory=dict)
    changed: threading.Condition = field(default_factory=threading.Condition)

    def note_click(self, key: str) -> None:
        with self.changed:
            self.clicked_after[key], self.is_drawn = self.run, False

    def file(self, key: str, offered_in: int) -> bytes | str:
        with self.changed:
            is_current = self.changed.wait_for(
                lambda: self.is_drawn and self.clicked_after.get(key, 0) >= offered_in, _PATIENCE_S
            )
            make = self.makers.get(key) if is_current else None
        if make is None:
            raise LookupError(f"The page no longer offers the file {key}.")
        return make()


def begin_run() -> None:
    offers = _offers()
    with offers.changed:
        offers.run, offers.is_drawn, offers.makers = offers.run + 1, False, {}


def end_run() -> None:
    offers = _offers()
    with offers.changed:
        offers.is_drawn = True
        offers.changed.notify_all()


def download(label: str, name: str, ending: str, make: Maker, *, key: str, primary: bool = False) -> None:
    """`make` runs in the page's language. It cannot use the draft or draw anything."""
    offers, stem = _offers(), re.sub(r"[^\w-]+", "-", name).strip("-")[:80] or "zetaflow"
    offers.makers[key] = in_language(make)
    st.download_button(
        display.plain(label),
        partial(offers.file, key, offers.run),
        file_name=f"{stem}.{ending}",
        key=key,
        on_click=partial(offers.note_click, key),
        icon=":material/download:",
        type="primary" if primary else "secondary",
    )


def report_buttons(name: str, make: Callable[[Literal["pdf", "xlsx"]], bytes]) -> None:
    with st.container(horizontal=True):
        download(tr("Report (PDF)"), name, "pdf", partial(make, "pdf"), key="report-pdf", primary=True)
        download(tr("Workbook (xlsx)"), name, "xlsx", partial(make, "xlsx"), key="report-xlsx")


def _offers() -> _Offers:
    offers: _Offers = st.session_state.setdefault("downloads", _Offers())
    return offers
