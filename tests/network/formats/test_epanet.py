"""Exchange with EPANET, whose own solver gives every expected flow."""

import pytest
from pytest import approx
from support.buildings import building
from support.epanet_judge import epanet_answer
from support.epanet_peer import epanet_flows_l_h, worst_miss
from support.houses import mixed_house, parsed
from support.networks import flows, installation, link, pipe, random_network
from support.water_mains import random_inp, random_main
from support.whole_houses import whole_house

from zetaflow.core import InputError, NoSolutionError
from zetaflow.design import design
from zetaflow.network import convert, example_text, load, loads, solve
from zetaflow.network.formats.epanet import ranges
from zetaflow.network.formats.epanet.links import WALLS
from zetaflow.network.formats.examples import example_names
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
    ours, theirs = flows(solve(model, curves=False)), epanet_answer(path).flow_l_h
    assert ours.keys() <= theirs.keys()
    return worst_miss(ours, theirs)


def miss_of_import(text, tmp_path):
    path = tmp_path / "in.inp"
    path.write_text(text)
    return worst_miss(flows(solve(load(path), curves=False)), epanet_flows_l_h(path))


def test_two_hundred_looped_networks_in_every_unit_agree(tmp_path):
    for seed in range(200):
        assert miss_of_import(random_inp(seed), tmp_path) < 1, seed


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
        ("Headloss Darcy", "line 22: 'Darcy' is not one of H-W, D-W, C-M"),
        ("Headlos H-W\nHeadoss D-W", "line 23: Unknown key 'Headoss'"),
        ("Untis LPS", "Did you mean 'UNITS'"),
        ("[STATUS]\n1 2 Closed", "a range of links"),
        ("Pressure atm", "'atm' is not one of METERS"),
        ("Specific Gravity 0", "above zero"),
        ("Demand Model PDA", "line 22: Not supported, and it would change the answer: pressure-driven"),
        ("[EMITTERS]\nJ 0.5", r"\[EMITTERS\]"),
        ("[LEAKAGE]\n1 0.5 0", r"\[LEAKAGE\]"),
        ("[VALVES]\nV R J 80 GPV c 0", "'V' of type GPV"),
        ("[VALVES]\nV R J 80 PCV 50 0\n[STATUS]\nV Open", "'V' of type PCV"),
        ("[VALVES]\nV R J 80 PVR 10 0", "Unknown key 'PVR'"),
        ("[PUMPS]\nP R J SPEED 1", "'P' needs a HEAD curve or a POWER"),
        ("[PUMPS]\nP R J POWER 5 SPED 1", "Did you mean 'SPEED'"),
        ("[TANKS]\nT 30 6 0 5 10 0", "level of the tank 'T'"),
        ("[TANKS]\nT 30 5 0 5 10 0 YES", "no curve 'YES'"),
        ("[TANKS]\nT 30 5 0 5 10 0 * True", "Unknown key 'True'"),
        ("[DEMANDS]\nJ", "line 23: Entry 2 is missing"),
        ("[CONTROLS]\nLINK 2 CLOSED", "line 23: Entry 4 is missing"),
        ("[TIMES]\nPattern Begin 3", "Unknown key 'Begin'"),
        ("[TIMES]\nStart ClockTime 13 PM", "'13 PM' is not a time"),
        ("[CONTROLS]\nLINK 9 CLOSED AT TIME 0", "no link '9'"),
        ("[CONTROLS]\nLINK 2 CLOSED IF NODE X ABOVE 0", "'X' is no junction"),
        ("[CONTROLS]\nLINK 2 CLOSED IF NODE J OVER 0", "Unknown key 'OVER'"),
        ("[CONTROLS]\nLINK 2 CLOSED IF NODE R ABOVE 50", "level of the reservoir 'R'"),
        ("[PIPES]\n3 R J 1 80 0.1 CV\n[STATUS]\n3 Closed", "'3' is a check valve"),
        ("[PIPES]\n3 J nowhere 1 80 0.1", "'nowhere' is no junction"),
        ("[PIPES]\n3 J R 1,5 80 0.1", "decimal dot, not '1,5'"),
        ("[PIPES]\n3 J R -1 80 0.1", "line 23: Length is -1. .* between 0 and 1e.06.$"),
        ("[PIPES]\n3 J R 1 80 120", "line 23: Roughness for HEADLOSS D-W is 120. .* between 0 and 40.$"),
        ("Units GPM\n[VALVES]\nV R J 0.01 TCV 1", "Diameter is 0.01. .* between 0.03937 and 393.7.$"),
        ("Specific Gravity 998", "line 22: SPECIFIC GRAVITY is 998. .* between 0.1 and 20.$"),
        ("[VALVES]\nV R J 80 FCV -2", "line 23: Flow is -2"),
        ("[PUMPS]\nP R J HEAD c SPEED 1450\n[CURVES]\nc 5 50", "speed is 1450. .* between 0 and 10.$"),
        ("[PUMPS]\nP R J HEAD c\n[CURVES]\nc 0 5\nc 9 8", "line 25: The curve 'c' cannot be a pump's"),
        ("[PIPE]\n", "Did you mean 'PIPES'"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(addition, message):
    with pytest.raises(InputError, match=message):
        loads(SMALL + addition, "a.inp")


@pytest.mark.parametrize("end", ["low", "high"])
def test_an_installation_holds_what_the_reader_lets_through(end):
    at = {name: getattr(limits, end) for name, limits in vars(ranges).items() if hasattr(limits, end)}
    walls = [{WALLS[name]: getattr(limits, end)} for name, limits in ranges.ROUGHNESS.items()]
    keys = [
        *({"pipe": {"bore_mm": at["BORE_MM"], **wall}, "length_m": at["LENGTH_M"]} for wall in walls),
        {"zeta": at["ZETA"], "overflow": {"opens_kpa": at["DROP_KPA"]}},
        {"pump": {"hydraulic_power_w": at["POWER_W"], "speed": at["SPEED"]}},
        {"pump": {"curve": [[1, 5000], [at["FLOW_L_H"] or 2, at["HEAD_M"]]]}},
    ]
    node = {"elevation_m": at["ELEVATION_M"], "draw_l_h": at["DEMAND_L_H"]}
    model = from_data(
        {
            "fluid": {"density_kg_m3": at["DENSITY_KG_M3"], "viscosity_pa_s": at["VISCOSITY_PA_S"]},
            "nodes": {"a": node, "b": {"pressure_kpa": at["LEVEL_KPA"]}},
            "sections": [link(f"s{number}", "a", "b", **each) for number, each in enumerate(keys)],
        }
    )
    assert len(model.sections) == len(keys)


@pytest.mark.parametrize(
    ("section", "message"),
    [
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
    text = (
        f"[JUNCTIONS]\nJ 0 2\n[RESERVOIRS]\nR 10\nT {level_m}\n[PIPES]\n1 J T 100 100 0.1\n"
        "[PUMPS]\nP R J HEAD c\n[CURVES]\nc 5 30\nc 10 25\n[OPTIONS]\nUnits LPS\nHeadloss D-W\n"
    )
    assert miss_of_import(text, tmp_path) < 1


def test_a_duty_before_the_first_point_survives_the_export(tmp_path):
    pump = link("p", "R", "S", pump={"curve": [[1000, 5], [2000, 3]], "fit": "linear"})
    assert miss_of_export(installation(pump, link("a", "S", "R", kv=0.5)), tmp_path) < 1


@pytest.mark.parametrize(
    ("old", "new"),
    [("Units LPS", "Units SI"), ("Multiplier", "Factor"), ("[RESERVOIRS]", "[TANKS]")],
)
def test_spellings_that_epanet_takes_give_its_flows(old, new, tmp_path):
    assert miss_of_import(SMALL.replace(old, new).replace('"K 2"', "K"), tmp_path) < 1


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


def test_a_valve_that_a_draw_overruns_is_not_exported_in_silence():
    with pytest.raises(NoSolutionError, match="'V': Draws or imposed flows"):
        convert(loads(SMALL + "[JUNCTIONS]\nL 0 8\n[VALVES]\nV J L 80 FCV 1", "a.inp"), "b.inp")


@pytest.mark.parametrize("example", sorted(set(example_names()) - {"gravity"}))
def test_every_example_gives_its_flows_in_epanet_and_when_read_back(example, tmp_path):
    model = loads(example_text(example)).model_copy(update={"friction": "epanet"})
    if any(section.is_terminal for section in model.sections):
        model = design(model).installation
    assert miss_of_export(model, tmp_path) < 1
    assert worst_miss(flows(solve(load(tmp_path / "out.inp"))), flows(solve(model))) < 1


def test_buoyancy_is_not_exported_in_silence():
    with pytest.raises(InputError, match="cannot hold buoyancy"):
        convert(loads(example_text("gravity")), "a.inp")


def test_names_that_epanet_cannot_hold_get_ids_of_their_own(tmp_path):
    long = "Pokój dzienny z aneksem kuchennym, "
    names = [
        "Living room",
        "Living;room",
        "Living_room",
        "Łazienka",
        '[a] "b"',
        long + "1",
        long + "2",
        "厨房",
    ]
    ids = ["Living_room~1", "Living_room~2", "Living_room", "Lazienka", "_a]_b_"]
    ids += ["Pokoj_dzienny_z_aneksem_kuchenn", "Pokoj_dzienny_z_aneksem_kuche~1", "_"]
    rooms = [link(name, "za pompą", "R\n1", kv=at + 1) for at, name in enumerate(names)]
    model = installation(link("pompa główna", "R\n1", "za pompą", pump={"head_m": 1}), *rooms)
    written = convert(model, "a.inp")
    (tmp_path / "a.inp").write_bytes(written.content)
    ours, theirs = flows(solve(model)), epanet_flows_l_h(tmp_path / "a.inp")
    assert [theirs[id] for id in ids] == approx([ours[name] for name in names], rel=1e-3)
    comments = {row.split()[0]: row.partition(";")[2] for row in written.content.decode().splitlines() if row}
    assert [comments[id] or id for id in ids] == names
    assert (comments["za_pompa"], comments["R_1"]) == ("za pompą", "R 1")
    assert [warning.code for warning in written.warnings] == ["ids-changed"]


def test_houses_with_mixers_and_regulators_export_with_their_flows(tmp_path):
    for seed in range(12):
        model = from_data(whole_house(seed) | {"friction": "epanet", "buoyancy": False})
        assert miss_of_export(model, tmp_path) < 1, seed
        assert miss_of_export(load(tmp_path / "out.inp"), tmp_path) < 1, seed


def test_a_designed_house_with_floors_of_several_loops_exports(tmp_path):
    built = design(parsed(mixed_house() | {"friction": "epanet"})).installation
    assert any(section.floor and section.floor.loops > 1 for section in built.sections)
    assert miss_of_export(built, tmp_path) < 1
    assert "regulator-frozen" in [warning.code for warning in convert(built, "a.inp").warnings]


def test_epanets_own_valves_are_written_as_such(tmp_path):
    written = ""
    for seed in range(12):
        model = loads(random_main(seed), "in.inp")
        assert miss_of_export(model, tmp_path) < 1, seed
        assert "regulator-frozen" not in [warning.code for warning in convert(model, "a.inp").warnings]
        written += (tmp_path / "out.inp").read_text()
    assert all(word in written for word in (" PRV ", " PSV ", " FCV ", " PBV ", "H-W", "C-M"))


def test_valves_keep_their_pressures_where_epanet_would_not_let_them_stand(tmp_path):
    """At a reservoir, sharing a node, and in a section with a pipe that climbs."""
    nodes = {
        "R": {"pressure_kpa": 600},
        "a": {"elevation_m": 9},
        "b": {"elevation_m": 4},
        "T": {"pressure_kpa": 0},
    }
    sections = [
        link("first", "R", "a", **pipe(50, 30), dp_control={"holds": "outlet", "set_kpa": 300}),
        link("second", "a", "b", dp_control={"holds": "outlet", "set_kpa": 200, "kvs": 40}),
        link("spill", "a", "T", **pipe(25, 50), flow_limit={"flow_l_h": 900}, check=True),
        link("load", "b", "T", kv=5),
    ]
    model = from_data({"friction": "epanet", "nodes": nodes, "sections": sections})
    assert [row.state for row in solve(model).regulators] == ["regulating"] * 3
    assert miss_of_export(model, tmp_path) < 1


def test_pipes_of_two_formulas_export_with_a_warning(tmp_path):
    main = {"pipe": {"bore_mm": 50, "hazen_williams_c": 120}, "length_m": 40}
    sections = [link("p", "R", "S", pump={"head_m": 5}), link("a", "S", "R", **main)]
    model = from_data({"friction": "epanet", "sections": [*sections, link("b", "S", "R", **pipe(50, 40))]})
    assert miss_of_export(model, tmp_path) < 1
    assert [warning.code for warning in convert(model, "a.inp").warnings] == ["friction-frozen"]
