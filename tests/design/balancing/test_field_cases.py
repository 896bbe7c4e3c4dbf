"""Small installations whose right design an engineer can tell by hand."""

import pytest
from support.houses import block, house, parsed, section

from zetaflow.core import use_language
from zetaflow.design import design
from zetaflow.network import solve
from zetaflow.report.views.design_tables import real_pump_words, setting_words

RA_N, REGULUX, METER = "danfoss-ra-n-15", "heimeier-regulux", "oventrop-multidis-sf-meter"
LOOPS = [(50, 900), (48, 850), (45, 850), (45, 800), (40, 800), (40, 750), (35, 700), (30, 600)]


def run(name, start, length_m, pipe="auto", **keys):
    return {"id": name, "from": start, "to": name, "pipe": pipe, "length_m": length_m} | keys


def plan(supply_c, return_c, *sections, plant=None, **keys):
    return {
        "layout": "two-pipe",
        "fluid": {"supply_c": supply_c, "return_c": return_c},
        "pipe_series": "copper",
        "plant": {"at": "b"} | (plant or {"pump": "auto", "kv": 4}),
        "sections": list(sections),
    } | keys


def floors(loops, valve=REGULUX, **keys):
    sections = (
        run(f"l{at}", "b", length_m, "pex-16x2", load_w=load_w, lockshield=valve, radiator="none")
        for at, (length_m, load_w) in enumerate(loops)
    )
    return plan(35, 30, *sections, **keys)


def two_radiators(**keys):
    rooms = (run(name, "h", 5, load_w=1000, valve=RA_N) for name in "ac")
    return plan(70, 55, run("h", "b", 4), *rooms, **keys)


def designed(data):
    return design(parsed(data))


def to_act_on(result):
    return {warning.code for warning in result.warnings if warning.level == "warning"}


def share_alone(result, name):
    """Of its design flow, solved with every other load shut."""
    sections = [
        each.model_copy(update={"closed": each.is_terminal and each.id != name})
        for each in result.installation.sections
    ]
    built = solve(result.installation.model_copy(update={"sections": sections}), curves=False)
    return next(t.flow_l_h / t.design_flow_l_h for t in built.terminals if t.id == name)


def test_the_only_lockshield_of_one_loop_stays_open():
    result = designed(floors([(50, 800)]))
    assert (result.settings[0].setting, result.terminals[0].authority) == ("4", None)
    assert result.duties[0].least_head_m == pytest.approx(1.96, abs=0.01)
    assert result.duties[0].head_m == pytest.approx(1.96, rel=0.03)
    assert not to_act_on(result)


def test_a_small_room_takes_a_half_step_and_not_twice_the_head():
    def room(name, start, length_m, load_w, tee, elbows):
        return run(name, start, length_m, load_w=load_w, valve=RA_N, parts={tee: 1, "elbow-90": elbows})

    result = designed(
        plan(
            55,
            45,
            run("hall", "b", 4, parts={"elbow-90": 3, "ball-valve": 1}),
            run("landing", "hall", 4, parts={"tee-run": 1, "elbow-90": 2}),
            room("living", "hall", 7, 2200, "tee-branch", 3),
            room("kitchen", "hall", 5, 1000, "tee-branch", 2),
            room("bed", "landing", 8, 1100, "tee-run", 4),
            room("bath", "landing", 2, 550, "tee-branch", 2),
            room("wc", "hall", 2, 200, "tee-branch", 2),
        )
    )
    assert (result.settings[-1].setting, result.settings[-1].p_band_k) == ("1.5", 2)
    assert result.duties[0].head_m == pytest.approx(1.1, abs=0.1)
    assert abs(result.worst_deviation) < 0.13  # whole steps leave 14.9 %
    assert not to_act_on(result)


def test_a_stepless_valve_is_set_between_its_marks():
    room = run("a", "b", 5, "cu-15x1", load_w=1120, valve="heimeier-v-exact-ii")
    result = designed(plan(70, 55, room, plant={"pump": {"head_m": 1.1}}))
    assert (result.settings[0].setting, result.worst_deviation) == ("3.5", pytest.approx(0.027, abs=0.001))
    assert not to_act_on(result)


@pytest.mark.parametrize("currency", ["PLN", "EUR"])
def test_two_radiators_get_the_small_pump_at_a_setting_that_it_has(currency):
    """In euros no pump has a price."""
    result = designed(two_radiators(energy={"currency": currency, "price_per_kwh": 0.9}))
    [duty] = result.duties
    assert (duty.catalogue_id, duty.set_head_m, result.balanced) == ("circulator-25-4", 1, True)
    assert not to_act_on(result)
    assert all(pump.curve_estimated and "25-40" in pump.name for pump in duty.real_pumps)
    assert "estimated curves (check the set points)" in real_pump_words(duty)


def test_the_users_prices_decide_between_pumps():
    result = designed(two_radiators(design={"prices": {"circulator-25-4": 900, "circulator-25-6": 300}}))
    chosen = result.duties[0].ranking[0]
    assert (chosen.id, chosen.price, chosen.example_price) == ("circulator-25-6", 300, False)
    assert chosen.life_cost == pytest.approx(300 + 13.5903 * chosen.cost_per_year)  # 20 years at 4 %


def test_an_old_pump_is_set_to_the_lowest_stage_that_serves():
    result = designed(house(design={"pumps": ["grundfos-ups-25-60-n"]}))
    assert (result.installation.plant.pump.stage, result.duties[0].stage, result.balanced) == (1, 1, True)
    assert result.as_built.pumps[0].electrical_power_w == pytest.approx(50)


@pytest.mark.parametrize("valve", [REGULUX, METER])
def test_floor_loops_get_a_mode_that_serves_any_one_alone(valve):
    result = designed(floors(LOOPS, valve))
    assert result.duties[0].mode == "constant-pressure"
    assert min(share_alone(result, name) for name in ("l0", "l7")) >= 1
    assert result.settings[0].kv == {REGULUX: 1.31, METER: 0.9}[valve]
    assert abs(result.worst_deviation) < 0.04
    assert not to_act_on(result)


def test_a_mode_that_starves_one_loop_is_kept_if_asked_for_and_named():
    result = designed(
        floors(LOOPS, design={"pump_mode": "proportional-pressure", "pumps": ["circulator-25-6"]})
    )
    [found] = [warning for warning in result.warnings if warning.code == "short-alone"]
    shortest = min(share_alone(result, name) for name in ("l0", "l7"))
    stated = float(found.message.split("about ")[1].split()[0])
    assert stated == pytest.approx(100 * (1 - shortest), abs=2)


def test_each_loop_of_a_floor_has_its_own_flow_meter():
    floor = {"area_m2": 30, "spacing_m": 0.15, "loops": 2}
    rooms = [
        run("big", "b", 3, "pex-16x2", load_w=1500, floor=floor, lockshield=METER),
        run("small", "b", 3, "pex-16x2", load_w=800, floor=floor | {"area_m2": 16}, lockshield=METER),
    ]
    result = designed(plan(38, 33, *rooms))
    assert abs(result.worst_deviation) < 0.04
    for terminal, meter in zip(result.terminals, result.settings, strict=True):
        assert meter.reading_l_min == pytest.approx(terminal.design_flow_l_h / 2 / 60)
        at_kv_pa = 100 * result.fluid.density_kg_m3 * (meter.flow_l_h / 1000 / meter.kv) ** 2
        assert meter.loss_pa == pytest.approx(at_kv_pa)
    with use_language("pl"):
        assert setting_words(result.settings[0].model_copy(update={"reading_l_min": 2.34})) == "2,3 l/min"


def test_a_valve_too_small_for_its_room_is_named_and_no_room_is_starved_to_quieten_it():
    data = house()
    section(data, "living")["valve"] = "danfoss-ra-u-insert"  # 209 L/h lose 37 kPa in Kv 0.34
    section(data, "living")["load_w"] = 2400
    result = designed(data)
    assert [w.where for w in result.warnings if w.code == "valve-too-small"] == ["section 'living'"]
    assert result.duties[0].head_m > 0.97 * result.duties[0].least_head_m


def test_behind_pressure_controllers_the_pump_keeps_them_in_range_and_authority_is_of_what_they_hold():
    data = block(3, 2, 2)
    for riser in (each for each in data["sections"] if each["id"].endswith("f0")):
        riser["dp_control"] = {"set_kpa": 10, "kvs": 2.5}
    result = designed(data)
    assert result.balanced
    assert [t.authority for t in result.terminals] == pytest.approx(
        [t.valve_pa / 1e4 for t in result.terminals]
    )
