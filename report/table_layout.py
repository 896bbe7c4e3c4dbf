"""Column widths for a printed table, shared out as a browser would."""

import re
from collections.abc import Sequence
from typing import Any

from ..core import tr
from ..core.presentation import Figure, Table, entry_text
from .style import em_width, one_line

MOST_ROWS = 600

_SIZE_PT, _CROWDED_SIZE_PT = 8.3, 7.6
_INSET_EM = 0.45
_LONG_WORD = re.compile(r"[^\s/-]{24}(?=[^\s/-]{4})")
_BREAKS = re.compile("[ \N{ZERO WIDTH SPACE}]|(?<=[^ ]{12}[/-])")
_HELD_TOGETHER = re.compile(r" ([=±]) ")
_UNIT = re.compile(r"\[[^]]{1,12}]|\S+/\S+")
_NUMERIC = re.compile(r"[-+−–±…∞%\d\s.,;e]*")
_LONGEST_CELL = 1500
_NEVER_WRAPPED_EM = 8


def breakable(text: str, most: int = _LONGEST_CELL) -> str:
    """With a chance to break inside a very long word, which would otherwise run off the page."""
    return _LONG_WORD.sub("\\g<0>\N{ZERO WIDTH SPACE}", one_line(text, most))


def heading_text(text: str) -> str:
    """A short label, which may wrap anywhere but within a unit or 'η = 0.7'."""
    joined = _HELD_TOGETHER.sub("\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}", breakable(text))
    return _UNIT.sub(lambda unit: unit[0].replace("/", "/\N{WORD JOINER}"), joined)


def table_block(table: Table, width_pt: float) -> dict[str, Any]:
    rows = [
        [
            str(e).replace(" ", "\N{NO-BREAK SPACE}") if isinstance(e, Figure) else breakable(entry_text(e))
            for e in row
        ]
        for row in table.rows[:MOST_ROWS]
    ]
    headers = [heading_text(header) for header in table.headers]
    columns = list(zip(*rows, strict=True))
    words = [not all(map(_NUMERIC.fullmatch, column)) for column in columns]
    # Words need more room where they follow figures, which are set to the right.
    indents = [_INSET_EM + (is_words and at > 0 and not words[at - 1]) for at, is_words in enumerate(words)]
    least, most = zip(*map(_needs, headers, columns, indents), strict=True)
    roomy = [max(width, 1.06 * em_width(header) + 2) for width, header in zip(most, headers, strict=True)]
    most = tuple(roomy) if sum(roomy) * _SIZE_PT <= width_pt else most
    size_pt = min(_SIZE_PT, max(width_pt / sum(most), _CROWDED_SIZE_PT), width_pt / sum(least))
    note = table.note
    if len(table.rows) > MOST_ROWS:
        cut = tr(
            "The first {shown} of {count:,} rows; the workbook has all.",
            shown=MOST_ROWS,
            count=len(table.rows),
        )
        note = f"{cut} {note}"
    return {
        "type": "table",
        "title": breakable(table.title),
        "note": breakable(note),
        "headers": headers,
        "rows": rows,
        "size": size_pt,
        "widths": _shared_out(least, most, width_pt / size_pt),
        "short": len(rows) <= 12 and sum(len(cell) for row in rows for cell in row) < 1500,
        "leads": bool(table.group),  # it stays with its group's charts
        "words": words,
        "indents": indents,
    }


def _needs(header: str, cells: Sequence[str], indent: float) -> tuple[float, float]:
    """The least width of a column, and the width at which no cell wraps; in ems."""
    longest = max(map(em_width, set(cells)))
    words = {word for text in set(cells) for word in _BREAKS.split(text)}
    heading = 1.06 * max(map(em_width, _BREAKS.split(header)))
    least = max(heading, min(longest, _NEVER_WRAPPED_EM), *map(em_width, words))
    return least + indent + _INSET_EM, max(least, longest, 0.6 * em_width(header)) + indent + _INSET_EM


def _shared_out(least: Sequence[float], most: Sequence[float], width: float) -> list[float]:
    """Columns that need little more are satisfied first, so that only the long texts wrap."""
    if sum(most) <= width:
        return list(most)
    widths, spare = list(least), width - sum(least)
    waiting = sorted(range(len(least)), key=lambda at: most[at] - least[at])
    for turn, at in enumerate(waiting):
        given = min(most[at] - least[at], spare / (len(waiting) - turn))
        widths[at], spare = widths[at] + given, spare - given
    return widths
