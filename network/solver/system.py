"""An installation as the solver sees it, and the state in which a solve leaves it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import networkx as nx
import numpy as np

from ...core import Level, Problem
from ...physics.arrays import Flags, Floats, Ints
from ..naming import in_sections
from .laplacian import Laplacian
from .laws import Factor, Laws, Links, OwnLaw, one_variant, with_rows
from .newton import Equations
from .topology import ON_NO_LOOP, Topology


@dataclass(frozen=True)
class System:
    """Flags have one entry a section or node; numbers have one row each, as in `Laws`."""

    topology: Topology
    laplacian: Laplacian
    laws: Laws
    closed: Flags
    one_way: Flags
    imposed: Flags
    imposed_flow_m3_s: Floats
    anchored: Flags  # nodes with a fixed pressure
    anchor_pressure_pa: Floats  # p + ρgz
    draw_m3_s: Floats
    section_ids: Sequence[str]
    node_ids: Sequence[str]
    shut: Flags  # by a control, for this pass
    ever_shut: Flags  # in any pass of this solve
    controls: Sequence[Callable[[], "Control"]] = ()

    @property
    def start(self) -> Ints:
        return self.laplacian.start

    @property
    def end(self) -> Ints:
        return self.laplacian.end

    @cached_property
    def held(self) -> Flags:
        return self.closed | self.imposed

    @property
    def open_to_outside(self) -> Flags:
        return np.asarray(self.anchored | self.draw_m3_s.any(axis=1))

    @cached_property
    def open_groups(self) -> Ints:
        """The groups while no control shuts anything."""
        return self.groups(~self.held)

    @cached_property
    def series(self) -> Ints:
        """A label for each section, shared by those that must carry the same flow."""
        return self.topology.series_labels(~self.closed, self.open_to_outside)

    @property
    def on_no_loop(self) -> Flags:
        return np.asarray(self.series == ON_NO_LOOP)

    @cached_property
    def equations(self) -> Equations:
        """A group with no fixed pressure gets a datum. Controls never split a group by what they shut."""
        pinned = self.anchored.copy()
        first_nodes = np.unique(self.open_groups, return_index=True)[1]
        pinned[first_nodes[self.floating(self.open_groups)]] = True
        return Equations(self.laplacian, self.laws, self.held | self.shut, pinned, self.draw_m3_s)

    def with_laws(self, laws: Laws) -> Self:
        return replace(self, laws=laws)

    def imposing(self, links: Links, flow_m3_s: Factor, *, imposed: bool = True) -> Self:
        """With these flows imposed too, one row a link; or with these sections freed."""
        flags = self.imposed.copy()
        flags[links] = imposed
        return replace(
            self, imposed=flags, imposed_flow_m3_s=with_rows(self.imposed_flow_m3_s, links, flow_m3_s)
        )

    def freeing(self, links: Links) -> Self:
        return self.imposing(links, 0.0, imposed=False)

    def throttling(self, law: str, added: Mapping[int, float]) -> Self:
        """With more resistance, by link, in an own law whose first number is its resistance."""
        links, formula, (resistance, *others) = self.laws.own[law]
        more = np.array([[added.get(link, 0.0)] for link in links.tolist()])
        return self.with_laws(self.laws.with_own({law: OwnLaw(links, formula, (resistance + more, *others))}))

    def unregulated(self) -> Self:
        """With each regulator left as it stands."""
        return replace(self, controls=[make for make in self.controls if not make().regulates])

    def variant(self, variant: int) -> Self:
        flows = one_variant(self.imposed_flow_m3_s, variant)
        return replace(self, laws=self.laws.variant(variant), imposed_flow_m3_s=flows)

    def groups(self, joining: Flags) -> Ints:
        return self.topology.groups(joining)

    def joining(self, links: Iterable[int], absent: Sequence[int] = ()) -> list[int]:
        """Those of `links`, tried in order, that the network needs to stay in one piece without `absent`.

        Their flows follow from the rest, while each of the others can be given any flow.
        """
        links, present = list(links), ~self.closed
        present[[*links, *absent]] = False
        groups, joined, needed = self.groups(present), nx.utils.UnionFind(), []
        for link in links:
            one, other = groups[self.start[link]], groups[self.end[link]]
            if joined[one] != joined[other]:
                joined.union(one, other)
                needed.append(link)
        return needed

    @property
    def dividing(self) -> Ints:
        """Imposed flows between parts whose pressures nothing else ties together."""
        return np.flatnonzero(self.imposed & (self.open_groups[self.start] != self.open_groups[self.end]))

    def floating(self, groups: Ints) -> Flags:
        """For each group, whether it has no fixed pressure."""
        floating = np.ones(groups.max() + 1, bool)
        floating[groups[self.anchored]] = False
        return floating

    def surplus(self, groups: Ints) -> Floats:
        """What imposed flows and draws push into each group, beyond rounding. Fixed pressures absorb it."""
        if not (self.imposed.any() or self.draw_m3_s.any()):
            return np.zeros((groups.max() + 1, 1))
        inflow = -self.laplacian.outflow(self.imposed_flow_m3_s) - self.draw_m3_s
        surplus = np.zeros((groups.max() + 1, inflow.shape[1]))
        np.add.at(surplus, groups, inflow)
        scale = np.abs(self.imposed_flow_m3_s).max() + np.abs(self.draw_m3_s).max()
        surplus[(np.abs(surplus) <= 1e-9 * scale) | ~self.floating(groups)[:, None]] = 0.0
        return surplus

    def sections_named(self, chosen: Flags | Links) -> list[str]:
        return [self.section_ids[index] for index in np.arange(self.closed.size)[chosen]]

    def nodes_named(self, chosen: Flags | Ints) -> list[str]:
        return [self.node_ids[index] for index in np.arange(self.anchored.size)[chosen]]

    def found_in(
        self, chosen: Flags | Links, code: str, message: str, level: Level = "warning"
    ) -> list[Problem]:
        """One problem for all these sections, or none if there are none."""
        return in_sections(self.sections_named(chosen), code, message, level)


class State(NamedTuple):
    """Arrays have one column a variant."""

    system: System  # as its controls have set it
    flow_m3_s: Floats
    pressure_pa: Floats  # p + ρgz, from a datum of its own in each group with no fixed pressure
    slope_pa_s_m3: Floats
    iterations: int
    controls: Sequence["Control"] = ()  # of the solve that found it, with what they learnt on the way

    @property
    def seated(self) -> Flags:
        """Check valves that hold a flow back."""
        return np.asarray(self.system.ever_shut & (self.flow_m3_s[:, 0] == 0))

    @property
    def spare_pa(self) -> Floats:
        """The pressure across each section, from start to end, that its own law leaves over."""
        system = self.system
        return system.laplacian.difference(self.pressure_pa) - system.laws.drop(self.flow_m3_s).value_pa

    def response(self, drop_pa: Floats) -> tuple[Floats, Floats]:
        """How flows and pressures follow a small further drop in each section, the controls held still."""
        return self.system.equations.step(self.slope_pa_s_m3, -drop_pa, np.zeros_like(drop_pa), 0.0)

    def regulated(self, per_drop: Floats) -> Floats:
        """A figure's sensitivity to a further drop in each section, once the regulators have answered it."""
        for make in self.system.controls:
            per_drop = make().corrected(self, per_drop)
        return per_drop

    def rise_pa(self, pressure_pa: Floats | None = None) -> Floats:
        """What each section's pump adds. With an imposed flow that is whatever the network asks."""
        system, flow = self.system, self.flow_m3_s
        rise = system.laws.rise(flow).value_pa
        if system.imposed.any():
            across = system.laplacian.difference(self.pressure_pa if pressure_pa is None else pressure_pa)
            needed = system.laws.pipe_drop(flow) + system.laws.minor_drop(flow) - system.laws.lift_pa - across
            rise[system.imposed] = needed[system.imposed]
        rise[system.closed] = 0.0
        return rise

    def joined_pressure_pa(self) -> Floats:
        """Pressures on one datum across the dividing pumps, which are given equal shares of their rise."""
        system = self.system
        pumps, groups = system.dividing, system.open_groups
        if not pumps.size:
            return self.pressure_pa
        touched, ends = np.unique(
            groups[np.append(system.start[pumps], system.end[pumps])], return_inverse=True
        )
        rise_per_offset = np.zeros((pumps.size, touched.size))
        rise_per_offset[np.tile(np.arange(pumps.size), 2), ends] = np.repeat([-1.0, 1.0], pumps.size)
        rise_per_offset[:, ~system.floating(groups)[touched]] = 0.0
        offsets = np.zeros((groups.max() + 1, self.flow_m3_s.shape[1]))
        offsets[touched] = np.linalg.lstsq(rise_per_offset, -self.rise_pa()[pumps])[0]
        return self.pressure_pa + offsets[groups]


class Control:
    """What a kind of component changes between passes of the outer loop. Each solve makes its own."""

    # It opens and shuts sections. Such a control settles before any other moves, and one variant at a time.
    switches = False
    rough = False  # set on a control that serves trials, where speed counts for more than the last digit
    regulates = False  # it stands for a valve that acts by itself, which a design first takes as it is

    def unsettled(self, state: State) -> Flags:
        """Where it is still to change something: one row a section, and one column a variant."""
        raise NotImplementedError

    def adjusted(self, system: System, state: State) -> System:
        """The system for the next pass. Other controls may have changed it since `state` was found."""
        raise NotImplementedError

    def corrected(self, state: State, per_drop: Floats) -> Floats:
        """See `State.regulated`."""
        return per_drop
