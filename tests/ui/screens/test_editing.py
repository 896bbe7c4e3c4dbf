"""Edits beside the drawing and in the tables, without a browser."""

import random
import re
from copy import deepcopy

import pytest
from support.pages import draft_of, open_page, text_of

from zetaflow.catalogue import open_catalogue
from zetaflow.network import loads

pytestmark = pytest.mark.usefixtures("own_store")

ROOMS, MAINS, LOADS = "project.rows.rooms", "project.rows.mains", "project.rows.loads"


def template(name, *picked):
    page = open_page("installation", **{"open.template": name})
    click(page, "Open the template", "menu-open")
    draft_of(page)["installation.picked"] = list(picked)
    return page.run()


def click(page, label, popover=None):
    for _ in range(bool(popover)):
        page.session_state[popover] = True
        page.run().session_state[popover] = True
    return next(button for button in page.button if button.label.replace("\\", "") == label).click().run()


def field(page, label):
    return next(w for w in (*page.text_input, *page.selectbox) if w.label.replace("\\", "") == label)


def saved(page):
    draft_of(page)["project.save.name"] = "mine"
    click(page, "Save the project", "menu-save")
    return loads(open_catalogue().projects.get("mine").text)


def starts(page):
    return {row["id"]: row["from"] for key in (MAINS, ROOMS) for row in draft_of(page)[key]}


def test_a_picked_room_shows_its_figures_and_takes_an_edit_that_can_be_undone_and_redone():
    page = template("house", "section", "kitchen")
    # 900 W over 10 K is 0.02153 kg/s, and at 988 kg/m³ that is 78.4 L/h.
    assert "L/h of 78.4 L/h" in text_of(page)
    assert "for a load of 6150 W" in text_of(field(page, "Load [W]").set_value("1000").run())
    assert "for a load of 6250 W" in text_of(field(page, "Load [W]").set_value("1,1 kW").run())
    for button, load_w in [("undo", 6150), ("undo", 6050), ("undo", 6050), ("redo", 6150)]:
        assert f"for a load of {load_w} W" in text_of(page.button(key=button).click().run())
    field(page, "Load [W]").set_value("800").run()
    assert "for a load of 5950 W" in text_of(page.button(key="redo").click().run())


def test_the_last_good_result_stays_while_the_input_is_wrong_but_not_for_another_project():
    page = field(template("house", "section", "kitchen"), "Load [W]").set_value("lots").run()
    assert "'lots' is not a number" in text_of(page) and "for a load of 6050 W" in text_of(page)
    assert "because the input needs mending" in text_of(page.button(key="report-pdf").click().run())
    draft_of(page)["open.template"] = "starter"
    click(page, "Open the template", "menu-open")
    draft_of(page)["open.from"] = "unsaved"
    text = text_of(click(page, "Bring back the edits set aside", "menu-open"))
    assert "'lots' is not a number" in text and "for a load of" not in text


def test_a_name_carries_through_to_the_room_and_its_neighbours():
    house = saved(field(template("rooms", "section", "bedroom"), "Name").set_value("Sypialnia; 1").run())
    section = next(section for section in house.sections if section.id == "Sypialnia; 1")
    assert (section.room, section.end) == ("Sypialnia; 1", "Sypialnia; 1")
    assert house.rooms[-1].elements[-1].beyond == "Sypialnia; 1"


def test_a_junction_is_renamed_everywhere_but_not_to_a_name_in_use():
    page = field(template("mixed", "node", "landing"), "Name").set_value("hall").run()
    assert "'hall' is in use" in text_of(page) and starts(page)["bedroom"] == "landing"
    field(page, "Length [m]").set_value("5.5").run()
    house = saved(field(page, "Name").set_value("Upstairs").run())
    assert house.sections[1].length_m == 5.5
    assert house.nodes["Upstairs"].manifold
    assert sum("Upstairs" in (section.start, section.end) for section in house.sections) == 4


def test_a_section_moves_anywhere_but_beyond_itself_and_its_length_becomes_a_guess():
    page = template("house", "section", "ground")
    assert field(page, "Branches off at").options == ["boiler", "hall", "landing"]
    assert "pipe lengths (1)" in text_of(field(page, "Branches off at").set_value("landing").run())
    assert starts(page)["ground"] == "landing" and field(page, "Length [m]").value == "≈ 6"
    assert "Still guessed" not in text_of(field(page, "Length [m]").set_value("7").run())


@pytest.mark.parametrize(
    ("choice", "load_w", "living"),
    [("all", 3400, None), ("rejoin", 6050, "hall"), ("keep", 6050, "lounge")],
)
def test_deleting_a_branch_asks_about_what_hangs_on_it(choice, load_w, living):
    page = click(template("house", "node", "lounge"), "Delete")
    assert "These hang on 'ground': 'living', 'study'" in text_of(page) and "ground" in starts(page)
    text = text_of(page.button(key=f"delete-{choice}").click().run())
    assert f"for a load of {load_w} W" in text and "These hang on" not in text and "needs mending" not in text
    assert starts(page).get("living") == living and ("ground" in starts(page)) == (choice == "keep")


def test_a_room_goes_with_its_last_radiator():
    page = click(template("rooms", "section", "living-1"), "Delete")
    assert "living" in [row["id"] for row in draft_of(page)[LOADS]]
    draft_of(page)["installation.picked"] = ["section", "living-2"]
    assert "living" not in [room.id for room in saved(click(page.run(), "Delete")).rooms]


def test_a_new_room_takes_after_its_neighbour():
    page = template("rooms", "section", "study")
    draft_of(page).update({"installation.add.name": "Shower", "installation.add.area_m2": 5.5})
    house = saved(click(page, "Add it", "add-room"))
    section, room = house.sections[-1], house.rooms[-1]
    assert (section.start, section.pipe, section.valve, section.guessed) == (
        "lounge",
        "auto",
        "danfoss-ra-n-15",
        True,
    )
    # Half of the study's 11 m², 6.5 m of wall and 1.8 m² of window.
    assert (room.outer_wall_m, room.window_m2, room.below, room.room_c) == (3.2, 0.9, "ground", 24)


def test_a_mixing_group_with_a_floor_is_added_to_a_house_of_radiators():
    page = template("house", "node", "hall")
    draft_of(page).update({"installation.add.name": "Floors", "installation.add.kind": "mixer"})
    click(page, "Add it", "add-branch")
    given = {"name": "Porch", "by": "floor", "area_m2": 12, "load_w": 600}
    draft_of(page).update({f"installation.add.{key}": value for key, value in given.items()})
    text = text_of(click(page, "Add it", "add-room"))
    assert "for a load of 6650 W" in text and "Loop meter" in text and "Balanced" in text


def test_a_header_comes_with_a_pump_for_what_lies_beyond_it():
    page = template("house", "node", "hall")
    draft_of(page).update({"installation.add.name": "Buffer", "installation.add.kind": "header"})
    assert "Balanced" in text_of(click(page, "Add it", "add-branch"))
    assert {starts(page)[name] for name in ("kitchen", "ground", "riser")} == {"Buffer: pump"}


def test_guessed_walls_follow_the_area_and_measured_ones_do_not():
    page = template("rooms", "section", "kitchen")
    field(page, "Windows [m²]").set_value("~2.2").run()
    field(page, "Area [m²]").set_value("24").run()
    assert [field(page, label).value for label in ("Outer wall [m]", "Windows [m²]")] == ["7", "≈ 4.4"]


def test_pasted_rooms_take_the_storey_above_them_and_a_strange_one_is_named():
    rows = [{"name": "Laundry", "load_w": 300, "storey": "-1"}, {"name": "Store", "load_w": 200}]
    page = open_page("new-design", **{"new.step": "rooms", "new.rooms": rows})
    assert [box.value for box in page.selectbox if box.label == "Storey"][:3] == ["Basement"] * 3
    draft_of(page)["new.rooms"][1]["heating"] = "stove"
    assert "Rooms, row 2, Heated by: 'stove' is not in the list" in text_of(page.run())


def test_a_meter_is_added_to_one_pipe_and_a_bend_to_both():
    page = template("house", "section", "main")
    for part in ("Strainer, clean, in one pipe only", "Bend 90°"):
        field(page, "Add a part or a property").set_value(part).run()
    main = saved(page).sections[0]
    assert (main.parts_once, main.parts["bend"]) == ({"strainer": 1}, 1)


def random_edit(page, draw):
    picker = field(page, "Picked")
    picker.set_value(draw.choice(picker.options)).run()
    name, labels = f"new {draw.random():.6f}", {w.label for w in (*page.button, *page.selectbox)}
    action = draw.choice(["rename", "move", "delete", "room", "branch"])
    if action == "move" and "Branches off at" in labels:
        field(page, "Branches off at").set_value(draw.choice(field(page, "Branches off at").options)).run()
    elif action == "delete" and "Delete" in labels:
        if answers := [button for button in click(page, "Delete").button if "delete-" in (button.key or "")]:
            draw.choice(answers).click().run()
    elif action in ("room", "branch") and "Branches off at" in labels:
        kind = draw.choice(["junction", "manifold", "overflow", "header"])
        given = {"name": name, "load_w": 500, "area_m2": 10, "kind": kind}
        draft_of(page).update({f"installation.add.{key}": value for key, value in given.items()})
        click(page, "Add it", f"add-{action}")
    else:
        field(page, "Name").set_value(name).run()


@pytest.mark.parametrize(("name", "seed"), [("rooms", 1), ("mixed", 2), ("starter", 3)])
def test_any_run_of_edits_leaves_no_loose_name_and_is_undone_whole(name, seed):
    page, draw = template(name), random.Random(seed)

    def rows():
        return deepcopy({key: v for key, v in draft_of(page).items() if ".rows." in key or ".set." in key})

    first = rows()
    for _ in range(5):
        random_edit(page, draw)
        assert not re.search("There is no room|No section starts|used twice|neither another", text_of(page))
    assert rows() != first
    for _ in range(5):
        page.button(key="undo").click().run()
    assert rows() == first


def test_pick_lists_hold_names_of_what_fits():
    room, main = template("house", "section", "kitchen"), template("house", "section", "main")
    assert "Danfoss RA-N" in field(room, "Valve").value
    assert not re.search("HL 210|Gate|Check|Multidis", " ".join(field(room, "Valve").options))
    assert all("Copper" in name for name in field(main, "Pipe").options[2:])
    assert not re.search(
        "Threaded elbow|Tee|heat pump|Radiator", " ".join(field(main, "Add a part or a property").options)
    )


@pytest.mark.parametrize("language", ["en", "pl"])
@pytest.mark.parametrize("name", ["mixed", "heat-pump", "starter"])
def test_no_page_shows_a_catalogue_id_or_a_key(name, language):
    page = template(name)
    ids = [part.id for part in open_catalogue().search() if re.search(r"-.*\d|-.*-", part.id)]
    for tab in ("schematic", "pressure", "pump", "sizes", "materials", "sources", "handover"):
        draft_of(page).update({"installation.tab": tab, "language": language})
        words = set(re.findall(r"[\w.:-]*\w", re.sub(r"https?://\S+", "", text_of(page.run()))))
        assert not words & set(ids), tab
        assert not [word for word in words if re.search(r":(return|supply)|[a-z]{3}_[a-z]+\b", word)], tab


def test_the_steps_name_what_is_missing_or_wrong():
    page = open_page("new-design", **{"new.step": "pipework"})
    assert "Add at least one room" in text_of(click(page, "Design it"))
    draft_of(page)["new.rooms"] = [
        {"name": "Hall", "area_m2": 9},
        {"storey": "0"},
        {"name": "Bath", "area_m2": "big"},
    ]
    assert "Rooms, row 3, Area [m²]: 'big' is not a number" in text_of(click(page, "Design it"))
    draft_of(page)["new.rooms"].pop()
    assert "Give the year built" in text_of(click(page, "Design it"))


def test_a_figure_that_is_left_to_the_design_says_so_and_can_be_left_again():
    page = template("bungalow", "section", "living")
    assert field(page, "Pipe spacing [m]").value == "the design picks"
    field(page, "Pipe spacing [m]").set_value("0.3").run()
    field(page, "Pipe spacing [m]").set_value("The design picks").run()
    assert saved(page).sections[1].floor.spacing_m == "auto"


def test_a_room_that_stays_cool_is_named_in_the_first_card():
    page = template("bungalow", "section", "bathroom")
    assert "Balance Balanced" in text_of(page)
    assert "Balance Short of heat bathroom" in text_of(field(page, "Heated floor [m²]").set_value("3").run())
