"""Where pipes meet, read from the graph: tees, manifolds and changes of size."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

import networkx as nx

from .systems import Size

if TYPE_CHECKING:
    from ...model.installation import Installation
    from ...model.layout import Link

_CROSSING = ("terminal", "bridge", "plant")  # the sides that join supply to return


class Leg(NamedTuple):
    link: int
    enters: bool  # the link ends at the junction
    size: Size  # of its own pipe, or else of the widest at the junction


class Junction(NamedTuple):
    """Tees stand in a row: the first and the last leg are the run, and each leg between them is a branch.

    A manifold's first leg is its feed, and a reducer's the wider pipe.
    """

    node: str
    form: Literal["tee", "manifold", "reducer"]
    legs: list[Leg]
    feed: Leg  # the one that leads to the pump


class Pipework:
    """The junctions of a layout. They follow from its pipes and not from its flows or its order."""

    def __init__(
        self, installation: "Installation", links: Sequence["Link"], size_of: Callable[[int], Size | None]
    ) -> None:
        self._installation, self._links, self._size_of = installation, links, size_of
        self._two_pipe = installation.plant is not None

    def junctions(self, graph: nx.MultiDiGraph) -> Iterator[Junction]:
        ends: dict[str, list[tuple[int, bool]]] = defaultdict(list)
        for start, end, link in graph.edges(data="index"):
            ends[start].append((link, False))
            ends[end].append((link, True))
        for node, met in ends.items():
            if node not in self._vessels and (junction := self._at(node, met)):
                yield junction

    def _at(self, node: str, met: list[tuple[int, bool]]) -> Junction | None:
        written = self._installation.nodes.get(node.removesuffix(":return") if self._two_pipe else node)
        is_manifold = bool(written and written.manifold)
        if self._two_pipe:  # a mixing group holds its own valve and bypass
            met = [end for end in met if not self._links[end[0]].id.endswith(":bypass")]
        if len(met) < 2:
            return None
        if len(met) == 2 and not is_manifold:
            return self._reducer(node, met)
        sizes = [self._size_of(link) or self._size_beside(link) for link, _ in met]
        widest = max(filter(None, sizes), key=lambda size: (size.bore_mm, size.series), default=Size("", 0.0))
        legs = [Leg(*end, size or widest) for end, size in zip(met, sizes, strict=True)]
        feed = self._feed(node, legs)
        straight = (written and written.straight) or ()
        legs.sort(key=lambda leg: self._rank(leg, feed, straight))
        if is_manifold:
            return Junction(node, "manifold", [feed, *(leg for leg in legs if leg is not feed)], feed)
        first, last = legs[1::-1] if legs[1] is feed else legs[:2]
        return Junction(node, "tee", [first, *legs[2:], last], feed)

    def _reducer(self, node: str, met: list[tuple[int, bool]]) -> Junction | None:
        one, other = self._size_of(met[0][0]), self._size_of(met[1][0])
        if one is None or other is None or one == other:
            return None
        legs = [Leg(*met[0], one), Leg(*met[1], other)]
        legs.sort(key=lambda leg: (-leg.size.bore_mm, leg.size.series))
        return Junction(node, "reducer", legs, legs[0])

    def _size_beside(self, link: int) -> Size | None:
        """A mixer's pump has no pipe, but the links that its section lays before it have."""
        path = self._links[link].path
        beside = (at for at in range(max(link - 2, 0), link + 3) if at < len(self._links))
        return next(filter(None, (self._size_of(at) for at in beside if self._links[at].path == path)), None)

    def _rank(self, leg: Leg, feed: Leg, straight: Collection[str]) -> tuple[object, ...]:
        """The two legs that rank first run straight through."""
        link = self._links[leg.link]
        return (
            link.section.id not in straight,
            -leg.size.bore_mm,
            leg is not feed,
            link.side in _CROSSING or self._ends_in_a_load(link),
            -(link.section.length_m or 0.0),
            link.id,
        )

    def _ends_in_a_load(self, link: "Link") -> bool:
        index = link.path[-1]
        return isinstance(index, int) and self._installation.sections[index].is_terminal

    def _feed(self, node: str, legs: list[Leg]) -> Leg:
        """Where each pipe is written, the only main that enters or leaves; else the nearest to the pump."""
        if not self._two_pipe:
            for enters in (True, False):
                alike = [leg for leg in legs if leg.enters == enters]
                if len(alike) == 1 and not self._links[alike[0].link].section.is_terminal:
                    return alike[0]

        def distance(leg: Leg) -> tuple[float, float, str]:
            link = self._links[leg.link]
            steps = self._steps.get(link.start if leg.enters else link.end, len(self._links))
            if self._is_source(link) or self._is_crossing(link):
                steps = -1 if self._is_source(link) else len(self._links) + 1
            return steps, -leg.size.bore_mm, link.id

        return min(legs, key=distance)

    def _is_source(self, link: "Link") -> bool:
        return link.side == "plant" if self._two_pipe else link.section.pump is not None

    def _is_crossing(self, link: "Link") -> bool:
        return link.side in _CROSSING if self._two_pipe else link.section.is_terminal

    @cached_property
    def _steps(self) -> dict[str, int]:
        """From each node to the plant or a pump, by way of the mains."""
        mains = nx.Graph((link.start, link.end) for link in self._links if not self._is_crossing(link))
        sources = {node for link in self._links if self._is_source(link) for node in (link.start, link.end)}
        sources |= self._vessels
        mains.add_nodes_from(sources)
        return {node: steps for steps, layer in enumerate(nx.bfs_layers(mains, [*sources])) for node in layer}

    @cached_property
    def _vessels(self) -> set[str]:
        """Fixed pressures that water flows through. A closed circuit's expansion vessel is not one."""
        nodes = self._installation.nodes
        fixed = {name for name, node in nodes.items() if node.pressure_kpa is not None}
        is_open = len(fixed) > 1 or any(node.draw_l_h for node in nodes.values())
        return {name + ":return" * self._two_pipe for name in fixed} if is_open else set()
