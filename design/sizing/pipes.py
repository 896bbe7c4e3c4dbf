"""A size for each `pipe: auto`. In the two-pipe layout supply and return share it."""

from typing import NamedTuple

import numpy as np

from ...catalogue import Component
from ...core import Fault, listed, tr
from ...network.engine import Network, State, refuse, relaid
from ...physics.arrays import Flags, Floats, Ints
from ...physics.discounting import present_worth_factor
from ..basis.design_point import Demand, DesignPoint, design_point
from ..basis.draft import Draft
from ..basis.filling import written_parts
from ..basis.prices import price_of
from .milp import sizes_by_programme
from .series_parallel import SizingProblem, sizes_by_reduction

_FREE_ROUNDS = 4
_GROWING_ROUNDS = 3


class Sized(NamedTuple):
    draft: Draft
    point: DesignPoint
    target_gradient_pa_m: float
    gap: float | None  # of a life-cycle sizing: how far above the least its cost can be


def size_pipes(draft: Draft, target_gradient_pa_m: float) -> Sized:
    """In a tree the flows do not depend on the sizes. Where they do, flows and sizes are found in turn."""
    demand, gap = draft.demand(), None
    if not draft.auto_pipes:
        return Sized(draft, design_point(demand), target_gradient_pa_m, None)
    sizes, sized_for = _Sizes(draft, demand.network), np.zeros(len(demand.network.links))
    chosen, junctions_moved = sizes.present, False
    for _ in range(_FREE_ROUNDS):
        state = demand.solved(demand.least_circulation, {})[0]
        flow_m3_s = state.flow_m3_s[:, 0]
        if np.allclose(flow_m3_s, sized_for, rtol=1e-6, atol=1e-12) and not junctions_moved:
            break
        sized_for, before = flow_m3_s, chosen
        if draft.installation.design.sizing == "life-cycle":
            problem = sizes.problem(demand, state, before)
            exact = sizes_by_reduction(problem)
            chosen, gap = sizes_by_programme(problem) if exact is None else (exact, 0.0)
            junctions_moved = bool(demand.network.contents.junctions) and not np.array_equal(chosen, before)
        else:
            chosen = sizes.narrowest(flow_m3_s, target_gradient_pa_m)
        demand = sizes.draft_with(chosen).demand()
    point = design_point(demand)
    for _ in range(_GROWING_ROUNDS):
        grown = np.maximum(chosen, sizes.narrowest(point.flow_m3_s))
        if np.array_equal(grown, chosen):
            break
        chosen, point = grown, design_point(sizes.draft_with(grown).demand())
    return Sized(sizes.draft_with(chosen), point, target_gradient_pa_m, gap)


def worth_of_a_watt(network: Network) -> float:
    """The present cost of one watt given to the water, over the years of the design."""
    energy, brief = network.installation.energy, network.installation.design
    yearly = energy.cost_per_year(1 / energy.efficiency)
    return yearly * present_worth_factor(brief.discount_percent / 100, brief.years)


class _Sizes:
    """The installation laid in each size. Tables have a row a size, and a column a link or a pipe."""

    def __init__(self, draft: Draft, network: Network) -> None:
        self.draft, self.network, self.limits = draft, network, draft.installation.design.limits
        self.ranges, self.length_m = list(draft.pipe_ranges.values()), network.ducts.length_m
        self.widest: Ints = np.array([len(sizes) - 1 for sizes in self.ranges])
        self.count = int(self.widest.max()) + 1
        place = {path: index for index, path in enumerate(draft.auto_pipes)}
        self.pipe_of: Ints = np.array([place.get(link.path, -1) for link in network.links])
        self._laid: dict[int, Network] = {}

    @property
    def present(self) -> Ints:
        """The sizes that the draft holds."""
        parts, ranges = written_parts(self.draft.installation), self.draft.pipe_ranges.items()
        return np.array([[size.id for size in sizes].index(str(parts[path].pipe)) for path, sizes in ranges])

    def laid(self, size: int) -> Network:
        if size not in self._laid:
            self._laid[size] = self.draft_with(np.minimum(size, self.widest)).network()
        return self._laid[size]

    def draft_with(self, chosen: Ints) -> Draft:
        picks = zip(self.draft.pipe_ranges.items(), chosen, strict=True)
        return self.draft.choosing({(*path, "pipe"): sizes[size].id for (path, sizes), size in picks})

    def narrowest(self, flow_m3_s: Floats, gradient_pa_m: float = np.inf) -> Ints:
        chosen = np.full(len(self.draft.auto_pipes), -1)
        for size in range(self.count):
            if (chosen < 0).any():
                chosen[(chosen < 0) & self._allowed(size, flow_m3_s, gradient_pa_m)] = size
        return chosen

    def problem(self, demand: Demand, state: State, present: Ints) -> SizingProblem:
        flow_m3_s = state.flow_m3_s[:, 0]
        speed, system = np.abs(flow_m3_s)[:, None], demand.network.system
        worth_of_a_pa = np.zeros_like(flow_m3_s)
        worth_of_a_pa[demand.pumps] = worth_of_a_watt(demand.network) * speed[demand.pumps, 0]
        return SizingProblem(
            upstream=np.where(flow_m3_s < 0, system.end, system.start),
            downstream=np.where(flow_m3_s < 0, system.start, system.end),
            flowing=flow_m3_s != 0,
            series=demand.series,
            pipe_of=self.pipe_of,
            loss_pa=self._losses_pa(demand, state, present),
            price=self._prices() * np.bincount(self.pipe_of + 1, self.length_m)[1:],
            allowed=np.array([self._allowed(size, flow_m3_s) for size in range(self.count)]),
            worth_of_a_pa=worth_of_a_pa,
        )

    def _losses_pa(self, demand: Demand, state: State, present: Ints) -> Floats:
        """A junction's loss hangs on all its pipes, so each is tried with the others as they are now."""
        laws = [self.laid(size).system.laws for size in range(self.count)]
        loss_pa = np.array([law.loss(state.flow_m3_s)[:, 0] for law in laws])
        if not demand.network.contents.junctions:
            return loss_pa
        change_pa = loss_pa - loss_pa[present[self.pipe_of], np.arange(self.pipe_of.size)]
        return np.asarray(state.system.laws.loss(state.flow_m3_s)[:, 0] + change_pa * (self.pipe_of >= 0))

    def _allowed(self, size: int, flow_m3_s: Floats, gradient_pa_m: float = np.inf) -> Flags:
        """The pipes that this size keeps within the limits. The widest is allowed in any case."""
        allowed = np.ones(len(self.draft.auto_pipes), bool)
        if size < self.count - 1:
            pipes = self._in_size(size)
            by_link = {link: pipes[pipe] for link, pipe in enumerate(self.pipe_of.tolist()) if pipe >= 0}
            loss_pa, velocity_m_s = relaid(self.network, by_link, flow_m3_s)
            most_pa = min(gradient_pa_m, self.limits.gradient_pa_m) * self.length_m
            too_steep = loss_pa > most_pa
            too_fast = velocity_m_s > self.limits.velocity_m_s
            allowed[self.pipe_of[(too_steep | too_fast) & (self.pipe_of >= 0)]] = False
        return np.asarray((allowed & (size < self.widest)) | (size == self.widest))

    def _prices(self) -> Floats:
        installation = self.draft.installation
        prices = {size.id: price_of(installation, size) for size in self.draft.pipe_sizes}
        if missing := [name for name, price in prices.items() if price is None]:
            message = tr(
                "Life-cycle sizing needs a price a metre for {names}. The example prices are in PLN only.",
                names=listed(missing, 30),
            )
            raise refuse(installation, [Fault(("design", "prices"), "no-price", message)])
        amounts = {name: price.amount for name, price in prices.items() if price}
        return np.array([[amounts[pipe.id] for pipe in self._in_size(size)] for size in range(self.count)])

    def _in_size(self, size: int) -> list[Component]:
        """A shorter series stops at its widest."""
        return [sizes[min(size, len(sizes) - 1)] for sizes in self.ranges]
