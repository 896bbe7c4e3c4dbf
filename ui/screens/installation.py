"""The Installation page: the answer on top, and under it the input and the detail, tab by tab."""

import streamlit as st

from ...core import tr
from ...design.basis.filling import has_loads, has_open_choices
from ..editing import editors
from ..project import current as project
from ..project import outcome
from ..project.menu import head
from ..project.wording import problems_in_words
from ..widgets import answers, display, fields
from . import drawing, handover, installation_views, room_loads


def show() -> None:
    project.start()
    top = st.container()
    # One container whatever it holds, so that an error does not move the table that is being edited.
    with st.container(key="answer"):
        worked = outcome.current()
        if shown := worked or outcome.last_good():
            with outcome.dimmed("answer", worked is None):
                _answer(shown)
    with top:
        head(worked)
    views = installation_views.VIEWS
    inputs = {
        "schematic": tr("Drawing"),
        "loads": tr("Room loads"),
        "rooms": tr("Rooms and sections"),
        "options": tr("Plant and options"),
    }
    titles = {name: tr(title) for name, (title, _) in views.items()}
    tab = fields.tabs("installation.tab", inputs | titles | {"handover": tr("Hand over")})
    with st.container(key=f"installation-{tab}"):
        if tab == "schematic":
            drawing.show(worked)
        elif tab == "rooms":
            _rooms()
        elif tab == "loads":
            room_loads.show()
        elif tab == "options":
            _options(worked)
        elif tab == "handover":
            handover.tab(worked)
        elif shown:
            with outcome.dimmed("view", worked is None):
                views[tab][1](shown)
        else:
            display.paragraph(tr("This is shown once the input is mended. Your edits are kept."))


def _answer(worked: outcome.Outcome) -> None:
    if worked.designed:
        answers.show([*answers.designed(worked.designed)])
    else:
        answers.show([*answers.solved(worked.built, tr("Pump pressure")), *answers.heat(worked.built)])
    display.warnings(problems_in_words(worked.result.warnings, worked.result), folded=True)


def _rooms() -> None:
    is_paired = project.setting("layout") == "two-pipe"
    editors.sections(
        project.ROOMS, tr("One row a radiator. The design sets the valves and picks missing radiators.")
    )
    hint = tr("Length and fittings are those of one pipe of the pair.") if is_paired else ""
    editors.sections(project.MAINS, hint)
    display.caption(
        tr(
            "Double-click a cell to edit it, and use Paste rows for rows from a spreadsheet. "
            "To delete a row, tick its left edge and press Delete. A figure marked ≈ is a guess."
        )
    )


def _options(worked: outcome.Outcome | None) -> None:
    editors.settings("name", "layout", "pipe_series", "tees", "design.radiators.series", across=5)
    editors.settings("fluid.supply_c", "fluid.return_c", "fluid.glycol", "fluid.glycol_fraction")
    if project.setting("layout") == "two-pipe":
        display.heading(tr("Plant"), tr("The boiler or heat pump, with its own loss and its pump."))
        editors.settings("plant.at", "plant.loss.kpa", "plant.loss.at_l_h", "plant.kv")
        editors.settings("plant.pump", "plant.pump.curve", across=2)
    editors.settings("source.kind", "source.price_per_kwh", "source.least_flow_l_h")
    with st.container():
        if worked and has_loads(worked.installation) and not has_open_choices(worked.installation):
            modes = {"solve": tr("Solve it as built"), "design": tr("Design the valve settings")}
            fields.switch(tr("Nothing is left to the design"), outcome.MODE, modes)
    for title, keys in editors.further_settings():
        if (box := st.expander(tr(title), key=f"options-{keys[0]}", on_change="rerun")).open:
            with box:
                editors.settings(*keys)
    with st.expander(tr("Heights, fixed pressures and draws")):
        editors.table(project.NODE_ROWS)
