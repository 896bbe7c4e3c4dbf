"""The library's sentences name a file's keys and ids. On a page, each is called as its field is."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache

from ...core import Problem, later, tr
from ...core.presentation import Table
from ...network.formats.workbook.rows import ELEMENTS, NODES, ROOMS, SEASON, SECTIONS, SETTINGS, KeyColumn
from ...network.model import Installation
from ...network.results import Result

Heading = Callable[[str], str]

# Keys that have no column of their own.
_GROUPS = {
    "building": later("Building"),
    "elements": later("Walls, windows, roofs and floors"),
    "energy": later("Tariff, hours and efficiency"),
    "fluid": later("Fluid"),
    "measured": later("Preferred coefficients"),
    "source": later("Heat source"),
    "mean_head_m": later("Head [m]"),
    "mean_power_w": later("Real draw [W]"),
    "output_w_per_m": later("output, W/m"),
    "design.prices": later("Prices"),
    "design.season": later("Season"),
    "design.variants": later("Variants"),
    "design.vessel": later("Expansion vessel"),
    "design.radiators": later("Radiators"),
    "design.limits": later("Limits"),
}
_KEY = re.compile(
    r"['„`](?P<word>from|to|room|above|below|parts|zeta|senses|elements)['”`]"
    r"|'?\b(?P<plain>[a-z]+): (?P<value>true|auto|none|measured|colebrook)\b'?"
    r"|(?<!\w)'[^']*'"  # passes over other quoted text, which is the user's own
    r"|`?\b(?P<key>[a-z]+(?:[._][a-z0-9]+)+)\b`?"
)
LEFT_OPEN = later("the design picks")  # what `auto` is called
TEES_FOUND = later("from the junctions and the flows")
_VALUES = {
    "auto": LEFT_OPEN,
    "true": later("yes"),
    "none": later("none"),
    "measured": later("measured"),
    "colebrook": "Colebrook–White",
}
# A quoted name, or a catalogue id that stands bare, perhaps with its setting.
_NAMED = re.compile(r"(?<!\w)'([^']*)'|(?<![\w/-])([a-z0-9]+(?:[-.][a-z0-9]+)+)(?:@(\S+))?")


def heading_of(key: str) -> str:
    """What the workbook calls a key, or nothing."""
    if key in _GROUPS:
        return tr(_GROUPS[key])
    column = _columns().get(key)
    return column.heading if column else ""


@cache
def _columns() -> dict[str, KeyColumn]:
    """By every ending of their dotted keys."""
    # A terminal and a mixer have a supply_c too, for which the fluid's plain heading serves.
    fluid = [column for column in SETTINGS.columns if column.key.startswith("fluid.")]
    others = (
        column for form in (SECTIONS, SETTINGS, NODES, ROOMS, ELEMENTS, SEASON) for column in form.columns
    )
    found: dict[str, KeyColumn] = {}
    for column in (*fluid, *others):
        steps = column.key.split(".")
        for start in range(len(steps)):
            found.setdefault(".".join(steps[start:]), column)
    return found


def in_words(text: str, heading: Heading = heading_of) -> str:
    def named(found: re.Match[str]) -> str:
        key, value = found["key"] or found["plain"] or found["word"], found["value"]
        if not (name := key and heading(key)):
            return found[0]
        words = {"auto": TEES_FOUND} if key == "tees" else _VALUES
        return tr("“{name}”", name=f"{name}: {tr(words.get(value, value))}" if value else name)

    return _KEY.sub(named, text)


def _keys_in_words(where: str, heading: Heading) -> str:
    """In a place, whatever is quoted is a name, even 'room'."""
    pieces = re.split(r"((?<!\w)'[^']*')", where)
    return "".join(piece if at % 2 else in_words(piece, heading) for at, piece in enumerate(pieces))


def table_in_words(table: Table, heading: Heading = heading_of) -> Table:
    rows = [
        [
            heading(cell) or cell if isinstance(cell, str) and cell.startswith("spreads.") else cell
            for cell in row
        ]
        for row in table.rows
    ]
    return table.model_copy(update={"note": in_words(table.note, heading), "rows": rows})


def problems_in_words(
    problems: Iterable[Problem], result: Result | None = None, heading: Heading = heading_of
) -> list[Problem]:
    """With a result, rooms and parts go by their names too."""
    return [
        problem.model_copy(
            update={
                "where": heading(problem.where) or _keys_in_words(problem.where, heading),
                "message": in_words(problem.message, heading),
            }
        )
        for problem in problems_by_name(problems, result)
    ]


def problems_by_name(problems: Iterable[Problem], of: Result | Installation | None = None) -> list[Problem]:
    """The keys stay, for whoever edits the file."""
    if isinstance(of, Installation):
        names = of.section_names()
    else:
        names = {**of.names.parts, **of.names.sections} if of else {}
    return [
        problem.model_copy(
            update={"where": by_name(problem.where, names), "message": by_name(problem.message, names)}
        )
        for problem in problems
    ]


def by_name(text: str, names: Mapping[str, str]) -> str:
    def named(found: re.Match[str]) -> str:
        in_quotes, bare, setting = found.groups()
        if in_quotes in names:
            return f"'{names[in_quotes]}'"
        if bare not in names:
            return found[0]
        return tr("{name} at {setting}", name=names[bare], setting=setting) if setting else names[bare]

    return _NAMED.sub(named, text)
