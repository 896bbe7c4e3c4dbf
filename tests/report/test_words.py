"""No report shows an id or a key of the file, and a Polish one holds no English."""

import ast
import csv
import json
import re
from functools import cache
from pathlib import Path

import pytest
from support.reports import texts_in_markup, texts_of

from zetaflow import calc, lab, report, seeds
from zetaflow.catalogue import Component
from zetaflow.catalogue.builtin import builtin_components
from zetaflow.catalogue.labels import local_text
from zetaflow.core import Problem, use_language
from zetaflow.design import design
from zetaflow.design.basis.filling import has_open_choices
from zetaflow.network import example_names, example_text, loads, solve
from zetaflow.report.views import wording
from zetaflow.sheets import read_workbook

POLISH = json.loads((Path(__file__).parents[2] / "core" / "locales" / "pl.json").read_bytes())
with (seeds.FOLDER / "polish.csv").open(encoding="utf-8") as file:
    POLISH_DATA = {row["english"]: row["polish"] for row in csv.DictReader(file)}

# Addresses and the titles of publications stay as they are.
CITED = re.compile(
    r"https?://\S+|GitHub \S+,( tooted e-poodi.xlsx| \S+)|\S+/\S+\.\w+|\S+\.(pdf|com|de|id)\b|remixthedk"
    r"|energysystemmodels|ASHRAE Handbook Fundamentals"
    r"|Hydraulic Institute Engineering Data Book|HVAC Pump Handbook|Steel Tube Handbook|Measurement and .*"
    r"|SecondaryCoolantProps|(Pythona|pakietem) fluids|Colebrooka?–White"
)
# Units, abbreviations and proper names.
SHARED = {
    *(
        "bar",
        "cop",
        "csv",
        "gal",
        "gpa",
        "gum",
        "iii",
        "iso",
        "kwh",
        "log",
        "mpa",
        "pdf",
        "pln",
        "utf",
    ),
    *("colebrook", "froude", "imgw", "moody", "pib", "skierniewice", "zetaflow"),
}
LITRE = re.compile(r"\bL/(h|min|s|m)\b|\[L\]|\d\sL\b(?! ?[=\[]| \d)")
KEY = re.compile(r"\b[a-z]{2,}([._][a-z0-9]+)*_[a-z0-9]+\b|\b(design|building|source|spreads|energy)\.[a-z]+")
SIDE = re.compile(r":(supply|return|mixed|bypass)\b")


def words(text):
    return set(re.findall(r"\b[a-z]{3,}\b", text.lower()))


@cache
def english_words():
    """Those of the product's English that its Polish never has, unless as a key or a flag."""
    names = {part.name: part.name_pl for part in builtin_components()}
    pairs = (POLISH | POLISH_DATA).items()
    polish = set().union(
        *(words(ours) - words(theirs) for theirs, ours in pairs), *map(words, names.values())
    )
    with use_language("en"):
        data = " ".join([*POLISH_DATA, *names, *map(example_text, example_names())])
    # Among the data, what has a capital is mostly a maker or a model.
    english = words(" ".join(POLISH)) | words(re.sub(r"\w*[A-Z]\w*", "", data))
    makers = words(" ".join(part.manufacturer for part in builtin_components()))
    return english - polish - makers - SHARED


@cache
def catalogue_ids():
    """An id that is a plain word, such as 'strainer', is a name too."""
    return {part.id for part in builtin_components() if "-" in part.id}


def english_in(texts):
    own = [CITED.sub("", text) for text in texts]
    return sorted(words(" ".join(own)) & english_words()) + [text for text in own if LITRE.search(text)]


def ids_in(texts):
    own = [CITED.sub("", text) for text in texts]
    return [
        text
        for text in own
        if SIDE.search(text) or KEY.search(text) or catalogue_ids() & set(re.findall(r"[\w.-]+\w", text))
    ]


def texts_of_all_reports(name):
    installation = loads(example_text(name))
    write = lambda reader, kind="pdf": report.installation_report(  # noqa: E731
        installation, kind, reader=reader, as_built=name == "gravity"
    )
    texts = texts_in_markup(write("installer", "html").decode())
    for reader in ("client", "installer", "engineer"):
        texts += texts_of(lambda reader=reader: write(reader))
    return texts


def test_the_sweeps_find_what_they_look_for():
    odd = ["danfoss-ra-n-15", "main:return", "podaj water_l.", "w design.prices", "the bedroom", "5 L/h"]
    assert ids_in([*odd, "Zawór Danfoss RA-N, DN 15"]) == odd[:4]
    assert english_in([*odd[4:], "sypialnia, 5 l/h"]) == ["bedroom", "the", "5 L/h"]


@pytest.mark.parametrize("name", example_names())
def test_a_polish_report_has_no_id_no_key_and_no_english(name):
    with use_language("pl"):
        texts = texts_of_all_reports(name)
    assert (ids_in(texts), english_in(texts)) == ([], [])


@pytest.mark.parametrize("name", ["mixed", "heat-pump"])
def test_an_english_report_has_no_id_and_no_key(name):
    assert ids_in(texts_of_all_reports(name)) == []


@pytest.mark.parametrize("name", lab.EXPERIMENTS)
def test_a_polish_laboratory_report_has_no_english(name):
    experiment = lab.get_experiment(name)
    reduce = lambda: lab.reduce(  # noqa: E731
        name, read_workbook(experiment.example_sheet(), "a.csv"), experiment.example_options
    )
    with use_language("pl"):
        result = reduce()
        costed = loads(example_text("parts-list")) if name == "losses" else None
        texts = texts_of(lambda: report.lab_report(result, "pdf", costed))
    assert (ids_in(texts), english_in(texts)) == ([], [])
    figures = lambda shown: [getattr(line.value, "value", None) for line in shown.headlines]  # noqa: E731
    assert result.sheet.synthetic
    assert figures(lab.present(result)) == figures(lab.present(reduce()))


@pytest.mark.parametrize("name", calc.CALCULATORS)
def test_a_polish_calculation_has_no_english(name):
    with use_language("pl"):
        result = calc.calculate(name, calc.get_calculator(name).example)
        texts = texts_of(lambda: report.calculation_report(result))
    assert (ids_in(texts), english_in(texts)) == ([], [])


def test_every_built_in_name_note_and_source_has_its_polish():
    parts = builtin_components()
    values = [value for part in parts for value in part.values]
    texts = {text for part in parts for text in (part.note, part.source)}
    texts |= {text for value in values for text in (value.note, value.variant, value.source, value.cites)}
    with use_language("pl"):
        assert english_in([*map(local_text, texts), *(part.trade_name for part in parts)]) == []


@pytest.mark.parametrize("name", example_names())
def test_a_polish_example_is_the_same_installation(name):
    english = loads(example_text(name))
    with use_language("pl"):
        polish = loads(example_text(name))
    work = design if has_open_choices(english) else solve
    flows = [[section.flow_l_h for section in work(each).sections] for each in (english, polish)]
    assert flows[1] == pytest.approx(flows[0])
    assert polish.name != english.name


def remarks():
    """The sentences of every function that refuses nothing, whether or not an example sets them off."""
    root = Path(__file__).parents[2]
    for folder in ("design", "network/analysis", "network/components", "network/thermal"):
        trees = (ast.parse(path.read_text("utf-8")) for path in (root / folder).rglob("*.py"))
        for function in (n for tree in trees for n in ast.walk(tree) if isinstance(n, ast.FunctionDef)):
            if not re.search(r"[Ff]ault|refusal|raise ", ast.unparse(function)):
                calls = (
                    n for n in ast.walk(function) if isinstance(n, ast.Call) and ast.unparse(n.func) == "tr"
                )
                yield from (call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant))


@pytest.mark.parametrize("language", ["en", "pl"])
def test_every_key_that_a_warning_names_has_a_heading(language):
    sentences = [POLISH[text] if language == "pl" else text for text in remarks()]
    with use_language(language):
        assert ids_in(wording.in_words(re.sub(r"{.*?}", "", text)) for text in sentences) == []
    assert len(sentences) > 100


def test_the_polish_uses_the_words_of_the_trade():
    about_sections = [ours for theirs, ours in POLISH.items() if re.search(r"\bsections?\b", theirs, re.I)]
    assert [text for text in about_sections if re.search(r"\b[oO]dcin(ek|k)", text)] == []
    assert [text for text in POLISH.values() if LITRE.search(text) or "przepływu projektowego" in text] == []


@pytest.mark.parametrize(
    ("language", "maker", "name", "name_pl", "expected"),
    [
        ("en", "Danfoss", "RA-N valve, DN 15", "Zawór RA-N, DN 15", "Danfoss RA-N valve, DN 15"),
        ("pl", "Danfoss", "RA-N valve, DN 15", "Zawór RA-N, DN 15", "Zawór Danfoss RA-N, DN 15"),
        ("pl", "Acme", "Boiler, 24 kW", "Kocioł, 24 kW", "Kocioł Acme, 24 kW"),
        ("pl", "Acme", "Boiler", "Kocioł ACME", "Kocioł ACME"),
        ("pl", "", "Boiler", "", "Boiler"),
    ],
)
def test_the_maker_stands_before_the_model(language, maker, name, name_pl, expected):
    part = Component(id="a", kind="fitting", name=name, name_pl=name_pl, manufacturer=maker)
    with use_language(language):
        assert part.trade_name == expected


ROOMS = """
layout: two-pipe
fluid: {supply_c: 55, return_c: 45}
pipe_series: copper
plant: {at: b, pump: auto}
rooms: [{id: r1, name: Living room, load_w: 1800}, {id: r2, name: Study, load_w: 500}]
sections:
  - {id: east, from: b, to: n1, pipe: auto, length_m: 4, room: r1, valve: danfoss-ra-n-15}
  - {id: west, from: b, to: n2, pipe: auto, length_m: 6, room: r1, valve: danfoss-ra-n-15}
  - {id: s3, from: b, to: n3, pipe: auto, length_m: 5, room: r2, valve: danfoss-ra-n-15}
"""


def test_the_terminal_names_rooms_and_parts_and_json_keeps_ids(cli, tmp_path):
    (file := tmp_path / "a.yaml").write_text(ROOMS)
    shown = cli("design", file, "--details").out
    for name in ("Living room 1", "Living room 2", "Study (return)", "Danfoss RA-N"):
        assert name in shown
    assert [id for id in ("s3", "danfoss-ra-n-15", "cu-15x1", ":return") if id in shown] == []
    result = cli("design", file, "--json").json
    assert (result["settings"][2]["section"], result["settings"][2]["id"]) == ("s3", "danfoss-ra-n-15")
    assert result["names"]["sections"]["s3"] == "Study"


def test_a_message_calls_keys_by_their_headings_and_leaves_the_users_words():
    message = "Raise supply_c in 'load_w', add pump: auto, or see design.prices and my_own_word."
    problem = Problem(code="a", where="section 's3'", message=message)
    [worded] = wording.problems_in_words([problem], design(loads(ROOMS)))
    assert str(worded) == (
        "section 'Study': Raise “Supply temperature [°C]” in 'load_w', add “Pump: the design picks”, "
        "or see “Prices” and my_own_word."
    )
