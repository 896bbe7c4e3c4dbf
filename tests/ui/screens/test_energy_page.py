from support.pages import draft_of, open_page, text_of

from zetaflow.ui.project.current import SETTING


def test_a_source_gives_the_heating_curve_and_a_winner_between_temperatures():
    page = open_page("energy", **{"energy.tab": "variants"})
    assert "no winner" in text_of(page)
    draft_of(page)[SETTING + "source.kind"] = "heat-pump"
    text = text_of(page.run())
    assert "no winner" not in text and "Heating, a year" in text
    draft_of(page)["energy.tab"] = "heat"
    text = text_of(page.run())
    assert "Heating curve for the controller" in text and "Seasonal COP" in text
