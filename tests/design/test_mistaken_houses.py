"""Houses as people get them wrong: each result names the cause, and a healthy one raises no alarm."""

import pytest
from pytest import approx

from zetaflow.core import InputError, NoSolutionError, tr, use_language
from zetaflow.design import design, season
from zetaflow.network import convert, loads, solve
from zetaflow.report.views.design import _formulas

REGULATED = """
fluid: {temperature_c: 60}
sections:
  - {id: pump, from: r, to: s, pump: {head_kpa: 40}}
  - {id: load, from: s, to: x, kv: 1.5}
  - {id: controller, from: x, to: r, dp_control: {set_kpa: 10, kvs: 1.6, senses: [s, x]}}
  - {id: overflow, from: s, to: r, overflow: {opens_kpa: 15, l_h_per_kpa: 20}}
  - {id: limiter, from: s, to: r, flow_limit: {flow_l_h: 100}}
"""
FLOOR = """
layout: two-pipe
fluid: {supply_c: 40, return_c: 35}
plant: {at: boiler, pump: auto}
sections:
  - {id: living, from: boiler, to: living, length_m: 3, load_w: 1400, floor: {area_m2: 24, spacing_m: 0.15},
     lockshield: oventrop-multidis-sf-meter}
"""
RADIATOR = """
layout: two-pipe
fluid: {supply_c: 70, return_c: 55}
source: {kind: condensing-boiler, price_per_kwh: 0.3}
plant: {at: boiler, pump: {head_kpa: 10}}
sections:
  - {id: room, from: boiler, to: room, kv: 0.3, load_w: 1500, radiator: {rated_w: 2000}}
"""
HEADER = """
layout: two-pipe
fluid: {supply_c: 45, return_c: 40}
plant: {at: source, pump: {flow_l_h: 300}}
sections:
  - {id: header, from: source, bridge: true}
  - {id: main, from: source, to: hall, pipe: cu-22x1, length_m: 3, pump: auto}
  - {id: room, from: hall, to: room, pipe: cu-15x1, length_m: 3, load_w: 1000, valve: danfoss-ra-n-15}
"""


def warned(result):
    return [(w.where, w.message) for w in result.warnings if w.level == "warning"]


@pytest.mark.parametrize(
    ("right", "wrong", "section", "advice"),
    [
        ("controller, from: x, to: r", "controller, from: r, to: x", "controller", "Swap"),
        ("overflow, from: s, to: r", "overflow, from: r, to: s", "overflow", "Swap"),
        ("limiter, from: s, to: r", "limiter, from: r, to: s", "limiter", "Swap"),
        ("[s, x]", "[x, s]", "controller", "higher node first"),
    ],
)
def test_a_regulator_fitted_backwards_is_named(right, wrong, section, advice):
    assert not warned(solve(loads(REGULATED)))
    [(where, message)] = warned(solve(loads(REGULATED.replace(right, wrong))))
    assert section in where
    assert advice in message


def test_an_overflow_valve_in_a_run_is_sent_to_a_bridge():
    valve = "  - {id: relief, from: boiler, to: end, overflow: {opens_kpa: 20, l_h_per_kpa: 200}}"
    assert any("bridge: true" in message for _, message in warned(solve(loads(RADIATOR + valve))))


def test_a_regulator_under_the_wrong_key_is_sent_to_its_own():
    with pytest.raises(InputError, match="under 'flow_limit'"):
        solve(loads(RADIATOR.replace("kv: 0.3", "valve: danfoss-ra-dv-15")))


def test_a_floor_held_to_its_load_by_a_trickle_of_hot_water_is_not_balanced():
    # K_H 3.37 W/(m²·K) times 31.4 K is 106 W/m² where the loops begin; the limit is 95.
    hot = design(loads(FLOOR.replace("supply_c: 40, return_c: 35", "supply_c: 54, return_c: 44")))
    assert not hot.balanced
    assert "floor-too-warm" in [w.code for w in hot.warnings]


def test_a_floor_is_traced_to_its_own_formula():
    result = design(loads(FLOOR))
    formulas = str(list(_formulas(result)))
    assert result.balanced
    assert "K_H = 3.37" in formulas
    assert "Φ_N" not in formulas


def test_a_floor_too_weak_for_its_room_is_not_sent_for_a_larger_radiator():
    result = design(loads("source: {kind: heat-pump}" + FLOOR.replace("1400", "2100")))
    [advice] = [w.message for w in result.warnings if w.code == "curve-too-high"]
    assert "Add a radiator" in advice
    assert [pipe.chosen for pipe in result.pipes] == [True]


def test_a_cylinder_does_not_warm_the_return_of_the_heating_year():
    coil = "  - {id: coil, from: boiler, to: tank, kv: 3, load_w: 12000, radiator: none}"
    alone, beside = (season(loads(text)).heating for text in (RADIATOR, RADIATOR + coil))
    assert beside.seasonal_efficiency == approx(alone.seasonal_efficiency, rel=1e-4)


def test_a_pump_that_only_feeds_a_header_is_not_called_weak():
    assert "pump-too-weak" not in [w.code for w in design(loads(HEADER)).warnings]


def test_a_header_with_no_second_pump_is_named():
    with pytest.raises(NoSolutionError, match="pump of its own"):
        design(loads(HEADER.replace(", pump: auto", "")))


def test_an_epanet_file_says_that_it_drops_the_heat_loss():
    in_a_cellar = loads(RADIATOR.replace("kv:", "pipe: cu-15x1, length_m: 5, ambient_c: 8, kv:"))
    assert "heat-left-out" in str(convert(in_a_cellar, "house.inp"))


@pytest.mark.parametrize("language", ["en", "pl"])
def test_a_flow_of_thousands_has_no_exponent(language):
    with use_language(language):
        assert tr("{flow:.3g} L/h", flow=1243.7) == "1240 L/h"
