"""The array types of every formula."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

# Formulas typed with this use arithmetic only, so numbers with uncertainty pass through them too.
Real = TypeVar("Real", float, Floats)


def square_root(x: Real) -> Real:
    """√x = x^0.5, for a float, an array or a number with uncertainty alike.

    Range: x ≥ 0.
    Source: by definition.

    >>> square_root(6.25)
    2.5
    """
    root: Real = x**0.5
    return root
