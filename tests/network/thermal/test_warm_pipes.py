"""Pipes that lose heat, against published losses and hand sums."""

import math
import random

import pytest
from scipy.optimize import brentq
from support.networks import codes
from support.warm_houses import warm_house

from zetaflow.core import InputError
from zetaflow.design import design
from zetaflow.network import convert, loads, solve
from zetaflow.network.formats.loading import from_data
from zetaflow.physics.heating.pipe_heat import conductance_w_m_k, surface_coefficient_w_m2_k


def one_pipe(water_c, flow_l_h=1e4, **keys):
    """The second of two sections; so much flows that it hardly cools."""
    pump = {"id": "pump", "pump": {"flow_l_h": flow_l_h}}
    pipe = {"id": "pipe", "length_m": 1, "ambient_c": 20, **keys}
    return solve(from_data({"fluid": {"temperature_c": water_c}, "sections": [pump, pipe]})).sections[1]


def one_radiator(**keys):
    room = {"id": "room", "from": "boiler", "to": "room", "pipe": "cu-15x1", "length_m": 20, "load_w": 1000}
    plant = {"at": "boiler", "pump": {"flow_l_h": 58}}
    fluid = {"supply_c": 70, "return_c": 55}
    return {"layout": "two-pipe", "fluid": fluid, "plant": plant, "sections": [room | keys]}


@pytest.mark.parametrize(
    ("pipe", "water_c", "published_w_m", "tolerance"),
    [
        # roymech.org/Related/Thermos/Thermos_insulation_tables.html
        ("steel-dn15", 50, 27, 0.02),
        ("steel-dn15", 100, 93, 0.02),
        ("steel-dn25", 50, 41, 0.02),
        ("steel-dn25", 100, 139, 0.02),
        # engineeringtoolbox.com/copper-pipe-heat-loss-d_19.html
        ("cu-22x1", 75, 60, 0.02),
        ("cu-28x1.5", 75, 76, 0.05),
    ],
)
def test_a_bare_pipe_loses_what_is_published(pipe, water_c, published_w_m, tolerance):
    assert one_pipe(water_c, pipe=pipe).heat_loss_w == pytest.approx(published_w_m, rel=tolerance)


@pytest.mark.parametrize("keys", [{"pipe": "cu-22x1"}, {"pipe": {"bore_mm": 18}, "outer_mm": 22}])
def test_insulation_and_the_air_are_resistances_in_series(keys):
    lost_w = one_pipe(70, insulation={"thickness_mm": 20, "conductivity_w_m_k": 0.035}, **keys).heat_loss_w
    assert lost_w == pytest.approx(9.477, rel=0.002)


def test_a_bright_pipe_loses_less_than_a_painted_one():
    # h is 8.84 by convection, and 7.52·ε by radiation.
    bright, painted = (one_pipe(75, pipe="cu-22x1", emissivity=e).heat_loss_w for e in (0.05, 0.9))
    assert painted / bright == pytest.approx((8.84 + 0.9 * 7.52) / (8.84 + 0.05 * 7.52), rel=0.005)


def test_the_water_cools_exponentially():
    pipe = one_pipe(70, 50 / 0.9778, pipe="cu-22x1", length_m=10, insulation={"thickness_mm": 20})
    assert pipe.outlet_c == pytest.approx(20 + 50 * math.exp(-1.9 / (50 / 3600 * 4190)), abs=0.01)


def test_a_pipe_in_warmer_air_gains_heat_and_freezing_air_counts():
    assert one_pipe(8, pipe="cu-22x1").heat_loss_w < 0 < one_pipe(8, pipe="cu-22x1", ambient_c=0).heat_loss_w


def test_supply_and_return_both_lose_heat_and_the_radiator_gives_less():
    result = solve(from_data(one_radiator(ambient_c=15)))
    lost_w = {section.id: section.heat_loss_w for section in result.sections}
    assert lost_w["room:supply"] > lost_w["room:return"] > lost_w["room"] == 0
    capacity_w_k = 58 / 3.6e6 * result.fluid.density_kg_m3 * result.fluid.heat_capacity_j_kg_k
    assert result.terminals[0].inlet_c == pytest.approx(70 - lost_w["room:supply"] / capacity_w_k)
    assert result.terminals[0].output_w < 800
    assert "emitter-temperature" in codes(result)


def test_the_lowest_supply_gives_just_the_load_through_a_cooling_pipe():
    data = one_radiator(ambient_c=5, radiator={"rated_w": 2000})
    lowest_c = solve(from_data(data)).heat.lowest_supply_c
    data["fluid"] = {
        "supply_c": lowest_c,
        "return_c": 125 - lowest_c,
    }  # the same mean, and so the same liquid
    assert solve(from_data(data)).terminals[0].output_w == pytest.approx(1000, rel=1e-3)


@pytest.mark.parametrize("seed", range(30))
def test_the_heat_balance_closes(seed):
    result = solve(from_data(warm_house(seed, buoyancy=seed % 3 == 0)), curves=False)
    plant, fluid = result.sections[0], result.fluid
    given_w = sum(t.output_w for t in result.terminals) + sum(s.heat_loss_w for s in result.sections)
    capacity_w_k = abs(plant.flow_l_h) / 3.6e6 * fluid.density_kg_m3 * fluid.heat_capacity_j_kg_k
    cooling_k = result.heat.supply_c - (result.heat.return_c or 0)
    assert given_w == pytest.approx(capacity_w_k * cooling_k, rel=1e-3, abs=1e-3)


def test_a_design_makes_up_for_the_cooling_and_bills_the_insulation():
    def designed(**keys):
        data = one_radiator(valve="danfoss-ra-n-15", radiator="auto", **keys)
        return design(from_data(data | {"plant": {"at": "boiler", "pump": "auto"}}))

    plain, lagged = designed(), designed(ambient_c=0, insulation={"thickness_mm": 9})
    assert lagged.terminals[0].design_flow_l_h > 1.2 * plain.terminals[0].design_flow_l_h
    assert lagged.radiators[0].design_output_w >= 1000
    assert lagged.as_built.terminals[0].output_w >= 1000
    assert [(m.quantity, m.unit) for m in lagged.bill.materials if m.kind == "insulation"] == [(40, "m")]


def test_the_keys_pass_through_a_workbook():
    installation = from_data(one_radiator(ambient_c=0, emissivity=0.5, insulation={"thickness_mm": 9}))
    again = loads(convert(installation, "house.xlsx").content, "house.xlsx")
    assert again.sections[0].model_dump() == installation.sections[0].model_dump()


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"pipe": None, "length_m": None, "ambient_c": 5}, "belong to a pipe"),
        ({"ambient_c": 5, "outer_mm": 10}, "less than the bore"),
        ({"ambient_c": 5, "insulation": {"thickness_mm": 0.02}}, "metres meant"),
    ],
)
def test_what_cannot_be_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        solve(from_data(one_radiator(**keys)))


def test_an_emitter_fed_far_too_hot_is_named():
    assert "emitter-temperature" in codes(solve(from_data(one_radiator(supply_c=45, return_c=35))))
    assert "emitter-temperature" not in codes(solve(from_data(one_radiator(supply_c=67, return_c=52))))


def test_cooling_is_meant_along_a_loop_but_not_behind_a_header():
    fluid = {"supply_c": 70, "return_c": 40}
    loop = [{"id": "pump", "pump": {"flow_l_h": 58}}, *({"id": n, "load_w": 1000, "kv": 1} for n in "ab")]
    in_series = solve(from_data({"fluid": fluid, "sections": loop}))
    assert in_series.terminals[1].inlet_c < 60
    assert "emitter-temperature" not in codes(in_series)
    header = [
        {"id": "boiler", "from": "R", "to": "S", "pump": {"flow_l_h": 20}},
        {"id": "header", "from": "S", "to": "R", "kv": 50},
        {"id": "room", "from": "S", "to": "R", "load_w": 2000, "pump": {"flow_l_h": 58}},
    ]
    diluted = solve(from_data({"fluid": fluid, "design": {"heat_source": "boiler"}, "sections": header}))
    assert "emitter-temperature" in codes(diluted)


@pytest.mark.parametrize(("flow_l_h", "is_starved"), [(12, True), (45, False)])
def test_a_room_with_a_fraction_of_its_flow_is_named(flow_l_h, is_starved):
    data = one_radiator() | {"plant": {"at": "boiler", "pump": {"flow_l_h": flow_l_h}}}
    assert ("room-starved" in codes(solve(from_data(data)))) == is_starved


def test_a_design_keeps_an_existing_radiator_at_its_load_and_a_stated_flow_as_it_is():
    def designed(**keys):
        data = one_radiator(
            kv=0.5, radiator={"rated_w": 1400}, ambient_c=0, insulation={"thickness_mm": 9}, **keys
        )
        return design(from_data(data | {"plant": {"at": "boiler", "pump": "auto"}})).terminals[0]

    assert designed().output_w == pytest.approx(1000, rel=0.02)
    assert designed(design_flow_l_h=70).design_flow_l_h == pytest.approx(70)


@pytest.mark.parametrize("seed", range(20))
def test_the_steps_find_the_surface_at_which_as_much_heat_leaves_as_arrives(seed):
    rng = random.Random(seed)
    excess_k, shells_m_k_w = rng.uniform(5, 100), 10 ** rng.uniform(-2, 1)
    air_c, outer_m, emissivity = rng.uniform(-20, 40), rng.uniform(0.01, 0.3), rng.uniform(0.01, 1)

    def spare_w_m(surface_k):
        film = surface_coefficient_w_m2_k(surface_k, air_c, outer_m, emissivity)
        return (excess_k - surface_k) / shells_m_k_w - math.pi * outer_m * film * surface_k

    loss_w_m = (excess_k - brentq(spare_w_m, 0, excess_k)) / shells_m_k_w
    found = conductance_w_m_k(excess_k, air_c, outer_m, emissivity, shells_m_k_w)
    assert found * excess_k == pytest.approx(loss_w_m, rel=1e-3)
