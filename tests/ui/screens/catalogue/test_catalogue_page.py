import pytest
from support.pages import draft_of, open_page, press, text_of

from zetaflow.catalogue import Component, Value, open_catalogue

pytestmark = pytest.mark.usefixtures("own_store")

MARKUP = "<b>x</b> *y* {z} =1+1"


def own_valve():
    kv = Value(quantity="kv", origin="reference", value=2.5, source="A data sheet", cites="A test")
    return open_catalogue().entries.add(
        Component(id="my-valve", kind="globe-valve", name="Mine", values=(kv,))
    )


def editing(id):
    page = open_page("catalogue", **{"catalogue.shown": id})
    press(page, "My values" if open_catalogue().get(id).builtin else "Edit")
    return page


def test_every_tab_opens_in_polish():
    page = open_page("catalogue", language="pl")
    for tab, words in {"components": "Źródła", "add": "Twoje wartości", "exchange": "Eksport"}.items():
        draft_of(page)["catalogue.tab"] = tab
        assert words in text_of(page.run())
    draft_of(page)["catalogue.tab"] = "overview"
    assert "zakres typowy" in text_of(page.run()) and page.get("vega_lite_chart")


def test_a_search_shows_the_values_with_their_sources():
    page = open_page(
        "catalogue", **{"catalogue.search": "danfoss ra-n 15", "catalogue.kind": "thermostatic-valve"}
    )
    assert "danfoss-ra-n-15" in text_of(page) and "Seen in" in text_of(page)
    assert "Kv against the setting" in page.get("vega_lite_chart")[0].proto.spec
    page.text_input("catalogue.search-en").input("no such thing").run()
    assert "No component matches" in text_of(page)


def test_adding_lists_every_problem_and_then_stores_the_component():
    typed = {
        "id": "My Valve",
        "kind": "globe-valve",
        "name": MARKUP,
        "rows": [{"quantity": "kv", "value": "x"}],
    }
    page = open_page(
        "catalogue", **{"catalogue.tab": "add"}, **{f"catalogue.new.{k}": v for k, v in typed.items()}
    )
    press(page, "Add to the catalogue")
    assert "Id: An id is" in text_of(page) and "Row 1, Value: 'x' is not a number" in text_of(page)
    draft_of(page).update(
        {"catalogue.new.id": "mine", "catalogue.new.rows": [{"quantity": "kv", "value": 4.0}]}
    )
    press(page.run(), "Add to the catalogue")
    assert MARKUP in text_of(page)
    assert [(value.quantity, value.value) for value in open_catalogue().get("mine").values] == [("kv", 4.0)]


def test_an_edit_keeps_what_the_form_does_not_show():
    before = own_valve()
    page = editing("my-valve")
    page.text_input("catalogue.edited.name-en").input("Renamed").run()
    press(page, "Save the changes")
    assert open_catalogue().get("my-valve") == before.model_copy(update={"name": "Renamed", "version": 2})


def test_a_stale_edit_is_refused_and_kept():
    stored = own_valve()
    page = editing("my-valve")
    page.text_input("catalogue.edited.name-en").input("From this tab").run()
    open_catalogue().entries.update(stored.model_copy(update={"name": "From another"}))
    press(page, "Save the changes")
    assert "changed elsewhere" in text_of(page) and open_catalogue().get("my-valve").name == "From another"
    assert page.text_input("catalogue.edited.name-en").value == "From this tab"
    press(page, "Load it again")
    assert page.text_input("catalogue.edited.name-en").value == "From another"


def test_a_built_in_component_takes_a_value_beside_its_own():
    before = open_catalogue().get("elbow-90").values
    page = editing("elbow-90")
    draft_of(page)["catalogue.edited.rows"] = [{"quantity": "zeta", "value": 0.9}]
    press(page.run(), "Save the changes")
    *kept, added = open_catalogue().get("elbow-90").values
    assert tuple(kept) == before and (added.value, added.builtin) == (0.9, False)


@pytest.mark.parametrize("id", ["danfoss-ra-n-15", "circulator-25-6", "cu-15x1", "elbow-90"])
def test_a_copy_has_the_values_of_its_original(id):
    page = open_page("catalogue", **{"catalogue.shown": id})
    press(page, "Copy")
    press(page, "Add to the catalogue")
    original, copy = (
        [(v.quantity, v.value) for v in open_catalogue().get(i).values] for i in (id, f"my-{id}")
    )
    assert copy == original


def test_a_deletion_that_another_tab_overtook_deletes_nothing():
    stored = own_valve()
    page = open_page("catalogue")
    open_catalogue().entries.update(stored.model_copy(update={"name": "From another"}))
    press(page, "Delete the component")
    assert open_catalogue().find(["my-valve"])
    press(page, "Delete the component")
    assert not open_catalogue().find(["my-valve"])


def test_an_import_asks_before_it_replaces():
    own_valve()
    page = open_page("catalogue", **{"catalogue.tab": "exchange"})
    page.file_uploader[0].set_value(("mine.csv", b"id;kind;kv\nmy-valve;globe-valve;3,2\n", "text/csv")).run()
    press(page, "Import the file")
    assert "Choose above" in text_of(page) and "--replace" not in text_of(page)
    draft_of(page)["catalogue.existing"] = "replace"
    press(page.run(), "Import the file")
    assert [value.value for value in open_catalogue().get("my-valve").values] == [3.2]
