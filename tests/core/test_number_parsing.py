"""A number reads the same in a cell as in a key or a flag."""

import pytest

from zetaflow.core.documents import Input
from zetaflow.core.number_parsing import AmbiguousNumberError, NumberError, parse_number
from zetaflow.core.problems import InputError
from zetaflow.core.validation import Number, validate


class Keyed(Input):
    value: Number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,5", 1.5),
        ("0,125", 0.125),
        ("1.200", 1.2),
        ("1 200,5", 1200.5),
        ("1'200", 1200),
        ("1,200.5", 1200.5),
        ("1.200,5", 1200.5),
        ("−3", -3),
        ("–3", -3),
        (" 2,5e-3 ", 0.0025),
    ],
)
def test_a_cell_and_a_key_read_alike(text, number):
    assert parse_number(text) == validate(Keyed, {"value": text}).value == number


@pytest.mark.parametrize(
    ("text", "in_a_cell", "code"),
    [
        ("1,200", AmbiguousNumberError, "ambiguous-number"),
        ("12 mm", NumberError, "invalid-value"),
        ("1,2,3", NumberError, "invalid-value"),
        ("inf", NumberError, "invalid-value"),
    ],
)
def test_a_cell_and_a_key_refuse_alike(text, in_a_cell, code):
    with pytest.raises(in_a_cell):
        parse_number(text)
    with pytest.raises(InputError) as caught:
        validate(Keyed, {"value": text})
    assert [problem.code for problem in caught.value.problems] == [code]
