import io
import zipfile

import openpyxl
import pytest
from support.workbooks import ods_of_xml, zipped

from zetaflow.core import InputError
from zetaflow.design import read_profile
from zetaflow.sheets import find_records, read_workbook


def ids(text):
    records = find_records(read_workbook(text.encode(), "a.csv"), {"id": (), "to": (), "load": ()})
    return [row["id"].text for row in records.rows]


@pytest.mark.parametrize(
    "rows",
    ["Suma;;3100", "RAZEM:;;3100", ";Total;3100", ";;3100", "Razem parter;;3100\nŚrednia;;1550"],
)
def test_a_total_row_is_passed_over(rows):
    assert ids(f"id;to;load\na;x;1200\nb;y;1900\n{rows}\n") == ["a", "b"]


@pytest.mark.parametrize("row", ["total;z;3100", "total;;500", "summer;;3100"])
def test_a_section_may_be_called_total(row):
    assert len(ids(f"id;to;load\na;x;1200\nb;y;1900\n{row}\n")) == 3


@pytest.mark.parametrize(
    "text",
    [
        "Flow [%],Hours,Price [PLN/kWh]\n100,200,1.20\n75,1200,0.95\n40,3000,0.85\nSuma,4400,\n",
        "Flow [%],Czas [h],Price [gr/kWh]\n100,200,120\n75,1200,95\n40,3000,85\n",
        "Flow;Hours;Price\n%;[h];PLN/MWh\n100;200;1200\n75;1200;950\n40;3000;850\n",
        "Flow;Hours;Price\n100%;200 h;1,20 zł/kWh\n75%;1 200 h;950 zł/MWh\n40%;125 dni;85 gr\n",
    ],
)
def test_a_season_as_people_type_it(text):
    profile = read_profile(text.encode(), "a.csv")
    assert (profile.hours.tolist(), profile.warnings) == ([200, 1200, 3000], ())
    assert profile.price_per_kwh == pytest.approx([1.2, 0.95, 0.85])


def test_hours_with_a_point_for_thousands_are_refused():
    with pytest.raises(InputError, match=r"B3: '1\.200' is ambiguous"):
        read_profile(b"Flow [%];Hours\n100;200\n75;1.200\n40;3.000\n", "a.csv")
    assert read_profile(b"Flow [%],Hours\n100,0.250\n75,1.500\n", "a.csv").hours.tolist() == [0.25, 1.5]


def test_a_day_with_no_flow_given_is_named():
    profile = read_profile(b"Date,Flow [%]\n2025-01-01,\n2025-01-02,40\n2025-01-03,50\n", "a.csv")
    assert (profile.hours.sum(), [warning.where for warning in profile.warnings]) == (48, ["a.csv, A2"])


def test_a_year_of_quarter_hours_is_read():
    rows = "".join(f"{quarter / 4},50\n" for quarter in range(4 * 8760))
    assert read_profile(f"Time [h],Flow [%]\n{rows}".encode(), "a.csv").hours.sum() == 8760


def formula_with_zero(*, calculated):
    """XlsxWriter saves 0 for every result, and marks the workbook as not yet calculated."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = "=100*2.5"
    book.calculation.fullCalcOnLoad = not calculated
    book.save(file)
    with zipfile.ZipFile(file) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    return zipped(
        {
            name: xml.replace(b"<v />", b"<v>0</v>").replace(b"<v></v>", b"<v>0</v>")
            for name, xml in members.items()
        }
    )


def ods_formula(rest):
    return ods_of_xml(
        f'<table:table-row><table:table-cell table:formula="of:=100*2.5"{rest}</table:table-row>'
    )


def first_number(content):
    return read_workbook(content, "a").worksheets[0].cell(0, 0).number()


@pytest.mark.parametrize(
    "content", [formula_with_zero(calculated=False), ods_formula("/>")], ids=["xlsx", "ods"]
)
def test_a_formula_with_no_result_is_refused_by_cell(content):
    with pytest.raises(InputError, match=r"A1: '=100\*2.5' is a formula with no saved result"):
        first_number(content)


def test_a_result_of_zero_is_zero():
    shown = ' office:value-type="float" office:value="0"><text:p>0</text:p></table:table-cell>'
    assert first_number(formula_with_zero(calculated=True)) == first_number(ods_formula(shown)) == 0


def test_the_total_of_a_column_that_one_row_fills():
    assert ids("id;to;load\na;x;\nb;;1250\nRazem;;1250\n") == ["a", "b"]
