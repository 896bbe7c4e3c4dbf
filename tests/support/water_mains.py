"""Synthetic .inp files. The seed picks the units."""

import random
from collections import defaultdict

from support.epanet_peer import L_H

_ORDER = "JUNCTIONS RESERVOIRS TANKS PIPES PUMPS VALVES CURVES PATTERNS STATUS CONTROLS RULES TIMES OPTIONS"
_CURVES = [[(8, 45)], [(0, 60), (8, 47), (14, 25)], [(0, 58), (5, 52), (10, 40), (20, 5)]]
_IN_A_METRE = {"PSI": 1.422, "KPA": 9.8, "METERS": 1, "BAR": 0.098, "FEET": 3.28}


class _File:
    """It is planned in m, mm and L/s, which `metre`, `mm` and `flow` turn into the file's units."""

    def __init__(self, seed):
        self.rng, self.rows, self.units = random.Random(seed), defaultdict(list), list(L_H)[seed % len(L_H)]
        self.is_us = list(L_H).index(self.units) < 5
        self.metre, self.mm = (1 / 0.3048, 1 / 25.4) if self.is_us else (1, 1)
        self.flow = 3600 / L_H[self.units]

    def add(self, section, *entries):
        self.rows[section].append(" ".join(map(str, entries)) + "\n")

    def add_curve(self):
        for flow, head in self.rng.choice(_CURVES):
            self.add("CURVES", "C", flow * self.flow, head * self.metre)

    def written(self):
        return "".join(f"[{name}]\n" + "".join(self.rows[name]) for name in _ORDER.split()) + "[END]\n"


def random_inp(seed):
    """A looped network with reservoirs, a tank, a pump, and throttle and check valves."""
    file = _File(seed)
    rng, add, metre, mm = file.rng, file.add, file.metre, file.mm
    count = rng.randint(5, 40)

    def add_pipe(name, start, end, status):
        wall = rng.choice([50, 80, 100, 150, 200]) * mm, rng.choice([0.0015, 0.05, 0.5]) * metre
        add("PIPES", name, start, end, rng.uniform(20, 500) * metre, *wall, rng.choice([0, 2.5, 10]), status)

    for node in range(count):
        add(
            "JUNCTIONS",
            f"J{node}",
            rng.uniform(0, 15) * metre,
            rng.choice([0, rng.uniform(0, 1.5)]) * file.flow,
        )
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
    outlet = f"J{rng.randrange(count)}"
    add("PUMPS", "pump", "Well", outlet, "HEAD C", rng.choice(["", "SPEED 0.9", "SPEED 1.1"]))
    file.add_curve()
    add("OPTIONS", f"Units {file.units}\nHeadloss D-W\nDemand Multiplier 0.8")
    add("OPTIONS", "Viscosity", rng.choice([0.5, 1, 1.3]))
    return file.written()


def random_main(seed, *, dense=False):
    """With all that acts at time zero. In a dense one most loops close through a valve."""
    return _Main(seed, dense).text()


class _Main(_File):
    """A tree from a reservoir with further links that close loops."""

    def __init__(self, seed, dense):
        super().__init__(seed)
        self.dense, self.formula = dense, ("H-W", "D-W", "C-M")[seed % 3]
        self.pressure = self.rng.choice(list(_IN_A_METRE))
        self.count = self.rng.randint(6, 40)
        self.switched = {}  # links that a control may set, each with a maker of its orders
        self.with_valve = set()

    def text(self):
        rng = self.rng
        in_tree, in_loops = (0.25, 0.9) if self.dense else (0.15, 0.4)  # the shares of valves
        self._options()
        self.add("RESERVOIRS", "R", 80 * self.metre, rng.choice(["", "tide"]))
        for node in range(self.count):
            draw = rng.choice([0, rng.uniform(0, 1.5), rng.uniform(-0.1, 1)]) * self.flow
            self.add("JUNCTIONS", f"J{node}", rng.uniform(0, 15) * self.metre, draw, rng.choice(["", "day"]))
            start, end = f"J{rng.randrange(node)}" if node else "R", f"J{node}"
            if not (node and rng.random() < in_tree and self._valve(f"t{node}", start, end, in_tree=True)):
                self._pipe(f"t{node}", start, end, "Open")
        for extra in range(rng.randint(1, self.count // 2)):
            start, end = (f"J{node}" for node in rng.sample(range(self.count), 2))
            if not (rng.random() < in_loops and self._valve(f"v{extra}", start, end, in_tree=False)):
                self._pipe(f"x{extra}", start, end, rng.choice(["Open", "Open", "Open", "CV", "Closed"]))
        self._tank()
        self._pump()
        for name in rng.sample(list(self.switched), min(rng.randint(0, 3), len(self.switched))):
            self._control(name)
        return self.written()

    def _junction(self):
        return f"J{self.rng.randrange(self.count)}"

    def _head(self, low_m, high_m):
        return self.rng.uniform(low_m, high_m) * _IN_A_METRE[self.pressure]

    def _options(self):
        rng = self.rng
        for option in (f"Units {self.units}", f"Headloss {self.formula}", f"Pressure {self.pressure}"):
            self.add("OPTIONS", option)
        # By default EPANET leaves a check valve as it is within 0.15 mm of head and 10 L/h of backflow.
        self.add("OPTIONS", "HTOL 1e-6\nQTOL 1e-6")
        self.add("OPTIONS", "Specific Gravity", rng.choice([1, 1, 0.9, 1.1]))
        self.add("OPTIONS", "Demand Multiplier", rng.choice([1, 0.8, 2]))
        self.add("OPTIONS", "Pattern", rng.choice(["1", "day", "absent"]))
        self.add("TIMES", "Pattern Timestep", rng.choice(["1:00", "30 MIN", "2"]))
        self.add("TIMES", "Pattern Start", rng.choice(["0", "2:30", "7 HOURS"]))
        self.add("TIMES", "Start ClockTime", rng.choice(["12 AM", "6:30 PM"]))
        for name, low, high in (("1", 0.5, 1.5), ("day", 0.2, 2), ("tide", 0.9, 1.1), ("speed", 0.8, 1.2)):
            for _ in range(2):
                self.add("PATTERNS", name, *(rng.uniform(low, high) for _ in range(rng.randint(1, 4))))

    def _pipe(self, name, start, end, status):
        rng = self.rng
        walls = {"H-W": [90, 120, 145], "C-M": [0.009, 0.013], "D-W": [0.05 * self.metre, 0.5 * self.metre]}
        size = rng.uniform(20, 500) * self.metre, rng.choice([80, 100, 150, 200]) * self.mm
        self.add(
            "PIPES", name, start, end, *size, rng.choice(walls[self.formula]), rng.choice([0, 2.5]), status
        )
        if name[0] == "x" and status != "CV":
            self.switched[name] = lambda: rng.choice(["OPEN", "CLOSED"])

    def _valve(self, name, start, end, *, in_tree):
        """EPANET lets no two of its PRVs, PSVs and FCVs share just any node, so none do here."""
        shares = {start, end} & self.with_valve
        if shares and not self.dense:
            return False
        rng = self.rng
        kinds = "PBV PBV TCV" if shares else "PRV PRV PRV PSV PSV FCV FCV PBV TCV"
        kind = rng.choice(kinds.split())
        if not (self.dense and kind in ("PBV", "TCV")):
            self.with_valve |= {start, end}
        setting = {
            "PRV": lambda: self._head(30, 75),
            "PSV": lambda: self._head(30, 65 if in_tree else 75),
            "FCV": lambda: rng.uniform(0.2, 15 if in_tree else 3) * self.flow,
            "PBV": lambda: self._head(0.2, 8),
            "TCV": lambda: rng.uniform(1, 200),
        }[kind]
        self.add("VALVES", name, start, end, 80 * self.mm, kind, setting(), rng.choice([0, 0, 3, 20]))
        self.switched[name] = lambda: rng.choice(["OPEN", "OPEN" if in_tree else "CLOSED", setting()])
        if rng.random() < 0.1:
            self.add("STATUS", name, self.switched[name]())
        return True

    def _tank(self):
        rng = self.rng
        levels = (
            metres * self.metre for metres in (rng.uniform(45, 75), rng.choice([1, 4, 7, 10]), 1, 10, 10)
        )
        self.add("TANKS", "T", *levels, 0, "*", rng.choice(["NO", "NO", "YES"]))
        for name in ("tank1", "tank2")[: rng.randint(1, 2)]:
            self._pipe(name, *rng.sample([self._junction(), "T"], 2), "Open")

    def _pump(self):
        rng = self.rng
        self.add("RESERVOIRS", "Well", 30 * self.metre)
        # EPANET 2.3.5 converts kilowatts twice, so only horsepower can be compared.
        drive = f"POWER {rng.uniform(1, 8)}" if self.is_us and rng.random() < 0.5 else "HEAD C"
        speed = rng.choice(["", "SPEED 0.9", "SPEED 1.1", "PATTERN speed"])
        self.add("PUMPS", "pump", "Well", self._junction(), drive, speed)
        self.add_curve()
        self.switched["pump"] = lambda: rng.choice(["OPEN", "CLOSED", 0.95])
        self.add("RULES", "RULE 1\nIF TANK T LEVEL ABOVE 0\nTHEN PUMP pump STATUS IS CLOSED")

    def _control(self, name):
        rng, side = self.rng, self.rng.choice(["ABOVE", "BELOW"])
        conditions = [
            f"AT TIME {rng.choice(['0', '0:00', '3'])}",
            f"AT CLOCKTIME {rng.choice(['12 AM', '6:30 PM', '18:30'])}",
            f"IF NODE T {side} {rng.choice([2, 5, 8]) * self.metre}",
            f"IF NODE {self._junction()} {side} {self._head(40, 75)}",
        ]
        self.add("CONTROLS", "LINK", name, self.switched[name](), rng.choice(conditions))
