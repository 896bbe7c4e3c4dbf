"""The junctions that the user named, and a walk from the source through all that the user wrote."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from ...core import significant, tr
from ...network.model.installation import Installation
from ...network.model.layout import RETURN
from ..style import one_line
from .canvas import Thing
from .pipes import DrawnPipe

_LONGEST_NAME = 28
_LONGEST_MANIFOLD = 36  # its name stands beneath it, where there is room


class Junction(NamedTuple):
    thing: Thing
    name: str
    note: str  # a fixed pressure or a draw
    is_manifold: bool

    @property
    def caption(self) -> str:
        return " · ".join(filter(None, (self.name, self.note)))


Junctions = Mapping[str, Junction]  # by the layout's node, so a two-pipe junction stands here twice


def junctions_of(installation: Installation) -> Junctions:
    """A radiator's own far end is no junction, and a parts list names none."""
    plant, met = installation.plant, defaultdict[str, list[bool]](list)
    for section in installation.sections:
        for name in filter(None, (section.start, None if section.bridge else section.end)):
            met[name].append(section.is_terminal)
    junctions = {}
    for name, ends in met.items():
        if plant and ends == [True] and name != plant.at:
            continue
        node = installation.nodes.get(name)
        notes = [
            f"{significant(node.pressure_kpa)} kPa" if node and node.pressure_kpa is not None else "",
            tr("draw {flow} L/h", flow=significant(node.draw_l_h)) if node and node.draw_l_h else "",
        ]
        note, is_manifold = " · ".join(filter(None, notes)), bool(node and node.manifold)
        shown = one_line(name, _LONGEST_MANIFOLD if is_manifold else _LONGEST_NAME)
        junctions[name] = Junction(Thing("node", name), shown, note, is_manifold)
        if plant:
            junctions[name + RETURN] = junctions[name]
    return junctions


def walk(pipes: list[DrawnPipe], junctions: Junctions) -> dict[Thing, str]:
    """Each thing with its description, depth first from the source. A junction's own rooms come first."""
    leaving = defaultdict(list)
    for pipe in sorted(pipes, key=lambda pipe: not pipe.ends_a_branch):
        leaving[pipe.start].append(pipe)
    order: list[Thing] = []
    stack = sorted(pipes, key=lambda pipe: (pipe.is_source, -pipe.place))
    while stack:
        pipe = stack.pop()
        order += [junctions[pipe.start].thing] if pipe.start in junctions and not pipe.is_source else []
        order += [pipe.owner, junctions[pipe.end].thing] if pipe.end in junctions else [pipe.owner]
        if not pipe.is_return:
            stack += reversed(leaving.pop(pipe.end, []))
    words = {pipe.owner: ", ".join(pipe.label) for pipe in pipes if pipe.is_main}
    words |= {junction.thing: _described(junction) for junction in set(junctions.values())}
    return {thing: words[thing] for thing in order}


def _described(junction: Junction) -> str:
    name = one_line(junction.thing.id)
    return tr("Manifold {name}", name=name) if junction.is_manifold else tr("Junction {name}", name=name)
