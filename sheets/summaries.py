"""Rows that sum up the others, such as a total or a mean, known by their label or by their arithmetic."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..core import InputError
from .cells import Cell
from .headers import fold

_LABEL = re.compile(
    r"(?:mean|meanvalue|averages?|avg|median|mediana|sum|suma|sums|totals?|razem|ogolem|lacznie|sr|sd|std|stdev"
    r"|(?:wartosc)?sredni[ao]|mittel(?:wert)?|durchschnitt|summe|gesamt|moyenne|somme|media|promedio|somma"
    r"|totale|prumer|soucet|celkem|gemiddelde?|ortalama|toplam|среднее|сумма|итого|середнє|平均值?|合计)"
)
_EXTREME = re.compile(r"(?:max|min|maks)(?:imum|imo|ymum)?|макс|мин")
_LEAST_ROWS = 3
_DECIMALS = re.compile(r"[.,](\d+)")


class _Number(NamedTuple):
    value: float
    rounding: float


_Row = list[_Number | None]


def is_summary_label(text: str) -> bool:
    """'Total', 'średnia', 'Mittelwert', 'max' and the like, standing alone."""
    return bool(_LABEL.fullmatch(fold(text))) or is_extreme_label(text)


def is_extreme_label(text: str) -> bool:
    """'max' or 'min', which a true row may carry too."""
    return bool(_EXTREME.fullmatch(fold(text)))


def summary_rows(rows: Sequence[Sequence[Cell]], labelled: Sequence[bool]) -> list[int]:
    """The rows whose numbers all sum up the rows before them, or for the first row those after it.

    The largest or least values may well be a true row that is repeated, so they need a label or each other.
    """
    numbers = [[_number(cell) for cell in row] for row in rows]
    found: list[int] = []
    plain: list[_Row] = []
    group: list[_Row] = []  # since the last summary, as a series has its own
    for at, row in enumerate(numbers):
        kinds = _kinds(row, group, labelled[at])
        if len(plain) > len(group):
            kinds |= _kinds(row, plain, labelled[at])
        is_paired = bool(kinds) and any(
            kinds | _kinds(other, group, False) >= {"max", "min"} for other in numbers[at + 1 : at + 2]
        )
        follows = at - 1 in found[-1:]
        if "whole" in kinds or (kinds and (labelled[at] or is_paired or (follows and at >= len(rows) - 2))):
            found.append(at)
            continue
        if follows:
            group = []
        group.append(row)
        plain.append(row)
    is_headed = not found and bool(rows) and labelled[0] and _kinds(numbers[0], numbers[1:], True)
    return [0] if is_headed else found


def _number(cell: Cell) -> _Number | None:
    try:
        value = cell.number()
    except InputError:
        return None
    if value is None:
        return None
    decimals = _DECIMALS.search(cell.text)
    rounding = 0.51 * 10.0 ** -len(decimals[1] if decimals else "")
    return _Number(value, max(min(rounding, 0.02 * abs(value)), 1e-4 * abs(value)))


def _kinds(row: _Row, others: list[_Row], labelled: bool) -> set[str]:
    """What every number of the row is of its column: 'max', 'min', or 'whole' for a sum, mean or spread."""
    if len(others) < _LEAST_ROWS - labelled:
        return set()
    kinds, telling = {"whole", "max", "min"}, 0
    for at, own in enumerate(row):
        column = [number.value for other in others if (number := other[at])] if own else []
        if own is None or len(column) < 2:
            continue
        allowed = own.rounding * (len(column) if labelled else 1)  # the others were rounded too
        kinds &= {kind for kind, value in _figures(column) if abs(value - own.value) <= allowed}
        if not kinds:
            break
        telling += max(column) - min(column) > 8 * own.rounding
    return kinds if telling >= 2 - labelled else set()


def _figures(column: list[float]) -> list[tuple[str, float]]:
    count, total = len(column), sum(column)
    spread = math.dist(column, [total / count] * count)
    whole = (total, total / count, spread / math.sqrt(count - 1), spread / math.sqrt(count))
    return [*(("whole", value) for value in whole), ("max", max(column)), ("min", min(column))]
