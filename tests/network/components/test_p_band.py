"""Thermostatic valves at a narrower proportional band than the catalogue's."""

import pytest

from zetaflow.design import design
from zetaflow.network import example_text, loads, solve
from zetaflow.physics.valves import SEAT_SHARE, kv_at_band


def kv_used(valve, setting, band_k):
    section = f"{{id: a, pump: {{flow_l_h: 50}}, valve: {{id: {valve}, setting: {setting}}}}}"
    (used,) = solve(loads(f"p_band_k: {band_k}\nsections: [{section}]")).coefficients
    return used.value, used.directness


@pytest.mark.parametrize(("setting", "at_2_k", "at_1_k"), [(4, 0.265, 0.215), (8, 0.670, 0.343)])
def test_v_exact_by_its_data_sheet_and_by_the_formula(setting, at_2_k, at_1_k):
    assert kv_used("heimeier-v-exact-ii", setting, 1)[0] == at_1_k
    assert kv_at_band(at_2_k, 2, 1, SEAT_SHARE * 0.670) == pytest.approx(at_1_k, rel=0.04)


def test_a_valve_with_no_such_table_gets_an_estimate():
    # RA-N DN 15 has 0.73 at N and 2 K: 1/Kv² = 1/0.73² + 0.75/(0.52·0.73)².
    assert kv_used("danfoss-ra-n-15", "N", 1) == (pytest.approx(0.3758, rel=1e-3), "estimate")


def test_a_house_designed_for_1_k_balances_on_more_head():
    usual, narrow = (design(loads(example_text("house") + key)) for key in ("", "p_band_k: 1\n"))
    assert narrow.balanced and narrow.duties[0].least_head_m > usual.duties[0].least_head_m
    assert max(setting.p_band_k for setting in narrow.settings) == 1
