"""Temperatures carried along the flows, in any layout.

In each section the water is heated if that is a source, and then cooled by its pipe and its emitter. Arrays
have one row a section, node or terminal, and one column a variant.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...physics.arrays import Flags, Floats, Ints
from ...physics.heating.pipe_heat import mean_excess_share
from .emitters import Emitters
from .mixing import Mixing
from .warm_pipes import WarmPipes

if TYPE_CHECKING:
    from ..assembly.prepared import Network

_SETTLED_K = 1e-6  # the last pass's change; the error left is a hundredth of it
_SETTLED_AT_LOADS_K = 1e-3  # a pass after this changes a hundredth as much
_MOST_PASSES = 60


class Temperatures(NamedTuple):
    node_c: Floats
    arriving_c: Floats  # at each section, before a source heats it
    outlet_c: Floats
    mean_c: Floats  # along each section
    emitter_inlet_c: Floats
    emitter_cooling_k: Floats
    pipe_loss_w: Floats


class _Stage(NamedTuple):
    """From the capacities and the inlets, `law` gives a and b in: outlet = a·inlet + b."""

    links: Ints
    law: Callable[[Floats, Floats], tuple[Floats, Floats]]


@dataclass(frozen=True)
class Carrier:
    """The water at given flows. It leaves the sources, and any section of `also_hot`, at the supply.

    `tempered_k` is how far below the supply it leaves each of those sections instead.
    """

    network: "Network"
    flow_m3_s: Floats
    also_hot: tuple[int, ...] = ()
    with_pipes: bool = True
    tempered_k: Floats | float = 0.0

    @cached_property
    def emitters(self) -> Emitters:
        return Emitters([self.network.contents.emitters[link] for link in self.network.terminals])

    @cached_property
    def mixing(self) -> Mixing:
        return Mixing(self.network.system, self.flow_m3_s)

    @cached_property
    def capacity_w_k(self) -> Floats:
        return np.abs(self.flow_m3_s) * self.network.heat_j_m3_k

    @cached_property
    def heats(self) -> Flags:
        heats = np.zeros((len(self.flow_m3_s), 1), bool)
        heats[[*self.network.heat_sources, *self.also_hot]] = True
        return heats

    def running(
        self, supply_c: Floats | float, start_c: Floats | None = None, settled_k: float = _SETTLED_K
    ) -> Temperatures:
        """With each emitter giving what its law says, to a room at its design temperature."""

        def law(capacity_w_k: Floats, inlet_c: Floats) -> tuple[Floats, Floats]:
            share = self.emitters.lost_share(capacity_w_k.T, inlet_c.T).T
            return 1 - share, share * self.emitters.room_c[:, None]

        return self._settled(law, supply_c, start_c, settled_k)

    def taking(
        self, water_w: Floats, supply_c: Floats | float, start_c: Floats | None = None
    ) -> Temperatures:
        """With each emitter taking this much heat."""

        def law(capacity_w_k: Floats, _: Floats) -> tuple[Floats, Floats]:
            cooling_k = water_w / np.where(capacity_w_k > 0, capacity_w_k, np.inf)
            return np.ones_like(cooling_k), -cooling_k

        return self._settled(law, supply_c, start_c, _SETTLED_AT_LOADS_K)

    def returned(self, found: Temperatures, supply_c: Floats | float) -> tuple[Floats, Floats]:
        """The heat put into the water, and the mixed temperature at which that came back; NaN if none did."""
        sources = self.network.heat_sources
        leaving_w_k = np.maximum(-self.mixing.fed_m3_s, 0.0) * self.network.heat_j_m3_k
        capacity_w_k = np.vstack([self.capacity_w_k[sources], leaving_w_k])
        fall_k = supply_c - np.vstack([found.arriving_c[sources], found.node_c])
        # A second pump in line moves water that is hot already.
        cooled_w_k = (capacity_w_k * (fall_k > 1e-6)).sum(axis=0)
        heat_w = (capacity_w_k * fall_k).sum(axis=0)
        return heat_w, supply_c - heat_w / np.where(cooled_w_k > 0, cooled_w_k, np.nan)

    @cached_property
    def _pipes(self) -> list[WarmPipes]:
        pipes = self.network.contents.warm_pipes
        return pipes.around(self.network.terminals) if pipes and self.with_pipes else []

    def _settled(
        self,
        emitter_law: Callable[[Floats, Floats], tuple[Floats, Floats]],
        supply_c: Floats | float,
        start_c: Floats | None,
        settled_k: float,
    ) -> Temperatures:
        """The laws depend a little on their inlets, so the mixing is solved until those stand still."""
        stages = [_Stage(pipes.links, partial(_pipe_law, pipes)) for pipes in self._pipes if pipes.links.size]
        emitting = min(len(stages), 1)
        stages.insert(emitting, _Stage(self.network.terminals, emitter_law))
        cooling = np.concatenate([stage.links for stage in stages])
        node_c = supply_c + np.zeros_like(self.mixing.fed_m3_s) if start_c is None else start_c
        inlet_c = np.where(self.heats, supply_c - self.tempered_k, self.mixing.at_inlets(node_c))
        for _ in range(_MOST_PASSES):
            kept, added_c, steps = np.ones_like(inlet_c), np.zeros_like(inlet_c), []
            for links, law in stages:
                a, b = law(self.capacity_w_k[links], kept[links] * inlet_c[links] + added_c[links])
                kept[links], added_c[links] = a * kept[links], a * added_c[links] + b
                steps.append((links, a, b))
            added_k = supply_c - kept * (supply_c - self.tempered_k) - added_c
            node_c = supply_c - self.mixing.falls_k(kept * ~self.heats, added_k)
            before_c, inlet_c = (
                inlet_c,
                np.where(self.heats, supply_c - self.tempered_k, self.mixing.at_inlets(node_c)),
            )
            if np.abs(inlet_c - before_c)[cooling].max(initial=0.0) < settled_k:
                break
        return self._along(node_c, inlet_c, steps, emitting)

    def _along(
        self, node_c: Floats, inlet_c: Floats, steps: list[tuple[Ints, Floats, Floats]], emitting: int
    ) -> Temperatures:
        outlet_c, cooled = inlet_c.copy(), []
        for links, a, b in steps:
            entering_c = outlet_c[links]
            outlet_c[links] = a * entering_c + b
            cooled.append((entering_c, entering_c - outlet_c[links]))
        arriving_c, terminals = self.mixing.at_inlets(node_c), self.network.terminals
        in_pipes_k, mean_c = inlet_c - outlet_c, (arriving_c + outlet_c) / 2
        in_pipes_k[terminals] -= cooled[emitting][1]
        loss_w = np.zeros_like(inlet_c)
        if emitting:
            pipes, share = self._pipes[0], 1 - steps[0][1]
            loss_w[pipes.links] = (self.capacity_w_k * in_pipes_k)[pipes.links]
            along_c = pipes.air_c + (inlet_c[pipes.links] - pipes.air_c) * mean_excess_share(share)
            plain = ~(np.isin(pipes.links, terminals) | self.heats[pipes.links, 0])
            mean_c[pipes.links[plain]] = along_c[plain]
        return Temperatures(node_c, arriving_c, outlet_c, mean_c, *cooled[emitting], loss_w)


def _pipe_law(pipes: WarmPipes, capacity_w_k: Floats, inlet_c: Floats) -> tuple[Floats, Floats]:
    share = pipes.lost_share(capacity_w_k, inlet_c)
    return 1 - share, share * pipes.air_c


def supply_of(network: "Network") -> float:
    fluid = network.installation.given_fluid
    return (fluid.temperature_c if fluid.supply_c is None else fluid.supply_c) or 0.0
