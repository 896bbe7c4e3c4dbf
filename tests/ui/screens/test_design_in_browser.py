"""A designer's walk through the app, in Chromium."""

import pytest
from playwright.sync_api import expect
from support.browser import App, app, chrome, server  # noqa: F401
from support.reports import pdf_text

from zetaflow.design import design
from zetaflow.network import example_text, loads

# ruff: noqa: F811
pytestmark = pytest.mark.browser

ROOMS = "project.rows.rooms"


def test_designing_the_house_down_to_the_pdf(app):
    app.open().go("Installation")
    assert app.headline("Least pump duty").startswith("527 L/h")
    expect(app.page.locator(".zf-drawing svg")).to_be_visible()

    app.click("Rooms and sections")
    app.paste(ROOMS, 0, 2, "a lot")
    expect(app.page.get_by_role("alert")).to_contain_text("Rooms, row 1 ('kitchen'), Load [W]")
    app.paste(ROOMS, 0, 2, "1 250,0")
    # The second of these rows is new. The edit before it and the edit after it must both hold.
    app.paste(ROOMS, 5, 0, "bath\tlanding\t550\t24\tauto\t2\noffice\thall\t600\t\tauto\t4,5\tdanfoss-ra-n-15")
    app.paste(ROOMS, 2, 2, "850")
    assert "for a load of 7100 W" in app.text

    app.click("Paste rows", which=0)
    app.fill(
        "Copied cells",
        "Id\tFrom node\tLoad [W]\tPipe\tLength [m]\tValve\nłazienka 2\tlounge\t900\tauto\t3\tdanfoss-ra-n-15",
    )
    app.click("Add the rows")
    app.click("Plant and options")
    app.fill("Name of the installation", "Dom Żanety")
    app.fill("Return temperature [°C]", "40")
    # 8000 W over 15 K, at 4181 J/(kg·K) and 989 kg/m³.
    assert app.headline("Least pump duty").startswith("464 L/h")

    app.go("Pump and energy")
    app.pick("Pump mode", "constant pressure")
    app.click("Variants and payback")
    app.paste("project.rows.variants", 2, 6, "45")
    expect(app.page.get_by_role("alert")).to_contain_text("70/50 °C")
    app.click("PL")
    app.go("Instalacja")
    app.reload()
    assert "przy obciążeniu 8000 W" in app.text and "stałe ciśnienie" in app.text

    report = pdf_text(app.download("Raport (PDF)"))
    assert all(words in report for words in ("Dom Żanety", "łazienka 2", "office", "464", "70/50 °C"))
    app.click("Pobierz…")
    for button, name in (("Plik instalacji (YAML)", "a.yaml"), ("Skoroszyt do edycji (XLSX)", "a.xlsx")):
        assert sum(section.load_w or 0 for section in loads(app.download(button), name).sections) == 8000


def test_a_second_tab_starts_from_the_draft_and_cannot_overwrite_the_first(app):
    app.open("installation").click("Plant and options")
    app.click("Save…")
    app.click("Save the project")
    other = App(app.page.context.new_page(), app.url).open("installation")
    other.fill("Supply temperature [°C]", "60")
    other.click("Save…")
    other.click("Save the project")
    assert "revision 2" in other.text

    app.page.bring_to_front()
    expect(app.reload().field("Supply temperature [°C]")).to_have_value("55")
    app.click("Save…")
    expect(app.page.get_by_text("which your edits do not build on")).to_be_visible()


def test_names_in_a_file_stay_text(app, tmp_path):
    name = "<b>x</b> **y** [z](/a) :red[r] $1$ :smile: www.a.invalid"
    text = example_text("house").replace("Two-storey house", f"'{name}'").replace("kitchen", "'<i>k</i>'")
    (tmp_path / "odd.yaml").write_text(text, "utf-8")
    app.open("installation").click("Open…")
    app.click("From a file")
    app.upload(tmp_path / "odd.yaml")
    expect(app.page.get_by_role("heading", level=1)).to_have_text(name)
    expect(app.page.get_by_role("cell", name="<i>k</i>").first).to_be_visible()

    app.click("Save…")
    app.click("Save the project")
    app.click("Open…")
    app.click("Saved project")
    app.page.get_by_text("Delete this project").click()
    label = app.page.get_by_role("button", name="and all its revisions")
    assert (
        label.text_content().replace("\N{WORD JOINER}", "")
        == f"Delete '{name}' and all its revisions for good"
    )
    assert label.locator("a, b, strong, .katex").count() == 0


def test_a_sheet_fills_the_season(app, tmp_path):
    (tmp_path / "season.csv").write_text(
        "Przepływ [%];Godziny;Cena [zł/kWh]\n100;1000;2,0\n0;3000;1\n", "utf-8"
    )
    app.open("energy").click("Season and tariff")
    app.upload(tmp_path / "season.csv")
    expect(app.page.get_by_text("The season is 1,000 h of pumping")).to_be_visible()
    # 1000 h at 2 PLN/kWh, against the year's 4380 h at 1.
    full_year = design(loads(example_text("house"))).as_built.energy.cost_per_year
    assert float(app.headline("Cost over the season at η = 0.7").split()[0]) == pytest.approx(
        full_year * 2000 / 4380, rel=0.01
    )


def test_a_report_holds_the_edit_that_its_click_ends(app):
    app.open("estimate").field("Flow [L/h]").fill("300")
    report = pdf_text(app.download("Report (PDF)"))
    assert "300 L/h" in report and "600 L/h" not in report


def test_a_hasty_estimate_is_kept_and_becomes_an_installation(app):
    app.open("estimate").field("Flow [L/h]").fill("450,5")
    # No waiting here: the page is left while it is still busy with the first edit.
    app.field("Water temperature [°C]").fill("30")
    app.page.get_by_role("button", name="Pump and energy").click()
    expect(app.page.get_by_text("Pumps and modes", exact=True)).to_be_visible()
    app.settled().go("Quick estimate")
    expect(app.field("Water temperature [°C]")).to_have_value("30")
    loss = app.headline("Pressure loss")
    app.click("Open as an installation")
    expect(app.page.locator(".zf-card").filter(has_text="Pump pressure")).to_contain_text(loss)
    assert float(loss.partition(" ±")[0]) < 37.7
