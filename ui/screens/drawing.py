"""The Installation page's first tab: the schematic, on which things are picked, beside their editor."""

from functools import partial
from typing import Any

import streamlit as st

from ... import report
from ...core import tr
from ...core.problems import by_level
from ...report.diagram.canvas import Thing
from ...report.diagram.inks import ColourBy
from ...report.views.design_tables import settings_table
from ...report.views.network import largest_losses_table
from ...report.views.rooms import loops_table
from ..editing import edits, inspector
from ..project import current as project
from ..project import outcome, tree
from ..project.outcome import Outcome
from ..project.wording import table_in_words
from ..widgets import display, fields, scripted
from ..widgets.downloads import download

_COLOUR = "installation.colour"


def show(worked: Outcome | None) -> None:
    with st.container(key="workbench", horizontal=True, gap="medium"):
        with st.container(key="drawing"):
            if shown := worked or outcome.last_good():
                _drawing(shown, is_current=worked is not None)
            else:
                display.paragraph(tr("This is shown once the input is mended. Your edits are kept."))
        with st.container(key="inspector", width=462):
            inspector.show(worked)


def _drawing(shown: Outcome, *, is_current: bool) -> None:
    colours: dict[ColourBy, str] = {
        "side": tr("Supply and return"),
        "velocity": tr("Velocity"),
        "gradient": "Pa/m",
    }
    draw = partial(
        report.schematic,
        shown.as_built,
        shown.built,
        colour=fields.chosen(_COLOUR, colours),
        index_circuit=shown.designed.index_circuit if shown.designed else None,
    )
    with display.reported():
        svg = draw(pickable=True, warnings=by_level(outcome.said())[0])
        data = {
            "svg": svg,
            "size": display.picture_style(svg),
            "picked": inspector.picked(),
            "movable": tree.is_paired(),
            "stale": not is_current,
        }
        scripted.mount("drawing", data, act=_act)
        with st.container(horizontal=True, vertical_alignment="center"):
            fields.switch(tr("Colour by"), _COLOUR, colours, labelled=False)
            download(tr("Schematic (SVG)"), project.name(), "svg", draw, key="file-svg")
            display.caption(
                tr("Click a thing to change it. Drag a room onto a junction to move it.")
                if tree.is_paired()
                else ""
            )
    with outcome.dimmed("settings", not is_current):
        settings = [settings_table(shown.designed)] if shown.designed else [largest_losses_table(shown.built)]
        for table in (
            table for table in (*settings, loops_table(shown.built.floors, shown.built)) if table.rows
        ):
            display.table(table_in_words(table))


def _act(event: dict[str, Any]) -> None:
    thing = Thing(*event["thing"]) if event.get("thing") else None
    inspector.pick(thing)
    if thing and event["action"] == "delete":
        edits.delete([thing])
    elif thing and event["action"] == "move":
        row, to = tree.section(thing.id), tree.junction_at(Thing(*event["onto"]))
        if row and to:
            inspector.attempt(partial(edits.move, row, to))
