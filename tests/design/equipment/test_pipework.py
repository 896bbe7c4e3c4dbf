"""Pipes that installers lay, fittings that suit them, and a bill that can be ordered from."""

import math

import pytest
from pytest import approx
from support.houses import house, parsed
from support.networks import by_id, link

from zetaflow.core import InputError
from zetaflow.design import design
from zetaflow.report.views.design_tables import materials_table


def room(name, start, load_w, **keys):
    usual = {"pipe": "auto", "length_m": 6, "load_w": load_w, "valve": "danfoss-ra-n-15"}
    return link(name, start, name, **usual | keys)


def main(**keys):
    return link("main", "b", "h", **{"pipe": "auto", "length_m": 4} | keys)


def designed(*sections, series="copper", fluid=(55, 45), **keys):
    plant = {"at": "b", "pump": "auto", "kv": 4}
    data = {"layout": "two-pipe", "pipe_series": series, "plant": plant, "sections": list(sections)}
    return design(parsed(data | {"fluid": {"supply_c": fluid[0], "return_c": fluid[1]}} | keys))


def billed(result, *kinds):
    return {(m.id, m.size): m.quantity for m in result.bill.materials if m.kind in kinds}


def said(result):
    return {warning.code: warning for warning in result.warnings}


def test_one_junction_is_two_tees_with_three_sizes_however_many_are_listed():
    rooms = room("a", "h", 1800, parts={"tee-run": 1}), room("c", "h", 600, parts={"tee-branch": 1})
    assert billed(designed(main(), *rooms), "tee") == {("tee", "copper 18 × 15 × 15"): 2}


def test_the_example_house_has_ten_tees():
    assert sum(billed(design(parsed(house())), "tee").values()) == 10


def test_a_heat_meter_in_both_pipes_is_warned_of_and_can_be_laid_once():
    parts = {"strainer": 1, "check-valve": 1, "kamstrup-multical-302-15-qp1.5": 1}
    twice, once = (
        designed(main(pipe="cu-22x1", **{key: parts}), room("a", "h", 1800))
        for key in ("parts", "parts_once")
    )
    assert all(name in said(twice)["part-twice"].message for name in (*parts, "parts_once"))
    assert "part-twice" not in said(once)
    assert list(billed(once, "strainer", "check-valve", "flow-meter").values()) == [1, 1, 1]
    assert billed(once, "reducer") == {("reducer", "copper 22 × 15"): 2}


def pressed(load_w, **keys):
    return designed(room("a", "b", load_w, **keys), series="herz-pipefix", fluid=(45, 40))


def test_press_elbows_have_their_own_zeta():
    copper, own = (pressed(650, pipe="herz-pipefix-16x2", parts={name: 6}) for name in ("elbow-90", "elbow"))
    assert said(copper)["fitting-system"].level == "warning"
    assert not {"fitting-system", "fitting-stand-in"} & said(own).keys()
    assert billed(own, "elbow") == {("herz-pipefix-elbow-90-16", ""): 12}
    # 113 L/h is 0.277 m/s in a 12 mm bore, and twelve elbows have a ζ of 13.5 in place of 0.5.
    velocity = 650 / (4179 * 5) / 991.2 / (math.pi * 0.006**2)
    more_pa = own.pumps[0].pressure_pa - copper.pumps[0].pressure_pa
    assert more_pa == approx(12 * 13 * 991.2 * velocity**2 / 2, rel=0.005)
    assert own.pumps[0].pressure_pa == approx(10_100, abs=100)


def test_fittings_of_another_size_are_warned_of():
    result = pressed(2000, valve="danfoss-ra-n-20", parts={"herz-pipefix-elbow-90-16": 6})
    assert "Pipefix 26" in said(result)["fitting-size"].message


@pytest.mark.parametrize(
    ("pipe", "word", "zeta", "ordered"),
    [
        ("cu-15x1", "elbow", 0.5, "elbow-90"),
        ("steel-dn20", "elbow", 1.7, "threaded-elbow-90-dn20"),
        ("ppr-25x4.2", "coupling", 0.2, "wavin-ppr-coupling"),
        ("pex-16x2", "bend", 0.3, "bend-90"),
        ("multilayer-20x2", "elbow", 8.5, "elbow"),
        ("herz-pipefix-40x3.5", "elbow", 4.2, "elbow"),
        ("cu-15x1", "coupling", 0.2, "coupling"),
    ],
)
def test_a_word_takes_its_systems_fitting_or_the_nearest_which_is_said_and_not_ordered(
    pipe, word, zeta, ordered
):
    result = designed(room("a", "b", 900, pipe=pipe, parts={word: 2}))
    assert by_id(result.sections)["a:return"].parts[1].value == zeta
    assert [name for name, _ in billed(result, "elbow", "fitting")] == [ordered]
    assert ("fitting-stand-in" in said(result)) == (ordered == word)


@pytest.mark.parametrize(
    ("series", "least_bore_mm", "pipe"),
    [
        ("steel", 0, "steel-dn15"),
        ("copper", 0, "cu-15x1"),
        ("herz-pipefix", 0, "herz-pipefix-16x2"),
        ("ppr", 0, "ppr-20x3.4"),
        ("steel", 8, "steel-dn8"),
    ],
)
def test_no_pipe_is_narrower_than_installers_lay_unless_the_file_allows(series, least_bore_mm, pipe):
    brief = {"limits": {"least_bore_mm": least_bore_mm}}
    assert designed(room("a", "b", 550), series=series, fluid=(70, 55), design=brief).pipes[0].pipe == pipe


@pytest.mark.parametrize("sizing", ["gradient", "life-cycle"])
def test_a_manifold_feeds_pipes_of_another_series(sizing):
    rooms = [room(name, "h", 700, pipe_series="multilayer") for name in "xyz"]
    result = designed(main(), *rooms, nodes={"h": {"manifold": True}}, tees="auto", design={"sizing": sizing})
    assert [pipe.pipe[:3] for pipe in result.pipes] == ["cu-", "mul", "mul", "mul"]
    feed = result.pipes[0].pipe[3:5]
    assert billed(result, "tee", "manifold", "fitting") == {
        ("manifold-bar", f"outlets: 3; feed: copper {feed}"): 2,
        ("manifold-connector", "multilayer 16"): 6,
    }


def test_a_sections_unknown_series_is_refused_where_it_stands():
    with pytest.raises(InputError, match="section 'a', pipe_series"):
        designed(room("a", "b", 700, pipe_series="lead"))


@pytest.mark.parametrize(
    ("nodes", "bar"), [({"b": {"elevation_m": 15}}, 1.0), ({"a": {"elevation_m": 15}}, 1.8)]
)
def test_the_static_height_counts_from_the_vessel(nodes, bar):
    assert designed(room("a", "b", 1000), fluid=(70, 55), nodes=nodes).vessel.precharge_bar == bar


def test_a_total_is_marked_when_something_has_no_price():
    sections = main(), room("a", "h", 900, parts={"elbow": 2}), room("c", "h", 600)
    whole = designed(*sections)
    part = designed(*sections, energy={"currency": "EUR"}, design={"prices": {"tee": 3, "elbow": 2}})
    assert (whole.bill.complete, materials_table(whole).rows[-1][0]) == (True, "In all")
    assert (part.bill.complete, materials_table(part).rows[-1][0]) == (False, "In all (incomplete)")
    assert part.bill.cost == 2 * 3 + 4 * 2
    assert "Copper pipe 15×1" in materials_table(part).note


def test_life_cycle_sizing_counts_the_tees():
    """Pumping is dear and the pipes are short, so press tees are a reason for a wider size."""
    sections = main(length_m=0.5), *(room(name, "h", 1500, length_m=0.5) for name in "ac")
    keys = {"series": "herz-pipefix", "design": {"sizing": "life-cycle"}, "energy": {"price_per_kwh": 2}}
    blind, counting = (designed(*sections, tees=tees, **keys) for tees in ("listed", "auto"))
    fixed = [section | {"pipe": pipe.pipe} for section, pipe in zip(sections, blind.pipes, strict=True)]
    blind_cost = blind.sizing.pipe_cost + designed(*fixed, tees="auto", **keys).sizing.pumping_cost
    assert counting.sizing.pipe_cost + counting.sizing.pumping_cost < blind_cost - 1
