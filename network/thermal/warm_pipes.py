"""The pipes that lose heat to the air around them."""

from typing import NamedTuple

import numpy as np

from ...physics.arrays import Floats, Ints
from ...physics.heating.pipe_heat import SURFACE_STEPS, conductance_w_m_k, cooled_share, mean_excess_share

_PLAUSIBLE_C = (-60.0, 400.0)  # a trickle that is asked for a whole load may come out at any temperature


class WarmPipes(NamedTuple):
    """Each array but `links` has one row a pipe, and one column."""

    links: Ints
    length_m: Floats
    air_c: Floats
    outer_m: Floats  # over the insulation
    emissivity: Floats
    shells_m_k_w: Floats  # of the wall and the insulation

    def lost_share(self, capacity_w_k: Floats, inlet_c: Floats) -> Floats:
        """The share of its excess over the air that the water loses, with U′ at its mean temperature."""
        excess_k = inlet_c.clip(*_PLAUSIBLE_C) - self.air_c
        at_inlet = self._share(capacity_w_k, excess_k, steps=1)  # it serves only to find the mean
        return self._share(capacity_w_k, excess_k * mean_excess_share(at_inlet))

    def around(self, terminals: Ints) -> list["WarmPipes"]:
        """Those before and those after the emitters. An emitter stands halfway along its own section."""
        halved = np.isin(self.links, terminals)
        before = self._replace(length_m=self.length_m / (1 + halved[:, None]))
        return [before, WarmPipes(self.links[halved], *(column[halved] for column in before[1:]))]

    def _share(self, capacity_w_k: Floats, excess_k: Floats, steps: int = SURFACE_STEPS) -> Floats:
        per_m = conductance_w_m_k(
            excess_k, self.air_c, self.outer_m, self.emissivity, self.shells_m_k_w, steps
        )
        return cooled_share(per_m * self.length_m, capacity_w_k)
