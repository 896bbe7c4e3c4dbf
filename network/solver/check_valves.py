"""Check valves, opened and shut as the pressures decide."""

from dataclasses import replace

import numpy as np

from ...core import NoSolutionError
from ...physics.arrays import Flags, Floats
from .feasibility import blocked_flow
from .system import Control, State, System

_BLOCK_TRIES = 3


class CheckValves(Control):
    """All wrong valves are switched together while that helps, then one at a time.

    That is block principal pivoting, with Murty's rule to break cycles.
    """

    switches = True
    _fewest, _tries = np.inf, 0

    def unsettled(self, state: State) -> Flags:
        """Valves that are open against the flow, or shut though the pressure would open them."""
        system = state.system
        wrong = (system.one_way & ~system.held)[:, None] & (state.flow_m3_s < 0)
        if system.shut.any():
            wrong |= system.shut[:, None] & (
                _push(state) > 1e-9 * np.abs(state.pressure_pa).max(axis=0) + 1e-9
            )
        if not wrong.any():
            self._fewest = np.inf  # another control may yet unsettle them
        return wrong

    def adjusted(self, system: System, state: State) -> System:
        wrong, shut = np.flatnonzero(self.unsettled(state)), system.shut.copy()
        self._tries = 0 if wrong.size < self._fewest else self._tries + 1
        self._fewest = min(wrong.size, self._fewest)
        shut[wrong if self._tries < _BLOCK_TRIES else wrong[:1]] ^= True
        ever_shut = system.ever_shut | shut
        _rejoin(system, shut, _push(state)[:, 0])
        return replace(system, shut=shut, ever_shut=ever_shut)


def _push(state: State) -> Floats:
    """The pressure that would open each section from rest."""
    return state._replace(flow_m3_s=np.zeros_like(state.flow_m3_s)).spare_pa


def _rejoin(system: System, shut: Flags, push: Floats) -> None:
    """Reopen one valve of each part that the shut valves cut off, so that every pressure stays comparable."""
    groups = system.groups(~(system.held | shut)).copy()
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
