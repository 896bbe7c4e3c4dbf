"""An installer and an owner, each from an empty store, in Chromium."""

import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader
from support.browser import app, chrome, server  # noqa: F401

from zetaflow.network import loads

# ruff: noqa: F811
pytestmark = pytest.mark.browser

FLAT = {"Salon": "22", "Kuchnia": "8,5", "Sypialnia": "12", "Pokój Ani": "10", "Łazienka": "4,5"}
MAINS, ROOMS = "project.rows.mains", "project.rows.rooms"


def type_room(app, at, name, area, **picks):
    for label, text in (("Name of the room", name), ("Area [m²]", area)):
        app.fill(app.page.get_by_label(label, exact=True).nth(at), text)
    for label, option in picks.items():
        app.pick(app.page.locator(f'input[aria-label="{label.replace("_", " ")}"]').nth(at), option)


def installation(app):
    app.click("Download…")
    found = loads(app.download("Installation file (YAML)"))
    app.click("Download…")
    return {section.id: section for section in found.sections}


def test_a_flat_of_five_rooms_reaches_the_installer_in_at_most_25_actions(app):
    app.open().click("Design a system")
    app.click("A flat between others")
    app.fill("Year built", "1985")
    app.click("Next")
    for at, (name, area) in enumerate(FLAT.items()):
        type_room(app, at, name, area)
    app.click("Next")
    app.click("Design it")
    assert app.headline("Balance") == "Balanced"
    app.click("Hand over")
    pages = PdfReader(io.BytesIO(app.download("For the installer (PDF)"))).pages
    assert app.actions <= 25 and len(pages) <= 3
    text = " ".join(page.extract_text() for page in pages)
    assert all(words in text for words in (*FLAT, "Setting sheet", "Danfoss RA-N", "Still guessed"))
    app.click("Download…")
    assert b"[JUNCTIONS]" in app.download("For EPANET (INP)")
    app.click("Download…")

    app.click("Zetaflow")
    app.click("New design")
    app.page.set_viewport_size({"width": 390, "height": 844})
    app.open("setting-sheet")
    app.page.get_by_role("checkbox").last.check()
    assert "Łazienka" in app.text and app.fits_the_window()
    expect(app.reload().page.get_by_role("checkbox", checked=True)).to_have_count(1)


def test_a_mixed_house_from_the_sizes_of_its_rooms(app):
    app.open().click("Design a system")
    app.fill("Year built", "2021")
    app.click("Next")
    type_room(app, 0, "Living room", "34", Heated_by="Floor")
    type_room(app, 1, "Kitchen", "12")
    type_room(app, 2, "Bedroom", "16", Storey="First floor", Heated_by="Radiator")
    type_room(app, 3, "Bathroom", "8")
    app.click("Next")
    app.click("Design it")
    assert app.headline("Balance") == "Balanced"
    expect(app.page.locator(".zf-drawing")).to_contain_text("First floor")
    sections = installation(app)
    assert sections["Mixer"].mixer and sections["Kitchen"].floor and not sections["Bathroom"].floor
    assert sections["Kitchen"].start == sections["Living room"].start != sections["Bathroom"].start


def test_a_room_is_dragged_to_another_branch_and_the_move_undone(app):
    app.open("installation")
    with app.rerun():
        app.drawn("section", "study").drag_to(app.drawn("node", "landing"), force=True)
    expect(app.field("Branches off at")).to_have_value("landing")
    assert installation(app)["study"].start == "landing"
    with app.rerun():
        app.page.keyboard.press("ControlOrMeta+z")
    expect(app.field("Branches off at")).to_have_value("lounge")
    assert installation(app)["study"].start == "lounge" and "Still guessed" not in app.text


def test_the_drawing_works_from_the_keyboard_and_is_pale_while_the_input_is_wrong(app):
    app.open("installation")
    with app.rerun():
        app.page.locator('.zf-pick[data-id="kitchen"]').press("Enter")
    app.fill("Load [W]", "lots")
    for shown in (".zf-drawing", ".st-key-stale-answer"):
        expect(app.page.locator(shown)).to_have_css("opacity", "0.4")
    # This click ends the edit that mends the input, and it is for the file of the mended input.
    app.field("Load [W]").fill("1234")
    pages = PdfReader(io.BytesIO(app.download("Report (PDF)"))).pages
    assert any("1234 W" in page.extract_text() for page in pages)
    app.field("Load [W]").fill("999")
    for key in ("Tab", "ControlOrMeta+z"):
        with app.rerun():
            app.page.keyboard.press(key)
    expect(app.field("Load [W]")).to_have_value("1234")
    with app.rerun():
        app.page.locator('.zf-pick[data-kind="section"][data-id="riser"]').press("Delete")
    app.click("Delete them too")
    assert "for a load of 3884 W" in app.text


def test_the_tables_carry_a_name_through_ask_before_deleting_and_fill_a_new_row(app):
    app.open("installation").click("Rooms and sections")
    app.paste(MAINS, 2, 2, "upstairs")
    app.add_row(ROOMS)
    for column, text in ((0, "attic"), (2, "400"), (5, "3")):
        app.paste(ROOMS, 6, column, text)
    sections = installation(app)
    assert sections["bedroom"].start == sections["attic"].start == "upstairs"
    assert (sections["attic"].pipe, sections["attic"].valve) == ("auto", "danfoss-ra-n-15")
    app.delete_row(MAINS, 1)
    app.click("Join them to 'hall'")
    assert installation(app)["living"].start == "hall"


def test_an_owner_asks_on_a_phone(app):
    app.page.set_viewport_size({"width": 390, "height": 844})
    assert app.open().fits_the_window()
    app.click("Check a pump's cost")
    app.fill("Months a year that it runs", "12")
    # 65 W at the highest speed for 8760 h at 1 PLN/kWh is 569 PLN, and no speed draws more than the plate.
    assert 285 < float(app.page.locator(".zf-card b").first.inner_text().split()[0]) <= 570
    assert app.fits_the_window()
