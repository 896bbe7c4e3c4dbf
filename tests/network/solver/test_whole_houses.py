import pytest
from support.whole_houses import broken_promises, whole_house

from zetaflow.network import solve
from zetaflow.network.formats.loading import from_data


@pytest.mark.parametrize("seed", range(20))
def test_a_random_house_settles_with_its_heat_in_balance_and_its_regulators_true(seed):
    assert list(broken_promises(solve(from_data(whole_house(seed)), curves=False))) == []
