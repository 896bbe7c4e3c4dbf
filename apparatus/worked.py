"""Formulas with their numbers put in. It stands alone, since the calculators use it too."""

import re

from ..core import significant

_DIGITS = 4
_PLAIN = (1e-5, 1e6)  # beyond these, a power of ten reads better
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_STANDS_ALONE = re.compile(r"(?:$|;| [^\W\d²³]| %)")


def worked(template: str, *numbers: float | None) -> str:
    """A formula with its numbers put in at each {}, to four digits.

    >>> worked("x = {}²/{} = {} m", -2, 1.003e-6, -3.98804e6)
    'x = (-2)²/(1.003·10⁻⁶) = -3.988·10⁶ m'
    """
    text, *rests = template.split("{}")
    for number, rest in zip(numbers, rests, strict=True):
        shown = _shown(number)
        is_answer = text.endswith(("= ", "≤ ")) and _STANDS_ALONE.match(rest)
        text += (shown if is_answer or not re.search("[-·]", shown) else f"({shown})") + rest
    return text


def _shown(number: float | None) -> str:
    digits = needed_digits(number or 0.0, _DIGITS)
    if not number or _PLAIN[0] <= abs(number) < _PLAIN[1] or "e" not in f"{number:e}":
        return significant(number, digits)
    mantissa, power = f"{number:.{digits - 1}e}".split("e")
    return f"{significant(float(mantissa), digits)}·10{str(int(power)).translate(_RAISED)}"


def needed_digits(value: float, most: int) -> int:
    """As many as the number has, up to `most`."""
    return next(
        (
            digits
            for digits in range(1, most)
            if abs(float(f"{value:.{digits}g}") - value) <= 1e-12 * abs(value)
        ),
        most,
    )
