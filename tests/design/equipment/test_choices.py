"""Pipes, settings, pumps, radiators and the handover."""

import math
import random
from itertools import product

import numpy as np
import pytest
import yaml
from fluids import friction_factor
from support.houses import block, house, parsed, section

from zetaflow.core import InputError
from zetaflow.design import design
from zetaflow.network import example_text, loads, solve
from zetaflow.network.model import Pump

ONE_PUMP = {"pumps": ["circulator-25-8"]}


def designed(data, **brief):
    return design(parsed(data | {"design": ONE_PUMP | brief}))


def warning(result, code):
    return next(warning for warning in result.warnings if warning.code == code)


@pytest.fixture(scope="module")
def plain():
    return design(parsed(house()))


def turbulent_gradient_pa_m(flow_l_h, bore_mm, fluid):
    """By the `fluids` library."""
    bore_m = bore_mm / 1000
    velocity = flow_l_h / 3.6e6 / (math.pi / 4 * bore_m**2)
    factor = friction_factor(velocity * bore_m * fluid.density_kg_m3 / fluid.viscosity_pa_s, 0.0015 / bore_mm)
    return factor / bore_m * fluid.density_kg_m3 * velocity**2 / 2


@pytest.mark.parametrize("target", [60, 150, 280])
def test_each_main_is_the_narrowest_within_the_gradient(target):
    result = designed(house(), target_gradient_pa_m=target)
    for pipe in result.pipes[:3]:
        gradients = {
            bore: turbulent_gradient_pa_m(pipe.flow_l_h, bore, result.fluid) for bore in (10, 13, 16, 20, 25)
        }
        assert pipe.bore_mm == min(bore for bore, gradient in gradients.items() if gradient <= target)


def test_the_velocity_limit_and_the_least_bore_bind_too():
    result = designed(house(), limits={"velocity_m_s": 0.3, "least_bore_mm": 13})
    assert max(pipe.velocity_m_s for pipe in result.pipes) <= 0.3
    assert min(pipe.bore_mm for pipe in result.pipes) == 13


def test_what_the_user_fixed_is_kept_and_its_limits_are_named():
    data = house(
        plant={
            "at": "boiler",
            "kv": 4,
            "pump": {"id": "circulator-25-6", "mode": "constant-pressure", "head_m": 3},
        }
    )
    section(data, "main")["pipe"] = "cu-15x1"
    section(data, "study").update(valve={"id": "danfoss-ra-n-15", "setting": "N"}, radiator={"rated_w": 900})
    section(data, "study")["return_c"] = 45  # or the small radiator would be given more flow
    result = designed(data)
    given, built = parsed(data), result.installation
    assert (built.plant, built.sections[0]) == (given.plant, given.sections[0])
    assert (built.sections[5].valve, built.sections[5].radiator) == (
        given.sections[5].valve,
        given.sections[5].radiator,
    )
    assert (
        warning(result, "velocity-limit").where == warning(result, "gradient-limit").where == "section 'main'"
    )
    assert warning(result, "flow-deviation").where == warning(result, "room-short").where == "section 'study'"
    assert [abs(t.deviation) <= 0.15 for t in result.terminals] == [t.id != "study" for t in result.terminals]


def test_a_series_that_ends_too_soon_says_so():
    data = house(pipe_series="pex")
    section(data, "living")["load_w"] = 40_000
    result = designed(data)
    assert "No wider size" in warning(result, "velocity-limit").message
    assert "too weak" in warning(result, "no-pump-fits").message
    assert solve(result.installation).pumps[0].catalogue_id is None


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("method", ["reduction", "programme"])
def test_life_cycle_sizing_matches_brute_force(seed, method, monkeypatch):
    if method == "programme":
        monkeypatch.setattr("zetaflow.design.sizing.pipes.sizes_by_reduction", lambda problem: None)
    else:
        monkeypatch.delattr("zetaflow.design.sizing.pipes.sizes_by_programme")
    rng, bores = random.Random(seed), {"pex-14x2": 10, "pex-16x2": 12, "pex-17x2": 13, "pex-20x2": 16}
    bores |= {"pex-25x2.3": 20.4, "pex-32x2.9": 26.2}
    prices, tariff = (
        {name: round(bore * rng.uniform(0.9, 1.1), 2) for name, bore in bores.items()},
        3 * 4**seed,
    )
    runs = [
        ("main", "boiler", "hall"),
        ("wing", "hall", "far"),
        ("a", "hall", "a"),
        ("b", "far", "b"),
        ("c", "far", "c"),
    ]
    sections = [
        {
            "id": name,
            "from": start,
            "to": end,
            "pipe": "auto",
            "length_m": rng.randint(3, 15),
            "friction_factor": 0.03,
        }
        | ({"load_w": rng.randint(900, 2500), "kv": rng.uniform(0.5, 1.5)} if name == end else {})
        for name, start, end in runs
    ]
    data = house(sections=sections, pipe_series="pex", tees="listed", energy={"price_per_kwh": tariff})
    result = designed(
        data,
        sizing="life-cycle",
        prices=prices,
        limits={"gradient_pa_m": 1e5, "velocity_m_s": 20, "least_bore_mm": 10},
    )

    density, flow = result.fluid.density_kg_m3, np.array([pipe.flow_l_h for pipe in result.pipes]) / 3.6e6
    length = np.array([2 * each["length_m"] for each in sections])
    picks = np.array(list(product(range(len(bores)), repeat=5)))
    bore = np.array(list(bores.values()))[picks] / 1000
    loss = 0.03 * length / bore * density / 2 * (flow / (np.pi / 4 * bore**2)) ** 2
    loss += 100 * density * (flow * 3600 / [each.get("kv", np.inf) for each in sections]) ** 2
    rise = (
        loss[:, 0]
        + np.maximum(loss[:, 2], loss[:, 1] + loss[:, 3:].max(axis=1))
        + 100 * density * (flow[0] * 900) ** 2
    )
    pumping = flow[0] * rise / 0.7 * 4.38 * tariff * sum(1.04**-year for year in range(1, 21))
    cost = np.array(list(prices.values()))[picks] @ length + pumping

    assert result.sizing.pipe_cost + result.sizing.pumping_cost == pytest.approx(cost.min(), rel=1e-6)
    assert [pipe.pipe for pipe in result.pipes] == [list(bores)[size] for size in picks[cost.argmin()]]
    assert not result.sizing.example_prices


def test_a_reverse_return_sized_for_its_life_costs_less_than_by_gradient():
    data = yaml.safe_load(example_text("reverse-return")) | {"energy": {"price_per_kwh": 30}}
    usual, cheapest = (designed(data, sizing=method).sizing for method in ("gradient", "life-cycle"))
    assert cheapest.pipe_cost > usual.pipe_cost
    assert cheapest.pipe_cost + cheapest.pumping_cost < usual.pipe_cost + usual.pumping_cost
    assert cheapest.gap < 1e-6


def test_example_prices_are_marked_and_never_taken_for_another_currency():
    assert "made-up" in warning(designed(house(), sizing="life-cycle"), "example-prices").message
    in_euros = house(energy={"currency": "EUR"})
    assert designed(in_euros).bill.cost == 0
    with pytest.raises(InputError, match="needs a price a metre"):
        designed(in_euros, sizing="life-cycle")


def test_balancing_evens_out_the_flows(plain):
    assert max(t.unbalanced_flow_l_h / t.design_flow_l_h for t in plain.terminals) > 2
    for terminal, setting in zip(plain.terminals, plain.settings, strict=True):
        valve_pa = 100 * plain.fluid.density_kg_m3 * (terminal.built_flow_l_h / 1000 / setting.kv) ** 2
        assert terminal.authority == pytest.approx(valve_pa / plain.as_built.pumps[0].pressure_pa)
        assert (setting.needed_kv > setting.kv) == (terminal.deviation < 0)


def test_a_radiator_below_the_lowest_setting_is_reported_and_spoils_no_other():
    data = house()
    section(data, "bathroom")["load_w"] = 60
    result = designed(data)
    found = warning(result, "kv-below-range")
    assert (found.where, result.balanced) == ("section 'bathroom'", False)
    assert "below 0.04 at the lowest setting" in found.message
    assert all(abs(t.deviation) <= 0.15 for t in result.terminals if t.id != "bathroom")


def test_lockshields_fill_the_gaps_between_presets():
    """65 L/h under 10.4 kPa need Kv 0.20, and this valve has only 0.16 and 0.28."""
    room = {"id": "a", "from": "b", "to": "a", "load_w": 1120, "valve": "resideo-v2000sx"}
    data = house(
        fluid={"supply_c": 70, "return_c": 55}, plant={"at": "b", "pump": {"head_m": 1.1}}, sections=[room]
    )
    assert warning(designed(data), "settings-too-coarse").where == "section 'a'"
    room["lockshield"] = "heimeier-regulux"
    assert designed(data).balanced


def test_riser_valves_close_more_the_nearer_they_are_to_the_pump():
    result = design(loads(example_text("flats")))
    turns = [float(setting.setting) for setting in result.settings if setting.id == "ta-stad-15"]
    assert turns == sorted(turns)
    assert turns[0] < turns[-1]


def test_a_block_of_sixty_radiators_is_designed():
    result = designed(block(4, 3, 5))
    assert np.mean([abs(t.deviation) <= 0.15 for t in result.terminals]) > 0.9


def test_every_ranked_pump_really_keeps_the_balance(plain):
    ranking = plain.duties[0].ranking
    assert [o.life_cost for o in ranking] == sorted(o.life_cost for o in ranking)
    assert {option.mode for option in ranking} == {"constant-pressure", "proportional-pressure"}
    assert plain.season.electrical_cost_per_year == pytest.approx(ranking[0].cost_per_year, rel=0.03)
    for option in ranking:
        pump = Pump(id=option.id, mode=option.mode, head_m=option.set_head_m, speed=option.speed or 1)
        plant = plain.installation.plant.model_copy(update={"pump": pump})
        built = solve(plain.installation.model_copy(update={"plant": plant}), curves=False)
        assert all(abs(t.flow_l_h / t.design_flow_l_h - 1) <= 0.15 for t in built.terminals), option
        assert not [w for w in built.warnings if w.code.startswith("pump-")], option
    assert {pump.reason for pump in plain.duties[0].unfit} == {"too-strong"}


def test_the_real_draw_stands_beside_the_nominal_power(plain):
    for pump in (plain.pumps[0], plain.as_built.pumps[0]):
        assert pump.power_w == pytest.approx(pump.flow_l_h / 3.6e6 * pump.pressure_pa / 0.7)
        assert 0.1 < pump.hydraulic_power_w / pump.electrical_power_w < 0.4


@pytest.mark.parametrize("head_m", [0.6, 2.0])
def test_a_built_in_pump_has_head_to_spare_or_is_too_weak(head_m, plain):
    result = designed(house(plant={"at": "boiler", "kv": 4, "pump": {"curve": [[0, head_m], [2000, 0]]}}))
    needed = plain.pumps[0]
    assert result.duties[0].spare_head_m == pytest.approx(
        head_m * (1 - needed.flow_l_h / 2000) - needed.head_m
    )
    assert ("pump-too-weak" in {w.code for w in result.warnings}) == (head_m < 1) == (not result.balanced)


def test_an_imposed_flow_is_shared_out():
    result = designed(house(plant={"at": "boiler", "kv": 4, "pump": {"flow_l_h": 530}}))
    assert result.balanced
    assert result.as_built.pumps[0].flow_l_h == pytest.approx(530)


def test_each_radiator_is_the_shortest_of_its_type_that_serves(plain):
    """Purmo publishes 864 W/m at 55/45/20 for type 22, 600 mm high."""
    data = house()
    section(data, "bedroom")["radiator"] = "purmo-compact-22-600"
    bedroom = next(r for r in designed(data).radiators if r.section == "bedroom")
    assert (bedroom.length_m, bedroom.design_output_w) == (1.4, pytest.approx(1.4 * 864, rel=0.01))
    assert all(1 <= r.design_output_w / r.load_w < 1.2 for r in plain.radiators)
    assert plain.as_built.heat.lowest_supply_c <= 55


def test_a_load_too_great_for_any_radiator_is_named():
    result = designed(house(fluid={"supply_c": 35, "return_c": 28}))
    assert "'living'" in warning(result, "no-radiator").where
    assert next(t for t in result.as_built.terminals if t.id == "living").radiator_assumed


def test_the_bill_counts_supply_and_return():
    bill = designed(house(), prices={"elbow-90": 2}).bill
    elbows = [material for material in bill.materials if material.id == "elbow-90"]
    assert sum(material.quantity for material in bill.materials if material.kind == "pipe") == 2 * 43
    assert sum(material.cost for material in elbows) == 2 * 21 * 2
    assert all(material.example_price == (material not in elbows) for material in bill.materials)
    assert next(material.quantity for material in bill.materials if material.id == "danfoss-ra-n-15") == 6


def test_water_and_vessel_meet_the_check_value(plain):
    assert plain.water.pipes_l == pytest.approx(
        sum(math.pi / 4e3 * p.bore_mm**2 * p.length_m for p in plain.pipes)
    )
    vessel = designed(house(), vessel={"other_water_l": 200 - plain.water.total_l, "highest_c": 70}).vessel
    assert (vessel.needed_l, vessel.size_l) == (pytest.approx(17.2, abs=0.05), 18)


def test_a_tall_building_needs_a_higher_final_pressure():
    result = designed(house(nodes={"bedroom": {"elevation_m": 30}}))
    assert result.vessel is None
    assert "final_bar" in warning(result, "no-vessel").message
