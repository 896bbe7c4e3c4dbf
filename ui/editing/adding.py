"""The small forms that add a room or a branch, and the question before a deletion."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import streamlit as st

from ...core import listed, quoted, tr
from ...report.diagram.canvas import Thing
from ..project import tree
from ..state import draft
from ..widgets import display, fields
from ..widgets.grid import Row
from . import edits

_FORM = "installation.add."


def buttons(at: str, pick: Callable[[Thing], None]) -> None:
    for name, label, form in (("room", tr("Add a room"), _room), ("branch", tr("Add a branch"), _branch)):
        if (box := fields.popover(label, f"add-{name}", "add")).open:
            with box, st.container(width=380):
                display.caption(tr("It branches off at {name}.", name=quoted(at)))
                add = form(at)
                if st.button(tr("Add it"), type="primary", key=f"add-{name}-now"):
                    with display.reported():
                        pick(add())
                        draft.drop(_FORM)
                        fields.close(f"add-{name}")


def question() -> None:
    """Shown while a deletion waits, because something hangs on what is to go."""
    if not (things := edits.asked()) or not (hanging := edits.hanging()):
        return
    names = listed([thing.id for thing in things])
    words = tr(
        "These hang on {names}: {others}.", names=names, others=listed([r.get("id", "") for r in hanging])
    )
    display.notice(words, "warning")
    choices: dict[Literal["all", "rejoin", "keep"], str] = {"all": tr("Delete them too")}
    if all(thing.kind == "section" for thing in things):
        start = (tree.section(things[0].id) or {}).get("from", "")
        choices["rejoin"] = tr("Join them to {name}", name=quoted(start))
    with st.container(horizontal=True, gap="xsmall"):
        for choice, label in (*choices.items(), ("keep", tr("Delete nothing"))):
            st.button(display.plain(label), key=f"delete-{choice}", on_click=edits.answer, args=(choice,))


def _room(at: str) -> Callable[[], Thing]:
    name = fields.text(tr("Name of the room"), _FORM + "name").strip()
    beside = edits.neighbour(at, is_floor=True).get("from") == at
    kinds = {"radiator": tr("Radiator"), "floor": tr("Floor")}
    is_floor = (
        fields.switch(tr("Heated by"), _FORM + "by", kinds, "floor" if beside else "radiator") == "floor"
    )
    labels = {"area_m2": tr("Area [m²]")} if is_floor or edits.room_to_scale(at) else {}
    given = _numbers(labels | {"load_w": tr("Load [W]"), "length_m": tr("Length [m]")})
    if tree.room(name):
        display.caption(tr("This room exists, so the new one shares its load."))
    return partial(edits.add_room, at, name, given, is_floor=is_floor)


def _branch(at: str) -> Callable[[], Thing]:
    name = fields.text(tr("Name of the branch"), _FORM + "name").strip()
    kinds: dict[edits.Branch, str] = {
        "junction": tr("A pair of pipes to a junction"),
        "manifold": tr("A pair of pipes to a manifold"),
        "mixer": tr("A mixing group with its manifold"),
        "overflow": tr("An overflow valve"),
        "header": tr("A low-loss header or a buffer, with a pump after it"),
    }
    kind = fields.choice(tr("What it is"), _FORM + "kind", kinds)
    given = {} if kind in ("overflow", "header") else _numbers({"length_m": tr("Length [m]")})
    if kind == "mixer":
        display.caption(tr("Add its first floor next: the group has no temperatures until then."))
    return partial(edits.add_branch, at, name, kind, given)


def _numbers(labels: dict[str, str]) -> Row:
    with st.container(horizontal=True):
        given = {
            key: fields.number(label, _FORM + key, blank=tr("guessed") if key == "length_m" else "")
            for key, label in labels.items()
        }
    return {key: value for key, value in given.items() if value is not None}
