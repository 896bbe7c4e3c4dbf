"""Sheets kept the way students keep them. Each is written from a known ζ, head or resistance."""

import pytest
from support.cards import velocity_head_mm

from zetaflow.core import InputError
from zetaflow.core.number_parsing import Notation
from zetaflow.lab import reduce
from zetaflow.sheets import read_workbook, workbook_from_rows
from zetaflow.sheets.shorthand import split_times

G = 9.80665
SECONDS = (185, 142, 120, 88, 61, 45)  # in which 20 L is collected
FLOWS_L_H = (300, 400, 500, 600, 700)


def drop_mm(flow_l_h):
    """At ζ 1.5 on 16 mm."""
    return round(1.5 * velocity_head_mm(flow_l_h, 16), 2)


def reduced(header, rows, experiment="losses", above="d = 16 mm", **options):
    lines = [above, header, *(";".join(str(cell).replace(".", ",") for cell in row) for row in rows)]
    return reduce(experiment, read_workbook("\n".join(lines).encode(), "s.csv"), options)


def timed(header, cells, **options):
    return reduced(f"V [l];{header}", [(20, *cells(s), drop_mm(72_000 / s)) for s in SECONDS], **options)


def plain(above, **options):
    return reduced("Q [l/h];dh [mm]", [(q, drop_mm(q)) for q in FLOWS_L_H], above=above, **options)


def warned(result):
    return [warning.code for warning in result.warnings if warning.level == "warning"]


def assert_right(result, count):
    [element] = result.elements
    assert (element.value, len(element.points), warned(result)) == (pytest.approx(1.5, rel=2e-3), count, [])


def refusal(work, *arguments, **options):
    with pytest.raises(InputError) as caught:
        work(*arguments, **options)
    return caught.value.problems


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("t [min];t [s];dh [mm]", lambda s: divmod(s, 60)),
        ("min;s;dh [mm]", lambda s: divmod(s, 60)),
        ("t [s];t [min];dh [mm]", lambda s: divmod(s, 60)[::-1]),
        ("czas;;dh\n;min;sek;mm", lambda s: divmod(s, 60)),
        ("Time (min);(s);dh [mm]", lambda s: (s // 60 or "", s % 60 or "")),
        ("t1 [min];t1 [s];t2 [min];t2 [s];dh [mm]", lambda s: divmod(s, 60) * 2),
        ("t [min];t [s];dh [mm]", lambda s: (round(s / 60, 4), s)),
        ("t [min,s];dh [mm]", lambda s: [s // 60 + s % 60 / 100]),
    ],
)
def test_minutes_and_seconds_make_one_time(header, cells):
    assert_right(timed(header, lambda s: [c and round(c, 4) for c in cells(s)]), 6)


def test_seconds_are_not_joined_to_the_minutes_of_the_next_time():
    lines = [("min", "s", "min", "s"), (1.0, 5.0, 2.0, 10.0)]
    found = dict(split_times(lines, Notation(decimal=".")))
    assert {index: time for (line, index), time in found.items() if line} == {0: 65, 2: 130}


def test_minutes_and_seconds_are_joined_where_runs_go_across():
    runs = [(20, *divmod(s, 60), drop_mm(72_000 / s)) for s in SECONDS]
    rows = zip(("V [l]", "t [min]", "t [s]", "dh [mm]"), *runs, strict=True)
    result = reduce("losses", workbook_from_rows(rows), {"bore_mm": 16})
    assert_right(result, 6)
    assert [(r.value, r.unit) for r in result.readings[0].readings["time"]] == [(185, "s")]


@pytest.mark.parametrize("formula", ["time [s] = 60*B + C", "flow [L/s] = A/(60*B + C)"])
def test_a_formula_reads_the_minutes_and_the_seconds_as_they_are_written(formula):
    assert_right(timed("t [min];t [s];dh [mm]", lambda s: divmod(s, 60), formula=[formula]), 6)


def test_seventy_seconds_cannot_follow_the_minutes():
    assert {p.code for p in refusal(timed, "t [min,s];dh [mm]", lambda s: [1.7])} == {"implausible"}


@pytest.mark.parametrize("mark", ['-"-', "-||-", "jw", ""])
def test_a_volume_is_written_once(mark):
    rows = [(mark if at else 20, s, drop_mm(72_000 / s)) for at, s in enumerate(SECONDS)]
    assert_right(reduced("V [l];t [s];dh [mm]", rows), 6)


def test_an_opening_holds_for_its_runs_but_one_gap_is_a_missing_reading():
    runs = [(n, q * n, round(100 * (q / 400) ** 2 * 0.9982, 3)) for n in (1, 2, 3, 4) for q in (150, 200)]
    once = [("" if at % 2 else n, *rest) for at, (n, *rest) in enumerate(runs)]
    result = reduced("Nastawa;Q [l/h];dp [kPa]", once, "valve")
    assert (result.kvs, len(result.points), warned(result)) == (pytest.approx(1.6, rel=1e-3), 8, [])
    assert warned(reduced("Nastawa;Q [l/h];dp [kPa]", once[:2] + runs[2:], "valve")) == ["missing-reading"]


def test_a_cell_may_name_another_unit():
    rows = [(f"{q} l/h", f"{drop_mm(q)} mm" if q < 600 else f"{drop_mm(q) / 10:.3f} cm") for q in FLOWS_L_H]
    assert_right(reduced("Q;dh", rows), 5)


@pytest.mark.parametrize(
    ("unit", "pa"), [("atm", 101_325), ("Tr", 133.322), ("daPa", 10), ("kG/m2", 9.80665)]
)
def test_older_units_of_pressure(unit, pa):
    rows = [(q, f"{drop_mm(q) * 0.9982 * G / pa:.7f}") for q in FLOWS_L_H]
    assert_right(reduced(f"Q [l/h];dp [{unit}]", rows), 5)


def test_a_scale_in_per_cent_is_asked_for_its_factor_and_for_nothing_that_the_sheet_states():
    rows, above = [(q / 16, drop_mm(q)) for q in FLOWS_L_H], "d = 16 mm\nRotametr: 100% = 1600 l/h"
    [question] = refusal(reduced, "Q [%];dh [mm]", rows, above=above)
    assert [one.options for one in question.choices] == [{"formula": ["flow [L/h] = A*…"]}]
    assert question.message.startswith("'Q [%]'")


@pytest.mark.parametrize(
    "text",
    [
        "temp. wody 48 st. C",
        "t wody = 48 stopni",
        "woda 48°C",
        "Temperatura wody wynosiła 48°C",
        "T;48 deg C",
    ],
)
def test_a_temperature_in_words_is_used(text):
    assert plain(f"d = 16 mm\n{text}").temperature_c == 48


def test_a_temperature_of_something_unknown_is_named():
    result = plain("d = 16 mm\ntz = 48 °C")
    assert (result.temperature_c, warned(result)) == (20, ["statement-not-used"])
    assert warned(plain("d = 16 mm\nTemperatura otoczenia 23 °C")) == []


@pytest.mark.parametrize("text", ["d = 16 ± 0,1 mm", "d = (16,0 +/- 0,1) mm", "d [mm];16 ± 0,1"])
def test_a_figure_with_a_tolerance_is_used_and_the_tolerance_is_asked_for(text):
    assert "--u-bore-mm" in plain(text).warnings[0].message
    assert_right(plain(text, u_bore_mm=0.06), 5)


def pump(inlet, outlet, outlet_zero_kpa, **options):
    """H = 6 − 0.002 Q², from 95 kPa absolute."""
    heads = {q: 6 - 0.002 * q**2 for q in (0, 10, 20, 30, 40)}
    rows = [(q, 95, round(95 + 0.9982 * G * head - outlet_zero_kpa, 3)) for q, head in heads.items()]
    return reduced(f"Q [l/min];{inlet};{outlet}", rows, "pump", "", **options)


@pytest.mark.parametrize("mark", ["[kPa abs]", "[kPa(a)]", "(abs.) [kPa]", "bezwzględne [kPa]", "[kPaa]"])
def test_absolute_pressures_are_read_and_asked_about_beside_a_gauge(mark):
    assert pump(f"p1 {mark}", f"p2 {mark}", 0).shut_off_head_m == pytest.approx(6, abs=1e-3)
    mixed = f"p1 {mark}", "p2 [kPa g]", 101.325
    [question] = refusal(pump, *mixed, formula=["flow [L/min] = A"])
    assert pump(*mixed, **question.choices[0].options).shut_off_head_m == pytest.approx(6, abs=1e-3)


def throat(header, zeros_kpa=(0, 0), above="", **options):
    """R = 215 kPa/(L/s)² from 200 kPa absolute, so the vapour's 2.339 kPa is reached at 3452 L/h."""
    first, second = (200 - zero for zero in zeros_kpa)
    rows = [(q, first, round(second - 215 * (q / 3600) ** 2, 3)) for q in (1000, 1500, 2000, 2500)]
    return reduced(f"Q [l/h];{header}", rows, "cavitation", above, bore_mm=25, throat_mm=8, **options)


def test_a_throat_takes_the_zero_of_its_pressures_from_the_sheet():
    right = pytest.approx(3452, abs=1)
    assert throat("p1 [kPa abs];p2 [kPa abs]").critical_flow_l_h == right
    assert throat("p1 [kPa g];p2 [kPa g]", (101.325, 101.325)).critical_flow_l_h == right
    assert throat("p1 [kPa abs];p2 [kPa abs]", pressures_above="atmosphere").doubts
    for sheet in (
        ("p1 [kPa];p2 [kPa abs]", (101.325, 0)),
        ("p1 [kPa];p2 [kPa]", (0, 0), "Absolute pressures"),
    ):
        [question] = refusal(throat, *sheet)
        assert throat(*sheet, **question.choices[0].options).critical_flow_l_h == right


def test_each_speed_of_a_pump_is_a_series():
    speeds = {"I": 0.6, "II": 0.8, "III": 1}
    rows = [(n, q * k, round((6 - 0.002 * q**2) * k**2, 3)) for n, k in speeds.items() for q in (0, 20, 40)]
    result = reduced("Bieg;Q [l/min];H [m]", rows, "pump", "")
    assert (result.series, result.shut_off_head_m, warned(result)) == ("3", pytest.approx(6), [])
