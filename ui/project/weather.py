"""The user's own weather. It is kept beside the open installation, until the page is reloaded."""

from typing import NamedTuple

import streamlit as st

from ...core import tr
from ...design import Weather, read_weather
from ...network import Installation
from ..widgets import display

_UPLOADED, _COUNT = "uploaded-weather", "weathers-read"


class _Uploaded(NamedTuple):
    name: str
    mark: int
    weather: Weather


def has_source(installation: Installation) -> bool:
    return bool(installation.source and installation.source.kind)


def for_installation(installation: Installation) -> Weather | None:
    """The uploaded year, where it has a use."""
    uploaded: _Uploaded | None = st.session_state.get(_UPLOADED)
    return uploaded.weather if uploaded and has_source(installation) else None


def mark() -> int | None:
    """Tells one year's results from another's."""
    uploaded: _Uploaded | None = st.session_state.get(_UPLOADED)
    return uploaded.mark if uploaded else None


def uploader() -> None:
    count = st.session_state.get(_COUNT, 0)
    if uploaded := st.session_state.get(_UPLOADED):
        display.caption(tr("The weather is that of {file}, until the page is reloaded.", file=uploaded.name))
        if st.button(tr("Back to the built-in weather"), icon=":material/undo:", type="tertiary"):
            del st.session_state[_UPLOADED]
            st.rerun()
    elif file := st.file_uploader(tr("Your own weather: an EPW file or a sheet"), key=f"weather-{count}"):
        with display.reported():
            st.session_state[_UPLOADED] = _Uploaded(
                file.name, count, read_weather(file.getvalue(), file.name)
            )
            st.session_state[_COUNT] = count + 1
            st.rerun()
