"""A season by the weather, against sums made from the formulas alone."""

import json

import numpy as np
import pytest
import yaml

from zetaflow.core import InputError
from zetaflow.design import Weather, compare, design, season
from zetaflow.network import example_text, loads, solve
from zetaflow.network.formats.loading import from_data
from zetaflow.physics.heating.sources import condensing_efficiency, heat_pump_cop
from zetaflow.report import installation_report
from zetaflow.sheets import read_workbook

# A made-up liquid, of which 1 L/h carries 1 W/K.
LIQUID = {"density_kg_m3": 1000, "viscosity_pa_s": 5e-4, "heat_capacity_j_kg_k": 3600}
HEAT_PUMP = {"kind": "heat-pump"}


def house(source=HEAT_PUMP, water_c=(55, 45), rooms=({"load_w": 8000},), **keys):
    """Under 1 m of head every room gets its design flow."""
    sections = [
        {"id": f"room-{at}", "from": "plant", "to": f"end-{at}", **room}
        | {"kv": room["load_w"] / (water_c[0] - water_c[1]) / 1000 / 0.0980665**0.5}
        for at, room in enumerate(rooms)
    ]
    return {
        "layout": "two-pipe",
        "fluid": {"supply_c": water_c[0], "return_c": water_c[1], **LIQUID},
        "building": {"climate_zone": "III"},
        "source": source,
        "plant": {"at": "plant", "pump": {"head_m": 1}},
        "sections": sections,
    } | keys


def steady(outdoor_c, hours=1000.0):
    return Weather(np.array([outdoor_c], float), np.array([hours]), "made up")


def heating(data, weather=None):
    return season(from_data(data), weather=weather).heating


def codes(data):
    return {warning.code for warning in season(from_data(data)).warnings}


def test_the_sources_follow_their_curves():
    assert heat_pump_cop([7, -7, -7], [35, 35, 55], 0.41) == pytest.approx([4.5122, 3.0081, 2.17], abs=0.001)
    assert heat_pump_cop(-7, [34, 52], 0.41) == pytest.approx([2.98, 2.15], rel=0.07)  # Keymark medians
    assert condensing_efficiency([30, 45, 60]) == pytest.approx([0.967, 0.91375, 0.8769], abs=0.001)
    assert condensing_efficiency([30, 60], declared=0.9).mean() == pytest.approx(0.9)


def test_a_year_at_skierniewice():
    result = season(from_data(house(energy={"price_per_kwh": 1.2})))
    year = result.heating
    assert (year.hours, year.heat_kwh_per_year) == pytest.approx((6368.2, 18967), rel=1e-4)
    assert year.seasonal_efficiency == pytest.approx(3.5725, rel=1e-4)
    assert year.cost_per_year == pytest.approx(1.2 * 18967 / 3.5725, rel=1e-3)
    assert result.hours == pytest.approx(year.hours)


def test_the_curve_at_half_load():
    year = heating(house(water_c=(70, 55)))
    point = next(point for point in year.curve if point.outdoor_c == 0)
    assert (point.supply_c, point.return_c) == pytest.approx((48.615, 41.115), abs=0.01)
    assert [p.outdoor_c for p in year.controller] == [-20, -10, 0, 10, 15]
    assert [p.supply_c for p in year.controller if p.outdoor_c in (-20, 0)] == [70, 49]


def test_a_boiler_condenses_by_its_return():
    year = heating(house({"kind": "condensing-boiler", "price_per_kwh": 0.3}, (70, 55)), steady(0))
    efficiency = 0.979 + 0.0017 * 41.115 - 0.00007 * 41.115**2
    assert year.cost_per_year == pytest.approx(0.3 * 4000 / efficiency, rel=1e-4)


def test_a_fuel_with_no_price_is_not_costed_as_electricity():
    data = house({"kind": "fixed", "efficiency": 0.8})
    year = heating(data, steady(0))
    assert (year.source_kwh_per_year, year.cost_per_year) == (pytest.approx(5000), None)
    assert "price-missing" in codes(data)


@pytest.mark.parametrize(("outdoor_c", "heat_kwh"), [(12, 1600), (12.1, 0), (-30.5, 10100)])
def test_the_heating_stops_above_its_limit_and_runs_on_below_the_design_day(outdoor_c, heat_kwh):
    year = heating(house(HEAT_PUMP | {"heating_limit_c": 12}), steady(outdoor_c))
    assert year.heat_kwh_per_year == pytest.approx(heat_kwh)


def test_a_colder_zone_heats_for_longer_and_a_foreign_climate_is_named():
    assert heating(house(building={"climate_zone": "V"})).hours > heating(house()).hours + 500
    assert "weather-assumed" in codes(house(building={"outdoor_c": -3}))


def test_without_a_source_there_is_no_heat_and_no_use_for_weather():
    result = season(from_data(house(None)))
    assert (result.heating, result.hours) == (None, 4380)
    with pytest.raises(InputError, match="needs a heat source"):
        heating(house(None), steady(0))


def test_a_cylinder_and_a_shut_room_are_left_out():
    data = house(
        rooms=[{"load_w": 8000}, {"load_w": 3000, "radiator": "none"}, {"load_w": 900, "closed": True}]
    )
    year = heating(data, steady(0))
    assert (year.heat_kwh_per_year, year.left_out) == (pytest.approx(4000), ["room-1"])
    assert "room-unserved" in codes(data)


def test_cooler_water_drives_a_gravity_system_less():
    installation = loads(
        example_text("gravity").replace(", ambient_c: 20", "") + "source: {kind: fixed, efficiency: 0.7}"
    )
    point = next(point for point in season(installation).heating.curve if point.outdoor_c == 0)
    design_l_h = solve(installation).sections[0].flow_l_h
    mild_l_h = point.heat_w / (point.supply_c - point.return_c) / 1.133
    assert 0.6 < mild_l_h / design_l_h < 0.85  # about the cube root of half the heat, and a little less


OLD = [{"load_w": 1000, "radiator": {"rated_w": rated_w}} for rated_w in (1500, 1000, 1200, 1200, 2200)]


def test_the_tightest_radiator_limits_the_curve_and_goes_first():
    year = heating(house(water_c=(75, 65), rooms=OLD))
    assert (year.limiting_room, year.supply_c) == ("room-1", pytest.approx(75, abs=0.01))
    order = [sorted(new.section for new in step.replacements) for step in year.retrofit]
    assert order[:3] == [["room-1"], ["room-2", "room-3"], ["room-0"]]
    # ΔT_log = 49.83 K·(1000/1200)^(1/1.3) = 43.31 K, and the water cools by 10 K.
    assert year.retrofit[0].supply_c == pytest.approx(20 + 10 / (1 - np.exp(-10 / 43.31)), abs=0.01)
    assert "curve-too-high" in codes(house(water_c=(75, 65), rooms=OLD))


def test_a_bathroom_that_sets_the_curve_in_mild_weather_goes_first():
    # At -20 °C the first room asks for 75 °C and the bathroom for 73; at 8 °C they ask for 41 and 44.
    rooms = [OLD[1], {"load_w": 1000, "room_c": 24, "radiator": {"rated_w": 1180}}]
    first = heating(house(water_c=(75, 65), rooms=rooms), steady(8)).retrofit[0]
    assert [new.section for new in first.replacements] == ["room-1"]
    assert first.supply_c == pytest.approx(75, abs=0.01)
    assert first.saving_per_year > 0


def test_each_step_saves_what_the_rebuilt_house_does():
    data = house(water_c=(75, 65), rooms=OLD)
    before = heating(data)
    for step in before.retrofit:
        for new in step.replacements:
            section = next(each for each in data["sections"] if each["id"] == new.section)
            section["radiator"] = {"id": new.id, "length_m": new.length_m}
        after = heating(data)
        assert step.supply_c == pytest.approx(after.supply_c)
        assert step.saving_per_year == pytest.approx(before.cost_per_year - after.cost_per_year)


def test_a_design_has_its_heat_and_replaces_nothing_that_it_picked():
    data = yaml.safe_load(example_text("house")) | {"source": HEAT_PUMP}
    year = design(from_data(data)).season.heating
    assert 3 < year.seasonal_efficiency < 4
    assert year.retrofit == []


def test_the_command_reads_the_weather(cli, tmp_path):
    file, sheet = tmp_path / "house.yaml", tmp_path / "weather.csv"
    file.write_text(yaml.safe_dump(house()), "utf-8")
    sheet.write_text("Temperature [°C],Hours\n0,4000\n20,4760\n", "utf-8")
    answer = json.loads(cli("season", file, "--weather", sheet, "--json").out)
    assert answer["heating"]["heat_kwh_per_year"] == pytest.approx(16000)
    assert "Heating curve for the controller" in cli("season", file).out


def test_a_mixed_floor_neither_raises_the_curve_nor_warms_the_return():
    data = house(water_c=(70, 55), rooms=[{"load_w": 1500}])
    mixer = {"supply_c": 40, "return_c": 35, "kvs": 4}
    data["sections"] += [
        {"id": "group", "from": "plant", "to": "mixed", "pump": {"flow_l_h": 700}, "mixer": mixer},
        {"id": "low", "from": "mixed", "to": "low", "load_w": 3500, "kv": 2},
    ]
    design_day = heating(data).curve[0]
    assert (design_day.supply_c, design_day.limiting_terminal) == (pytest.approx(70, abs=0.01), "room-0")
    # 100 L/h come back at 55 °C, and 3500 W/(70 − 35) K = 100 L/h at 35 °C.
    assert design_day.return_c == pytest.approx(45, abs=0.05)


def test_two_radiators_in_one_room_make_up_for_each_other():
    radiators = [
        {"load_w": 1000, "room": "hall", "radiator": {"rated_w": w, "exponent": 1}} for w in (800, 1600)
    ]
    data = house(water_c=(75, 65), rooms=radiators)
    data["rooms"] = [{"id": "hall", "name": "The hall", "load_w": 2000}]
    year = heating(data)
    shares = 1 - np.exp(-np.array([800, 1600]) / 49.833 / 100)
    assert (year.supply_c, year.limiting_room) == (
        pytest.approx(20 + 20 / shares.sum(), abs=0.01),
        "The hall",
    )
    assert {point.limiting_room for point in year.controller} == {"The hall"}


@pytest.mark.parametrize("as_built", [False, True])
def test_a_report_has_the_year_by_the_weather_given(as_built):
    content = installation_report(from_data(house()), "xlsx", as_built=as_built, weather=steady(0, 4321))
    cells = [
        cell for sheet in read_workbook(content, "report").worksheets for row in sheet.rows for cell in row
    ]
    assert "Heating curve for the controller" in cells
    assert any("4,321 h, up to 15 °C" in str(cell) for cell in cells)


def test_a_room_that_no_water_could_warm_gives_no_figures():
    data = house(rooms=[{"load_w": 2000, "radiator": {"rated_w": 300}}])
    assert heating(data) is None
    assert "no-curve" in codes(data)


def with_bare_pipe(ambient_c, length_m=5):
    data = house(water_c=(70, 55), rooms=[{"load_w": 4000}])
    data["sections"][0] |= {"pipe": "steel-dn25", "length_m": length_m, "ambient_c": ambient_c}
    return data


def test_a_pipe_in_a_heated_room_heats_the_house_and_one_in_a_cellar_does_not():
    # At 0 °C the room needs 2 kW. Ten metres of bare DN 25 at about 45 °C give some 30 W each.
    indoors, cellar = (heating(with_bare_pipe(air_c), steady(0)) for air_c in (20, 10))
    assert (indoors.heat_kwh_per_year, indoors.lost_kwh_per_year) == pytest.approx((2000, 0), abs=1e-6)
    assert 250 < indoors.regained_kwh_per_year < 400
    assert cellar.regained_kwh_per_year == 0
    assert 2400 < cellar.heat_kwh_per_year < 2600


def test_pipes_are_credited_with_no_more_than_the_rooms_need():
    year = heating(with_bare_pipe(20, length_m=40), steady(14))
    assert year.regained_kwh_per_year == pytest.approx(600)
    assert year.heat_kwh_per_year > 600


@pytest.mark.parametrize(("below_c", "is_lost"), [(20, False), (8, True)])
def test_a_floor_over_a_heated_room_loses_nothing(below_c, is_lost):
    floor = {"area_m2": 20, "spacing_m": 0.15, "below_c": below_c}
    data = house(water_c=(40, 35), rooms=[{"load_w": 1000, "floor": floor, "pipe": "cu-15x1", "length_m": 1}])
    assert (heating(data, steady(0)).heat_kwh_per_year != pytest.approx(500)) == is_lost


@pytest.mark.parametrize(("price", "warned"), [(0.35, False), (3.8, True)])
def test_gas_priced_by_the_cubic_metre_is_warned_of(price, warned):
    assert ("fuel-price" in codes(house({"kind": "condensing-boiler", "price_per_kwh": price}))) == warned


def test_a_variant_that_few_heat_pumps_could_serve_says_so():
    data = yaml.safe_load(example_text("house")) | {"source": HEAT_PUMP}
    data["design"]["variants"] = [{"name": "Hot", "supply_c": 75, "return_c": 60}]
    said = [w.where for w in compare(from_data(data)).warnings if w.code == "curve-too-high"]
    assert said
    assert all("Hot" in where for where in said)
