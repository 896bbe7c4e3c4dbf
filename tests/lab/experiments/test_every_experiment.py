"""What holds for each experiment in the registry."""

import io
import json
import math
import shlex

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from zetaflow.core import ZetaflowError, use_language
from zetaflow.lab import EXPERIMENTS, blank_card, card_headers, get_experiment, present, preview, reduce
from zetaflow.sheets import read_workbook, workbook_from_rows

pytestmark = pytest.mark.parametrize("name", EXPERIMENTS)


def example(name):
    experiment = get_experiment(name)
    return read_workbook(experiment.example_sheet(), "example.csv"), dict(experiment.example_options)


def check_finite(data):
    if isinstance(data, float):
        assert math.isfinite(data)
    for inner in data.values() if isinstance(data, dict) else data if isinstance(data, list) else ():
        check_finite(inner)


def test_the_example_runs_as_its_command_says(name, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command = shlex.split(cli("lab", "example", name).out.splitlines()[-1])[1:]
    result = cli(*command, "--json").json
    assert (result["sheet"]["synthetic"], result["warnings"]) == (True, [])
    assert "synthetic" in cli(*command, "--details").out
    assert cli("lab", "example", name).code == 2


@pytest.mark.parametrize("language", ["en", "pl"])
def test_a_stored_result_presents_itself(name, language):
    with use_language(language):
        result = reduce(name, *example(name))
        shown = present(get_experiment(name).result.model_validate(json.loads(result.model_dump_json())))
        assert shown == present(result)
    assert shown.charts
    assert any(formula.example for formula in shown.formulas)
    assert all(len(row) == len(table.headers) for table in shown.tables for row in table.rows)
    assert all(len(trace.x) == len(trace.y) > 0 for chart in shown.charts for trace in chart.traces)


def test_a_result_shows_the_dimensions_that_it_rests_on(name):
    sheet, options = example(name)
    sizes = {
        f"{value:g}"
        for key, value in options.items()
        if key.endswith(("_mm", "_m", "_m2")) and key[:2] != "u_"
    }
    tables = [table for table in present(reduce(name, sheet, options)).tables if table.title == "Input data"]
    assert sizes <= {value for table in tables for _, value in table.rows}


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize("language", ["en", "pl"])
def test_a_filled_in_card_reads_back(name, language, timed):
    options = example(name)[1]
    with use_language(language):
        sheet = openpyxl.load_workbook(io.BytesIO(blank_card(name, options, timed=timed))).active
        headers = card_headers(name, options, timed=timed)
    sheet["B2"], sheet["B4"] = "=1+1 Team", 45
    for column in range(2, len(headers) + 1):
        sheet.cell(7, column, 10.5 * column)
    sheet.parent.save(file := io.BytesIO())
    seen = preview(name, read_workbook(file.getvalue(), "card.xlsx"), options)
    assert (seen.problems, seen.warnings) == ([], [])
    [table] = seen.sheet.tables
    assert (table.count, [bool(column.key) for column in table.columns]) == (1, [True] * len(headers))


@settings(max_examples=40)
@given(st.data())
def test_spoilt_readings_give_a_finite_result_or_a_message(name, data):
    sheet, options = example(name)
    rows = [list(row) for row in sheet.worksheets[0].rows]
    rows = rows[: data.draw(st.integers(4, len(rows)))]
    odd = st.sampled_from(["", "-", 0, 0, -5, 1e-9, 1e8, 1, 3000])
    for row, column, entry in data.draw(
        st.lists(st.tuples(st.sampled_from(rows[-6:]), st.integers(0, 14), odd), max_size=4)
    ):
        if row:
            row[column % len(row)] = entry
    exact = data.draw(
        st.sampled_from([{}, {"u_flow_l_h": 0, "u_height_mm": 0, "u_volume_l": 0, "u_time_s": 0}])
    )
    try:
        result = reduce(name, workbook_from_rows(rows), options | exact)
    except ZetaflowError as error:
        assert all(problem.message for problem in error.problems)
    else:
        check_finite(result.model_dump())
        check_finite(present(result).model_dump())
