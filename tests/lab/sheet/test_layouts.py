"""One card, saved in the ways that people save it, always gives the same coefficients."""

import csv
import json
from itertools import pairwise
from pathlib import Path

import pytest
from support.workbooks import ods, xlsx

from zetaflow.core import InputError
from zetaflow.lab import preview, reduce
from zetaflow.sheets import load_workbook, read_workbook, workbook_from_rows

CASES = Path(__file__).parents[1] / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())["card"]
HEAD, *TEXT_ROWS = csv.reader((CASES / "card.csv").read_text().splitlines())
ROWS = [[float(text) for text in row] for row in TEXT_ROWS]
TAPS = range(1, 14)
FIRST, SECOND = [row[1:] for row in ROWS[:5]], [row[1:] for row in ROWS[5:]]
BARE = [f"h{tap}" for tap in TAPS]


def scaled(flow=1.0, height=1.0):
    return [[row[0], row[1] * flow, *(level * height for level in row[2:])] for row in ROWS]


def headed(flow, tap, **factors):
    return [
        ["series", flow, *(tap.format(number) for number in TAPS)],
        *scaled(**{k[:-7]: v for k, v in factors.items()}),
    ]


def across(rows):
    return [list(line) for line in zip(*rows, strict=True)]


LAYOUTS = {
    "titles and margins": [
        [],
        ["", "Lab 4"],
        ["", "Group", 3, "Team", 4],
        [],
        *(["", *row, ""] for row in [HEAD, *ROWS]),
    ],
    "empty rows and columns": [line for row in [HEAD, *ROWS] for line in ([*row[:4], "", *row[4:]], [])],
    "running numbers": [["Lp.", *HEAD], *([at, *row] for at, row in enumerate(ROWS, 1))],
    "counted columns": [HEAD, list(range(1, 16)), *ROWS],
    "columns reversed": [row[::-1] for row in [HEAD, *ROWS]],
    "capitals": [[text.upper() for text in HEAD], *ROWS],
    "remarks": [["date", *HEAD, "uwagi"], *(["2026-11-14", *row, "ok"] for row in ROWS), ["Signed: A. B."]],
    "roman series": [HEAD, *(["I" if row[0] == 1 else "II", *row[1:]] for row in ROWS)],
    "series written once": [
        HEAD,
        *([row[0] if at % 5 == 0 else "", *row[1:]] for at, row in enumerate(ROWS)),
    ],
    "series dividers": [HEAD[1:], ["Series 1"], *FIRST, ["Series 2"], *SECOND],
    "series in two cells": [["Seria", 1], HEAD[1:], *FIRST, [], ["Seria", 2], HEAD[1:], *SECOND],
    "blocks": [["Seria I"], HEAD[1:], *FIRST, [], ["Seria II"], HEAD[1:], *SECOND],
    "blocks without titles": [HEAD[1:], *FIRST, HEAD[1:], *SECOND],
    "blocks side by side": [
        [*HEAD[1:], "", *HEAD[1:]],
        *([*a, "", *b] for a, b in zip(FIRST, SECOND, strict=True)),
    ],
    "one flow for two series": [
        ["", "Seria I", *[""] * 12, "Seria II"],
        [*HEAD[1:], *HEAD[2:]],
        *([*a, *b[1:]] for a, b in zip(FIRST, SECOND, strict=True)),
    ],
    "across": across([HEAD, *ROWS]),
    "across with units apart": across([["series", "Q", *BARE], ["", "l/h", *["mm"] * 13], *ROWS]),
    "across in blocks": [*across([HEAD[1:], *FIRST]), [], *across([HEAD[1:], *SECOND])],
    "across with numbered runs": [["Pomiar", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10], *across([HEAD, *ROWS])],
    "across under series titles": [
        ["", "Seria I", "", "", "", "", "Seria II"],
        *across([HEAD[1:], *FIRST, *SECOND]),
    ],
    "units row": [["series", "Q", *BARE], ["-", "[l/h]", *["mm"] * 13], *ROWS],
    "dash under a unit": [HEAD, ["-"] * 15, *ROWS],
    "group over taps": [["Seria", "V [l/h]", "Wysokość słupa wody [mm]"], ["", "", *BARE], *ROWS],
    "group over numbers": [["Seria", "V [l/h]", "h [mm]"], ["", "", *TAPS], *ROWS],
    "three header rows": [
        ["Series", "Flow", "Manometer readings"],
        ["", "Q", *BARE],
        ["", "L/h", *["mm"] * 13],
        *ROWS,
    ],
    "computed columns": [
        [*HEAD, "v [m/s]", "Q [m3/s]", "Δh [mm]", "Re"],
        *([*row, 0.4, float(f"{row[1] / 3.6e6:.2g}"), 3, 5000] for row in ROWS),
    ],
    "dm³/min and cm": headed("V (dm³/min)", "h{}, cm", flow_factor=1 / 60, height_factor=0.1),
    "m3/h and mmH2O": headed("Q m3/h", "h{} [mmH2O]", flow_factor=1e-3),
    "slashes": headed("Q/(l·s⁻¹)", "h_{}/m", flow_factor=1 / 3600, height_factor=1e-3),
    "keys": headed("flow_l_h", "h{}_mm"),
    "Polish words": headed("Strumień objętości V [dm3/h]", "Wysokość h{}\n[mm sł. wody]"),
    "units in the cells": [HEAD, *([row[0], f"{row[1]:g} l/h", *row[2:]] for row in ROWS)],
}


def check(workbook, **options):
    result = reduce("losses", workbook, {"rig": "hl210", **options})
    assert {element.id: element.value for element in result.elements} == pytest.approx(EXPECTED, rel=2e-4)
    assert [(fit.series, fit.count) for fit in result.elements[0].series] == [("1", 5), ("2", 5)]
    return result


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(layout):
    assert check(workbook_from_rows(LAYOUTS[layout])).warnings == []


def test_formats():
    check(load_workbook(CASES / "card.csv"))
    check(load_workbook(CASES / "card.xls"))
    check(read_workbook(ods([HEAD, *ROWS]), "card.ods"))
    assert check(load_workbook(CASES / "card-as-on-paper.csv")).temperature_source == "sheet"


def test_merged_cells():
    rows = [["Seria", "V [l/h]", "h [mm]"], ["", "", *TAPS], *ROWS]
    check(
        read_workbook(
            xlsx({"Karta": rows}, merged=["A1:A2", "B1:B2", "C1:O1", "A3:A7", "A8:A12"]), "card.xlsx"
        )
    )


def test_a_worksheet_for_each_series_among_others():
    sheets = {
        "Notes": [["Exercise 4"]],
        "Seria I": [HEAD[1:], *FIRST],
        "II": [HEAD[1:], *SECOND],
        "Old": [HEAD[1:], *FIRST[:3]],
    }
    assert check(read_workbook(xlsx(sheets, hidden=["Old"]), "card.xlsx")).sheet.other_worksheets == [
        "Notes",
        "Old",
    ]


def test_a_copied_table_is_counted_once():
    result = check(read_workbook(xlsx({"Raw": [HEAD, *ROWS], "Sums": [HEAD, *ROWS]}), "card.xlsx"))
    assert [warning.code for warning in result.warnings] == ["table-copied"]


def test_a_row_of_means_is_named_and_not_read():
    result = check(workbook_from_rows([HEAD, *ROWS, ["Średnia", *ROWS[2][1:]]], "card.csv"))
    assert [(w.code, w.where) for w in result.warnings] == [("line-not-read", "card.csv, row 12")]


def test_gauges_in_kilopascals():
    result = reduce(
        "losses",
        workbook_from_rows(headed("Q [l/h]", "p{}/kPa", height_factor=998.207 * 9.80665e-6)),
        {"rig": "hl210"},
    )
    assert {element.id: element.value for element in result.elements} == pytest.approx(EXPECTED, rel=2e-4)
    assert [warning.code for warning in result.warnings] == ["taps-assumed-level"]


def test_a_difference_for_each_element():
    header = ["series", "Q [l/h]", *(f"Δh R{number} [mm]" for number in range(1, 11))]
    check(workbook_from_rows([header, *([*r[:2], *(a - b for a, b in pairwise(r[2:13]))] for r in ROWS)]))


@pytest.mark.parametrize("title", [[], ["Pipe length 2 m"], ["Bore [mm]", 16], ["Rura miedziana [m]"]])
def test_a_unit_is_never_guessed(title):
    sheet = workbook_from_rows([title, ["series", "Q [l/h]", *BARE], *ROWS])
    with pytest.raises(InputError, match=r"no unit is given.*--unit head=mm"):
        check(sheet)
    check(sheet, unit={"head": "mm"})


def test_unknown_headers_are_mapped_as_the_error_shows():
    sheet = workbook_from_rows([[HEAD[0], "Durchfluss", *HEAD[2:]], *ROWS])
    with pytest.raises(InputError, match=r"--column flow=B --unit flow=L/h.*B: Durchfluss"):
        check(sheet)
    seen = preview("losses", sheet, {"rig": "hl210"})
    assert [column.key for column in seen.sheet.tables[0].columns[:3]] == ["series", None, "h1"]
    assert seen.grids[0].rows[1][1] == "300"
    check(sheet, column={"flow": "B"}, unit={"flow": "L/h"})
    check(sheet, column={"flow": "durchfluss"}, unit={"flow": "L/h"})
    check(sheet, column={"flow": "B [l/h]"})
    check(
        workbook_from_rows(across([[HEAD[0], "Durchfluss", *HEAD[2:]], *ROWS])),
        column={"flow": "2"},
        unit={"flow": "L/h"},
    )


def test_a_sheet_with_no_header_is_mapped_by_letters():
    places = dict(zip(["series", "flow", *BARE], "ABCDEFGHIJKLMNO", strict=True))
    check(workbook_from_rows(ROWS), column=places, unit={"flow": "l/h", "head": "mm"})


def test_a_block_that_lacks_a_column_is_named():
    rows = [HEAD[1:], *FIRST, [], [*HEAD[1:4], "x", *HEAD[5:]], *SECOND]
    result = reduce("losses", workbook_from_rows(rows, "card.csv"), {"rig": "hl210"})
    assert [(w.code, w.where) for w in result.warnings] == [("table-not-read", "card.csv, row 9")]


@pytest.mark.parametrize(
    "statement",
    [
        ["Temperatura [°C]", "60,0"],
        ["Water temperature: 60 °C"],
        ["t", "", 60, "°C"],
        ["Team", 3, "T [K]", 333.15],
        ["Temp. wody = 60"],
    ],
)
def test_the_sheets_own_temperature(statement):
    for rows in ([statement, HEAD, *ROWS], [HEAD, *ROWS, [], statement]):
        result = check(workbook_from_rows([["Temperatura otoczenia [°C]", 22], *rows]))
        assert (result.temperature_c, result.temperature_source) == (pytest.approx(60), "sheet")
        assert result.density_kg_m3 == pytest.approx(983.2, abs=0.05)
    assert check(workbook_from_rows([statement, HEAD, *ROWS]), temperature_c=30).temperature_c == 30


def test_each_point_has_its_own_temperature():
    result = check(
        workbook_from_rows([[*HEAD, "t [°C]"], *([*row, 20 if row[0] == 1 else 60] for row in ROWS)])
    )
    cold, hot = result.elements[0].points[::5]
    assert hot.reynolds / cold.reynolds == pytest.approx((1.002 / 998.2) / (0.466 / 983.2), rel=2e-3)


def test_all_bad_cells_are_named_at_once_and_can_be_left_out():
    rows = [list(row) for row in [HEAD, *ROWS]]
    rows[2][4], rows[7][1] = "65o", "1e300"
    with pytest.raises(InputError) as caught:
        check(workbook_from_rows(rows, "card.csv"))
    assert [p.where for p in caught.value.problems] == [
        "card.csv, E3 (h3, row 3)",
        "card.csv, B8 (flow, row 8)",
    ]
    result = reduce("losses", workbook_from_rows(rows), {"rig": "hl210", "exclude": ["E3", "row8"]})
    assert [len(element.points) for element in result.elements[:4]] == [9, 8, 8, 9]


def test_too_many_readings_are_refused():
    with pytest.raises(InputError, match="10,000 readings"):
        check(workbook_from_rows([HEAD, *ROWS * 72]))
