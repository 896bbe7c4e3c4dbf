"""What `design` prints unasked."""

import json
import re

import pytest

from zetaflow.cli.output import print_warnings
from zetaflow.core import Problem
from zetaflow.network.formats.examples import example_text


def star(tmp_path, rooms, **keys):
    room = {"from": "b", "pipe": "auto", "length_m": 3, "load_w": 900, "valve": "danfoss-ra-n-15"} | keys
    content = {
        "layout": "two-pipe",
        "fluid": {"supply_c": 70, "return_c": 55},
        "pipe_series": "copper",
        "plant": {"at": "b", "pump": "auto"},
        "sections": [{"id": f"room-{at}", "to": f"room-{at}", **room} for at in range(rooms)],
    }
    path = tmp_path / "star.json"
    path.write_text(json.dumps(content))
    return path


@pytest.fixture
def house(tmp_path):
    path = tmp_path / "house.yaml"
    path.write_text(example_text("house"), "utf-8")
    return path


def test_the_house_has_two_costs_and_a_range_on_each_answer(cli, house):
    out = cli("design", house).out
    costs = [line for line in out.splitlines() if line.startswith("Cost")]
    assert len(costs) == 2 and all("over the season" in line and "±" in line for line in costs)
    assert re.search(r"Least duty.* ± ", out) and re.search(r"kitchen .* ± ", out)
    assert "stays in balance" in out and "Most worth measuring" in out
    assert "Warnings" not in out and "Bill of materials" not in out
    assert "Bill of materials" in cli("design", house, "--details").out


def test_the_ranges_are_in_the_json(cli, house):
    result = cli("design", house, "--json").json
    known = result["uncertainty"]
    pairs = [
        (known["pumps"][0]["head_m"], result["pumps"][0]["head_m"]),
        (known["season_cost_per_year"], result["season"]["cost_per_year"]),
        (known["season_electrical_cost_per_year"], result["season"]["electrical_cost_per_year"]),
        *(
            (k["flow_l_h"], t["built_flow_l_h"])
            for k, t in zip(known["terminals"], result["terminals"], strict=True)
        ),
    ]
    assert all(interval["low"] < value < interval["high"] for interval, value in pairs)
    assert 0 < known["balance"]["probability"] < 1


@pytest.mark.parametrize("language", ["en", "pl"])
@pytest.mark.parametrize(("rooms", "each_listed"), [(25, True), (55, False)])
def test_any_building_fits_the_screen(cli, tmp_path, language, rooms, each_listed):
    out = cli("--lang", language, "design", star(tmp_path, rooms, lockshield="heimeier-regulux")).out
    assert len(out.splitlines()) <= 60
    assert (len(re.findall(r"^room-\d+ ", out, re.MULTILINE)) == rooms) == each_listed


def test_warnings_stand_apart_from_notes(capsys):

    note = Problem(code="a", where="", message="Assumed.", level="note")
    print_warnings([note, Problem(code="b", where="", message="Mend it.")])
    assert capsys.readouterr().out.split() == ["Warnings", "!", "Mend", "it.", "Notes", "-", "Assumed."]
