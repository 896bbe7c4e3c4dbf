"""An uploaded file that outlives the page, the language and a reload.

The draft is written at every edit, so it holds only the file's digest. The bytes are a draft of their own.
"""

import base64
import hashlib
from typing import NamedTuple

import streamlit as st

from ...catalogue import open_catalogue
from ...core.files import check_size
from ...sheets.limits import MAX_FILE_BYTES
from ..state import draft
from . import display


class KeptFile(NamedTuple):
    name: str
    data: bytes
    is_new: bool = False  # it arrived in this run


def upload(label: str, key: str) -> KeptFile | None:
    """The file that was uploaded last. The widget is emptied each time, so the caller shows the name."""
    count = st.session_state.get(f"{key}-count", 0)
    arrived = st.session_state.get(f"{key}-{count}")
    if arrived is not None:
        count = st.session_state[f"{key}-count"] = count + 1
    st.file_uploader(display.plain(label), key=f"{key}-{count}", max_upload_size=MAX_FILE_BYTES // 2**20)
    if arrived is None:
        return _kept(key)
    data = arrived.getvalue()
    check_size(len(data), MAX_FILE_BYTES, arrived.name)
    digest = hashlib.sha256(data).hexdigest()
    open_catalogue().drafts.put(f"file-{digest}", base64.b64encode(data).decode())
    draft.put(key, {"name": arrived.name, "digest": digest})
    return KeptFile(arrived.name, data, is_new=True)


def _kept(key: str) -> KeptFile | None:
    about = draft.get(key)
    text = about and open_catalogue().drafts.get(f"file-{about['digest']}")
    return KeptFile(about["name"], base64.b64decode(text)) if isinstance(text, str) else None
