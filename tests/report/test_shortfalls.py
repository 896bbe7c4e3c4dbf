"""What falls short is said where the reader looks first, and no sheet asks for what would do harm."""

import math

import pytest
from support.reports import texts_of

from zetaflow import report
from zetaflow.design import compare, design, season
from zetaflow.network import example_text, loads, room_loads
from zetaflow.report.readers.client_costs import variants_table
from zetaflow.report.readers.handover import Handover
from zetaflow.report.readers.settings import setting_groups
from zetaflow.report.views.design import present, present_season
from zetaflow.report.views.design_brief import present_brief
from zetaflow.report.views.heating import cost_range
from zetaflow.report.views.variants import present_comparison

# The living room sets the water's temperature, which is too cool for the bathroom's small floor.
FLOORS = """
layout: two-pipe
pipe_series: multilayer
source: {kind: heat-pump, least_flow_l_h: 100}
rooms:
  - {id: living, area_m2: 30, load_w: 1200}
  - {id: wc, area_m2: 3, load_w: 100}
  - {id: bath, name: Łazienka, area_m2: 4, room_c: 24, load_w: %d}
plant: {at: a, pump: auto, kv: 3}
sections:
  - {id: main, from: a, to: m, pipe: auto, length_m: 3}
  - {id: spill, from: m, bridge: true, overflow: auto}
  - {id: living, from: m, to: living, room: living, length_m: 3, floor: {}, lockshield: &meter oventrop-multidis-sf-meter}
  - {id: wc, from: m, to: wc, room: wc, length_m: 3, floor: {}, lockshield: *meter}
  - {id: bath, from: m, to: bath, room: bath, length_m: 3, floor: {covering_m2k_w: 0.015}, lockshield: *meter}
"""  # noqa: E501


@pytest.fixture(scope="module")
def short():
    return design(loads(FLOORS % 340))


def sheet_of(result):
    return {group.title: group for group in setting_groups(Handover.of(result.installation, result))}


def table_of(shown, title):
    table = next(table for table in shown.tables if table.title == title)
    return [dict(zip(table.headers, row, strict=True)) for row in table.rows]


def test_the_right_flows_do_not_pass_for_enough_heat(short):
    assert short.balanced
    assert present(short).headlines[0].value.startswith("NOT enough heat for Łazienka, though every flow")
    bath = table_of(present(short), "Heat from the floors")[-1]
    assert bath["Short by [W]"] == pytest.approx(340 - bath["Output [W]"], rel=0.05)
    assert present(design(loads(FLOORS % 120))).headlines[0].value.startswith("every flow")


def test_the_sheets_curve_never_passes_its_highest_supply(short):
    highest, curve, *_ = sheet_of(short)["Heat source"].rows
    supply_c = short.installation.fluid.supply_c
    assert short.season.heating.supply_c > supply_c + 5
    assert (curve.value, curve.meaning) == (highest.value, "at -20 °C outdoors; too cool for Łazienka")
    assert max(float(point.split()[0]) for point in curve.part.split("; ")) <= supply_c


@pytest.mark.parametrize(("load_w", "harms"), [(340, False), (480, True)])  # its limit is 100 W/m²
def test_a_curve_that_would_overheat_a_floor_is_not_to_be_set(load_w, harms):
    (warning,) = (w for w in season(loads(FLOORS % load_w)).warnings if w.code == "curve-too-high")
    assert ("Do not set that curve" in warning.message) == harms


def test_the_sheet_tells_a_shut_overflow_valve_and_a_reading_too_small_for_a_meter(short):
    sheet = sheet_of(short)
    assert sheet["Regulators and mixing valves"].rows[0].flow == "shut at full load"
    assert "hard to read" in sheet["Floor loops"].note
    assert "hard to read" not in sheet_of(design(loads(example_text("mixed"))))["Floor loops"].note


def test_a_meters_reading_stands_with_the_number_of_its_loops(short):
    living, floor = table_of(present_brief(short), "Settings and flows")[0], short.floors[0]
    assert floor.loops > 1
    assert (
        living["Loop meter"] == f"{floor.loops} × {living['Wanted [L/h]'].value / 60 / floor.loops:.2g} L/min"
    )


def test_a_winner_that_is_not_balanced_is_called_so():
    variants = "design: {variants: [{name: Wide, target_gradient_pa_m: 50}]}"
    text = example_text("rooms").replace(", valve: danfoss-ra-n-15", "")
    compared = compare(loads(f"{text}\n{variants}"))
    assert compared.best and not any(variant.balanced for variant in compared.variants)
    assert present_comparison(compared).headlines[0].value == f"{compared.best} (not balanced)"
    assert "cheapest over 20 years; not balanced" in [row[-1] for row in variants_table(compared).rows]


def test_a_season_has_the_ranges_of_its_design():
    designed = design(loads(example_text("bungalow")))
    year = season(designed.installation)
    assert year.electrical_cost_range.u == pytest.approx(
        designed.uncertainty.season_electrical_cost_per_year.u, rel=1e-3
    )
    costs = [str(line) for line in present_season(year).headlines if line.label.startswith("Cost")]
    assert len(costs) == 3 and set(costs) < {str(line) for line in present(designed).headlines}
    assert "likely" in costs[0] and all("±" in cost for cost in costs[1:])


def test_the_range_of_the_heat_counts_the_loads_beside_the_source():
    house = loads(example_text("bungalow"))
    heating, rooms = season(house).heating, room_loads(house)
    by_load = rooms.high_w / rooms.total_w - 1
    shares = 1 - math.hypot(1 - 1 / 1.13, by_load), 1 + math.hypot(1 / 0.87 - 1, by_load)
    assert cost_range(heating) == pytest.approx([share * heating.cost_per_year for share in shares], rel=1e-3)


def test_a_house_without_a_pump_is_told_nothing_of_pumping():
    house = loads(example_text("gravity"))
    assert not present_season(season(house)).headlines
    for reader in ("client", "engineer"):
        text = " ".join(texts_of(lambda reader=reader: report.installation_report(house, reader=reader)))
        assert [
            word
            for word in ("h of pumping", "pump's head", "Electricity", "Pump and running")
            if word in text
        ] == []


def test_a_retrofit_buys_only_its_new_radiators():
    house = loads(example_text("heat-pump"))
    bill = design(house).bill
    assert bill.complete and sum(m.quantity for m in bill.materials if m.kind == "radiator") == 2
    text = " ".join(texts_of(lambda: report.installation_report(house, reader="client")))
    assert "counted as new" in text


def test_the_input_tables_say_what_auto_and_a_source_leave_open():
    text = " | ".join(texts_of(lambda: report.installation_report(loads(FLOORS % 120))))
    assert "auto" not in text
    assert "Overflow valve: the design picks" in text and "as long as the heating (default)" in text


def test_floors_that_warm_the_ground_are_warned_of_and_counted_for_the_source():
    text = (FLOORS % 120).replace("floor: {}", "floor: {below_c: 8, down_m2k_w: 0.3}", 1)
    result = design(loads(text))
    assert [w.sections for w in result.warnings if w.code == "floor-uninsulated"] == [("living",)]
    source = next(line for line in present(result).headlines if line.label.startswith("From the source"))
    # Water at about 31 °C over ground at 8 °C: some 70 W through each of 30 m², beside the rooms' 1420 W.
    assert source.value.value == pytest.approx(1420 + 70 * 30, rel=0.1)
    assert not any(w.code == "floor-uninsulated" for w in design(loads(FLOORS % 120)).warnings)
