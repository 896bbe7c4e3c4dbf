"""Which quantity a column holds, and in what unit, from the one to three header cells above it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...core import Problem, Problems, quoted, suggestion, tr
from ...sheets import fold
from ...sheets.cells import column_index
from ...sheets.units import Unit, parse_unit, ways_to_read
from ..options import Options
from .columns import ALWAYS_READ, UNIT_KINDS, Column, Need

_ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"]
_NUMERAL = r"\d{1,3}|[ivx]{1,4}"
_SERIES_TITLE = re.compile(
    rf"\b(?:seria|series|serie)(?:\s+(?:pomiarowa|pomiarów|nr|no)\.?)*(?:[\s:#_-]*(\d{{1,3}})|[\s:#_-]+([ivx]{{1,4}}|[a-h]))\b"
    rf"|^({_NUMERAL})\.?\s+(?:seria|series)\b",
    re.IGNORECASE,
)
_REPEAT_WORDS = "(?:repeat|reading|trial|run|nr|no|pomiar|odczyt|proba|powtorzenie)?"
_REPEAT_LABEL = re.compile(rf"{_REPEAT_WORDS}({_NUMERAL})")
_WITH_REPEAT = re.compile(rf"(.+?){_REPEAT_WORDS}(\d)")
_OF_HEIGHTS = re.compile(
    r"^d?[hp]$|height|level|head|pressure|ometer|reading|wysokos|poziom|cisnie|ometr|odczyt|wskazan"
)
_OPENING_UNITS = ("%", "°", "turns", "obr", "obr.", "obroty")
_LETTERS = re.compile(r"([A-Z]{1,2})(?::([A-Z]{1,2}))?")
_ROWS = re.compile(r"(\d{1,5})(?::(\d{1,5}))?")


_Match = tuple[Column, int | None, str]  # with the number of a repeat, and the alias


@dataclass(frozen=True)
class Heading:
    index: int
    place: str  # the column's letter, or the row's number where runs go across
    text: str
    column: Column | None = None
    unit: Unit | None = None
    unit_text: str = ""
    repeat: int | None = None
    series: str | None = None  # a series' title stands here
    name: str = ""  # the alias that matched; t and Δt are both a time, but not one column twice

    @property
    def key(self) -> str | None:
        """None unless the column can be read."""
        return self.column.key if self.column and self.unit else None


def series_title(text: str) -> str | None:
    """'Seria pomiarowa II' → '2'."""
    found = _SERIES_TITLE.search(text[:200])
    return series_name((found[1] or found[2] or found[3]).upper()) if found else None


def without_series_title(text: str) -> str:
    """What else a header says: 'Δh, series 2 [mm]' → 'Δh [mm]'. A mere title says nothing."""
    if not _SERIES_TITLE.search(text[:200]):
        return text
    name, unit = ways_to_read(_SERIES_TITLE.sub("", text[:200]))[0]
    return f"{name.strip(' ,;:-')} [{unit}]".strip() if parse_unit(unit) else ""


def series_name(text: str) -> str:
    plain = text.strip(" .").casefold()
    if plain in _ROMAN:
        return str(_ROMAN.index(plain) + 1)
    if whole := re.fullmatch(r"0*(\d+)(?:[.,]0+)?", plain):
        return whole[1]
    return series_title(text) or text[:40]


class Vocabulary:
    """The columns that an experiment knows, with what the user said about places and units."""

    def __init__(self, needs: Sequence[Need], options: Options) -> None:
        self.needs = (*needs, *ALWAYS_READ)
        self.columns = {c.key: c for need in self.needs for way in need.ways for c in way}
        self.places, self.units = dict(options.column), dict(options.unit)
        for key, target in options.column.items():
            name, unit = ways_to_read(target)[0]
            if _LETTERS.fullmatch(name) and target.endswith("]"):
                self.places[key] = name
                self.units.setdefault(key, unit)
        self._by_alias: dict[str, list[Column]] = {}
        for column in self.columns.values():
            for alias in column.aliases if column.key not in self.places else ():
                self._by_alias.setdefault(alias, []).append(column)
        Problems(self._problems(options)).raise_any()

    def maps_by_place(self) -> bool:
        return any(_LETTERS.fullmatch(place) or _ROWS.fullmatch(place) for place in self.places.values())

    def is_header_word(self, text: str) -> bool:
        return bool(parse_unit(text)) or any(fold(name) in self._by_alias for name, _ in ways_to_read(text))

    def heading(self, index: int, place: str, parts: Sequence[str], *, across: bool) -> Heading:
        """`parts` are the header's cells from the top down."""
        text = " ".join(parts)
        candidates = list(self._mapped(index, parts, across)) or list(self._named(parts))
        for column, repeat, name in candidates:
            if unit := self._unit(column, _units_written(parts, column), text):
                return Heading(index, place, text, column, unit, unit.text, repeat, name=name)
        if not candidates or text.isdigit():
            return Heading(index, place, text, unit_text=next(iter(_units_written(parts, None)), ""))
        # 'v [ft/h²]' is reported as a flow in an unknown unit only if no other column gives the flow.
        column, repeat, _ = candidates[0]
        return Heading(
            index, place, text, column, None, next(iter(_units_written(parts, column)), ""), repeat
        )

    def _mapped(self, index: int, parts: Sequence[str], across: bool) -> Iterator[_Match]:
        names = {fold(name) for part in (*parts, " ".join(parts)) for name, _ in ways_to_read(part)} - {""}
        for key, place in self.places.items():
            if letters := _LETTERS.fullmatch(place):
                hit = not across and column_index(letters[1]) <= index <= column_index(
                    letters[2] or letters[1]
                )
            elif rows := _ROWS.fullmatch(place):
                hit = across and int(rows[1]) <= index + 1 <= int(rows[2] or rows[1])
            else:
                hit = fold(place) in names
            if hit:
                yield self.columns[key], None, ""

    def _named(self, parts: Sequence[str]) -> Iterator[_Match]:
        # Below the first cell, a bare unit is no name; but 'h' under 'Height' is one.
        named = [part for at, part in enumerate(parts) if at == 0 or not _is_bare_unit(part)]
        lowers, uppers = (
            [fold(n) for n, _ in ways_to_read(named[at])] if len(named) >= -at else [] for at in (-1, -2)
        )
        names: list[tuple[str, int | None]] = [(lower, None) for lower in lowers if not lower.isdigit()]
        names += [(upper + lower, None) for upper in uppers for lower in lowers]
        for lower in lowers:
            if (label := _REPEAT_LABEL.fullmatch(lower)) and (number := series_name(label[1])).isdigit():
                names += [(upper, int(number)) for upper in uppers]
            elif (
                (numbered := _WITH_REPEAT.fullmatch(lower))
                and numbered[1] != "h"
                and not numbered[1][-1].isdigit()
            ):
                names.append((numbered[1], int(numbered[2])))
        names += [(lower, None) for lower in lowers if lower.isdigit()]
        for name, repeat in names:
            yield from ((column, repeat, name) for column in self._by_alias.get(name, ()))

    def _unit(self, column: Column, written: Sequence[str], header: str) -> Unit | None:
        if column.dimension not in UNIT_KINDS:
            return Unit("other", 1.0, self.units.get(column.key) or next(iter(written), ""))
        if column.key in self.units and (column.key in self.places or not _is_another(column, written)):
            return parse_unit(self.units[column.key])
        if not written and column.dimension in self.units:
            return parse_unit(self.units[column.dimension])
        if (
            not written
            and column.dimension == "temperature"
            and ("temp" in fold(header) or column.key in self.places)
        ):
            return parse_unit("°C")
        unit = parse_unit(written[0]) if written else None
        return unit if unit and unit.kind in UNIT_KINDS[column.dimension] else None

    def _problems(self, options: Options) -> Iterator[Problem]:
        dimensions = {key: column.dimension for key, column in self.columns.items()}
        kinds = {
            dimension: dimension for dimension in dimensions.values() if dimension == "head"
        } | dimensions
        for flag, given, known in (
            ("--column", options.column, dimensions),
            ("--unit", options.unit, kinds),
            ("--zero", options.zero, dimensions),
        ):
            for key in (key for key in given if key not in known):
                message = tr(
                    "This experiment reads no {key}. It reads: {keys}.",
                    key=quoted(key),
                    keys=", ".join(known),
                )
                yield Problem(code="unknown-column", where=flag, message=message + suggestion(key, known))
        for key, text in self.units.items():
            unit = parse_unit(text)
            if (
                key in kinds
                and kinds[key] in UNIT_KINDS
                and not (unit and unit.kind in UNIT_KINDS[kinds[key]])
            ):
                example = self.columns[key].unit if key in self.columns else "mm"
                message = tr(
                    "{unit} is not a known unit of {key}. Try one such as {example}.",
                    unit=quoted(text),
                    key=key,
                    example=example,
                )
                yield Problem(code="unknown-unit", where="--unit", message=message)


def _is_another(column: Column, written: Sequence[str]) -> bool:
    """Whether the header's own unit shows another quantity of the same symbol, as with t [s] and t [°C]."""
    unit = parse_unit(written[0]) if written else None
    return unit is not None and unit.kind not in UNIT_KINDS[column.dimension]


def _is_bare_unit(part: str) -> bool:
    name, unit = ways_to_read(part)[0]
    return (bool(unit) and not name) or (part != "h" and bool(parse_unit(part))) or part in _OPENING_UNITS


def _units_written(parts: Sequence[str], column: Column | None) -> list[str]:
    """From the bottom up. A cell higher up counts only if it heads this column, unlike 'Pipe 2 m'."""
    units, below = [], None
    for part in reversed(parts):
        name, unit = ways_to_read(part)[0]
        if _is_bare_unit(part):
            units.append(part.strip("[]() "))
            continue
        if unit and (below is None or _heads(fold(name), below, column)):
            units.append(unit)
        below = below or fold(name)
    return units


def _heads(upper: str, lower: str, column: Column | None) -> bool:
    aliases = column.aliases if column else frozenset()
    is_repeat = lower.isdigit() or (lower[-1:].isdigit() and lower not in aliases)
    of_heights = column is not None and column.dimension == "head" and bool(_OF_HEIGHTS.search(upper))
    return upper in aliases or (not any(map(str.isdigit, upper)) and (is_repeat or of_heights))
