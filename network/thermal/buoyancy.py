"""Each section with the properties of its own temperature, and the lift that they give."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.polynomial import Chebyshev

from ...apparatus.fluid import known_range_c, liquid_at
from ...core import L_H
from ...physics.arrays import Flags, Floats
from ...physics.heating.pipe_heat import lift_pa
from ...physics.liquids import Glycol
from ..solver.steady import find_flows
from ..solver.system import Control, State, System
from .temperatures import Carrier, supply_of

if TYPE_CHECKING:
    from ..assembly.prepared import Network

STILL_M3_S = 0.05 * L_H

_SETTLED_KG_M3 = 1e-3  # about 0.002 K
_STARTING_PA = 300.0
_FIT_DEGREE = 8


class Buoyancy(Control):
    """Moves each section's density towards that of its temperature, by a share that Aitken's rule finds.

    Water that stands still keeps what density it has. A branch that gravity holds back, such as a radiator
    below the boiler, so settles as it really does: with the warm water stopped part of the way down.
    """

    def __init__(
        self,
        network: "Network",
        mean_c: Callable[[Floats], Floats] | None = None,
        settled_kg_m3: float = _SETTLED_KG_M3,
    ) -> None:
        """`mean_c` gives the sections' temperatures at given flows, if not those of the design day."""
        self._network, self._mean_c = network, mean_c or self._at_design_supply_c
        self._rise_m = (network.elevation_m[network.system.end] - network.elevation_m[network.system.start])[
            :, None
        ]
        self._settled_kg_m3 = settled_kg_m3
        self._node_c: Floats | None = None
        self._last_miss: Floats | None = None
        self._share: Floats | float = 1.0

    def unsettled(self, state: State) -> Flags:
        flow_m3_s = self._set_going(state) if self._last_miss is None else state.flow_m3_s
        fluid = self._network.installation.given_fluid
        density, self._viscosity = _properties(fluid.glycol, fluid.glycol_fraction, self._mean_c(flow_m3_s))
        self._miss = np.where(np.abs(flow_m3_s) > STILL_M3_S, density - state.system.laws.density_kg_m3, 0.0)
        return np.asarray(np.abs(self._miss) > self._settled_kg_m3)

    def adjusted(self, system: System, state: State) -> System:
        if self._last_miss is not None:
            change = self._last_miss - self._miss
            factor = np.divide(
                self._last_miss, change, out=np.ones_like(change), where=self._last_miss * change > 0
            )
            # A miss that grows without turning is pushed by other sections, and asks for longer steps.
            factor[(self._last_miss * change <= 0) & (self._miss != 0)] = np.inf
            self._share = np.minimum(self._share * np.clip(factor, 0.3, 1.3), 1.0)
        self._last_miss, laws = self._miss, system.laws
        density = laws.density_kg_m3 + self._share * self._miss
        thickening = np.where(self._miss != 0, self._viscosity - laws.viscosity_pa_s, 0.0)
        viscosity = laws.viscosity_pa_s + self._share * thickening
        lift = lift_pa(self._rise_m, density, laws.liquid.density_kg_m3)
        return system.with_laws(laws.with_properties(density, viscosity, lift))

    def _at_design_supply_c(self, flow_m3_s: Floats) -> Floats:
        found = Carrier(self._network, flow_m3_s).running(supply_of(self._network), self._node_c, 1e-4)
        self._node_c = found.node_c
        return found.mean_c

    def _set_going(self, state: State) -> Floats:
        """Water of one temperature stays at rest, so a cold system starts from the flows of a gentle push."""
        system, sources = state.system, self._network.heat_sources
        at_rest = ~state.flow_m3_s[sources].any(axis=0)
        if not (sources and at_rest.any()) or system.laws.lift_pa.any():
            return state.flow_m3_s
        one = system.variant(int(at_rest.argmax()))
        pushed = replace(one, laws=one.laws.with_pumps(sources, _STARTING_PA), controls=())
        return np.where(at_rest, find_flows(pushed).flow_m3_s, state.flow_m3_s)


def _properties(glycol: Glycol | None, fraction: float | None, at_c: Floats) -> tuple[Floats, Floats]:
    """Density and viscosity. Beyond the liquid's known range, they are those of its ends."""
    density, log_viscosity = _fits(glycol, fraction)
    within_c = np.clip(at_c, *density.domain)
    return density(within_c), np.exp(log_viscosity(within_c))


@lru_cache(maxsize=16)
def _fits(glycol: Glycol | None, fraction: float | None) -> tuple[Chebyshev, Chebyshev]:
    """The libraries take one temperature at a time, which is too slow for every section in every pass."""
    known_c = known_range_c(glycol, fraction)
    at_c = np.interp(np.polynomial.chebyshev.chebpts1(_FIT_DEGREE + 1), (-1, 1), known_c)
    liquids = [liquid_at(glycol, fraction, each_c) for each_c in at_c.tolist()]
    return (
        Chebyshev.fit(at_c, [liquid.density_kg_m3 for liquid in liquids], _FIT_DEGREE, known_c),
        Chebyshev.fit(at_c, np.log([liquid.viscosity_pa_s for liquid in liquids]), _FIT_DEGREE, known_c),
    )
