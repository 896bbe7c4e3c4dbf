"""Rules for the design of a two-pipe tree, which share no code with `zetaflow.design`.

They take the losses of the pipework from `solve`, and valves and pumps straight from the seed files.
"""

import csv
from collections import Counter, defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np

from zetaflow.network import solve
from zetaflow.seeds import FOLDER

TOLERANCE = 0.15
# Brute force works on a grid, so it counts only what lies a little inside the tolerance.
BAND = np.linspace(1 - 0.14, 1 + 0.14, 15)
GRID_PA = np.geomspace(200, 130e3, 650)  # steps of 1 %
SEASON = {1: 0.06, 0.75: 0.15, 0.5: 0.35, 0.25: 0.44}  # share of the flow: share of 4,380 hours
YEARS_WORTH = sum(1.04**-year for year in range(1, 21))


class Verdict(NamedTuple):
    balanced: bool
    could_be_balanced: bool
    head_ratio: float | None  # to the least at which a pump can be set and the valves balance
    free_head_ratio: float | None  # to the least constant head, were any to be had and the index starved
    set_point_exists: bool
    cheaper_pump: str | None
    bill_matches: bool


def judged(data, result):
    built = solve(result.installation, curves=False)
    tree, pump = Tree(data, built), result.installation.plant.pump
    balanced = all(abs(t.flow_l_h / t.design_flow_l_h - 1) <= TOLERANCE for t in built.terminals)
    settings = sorted(_settings(), key=lambda setting: setting.head_m(tree.design_l_h))
    chosen = next((s for s in settings if s[:3] == (pump.id, pump.mode, pump.head_m)), None)
    if pump.id and (pump.mode, pump.speed) == ("fixed-speed", 1):
        chosen = next((s._replace(mode=pump.mode) for s in settings if s.pump == pump.id), None)
    least = next(filter(tree.would_do, settings), None)
    head_m = built.pumps[0].head_m
    dearest = 0.99 * chosen.life_cost(tree.design_l_h) if balanced and chosen else 0
    cheaper = (
        s.pump
        for s in settings
        if s.pump != pump.id and s.price < dearest and tree.may_do(s)
        if s.life_cost(tree.design_l_h) < dearest and tree.would_do(s)
    )
    return Verdict(
        balanced,
        balanced or least is not None,
        head_m / least.head_m(tree.design_l_h) if balanced and least else None,
        head_m * tree.pa_per_m / tree.least_pa if balanced and tree.least_pa else None,
        chosen is not None,
        next(cheaper, None),
        _bill_matches(data, result.bill.materials),
    )


class Tree:
    def __init__(self, data, built):
        self.pa_per_m, self.density = 9.80665 * built.fluid.density_kg_m3, built.fluid.density_kg_m3
        self.plant = {"id": "plant", "to": data["plant"]["at"]}
        self.after = defaultdict(list)
        for section in data["sections"]:
            self.after[section["from"]].append(section)
        self.laid = defaultdict(list)
        for link in built.sections:
            self.laid[link.id.split(":")[0]].append(link)
        self.wanted_l_h = {t.id: t.design_flow_l_h for t in built.terminals}
        self.design_l_h = sum(self.wanted_l_h.values())
        self.index_pa = self._open_pa(self.plant)[0]
        self.balancing = self._flows(self.plant, None, ())
        self.least_pa = next(iter(GRID_PA[np.isfinite(self.balancing[0])]), None)

    def may_do(self, setting):
        """It gives the index circuit its head, and some settings of the valves balance under it."""
        head_pa = setting.head_m(self.design_l_h) * self.pa_per_m
        return head_pa >= 0.98 * self.index_pa and self._meets(setting, self.balancing)

    def would_do(self, setting):
        """Some of those settings also serve each circuit alone, as any do under a constant pressure."""
        if setting.mode == "constant-pressure":
            return self.may_do(setting)
        return self.may_do(setting) and self._meets(setting, self._flows(self.plant, setting, ()))

    def _meets(self, setting, flows):
        flow_l_h = self.design_l_h * BAND
        at = _cell(setting.head_m(flow_l_h) * self.pa_per_m)
        half_step = self.design_l_h * (BAND[1] - BAND[0]) / 2
        return np.any((flows[0][at] - half_step <= flow_l_h) & (flow_l_h <= flows[1][at] + half_step))

    def _pipework_pa(self, section, flow_l_h):
        """All but its valves, scaled from the loss as built."""
        total = 0
        for link in self.laid[section["id"]]:
            share = flow_l_h / abs(link.flow_l_h)
            valves = (section.get("valve"), section.get("lockshield"))
            fittings_pa = link.minor_loss_pa - sum(part.loss_pa for part in link.parts if part.id in valves)
            friction = _friction(link.reynolds * share) / _friction(link.reynolds) if link.reynolds else 0
            total += (fittings_pa + link.linear_loss_pa * friction) * share**2
        return total

    def _drops_pa(self, section, flow_l_h):
        """A row for each way to set its valves, from the widest."""
        at_kv_1_pa = 100 * self.density * (flow_l_h / 1000) ** 2
        ways = _resistances(section.get("valve"), section.get("lockshield"))
        return self._pipework_pa(section, flow_l_h) + np.multiply.outer(ways, at_kv_1_pa)

    def _open_pa(self, section):
        """The greatest loss from here on at the design flows with open valves, and the flow."""
        beyond = [self._open_pa(child) for child in self.after[section["to"]]]
        flow_l_h = self.wanted_l_h.get(section["id"]) or sum(flow for _, flow in beyond)
        return self._drops_pa(section, flow_l_h)[0] + max((pa for pa, _ in beyond), default=0), flow_l_h

    def _flows(self, section, alone_under, way):
        """For each pressure at its start, the least and the greatest flow of all settings that balance."""
        if section["id"] in self.wanted_l_h:
            return self._terminal_flows(section, alone_under, way)
        beyond = [self._flows(child, alone_under, (*way, section)) for child in self.after[section["to"]]]
        least, most = np.sum(beyond, axis=0)
        cells = np.flatnonzero(np.isfinite(least))
        flow_l_h = np.linspace(least[cells], most[cells], 9)
        return _extremes(GRID_PA[cells] + self._drops_pa(section, flow_l_h), flow_l_h)

    def _terminal_flows(self, section, alone_under, way):
        flow_l_h = self.wanted_l_h[section["id"]] * np.linspace(BAND[0], BAND[-1], 90)
        drops_pa = self._drops_pa(section, flow_l_h)
        if alone_under:
            alone_l_h = 0.985 * np.minimum(flow_l_h, self.wanted_l_h[section["id"]])
            needed_pa = self._drops_pa(section, alone_l_h) + sum(self._drops_pa(s, alone_l_h)[0] for s in way)
            drops_pa = np.where(needed_pa <= alone_under.head_m(alone_l_h) * self.pa_per_m, drops_pa, np.inf)
        return _extremes(drops_pa, flow_l_h)


def _friction(reynolds):
    """Laminar, then a straight line, then Blasius. Only its ratios are used."""
    between = np.interp(reynolds, [2300, 4000], [64 / 2300, 0.3164 / 4000**0.25])
    return np.where(
        reynolds < 2300, 64 / reynolds, np.where(reynolds > 4000, 0.3164 / reynolds**0.25, between)
    )


def _cell(pressure_pa):
    place = np.log(np.maximum(pressure_pa, 1) / GRID_PA[0]) / np.log(GRID_PA[1] / GRID_PA[0])
    return np.rint(np.clip(place, 0, GRID_PA.size - 1)).astype(int)


def _extremes(pressure_pa, flow_l_h):
    cells, flows = _cell(pressure_pa).ravel(), np.broadcast_to(flow_l_h, pressure_pa.shape).ravel()
    least, most = np.full(GRID_PA.size, np.inf), np.full(GRID_PA.size, -np.inf)
    np.minimum.at(least, cells, flows)
    np.maximum.at(most, cells, flows)
    least[[0, -1]], most[[0, -1]] = np.inf, -np.inf  # off the grid
    return least, most


@cache
def _seeds(name):
    rows = defaultdict(list)
    for row in csv.DictReader((FOLDER / "catalogue" / f"{name}.csv").read_text("utf-8").splitlines()):
        rows[row["id"]].append(row)
    return rows


@cache
def _resistances(*valves):
    """Σ 1/Kv² of every way to set these valves; of ways within 1 % of one another, only the first."""
    total = np.zeros(1)
    for name in filter(None, valves):
        total = np.add.outer(total, 1 / _kvs(name) ** 2).ravel()
    total = np.sort(total)
    return total[np.unique(np.rint(np.log(total + 1e-9) / 0.01), return_index=True)[1]]


def _kvs(name):
    rows = _seeds("valves")[name]
    table = {row["setting"]: float(row["value"]) for row in rows if not row["alternative"]}
    beyond = [table.pop("N")] if "N" in table else []
    marks = np.array(list(map(float, table)))
    step = float(rows[0]["setting_step"]) or (marks[-1] - marks[0]) / 100
    return np.append(
        np.interp(np.arange(marks[0], marks[-1] + 1e-9, step), marks, list(table.values())), beyond
    )


class Setting(NamedTuple):
    pump: str
    mode: str
    set_m: float
    flows_l_h: np.ndarray  # of its greatest curve
    heads_m: np.ndarray
    draws_w: np.ndarray
    idle_w: float
    slowest_m: float

    @property
    def price(self):
        """By the rule of the example prices."""
        return 350 + 8 * self.draws_w.max()

    def head_m(self, flow_l_h):
        """0 where it cannot hold its control line."""
        greatest_m = np.interp(flow_l_h, self.flows_l_h, self.heads_m, right=0)
        if self.mode == "fixed-speed":
            return greatest_m
        line_m = self.set_m
        if self.mode == "proportional-pressure":
            full_l_h = np.interp(-self.set_m, -self.heads_m, self.flows_l_h)
            line_m = self.set_m * (1 + np.minimum(flow_l_h / full_l_h, 1)) / 2
        return line_m * (self.slowest_m <= line_m) * (self.set_m <= greatest_m)

    def life_cost(self, design_l_h):
        """The price, and the draw scaled by the cube of the speed from the similar point."""
        kwh, flows = 0, np.linspace(1, self.flows_l_h[-1], 400)
        steepness = np.interp(flows, self.flows_l_h, self.heads_m) / flows**2
        for share, time in SEASON.items():
            flow = share * design_l_h
            similar = np.interp(-self.head_m(flow) / flow**2, -steepness, flows)
            full_w = np.interp(similar, self.flows_l_h, self.draws_w)
            kwh += (self.idle_w + (full_w - self.idle_w) * (flow / similar) ** 3) * time * 4.38
        return self.price + YEARS_WORTH * kwh


@cache
def _settings():
    """Every set point of every regulated pump that a design may pick."""
    found = []
    for name, rows in _seeds("pumps").items():
        facts = {row["quantity"]: row for row in rows}
        if rows[0]["common_size"] == "no" or "constant_pressure_m" not in facts:
            continue
        (flows, heads), draws = (
            np.array(
                [[r["flow_l_h"], r["value"]] for r in rows if (r["quantity"], r["variant"]) == (q, "max")],
                float,
            ).T
            for q in ("head_m", "power_w")
        )
        idle_w, least_rpm, top_rpm = (
            float(facts[q]["value"]) if q in facts else usual
            for q, usual in (("least_power_w", 3), ("least_speed_rpm", 0), ("greatest_speed_rpm", 1))
        )
        curves = (flows, heads, np.interp(flows, *draws), idle_w, heads[0] * (least_rpm / top_rpm) ** 2)
        for mode in ("constant-pressure", "proportional-pressure"):
            dial = facts[mode.replace("-", "_") + "_m"]
            tenths = range(10 * int(dial["low"]), 10 * int(dial["high"]) + 1)
            found += [Setting(name, mode, tenth / 10, *curves) for tenth in tenths if tenth / 10 < heads[0]]
    return found


def _bill_matches(data, materials):
    """Each pipe is laid twice, and a junction with n ways on takes n − 1 tees in each pipe."""
    sections, billed, named = data["sections"], Counter(), Counter()
    for material in materials:
        billed[material.kind] += material.quantity
        named[material.id] += material.quantity
    manifolds = {name for name, node in data["nodes"].items() if node.get("manifold")}
    ways = Counter(section["from"] for section in sections)
    valves = Counter(
        section[key] for section in sections for key in ("valve", "lockshield") if key in section
    )
    expected = {
        "pipe": 2 * sum(section["length_m"] for section in sections),
        "elbow": 2 * sum(section["parts"].get("elbow", 0) for section in sections),
        "tee": 2 * sum(count - 1 for node, count in ways.items() if node not in manifolds),
        "manifold": 2 * len(manifolds),
        "pump": 1,
    }
    return (
        all(abs(billed[kind] - quantity) < 1e-6 for kind, quantity in expected.items())
        and all(named[name] == count for name, count in valves.items())
        and all(material.size.count("×") == 2 for material in materials if material.kind == "tee")
    )
