"""The Installation and the Pump and energy pages, without a browser."""

import re

import pytest
from support.pages import draft_of, open_page, text_of

from zetaflow.catalogue import open_catalogue
from zetaflow.design import design
from zetaflow.network import example_names, example_text, loads
from zetaflow.network.formats.writing import to_data, to_yaml

pytestmark = pytest.mark.usefixtures("own_store")

ROOMS, MAINS = "project.rows.rooms", "project.rows.mains"


def press(page, menu, label):
    page.session_state[f"menu-{menu}"] = True
    page.run()
    page.session_state[f"menu-{menu}"] = True
    next(button for button in page.button if button.label == label).click().run()
    return page


def from_template(name, path="installation"):
    return press(open_page(path, **{"open.template": name}), "open", "Open the template")


def saved(name, revision=None):
    return loads(open_catalogue().projects.get(name, revision).text)


def test_it_opens_on_the_designed_house():
    text = text_of(open_page("installation"))
    # 6050 W over 10 K is 0.1447 kg/s, and at 988 kg/m³ that is 527 L/h.
    assert "527 L/h" in text and "for a load of 6050 W" in text and "Setting sheet" in text


@pytest.mark.parametrize("name", example_names())
def test_a_template_comes_out_of_the_tables_as_it_went_in(name):
    page = from_template(name)
    assert "needs mending" not in text_of(page)
    press(page, "save", "Save the project")
    original = loads(example_text(name))
    assert to_data(saved(original.name)) == to_data(original)


@pytest.mark.parametrize(("name", "language"), [("house", "pl"), ("starter", "en"), ("parts-list", "en")])
@pytest.mark.parametrize(
    ("path", "tabs"),
    [
        ("installation", ["rooms", "options", "pressure", "pump", "sizes", "materials", "sources"]),
        ("energy", ["pumps", "variants", "season", "heat", "uncertainty", "prices"]),
    ],
)
def test_every_tab_shows_without_an_error(name, language, path, tabs):
    page = from_template(name, path)
    for tab in tabs:
        draft_of(page).update({f"{path}.tab": tab, "language": language})
        text = text_of(page.run())
        assert not any('role="alert"' in element.proto.body for element in page.get("html")), (tab, text)
        assert "PLN" in text


def test_errors_name_their_row_and_column_and_the_edits_stay():
    page = open_page("installation")
    draft_of(page)[ROOMS][1]["load_w"] = "lots"
    draft_of(page)[MAINS][2]["part:elbow"] = -1
    draft_of(page)[MAINS].insert(0, {})
    draft_of(page)[ROOMS][4]["valve"] = "danfos-ra-n-15"
    draft_of(page)["project.set.energy.efficiency"] = 70
    text = text_of(page.run())
    assert "Rooms, row 2 ('living'), Load [W]: 'lots' is not a number" in text
    assert "Sections, row 4 ('riser'), Elbow 90°: '-1' is too small" in text
    assert (
        "Rooms, row 5 ('nursery'), Valve: " in text
        and "Did you mean 'Danfoss RA-N thermostatic valve, DN 15'?" in text
    )
    assert "Pump efficiency, 0 to 1: '70' is too large" in text
    assert draft_of(page)[ROOMS][1]["load_w"] == "lots"


def test_a_fault_of_the_whole_fluid_is_placed_in_polish():
    page = open_page("installation", language="pl")
    draft_of(page)["project.set.fluid.return_c"] = 60
    assert "Czynnik: „Temperatura zasilania" in text_of(page.run())


def test_a_catalogue_pump_as_built_shows_the_command_line_s_real_cost(cli, tmp_path):
    path = tmp_path / "built.yaml"
    path.write_text(to_yaml(design(loads(example_text("house"))).installation), "utf-8")
    open_catalogue().projects.save("built", path.read_text("utf-8"), None)
    solved = cli("solve", path, "--json").json
    energy, cost = solved["energy"], solved["uncertainty"]["cost_per_year"]
    text = text_of(press(open_page("installation", **{"open.from": "project"}), "open", "Open the project"))
    assert f"at the real draw {energy['electrical_cost_per_year']:.0f} PLN" in text
    assert f"Yearly cost at η = 0.7 {cost['value']:.1f} ± {cost['high'] - cost['value']:.1f} PLN" in text


def test_a_room_needs_its_load():
    page = open_page("installation")
    draft_of(page)[ROOMS].append({"id": "attic", "from": "landing", "pipe": "auto", "length_m": 2})
    assert "Rooms, row 7 ('attic'), Load [W]: Fill this in." in text_of(page.run())


def test_an_untouched_template_follows_the_language_and_an_edited_one_stays():
    page = open_page("installation", language="pl")
    assert "kuchnia" in text_of(page) and re.search(r"l/h, \d,\d+ ± \d,\d+ m", text_of(page))
    draft_of(page)[ROOMS][0]["load_w"] = 950
    draft_of(page)["language"] = "en"
    assert "kuchnia" in text_of(page.run()) and "for a load of 6100 W" in text_of(page)


def test_unsaved_work_outlives_any_number_of_things_opened_after_it():
    page = open_page("installation", **{"open.template": "manifold"})
    draft_of(page)[ROOMS][0]["load_w"] = 950
    assert "Bungalow with a manifold" in text_of(press(page, "open", "Open the template"))
    draft_of(page).update({"project.set.name": "Second", "open.template": "starter"})
    for _ in range(2):
        assert "Two radiators" in text_of(press(page, "open", "Open the template"))
    (_, second, _), (key, first, _) = draft_of(page)["set-aside"]
    assert (second, first) == ("Second", "Two-storey house")
    draft_of(page).update({"open.from": "unsaved", "open.unsaved": key})
    assert "for a load of 6100 W" in text_of(press(page, "open", "Bring back the edits set aside"))
    assert [name for _, name, _ in draft_of(page)["set-aside"]] == ["Second"]


def test_what_the_first_release_set_aside_comes_back():
    page = open_page("installation")
    earlier = {key: value for key, value in draft_of(page).items() if key.startswith("project.")}
    draft_of(page).update({"set-aside": earlier | {"project.set.name": "Old"}, "open.from": "unsaved"})
    assert "Old Not saved" in text_of(press(page, "open", "Bring back the edits set aside"))


def test_two_tabs_do_not_overwrite_each_other_in_silence():
    first = press(open_page("installation"), "save", "Save the project")
    second = press(open_page("installation", **{"open.from": "project"}), "open", "Open the project")
    draft_of(first)[ROOMS][0]["load_w"], draft_of(second)[ROOMS][0]["load_w"] = 1000, 1100
    second.session_state["menu-save"] = True
    seen = next(button for button in second.run().button if button.label == "Save the project")
    assert "revision 2" in text_of(press(first, "save", "Save the project"))

    second.session_state["menu-save"] = True
    seen.click().run()
    assert "has a revision 2" in text_of(second) and "with unsaved edits" in text_of(second)
    assert open_catalogue().projects.get("Two-storey house").version == 2
    press(second, "save", "Save after revision 2")
    assert [saved("Two-storey house", at).sections[3].load_w for at in (1, 2, 3)] == [900, 1000, 1100]


def test_an_earlier_revision_opens_and_is_saved_as_the_newest():
    page = press(open_page("installation"), "save", "Save the project")
    draft_of(page)[ROOMS][0]["load_w"] = 1000
    press(page, "save", "Save the project")
    draft_of(page).update({"open.from": "project", "open.revision.Two-storey house.2": 1})
    assert "for a load of 6050 W" in text_of(press(page, "open", "Open the project"))
    assert "revision 3" in text_of(press(page, "save", "Save the project"))


def test_a_tab_that_opens_another_s_draft_leaves_it_as_it_was():
    first = open_page("installation", **{"project.set.name": "Mine"})
    key = first.session_state["tab"].key
    second = open_page("installation", query={"draft": key})
    assert "Mine" in text_of(second)
    draft_of(second)["project.set.name"] = "Theirs"
    second.run()
    assert open_catalogue().drafts.get(key)["project.set.name"] == "Mine"
    assert open_catalogue().drafts.get(second.session_state["tab"].key)["project.set.name"] == "Theirs"


def test_the_season_table_and_the_tariff_set_the_cost():
    page = from_template("starter", "energy")
    draft_of(page)["energy.tab"] = "season"
    draft_of(page)["project.rows.season"] = [{"flow_percent": 100, "hours": 1000, "price_per_kwh": 2}]
    text = text_of(page.run())
    # A watt for 1000 h is a kWh.
    power_w, cost = (
        float(re.search(f"{label} ([0-9.]+)", text)[1]) for label in ("Pump power", "season at η = 0.7")
    )
    assert cost == pytest.approx(2 * power_w, abs=0.015)


def test_drivers_say_what_they_assume():
    page = open_page("energy", **{"energy.tab": "uncertainty"})
    assert "with spreads assumed where a source states no uncertainty" in text_of(page)
    page.text_input(key="project.set.unstated_u_percent-en").set_value("15").run()
    page.checkbox(key="energy.sampled-en").check().run()
    assert "It assumes a standard uncertainty of 15 %" in text_of(page)
    assert "Monte Carlo, 2,000 samples" in text_of(page)
