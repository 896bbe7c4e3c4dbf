"""The home page: the three jobs, and the work that is waiting."""

from collections.abc import Callable
from datetime import datetime
from functools import partial

import streamlit as st

from ...catalogue import open_catalogue
from ...core import later, tr
from .. import shell
from ..project import current as project
from ..project import menu
from ..widgets import display

_MOST_PROJECTS = 8
_JOBS = (
    (
        "new-design",
        "home_work",
        later("Design a system"),
        later("From your rooms to pipe sizes, radiators or floors, valve settings, a pump and a parts list."),
    ),
    (
        "pump-swap",
        "payments",
        later("Check a pump's cost"),
        later("What the pump that you have costs a year, and whether a new one pays."),
    ),
    (
        "laboratory",
        "science",
        later("Reduce a lab sheet"),
        later("From manometer readings to ζ, λ or Kv with their uncertainty, beside the catalogue's."),
    ),
)


def show() -> None:
    display.title(
        tr("The hydraulics of central heating"), tr("Every number has its source and its uncertainty.")
    )
    for column, (path, icon, title, words) in zip(st.columns(3, gap="medium"), _JOBS, strict=True):
        with column, st.container(key=f"job-{path}", border=True, height="stretch"):
            if st.button(tr(title), icon=f":material/{icon}:", type="primary", width="stretch"):
                shell.go_to(path)
            display.paragraph(tr(words))
    recent, unsaved, _ = st.columns(3, gap="medium")
    with recent, display.reported():
        _recent()
    with unsaved, display.reported():
        _unsaved()


def _recent() -> None:
    display.heading(tr("Recent projects"))
    saved = sorted(open_catalogue().projects.page().projects, key=lambda known: known.saved_at, reverse=True)
    for at, known in enumerate(saved[:_MOST_PROJECTS]):
        open_it = partial(menu.open_saved, known.name, known.version, known.version)
        _entry(f"saved-{at}", known.name, menu.when(known.saved_at), open_it)
    if not saved:
        display.caption(tr("No project is saved yet."))
        _entry("example", tr("Look at an example house"), "", partial(project.open_template, "rooms"))


def _unsaved() -> None:
    if project.is_edited() or project.set_aside():
        display.heading(tr("Unsaved work"))
    if project.is_edited():
        _entry("open", project.name(), tr("open now"), lambda: None)
    for entry in project.set_aside()[:_MOST_PROJECTS]:
        when = menu.when(datetime.fromisoformat(entry.at))
        _entry(entry.key, entry.name, when, partial(project.bring_back, entry))


def _entry(key: str, name: str, remark: str, open_it: Callable[[], None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(display.plain(name), key=f"home-{key}", type="tertiary", icon=":material/description:"):
            open_it()
            shell.go_to("installation")
        display.caption(remark)
