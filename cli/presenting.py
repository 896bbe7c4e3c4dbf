"""A `Presentation` in the terminal."""

from collections.abc import Sequence
from typing import Annotated

import typer

from ..core import tr
from ..core.presentation import Formula, Presentation, Table
from .output import print_heading, print_line, print_table

Details = Annotated[bool, typer.Option("--details", help="Also print every table and the formulas.")]


def print_presentation(presentation: Presentation, *, details: bool = False) -> None:
    print_heading(presentation.title)
    for text in (*map(str, presentation.headlines), *presentation.notes):
        print_line(text)
    for table in presentation.tables:
        if details or not table.detail:
            print_shown(table)
    if details and presentation.formulas:
        print_heading(tr("Formulas"))
        for formula in presentation.formulas:
            _print_formula(formula)


def print_shown(table: Table, left: Sequence[int] = ()) -> None:
    """With its note. Unless `left` names them, the columns of words are set to the left."""
    print_table(table.title, table.headers, table.text_rows(), left=left or table.word_columns())
    if table.note:
        print_line(table.note)


def _print_formula(formula: Formula) -> None:
    print_line(f"\n{formula.title}: {formula.expression}")
    if formula.example:
        print_line(f"  {formula.example}")
    for symbol in formula.symbols:
        print_line(f"  {symbol.symbol}: {symbol.meaning}" + (f" [{symbol.unit}]" if symbol.unit else ""))
