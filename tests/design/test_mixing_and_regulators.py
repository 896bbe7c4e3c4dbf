import pytest
import yaml
from pytest import approx
from support.houses import block, house, parsed, with_controllers
from support.networks import by_id

from zetaflow.core import InputError
from zetaflow.design import design, season
from zetaflow.network import convert, loads, solve

MIXED_FLOOR = """
layout: two-pipe
fluid: {supply_c: 70, return_c: 55}
pipe_series: multilayer
plant: {at: boiler, pump: auto, loss: {kpa: 8, at_l_h: 900}}
nodes: {manifold: {manifold: true}}
sections:
  - {id: main, from: boiler, to: hall, pipe: auto, length_m: 3, parts: {elbow: 2}}
  - {id: bedroom, from: hall, to: bedroom, pipe: auto, length_m: 8, load_w: 1100, valve: danfoss-ra-n-15}
  - {id: mixer, from: hall, to: manifold, pipe: auto, length_m: 1, pump: auto,
     mixer: {supply_c: 40.4, return_c: 35.4, kvs: auto}}
  - {id: living, from: manifold, to: living, pipe: pex-16x2, length_m: 3, load_w: 1200,
     lockshield: heimeier-regulux,
     floor: {area_m2: 20, spacing_m: 0.15, covering_m2k_w: 0.1, below_c: 10, down_m2k_w: 1.5}}
  - {id: study, from: manifold, to: study, pipe: pex-16x2, length_m: 5, load_w: 540,
     lockshield: heimeier-regulux,
     floor: {area_m2: 12, spacing_m: 0.2, covering_m2k_w: 0.1, below_c: 10, down_m2k_w: 1.5}}
"""


def warnings(result):
    return {warning.code: warning.message for warning in result.warnings if warning.level == "warning"}


def test_floors_behind_a_mixer_get_their_own_water():
    """After EN 1264, by hand: 260.75 and 59.70 kg/h at 40.43 °C, which take 2,220 W in all."""
    result = design(loads(MIXED_FLOOR))
    kg_h = {t.id: t.design_flow_l_h * result.fluid.density_kg_m3 / 1000 for t in result.terminals}
    assert (kg_h["living"], kg_h["study"]) == approx((260.75, 59.70), rel=0.015)
    assert by_id(result.as_built.terminals)["living"].inlet_c == approx(40.4, abs=0.05)
    [mixer] = result.regulators
    assert mixer.hot_flow_l_h == approx(3600 * 2220 / (4185 * 0.982 * (70 - 34.45)), rel=0.03)
    assert 3 <= 100 * (mixer.flow_l_h / 1000 / mixer.kvs) ** 2 <= 15
    assert result.balanced
    assert "mixing-valve" in {material.kind for material in result.bill.materials}


def test_a_mixer_with_no_pump_before_it_pulls_its_own_hot_water():
    data = yaml.safe_load(MIXED_FLOOR)
    data["plant"] = {"at": "boiler", "kv": 0.3}
    del data["sections"][1]
    result = design(parsed(data))
    assert result.balanced
    assert result.regulators[0].reading == approx(40.4, abs=0.05)
    assert result.pumps[0].head_m == approx(result.duties[0].head_m, rel=0.15)


def test_a_mixer_hotter_than_its_source_is_no_balanced_design():
    result = design(loads(MIXED_FLOOR.replace("supply_c: 70, return_c: 55", "supply_c: 36, return_c: 31")))
    assert "mixer-out-of-reach" in warnings(result)
    assert not result.balanced


def test_a_mixer_for_radiators_must_be_given_its_temperatures():
    data = house()
    data["sections"][2] |= {"mixer": {"kvs": "auto"}, "pump": "auto"}
    with pytest.raises(InputError, match="Give this mixer its supply_c"):
        design(parsed(data))


def test_a_header_keeps_the_sources_flow_at_any_load():
    data = house(source={"kind": "heat-pump", "least_flow_l_h": 700})
    data["sections"][0]["pump"] = "auto"
    data["sections"].append({"id": "header", "from": "boiler", "bridge": True})
    result = design(parsed(data))
    assert result.balanced
    assert min(point.source_flow_l_h for point in result.season.points) >= 0.97 * 700
    assert "source-flow-low" not in warnings(result)


def test_too_little_flow_at_part_load_is_named_and_an_overflow_valve_mends_it():
    data = house(source={"kind": "heat-pump", "least_flow_l_h": 300})
    assert "overflow: auto" in warnings(design(parsed(data)))["source-flow-low"]
    data["sections"].append({"id": "spill", "from": "hall", "bridge": True, "overflow": "auto"})
    result = design(parsed(data))
    assert "source-flow-low" not in warnings(result)
    assert result.regulators[0].state == "shut"
    lowest = result.season.points[-1]
    assert lowest.source_flow_l_h > 300 > lowest.terminal_flow_l_h


def test_controllers_on_risers_keep_the_valves_quiet_and_the_built_file_keeps_them():
    result = design(parsed(with_controllers(block(3, 3, 3))))
    assert result.balanced
    assert [row.reading for row in result.regulators] == approx(
        [row.setting for row in result.regulators], rel=0.05
    )
    assert (
        max(point.greatest_valve_pa for point in result.season.points) < 1000 * result.regulators[0].setting
    )
    built = solve(loads(convert(result.installation, "built.yaml").content))
    assert [t.flow_l_h for t in built.terminals] == approx(
        [t.built_flow_l_h for t in result.terminals], rel=1e-3
    )


def test_a_controller_that_the_pump_cannot_serve_is_no_balanced_design():
    data = with_controllers(block(2, 2, 2), set_kpa=25, kvs=2.5)
    data["plant"]["pump"] = {"head_m": 2}
    result = design(parsed(data))
    assert "regulator-out-of-range" in warnings(result)
    assert not result.balanced


def test_pressure_independent_valves_are_set_to_the_design_flows():
    data = house()
    for section in data["sections"]:
        if section.pop("valve", None):
            section["flow_limit"] = "auto"
    result = design(parsed(data))
    assert [row.setting for row in result.regulators] == [round(t.design_flow_l_h) for t in result.terminals]
    assert abs(result.worst_deviation) < 0.05
    assert warnings(result) == {}


def test_a_season_shows_the_pumps_flow_beside_its_head():
    one_pipe = """
    fluid: {supply_c: 75, return_c: 65}
    sections:
      - {id: boiler, from: r, to: s, kv: 3, pump: {id: circulator-25-4, mode: constant-pressure, head_m: 1}}
      - {id: rad, from: s, to: m, load_w: 1000, valve: {id: danfoss-ra-n-20, setting: 5}}
      - {id: bypass, from: s, to: m, kv: 1.8}
      - {id: ring, from: m, to: r, pipe: cu-18x1, length_m: 20}
    """
    full = season(loads(one_pipe)).points[0]
    assert (full.flow_l_h, full.terminal_flow_l_h) == approx((399, 78), abs=1)


def test_a_primary_pump_that_only_feeds_the_mixer_is_noted():
    def notes(text):
        return {warning.code: warning for warning in design(loads(text)).warnings}

    only_floors = notes("\n".join(line for line in MIXED_FLOOR.splitlines() if "bedroom" not in line))
    assert only_floors["primary-pump-spare"].where == "section 'plant'"
    assert "primary-pump-spare" not in notes(MIXED_FLOOR)
    stand_in = only_floors["fitting-stand-in"]
    assert (stand_in.where, "Pipefix 16 elbow" in stand_in.message) == ("section 'main'", True)
