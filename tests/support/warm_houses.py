"""Made-up houses whose pipes lose heat, and whose radiators stand at all heights, even below the boiler."""

import random


def warm_house(seed, *, buoyancy):
    rng = random.Random(seed)
    supply_c, return_c = rng.choice([(90, 70), (70, 55), (55, 45), (40, 32)])
    warm_share, is_pumped = rng.choice([0, 0.5, 1]), not buoyancy or rng.random() < 0.4
    heights, sections = {"boiler": 0.0}, []

    def lay(start, end, pipe, rise_m, **keys):
        heights[end] = heights[start] + rise_m
        if rng.random() < warm_share:
            keys["ambient_c"] = rng.choice([-5, 0, 12, 20])
            if rng.random() < 0.5:
                keys["insulation"] = {"thickness_mm": rng.choice([6, 13, 30])}
        length_m = abs(rise_m) + rng.uniform(0.5, 8)
        sections.append({"id": end, "from": start, "to": end, "pipe": pipe, "length_m": length_m, **keys})

    lay("boiler", "main-0", "steel-dn32", 1.0)
    for at in range(1, rng.randint(1, 5)):
        lay(f"main-{rng.randrange(at)}", f"main-{at}", "steel-dn25", rng.choice([0, 0, 2.8]), zeta=2)
    mains = [name for name in heights if name != "boiler"]
    for at in range(rng.randint(1, 8)):
        load_w = rng.randrange(300, 2500, 50)
        keys = {"load_w": load_w, "kv": rng.uniform(0.3, 4)}
        if rng.random() < 0.7:
            keys["radiator"] = {"rated_w": load_w * rng.uniform(0.7, 3)}
        lay(rng.choice(mains), f"room-{at}", "steel-dn15", rng.choice([-2.5, -1, 0, 1, 3, 3]), **keys)
    pump = {"pump": {"head_m": rng.choice([0.03, 0.3, 2])}} if is_pumped else {}
    return {
        "layout": "two-pipe",
        "buoyancy": buoyancy,
        "fluid": {"supply_c": supply_c, "return_c": return_c},
        "plant": {"at": "boiler", "kv": 12, **pump},
        "nodes": {name: {"elevation_m": height} for name, height in heights.items()},
        "sections": sections,
    }
