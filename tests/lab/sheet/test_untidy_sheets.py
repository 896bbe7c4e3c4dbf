"""Sheets with more in them than the readings: nothing is misread or dropped without a word."""

from pathlib import Path

import pytest
from support.cards import FLOWS_L_H, velocity_head_mm

from zetaflow.core import InputError
from zetaflow.core.language import use_language
from zetaflow.lab import present, reduce
from zetaflow.sheets import read_workbook, workbook_from_rows

Q, DH = "Q [l/h]", "Δh [mm]"
RUNS = [(flow, 2 * velocity_head_mm(flow, 16)) for flow in FLOWS_L_H]  # ζ 2 on 16 mm
PLAIN = [[Q, DH], *RUNS]
NUMBERED = [["Lp.", Q, DH], *([at, *run] for at, run in enumerate(RUNS, 1))]
VALVE = [["Otwarcie [%]", Q, DH], [100, 460, 166], [75, 320, 403], [50, 170, 568]]
KVS = 0.46 * (1e5 / (1000 * 9.80665 * 0.166)) ** 0.5


def reduced(rows, name="losses", **options):
    return reduce(name, workbook_from_rows(rows, "s.csv"), {"bore_mm": 16, **options})


def codes(result):
    return sorted({warning.code for warning in result.warnings})


def table(header, row):
    return [header, *(row(flow, drop) for flow, drop in RUNS)]


def with_run(at, row):
    return [*PLAIN[:at], row, *PLAIN[at + 1 :]]


READ_RIGHTLY = {
    "h1-h2": ([[Q, "h1 − h2 [mm]"], *RUNS], 5, []),
    "Δp in a code page": (table([Q, "?p [Pa]"], lambda q, h: [q, h * 9.78907]), 5, []),
    "a scaled unit": (table(["Q [10⁻⁴ m³/s]", DH], lambda q, h: [q / 360, h]), 5, []),
    "a conversion": (table([Q, DH, "Δp [kPa]"], lambda q, h: [q, h, round(h / 102, 2)]), 5, []),
    "Δt is an error of t": (
        table(["V [l]", "t [s]", "Δt [s]", DH], lambda q, h: [10, 36000 / q, 0.2, h]),
        5,
        ["columns-disagree"],
    ),
    "a computed loss": (table([Q, DH, "hstr [mm]"], lambda q, h: [q, h, 0.6 * h]), 5, ["columns-disagree"]),
    "a computed loss apart": (
        table([Q, DH, "v [m/s]", "hstr [mm]"], lambda q, h: [q, h, q / 724, 0.6 * h]),
        5,
        ["columns-disagree"],
    ),
    "repeats with no header": (table([Q, DH], lambda q, h: [q, h, h + 1]), 5, ["column-not-read"]),
    "units in every cell": (table([Q, DH], lambda q, h: [f"{q} l/h", f"{h:.5f} mm"]), 5, []),
    "first run incomplete": (with_run(1, [300, "-"]), 4, ["missing-reading"]),
    "a run of dashes": ([*NUMBERED[:3], [3, "-", "-"], *NUMBERED[4:]], 4, []),
    "three columns counted": ([NUMBERED[0], [1, 2, 3], *NUMBERED[1:]], 5, []),
    "a row of errors": ([NUMBERED[0], ["Niepewność", 5, 1], *NUMBERED[1:]], 5, ["line-not-read"]),
    "a row of means": ([*NUMBERED, ["Wartość średnia", 500, 52]], 5, ["line-not-read"]),
    "a bore below": ([*PLAIN, [], ["d [mm]", 16]], 5, []),
    "a new unit below": ([*PLAIN, ["", "[cm]"], [800, 12.45]], 5, ["table-not-read"]),
}


@pytest.mark.parametrize("case", READ_RIGHTLY)
def test_what_else_a_sheet_holds_leaves_the_coefficient_alone(case):
    rows, count, expected = READ_RIGHTLY[case]
    result = reduced(rows)
    assert result.elements[0].value == pytest.approx(2, rel=1e-4)
    assert (len(result.elements[0].points), codes(result)) == (count, expected)


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        (table(["m1 [kg]", "m2 [kg]", "t [s]", DH], lambda q, h: [1, 11, 36000 / q, h]), "columns-disagree"),
        (
            table(["V1 [l]", "V2 [l]", "t [s]", DH], lambda q, h: [q % 200, q % 200 + 10, 36000 / q, h]),
            "columns-disagree",
        ),
        (table([Q, "Δh1 [mm]", "Δh2 [mm]"], lambda q, h: [q, h, 0.6 * h]), "columns-disagree"),
        (table([Q, "h [mm]", "Δp [Pa]"], lambda q, h: [q, h / 12.57, h * 9.79]), "columns-disagree"),
        ([*PLAIN, ["Trójnik"], *([q, h / 2] for q, h in RUNS)], "table-continued"),
    ],
    ids=[
        "tare and gross",
        "a meter that does not run on",
        "two fittings as repeats",
        "mercury not declared",
        "two fittings in one table",
    ],
)
def test_a_doubtful_reading_of_the_sheet_is_named(rows, code):
    assert code in codes(reduced(rows))


@pytest.mark.parametrize("at", [1, 3, 5])
def test_a_run_with_every_cell_mistyped_is_refused(at):
    with pytest.raises(InputError, match=rf"(?s)A{at + 1} .*B{at + 1} "):
        reduced(with_run(at, ["5OO", "~48"]))


def test_units_in_the_cells_alone_are_read():
    rows = table(["Q", "Δh"], lambda q, h: [f"{q} l/h", f"{h:.5f} mm"])
    assert reduced(rows).elements[0].value == pytest.approx(2, rel=1e-4)
    assert reduced(rows, unit={"flow": "l/h", "dp": "mm"}).elements[0].value == pytest.approx(2, rel=1e-4)


def test_a_first_run_of_one_and_two_is_no_numbering():
    assert len(reduced([["Q [m3/h]", "Δp [kPa]", "Uwagi"], [1, 2], [2, 8]]).elements[0].points) == 2


@pytest.mark.parametrize(
    ("above", "celsius"),
    [
        ([["Zespół 3, temperatura wody 45 °C"]], 45),
        ([["Temperatura [°C]", "Średnica [mm]"], [45, 16], []], 45),
        ([["t [°C]", 10, 30, 50], ["ρ [kg/m3]", 999.7, 995.7, 988.0], []], 20),
    ],
)
def test_a_stated_temperature_and_a_table_of_properties(above, celsius):
    assert reduced([*above, *PLAIN]).temperature_c == celsius


def test_openings_formatted_as_percentages():
    data = (Path(__file__).parents[2] / "sheets" / "percent.xls").read_bytes()
    result = reduce("valve", read_workbook(data, "valve.xls"), {"bore_mm": 16})
    assert ([point.opening for point in result.points], result.opening_unit) == ([100, 75, 50, 25, 0], "%")


def test_zeros_read_at_an_open_valve_do_not_lower_its_kvs():
    result = reduced([VALVE[0], [100, 0, 0], *VALVE[1:], ["zamknięty", 0, 600]], "valve")
    assert (result.kvs, result.points[-1].kv) == (pytest.approx(KVS), 0)
    assert "zero-not-used" in codes(result)


def test_intervals_are_not_taken_for_a_clock_in_silence():
    rows = [["h [mm]", "Δt [s]"], [800, 0], [725, 28.4], [650, 29.5], [575, 32.2]]
    result = reduced(rows, "drain", bore_mm=10, tank_area_m2=0.07)
    assert {"time-assumed-running", "impossible-coefficient"} <= set(codes(result))


def test_readings_are_headed_in_polish_by_what_they_are():
    result = reduced([["opening [turns]", "v [m/s]", DH], [4, 0.6, 166]], "valve")
    with use_language("pl"):
        assert present(result).tables[-1].headers[2:] == ["Otwarcie, obroty", "v, m/s", "Δh, mm"]


def test_a_slip_of_many_orders_is_still_named():
    rows = [[Q, "h1 [mm]", "h2 [mm]"], [25, 1299.8, 1293.7], [35, 1300, 1291.8], [45, 1300.1, 1289.5]]
    rows += [[55, 1299.7, 1286.9], [1, 1e8, 329.2]]
    result = reduced(rows, "friction", bore_mm=10, length_m=2, u_flow_l_h=0.5, u_height_mm=0.3)
    assert "suspected-slip" in codes(result)
