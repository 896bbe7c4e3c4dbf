"""Which quantity a column holds, and in what unit, from the one to three header cells above it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ...core import InputError, Problem, Problems, quoted, suggestion, tr
from ...core.quantities.spellings import Zero, without_zero
from ...core.quantities.typed import split_unit
from ...sheets import Cell, fold
from ...sheets.cells import column_index
from ...sheets.headers import split_heading
from ...sheets.units import Unit, parse_unit, ways_to_read
from ..formulas import Formula, parse_formula
from ..options import Options
from . import words
from .columns import ALWAYS_READ, AS_WRITTEN, Column, Need
from .units import dimension_of, names_and_units, unit_of, without_power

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
STOPWATCH = re.compile(
    r"(?:(\d{1,2}):(?=\d+:))?(\d{1,3})\s*(?::|['′]|min|m)\s*([0-5]?\d(?:[.,]\d+)?)\s*(?:s|\"|″|'')?"
)
ASSUMED_CELSIUS = Unit("temperature", 1.0, "°C")
_TOLD_BY_UNIT = ("flow", "volume", "time", "power", "density")
# They say more of a quantity, and leave it the same quantity.
_QUALIFIERS = (words.MERCURY, words.WATER, words.GLYCOL, *words.GASES.values())
_REMARK_AFTER_UNIT = re.compile(r"(\[[^\[\]]{1,20}\])\s*\(([^\W\d]{2,20})\)$")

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
    guessed: bool = False  # by its unit, or by a symbol of several meanings; it yields to any other column
    formula: Formula | None = None
    constant: Cell | None = None  # a statement outside the table stands for the column
    zero: Zero | None = None  # the header says that its pressures are absolute, or a gauge's

    @property
    def key(self) -> str | None:
        """None unless the column can be read."""
        return self.column.key if self.column and self.unit else None

    @property
    def reference(self) -> str:
        """As a formula names it."""
        return f"row{self.place}" if self.place.isdigit() else self.place


def difference(start: Heading, end: Heading) -> Heading:
    """What a running meter or clock gained between two columns."""
    formula = parse_formula(f"{end.key} [{end.unit_text}] = {end.reference} - {start.reference}")
    return Heading(-1, "=", formula.text, end.column, end.unit, end.unit_text, formula=formula)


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
        own = {need.ways[0][0].key for need in needs}
        self.needs = (*needs, *(need for need in ALWAYS_READ if need.ways[0][0].key not in own))
        self.columns = {c.key: c for need in self.needs for way in need.ways for c in way}
        self.places, self.units = dict(options.column), dict(options.unit)
        for key, target in options.column.items():
            name, unit = ways_to_read(target)[0]
            if _LETTERS.fullmatch(name) and target.endswith("]"):
                self.places[key] = name
                self.units.setdefault(key, unit)
        self.formulas = {self._key_of(formula): formula for formula in map(parse_formula, options.formula)}
        unmapped = tuple(column for column in self.columns.values() if column.key not in self.places)
        self._by_alias, self._by_foreign_alias = _indices(unmapped)
        Problems(self._problems(options)).raise_any()

    def maps_by_place(self) -> bool:
        places = self.places.values()
        by_letter = any(formula.references for formula in self.formulas.values())
        return by_letter or any(_LETTERS.fullmatch(place) or _ROWS.fullmatch(place) for place in places)

    def is_header_word(self, text: str) -> bool:
        is_unit = parse_unit(text) or (without_power(text)[1] is not None and dimension_of(text))
        return bool(is_unit) or any(fold(name) in self._by_alias for name, _ in ways_to_read(text))

    def heading(self, index: int, place: str, parts: Sequence[str], first: str, *, across: bool) -> Heading:
        """`parts` are the header's cells from the top down, and `first` is the cell below them."""
        mapped = list(self._mapped(index, parts, across))
        parts = [part for part in parts if part is parts[-1] or not _is_title(part)]
        text = " ".join(parts)
        zero = next(filter(None, (without_zero(part)[1] for part in reversed(parts))), None)
        parts = [_REMARK_AFTER_UNIT.sub(r" \2 \1", bare) for p in parts if (bare := without_zero(p)[0])]
        unread = Heading(index, place, text, unit_text=next(iter(_units_written(parts, None)), ""), zero=zero)
        parts, power = _without_outer_power(parts)
        firm = mapped or list(self._named(parts, self._by_alias))
        for (column, repeat, name), guessed in self._candidates(firm, parts, loosely=not mapped):
            written = _units_written(parts, column)
            if not written and column.dimension == "time" and STOPWATCH.fullmatch(first):
                written = ["s"]
            elif not written and unit_of(column.dimension, typed := split_unit(first)[1]):
                written = [typed]
            if unit := self._unit(column, written, text):
                is_stated = column.key in self.units
                unit = _with_liquid(unit, column, " ".join(parts))
                if power is not None and not is_stated and not (scaled := _scaled(unit, column, power)):
                    return replace(unread, column=column, unit_text=f"10^{power} {unit.text}")
                unit = unit if power is None or is_stated else scaled or unit
                is_symbol = is_stated and not (written or mapped) and len(self._by_alias.get(name, ())) > 1
                read = replace(unread, column=column, unit=unit, unit_text=unit.text, repeat=repeat)
                return replace(read, name=name, guessed=guessed or is_symbol)
        if not firm or text.isdigit():
            return unread
        # 'v [ft/h²]' is reported as a flow in an unknown unit only if no other column gives the flow.
        column, repeat, _ = firm[0]
        return Heading(
            index, place, text, column, None, next(iter(_units_written(parts, column)), ""), repeat
        )

    def computed(self, key: str, formula: Formula) -> Heading:
        column = self.columns[key]
        as_written = Unit("other", 1.0, formula.unit) if column.dimension in AS_WRITTEN else None
        if not (unit := as_written or unit_of(column.dimension, formula.unit)):
            message = tr(
                "{text} needs a known unit before its equals sign, as in {key} [{example}] = …",
                text=quoted(formula.text),
                key=key,
                example=column.unit,
            )
            raise InputError.of("bad-formula", "--formula", message)
        return Heading(-1, "=", formula.text, column, unit, unit.text, formula=formula)

    def _key_of(self, formula: Formula) -> str:
        name = fold(formula.name)
        readings = [column for column in self.columns.values() if column.dimension != "label"]
        named = [column for column in readings if name in column.aliases | column.foreign_aliases]
        if not named:
            keys = ", ".join(column.key for column in readings)
            message = tr(
                "This experiment reads no {key}. It reads: {keys}.", key=quoted(formula.name), keys=keys
            )
            raise InputError.of("unknown-column", "--formula", message)
        return next((column for column in named if unit_of(column.dimension, formula.unit)), named[0]).key

    def _candidates(
        self, firm: list[_Match], parts: Sequence[str], *, loosely: bool
    ) -> Iterator[tuple[_Match, bool]]:
        """The likeliest first, each with whether it is a guess."""
        yield from ((match, False) for match in firm)
        if not loosely or not parts:
            return
        if words.ERROR.match(own_words(parts[-1:])) and len(parts[-1]) > 1:
            return
        own = fold(names_and_units(parts[-1])[0].name)
        for patterns in ((), _QUALIFIERS, (*_QUALIFIERS, words.INSTRUMENT, words.PIPE)):
            bare = [_without(patterns, part) for part in parts]
            for aliases in (self._by_alias, self._by_foreign_alias):
                for column, repeat, name in self._named(bare, aliases):
                    is_air = column.dimension == "temperature" and words.GASES["air"].search(own_words(parts))
                    if column.dimension not in AS_WRITTEN and not is_air:
                        yield (column, repeat, name if repeat else own), False
        unit = next(iter(_units_written(parts, None)), "")
        is_of_filling = any(p.search(own_words(parts)) for p in (words.MERCURY, words.MANOMETER))
        for key in (key for key in _TOLD_BY_UNIT if key in self.columns and key not in self.places):
            if self.columns[key].dimension == dimension_of(unit) and not (key == "density" and is_of_filling):
                yield (self.columns[key], None, own), True

    def _mapped(self, index: int, parts: Sequence[str], across: bool) -> Iterator[_Match]:
        names = {fold(name) for part in (*parts, " ".join(parts)) for name, _ in names_and_units(part)} - {""}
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

    def _named(self, parts: Sequence[str], aliases: dict[str, list[Column]]) -> Iterator[_Match]:
        # Below the first cell, a bare unit is no name; but 'h' under 'Height' is one.
        named = [part for at, part in enumerate(parts) if at == 0 or not _is_bare_unit(part)]
        lowers, uppers = (
            [fold(n) for n, _ in names_and_units(named[at])] if len(named) >= -at else [] for at in (-1, -2)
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
            yield from ((column, repeat, name) for column in aliases.get(name, ()))

    def _unit(self, column: Column, written: Sequence[str], header: str) -> Unit | None:
        if column.dimension in AS_WRITTEN:
            return Unit("other", 1.0, self.units.get(column.key) or next(iter(written), ""))
        if column.key in self.units and (column.key in self.places or not _is_another(column, written)):
            return unit_of(column.dimension, self.units[column.key])
        if written:
            return unit_of(column.dimension, written[0])
        if column.dimension in self.units:
            return unit_of(column.dimension, self.units[column.dimension])
        is_named = words.TEMPERATURE.search(words.plain(header)) or column.key in self.places
        return ASSUMED_CELSIUS if column.dimension == "temperature" and is_named else None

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
            if key in kinds and kinds[key] not in AS_WRITTEN and not unit_of(kinds[key], text):
                example = self.columns[key].unit if key in self.columns else "mm"
                message = tr(
                    "{unit} is not a known unit of {key}. Try one such as {example}.",
                    unit=quoted(text),
                    key=key,
                    example=example,
                )
                yield Problem(code="unknown-unit", where="--unit", message=message)


@lru_cache(maxsize=32)
def _indices(columns: tuple[Column, ...]) -> tuple[dict[str, list[Column]], dict[str, list[Column]]]:
    """The columns by each alias, and by each foreign one."""
    own: dict[str, list[Column]] = {}
    foreign: dict[str, list[Column]] = {}
    for column in columns:
        for index, aliases in ((own, column.aliases), (foreign, column.foreign_aliases)):
            for alias in aliases:
                index.setdefault(alias, []).append(column)
    return own, foreign


def _is_another(column: Column, written: Sequence[str]) -> bool:
    """Whether the header's own unit shows another quantity of the same symbol, as with t [s] and t [°C]."""
    return bool(written and dimension_of(written[0]) and not unit_of(column.dimension, written[0]))


def _is_title(part: str) -> bool:
    """A sentence above the header, which says nothing of one column's unit or scale."""
    name, unit = split_heading(part)
    rest, power = without_power(part)
    is_sentence = len(name.split()) > (2 if power and not dimension_of(rest) else 4) or re.search(
        "[:=<>]", name
    )
    return bool(words.OF_THE_ROOM.search(words.plain(part)) or (is_sentence and not dimension_of(unit)))


def own_words(parts: Sequence[str]) -> str:
    return words.plain(" ".join(parts))


@lru_cache(maxsize=4096)
def _without(patterns: tuple[re.Pattern[str], ...], part: str) -> str:
    name, unit = names_and_units(part)[0]
    if not patterns or not name:
        return part
    bare = words.plain(re.sub(r"(?<=[hHp])Hg\b", " Hg", name))
    for pattern in (*patterns, words.FILLERS):
        bare = pattern.sub(" ", bare)
    return f"{bare.strip()} [{unit}]" if unit else bare.strip()


def _without_outer_power(parts: Sequence[str]) -> tuple[list[str], int | None]:
    """A power of ten anywhere but at the head of the unit, where it has one meaning only."""
    bare, found = [], None
    for part in parts:
        rest, power = without_power(part)
        unit = part if dimension_of(part) else ways_to_read(part)[0].unit
        if power is None or (re.match(r"[x×*·]?\s*[01]", unit) and dimension_of(unit)):
            bare.append(part)
        else:
            found = power
            bare += [rest] if rest else []
    return bare, found


def _scaled(unit: Unit, column: Column, power: int) -> Unit | None:
    """People write Q·10⁴ and Q·10⁻⁴ for the same figures. Only a far too large or small unit tells."""
    if unit.factor != 1 or unit.kind not in ("flow", "volume", "length", "pressure"):
        return None
    return unit_of(column.dimension, f"10^{abs(power) * (1 if unit.kind == 'pressure' else -1)} {unit.text}")


def _with_liquid(unit: Unit, column: Column, header: str) -> Unit:
    """'Δh Hg [mm]' is in mm of mercury."""
    text = words.plain(re.sub(r"(?<=[hHp])Hg\b", " Hg", header))
    if unit.kind != "length" or column.dimension != "head":
        return unit
    if words.MERCURY.search(text):
        return unit._replace(kind="mercury_column", text=f"{unit.text} Hg")
    return unit._replace(kind="water_column") if words.WATER.search(text) else unit


def _is_bare_unit(part: str) -> bool:
    name, unit = ways_to_read(part)[0]
    return (bool(unit) and not name) or (part != "h" and bool(dimension_of(part))) or part in _OPENING_UNITS


def _units_written(parts: Sequence[str], column: Column | None) -> list[str]:
    """From the bottom up. A cell higher up counts only if it heads this column, unlike 'Pipe 2 m'."""
    units, below = [], None
    for part in reversed(parts):
        name, unit = names_and_units(part)[0]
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
    is_foreign = column is not None and upper in column.foreign_aliases
    return upper in aliases or is_foreign or (not any(map(str.isdigit, upper)) and (is_repeat or of_heights))
