"""A value of the format as the content of one cell, and back."""

import math
import re
from collections.abc import Callable
from typing import Any, Literal

from ....core import quoted, tr
from ....sheets.cells import as_text
from ....sheets.headers import fold

Kind = Literal["text", "component", "choice", "number", "flag", "list", "parts", "curve", "fittings"]
Content = str | float | bool | None

_FLAGS = dict.fromkeys(("true", "yes", "y", "x", "1", "tak", "prawda"), True) | dict.fromkeys(
    ("false", "no", "n", "0", "nie", "falsz"), False
)
# A comma between two digits is a decimal comma.
_BETWEEN_ENTRIES = re.compile(r"[;\n]|,(?!\d)")
_COUNT_FIRST = re.compile(r"(\d[\d.,]*)\s*(?:[×*]|x\s)\s*(\S+)")
_COUNT_LAST = re.compile(r"(\S+)\s+[x×*]\s*(\d[\d.,]*)")
_LONGEST_CELL = 32_767


class CellError(ValueError):
    """Its message is for the user."""


def is_empty(content: object) -> bool:
    """Data frames hold NaN where nothing was typed."""
    if isinstance(content, str):
        return not content.strip()
    return content is None or (isinstance(content, float) and math.isnan(content))


def to_cell(kind: Kind, value: Any) -> Content:
    if isinstance(value, dict | list | tuple):
        write = _WRITERS.get(kind, _word)
        return "; ".join(map(write, value.items() if isinstance(value, dict) else value)) or None
    if value is None or kind not in ("number", "flag"):
        return None if value is None else _word(value)
    return value  # type: ignore[no-any-return]


def from_cell(kind: Kind, content: str | float) -> Any:
    """Plain data for the models to check; numbers inside a list stay text until then."""
    if kind == "number":
        return content
    text = as_text(content).strip()[:_LONGEST_CELL]
    if kind == "flag":
        return (
            content if isinstance(content, bool) else _FLAGS.get(fold(text) if text.isalnum() else "", text)
        )
    if kind not in _READERS:
        return text
    return _READERS[kind]([entry.strip() for entry in _BETWEEN_ENTRIES.split(text) if entry.strip()])


def _word(value: object) -> str:
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _pair(pair: Any) -> str:
    return ": ".join(map(_word, pair)) if isinstance(pair, list | tuple) else _word(pair)


def _fitting(keys: Any) -> str:
    if not isinstance(keys, dict):
        return _word(keys)
    return " ".join(_word(value) if key == "type" else f"{key}={_word(value)}" for key, value in keys.items())


def _read_parts(entries: list[str]) -> dict[str, str]:
    parts = []
    for entry in entries:
        if found := _COUNT_FIRST.fullmatch(entry[:300]):
            parts.append((found[2], found[1]))
        elif found := _COUNT_LAST.fullmatch(entry[:300]):
            parts.append((found[1], found[2]))
        else:
            name, colon, count = entry.partition(":")
            parts.append((name.strip(), count.strip() if colon else "1"))
    return _once_each(parts)


def _read_curve(entries: list[str]) -> list[list[str]]:
    points = [[number.strip() for number in entry.split(":")] for entry in entries]
    if any(len(point) != 2 for point in points):
        raise CellError(tr("Write each point as flow: head, such as 0: 4; 1000: 3.5; 2000: 2."))
    return points


def _read_fittings(entries: list[str]) -> list[dict[str, str]]:
    fittings = []
    for entry in entries:
        name, *words = "=".join(piece.strip() for piece in entry.split("=")).split()
        if "=" in name or any(word.count("=") != 1 for word in words):
            raise CellError(tr("Write each fitting as its type and keys, such as bend angle_deg=90; exit."))
        fittings.append(_once_each([("type", name.lower()), *(word.partition("=")[::2] for word in words)]))
    return fittings


def _once_each(pairs: list[tuple[str, str]]) -> dict[str, str]:
    found: dict[str, str] = {}
    for name, value in pairs:
        if name in found:
            raise CellError(tr("{name} is given twice. Keep one.", name=quoted(name)))
        found[name] = value
    return found


_WRITERS: dict[str, Callable[[Any], str]] = {"parts": _pair, "curve": _pair, "fittings": _fitting}
_READERS: dict[str, Callable[[list[str]], Any]] = {
    "list": list,
    "parts": _read_parts,
    "curve": _read_curve,
    "fittings": _read_fittings,
}
