"""A size for each `pipe: auto`. In the two-pipe layout supply and return share it."""

from typing import NamedTuple

import numpy as np

from ...core import Fault, listed, tr
from ...network.engine import Network, refuse
from ...physics.arrays import Flags, Floats, Ints
from ...physics.discounting import present_worth_factor
from ..basis.design_point import Demand, DesignPoint, design_point
from ..basis.draft import Draft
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
    for _ in range(_FREE_ROUNDS):
        flow_m3_s = demand.solved(demand.least_circulation, {})[0].flow_m3_s[:, 0]
        if np.allclose(flow_m3_s, sized_for, rtol=1e-6, atol=1e-12):
            break
        sized_for = flow_m3_s
        if draft.installation.design.sizing == "life-cycle":
            problem = sizes.problem(demand, flow_m3_s)
            exact = sizes_by_reduction(problem)
            chosen, gap = sizes_by_programme(problem) if exact is None else (exact, 0.0)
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
        self.draft, self.limits = draft, draft.installation.design.limits
        self.count, self.length_m = len(draft.pipe_sizes), network.ducts.length_m
        place = {path: index for index, path in enumerate(draft.auto_pipes)}
        self.pipe_of: Ints = np.array([place.get(link.path, -1) for link in network.links])
        self._laid: dict[int, Network] = {}

    def laid(self, size: int) -> Network:
        if size not in self._laid:
            self._laid[size] = self.draft_with(np.full(len(self.draft.auto_pipes), size)).network()
        return self._laid[size]

    def draft_with(self, chosen: Ints) -> Draft:
        sizes = zip(self.draft.auto_pipes, chosen, strict=True)
        return self.draft.choosing({(*path, "pipe"): self.draft.pipe_sizes[size].id for path, size in sizes})

    def narrowest(self, flow_m3_s: Floats, gradient_pa_m: float = np.inf) -> Ints:
        chosen = np.full(len(self.draft.auto_pipes), -1)
        for size in range(self.count):
            if (chosen < 0).any():
                chosen[(chosen < 0) & self._allowed(size, flow_m3_s, gradient_pa_m)] = size
        return chosen

    def problem(self, demand: Demand, flow_m3_s: Floats) -> SizingProblem:
        speed, system = np.abs(flow_m3_s)[:, None], demand.network.system
        laws = [self.laid(size).system.laws for size in range(self.count)]
        worth_of_a_pa = np.zeros_like(flow_m3_s)
        worth_of_a_pa[demand.pumps] = worth_of_a_watt(demand.network) * speed[demand.pumps, 0]
        return SizingProblem(
            upstream=np.where(flow_m3_s < 0, system.end, system.start),
            downstream=np.where(flow_m3_s < 0, system.start, system.end),
            flowing=flow_m3_s != 0,
            series=demand.series,
            pipe_of=self.pipe_of,
            loss_pa=np.array([law.loss(flow_m3_s[:, None])[:, 0] for law in laws]),
            price=np.outer(self._prices(), np.bincount(self.pipe_of + 1, self.length_m)[1:]),
            allowed=np.array([self._allowed(size, flow_m3_s) for size in range(self.count)]),
            worth_of_a_pa=worth_of_a_pa,
        )

    def _allowed(self, size: int, flow_m3_s: Floats, gradient_pa_m: float = np.inf) -> Flags:
        """The pipes that this size keeps within the limits. The widest is allowed in any case."""
        allowed = np.ones(len(self.draft.auto_pipes), bool)
        if size < self.count - 1:
            network, speed = self.laid(size), np.abs(flow_m3_s)
            most_pa = min(gradient_pa_m, self.limits.gradient_pa_m) * self.length_m
            too_steep = network.system.laws.pipe_drop(speed[:, None])[:, 0] > most_pa
            too_fast = speed > self.limits.velocity_m_s * network.ducts.area_m2
            allowed[self.pipe_of[(too_steep | too_fast) & (self.pipe_of >= 0)]] = False
        return allowed

    def _prices(self) -> list[float]:
        installation = self.draft.installation
        prices = {size.id: price_of(installation, size) for size in self.draft.pipe_sizes}
        if missing := [name for name, price in prices.items() if price is None]:
            message = tr(
                "Life-cycle sizing needs a price a metre for {names}. The example prices are in PLN only.",
                names=listed(missing, 30),
            )
            raise refuse(installation, [Fault(("design", "prices"), "no-price", message)])
        return [price.amount for price in prices.values() if price]
