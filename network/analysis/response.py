"""How flows and pumps follow each doubt, to first order.

The linearised network gives that directly. Where regulators or buoyancy act, the network is solved again with
each error put in, since only that shows how they answer.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...core import L_H, NoSolutionError
from ...physics.arrays import Floats, Ints
from .batch import Batch, solve_variants
from .doubts import Doubt, doubts_of, perturbed
from .solution import Solution

_COLUMNS_A_PASS = 32
# Further passes remove the rounding of sections that have no loss. A pump's figures may nearly cancel.
_PASSES_FOR_PUMPS, _PASSES_FOR_FLOWS = 3, 2
# Sections times pieces that are followed one by one. Past that, pieces share a column, with random signs.
_MOST_LINEAR_ENTRIES, _MOST_SOLVED_ENTRIES, _FEWEST_PIECES = 600_000, 40_000, 24
_STEP = 0.15  # of a standard uncertainty: well above what a regulator leaves unsettled


class Effects(NamedTuple):
    """What one standard uncertainty does to a figure. Several figures stand in rows."""

    common: Floats  # one column a doubt, with all its places erring alike
    own: Floats  # one column a piece that errs by itself, already weighted
    owner: Ints  # the doubt of each column of `own`


class Response:
    def __init__(self, solution: Solution) -> None:
        self.solution, self.doubts = solution, doubts_of(solution)
        self.errors = list(dict.fromkeys(error for doubt in self.doubts for error in doubt.weights))
        column = {error: at for at, error in enumerate(self.errors)}
        self.weights = np.zeros((len(self.doubts), len(self.errors)))
        for at, doubt in enumerate(self.doubts):
            self.weights[at, [column[error] for error in doubt.weights]] = list(doubt.weights.values())

    def independent(self, effects: Effects) -> Floats:
        """One column an independent error: first those of `errors`, then the pieces."""
        return np.concatenate([effects.common @ self.weights, effects.own], axis=-1)

    def variances(self, effects: Effects) -> Floats:
        """One column a doubt. They sum to the variance, and correlation can make one negative."""
        variances = effects.common * (effects.common @ self.weights @ self.weights.T)
        np.add.at(variances.T, effects.owner, effects.own.T**2)
        return variances

    def of_pumps(self, links: list[int], per_flow: Floats, per_rise: Floats) -> Effects:
        """Of Σ per_flow·Q + per_rise·rise over these pumps, in SI."""
        if solved := self._solved:
            drives = list(self.solution.network.contents.drives)
            rise_pa = solved.pump_pressure_pa[:, [drives.index(link) for link in links]]
            return self._effects(solved.flow_l_h[:, links] * L_H @ per_flow + rise_pa @ per_rise, solved=True)
        per_drop = self._sensitivity(links, per_flow, per_rise)
        per_head_lost = per_drop.copy()
        per_head_lost[links] -= per_rise
        parts = [
            (per_head_lost if d.target == "head" else per_drop)[d.links] * d.drop_pa for d in self.doubts
        ]
        own = [doubt.own * np.sqrt(part @ part) for doubt, part in zip(self.doubts, parts, strict=True)]
        return Effects(np.array([part.sum() for part in parts]), np.array(own), np.arange(len(own)))

    @cached_property
    def of_terminals(self) -> Effects:
        """Of each terminal's flow in L/h."""
        terminals = self.solution.network.terminals
        if solved := self._solved:
            return self._effects(solved.flow_l_h[:, terminals].T, solved=True)
        count = len(self.doubts) + self._pieces(solved=False).owner.size
        return self._effects(np.hstack(list(self._linear_flows(terminals, count)))[:, :count], solved=False)

    def _effects(self, changes: Floats, *, solved: bool) -> Effects:
        count = len(self.doubts)
        return Effects(changes[..., :count], changes[..., count:], self._pieces(solved=solved).owner)

    def _linear_flows(self, links: Ints, count: int) -> Iterator[Floats]:
        pieces, width = self._pieces(solved=False), min(count, _COLUMNS_A_PASS)
        for first in range(0, count, width):
            push = np.zeros((len(self.solution.flow_m3_s), width))
            for doubt, error in zip(self.doubts, pieces.errors(np.arange(first, first + width)), strict=True):
                np.add.at(push, doubt.links, -doubt.drop_pa[:, None] * error)
            yield self._settled(push, np.zeros_like(push), _PASSES_FOR_FLOWS)[links] / L_H

    def _sensitivity(self, links: list[int], per_flow: Floats, per_rise: Floats) -> Floats:
        """To a further drop in every section at once, because the network's response is symmetric."""
        state, system = self.solution.state, self.solution.system
        imposed = system.imposed[links]
        rise_slope = system.laws.rise(state.flow_m3_s).slope_pa_s_m3[links, 0]
        push, flow = np.zeros_like(state.flow_m3_s), np.zeros_like(state.flow_m3_s)
        push[links, 0] = np.where(imposed, 0.0, -(per_flow + per_rise * rise_slope))
        flow[links, 0] = np.where(imposed, per_rise, 0.0)
        return state.regulated(self._settled(push, flow, _PASSES_FOR_PUMPS)[:, 0])

    def _settled(self, push: Floats, flow: Floats, passes: int) -> Floats:
        system, slope = self.solution.system, self.solution.state.slope_pa_s_m3 + np.zeros_like(push)
        for _ in range(passes):
            change, rise = system.equations.step(slope, push, flow, 0.0)
            flow = flow + change
            push = push + system.laplacian.difference(rise) - slope * change
        return flow

    @cached_property
    def _solved(self) -> Batch | None:
        """The change for each column of errors; None where the linear network serves, or a trial fails."""
        solution = self.solution
        buoyant = solution.network.installation.buoyancy and bool(solution.system.controls)
        if self.doubts and (buoyant or any(make().regulates for make in solution.system.controls)):
            pieces = self._pieces(solved=True)
            columns = np.arange(-1, len(self.doubts) + pieces.owner.size)  # the first has no error
            with suppress(NoSolutionError):
                found = solve_variants(
                    solution.network,
                    columns.size,
                    lambda at: perturbed(
                        solution, self.doubts, [_STEP * e for e in pieces.errors(columns[at])]
                    ),
                )
                flow, rise, power = (
                    (rows[1:] - rows[0]) / _STEP
                    for rows in (found.flow_l_h, found.pump_pressure_pa, found.power_w)
                )
                return Batch(flow, found.pump_ids, rise, power)
        return None

    def _pieces(self, *, solved: bool) -> "_Pieces":
        entries = _MOST_SOLVED_ENTRIES if solved else _MOST_LINEAR_ENTRIES
        return _Pieces(self.doubts, max(entries // len(self.solution.flow_m3_s), _FEWEST_PIECES))


class _Pieces:
    """Columns of errors: one for each doubt as a whole, then about `most` for the pieces."""

    def __init__(self, doubts: list[Doubt], most: int) -> None:
        sizes = np.array([doubt.links.size if doubt.own else 0 for doubt in doubts])
        counts = np.minimum(sizes, np.ceil(sizes * most / max(sizes.sum(), 1))).astype(int)
        firsts, random = len(doubts) + np.cumsum(counts) - counts, np.random.default_rng(0)
        self.owner: Ints = np.repeat(np.arange(len(doubts)), counts)
        self._columns, self._weights = [], []
        for doubt, first, count in zip(doubts, firsts, counts, strict=True):
            signs = random.choice([-1.0, 1.0], doubt.links.size)
            self._columns.append(first + np.arange(doubt.links.size)[:, None] % max(count, 1))
            self._weights.append(doubt.own * signs[:, None])

    def errors(self, columns: Ints) -> list[Floats]:
        return [
            (columns == at) + (own == columns) * weight
            for at, (own, weight) in enumerate(zip(self._columns, self._weights, strict=True))
        ]
