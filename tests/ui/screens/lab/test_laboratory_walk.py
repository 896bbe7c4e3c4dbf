"""From a measurement card to the yearly cost, in a real browser."""

import math
from pathlib import Path

import pytest
from playwright.sync_api import expect
from support.browser import app, chrome, server  # noqa: F401
from support.reports import pdf_text

from zetaflow.catalogue import open_catalogue
from zetaflow.sheets import read_workbook

pytestmark = pytest.mark.browser

CARD = Path(__file__).parents[3] / "lab" / "cases" / "card.csv"
RUN = "Group <b>3</b> *A*"


def cost_by_hand():
    """The example loop at 600 L/h and 20 °C, with the card's coefficients from expected.json."""
    wide = 0.04505 * 30 / 0.026 + 12 * 2.48952 + 5 * 1.89319
    narrow = 0.03244 * 20 / 0.016 + 6 * 1.0342 + 5 * 7.27725 + 4 * (0.93263 + 0.5911 + 0.50783)
    flow = 600 / 3.6e6
    loss = sum(k * 998.2 / 2 * (4 * flow / math.pi / d**2) ** 2 for k, d in ((wide, 0.026), (narrow, 0.016)))
    return loss * flow / 0.7 * 4380 / 1000


def test_a_card_is_uploaded_compared_saved_costed_and_reported(app, server):  # noqa: F811
    app.open("laboratory")
    assert "readings are synthetic" in app.text
    app.click("File")
    app.upload(CARD)
    assert "7.277 ±" in app.text and "synthetic" not in app.text

    app.click("PL")
    app.go("Katalog")
    app.go("Laboratorium")
    app.click("EN")
    assert "7.277 ±" in app.reload().text

    app.click("Comparison")
    expect(app.page.locator("[data-testid=stVegaLiteChart]").get_by_text("Typical range")).to_be_visible()
    assert "above the range" in app.text

    app.click("Save and report")
    app.fill("Name of the run", RUN)
    app.click("Save the run")
    assert f"The run '{RUN}' is saved" in app.text
    assert open_catalogue(server.store).runs.sheet(RUN) == CARD.read_bytes()

    app.pick("Installation to cost with these results", "Example loop")
    assert "± is the 95 % interval" in app.text
    report = pdf_text(app.download("Report (PDF)"))
    assert "7.277 ±" in report and "Parts-list loop" in report

    app.click("Cost with these values")
    cost = app.headline("Yearly cost")
    assert float(cost.split()[0]) == pytest.approx(cost_by_hand(), rel=0.01)
    estimate = pdf_text(app.download("Report (PDF)"))
    assert cost.split()[0] in estimate and RUN in estimate


def test_readings_are_pasted_into_the_card(app):  # noqa: F811
    """720 L/h in 16 mm has a velocity head of 50.45 mm, so these losses give ζ = 2."""
    app.open("laboratory")
    app.click("Card")
    app.pick("Rig", "No rig")
    app.fill("Bore, mm", "16")
    app.paste("lab.losses.readings", 0, 1, "360\t525,2\t500\n720\t600,9\t500\n1080\t727,0\t500")
    assert float(app.headline("ζ").split()[0]) == pytest.approx(2, abs=0.005)
    card = read_workbook(app.download("Blank card (xlsx)"), "card.xlsx")
    assert ["Series", "Flow [L/h]", "h1 [mm]", "h2 [mm]"] in card.worksheets[0].rows


def test_a_component_is_chosen_by_a_click_on_its_row(app):  # noqa: F811
    app.open("catalogue")
    app.fill("Search", "copper 15")
    table = app.page.locator("[data-testid=stDataFrame]")
    second = table.locator("tbody tr").nth(1).locator("td").first.text_content()
    with app.rerun():
        table.click(position={"x": 100, "y": 80})
    expect(app.page.get_by_role("heading", name=second)).to_be_visible()
