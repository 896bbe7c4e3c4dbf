import math

import pytest

from zetaflow.physics.discounting import payback_years, present_worth_factor


def test_discounting_matches_a_sum_year_by_year():
    factor = sum(1.04**-year for year in range(1, 21))
    assert present_worth_factor(0.04, 20) == pytest.approx(factor)
    assert present_worth_factor(0, 20) == 20
    assert payback_years(100 * factor, 100, 0.04) == pytest.approx(20)
    assert payback_years(500, 100) == 5
    assert payback_years(-500, 100, 0.04) == 0
    assert payback_years(500, 0) is None
    assert payback_years(math.ceil(100 / 0.04), 100, 0.04) is None
