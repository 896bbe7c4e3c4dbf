"""A figure between its extremes."""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple, Self


class Span(NamedTuple):
    low: float
    value: float
    high: float

    @classmethod
    def exactly(cls, value: float) -> Self:
        return cls(value, value, value)

    @classmethod
    def of(cls, law: Callable[..., float], *spans: "Span") -> Self:
        """The extremes of a law that only rises or only falls with each argument lie at the corners.

        >>> Span.of(lambda a, b: a - b, Span(4, 6, 6), Span(1, 2, 3))
        Span(low=1, value=4, high=5)
        """
        corners = [law(*corner) for corner in product(*((span.low, span.high) for span in spans))]
        return cls(min(corners), law(*(span.value for span in spans)), max(corners))
