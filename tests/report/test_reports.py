import io
import json
import re

import openpyxl
import pypdf
import pytest
from support import heating
from support.reports import pdf_text

from zetaflow import calc, lab, report
from zetaflow.catalogue import open_catalogue
from zetaflow.core.language import use_language
from zetaflow.core.problems import TooLargeError
from zetaflow.network import example_text, loads
from zetaflow.network.formats.loading import from_data
from zetaflow.sheets import read_workbook

NAMES = ["=1+1", '#read("x")', "<b>", "$x_1$ *a* @b", "Żółć ζλ"]


def pages(content):
    return pypdf.PdfReader(io.BytesIO(content)).pages


def workbook(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def reduced(name, **more):
    experiment = lab.get_experiment(name)
    return lab.reduce(
        name, read_workbook(experiment.example_sheet(), "a.csv"), experiment.example_options, **more
    )


def odd_house():
    rooms = [heating.section(name, "S", name, heating.ROOM) for name in NAMES]
    return from_data(heating.two_pipe(rooms) | {"name": NAMES[1], "energy": {"currency": "<i>"}})


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("house", "parts-list"):
        (tmp_path / f"{name}.yaml").write_text(example_text(name), "utf-8")
    for name in ("losses", "valve"):
        (tmp_path / f"{name}.csv").write_bytes(lab.get_experiment(name).example_sheet())
    return tmp_path


def test_a_design_report_leads_with_the_answer_and_gives_every_source(cli, folder):
    assert cli("report", "house.yaml", "-o", "house.pdf", "--json").json["file"] == "house.pdf"
    content, result = (folder / "house.pdf").read_bytes(), cli("design", "house.yaml", "--json").json
    first, whole = pages(content)[0].extract_text(), pdf_text(content)
    assert result["index_circuit"] in first
    assert result["duties"][0]["name"] in " ".join(first.split())
    for chapter in ("Schematic", "Settings and balancing", "Parts to buy", "Input data", "Variants compared"):
        assert whole.count(chapter) >= 2  # in the contents too
    squeezed = re.sub(r"\W", "", whole)
    assert [c["id"] for c in result["coefficients"] if re.sub(r"\W", "", c["source"]) not in squeezed] == []


def test_names_stay_text_in_a_polish_pdf():
    with use_language("pl"):
        text = pdf_text(report.installation_report(odd_house(), as_built=True))
    assert [name for name in NAMES if text.count(name) < 4] == []
    assert "Źródła" in text
    assert "0,7 (domyślnie)" in text


def test_names_stay_text_in_a_workbook_that_reads_back():
    content = report.installation_report(odd_house(), "xlsx")
    cells = [cell for sheet in workbook(content) for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} <= {"s", "n"}
    assert set(NAMES) <= {cell.value for cell in cells}
    assert loads(content, "report.xlsx") == odd_house()


@pytest.mark.parametrize(("command", "name"), [("solve", "parts-list"), ("design", "house")])
def test_a_reports_workbook_gives_the_same_result(cli, folder, command, name):
    assert cli("--lang", "pl", "report", f"{name}.yaml", "-o", "out.xlsx").code == 0
    assert cli(command, "out.xlsx", "--json").json == cli(command, f"{name}.yaml", "--json").json


def test_thirty_radiators_are_printed_large_enough():
    sizes = []

    def note_size(text, matrix, text_matrix, font, size):
        if text.strip():
            sizes.append(size * abs(matrix[0] * text_matrix[0]))

    content = report.installation_report(from_data(heating.block(2, 5, 3)), as_built=True)
    drawing = next(page for page in pages(content) if "Return pipe" in page.extract_text())
    drawing.extract_text(visitor_text=note_size)
    assert len(sizes) > 30
    assert min(sizes) >= 6


def test_a_laboratory_pdf_has_formulas_budget_and_readings(cli, folder):
    flags = ("--bore-mm", 16, "--report", "valve.pdf", "--json")
    assert cli("lab", "valve", "valve.csv", *flags).json["characteristic"]
    text = pdf_text((folder / "valve.pdf").read_bytes())
    for words in ("synthetic", "v = 4Q/(πD²)", "Uncertainty budget", "Readings", "ζ"):
        assert words in text


@pytest.mark.parametrize("name", lab.EXPERIMENTS)
def test_every_experiment_has_a_workbook(name):
    result = reduced(name)
    titles = {sheet["A1"].value for sheet in workbook(report.lab_report(result, "xlsx"))}
    assert {table.title for table in lab.present(result).tables if table.rows} <= titles


@pytest.mark.parametrize("name", calc.CALCULATORS)
def test_every_calculator_has_a_pdf(name):
    result = calc.calculate(name, calc.get_calculator(name).example)
    text = pdf_text(report.calculation_report(result))
    assert [line.label for line in calc.present(result).headlines if str(line.value) not in text] == []


def test_a_workbook_keeps_numbers_whole_and_shows_them_rounded(cli, folder):
    # 1 m³/h through Kv 3 loses 1/9 bar at 1000 kg/m³; 10 % on the flow is 20 % on the loss.
    flags = ("--flow-l-h", 1000, "--kv", 3, "--u", "flow_l_h=100", "--temperature-c", 4)
    assert cli("calc", "kv", *flags, "--report", "kv.xlsx").code == 0
    rows = workbook((folder / "kv.xlsx").read_bytes())["Summary"].iter_rows()
    _, value, u, _ = next(row for row in rows if row[3].value == "kPa")
    assert (value.value, u.value) == pytest.approx((100 / 9, 20 / 9), rel=1e-3)
    assert value.number_format == u.number_format == "0.0"


def test_costing_needs_no_saving_and_agrees_with_the_saved_run(cli, folder, own_store):
    installation = loads(example_text("parts-list"))
    unsaved = report.costed_with(reduced("losses"), installation)
    assert open_catalogue().search(own=True, measured=True) == []
    assert {used.origin for used in unsaved.coefficients} == {"measured"}
    reduced("losses", save="monday")
    saved = cli("solve", "parts-list.yaml", "--run", "monday", "--json").json["uncertainty"]["cost_per_year"]
    assert json.loads(unsaved.uncertainty.cost_per_year.model_dump_json()) == pytest.approx(saved)
    assert cli("report", "parts-list.yaml", "--run", "monday", "-o", "run.xlsx").code == 0
    summary = workbook((folder / "run.xlsx").read_bytes())["Summary"].iter_rows(values_only=True)
    assert next(row[1] for row in summary if row[3] == "PLN") == pytest.approx(saved["value"])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("report house.yaml -o house.docx", ".pdf or an .xlsx"),
        ("report house.yaml -o taken.xlsx", "--force"),
        ("report taken.xlsx -o taken.xlsx --force", "This is the input"),
        ("report -o a.pdf", "--run"),
        ("report --run nobody -o a.pdf", "nobody"),
        ("report house.yaml -o a.pdf --as-built", "auto"),
        ("lab losses losses.csv --rig hl210 --save x --report taken.xlsx", "--force"),
        ("lab losses losses.csv --rig hl210 --save x --installation house.yaml", "--report"),
    ],
)
def test_a_refusal_writes_and_saves_nothing(cli, folder, arguments, words):
    (folder / "taken.xlsx").write_bytes(b"mine")
    before = sorted(folder.iterdir())
    finished = cli(*arguments.split())
    assert (finished.code, words in finished.err) == (2, True), finished.err
    assert (sorted(folder.iterdir()), (folder / "taken.xlsx").read_bytes()) == (before, b"mine")
    assert open_catalogue().search(own=True, measured=True) == []


def test_the_limit_of_size():
    with pytest.raises(TooLargeError, match="5,000"):
        report.installation_report(from_data({"sections": [{"id": at} for at in range(5001)]}))


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["parts-list.yaml", "--profile", "season.csv"], "Only a design report has a season"),
        (["--run", "monday", "--as-built"], "takes no --as-built"),
    ],
)
def test_an_option_that_would_change_nothing_is_refused(cli, tmp_path, arguments, message):
    (tmp_path / "season.csv").write_text("Flow [%],Hours\n100,1000\n")
    refused = cli("report", *arguments, "-o", "a.xlsx")
    assert refused.code == 2 and message in refused.err and not (tmp_path / "a.xlsx").exists()
