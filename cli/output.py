"""How every command prints: tables for people, or one JSON document."""

import json
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from pydantic import BaseModel

from ..core import Problem, tr
from ..core.problems import by_level

if TYPE_CHECKING:
    from rich.console import Console

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON document instead of tables.")]
Force = Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")]

_PIPE_WIDTH = 160


def print_json(document: BaseModel) -> None:
    print(document.model_dump_json(indent=1, by_alias=True))


def print_done(document: BaseModel, line: str, *, as_json: bool) -> None:
    """What a command made or changed: the document itself, or a line that says so."""
    if as_json:
        print_json(document)
    else:
        print_line(line)


def print_written(path: Path, warnings: Sequence[Problem] = (), *, as_json: bool) -> None:
    if as_json:
        print(
            json.dumps(
                {"file": str(path), "warnings": [dict(warning) for warning in warnings]}, ensure_ascii=False
            )
        )
    else:
        print_line(tr("Wrote {file}.", file=str(path)))
        print_warnings(warnings)


def print_heading(text: str) -> None:
    _console().print(f"\n{_plain(text)}", style="bold")


def print_line(text: str) -> None:
    _console().print(_plain(text))


def print_table(
    title: str, headers: Sequence[str], rows: Iterable[Sequence[str]], *, left: Sequence[int] = (0,)
) -> None:
    """A titled table of ready text; the columns in `left` hold words, the others numbers."""
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, header in enumerate(headers):
        table.add_column(_plain(header), justify="left" if index in left else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(_plain, row))
    print_heading(title)
    _console().print(table)


def print_warnings(warnings: Sequence[Problem]) -> None:
    """Those that ask for action, and under a heading of their own the notes."""
    for title, mark, problems in zip((tr("Warnings"), tr("Notes")), "!-", by_level(warnings), strict=True):
        if problems:
            print_heading(title)
        for problem in problems:
            print_line(f"{mark} {problem}")


def count_lines(printing: Callable[[], None]) -> int:
    """How many lines this would take on the screen. Nothing is shown."""
    with _console().capture() as captured:
        printing()
    return captured.get().count("\n")


def print_problems(problems: Sequence[Problem]) -> None:
    for problem in problems:
        print(_plain(str(problem)), file=sys.stderr)


def _plain(text: str) -> str:
    """Without control characters, so that a name cannot steer the terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() or c == "\n" else " " for c in text)


@cache
def _console() -> "Console":
    from rich.console import Console

    return Console(
        markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else _PIPE_WIDTH
    )
