"""Each experiment of the bench recovers the coefficient with which its readings were made."""

import math

import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from zetaflow.core import InputError
from zetaflow.lab import get_experiment, present, reduce
from zetaflow.sheets import read_workbook, workbook_from_rows

G, RHO = 9.80665, 998.207
SURGE = {"bore_mm": 40, "length_m": 12, "tank_bore_mm": 100, "flow_l_h": 3000}
THROAT = {"bore_mm": 25, "throat_mm": 8}


def area(bore_m):
    return math.pi * bore_m**2 / 4


def run(name, headers, rows, **options):
    result = reduce(name, workbook_from_rows([headers.split(";"), *map(list, rows)]), options)
    assert present(result).charts
    return result


def codes(result):
    return [warning.code for warning in result.warnings]


@pytest.mark.parametrize(
    ("name", "field", "truth", "within"),
    [
        ("siphon", "discharge_coefficient", 0.43, 0.005),
        ("nozzle", "discharge_coefficient", 0.81, 0.005),
        ("drain", "discharge_coefficient", 0.61, 0.005),
        ("cavitation", "zeta", 0.1, 0.05),
        ("jet", "coefficient", 0.94, 0.005),
        ("surge", "friction_factor", 0.028, 0.02),
    ],
)
def test_the_noisy_examples(name, field, truth, within):
    experiment = get_experiment(name)
    result = reduce(name, read_workbook(experiment.example_sheet(), "a.csv"), experiment.example_options)
    u = result.uncertainty[field].u
    assert getattr(result, field) == approx(truth, abs=3 * u)
    assert u < within * truth


def test_siphon_mean_error_and_theory():
    ideal_s = 0.02 / (area(0.02) * (2 * G * 1.2) ** 0.5)
    rows = [(20, ideal_s / mu) for mu in (0.38, 0.385, 0.39, 0.395, 0.4)]
    tube = {"bore_mm": 20, "length_m": 3, "zeta": 0.8, "friction_factor": 0.03}
    result = run("siphon", "Objętość [dm3];Czas [s]", rows, drop_m=1.2, **tube)
    assert (result.discharge_coefficient, result.standard_error) == approx((0.39, 0.005 / 2**0.5))
    assert (result.theory, result.error_percent) == approx((6.3**-0.5, 39 * 6.3**0.5 - 100))


def test_nozzle_adds_the_approach_only_where_it_is_fast():
    """The approach is 16 times the outlet's area: 0.125 m/s in the first run and 0.25 m/s in the second."""
    heads = {2: (2 / 0.8) ** 2 / (2 * G), 4: ((4 / 0.8) ** 2 - 0.25**2) / (2 * G)}
    rows = [(head * 100, velocity * area(0.01) * 6e4) for velocity, head in heads.items()]
    result = run("nozzle", "H [cm];Q [l/min]", rows, bore_mm=10, approach_bore_mm=40)
    assert [point.discharge_coefficient for point in result.points] == approx([0.8, 0.8])
    assert (result.points[1].reynolds, result.points[1].weber) == approx(
        (0.05 / 1.0034e-6, RHO * 0.25 / 0.07274), rel=1e-3
    )


def test_a_wrong_bore_is_noticed():
    result = run("nozzle", "H [m];Q [L/h]", [(0.8, 2066)], bore_mm=10, kind="cylindrical")
    assert codes(result) == ["impossible-coefficient", "unusual-coefficient"]


def cone_time_s(from_m, to_m):
    """Of a cone whose radius is half its height."""
    return math.pi / 4 * 0.4 * (from_m**2.5 - to_m**2.5) / (0.6 * area(0.01) * (2 * G) ** 0.5)


@pytest.mark.parametrize(
    ("headers", "rows"),
    [
        ("h [m];t [s]", [(h, 17 + cone_time_s(0.9, h)) for h in (0.9, 0.7, 0.5, 0.3)]),
        ("h [m];t [s]", [(h, cone_time_s(top, h)) for top in (0.9, 0.8) for h in (top, 0.6, 0.3)]),
        (
            "Poziom [m];t1 [s];t2 [s]",
            [(h, cone_time_s(1, h) - 0.1, cone_time_s(1, h) + 0.1) for h in (0.9, 0.6, 0.3)],
        ),
        ("H1 [m];H2 [m];t [s]", [(a, b, cone_time_s(a, b)) for a, b in ((0.9, 0.7), (0.9, 0.5), (0.6, 0.2))]),
    ],
    ids=["late clock", "refilled", "repeats", "two levels a row"],
)
def test_draining_a_cone(headers, rows):
    result = run("drain", headers, rows, bore_mm=10, shape=["cone height_m=1 diameter_m=0 top_diameter_m=1"])
    assert (result.discharge_coefficient, codes(result)) == (approx(0.6), [])
    measured = present(result).charts[0].traces[0]
    assert measured.x == approx([cone_time_s(0.9, level) for level in measured.y], abs=1e-6)


def test_depths_below_the_rim_are_refused():
    with pytest.raises(InputError, match="level must fall"):
        run("drain", "h [m];t [s]", [(0.1, 0), (0.2, 30), (0.3, 65)], bore_mm=10, tank_area_m2=0.1)


def throat_drop_kpa(flow_l_h):
    return RHO / 2e3 * (flow_l_h / 3.6e6) ** 2 * (1.1 / area(0.008) ** 2 - 1 / area(0.025) ** 2)


@pytest.mark.parametrize(
    ("headers", "row", "options"),
    [
        ("p1 [kPa];p2 [kPa]", lambda drop: (98.675, 98.675 - drop), {}),
        ("p1 [bar];p2 [bar]", lambda drop: (2, 2 - drop / 100), {"pressures_above": "vacuum"}),
        ("Δp [kPa]", lambda drop: (drop,), {"absolute_pressure_kpa": 200}),
    ],
)
def test_cavitation_leaves_the_choked_point_out_of_its_fit(headers, row, options):
    rows = [*((flow, *row(throat_drop_kpa(flow))) for flow in (1000, 2000, 3000)), (3350, *row(197.6))]
    result = run("cavitation", f"Q [L/h];{headers}", rows, wanted_flow_l_h=5000, **THROAT, **options)
    assert (result.zeta, result.critical_flow_l_h) == approx((0.1, 3450), rel=1e-4)
    assert result.needed_pressure_kpa == approx(2.339 + throat_drop_kpa(5000), rel=1e-4)
    assert ([point.cavitates for point in result.points], codes(result)) == (
        [False] * 3 + [True],
        ["cavitation"],
    )


def cup_g(flow_l_h):
    return 0.95 * 2 * RHO * (flow_l_h / 3.6e6) ** 2 / area(0.008) / G * 1e3


@pytest.mark.parametrize(
    ("headers", "rows", "options", "warned"),
    [
        ("m [g]", [(0, 200), (600, 200 + cup_g(600)), (900, 200 + cup_g(900))], {}, []),
        ("m [g];Tara [kg]", [(600, 200 + cup_g(600), 0.2), (900, 200 + cup_g(900), "")], {}, []),
        ("m [g]", [(600, 200 + cup_g(600))], {"zero": {"force": 200}}, []),
        ("F [N]", [(600, cup_g(600) * G / 1e3)], {}, ["no-tare"]),
    ],
)
def test_jet_force_less_the_tare(headers, rows, options, warned):
    result = run("jet", f"Q [L/h];{headers}", rows, bore_mm=8, target="cup", **options)
    assert [result.error_percent, *(point.error_percent for point in result.points)] == approx(
        [-5] * (len(result.points) + 1), abs=1e-3
    )
    assert codes(result) == warned


def opening_levels_mm(times):
    drawn = 3000 / 3.6e6 / area(0.04)

    def rates(_, state):
        velocity, level = state
        return -G / 12 * (level + (0.03 * 300 + 2) * velocity * abs(velocity) / (2 * G)), 0.16 * (
            velocity - drawn
        )

    return solve_ivp(rates, (0, times[-1]), (0, 0), t_eval=times, rtol=1e-9, atol=1e-12).y[1] * 1e3


def test_surge_after_opening_in_three_series():
    times = [2, 4, 7, 11, 15, 20]
    rows = [
        (series, t, 500 + float(y))
        for series in (1, 2, 3)
        for t, y in zip(times, opening_levels_mm(times), strict=True)
    ]
    result = run(
        "surge", "Seria;t [s];h [mm]", rows, event="opening", zeta=2, reservoir_level_mm=500, **SURGE
    )
    assert result.friction_factor == approx(0.03, rel=1e-4)
    assert result.uncertainty["friction_factor"].shares.keys() >= {"flow", "time", "height"}
    assert len(present(result).charts[0].traces) == 5
    forgotten = run("surge", "Seria;t [s];h [mm]", rows, event="opening", **SURGE)
    assert (forgotten.friction_factor, codes(forgotten)) == (None, ["no-fit"])


def test_channel_regimes():
    experiment = get_experiment("channel")
    result = reduce("channel", read_workbook(experiment.example_sheet(), "a.csv"), experiment.example_options)
    assert [point.regime for point in result.points] == ["rapid"] * 4 + ["critical"] + ["tranquil"] * 4
    assert [point.critical_depth_m for point in result.points] == approx([0.034423] * 9, rel=0.015)


def test_channel_recovers_mannings_n():
    rows = [
        (0.3 * h * (0.3 * h / (0.3 + 2 * h)) ** (2 / 3) * 0.002**0.5 / 0.011, h) for h in (0.03, 0.06, 0.1)
    ]
    assert run("channel", "Q [m3/s];Głębokość [m]", rows, width_m=0.3, slope=0.002).manning_n == approx(0.011)


def test_contradictory_options_name_their_flag():
    with pytest.raises(InputError, match="--angle-deg"):
        run("jet", "Q [L/h];F [N]", [(900, 1)], bore_mm=8, target="dome")
