"""Leaving readings out, by hand or as the warnings suggest."""

import re
from collections.abc import Callable
from functools import partial

import streamlit as st

from ....core import Problem, listed, tr
from ....lab import Result, present
from ...state import draft
from ...widgets import display, fields
from .bench import Bench

_POINT = re.compile(r"point(\d+)")
_MOST_OFFERS = 8


def option(bench: Bench) -> dict[str, list[str]]:
    places = [*(f"point{number}" for number in _points(bench)), *_cells(bench)]
    return {"exclude": places} if places else {}


def use_all(bench: Bench) -> None:
    draft.put(f"{bench.sheet_key}.points", [])
    draft.put(f"{bench.sheet_key}.cells", "")


def show(bench: Bench, result: Result | None) -> None:
    """Without a result too, since leaving out too much or too little may be why there is none."""
    names = {number: tr("Point {number}", number=number) for number in _points(bench)}
    names |= {
        row.point: tr("Point {number}", number=row.point) for row in (result.readings if result else ())
    }
    left, right = st.columns(2)
    with left:
        key, blank = f"{bench.sheet_key}.points", tr("All are used")
        fields.choices(
            tr("Points to leave out"), key, dict(sorted(names.items())), _points(bench), blank=blank
        )
    with right:
        key, blank = f"{bench.sheet_key}.cells", tr("Such as G5; B7:D7")
        fields.text(tr("Single cells to leave out"), key, "; ".join(_cells(bench)), blank=blank)
    if result:
        offer_slips(bench, result)
        marked = [at for at, row in enumerate(result.readings) if row.point in _points(bench)]
        display.table(present(result).tables[-1], marked=marked)


def offer_slips(bench: Bench, result: Result) -> list[Problem]:
    """Each doubtful reading with a button that leaves it out. Gives the other warnings."""
    offers = [(warning, place) for warning in result.warnings if (place := _suggested(warning, result))]
    for at, (warning, place) in enumerate(offers[:_MOST_OFFERS]):
        point = _POINT.fullmatch(place)
        label = (
            tr("Leave out point {number}", number=point[1])
            if point
            else tr("Leave out {cell}", cell=place.rpartition("!")[2])
        )
        text = str(bench.reworded([warning])[0]).removeprefix(f"{result.sheet.file}, ")
        _with_button(text, "warning", label, f"lab-slip-{at}", partial(_leave_out, bench, place))
    if result.excluded:
        places = [*(tr("Point {number}", number=number) for number in _points(bench)), *_cells(bench)]
        text = tr("Not used: {places}.", places=listed(places, 12))
        _with_button(text, "info", tr("Use all readings"), "lab-use-all", partial(use_all, bench))
    offered = [warning for warning, _ in offers[:_MOST_OFFERS]]
    return [warning for warning in result.warnings if warning not in offered]


def _with_button(text: str, tone: display.Tone, label: str, key: str, action: Callable[[], None]) -> None:
    left, right = st.columns([6, 1], gap="xsmall", vertical_alignment="center")
    with left:
        display.notice(text, tone)
    right.button(display.plain(label), key=key, on_click=action, width="stretch")


def _suggested(warning: Problem, result: Result) -> str | None:
    """The place that the warning would have the command line leave out."""
    if not (advice := warning.message.partition("--exclude ")[2]):
        return None
    places = [f"point{row.point}" for row in result.readings]
    places += [reading.cell for row in result.readings for same in row.readings.values() for reading in same]
    return next((place for place in places if advice.startswith(f"{place}.")), None)


def _leave_out(bench: Bench, place: str) -> None:
    if point := _POINT.fullmatch(place):
        draft.put(f"{bench.sheet_key}.points", sorted({*_points(bench), int(point[1])}))
    else:
        draft.put(f"{bench.sheet_key}.cells", "; ".join([*_cells(bench), place]))


def _points(bench: Bench) -> list[int]:
    saved = [int(point[1]) for place in bench.start.get("exclude", ()) if (point := _POINT.fullmatch(place))]
    return list(draft.get(f"{bench.sheet_key}.points", saved))


def _cells(bench: Bench) -> list[str]:
    saved = "; ".join(place for place in bench.start.get("exclude", ()) if not _POINT.fullmatch(place))
    return [
        place.strip() for place in draft.get(f"{bench.sheet_key}.cells", saved).split(";") if place.strip()
    ]
