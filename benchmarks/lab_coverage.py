"""How often the laboratory's 95 % intervals hold the truth, over simulated cards.

python benchmarks/lab_coverage.py [COUNT] [CASE ...]

An HL 210 card is reduced, saved, and used to cost the parts-list loop with `coefficients: measured`.
The cases valve, friction and pump each reduce a sheet of that experiment, with its errors as stated.
"""

import math
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from zetaflow.catalogue import open_catalogue
from zetaflow.lab import reduce
from zetaflow.network import example_text, loads, solve
from zetaflow.sheets import workbook_from_rows

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.cards import TRUTH, card, loop_cost_per_year, velocity_head_mm
from support.lab_sheets import area, colebrook

STATED = {"u_flow_l_h": 5, "u_height_mm": 0.7}
# What the user states, and what the simulated instruments really do.
CASES = {
    "stated": (STATED, lambda seed: {}),
    "scale": (
        STATED | {"u_flow_scale_percent": 1},
        lambda seed: {"flow_scale": np.random.default_rng([seed, 1]).normal(1, 0.01)},
    ),
    "understated": (STATED, lambda seed: {"u_flow_l_h": 15, "u_height_mm": 2.1}),
    "unstated": ({}, lambda seed: {}),
}


WEIGHT_N_M3 = 998.207 * 9.80665
VISCOSITY_M2_S = 1.0034e-6


def valve(random):
    """Kvs 3.2 and R 30, at a drop near 600 mm. Gives each figure with its holder and its truth."""
    rows = [["opening [%]", "Q [L/h]", "h1 [mm]", "h2 [mm]"]]
    for opening in range(30, 101, 10):
        flow_l_h = 3200 * 30 ** (opening / 100 - 1) * math.sqrt(0.6 * 9.80665 / 100)
        rows.append([opening, *random.normal([flow_l_h, 900, 300], [2, 0.7, 0.7])])
    result = reduce("valve", workbook_from_rows(rows), {"bore_mm": 16, "u_flow_l_h": 2, "u_height_mm": 0.7})
    least = result.settings[0], "kv", 3.2 * 30**-0.7
    return {"Kvs": (result, "kvs", 3.2), "least Kv": least, "R": (result, "equal_percentage_r", 30)}


def friction(random):
    """2 m of a 10 mm pipe with a roughness of 0.02 mm, in water whose temperature is known to 0.5 K."""
    rows = [["Q [L/h]", "h1 [mm]", "h2 [mm]"]]
    for flow_l_h in (25, 35, 45, 55, 130, 170, 220, 280, 350, 420, 500):
        reynolds = flow_l_h / 3.6e6 / area(10) * 0.01 / VISCOSITY_M2_S
        factor = 64 / reynolds if reynolds < 2300 else colebrook(reynolds, 0.002)
        drop_mm = factor * 200 * velocity_head_mm(flow_l_h, 10)
        rows.append(random.normal([flow_l_h, 1300, 1300 - drop_mm], [0.5, 0.3, 0.3]))
    options = {"bore_mm": 10, "length_m": 2, "u_flow_l_h": 0.5, "u_height_mm": 0.3}
    result = reduce("friction", workbook_from_rows(rows), options | {"temperature_c": random.normal(20, 0.5)})
    fastest = result.points[-1], "friction_factor", factor
    return {"k": (result, "roughness_mm", 0.02), "λ·Re": (result, "laminar_product", 64), "λ": fastest}


def pump(random):
    """H = 6 − 0.35 Q², with no point at shut-off, so that head is extrapolated."""
    rows = [["Q [m3/h]", "p1 [Pa]", "p2 [Pa]", "P [W]"]]
    for flow in (0.5, 1, 1.5, 2, 2.5, 3, 3.5):
        rise_pa = (6 - 0.35 * flow**2) * WEIGHT_N_M3
        rows.append(random.normal([flow, 2e4, 2e4 + rise_pa, 30 + 10 * flow], [0.015, 200, 200, 0.4]))
    options = {"u_flow_l_h": 15, "u_pressure_pa": 200, "u_power_w": 0.4}
    result = reduce("pump", workbook_from_rows(rows), options)
    return {
        "shut-off head": (result, "shut_off_head_m", 6),
        "head": (result.points[3], "head_m", 4.6),
        "best η": (result.best, "efficiency", 4.6 * WEIGHT_N_M3 * 2 / 3600 / 50),
    }


EXPERIMENTS = {"valve": valve, "friction": friction, "pump": pump}


def study_experiment(case, count):
    covered = Counter()
    for seed in range(count):
        for name, (holder, field, truth) in EXPERIMENTS[case](np.random.default_rng(seed)).items():
            covered[name] += holder.uncertainty[field].low <= truth <= holder.uncertainty[field].high
    return covered


def study(case, count, catalogue):
    options, errors = CASES[case]
    loop, covered = loads(example_text("parts-list") + "\ncoefficients: measured\n"), Counter()
    for seed in range(count):
        sheet = card(seed, **errors(seed))
        result = reduce(
            "losses", sheet, options | {"rig": "hl210"}, save="study", replace=True, catalogue=catalogue
        )
        for element in result.elements:
            interval = element.uncertainty["value"]
            covered[element.id] += interval.low <= TRUTH[element.id] <= interval.high
        cost = solve(loop, catalogue=catalogue).uncertainty.cost_per_year
        covered["cost"] += cost.low <= loop_cost_per_year() <= cost.high
        covered["false slip"] += any(warning.code == "suspected-slip" for warning in result.warnings)
    return covered


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 1000
    with TemporaryDirectory() as folder:
        for case in sys.argv[2:] or [*CASES, *EXPERIMENTS]:
            if case in EXPERIMENTS:
                covered = study_experiment(case, count)
            else:
                covered = study(case, count, open_catalogue(f"sqlite:///{folder}/study.db"))
            shares = (f"{name} {100 * hits / count:.1f} %" for name, hits in covered.items())
            print(f"{case}:", ", ".join(shares), flush=True)
