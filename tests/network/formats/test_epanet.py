"""Exchange with EPANET, whose own solver gives every expected flow."""

import pytest
from pytest import approx
from support.buildings import building
from support.epanet_peer import epanet_flows_l_h, random_inp, worst_miss
from support.networks import flows, installation, link, pipe, random_network

from zetaflow.core import InputError
from zetaflow.network import convert, example_text, load, loads, solve
from zetaflow.network.formats.loading import from_data

SMALL = """\
[TITLE]
Small
[junctions]
 J 5 9 ; replaced by the rows below
 "K 2" 6 1
[RESERVOIRS]
 R 40
[PIPES]
 1 R J 100 100 0.1
 2 J "K 2" 100 80 0.1 2 Open
[DEMANDS]
 J 2
 J 1 double
[PATTERNS]
 double 2 2
[OPTIONS]
 Units LPS
 Headloss D-W
 Demand Multiplier 0.5
 Viscosity 2
 Specific Gravity 1.1
"""


def miss_of_export(model, tmp_path):
    path = tmp_path / "out.inp"
    path.write_bytes(convert(model, path.name).content)
    ours, theirs = flows(solve(model, curves=False)), epanet_flows_l_h(path)
    assert ours.keys() <= theirs.keys()
    return worst_miss(ours, theirs)


def test_two_hundred_looped_networks_in_every_unit_agree(tmp_path):
    path = tmp_path / "in.inp"
    for seed in range(200):
        path.write_text(random_inp(seed))
        assert worst_miss(flows(solve(load(path), curves=False)), epanet_flows_l_h(path)) < 1, seed


def test_imported_networks_export_to_the_same_answer(tmp_path):
    for seed in range(22):
        assert miss_of_export(loads(random_inp(seed), "in.inp"), tmp_path) < 1, seed


@pytest.mark.parametrize("rings", [0, 5])
def test_a_building_agrees(rings, tmp_path):
    assert miss_of_export(from_data(building(8, 5, 4, rings=rings)), tmp_path) < 1


@pytest.mark.parametrize("example", ["starter", "parts-list"])
@pytest.mark.parametrize(
    "pump",
    [
        {"head_m": 2},
        {"flow_l_h": 300},
        {"curve": [[0, 4], [300, 4.1], [600, 3], [900, 1]]},
        {"id": "circulator-25-4"},
        {"id": "circulator-25-6", "mode": "proportional-pressure", "head_m": 3},
    ],
)
def test_catalogue_parts_and_every_kind_of_pump_export(example, pump, tmp_path):
    data = loads(example_text(example)).model_dump() | {"friction": "epanet"}
    data["sections"][0]["pump"] = pump
    assert miss_of_export(from_data(data), tmp_path) < 1


def test_heights_draws_and_valves_survive_a_round_trip():
    for seed in range(40):
        model = from_data(random_network(seed, most_nodes=10) | {"friction": "epanet"})
        expected = flows(solve(model, curves=False))
        try:
            content = convert(model, "a.inp").content
        except InputError as error:
            assert "pump" in str(error)  # EPANET's pumps neither brake nor run backwards
            continue
        assert worst_miss(flows(solve(loads(content, "a.inp"), curves=False)), expected) < 1, seed


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_demands_ids_and_the_fluid_are_taken_from_the_file(encoding):
    model = loads(SMALL.replace("\n", "\r\n").encode(encoding), "a.INP")
    assert (model.name, model.friction) == ("Small", "epanet")
    assert flows(solve(model)) == approx({"1": 2.5 * 3600, "2": 0.5 * 3600})
    assert model.fluid.viscosity_pa_s == approx(2 * 1.0219e-6 * 1100, rel=1e-4)


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        (
            "Headloss H-W",
            "line 22: Not supported, and it would change the answer: the head loss formula 'H-W'",
        ),
        ("Demand Model PDA", "PDA"),
        ("[EMITTERS]\nJ 0.5", r"\[EMITTERS\]"),
        ("[CONTROLS]\nLINK 1 CLOSED AT TIME 0", r"\[CONTROLS\]"),
        ("[RULES]\nRULE 1", r"\[RULES\]"),
        ("[VALVES]\nV R J 80 PRV 10 0", "'V' of type 'PRV'"),
        ("[PUMPS]\nP R J POWER 5", "'P', which has no HEAD curve"),
        ("[PATTERNS]\n1 1 0.5", "pattern '1', which varies"),
        ("[TANKS]\nT 30 0 0 5 10 0", "'T' starting empty"),
        ("[PIPES]\n3 J nowhere 1 80 0.1", "'nowhere' is no junction"),
        ("[PIPES]\n3 J R 1,5 80 0.1", "decimal dot, not '1,5'"),
        ("[PIPES]\n3 J R -1 80 0.1", "line 23, section '3', length_m"),
        ("[PIPE]\n", "Did you mean 'PIPES'"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(addition, message):
    with pytest.raises(InputError, match=message):
        loads(SMALL + addition, "a.inp")


@pytest.mark.parametrize(
    ("section", "message"),
    [
        (link("a b", "S", "R", kv=1), "'a b': EPANET's ids"),
        (link("a", "S", "R", **pipe(13, 50), zeta=-1), "negative ζ"),
        (link("a", "S", "R", **pipe(13, 5), parts={"gate-valve": 1}), "depends on Re"),
    ],
)
def test_what_cannot_be_written_is_refused_by_name(section, message):
    with pytest.raises(InputError, match=message):
        convert(installation(link("pump", "R", "S", pump={"head_m": 1}), section), "a.inp")


def test_convert_keeps_an_existing_file_and_tells_what_differs(cli, tmp_path):
    source, target = tmp_path / "a.yaml", tmp_path / "a.inp"
    source.write_text(example_text("starter"), "utf-8")
    assert [w["code"] for w in cli("convert", source, target, "--json").json["warnings"]] == [
        "friction-differs",
        "tees-frozen",
    ]
    assert cli("convert", target, source).code == 2
    assert source.read_text("utf-8") == example_text("starter")
    assert ".yaml, .json" in cli("convert", source, tmp_path / "a.doc").err


@pytest.mark.parametrize("level_m", [20, 41, 44])
def test_a_pump_gives_no_more_head_than_its_first_point(tmp_path, level_m):
    path = tmp_path / "lift.inp"
    path.write_text(
        f"[JUNCTIONS]\nJ 0 2\n[RESERVOIRS]\nR 10\nT {level_m}\n[PIPES]\n1 J T 100 100 0.1\n"
        "[PUMPS]\nP R J HEAD c\n[CURVES]\nc 5 30\nc 10 25\n[OPTIONS]\nUnits LPS\nHeadloss D-W\n"
    )
    assert worst_miss(flows(solve(load(path))), epanet_flows_l_h(path)) < 1


def test_a_duty_before_the_first_point_survives_the_export(tmp_path):
    pump = link("p", "R", "S", pump={"curve": [[1000, 5], [2000, 3]], "fit": "linear"})
    assert miss_of_export(installation(pump, link("a", "S", "R", kv=0.5)), tmp_path) < 1


def test_a_range_of_statuses_is_refused():
    with pytest.raises(InputError, match="a range of links"):
        loads("[STATUS]\n1 2 Closed\n" + SMALL, "small.inp")


@pytest.mark.parametrize(
    ("old", "new"),
    [("Units LPS", "Units SI"), ("Multiplier", "Factor"), ("[RESERVOIRS]", "[TANKS]")],
)
def test_spellings_that_epanet_takes_give_its_flows(old, new, tmp_path):
    path = tmp_path / "in.inp"
    path.write_text(SMALL.replace(old, new).replace('"K 2"', "K"))
    assert worst_miss(flows(solve(load(path), curves=False)), epanet_flows_l_h(path)) < 1


def test_a_mistyped_option_is_refused():
    with pytest.raises(InputError, match="Did you mean 'UNITS'"):
        loads(SMALL.replace("Units", "Untis"), "a.inp")


@pytest.mark.parametrize(
    "pumps",
    [
        [{"pump": {"head_m": head}, "kv": 5, "check": True} for head in (3, 2)],
        [{"pump": {"curve": [[0, 4], [1900, 3.999], [2000, 0.1]], "fit": "power"}}],
    ],
    ids=["standby", "steep"],
)
def test_awkward_pumps_export_with_their_flows(pumps, tmp_path):
    sections = [{"id": f"p{at}", "from": "a", "to": "b", **keys} for at, keys in enumerate(pumps)]
    sections.append({"id": "load", "from": "b", "to": "a", "pipe": {"bore_mm": 16}, "length_m": 20})
    assert miss_of_export(from_data({"friction": "epanet", "sections": sections}), tmp_path) < 1


def test_buoyancy_is_not_exported_in_silence():
    with pytest.raises(InputError, match="cannot hold buoyancy"):
        convert(loads(example_text("gravity")), "a.inp")
