"""The steady flows of a system, with each check valve open or shut as the pressures decide."""

from typing import NamedTuple

import numpy as np

from ...core.language import tr
from ...core.problems import NoSolutionError, Problem
from ...physics.arrays import Flags, Floats
from ..model.places import at_sections
from .feasibility import blocked_flow, check_imposed_flows, shut_in_lossless_loops
from .newton import TOLERANCE, Equations, Iterate
from .system import System

_BLOCK_TRIES = 3
_MOST_SECTIONS_TOGETHER = 1000  # above this, analysing a batch's matrix costs more than it saves


class State(NamedTuple):
    flow_m3_s: Floats
    pressure_pa: Floats  # p + ρgz, from a datum of its own in each group with no fixed pressure
    slope_pa_s_m3: Floats
    seated: Flags  # check valves that hold a flow back
    equations: Equations
    iterations: int


def find_flows(system: System, tolerance: float = TOLERANCE, guess: Floats | None = None) -> State:
    """Solve one variant. All wrong check valves are switched together while that helps, then one at a time.

    That is block principal pivoting, with Murty's rule to break cycles.
    """
    check_imposed_flows(system)
    shut = shut_in_lossless_loops(system)
    valves = system.one_way & ~system.held
    tested, fewest, tries, iterations = shut.copy(), np.inf, 0, 0
    for _ in range(50 + 10 * int(valves.sum())):
        equations = _equations(system, shut)
        found = iterate(system, equations, tolerance, guess)
        iterations += found.iterations
        if not found.converged.all():
            raise _no_convergence(system, int(found.unsettled.argmax()))
        wrong = np.flatnonzero(wrong_valves(system, shut, found))
        if not wrong.size:
            seated = tested & (found.flow_m3_s[:, 0] == 0)
            return State(
                found.flow_m3_s, found.pressure_pa, found.slope_pa_s_m3, seated, equations, iterations
            )
        fewest, tries = (wrong.size, 0) if wrong.size < fewest else (fewest, tries + 1)
        shut[wrong if tries < _BLOCK_TRIES else wrong[:1]] ^= True
        tested |= shut
        _rejoin(system, shut, found.pressure_pa)
        guess = None
    raise _no_convergence(system, int(wrong[0]))


def find_flows_together(system: System, guesses: Floats, tolerance: float = TOLERANCE) -> list[State | None]:
    """One batch for a system with a column of imposed flows for each guess; None for those to solve alone."""
    count, equations = guesses.shape[1], system.open_equations
    has_valves = (system.one_way & ~system.held).any()
    if system.closed.size > _MOST_SECTIONS_TOGETHER or has_valves or system.surplus(system.open_groups).any():
        return [None] * count
    seated = shut_in_lossless_loops(system)  # none, but it refuses a loop with no loss
    found = iterate(system, equations, tolerance, guesses, count)
    arrays = found.flow_m3_s, found.pressure_pa, found.slope_pa_s_m3
    columns = ([array[:, [column]] for array in arrays] for column in range(count))
    return [
        State(flow, pressure, slope, seated, equations, found.iterations) if converged else None
        for (flow, pressure, slope), converged in zip(columns, found.converged, strict=True)
    ]


def iterate(
    system: System, equations: Equations, tolerance: float, guess: Floats | None, variants: int = 1
) -> Iterate:
    flow = system.imposed_flow_m3_s + np.zeros((1, variants))
    pressure = system.anchor_pressure_pa + np.zeros((1, variants))
    with np.errstate(all="ignore"):  # a run that overflows is reported as not converged
        if guess is None:
            flow, pressure = equations.cold_start(flow, pressure)
        else:
            flow = np.where(equations.held[:, None], flow, guess)
        return equations.solve(flow, pressure, tolerance)


def wrong_valves(system: System, shut: Flags, found: Iterate) -> Flags:
    """Check valves that are open against the flow, or shut though the pressure would open them."""
    wrong = (system.one_way & ~system.held)[:, None] & (found.flow_m3_s < 0)
    if shut.any():
        wrong |= shut[:, None] & (
            _push(system, found.pressure_pa) > 1e-9 * np.abs(found.pressure_pa).max(axis=0) + 1e-9
        )
    return wrong


def _push(system: System, pressure: Floats) -> Floats:
    at_rest = np.zeros((system.closed.size, pressure.shape[1]))
    return system.laplacian.difference(pressure) + system.laws.rise(at_rest).value_pa


def _equations(system: System, shut: Flags) -> Equations:
    # Shutting never splits a group (see `_rejoin`), so the datums stay.
    return system.equations(system.held | shut, system.open_groups) if shut.any() else system.open_equations


def _rejoin(system: System, shut: Flags, pressure: Floats) -> None:
    """Reopen one valve of each part that the shut valves cut off, so that every pressure stays comparable."""
    groups = system.groups(~(system.held | shut))
    push = _push(system, pressure)[:, 0]
    while (between := shut & (groups[system.start] != groups[system.end])).any():
        surplus = system.surplus(groups)[:, 0]
        if surplus.any():
            group = int(np.flatnonzero(surplus)[0])
            between &= groups[system.start if surplus[group] > 0 else system.end] == group
            if not between.any():
                raise NoSolutionError(blocked_flow(system, groups == group))
        valve = np.flatnonzero(between)[push[between].argmax()]
        shut[valve] = False
        groups[groups == groups[system.end[valve]]] = groups[system.start[valve]]


def _no_convergence(system: System, section: int) -> NoSolutionError:
    message = tr(
        "No steady flow was found; the pressures balance worst here. Look for a loop with almost no loss, "
        "a rising pump curve or a negative zeta."
    )
    where = at_sections([system.section_ids[section]])
    return NoSolutionError(Problem(code="no-convergence", where=where, message=message))
