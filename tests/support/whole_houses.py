"""Synthetic houses as built, with mixing groups, headers, regulators, floors and warm pipes at random."""

import random


def whole_house(seed):  # noqa: C901
    """Sizes and settings are near the usual ones but not designed, so some regulators are out of range."""
    rng, sections = random.Random(seed), []
    supply_c = rng.choice([40, 45, 55, 70, 80])
    is_warm = rng.random() < 0.4

    def lay(start, end, bore, **keys):
        warmth = {"ambient_c": rng.choice([8, 20])} if is_warm and "floor" not in keys else {}
        pipe = {"pipe": bore, "length_m": round(rng.uniform(1, 9), 1)}
        sections.append({"id": end, "from": start, "to": end, **pipe, **warmth, **keys})
        return end

    def pump():
        mode = rng.choice(["constant-pressure", "proportional-pressure", "fixed-speed"])
        head = {} if mode == "fixed-speed" else {"head_m": round(rng.uniform(1, 4), 1)}
        return {"id": "circulator-25-6", "mode": mode, **head}

    def radiators(start, name):
        controller = {"dp_control": {"set_kpa": rng.randint(5, 25), "kvs": rng.choice([1.6, 2.5, 4])}}
        end, limited = (
            lay(start, name, "cu-22x1", **(controller if rng.random() < 0.5 else {})),
            rng.random() < 0.3,
        )
        for room in range(rng.randint(1, 5)):
            valve = {"valve": {"id": "danfoss-ra-n-15", "setting": str(rng.randint(2, 7))}}
            limiter = {"flow_limit": {"flow_l_h": rng.randint(20, 130)}}
            load = {"load_w": rng.randrange(300, 1800, 50), "closed": rng.random() < 0.05}
            lay(end, f"{name}-{room}", "cu-15x1", **load, **(limiter if limited else valve))

    def floors(start, name):
        mixed_c = rng.choice([32, 35, 40, 45])
        mixer = {"supply_c": mixed_c, "return_c": mixed_c - 5, "kvs": rng.choice([1, 2.5, 6.3, 16])}
        end = lay(start, name, "cu-22x1", mixer=mixer, pump=pump())
        for room in range(rng.randint(1, 4)):
            area_m2 = rng.randint(6, 14)
            floor = {"area_m2": area_m2, "spacing_m": 0.15, "loops": 1}
            lay(end, f"{name}-{room}", "pex-16x2", load_w=40 * area_m2, floor=floor, kv=rng.uniform(0.2, 1.2))

    hall = lay("boiler", "hall", "cu-28x1.5")
    has_header = rng.random() < 0.3
    if has_header:
        sections.append({"id": "header", "from": hall, "bridge": True})
    elif rng.random() < 0.4:
        overflow = {"opens_kpa": rng.randint(5, 40), "l_h_per_kpa": rng.choice([50, 270])}
        sections.append({"id": "overflow", "from": hall, "bridge": True, "overflow": overflow})
    for group in range(rng.randint(0, 3)):
        floors(hall, f"floors{group}")
    feed = lay(hall, "feed", "cu-28x1.5", **({"pump": pump()} if has_header else {}))
    for riser in range(rng.randint(1, 3)):
        radiators(feed, f"riser{riser}")
    heights = {s["to"]: {"elevation_m": 3.0} for s in sections if s["id"].startswith("riser")}
    return {
        "layout": "two-pipe",
        "fluid": {"supply_c": supply_c, "return_c": supply_c - 10},
        "plant": {"at": "boiler", "kv": rng.uniform(2, 8), "pump": pump()},
        "nodes": heights,
        "sections": sections,
        **({"tees": "auto"} if rng.random() < 0.5 else {}),
        **({"buoyancy": True} if is_warm and rng.random() < 0.5 else {}),
    }


def broken_promises(result):
    """What a solved house must hold, read from its result alone."""
    heat = result.heat
    if abs(heat.imbalance_w) > 1e-3 * heat.source_w + 1e-6:
        yield f"heat balance {heat.imbalance_w:.3g} of {heat.source_w:.3g} W"
    warned = " ".join(w.where for w in result.warnings if w.level == "warning")
    for row in result.regulators:
        if (
            row.state == "regulating"
            and row.kind != "overflow"
            and abs(row.reading / row.setting - 1) > 0.051
        ):
            yield f"{row.section} holds {row.reading:.4g}, not {row.setting:g}"
        if row.state == "out-of-range" and row.section not in warned and "more" not in warned:
            yield f"{row.section} is out of range in silence"
