"""A problem names its place in words, and gives it as the ids that the user wrote."""

import pickle
import re

import pytest
from support import heating

from zetaflow.core import InputError, NoSolutionError, use_language
from zetaflow.network import solve
from zetaflow.network.formats.loading import from_data
from zetaflow.network.naming import at_nodes, in_sections

MADE = re.compile(":(supply|return|mixed|bypass)")


@pytest.mark.parametrize(
    ("links", "where", "sections"),
    [
        (["main:return"], "section 'main' (return)", ("main",)),
        (["main", "main:return"], "section 'main'", ("main",)),
        (["a:supply", "a:return", "b:bypass"], "sections 'a', 'b' (bypass)", ("a", "b")),
        (["12:30"], "section '12:30'", ("12:30",)),
        (list("abcdefgh"), "sections 'a', 'b', 'c', 'd', 'e', 'f' and 2 more", tuple("abcdefgh")),
    ],
)
def test_sections(links, where, sections):
    [problem] = in_sections(links, "code", "Mend it.")
    assert (problem.where, problem.sections, problem.nodes) == (where, sections, ())
    assert pickle.loads(pickle.dumps(problem)).at("elsewhere").sections == sections


def test_nodes():
    place = at_nodes(["hall:return", "group:mixed"])
    assert place == "nodes 'hall' (return), 'group' (mixed water)"
    assert place.ids == {"sections": ("group",), "nodes": ("hall",)}
    with use_language("pl"):
        assert "(powrót)" in at_nodes(["hall:return"])


def problems_of(data):
    try:
        return solve(from_data(data), curves=False).warnings
    except (InputError, NoSolutionError) as error:
        return error.problems


ROOM = heating.section("room", "S", "end", heating.ROOM)
PUMP = {"id": "boiler", "at": "S"}


@pytest.mark.parametrize(
    ("change", "key", "ids"),
    [
        ({"sections": [ROOM | {"length_m": -1}]}, "sections", ("room",)),
        ({"sections": [ROOM | {"pipe": "nothing"}]}, "sections", ("room",)),
        ({"plant": PUMP | {"pump": {"id": "nothing"}}}, "sections", ("boiler",)),
        ({"nodes": {"nowhere": {"elevation_m": 1}}}, "nodes", ("nowhere",)),
        ({"rooms": [{"id": "r", "name": "Cold room", "load_w": 900}]}, "rooms", ("r",)),
        ({"sections": [ROOM, heating.section("adrift", "x", "y")]}, "sections", ("adrift",)),
        (
            {"sections": [ROOM | {"closed": True}], "plant": PUMP | {"pump": {"flow_l_h": 99}}},
            "sections",
            ("boiler",),
        ),
    ],
)
def test_errors_and_warnings_carry_their_place(change, key, ids):
    problems = problems_of(heating.two_pipe([ROOM]) | change)
    assert ids in [getattr(problem, key) for problem in problems]
    assert not MADE.search(" ".join(map(str, problems)))
