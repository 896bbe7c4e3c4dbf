"""Rows that are built when first read are a plain list to whoever reads them."""

import copy
import json
import pickle

import pytest
from pydantic import ValidationError

from zetaflow.core.deferred import Deferred, Rows
from zetaflow.core.documents import Document, rows_of
from zetaflow.core.language import tr, use_language
from zetaflow.design import design
from zetaflow.network import example_text, loads, solve


class Report(Document):
    name: str = ""
    rows: Rows[str]


class LongerReport(Report):
    pages: int = 1


def test_rows_are_built_once_and_only_when_read():
    calls = []
    report = Report(rows=Deferred(lambda: calls.append(1) or ["b", "a"]))
    assert report.model_copy(update={"name": "x"}).model_dump(exclude={"rows"}) == {"name": "x"}
    assert calls == []
    assert report.rows is report.rows
    assert calls == [1]


def test_rows_are_in_the_language_of_the_call():
    with use_language("pl"):
        report = Report(rows=Deferred(lambda: [tr("Pump")]))
    assert report.rows == ["Pompa"]


def test_the_field_stays_required_and_frozen_in_a_subclass():
    with pytest.raises(ValidationError, match="rows"):
        LongerReport()
    with pytest.raises(ValidationError, match="frozen"):
        LongerReport(rows=["a"]).rows = []


@pytest.fixture
def result():
    return solve(loads(example_text("parts-list")))


def test_the_rows_of_a_result_are_lists(result):
    assert type(dict(result)["nodes"]) is list
    for rows in (result.sections, result.nodes, result.pumps[0].system_curve):
        assert type(rows) is list
        assert rows[:1] + rows[1:] == rows
    names = [section["id"] for section in json.loads(json.dumps(result.model_dump()))["sections"]]
    assert sorted(names) == [section.id for section in sorted(result.sections, key=lambda s: s.id)]


@pytest.mark.parametrize(
    "twin_of",
    [
        copy.copy,
        copy.deepcopy,
        lambda result: pickle.loads(pickle.dumps(result)),
        lambda result: result.model_validate_json(result.model_dump_json(by_alias=True)),
    ],
)
def test_an_unread_result_copies(result, twin_of):
    twin = twin_of(result)
    assert twin == result
    assert result == twin
    assert type(twin.sections) is list


@pytest.mark.parametrize("example", ["manifold", "gravity", "heat-pump"])
def test_rows_that_skip_validation_would_pass_it_unchanged(example):
    result = design(loads(example_text(example))).as_built
    for row in [*result.sections, *result.nodes]:
        checked = type(row).model_validate(row.model_dump(warnings="error"), strict=True)
        assert checked == row == pickle.loads(pickle.dumps(row))
        assert checked.model_dump_json() == row.model_dump_json()


def test_a_changed_copy_of_a_row_leaves_the_other_rows_alone():
    first, second = rows_of(LongerReport, name=["a", "b"], rows=[[], []])
    assert first.model_copy(update={"pages": 2}).pages == 2
    assert (second.name, second.pages, second.model_fields_set) == ("b", 1, {"name", "rows"})
