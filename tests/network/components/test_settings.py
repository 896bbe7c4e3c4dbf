"""What valves and pumps can be set to."""

from itertools import pairwise

import pytest
from support.networks import at_flow, codes, solved

from zetaflow.catalogue import Value, open_catalogue
from zetaflow.core import InputError
from zetaflow.network.seam.machines import Machine
from zetaflow.network.seam.value_choice import Chooser

CHOOSER = Chooser("reference")


def part(name, *own):
    component = open_catalogue().find([name])[name]
    values = tuple(Value(source="Made up", **{"origin": "reference"} | keys) for keys in own)
    return component.model_copy(update={"values": component.values + values})


def positions(valve):
    return {value.setting: value.value for value in CHOOSER.positions(valve)}


def pumped(**pump):
    return solved({"id": "pump", "pump": pump}, {"id": "it", "kv": 1})


def test_ra_n_has_half_steps_but_none_between_7_and_n():
    found = positions(part("danfoss-ra-n-15"))
    assert " ".join(found) == "1 1.5 2 2.5 3 3.5 4 4.5 5 5.5 6 6.5 7 N"
    assert found["1.5"] == pytest.approx((0.04 + 0.09) / 2)


@pytest.mark.parametrize("name", ["heimeier-v-exact-ii", "ta-stad-15", "oventrop-multidis-sf-meter"])
def test_a_stepless_valve_leaves_no_gap_and_each_position_can_be_written_in_a_file(name):
    valve = part(name)
    found = positions(valve)
    kvs = list(found.values())
    assert all(1 < wider / narrower < 1.2 for narrower, wider in pairwise(kvs))
    assert found == pytest.approx({setting: CHOOSER.choose(valve, setting).value.value for setting in found})


def test_a_valve_of_unknown_steps_keeps_to_its_table():
    assert list(positions(part("resideo-v2000sx"))) == list("123456")


def test_a_proportional_band_is_stated_only_where_it_is_known():
    assert CHOOSER.choose(part("danfoss-ra-n-15"), "3.5").value.p_band_k == 2
    insert = part("danfoss-ra-n-insert")
    assert [CHOOSER.choose(insert, s).value.p_band_k for s in ("1", "1.5", "N")] == [0.5, None, 2]


@pytest.mark.parametrize(("kv", "kept"), [(0.27, "1234567N"), (0.4, "123467N")])
def test_one_own_point_corrects_the_makers_table(kv, kept):
    valve = part("danfoss-ra-n-15", {"quantity": "kv", "value": kv, "setting": "4"})
    table = {value.setting: value.value for value in CHOOSER.settings(valve)}
    assert ("".join(table), table["4"], table["6"]) == (kept, kv, 0.43)
    assert CHOOSER.choose(valve).value.value == 0.73


def test_a_head_in_kpa_is_that_pressure_in_any_liquid():
    for temperature_c in (10, 80):
        result = solved(
            {"id": "p", "pump": {"head_kpa": 25}}, {"id": "it", "kv": 1}, temperature_c=temperature_c
        )
        assert result.pumps[0].pressure_pa == pytest.approx(25_000)
    held = pumped(id="circulator-25-4", mode="constant-pressure", head_kpa=15)
    assert held.pumps[0].pressure_pa == pytest.approx(15_000)


@pytest.mark.parametrize(
    ("pump", "words"),
    [
        ({"head_m": 1, "head_kpa": 10}, "Give the head once"),
        ({"head_kpa": 10, "flow_l_h": 100}, "Give one of"),
        ({"head_m": 1, "stage": 2}, "needs a pump's id"),
        ({"id": "circulator-25-4", "stage": 2}, "No stages"),
        ({"id": "grundfos-ups-25-40-n", "stage": 4}, "has the stages"),
    ],
)
def test_a_pump_that_cannot_be_is_refused(pump, words):
    with pytest.raises(InputError, match=words):
        pumped(**pump)


def test_each_stage_of_an_old_pump_draws_its_plate_power():
    pumps = [pumped(id="grundfos-ups-25-40-n", stage=stage).pumps[0] for stage in (1, 2, 3, None)]
    assert [pump.electrical_power_w for pump in pumps] == pytest.approx([25, 35, 45, 45])
    assert pumps[0].head_m < pumps[1].head_m < pumps[2].head_m == pumps[3].head_m


def test_an_estimated_curve_passes_through_the_rated_point_and_is_marked():
    result = at_flow(1500, {"pump": {"id": "grundfos-alpha2-25-40"}, "kv": 100})
    assert result.pumps[1].head_m == pytest.approx(2.01)
    assert [w.level for w in result.warnings if w.code == "pump-curve-estimated"] == ["note"]


@pytest.mark.parametrize(("head_m", "warned"), [(0.7, True), (1, False), (4, False), (4.05, True)])
def test_a_set_point_outside_the_pumps_range_is_named(head_m, warned):
    result = pumped(id="circulator-25-4", mode="constant-pressure", head_m=head_m)
    assert ("set-point-unavailable" in codes(result)) == warned


def test_own_set_points_replace_the_built_in_range():
    own = [{"quantity": "constant_pressure_m", "value": head_m} for head_m in (3, 1.5)]
    assert Machine.of(part("grundfos-alpha2-25-40", *own)).dial_m("constant-pressure") == [1.5, 3]
