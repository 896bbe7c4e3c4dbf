"""Expected values are hand sums from each valve's law, or the published cases named."""

import numpy as np
import pytest
from pytest import approx
from support.networks import by_id, flows, link

from zetaflow.core import InputError, NoSolutionError
from zetaflow.network import convert, loads, prepare, solve, solve_batch, solve_flows
from zetaflow.network.analysis.solution import Solution
from zetaflow.network.formats.loading import from_data

LIQUID = {"density_kg_m3": 1000, "viscosity_pa_s": 5e-4, "heat_capacity_j_kg_k": 4190}
METRES_A_KPA = 1 / 9.80665


def under(kpa, *sections):
    pump = link("pump", "r", "s", pump={"head_m": kpa * METRES_A_KPA})
    return from_data({"fluid": LIQUID, "sections": [pump, *sections]})


def two_pipe(plant, *sections, supply_c=70, return_c=55, **keys):
    fluid = LIQUID | {"supply_c": supply_c, "return_c": return_c}
    data = {"layout": "two-pipe", "fluid": fluid, "plant": {"at": "b", **plant}, "sections": list(sections)}
    return from_data(data | keys)


def warned(result):
    return {warning.code for warning in result.warnings if warning.level == "warning"}


def controlled(kpa, **keys):
    controller = {"set_kpa": 10, "kvs": 1.6, "senses": ["s", "m"]}
    return under(kpa, link("load", "s", "m", kv=1.5, **keys), link("valve", "m", "r", dp_control=controller))


@pytest.mark.parametrize(
    ("kpa", "flow", "held", "state"), [(40, 474.34, 10, "regulating"), (15, 423.82, 7.9834, "out-of-range")]
)
def test_a_controller_holds_its_difference_or_is_fully_open(kpa, flow, held, state):
    result = solve(controlled(kpa))
    [row] = result.regulators
    assert (row.flow_l_h, row.reading, row.state) == (approx(flow, rel=1e-3), approx(held, rel=1e-3), state)
    assert ("regulator-out-of-range" in warned(result)) == (state == "out-of-range")
    assert result.sections[2].parts[0].loss_pa == approx(1000 * (kpa - held), rel=1e-3)


def test_a_controller_settles_for_each_variant_of_a_batch():
    speed = np.sqrt(np.array([[40], [15], [200]]) / 40)
    batch = solve_batch(prepare(controlled(40)), pump_speed=speed)
    assert batch.flow_l_h[:, 1] == approx([474.34, 423.82, 474.34], rel=1e-3)


def test_a_controller_on_a_shut_branch_passes_nothing_and_warns_of_nothing():
    result = solve(controlled(40, closed=True))
    assert [(row.flow_l_h, row.state) for row in result.regulators] == [(0, "shut")]


def test_behind_a_controller_a_loads_own_error_moves_its_flow_and_the_pumps_does_not():
    state = Solution.of(prepare(controlled(40))).state
    in_the_load = np.array([[0.0], [1.0], [0.0]])
    per_drop = state.regulated(state.response(in_the_load)[0][:, 0])
    assert per_drop == approx([0, -state.flow_m3_s[1, 0] / (2 * 10_000), 0], rel=1e-3, abs=1e-13)


def test_controllers_on_flats_work_behind_one_on_their_riser():
    flats = [
        section
        for name, kv in (("f", 1), ("g", 2))
        for section in (
            link(name, "riser", name, dp_control={"set_kpa": 9, "kvs": 4}),
            link(f"{name}1", name, None, bridge=True, kv=kv),
        )
    ]
    riser = link("riser", "b", "riser", dp_control={"set_kpa": 25, "kvs": 6.3})
    result = solve(two_pipe({"pump": {"head_m": 8}, "kv": 3}, riser, *flats))
    assert [row.reading for row in result.regulators] == approx([25, 9, 9], rel=1e-3)
    assert (flows(result)["f1"], flows(result)["g1"]) == approx((300, 600), rel=1e-3)


@pytest.mark.parametrize(("kpa", "flow"), [(25, 2700), (14, 0)])
def test_an_overflow_valve_opens_as_the_data_sheet_says(kpa, flow):
    """Danfoss VD55K622, example 1: AVDO 25 set to 15 kPa passes 2.7 m³/h at 25 kPa."""
    result = solve(under(kpa, link("valve", "s", "r", overflow={"id": "danfoss-avdo-25", "opens_kpa": 15})))
    assert flows(result)["valve"] == approx(flow)


@pytest.mark.parametrize(("kpa", "flow"), [(30, 80), (5, 56.569)])
def test_a_pressure_independent_valve_keeps_its_flow_above_its_least_drop(kpa, flow):
    result = solve(under(kpa, link("valve", "s", "r", flow_limit={"flow_l_h": 80, "least_kpa": 10})))
    assert flows(result)["valve"] == approx(flow, rel=1e-3)
    assert ("regulator-out-of-range" in warned(result)) == (kpa < 10)


def test_of_two_limiters_in_series_the_lower_rules():
    first, second = ({"flow_limit": {"flow_l_h": flow}} for flow in (80, 60))
    assert flows(solve(under(50, link("a", "s", "m", **first), link("b", "m", "r", **second))))[
        "a"
    ] == approx(60, rel=1e-3)


def from_a_main(*sections, **nodes):
    ends = {"main": {"pressure_kpa": 500}, "drain": {"pressure_kpa": 0}}
    used = {section[end] for section in sections for end in ("from", "to")}
    nodes |= {name: node for name, node in ends.items() if name in used}
    return from_data({"fluid": LIQUID, "nodes": nodes, "sections": list(sections)})


@pytest.mark.parametrize(
    ("set_kpa", "flow", "held", "state"), [(100, 2000, 100, "regulating"), (450, 4000, 400, "open")]
)
def test_a_reducing_valve_holds_its_outlet_or_stands_open(set_kpa, flow, held, state):
    """Open, Kv 4 and Kv 2 share 500 kPa as 100 to 400."""
    valve = link("valve", "main", "m", dp_control={"holds": "outlet", "set_kpa": set_kpa, "kvs": 4})
    result = solve(from_a_main(valve, link("load", "m", "drain", kv=2)))
    [row] = result.regulators
    assert (row.name, row.flow_l_h, row.reading, row.state) == (
        "Pressure-reducing valve", approx(flow), approx(held), state,
    )  # fmt: skip
    assert warned(result) == set()


@pytest.mark.parametrize(("set_kpa", "flow", "state"), [(400, 2000, "regulating"), (550, 0, "shut")])
def test_a_sustaining_valve_holds_its_inlet_or_shuts(set_kpa, flow, state):
    valve = link("valve", "m", "drain", dp_control={"holds": "inlet", "set_kpa": set_kpa})
    [row] = solve(from_a_main(link("feed", "main", "m", kv=2), valve)).regulators
    assert (row.flow_l_h, row.reading, row.state) == (approx(flow), approx(min(set_kpa, 500)), state)


@pytest.mark.parametrize("draw", [0, 3000])
def test_of_two_reducing_valves_in_parallel_the_higher_rules_whatever_is_drawn(draw):
    valves = [
        link(f"v{kpa}", "main", "m", dp_control={"holds": "outlet", "set_kpa": kpa, "kvs": 9})
        for kpa in (200, 201)
    ]
    result = solve(from_a_main(*valves, m={"draw_l_h": draw, "elevation_m": 7}))
    assert flows(result) == approx({"v200": 0, "v201": draw})
    assert by_id(result.nodes)["m"].pressure_kpa == approx(201)


def test_a_reducing_valve_takes_whatever_a_pump_gives():
    """2,000 m is 19.6 MPa. Kv 2 passes 2,000 L/h at 100 kPa."""
    valve = link("valve", "high", "m", dp_control={"holds": "outlet", "set_kpa": 100})
    pump = link("pump", "main", "high", pump={"head_m": 2000})
    assert flows(solve(from_a_main(pump, valve, link("load", "m", "drain", kv=2))))["load"] == approx(2000)


def test_a_reducing_valve_that_nothing_feeds_gives_its_inlet_no_pressure():
    valve = link("valve", "pocket", "m", dp_control={"holds": "outlet", "set_kpa": 100})
    sections = link("feed", "main", "m", kv=2), link("stop", "main", "pocket", kv=2, closed=True), valve
    nodes = by_id(solve(from_a_main(*sections, m={"draw_l_h": 2000})).nodes)
    assert (nodes["pocket"].pressure_kpa, nodes["m"].pressure_kpa) == (None, approx(400))


def test_a_reducing_valve_settles_for_each_variant_of_a_batch():
    valve = link("valve", "main", "m", dp_control={"holds": "outlet", "set_kpa": 100})
    network = prepare(from_a_main(valve, link("load", "m", "drain", kv=2)))
    assert solve_batch(network, minor_scale=[[1], [4], [0.25]]).flow_l_h[:, 0] == approx([2000, 1000, 4000])


@pytest.mark.parametrize(
    "valve",
    [{"flow_limit": {"flow_l_h": 900, "least_kpa": 0}}, {"dp_control": {"holds": "inlet", "set_kpa": 480}}],
)
def test_an_ideal_valve_that_a_draw_overruns_has_no_solution(valve):
    sections = link("feed", "main", "m", kv=2), link("valve", "m", "tap", **valve)
    model = from_a_main(*sections, tap={"draw_l_h": 1000})
    for solver, given in ((solve, model), (solve_flows, prepare(model)), (solve_batch, prepare(model))):
        with pytest.raises(NoSolutionError, match="'valve': Draws or imposed flows"):
            solver(given)


def mixed(hot_c, set_c, back_c, load_w, plant):
    flow_l_h = 3600 * load_w / (4190 * (set_c - back_c))
    mixer = {"supply_c": set_c, "return_c": back_c, "kvs": 4}
    group = link("group", "b", "m", mixer=mixer, pump={"flow_l_h": flow_l_h})
    floor = link("floor", "m", "floor", load_w=load_w, kv=3, supply_c=set_c, return_c=back_c)
    return two_pipe(plant, group, floor, supply_c=hot_c, return_c=hot_c - 5)


@pytest.mark.parametrize(
    "plant", [{"kv": 2}, {"kv": 2, "pump": {"head_m": 0.3}}, {"kv": 5, "pump": {"head_m": 6}}]
)
def test_a_mixer_takes_from_the_boiler_what_the_balance_of_heat_asks(plant):
    """Emmeti's TM3 manual: 6,000 W at 40/35 °C are 1,032 L/h. From 70 °C that takes 5/35 of it."""
    result = solve(mixed(70, 40, 35, 6000, plant))
    [row] = result.regulators
    assert (row.flow_l_h, row.hot_flow_l_h) == approx((1032, 1032 / 7), rel=3e-3)
    assert (result.terminals[0].inlet_c, result.terminals[0].return_c) == approx((40, 35), abs=0.02)
    assert result.heat.source_w == approx(6000, rel=2e-3)
    assert warned(result) == set()


def test_a_mixer_that_cannot_reach_its_temperature_says_so():
    result = solve(mixed(38, 45, 38, 6000, {"kv": 2}))
    assert result.regulators[0].position == approx(1, abs=1e-3)
    assert result.terminals[0].inlet_c == approx(38, abs=0.01)
    assert "mixer-out-of-reach" in warned(result)


def behind_a_header(hot_c, primary_l_h, secondary_l_h, **load):
    return solve(
        two_pipe(
            {"pump": {"flow_l_h": primary_l_h}, "kv": 3},
            link("header", "b", None, bridge=True),
            link("circuit", "b", "c", pump={"flow_l_h": secondary_l_h}),
            link("house", "c", "house", kv=3, **load),
            supply_c=hot_c,
            return_c=hot_c - 5,
        )
    ).terminals[0]


def test_a_header_cools_the_supply_when_its_secondary_flow_is_the_larger():
    house = behind_a_header(55, 800, 1200, load_w=8000, supply_c=52.136, return_c=46.408)
    assert (house.inlet_c, house.return_c) == approx((52.136, 46.408), abs=0.05)


def test_a_header_agrees_with_open_energy_monitors_calculator():
    """4,000 W from radiators of 15 kW at 50 K; 12 and 24 L/min. It uses the arithmetic mean, hence 0.1 K."""
    house = behind_a_header(41.67, 720, 1440, load_w=4000, radiator={"rated_w": 15_000, "exponent": 1.3})
    assert (house.inlet_c, house.return_c) == approx((39.28, 36.89), abs=0.1)


@pytest.mark.parametrize(
    ("section", "words"),
    [
        (link("m", "b", "m", mixer={"supply_c": 40, "return_c": 35, "kvs": 4}), "own pump"),
        (
            link("m", "b", "m", mixer={"supply_c": 40, "return_c": 35, "kvs": "auto"}, pump={"head_m": 1}),
            "zetaflow design",
        ),
        (link("m", "b", "m", mixer={"supply_c": 30, "return_c": 35}, pump={"head_m": 1}), "above return_c"),
        (link("m", "b", "m", dp_control="danfoss-asv-pv-15"), "zetaflow design"),
        (link("m", "b", "m", dp_control="danfoss-avdo-25"), "does not belong"),
        (link("m", "b", "m", dp_control={"set_kpa": 10, "senses": ["m", "x"]}), "starts or ends at 'x'"),
        (link("m", "b", "m", dp_control={"set_kpa": -5}), "at least 0.1 kPa"),
        (link("m", "b", "m", dp_control={"holds": "outlet"}), "needs a number under set_kpa"),
        (link("m", "b", "m", dp_control={"holds": "inlet", "set_kpa": 100}), "layout: network"),
        (link("m", "b", "a", bridge=True), "Remove its 'to'"),
        (
            link("m", "b", "a", mixer={"supply_c": 40, "return_c": 35, "kvs": 4}, pump={"head_m": 1}),
            "another way",
        ),
        (link("m", "b", "m", bridge=True, load_w=100), "its own section"),
    ],
)
def test_what_cannot_be_built_is_named(section, words):
    with pytest.raises(InputError, match=words):
        solve(two_pipe({"pump": {"head_m": 2}}, link("a", "b", "a", load_w=1000, kv=1), section))


def test_they_survive_a_workbook_and_an_export_that_freezes_them_says_so():
    sections = [
        link("group", "b", "m", mixer={"supply_c": 40}, pump="auto"),
        link("riser", "b", "r", dp_control={"set_kpa": 12, "senses": ["r", "r:return"]}),
        link("room", "r", "room", load_w=500, flow_limit="danfoss-ra-dv-15"),
        link("spill", "b", None, bridge=True, overflow="auto"),
    ]
    written = two_pipe({"pump": "auto"}, *sections)
    assert loads(convert(written, "a.xlsx").content, "a.xlsx").sections == written.sections
    assert [warning.code for warning in convert(controlled(40), "a.inp").warnings] == ["regulator-frozen"]
    assert by_id(solve(controlled(40)).coefficients)["dp_control"].value == 10
