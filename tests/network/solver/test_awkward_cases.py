"""Kinds of input that are known to trip up network solvers."""

import math

import numpy as np
import pytest
from pytest import approx
from support.networks import GRAVITY, at_flow, by_id, codes, flows, link, pipe, solved

from zetaflow.core import InputError, NoSolutionError
from zetaflow.network.solver import newton

CURVE = {"curve": [[0, 6.0], [1000, 5.5], [2000, 4.0], [3000, 1.5]]}
PUMP = link("pump", "R", "S", pump={"head_m": 2})


def at_reynolds(reynolds):
    return at_flow(reynolds * 1.0034e-6 * math.pi * 0.013 / 4 * 3.6e6, pipe(13, 1)).sections[1]


def test_a_balanced_bridge_has_exactly_no_flow_across():
    arms = [link(a + b, a, b, kv=1) for a, b in ("SA", "SB", "AR", "BR")]
    result = solved(PUMP, *arms, link("cross", "A", "B", **pipe(13, 2)))
    cross = result.sections[-1]
    assert (cross.flow_l_h, cross.linear_loss_pa, cross.friction_factor) == (0, 0, None)


def test_a_dead_loop_of_wide_valves_has_exactly_no_flow():
    dead = [link("stub", "S", "X", kv=0.02), link("one", "X", "Y", kv=50), link("two", "X", "Y", kv=20)]
    assert [flows(solved(PUMP, link("a", "S", "R", kv=1), *dead))[s["id"]] for s in dead] == [0, 0, 0]


@pytest.mark.parametrize("pump", [{"head_m": 6}, CURVE])
def test_every_branch_shut(pump):
    shut = [link(name, "A", "R", kv=1, closed=True) for name in "ab"]
    result = solved(link("pump", "R", "S", pump=pump), link("main", "S", "A", **pipe(20, 5)), *shut)
    assert set(flows(result).values()) == {0}
    assert (result.pumps[0].head_m, result.energy.cost_per_year) == (approx(6), 0)
    assert "pump-no-flow" in codes(result)
    assert "NaN" not in repr(result).replace("nan", "NaN")


def test_tiny_and_large_parallel_flows_are_each_accurate():
    result = solved(PUMP, link("tiny", "S", "R", kv=0.0008), link("large", "S", "R", kv=4))
    per_kv = 1000 * math.sqrt(2 * GRAVITY / 100)  # 2 m of any liquid
    assert flows(result)["tiny"] == approx(0.0008 * per_kv, rel=1e-4)  # about 1e-4 kg/s
    assert flows(result)["large"] == approx(4 * per_kv, rel=1e-7)  # about 0.5 kg/s


def test_a_part_shut_off_on_both_sides_has_no_pressure():
    island = [
        link("in", "S", "B", kv=1, closed=True),
        link("it", "B", "C", kv=1),
        link("out", "C", "R", kv=1, closed=True),
    ]
    result = solved(PUMP, link("a", "S", "R", kv=1), *island, nodes={"R": {"pressure_kpa": 100}})
    assert flows(result)["it"] == 0
    assert [node.pressure_kpa for node in result.nodes] == [
        approx(100),
        approx(119.578, abs=1e-3),
        None,
        None,
    ]


def test_a_part_between_two_check_valves_that_hold_has_no_pressure():
    against = [link("in", "R", "B", kv=1, check=True), link("out", "B", "S", kv=1, check=True)]
    result = solved(PUMP, link("a", "S", "R", kv=1), *against)
    assert [(s.flow_l_h, s.state) for s in result.sections[2:]] == [(0, "check-valve-shut")] * 2
    assert by_id(result.nodes)["B"].pressure_kpa is None


def test_a_pipe_joined_to_nothing_is_named():
    with pytest.raises(InputError, match="'X', 'Y'"):
        solved(PUMP, link("a", "S", "R", kv=1), link("loose", "X", "Y", **pipe(13, 1)))


def test_friction_factors_of_a_radiator_branch():
    assert [at_reynolds(re).friction_factor for re in (1000, 10_000)] == approx([0.0640, 0.0311], abs=5e-5)


def test_the_loss_rises_without_a_jump_through_the_transition():
    steps = np.diff(np.log([at_reynolds(re).linear_loss_pa for re in range(1500, 4501, 50)]))
    assert steps.min() > 0
    assert steps.max() < 0.06


@pytest.mark.parametrize(("celsius", "gradient"), [(20, 247), (70, 191)])
def test_temperature_changes_the_gradient(celsius, gradient):
    assert at_flow(200, pipe(13, 7), temperature_c=celsius).sections[1].gradient_pa_m == approx(
        gradient, abs=0.5
    )


def test_a_rough_pipe():
    assert at_flow(10_000, pipe(120, 10, 2)).sections[1].friction_factor == approx(0.047, abs=5e-4)


def test_swapping_a_sections_ends_changes_only_its_sign():
    along, against = (
        solved(PUMP, link("a", *ends, **pipe(13, 5), zeta=3)).sections[1] for ends in ("SR", "RS")
    )
    assert against.flow_l_h == approx(-along.flow_l_h)
    assert (against.velocity_m_s, against.linear_loss_pa, against.minor_loss_pa) == approx(
        (along.velocity_m_s, along.linear_loss_pa, along.minor_loss_pa)
    )


@pytest.mark.parametrize(
    ("pump", "ends", "code"),
    [
        (CURVE, ("low", "high"), "pump-backflow"),
        ({"flow_l_h": 100}, ("high", "low"), "pump-braking"),
        (CURVE, ("high", "low"), "pump-braking"),
    ],
)
def test_a_pump_driven_backwards_or_braking_is_a_warning_and_never_earns(pump, ends, code):
    nodes = {"low": {"pressure_kpa": 0}, "high": {"pressure_kpa": 200}}
    result = solved(link("pump", *ends, pump=pump, kv=10), nodes=nodes)
    assert code in codes(result)
    assert (result.pumps[0].power_w, result.energy.cost_per_year) == (0, 0)


@pytest.mark.parametrize("off", [{"pump": CURVE | {"speed": 0}}, {"pump": {"head_m": 0}, "kv": 3}])
def test_a_stopped_parallel_pump_has_backflow_unless_it_has_a_check_valve(off):
    running = [link("on", "R", "S", pump=CURVE), link("load", "S", "R", kv=2)]
    leaking = solved(*running, link("off", "R", "S", **off))
    assert flows(leaking)["off"] < -500
    assert "pump-backflow" in codes(leaking)
    held = solved(*running, link("off", "R", "S", **off, check=True))
    assert flows(held) == approx(flows(solved(*running)) | {"off": 0}, abs=0, rel=1e-7)


def test_ideal_pumps_in_parallel_need_a_loss_or_a_check_valve():
    load = link("load", "S", "R", kv=1)
    with pytest.raises(NoSolutionError, match=r"'pump', 'weak'.*no loss"):
        solved(PUMP, link("weak", "R", "S", pump={"head_m": 1}), load)
    assert flows(solved(PUMP, link("weak", "R", "S", pump={"head_m": 1}, check=True), load))["weak"] == 0


@pytest.mark.parametrize(
    "contents", [{"zeta": 2}, {"parts": {"elbow-90": 1}}, {"fittings": [{"type": "exit"}]}]
)
def test_zeta_without_a_bore_is_refused(contents):
    with pytest.raises(InputError, match=r"section 'it'.*without a bore"):
        at_flow(100, contents)


def test_one_expansion_on_either_bore_gives_one_loss():
    small, large = at_flow(400, pipe(13) | {"zeta": 0.334}), at_flow(400, pipe(20) | {"zeta": 1.868})
    assert small.pumps[0].pressure_pa == approx(large.pumps[0].pressure_pa, rel=2e-3)


def test_a_negative_zeta_in_one_leg_of_a_tee_is_accepted():
    legs = [link("tee", "S", "A", **pipe(20), zeta=-0.4), link("on", "A", "R", **pipe(20), zeta=10.4)]
    result = solved(PUMP, *legs, link("other", "S", "R", **pipe(20), zeta=10))
    assert flows(result)["tee"] == approx(flows(result)["other"], rel=1e-7)
    assert result.sections[1].minor_loss_pa < 0


def test_a_bore_in_metres_is_refused():
    with pytest.raises(InputError, match=r"metres meant\? Then write 13"):
        at_flow(100, pipe(0.013, 1))


def test_two_different_imposed_flows_in_series_name_both():
    with pytest.raises(NoSolutionError, match=r"'pump' \(100 L/h\), 'it' \(200 L/h\)") as caught:
        at_flow(100, {"pump": {"flow_l_h": 200}, "kv": 1})
    assert len(caught.value.problems) == 1


def test_two_equal_imposed_flows_in_series_share_the_head_with_a_warning():
    result = at_flow(100, {"pump": {"flow_l_h": 100}, "kv": 1})
    assert [pump.pressure_pa for pump in result.pumps] == approx([499.1, 499.1], rel=1e-4)
    assert "pump-head-shared" in codes(result)


@pytest.mark.parametrize(
    "barrier", [link("it", "S", "R", kv=1, closed=True), link("it", "R", "S", kv=1, check=True)]
)
def test_an_imposed_flow_with_no_way_round_names_the_barrier(barrier):
    with pytest.raises(NoSolutionError, match=r"'pump'.*no way round.*'it'"):
        solved(link("pump", "R", "S", pump={"flow_l_h": 100}), barrier)


def test_a_draw_with_no_supply_names_its_node():
    with pytest.raises(NoSolutionError, match="node 'S'"):
        solved(PUMP, link("a", "S", "R", kv=1), nodes={"S": {"draw_l_h": 10}})


@pytest.mark.parametrize(("height_m", "code"), [(15, "below-atmospheric"), (25, "cavitation")])
def test_a_high_radiator_falls_below_atmospheric_pressure(height_m, code):
    loop = [PUMP, link("up", "S", "top", kv=1), link("down", "top", "R", kv=1)]
    result = solved(
        *loop, nodes={"R": {"pressure_kpa": 100}, "S": {"elevation_m": 0}, "top": {"elevation_m": height_m}}
    )
    assert [(warning.code, warning.where) for warning in result.warnings] == [(code, "node 'top'")]
    assert by_id(result.nodes)["top"].pressure_kpa == approx(100 + 9.789 * (1 - height_m), abs=0.01)
    assert flows(result) == approx(flows(solved(*loop)))  # height adds no head in a closed loop


def test_no_convergence_is_an_error_that_names_a_place(monkeypatch):
    monkeypatch.setattr(newton, "MOST_ITERATIONS", 1)
    with pytest.raises(NoSolutionError, match="section 'a': No steady flow"):
        solved(PUMP, link("a", "S", "R", **pipe(13, 50)))


def test_a_loop_that_gains_pressure_has_no_solution():
    with pytest.raises(NoSolutionError, match="No steady flow"):
        solved(PUMP, link("a", "S", "R", **pipe(20), zeta=-1, check=True))


@pytest.mark.parametrize(
    ("flow_l_h", "section", "keys", "code"),
    [
        (110, pipe(13, 5), {}, "transition"),
        (20_000, pipe(50, 5), {"friction": "blasius"}, "friction-range"),
        (5000, pipe(50, 5, 1), {"friction": "schiller-hermann"}, "friction-range"),
        (500, pipe(13, 5, 2), {}, "friction-range"),
        (20, pipe(13, 5) | {"friction_factor": 0.03}, {}, "fixed-friction"),
        (70, pipe(13, 0.2), {}, "entry-length"),
        (
            20,
            {"pipe": {"width_mm": 10, "height_mm": 30, "roughness_mm": 0}, "length_m": 5},
            {},
            "laminar-duct",
        ),
        (20, pipe(13) | {"fittings": [{"type": "bend"}]}, {}, "coefficient-range"),
        (500, {"pipe": {"bore_mm": 13}, "length_m": 5}, {}, "roughness-assumed"),
        (500, {"pipe": "cu-15x1", "zeta": 1}, {}, "no-length"),
        (9000, pipe(13, 5), {}, "velocity"),
        (500, {"kv": 1}, {"fluid": None}, "temperature-assumed"),
    ],
)
def test_use_outside_a_range_and_every_assumption_is_a_warning(flow_l_h, section, keys, code):
    assert codes(at_flow(flow_l_h, section, **keys)) == {code}


@pytest.mark.parametrize(
    ("section", "keys"),
    [
        ({"radiator": {"rated_w": 900}}, {}),
        ({}, {"nodes": {"S": {"pressure_kpa": 100, "draw_l_h": 50}}}),
        ({}, {"measured": {"run": "monday"}}),
    ],
)
def test_a_key_with_no_effect_is_pointed_out(section, keys):
    assert codes(solved(PUMP, link("a", "S", "R", kv=1, **section), **keys)) == {"no-effect"}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"pump": "circulator-25-4"}, "say what 'circulator-25-4' is"),
        ({"pump": {"head_m": 1, "fit": "linear"}}, "curve only"),
        ({"pump": {"id": "circulator-25-4", "speed": 1.5}}, "above full speed"),
        ({"pipe": {"area_mm2": 400, "perimeter_mm": 8}}, "so short a perimeter"),
    ],
)
def test_what_cannot_be_built_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        solved(PUMP, link("a", "S", "R", kv=1, **keys))


def test_a_duty_before_the_curves_first_point_is_pointed_out():
    pump = link("pump", "R", "S", pump={"curve": CURVE["curve"][1:]})
    assert "pump-beyond-curve" in codes(solved(pump, link("a", "S", "R", kv=0.5)))
    assert "pump-beyond-curve" not in codes(solved(pump, link("a", "S", "R", kv=2)))
