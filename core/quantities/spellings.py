"""The units of the bench in their usual spellings."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

from ..units import BAR, HOUR, KPA, LITRE, MM

UnitKind = Literal[
    "flow",
    "mass_flow",
    "velocity",
    "volume",
    "mass",
    "time",
    "length",
    "water_column",
    "mercury_column",
    "pressure",
    "force",
    "temperature",
    "other",
]
Zero = Literal["vacuum", "atmosphere"]  # what a pressure is counted from


class Unit(NamedTuple):
    """SI = reading × factor + offset; temperature is in °C, and a column of liquid in metres of itself."""

    kind: UnitKind
    factor: float
    text: str
    offset: float = 0.0


_STANDARD_GRAVITY = 9.80665  # defines the kilogram-force
_SPELLINGS: dict[UnitKind, dict[str, float]] = {
    "volume": {"l dm3 ltr litr litry litrów litre litres liter liters": LITRE, "m3": 1, "ml cm3 cc": 1e-6},
    "mass": {"kg": 1, "g": 1e-3},
    "time": {
        "s sec sek second seconds sekundy sekundę": 1,
        "min minute minutes minuty minutę": 60,
        "h hr hour hours godz godzinę godzin godziny": HOUR,
        "d day days dni doba dobę": 24 * HOUR,
    },
    "length": {"mm": MM, "cm": 0.01, "dm": 0.1, "m": 1, "in inch": 0.0254, "ft": 0.3048},
    "pressure": {
        "pa n/m2": 1,
        "dapa": 10,
        "hpa mbar": 100,
        "kpa kn/m2": KPA,
        "bar": BAR,
        "mpa": 1e6,
        "psi": 6894.757293168,
        "atm": 101_325,
        "tr torr": 101_325 / 760,
        "kgf/m2": _STANDARD_GRAVITY,
        "at kgf/cm2 kg/cm2": _STANDARD_GRAVITY * 1e4,
    },
    "force": {"n": 1, "mn": 1e-3, "kn": 1e3, "kgf": _STANDARD_GRAVITY, "gf": _STANDARD_GRAVITY / 1e3},
    "flow": {"lph": LITRE / HOUR, "lpm": LITRE / 60, "lps": LITRE, "gpm": 3.785411784 * LITRE / 60},
    "mass_flow": {"t/h": 1e3 / HOUR},
    "temperature": {"°c c oc degc stc celsius": 1},
}
_SIMPLE = {
    word: (kind, float(factor))
    for kind, factors in _SPELLINGS.items()
    for words, factor in factors.items()
    for word in words.split()
}
_RATES: dict[str, UnitKind] = {"volume": "flow", "mass": "mass_flow", "length": "velocity"}
_OTHER_SCALES = {"k": (1.0, -273.15), "°f": (5 / 9, -160 / 9), "degf": (5 / 9, -160 / 9)}
_COLUMN = re.compile(r"(mm|cm|m|in)/?(?:sł(?:upa)?|sl|of)?(?:(h2o|h20|w[gcs]?|wody|water)|hg|rtęci)")
_INVERSE_TIME = re.compile(r"(s|min|h)[-−]1$")
_POWER_OF_TEN = re.compile(r"[x×]?10[-−](\d)(\D.*)")
_LONGEST_UNIT = 30
_LONGEST_HEADER = 200
_ZERO_AFTER_UNIT = re.compile(
    r"(?<![^\W\d_])([hkm]?pa|m?bar|psi|mm ?hg|at(?=[anü]))"
    r"(?:\s*\((a|g|gauge)\)|\s*(a|g|gauge|(?<=at)[nü])(?=\s*(?:[\])]|$)))",
    re.IGNORECASE,
)
_WORD_FOR_ABSOLUTE = r"(?<![^\W\d_])(?:abs|absol\w*|bezwzgl\w*|абс\w*)(?![^\W\d_])\.?"
_ABSOLUTE = re.compile(rf"[\s,_]*(?:[(\[]{_WORD_FOR_ABSOLUTE}[)\]]|{_WORD_FOR_ABSOLUTE})", re.IGNORECASE)


@lru_cache(maxsize=1024)
def without_zero(text: str) -> tuple[str, Zero | None]:
    """A unit or a header without the mark of an absolute or a gauge pressure, and what the mark says.

    >>> [without_zero(text) for text in ("kPa abs", "p1 [bar(g)]", "bar")]
    [('kPa', 'vacuum'), ('p1 [bar]', 'atmosphere'), ('bar', None)]
    """
    if len(text) > _LONGEST_HEADER:
        return text, None
    if mark := _ZERO_AFTER_UNIT.search(text):
        is_absolute = (mark[2] or mark[3]).casefold() == "a"
        return _ZERO_AFTER_UNIT.sub(r"\1", text), "vacuum" if is_absolute else "atmosphere"
    bare, count = _ABSOLUTE.subn("", text)
    return (bare.strip(), "vacuum") if count else (text, None)


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit | None:
    """'l/h', 'dm³·min⁻¹', 'mm H₂O', '10⁻⁴ m³/s' and so on; None for anything else."""
    if len(text) > _LONGEST_UNIT:
        return None
    shown = text.strip(" []()")
    word = unicodedata.normalize("NFKC", shown).casefold().replace("_", "/").replace(" per ", "/")
    word = _INVERSE_TIME.sub(r"/\1", re.sub(r"[\s.·⋅*^]", "", word))
    word = word.replace("m?", "m3").replace("h?o", "h2o")  # as a Windows code page saves ³ and ₂
    if (scaled := _POWER_OF_TEN.fullmatch(word)) and (unit := parse_unit(scaled[2])):
        return unit._replace(factor=unit.factor / 10 ** int(scaled[1]), text=shown)
    if word in _SIMPLE:
        return Unit(*_SIMPLE[word], shown)
    if word in _OTHER_SCALES:
        return Unit("temperature", _OTHER_SCALES[word][0], shown, _OTHER_SCALES[word][1])
    if column := _COLUMN.fullmatch(word):
        return Unit("water_column" if column[2] else "mercury_column", _SIMPLE[column[1]][1], shown)
    amount, _, time = (_SIMPLE.get(part, ("other", 1.0)) for part in word.partition("/"))
    if amount[0] in _RATES and time[0] == "time":
        return Unit(_RATES[amount[0]], amount[1] / time[1], shown)
    return None
