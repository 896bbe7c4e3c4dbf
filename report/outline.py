"""What a report holds, before it is set as a PDF or written as a workbook."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from importlib.metadata import version
from typing import NamedTuple, ParamSpec

import altair as alt

from ..core import Problem
from ..core.presentation import Chart, Formula, Headline, Table
from ..network import Installation

Arguments = ParamSpec("Arguments")


class Picture(NamedTuple):
    """A chart as wide as the page. It is drawn on demand, since a workbook has no use for it."""

    draw: Callable[[], alt.LayerChart | None]


def picture(
    draw: Callable[Arguments, alt.LayerChart | None], *given: Arguments.args, **named: Arguments.kwargs
) -> Picture:
    return Picture(lambda: draw(*given, **named))


class InputTable(Table):
    """Printed only: a workbook has the input worksheets in its place."""


class Drawing(NamedTuple):
    title: str
    draw: Callable[[], str]


class Room(NamedTuple):
    """Ruled lines to write on by hand."""

    lines: int


Block = str | Room | Table | Chart | Picture | Drawing | Formula | Headline | Problem


class Chapter(NamedTuple):
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Outline:
    kind: str  # such as 'Design report'
    title: str
    summary: Sequence[Block]
    chapters: Sequence[Chapter]
    installation: Installation | None = None  # a workbook carries it, to be read back


def imprint() -> str:
    return f"Zetaflow {version('zetaflow')} · {date.today().isoformat()}"
