"""The library's sentences name a file's keys. On a page, each is called what its field is called."""

import re
from collections.abc import Collection, Iterable

from ...core import Problem, later, tr
from ...core.presentation import Table
from ...network.formats.workbook.rows import NODES, SECTIONS, SETTINGS
from . import current as project

ASSUMPTION = later("Assumed uncertainty [%]")
ASSUMPTION_HELP = later(
    "Your own assumption: the standard uncertainty of each loss whose source states none. "
    "Left empty, each takes the spread of its class; with 0, they add nothing to the range."
)

# The first branch passes over quoted text, which is the user's own.
_KEY = re.compile(r"(?<!\w)'[^']*'|`?\b([a-z]+(?:[._][a-z0-9]+)+)\b`?")
_SIDE = re.compile(r"'([^']*):(supply|return)'")


def in_words(text: str) -> str:
    def named(found: re.Match[str]) -> str:
        heading = found[1] and _heading(found[1])
        return tr("“{name}”", name=heading) if heading else found[0]

    return _KEY.sub(named, text)


def problems_in_words(problems: Iterable[Problem]) -> list[Problem]:
    return [
        problem.model_copy(
            update={"where": _SIDE.sub(_side, problem.where), "message": in_words(problem.message)}
        )
        for problem in problems
    ]


def at_places(problems: Iterable[Problem], places: Collection[str]) -> list[Problem]:
    """Without the file's keys, which the library adds after a place on the page."""

    def shortened(where: str) -> str:
        found = max((place for place in places if f"{place}, " in where), key=len, default="")
        return where[: where.index(found) + len(found)] if found else where

    return [problem.at(shortened(problem.where)) for problem in problems]


def table_in_words(table: Table) -> Table:
    return table.model_copy(update={"note": in_words(table.note)})


def _side(found: re.Match[str]) -> str:
    name = f"'{found[1]}'"
    return tr("{name} (supply)", name=name) if found[2] == "supply" else tr("{name} (return)", name=name)


def _heading(key: str) -> str:
    if key == "unstated_u_percent":
        return tr(ASSUMPTION)
    for sheet in (project.PRICE_ROWS, project.SEASON_ROWS, project.VARIANT_ROWS):
        if key == ".".join(sheet.form.path):
            return tr(sheet.title)
    # A terminal and a mixer have a supply_c too, for which the fluid's plain heading serves.
    fluid = (column for column in SETTINGS.columns if column.key.startswith("fluid."))
    columns = (*fluid, *SECTIONS.columns, *SETTINGS.columns, *NODES.columns)
    return next((column.heading for column in columns if f".{column.key}".endswith(f".{key}")), "")
