"""What every page shares: the bar with the pages and the language, the draft, and errors."""

import logging
import secrets
from importlib import import_module
from typing import Literal, NamedTuple

import streamlit as st

from ..core import Language, ZetaflowError, later, tr, use_language
from .state import draft, history
from .state.visitor import first_language
from .widgets import display, downloads, fields, scripted
from .widgets.scripted import ASSETS

_LANGUAGES: dict[Language, str] = {"en": "EN", "pl": "PL"}


class Screen(NamedTuple):
    path: str
    title: str
    module: str
    function: str = "show"
    scope: str = ""  # of undo; a page with none has no undo

    def show(self) -> None:
        getattr(import_module(f"{__package__}.screens.{self.module}"), self.function)()


HOME = Screen("home", later("Home"), "home")
MAIN = (
    Screen("installation", later("Installation"), "installation", scope="project"),
    Screen("energy", later("Pump and energy"), "energy", scope="project"),
    Screen("pump-swap", later("Pump swap"), "pump_swap", scope="swap"),
    Screen("estimate", later("Quick estimate"), "estimate", scope="estimate"),
    Screen("laboratory", later("Laboratory"), "lab.page", scope="lab"),
    Screen("catalogue", later("Catalogue"), "catalogue.page"),
)
FURTHER = (
    Screen("calculators", later("Calculators"), "calc", scope="calc"),
    Screen("experiments", later("Further experiments"), "lab.page", "show_further", "experiments"),
)
# Reached from other pages.
UNLISTED = (
    Screen("new-design", later("New design"), "new_design", scope="new"),
    Screen("setting-sheet", later("Setting sheet"), "handover", "show_sheet"),
)
SCREENS = (HOME, *MAIN, *FURTHER, *UNLISTED)


def run(home: str = HOME.path) -> None:
    st.set_page_config(page_icon=str(ASSETS / "icon.svg"), layout="wide")
    st.html(ASSETS / "style.css")
    with display.reported():
        draft.restore()
    history.record()
    language: Language = fields.chosen("language", _LANGUAGES, first_language(st.context.locale))
    with use_language(language):
        pages = {
            entry.path: st.Page(
                entry.show, title=tr(entry.title), url_path=entry.path, default=entry.path == home
            )
            for entry in SCREENS
        }
        st.session_state["pages"] = pages
        page = st.navigation(list(pages.values()), position="hidden")
        st.set_page_config(page_title=f"{page.title} · Zetaflow")
        screen = next(entry for entry in SCREENS if tr(entry.title) == page.title)
        # Before the page, so that long work puts no edit at risk, and after it for what its buttons changed.
        _store_draft(st.empty())
        _bar(screen, language)
        _name_streamlits_own()
        scripted.mount("page", {"language": language})
        try:
            with st.container(key=f"page-{screen.path}"):
                page.run()
            downloads.deliver()
        except ZetaflowError as error:
            display.errors(error)
        except Exception:
            logging.getLogger("zetaflow.ui").exception("The page failed")
            display.notice(
                tr("Zetaflow failed here. Your edits are kept; the terminal has the details."), "error"
            )
            st.html('<span class="zf-failure"></span>')
        _store_draft(st.empty())
    history.settle(screen.scope)
    # Tells a browser test that this run has reached its end.
    st.html(f'<span class="zf-run" id="run-{secrets.token_hex(4)}"></span>')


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


def _bar(current: Screen, language: Language) -> None:
    with st.container(key="bar", horizontal=True, vertical_alignment="center", gap="xxsmall"):
        if st.button("Zetaflow", key="brand", type="tertiary", help=tr(HOME.title)):
            go_to(HOME.path)
        with st.container(key="pages", horizontal=True, gap=None):
            for entry in (*MAIN, *FURTHER):
                rank = "main" if entry in MAIN else "further"
                # A button, since a link would drop an edit that is still waiting for a busy page.
                kind: Literal["primary", "secondary"] = "primary" if entry is current else "secondary"
                if st.button(tr(entry.title), key=f"go-{rank}-{entry.path}", type=kind):
                    go_to(entry.path)
        if current.scope:
            _undo_and_redo(current.scope)
        fields.switch(tr("Language"), "language", _LANGUAGES, language, labelled=False)


def _undo_and_redo(scope: str) -> None:
    for name, label, move, is_possible in (
        ("undo", tr("Undo (Ctrl+Z)"), history.undo, history.can_undo(scope)),
        ("redo", tr("Redo (Ctrl+Y)"), history.redo, history.can_redo(scope)),
    ):
        # Pale but never disabled, since the click may be what ends the edit that it is to undo.
        kind: Literal["secondary", "tertiary"] = "secondary" if is_possible else "tertiary"
        if st.button(label, key=name, icon=f":material/{name}:", type=kind, help=label):
            move(scope)
            st.rerun()
