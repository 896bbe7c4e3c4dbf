"""Parts of a page that need a script of their own. Each is `ui/assets/NAME.js`, with no build step."""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from .fields import in_language

ASSETS = Path(__file__).parents[1] / "assets"


def mount(name: str, data: Mapping[str, Any], act: Callable[[Any], None] | None = None) -> None:
    """The script gets `data`, and `act` gets what it sends as "act". The page's style sheet holds for it."""
    key = f"scripted-{name}"

    def take() -> None:
        if act and (event := st.session_state[key].get("act")):
            act(event)

    component = st.components.v2.component(f"zetaflow_{name}", js=_script(name), isolate_styles=False)
    component(key=key, data=dict(data), on_act_change=in_language(take))


@cache
def _script(name: str) -> str:
    return (ASSETS / f"{name}.js").read_text("utf-8")
