"""From a sketch of a house to its installation, and what its guesses do to the ranges."""

import math
import random

import networkx as nx
import pytest

from zetaflow.core import InputError, validate
from zetaflow.design import design
from zetaflow.design.sketch import Sketch, installation_of, rooms_of
from zetaflow.network import loads, room_loads, solve

BUILDING = {"climate_zone": "III", "year_built": 2021}


def sketch(*rooms, **keys):
    return validate(Sketch, {"building": BUILDING, "rooms": list(rooms)} | keys)


def test_a_room_of_a_flat_by_a_hand_sum():
    (room,) = room_loads(rooms_of(sketch({"name": "Study", "area_m2": 25}, dwelling="flat"))).rooms
    # Half of 4.4·√25 m is outer wall: 11 m × 2.6 m, of which 3.8 m² are windows. 40 K to the outside.
    transmission_w = ((28.6 - 3.8) * (0.20 + 0.10) + 3.8 * (0.9 + 0.10)) * 40
    assert room.load_w == pytest.approx(transmission_w + 0.34 * 0.5 * 65 * 40, rel=1e-3)


def test_a_small_storey_covers_only_its_share_of_the_roof_and_the_ground():
    rooms = [
        {"name": "Living", "area_m2": 40},
        {"name": "Loft", "area_m2": 10, "storey": 1},
        {"name": "Garaż", "area_m2": 8, "storey": -1},
    ]
    living, loft, garage = rooms_of(sketch(*rooms)).rooms
    assert [(side.kind, side.area_m2, side.beyond or side.beyond_c) for side in living.elements] == [
        ("roof", 30, "attic"),
        ("floor", 32, "ground"),
        ("floor", 8, 5),
    ]
    assert (loft.above, loft.below, garage.above, garage.below) == ("attic", "heated", "heated", "ground")
    assert not loft.elements and not garage.elements


def test_guessed_walls_widen_the_range_of_the_load():
    house = rooms_of(sketch({"name": "Study", "area_m2": 25}, dwelling="flat"))
    measured = house.model_copy(update={"rooms": [house.rooms[0].model_copy(update={"guessed": False})]})
    (guessed,), (known,) = room_loads(house).rooms, room_loads(measured).rooms
    assert guessed.u_w == pytest.approx(math.hypot(known.u_w, 0.25 * known.transmission_w))


def test_a_guessed_length_is_named_and_carries_its_spread():
    loop = """
    fluid: {temperature_c: 20}
    spreads: {pipe_percent: 0}
    sections:
      - {id: pump, pump: {flow_l_h: 600}}
      - {id: run, pipe: {bore_mm: 16, roughness_mm: 0.0015}, length_m: 10, guessed: true}
    """
    result = solve(loads(loop))
    pressure = result.uncertainty.pumps[0].pressure_pa
    assert pressure.u == pytest.approx(0.30 * pressure.value, rel=1e-3)
    assert [(found.code, "pipe lengths (1)" in found.message) for found in result.warnings] == [
        ("guessed", True)
    ]
    assert not solve(loads(loop.replace(", guessed: true", ""))).warnings


def test_floors_beside_radiators_get_a_mixing_group_and_a_bathroom_its_temperature():
    house = installation_of(
        sketch(
            {"name": "Living", "area_m2": 30, "heating": "floor"},
            {"name": "Łazienka", "area_m2": 7, "storey": 1},
        )
    )
    zones, by_room = house.mixer_zones(), {section.room: section for section in house.sections}
    assert by_room["Living"].start in zones and by_room["Łazienka"].start not in zones
    assert [room.room_c for room in house.rooms] == [None, 24]
    assert design(house).balanced


@pytest.mark.parametrize("heating", ["radiator", "floor"])
def test_a_heat_pump_keeps_its_least_flow_through_the_season(heating):
    rooms = [{"name": name, "area_m2": 25, "heating": heating} for name in "ABCD"]
    result = design(installation_of(sketch(*rooms, source="heat-pump", least_flow_l_h=300)))
    assert result.balanced and min(point.source_flow_l_h for point in result.season.points) >= 300


@pytest.mark.parametrize("seed", range(12))
def test_every_sketch_becomes_a_tree_that_heats_every_room(seed):
    draw = random.Random(seed)
    # Some of these are the names that the layout gives its own parts.
    names = draw.sample(["Main", "Boiler", "T0.1", "Hall", "Hall 1", "Bath", "Mixer"], 5)
    rooms = [
        {
            "name": name,
            "storey": draw.randint(-1, 2),
            "area_m2": draw.uniform(5, 60),
            "heating": draw.choice(["radiator", "radiator", "floor", "both"]),
        }
        for name in names
    ]
    house = installation_of(sketch(*rooms, runs=draw.choice(["tees", "manifolds"]), source="heat-pump"))
    assert nx.is_arborescence(nx.MultiDiGraph((section.start, section.end) for section in house.sections))
    assert all(section.guessed for section in house.sections)
    assert {section.room for section in house.sections} == {*names, None}
    assert len(design(house).terminals) >= len(names)


@pytest.mark.parametrize(
    ("rooms", "keys", "words"),
    [
        ([{"name": "A"}], {}, "area or its load"),
        ([{"name": "A", "load_w": 500, "heating": "floor"}], {}, "needs the room's area"),
        ([{"name": "A", "load_w": 500}, {"name": "a", "load_w": 500}], {}, "Two rooms are called"),
        ([{"name": "A", "area_m2": 9}], {"building": {"climate_zone": "I"}}, "year built"),
        ([{"name": "A", "area_m2": 9}], {"return_c": 60}, "must be cooler"),
    ],
)
def test_what_a_sketch_lacks_is_named(rooms, keys, words):
    with pytest.raises(InputError, match=words):
        sketch(*rooms, **keys)


HOUSE = [("Salon", 35, 0), ("Kuchnia", 12, 0), ("Sypialnia", 16, 1), ("Pokój", 12, 1), ("Łazienka", 8, 1)]


def test_a_new_house_of_floors_has_a_tiled_bathroom_that_is_warm_enough():
    rooms = [{"name": name, "area_m2": m2, "storey": at, "heating": "floor"} for name, m2, at in HOUSE]
    result = design(installation_of(sketch(*rooms, source="heat-pump")))
    assert [section.floor.covering_m2k_w for section in result.installation.sections if section.floor] == [
        *[0.1] * 4,
        0.015,
    ]
    assert [floor.id for floor in result.floors if floor.shortfall_w] == []


@pytest.mark.parametrize(("source", "at_l_h"), [("condensing-boiler", 1080), ("heat-pump", 2160)])
def test_the_guessed_loss_of_a_source_is_at_the_flow_that_it_is_built_for(source, at_l_h):
    """12 kW take about 1,030 L/h at 10 K, and twice that at 5 K."""
    house = installation_of(sketch({"name": "Hall", "load_w": 12_000}, source=source))
    assert house.plant.loss.at_l_h == at_l_h


@pytest.mark.parametrize(("year", "down_m2k_w"), [(1990, 1.5), (2021, None)])
def test_a_heated_floor_in_an_old_house_gets_insulation_of_its_own(year, down_m2k_w):
    room = {"name": "Salon", "area_m2": 60, "heating": "floor"}
    house = installation_of(sketch(room, building=BUILDING | {"year_built": year}))
    assert house.sections[-1].floor.down_m2k_w == down_m2k_w
    (floor,) = design(house).floors
    assert floor.downward_w < floor.output_w / 3
