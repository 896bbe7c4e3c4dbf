"""Design flows, the index circuit and pump heads, against hand sums."""

import pytest
from support.houses import FLUID, house, parsed, section
from support.networks import codes

from zetaflow.core import InputError, NoSolutionError
from zetaflow.design import circuit, design
from zetaflow.network import example_names, example_text, loads, solve
from zetaflow.network.formats.writing import to_yaml

# The gravity system has no valve to set.
DESIGNABLE = [name for name in example_names() if "load_w" in example_text(name) and name != "gravity"]


def link(name, start, end, kv=1, **keys):
    return {"id": name, "from": start, "to": end, "kv": kv} | keys


def load(name, start, end, kv=1, load_w=2000, **keys):
    return link(name, start, end, kv, load_w=load_w, **keys)


def designed(*sections, **keys):
    # One pump to rank keeps these quick.
    brief = {"pumps": ["circulator-25-8"]} | keys.pop("design", {})
    return design(parsed({"fluid": FLUID, "sections": list(sections), "design": brief} | keys))


def throttles(result):
    return {terminal.id: terminal.throttle_pa for terminal in result.terminals}


def rises(result):
    return {pump.id: pump.pressure_pa for pump in result.pumps}


@pytest.mark.parametrize("swapped", [False, True])
def test_the_branch_with_the_wider_valve_is_the_index_circuit(swapped):
    """The expected figures were computed independently, with IAPWS-95 water."""
    b = load("b", "R", "S", 0.58, 4600) if swapped else load("b", "S", "R", 0.58, 4600)
    result = designed(
        link("boiler", "R", "S", 1.35, pump="auto"),
        load("a", "S", "R", 0.35, 2300),
        b,
        fluid={"supply_c": 70, "return_c": 50},
    )
    assert result.index_circuit == "b"
    assert [t.flow_l_h for t in result.terminals] == pytest.approx(
        [100.6, -201.2 if swapped else 201.2], abs=0.05
    )
    assert rises(result) == {"boiler": pytest.approx(16_751, abs=1)}
    assert throttles(result) == {"a": pytest.approx(3710, abs=1), "b": 0}
    assert result.pumps[0].power_w == pytest.approx(301.85 / 3.6e6 * 16_751 / 0.7, rel=1e-3)
    assert [w.where for w in result.warnings if w.code == "nothing-throttles"] == ["section 'a'"]


def test_each_circuit_and_its_throttling_add_up_to_the_pump():
    result = design(parsed(house()))
    for terminal in result.terminals:
        assert terminal.circuit_loss_pa + terminal.throttle_pa == pytest.approx(result.pumps[0].pressure_pa)
    way = "plant main ground living:supply living living:return ground:return main:return"
    assert [step.id for step in circuit(result, result.index_circuit)] == way.split()


def test_the_least_head_carries_the_coefficients_uncertainty():
    result = design(parsed(house(unstated_u_percent=10)))
    assert 0.02 < result.uncertainty.pumps[0].pressure_pa.u / result.pumps[0].pressure_pa < 0.2


@pytest.mark.parametrize("name", DESIGNABLE)
def test_every_example_balances_and_designing_it_again_changes_nothing(name):
    first = design(loads(example_text(name)))
    written = to_yaml(first.installation)
    built = solve(loads(written), curves=False)
    assert all(abs(t.flow_l_h / t.design_flow_l_h - 1) <= 0.15 for t in built.terminals)
    assert all(t.output_w >= 0.99 * t.load_w for t in built.terminals)
    assert abs(built.heat.imbalance_w) < 1e-4
    assert [w.code for w in first.warnings if w.level == "warning"] == []
    assert to_yaml(design(loads(written)).installation) == written


def test_each_zone_pump_gets_its_own_head():
    result = designed(
        link("boiler", "R", "S", 2),
        link("east", "S", "E", pump="auto"),
        link("west", "S", "W", pump="auto"),
        load("a", "E", "R", 0.5),
        load("b", "W", "R", 0.25),
        design={"heat_source": "boiler"},
    )
    assert rises(result) == pytest.approx({"east": 1000 + 1000 + 4000, "west": 1000 + 1000 + 16_000})
    assert (result.index_circuit, result.balanced) == ("b", True)


def test_a_booster_adds_only_what_its_branch_lacks():
    result = designed(
        link("boiler", "R", "S", 2, pump="auto"),
        load("a", "S", "R", 0.5),
        link("booster", "S", "W", pump="auto"),
        load("b", "W", "R", 0.25),
    )
    assert rises(result) == pytest.approx({"boiler": 5000, "booster": 13_000})
    assert result.balanced


def test_a_header_parts_the_boilers_pump_from_the_radiators():
    result = designed(
        link("boiler", "R", "S", 0.5, pump="auto"),
        link("header", "S", "R", 50),
        link("zone", "S", "Z", pump="auto"),
        load("a", "Z", "R", 0.5),
        design={"heat_source": "boiler"},
    )
    assert rises(result) == pytest.approx({"boiler": 4000, "zone": 5000}, abs=1)
    assert result.balanced


def test_twin_pumps_share_the_flow():
    twins = [link(name, "R", "S", pump="auto", check=True) for name in ("one", "two")]
    result = designed(*twins, load("a", "S", "R", 0.5, 4000))
    assert [pump.flow_l_h for pump in result.pumps] == pytest.approx([100, 100], rel=1e-3)
    assert rises(result) == pytest.approx({"one": 17_000, "two": 17_000}, rel=1e-3)
    assert result.balanced


def test_a_bypass_raises_the_pumps_flow():
    result = designed(
        link("boiler", "R", "S", pump="auto"), load("a", "S", "R", 0.5), link("bypass", "S", "R", 0.25)
    )
    assert (result.pumps[0].flow_l_h, result.pumps[0].pressure_pa) == pytest.approx((150, 4000 + 2250))
    with pytest.raises(NoSolutionError, match="Narrow the bypass"):
        designed(
            link("boiler", "R", "S", pump="auto"), load("a", "S", "R", 0.5), link("bypass", "S", "R", 500)
        )


def test_loads_in_series_take_the_flow_of_their_sum():
    result = designed(link("boiler", "R", "S", pump="auto"), load("a", "S", "M"), load("b", "M", "R"))
    assert (result.pumps[0].flow_l_h, result.pumps[0].pressure_pa) == pytest.approx((200, 12_000))
    assert [t.inlet_c for t in result.terminals][1] < 61
    assert result.balanced


def test_a_pump_in_the_loads_own_section():
    result = designed(link("boiler", "R", "S"), load("a", "S", "R", 0.25, pump="auto"))
    assert rises(result) == pytest.approx({"a": 17_000})
    assert result.balanced
    assert result.season.points[-1].head_m > 0.5 * result.duties[0].head_m


def test_fixed_pressures_need_no_pump():
    nodes = {"S": {"pressure_kpa": 216}, "R": {"pressure_kpa": 200}}
    result = designed(load("a", "S", "R", 1e6, valve="danfoss-ra-n-15"), nodes=nodes)
    assert (result.pumps, result.settings[0].setting, result.settings[0].kv) == ([], "4", 0.25)
    assert throttles(result) == pytest.approx({"a": 16_000 - 1000 / 0.73**2})


def test_a_valve_in_a_section_of_its_own_serves_the_load_beside_it():
    result = designed(
        link("boiler", "R", "S", 1e6, pump={"head_m": 16_000 / 9806.65}),
        link("valve", "S", "V", 1e6, valve="danfoss-ra-n-15"),
        load("a", "V", "R", 1e6),
    )
    assert (result.settings[0].section, result.settings[0].setting) == ("valve", "4")
    assert result.terminals[0].authority == pytest.approx(1)


def test_a_ring_main_is_sized_and_balanced():
    data = house()
    data["sections"].append({"id": "ring", "from": "lounge", "to": "landing", "pipe": "auto", "length_m": 5})
    result = design(parsed(data))
    assert result.balanced
    assert max(pipe.gradient_pa_m for pipe in result.pipes) <= 300


def test_a_shut_load_is_left_out():
    data = house()
    section(data, "study")["closed"] = True
    result = design(parsed(data))
    assert result.balanced
    assert result.pumps[0].flow_l_h == pytest.approx(
        sum(t.design_flow_l_h for t in result.terminals if t.id != "study")
    )
    assert "load-shut" in codes(result)


def test_a_load_that_no_water_reaches_is_named():
    with pytest.raises(NoSolutionError, match="section 'b': No water can pass"):
        designed(link("boiler", "R", "S", pump="auto"), load("a", "S", "R"), load("b", "S", "nowhere"))


def test_every_problem_of_the_brief_is_listed_at_once():
    brief = {"pumps": ["circulator-25"], "prices": {"cu-15": 1}, "radiators": {"series": "no-such-series"}}
    data = house(pipe_series="coper", design=brief)
    section(data, "study").update(room_c=46, valve="danfoss-ra-n")
    with pytest.raises(InputError) as caught:
        design(parsed(data))
    assert sorted(problem.code for problem in caught.value.problems) == [
        "return-below-room",
        *["unknown-component"] * 3,
        *["unknown-series"] * 2,
    ]


def test_a_file_with_no_loads_cannot_be_designed():
    with pytest.raises(InputError, match="nothing to design for"):
        design(loads(example_text("starter")))
