"""An installation made ready to solve: checked, resolved against the catalogue, and laid out as arrays."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, islice
from typing import Self

import networkx as nx
import numpy as np

from ...catalogue import Catalogue
from ...core import MOST_PROBLEMS, Fault, InputError, input_error, listed, quoted, suggestion, tr
from ...core.fields import filled_rows
from ...core.memory import bulk_allocation
from ...physics.arrays import Floats, Ints
from ...physics.liquids import Liquid
from ..components import KINDS, PICKS
from ..components.pipework.matching import size_in
from ..components.pipework.systems import trade_size
from ..model.fluid import fluid_faults, liquid_of
from ..model.installation import Fluid, Installation, Section
from ..model.layout import Layout, Link, lay_out, layout_faults
from ..model.places import place_in
from ..seam.contents import Contents
from ..seam.kind import Item
from ..seam.resolver import Resolver
from ..solver.laws import Ducts
from ..solver.steady import find_flows
from ..solver.system import State, System
from .arrays import Terms, laws_of, system_of, term_arrays


@dataclass(frozen=True, repr=False)
class Network:
    """What `prepare` gives. Its public parts are `section_ids`, `node_ids` and `graph`."""

    installation: Installation
    liquid: Liquid
    links: list[Link]
    contents: Contents
    terms: Terms
    system: System
    elevation_m: Floats

    @property
    def section_ids(self) -> list[str]:
        return list(self.system.section_ids)

    @property
    def node_ids(self) -> list[str]:
        return list(self.system.node_ids)

    @property
    def graph(self) -> nx.MultiDiGraph:
        """A frozen multigraph: one edge a section, keyed by its id, with `index`, `section` and `side`."""
        return self.system.topology.graph

    @property
    def ducts(self) -> Ducts:
        return self.contents.ducts

    @property
    def running_pumps(self) -> list[int]:
        drives = self.contents.drives.items()
        return [link for link, drive in drives if not (drive.stopped or self.system.closed[link])]

    @property
    def heat_sources(self) -> list[int]:
        """The sections whose water leaves at the supply temperature."""
        installation = self.installation
        if name := installation.design.heat_source or (installation.plant and installation.plant.id):
            return [self.system.section_ids.index(name)]
        return self.running_pumps

    @property
    def bypasses(self) -> tuple[int, ...]:
        """Of the mixing valves."""
        return tuple(valve.bypass for valve in self.contents.mixers)

    @cached_property
    def terminals(self) -> Ints:
        return np.array(sorted(self.contents.emitters), np.intp)

    @property
    def heat_j_m3_k(self) -> float:
        return self.liquid.density_kg_m3 * (self.liquid.heat_capacity_j_kg_k or 0.0)

    @cached_property
    def design_flow_m3_s(self) -> Floats:
        """Of each terminal. Those in series share one flow, which carries all their loads."""
        flows = np.array([self.contents.emitters[link].design_flow_m3_s for link in self.terminals])
        if self.installation.layout == "network" and self.system.joining(self.terminals.tolist()):
            chain = np.unique(self.system.series[self.terminals], return_inverse=True)[1]
            return np.where(self.system.on_no_loop[self.terminals], flows, np.bincount(chain, flows)[chain])
        return flows

    @cached_property
    def nominal(self) -> State:
        """Its own steady state, from which every batch of variants sets out."""
        return find_flows(self.system)

    def with_system(self, system: System) -> Self:
        return replace(self, system=system)

    def sections_with(self, *keys: str) -> dict[int, Section]:
        """By link, those in which any of these keys is neither empty, zero nor false."""
        links = filled_rows(self.contents.written.get(key, ()) for key in keys)
        return {at: self.links[at].section for at in links}

    def name_of(self, id: str | None, otherwise: str) -> str:
        """A component's maker and name, or these words, marked with `later`, for one given by its numbers."""
        component = self.contents.components.get(id or "")
        return component.trade_name if component else tr(otherwise)

    def pipe_size(self, link: int) -> str:
        """What a fitting of this section is ordered for."""
        size = size_in(self, link)
        return trade_size(size) if size else ""

    def materials(self) -> Iterator[tuple[Item, float]]:
        yield from self.shared_materials()
        for link in range(len(self.links)):
            yield from self.materials_of(link)

    def shared_materials(self) -> Iterator[tuple[Item, float]]:
        for kind in KINDS:
            yield from kind.shared_materials(self)

    def materials_of(self, link: int) -> Iterator[tuple[Item, float]]:
        for kind in KINDS:
            for item, quantity in kind.materials(self.links[link].section, self, link):
                yield item, quantity * self.links[link].in_parallel


@bulk_allocation()
def prepare(installation: Installation, catalogue: Catalogue | None = None) -> Network:
    """Check and resolve an installation once, to solve it many times. InputError lists every problem."""
    if _own_faults(installation):
        raise refuse(installation, all_faults(installation, catalogue))
    layout = lay_out(installation)
    liquid = liquid_of(installation.given_fluid)
    contents = _contents_of(installation, layout, catalogue, liquid)
    if faults := [*contents.faults, *_undecided(contents)]:
        raise refuse(installation, faults)
    terms = term_arrays(contents, liquid, installation.friction)
    system, elevation_m = system_of(layout, contents, laws_of(contents, terms, liquid, installation.friction))
    layout.graph.name = installation.name
    network = Network(installation, liquid, layout.links, contents, terms, system, elevation_m)
    if faults := [*_loose_parts(network), *_unused_run(network)]:
        raise refuse(installation, faults)
    controls = [partial(make, network) for make in contents.controls]
    return network.with_system(replace(system, controls=[*system.controls, *controls]))


def all_faults(installation: Installation, catalogue: Catalogue | None) -> list[Fault]:
    """What is wrong between the keys, and inside the sections even where they cannot be joined up."""
    if not installation.sections:
        return _own_faults(installation)
    fluid = Fluid() if any(fluid_faults(installation.given_fluid)) else installation.given_fluid
    contents = _contents_of(installation, lay_out(installation), catalogue, liquid_of(fluid))
    return [*_own_faults(installation), *contents.faults]


def refuse(installation: Installation, faults: Iterable[Fault]) -> InputError:
    return input_error(dict.fromkeys(faults), lambda path: place_in(installation, path))


def _own_faults(installation: Installation) -> list[Fault]:
    if not installation.sections:
        message = tr("There are rooms but no sections. Add them, or run 'zetaflow loads FILE' for the loads.")
        return [Fault(("sections",), "no-sections", message)]
    faults = chain(
        fluid_faults(installation.given_fluid),
        layout_faults(installation),
        _heat_source_faults(installation),
        *(kind.faults(installation) for kind in KINDS),
    )
    return list(islice(faults, MOST_PROBLEMS + 1))


def _contents_of(
    installation: Installation, layout: Layout, catalogue: Catalogue | None, liquid: Liquid
) -> Contents:
    resolver = Resolver(installation, layout, PICKS, catalogue, liquid)
    for kind in KINDS:
        kind.resolve(resolver)
    # In the file's order, where the plant comes before the sections.
    resolver.contents.faults.sort(key=lambda fault: fault.path[:2])
    resolver.contents.undecided.sort(key=lambda path: path[:2])
    return resolver.contents


def _heat_source_faults(installation: Installation) -> Iterator[Fault]:
    if source := installation.design.heat_source:
        names = [part.id for part in (installation.plant, *installation.sections) if part]
        if source not in names:
            message = tr("There is no section {name}.", name=quoted(source)) + suggestion(source, names)
            yield Fault(("design", "heat_source"), "unknown-section", message)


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
    groups = system.groups(np.ones_like(system.closed))
    loose = system.floating(groups)
    loose[groups[system.start[list(network.contents.drives)]]] = False
    if network.installation.buoyancy:
        loose[groups[system.start[network.heat_sources]]] = False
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
    if not any(usage.value and usage.value.origin == "measured" for usage in network.terms.usages):
        name = quoted(", ".join(filter(None, (wanted.run, wanted.series))))
        message = tr("No part here has a value from {name}. See 'zetaflow catalogue runs'.", name=name)
        yield Fault(("measured",), "unknown-run", message)
