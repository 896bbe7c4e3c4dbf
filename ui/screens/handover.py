"""What leaves the office: the project's details, a report for each reader, and the setting sheet."""

import streamlit as st

from ...core import tr
from ...report.setting_sheet import setting_sheet_html
from .. import shell
from ..editing import editors
from ..project import current as project
from ..project import menu, outcome
from ..project.outcome import Outcome
from ..widgets import display


def tab(worked: Outcome | None) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        display.heading(tr("The project's details"), tr("They head each report."))
        editors.settings(*editors.DETAILS, across=2)
        display.heading(tr("Reports"))
        menu.reports(worked, "handover", explained=True)
        shell.link("setting-sheet", tr("Show the setting sheet alone"))
    with right:
        _sheet(worked)


def show_sheet() -> None:
    """A page of its own, for a phone."""
    project.start()
    _sheet(outcome.current())
    shell.link("installation", tr("Back to the installation"))


def _sheet(worked: Outcome | None) -> None:
    if worked:
        with display.reported():
            st.html(setting_sheet_html(worked.installation, worked.result))
