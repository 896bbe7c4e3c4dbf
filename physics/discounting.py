"""Equal sums paid at the end of each year, at a real rate of discount."""

import math


def present_worth_factor(rate: float, years: float) -> float:
    """What 1 a year is worth today: a = (1 − (1 + r)⁻ᴺ)/r, or N at no discount.

    Range: r > −1 and N ≥ 0.
    Source: the sum of the geometric series Σ(1 + r)⁻ⁿ.

    >>> round(present_worth_factor(0.1, 2), 4)  # 1/1.1 + 1/1.21
    1.7355
    """
    return -math.expm1(-years * math.log1p(rate)) / rate if rate else years


def payback_years(outlay: float, saving_per_year: float, rate: float = 0.0) -> float | None:
    """N = −ln(1 − r·outlay/saving)/ln(1 + r): when the discounted savings reach the outlay.

    Range: r > −1. None if the savings never reach it.
    Source: `present_worth_factor`, solved for N.

    >>> round(payback_years(210, 121, 0.1), 6)  # 121/1.1 + 121/1.21 is 210
    2.0
    """
    if saving_per_year <= 0 or outlay * rate >= saving_per_year:
        return None
    simple = max(outlay, 0.0) / saving_per_year
    return -math.log1p(-simple * rate) / math.log1p(rate) if rate else simple
