"""What a report holds, before it is set as a PDF or written as a workbook."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from importlib.metadata import version
from typing import NamedTuple, ParamSpec

import altair as alt

from ..core import Problem
from ..core.presentation import Chart, Formula, Headline, Table
from ..network import Installation, Result
from .readers.settings import SettingGroup
from .views.wording import by_name, in_words, problems_in_words, table_in_words

Arguments = ParamSpec("Arguments")


class Picture(NamedTuple):
    """A chart as wide as the page. It is drawn on demand, since a workbook has no use for it."""

    draw: Callable[[], alt.LayerChart | None]


def picture(
    draw: Callable[Arguments, alt.LayerChart | None], *given: Arguments.args, **named: Arguments.kwargs
) -> Picture:
    return Picture(lambda: draw(*given, **named))


class Drawing(NamedTuple):
    title: str
    draw: Callable[[], str]


class Room(NamedTuple):
    """Ruled lines to write on by hand."""

    lines: int


class PageBreak(NamedTuple):
    """What follows starts page 2, unless what went before has run on to it. A report has one at most."""


Block = (
    str | Room | PageBreak | SettingGroup | Table | Chart | Picture | Drawing | Formula | Headline | Problem
)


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
    tight: bool = False  # its tables are set close, to save a page

    def in_words(self, result: Result | None = None) -> "Outline":
        """For a reader who has no file at hand: with headings for its keys, and names for its ids."""
        names = {**result.names.parts, **result.names.sections} if result else {}

        def worded(block: Block) -> Block:
            if isinstance(block, Problem):
                return problems_in_words([block], result)[0]
            if isinstance(block, Table):
                return table_in_words(block.model_copy(update={"note": by_name(block.note, names)}))
            return in_words(by_name(block, names)) if isinstance(block, str) else block

        chapters = [Chapter(title, list(map(worded, blocks))) for title, blocks in self.chapters]
        return replace(self, summary=list(map(worded, self.summary)), chapters=chapters)


def imprint() -> str:
    return f"Zetaflow {version('zetaflow')} · {date.today().isoformat()}"
