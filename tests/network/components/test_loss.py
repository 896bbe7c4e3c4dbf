"""A loss as a data sheet gives it."""

import pytest

from zetaflow.network import Installation, solve


@pytest.mark.parametrize(("flow_l_h", "kpa"), [(1200, 18), (600, 4.5)])
def test_a_stated_loss_goes_with_the_square_of_the_flow_and_counts_once(flow_l_h, kpa):
    installation = {
        "layout": "two-pipe",
        "fluid": {"supply_c": 70, "return_c": 55},
        "nodes": {"h": {"manifold": True}},
        "plant": {"at": "b", "pump": {"flow_l_h": flow_l_h}},
        "sections": [
            {"id": "main", "from": "b", "to": "h", "loss": {"kpa": 18, "at_l_h": 1200}},
            {"id": "room", "from": "h", "to": "r", "load_w": 1000, "kv": 2},
        ],
    }
    lost = {section.id: section.minor_loss_pa for section in solve(Installation(**installation)).sections}
    assert lost["main"] == pytest.approx(kpa * 1000)
    assert lost["main:return"] == 0
