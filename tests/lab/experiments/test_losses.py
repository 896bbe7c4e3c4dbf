import json
import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.cards import HEADER, TRUTH, card, card_rows, levels_mm, velocity_head_mm

from zetaflow.core import InputError
from zetaflow.lab import read_rig, reduce
from zetaflow.sheets import load_workbook, workbook_from_rows

CASES = Path(__file__).parents[1] / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())["card"]
STATED = {"rig": "hl210", "u_flow_l_h": 5, "u_height_mm": 0.7}
FLOWS = (300, 400, 500, 600, 700)
PA_PER_MM = 998.207 * 9.80665e-3


def fitting(rows, header=("Q [l/h]", "Δh [mm]"), **options):
    return reduce("losses", workbook_from_rows([header, *rows]), {"bore_mm": 16, **options})


def ideal(zeta=2.0, factor=1.0, offset=0.0):
    return [[flow, factor * zeta * velocity_head_mm(flow, 16) + offset] for flow in FLOWS]


def named(result, code):
    return [warning.where for warning in result.warnings if warning.code == code]


def test_the_card_meets_independent_values(cli):
    result = cli("lab", "losses", CASES / "card.csv", "--rig", "hl210", "--json").json
    elements = {element["id"]: element for element in result["elements"]}
    assert {id: element["value"] for id, element in elements.items()} == pytest.approx(EXPECTED, rel=2e-4)
    assert [elements[id]["reference"] for id in ("R1", "R4", "R6")] == [2.8, 0.0319, None]
    assert elements["R9"]["correlation"] == pytest.approx((1 - (16 / 26) ** 2) ** 2, rel=1e-4)
    assert all(element["series_agree"] and element["quadratic"] for element in elements.values())
    assert result["pump"][0]["head_m"] == pytest.approx(0.6535 - 0.425)
    assert result["warnings"] == []


def test_the_slips_are_named_by_cell_and_kept():
    sheet = load_workbook(CASES / "card-with-slips.csv")
    result = reduce("losses", sheet, STATED)
    assert named(result, "suspected-slip") == ["card-with-slips.csv, G5 (h5, row 5)"]
    assert named(result, "missing-reading") == ["card-with-slips.csv, J8 (h8, row 8)"]
    assert any("about 637 mm" in warning.message for warning in result.warnings)
    assert [len(element.points) for element in result.elements] == [10] * 6 + [9, 9, 10, 10]
    mended = reduce("losses", sheet, STATED | {"exclude": ["G5"]})
    assert [warning.code for warning in mended.warnings] == ["missing-reading"]
    assert mended.elements[4].value == pytest.approx(EXPECTED["R5"], abs=mended.elements[4].u)


@pytest.mark.parametrize("column", range(2, 15))
def test_a_slip_at_any_tap_is_found(column):
    rows = [list(row) for row in load_workbook(CASES / "card.csv").worksheets[0].rows]
    rows[8][column] = float(rows[8][column]) - 90
    [place] = named(reduce("losses", workbook_from_rows(rows), {"rig": "hl210"}), "suspected-slip")
    assert f"{'ABCDEFGHIJKLMNO'[column]}9 (h{column - 1}" in place


@pytest.mark.parametrize("flow", [40, 4000, 480])
def test_a_slip_in_the_flow_is_found(flow):
    rows = card_rows(1)
    rows[2][1] = flow
    result = reduce("losses", workbook_from_rows(rows), STATED)
    assert named(result, "suspected-slip") == ["B3 (flow, row 3)"]
    assert named(result, "beyond-range") == ["B3 (flow, row 3)"] * (flow > 1600)


@pytest.mark.parametrize("text", ["h5", "Z99", "5", "point11"])
def test_an_exclusion_that_is_unclear_or_misses_is_refused(text):
    with pytest.raises(InputError, match="--exclude"):
        reduce("losses", card(0), STATED | {"exclude": [text]})


@given(st.floats(0.3, 30), st.integers(-500, 500))
def test_exact_readings_give_the_exact_coefficient(zeta, level):
    rows = [[flow, level + drop, level] for flow, drop in ideal(zeta)]
    element = fitting(rows, ("Q [l/h]", "h1 [mm]", "h2 [mm]")).elements[0]
    assert element.value == pytest.approx(zeta)


def test_reducers_are_corrected_and_refer_to_the_smaller_bore():
    result = reduce("losses", workbook_from_rows([HEADER, *([1, q, *levels_mm(q)] for q in FLOWS)]), STATED)
    assert {element.id: element.value for element in result.elements} == pytest.approx(TRUTH)
    assert result.elements[8].points[0].drop_m < 0


def test_one_points_uncertainty_matches_a_hand_sum():
    """ζ ∝ Δh·D⁴/Q², with u(Δh) = √2·u(h)."""
    options = {"u_flow_l_h": 5, "u_height_mm": 0.7, "u_bore_mm": 0.05, "u_flow_scale_percent": 1}
    point = fitting([[500, 50]], **options).elements[0].points[0]
    terms = {
        "height": 0.7 * math.sqrt(2) / 50,
        "flow": 2 * 5 / 500,
        "bore": 4 * 0.05 / 16,
        "flow_scale": 0.02,
    }
    total = math.hypot(*terms.values())
    assert point.uncertainty["value"].u == pytest.approx(total * point.value)
    assert point.uncertainty["value"].shares == pytest.approx({k: (t / total) ** 2 for k, t in terms.items()})


def test_systematic_errors_do_not_average_out():
    element = fitting(ideal() * 40, u_flow_l_h=0, u_height_mm=0, u_flow_scale_percent=1).elements[0]
    assert element.u == pytest.approx(0.04)


def test_neighbours_share_a_tap_and_all_share_the_flow():
    parts = [element.uncertainty["value"].parts for element in reduce("losses", card(0), STATED).elements]

    def correlation(one, other):
        covariance = sum(part * other.get(name, 0) for name, part in one.items())
        return covariance / math.hypot(*one.values()) / math.hypot(*other.values())

    assert -0.5 < correlation(parts[0], parts[1]) < -0.4
    assert correlation(parts[5], parts[6]) > 0.85


@pytest.mark.parametrize("errors", [{}, {"u_flow_l_h": 15, "u_height_mm": 2.1}])
def test_intervals_cover_the_truth_even_if_the_errors_are_understated(errors):
    elements = [e for seed in range(25) for e in reduce("losses", card(seed, **errors), STATED).elements]
    hits = sum(e.uncertainty["value"].low <= TRUTH[e.id] <= e.uncertainty["value"].high for e in elements)
    assert 0.9 <= hits / len(elements) <= 0.985


def test_without_reading_errors_the_scatter_gives_students_interval():
    """Five ζ at one flow: mean 2, s = 0.1581, t(4) = 2.776."""
    rows = [[500, zeta * velocity_head_mm(500, 16)] for zeta in (1.8, 1.9, 2.0, 2.1, 2.2)]
    result = fitting(rows, u_flow_l_h=0, u_height_mm=0)
    budget = result.elements[0].uncertainty["value"]
    assert (budget.u, budget.dof, budget.high) == pytest.approx((0.07071, 4, 2.1963), rel=1e-4)
    assert named(result, "excess-scatter") == ["R1"]


def test_assumed_errors_are_marked():
    inputs = {item.source: (item.u, item.assumed) for item in fitting(ideal(), u_height_mm=0.5).inputs}
    assert inputs == {"flow": (pytest.approx(7), True), "height": (0.5, False), "temperature": (3, True)}


def test_the_exponent_and_the_series_are_judged():
    result = fitting([[flow, 0.005 * flow**1.75] for flow in FLOWS], u_flow_l_h=1, u_height_mm=0.2)
    assert (result.elements[0].exponent, result.elements[0].quadratic) == (pytest.approx(1.75), False)
    rows = [[1, *row] for row in ideal(2.0)] + [[2, *row] for row in ideal(2.4)]
    result = fitting(rows, ("series", "Q [l/h]", "Δh [mm]"))
    assert [fit.value for fit in result.elements[0].series] == pytest.approx([2.0, 2.4])
    assert named(result, "series-disagree") == ["R1"]


def test_pipe_friction_is_subtracted_on_request():
    """At 500 L/h in smooth 16 mm pipe Re is 11 015 and Colebrook's λ is 0.0301."""
    options = {"pipe_before_m": 0.1, "pipe_after_m": 0.22, "roughness_mm": 0}
    kept, taken = (fitting(ideal()[2:3], subtract_pipe=flag, **options).elements[0] for flag in (False, True))
    assert (kept.value, kept.includes_pipe) == (pytest.approx(2), True)
    assert (taken.value, taken.includes_pipe) == (pytest.approx(2 - 0.0301 * 20, abs=2e-3), False)
    assert named(fitting(ideal(), subtract_pipe=True), "pipe-not-subtracted") == ["'R1'"]


@pytest.mark.parametrize(
    ("header", "factor", "offset", "options"),
    [
        ("Δp/kPa", PA_PER_MM / 1000, 0, {}),
        ("dp (mbar)", PA_PER_MM / 100, 0, {}),
        ("h [mm]", 998.207 / (13546 - 998.207), 0, {"manometer": "mercury"}),
        ("h [mm Hg]", 998.207 / (13546 - 998.207), 0, {}),
        ("Δp [mmHg]", PA_PER_MM / 133.322, 0, {"manometer": "gauge"}),
        ("Δp [Pa]", PA_PER_MM, -300 * PA_PER_MM, {"tap_drop_m": 0.3}),
        ("Δh [mm]", 1, 0, {"tap_drop_m": 0.3}),
        ("Δh [mm]", 1, 2.5, {"zero": {"dp": 2.5}}),
    ],
)
def test_every_manometer_gives_the_same_zeta(header, factor, offset, options):
    result = fitting(ideal(factor=factor, offset=offset), ("Q [l/h]", header), **options)
    assert result.elements[0].value == pytest.approx(2, rel=1e-4)


def test_a_row_at_no_flow_gives_the_zeros():
    result = fitting([[0, 7], *ideal(offset=7)])
    assert (result.elements[0].value, result.zero_points) == (pytest.approx(2), [1])


def test_flow_as_timed_volume_mass_or_velocity():
    timed = [[10, 36000 / flow - 0.1, 36000 / flow + 0.1, drop] for flow, drop in ideal()]
    weighed = [[9.98207, 36000 / flow, drop] for flow, drop in ideal()]
    speeds = [[flow / 36000 / (math.pi * 0.008**2), drop] for flow, drop in ideal()]
    for rows, header in (
        (timed, ("V [l]", "t1 [s]", "t2 [s]", "Δh [mm]")),
        (weighed, ("m [kg]", "Czas [s]", "Δh [mm]")),
        (speeds, ("v [cm/s]", "Δh [mm]")),
    ):
        assert fitting(rows, header).elements[0].value == pytest.approx(2, rel=1e-5)


def test_a_stated_uncertainty_is_used_or_named():
    result = fitting([[10, 72, 50]], ("V [l]", "t [s]", "Δh [mm]"), u_flow_l_h=5, u_length_mm=1)
    assert result.elements[0].points[0].uncertainty["flow_l_h"].u == pytest.approx(5)
    assert named(result, "option-not-used") == ["--u-length-mm"]


def test_repeats_are_averaged_and_an_odd_one_is_named():
    rows = [["", 1, 2, 3], *([flow, drop - 3, drop, drop + 3] for flow, drop in ideal())]
    header = ("Q [l/h]", "Δh [mm]")
    result = fitting(rows, header, u_height_mm=0.1)
    budget = result.elements[0].points[0].uncertainty["drop_m"]
    assert (result.elements[0].value, budget.u, budget.dof) == pytest.approx((2, 0.003 / math.sqrt(3), 2))
    rows[3][2] += 100
    assert named(fitting(rows, header), "suspected-slip") == ["C5 (dp, row 5)"]


def test_a_negative_coefficient_is_kept_with_a_warning():
    result = fitting(ideal(0.5), bore_mm=32, outlet_bore_mm=16)
    assert result.elements[0].value == pytest.approx(0.5 - (1 - 1 / 16))
    assert len(named(result, "impossible-coefficient")) == 1


def test_a_users_own_rig():
    rig = read_rig(
        b"elements:\n- {id: bend, taps: [A, B], bore_mm: 16, reference: 1.5}\ntap_heights_m: {A: 0.5}",
        "own.yaml",
    )
    rows = [[flow, 2e4, 2e4 - (drop - 500) * PA_PER_MM] for flow, drop in ideal()]
    [bend] = reduce(
        "losses", workbook_from_rows([["Q l/h", "pA [Pa]", "pB [Pa]"], *rows]), {"rig": rig}
    ).elements
    assert (bend.id, bend.value, bend.reference) == ("bend", pytest.approx(2, rel=1e-4), 1.5)


def test_a_rigs_problems_are_listed_with_their_lines():
    text = b"""elements:
    - {id: a, taps: [1, 2], bore: 16}
    - {id: b, taps: [2, 2], bore_mm: 16}
    - {id: c, taps: [3, 4], bore_mm: 0.016}
    """
    with pytest.raises(InputError) as caught:
        read_rig(text, "own.yaml")
    for words in ("line 2", "Did you mean 'bore_mm'", "line 3", "same", "line 4", "metres"):
        assert words in str(caught.value)


def test_part_of_a_rig():
    rows = [row[:5] for row in card_rows(0)]
    with pytest.raises(InputError, match="'h4', 'h5'"):
        reduce("losses", workbook_from_rows(rows), STATED)
    result = reduce("losses", workbook_from_rows(rows), STATED | {"element": ["r1,R2"]})
    assert [element.id for element in result.elements] == ["R1", "R2"]
