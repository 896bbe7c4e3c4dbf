"""Rows that sum up the rows above them, and are no records themselves."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

from ..core import InputError
from .cells import Cell
from .headers import fold

Row = Sequence[Cell]

_LABEL = re.compile(
    r"(?:grand |sub-?)?(?:totals?|sum|suma|razem|[łl][ąa]cznie|og[óo][łl]em|w sumie|σ|∑|"
    r"(?P<mean>mean|average|[śs]redni[ao]))(?![\w-])",
    re.IGNORECASE,
)
_ROUNDING = 0.01


def total_rows(rows: Sequence[Row], labels: Sequence[str]) -> set[int]:
    """Which rows are totals. `labels` holds the first text of each, which may stand outside the table.

    A word alone does not make one, since a section may be called 'total'.
    """
    totals: set[int] = set()
    for at, label in enumerate(labels):
        named = _LABEL.match(label)
        if not (named or at == len(rows) - 1) or at == 0 or len(totals) > 200:
            continue
        above = [rows[index] for index in range(at) if index not in totals]
        since = rows[max(totals, default=-1) + 1 : at]
        if named:
            is_total = _is_named_total(rows[at], label, above, since, is_mean=bool(named["mean"]))
        else:
            is_total = _is_bare_total(rows[at], above)
        if is_total:
            totals.add(at)
    return totals


def _is_named_total(
    row: Row, label: str, above: Sequence[Row], since: Sequence[Row], *, is_mean: bool
) -> bool:
    figures = [at for at, cell in enumerate(row) if not cell.is_blank and cell.text != label]
    if not all(row[at].is_number or row[at].text[0] in "=0123456789" for at in figures):
        return False
    own = [at for at, cell in enumerate(row) if cell.text == label]
    if not own or all(_number(other[own[0]]) is not None for other in above[-3:]):
        return True  # the word stands beside the table, or in a column of numbers
    if any(fold(row[at].text).startswith(("sum", "ofsum", "average")) for at in figures):
        return True  # a formula with no saved result
    if any(_sums_up(row, at, rows, is_mean=is_mean) for at in figures for rows in (above, since)):
        return True
    if len(figures) == 1 and len(above) > 1 and _numbers(above, figures[0]) == [_number(row[figures[0]])]:
        return True  # the sum of a column that only one row fills
    has_figures_above = all(any(not other[at].is_blank for other in above) for at in figures)
    return has_figures_above and len(_lacking(row, above)) > 1


def _is_bare_total(row: Row, above: Sequence[Row]) -> bool:
    """Nothing but sums, and blank in the first column, which every other row fills."""
    figures = [at for at, cell in enumerate(row) if not cell.is_blank]
    if row[0].text or not figures:
        return False
    return all(_sums_up(row, at, above) for at in figures) and 0 in _lacking(row, above)


def _lacking(row: Row, above: Sequence[Row]) -> list[int]:
    return [at for at, cell in enumerate(row) if cell.is_blank and not any(o[at].is_blank for o in above)]


def _sums_up(row: Row, at: int, above: Sequence[Row], *, is_mean: bool = False) -> bool:
    numbers = _numbers(above, at)
    if len(numbers) < 2 or not (figure := _number(row[at])):
        return False
    return math.isclose(figure, sum(numbers) / (len(numbers) if is_mean else 1), rel_tol=_ROUNDING)


def _numbers(rows: Sequence[Row], at: int) -> list[float]:
    return [number for row in rows if (number := _number(row[at]))]


def _number(cell: Cell) -> float | None:
    with suppress(InputError):
        return cell.number()
    return None
