"""The service gives the documents and the messages that the command line gives."""

import io
import json
from pathlib import Path

import openpyxl
import pytest
import yaml

from zetaflow.calc import CALCULATORS, get_calculator
from zetaflow.cli.derive import flag_name
from zetaflow.lab import EXPERIMENTS, get_experiment
from zetaflow.network import example_text


def flags(options):
    return [word for key, value in options.items() for word in (flag_name(key), value)]


def cells(workbook):
    return [list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(workbook))]


def form(**paths):
    return {part: (path.name, path.read_bytes()) for part, path in paths.items()}


def test_solve_takes_json_with_no_other_header(http):
    # Poiseuille by hand: 128 · 0.001 · 10 · (36 / 3.6e6) / (π · 0.01⁴) = 407.4 Pa.
    installation = {
        "fluid": {"density_kg_m3": 1000, "viscosity_pa_s": 0.001},
        "sections": [{"id": "a", "pipe": {"bore_mm": 10}, "length_m": 10, "pump": {"flow_l_h": 36}}],
    }
    answer = http.post("/v1/solve", json=installation)
    assert answer.json()["pumps"][0]["pressure_pa"] == pytest.approx(407.4, abs=0.05)


@pytest.mark.parametrize("ending", ["yaml", "json", "inp", "xlsx"])
def test_every_format_converts_and_solves(http, cli, example, tmp_path, ending):
    source, path = example("/v1/examples/starter", "starter.yaml"), tmp_path / f"converted.{ending}"
    converted = http.post("/v1/convert", params={"to": ending}, content=source.read_bytes())
    told = cli("convert", source, tmp_path / f"by-cli.{ending}", "--json").json["warnings"]
    assert [w["code"] for w in json.loads(converted.headers.get("Zetaflow-Warnings", "[]"))] == [
        warning["code"] for warning in told
    ]
    path.write_bytes(converted.content)
    expected = cli("solve", path, "--json").json
    for sent in ({"content": converted.content}, {"files": form(file=path)}):
        assert http.post("/v1/solve", **sent).json()["sections"] == expected["sections"]


@pytest.mark.parametrize(
    ("command", "name", "query", "words"),
    [
        ("solve", "starter", {}, []),
        ("solve", "parts-list", {"compare": True, "samples": 100}, ["--compare", "--samples", 100]),
        ("solve", "parts-list", {"coefficients": "correlation"}, ["--coefficients", "correlation"]),
        ("design", "house", {"sizing": "life-cycle"}, ["--sizing", "life-cycle"]),
        ("season", "house", {}, []),
        ("variants", "house", {}, []),
    ],
)
def test_installation_commands(http, cli, example, monkeypatch, command, name, query, words):
    path = example(f"/v1/examples/{name}", f"{name}.yaml")
    monkeypatch.chdir(path.parent)
    answer = http.post(f"/v1/{command}", params=query, files=form(file=path))
    assert answer.json() == cli(command, path.name, *words, "--json").json


def test_epanet_text_is_recognised_as_notepad_saves_it(http):
    text = http.post("/v1/convert?to=inp", content=http.get("/v1/examples/starter").content).text
    clean, saved = (
        http.post("/v1/solve", content=body) for body in (text, text.replace("\n", "\r\n").encode("utf-16"))
    )
    assert saved.json()["sections"] == clean.json()["sections"]


def test_a_design_is_ready_to_solve(http, example):
    house = example("/v1/examples/house", "house.yaml")
    built = http.post("/v1/design/file", content=house.read_bytes()).content
    terminals = http.post("/v1/solve", content=built).json()["terminals"]
    assert [t["flow_l_h"] / t["design_flow_l_h"] for t in terminals] == pytest.approx([1] * 6, abs=0.15)


def test_a_profile_and_further_files_are_parts_of_the_form(http, cli, example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    house, other = (example("/v1/examples/house", name) for name in ("a.yaml", "b.yaml"))
    other.write_text(other.read_text("utf-8").replace("kv: 4.0", "kv: 2.0"), "utf-8")
    profile = Path("profile.csv")
    profile.write_text("flow_percent,hours\n100,1000\n50,2000\n")
    answer = http.post("/v1/variants", files=form(file=house, other=other, profile=profile))
    assert answer.json() == cli("variants", "a.yaml", "b.yaml", "--profile", profile, "--json").json


@pytest.mark.parametrize("language", ["en", "pl"])
def test_errors_carry_the_command_lines_messages(http, cli, tmp_path, monkeypatch, language):
    monkeypatch.chdir(tmp_path)
    path = Path("bad.yaml")
    path.write_text("sections:\n- {id: a, lenght_m: 3}\n- {id: b, pipe: cu-15, length_m: 2,5}\n")
    answer = http.post(
        "/v1/solve", params={"filename": path.name, "lang": language}, content=path.read_bytes()
    )
    assert (answer.status_code, answer.headers["Content-Type"]) == (422, "application/problem+json")
    assert answer.json()["detail"] == cli("--lang", language, "solve", path).err.strip()
    assert (answer.json()["type"], answer.json()["status"]) == ("urn:zetaflow:invalid-input", 422)
    assert {"unknown-key", "decimal-comma"} < {problem["code"] for problem in answer.json()["problems"]}


def test_no_solution_is_told_from_wrong_input(http):
    pumps = [{"id": name, "kv": 1, "pump": {"flow_l_h": flow}} for name, flow in (("a", 100), ("b", 200))]
    answer = http.post("/v1/solve", json={"sections": pumps})
    assert (answer.status_code, answer.json()["type"]) == (422, "urn:zetaflow:no-solution")


@pytest.mark.parametrize(
    ("header", "query", "language"),
    [
        ("pl-PL,pl;q=0.9,en;q=0.8", {}, "pl"),
        ("de, en;q=0.4, PL;q=0.7", {}, "pl"),
        ("pl;q=0", {}, "en"),
        ("pl", {"lang": "en"}, "en"),
        (";;q=x,*", {}, "en"),
    ],
)
def test_language(http, header, query, language):
    answer = http.get("/v1/examples/none", params=query, headers={"Accept-Language": header})
    assert answer.headers["Content-Language"] == language
    assert answer.json()["detail"].startswith("There is no") == (language == "en")


@pytest.mark.parametrize(
    ("query", "words"),
    [("sample=100", "Did you mean 'samples'?"), ("run=a&run=b", "twice"), ("lang=de", "'de' is not one of")],
)
def test_a_wrong_parameter_is_never_ignored(http, query, words):
    answer = http.post(f"/v1/solve?{query}", content=http.get("/v1/examples/starter").content)
    assert answer.status_code == 422
    assert words in answer.json()["detail"]


@pytest.mark.parametrize("name", CALCULATORS)
def test_every_calculator(http, cli, name):
    inputs = dict(get_calculator(name).example)
    assert (
        http.post(f"/v1/calc/{name}", json=inputs).json() == cli("calc", name, *flags(inputs), "--json").json
    )


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_experiment(http, cli, example, name):
    sheet, options = (
        example(f"/v1/lab/{name}/example", "card.csv"),
        dict(get_experiment(name).example_options),
    )
    answer = http.post(f"/v1/lab/{name}", params=options, files=form(file=sheet))
    assert answer.json() == cli("lab", name, sheet, *flags(options), "--json").json


def test_an_own_rig_and_options_in_the_form(http, cli, example):
    sheet, rig = example("/v1/lab/losses/example", "card.csv"), example("/v1/rigs/hl210", "rig.yaml")
    described = yaml.safe_load(rig.read_bytes())
    rig.write_text(json.dumps(described | {"elements": described["elements"][:2]}))
    fields = {"exclude": ["point2", "point3"], "zero": "h1=2,5", "temperature_c": "21,5"}
    words = ["--exclude", "point2", "--exclude", "point3", "--zero", "h1=2,5", "--temperature-c", "21.5"]
    answer = http.post("/v1/lab/losses", data=fields, files=form(file=sheet, rig=rig))
    assert answer.json() == cli("lab", "losses", sheet, "--rig", rig, *words, "--json").json
    seen = http.post("/v1/lab/losses/preview", files=form(file=sheet, rig=rig))
    assert seen.json() == cli("lab", "preview", "losses", sheet, "--rig", rig, "--json").json


def test_reports(http, cli, example, tmp_path):
    loop, sheet = (
        example("/v1/examples/parts-list", "loop.yaml"),
        example("/v1/lab/losses/example", "card.csv"),
    )
    inputs, out = dict(get_calculator("pipe").example), tmp_path / "out.xlsx"
    asked = {
        "/v1/report?": ({"files": form(file=loop)}, ["report", loop, "-o"]),
        "/v1/report?for=client&": ({"files": form(file=loop)}, ["report", loop, "--for", "client", "-o"]),
        "/v1/lab/losses/report?rig=hl210&": (
            {"files": form(file=sheet, installation=loop)},
            ["lab", "losses", sheet, "--rig", "hl210", "--installation", loop, "--report"],
        ),
        "/v1/calc/pipe/report?": ({"json": inputs}, ["calc", "pipe", *flags(inputs), "--report"]),
    }
    for url, (sent, words) in asked.items():
        assert cli("--lang", "pl", *words, out, "--force").code == 0
        assert cells(http.post(f"{url}format=xlsx&lang=pl", **sent).content) == cells(out.read_bytes())


def test_the_setting_sheet_as_a_page(http, cli, tmp_path):
    file, out = tmp_path / "a.yaml", tmp_path / "a.html"
    assert cli("init", file).code == cli("report", file, "--for", "installer", "-o", out).code == 0
    reply = http.post("/v1/report?for=installer&format=html", files=form(file=file))
    assert reply.content == out.read_bytes()
    assert reply.headers["content-disposition"].startswith("attachment")
    assert http.post("/v1/report?format=html", files=form(file=file)).status_code == 422


def test_blank_cards(http, cli, tmp_path):
    cli("lab", "card", "losses", "--rig", "hl210", "--timed", "-o", tmp_path / "card.xlsx")
    expected = cells((tmp_path / "card.xlsx").read_bytes())
    assert cells(http.get("/v1/lab/losses/card?rig=hl210&timed=true").content) == expected
    assert (
        cells(http.post("/v1/rigs/card?timed=true", content=http.get("/v1/rigs/hl210").content).content)
        == expected
    )


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("/v1/schema", ["schema"]),
        ("/v1/examples", ["init", "--list"]),
        (
            "/v1/catalogue/components?q=kolano&limit=3&offset=1",
            ["catalogue", "list", "kolano", "--limit", 3, "--offset", 1],
        ),
        ("/v1/catalogue/components/elbow-90", ["catalogue", "show", "elbow-90"]),
        (
            "/v1/catalogue/comparison?id=elbow-90&bore_mm=20",
            ["catalogue", "compare", "elbow-90", "--bore-mm", 20],
        ),
        ("/v1/store", ["store", "info"]),
    ],
)
def test_look_ups(http, cli, url, words):
    assert http.get(url).json() == cli(*words, "--json").json


def test_a_file_that_lost_its_line_breaks_is_told_apart(http):
    text, as_curl = (
        http.get("/v1/examples/starter").text,
        {"Content-Type": "application/x-www-form-urlencoded"},
    )
    refused = http.post("/v1/solve", content=text.replace("\n", ""), headers=as_curl)
    assert refused.status_code == 422 and "--data-binary" in refused.json()["detail"]
    one_line = "sections: [{id: a, kv: 1, pump: {head_m: 1}}]"
    for whole in (text, json.dumps(yaml.safe_load(text)), one_line):
        assert http.post("/v1/solve", content=whole, headers=as_curl).status_code == 200


def test_head_gives_the_headers_of_get(http):
    path = "/v1/catalogue/components/elbow-90"
    head = http.head(path)
    assert (head.status_code, head.content, head.headers["ETag"]) == (
        200,
        b"",
        http.get(path).headers["ETag"],
    )


def test_the_weather_is_a_part_of_the_form(http, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    house, weather = Path("heated.yaml"), Path("year.epw")
    house.write_text(example_text("house") + "source: {kind: heat-pump}", "utf-8")
    weather.write_text("LOCATION,made up\n" * 7 + "DATA PERIODS,1,1\n" + "2001,1,1,1,60,,0.0\n" * 5000)
    answer = http.post("/v1/season", files=form(file=house, weather=weather)).json()
    assert answer["heating"]["hours"] == 5000
    assert answer == cli("season", house, "--weather", weather, "--json").json
