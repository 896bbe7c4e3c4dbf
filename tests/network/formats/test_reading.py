"""Installation files as people save them, and as they get them wrong."""

import json

import pytest
from pytest import approx
from support.networks import flows, random_network

from zetaflow.core import InputError, use_language
from zetaflow.core.problems import TooLargeError
from zetaflow.network import convert, example_names, example_text, loads, solve
from zetaflow.network.formats.loading import from_data

CLEAN = """\
name: Łazienka na piętrze
fluid: {temperature_c: 50}
sections:
  - {id: no, pump: {head_m: 1}}
  - id: 01
    pipe: cu-15x1
    length_m: 2.5
    parts: {elbow-90: 2}
"""


def problems(text, name="a.yaml"):
    with pytest.raises(InputError) as caught:
        solve(loads(text, name))
    return [str(problem) for problem in caught.value.problems]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_notepad_files_with_decimal_commas_read_as_the_clean_one(encoding):
    saved = CLEAN.replace("2.5", "2,5").replace("\n", "\r\n").encode(encoding)
    assert loads(saved) == loads(CLEAN)
    assert [(s.id, s.length_m) for s in loads(saved).sections] == [("no", None), ("01", 2.5)]


def test_catalogue_ids_are_read_in_any_case():
    assert flows(solve(loads(CLEAN.replace("cu-15x1", "Cu-15X1").replace("elbow", "Elbow")))) == flows(
        solve(loads(CLEAN))
    )


def test_all_problems_come_at_once_with_line_section_and_suggestion():
    text = """\
fluid: {temperature_c: 150}
sections:
  - {id: pump, pump: {head: 2}}
  - id: a
    pipe: cu-15x1
    lenght_m: 3
    parts: {elbow90: 2}
  - {id: b, kv: -2}
  - {id: b, zeta: 3}
"""
    expected = [
        ("line 1, fluid.temperature_c", "from 1 to 110 °C"),
        ("line 3, section 'pump', pump.head", "Did you mean 'head_m'?"),
        ("line 6, section 'a', lenght_m", "Did you mean 'length_m'?"),
        ("line 7, section 'a', parts.elbow90", "Did you mean 'elbow-90'?"),
        ("line 8, section 'b', kv", "too small"),
        ("line 9, section 'b', id", "used twice"),
        ("line 9, section 'b', zeta", "without a bore"),
    ]
    for problem, (where, what) in zip(problems(text), expected, strict=True):
        assert problem.startswith(f"a.yaml, {where}: ")
        assert what in problem


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("head_m: 1}", "head_m: 1,5}", "line 4: The decimal comma in 'head_m: 1,5' splits"),
        ("head_m: 1}", "curve: [[0, 6,5], [900, 2]]}", "a decimal comma splits a number"),
        ("head_m: 1}", "curve: [[1, 0], [6, 900]]}", "The head rises with the flow"),
        ("head_m: 1}", "head_m: 1, flow_l_h: 5}", "Give one of"),
        ("head_m: 1}", "id: elbow-90}", "kind elbow"),
        ("{head_m: 1}", "auto", "zetaflow design"),
        ("pump: {head_m: 1}", "kv: 1", "Nothing drives the flow"),
        ("2.5", "2,500", "could mean 2.500 or 2500"),
        ("2.5", "2.5 kg", "cannot be converted to m"),
        ("2.5", "", "line 7, section '01', length_m: The value is empty"),
        ("2.5", ".nan", "not a number"),
        ("2.5", "nan", "not a number"),
        ("2.5", "2\n    length_m: 3", "line 8: The key 'length_m' is given twice"),
        ("2.5", "2\n    from: A", "Give both 'from' and 'to'"),
        ("2.5", "2\n    valve: {id: danfoss-ra-n-15, setting: 9}", "It has: 1, 2, 3, 4, 5, 6, 7, N"),
        ("elbow-90", "hl210-rotameter", "has no ζ or Kv"),
        ("    pipe", "\tpipe", "line 6: The line holds a tab"),
        ("cu-15x1", "!!python/object/apply:os.getcwd []", "is not allowed"),
        ("name:", "format: 2\nname:", "newer Zetaflow"),
        ("name:", "nodes: {nowhere: {draw_l_h: 1}}\nname:", "No section starts or ends at 'nowhere'"),
        ("name:", "layout: two-pipe\nname:", "go together"),
        ("temperature_c: 50", "supply_c: 40, return_c: 50", "must be above"),
        ("temperature_c: 50", "temperature_c: -20, glycol: ethylene, glycol_fraction: 0.2", "not at -20 °C"),
        (CLEAN, "", "not an installation"),
        (CLEAN, "sections: [1, [], {id: {}}]", "Expected"),
    ],
)
def test_a_mistake_is_named(old, new, message):
    assert message in "\n".join(problems(CLEAN.replace(old, new)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"sections": [\n{"id": 1, "kv": 1, "kv": 2}]}', "line 2: The key 'kv' is given twice"),
        ('{"sections": [\n\n{"id": 1, "kv": true}]}', "line 3, section '1', kv: 'True' is not a number"),
        ('{"sections": [\n{"id": 1, "kv": NaN}]}', "is not a number"),
        ('{"sections": [\n{"id": 1, "kv": 2,5}]}', "line 2: This is not valid JSON"),
    ],
)
def test_a_mistake_in_json_is_named_with_its_line(text, message):
    assert message in problems(text, "a.json")[0]


def test_problems_are_told_in_polish():
    with use_language("pl"):
        assert problems(CLEAN.replace("length_m", "lenght_m")) == [
            "a.yaml, wiersz 7, działka '01', lenght_m: Nieznany klucz 'lenght_m'. Czy chodziło o 'length_m'?"
        ]


def test_anchors_and_merges_work():
    text = "sections:\n- &a {id: a, kv: 2, pump: {head_m: 1}}\n- {<<: *a, id: b}\n"
    assert [(section.id, section.kv) for section in loads(text).sections] == [("a", 2), ("b", 2)]


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(12))


@pytest.mark.parametrize(
    "text",
    [BOMB, "a: " + "[" * 100_000, '{"a":' * 100_000, json.dumps({"sections": [{}] * 250_001})],
    ids=["aliases", "yaml-depth", "json-depth", "sections"],
)
def test_input_past_a_limit_is_refused(text):
    with pytest.raises(TooLargeError):
        loads(text)


def test_a_flood_of_problems_is_cut_short():
    assert len(problems(json.dumps({"sections": [{"id": i, "x": 1} for i in range(1000)]}))) == 201


@pytest.mark.parametrize("ending", ["yaml", "json"])
def test_writing_and_reading_back_loses_nothing(ending):
    odd = {"id": "no", "from": "1,5", "to": "~", "kv": 1e-4}
    installations = [
        *(loads(example_text(name)) for name in example_names()),
        *(from_data(random_network(seed)) for seed in range(5)),
        from_data({"name": "a: b\n# ż", "nodes": {"~": {"draw_l_h": 1}, "x" * 150: {}}, "sections": [odd]}),
    ]
    for installation in installations:
        assert loads(convert(installation, f"a.{ending}").content).model_dump() == installation.model_dump()


def test_the_starter_is_written_solved_and_not_overwritten(cli, tmp_path):
    path = tmp_path / "my.yaml"
    assert cli("init", path).code == 0
    assert cli("init", path).code == 2
    result = cli("solve", path, "--json").json
    assert result["pumps"][0]["head_m"] == approx(1.5)
    assert result["warnings"] == []
    assert {"id", "flow_l_h", "velocity_m_s", "reynolds", "linear_loss_pa", "minor_loss_pa"} <= set(
        result["sections"][1]
    )
    assert "Where the pressure goes" in cli("solve", path).out
    assert "Największe straty ciśnienia" in cli("--lang", "pl", "solve", path, "--details").out


def test_exit_codes_tell_bad_input_from_no_solution(cli, tmp_path):
    path = tmp_path / "a.yaml"
    assert (cli("solve", path).code, cli("solve", tmp_path).code) == (2, 2)
    path.write_text("sections: [{id: a, pump: {flow_l_h: 1}}, {id: b, closed: true}]")
    finished = cli("solve", path, "--json")
    assert (finished.code, finished.out) == (1, "")
    assert "no way round" in finished.err


def test_names_stay_text_in_the_terminal(cli, tmp_path):
    path = tmp_path / "a.yaml"
    path.write_text(
        'name: "[bold]x[/] \\e[31m :smile:"\nsections: [{id: "[/red]", pump: {head_m: 1}, kv: 1}]'
    )
    out = cli("solve", path).out
    assert "[bold]x[/]  [31m :smile:" in out
    assert "[/red]" in out


def test_the_published_schema_accepts_the_examples(cli):
    import jsonschema

    schema = cli("schema").json
    for name in example_names():
        jsonschema.validate(json.loads(convert(loads(example_text(name)), "a.json").content), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"sections": [{"id": "a", "kv": -1}]}, schema)
