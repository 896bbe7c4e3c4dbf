"""Turning a formula round."""

import math
from collections.abc import Callable


class OutOfReachError(ArithmeticError):
    """The formula does not take the wanted value between the limits."""


def inverse(formula: Callable[[float], float], wanted: float, low: float, high: float) -> float:
    """The x at which formula(x) = wanted.

    Range: a monotonic, positive formula between two positive limits, or OutOfReachError.
    Source: Brent's method through `fluids`, on the logarithms, where power laws are straight lines.

    >>> round(inverse(lambda x: x**3, 8.0, 0.1, 100), 9)
    2.0
    """
    from fluids.numerics import brenth

    def miss(log_x: float) -> float:
        return math.log(formula(math.exp(log_x)) / wanted)

    ends = math.log(low), math.log(high)
    if low >= high or miss(ends[0]) * miss(ends[1]) > 0:
        raise OutOfReachError(f"{wanted} is not reached between {low} and {high}")
    return math.exp(brenth(miss, *ends, xtol=1e-14, maxiter=300))
