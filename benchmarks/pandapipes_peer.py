"""pandapipes at the call of speed.py. It runs in its own environment, and answers each line of JSON."""

import json
import math
import sys
from contextlib import redirect_stdout

import pandapipes as pp

KELVIN = 273.15
LIMITS = {f"max_iter_{part}": 100 for part in ("hyd", "therm", "bidirect", "colebrook")}


def network(data):
    """Of pipes between fixed pressures. A pipe that loses heat has its `u_w_m_k` given."""
    pipes, inlet_k = data["sections"], data["inlet_c"] + KELVIN
    names = dict.fromkeys(pipe[end] for pipe in pipes for end in ("from", "to"))
    index = {name: at for at, name in enumerate(names)}
    net = pp.create_empty_network(fluid="water")
    pp.create_junctions(net, len(index), pn_bar=2.0, tfluid_k=inlet_k)
    for name, node in data["nodes"].items():
        fixed_k = inlet_k if name == data["inlet"] else None
        pp.create_ext_grid(net, index[name], p_bar=node["pressure_kpa"] / 100, t_k=fixed_k)
    pp.create_pipes_from_parameters(
        net,
        [index[pipe["from"]] for pipe in pipes],
        [index[pipe["to"]] for pipe in pipes],
        length_km=[pipe["length_m"] / 1000 for pipe in pipes],
        inner_diameter_mm=[pipe["pipe"]["bore_mm"] for pipe in pipes],
        k_mm=[pipe["pipe"]["roughness_mm"] for pipe in pipes],
        loss_coefficient=[pipe["zeta"] for pipe in pipes],
        u_w_per_m2k=[pipe.get("u_w_m_k", 0) / (math.pi * pipe["pipe"]["bore_mm"] / 1000) for pipe in pipes],
        text_k=[pipe.get("ambient_c", 20) + KELVIN for pipe in pipes],
    )
    return net


def main():
    for line in sys.stdin:
        (order, argument), answer = json.loads(line), None
        with redirect_stdout(sys.stderr):
            if order == "build":
                net = network(argument)
            elif order == "solve":
                pp.pipeflow(net, mode=argument, friction_model="colebrook", use_numba=True, **LIMITS)
            else:
                answer = net.res_pipe[argument].tolist()
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
