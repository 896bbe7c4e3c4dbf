"""What the drawing needs to know of each section: its ends, its symbols and its label."""

from collections.abc import Collection
from typing import NamedTuple

from ...network.components import KINDS
from ...network.model.installation import Installation, Section
from ...network.model.layout import BYPASS, SUPPLY, Layout, Link
from ...network.results import Result
from ...network.seam.kind import Role, Symbol
from .canvas import Thing
from .inks import Colouring
from .labels import Labels
from .symbols import PLANT


class DrawnPipe(NamedTuple):
    """A link, from `start` to `end` as it is drawn."""

    place: int  # in the order written
    owner: Thing
    start: str
    end: str
    label: tuple[str, ...]  # the name first
    size: str
    symbols: tuple[Symbol, ...]
    flow: float | None  # from `start` to `end`
    value: float | None  # what it is coloured by
    marked: bool
    rise_m: float
    heats: bool
    is_source: bool
    is_main: bool  # of the links that its section makes, the one with the section's own id
    is_paired: bool  # made by the two-pipe layout
    is_return: bool  # in that layout
    ends_a_branch: bool  # its section is a load or a bridge
    is_bypass: bool  # a three-way valve's inlet from the return
    is_turned: bool = False  # drawn against the way it was written

    def leaving(self, node: str) -> "DrawnPipe":
        if node == self.start:
            return self
        flow = None if self.flow is None else -self.flow
        return self._replace(
            start=self.end, end=self.start, flow=flow, rise_m=-self.rise_m, is_turned=not self.is_turned
        )

    def entering(self, node: str) -> "DrawnPipe":
        return self.leaving(self.start if node == self.end else self.end)


def pipes_of(
    installation: Installation,
    layout: Layout,
    result: Result | None,
    colouring: Colouring,
    marked: Collection[str],
) -> list[DrawnPipe]:
    solved = {section.id: section for section in result.sections} if result else {}
    plants = _plants(installation, layout.links, result)
    pumps = [link.id for link in layout.links if link.section.pump]
    source = next(iter([*plants, *pumps]), None)
    heights = {name: node.elevation_m or 0.0 for name, node in layout.nodes.items()}
    labels = Labels(installation, result)
    pipes = []
    for place, link in enumerate(layout.links):
        state = solved.get(link.id)
        written = link.section if link.side == "plant" else installation.sections[int(link.path[1])]
        # In the two-pipe layout a radiator's pipework is a link of its own.
        piped = solved.get(link.id + SUPPLY) if link.side == "terminal" else state
        value, size = colouring.value_of(piped), labels.size(link, written)
        pipes.append(
            DrawnPipe(
                place=place,
                owner=Thing("plant" if link.side == "plant" else "section", link.section.id),
                start=link.start,
                end=link.end,
                label=labels.lines(link, state, size, colouring.text(value)),
                size=size,
                symbols=tuple(_symbols(link.section, link.id in plants)),
                flow=state.flow_l_h if state else None,
                value=value,
                marked=link.id in marked,
                rise_m=heights.get(link.end, 0.0) - heights.get(link.start, 0.0),
                heats=link.section.is_terminal,
                is_main=link.id == link.section.id,
                is_paired=link.side is not None,
                is_return=link.side == "return",
                ends_a_branch=written.is_terminal or written.bridge,
                is_source=link.id == source,
                is_bypass=link.id == link.section.id + BYPASS,
            )
        )
    return pipes


def _plants(installation: Installation, links: list[Link], result: Result | None) -> list[str]:
    if result and result.heat:
        return result.heat.sources
    if named := installation.design.heat_source:
        return [named]
    return [link.id for link in links if link.side == "plant"]


def _symbols(section: Section, is_plant: bool) -> list[Symbol]:
    role: Role = "terminal" if section.is_terminal else "plant" if is_plant else "pipework"
    own = [symbol for kind in KINDS for symbol in kind.symbols(section, role)]
    return sorted([PLANT, *own] if is_plant else own)
