"""From the sections as written to the links of the graph."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from operator import eq
from typing import Literal, NamedTuple

import networkx as nx

from ...core import Fault, KeyPath, quoted, suggestion, tr
from ...core.fields import columns_of
from ..components import KINDS
from ..components.floor import Floor
from .installation import Installation, Node, Section

Side = Literal["supply", "return", "terminal", "plant", "bridge"]

SUPPLY, RETURN = ":supply", ":return"
MIXED, BYPASS = ":mixed", ":bypass"

_LAID_TWICE = [key for kind in KINDS for key in kind.laid_twice]
_IN_RETURN = [key for kind in KINDS for key in kind.laid_in_return]


class Link(NamedTuple):
    """One edge of the graph. `section` holds what is in it; `path` is where the user wrote that."""

    id: str
    start: str
    end: str
    section: Section
    path: KeyPath
    side: Side | None = None
    in_parallel: int = 1  # a floor's like loops, each with all that the section holds


@dataclass(frozen=True)
class Layout:
    links: list[Link]
    nodes: Mapping[str, Node]

    @cached_property
    def graph(self) -> nx.MultiDiGraph:
        graph = nx.MultiDiGraph()
        for index, link in enumerate(self.links):
            graph.add_edge(link.start, link.end, link.id, index=index, section=link.section, side=link.side)
        for name, attributes in graph.nodes(data=True):
            attributes["elevation_m"] = (name in self.nodes and self.nodes[name].elevation_m) or 0.0
        return nx.freeze(graph)

    @cached_property
    def node_index(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.graph)}

    def pair_at(self, link: int) -> list[str]:
        """The supply and the return node at which a return pipe of the two-pipe layout starts."""
        start, side = self.links[link].start, self.links[link].side
        return [start.removesuffix(RETURN), start] if side == "return" else []


def lay_out(installation: Installation) -> Layout:
    """The links of an installation that has no `layout_faults`."""
    sections = installation.sections
    if installation.layout == "two-pipe":
        return Layout(
            _with_floors(list(_two_pipe_links(installation)), installation), _two_pipe_nodes(installation)
        )
    ids, starts, ends = columns_of(sections, "id", "start", "end").values()
    if sections and starts[0] is None:
        # In a parts list each node is named after the section that starts at it.
        starts, ends = ids, [*ids[1:], ids[0]]
    links = [
        Link(id, start or "", end or "", section, ("sections", at))
        for at, (id, start, end, section) in enumerate(zip(ids, starts, ends, sections, strict=True))
    ]
    return Layout(_with_floors(links, installation), installation.nodes)


def _with_floors(links: list[Link], installation: Installation) -> list[Link]:
    """A floor's own link holds its coil, and any leads that have no links of their own."""
    written = columns_of(installation.sections, "floor")["floor"]
    floors: dict[KeyPath, Floor] = {("sections", at): floor for at, floor in enumerate(written) if floor}
    areas_m2 = {room.id: room.area_m2 for room in installation.rooms}

    def laid(link: Link) -> Link:
        section, floor = link.section, floors[link.path]
        if not section.pipe:  # it is left to the design
            section = section.model_copy(update={"length_m": None})
        elif section.floor:
            coil_m = floor.coil_m(floor.area_m2 or areas_m2.get(section.room or "") or 0.0)
            section = section.model_copy(update={"length_m": coil_m + 2 * (section.length_m or 0.0)})
        return link._replace(section=section, in_parallel=floor.loop_count)

    return [laid(link) if link.path in floors else link for link in links] if floors else links


def _two_pipe_links(installation: Installation) -> Iterator[Link]:
    if plant := installation.plant:
        section = Section.model_construct(**{key: value for key, value in plant if key != "at"})
        yield Link(plant.id, plant.at + RETURN, plant.at, section, ("plant",), "plant")
    far_ends, empty = _far_ends(installation), Section.model_construct(id="")
    for index, section in enumerate(installation.sections):
        path, start, end = ("sections", index), section.start or "", section.end or ""
        if section.is_terminal and start in far_ends:  # written from the radiator back to the mains
            start, end = end, start
        if section.bridge:
            yield Link(section.id, start, start + RETURN, section, path, "bridge")
            continue
        pipework = empty.model_copy(update={key: getattr(section, key) for key in ("id", *_LAID_TWICE)})
        back = {key: given for key in _IN_RETURN if (given := getattr(section, key))}
        section = section.model_copy(update=dict.fromkeys(back)) if back else section
        bare = dict.fromkeys(_LAID_TWICE)
        if section.is_terminal:
            # The terminal keeps its pipe's bore, for its velocity and for a valve given by ζ.
            bare |= {"pipe": section.pipe, "length_m": 0.0 if section.pipe else None}
            yield Link(section.id + SUPPLY, start, end, pipework, path, "supply")
            yield Link(section.id, end, end + RETURN, section.model_copy(update=bare), path, "terminal")
        elif section.mixer:
            # The pipes carry the source's water to the group, and the pump carries the mixed water.
            mixed, bypass = section.id + MIXED, empty.model_copy(update={"id": section.id})
            hot = pipework.model_copy(update={"closed": section.closed})
            yield Link(section.id + SUPPLY, start, mixed, hot, path, "supply")
            yield Link(section.id + BYPASS, end + RETURN, mixed, bypass, path, "bridge")
            yield Link(section.id, mixed, end, section.model_copy(update=bare), path, "supply")
        else:
            yield Link(section.id, start, end, section, path, "supply")
            back["closed"] = section.closed
        returning = pipework.model_copy(update=back) if back else pipework
        yield Link(section.id + RETURN, end + RETURN, start + RETURN, returning, path, "return")


def _far_ends(installation: Installation) -> set[str | None]:
    """The nodes that one section alone reaches, the plant's aside."""
    met = Counter(name for section in installation.sections for name in (section.start, section.end))
    plant_at = installation.plant.at if installation.plant else None
    return {name for name, count in met.items() if count == 1 and name != plant_at}


def _two_pipe_nodes(installation: Installation) -> dict[str, Node]:
    """A height holds for both pipes, a fixed pressure for the return, and a draw for the supply."""
    nodes = installation.nodes
    supply = {name: node.model_copy(update={"pressure_kpa": None}) for name, node in nodes.items()}
    for section in installation.sections:
        if section.mixer and section.end in nodes:
            supply[section.id + MIXED] = Node(elevation_m=nodes[section.end].elevation_m)
    return supply | {name + RETURN: node.model_copy(update={"draw_l_h": 0.0}) for name, node in nodes.items()}


def layout_faults(installation: Installation) -> Iterator[Fault]:
    sections, plant, two_pipe = installation.sections, installation.plant, installation.layout == "two-pipe"
    ids, starts, ends = columns_of(sections, "id", "start", "end").values()
    if plant or len(set(ids)) < len(ids):
        yield from _id_faults(installation)
    if two_pipe != (plant is not None):
        message = tr("'layout: two-pipe' and 'plant' go together. Give both or neither.")
        yield Fault(("plant",) if plant else ("layout",), "plant", message)
    yield from _group_faults(installation)
    names = {*starts, *(s.end for s in sections if not s.bridge)} if two_pipe else {*starts, *ends}
    if names == {None} and not two_pipe:
        names = set(ids)
    elif None in names or any(map(eq, starts, ends)):
        yield from _end_faults(sections)
    mentioned = [(("nodes", name), name) for name in installation.nodes]
    for path, name in [*mentioned, *([(("plant", "at"), plant.at)] if plant else [])]:
        if name not in names:
            hint = suggestion(name, filter(None, names)) if len(names) < 5000 else ""
            yield Fault(
                path, "unknown-node", tr("No section starts or ends at {name}.", name=quoted(name)) + hint
            )


def _group_faults(installation: Installation) -> Iterator[Fault]:
    sections = installation.sections if installation.plant else []
    zones = installation.mixer_zones() if sections else {}
    for index, section in enumerate(sections):
        if section.bridge and section.end not in (None, section.start):
            if any(section.end in (other.start, other.end) for other in sections if not other.bridge):
                message = tr("A bridge joins supply to return at 'from'. Remove its 'to'.")
                yield Fault(("sections", index, "to"), "bridge-end", message)
        elif section.mixer and (
            zones.get(section.start) is section.mixer or zones[section.end or ""] is not section.mixer
        ):
            message = tr(
                "What lies beyond this mixer is fed in another way too. Check 'from' and 'to' there."
            )
            yield Fault(("sections", index, "to"), "mixer-bypassed", message)


def _id_faults(installation: Installation) -> Iterator[Fault]:
    plant = installation.plant
    seen = {plant.id} if plant else set()
    for index, section in enumerate(installation.sections):
        if section.id in seen:
            message = tr("The id {name} is used twice. Rename one.", name=quoted(section.id))
            yield Fault(("sections", index, "id"), "duplicate-id", message)
        seen.add(section.id)
        if plant and any(
            (name or "").endswith((SUPPLY, RETURN, MIXED, BYPASS))
            for name in (section.id, section.start, section.end)
        ):
            message = tr(
                "Names ending in ':supply', ':return', ':mixed' or ':bypass' are made by the two-pipe "
                "layout. Rename this."
            )
            yield Fault(("sections", index), "reserved-name", message)


def _end_faults(sections: list[Section]) -> Iterator[Fault]:
    for index, section in enumerate(sections):
        if section.bridge and section.start:
            continue
        if section.start is None or section.end is None:
            message = tr(
                "Give both 'from' and 'to'. They may be left out only on every section of a single loop."
            )
            yield Fault(("sections", index), "missing-end", message)
        elif section.start == section.end:
            message = tr(
                "The section starts and ends at {name}. Correct one end.", name=quoted(section.start)
            )
            yield Fault(("sections", index, "to"), "same-ends", message)
