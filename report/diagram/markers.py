"""A warning's number beside each thing that it concerns. It takes free room, so nothing moves."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from html import escape
from itertools import product

from ...core import Problem
from ...network.model.installation import Installation
from ..style import INK, ORANGE, one_line
from .canvas import Box, Canvas, Thing

_RADIUS = 8
_STEP = 6
_REACH = 15  # steps
_LONGEST_MESSAGE = 2000
# Nearest first. Upwards counts as nearer, since a label's details lie under its name.
_OFFSETS = sorted(
    product(range(-_REACH * _STEP, _REACH * _STEP + 1, _STEP), repeat=2),
    key=lambda offset: offset[0] ** 2 + offset[1] ** 2 * (3 if offset[1] > 0 else 1.5),
)


def mark(
    canvas: Canvas, installation: Installation, drawn: Collection[Thing], problems: Sequence[Problem]
) -> None:
    markers = defaultdict(list)
    for number, problem in enumerate(problems, 1):
        if problem.level == "warning":
            for thing in dict.fromkeys(_concerned(problem, installation, drawn)):
                markers[thing].append(_marker(number, problem.message))
    if not markers:
        return
    taken = canvas.boxes()
    # A thing's first line of text, or else its first symbol or dot.
    anchors = {shape.owner: shape.box for shape in reversed(canvas.shapes)}
    anchors |= {text.owner: text.box for text in reversed(canvas.texts)}
    for thing in filter(anchors.__contains__, markers):
        x, y = anchors[thing].right + _RADIUS + 2, anchors[thing].top + 2
        around = Box(x, y, x, y).grown(_REACH * _STEP + 2 * _RADIUS)
        near = [box for box in taken if box.meets(around)]
        spots = (Box(x + dx, y + dy, x + dx, y + dy).grown(_RADIUS + 1) for dx, dy in _OFFSETS)
        for markup in markers[thing]:
            free = (spot for spot in spots if not any(map(spot.meets, near)))
            spot = next(free, Box(x, y, x, y).grown(_RADIUS + 1))
            canvas.shape(spot.left + _RADIUS + 1, spot.top + _RADIUS + 1, markup, (_RADIUS, _RADIUS), thing)
            near.append(canvas.shapes[-1].box)
            taken.append(near[-1])


def _concerned(problem: Problem, installation: Installation, drawn: Collection[Thing]) -> Iterator[Thing]:
    """A room is marked at what heats it, and a node that is not drawn at the section that it ends."""
    for name in problem.sections:
        yield Thing("plant" if Thing("plant", name) in drawn else "section", name)
    yield from (Thing("node", name) for name in problem.nodes)
    undrawn = {name for name in problem.nodes if Thing("node", name) not in drawn}
    for section in installation.sections if undrawn or problem.rooms else ():
        if section.room in problem.rooms or undrawn & {section.start or section.id, section.end}:
            yield Thing("section", section.id)


def _marker(number: int, message: str) -> str:
    return (
        f'<g class="zf-warning" data-number="{number}">'
        f"<title>{escape(one_line(message, _LONGEST_MESSAGE))}</title>"
        f'<circle r="{_RADIUS}" fill="{ORANGE}" stroke="#fff" stroke-width="1"/>'
        f'<text y="3.7" text-anchor="middle" font-size="10.5" font-weight="700" fill="{INK}" stroke="none">'
        f"{number}</text></g>"
    )
