"""Spreads by class, and the ranges that follow from them."""

import math
from statistics import NormalDist

import pytest
from pytest import approx
from support.networks import at_flow, by_id, installation, link, pipe

from zetaflow.design import design
from zetaflow.network import loads, prepare, solve
from zetaflow.network.analysis import response
from zetaflow.network.engine import Solution, result_of
from zetaflow.network.formats.examples import example_text

REGULATED = """
layout: two-pipe
fluid: {supply_c: 60, return_c: 50}
plant: {at: b, pump: {head_m: 6}, kv: 3}
sections:
  - {id: riser, from: b, to: r, pipe: cu-22x1, length_m: 10, dp_control: {set_kpa: 10, kvs: 2.5}}
  - {id: one, from: r, to: one, pipe: cu-15x1, length_m: 5, load_w: 1200, kv: 0.35}
  - {id: two, from: r, to: two, pipe: cu-15x1, length_m: 9, load_w: 900, kv: 0.25}
  - {id: held, from: b, to: held, pipe: cu-15x1, length_m: 3, load_w: 1200, flow_limit: {flow_l_h: 100}}
"""


def head_share(section, **keys):
    pressure = at_flow(600, section, **keys).uncertainty.pumps[0].pressure_pa
    return pressure.u / pressure.value


def parallel_rooms(count, **keys):
    """Each gets its 100 L/h: 10 kPa across Kv 0.316."""
    room = {"kv": 0.1 / math.sqrt(0.1), "design_flow_l_h": 100, "load_w": 1000}
    rooms = [link(f"room{at}", "S", "R", **room) for at in range(count)]
    fluid = {"supply_c": 55, "return_c": 45, "density_kg_m3": 1000}
    fluid |= {"viscosity_pa_s": 5e-4, "heat_capacity_j_kg_k": 4180}
    built = installation(link("pump", "R", "S", pump={"head_kpa": 10}), *rooms, fluid=fluid, **keys)
    return result_of(Solution.of(prepare(built)), curves=False, balance=True).uncertainty


@pytest.mark.parametrize(
    ("section", "share"),
    [
        (pipe(16) | {"parts": {"elbow-90": 3}}, 0.40 / math.sqrt(3)),  # ASHRAE's band of ±40 %
        (pipe(16) | {"parts": {"check-valve": 1}}, 0.50 / math.sqrt(3)),
        (pipe(16) | {"zeta": 4}, 0.30),
        ({"valve": "danfoss-ra-n-15"}, 0.12),
        ({"kv": 2}, 0.15),
        ({"pipe": "cu-18x1", "length_m": 10}, 0.07),
        # ±0.5 mm outside and ±0.4 mm of wall give the 16.1 mm bore a u of 0.545 mm.
        ({"pipe": "steel-dn15", "length_m": 10}, math.hypot(0.07, 5 * 0.545 / 16.1)),
    ],
)
def test_a_single_loss_has_the_spread_of_its_class(section, share):
    assert head_share(section) == approx(share, rel=0.01)


def test_the_file_changes_a_class_and_that_goes_before_its_figure_for_all():
    assert head_share({"kv": 2}, spreads={"given_percent": 4}) == approx(0.04)
    assert head_share({"kv": 2}, spreads={"given_percent": 4}, unstated_u_percent=20) == approx(0.04)
    assert head_share({"kv": 2}, spreads={"pipe_percent": 4}, unstated_u_percent=20) == approx(0.2)


def test_each_assumption_says_what_it_rests_on():
    result = at_flow(600, pipe(16) | {"parts": {"elbow-90": 1}, "kv": 2}, spreads={"given_percent": 4})
    bases = {spread.group: spread.basis for spread in result.uncertainty.spreads}
    assert bases["given"] == "installation file"
    assert bases["elbow"].index("ASHRAE") < bases["elbow"].index("seen in")
    assert by_id(result.coefficients)["kv"].assumed_u_percent == approx(4)


def test_a_catalogue_pump_s_head_has_a_spread():
    """Under a held head, flow goes with the root of head over resistance."""
    pump = {"id": "wilo-stratos-25-1-4", "mode": "constant-pressure", "head_m": 2}
    known = solve(installation({"id": "pump", "pump": pump, "kv": 1})).uncertainty.pumps[0]
    assert known.head_m.u == approx(0.04 * 2, rel=1e-3)
    assert known.flow_l_h.u / known.flow_l_h.value == approx(math.hypot(0.04, 0.15) / 2, rel=1e-3)


def test_one_room_s_chance_is_that_of_a_normal_distribution():
    known = parallel_rooms(1)
    assert known.terminals[0].flow_l_h.u == approx(7.5, rel=1e-3)
    assert known.balance.probability == approx(2 * NormalDist().cdf(15 / 7.5) - 1, abs=0.01)
    assert [(driver.id, driver.share) for driver in known.balance.drivers] == [("kv", approx(1))]


def test_pieces_err_apart_so_more_rooms_are_likelier_to_miss():
    """Given the common error c, the rooms are independent: P = E[(Φ(2√2 − c) − Φ(−2√2 − c))¹⁰]."""
    normal, edge = NormalDist(), 2 * math.sqrt(2)
    commons = [normal.inv_cdf((at + 0.5) / 1000) for at in range(1000)]
    expected = sum((normal.cdf(edge - c) - normal.cdf(-edge - c)) ** 10 for c in commons) / 1000
    assert parallel_rooms(10).balance.probability == approx(expected, abs=0.02)


def test_pieces_that_share_a_column_keep_their_ranges(monkeypatch):
    monkeypatch.setattr(response, "_MOST_LINEAR_ENTRIES", 1)
    assert [room.flow_l_h.u for room in parallel_rooms(70).terminals] == approx([7.5] * 70, rel=1e-3)


def test_regulators_answer_the_errors_and_a_limiter_has_its_own():
    flows = {room.id: room.flow_l_h for room in solve(loads(REGULATED)).uncertainty.terminals}
    assert flows["held"].u == approx(5, rel=0.02)
    exact_branches = loads(REGULATED + "spreads: {given_percent: 0}")
    behind = solve(exact_branches).uncertainty.terminals[0].flow_l_h
    assert behind.u / behind.value < 0.005  # only its own short pipes are left


@pytest.mark.parametrize("name", ["house", "one-pipe", "regulated"])
def test_the_linear_ranges_match_monte_carlo(name):
    built = loads(REGULATED) if name == "regulated" else design(loads(example_text(name))).installation
    linear = result_of(Solution.of(prepare(built)), curves=False, balance=True).uncertainty
    sampled = solve(built, curves=False, samples=1000).monte_carlo
    assert linear.cost_per_year.u == approx(sampled.cost_per_year.u, rel=0.1)
    assert [t.flow_l_h.u for t in linear.terminals] == approx(
        [t.flow_l_h.u for t in sampled.terminals], rel=0.1
    )
    assert linear.balance.probability == approx(sampled.balance_probability, abs=0.05)


def test_buoyancy_answers_the_errors():
    """A slower flow cools more and so is driven harder, which narrows its range."""
    result = solve(loads(example_text("gravity") + "\nunstated_u_percent: 5"), samples=300)
    sampled = [room.flow_l_h.u for room in result.monte_carlo.terminals]
    assert [room.flow_l_h.u for room in result.uncertainty.terminals] == approx(sampled, rel=0.1)


def test_a_published_test_serves_with_its_measured_value():
    result = at_flow(9000, pipe(53) | {"parts": {"measured-threaded-elbow-90-r1-dn50": 1}})
    used = by_id(result.coefficients)["measured-threaded-elbow-90-r1-dn50"]
    assert (used.value, used.origin) == (0.6, "measured")
