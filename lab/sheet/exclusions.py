"""The cells and points that a user leaves out."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ...core import InputError, Problem, quoted, tr
from ...sheets import Cell
from ...sheets.cells import Span, column_index
from ...sheets.limits import MAX_COLUMNS

_CELLS = re.compile(r"(?:(.+)!)?\$?([a-z]{1,3})\$?(\d{1,7})(?::\$?([a-z]{1,3})\$?(\d{1,7}))?", re.IGNORECASE)
_ROW = re.compile(r"(?:(.+)!)?(?:row|line|wiersz)[\s:=]*(\d{1,7})", re.IGNORECASE)
_POINT = re.compile(r"(?:point|punkt)[\s:=]*(\d{1,7})", re.IGNORECASE)


@dataclass
class _Rule:
    text: str
    worksheet: str | None = None
    span: Span | None = None
    point: int | None = None

    def covers(self, cell: Cell, point: int) -> bool:
        if self.span is None:
            return point == self.point
        inside = (
            self.span.top <= cell.row <= self.span.bottom and self.span.left <= cell.column <= self.span.right
        )
        return (
            inside and (self.worksheet or cell.sheet.name).strip("'").casefold() == cell.sheet.name.casefold()
        )


class Exclusions:
    def __init__(self, texts: Sequence[str], keys: Collection[str]) -> None:
        entries = [part for text in texts for part in ([text] if "!" in text else text.split(","))]
        self._rules = [_rule(entry.strip(), keys) for entry in entries]
        self._hit: dict[str, set[str]] = {rule.text: set() for rule in self._rules}

    def covers(self, cell: Cell, point: int) -> bool:
        rules = [rule for rule in self._rules if rule.covers(cell, point)]
        for rule in rules:
            self._hit[rule.text].add(cell.sheet.name)
        return bool(rules)

    def problems(self) -> list[Problem]:
        """An exclusion that missed, or that hit several worksheets, is not what the user meant."""
        messages = [
            tr("{text} holds no reading. Check it against the sheet.", text=quoted(text))
            if not sheets
            else tr(
                "{text} is in several worksheets. Write {example}.",
                text=quoted(text),
                example=quoted(f"{min(sheets)}!{text}"),
            )
            for text, sheets in self._hit.items()
            if len(sheets) != 1
        ]
        return [Problem(code="bad-exclusion", where="--exclude", message=message) for message in messages]


def _rule(text: str, keys: Collection[str]) -> _Rule:
    if point := _POINT.fullmatch(text):
        return _Rule(text, point=int(point[1]))
    if row := _ROW.fullmatch(text):
        return _Rule(text, row[1], Span(int(row[2]) - 1, 0, int(row[2]) - 1, MAX_COLUMNS))
    # 'h5' names a tap as well as a cell, so the cell must be written 'H5'.
    if text not in keys and (cells := _CELLS.fullmatch(text)):
        top, bottom = sorted((int(cells[3]) - 1, int(cells[5] or cells[3]) - 1))
        left, right = sorted((column_index(cells[2]), column_index(cells[4] or cells[2])))
        return _Rule(text, cells[1], Span(top, left, bottom, right))
    message = tr(
        "{text} does not say what to leave out. "
        "Write a cell in capitals (G5), a range (B5:O6), row5 or point4.",
        text=quoted(text),
    )
    raise InputError.of("bad-exclusion", "--exclude", message)
