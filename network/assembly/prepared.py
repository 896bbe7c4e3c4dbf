"""An installation made ready to solve: checked, resolved against the catalogue, and laid out as arrays."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING

import numpy as np

from ...catalogue.storage.store import Catalogue
from ...core.language import tr
from ...core.memory import bulk_allocation
from ...core.problems import InputError, listed, quoted, suggestion
from ...core.validation import MOST_PROBLEMS, Fault, KeyPath, input_error
from ...physics.arrays import Floats
from ...physics.liquids import Liquid
from ..model.fluid import fluid_faults, liquid_of
from ..model.installation import Fluid, Installation, room_c_of
from ..model.layout import Link, lay_out, layout_faults
from ..model.places import place
from ..solver.system import System
from .arrays import Ducts, Terms, duct_arrays, laws_of, system_of, term_arrays
from .resolver import Contents, contents_of

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, repr=False)
class Network:
    """What `prepare` gives. Its public parts are `section_ids`, `node_ids` and `graph`."""

    installation: Installation
    liquid: Liquid
    links: list[Link]
    contents: Contents
    ducts: Ducts
    terms: Terms
    system: System
    elevation_m: Floats

    @property
    def section_ids(self) -> list[str]:
        return list(self.system.section_ids)

    @property
    def node_ids(self) -> list[str]:
        return list(self.system.node_ids)

    @cached_property
    def graph(self) -> "nx.MultiDiGraph":
        """A frozen multigraph: one edge a section, keyed by its id, with `index`, `section` and `side`."""
        import networkx as nx

        graph = nx.MultiDiGraph(name=self.installation.name)
        heights = zip(self.system.node_ids, self.elevation_m.tolist(), strict=True)
        graph.add_nodes_from((name, {"elevation_m": height}) for name, height in heights)
        for index, link in enumerate(self.links):
            graph.add_edge(link.start, link.end, link.id, index=index, section=link.section, side=link.side)
        return nx.freeze(graph)


@bulk_allocation()
def prepare(installation: Installation, catalogue: Catalogue | None = None) -> Network:
    """Check and resolve an installation once, to solve it many times. InputError lists every problem."""
    faults = own_faults(installation)
    if faults:
        raise refuse(installation, chain(faults, content_faults(installation, catalogue)))
    links, nodes = lay_out(installation)
    contents = contents_of(installation, links, catalogue)
    if faults := [*contents.faults, *_undecided(contents)]:
        raise refuse(installation, faults)
    liquid, ducts = liquid_of(installation.fluid or Fluid()), duct_arrays(contents)
    terms = term_arrays(contents, ducts, liquid, installation.friction)
    laws = laws_of(contents, ducts, terms, liquid, installation.friction)
    network = Network(
        installation, liquid, links, contents, ducts, terms, *system_of(links, nodes, contents, laws)
    )
    if faults := [*_loose_parts(network), *_unused_run(network)]:
        raise refuse(installation, faults)
    return network


def running_pumps(network: Network) -> list[int]:
    drives = network.contents.drives.items()
    return [link for link, drive in drives if not (drive.stopped or network.system.closed[link])]


def own_faults(installation: Installation) -> list[Fault]:
    """What is wrong between the keys, whatever the catalogue holds."""
    fluid = installation.fluid or Fluid()
    return list(
        islice(
            chain(fluid_faults(fluid), layout_faults(installation), _load_faults(installation)),
            MOST_PROBLEMS + 1,
        )
    )


def content_faults(installation: Installation, catalogue: Catalogue | None) -> list[Fault]:
    """What is wrong inside the sections, even where they cannot be joined up."""
    return contents_of(installation, lay_out(installation).links, catalogue).faults


def refuse(installation: Installation, faults: Iterable[Fault]) -> InputError:
    def where(path: KeyPath) -> str:
        return place(path, installation._origin, lambda index: installation.sections[index].id)

    return input_error(dict.fromkeys(faults), where)


def _load_faults(installation: Installation) -> Iterator[Fault]:
    fluid = installation.fluid or Fluid()
    if source := installation.design.heat_source:
        names = [part.id for part in (installation.plant, *installation.sections) if part]
        if source not in names:
            message = tr("There is no section {name}.", name=quoted(source)) + suggestion(source, names)
            yield Fault(("design", "heat_source"), "unknown-section", message)
    if any(section.load_w for section in installation.sections):
        if fluid.supply_c is None and fluid.return_c is None:
            yield Fault(
                ("fluid",), "fluid", tr("A load_w needs the fluid's supply_c and return_c. Add them.")
            )
        if fluid.density_kg_m3 and not fluid.heat_capacity_j_kg_k:
            yield Fault(("fluid",), "fluid", tr("A load_w needs your fluid's heat_capacity_j_kg_k. Add it."))
        yield from _cold_supply_faults(installation, fluid)


def _cold_supply_faults(installation: Installation, fluid: Fluid) -> Iterator[Fault]:
    for index, section in enumerate(installation.sections if fluid.supply_c is not None else ()):
        if section.load_w and (room_c := room_c_of(installation, section)) >= (fluid.supply_c or 0.0):
            message = tr(
                "Water at {supply_c:g} °C cannot heat a room at {room_c:g} °C. Correct supply_c or room_c.",
                supply_c=fluid.supply_c,
                room_c=room_c,
            )
            yield Fault(("sections", index), "supply-below-room", message)


def _undecided(contents: Contents) -> Iterator[Fault]:
    if paths := list(dict.fromkeys(contents.undecided)):
        message = tr(
            "'auto' leaves the choice to the designer (in {count} places). "
            "Run 'zetaflow design FILE -o OUT' and solve OUT, or name what is built.",
            count=len(paths),
        )
        yield Fault(paths[0], "auto", message)


def _loose_parts(network: Network) -> Iterator[Fault]:
    """Pieces that no pump and no fixed pressure reaches, even with every valve open."""
    system = network.system
    groups = system.groups(np.ones_like(system.closed)) if system.held.any() else system.open_groups
    loose = system.floating(groups)
    loose[groups[system.start[list(network.contents.drives)]]] = False
    if loose.all():
        yield Fault(
            ("sections",),
            "no-drive",
            tr("Nothing drives the flow. Add a pump, or nodes with a fixed pressure_kpa."),
        )
        return
    for group in np.flatnonzero(loose)[:MOST_PROBLEMS]:
        message = tr(
            "The nodes {names} are joined to no pump or fixed pressure. "
            "Connect them, or check their spelling.",
            names=listed(system.nodes_named(groups == group)),
        )
        yield Fault(
            network.links[int(np.argmax(groups[system.start] == group))].path, "disconnected", message
        )


def _unused_run(network: Network) -> Iterator[Fault]:
    wanted = network.installation.measured
    if not (wanted and (wanted.run or wanted.series)) or network.installation.coefficients != "measured":
        return
    if not any(term.choice and term.choice.value.origin == "measured" for term in network.contents.terms):
        name = quoted(", ".join(filter(None, (wanted.run, wanted.series))))
        message = tr("No part here has a value from {name}. See 'zetaflow catalogue runs'.", name=name)
        yield Fault(("measured",), "unknown-run", message)
