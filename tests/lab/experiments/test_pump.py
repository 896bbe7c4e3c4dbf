"""A pump's characteristic, and the measured pump in an installation."""

from pathlib import Path

import pytest

from zetaflow.lab import present, reduce
from zetaflow.network import loads, solve
from zetaflow.sheets import load_workbook, workbook_from_rows

SHEET = load_workbook(Path(__file__).parents[1] / "cases" / "field" / "pump.csv")
HEADER, *ROWS = SHEET.worksheets[0].rows


def test_heads_and_efficiency():
    result = reduce("pump", SHEET)
    assert [point.head_m for point in result.points] == pytest.approx([6.13, 5.62, 4.60, 2.96], abs=0.005)
    assert (result.best.flow_l_h, result.best.efficiency) == pytest.approx((2000, 45e3 * 2 / 3600 / 52))
    assert (result.shut_off_head_m, result.shut_off_measured) == (pytest.approx(6.13, abs=0.005), True)
    assert result.warnings == []


def test_the_shut_off_head_is_extrapolated():
    result = reduce("pump", workbook_from_rows([HEADER, *ROWS[1:]]))
    # The parabola through 55, 45 and 29 kPa has 3·55 − 3·45 + 29 at no flow.
    assert (result.shut_off_head_m, result.shut_off_measured) == (pytest.approx(59 / 9.789, rel=1e-3), False)


def test_heights_and_bores_of_the_taps():
    result = reduce("pump", SHEET, {"tap_drop_m": -0.3, "bore_mm": 32, "outlet_bore_mm": 25})
    assert result.points[3].head_m == pytest.approx(2.9625 + 0.3 + (1.6977**2 - 1.0362**2) / 19.613, rel=1e-3)


def test_an_efficiency_above_one_is_doubted():
    result = reduce("pump", workbook_from_rows([["Q [L/s]", *HEADER[1:]], *ROWS]))
    assert {"unit": {"flow": "m3/h"}} in [one.options for one in result.doubts[0].choices]


@pytest.mark.usefixtures("own_store")
def test_a_saved_pump_drives_an_installation():
    assert reduce("pump", SHEET, save="Old pump").saved.components == ["old-pump"]
    # 45 kPa at 2 m³/h is a Kv of 2.98.
    [pump] = solve(loads("format: 1\nsections: [{id: p, pump: {id: old-pump}}, {id: v, kv: 2.979}]")).pumps
    assert (pump.flow_l_h, pump.head_m, pump.electrical_power_w) == pytest.approx((2000, 4.60, 52), rel=2e-3)


def test_the_best_point_is_placed_no_closer_than_its_neighbours():
    assert any("from 1000 to 3000 L/h" in note for note in present(reduce("pump", SHEET)).notes)
