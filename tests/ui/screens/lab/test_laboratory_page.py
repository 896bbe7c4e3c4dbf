import json
from pathlib import Path

import pytest
from support.pages import draft_of, open_page, press, text_of

from zetaflow.catalogue import open_catalogue
from zetaflow.core.language import tr, use_language
from zetaflow.lab import EXPERIMENTS, get_experiment

CASES = Path(__file__).parents[3] / "lab" / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())["card"]
MARKUP = "<b>x</b> *y* {z} =1+1"


def set_draft(page, **values):
    draft_of(page).update(values)
    return page.run()


def upload(page, name, data):
    page.file_uploader[0].set_value((name, data, "text/csv")).run()


def with_card(name, **draft):
    page = open_page("laboratory", **{"lab.losses.source": "file"}, **draft)
    upload(page, name, (CASES / name).read_bytes())
    return page


def coefficient(page, element):
    """The measured value in the element's row of the results."""
    return float(text_of(page).split(f" {element} ")[1].split(" ± ")[0].split()[-1].replace(",", "."))


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_experiment_opens_on_a_synthetic_example_in_both_languages(name):
    path, key = (
        ("laboratory", "lab.laboratory") if name in EXPERIMENTS[:5] else ("experiments", "lab.further")
    )
    page = open_page(path, **{key: name})
    for language, synthetic in (("en", "readings are synthetic"), ("pl", "odczyty są syntetyczne")):
        text = text_of(set_draft(page, language=language))
        with use_language(language):
            assert tr(get_experiment(name).title) in text
        assert synthetic in text and " ± " in text and " --" not in text
        assert name == "losses" or page.get("vega_lite_chart")


def test_every_tab_shows_its_content():
    page = open_page("laboratory")
    for tab, words in {
        "charts": "Points of R1",
        "comparison": "above the range",
        "points": "1060",
        "sheet": "Points read: 10",
        "rig": "hl210-gate-valve",
        "formulas": "ζ = 2ga",
        "save": "Laboratory report",
    }.items():
        assert words in text_of(set_draft(page, **{"lab.losses.tab-example": tab}))
    assert "Przepływ, l/h" in text_of(set_draft(page, language="pl", **{"lab.losses.tab-example": "points"}))


def test_an_upload_outlives_the_language_and_the_example():
    page = with_card("card.csv")
    set_draft(page, **{"lab.losses.source": "example"})
    set_draft(page, language="pl", **{"lab.losses.source": "file"})
    assert coefficient(page, "R7") == pytest.approx(EXPECTED["R7"], abs=1e-3)
    assert "syntetyczne" not in text_of(page)


def test_the_examples_bore_is_not_taken_for_the_users():
    page = open_page("laboratory", **{"lab.laboratory": "valve", "lab.valve.source": "file"})
    upload(page, "valve.csv", (CASES / "valve.csv").read_bytes())
    assert "Fill in on the left: Bore, mm" in text_of(page) and "Kvs 3" not in text_of(page)
    page.text_input("lab.valve.own.bore_mm-en").input("0,016").run()
    assert "Bore, mm: A bore of 0.016 mm is implausible" in text_of(page)
    page.text_input("lab.valve.own.bore_mm-en").input("16").run()
    assert "Kvs 3.6" in text_of(page)


def test_a_slip_is_offered_left_out_and_forgotten_with_its_sheet():
    page = with_card("card-with-slips.csv")
    assert "--exclude" not in text_of(page) and coefficient(page, "R5") > 1.3
    press(page, "Leave out G5")
    assert coefficient(page, "R5") == pytest.approx(EXPECTED["R5"], rel=0.02)
    upload(page, "card.csv", (CASES / "card.csv").read_bytes())
    assert "G5" not in text_of(page)


def test_an_exclusion_that_stops_the_reduction_can_be_taken_back():
    page = with_card("card.csv", **{"lab.losses.tab-file": "points"})
    page.text_input("lab.losses.file.cells-en").input("Z99").run()
    assert "'Z99' holds no reading" in text_of(page)
    page.text_input("lab.losses.file.cells-en").input("").run()
    assert "holds no reading" not in text_of(page)


# 720 L/h in 16 mm is 0.9947 m/s, a velocity head of 50.45 mm: these losses give ζ = 2.
FITTING = [(360, 25.2), (720, 100.9), (1080, 227.0)]
SINGLE = {"lab.losses.own.which-rig": "no-rig", "lab.losses.own.bore_mm": 16}


def zeta(page):
    return float(text_of(page).split(" ζ ")[2].split()[0])


def test_unknown_headers_are_mapped_with_their_units():
    page = open_page("laboratory", **SINGLE, **{"lab.losses.source": "file"})
    rows = "".join(f"{flow / 60},{loss / 10},{loss / 10}\n" for flow, loss in FITTING)
    upload(page, "odd.csv", f"alfa,bravo,charlie\n{rows}".encode())
    assert any("is flow" in choice.label for choice in page.button) and " --" not in text_of(page)
    mapping = [
        {"key": "flow", "place": "A", "unit": "L/min"},
        {"key": "dp", "place": "B", "last": "C", "unit": "cm"},
    ]
    set_draft(page, **{"lab.losses.file.mapping": mapping, "lab.losses.tab-file": "sheet"})
    assert "A → flow B → dp C → dp" in text_of(page)
    assert zeta(set_draft(page, **{"lab.losses.tab-file": "results"})) == pytest.approx(2, abs=0.005)


def typed_rows():
    return [{"Flow [L/h]": flow, "h1 [mm]": 500 + loss, "h2 [mm]": 500} for flow, loss in FITTING]


def test_a_typed_card_forgets_exclusions_when_its_rows_move():
    card = {"lab.losses.source": "card", "lab.losses.readings": [*typed_rows(), {"Series": "2"}]}
    page = open_page("laboratory", **SINGLE, **card, **{"lab.losses.card.points": [1]})
    assert zeta(page) == pytest.approx(2, abs=0.005) and "Not used: 'Point 1'" in text_of(page)
    assert "Not used" not in text_of(set_draft(page, **{"lab.losses.readings": typed_rows()[1:]}))


def test_an_own_rig_names_its_faulty_row_and_keeps_names_as_text():
    element = {"id": "{R}", "name": MARKUP, "before": "1", "after": "2"}
    draft = {
        "lab.losses.source": "card",
        "lab.losses.readings": typed_rows(),
        "lab.losses.own.which-rig": "own-rig",
        "lab.losses.own.rig.elements": [{}, element],
    }
    page = open_page("laboratory", **draft)
    assert "Rig, row 2, Bore, mm: This is required" in text_of(page)
    set_draft(page, **{"lab.losses.own.rig.elements": [element | {"bore_mm": 16}]})
    assert MARKUP in text_of(page) and zeta(page) == pytest.approx(2, abs=0.005)
    assert "Points read: 3" in text_of(set_draft(page, **{"lab.losses.tab-card": "sheet"}))


def test_a_run_is_saved_opened_with_its_exclusions_and_deleted(own_store):
    page = with_card("card-with-slips.csv")
    press(page, "Leave out G5")
    set_draft(page, **{"lab.losses.tab-file": "save", "lab.losses.file.run-name": MARKUP})
    press(page, "Save the run")
    assert f"The run '{MARKUP}' is saved" in text_of(page)
    assert open_catalogue().runs.get(MARKUP).options["exclude"] == ["G5"]

    set_draft(page, **{"lab.losses.file.cells": ""})
    assert next(button for button in page.button if button.label == "Save the run").disabled

    press(set_draft(page, **{"lab.losses.tab-file": "runs"}), "Open the run")
    assert coefficient(page, "R5") == pytest.approx(EXPECTED["R5"], rel=0.02)
    press(set_draft(page, **{"lab.losses.tab-run": "runs"}), "Delete the run")
    assert "is deleted" in text_of(page) and not open_catalogue().search(own=True, measured=True)


def test_a_tap_may_have_braces_in_its_name():
    element = {"id": "R1", "before": "{a", "after": "2", "bore_mm": 16}
    rig = {"lab.losses.own.which-rig": "own-rig", "lab.losses.own.rig.elements": [element]}
    page = open_page("laboratory", **rig, **{"lab.losses.source": "card"})
    assert "Type or paste" in text_of(page) and "h{a [mm]" in page.dataframe[0].value.columns


def test_an_impossible_result_is_said_before_the_answer():
    page = open_page("laboratory", **{"lab.laboratory": "friction", "lab.friction.example-setup.bore_mm": 5})
    assert text_of(page).index("outside the plausible") < text_of(page).index("Regime")


def test_an_installation_with_no_measured_part_is_not_costed():
    page = open_page("laboratory", **{"lab.losses.tab-example": "save", "lab.losses.costed": "open"})
    assert "no part that was measured here" in text_of(page)


def test_a_damaged_file_is_refused_in_words():
    page = open_page("laboratory", **{"lab.losses.source": "file"})
    upload(page, "card.xlsx", b"PK\x03\x04 cut short")
    assert "This needs mending card.xlsx:" in text_of(page)


def with_single_fitting(name, **draft):
    setup = {"lab.losses.own.which-rig": "no-rig", "lab.losses.own.bore_mm": 16}
    return with_card(f"field/{name}", **setup, **draft)


def test_a_question_is_answered_by_a_button():
    page = with_single_fitting("gallons.csv")
    assert "two ways" in text_of(page) and " --" not in text_of(page)
    press(page, "'Flow (gal/min)' in US gal/min")
    assert coefficient(page, "R1") == pytest.approx(1.5, abs=0.01)
    press(page, "Ask again")
    assert "two ways" in text_of(page)


def test_a_question_keeps_its_words_and_loses_its_flags():
    page = with_single_fitting("gallons.csv")
    upload(page, "duct.csv", b"Air duct 3\nQ [L/h],dh [mm]\n400,23")
    assert "Is that what flows?" in text_of(page) and " --" not in text_of(page)


def test_a_formula_is_filled_in():
    page = with_single_fitting("flow-from-orifice.csv")
    set_draft(page, **{"lab.losses.file.blank.0-0.formula": "300*sqrt(A)"})
    press(page, "Use this")
    assert coefficient(page, "R1") == pytest.approx(1.5, abs=0.01)


def test_a_doubt_offers_its_remedy():
    page = with_single_fitting("expansion-rise.csv", **{"lab.losses.own.outlet_bore_mm": 32})
    press(page, "'Δh [mm]' is a rise of pressure, not a drop")
    assert coefficient(page, "R1") == pytest.approx(0.56, abs=0.01)


def test_a_sheet_that_contradicts_a_field_is_quoted():
    page = with_single_fitting("gallons.csv")
    upload(page, "s.csv", b"D = 20 mm\nQ [L/h],dh [mm]\n400,23")
    assert "The sheet says 'D = 20 mm'" in text_of(page) and " --" not in text_of(page)


def test_an_untouched_list_does_not_overrule_the_sheet():
    sizes = {"lab.cavitation.own.bore_mm": 25, "lab.cavitation.own.throat_mm": 8}
    page = open_page("experiments", **{"lab.further": "cavitation", "lab.cavitation.source": "file"}, **sizes)
    upload(page, "s.csv", b"Q [L/h],p1 [kPa abs],p2 [kPa abs]\n1000,200,183.4\n2000,200,133.6")
    assert "Critical flow at 200 kPa" in text_of(page)
