"""What holds for each calculator in the registry."""

import json
import random
import re
from typing import Literal, get_args, get_origin

import pytest
from support.calculators import stretched

from zetaflow.calc import CALCULATORS, CHOICES, calculate, get_calculator, present
from zetaflow.core import ZetaflowError, use_language

pytestmark = pytest.mark.parametrize("name", CALCULATORS)


def test_the_example_in_the_help_runs(name, cli, monkeypatch):
    monkeypatch.setattr("typer.rich_utils.MAX_WIDTH", 300)
    [example] = re.findall(r"Example: zetaflow (.*)", cli("calc", name, "--help").out)
    assert cli(*example.split(), "--json").json["warnings"] == []
    assert "Formulas" in cli(*example.split(), "--details").out
    exactness = "Zakres to wynik" if name == "pump-swap" else "Dane przyjęto za dokładne"
    assert exactness in cli("--lang", "pl", *example.split()).out


@pytest.mark.parametrize("language", ["en", "pl"])
def test_a_result_read_back_from_json_shows_a_chart_and_a_worked_formula(name, language):
    calculator = get_calculator(name)
    with use_language(language):
        result = calculate(name, calculator.example)
        shown = present(calculator.result.model_validate_json(result.model_dump_json()))
        assert shown == present(result)
    assert shown.headlines
    assert all(len(chart.traces[0].x) == len(chart.traces[0].y) > 20 for chart in shown.charts)
    assert shown.charts
    assert all(formula.example for formula in shown.formulas)
    assert shown.formulas


def test_a_form_has_a_label_for_every_field_and_choice(name):
    for field in get_calculator(name).inputs.model_fields.values():
        kinds = [
            kind for kind in (field.annotation, *get_args(field.annotation)) if get_origin(kind) is Literal
        ]
        assert field.title
        assert {choice for kind in kinds for choice in get_args(kind)} <= CHOICES.keys()


def test_odd_inputs_give_a_finite_result_or_a_message(name):
    seeded, answered = random.Random(1), 0
    for inputs in (stretched(name, seeded) for _ in range(80)):
        try:
            result = calculate(name, inputs)
        except ZetaflowError as error:
            assert error.problems
        else:
            json.dumps([result.model_dump(), present(result).model_dump()], allow_nan=False)
            answered += 1
    assert answered > 5
