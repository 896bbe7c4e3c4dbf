"""Working results out: once for each state of the input, and with a sign of life while it takes long."""

from collections.abc import Callable, Collection
from contextlib import AbstractContextManager
from typing import NamedTuple, TypeVar

import streamlit as st

from ...catalogue import open_catalogue
from ...core import Problem, ZetaflowError, current_language, tr
from ...design import DesignResult, Weather, design
from ...design.basis.filling import has_loads, has_open_choices
from ...network import Installation, Result, solve
from ...report.views.wording import by_name
from ..state import draft
from ..widgets import display
from . import current as project
from . import pick_lists, weather
from .reading import DraftReader
from .wording import problems_in_words

Value = TypeVar("Value")

MODE = "project.mode"

_SAID, _LAST_GOOD = "problems-shown", "last-good"


class Outcome(NamedTuple):
    installation: Installation
    designed: DesignResult | None
    built: Result
    weather: Weather | None

    @property
    def result(self) -> Result:
        return self.designed or self.built

    @property
    def as_built(self) -> Installation:
        return self.designed.installation if self.designed else self.installation


def remembered(name: str, state: object, doing: str, work: Callable[[], Value]) -> Value:
    """The work's last value, while `state`, the language and the catalogue are as they were."""
    mark = (state, current_language(), open_catalogue().change_mark())
    known: tuple[object, Value] | None = st.session_state.get(f"remembered-{name}")
    if known is None or known[0] != mark:
        with st.spinner(display.plain(doing), show_time=True):
            known = st.session_state[f"remembered-{name}"] = mark, work()
    return known[1]


def of_project(name: str, doing: str, work: Callable[[Installation], Value]) -> Value | None:
    """Work on the open installation. Its errors are shown here, by row and column, and then it gives None."""
    reading = DraftReader()
    try:
        return remembered(
            name,
            (project.digest(), draft.get(MODE), weather.mark()),
            doing,
            lambda: work(reading.installation()),
        )
    except ZetaflowError as error:
        st.session_state[_SAID] = [
            problem.model_copy(update={"message": by_name(problem.message, pick_lists.names())})
            for problem in problems_in_words(reading.pointed(error.problems))
        ]
        display.errors(type(error)(*st.session_state[_SAID]))
        return None


def current() -> Outcome | None:
    if worked := of_project("outcome", tr("Working out the installation…"), _outcome):
        st.session_state[_SAID] = problems_in_words(worked.result.warnings, worked.result)
        st.session_state[_LAST_GOOD] = draft.get("project.opening"), worked
    return worked


def last_good() -> Outcome | None:
    """Of what is open, from before its input went wrong."""
    opening, worked = st.session_state.get(_LAST_GOOD, (None, None))
    return worked if opening == draft.get("project.opening") else None


def dimmed(name: str, is_stale: bool) -> AbstractContextManager[object]:
    """A container for a result, which is pale while the input has moved on."""
    return st.container(key=f"{'stale' if is_stale else 'fresh'}-{name}")


def said() -> list[Problem]:
    """The errors that `current` has shown, or else its result's warnings, in the page's words."""
    return list(st.session_state.get(_SAID, ()))


def said_of(sections: Collection[str], table: str = "") -> list[Problem]:
    """Those about one of these sections, or about a row of the table with this title."""
    return [
        problem
        for problem in said()
        if problem.level == "warning"
        and (set(problem.sections) & set(sections) or (table and problem.where.startswith(f"{table}, ")))
    ]


def _outcome(installation: Installation) -> Outcome:
    year = weather.for_installation(installation)
    if has_open_choices(installation) or (has_loads(installation) and draft.get(MODE) == "design"):
        designed = design(installation, weather=year)
        return Outcome(installation, designed, designed.as_built, year)
    built = solve(installation)
    return Outcome(installation, None, built, year if built.terminals else None)
