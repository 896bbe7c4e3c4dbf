"""The client's and the installer's reports, and the setting sheet for a phone."""

import datetime
import io
import re
from html.parser import HTMLParser

import openpyxl
import pytest
from support.reports import pages_of, texts_in_markup, texts_of

from zetaflow import report
from zetaflow.core import InputError, use_language
from zetaflow.design import design
from zetaflow.design.sketch import Sketch, installation_of
from zetaflow.network import convert, example_text, loads, solve
from zetaflow.report.readers.handover import Handover
from zetaflow.report.readers.settings import setting_groups
from zetaflow.report.setting_sheet import setting_sheet_html

PROJECT = "\nproject: {client: Anna Żółć, address: 'Długa 5, Kraków', author: J. Nowak, date: 2026-03-01}\n"
# 1163 W at 10 K are 100 kg/h.
SMALL = """
layout: two-pipe
fluid: {supply_c: 55, return_c: 45}
plant: {at: b, pump: {flow_l_h: 120}}
sections:
  - {id: den, from: b, to: d, pipe: cu-15x1, length_m: 4, load_w: 1163, %s}
"""


def example(name):
    return loads(example_text(name) + PROJECT)


def words_for(reader, installation, **options):
    return " | ".join(texts_of(lambda: report.installation_report(installation, reader=reader, **options)))


def rows_of(installation, result):
    groups = setting_groups(Handover.of(installation, result))
    return {group.title: group.rows for group in groups}


@pytest.mark.parametrize("name", ["house", "mixed", "bungalow", "heat-pump"])
@pytest.mark.parametrize(("reader", "most"), [("client", 5), ("installer", 3)])
def test_a_house_fits_its_pages_and_cites_nothing(name, reader, most):
    with use_language("pl"):  # the longer of the two
        pages = pages_of(report.installation_report(example(name), reader=reader))
    assert len(pages) <= most
    assert [
        detail for detail in ("Anna Żółć", "Długa 5", "J. Nowak", "2026-03-01") if detail not in pages[0]
    ] == []
    assert [word for word in ("GitHub", "Wzory", "Źródła") if word in " ".join(pages)] == []


def test_a_large_house_keeps_to_three_pages():
    rooms = [
        {"name": f"Room {at}", "storey": at // 7, "area_m2": 12, "heating": "floor" if at < 7 else "radiator"}
        for at in range(14)
    ]
    sketch = Sketch.model_validate({"building": {"climate_zone": "III", "year_built": 2015}, "rooms": rooms})
    pages = pages_of(report.installation_report(installation_of(sketch), reader="installer"))
    assert len(pages) == 3
    assert "Still guessed" in pages[0]


def test_the_engineer_has_the_sources_and_no_rejected_pumps():
    text = words_for("engineer", example("mixed"))
    assert [word for word in ("Anna Żółć", "GitHub", "Formulas") if word not in text] == []
    assert design(example("mixed")).duties[0].unfit
    assert "cannot be set that low" not in text


def test_the_sheet_holds_what_the_design_chose():
    result = design(installation := example("mixed"))
    rows = rows_of(installation, result)
    presets = {valve.section: valve.setting for valve in result.settings if valve.reading_l_min is None}
    assert {row.place: row.value for row in rows["Radiators"]} == presets
    assert [(row.value, row.meaning) for row in rows["Pumps"]] == [
        (f"{duty.set_head_m:g} m", duty.mode.replace("-", " ")) for duty in result.duties
    ]
    assert rows["Regulators and mixing valves"][0].value == f"{result.regulators[0].setting:g} °C"
    flows_l_h = {terminal.id: terminal.design_flow_l_h for terminal in result.terminals}
    assert [(row.value, row.boxes) for row in rows["Floor loops"]] == [
        (f"{flows_l_h[floor.id] / floor.loops / 60:#.2g} L/min", floor.loops) for floor in result.floors
    ]


def test_the_sheet_of_a_design_as_built_is_the_same():
    designed = design(installation := example("heat-pump"))
    planned, built = (
        rows_of(installation, designed),
        rows_of(designed.installation, solve(designed.installation)),
    )
    for title in ("Pumps", "Regulators and mixing valves", "Radiators"):
        assert built[title] == planned[title]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("valve: {id: danfoss-ra-n-15, setting: 4.5}", [("4.5", "120 L/h", 1)]),
        ("valve: danfoss-ra-n-15", [("open", "120 L/h", 1)]),
        ("lockshield: {id: heimeier-regulux, setting: 2}", [("2 turns", "120 L/h", 1)]),
        ("kv: 1", [("–", "120 L/h", 0)]),
    ],
)
def test_a_valve_as_built_is_shown_as_the_file_sets_it(keys, expected):
    installation = loads(SMALL % keys)
    rows = rows_of(installation, solve(installation))
    assert [(row.value, row.flow, row.boxes) for row in rows["Radiators"]] == expected
    assert rows["Pumps"][0].value == "120 L/h"


def test_the_pdf_and_the_page_show_the_same_rows():
    result = design(installation := example("mixed"))
    on_paper, on_screen = words_for("installer", installation), setting_sheet_html(installation, result)
    rows = [row for group in rows_of(installation, result).values() for row in group]
    for cell in filter(None, (cell for row in rows for cell in row[:5])):
        assert cell in on_paper
        assert cell in texts_in_markup(on_screen)
    assert on_screen.count('type="checkbox"') == sum(row.boxes for row in rows)


def test_the_page_keeps_users_text_as_text_and_loads_nothing():
    odd = '<script>a</script>"><img src=x>\n\n*b*'
    installation = loads(SMALL % "valve: danfoss-ra-n-15")
    section = installation.sections[0].model_copy(update={"id": odd})
    installation = installation.model_copy(update={"name": odd, "sections": [section]})
    fragment, seen = setting_sheet_html(installation, solve(installation)), []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: seen.extend([tag, *dict(attributes)])
    parser.feed(fragment)
    assert set(seen) <= {*"div style h2 h3 p label span small input class lang type aria-label".split()}  # noqa: SIM905
    assert texts_in_markup(fragment).count(" ".join(odd.split())) == 2
    style = re.search("<style>(.*)</style>", fragment)[1]
    assert all(rule.startswith(".zf-sheet") for rule in style.split("}")[:-1])
    assert "\n" not in fragment and "url(" not in style


def test_the_client_is_told_which_prices_are_made_up():
    assert "made-up prices" in words_for("client", loads(example_text("mixed")))
    result = design(installation := loads(example_text("mixed")))
    prices = {material.id: 10.0 for material in result.bill.materials}
    priced = installation.model_copy(
        update={"design": installation.design.model_copy(update={"prices": prices})}
    )
    assert "made" not in words_for("client", priced).lower()


def test_the_client_gets_ranges_and_is_told_what_is_not_costed():
    result = design(example("bungalow"))
    cost, by_load = result.season.heating.cost_per_year, result.loads.high_w / result.loads.total_w - 1
    low, high = map(
        int,
        re.search(
            r"Heating, a year; likely (\d+) to (\d+)", words_for("client", example("bungalow"))
        ).groups(),
    )
    # Wider than the loads' doubt alone, and narrower than its sum with the source's.
    for share in (1 - low / cost, high / cost - 1):
        assert by_load < share < by_load + result.season.heating.efficiency_spread
    assert "most of the bill, is not costed" in words_for("client", example("mixed"))


def test_a_cold_room_is_told_to_both():
    installation = loads(SMALL % "kv: 1, radiator: {rated_w: 900}")
    client = words_for("client", installation, as_built=True)
    assert "get less heat than they need: den." in client
    assert "den | It may stay too cool" in client
    assert "does not meet" not in client and "each room in this report" not in client
    assert 'class="zf-alert"' in setting_sheet_html(installation, solve(installation))


def test_rooms_alone_have_a_clients_report_and_no_installers():
    installation = loads("rooms: [{id: a, name: Den, load_w: 1234}]")
    assert "Den | 20 | – | 1230" in words_for("client", installation)
    with pytest.raises(InputError, match="nothing to fit"):
        report.installation_report(installation, reader="installer")


def test_the_project_survives_a_workbook_and_takes_a_spreadsheets_date():
    installation = example("house")
    book = openpyxl.load_workbook(io.BytesIO(convert(installation, "a.xlsx").content))
    row = next(row for row in book["Input settings"].iter_rows() if row[4].value == "project.date")
    row[1].value, row[1].number_format = datetime.datetime(2026, 3, 1), "yyyy-mm-dd"
    book.save(saved := io.BytesIO())
    assert loads(saved.getvalue(), "a.xlsx").project == installation.project


def test_the_command_writes_the_sheet_as_a_page_or_a_workbook(cli, tmp_path):
    (file := tmp_path / "a.yaml").write_text(example_text("mixed"))
    for name in ("a.html", "a.xlsx"):
        assert cli("report", file, "--for", "installer", "-o", tmp_path / name).code == 0
    page = (tmp_path / "a.html").read_text("utf-8")
    assert page.startswith("<!doctype html>") and "width=device-width" in page
    assert "Floor loops" in {
        cell.value for cell in openpyxl.load_workbook(tmp_path / "a.xlsx")["Setting sheet"]["A"]
    }
    for flags in (["-o", tmp_path / "b.html"], ["--for", "client", "--run", "a", "-o", tmp_path / "b.pdf"]):
        assert cli("report", file, *flags).code == 2
    assert list(tmp_path.glob("b.*")) == []


def test_an_unknown_reader_is_refused():
    with pytest.raises(InputError, match="client, installer or engineer"):
        report.installation_report(example("house"), reader="owner")
