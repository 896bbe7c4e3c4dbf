"""Rows that sum up the others, such as a total or a mean, known by their label or by their arithmetic.

`summary_rows` is for readings, which are numbers alone. `total_rows` is for records, which have names.
"""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..core import InputError
from .cells import Cell
from .headers import fold

_MEAN = re.compile(
    r"mean|meanvalue|averages?|avg|sr|(?:wartosc)?sredni[ao]|mittel(?:wert)?|durchschnitt|moyenne|media"
    r"|promedio|prumer|gemiddelde?|ortalama|среднее|середнє|平均值?"
)
_SUM = re.compile(
    r"sums?|suma|(?:grand|sub)?totals?|razem|ogolem|lacznie|wsumie|summe|gesamt|somme|somma|totale|soucet"
    r"|celkem|toplam|сумма|итого|合计"
)
_OTHER_FIGURE = re.compile(r"mediana?|sd|std|stdev")
_OPENING_WORDS = re.compile(r"(?:grand |sub-?|w )?[\w∑]+(?![\w-])", re.IGNORECASE)
_ALSO_NAMES = ("sr", "media", "mittel")  # of a room or a section, so they mark no record as a total
_EXTREME = re.compile(r"(?:max|min|maks)(?:imum|imo|ymum)?|макс|мин")
_LEAST_ROWS = 3
_MOST_TOTALS = 200
_ROUNDING = 0.01
_DECIMALS = re.compile(r"[.,](\d+)")


class _Number(NamedTuple):
    value: float
    rounding: float


_Row = list[_Number | None]
_Cells = Sequence[Cell]


def is_summary_label(text: str) -> bool:
    """'Total', 'średnia', 'Mittelwert', 'max' and the like, standing alone."""
    return any(label.fullmatch(fold(text)) for label in (_MEAN, _SUM, _OTHER_FIGURE, _EXTREME))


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


def total_rows(rows: Sequence[_Cells], labels: Sequence[str]) -> set[int]:
    """Which rows are totals. `labels` holds the first text of each, which may stand outside the table.

    A word alone does not make one, since a section may be called 'total'.
    """
    totals: set[int] = set()
    for at, label in enumerate(labels):
        named = _opening_label(label)
        if not (named or at == len(rows) - 1) or at == 0 or len(totals) > _MOST_TOTALS:
            continue
        above = [rows[index] for index in range(at) if index not in totals]
        since = rows[max(totals, default=-1) + 1 : at]
        if named:
            is_total = _is_named_total(rows[at], label, above, since, is_mean=bool(_MEAN.fullmatch(named)))
        else:
            is_total = _is_bare_total(rows[at], above)
        if is_total:
            totals.add(at)
    return totals


def _is_named_total(
    row: _Cells, label: str, above: Sequence[_Cells], since: Sequence[_Cells], *, is_mean: bool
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
    if (
        len(figures) == 1
        and len(above) > 1
        and _values(above, figures[0]) == _values([row], figures[0]) != []
    ):
        return True  # the sum of a column that only one row fills
    has_figures_above = all(any(not other[at].is_blank for other in above) for at in figures)
    return has_figures_above and len(_lacking(row, above)) > 1


def _is_bare_total(row: _Cells, above: Sequence[_Cells]) -> bool:
    """Nothing but sums, and blank in the first column, which every other row fills."""
    figures = [at for at, cell in enumerate(row) if not cell.is_blank]
    if row[0].text or not figures:
        return False
    return all(_sums_up(row, at, above) for at in figures) and 0 in _lacking(row, above)


def _lacking(row: _Cells, above: Sequence[_Cells]) -> list[int]:
    return [at for at, cell in enumerate(row) if cell.is_blank and not any(o[at].is_blank for o in above)]


def _opening_label(text: str) -> str:
    """The word for a sum or a mean that the text opens with, folded."""
    found = _OPENING_WORDS.match(text)
    word = "" if not found else "sum" if found[0] in "σΣ∑" else fold(found[0])
    return word if word not in _ALSO_NAMES and (_SUM.fullmatch(word) or _MEAN.fullmatch(word)) else ""


def _sums_up(row: _Cells, at: int, above: Sequence[_Cells], *, is_mean: bool = False) -> bool:
    values, own = _values(above, at), _values([row], at)
    if len(values) < 2 or not own:
        return False
    return math.isclose(own[0], sum(values) / (len(values) if is_mean else 1), rel_tol=_ROUNDING)


def _values(rows: Sequence[_Cells], at: int) -> list[float]:
    return [number.value for row in rows if (number := _number(row[at])) and number.value]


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
