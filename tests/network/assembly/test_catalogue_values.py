"""Which value is used, and how its uncertainty reaches the bill."""

import math

import pytest
from pytest import approx
from support.networks import at_flow, by_id, codes, installation, link, pipe, solved

from zetaflow.catalogue import Component, Run, Value, open_catalogue
from zetaflow.core import InputError
from zetaflow.network import solve
from zetaflow.network.seam.machines import Machine
from zetaflow.report.views.network import present

STATED_ONLY = {"coefficients": "measured", "unstated_u_percent": 0}
DYNAMIC_PA = 342.95  # 600 L/h of water at 20 °C in 16 mm


def save(run, **values_by_id):
    """A run of made-up values, for these tests only."""
    components = []
    for name, values in values_by_id.items():
        kind = "pipe" if name == "tube" else "fitting"
        values = [
            Value(origin="measured", source="test", **{"quantity": "zeta", "bore_mm": 16} | v) for v in values
        ]
        components.append(
            Component(id=name.replace("_", "-"), kind=kind, name=name, bore_mm=16, values=values)
        )
    record = Run(
        name=run, experiment="losses", file_name="a.csv", options={}, rig=None, result={}, synthetic=True
    )
    open_catalogue().runs.save(record, b"x", components)


def used(section, **keys):
    return at_flow(600, section, **keys).sections[1].parts[-1]


def test_the_preferred_origin_is_used_and_a_fallback_is_told():
    contraction = {"parts": {"hl210-contraction": 1}}
    assert used(contraction).value == 0.6651
    assert used(contraction, coefficients="correlation").value == approx(
        0.42 * (1 - (16 / 26) ** 2), rel=1e-4
    )
    result = at_flow(600, contraction, coefficients="measured")
    assert (result.coefficients[0].origin, result.coefficients[0].preferred) == ("reference", False)
    assert codes(result) == {"fallback"}


def test_a_rig_pipe_has_its_fixed_factor_or_the_friction_law():
    tube = {"pipe": "hl210-pipe-18x1", "length_m": 1}
    assert at_flow(600, tube).sections[1].friction_factor == 0.0319
    by_law = at_flow(600, tube, coefficients="correlation").sections[1].friction_factor
    assert by_law == approx(at_flow(600, pipe(16, 1)).sections[1].friction_factor)


def test_a_generic_part_takes_the_sections_bore_and_darby_adds_its_laminar_term():
    assert used(pipe(16) | {"parts": {"elbow-90": 3}}).loss_pa == approx(1.5 * DYNAMIC_PA, rel=1e-4)
    zeta = 800 / 13218 + 0.091 * (1 + 4 / (16 / 25.4) ** 0.3)
    part = used(pipe(16) | {"parts": {"elbow-90": 1}}, coefficients="correlation")
    assert (part.value, part.loss_pa) == approx((zeta, zeta * DYNAMIC_PA), rel=1e-4)


@pytest.mark.parametrize(
    ("setting", "kv"), [(None, 0.73), ("n", 0.73), (4, 0.25), ("4.0", 0.25), ("4,5", 0.305)]
)
def test_a_valve_follows_its_table(setting, kv):
    assert used({"valve": {"id": "danfoss-ra-n-15", "setting": setting}}).value == approx(kv)


def test_a_check_valve_from_the_catalogue_is_one_way():
    back = link("back", "R", "S", **pipe(16), parts={"check-valve": 1})
    assert (
        solved(link("pump", "R", "S", pump={"head_m": 1}), link("a", "S", "R", kv=1), back)
        .sections[2]
        .flow_l_h
        == 0
    )


@pytest.mark.usefixtures("own_store")
def test_the_latest_run_is_used_unless_another_or_a_series_is_named():
    save("first", hl210_tee=[{"value": 1.0}, {"value": 1.2, "series": "2"}])
    save("second", hl210_tee=[{"value": 2.0}])
    tee = {"parts": {"hl210-tee": 1}}
    for measured, value in ((None, 2.0), ({"run": "first"}, 1.0), ({"run": "first", "series": 2}, 1.2)):
        assert used(tee, coefficients="measured", measured=measured).value == value
    assert "synthetic" in codes(at_flow(600, tee, coefficients="measured"))
    with pytest.raises(InputError, match="No part here has a value from 'third'"):
        used(tee, coefficients="measured", measured={"run": "third"})
    sides = solve(installation({"id": "pump", "pump": {"flow_l_h": 600}, **tee}), compare=True).origins
    assert [side.pumps[0].pressure_pa / DYNAMIC_PA for side in sides] == approx([2.0, 1.1, 1.1], rel=1e-4)
    assert [side.preferred_share for side in sides] == approx([1, 1, 0])


@pytest.mark.usefixtures("own_store")
def test_twelve_elbows_share_one_error_and_the_rest_is_named():
    save("run", bend=[{"value": 2.0, "u": 0.1}])
    sections = [{"id": name, "parts": {"bend": 6}} for name in "ab"]
    result = solved({"id": "pump", "pump": {"flow_l_h": 600}, "kv": 2}, *sections, **STATED_ONLY)
    pressure, cost = result.uncertainty.pumps[0].pressure_pa, result.uncertainty.cost_per_year
    assert pressure.u == approx(12 * 0.1 * DYNAMIC_PA, rel=1e-4)
    assert cost.high - cost.value == approx(1.96 * pressure.u * 600 / 3.6e6 / 0.7 * 4.38, rel=1e-4)
    assert result.uncertainty.unstated == ["kv"]
    assert result.uncertainty.unstated_share == approx(8984 / (8984 + 24 * DYNAMIC_PA), rel=1e-3)


@pytest.mark.usefixtures("own_store")
def test_an_error_that_neighbours_share_cancels_and_few_readings_widen_the_interval():
    one = {"value": 2.0, "u": 0.5, "dof": 4, "u_parts": {"tap": 0.4, "own": 0.3}}
    save("run", one=[one], two=[{"value": 2.0, "u": 0.4, "u_parts": {"tap": -0.4}}])
    spread = at_flow(600, {"parts": {"one": 1, "two": 1}}, coefficients="measured").uncertainty
    pressure = spread.pumps[0].pressure_pa
    assert pressure.u == approx(0.3 * DYNAMIC_PA, rel=1e-4)
    assert (pressure.high - pressure.value) / pressure.u == approx(2.776, abs=1e-3)  # Student's t, 4 degrees
    assert [(driver.id, driver.share) for driver in spread.drivers] == [
        ("one", approx(1)),
        ("two", approx(0, abs=1e-9)),
    ]


@pytest.mark.usefixtures("own_store")
@pytest.mark.parametrize("pump", [{"flow_l_h": 900}, {"head_m": 3}, {"curve": [[0, 5], [800, 4], [1600, 1]]}])
@pytest.mark.parametrize(
    ("name", "quantity", "value"),
    [
        ("part", "zeta", 30),
        ("part", "kv", 1.2),
        ("tube", "friction_factor", 0.03),
        ("tube", "roughness_mm", 0.1),
    ],
)
def test_the_linear_law_matches_solving_again_and_monte_carlo(pump, name, quantity, value):
    def bridge(run, number, samples=None):
        save(run, **{name: [{"quantity": quantity, "value": number, "u": 0.02 * value}]})
        it = {"pipe": "tube", "length_m": 20} if name == "tube" else {"parts": {"part": 1}}
        arms = [
            link("a", "A", "S", **it),
            link("b", "S", "B", kv=2),
            link("c", "A", "R", kv=3),
            link("d", "B", "R", **it),
        ]
        sections = [link("pump", "R", "S", pump=pump), *arms, link("x", "A", "B", **pipe(13, 5))]
        return solve(installation(*sections, **STATED_ONLY), samples=samples)

    result, moved = bridge("at", value, 3000), bridge("beside", value * (1 + 0.02e-2))
    spread = result.uncertainty.pumps[0]
    for key in ("flow_l_h", "pressure_pa", "power_w"):
        change = getattr(moved.pumps[0], key) - getattr(result.pumps[0], key)
        assert getattr(spread, key).u == approx(100 * abs(change), rel=5e-3, abs=1e-6)
    assert result.monte_carlo.cost_per_year.u == approx(result.uncertainty.cost_per_year.u, rel=0.06)


@pytest.mark.usefixtures("own_store")
@pytest.mark.parametrize(("kv", "whole"), [(2, False), (20, True)])
def test_an_interval_that_leaves_out_much_of_the_loss_is_no_headline(kv, whole):
    save("run", bend=[{"value": 2.0, "u": 0.1}])
    shown = present(at_flow(600, {"parts": {"bend": 6}, "kv": kv}, **STATED_ONLY))
    assert any("±" in str(headline) for headline in shown.headlines) == whole
    assert ("is incomplete" in shown.notes[0]) != whole


def test_one_uncertainty_for_all_losses_or_none_can_be_assumed():
    section = {"valve": "danfoss-ra-n-15"}
    assert at_flow(100, section, unstated_u_percent=0).uncertainty.cost_per_year is None
    assumed = at_flow(100, section, unstated_u_percent=10).uncertainty
    assert assumed.cost_per_year.u == approx(0.1 * assumed.cost_per_year.value)
    assert assumed.drivers[0].assumed


@pytest.mark.usefixtures("own_store")
def test_a_typical_range_stands_for_its_middle_with_a_rectangular_uncertainty():
    value = Value(quantity="zeta", origin="typical", low=1, high=3, source="test")
    open_catalogue().entries.add(Component(id="vague", kind="fitting", name="Vague", values=[value]))
    vague = by_id(at_flow(600, pipe(16) | {"parts": {"vague": 1}}).coefficients)["vague"]
    assert (vague.value, vague.u) == approx((2, 1 / math.sqrt(3)))


def pump_at(flow_l_h, **pump):
    sections = [
        {"id": "pump", "pump": {"id": "wilo-stratos-25-1-4", **pump}},
        {"id": "it", "pump": {"flow_l_h": flow_l_h}},
    ]
    return solved(*sections).pumps[0]


def test_a_catalogue_pump_follows_its_published_curves_and_modes():
    full = pump_at(2000)
    assert (full.head_m, full.electrical_power_w, full.electrical_estimated) == (
        approx(2.76),
        approx(38),
        False,
    )
    assert pump_at(2710, speed=1800 / 2800).head_m == approx(1.47)
    assert [pump_at(q, mode="constant-pressure", head_m=3).head_m for q in (500, 2000)] == approx([3, 2.76])
    proportional = [pump_at(q, mode="proportional-pressure", head_m=2.76).head_m for q in (0, 1000, 3000)]
    assert proportional == approx([1.38, 2.07, 2.08])
    assert pump_at(500, mode="constant-pressure", head_m=2).electrical_estimated


def test_a_one_speed_pump_cannot_be_regulated():
    with pytest.raises(InputError, match="one speed only"):
        pump_at(500, id="wilo-top-s-30-5", mode="constant-pressure", head_m=2)


def test_the_estimated_draw_meets_the_published_part_speed_curves():
    """Those curves take no part in the estimate."""
    misses = []
    for component in open_catalogue().search(kind="pump"):
        part = {(v.quantity, v.flow_l_h): v.value for v in component.values if v.variant == "part-speed"}
        for flow_l_h in {flow for _, flow in part}:
            draw_w, _ = Machine.of(component).draw_w(flow_l_h / 3.6e6, part["head_m", flow_l_h])
            misses.append(abs(draw_w / part["power_w", flow_l_h] - 1))
    assert len(misses) == 58
    assert max(misses) < 0.15
    assert sum(misses) / len(misses) < 0.04
