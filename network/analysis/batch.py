"""Many variants of one prepared network, solved together."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ...core import L_H, InputError, tr
from ...physics.arrays import Floats
from ...physics.pumps import hydraulic_power_w
from ..assembly.prepared import Network
from ..components.regulator import refuse_overrun
from ..solver.steady import find_flows, find_variants
from ..solver.system import System

# Sections times variants in one pass: arrays of this size stay in the processor's cache.
_CHUNK_ENTRIES = 16_000


@dataclass(frozen=True)
class Batch:
    """One row a variant."""

    flow_l_h: Floats  # one column a section, in the order of `Network.section_ids`
    pump_ids: list[str]
    pump_pressure_pa: Floats  # one column a pump
    power_w: Floats  # of all pumps, at the installation's efficiency


def solve_flows(network: Network) -> Floats:
    """Each section's flow in L/h, from a cold start, without the rest of a result."""
    state = find_flows(network.system)
    refuse_overrun(network, state)
    return state.flow_m3_s[:, 0] / L_H


def solve_batch(
    network: Network,
    *,
    minor_scale: ArrayLike = 1.0,
    friction_scale: ArrayLike = 1.0,
    pump_speed: ArrayLike = 1.0,
) -> Batch:
    """Solve variants whose minor losses, pipe friction and pump speeds are multiplied by these factors.

    Each argument broadcasts to (variants, sections). Speed acts by the affinity laws.
    """
    minor, friction, speed = _factors(network, minor_scale, friction_scale, pump_speed)
    system = network.system
    refuse_overrun(network, network.nominal)

    def variants(chosen: slice) -> System:
        parts, pipes, pumps = (_columns(factor, chosen) for factor in (minor, friction, speed))
        laws = system.laws.scaled(minor=parts, friction=pipes, speed=pumps)
        return replace(system, laws=laws, imposed_flow_m3_s=system.imposed_flow_m3_s * pumps)

    return solve_variants(network, len(minor), variants)


def solve_variants(network: Network, count: int, variants: Callable[[slice], System]) -> Batch:
    """`variants` gives the network's system with one column of numbers for each variant in a slice."""
    nominal, pumps = network.nominal, list(network.contents.drives)
    flow, rise = np.empty((count, len(network.links))), np.empty((count, len(pumps)))
    passes = -(-count // max(_CHUNK_ENTRIES // len(network.links), 1))
    size = -(-count // passes)
    for first in range(0, count, size):
        # The last pass overlaps the one before, so that all have one size and share a factorisation.
        chosen = slice(min(first, count - size), min(first + size, count))
        guesses = np.broadcast_to(nominal.flow_m3_s, (len(network.links), size))
        found = find_variants(variants(chosen), guesses, shut=nominal.system.shut)
        alone = [(slice(chosen.start + at, chosen.start + at + 1), found.state(at)) for at in found.alone]
        for rows, state in [(chosen, found.together), *alone]:
            if state:
                flow[rows] = state.flow_m3_s.T
                rise[rows] = state.rise_pa(state.joined_pressure_pa())[pumps].T
    power_w = hydraulic_power_w(flow[:, pumps], rise).sum(axis=1) / network.installation.energy.efficiency
    return Batch(flow / L_H, network.system.sections_named(pumps), rise, power_w)


def _columns(factor: Floats, chosen: slice) -> Floats:
    """A factor that all variants share stays one column, and so do the numbers that it multiplies."""
    return np.ascontiguousarray(factor[chosen if factor.strides[0] else slice(1)].T)


def _factors(network: Network, *factors: ArrayLike) -> list[Floats]:
    try:
        arrays = [np.asarray(factor, float) for factor in factors]
        shape = np.broadcast_shapes((1, len(network.links)), *(array.shape for array in arrays))
    except ValueError:
        arrays, shape = [], ()
    if shape[1:] != (len(network.links),) or not all(
        a.size and np.all(np.isfinite(a) & (a > 0)) for a in arrays
    ):
        message = tr(
            "Factors must be above zero, in arrays of shape (variants, {count}) or (variants, 1).",
            count=len(network.links),
        )
        raise InputError.of("batch-factors", "", message)
    return [np.broadcast_to(array, shape) for array in arrays]
