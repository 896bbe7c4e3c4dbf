"""Temperatures in synthetic meshes of pipes that lose heat, held against pandapipes.

python benchmarks/pipe_heat.py PYTHON

PYTHON is the interpreter of an environment that holds pandapipes. It finds its own flows and temperatures,
but takes each pipe's U from Zetaflow's formula, which the tests hold against published losses.
"""

import json
import math
import random
import subprocess
import sys

SUPPLY_C, BORE_MM, OUTER_MM, ROUGHNESS_MM = 70.0, 20.0, 22.0, 0.05
KELVIN = 273.15


def mesh(side, seed):
    """Fed at one corner, with a draw at every other node, so that streams part and mix."""
    rng, places = random.Random(seed), [(row, column) for row in range(side) for column in range(side)]
    sections = [
        {
            "id": f"{row}-{column}-{down}",
            "from": f"{row}-{column}",
            "to": f"{row + down}-{column + 1 - down}",
            "pipe": {"bore_mm": BORE_MM, "roughness_mm": ROUGHNESS_MM},
            "outer_mm": OUTER_MM,
            "length_m": rng.uniform(5, 30),
            "ambient_c": rng.choice([0, 10, 20]),
            "insulation": rng.choice([None, {"thickness_mm": 13}]),
        }
        for row, column in places
        for down in (0, 1)
        if max(row + down, column + 1 - down) < side
    ]
    nodes = {f"{row}-{column}": {"draw_l_h": rng.uniform(200, 400)} for row, column in places}
    nodes["0-0"] = {"pressure_kpa": 1500}
    return {"fluid": {"temperature_c": SUPPLY_C}, "nodes": nodes, "sections": sections}


def conductance_w_m_k(section, solved):
    from zetaflow.physics.heating import pipe_heat

    outer_m = (section["outer_mm"] + 2 * (section["insulation"] or {}).get("thickness_mm", 0)) / 1000
    shell = pipe_heat.shell_resistance_m_k_w(section["outer_mm"] / 1000, outer_m, 0.035)
    excess_k = (solved.inlet_c + solved.outlet_c) / 2 - section["ambient_c"]
    return float(pipe_heat.conductance_w_m_k(excess_k, section["ambient_c"], outer_m, 0.9, shell))


def peer(data):
    """Runs in pandapipes' own environment, and gives each pipe's outlet temperature."""
    import pandapipes as pp

    net, index = pp.create_empty_network(fluid="water"), {name: at for at, name in enumerate(data["nodes"])}
    pp.create_junctions(net, len(index), pn_bar=15, tfluid_k=SUPPLY_C + KELVIN)
    pp.create_ext_grid(net, 0, p_bar=15, t_k=SUPPLY_C + KELVIN)
    for name, node in list(data["nodes"].items())[1:]:
        pp.create_sink(net, index[name], node["draw_l_h"] / 3.6e6 * data["density_kg_m3"])
    for section in data["sections"]:
        pp.create_pipe_from_parameters(
            net,
            index[section["from"]],
            index[section["to"]],
            length_km=section["length_m"] / 1000,
            inner_diameter_mm=BORE_MM,
            k_mm=ROUGHNESS_MM,
            u_w_per_m2k=section["u_w_m_k"] / (math.pi * BORE_MM / 1000),
            text_k=section["ambient_c"] + KELVIN,
        )
    limits = {f"max_iter_{part}": 200 for part in ("hyd", "therm", "colebrook")}
    pp.pipeflow(net, mode="sequential", friction_model="colebrook", use_numba=False, **limits)
    return (net.res_pipe.t_outlet_k - KELVIN).tolist()


def main(python):
    import numpy as np

    from zetaflow.network import loads, solve

    print("pipes  greatest cooling K  median gap K  greatest gap K  of those with turbulent flow K")
    for side in (2, 3, 5):
        data = mesh(side, seed=side)
        result = solve(loads(json.dumps(data), "mesh.json"))
        for section, solved in zip(data["sections"], result.sections, strict=True):
            section["u_w_m_k"] = conductance_w_m_k(section, solved)
        asked = json.dumps(data | {"density_kg_m3": result.fluid.density_kg_m3})
        answer = subprocess.run(
            [python, __file__, "--peer"], input=asked, text=True, stdout=subprocess.PIPE, check=True
        )
        ours_c = np.array([section.outlet_c for section in result.sections])
        gaps_k = np.abs(ours_c - json.loads(answer.stdout.splitlines()[-1]))
        turbulent = [section.reynolds > 4000 for section in result.sections]
        print(
            f"{ours_c.size:5}{SUPPLY_C - ours_c.min():20.1f}{np.median(gaps_k):14.4f}"
            f"{gaps_k.max():16.4f}{gaps_k[turbulent].max():32.4f}"
        )


if __name__ == "__main__":
    if sys.argv[1:] == ["--peer"]:
        print(json.dumps(peer(json.load(sys.stdin))))
    else:
        main(sys.argv[1])
