"""Radiators and the vessel, against check values, published outputs and hand sums."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from zetaflow.catalogue import open_catalogue
from zetaflow.network.seam.value_choice import stored_number
from zetaflow.physics.heating import radiators, vessel
from zetaflow.physics.liquids import water


def test_a_radiator_at_55_45_20_gives_0_511_of_its_rating():
    assert radiators.output_share(35, 25, 1.3) == pytest.approx(0.511, abs=5e-4)
    assert radiators.output_share(55, 45, 1.3) == pytest.approx(1)


def test_a_trickle_gives_268_w_and_returns_at_23_9():
    capacity_w_k = 5 / 3600 * 4185
    cooling_k = 50 * radiators.effectiveness(1000, 1.3, capacity_w_k, 50)
    assert capacity_w_k * cooling_k == pytest.approx(268, abs=0.5)
    assert 70 - cooling_k == pytest.approx(23.9, abs=0.05)


def test_the_law_meets_every_published_55_45_20_output():
    """Two makers print them by the arithmetic mean, which is 0.4 % more than the logarithmic one."""
    misses = [
        stored_number(radiator, "output_w_per_m")
        * radiators.output_share(35, 25, stored_number(radiator, "exponent"))
        / value.value
        - 1
        for radiator in open_catalogue().search(kind="radiator")
        for value in radiator.values
        if value.variant == "55/45/20"
    ]
    assert len(misses) > 50
    *others, worst = np.sort(np.abs(misses))
    assert max(others) < 0.01
    assert worst == pytest.approx(1 - 348 * (29.72 / 49.83) ** 1.274 / 182, abs=1e-4)  # Vogel & Noot 10-300


@given(st.floats(50, 2e4), st.floats(1, 2), st.floats(-1, 4), st.floats(2, 90))
def test_the_output_obeys_both_the_law_and_the_balance(rated_w, exponent, log_capacity, inlet_k):
    capacity_w_k = rated_w / 1000 * 10**log_capacity + rated_w / 200
    cooling_k = inlet_k * radiators.effectiveness(rated_w, exponent, capacity_w_k, inlet_k)
    output_w = capacity_w_k * cooling_k
    assert rated_w * radiators.output_share(inlet_k, inlet_k - cooling_k, exponent) == pytest.approx(output_w)
    assert radiators.needed_excess_k(output_w, rated_w, exponent, capacity_w_k) == pytest.approx(inlet_k)


def test_no_flow_and_no_excess_give_no_nan():
    assert radiators.effectiveness(1000, 1.3, 0, 50) == 1
    assert radiators.output_share([10, -1, 0], [-1, -2, 0], 1.3).tolist() == [0, 0, 0]


def test_200_litres_heated_from_10_to_70_need_17_2():
    taken_up_m3 = vessel.expansion_m3(
        0.2, water(10).density_kg_m3, water(70).density_kg_m3
    ) + vessel.reserve_m3(0.2)
    assert 1000 * vessel.vessel_m3(taken_up_m3, 1e5, 2.5e5) == pytest.approx(17.2, abs=0.05)
    assert vessel.reserve_m3(2.0) == pytest.approx(0.01)
