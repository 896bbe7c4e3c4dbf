"""The unit that a key stands for, and other units converted to it."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from .spellings import Zero, parse_unit, without_zero

_WATER_PA_M = 9806.65  # the conventional metre of water
_MERCURY_PA_M = 133_322.387415


class Measure(NamedTuple):
    """A unit: its kind, its size and its zero in the kind's base unit, and how it is shown."""

    kind: str
    factor: float
    symbol: str
    offset: float = 0.0
    currency: str = ""


# Beyond the units of the bench. Of each group of spellings the first is shown.
_FURTHER: dict[str, dict[str, float]] = {
    "length": {"m mb metr metry metrów metre metres meter meters": 1, "km": 1e3, "µm um": 1e-6},
    "pressure": {"GPa": 1e9, "bar bary barów": 1e5},
    "area": {"m² mkw sqm": 1, "cm²": 1e-4, "mm²": 1e-6},
    "power": {"W wat watt watts watów": 1, "kW": 1e3, "MW": 1e6, "kcal/h": 1.163, "BTU/h": 0.29307107},
    "energy": {"kWh": 1, "MWh": 1e3, "GJ": 1e3 / 3.6},
    "share": {"% percent proc": 0.01, "‰": 0.001},
    "angle": {"° deg degrees st stopni": 1},
    "years": {"years year yr lat lata rok": 1},
    "pieces": {"pcs pc szt x ×": 1},
    "turning": {"rpm obr/min 1/min": 1},
    "rate": {"1/h h-1 per_h ach wym/h": 1},
    "density": {"kg/m³": 1, "g/cm³ kg/dm³ kg/l g/ml": 1e3},
    "viscosity": {"Pa·s": 1, "mPa·s cP": 1e-3},
    "gradient": {"Pa/m": 1, "kPa/m": 1e3, "mbar/m hPa/m": 100, "daPa/m": 10, "mmH2O/m": _WATER_PA_M / 1e3},
    "heat_capacity": {"J/(kg·K)": 1, "kJ/(kg·K)": 1e3},
    "transmittance": {"W/(m²·K)": 1},
    "conductivity": {"W/(m·K)": 1},
    "conductance": {"W/K": 1},
    "resistance": {"m²·K/W": 1},
    "heat_flux": {"W/m²": 1},
    "power_a_metre": {"W/m w_per_m": 1, "kW/m": 1e3},
    "volume_a_metre": {"L/m l_per_m dm³/m": 1},
    "flow_a_pressure": {"L/(h·kPa) l_h_per_kpa": 1},
}
_CURRENCIES = {
    "PLN": ("zł zl pln złotych złote", "gr grosz grosze groszy"),
    "EUR": ("€ eur euro", "ct cent cents"),
    "USD": ("$ usd", "¢"),
    "GBP": ("£ gbp", "p"),
    "CZK": ("kč czk", ""),
    "CHF": ("chf", ""),
    "HUF": ("huf", ""),
    "SEK": ("sek", ""),
    "UAH": ("uah", ""),
}
_MONEY = {
    word: (code, factor)
    for code, spellings in _CURRENCIES.items()
    for words, factor in zip(spellings, (1.0, 0.01), strict=True)
    for word in words.split()
}
_SYMBOLS = {"c": "°C", "k": "K", "l": "L", "kpa": "kPa", "pa": "Pa", "n": "N", "m3": "m³", "hours": "h"}
# Keys that do not end in their unit, by their last word.
_IMPLIED = {"kv": "m³/h", "kvs": "m³/h", "parts": "pcs", "count": "pcs", "loops": "pcs"}
_SHARES = ("efficiency", "fraction", "authority", "speed", "recovery", "emissivity", "share", "slope")
_ABSOLUTE_KEYS = ("absolute_", "atmosphere_", "gas_pressure_", "vapour_")
_PRICES = ("price", "prices", "cost", "investment")
_A_YEAR = re.compile(r"(?:\s*/\s*|\s+(?:per|a|na|w)\s+)(?:a|r|rok|roku|y|yr|year|sezon)\.?$", re.IGNORECASE)


def _squeezed(text: str) -> str:
    return re.sub(r"[\s.·⋅*^/_()\[\]]", "", unicodedata.normalize("NFKC", text).casefold().replace("−", "-"))


_BY_SPELLING = {
    _squeezed(word): Measure(kind, factor, words.split()[0])
    for kind, factors in _FURTHER.items()
    for words, factor in factors.items()
    for word in words.split()
}


@lru_cache(maxsize=1024)
def measure_of(text: str) -> Measure | None:
    if unit := parse_unit(text):
        symbol = "/".join(_SYMBOLS.get(part, part) for part in unit.text.split("_"))
        return Measure(unit.kind, unit.factor, symbol, unit.offset)
    return _BY_SPELLING.get(_squeezed(text)) or _money(text)


def currency_code(text: str) -> str:
    """'zł' and 'pln' both give 'PLN'."""
    return _MONEY.get(text.strip(" .").casefold(), (text.strip().upper(),))[0]


def _money(text: str) -> Measure | None:
    plain = re.sub(r"\s+(?:brutto|netto)\b", "", text.casefold())
    sign, _, per = re.sub(r"\s+(?:per|za)\s+", "/", plain).partition("/")
    code, factor = _MONEY.get(sign.strip(" ."), ("", 1.0))
    amount = _BY_SPELLING.get(_squeezed(per))
    if amount and amount.kind == "energy" and (code or not sign):
        return Measure("tariff", factor / amount.factor, text, currency=code)
    if code and (not per or (amount and amount.kind in ("length", "pieces") and amount.factor == 1)):
        return Measure("money", factor, text, currency=code)
    return None


@lru_cache(maxsize=1024)
def split_key(key: str) -> tuple[str, Measure | None]:
    """A key without its unit, and that unit.

    >>> [(stem, unit.symbol) for stem, unit in map(split_key, ["design_flow_l_h", "u_w_m2k", "kv"])]
    [('design_flow', 'L/h'), ('u', 'W/(m²·K)'), ('kv', 'm³/h')]
    """
    if key in ("hazen_williams_c", "manning_n"):  # their last letters are their symbols, not units
        return key, None
    words = key.removesuffix("_per_year").split("_")
    if words[-2:-1] == ["per"] and (tariff := _money(f"/{words[-1]}")):
        return "_".join(words[:-2]), tariff._replace(symbol=f"/{_BY_SPELLING[words[-1]].symbol}")
    if words[-1] in _PRICES:
        return key, Measure("money", 1, "")
    if words[-1] in _SHARES:
        return key, Measure("share", 1, "")
    if words[-1] in _IMPLIED:
        return key, measure_of(_IMPLIED[words[-1]])
    for start in range(len(words)):
        if (measure := measure_of("_".join(words[start:]))) and not measure.currency:
            return "_".join(words[:start]), measure
    return key, None


def converted(number: float, unit: str, key: str) -> float | None:
    """The number in the key's own unit; None where this unit measures something else.

    >>> converted(1.2, "kW", "load_w"), converted(70, "%", "efficiency"), converted(1, "kg", "length_m")
    (1200.0, 0.7, None)
    """
    given, own = typed_measure(unit), split_key(key)[1]
    if given is None or own is None or without_zero(unit)[1] not in (None, zero_of(key)):
        return None
    given = _as_kind(given, own, key)
    if given.kind != own.kind:
        return None
    is_difference = key.startswith("u_") or own.offset != 0
    offset = 0.0 if is_difference else given.offset
    return float(f"{(number * given.factor + offset) / own.factor:.12g}")


def typed_measure(unit: str) -> Measure | None:
    return measure_of(_A_YEAR.sub("", without_zero(unit)[0]))


def zero_of(key: str) -> Zero | None:
    """What the key's pressure is counted from; None for any other quantity."""
    own = split_key(key)[1]
    if own is None or own.kind != "pressure":
        return None
    return "vacuum" if key.startswith(_ABSOLUTE_KEYS) else "atmosphere"


def _as_kind(given: Measure, own: Measure, key: str) -> Measure:
    """Units that stand for a neighbouring kind, such as metres of water for a pressure."""
    factors = {
        ("water_column", "pressure"): _WATER_PA_M,
        ("mercury_column", "pressure"): _MERCURY_PA_M,
        ("money", "tariff"): 1,
        ("angle", "temperature"): 1,
    }
    if "head" in key:
        factors["water_column", "length"] = 1
    factor = factors.get((given.kind, own.kind))
    return given._replace(kind=own.kind, factor=given.factor * factor) if factor else given
