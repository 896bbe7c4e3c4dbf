"""The Installation page's tab of room loads: the building, its rooms, and what they need."""

from contextlib import suppress

import streamlit as st

from ...core import InputError, tr
from ...network import room_loads
from ...report.views.rooms import present_loads
from ..editing import editors
from ..project import current as project
from ..project.reading import current_installation
from ..widgets import display, results


def show() -> None:
    editors.settings(*editors.BUILDING)
    editors.table(project.ROOM_ROWS)
    display.caption(
        tr("A room's load goes to the radiators and floors that name it under Rooms and sections.")
    )
    with st.expander(tr("Element by element"), expanded=bool(project.ELEMENT_ROWS.rows)):
        editors.table(project.ELEMENT_ROWS)
    with suppress(InputError):  # the top of the page says what to mend
        shown = present_loads(room_loads(current_installation()))
        display.headlines(list(shown.headlines))
        for table in shown.tables:
            if not table.detail:
                display.table(table)
        results.details([table for table in shown.tables if table.detail])
