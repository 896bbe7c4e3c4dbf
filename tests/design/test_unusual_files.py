"""Installations written in ways that the format allows and the examples do not show."""

import pytest
from pytest import approx
from support.houses import FLUID, house, parsed, section
from support.networks import codes, link

from zetaflow.core import InputError, NoSolutionError
from zetaflow.design import design, season
from zetaflow.network import solve

LOAD = link("room", "S", "R", kv=0.25, load_w=2000)  # 16 kPa


def network(*sections, **keys):
    return parsed({"fluid": FLUID, "sections": [*sections, LOAD]} | keys)


def changed(name, **keys):
    data = house()
    section(data, name).update(keys)
    return parsed(data)


def with_pump(pump):
    return parsed(house(plant={"at": "boiler", "kv": 4, "pump": pump}))


def test_a_radiators_pipes_count_when_its_ends_are_swapped():
    swapped = design(changed("kitchen", **{"from": "kitchen", "to": "hall"}))
    assert swapped.terminals == design(parsed(house())).terminals
    assert "dead-end" not in codes(swapped)


def test_two_radiators_at_one_node_are_pointed_out():
    [warning] = [w for w in design(changed("study", to="living")).warnings if w.code == "shared-end"]
    assert warning.where == "sections 'living', 'study'"


def test_a_radiator_left_open_keeps_its_length():
    kitchen = design(changed("kitchen", radiator={"id": "auto", "length_m": 1.35})).radiators[0]
    assert (kitchen.length_m, kitchen.chosen) == (1.35, True)


@pytest.mark.parametrize("beside", [{"kv": 5}, {"pump": {"id": "circulator-25-4", "speed": 0}}])
def test_a_shut_check_valve_beside_the_pump_is_no_bypass(beside):
    result = design(
        network(link("p", "R", "S", kv=1, pump="auto"), link("b", "R", "S", check=True, **beside))
    )
    assert (result.pumps[0].flow_l_h, result.pumps[0].pressure_pa) == approx((100, 17_000))
    assert result.balanced


def test_an_imposed_flow_follows_the_season_past_a_shut_check_valve():
    pump, valve = link("p", "R", "S", pump={"flow_l_h": 100}), link("b", "R", "S", kv=5, check=True)
    powers_w = [point.power_w for point in season(network(pump, valve)).points]
    assert powers_w == approx([share * 100 / 3.6e6 * 16_000 / 0.7 for share in (1, 0.75, 0.5, 0.25)])


@pytest.mark.parametrize("pumps", [("auto", "auto"), ("auto", {"head_m": 1.7}), ({"head_m": 1.7}, "auto")])
def test_like_pumps_in_parallel_share_the_flow(pumps):
    result = design(network(*(link(f"p{at}", "R", "S", kv=1, pump=pump) for at, pump in enumerate(pumps))))
    assert [pump.flow_l_h for pump in result.as_built.pumps] == approx([50, 50], rel=0.05)
    assert {duty.mode for duty in result.duties if duty.chosen} == {"fixed-speed"}


def test_a_shut_standby_pump_gets_no_head_and_gives_no_heat():
    result = design(
        network(link("p", "R", "S", pump="auto"), link("spare", "R", "S", pump="auto", closed=True))
    )
    assert result.installation.sections[1].pump.head_m == 0
    assert (result.as_built.heat.sources, "pump-not-needed" in codes(result)) == (["p"], True)


def test_a_pump_in_a_throttled_branch_is_not_shown_to_brake():
    result = design(changed("kitchen", pump="auto"))
    assert result.terminals[0].throttle_pa > 1000
    assert result.pumps[1].pressure_pa == 0


def test_the_pump_is_blamed_for_what_no_valve_can_mend():
    found = codes(design(with_pump({"flow_l_h": 900})))
    assert ("imposed-flow" in found, "settings-too-coarse" in found) == (True, False)
    assert "pump-too-strong" in codes(design(with_pump({"head_m": 6})))


def test_a_pump_of_unknown_lowest_speed_is_not_set_to_centimetres():
    pump = link("p", "R", "S", pump="auto")
    result = design(parsed({"fluid": FLUID, "sections": [pump, LOAD | {"kv": 1.5}]}))
    assert (result.duties[0].catalogue_id, "no-pump-fits" in codes(result)) == (None, True)


def test_no_pump_is_set_below_its_range():
    pump = link("p", "R", "S", pump="auto")
    data = {
        "fluid": FLUID,
        "sections": [pump, LOAD | {"kv": 0.6}],
        "design": {"pump_mode": "constant-pressure"},
    }
    result = design(parsed(data))  # it needs 0.4 m, and no valve could take the rest of 1 m
    assert (result.duties[0].catalogue_id, "no-pump-fits" in codes(result)) == (None, True)


def test_a_head_that_no_file_can_hold_is_refused():
    with pytest.raises(NoSolutionError, match="head above 5,000 m"):
        design(parsed(house(fluid={"supply_c": 55, "return_c": 54.99})))


def test_no_vessel_is_sized_for_water_cooler_than_the_supply():
    result = design(parsed(house(design={"vessel": {"highest_c": 30}})))
    assert (result.vessel, "no-vessel" in codes(result)) == (None, True)


def test_a_season_warns_of_what_makes_it_mislead():
    weak, strong = (link(f"p{head}", "R", "S", kv=1, pump={"head_m": head}) for head in (1.99, 2))
    assert "At part load the flow runs backwards" in str(season(network(weak, strong)).warnings)
    assert "pump-backflow" in codes(season(network(weak | {"pump": {"head_m": 1}}, strong)))
    assert "pump-too-weak" in codes(season(with_pump({"head_m": 0.3})))
    assert "unit-assumed" in codes(season(network(strong, design={"season": [{"flow_percent": 0.5}]})))


def test_water_cooler_than_the_room_is_refused():
    with pytest.raises(InputError, match="cannot heat a room at 20 °C"):
        solve(network(link("p", "R", "S", pump={"head_m": 1}), fluid={"supply_c": 18, "return_c": 10}))


def test_a_load_in_kilowatts_is_pointed_out():
    pump, small = link("p", "R", "S", pump={"head_m": 1}), link("bath", "S", "R", kv=1, load_w=1.2)
    assert "load-implausible" in codes(solve(network(pump, small)))
