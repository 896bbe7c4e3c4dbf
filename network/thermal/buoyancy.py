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
from .temperatures import Carrier, Temperatures, supply_of

if TYPE_CHECKING:
    from ..assembly.prepared import Network

STILL_M3_S = 0.05 * L_H

_SETTLED_KG_M3 = 1e-3  # about 0.002 K
_LAST_CHANGE_K = 0.01  # of the passes for the temperatures, which leaves an error well below that
_LOOSER_FOR_FRICTION = 10
_GROWTH, _FADING = 4.0, 0.78
_STARTING_PA = 300.0
_FIT_DEGREE = 8


class Buoyancy(Control):
    """The secant method on each branch's lift, which falls as more flow warms its return.

    In a branch that gravity holds back either way, such as a radiator below the boiler, the lift jumps as the
    flow turns. It settles as it really does: standing still, with the warm water stopped part of the way.
    """

    def __init__(
        self,
        network: "Network",
        mean_c: Callable[[Floats], Floats] | None = None,
        settled_kg_m3: float = _SETTLED_KG_M3,
    ) -> None:
        """`mean_c` gives the sections' temperatures at given flows, if not those of the design day."""
        system = network.system
        self._network, self._mean_c = network, mean_c or self._at_design_supply_c
        self._settled_kg_m3 = settled_kg_m3
        self._rise_m = (network.elevation_m[system.end] - network.elevation_m[system.start])[:, None]
        self._branch = np.unique(system.series, return_inverse=True)[1]
        self._height_share = np.abs(self._rise_m) / np.maximum(self._by_branch(np.abs(self._rise_m)), 1e-12)
        self._found: Temperatures | None = None
        self._last: tuple[Floats, Floats] | None = None  # flows, and the lift that they called for
        self._stiffness: Floats | float = 0.0  # of each section's branch: −d(lift)/d(flow)

    def unsettled(self, state: State) -> Flags:
        """`adjusted` goes on from the properties found here."""
        fluid, laws = self._network.installation.given_fluid, state.system.laws
        self._flow = self._set_going(state) if self._last is None else state.flow_m3_s
        self._density, self._viscosity = _properties(
            fluid.glycol, fluid.glycol_fraction, self._mean_c(self._flow)
        )
        self._lift = lift_pa(self._rise_m, self._density, laws.liquid.density_kg_m3)
        allowed_pa = lift_pa(np.abs(self._rise_m), 0.0, self._settled_kg_m3)
        off = np.abs(self._lift - laws.lift_pa) > allowed_pa
        off |= np.abs(self._density - laws.density_kg_m3) > _LOOSER_FOR_FRICTION * self._settled_kg_m3
        return np.asarray(off & (np.abs(self._flow) > STILL_M3_S))

    def adjusted(self, system: System, state: State) -> System:
        before_pa = state.system.laws.lift_pa
        lift = np.where(self._flow == 0, before_pa, self._lift)
        if self._last is not None:
            stiffness = (
                self._learn(self._flow - self._last[0], lift - self._last[1], state) * self._height_share
            )
            change = state.system.equations.step(
                np.abs(state.slope_pa_s_m3) + stiffness, lift - before_pa, np.zeros_like(lift), 0.0
            )[0]
            self._last, lift = (self._flow, lift), lift - stiffness * change
        else:
            self._last = self._flow, lift
        return system.with_laws(system.laws.with_properties(self._density, self._viscosity, lift))

    def found_at(self, flow_m3_s: Floats) -> Temperatures | None:
        """None while it has only the rough ones of its first pass."""
        return self._found if self._last and np.array_equal(self._flow, flow_m3_s) else None

    def _learn(self, flow_change: Floats, lift_change: Floats, state: State) -> Floats:
        """A stiffness fades slowly, so that a jump is closed in on; it grows fast only as the flow turns."""
        secant = -self._by_branch(lift_change * flow_change) / np.maximum(flow_change**2, 1e-30)
        turned = self._flow * (self._flow - flow_change) < 0
        most = _GROWTH * (self._stiffness + self._by_branch(np.abs(state.slope_pa_s_m3)))
        self._stiffness = np.maximum(
            np.where(turned, secant, np.minimum(secant, most)), _FADING * self._stiffness
        )
        return self._stiffness

    def _by_branch(self, values: Floats) -> Floats:
        """For each section, the sum over those in series with it."""
        sums = np.zeros((self._branch.max() + 1, values.shape[1]))
        np.add.at(sums, self._branch, values)
        return sums[self._branch]

    def _at_design_supply_c(self, flow_m3_s: Floats) -> Floats:
        """The first flows are of water at one temperature, and will change. One pass is enough for them."""
        start_c, settled_k = (self._found.node_c, _LAST_CHANGE_K) if self._found else (None, np.inf)
        self._found = Carrier(self._network, flow_m3_s).running(supply_of(self._network), start_c, settled_k)
        return self._found.mean_c

    def _set_going(self, state: State) -> Floats:
        """Water of one temperature stays at rest, so a cold system starts from the flows of a gentle push."""
        system, sources = state.system, self._network.heat_sources
        at_rest = ~state.flow_m3_s[sources].any(axis=0)
        if not (sources and at_rest.any()) or system.laws.lift_pa.any():
            return state.flow_m3_s
        one = system.variant(int(at_rest.argmax()))
        pushed = replace(one, laws=one.laws.with_pumps(sources, _STARTING_PA), controls=())
        # Radiators below the source would set the whole system going backwards.
        height_m, terminals = self._network.elevation_m[system.start], self._network.terminals
        low = terminals[height_m[terminals] < height_m[sources[0]]]
        if self._network.installation.plant and low.size < terminals.size:
            pushed = pushed.imposing(low, 0.0)
        return np.where(at_rest, find_flows(pushed).flow_m3_s, state.flow_m3_s)


def temperatures_in(state: State) -> Temperatures | None:
    """Those that buoyancy settled on, which need not be worked out again."""
    return next(
        (each.found_at(state.flow_m3_s) for each in state.controls if isinstance(each, Buoyancy)), None
    )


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
