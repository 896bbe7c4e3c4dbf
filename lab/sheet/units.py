"""The units of a laboratory's columns: the common ones, those met only here, and powers of ten."""

import re
import unicodedata
from functools import lru_cache

from ...core import LITRE
from ...physics.measuring.manometers import CONVENTIONAL_MERCURY_PA_M, CONVENTIONAL_WATER_PA_M
from ...sheets.headers import NameAndUnit
from ...sheets.units import Unit, parse_unit, ways_to_read
from .columns import UNIT_KINDS, Dimension

_GALLONS = {"us": 3.785411784 * LITRE, "imp": 4.54609 * LITRE, "uk": 4.54609 * LITRE}
_OWN: dict[Dimension, dict[str, float]] = {
    "density": {"kg/m3": 1, "kgm-3": 1, "g/l": 1, "g/cm3": 1e3, "g/ml": 1e3, "kg/l": 1e3, "kg/dm3": 1e3},
    "viscosity": {"pas": 1, "ns/m2": 1, "kg/ms": 1, "kg/(ms": 1, "mpas": 1e-3, "cp": 1e-3},
    "kinematic": {"m2/s": 1, "mm2/s": 1e-6, "cst": 1e-6, "cm2/s": 1e-4},
    "power": {"w": 1, "watt": 1, "watts": 1, "kw": 1e3, "вт": 1, "квт": 1e3},
}
_FROM_CYRILLIC = {
    **{"водст": "h2o", "ртст": "hg", "кпа": "kpa", "мпа": "mpa", "па": "pa", "бар": "bar", "мин": "min"},
    **{"см": "cm", "кг": "kg", "°с": "°c", "м": "m", "л": "l", "с": "s", "ч": "h"},
}
_SYNONYMS = {
    **{"cfm": "ft3/min", "cfs": "ft3/s", "igpm": "impgal/min", "usgpm": "gpm"},
    **{"kgs/cm2": "at", "kp/cm2": "at", "kg/m2": "kgf/m2"},
}
_RUN_TOGETHER = re.compile(r"(m3|dm3|cm3|ml|l|kg)p?(s|min|h|hr)")
_BY_VOLUME = re.compile(r"(?:(us|imp|uk)(?:erial)?gal(?:lons?)?|ft3)(/\w+)?")
_CLOCK = re.compile(r"(?:h+:)?(?:m+|min):(?:s+|sec|sek)(?:[,:]?[sc0]+)?|min[+,]?(?:s+|sec|sek)")
_SECONDS_AS_DECIMALS = re.compile(r"min\s*[.,]\s*s", re.IGNORECASE)
_SUPERSCRIPT = re.compile(r"10([⁻⁺]?[⁰¹²³⁴-⁹]+)")
_TENTHS = re.compile(r"(?<![^\W\d])[x×]\s*0[.,](0{0,5})1(?!\d)")
_POWER = re.compile(
    r"(?:[x×*·⋅]\s*)?(?<![\d.])(?:10\s*(?:\^|\*\*)\s*[({]?([-−–+]?\d\d?)(?:(?<=[({].)[)}]|(?<=[({]..)[)}])?"
    r"|10([-−–]\d\d?)|1?(?<![a-z])e([-−+]\d\d?)|1e(\d\d?))(?!\d)|[x×*·⋅]\s*1(0{1,6})(?![\d.,])",
    re.IGNORECASE,
)
_CUT = re.compile(r"[\s,_/]+")


@lru_cache(maxsize=4096)
def without_power(text: str) -> tuple[str, int | None]:
    """'Q × 10⁴' → ('Q', 4)."""
    text = _SUPERSCRIPT.sub(lambda found: "10^" + unicodedata.normalize("NFKC", found[1]), text)
    text = _TENTHS.sub(lambda found: f"x10^-{len(found[1]) + 1} ", text)
    if not (found := _POWER.search(text)):
        return text, None
    written = next(filter(None, found.groups()[:4]), None)
    power = int(re.sub("[−–]", "-", written)) if written else len(found[5])
    rest = re.sub(r"[\[(]\s*[\])]", "", f"{text[: found.start()]} {text[found.end() :]}")
    return " ".join(rest.split()).strip("·*×/ "), power


@lru_cache(maxsize=4096)
def unit_of(dimension: Dimension, text: str) -> Unit | None:
    """None unless the text is a unit of that dimension."""
    rest, power = without_power(text[:60])
    if dimension in _OWN:
        factor = _OWN[dimension].get(_squeezed(rest))
        unit = Unit("other", factor, rest) if factor else None
    else:
        unit = parse_unit(rest) or _rarer(_squeezed(rest))
        unit = unit if unit and unit.kind in UNIT_KINDS.get(dimension, ()) else None
    return unit and unit._replace(factor=unit.factor * 10.0 ** (power or 0), text=text.strip(" []"))


@lru_cache(maxsize=4096)
def dimension_of(text: str) -> Dimension | None:
    """The first that the unit fits; a height is a head."""
    dimensions: list[Dimension] = [*UNIT_KINDS, *_OWN]
    return next((dimension for dimension in dimensions if unit_of(dimension, text)), None)


def scale_pa(unit: Unit) -> float:
    """What one pascal or metre on a gauge's scale stands for."""
    return {"pressure": 1.0, "mercury_column": CONVENTIONAL_MERCURY_PA_M}.get(
        unit.kind, CONVENTIONAL_WATER_PA_M
    )


def is_clock(text: str) -> bool:
    """A unit such as min:s, whose readings become seconds."""
    return bool(_CLOCK.fullmatch(_squeezed(text)))


def has_seconds_as_decimals(text: str) -> bool:
    """Under 'min,s' the number 3,05 is 3 min 5 s."""
    return bool(_SECONDS_AS_DECIMALS.match(text))


def is_gallons(text: str) -> bool:
    return _squeezed(text).startswith("gal")


@lru_cache(maxsize=4096)
def names_and_units(header: str) -> tuple[NameAndUnit, ...]:
    """As `ways_to_read`, with the laboratory's units too: 'flow_m3s', 'P, W'."""
    ways = ways_to_read(header)
    if ways[0].unit:
        return ways
    cuts = (NameAndUnit(header[: cut.start()], header[cut.end() :]) for cut in _CUT.finditer(header[:200]))
    return *(cut for cut in cuts if dimension_of(cut.unit) or is_gallons(cut.unit)), *ways


def _squeezed(text: str) -> str:
    word = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace("_", "/")
    return re.sub(r"[\s.·⋅*^]", "", word).strip("[]()")


def _rarer(word: str) -> Unit | None:
    for cyrillic, latin in _FROM_CYRILLIC.items() if not word.isascii() else ():
        word = word.replace(cyrillic, latin)
    word = _SYNONYMS.get(word, word)
    if is_clock(word):
        return parse_unit("s")
    if together := _RUN_TOGETHER.fullmatch(word):
        return parse_unit(f"{together[1]}/{together[2]}")
    if (volume := _BY_VOLUME.fullmatch(word)) and (unit := parse_unit(f"m3{volume[2] or ''}")):
        return unit._replace(factor=unit.factor * _GALLONS.get(volume[1], 0.3048**3))
    word = re.sub(r"(?:of|de|di)?(?:mercur\w+|quecksilber|qs)$", "hg", word)
    return parse_unit(re.sub(r"(?<=m)(?:ws|ce|ca|cda)$", "h2o", word))
