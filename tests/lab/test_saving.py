"""From a sheet, through the catalogue, to the bill."""

import math
from pathlib import Path

import pytest
from support.cards import card, loop_cost_per_year

from zetaflow.catalogue import open_catalogue
from zetaflow.core import InputError
from zetaflow.lab import card_headers, get_experiment, reduce
from zetaflow.network import example_text, loads, solve
from zetaflow.sheets import load_workbook, read_workbook, workbook_from_rows

CASES = Path(__file__).parent / "cases"
STATED = {"rig": "hl210", "u_flow_l_h": 5, "u_height_mm": 0.7}

pytestmark = pytest.mark.usefixtures("own_store")


def costed(extra=""):
    return solve(
        loads(f"{example_text('parts-list')}\ncoefficients: measured\n{extra}")
    ).uncertainty.cost_per_year


def test_each_value_leads_back_to_its_readings(cli):
    command = (
        "lab",
        "losses",
        CASES / "card.csv",
        "--rig",
        "hl210",
        "--synthetic",
        "--save",
        "Monday",
        "--json",
    )
    elbow = cli(*command).json["elements"][0]
    catalogue = open_catalogue()
    pooled, *series = [value for value in catalogue.get("hl210-elbow").values if value.origin == "measured"]
    assert (pooled.value, pooled.run, pooled.series, pooled.bore_mm) == (elbow["value"], "Monday", None, 26)
    assert (pooled.synthetic, pooled.includes_pipe, [value.series for value in series]) == (
        True,
        True,
        ["1", "2"],
    )
    assert math.hypot(*pooled.u_parts.values()) == pytest.approx(elbow["u"])
    assert (pooled.re_min, pooled.re_max) == pytest.approx((4067, 9490), rel=1e-3)
    run, sheet = catalogue.runs.get("Monday"), catalogue.runs.sheet("Monday")
    assert (sheet, run.rig["name"]) == ((CASES / "card.csv").read_bytes(), "HL 210")
    assert (
        reduce(run.experiment, read_workbook(sheet, run.file_name), run.options).elements[0].value
        == pooled.value
    )
    assert ((refused := cli(*command)).code, "--replace" in refused.err) == (2, True)
    assert cli(*command, "--replace").code == 0


def test_the_bill_uses_the_run_or_one_of_its_series():
    result = reduce("losses", card(3), STATED, save="run")
    assert costed().value == pytest.approx(
        loop_cost_per_year({e.id: e.value for e in result.elements}), rel=1e-4
    )
    second = loop_cost_per_year({e.id: e.series[1].value for e in result.elements})
    assert costed("measured: {run: run, series: 2}").value == pytest.approx(second, rel=1e-4)


def test_the_bills_uncertainty_matches_its_spread_over_cards():
    results = [reduce("losses", card(seed), STATED) for seed in range(30)]
    misses = [loop_cost_per_year({e.id: e.value for e in r.elements}) - loop_cost_per_year() for r in results]
    reduce("losses", card(3), STATED, save="run")
    assert costed().u == pytest.approx(math.hypot(*misses) / math.sqrt(len(misses)), rel=0.25)


def test_a_saved_valve_serves_as_its_settings():
    result = reduce("valve", load_workbook(CASES / "valve.csv"), {"bore_mm": 16}, save="Zawór żółty")
    assert result.saved.components == ["zawor-zolty"]
    text = "sections: [{id: p, pump: {flow_l_h: 240}}, {id: v, valve: {id: zawor-zolty, setting: 2.5}}]"
    assert solve(loads(f"format: 1\n{text}")).pumps[0].head_m == pytest.approx(0.900 - 0.393, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "quantity", "truth"), [("friction", "roughness_mm", 0.02), ("meter", "meter_coefficient", 0.98)]
)
def test_examples_are_saved_as_synthetic_and_recover_their_truth(name, quantity, truth):
    experiment = get_experiment(name)
    sheet = read_workbook(experiment.example_sheet(), "example.csv")
    reduce(name, sheet, {**experiment.example_options, "component": "mine"}, save="example")
    [value] = open_catalogue().get("mine").values
    assert (value.quantity, value.synthetic) == (quantity, True)
    assert value.value == pytest.approx(truth, abs=2 * value.u)


def test_typed_readings_are_stored_and_never_pass_for_a_builtin_part():
    sheet = workbook_from_rows([card_headers("losses"), [1, 500, 700, 650]])
    assert reduce("losses", sheet, {"bore_mm": 16}, save="elbow 90").saved.components == ["elbow-90-measured"]
    assert b"1,500,700,650" in open_catalogue().runs.sheet("elbow 90")


def test_a_result_in_doubt_is_saved_only_on_insisting_and_an_impossible_value_never():
    sheet, options = workbook_from_rows([card_headers("losses"), [1, 500, 650, 700]]), {"bore_mm": 16}
    with pytest.raises(InputError, match=r"(?s)other way round.*--insist"):
        reduce("losses", sheet, options, save="swapped")
    assert open_catalogue().runs.page().runs == []
    result = reduce("losses", sheet, options, save="swapped", insist=True)
    assert (result.saved.components, result.warnings[-1].code) == ([], "not-saved")
    sheet = workbook_from_rows([card_headers("losses"), [1, 50_000, 700, 650]])
    assert reduce("losses", sheet, options, save="fast", insist=True).saved.components == ["fast"]
