"""Quantities as arithmetic on columns."""

import math

import pytest

from zetaflow.catalogue import open_catalogue
from zetaflow.core import InputError
from zetaflow.lab import present, reduce
from zetaflow.lab.formulas import parse_formula
from zetaflow.sheets import read_workbook

ORIFICE = b"C,300\norifice dp [kPa],dh [mm]\n4,53\n16,210\n"


def reduced(*formulas, sheet=ORIFICE, save=None, **options):
    given = {"bore_mm": 16, "formula": list(formulas), **options}
    return reduce("losses", read_workbook(sheet, "s.csv"), given, save=save)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("300*sqrt(A)", 600),
        ("=300*PIERWIASTEK(a)", 600),
        ("300√A", 600),
        ("0,5*A^2 − B", 3),
        ("A² × B / 10", 8),
        ("PI()*A", 4 * math.pi),
        ("AVERAGE(A:C)", 5),
        ("sum(A;C)", 10),
        ("-B + abs(-A)", -1),
        ("1e3*sin(radians(30))", 500),
    ],
)
def test_arithmetic(expression, expected):
    formula = parse_formula(f"flow [L/h] = {expression}")
    assert formula.value(lambda reference: 4.0 + reference.column) == pytest.approx(expected)


@pytest.mark.parametrize(
    "expression",
    [
        "",
        "A +",
        "open(A)",
        "A.real",
        "[A]",
        "'A'",
        "A if B else C",
        "A // B",
        "1j",
        "sqrt(A, B)",
        "sum(A:ZZ)",
        "A,B",
    ],
)
def test_anything_else_is_refused(expression):
    with pytest.raises(InputError, match="no formula"):
        parse_formula(f"flow [L/h] = {expression}")


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("flow = A", "needs a known unit"),
        ("colour [mm] = A", "reads no 'colour'"),
        ("flow [L/h] = sqrt(-A)", "A3.*no usable value"),
        ("flow [L/h] = 9^9^9^A", "no usable value"),
        ("flow [L/h] = 1/(A-4)", "no usable value"),
        ("flow [L/h] = A4-A3", "several runs"),
    ],
)
def test_a_fault_is_named(formula, message):
    with pytest.raises(InputError, match=message):
        reduced(formula)


@pytest.mark.parametrize("formula", ["Q [L/h] = $B$1*SQRT(A3)", "przepływ [m3/h] = B1/1000*A^0.5"])
def test_cells_as_in_a_spreadsheet(formula):
    assert [point.flow_l_h for point in reduced(formula).elements[0].points] == pytest.approx([600, 1200])


def test_the_uncertainty_is_carried_through():
    point = reduced("flow [L/h] = 300*sqrt(A)", u_pressure_pa=100).elements[0].points[0]
    assert point.uncertainty["flow_l_h"].u == pytest.approx(300 / (2 * math.sqrt(4)) * 0.1)


@pytest.mark.usefixtures("own_store")
def test_formulas_are_kept_with_the_run():
    result = reduced("flow [L/h] = 300*sqrt(A)", save="orifice")
    assert open_catalogue().runs.get("orifice").options["formula"] == ["flow [L/h] = 300*sqrt(A)"]
    assert present(result).tables[-1].rows[0][-1] == "A3 = 4 kPa"


def test_a_mapping_is_saved_with_a_rig(cli, tmp_path):
    sheet, rig = tmp_path / "card.csv", tmp_path / "rig.yaml"
    sheet.write_bytes(ORIFICE.replace(b"dh [mm]", b"lukema"))
    mapping = "--formula", "flow [L/h] = 300*sqrt(A)", "--column", "dp=B", "--unit", "dp=mm"
    assert cli("lab", "losses", sheet, "--bore-mm", 16, *mapping, "--save-rig", rig).code == 0
    result = cli("lab", "losses", sheet, "--rig", rig, "--json").json
    assert result["elements"][0]["value"] == pytest.approx(1.5, rel=0.005)
