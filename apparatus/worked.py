"""Formulas with their numbers put in. It stands alone, since the calculators use it too."""

from ..core import significant


def worked(template: str, *numbers: float | None) -> str:
    """A formula with its numbers put in at each {}, to four digits."""
    texts = (significant(number, needed_digits(number or 0.0, 4)) for number in numbers)
    return template.format(*(f"({text})" if text.startswith("-") else text for text in texts))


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
