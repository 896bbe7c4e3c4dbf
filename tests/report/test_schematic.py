"""The schematic shows the network that was solved, and can be read."""

import random
import re
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest
from support import heating
from support.buildings import building

from zetaflow.catalogue.builtin import builtin_components
from zetaflow.core.language import use_language
from zetaflow.core.problems import InputError, Problem, TooLargeError
from zetaflow.design import design
from zetaflow.design.basis.filling import has_loads
from zetaflow.design.sketch import Sketch, installation_of
from zetaflow.network import example_names, example_text, loads, solve
from zetaflow.network.formats.loading import from_data
from zetaflow.network.model.layout import lay_out
from zetaflow.report import schematic
from zetaflow.report.diagram import drawing
from zetaflow.report.diagram.labels import short_name
from zetaflow.report.diagram.markers import mark

RED, BLUE = "#d62f1f", "#0072b2"
SHAPES = {
    "block": heating.block(2, 5, 3),
    "wide block": heating.block(5, 2, 3),
    "chain": heating.chain(30),
    "manifold": heating.manifold(30),
    "reverse return": heating.reverse_return(9),
    "one pipe": heating.one_pipe(9),
    "grid": heating.grid(4),
    "building": building(3, 2, 2),
    "building with rings": building(3, 2, 2, rings=2),
}


def draw(installation, result, colour="side", index=None):
    return drawing.draw(installation, result, colour, index)[0]


def random_tree(rng):
    sections = []
    for at in range(rng.randint(1, 25)):
        start = rng.choice(["S", *(s["to"] for s in sections if "load_w" not in s or rng.random() < 0.05)])
        keys = rng.choice([heating.ROOM, heating.ROOM, heating.PIPE, heating.PIPE | {"valve": "ball-valve"}])
        sections.append(heating.section("W" * rng.randint(0, 15) + str(at), start, f"n{at}", keys))
    ends = {s["to"] for s in sections} - {s["from"] for s in sections}
    return heating.two_pipe([s | heating.ROOM if s["to"] in ends else s for s in sections])


def random_muddle(rng):
    """A tree with rooms on any storey, heights that may disagree with them, and every kind of symbol."""
    data = random_tree(rng)
    sections, rooms = data["sections"], []
    junctions = sorted({section["from"] for section in sections})
    if rng.random() < 0.3:  # a branch with nothing on it yet
        sections.append(heating.section("new", rng.choice(junctions), "far"))
        junctions.append("far")
    for section in sections:
        if "load_w" in section and rng.random() < 0.8:
            rooms.append({"id": section["id"], "storey": str(rng.randrange(3)), "load_w": 500})
            section |= {"room": section["id"]} | (FLOOR if rng.random() < 0.2 else {})
        elif "load_w" not in section:
            section |= rng.choice(
                [{}, {}, {}, GROUP, {"dp_control": {"set_kpa": 10}}, {"pump": {"head_m": 1}}]
            )
    for name in rng.sample(junctions, rng.randint(0, min(2, len(junctions)))):
        keys = rng.choice([{}, {"kv": 1}, {"overflow": {"opens_kpa": 10, "l_h_per_kpa": 50}}])
        sections.append({"id": f"bridge-{name}", "from": name, "bridge": True, **keys})
    heights = rng.choice([[None], [None, 0, 3, 6]])
    nodes = {name: {"manifold": rng.random() < 0.3, "elevation_m": rng.choice(heights)} for name in junctions}
    return data | {"rooms": rooms, "nodes": nodes}


def random_mesh(rng):
    nodes = ["S", *(f"n{at}" for at in range(rng.randint(1, 7))), "R"]
    ends = [*zip(nodes, nodes[1:]), *(rng.sample(nodes, 2) for _ in range(rng.randint(0, 8)))]  # noqa: B905, RUF007
    choices = [heating.PIPE, heating.PIPE, heating.ROOM, heating.PIPE | {"pump": {"head_m": 1}}]
    sections = [heating.section(f"s{at}", *pair, rng.choice(choices)) for at, pair in enumerate(ends)]
    return {**heating.HEAT, "sections": [heating.BOILER, *sections]}


ROOM_NAMES = ["Salon", "WC", "Pokój dziecięcy", "Kitchen and dining room", "Łazienka", "Hall", "Wardrobe"]
FLOOR = {"pipe": "pex-16x2", "length_m": 3, "floor": {"area_m2": 12, "spacing_m": 0.15, "loops": 2}}
GROUP = {"pump": {"head_m": 2}, "mixer": {"supply_c": 38, "return_c": 31, "kvs": 4}}


def random_house(rng):
    """5 to 14 rooms on 1 to 3 storeys, each with a manifold or tees, and perhaps floors behind a mixer."""
    count, storeys = rng.randint(5, 14), rng.randint(1, 3)
    levels = sorted([*range(storeys), *(rng.randrange(storeys) for _ in range(count - storeys))])
    rooms = [
        {
            "id": f"r{at}",
            "name": f"{rng.choice(ROOM_NAMES)} {at}",
            "storey": str(level),
            "load_w": rng.randint(300, 2500),
        }
        for at, level in enumerate(levels)
    ]
    pipe = {"pipe": rng.choice(["cu-22x1", "multilayer-26x3"]), "length_m": 3.5}
    radiator = pipe | {"valve": heating.ROOM["valve"]}
    sections, nodes = [heating.section("main", "S", "landing-0", pipe)], {}
    floors = [room for room in rooms[: rng.choice([0, 0, 2, 4, 6])] if room["storey"] == "0"]
    if floors:
        sections.append(heating.section("mixer", "landing-0", "floors", pipe | GROUP))
        sections += [heating.section(r["id"], "floors", r["id"], FLOOR | {"room": r["id"]}) for r in floors]
        nodes["floors"] = {"manifold": True}
    for level in range(storeys):
        start, has_manifold = f"landing-{level}", rng.random() < 0.5
        if level:
            sections.append(heating.section(f"riser-{level}", f"landing-{level - 1}", start, pipe))
        for at, room in enumerate(r for r in rooms[len(floors) :] if r["storey"] == str(level)):
            if not (has_manifold and at):
                sections.append(heating.section(f"run-{level}{at}", start, start := f"tee-{level}{at}", pipe))
                nodes[start] = {"manifold": has_manifold}
            sections.append(heating.section(room["id"], start, room["id"], radiator | {"room": room["id"]}))
    return heating.two_pipe(sections) | {"rooms": rooms, "nodes": nodes}


def overlap(one, other):
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def assert_legible(canvas):
    texts = [(*t.box, t.text) for t in canvas.texts]
    pipes = [(s.x - 1, s.y - 1, s.x + s.dx + 1, s.y + s.dy + 1) for s in canvas.segments]
    shapes = [shape.box for shape in canvas.shapes]
    symbols = [shape.box for shape in canvas.shapes if min(shape.half_width, shape.half_height) > 4]
    assert [pair for pair in combinations(symbols, 2) if overlap(*pair)] == []
    assert [(a[4], b[4]) for a, b in combinations(texts, 2) if overlap(a, b)] == []
    assert [text[4] for text in texts if any(overlap(text, thing) for thing in pipes + shapes)] == []


def drawn_lines(segments):
    """The largest piece of the lines as drawn: two join where one ends on the other."""
    ends = {point for s in segments for point in ((s.x, s.y), (s.x + s.dx, s.y + s.dy))}
    points, graph = {(round(x, 3), round(y, 3)) for x, y in ends}, nx.Graph()
    for s in segments:
        box = (s.x - 0.01, s.y - 0.01, s.x + s.dx + 0.01, s.y + s.dy + 0.01)
        nx.add_path(graph, sorted(point for point in points if overlap(box, point * 2)))
    return graph.subgraph(max(nx.connected_components(graph), key=len))


def check(installation, result, index=None):
    for colour in ("side", "gradient"):
        canvas = draw(installation, result, colour, index)
        assert_legible(canvas)
    lines = drawn_lines(canvas.segments)
    assert len(lines.edges) - len(lines.nodes) == len(result.sections) - len(result.nodes)
    labelled = {text.owner.id for text in canvas.texts if text.owner and text.owner.kind == "section"}
    assert labelled == {section.id for section in installation.sections}
    things = drawing.draw(installation, result, "side", index)[1]
    assert len(picks(schematic(installation, result, pickable=True))) == len(things)


@pytest.mark.parametrize("name", example_names())
def test_examples(name):
    installation = loads(example_text(name))
    assert_legible(draw(installation, None, "side", None))
    with use_language("pl"):
        if has_loads(installation):
            designed = design(installation)
            check(designed.installation, designed.as_built, designed.index_circuit)
        else:
            check(installation, solve(installation, curves=False))


@pytest.mark.parametrize("name", SHAPES)
def test_shapes(name):
    installation = from_data(SHAPES[name])
    check(installation, solve(installation, curves=False))


@pytest.mark.parametrize("make", [random_tree, random_mesh])
@pytest.mark.parametrize("seed", range(20))
def test_random_networks(make, seed):
    installation = from_data(make(random.Random(seed)))
    check(installation, solve(installation, curves=False))


@pytest.mark.parametrize("seed", range(40))
def test_any_tree_is_drawn_whole_before_it_is_solved(seed):
    installation = from_data(random_muddle(random.Random(seed)))
    canvas, layout = draw(installation, None), lay_out(installation)
    assert_legible(canvas)
    assert canvas.bands or not installation.rooms
    lines = drawn_lines(canvas.segments)
    assert len(lines.edges) - len(lines.nodes) == len(layout.links) - len(layout.graph)
    found = {(g.get("data-kind"), g.get("data-id")) for g in picks(schematic(installation, pickable=True))}
    sections = installation.sections
    assert found == {
        ("plant", "plant"),
        *(("section", s.id) for s in sections),
        *(("node", name) for name in installation.nodes),
    }


@pytest.mark.parametrize("seed", range(30))
def test_a_house_is_legible_800_wide_with_each_room_on_its_storey(seed):
    installation = from_data(random_house(random.Random(seed)))
    result = solve(installation, curves=False)
    with use_language("pl" if seed % 2 else "en"):
        check(installation, result, result.terminals[-1].id)
        canvas = draw(installation, result)
    assert canvas.box.right - canvas.box.left < 1000  # so 11.5 px stay above 9
    for room in installation.rooms:
        [name] = [t for t in canvas.texts if t.owner == ("section", room.id) and t.face == "name"]
        [band] = [band for band in canvas.bands if band.top < name.y < band.bottom]
        assert (name.text, band.name.split()[1]) == (room.name, room.storey)


def test_floors_beside_radiators_on_three_storeys_stay_narrow():
    heatings = ["radiator", "radiator", "radiator", "both"]
    rooms = [
        {"name": f"Room {storey}{at}", "storey": storey, "area_m2": 12, "heating": kind}
        for storey in range(3)
        for at, kind in enumerate(heatings)
    ]
    sketch = Sketch.model_validate({"building": {"climate_zone": "III", "year_built": 2010}, "rooms": rooms})
    designed = design(installation_of(sketch))
    check(designed.installation, designed.as_built, designed.index_circuit)
    box = draw(designed.installation, designed.as_built).box
    assert box.right - box.left < 1000


@pytest.mark.parametrize("name", ["block", "wide block", "chain", "manifold", "reverse return", "one pipe"])
def test_any_index_circuit_is_one_closed_line_from_red_to_blue(name):
    installation = from_data(SHAPES[name])
    result = solve(installation, curves=False)
    for terminal in result.terminals[::4]:
        marked = [s for s in draw(installation, result, "side", terminal.id).segments if s.pen.marked]
        assert {degree for _, degree in drawn_lines(marked).degree} == {2}, terminal.id
        assert {RED, BLUE} <= {segment.pen.colour for segment in marked}


def test_a_pipe_takes_the_colour_of_its_legend_entry():
    # 600 L/h is 0.31 m/s in a 26 mm bore and 0.83 m/s in a 16 mm one.
    installation = loads(example_text("parts-list"))
    canvas = draw(installation, solve(installation), "velocity", None)

    def colour_near(words, dx, dy):
        text = next(text for text in canvas.texts if text.text == words)
        spot = (text.x + dx, text.y + dy - 8, text.x + dx + 1, text.y + dy + 8)
        return next(
            s.pen.colour for s in canvas.segments if overlap(spot, (s.x, s.y, s.x + s.dx, s.y + s.dy))
        )

    assert colour_near("0.31 m/s", 20, 10) == colour_near("0.2–0.4 m/s", -20, -4)
    assert colour_near("0.83 m/s", 20, 10) == colour_near("0.7–1 m/s", -20, -4)


def test_names_stay_text():
    names = ["<b>&amp;", '"/><script>', "a\x00b"]
    rooms = [heating.section(name, "S", name, heating.ROOM) for name in names]
    root = ElementTree.fromstring(schematic(from_data(heating.two_pipe(rooms) | {"name": "</title><g>"})))
    assert {"<b>&amp;", '"/><script>', "a b", "</title><g>"} <= {element.text for element in root.iter()}


def test_limits():
    assert "room-118" in schematic(from_data(heating.chain(119)))
    with pytest.raises(TooLargeError, match="600"):
        schematic(from_data(heating.chain(121)))
    with pytest.raises(InputError, match="twice"):
        schematic(from_data({"sections": [{"id": "a"}, {"id": "a"}]}))


def picks(svg):
    return [g for g in ElementTree.fromstring(svg).iter() if g.get("class") == "zf-pick"]


def test_picks_follow_the_tree_from_the_plant():
    found = picks(schematic(loads(example_text("house")), pickable=True))
    assert " ".join(f"{g.get('data-kind')[0]}:{g.get('data-id')}" for g in found) == (
        "p:plant n:boiler s:main n:hall s:kitchen s:ground n:lounge s:living s:study "
        "s:riser n:landing s:bedroom s:nursery s:bathroom"
    )
    for group in found:
        assert (group.get("tabindex"), group.get("role")) == ("0", "button")
        assert group.get("aria-label")
        assert group[0].get("class") == "zf-hit"


@pytest.mark.parametrize("name", example_names())
def test_every_section_is_one_pick(name):
    installation = loads(example_text(name))
    ids = [
        g.get("data-id")
        for g in picks(schematic(installation, pickable=True))
        if g.get("data-kind") == "section"
    ]
    assert sorted(ids) == sorted(section.id for section in installation.sections)
    assert picks(schematic(installation)) == []


def test_a_pick_keeps_its_id_as_text():
    names = ["<b>&amp;", '"/><script>', "it's {ink}"]
    rooms = [heating.section(name, "S", name, heating.ROOM) for name in names]
    svg = schematic(from_data(heating.two_pipe(rooms) | {"name": '"><g>'}), pickable=True)
    assert [g.get("data-id") for g in picks(svg)][2:] == names
    assert "<script" not in svg


def words(installation, result=None):
    return [text.text for text in draw(installation, result).texts]


def test_labels_are_names_in_the_readers_language():
    designed = design(loads(example_text("mixed")))
    english = words(designed.installation, designed.as_built)
    with use_language("pl"):
        polish = words(designed.installation, designed.as_built)
    floor = designed.as_built.floors[0]
    assert f"loops {floor.loops} × {floor.spacing_m * 100:g} cm" in english
    assert f"each {floor.design_loop_l_min:.1f} L/min" in english
    assert f"PE-Xa 16×2 · {floor.loop_length_m:.0f} m" in english
    assert {"hall", "floors", "Manifold", "Junction", "Heated floor", "Three-way mixing valve"} <= set(
        english
    )
    assert not re.search("pex-|multilayer-|:(return|supply|mixed|bypass)|L/h", " ".join(polish))
    assert "l/h" in " ".join(polish)


def test_each_built_in_pipe_has_a_short_name_from_its_full_one():
    for pipe in (component for component in builtin_components() if component.kind == "pipe"):
        assert short_name(pipe.id).split()[-1] in pipe.name


def test_radiators_of_one_room_are_told_apart():
    sections = [heating.section(name, "S", name, heating.ROOM | {"room": "r"}) for name in "ab"]
    data = heating.two_pipe(sections) | {"rooms": [{"id": "r", "name": "Salon", "load_w": 1600}]}
    assert {"Salon 1", "Salon 2"} <= set(words(from_data(data)))


@pytest.mark.parametrize(
    ("written", "upwards"),
    [
        (["10", "-1", "2"], ["Storey -1", "Storey 2", "Storey 10"]),
        (["Poddasze", "Piętro", "Piwnica", "Parter"], ["Piwnica", "Parter", "Piętro", "Poddasze"]),
        (["II piętro", "I piętro", "parter"], ["parter", "I piętro", "II piętro"]),
        (["First floor", "Ground floor"], ["Ground floor", "First floor"]),
        (["Shop", "Flat"], ["Shop", "Flat"]),
    ],
)
def test_the_order_of_storeys(written, upwards):
    rooms = [{"id": name, "storey": name, "load_w": 800} for name in written]
    sections = [heating.section(name, "S", name, heating.ROOM | {"room": name}) for name in written]
    bands = draw(from_data(heating.two_pipe(sections) | {"rooms": rooms}), None).bands
    assert [band.name for band in sorted(bands, reverse=True)] == upwards


def test_storeys_from_heights_unless_some_are_missing():
    bands = draw(loads(example_text("gravity")), None).bands
    assert [band.name for band in bands] == ["Level ±0 m", "Level +2.6 m", "Level +5.5 m"]
    # Only the tops of its risers have a height, so the flats beneath would all seem to lie at 0.
    assert draw(loads(example_text("flats")), None).bands == []


def markers(svg):
    return sorted(
        (int(marker.get("data-number")), pick.get("data-kind"), pick.get("data-id"), marker[0].text)
        for pick in picks(svg)
        for marker in pick.iter()
        if marker.get("class") == "zf-warning"
    )


def test_a_warning_marks_its_places_and_a_note_does_not():
    def problem(message, **keys):
        return Problem(code="a", where="", message=message, **keys)

    problems = [
        problem("note", sections=["main"], level="note"),
        problem("<b>", sections=["main", "plant", "gone"]),
        problem("nodes", nodes=["hall", "study"]),
        problem("room", rooms=["living"]),
        problem("nowhere"),
    ]
    assert markers(schematic(loads(example_text("rooms")), pickable=True, warnings=problems)) == [
        (2, "plant", "plant", "<b>"),
        (2, "section", "main", "<b>"),
        (3, "node", "hall", "nodes"),
        (3, "section", "study", "nodes"),
        (4, "section", "living-1", "room"),
        (4, "section", "living-2", "room"),
    ]


@pytest.mark.parametrize("name", ["house", "mixed", "one-pipe"])
def test_markers_hide_nothing(name):
    installation = loads(example_text(name))
    canvas, things = drawing.draw(installation, None, "side", None)
    drawn, before = canvas.boxes(), len(canvas.shapes)
    everywhere = Problem(code="a", where="", message="", sections=[s.id for s in installation.sections])
    mark(canvas, installation, things, [everywhere] * 3)
    added = [shape.box for shape in canvas.shapes[before:]]
    assert len(added) == 3 * len(installation.sections)
    assert not any(overlap(box, other) for at, box in enumerate(added) for other in drawn + added[:at])
