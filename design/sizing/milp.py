"""Pipe sizes of the least life-cycle cost in any layout, as a mixed-integer linear programme.

The flows are fixed. Each pipe takes one size, each node has a pressure, and along every flow the pressure
falls by at least the loss less the pump's rise. The cost is the pipes' price plus the worth of the rises.
"""

from typing import Any

import numpy as np
from scipy import sparse

from ...core import KPA
from ...physics.arrays import Flags, Floats, Ints
from .series_parallel import SizingProblem

# A count, not a time, so that the answer is the same on every machine.
_MOST_NODES = 200
_GAP = 1e-7


def sizes_by_programme(problem: SizingProblem) -> tuple[Ints, float]:
    """Each pipe's size, and the share by which its cost may still exceed the least."""
    from scipy.optimize import Bounds, LinearConstraint, milp

    chosen = np.where(problem.allowed, problem.price, np.inf).argmin(axis=0)
    pumps = np.flatnonzero(problem.worth_of_a_pa > 0)
    sizes, pipes = np.nonzero(_worth_trying(problem, chosen))
    if sizes.size == chosen.size:
        return chosen, 0.0
    falls, fixed_kpa = _pressure_rows(problem, sizes, pipes, pumps)
    count, binary = falls.shape[1], np.arange(falls.shape[1]) < sizes.size
    one_each = sparse.csr_array((np.ones(sizes.size), (pipes, np.arange(sizes.size))), (chosen.size, count))
    cost = np.zeros(count)
    cost[: sizes.size + pumps.size] = np.append(
        problem.price[sizes, pipes], problem.worth_of_a_pa[pumps] * KPA
    )
    found = milp(
        cost,
        constraints=[LinearConstraint(falls, lb=fixed_kpa), LinearConstraint(one_each, 1, 1)],
        integrality=binary,
        bounds=Bounds(0, np.where(binary, 1, np.inf)),
        options={"mip_rel_gap": _GAP, "node_limit": _MOST_NODES},
    )
    if found.x is None:
        return chosen, 1.0
    taken = found.x[: sizes.size] > 0.5
    chosen[pipes[taken]] = sizes[taken]
    return chosen, max(float(found.mip_gap), 0.0)


def _worth_trying(problem: SizingProblem, cheapest: Ints) -> Flags:
    """A size is out if it costs more than it could save even were every pump to gain its lower loss."""
    sized, pipes = problem.flowing & (problem.pipe_of >= 0), np.arange(cheapest.size)
    loss_pa = np.array(
        [np.bincount(problem.pipe_of[sized], row[sized], pipes.size) for row in problem.loss_pa]
    )
    saving = np.maximum(loss_pa[cheapest, pipes] - loss_pa, 0.0) * problem.worth_of_a_pa.sum()
    worth: Flags = problem.allowed & (problem.price - problem.price[cheapest, pipes] < saving)
    worth[cheapest, pipes] = True
    return worth


def _pressure_rows(problem: SizingProblem, sizes: Ints, pipes: Ints, pumps: Ints) -> tuple[Any, Floats]:
    """One row a flowing link, in kPa. The columns are the sizes tried, the pumps' rises and the nodes."""
    links = np.arange(problem.pipe_of.size)
    nodes = max(problem.upstream.max(), problem.downstream.max()) + 1

    def marks(columns: Ints, width: int, rows: Ints = links) -> Any:
        return sparse.csr_array((np.ones(rows.size), (rows, columns)), (links.size, width))

    sized = links[problem.pipe_of >= 0]
    losses = marks(problem.pipe_of[sized], problem.price.shape[1], sized)[:, pipes].tocoo()
    losses.data = -problem.loss_pa[sizes[losses.col], losses.row] / KPA
    falls = marks(problem.upstream, nodes) - marks(problem.downstream, nodes)
    matrix = sparse.hstack([losses, marks(np.arange(pumps.size), pumps.size, pumps), falls], format="csr")
    fixed_kpa = np.where(problem.pipe_of < 0, problem.loss_pa[0], 0.0) / KPA
    return matrix[np.flatnonzero(problem.flowing)], fixed_kpa[problem.flowing]
