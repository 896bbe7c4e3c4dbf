"""The library's sentences name a file's keys. On a page, each is called what its field is called."""

from collections.abc import Collection, Iterable

from ...core import Problem, later, tr
from ...core.presentation import Table
from ...network import Result
from ...report.views import wording

ASSUMPTION = later("Assumed uncertainty [%]")
ASSUMPTION_HELP = later(
    "Your own assumption: the standard uncertainty of each loss whose source states none. "
    "Left empty, each takes the spread of its class; with 0, they add nothing to the range."
)


def in_words(text: str) -> str:
    return wording.in_words(text, _heading)


def problems_in_words(problems: Iterable[Problem], result: Result | None = None) -> list[Problem]:
    """With a result, rooms and parts go by their names too."""
    return wording.problems_in_words(problems, result, _heading)


def at_places(problems: Iterable[Problem], places: Collection[str]) -> list[Problem]:
    """Without the file's keys, which the library adds after a place on the page."""

    def shortened(where: str) -> str:
        found = max((place for place in places if f"{place}, " in where), key=len, default="")
        return where[: where.index(found) + len(found)] if found else where

    return [problem.at(shortened(problem.where)) for problem in problems]


def table_in_words(table: Table) -> Table:
    return wording.table_in_words(table, _heading)


def _heading(key: str) -> str:
    return tr(ASSUMPTION) if key == "unstated_u_percent" else wording.heading_of(key)
