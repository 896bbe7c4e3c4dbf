import json
import math
from pathlib import Path

import pytest
from fluids.friction import Colebrook
from support.cards import velocity_head_mm

from zetaflow.core import InputError
from zetaflow.lab import reduce
from zetaflow.sheets import workbook_from_rows

CASES = Path(__file__).parents[1] / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())
VENTURI = ("--kind", "venturi", "--bore-mm", 20, "--throat-mm", 10)
VISCOSITY_M2_S = 1.0034e-6


def codes(result):
    return [warning.code for warning in result.warnings]


def valve(kv_by_opening, **options):
    rows = [[opening, 200, (0.2 / kv) ** 2 * 1e5 / 9.80665] for opening, kv in kv_by_opening]
    return reduce(
        "valve",
        workbook_from_rows([["Otwarcie [%]", "Q [l/h]", "Δh [mm]"], *rows]),
        {"bore_mm": 16, **options},
    )


def pipe(flows, factor_of, **options):
    reynolds = [4 * flow / 3.6e6 / (math.pi * 0.01 * VISCOSITY_M2_S) for flow in flows]
    rows = [
        [factor_of(re) * 200 * velocity_head_mm(flow, 10) / 1000, flow / 0.06]
        for flow, re in zip(flows, reynolds, strict=True)
    ]
    sheet = workbook_from_rows([["Head loss (m)", "Flow rate (mL/min)"], *rows])
    return reduce(
        "friction", sheet, {"bore_mm": 10, "length_m": 2, "entry_m": 1, "temperature_c": 20, **options}
    )


def test_the_valve_meets_independent_values(cli):
    result = cli("lab", "valve", CASES / "valve.csv", "--bore-mm", 16, "--json").json
    *open_points, shut = result["points"]
    for point, expected in zip(open_points, EXPECTED["valve"]["points"], strict=True):
        assert {key: point[key] for key in expected} == pytest.approx(expected, rel=3e-4)
    assert (shut["opening"], shut["zeta"], shut["kv"]) == (0, None, 0)
    assert (result["characteristic"], result["warnings"]) == ("equal-percentage", [])
    assert result["rangeability"] == pytest.approx((3.6053 / 0.2153) ** (8 / 7), rel=0.01)


@pytest.mark.parametrize(
    ("name", "curve", "rangeability"),
    [
        ("linear", lambda x: x, 5),
        ("quick-opening", math.sqrt, 5**0.5),
        ("equal-percentage", lambda x: 50 ** (x - 1), 50),
    ],
)
def test_each_characteristic_is_recognised(name, curve, rangeability):
    result = valve([(opening, 2.5 * curve(opening / 100)) for opening in (100, 80, 60, 40, 20)])
    assert (result.characteristic, result.kvs, result.rangeability) == (
        name,
        pytest.approx(2.5),
        pytest.approx(rangeability),
    )


def test_a_scale_that_counts_from_fully_open():
    steps = [(0, 2.0), (1, 1.5), (2, 1.0), (3, 0.5)]
    with pytest.raises(InputError, match="--shut-at"):
        valve(steps)
    assert valve(steps, shut_at=4).characteristic == "linear"


def test_repeated_openings_are_averaged_and_a_dip_is_named():
    result = valve([(1, 0.5), (2, 1.5), (3, 1.0), (4, 1.98), (4, 2.02)])
    assert result.kvs == pytest.approx(2.0)
    assert "suspected-slip" in codes(result)


def test_fractions_of_a_turn():
    result = valve([("1/2", 0.5), ("¾", 0.75), ("1 1/4", 1.25), ("2½", 2.5)])
    assert [point.opening for point in result.points] == [0.5, 0.75, 1.25, 2.5]


def test_two_settings_give_no_characteristic():
    result = valve([(1, 0.5), (2, 1.0)])
    assert (result.characteristic, result.rangeability, codes(result)) == (None, None, ["too-few-points"])


@pytest.mark.parametrize("roughness_mm", [0.0, 0.01, 0.3])
def test_roughness_is_recovered(roughness_mm):
    result = pipe([150, 250, 400, 600, 900], lambda re: Colebrook(re, roughness_mm / 10))
    assert result.roughness_mm == pytest.approx(roughness_mm, abs=1e-4)
    for point in result.points:
        assert (point.regime, point.colebrook) == (
            "turbulent",
            pytest.approx(point.friction_factor, rel=1e-3),
        )
        assert point.blasius == pytest.approx(0.316 / point.reynolds**0.25)
    assert codes(result) == []


def test_laminar_flow_gives_64_and_no_roughness():
    result = pipe([20, 30, 40, 50, 85], lambda re: 64 / re)
    assert [point.regime for point in result.points] == ["laminar"] * 4 + ["transitional"]
    assert (result.laminar_product, result.roughness_mm) == (pytest.approx(64, rel=1e-3), None)
    assert result.points[3].entry_length_m == pytest.approx(0.029 * 1762 * 0.01, rel=1e-3)
    assert "entry-too-short" in codes(pipe([50], lambda re: 64 / re, entry_m=0.2))


@pytest.mark.parametrize("factor", [0.012, 0.5])
def test_an_impossible_friction_factor_is_named(factor):
    assert "impossible-coefficient" in codes(pipe([250, 400, 600, 900], lambda re: factor))


def test_a_slip_in_a_pipes_loss_is_named():
    result = pipe(
        [150, 250, 400, 500, 600, 900], lambda re: Colebrook(re, 0) * (1.6 if 13000 < re < 15000 else 1)
    )
    assert [w.where for w in result.warnings if w.code == "suspected-slip"] == ["B4 (flow), A4 (dp)"]


def test_the_venturi_meets_independent_values(cli):
    result = cli("lab", "meter", CASES / "venturi.csv", *VENTURI, "--manometer", "mercury", "--json").json
    for point, expected in zip(result["points"], EXPECTED["venturi"]["points"], strict=True):
        assert {key: point[key] for key in expected} == pytest.approx(expected, rel=2e-4)
    assert result["warnings"] == []


def test_a_forgotten_mercury_manometer_is_suspected(cli):
    assert "Check --manometer" in cli("lab", "meter", CASES / "venturi.csv", *VENTURI).out


def test_where_k_becomes_constant():
    area_m2 = 0.25 / math.sqrt(1 - 0.25**2) * math.pi / 4 * 0.02**2
    steps = [(200, 0.70), (400, 0.66), (800, 0.61), (1600, 0.612), (3200, 0.608)]
    rows = [[flow, 998.207 / 2 * (flow / 3.6e6 / k / area_m2) ** 2] for flow, k in steps]
    options = {"kind": "orifice", "bore_mm": 20, "throat_mm": 10}
    result = reduce("meter", workbook_from_rows([["Q [l/h]", "Δp [Pa]"], *rows]), options)
    assert (result.limiting_reynolds, result.coefficient) == (
        result.points[2].reynolds,
        pytest.approx(0.61, rel=1e-4),
    )
    assert result.reference == pytest.approx(0.61, abs=0.01)
    assert "no-plateau" in codes(
        reduce("meter", workbook_from_rows([["Q [l/h]", "Δp [Pa]"], *rows[:4]]), options)
    )


def test_bad_options_are_listed_at_once(cli):
    finished = cli(
        "lab", "meter", CASES / "venturi.csv", "--kind", "pitot", "--bore-mm", "0,02", "--u-time-s", -1
    )
    assert finished.code == 2
    assert {line.split(":")[0] for line in finished.err.splitlines()} == {
        "--kind",
        "--bore-mm",
        "--throat-mm",
        "--u-time-s",
    }
    assert "narrower" in cli("lab", "meter", CASES / "venturi.csv", *VENTURI[:4], "--throat-mm", 25).err
