"""Small and random installations for tests, and a balance check that reads only the result."""

import math
import random
from collections import defaultdict

from zetaflow.network import solve
from zetaflow.network.formats.loading import from_data

GRAVITY = 9.80665


def pipe(bore_mm, length_m=0, roughness_mm=0.0015):
    return {"pipe": {"bore_mm": bore_mm, "roughness_mm": roughness_mm}, "length_m": length_m}


def link(name, start, end, **contents):
    return {"id": name, "from": start, "to": end, **contents}


def installation(*sections, temperature_c=20, **keys):
    return from_data({"fluid": {"temperature_c": temperature_c}, "sections": list(sections), **keys})


def solved(*sections, **keys):
    return solve(installation(*sections, **keys))


def at_flow(flow_l_h, section, **keys):
    """One section in a loop with an imposed flow."""
    return solved({"id": "pump", "pump": {"flow_l_h": flow_l_h}}, {"id": "it", **section}, **keys)


def by_id(rows):
    return {row.id: row for row in rows}


def flows(result):
    return {section.id: section.flow_l_h for section in result.sections}


def codes(result):
    return {warning.code for warning in result.warnings}


def _spread(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _losses(rng):
    contents = {}
    if rng.random() < 0.8:
        contents = pipe(_spread(rng, 8, 100), _spread(rng, 0.2, 100), rng.choice([0, 0.0015, 0.045, 0.2]))
        contents["zeta"] = rng.choice([0, _spread(rng, 0.1, 50)])
    if not contents or rng.random() < 0.4:
        contents["kv"] = _spread(rng, 0.02, 50)
    return contents


def _pump(rng):
    head, flow = _spread(rng, 0.5, 30), _spread(rng, 200, 30_000)
    hump = rng.choice([0.9, 0.97, 1.01])
    curve = [[0, head], [flow / 3, hump * head], [2 * flow / 3, 0.7 * head], [flow, 0.2 * head]]
    return rng.choice([{"head_m": head}, {"curve": curve}])


def random_network(seed, *, most_nodes=30, check_valves=True):
    """A synthetic network that has a solution: bores 8–100 mm, Kv 0.02–50, shut and check valves.

    A spanning tree stays open and points away from the first node, so every draw can be fed.
    """
    rng = random.Random(seed)
    count, is_open, imposes = rng.randint(2, most_nodes), rng.random() < 0.4, rng.random() < 0.25

    sections = []
    for node in range(1, count):
        one_way = check_valves and not imposes and rng.random() < 0.2
        sections.append(
            link(f"t{node}", f"n{rng.randrange(node)}", f"n{node}", check=one_way, **_losses(rng))
        )
    for extra in range(rng.randint(1, count + 1)):
        start, end = (f"n{node}" for node in rng.sample(range(count), 2))
        section = link(f"x{extra}", start, end, **_losses(rng))
        section |= {
            "closed": extra > 0 and rng.random() < 0.15,
            "check": check_valves and rng.random() < 0.25,
        }
        if extra == 0 or rng.random() < 0.1:
            section["pump"] = {"flow_l_h": _spread(rng, 1, 3000)} if imposes and extra < 3 else _pump(rng)
        sections.append(section)
    nodes = {}
    if is_open:
        nodes = {
            f"n{n}": {
                "elevation_m": rng.uniform(0, 20),
                "draw_l_h": rng.choice([0, 0, _spread(rng, 1, 1000)]),
            }
            for n in range(count)
        }
        for node in {0, rng.randrange(count)}:
            nodes[f"n{node}"] = {"elevation_m": rng.uniform(0, 20), "pressure_kpa": rng.uniform(0, 400)}
    return {"fluid": {"temperature_c": rng.choice([10, 40, 80])}, "nodes": nodes, "sections": sections}


def imbalances(result):
    """The worst mass and pressure imbalance, each relative to the largest flow or pressure difference."""
    nodes, rises = by_id(result.nodes), {pump.id: pump.pressure_pa for pump in result.pumps}
    weight = result.fluid.density_kg_m3 * GRAVITY
    level = {
        n.id: 1000 * n.pressure_kpa + weight * n.elevation_m
        for n in nodes.values()
        if n.pressure_kpa is not None
    }
    leaving, gaps, sizes = defaultdict(float), [0.0], [1.0]
    for s in result.sections:
        leaving[s.start] += s.flow_l_h
        leaving[s.end] -= s.flow_l_h
        if s.state == "closed" or s.start not in level or s.end not in level:
            continue
        loss = math.copysign(s.linear_loss_pa + s.minor_loss_pa, s.flow_l_h)
        push = level[s.start] - level[s.end] + rises.get(s.id, 0.0) - loss
        sizes.append(abs(level[s.start] - level[s.end]) + abs(loss))
        if s.state == "open":
            gaps.append(abs(push))
        elif not (nodes[s.start].relative or nodes[s.end].relative):
            gaps.append(max(push, 0.0))
    leak = max(abs(leaving[node.id] + node.draw_l_h) for node in result.nodes)
    return leak / max(1.0, *map(abs, flows(result).values())), max(gaps) / max(sizes)
