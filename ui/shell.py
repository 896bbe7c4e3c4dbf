"""What every page shares: the bar with the pages and the language, the draft, and errors."""

import json
import logging
import secrets
from importlib import import_module
from pathlib import Path
from typing import Literal, NamedTuple

import streamlit as st

from ..core import Language, ZetaflowError, later, tr, use_language
from .state import draft
from .state.visitor import first_language
from .widgets import display, downloads, fields

ASSETS = Path(__file__).with_name("assets")

_LANGUAGES: dict[Language, str] = {"en": "EN", "pl": "PL"}


class Screen(NamedTuple):
    path: str
    title: str
    module: str
    function: str = "show"

    def show(self) -> None:
        getattr(import_module(f"{__package__}.screens.{self.module}"), self.function)()


MAIN = (
    Screen("estimate", later("Quick estimate"), "estimate"),
    Screen("installation", later("Installation"), "installation"),
    Screen("energy", later("Pump and energy"), "energy"),
    Screen("pump-swap", later("Pump swap"), "pump_swap"),
    Screen("laboratory", later("Laboratory"), "lab.page"),
    Screen("catalogue", later("Catalogue"), "catalogue.page"),
)
FURTHER = (
    Screen("calculators", later("Calculators"), "calc"),
    Screen("experiments", later("Further experiments"), "lab.page", "show_further"),
)


def run(home: str = MAIN[0].path) -> None:
    downloads.begin_run()
    st.set_page_config(page_icon=str(ASSETS / "icon.svg"), layout="wide")
    st.html(ASSETS / "style.css")
    with display.reported():
        draft.restore()
    language: Language = fields.chosen("language", _LANGUAGES, first_language(st.context.locale))
    with use_language(language):
        pages = {
            entry.path: st.Page(
                entry.show, title=tr(entry.title), url_path=entry.path, default=entry.path == home
            )
            for entry in (*MAIN, *FURTHER)
        }
        st.session_state["pages"] = pages
        page = st.navigation(list(pages.values()), position="hidden")
        st.set_page_config(page_title=f"{page.title} · Zetaflow")
        # Before the page, so that long work puts no edit at risk, and after it for what its buttons changed.
        _store_draft(st.empty())
        _bar(page.title, language)
        _name_streamlits_own()
        try:
            page.run()
        except ZetaflowError as error:
            display.errors(error)
        except Exception:
            logging.getLogger("zetaflow.ui").exception("The page failed")
            display.notice(
                tr("Zetaflow failed here. Your edits are kept; the terminal has the details."), "error"
            )
            st.html('<span class="zf-failure"></span>')
        _store_draft(st.empty())
    downloads.end_run()
    # Tells a browser test that this run has reached its end.
    st.html(f'<span class="zf-run" id="run-{secrets.token_hex(4)}"></span>')
    st.html(
        f"<script>document.documentElement.lang = {json.dumps(language)}</script>",
        unsafe_allow_javascript=True,
    )


def link(path: str, label: str = "") -> None:
    """A link to another page that keeps this tab's draft."""
    page = st.session_state["pages"][path]
    st.page_link(page, label=display.plain(label or page.title), query_params=draft.address())


def go_to(path: str) -> None:
    st.switch_page(st.session_state["pages"][path], query_params=draft.address())


def _store_draft(place: "st.delta_generator.DeltaGenerator") -> None:
    try:
        draft.store()
    except ZetaflowError as error:
        with place:
            display.notice(tr("A reload would lose your edits. {reason}", reason=str(error)), "warning")


def _name_streamlits_own() -> None:
    """The style sheet puts these words in place of the uploader's, which are English only."""
    words = f'--zf-choose: "{tr("Choose a file")}"; --zf-drop: "{tr("or drop it here")}";'
    st.html(f"<style>:root {{ {words} }}</style>")


def _bar(current: str, language: Language) -> None:
    with st.container(key="bar", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html('<span class="zf-brand"><i>ζ</i>Zetaflow</span>', width="content")
        for entry in (*MAIN, *FURTHER):
            if entry is FURTHER[0]:
                st.space("stretch")
            rank = "main" if entry in MAIN else "further"
            # A button, since a link would drop an edit that is still waiting for a busy page.
            kind: Literal["primary", "secondary"] = "primary" if tr(entry.title) == current else "secondary"
            if st.button(tr(entry.title), key=f"go-{rank}-{entry.path}", type=kind):
                go_to(entry.path)
        fields.switch(tr("Language"), "language", _LANGUAGES, language, labelled=False)
