"""Made-up ordinary houses and flats, one for each seed, with everything left to the design."""

import random

from .houses import TEMPERATURES

SERIES = ["copper", "steel", "carbon-steel", "stainless", "multilayer", "pex", "ppr"]
VALVES = [
    "danfoss-ra-n-15",
    "danfoss-ra-n-15",
    "heimeier-v-exact-ii",
    "oventrop-av-9-15",
    "danfoss-ra-u-insert",
]
LOOP_VALVES = ["heimeier-regulux", "oventrop-multidis-sf-meter"]


def ordinary(seed):
    """As plain data. Each section is named after the node at its end."""
    plan = _Plan(random.Random(seed))
    kind = [plan.house, plan.house, plan.flat, plan.manifold, plan.floors, plan.block][seed % 6]
    kind()
    return {
        "name": kind.__name__,
        "layout": "two-pipe",
        "tees": "auto",
        "fluid": {"supply_c": plan.supply_c, "return_c": plan.return_c},
        "pipe_series": plan.series,
        "plant": {"at": "boiler", "pump": "auto", "kv": plan.boiler_kv()},
        "nodes": plan.nodes,
        "sections": plan.sections,
    }


class _Plan:
    def __init__(self, rng):
        self.rng, self.sections, self.nodes = rng, [], {}
        self.supply_c, self.return_c = rng.choice(TEMPERATURES)
        self.series = rng.choice(SERIES)
        self.valves = {"valve": rng.choice(VALVES)}
        if rng.random() < 0.3:
            self.valves["lockshield"] = "heimeier-regulux"

    def boiler_kv(self):
        """It loses 1 to 8 kPa at the design flow."""
        load_w = sum(section.get("load_w", 0) for section in self.sections)
        flow_m3_h = load_w / 1160 / (self.supply_c - self.return_c)
        return round(flow_m3_h / (self.rng.uniform(1, 8) / 100) ** 0.5, 2)

    def run(self, start, shortest_m, longest_m, **keys):
        end = f"s{len(self.sections)}"
        length_m = round(self.rng.uniform(shortest_m, longest_m), 1)
        section = {"id": end, "from": start, "to": end, "pipe": "auto", "length_m": length_m}
        self.sections.append(section | {"parts": {"elbow": self.rng.randint(1, 3)}} | keys)
        return end

    def room(self, start, longest_m=5):
        """From 150 to 3,000 W, and most often near 900 W."""
        load_w = round(self.rng.triangular(150**0.5, 3000**0.5, 800**0.5) ** 2, -1)
        self.run(start, 1, longest_m, load_w=load_w, **self.valves)

    def branch(self, start, rooms):
        for _ in range(rooms - 1):
            start = self.run(start, 2, 6)
            self.room(start)
        self.room(start, 8)

    def house(self):
        hall = self.run("boiler", 2, 6)
        for _ in range(self.rng.randint(2, 3)):
            self.branch(hall, self.rng.randint(2, 4))

    def flat(self):
        self.branch("boiler", self.rng.randint(3, 6))

    def manifold(self):
        self.nodes[box := self.run("boiler", 2, 8)] = {"manifold": True}
        for _ in range(self.rng.randint(4, 9)):
            self.room(box, 15)

    def floors(self):
        self.supply_c, self.return_c = self.rng.choice([(35, 28), (35, 30), (40, 32), (45, 35)])
        self.nodes[box := self.run("boiler", 2, 8)] = {"manifold": True}
        loop = {
            "pipe": "pex-16x2",
            "parts": {},
            "radiator": "none",
            "lockshield": self.rng.choice(LOOP_VALVES),
        }
        for _ in range(self.rng.randint(4, 10)):
            half_m = self.rng.uniform(12, 45)
            self.run(box, half_m, half_m, load_w=round(half_m * self.rng.uniform(14, 22), -1), **loop)

    def block(self):
        self.series = self.rng.choice(["copper", "steel", "carbon-steel", "ppr"])
        cellar = "boiler"
        for _ in range(self.rng.randint(2, 3)):
            storey = cellar = self.run(cellar, 5, 12)
            for level in range(3):
                storey = self.run(storey, 3, 3, **({} if level else {"valve": "ta-stad-20"}))
                self.room(storey)
                self.room(storey)
