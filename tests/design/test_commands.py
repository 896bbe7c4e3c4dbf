"""`zetaflow design`, `season` and `variants`."""

import pickle
import subprocess
import sys

import pytest

from zetaflow.design import DesignResult, design
from zetaflow.network import example_text, load


@pytest.fixture
def house(tmp_path):
    path = tmp_path / "house.yaml"
    path.write_text(example_text("house"), "utf-8")
    return path


@pytest.mark.parametrize("name", ["built.yaml", "built.json", "built.xlsx", "built"])
def test_the_output_is_ready_for_solve(cli, house, name):
    planned = cli("design", house, "-o", house.with_name(name), "--json").json
    built = cli("solve", house.with_name(name), "--json").json
    assert built.keys() < planned.keys()
    assert built["terminals"] == planned["as_built"]["terminals"]
    assert all(t["flow_l_h"] == pytest.approx(t["design_flow_l_h"]) for t in planned["terminals"])
    assert all(t["flow_l_h"] == pytest.approx(t["design_flow_l_h"], rel=0.15) for t in built["terminals"])


def test_the_input_is_never_overwritten(cli, house):
    link = house.with_name("link.yaml")
    link.hardlink_to(house)
    pointer = house.with_name("pointer.yaml")
    pointer.symlink_to(house)
    same = (house, link, pointer, house.parent / ".." / house.parent.name / house.name)
    for source, target in [*((house, name) for name in same), (pointer, house)]:
        for command in (("design", source, "-o", target), ("convert", source, target)):
            finished = cli(*command, "--force")
            assert (finished.code, "This is the input" in finished.err) == (2, True)
    assert house.read_text("utf-8") == example_text("house")


@pytest.mark.parametrize("name", ["built.ods", "built.inp", "built.pdf"])
def test_a_format_that_cannot_hold_the_design_is_refused(cli, house, name):
    finished = cli("design", house, "-o", house.with_name(name))
    assert (finished.code, ".yaml, .json, .xlsx" in finished.err) == (2, True)
    assert list(house.parent.iterdir()) == [house]


def test_another_file_is_replaced_only_by_force(cli, house):
    other = house.with_name("other.yaml")
    other.write_text("mine")
    assert (cli("design", house, "-o", other).code, other.read_text()) == (2, "mine")
    assert cli("design", house, "-o", other, "--force").code == 0
    assert load(other).plant.pump.id


@pytest.mark.parametrize(("language", "words"), [("en", "Setting sheet"), ("pl", "Karta nastaw")])
def test_the_design_prints_with_its_sources(cli, house, language, words):
    finished = cli("--lang", language, "design", house, "--details", "--sizing", "life-cycle")
    assert finished.code == 0
    assert words in finished.out
    assert "EN 12828" in finished.out


def test_season_and_variants_take_a_profile(cli, house):
    sheet = house.with_name("season.csv")
    sheet.write_text("flow [%],hours\n50,1000\n")
    alone = cli("season", house, "--profile", sheet, "--json").json
    variants = cli("variants", house, "--profile", sheet, "--json").json["variants"]
    assert (alone["hours"], len(variants), variants[0]["season"]) == (1000, 4, alone)
    assert "Part load" in cli("season", house).out


def test_two_files_are_compared(cli, house):
    first, second = house.with_name("first.yaml"), house.with_name("second.yaml")
    first.write_text(example_text("one-pipe"), "utf-8")
    second.write_text(example_text("reverse-return"), "utf-8")
    assert "second.yaml" in cli("variants", first, second).out


def test_a_result_survives_pickling_and_json(house):
    result = design(load(house))
    text = result.model_dump_json()
    assert pickle.loads(pickle.dumps(result)).model_dump_json() == text
    assert DesignResult.model_validate_json(text).model_dump_json() == text


def test_the_list_of_examples_describes_each_to_a_person_and_only_names_them_to_a_script(cli, monkeypatch):
    assert cli("init", "--list").out.split() == cli("init", "--list", "--json").json["examples"]
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    lines = dict(line.split(maxsplit=1) for line in cli("init", "--list").out.splitlines() if "  " in line)
    assert list(lines) == cli("init", "--list", "--json").json["examples"]
    assert lines["bungalow"] == "A made-up new bungalow with heated floors and a heat pump."


def test_the_lines_that_variants_suggests_do_what_it_says(cli, house):
    lines = [line.strip() for line in cli("variants", house).out.splitlines() if "source: {" in line]
    assert len(lines) == 2
    for line in lines:
        house.write_text(f"{example_text('house')}\n{line}", "utf-8")
        assert cli("variants", house, "--json").json["best"]
    house.write_text(example_text("rooms"), "utf-8")
    line = cli("variants", house).err.partition("like this: ")[2]
    house.write_text(f"{example_text('rooms')}\n{line}", "utf-8")
    assert cli("variants", house, "--json").json["best"]


def test_a_season_calls_sections_as_a_design_does(cli, house):
    house.write_text(example_text("bungalow"), "utf-8")
    assert "section 'heat source'" in cli("season", house).out


def test_solve_starts_without_the_designer(cli, tmp_path):
    cli("init", tmp_path / "loop.yaml", "--example", "parts-list")
    command = [sys.executable, "-X", "importtime", "-c", "from zetaflow.cli.main import main; main()"]
    finished = subprocess.run([*command, "solve", tmp_path / "loop.yaml"], capture_output=True, check=True)
    assert b"zetaflow.network" in finished.stderr
    assert b"zetaflow.design" not in finished.stderr
