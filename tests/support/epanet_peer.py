"""EPANET's own answer for an .inp file, and synthetic files to ask it about."""

import os
import random
import warnings
from contextlib import contextmanager

from epanet import toolkit

_TRIALS = 500
# L/h in one flow unit, from the definitions of the units.
L_H = {
    "CFS": 101940.648, "GPM": 227.124707, "MGD": 157725.491, "IMGD": 189420.417, "AFD": 51395.0766,
    "LPS": 3600, "LPM": 60, "MLD": 41666.6667, "CMH": 1000, "CMD": 41.6666667, "CMS": 3.6e6,
}  # fmt: skip


@contextmanager
def opened(path):
    project = toolkit.createproject()
    try:
        toolkit.open(project, str(path), os.devnull, "")
        yield project
    finally:
        toolkit.close(project)
        toolkit.deleteproject(project)


def converges(project, accuracy):
    """Solves it at time zero."""
    for option, value in (("ACCURACY", accuracy), ("TRIALS", _TRIALS), ("UNBALANCED", -1)):
        toolkit.setoption(project, getattr(toolkit, option), value)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # negative pressures and the like
        toolkit.openH(project)
        toolkit.initH(project, 0)
        toolkit.runH(project)
    return toolkit.getstatistic(project, toolkit.ITERATIONS) <= _TRIALS


def epanet_flows_l_h(path):
    with opened(path) as project:
        converges(project, 1e-8)
        return link_flows_l_h(project)


def link_flows_l_h(project):
    unit = list(L_H.values())[toolkit.getflowunits(project)]
    links = range(1, toolkit.getcount(project, toolkit.LINKCOUNT) + 1)
    return {
        toolkit.getlinkid(project, i): unit * toolkit.getlinkvalue(project, i, toolkit.FLOW) for i in links
    }


def worst_miss(ours, theirs, least=1e-9):
    """The largest difference, where 1 is the allowance: 0.5 % of a flow, or 0.01 % of the largest."""
    floor = max(1e-4 * max(map(abs, theirs.values())), least)
    return max(
        abs(ours[name] - theirs[name]) / max(0.005 * abs(theirs[name]), floor)
        for name in ours.keys() & theirs.keys()
    )


def random_inp(seed):
    """A synthetic looped network with reservoirs, a tank, a pump and valves. The seed picks its units."""
    rng, units = random.Random(seed), list(L_H)[seed % len(L_H)]
    metre, mm = (1 / 0.3048, 1 / 25.4) if list(L_H).index(units) < 5 else (1, 1)
    flow, count = 3600 / L_H[units], rng.randint(5, 40)
    rows = {
        name: []
        for name in ("JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "PUMPS", "VALVES", "CURVES", "STATUS")
    }

    def add(section, *entries):
        rows[section].append(" ".join(map(str, entries)))

    def add_pipe(name, start, end, status):
        bore, roughness = rng.choice([50, 80, 100, 150, 200]) * mm, rng.choice([0.0015, 0.05, 0.5]) * metre
        add(
            "PIPES",
            name,
            start,
            end,
            rng.uniform(20, 500) * metre,
            bore,
            roughness,
            rng.choice([0, 2.5, 10]),
            status,
        )

    for node in range(count):
        add("JUNCTIONS", f"J{node}", rng.uniform(0, 15) * metre, rng.choice([0, rng.uniform(0, 1.5)]) * flow)
        add_pipe(f"t{node}", f"J{rng.randrange(node)}" if node else "R", f"J{node}", "Open")
    add("RESERVOIRS", "R", 60 * metre)
    add("RESERVOIRS", "Well", 20 * metre)
    add("TANKS", "T", 50 * metre, rng.uniform(1, 9) * metre, 0, 10 * metre, 10, 0)
    add_pipe("to-tank", f"J{rng.randrange(count)}", "T", "Open")
    for extra in range(count // 2):
        start, end = (f"J{node}" for node in rng.sample(range(count), 2))
        if rng.random() < 0.2:
            add("VALVES", f"v{extra}", start, end, 80 * mm, "TCV", rng.uniform(1, 200), 3)
            if rng.random() < 0.3:
                add("STATUS", f"v{extra}", rng.choice(["Open", "Closed", 40]))
        else:
            add_pipe(f"x{extra}", start, end, rng.choice(["Open", "Open", "Open", "CV", "Closed"]))
    add(
        "PUMPS",
        "pump",
        "Well",
        f"J{rng.randrange(count)}",
        "HEAD C",
        rng.choice(["", "SPEED 0.9", "SPEED 1.1"]),
    )
    for point in rng.choice([[(8, 45)], [(0, 60), (8, 47), (14, 25)], [(0, 58), (5, 52), (10, 40), (20, 5)]]):
        add("CURVES", "C", point[0] * flow, point[1] * metre)
    rows["OPTIONS"] = [
        f"Units {units}",
        "Headloss D-W",
        f"Viscosity {rng.choice([0.5, 1, 1.3])}",
        "Demand Multiplier 0.8",
    ]
    return (
        "".join(f"[{name}]\n" + "".join(f"{row}\n" for row in lines) for name, lines in rows.items())
        + "[END]\n"
    )
