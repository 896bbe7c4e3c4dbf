"""An .inp file at time zero. Expected values are EPANET's own, or hand sums."""

from collections import Counter

import pytest
from pytest import approx
from support.epanet_judge import compared, epanet_answer, our_answer, verdict
from support.networks import by_id, flows
from support.water_mains import random_main

from zetaflow.core import InputError, NoSolutionError
from zetaflow.network import convert, loads, prepare, solve, solve_batch
from zetaflow.network.components.regulator import RegulatorKind
from zetaflow.network.formats.loading import from_data
from zetaflow.network.formats.writing import to_data
from zetaflow.report.views.network import basis_notes

TOWN = """\
[JUNCTIONS]
A 10 2
B 12 3
C 5 1
[RESERVOIRS]
R 60
[PIPES]
1 R A 400 150 120
2 A B 300 100 120
3 A C 300 100 120
4 C B 200 80 120
[OPTIONS]
Units LPS
"""


def town_with(addition):
    """EPANET wants its nodes before its links, and those before the rest."""
    sections = "[TITLE] [JUNCTIONS] [RESERVOIRS] [TANKS] [PIPES] [PUMPS] [VALVES]"
    blocks = [f"[{block}\n" for block in (TOWN + addition).split("[")[1:]]
    return "".join(sorted(blocks, key=lambda block: (sections + block.split()[0]).index(block.split()[0])))


@pytest.fixture
def judged(tmp_path):
    def judge(text):
        (tmp_path / "in.inp").write_text(text)
        return verdict(tmp_path / "in.inp")

    return judge


def test_random_networks_with_every_valve_agree(judged):
    outcomes = Counter(judged(random_main(seed)).outcome for seed in range(66))
    assert outcomes.keys() <= {"agrees", "no judge"}
    assert outcomes["agrees"] > 55


def test_networks_dense_with_valves_agree(judged):
    outcomes = Counter(judged(random_main(seed, dense=True)).outcome for seed in range(20))
    assert outcomes.keys() <= {"agrees", "no judge"}
    assert outcomes["agrees"] > 10


def test_a_sustaining_valve_settles_before_a_breaker_valve_that_gives_way(judged):
    assert judged(random_main(200534, dense=True)).outcome == "agrees"


def test_a_shut_valve_passes_nothing_where_epanets_leaks():
    """The pump alone feeds J22, so its head is P/(ρgQ). EPANET's is 3 m lower, for 3 L/h that it loses."""
    model = loads(random_main(594), "a.inp")
    [pump], draw_l_h = solve(model).pumps, model.nodes["J22"].draw_l_h
    power_w = 4.356018608 * 745.7 * 0.9**3
    assert (pump.flow_l_h, pump.head_m) == approx(
        (draw_l_h, power_w / (9806.65 * draw_l_h / 3.6e6)), rel=1e-3
    )


def test_the_controller_of_a_heating_riser_gives_what_epanets_reducing_valve_does(tmp_path):
    """A gauge pressure is a difference from the well's, so EPANET judges that form of the controller too."""
    regulating = 0
    for seed in range(30):
        (tmp_path / "in.inp").write_text(random_main(seed))
        data = to_data(loads(random_main(seed), "in.inp"))
        kpa_a_metre = data["fluid"]["density_kg_m3"] * 9.80665e-3
        for section in data["sections"]:
            if (given := section.get("dp_control", {})).get("holds") == "outlet":
                above_m = data["nodes"][section["to"]]["elevation_m"] - data["nodes"]["Well"]["elevation_m"]
                set_kpa = given["set_kpa"] + above_m * kpa_a_metre
                section["dp_control"] = {"set_kpa": set_kpa, "senses": [section["to"], "Well"]}
        if verdict(tmp_path / "in.inp").outcome != "no judge":
            found = compared(our_answer(from_data(data)), epanet_answer(tmp_path / "in.inp"))
            assert found.outcome == "agrees", (seed, found.detail)
            rows = solve(from_data(data), curves=False).regulators
            regulating += sum(
                row.name.startswith("Differential") and row.state == "regulating" for row in rows
            )
    assert regulating > 3


@pytest.mark.parametrize(
    "addition",
    [
        "",
        "[PATTERNS]\n1 1 2\n1 3\n[TIMES]\nPattern Start 2.5\nPattern Timestep 30 min",
        "Pattern p\n[PATTERNS]\n1 5\np 0.5 2\n[TIMES]\nPattern Start 1 day\nPattern Timestep 0",
        "[CONTROLS]\nLINK 2 CLOSED AT TIME 0\nLINK 3 CLOSED AT TIME 0:01\nLINK 4 0 AT TIME 0 DISABLED",
        "[CONTROLS]\nLINK 2 CLOSED AT CLOCKTIME 12:30 AM\n[TIMES]\nStart ClockTime 0.5",
        "[CONTROLS]\nLINK 2 CLOSED IF NODE A ABOVE 40\nLINK 1 CLOSED IF NODE B BELOW 10",
        "[STATUS]\n2 Closed\n4 Closed\n[CONTROLS]\nLINK 4 OPEN IF NODE B BELOW 10",
        "[JUNCTIONS]\nD 0 -1\n[VALVES]\nV A D 100 PRV 20\n[CONTROLS]\nLINK V OPEN IF NODE B ABOVE 10",
        "[JUNCTIONS]\nD 0 1\n[VALVES]\nV D A 100 PSV 20\n[CONTROLS]\nLINK V OPEN IF NODE D BELOW 10",
        "[RULES]\nRULE 1\nIF SYSTEM TIME >= 0\nTHEN PIPE 2 STATUS IS CLOSED",
        "[TANKS]\nT 40 5 1 5 10 0\n[PIPES]\n5 B T 50 100 120\n6 T C 50 100 120",
        "[TANKS]\nT 60 5 1 5 10 0\n[PIPES]\n5 B T 50 100 120\n6 T C 50 100 120",
        "[TANKS]\nT 60 1 1 5 10 0\n[PIPES]\n5 B T 50 100 120\n6 T C 50 100 120 CV",
        "[TANKS]\nT 40 5 1 5 10 0 * YES\n[PIPES]\n5 B T 50 100 120",
        "[VALVES]\nV A B 100 FCV 0\nW C B 100 FCV 0 3",
        "[JUNCTIONS]\nD 0 9\n[VALVES]\nV A D 100 FCV 4\nW A D 100 FCV 6 1",
        "[JUNCTIONS]\nD 0 9\n[VALVES]\nV A D 50 PBV 2 1\n",
        "[JUNCTIONS]\nD 0 9\n[VALVES]\nV A D 50 PBV 2 10\n",
        "[JUNCTIONS]\nD 0 9\n[VALVES]\nV D A 50 PBV 2 10\n",
        "[JUNCTIONS]\nD 0 9\n[VALVES]\nV A D 30000 PRV -5\n",
        "[VALVES]\nV A B 100 PCV 40\n[STATUS]\nV Closed",
        "[JUNCTIONS]\nD 0 0\n[RESERVOIRS]\nS 50\nU 25\n[PIPES]\n5 S D 500 500 100\n[VALVES]\nV D U 12 TCV 0",
        "[JUNCTIONS]\nD 0 0\nE 0 600\n[PIPES]\n5 R D 500 800 100\n[VALVES]\nV D E 12 PRV 90",
        "[JUNCTIONS]\nD 0 5\n[PIPES]\n5 A D 10 300 140\n[VALVES]\nV A D 80 TCV 0",
        "[RESERVOIRS]\nW 20\n[PUMPS]\nP W B HEAD c SPEED 4\n[CURVES]\nc 2 3",
        "Units GPM\n[RESERVOIRS]\nW 20\n[PUMPS]\nP W B POWER 0.01 SPEED 3",
        "[RESERVOIRS]\nW 20\n[PUMPS]\nP W B HEAD c\n[CURVES]\n"
        + "".join(f"c {at / 50} {60 - (at / 130) ** 2}\n" for at in range(1, 1000)),
        "[EMITTERS]\nA 0.00E+00\nR 2\n[LEAKAGE]\n1 0.0e0 0",
        "[TANKS]\nT 50 5 1 5 0 0 v\n[PIPES]\n5 B T 50 100 120\n[CURVES]\nv 0 0\nv 6 400",
        "[RESERVOIRS]\nW 20\n[PUMPS]\nP W B HEAD c POWER 3\n[CURVES]\nc 8 47",
        "Pressure kPa\nSpecific Gravity 1.2\n[JUNCTIONS]\nD 0 9\n[VALVES]\nV A D 100 PRV 200",
    ],
)
def test_each_thing_that_acts_at_time_zero_agrees(addition, judged):
    assert judged(town_with(addition)).outcome == "agrees"


@pytest.mark.parametrize(
    "addition",
    [
        "[PIPES]\nX A B 300 0.0001 120\n[STATUS]\nX Open",
        "[JUNCTIONS]\nD 0 1\n[PIPES]\nX A D 1 99999 140 2",
        "[VALVES]\nX A B 100 TCV 1e12",
        "[VALVES]\nX A B 100 TCV 1e20",
        "[JUNCTIONS]\nD 0 1\n[VALVES]\nX A D 100 PRV 9999",
        "[VALVES]\nX A B 100 PSV 9999",
        "[JUNCTIONS]\nD 0 1\n[VALVES]\nX A D 100 FCV 9999999",
        "[VALVES]\nX A B 100 FCV 0.00001",
    ],
)
def test_a_placeholder_agrees_and_is_named(addition, judged):
    assert judged(town_with(addition)).outcome == "agrees"
    notes = solve(loads(TOWN + addition, "a.inp")).warnings
    assert [note.where for note in notes if note.code == "placeholder"] == ["section 'X'"]


@pytest.mark.parametrize("name", ["a.yaml", "a.xlsx", "a.inp"])
def test_open_valves_in_parallel_share_equally_as_in_epanet_with_a_warning(name):
    valves = "[JUNCTIONS]\nD 0 0\nE 0 5\n[VALVES]\nV A D 100 TCV 0\nW D A 200 TCV 0\nX D E 100 TCV 0"
    result = solve(loads(convert(loads(TOWN + valves, "a.inp"), name).content, name))
    assert [flows(result)[name] for name in "VWX"] == approx([9000, -9000, 18000], rel=1e-3)
    assert [(each.code, each.where) for each in result.warnings] == [("lossless-loop", "sections 'V', 'W'")]
    assert by_id(result.sections)["X"].parts == []


def test_breaker_valves_that_contradict_each_other_have_no_solution():
    with pytest.raises(NoSolutionError, match="'V', 'W': This valve keeps its drop on a loop"):
        solve(loads(TOWN + "[VALVES]\nV A B 100 PBV 2\nW A B 100 PBV 3", "a.inp"))


@pytest.mark.parametrize(
    ("addition", "law"),
    [("", "Hazen–Williams."), ("Headloss C-M", "Chezy–Manning."), ("Headloss D-W", "EPANET.")],
)
def test_the_summary_names_the_law_that_the_pipes_follow(addition, law):
    text = TOWN.replace(" 120", " 0.01") if addition else TOWN
    assert any(note.endswith(law) for note in basis_notes(solve(loads(text + addition, "a.inp"))))


@pytest.mark.parametrize(
    ("words", "code_page"), [("Насосная станция", "cp1251"), ("某市供水管网模型", "gbk")]
)
def test_text_that_is_not_used_may_be_in_any_code_page(words, code_page):
    text = f'[TITLE]\n{words}\n{TOWN};{words}\n[LABELS]\n1 1 "{words}"\n[END]\n\0\0'
    model = loads(text.replace("\n", "\r\n").encode(code_page), "a.inp")
    assert (model.name, flows(solve(model))["1"]) == ("", approx(6 * 3600))
    with pytest.raises(InputError, match="Save it again as UTF-8"):
        loads(TOWN.replace("B", words).encode(code_page), "a.inp")


def test_acre_feet_have_epanets_factor():
    model = loads(TOWN.replace("LPS", "AFD"), "a.inp")
    assert model.nodes["C"].draw_l_h == approx(101940.648 / 1.9837)


def test_a_reducing_valve_is_drawn_under_its_own_name():
    valve = loads(TOWN + "[VALVES]\nV A B 100 PRV 20", "a.inp").sections[-1]
    assert [symbol.meaning for symbol in RegulatorKind.symbols(valve, "pipework")] == [
        "Pressure-reducing valve"
    ]


def test_a_pump_stops_at_a_full_tank():
    """EPANET does not converge on this."""
    filling = TOWN + "[TANKS]\nT 70 4 1 5 10 0\n[PUMPS]\nP B T HEAD c\n[CURVES]\nc 5 30"
    assert flows(solve(loads(filling, "a.inp")))["P"] > 0
    assert flows(solve(loads(filling.replace("70 4", "70 5"), "a.inp")))["P"] == 0


def test_controls_that_never_settle_are_named():
    controls = "[CONTROLS]\nLINK 2 CLOSED IF NODE B ABOVE 47\nLINK 2 OPEN IF NODE B BELOW 47"
    with pytest.raises(InputError, match="line 15: The controls switch the link '2' back and forth"):
        loads(TOWN + controls, "a.inp")


def test_a_kilowatt_lifts_ten_litres_a_second_by_ten_metres():
    """1000/(9806.65 × 0.01) = 10.2 m. EPANET 2.3.5 gives 13.7 m, since it converts kilowatts twice."""
    model = loads(
        "[JUNCTIONS]\nA 0 10\n[RESERVOIRS]\nR 0\n[PUMPS]\nP R A POWER 1\n[OPTIONS]\nUnits LPS", "a.inp"
    )
    assert solve(model).pumps[0].head_m == approx(10.2, abs=0.005)


def test_a_constant_power_with_nowhere_to_go_gives_no_pressure_in_silence():
    model = loads(TOWN + "[JUNCTIONS]\nD 0 0\n[PUMPS]\nP A D POWER 1", "a.inp")
    assert by_id(solve(model).nodes)["D"].pressure_kpa is None
    data = to_data(model)
    del data["sections"][-1]["closed"]
    assert any("mean nothing" in warning.message for warning in solve(from_data(data)).warnings)


def test_a_constant_power_stops_behind_a_reducing_valve_that_is_shut():
    """As in the public network ky11."""
    booster = "Units GPM\n[JUNCTIONS]\nD 0 0\n[PUMPS]\nP A D POWER 1\n[VALVES]\nV D B 8 PRV 5"
    result = solve(loads(TOWN + booster, "a.inp"))
    assert (flows(result)["P"], by_id(result.nodes)["D"].pressure_kpa) == (0, None)


def test_hazen_williams_counts_as_pipe_friction():
    """10.667 × 400 × 0.006^1.852/(120^1.852 × 0.15^4.871) = 0.4762 m, at 0.3395 m/s: λ = 0.0304."""
    model = loads(TOWN, "a.inp")
    result = solve(model)
    main = by_id(result.sections)["1"]
    assert (main.linear_loss_pa, main.minor_loss_pa) == approx((0.4762 * 9806.65, 0), rel=1e-3)
    assert (main.friction_factor, main.parts[0].value) == approx((0.0304, 120), rel=2e-3)
    assert result.warnings == []
    rougher = solve(loads(TOWN.replace("80 120", f"80 {120 / 2 ** (1 / 1.852)}"), "a.inp"))
    batch = solve_batch(prepare(model), friction_scale=[[1, 1, 1, 2]], minor_scale=[[3]])
    assert batch.flow_l_h[0] == approx(list(flows(rougher).values()))


def test_hazen_williams_with_hot_water_is_warned_of():
    warnings = solve(loads(TOWN + "Viscosity 0.4", "a.inp")).warnings
    assert [(warning.code, warning.level) for warning in warnings] == [("friction-range", "warning")]


def test_a_file_that_runs_over_time_says_that_one_moment_is_solved():
    model = loads(TOWN + "[TIMES]\nDuration 24:00", "a.inp")
    for warnings in (solve(model).warnings, convert(model, "a.yaml").warnings):
        assert [(warning.code, warning.level) for warning in warnings] == [("time-zero", "note")]


@pytest.mark.parametrize("name", ["a.yaml", "a.json", "a.xlsx"])
def test_what_was_read_survives_every_format(name):
    for seed in range(5):
        model = loads(random_main(seed), "in.inp")
        back = loads(convert(model, name).content, name)
        ours, theirs = our_answer(model), our_answer(back)
        assert theirs.flow_l_h == approx(ours.flow_l_h, abs=1e-3)
        assert theirs.head_m == approx(ours.head_m)


@pytest.mark.parametrize("seed", [1493, 1722, 100480])
def test_a_breaker_valve_that_gives_way_backwards_is_solved(seed, judged):
    assert judged(random_main(seed, dense=True)).outcome == "agrees"


def test_a_loop_with_next_to_no_loss_is_solved_beside_a_valve_that_limits_its_flow(judged):
    nodes = "[JUNCTIONS]\nD 0 3\nE 0 5\nF 0 0\n[RESERVOIRS]\nS 10\n"
    pipes = "[PIPES]\n5 F S 100 100 120\n6 A E 1 999 150\n"
    valves = "[VALVES]\nU A D 100 TCV 0\nV D E 100 TCV 0\nW A E 100 TCV 0\nX E F 25 FCV 1"
    assert judged(town_with(nodes + pipes + valves)).outcome == "agrees"
