"""Numbers as people type them: decimal commas, grouped thousands, dashes for nothing.

Cells, keys of files, flags, parameters and the app's fields are all read by `parse_number`. They differ only
in their `Notation`, which settles a number such as 1,200.
"""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from .language import tr
from .problems import quoted

_NOTHING = frozenset(
    ["", "-", "--", "---", "–", "—", "−", "n/a", "#n/a", "na", "nan", "null", "brak", "b.d."]
)
_LONGEST_NUMBER = 40
_SIGNS = str.maketrans("−–‒‐‑－．，", "------.,")
_SPACE_GROUPS = re.compile(r"[+-]?\d{1,3}(?:[\s'’]\d{3})+(?:[.,]\d*)?")
_PLAIN = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?")
# Nearly all numbers of a large file, which need no tidying and read in one way only.
_BARE = re.compile(r"-?\d{1,15}(?:\.\d\d?|\.\d{4,20})?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"),
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*")


class NumberError(ValueError):
    """Text that is no number, or could be two. Its message is for the user."""


class AmbiguousNumberError(NumberError):
    """Text whose one mark may be decimal or may group thousands; `decimal` and `whole` spell each."""

    def __init__(self, text: str, decimal: str, whole: str) -> None:
        message = tr(
            "{text} is ambiguous: its mark may be decimal or may group thousands. Write {large} or {small}.",
            text=quoted(text),
            large=whole,
            small=f"{text}0",
        )
        super().__init__(message)
        self.decimal, self.whole = decimal, whole


class Notation(NamedTuple):
    """Which marks are decimal in '1,234' and '1.234', and which groups; None where a sheet does not show."""

    decimal: str | None = None
    thousands: str | None = None


def is_nothing(text: str) -> bool:
    return text.strip().lower() in _NOTHING


def looks_like_number(text: str) -> bool:
    text = _tidy(text)
    return bool(_PLAIN.fullmatch(text) or _grouping_mark(text))


def parse_number(text: str, notation: Notation | None = None) -> float | None:
    """The number, or None for an empty cell or a dash. Anything else raises `NumberError`."""
    if _BARE.fullmatch(text):
        return float(text)
    if is_nothing(text):
        return None
    tidy = _tidy(text)
    if either := _EITHER.fullmatch(tidy):
        return _settle(tidy, either[1], notation or Notation())
    if mark := _grouping_mark(tidy):
        tidy = tidy.replace(mark, "")
    if _PLAIN.fullmatch(tidy) and math.isfinite(number := float(tidy.replace(",", "."))):
        return number
    raise NumberError(_why_not(text))


def notation_of(texts: Iterable[str], *, semicolons: bool = False) -> Notation:
    """Learn the marks from those numbers of a sheet that can be read in one way only."""
    decimals, groups = set(), set()
    for text in texts:
        if ("." in text or "," in text) and not _EITHER.fullmatch(tidy := _tidy(text)):
            if mark := _grouping_mark(tidy):
                groups.add(mark)
                decimals.add("." if mark == "," else ",")
            elif _PLAIN.fullmatch(tidy) and not tidy.endswith((".", ",")):
                decimals.add("," if "," in tidy else ".")
    if decimals == {"."}:
        # Between semicolons a comma is usually decimal, whatever one '4.1' in a title suggests.
        return Notation(".", "," if groups or not semicolons else None)
    if decimals == {","}:
        # Polish groups with spaces, so a point among decimal commas may well be a decimal point.
        return Notation(",", "." if groups else None)
    # Spreadsheets separate with semicolons because the comma is their decimal mark.
    return Notation(".,") if semicolons and not decimals else Notation()


def _tidy(text: str) -> str:
    if len(text) > _LONGEST_NUMBER:
        return ""
    text = text.strip().removeprefix("'").translate(_SIGNS).replace("- ", "-")
    return re.sub(r"[\s'’]", "", text) if _SPACE_GROUPS.fullmatch(text) else text


def _grouping_mark(text: str) -> str | None:
    return next((mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(text)), None)


def _settle(text: str, mark: str, notation: Notation) -> float:
    small, large = text.replace(",", "."), text.replace(mark, "")
    if mark == notation.thousands:
        return float(large)
    if mark in (notation.decimal or "."):
        return float(small)
    raise AmbiguousNumberError(text, small, large)


def _why_not(text: str) -> str:
    if _DATE.fullmatch(text):
        return tr(
            "{text} is a date; the spreadsheet may have turned a number into it. Type the number again.",
            text=quoted(text),
        )
    if text.startswith("="):
        return tr(
            "{text} is a formula with no saved result. Open the file in a spreadsheet, recalculate it "
            "(Ctrl+Shift+F9 in LibreOffice) and save it again.",
            text=quoted(text),
        )
    return tr("{text} is not a number. Type a number, or a dash for none.", text=quoted(text))
