"""Tees from the graph. Expected ζ are Gardel's and Idelchik's formulas, worked by hand."""

import math
import random

import numpy as np
import pytest
from pytest import approx
from support.epanet_peer import epanet_flows_l_h
from support.networks import by_id, codes, flows, installation, link, pipe, solved

from zetaflow.core import InputError
from zetaflow.network import convert, prepare, solve, solve_batch
from zetaflow.physics.fittings import dividing_tee, joining_tee, tee_drops

# q, a, then dividing run and branch, and joining run and branch
GARDEL = [
    (0.25, 1, 0.00125, 0.76562, 0.24313, -0.255),
    (0.5, 1, 0.045, 0.7625, 0.4125, 0.32),
    (0.25, 0.5, 0.00125, 0.90938, 0.34875, -0.01125),
    (0.5, 0.25, 0.045, 2.4875, 0.67125, 3.5075),
]


def head_pa(result, flow_l_h, bore_mm):
    return result.fluid.density_kg_m3 / 2 * (flow_l_h / 3.6e6 / (math.pi / 4 * (bore_mm / 1000) ** 2)) ** 2


def tee_pa(result, section):
    return sum(part.loss_pa for part in by_id(result.sections)[section].parts if part.id == "tee")


def star(*legs, straight=None):
    """Legs of (bore, flow out of the node x). The first is the feed, and takes what the others leave."""
    sections = [link("feed", "tank", "x", **pipe(legs[0][0], 1))]
    nodes = {"tank": {"pressure_kpa": 200}, "x": {"straight": straight}}
    for at, (bore_mm, flow_l_h) in enumerate(legs[1:], 1):
        sections.append(link(f"leg{at}", "x", f"end{at}", **pipe(bore_mm, 10 - at)))
        nodes[f"end{at}"] = {"draw_l_h": flow_l_h}
    return solved(*sections, nodes=nodes, tees="auto")


@pytest.mark.parametrize(("q", "a", "run_out", "branch_out", "run_in", "branch_in"), GARDEL)
def test_a_tee_loses_gardels_zeta_whichever_way_the_water_runs(q, a, run_out, branch_out, run_in, branch_in):
    assert [*dividing_tee(q, a), *joining_tee(q, a)] == approx(
        [run_out, branch_out, run_in, branch_in], abs=1e-5
    )
    for flow, expected in ((1000, [run_out, branch_out]), (-1000, [run_in, branch_in])):
        result = star((20, None), (20, (1 - q) * flow), (20 * a**0.5, q * flow))
        zetas = [tee_pa(result, leg) / head_pa(result, 1000, 20) for leg in ("feed", "leg1", "leg2")]
        assert zetas == approx([0, *expected], abs=2e-4)


@pytest.mark.parametrize(("flow", "zeta"), [(500, 1.075), (-500, 0.6875)])
def test_a_tee_fed_at_its_stem_is_a_bull_head(flow, zeta):
    result = star((20, None), (20, flow), (20, flow), straight=["leg1", "leg2"])
    assert [tee_pa(result, leg) / head_pa(result, 1000, 20) for leg in ("leg1", "leg2")] == approx([zeta] * 2)


def test_a_row_tells_where_its_tee_is_and_its_zeta_gives_its_loss():
    result = star((20, None), (20, 750), (20, 250))
    [row] = [part for part in by_id(result.sections)["leg2"].parts if part.id == "tee"]
    assert row.note == "At x: branch, dividing, 25% of the flow; ζ 0.77 on the combined flow."
    assert (row.value, row.origin, row.source[:6]) == (
        approx(0.76562 * 16, rel=1e-4),
        "correlation",
        "Gardel",
    )
    assert [part.id for part in by_id(result.sections)["feed"].parts] == ["pipe"]


def test_four_legs_are_two_tees_in_a_row():
    result = star((20, None), (20, 375), (20, 250), (20, 375))
    first, second = head_pa(result, 1000, 20), head_pa(result, 750, 20)
    assert [tee_pa(result, leg) for leg in ("leg2", "leg3", "leg1")] == approx(
        [0.76562 * first, 0.00125 * first + 0.7625 * second, 0.00125 * first + 0.045 * second], rel=1e-3
    )


def test_a_change_of_bore_is_a_sudden_step_unless_a_reducer_is_listed():
    def lost_pa(**keys):
        narrow = {"id": "narrow", **pipe(10, 1), **keys}
        loop = {"id": "wide", **pipe(20, 1), "pump": {"flow_l_h": 300}}, narrow
        result = solved(*loop, tees="auto")
        return by_id(result.sections)["narrow"].minor_loss_pa / head_pa(result, 300, 10)

    assert lost_pa() == approx(0.42 * 0.75 + 0.75**2, rel=1e-3)
    assert lost_pa(parts={"reducer": 1, "enlargement": 1}) == approx(0.9)


@pytest.mark.parametrize("a", [0.1, 0.4, 1.0])
def test_the_drops_never_jump_and_never_give_energy(a):
    angle = np.linspace(0, 2 * np.pi, 40_001)
    first, branch = np.cos(angle), a * np.sin(angle)
    to_second, to_branch = tee_drops(first, branch, np.array(a))
    assert np.abs(np.diff([to_second, to_branch])).max() < 0.02
    assert ((first + branch) * to_second - branch * to_branch).min() >= 0


def pair(series_pipe, **keys):
    def room(name, length_m):
        return link(
            name, "h", name, pipe=series_pipe, length_m=length_m, load_w=900, kv=0.6, **keys.get(name, {})
        )

    return installation(
        link("main", "b", "h", pipe=series_pipe, length_m=4),
        room("far", 6),
        room("near", 3),
        layout="two-pipe",
        fluid={"supply_c": 55, "return_c": 45},
        plant={"at": "b", "pump": {"head_m": keys.get("head_m", 1)}},
        tees=keys.get("tees", "auto"),
        nodes=keys.get("nodes", {}),
    )


def fittings(result, section):
    return {part.id: part.value for part in by_id(result.sections)[section].parts if part.quantity == "zeta"}


def test_a_makers_zeta_goes_before_the_formula():
    result = solve(pair("herz-pipefix-16x2"))
    assert fittings(result, "far:return") == {"herz-pipefix-tee-run-16": 5}
    assert fittings(result, "near:supply") == {"herz-pipefix-tee-branch-16": 15.1}
    assert "fitting-stand-in" not in codes(result)
    assert "fitting-stand-in" in codes(solve(pair("multilayer-16x2")))


def test_listed_tees_do_not_count_twice():
    listed = solve(pair("cu-15x1", far={"parts": {"tee-run": 1}}, near={"parts": {"tee": 1}}))
    assert flows(listed) == approx(flows(solve(pair("cu-15x1"))))
    assert "tees-listed" in codes(listed)


def test_a_manifolds_outlets_lose_its_zeta_and_no_tees():
    result = solve(pair("cu-15x1", nodes={"h": {"manifold": True}}))
    assert [fittings(result, name) for name in ("main", "far:supply", "near:return")] == [
        {},
        {"manifold": 1.5},
        {"manifold": 1.5},
    ]


def test_nothing_flows_at_rest_or_behind_a_shut_valve():
    assert set(flows(solve(pair("cu-15x1", head_m=0))).values()) == {0}
    result = solve(pair("cu-15x1", near={"closed": True}))
    assert (flows(result)["near:supply"], fittings(result, "near:supply")) == (0, {})
    assert fittings(result, "far:supply") == {"tee": approx(0.03, abs=1e-3)}


def test_a_batch_gives_what_each_variant_gives_alone():
    batch = solve_batch(prepare(pair("cu-15x1")), pump_speed=[[0.2], [1], [2]])
    for row, speed in zip(batch.flow_l_h, (0.2, 1, 2), strict=True):
        assert row == approx(list(flows(solve(pair("cu-15x1", head_m=speed**2))).values()), rel=1e-5)


def test_straight_must_name_two_sections_of_the_node():
    with pytest.raises(InputError, match="two sections that run straight"):
        solve(pair("cu-15x1", nodes={"h": {"straight": ["main", "attic"]}}))


def mesh(seed):
    """Short wide pipes and no valves, so that the junctions are most of the loss."""
    rng = random.Random(seed)
    count = rng.randint(3, 12)
    ends = [(at, (at + 1) % count) for at in range(count)]
    ends += [rng.sample(range(count), 2) for _ in range(rng.randint(1, 10))]
    sections = [
        link(f"s{at}", f"n{one}", f"n{other}", **pipe(rng.choice([13, 20, 32, 50]), rng.choice([0.3, 1, 5])))
        for at, (one, other) in enumerate(ends)
    ]
    sections[0]["pump"] = rng.choice([{"head_m": 2}, {"flow_l_h": 1500}])
    return sections


@pytest.mark.parametrize("seed", range(12))
def test_a_mesh_settles_and_its_pump_gives_what_is_lost_in_any_order_of_the_file(seed):
    result = solved(*mesh(seed), tees="auto")
    lost_w = sum(part.loss_pa * abs(s.flow_l_h) / 3.6e6 for s in result.sections for part in s.parts)
    assert lost_w == approx(result.pumps[0].hydraulic_power_w, rel=1e-3)
    assert flows(solved(*mesh(seed)[::-1], tees="auto")) == approx(flows(result), rel=1e-2, abs=1)


@pytest.mark.parametrize("series_pipe", ["cu-15x1", "herz-pipefix-16x2"])
def test_epanet_finds_the_same_flows_with_the_tees_frozen(series_pipe, tmp_path):
    tight = pair(series_pipe).model_copy(update={"friction": "epanet"})
    written = convert(tight, "pair.inp")
    (tmp_path / "pair.inp").write_bytes(written.content)
    theirs = epanet_flows_l_h(tmp_path / "pair.inp")
    assert flows(solve(tight)) == approx(theirs, rel=5e-4)
    assert ("tees-frozen" in codes(written)) == (series_pipe == "cu-15x1")


def test_a_plural_is_led_to_the_word_and_not_to_a_copper_elbow():
    with pytest.raises(InputError, match="Did you mean 'elbow'"):
        solve(pair("pex-16x2", far={"parts": {"elbows": 2}}))


@pytest.mark.usefixtures("own_store")
def test_a_users_own_fittings_go_first(cli):
    keys = (
        "kind=elbow name=Mine form=elbow pipe_systems=multilayer outer_diameter_mm=16 zeta=9 source=Made-up"
    )
    assert cli("catalogue", "add", "my-elbow", *keys.split()).code == 0
    assert cli("catalogue", "add", "tee-branch", "zeta=2", "source=Made-up").code == 0
    assert (
        fittings(solve(pair("multilayer-16x2", far={"parts": {"elbow": 1}})), "far:return")["my-elbow"] == 9
    )
    assert fittings(solve(pair("cu-15x1")), "near:supply") == {"tee-branch": 2}
