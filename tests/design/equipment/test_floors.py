"""Floors designed and solved. The two rooms' figures were worked out apart from this code."""

import random

import pytest

from zetaflow.core import InputError
from zetaflow.design import design
from zetaflow.network import convert, example_text, loads, solve
from zetaflow.network.formats.loading import from_data

BUILD_UP = {"covering_m2k_w": 0.1, "below_c": 10, "down_m2k_w": 1.5}
WATER = {"supply_c": 40.4, "return_c": 35.4}


def loop(name, floor, **keys):
    valve = {"pipe": "pex-16x2", "length_m": 3, "lockshield": "oventrop-multidis-sf-meter"}
    return {"id": name, "from": "m", "to": name, **valve, "floor": floor and BUILD_UP | floor, **keys}


LIVING = loop("living", {"area_m2": 20, "spacing_m": 0.15}, load_w=1200)
STUDY = loop("study", {"area_m2": 12, "spacing_m": 0.2}, load_w=540, length_m=5)


def house(*sections, fluid=WATER, pump="auto", at="m", **more):
    plant = {"at": at, "pump": pump, "kv": 3}
    return from_data({"layout": "two-pipe", "fluid": fluid, "plant": plant, "sections": sections, **more})


def warned(result):
    return {warning.code for warning in result.warnings if warning.level == "warning"}


def behind(mixer):
    group = {"id": "mixer", "from": "b", "to": "m", "pump": "auto", "mixer": mixer}
    return house(group, LIVING, STUDY, fluid={"supply_c": 70, "return_c": 55}, at="b")


@pytest.mark.parametrize(
    ("installation", "is_chosen"),
    [
        (house(LIVING, STUDY), False),
        (house(LIVING, STUDY, fluid=None), True),
        (behind(WATER), False),
        (behind({"kvs": "auto"}), True),
    ],
)
def test_two_rooms(installation, is_chosen):
    result = design(installation)
    living, study = result.floors
    assert (living.supply_c, living.loops, study.loops) == (40.4, 2, 1)
    assert (living.design_flow_kg_h, study.design_flow_kg_h) == pytest.approx((260.75, 59.703), rel=0.01)
    assert (living.surface_c, study.surface_c) == pytest.approx((25.656, 24.355), abs=0.05)
    assert (living.downward_w / 20, study.downward_w / 12) == pytest.approx((15.87, 13.569), rel=0.01)
    assert ("supply-chosen" in {warning.code for warning in result.warnings}) == is_chosen
    assert result.balanced and not warned(result)


def test_the_pipe_is_billed_and_holds_water():
    result = design(house(LIVING, STUDY))
    bought = {material.id: material.quantity for material in result.bill.materials}
    metres = 20 / 0.15 + 4 * 3 + 12 / 0.2 + 2 * 5
    assert (bought["pex-16x2"], bought["oventrop-multidis-sf-meter"]) == pytest.approx((metres, 3))
    assert result.water.total_l == pytest.approx(metres * 0.1131, rel=0.001)


def test_two_loops_run_as_two_sections_of_half_the_area():
    def run(*sections):
        return solve(house(*sections, pump={"head_m": 2}), curves=False)

    keys = {"kv": 1, "zeta": 4}
    both = run(loop("a", {"area_m2": 20, "spacing_m": 0.15, "loops": 2}, load_w=1200, **keys))
    apart = run(*(loop(name, {"area_m2": 10, "spacing_m": 0.15}, load_w=600, **keys) for name in "ab"))
    assert both.pumps[0].flow_l_h == pytest.approx(apart.pumps[0].flow_l_h)
    assert both.heat.output_w == pytest.approx(apart.heat.output_w)
    assert "laminar-duct" not in {warning.code for warning in both.warnings}


def test_as_built_the_output_follows_the_real_flow():
    """K_H·A = 36.48 W/K, R_o/R_u = 0.1534 and 30 kg/h leave 20·exp(−1.208) = 5.98 K, and give 423.6 W."""
    floor = loop("a", {"area_m2": 12, "spacing_m": 0.2, "below_c": 20}, load_w=540)
    result = solve(house(floor, fluid={"supply_c": 40, "return_c": 35}, pump={"flow_l_h": 30 / 0.9931}))
    assert (result.terminals[0].return_c, result.floors[0].output_w) == pytest.approx(
        (25.98, 423.6), rel=0.002
    )
    assert warned(result) == {"room-short"}


def test_what_a_floor_cannot_give_is_said_and_a_radiator_makes_it_up():
    rooms, hot = [{"id": "r", "area_m2": 10, "load_w": 1500}], {"supply_c": 45, "return_c": 40}
    floor = loop("floor", {"spacing_m": 0.1, "covering_m2k_w": 0}, room="r")
    alone = design(house(floor, fluid=hot, rooms=rooms))
    assert alone.floors[0].shortfall_w == pytest.approx(1500 - 977, abs=3)  # Uponor's 97.7 W/m²
    assert "floor-short" in warned(alone)
    helped = design(house(floor, loop("panel", None, room="r"), fluid=hot, rooms=rooms))
    assert [terminal.load_w for terminal in helped.terminals] == pytest.approx([977, 523], abs=3)
    assert [radiator.section for radiator in helped.radiators] == ["panel"]
    assert "floor-short" not in warned(helped)


def test_spacing_is_the_widest_that_does():
    """At 17.8 K, K_H of 3.04 at 0.2 m gives 54 W/m², and 2.74 at 0.25 m gives 49."""
    assert design(house(loop("a", {"area_m2": 10}, load_w=520))).floors[0].spacing_m == 0.2


@pytest.mark.parametrize(
    ("floor", "supply_c", "code"),
    [({"area_m2": 20}, 40, "loop-too-long"), ({"area_m2": 10, "covering_m2k_w": 0}, 50, "floor-too-warm")],
)
def test_limits_are_checked_as_built(floor, supply_c, code):
    section, fluid = loop("a", floor | {"spacing_m": 0.15}), {"supply_c": supply_c, "return_c": supply_c - 5}
    assert code in warned(solve(house(section, fluid=fluid, pump={"flow_l_h": 150})))


@pytest.mark.parametrize(
    ("section", "code"),
    [
        (loop("a", {"area_m2": 9}), "auto"),
        (loop("a", {"spacing_m": 0.1}), "no-area"),
        (LIVING | {"radiator": "purmo-compact-22-600"}, "floor-and-radiator"),
        (LIVING | {"room": "nowhere"}, "unknown-room"),
    ],
)
def test_solve_names_what_it_lacks(section, code):
    with pytest.raises(InputError) as refusal:
        solve(house(section, pump={"head_m": 2}))
    assert [problem.code for problem in refusal.value.problems] == [code]


def test_the_bungalow_is_healthy_and_its_file_solves_the_same():
    result = design(loads(example_text("bungalow")))
    assert result.balanced and not warned(result)
    again = solve(loads(convert(result.installation, "a.yaml").content))
    assert [f.output_w for f in again.floors] == pytest.approx([f.output_w for f in result.as_built.floors])


@pytest.mark.parametrize("seed", range(4))
def test_random_floors_keep_their_limits_and_the_heat_balance(seed):
    rng = random.Random(seed)
    areas = [rng.uniform(6, 60) for _ in range(4)]
    sections = [
        loop(
            f"f{at}",
            {"area_m2": area, "covering_m2k_w": rng.uniform(0, 0.15)},
            load_w=area * rng.uniform(35, 70),
        )
        for at, area in enumerate(areas)
    ]
    result = design(house(*sections, fluid=None))
    for floor in result.floors:
        assert floor.loop_length_m <= 100 and floor.loop_loss_pa <= 20e3 and floor.surface_c <= 29
        assert floor.output_w == pytest.approx(floor.load_w, rel=0.011)
    given_w = sum(floor.output_w + floor.downward_w for floor in result.as_built.floors)
    assert result.as_built.heat.source_w == pytest.approx(given_w, rel=1e-3)


@pytest.mark.parametrize(("spacing_m", "is_advised"), [(0.1, False), (0.2, True)])
def test_closer_pipes_are_advised_only_where_they_can_lie_closer(spacing_m, is_advised):
    floor = loop("floor", {"area_m2": 10, "spacing_m": spacing_m}, load_w=800)
    result = design(house(floor, fluid={"supply_c": 32, "return_c": 27}))
    [message] = [warning.message for warning in result.warnings if warning.code == "floor-short"]
    assert ("closer" in message) == is_advised
