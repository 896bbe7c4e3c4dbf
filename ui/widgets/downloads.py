"""Buttons whose file is made on the click.

The click that asks for a file may also be what ends an edit. So it is an ordinary click, which the page
takes after that edit, and the file goes to the browser with the run that follows.
"""

import re
import secrets
import time
from base64 import b64encode
from collections.abc import Callable
from functools import partial
from typing import Literal

import streamlit as st

from ...core import tr
from . import display, scripted

Maker = Callable[[], bytes | str]

_WANTED, _MADE = "download-wanted", "download-made"
_OFFERED_S = 20  # later runs offer it again, in case one replaced the page before the browser took it


def download(label: str, name: str, ending: str, make: Maker, *, key: str, primary: bool = False) -> None:
    """`make` may raise a ZetaflowError, which is shown. It cannot draw anything."""
    st.button(
        display.plain(label),
        key=key,
        on_click=st.session_state.__setitem__,
        args=(_WANTED, key),
        icon=":material/download:",
        type="primary" if primary else "secondary",
    )
    # Kept until the file is made: another edit may cut this run short.
    if st.session_state.get(_WANTED) == key:
        stem = re.sub(r"[^\w-]+", "-", name).strip("-")[:80] or "zetaflow"
        st.session_state[_MADE] = partial(_made, f"{stem}.{ending}", make)


def report_buttons(name: str, make: Callable[[Literal["pdf", "xlsx"]], bytes]) -> None:
    with st.container(horizontal=True):
        download(tr("Report (PDF)"), name, "pdf", partial(make, "pdf"), key="report-pdf", primary=True)
        download(tr("Workbook (xlsx)"), name, "xlsx", partial(make, "xlsx"), key="report-xlsx")


def deliver() -> None:
    """After the page: make the file that was asked for, and hand it to the browser."""
    with st.container(key="delivery"):
        if st.session_state.get(_WANTED):
            make, file = st.session_state.pop(_MADE, None), None
            try:
                if make is None:
                    display.notice(tr("No file was made, because the input needs mending."), "error")
                else:
                    with display.reported(), st.spinner(tr("Making the file…"), show_time=True):
                        file = make()
            except Exception:
                st.session_state[_WANTED] = None
                raise
            st.session_state.update({_WANTED: None, "download": file})
        file = st.session_state.get("download")
        if file and time.monotonic() < file["made_at"] + _OFFERED_S:
            scripted.mount("download", file)


def _made(name: str, make: Maker) -> dict[str, object]:
    content = make()
    data = b64encode(content.encode() if isinstance(content, str) else content).decode()
    return {"name": name, "base64": data, "token": secrets.token_hex(8), "made_at": time.monotonic()}
