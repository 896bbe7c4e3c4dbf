"""Flow by gravity, against published lifts and a loop solved by hand."""

from math import exp

import pytest
from scipy.optimize import brentq
from support.networks import codes
from support.warm_houses import warm_house

from zetaflow.core import InputError
from zetaflow.design import design
from zetaflow.network import example_text, loads, prepare, solve, solve_batch
from zetaflow.network.engine import Heat, Solution
from zetaflow.network.formats.loading import from_data
from zetaflow.physics.liquids import water


def loop(supply_c=90, return_c=70, height_m=3.0, pump=None, **keys):
    room = {"id": "room", "from": "boiler", "to": "room", "load_w": 2000, "kv": 1.5}
    return {
        "layout": "two-pipe",
        "buoyancy": True,
        "fluid": {"supply_c": supply_c, "return_c": return_c},
        "plant": {"at": "boiler", "pump": pump},
        "nodes": {"room": {"elevation_m": height_m}},
        "sections": [room | keys],
    }


@pytest.mark.parametrize(
    ("supply_c", "return_c", "height_m", "published_pa", "tolerance"),
    # The first three are tzb-info.cz's, and the last is haustechnikdialog.de's.
    [(90, 70, 1, 123, 0.02), (70, 55, 1, 77, 0.02), (55, 45, 1, 44, 0.02), (80, 60, 3.5, 398, 0.025)],
)
def test_the_lift_at_design_flow_is_as_published(supply_c, return_c, height_m, published_pa, tolerance):
    liquid = water((supply_c + return_c) / 2)
    flow_l_h = 3.6e6 * 2000 / (liquid.density_kg_m3 * liquid.heat_capacity_j_kg_k * (supply_c - return_c))
    result = solve(from_data(loop(supply_c, return_c, height_m, {"flow_l_h": flow_l_h}, kv=0.3)))
    assert sum(s.buoyancy_pa for s in result.sections) == pytest.approx(published_pa, rel=tolerance)
    spared_pa = sum(s.minor_loss_pa for s in result.sections) - result.pumps[0].pressure_pa
    assert spared_pa == pytest.approx(published_pa, rel=tolerance)


def test_a_loop_with_no_pump_runs_where_its_lift_meets_its_loss():
    """With an exponent of 1 the radiator cools its water by a plain exponential."""

    def spare_pa(mass_kg_s):
        return_c = 20 + 70 * exp(-1500 / 49.833 / (mass_kg_s * water(80).heat_capacity_j_kg_k))
        density = water((90 + return_c) / 2).density_kg_m3
        loss_pa = 1e5 * density / 1000 * (3600 * mass_kg_s / density / 1.5) ** 2
        return 9.80665 * 3 * (water(return_c).density_kg_m3 - water(90).density_kg_m3) - loss_pa

    result = solve(from_data(loop(radiator={"rated_w": 1500, "exponent": 1})))
    by_hand_l_h = brentq(spare_pa, 1e-3, 1) / water(80).density_kg_m3 * 3.6e6
    assert result.terminals[0].flow_l_h == pytest.approx(by_hand_l_h, rel=1e-3)
    assert (result.pumps, result.energy.cost_per_year) == ([], 0)


def test_a_boiler_above_its_radiator_moves_no_water():
    result = solve(from_data(loop(height_m=-3, pipe="steel-dn20", length_m=4)))
    assert abs(result.terminals[0].flow_l_h) < 0.1
    assert {"no-circulation", "room-starved"} <= codes(result)


@pytest.mark.parametrize("seed", [6, 8, 14, 19, 37, 48])
def test_branches_that_gravity_holds_back_settle(seed):
    result = solve(from_data(warm_house(seed, buoyancy=True)), curves=False)
    assert result.residuals.pressure_pa < 1e-3
    assert result.sections[0].flow_l_h > 0


def test_a_batch_agrees_with_single_solves():
    flows = solve_batch(prepare(from_data(loop())), minor_scale=[[1.0], [4.0]]).flow_l_h[:, 0]
    singly = [solve(from_data(loop(kv=kv))).terminals[0].flow_l_h for kv in (1.5, 0.75)]
    assert flows == pytest.approx(singly, rel=1e-3)


def test_a_design_with_no_pump_picks_pipes_that_gravity_can_drive():
    data = loop(pipe="auto", length_m=12, kv=5) | {"pipe_series": "steel"}
    result = design(from_data(data))
    assert result.sizing.target_gradient_pa_m < 367 / 24  # the whole lift over the whole length
    assert result.terminals[0].built_flow_l_h >= result.terminals[0].design_flow_l_h


def test_the_example_warms_every_room():
    result = solve(loads(example_text("gravity")))
    assert all(terminal.output_w > 0.95 * terminal.load_w for terminal in result.terminals)
    assert not [warning for warning in result.warnings if warning.level == "warning"]


def test_missing_heights_are_named():
    assert "no-effect" in codes(solve(from_data(loop(height_m=0, pump={"head_m": 1}))))
    data = loop()
    data["sections"].append({"id": "attic", "from": "boiler", "to": "attic", "load_w": 500, "kv": 1})
    assert "elevation-assumed" in codes(solve(from_data(data)))


def test_a_network_with_no_pump_must_name_its_boiler():
    ends = {"boiler": "ab", "up": "bc", "room": "cd", "down": "da"}
    sections = [{"id": name, "from": start, "to": end} for name, (start, end) in ends.items()]
    sections[2] |= {"load_w": 2000, "kv": 1.5}
    nodes = {"c": {"elevation_m": 3}, "d": {"elevation_m": 3}}
    data = {"buoyancy": True, "fluid": loop()["fluid"], "nodes": nodes, "sections": sections}
    with pytest.raises(InputError, match="heat_source"):
        solve(from_data(data))
    named = solve(from_data(data | {"design": {"heat_source": "boiler"}}))
    assert named.terminals[0].flow_l_h == pytest.approx(
        solve(from_data(loop())).terminals[0].flow_l_h, rel=1e-3
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_temperatures_that_buoyancy_settled_on_are_those_of_its_flows(seed):
    solution = Solution.of(prepare(from_data(warm_house(seed, buoyancy=True))))
    afresh = Heat(solution.network, solution.flow_m3_s)
    assert solution.heat.known
    assert solution.heat.section_ends_c == pytest.approx(afresh.section_ends_c, abs=0.005, nan_ok=True)
