"""What several one-way controllers must throttle so that all are content at once, in a linearised network.

Each is open (it takes nothing, and senses no excess), holding (it senses its set point), shut (it passes
nothing), or at the most that it may take in one step. The states are found as those of check valves are.
"""

from typing import NamedTuple

import numpy as np

from ...physics.arrays import Floats, Ints

OPEN, HOLDING, SHUT, AT_MOST = range(4)

_GIVE = 1e-7  # so that a valve with no say in its condition still has an equation
_BLOCK_TRIES = 5


class Linear(NamedTuple):
    """A figure of each valve, and how it follows a further drop in each. All are in pascals."""

    value: Floats
    gain: Floats

    def after(self, push_pa: Floats) -> Floats:
        return self.value + self.gain @ push_pa


def settling_push(
    taken: Linear, excess: Linear, flow: Linear, most_pa: Floats, states: Ints
) -> tuple[Floats, Ints]:
    """The further drop in each valve, and its state then. The search starts from `states`."""
    give = _GIVE * np.eye(states.size)
    conditions = np.array([taken.gain + give, excess.gain - give, flow.gain - give, taken.gain + give])
    wanted = -np.array([taken.value, excess.value, flow.value, taken.value - most_pa])
    valves = np.arange(states.size)
    for attempt in range(_BLOCK_TRIES + 10 * states.size):
        used = states
        push_pa = np.linalg.lstsq(conditions[used, valves], wanted[used, valves], rcond=1e-14)[0]
        states = _next_states(used, taken.after(push_pa), excess.after(push_pa), flow.after(push_pa), most_pa)
        wrong = np.flatnonzero(states != used)
        if not wrong.size:
            break
        if attempt >= _BLOCK_TRIES:
            states = np.where(valves == wrong[0], states, used)
    return push_pa, used


def _next_states(states: Ints, taken: Floats, excess: Floats, flow: Floats, most_pa: Floats) -> Ints:
    noise_pa = 1e-3
    rules = (
        ((states == HOLDING) & (taken < -noise_pa), OPEN),
        ((states != AT_MOST) & (taken > most_pa), AT_MOST),
        ((states != SHUT) & (flow < -noise_pa), SHUT),
        ((states == OPEN) & (excess > noise_pa), HOLDING),
        ((states >= SHUT) & (excess < -noise_pa) & (taken > noise_pa), HOLDING),
    )
    return np.select([where for where, _ in rules], [state for _, state in rules], states)
