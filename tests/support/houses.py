"""Made-up houses to design."""

import random

import yaml

from zetaflow.network import example_text, loads

# A made-up liquid: 1 L/h carries 1 W/K, so 2000 W need 100 L/h, which loses 1 kPa in a Kv of 1.
FLUID = {
    "supply_c": 70,
    "return_c": 50,
    "density_kg_m3": 1000,
    "viscosity_pa_s": 5e-4,
    "heat_capacity_j_kg_k": 3600,
}
TEMPERATURES = [
    (35, 28),
    (45, 35),
    (45, 40),
    (50, 40),
    (55, 45),
    (60, 45),
    (70, 50),
    (70, 55),
    (75, 65),
    (80, 60),
]


def parsed(data):
    return loads(yaml.safe_dump(data, allow_unicode=True))


def house(**keys):
    """The example house as plain data, with other top-level keys."""
    data = yaml.safe_load(example_text("house"))
    del data["design"]
    return data | keys


def section(data, name):
    return next(each for each in data["sections"] if each["id"] == name)


def mixed_house():
    """Twelve rooms from their sizes: floors behind a mixing group downstairs, and radiators upstairs."""
    data, rooms = yaml.safe_load(example_text("mixed")), []
    data["sections"] = [section for section in data["sections"] if "load_w" not in section]
    for at, area_m2 in enumerate((26, 12, 11, 9, 14, 10, 16, 13, 12, 8, 10, 15)):
        name, is_downstairs = f"room-{at + 1}", at < 6
        outline = {"outer_wall_m": round(1.5 * area_m2**0.5, 1), "window_m2": area_m2 / 8}
        rooms.append(
            {"id": name, "area_m2": area_m2, **outline}
            | ({"below": "ground"} if is_downstairs else {"above": "roof"})
        )
        emitter = (
            {
                "from": "floors",
                "pipe": "pex-16x2",
                "floor": {"area_m2": area_m2},
                "lockshield": "oventrop-multidis-sf-meter",
            }
            if is_downstairs
            else {"from": "landing", "pipe": "auto", "valve": "danfoss-ra-n-15"}
        )
        data["sections"].append({"id": name, "to": name, "room": name, "length_m": 3 + at % 6, **emitter})
    return data | {"building": {"climate_zone": "III", "year_built": 2021}, "rooms": rooms}


def with_controllers(data, **keys):
    """A block with a differential-pressure controller at the foot of each riser."""
    for section in data["sections"]:
        if section["id"].endswith("f0"):
            section["dp_control"] = keys or "auto"
    return data


def block(risers, floors, per_floor, *, seed=1, **at_radiators):
    """A two-pipe block of flats with everything left to the design."""
    rng, sections = random.Random(seed), []

    def lay(start, end, length_m, **keys):
        length_m = round(length_m * rng.uniform(0.7, 1.3), 1)
        sections.append({"id": end, "from": start, "to": end, "pipe": "auto", "length_m": length_m} | keys)

    for riser in range(1, risers + 1):
        lay(f"m{riser // 2}", f"m{riser}", 8, parts={"elbow": 1})
        below = f"m{riser}"
        for floor in range(floors):
            lay(below, below := f"r{riser}f{floor}", 3)
            for room in range(per_floor):
                keys = {
                    "load_w": rng.randrange(600, 1800, 50),
                    "valve": "danfoss-ra-n-15",
                    "parts": {"elbow": 2},
                }
                lay(below, f"{below}k{room}", 4, **keys, **at_radiators)
    return house(
        fluid={"supply_c": 70, "return_c": 55},
        pipe_series="steel",
        plant={"at": "m0", "pump": "auto", "kv": 0.1 * risers * floors * per_floor + 3},
        sections=sections,
    )
