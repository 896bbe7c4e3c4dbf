"""Room loads against a published case and hand sums."""

import json

import pytest

from zetaflow.cli.main import main
from zetaflow.core import InputError
from zetaflow.network import convert, example_text, loads, room_loads, solve
from zetaflow.network.formats.loading import from_data

AT_MINUS_20 = {"climate_zone": "III", "thermal_bridge_w_m2k": 0}
QUICK = {"id": "a", "area_m2": 20, "height_m": 2.5, "outer_wall_m": 8, "window_m2": 4}


def worked_out(building, *rooms, **more):
    return room_loads(from_data({"building": building, "rooms": list(rooms), **more}))


def test_the_new_bothy_of_heatlossjs():
    """TrystanLea/heatlossjs gives 1847.3 W and, with 0.33 for air, 315.08 W."""
    outside = [(24.944, 1.7), (7.445, 0.6), (26.04, 0.5), (5.0672, 2.8)]
    elements = [{"area_m2": area, "u_w_m2k": u} for area, u in outside]
    elements.append({"area_m2": 20.5, "u_w_m2k": 0.7, "beyond_c": 10})
    room = {"id": "a", "volume_m3": 55.35, "air_changes_per_h": 0.75, "elements": elements}
    [found] = worked_out({"outdoor_c": -3, "thermal_bridge_w_m2k": 0}, room).rooms
    assert (found.transmission_w, found.ventilation_w) == pytest.approx((1847.3, 315.08 * 34 / 33), abs=0.1)


def test_a_corner_room_of_2021():
    rows = [(20, 0.2, 1), (4, 0.9, 1), (20, 0.15, 0.9), (20, 0.3, 0.3)]
    room = {
        "id": "a",
        "volume_m3": 52,
        "elements": [{"area_m2": a, "u_w_m2k": u, "factor": f} for a, u, f in rows],
    }
    result = worked_out({"climate_zone": 3, "thermal_bridge_w_m2k": 0.05}, room)
    assert (result.rooms[0].transmission_w, result.total_w) == pytest.approx((580, 933.6))


def test_a_slab_of_known_size_loses_through_the_soil():
    floor = {"kind": "floor", "area_m2": 20, "u_w_m2k": 0.3, "beyond": "ground"}
    building = AT_MINUS_20 | {"slab_m2": 100, "slab_perimeter_m": 40}
    result = worked_out(building, {"id": "a", "air_changes_per_h": 0, "elements": [floor]})
    assert result.total_w == pytest.approx(81.333, rel=0.005)


def test_the_quick_form_takes_its_u_values_from_the_year():
    building = AT_MINUS_20 | {"year_built": 2022, "heat_recovery": 0.75}
    [room] = worked_out(building, QUICK | {"above": "roof", "below": "ground"}).rooms
    assert room.transmission_w == pytest.approx(40 * (16 * 0.2 + 4 * 0.9 + 20 * 0.15 + 20 * 0.3 * 0.3))
    assert room.ventilation_w == pytest.approx(0.34 * 0.5 * 50 * 40 / 4)
    assert room.load_w_m2 == pytest.approx(room.load_w / 20)


def test_heat_between_rooms_counts_for_the_room_and_not_for_the_building():
    wall = {"area_m2": 10, "u_w_m2k": 2, "beyond": "hall"}
    bath = {"id": "bath", "room_c": 24, "air_changes_per_h": 0, "elements": [wall]}
    result = worked_out(AT_MINUS_20, bath, {"id": "hall", "load_w": 500})
    assert ([room.load_w for room in result.rooms], result.total_w) == ([80, 500], 500)


def test_one_guess_errs_alike_in_every_room_and_a_known_value_narrows_the_range():
    def walls(**keys):
        room = {"air_changes_per_h": 0, "elements": [{"kind": "wall", "area_m2": 10, **keys}]}
        return worked_out(AT_MINUS_20 | {"year_built": 1985}, room | {"id": "a"}, room | {"id": "b"})

    guessed, known = walls(), walls(u_w_m2k=0.75)
    assert (guessed.total_w, guessed.u_w, known.u_w) == pytest.approx((600, 120, 30))
    assert [(doubt.cause, round(doubt.half_width_w)) for doubt in guessed.doubts] == [("wall", 235)]


def test_the_loss_through_a_heated_floor_is_no_load_on_the_room():
    building, room = AT_MINUS_20 | {"year_built": 2022}, QUICK | {"below": "ground"}
    heated = worked_out(building, room, sections=[{"id": "s", "room": "a", "floor": {"area_m2": 15}}])
    assert heated.heated_floors_w == pytest.approx(15 * 0.3 * 12)
    assert heated.total_w + heated.heated_floors_w == pytest.approx(worked_out(building, room).total_w)


@pytest.mark.parametrize(
    ("building", "room", "code"),
    [
        ({"year_built": 2000}, QUICK, "no-climate"),
        (AT_MINUS_20, QUICK, "no-year"),
        (AT_MINUS_20 | {"outdoor_c": -16}, QUICK, "climate"),
        (AT_MINUS_20 | {"year_built": 2000}, QUICK | {"below": "grund"}, "unknown-room"),
        (AT_MINUS_20 | {"year_built": 2000}, QUICK | {"window_m2": 40}, "implausible"),
        (AT_MINUS_20, {"id": "a", "outer_wall_m": 3}, "room-size"),
        (
            AT_MINUS_20,
            QUICK | {"elements": [{"kind": "wall", "area_m2": 1, "beyond_c": 5, "factor": 1}]},
            "beyond",
        ),
    ],
)
def test_what_is_missing_or_wrong_is_named(building, room, code):
    with pytest.raises(InputError) as refusal:
        worked_out(building, room)
    assert [problem.code for problem in refusal.value.problems] == [code]


def test_a_room_that_nothing_heats_is_a_warning():
    rooms = [{"id": "a", "load_w": 500}, {"id": "b", "name": "Pantry", "load_w": 300}]
    result = worked_out(None, *rooms, sections=[{"id": "s", "room": "a"}])
    assert [(w.code, w.where) for w in result.warnings] == [("room-unheated", "room 'Pantry'")]


@pytest.mark.parametrize("ending", ["yaml", "json", "xlsx"])
def test_rooms_alone_are_saved_and_read_but_not_solved(ending):
    installation = loads(example_text("rooms").partition("\nplant:")[0].replace("layout: two-pipe", ""))
    assert loads(convert(installation, f"a.{ending}").content, f"a.{ending}") == installation
    with pytest.raises(InputError, match="zetaflow loads"):
        solve(installation)


def test_the_command_prints_json(tmp_path, capsys):
    (tmp_path / "a.yaml").write_text("rooms: [{id: a, load_w: 700}, {id: b, load_w: 500}]")
    with pytest.raises(SystemExit, match="0"):
        main(["loads", str(tmp_path / "a.yaml"), "--json"])
    assert json.loads(capsys.readouterr().out)["total_w"] == 1200


def test_the_command_prints_the_load_and_its_breakdown(tmp_path, capsys):
    (tmp_path / "a.yaml").write_text(example_text("bungalow"), "utf-8")
    with pytest.raises(SystemExit, match="0"):
        main(["loads", str(tmp_path / "a.yaml"), "--details"])
    printed = capsys.readouterr().out
    assert (
        "Design heat load at -20 °C" in printed and "Guessed air changes" in printed and "door *" in printed
    )


def test_one_wrong_key_is_one_problem_though_the_design_is_left_much():
    with pytest.raises(InputError) as refusal:
        loads(example_text("bungalow").replace("area_m2: 34", "area_m2: x"))
    assert [problem.code for problem in refusal.value.problems] == ["invalid-value"]
