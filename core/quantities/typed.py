"""One typed value of a key: a number, perhaps with its unit."""

import re
from typing import NamedTuple

from ..language import tr
from ..number_parsing import AmbiguousNumberError, Notation, NumberError, looks_like_number, parse_number
from ..problems import quoted
from .conversion import converted, split_key, typed_measure, zero_of
from .spellings import without_zero
from .usual import Usual, usual_range

_LONGEST = 70
_WITH_UNIT = re.compile(r"(.*?\d)(?:,-)?\s*((?:1/|[^\d\s.,'’eE+-]|[eE][^\d+-]).*)")
_SIGN_FIRST = re.compile(r"([€$£]|PLN|EUR)\s*([\d.,\s]*\d)(.*)")
# No program writes a last zero of its own accord, so a file that one wrote is never in doubt.
MAYBE_THOUSANDS = re.compile(r"([1-9]\d{0,2})[.,](\d\d0)")
# Short periods are ordinary, but nobody types an hour to three decimals.
_WHOLE_PERIODS = Usual(10, 8784)


class UnitError(NumberError):
    """A number whose unit does not suit its key."""


class Typed(NamedTuple):
    number: float | None
    currency: str = ""


def split_unit(text: str) -> tuple[str, str]:
    """'1,2 kW' gives ('1,2', 'kW'). The unit is empty for a bare number, and for what is no number."""
    text = text.strip()
    if len(text) <= _LONGEST:
        if found := _SIGN_FIRST.fullmatch(text):
            return found[2], found[1] + found[3]
        if (found := _WITH_UNIT.fullmatch(text)) and looks_like_number(found[1]):
            return found[1], found[2]
    return text, ""


def read_typed(text: str, key: str, notation: Notation | None = None) -> Typed:
    """The value in the key's own unit, or None for a blank. Anything else raises `NumberError`.

    >>> read_typed("1,2 kW", "load_w").number, read_typed("4.500", "length_m").number
    (1200.0, 4.5)
    """
    try:
        figure, unit, number = text, "", parse_number(text, notation)
    except AmbiguousNumberError:
        raise
    except NumberError:
        figure, unit = split_unit(text)
        if not unit:
            raise
        number = parse_number(figure, notation)
    if number is None:
        return Typed(None)
    value = _in_own_unit(number, unit, key, text)
    if number < 1000 and (grouped := MAYBE_THOUSANDS.fullmatch(figure.strip())):
        usual = _WHOLE_PERIODS if key == "hours" else usual_range(key)
        if usual and value < usual.low and usual.holds(_in_own_unit(number * 1000, unit, key, text)):
            raise AmbiguousNumberError(figure.strip(), f"{number:g}", grouped[1] + grouped[2])
    measure = typed_measure(unit) if unit else None
    return Typed(value, measure.currency if measure else "")


def _in_own_unit(number: float, unit: str, key: str, text: str) -> float:
    if (value := converted(number, unit, key) if unit else number) is not None:
        return value
    if without_zero(unit)[1] and converted(number, without_zero(unit)[0], key) is not None and zero_of(key):
        if zero_of(key) == "vacuum":
            message = tr("{got} is a gauge pressure. Add the atmosphere's, about 1 bar.", got=quoted(text))
        else:
            message = tr("{got} is absolute. Give a gauge pressure, or a difference.", got=quoted(text))
        raise UnitError(message)
    own = split_key(key)[1]
    if own is None or not own.symbol:
        raise UnitError(tr("{got} is not a number. Write digits only, without the unit.", got=quoted(text)))
    message = tr(
        "{got} cannot be converted to {unit}. Give the value in that unit.", got=quoted(text), unit=own.symbol
    )
    raise UnitError(message)
