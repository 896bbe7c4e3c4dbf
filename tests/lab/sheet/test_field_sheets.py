"""Sheets as real laboratories write them: each is right, or asks one question whose answer makes it right."""

import shlex
from pathlib import Path

import pytest
from support.lab_sheets import trial

from zetaflow.core import InputError, use_language
from zetaflow.lab import present, preview, reduce
from zetaflow.sheets import load_workbook, read_workbook

FIELD = Path(__file__).parents[1] / "cases" / "field"
WIDENING = {"outlet_bore_mm": 32}
RUNS = "400,23\n600,53\n800,93\n1000,146\n1200,210\n"  # ζ 1.5 on 16 mm
PLAIN = f"Q [L/h],dh [mm]\n{RUNS}"


def field(name, experiment="losses", **options):
    return reduce(experiment, load_workbook(FIELD / name), {"bore_mm": 16, **options})


def typed(text, experiment="losses", **options):
    return reduce(experiment, read_workbook(text.encode(), "s.csv"), {"bore_mm": 16, **options})


def zetas(result):
    return [element.value for element in result.elements]


def asked(work, *arguments, **options):
    with pytest.raises(InputError) as caught:
        work(*arguments, **options)
    [question] = [problem for problem in caught.value.problems if hasattr(problem, "choices")]
    return question


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("air.csv", {"bore_mm": 100}, [0.30]),
        ("mercury.csv", {}, [8.0]),
        ("power-of-ten.csv", {}, [1.5]),
        ("two-bores.csv", {}, [1.5, 1.5]),
        ("row-per-fitting.csv", {"bore_mm": 19.6}, [0.4, 0.6, 1.0, 1.4]),
        ("mean-row.csv", {}, [1.5]),
        ("velocities.csv", WIDENING | {"unit": {"flow": "cm3/s"}}, [0.5625]),
        ("spaces.txt", {}, [1.5]),
        ("stopwatch.csv", {}, [1.5]),
        ("snake-case.csv", {}, [1.5]),
        ("kelvin.csv", {}, [1.5]),
        ("flow-from-orifice.csv", {"formula": ["flow [L/h] = 300*sqrt(A)"]}, [1.5]),
        ("tank-rise.csv", {"formula": ["volume [m3] = 0.1*A/100"]}, [1.5]),
        ("tank-rise.csv", {"formula": ["flow [L/s] = A/B"]}, [1.5]),
    ],
)
def test_a_loss_coefficient_is_right(name, options, expected):
    result = field(name, **options)
    assert zetas(result) == pytest.approx(expected, rel=0.005)
    assert [warning for warning in result.warnings if warning.level == "warning"] == []


@pytest.mark.parametrize(
    ("name", "kvs", "count"),
    [("water-meter.csv", 2.5, 5), ("max-min-rows.csv", 2.5, 4), ("constant-dp.csv", 2.53, 4)],
)
def test_a_valve_is_right(name, kvs, count):
    result = field(name, "valve")
    assert (result.kvs, len(result.points), result.doubts) == (pytest.approx(kvs, abs=0.01), count, [])
    assert result.characteristic == "linear" or name == "max-min-rows.csv"


def test_two_instruments_give_one_quantity():
    result = field("two-instruments.csv", "friction", bore_mm=8, length_m=1.5)
    assert [point.regime for point in result.points] == ["laminar"] * 3 + ["turbulent"] * 3
    assert [column.key for column in result.sheet.tables[0].columns] == ["flow", "dp", "dp"]


def test_several_taps_are_asked_for_and_fitted():
    question = asked(field, "four-taps.csv", "friction", length_m=1.5)
    assert question.choices[0].options == {"taps_m": "0,1,1.25,1.5"}
    for one in question.choices[:2]:
        result = field("four-taps.csv", "friction", length_m=1.5, **one.options)
        assert result.roughness_mm == pytest.approx(0.5, abs=0.01)
    misplaced = field("four-taps.csv", "friction", length_m=1.5, taps_m="0; 0,5; 1; 1,5")
    assert "taps-off-line" in {warning.code for warning in misplaced.warnings}


def test_a_rise_is_named_with_its_remedy():
    result = field("expansion-rise.csv", **WIDENING)
    assert "is a rise" in result.warnings[0].message
    mended = field("expansion-rise.csv", **WIDENING, **result.doubts[0].choices[0].options)
    assert (zetas(mended), mended.doubts) == (pytest.approx([0.5625], rel=0.005), [])


def test_gallons_are_asked_for():
    choices = {one.flags: one.options for one in asked(field, "gallons.csv").choices}
    us, imperial = (zetas(field("gallons.csv", **choices[flags]))[0] for flags in sorted(choices))
    assert (us, imperial) == pytest.approx((1.5, 1.5 / 1.20095**2), rel=0.005)


@pytest.mark.parametrize("language", ["en", "pl"])
def test_a_refusal_gives_a_whole_command_that_works(cli, language):
    command = (
        "--lang",
        language,
        "lab",
        "losses",
        FIELD / "velocities.csv",
        "--outlet-bore-mm",
        32,
        "--bore-mm",
        16,
    )
    refused = cli(*command)
    first = next(line for line in refused.err.splitlines() if line.strip().startswith("zetaflow lab"))
    assert refused.code == 2
    assert cli(*shlex.split(first)[1:], "--json").json["elements"][0]["value"] == pytest.approx(
        0.5625, rel=0.005
    )


def test_one_answer_settles_every_question():
    text = f"Virtaama,Painehäviö\n{RUNS}"
    for one in asked(typed, text).choices:
        assert not one.is_complete or not typed(text, **one.options).doubts
    assert preview("losses", read_workbook(text.encode(), "s.csv"), {"bore_mm": 16}).questions


@pytest.mark.parametrize(
    ("above", "options", "expected"),
    [
        ("Średnica wewnętrzna [mm],16", {"bore_mm": None}, 1.5),
        ("Copper elbow d = 1.6 cm", {"bore_mm": None}, 1.5),
        ("Manometer,mercury", {}, 1.5 * 12.57),
        ("Manometer liquid SG,13.6", {}, 1.5 * 12.57),
        ("Manometr rtęciowy", {}, 1.5 * 12.57),
        ("Manometer fluid density [kg/m3],1595", {}, 1.5 * 0.598),
        ("Barometer: 755 mm Hg\nAir temperature [°C],22\nBleed the air first", {}, 1.5),
        ("Losses in a water pipe", {"manometer": "mercury"}, 1.5 * 12.57),
    ],
)
def test_what_stands_above_the_table_is_honoured(above, options, expected):
    result = typed(f"{above}\n{PLAIN}", **options)
    assert (zetas(result), result.warnings) == (pytest.approx([expected], rel=0.005), [])


@pytest.mark.parametrize(
    ("above", "options", "density"),
    [
        ("Czynnik: glikol etylenowy 30 %", {}, 1038),
        ("", {"glycol": "ethylene", "glycol_fraction": 0.3}, 1038),
        ("Fluid,oil\nρ = 0.86 g/cm3\nν = 5 cSt", {}, 860),
        ("", {"density_kg_m3": 860, "viscosity_pa_s": 0.004}, 860),
    ],
)
def test_another_liquid(above, options, density):
    result = typed(f"{above}\nQ [L/h],dp [mbar]\n{RUNS}", **options)
    assert zetas(result) == pytest.approx([1.5 * 100 / 9.80665 * 1000 / density], rel=0.005)


def test_a_water_manometer_on_an_air_duct():
    text = "Medium: Luft\nQ [m3/h],h [mm]\n200,3.07\n300,6.92\n400,12.3"  # ½ρv² is 30.1 Pa at 200 m³/h
    result = typed(text, bore_mm=100)
    assert zetas(result) == pytest.approx([1.0], rel=0.005)
    with use_language("pl"):
        assert "Powietrze" in " ".join(present(result).notes)


@pytest.mark.parametrize(
    ("above", "code"),
    [
        ("Fluid: R134a", "which-fluid"),
        ("Glycol loop", "which-fluid"),
        ("Air duct 3", "which-fluid"),
        ("Inclined manometer 1:5", "which-scale"),
        ("All flows x 10^2", "which-scale"),
        ("Alcohol manometer", "which-manometer"),
        ("Density: 1.2", "which-figure"),
    ],
)
def test_words_that_leave_a_doubt_stop_the_run(above, code):
    question = asked(typed, f"{above}\n{PLAIN}")
    assert question.code == code
    harmless = next(one for one in question.choices if one.is_complete)
    assert zetas(typed(f"{above}\n{PLAIN}", **harmless.options)) == pytest.approx([1.5], rel=0.005)


def test_a_bore_that_contradicts_the_option_puts_the_result_in_doubt():
    [doubt] = typed(f"D [mm],20\n{PLAIN}").doubts
    assert [one.options for one in doubt.choices] == [{"bore_mm": 20}, {"exclude": ["A1"]}]


def test_a_bore_stated_anew_between_runs():
    wider = "400,18\n600,41\n800,73\n1000,115"
    assert zetas(typed(f"D = 16 mm\n{PLAIN}D = 17 mm\n{wider}")) == pytest.approx([1.5, 1.5], rel=0.005)


def test_every_other_cell_is_listed():
    sheet = typed(f"Exercise 4\nTeam: Ola and Jan\nDate,2026-03-02\nPump speed,2\n\n{PLAIN}\nSigned").sheet
    assert (sheet.team, sheet.date) == ("Ola and Jan", "2026-03-02")
    assert [cell.cell for cell in sheet.unused] == ["A1", "A4", "B4", "A13"]


@pytest.mark.parametrize("summary", ["800,105", "4000,525", "1200,210\n400,23", "800,105\n316.2,74.6"])
def test_a_summary_is_known_by_its_arithmetic(summary):
    assert len(typed(PLAIN + summary).readings) == 5


def test_a_repeated_run_is_no_summary():
    assert len(typed(PLAIN + "1200,210").readings) == 6


def test_a_meter_that_is_never_reset():
    text = "V [L],t [s],dh [mm]\n500,,\n510,90,23\n520,60,53\n530,45,93\n540,36,146"
    mended = typed(text, **typed(text).doubts[0].choices[0].options)
    assert (zetas(mended), mended.doubts) == (pytest.approx([1.5], rel=0.005), [])


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (f"Q [m3/h],dh [mm]\n{RUNS}", {}, {"unit": {"flow": "L/h"}}),
        ("Q [L/h],dh [cm]\n400,8\n800,31\n1200,70", {"component": "elbow-90"}, {"unit": {"dp": "mm"}}),
    ],
)
def test_a_wrong_unit_is_named(text, options, cause):
    result = typed(text, **options)
    assert cause in [one.options for one in result.doubts[0].choices]
    assert result.warnings[0].message == result.doubts[0].message


def test_a_rise_at_every_point_is_asked_for():
    question = asked(typed, "Q [L/h],dh [mm]\n400,-23\n800,-93", "friction", length_m=1)
    assert question.choices[0].options == {"formula": ["dp [mm] = -B"]}


def test_columns_in_an_unknown_language():
    assert len(zetas(typed("Q [L/h],dh [mm],Osa\n800,93,mutka\n800,50,kulma"))) == 2
    [warning] = typed("Halkaisija [mm],Q [L/h],dh [mm]\n20,400,23\n20,800,93").warnings
    assert "--column bore=A" in warning.message


def test_air_that_the_sheet_does_not_name():
    result = typed("Q [m3/h],dp [Pa]\n100,2.3\n200,9.0\n300,20.3", bore_mm=100)
    assert result.doubts[0].choices[0].options == {"fluid": "air"}


@pytest.mark.parametrize("seed", [*range(30), 524, 1561, 1587, 1972])
def test_a_generated_sheet_is_never_wrong_in_silence(seed):
    sheet, unaided, answered = trial(seed)
    assert (unaided != "wrong in silence", answered) == (True, "right"), sheet.text


@pytest.mark.parametrize(
    "text",
    [
        "Flow rate [L/h] Head loss [mm]\n 400  23\n1000 146",
        "Q dh\nL/h mm\n400 23,0\n1000 146,0",
        "Fitting    Q [L/h]  dh [mm]  Note\nlong bend  400  23.4\nlong bend  1000  146  ok",
    ],
)
def test_columns_between_spaces(text):
    assert zetas(typed(text)) == pytest.approx([1.5], rel=0.005)


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("Rotameter correction factor,0.5", 6.0),  # half the flow, so four times ζ
        ("Manómetro a 30° de la horizontal", 0.75),
        ("Mesure sur 3 coudes en série", 0.5),
        ("Number of bends,3", 0.5),
        ("Densidad del tetracloruro,1590,kg/m3", 1.5 * (1590 - 998.2) / 998.2),
    ],
)
def test_a_statement_that_may_scale_the_readings_is_asked_about(statement, expected):
    sheet = f"{statement}\n{PLAIN}"
    answers = [zetas(typed(sheet, **answer.options)) for answer in asked(typed, sheet).choices]
    assert pytest.approx([expected], rel=0.01) in answers


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        (f"Exercise 3 Bends\n{PLAIN}", 1.5),
        (f"Dichte der Sperrflüssigkeit,1996.4,kg/m³\n{PLAIN}", 1.5),
        (f"Q [L/h],dh (x0.1 mm)\n{RUNS}", 0.15),
        ("Débit (L/h),h amont (mm),h aval (mm)\n400,300,277\n800,300,207\n1200,300,90\n", 1.5),
        ("Q,dh\n10^-3 m3/h,10^-1 cm\n" + RUNS, 1.5),
        ("Nr,Q [L/h],dh [mm]\n1,400,23\n2,800,93\n3,1200,210\nMessbereich,1600,500\n", 1.5),
    ],
)
def test_other_words_are_read_unaided(sheet, expected):
    assert zetas(typed(sheet)) == pytest.approx([expected], rel=0.01)


def test_a_stated_zero_puts_the_result_in_doubt():
    sheet = "Zero reading: 1 cm\nQ [L/h],dh [mm]\n400,33\n800,103\n1200,220\n"
    answer = typed(sheet).doubts[0].choices[0]
    assert zetas(typed(sheet, **answer.options)) == pytest.approx([1.5], rel=0.01)


def test_a_vacuum_gauge_counts_downwards():
    sheet = "Q [m3/h],vacuum [kPa],p2 [kPa]\n0,5,55\n1,5,50\n2,5,40\n"
    options = {"column": {"h1": "B"}}
    answer = asked(typed, sheet, "pump", **options).choices[0]
    assert typed(sheet, "pump", **options, **answer.options).shut_off_head_m == pytest.approx(6.13, rel=0.01)
