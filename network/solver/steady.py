"""The steady flows of a system. One outer loop surrounds Newton: solve, let the controls adjust, repeat."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core import NoSolutionError, tr
from ...physics.arrays import Flags, Floats
from .feasibility import check_imposed_flows, shut_in_lossless_loops
from .newton import TOLERANCE, Iterate
from .system import State, System

_MOST_PASSES, _PASSES_A_CHECK_VALVE = 200, 10
_MOST_SECTIONS_TOGETHER = 1000  # above this, analysing the matrix of a few variants costs more than it saves


class Variants(NamedTuple):
    """Variants solved together, and by their column those that had to be solved alone."""

    together: State | None
    alone: dict[int, State | NoSolutionError]

    def state(self, variant: int) -> State:
        """Raises NoSolutionError if this variant has no steady flow."""
        if (both := self.together) and variant not in self.alone:
            flow, pressure, slope = (array[:, [variant]] for array in both[1:4])
            return State(both.system.variant(variant), flow, pressure, slope, both.iterations)
        if isinstance(found := self.alone[variant], NoSolutionError):
            raise found
        return found


def find_flows(system: System, tolerance: float = TOLERANCE, guess: Floats | None = None) -> State:
    """Solve one variant."""
    check_imposed_flows(system)
    state, unsettled = _settle(
        _shutting(system, shut_in_lossless_loops(system)), tolerance, guess, batch=False
    )
    if unsettled.any():
        message = tr(
            "No steady flow was found; the pressures balance worst here. Look for a loop with almost no "
            "loss, a rising pump curve or a negative zeta."
        )
        raise NoSolutionError(*system.found_in([int(unsettled.argmax())], "no-convergence", message))
    return state


def find_variants(
    system: System, guesses: Floats, tolerance: float = TOLERANCE, shut: Flags | None = None
) -> Variants:
    """Solve a system whose numbers have one column for each guess, with `shut` as a like system had it.

    A variant that needs other valves shut, or that does not converge with the rest, is solved alone.
    """
    together, apart = None, np.ones(guesses.shape[1], bool)
    if apart.size and (shut is not None or system.closed.size <= _MOST_SECTIONS_TOGETHER):
        shut = shut_in_lossless_loops(system) if shut is None else shut
        together, unsettled = _settle(_shutting(system, shut), tolerance, guesses, batch=True)
        apart[:] = unsettled.any(axis=0) | system.surplus(system.open_groups).any(axis=0)
    alone: dict[int, State | NoSolutionError] = {}
    for variant in np.flatnonzero(apart).tolist():
        try:
            alone[variant] = find_flows(
                system.variant(variant), tolerance, None if together else guesses[:, [variant]]
            )
        except NoSolutionError as error:
            alone[variant] = error
    return Variants(together, alone)


def _shutting(system: System, shut: Flags) -> System:
    return replace(system, shut=shut, ever_shut=shut) if shut.any() or system.ever_shut.any() else system


def _settle(system: System, tolerance: float, guess: Floats | None, *, batch: bool) -> tuple[State, Floats]:
    """The last state, and how far each section of each variant is from settled: 0 where it is."""
    controls, iterations = [make() for make in system.controls], 0
    for _ in range(_MOST_PASSES + _PASSES_A_CHECK_VALVE * int(system.one_way.sum())):
        found = _newton(system, tolerance, guess)
        iterations += found.iterations
        state = State(system, found.flow_m3_s, found.pressure_pa, found.slope_pa_s_m3, iterations, controls)
        unsettled = np.where(found.unsettled <= 1, 0.0, found.unsettled)
        if not (batch or found.converged.all()):
            break
        asking = {control: where for control in controls if (where := control.unsettled(state)).any()}
        unsettled = sum(asking.values(), unsettled)
        switching = [] if batch else [control for control in asking if control.switches]
        moving = switching or [c for c in asking if not c.switches and asking[c][:, found.converged].any()]
        if not moving:
            break
        for control in moving:
            system = control.adjusted(system, state)
        guess = None if switching else state.flow_m3_s
    return state, unsettled


def _newton(system: System, tolerance: float, guess: Floats | None) -> Iterate:
    equations, variants = system.equations, np.zeros((1, 1 if guess is None else guess.shape[1]))
    flow, pressure = system.imposed_flow_m3_s + variants, system.anchor_pressure_pa + variants
    with np.errstate(all="ignore"):  # a run that overflows is reported as not converged
        if guess is None:
            flow, pressure = equations.cold_start(flow, pressure)
        else:
            flow = np.where(equations.held[:, None], flow, guess)
        return equations.solve(flow, pressure, tolerance)
