"""The schematic shows the network that was solved, and can be read."""

import random
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest
from support import heating
from support.buildings import building

from zetaflow.core.language import use_language
from zetaflow.core.problems import InputError, TooLargeError
from zetaflow.design import design
from zetaflow.design.basis.filling import has_loads
from zetaflow.network import example_names, example_text, loads, solve
from zetaflow.network.formats.loading import from_data
from zetaflow.report import schematic
from zetaflow.report.diagram import drawing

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


def random_mesh(rng):
    nodes = ["S", *(f"n{at}" for at in range(rng.randint(1, 7))), "R"]
    ends = [*zip(nodes, nodes[1:]), *(rng.sample(nodes, 2) for _ in range(rng.randint(0, 8)))]  # noqa: B905, RUF007
    choices = [heating.PIPE, heating.PIPE, heating.ROOM, heating.PIPE | {"pump": {"head_m": 1}}]
    sections = [heating.section(f"s{at}", *pair, rng.choice(choices)) for at, pair in enumerate(ends)]
    return {**heating.HEAT, "sections": [heating.BOILER, *sections]}


def overlap(one, other):
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


def assert_legible(canvas):
    texts = [(*t.box, t.text) for t in canvas.texts]
    pipes = [(s.x - 1, s.y - 1, s.x + s.dx + 1, s.y + s.dy + 1) for s in canvas.segments]
    shapes = [shape.box for shape in canvas.shapes]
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
    written = " ".join(text.text for text in canvas.texts)
    assert [section.id for section in installation.sections if section.id not in written] == []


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
