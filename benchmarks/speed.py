"""Zetaflow, EPANET and pandapipes side by side. They take turns, and each time is the best of its runs.

python benchmarks/speed.py [--pandapipes PYTHON] [--only buildings|heat|variants|start]

PYTHON is the interpreter of an environment that holds pandapipes and numba.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, nullcontext
from pathlib import Path

import numpy as np
from epanet import toolkit
from pipe_heat import conductance_w_m_k

from zetaflow.design import design
from zetaflow.network import convert, example_text, load, loads, prepare, solve, solve_batch, solve_flows
from zetaflow.network.engine import Solution, find_flows

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parent / "tests"))
from support.buildings import building  # noqa: E402
from support.epanet_peer import link_flows_l_h, opened, worst_miss  # noqa: E402

BUILDINGS = (((2, 2, 2), 0), ((10, 7, 4), 3), ((70, 10, 4), 20), ((700, 10, 4), 200))
VARIANTS = 10_000
BUDGET_S, FEWEST_ROUNDS = 4, 2  # of one comparison
TURN_S = 0.05  # quick work is repeated within its turn, so that it is not timed with cold caches only
PEAK_MEMORY = """
import re, sys
from zetaflow.network import load, solve
def peak(): print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
result = solve(load(sys.argv[1]))
peak()
rows = result.sections, result.nodes
peak()
"""


def best_ms(works):
    """By name. Taking turns lets a busy moment of the machine fall on all alike."""
    best, rounds, end = dict.fromkeys(works, np.inf), 0, time.perf_counter() + BUDGET_S
    while rounds < FEWEST_ROUNDS or time.perf_counter() < end:
        for name, work in works.items():
            turn_ends = time.perf_counter() + TURN_S
            while (start := time.perf_counter()) < turn_ends:
                outcome = work()
                best[name] = min(best[name], 1e3 * (time.perf_counter() - start))
                del outcome
        rounds += 1
    return best


def show(title, figures):
    print(f"\n{title}")
    for name, figure in figures.items():
        print(f"  {name:44}{figure:10.{0 if figure >= 100 else 3}f}", flush=True)


def output_of(*command):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout


@contextmanager
def pandapipes_at(python):
    """A function that passes an order to one pandapipes process, so that numba compiles only once."""
    command = [python, HERE / "pandapipes_peer.py"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as peer:

        def ask(*order):
            print(json.dumps(order), file=peer.stdin, flush=True)
            return json.loads(peer.stdout.readline())

        yield ask


def epanet_cold_solve(project):
    toolkit.initH(project, 10)  # 10 resets the flows to EPANET's first guess
    toolkit.runH(project)


def epanet_from_file(path):
    with opened(path) as project:
        toolkit.openH(project)
        epanet_cold_solve(project)


def without_pump(data):
    """The same building for the peers, where two fixed pressures stand for the pump's 4 m."""
    nodes = {"R0": {"pressure_kpa": 200}, "S0": {"pressure_kpa": 200 + 4 * 983.2 * 9.80665 / 1000}}
    return data | {"nodes": nodes, "sections": data["sections"][1:]}


def with_rows(result):
    return result, result.sections, result.nodes


def median_gap_percent(ours, theirs):
    return 100 * np.median(np.abs(np.divide(theirs, ours) - 1))


def prepared_beside_epanet(network, inp_path):
    with opened(inp_path) as project, opened(inp_path) as ordered:
        toolkit.openH(ordered)
        ms = best_ms(
            {
                "prepared network, ms": lambda: solve_flows(network),
                "EPANET runH, ms": lambda: epanet_cold_solve(ordered),
                "EPANET solveH, ms": lambda: toolkit.solveH(project),
            }
        )
        flows = dict(zip(network.section_ids, solve_flows(network), strict=True))
        return ms | {
            "prepared / runH": ms["prepared network, ms"] / ms["EPANET runH, ms"],
            "worst gap to EPANET / allowance": worst_miss(flows, link_flows_l_h(ordered)),
        }


def prepared_beside_pandapipes(data, pandapipes):
    network = prepare(loads(json.dumps(data | {"friction": "colebrook"})))
    pandapipes("build", without_pump(data) | {"inlet": "S0", "inlet_c": data["fluid"]["temperature_c"]})
    ms = best_ms(
        {
            "prepared with Colebrook, ms": lambda: solve_flows(network),
            "pandapipes, ms": lambda: pandapipes("solve", "hydraulics"),
        }
    )
    theirs_l_h = 3.6e6 * np.array(pandapipes("read", "vdot_m3_per_s"))
    return ms | {
        "pandapipes / prepared": ms["pandapipes, ms"] / ms["prepared with Colebrook, ms"],
        "median gap to pandapipes, %": median_gap_percent(solve_flows(network)[1:], theirs_l_h),
    }


def from_file_beside_epanet(json_path, inp_path):
    ms = best_ms(
        {
            "EPANET open and solve, ms": lambda: epanet_from_file(inp_path),
            "file to result, ms": lambda: solve(load(json_path)),
            "file to result and its rows, ms": lambda: with_rows(solve(load(json_path))),
            "file to JSON with the system curve, ms": lambda: solve(load(json_path)).model_dump_json(),
        }
    )
    theirs, bare, rows, _ = ms.values()
    bare_kb, rows_kb = map(int, output_of(sys.executable, "-c", PEAK_MEMORY, json_path).split())
    return ms | {
        "file to result / EPANET": bare / theirs,
        "file to result and its rows / EPANET": rows / theirs,
        "peak memory, MB": bare_kb / 1024,
        "peak memory with the rows, MB": rows_kb / 1024,
    }


def compare_buildings(folder, pandapipes):
    json_path, inp_path = folder / "building.json", folder / "building.inp"
    for shape, rings in BUILDINGS:
        data = building(*shape, rings=rings)
        json_path.write_text(json.dumps(data))
        inp_path.write_bytes(convert(loads(json.dumps(without_pump(data))), inp_path.name).content)
        title, figures = f"{len(data['sections']):,} sections", {}
        figures |= prepared_beside_epanet(prepare(load(json_path)), inp_path)
        figures |= prepared_beside_pandapipes(data, pandapipes) if pandapipes else {}
        del data  # or the garbage collector would walk it on Zetaflow's time
        show(title, figures | from_file_beside_epanet(json_path, inp_path))


def compare_heat(pandapipes):
    """Every pipe cools, and has the properties of its own temperature. pandapipes is given each final U."""
    data = without_pump(building(*BUILDINGS[1][0], rings=BUILDINGS[1][1]))
    data |= {"friction": "colebrook", "buoyancy": True, "fluid": {"supply_c": 70, "return_c": 60}}
    for pipe in data["sections"]:
        pipe |= {"ambient_c": 15, "outer_mm": pipe["pipe"]["bore_mm"] + 2, "insulation": {"thickness_mm": 13}}
    installation = loads(json.dumps(data))
    network, result = prepare(installation), solve(installation)
    works = {
        "prepared, to flows and temperatures, ms": lambda: (
            Solution(network, find_flows(network.system)).heat.section_ends_c
        ),
        "installation to result and its rows, ms": lambda: with_rows(solve(installation)),
    }
    if pandapipes:
        for pipe, solved in zip(data["sections"], result.sections, strict=True):
            pipe["u_w_m_k"] = conductance_w_m_k(pipe, solved)
        pandapipes("build", data | {"inlet": "S0", "inlet_c": 70})
        works["pandapipes, bidirectional, ms"] = lambda: pandapipes("solve", "bidirectional")
    figures = best_ms(works)
    if pandapipes:
        prepared, whole, theirs = figures.values()
        ours_kg_s = [row.flow_l_h / 3.6e6 * result.fluid.density_kg_m3 for row in result.sections]
        gaps_k = np.subtract(
            pandapipes("read", "t_outlet_k"), [row.outlet_c + 273.15 for row in result.sections]
        )
        figures |= {
            "pandapipes / prepared": theirs / prepared,
            "pandapipes / result and its rows": theirs / whole,
            "median gap of flows, %": median_gap_percent(ours_kg_s, pandapipes("read", "mdot_from_kg_per_s")),
            "median gap of temperatures, K": np.median(np.abs(gaps_k)),
        }
    show(f"Coupled solve with pipe heat loss, {len(data['sections']):,} sections", figures)


def compare_variants(house, folder):
    """Every minor loss of the house varied by 10 %. EPANET starts each variant from the one before.

    No loss in EPANET follows the split of the flow, so both solve the house without `tees: auto`.
    """
    house = house.model_copy(update={"friction": "epanet"})
    plain, path = house.model_copy(update={"tees": "listed"}), folder / "house.inp"
    network, with_tees = prepare(plain), prepare(house)
    path.write_bytes(convert(plain, path.name).content)
    scale = np.random.default_rng(1).uniform(0.9, 1.1, (VARIANTS, len(network.section_ids)))
    with opened(path) as project:
        knobs = []
        for column, name in enumerate(network.section_ids):
            link = toolkit.getlinkindex(project, name)
            kind = toolkit.getlinktype(project, link)
            if kind == toolkit.PUMP:
                scale[:, column] = 1.0
            else:
                key = toolkit.INITSETTING if kind == toolkit.TCV else toolkit.MINORLOSS
                knobs.append(
                    (link, key, (toolkit.getlinkvalue(project, link, key) * scale[:, column]).tolist())
                )
        toolkit.openH(project)

        def one_by_one():
            for variant in range(VARIANTS):
                for link, key, values in knobs:
                    toolkit.setlinkvalue(project, link, key, values[variant])
                toolkit.initH(project, 0)
                toolkit.runH(project)

        figures = best_ms(
            {
                "one batch, ms": lambda: solve_batch(network, minor_scale=scale),
                "one batch with tees: auto, ms": lambda: solve_batch(with_tees, minor_scale=scale),
                "EPANET one by one, ms": one_by_one,
            }
        )
        last = link_flows_l_h(project)
    flows = dict(zip(network.section_ids, solve_batch(network, minor_scale=scale).flow_l_h[-1], strict=True))
    ours, ours_with_tees, theirs = figures.values()
    figures |= {
        "batch / EPANET": ours / theirs,
        "batch with tees / EPANET without": ours_with_tees / theirs,
        "worst gap to EPANET / allowance": worst_miss(flows, last),
    }
    show(f"{VARIANTS:,} variants of the house", figures)


def compare_start(house, folder, python):
    path, command = folder / "house.yaml", Path(sys.executable).with_name("zetaflow")
    path.write_bytes(convert(house, path.name).content)
    works = {"zetaflow solve, ms": lambda: output_of(command, "solve", path)}
    if python:
        works["import pandapipes, ms"] = lambda: output_of(python, "-c", "import pandapipes")
    figures = best_ms(works)
    if python:
        figures["solve / import"] = np.divide(*figures.values())
    show("A whole process on the house", figures)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pandapipes", metavar="PYTHON")
    parser.add_argument("--only", choices=("buildings", "heat", "variants", "start"))
    options = parser.parse_args()
    python = options.pandapipes
    with (
        tempfile.TemporaryDirectory() as scratch,
        pandapipes_at(python) if python else nullcontext() as pandapipes,
    ):
        folder = Path(scratch)
        os.environ["ZETAFLOW_DB"] = str(folder / "store.db")
        house = design(loads(example_text("house"))).installation
        parts = {
            "buildings": lambda: compare_buildings(folder, pandapipes),
            "heat": lambda: compare_heat(pandapipes),
            "variants": lambda: compare_variants(house, folder),
            "start": lambda: compare_start(house, folder, python),
        }
        for name in [options.only] if options.only else parts:
            parts[name]()


if __name__ == "__main__":
    main()
