import pytest
from support.pages import draft_of, open_page, text_of

from zetaflow.calc import CALCULATORS, get_calculator
from zetaflow.core.language import tr, use_language


@pytest.mark.parametrize("name", CALCULATORS)
def test_every_calculator_opens_on_an_answer_in_both_languages(name):
    page = open_page("calculators", **{"calc.name": name})
    for language in ("en", "pl"):
        draft_of(page)["language"] = language
        text = text_of(page.run())
        with use_language(language):
            assert tr(get_calculator(name).title) in text
        markup = "".join(element.proto.body for element in page.get("html"))
        assert 'class="zf-card"' in markup and 'class="zf-formula"' in markup and 'role="alert"' not in markup
        assert page.get("vega_lite_chart")


def test_a_number_with_a_decimal_comma_and_its_uncertainty_reach_the_answer():
    """Δp = (Q/Kv)² bar = 25 kPa at 1000 kg/m³, so 24.96 kPa at 20 °C; 1 % of Kv is 2 % of that."""
    page = open_page("calculators", **{"calc.name": "kv", "calc.kv.flow_l_h": 750})
    page.text_input("calc.kv.kv-en").input("1,5").run()
    page.text_input("calc.kv.u.kv-en").input("0,015").run()
    assert "24.96 ± 0.50" in text_of(page)


def test_an_error_names_the_field_by_its_label_and_keeps_the_edit():
    page = open_page("calculators", **{"calc.name": "meter"})
    page.text_input("calc.meter.throat_mm-en").input("60").run()
    label = get_calculator("meter").inputs.model_fields["throat_mm"].title
    assert f"{label}: The throat must be narrower" in text_of(page)
    draft_of(page)["language"] = "pl"
    assert page.run().text_input("calc.meter.throat_mm-pl").value == "60"
