"""A solved network, as arrays with one entry a section, node or term."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...physics.arrays import Flags, Floats, Ints
from ...physics.friction import friction_product
from ..assembly.prepared import Network
from ..solver.laws import magnitude
from ..solver.steady import State, find_flows
from ..solver.system import System


def pump_rise_pa(system: System, flow: Floats, pressure: Floats) -> Floats:
    """What each section's pump adds. With an imposed flow that is whatever the network asks."""
    rise = system.laws.rise(flow).value_pa
    if system.imposed.any():
        needed = (
            system.laws.pipe_drop(flow) + system.laws.minor_drop(flow) - system.laplacian.difference(pressure)
        )
        rise[system.imposed] = needed[system.imposed]
    rise[system.closed] = 0.0
    return rise


def dividing_pumps(system: System) -> Ints:
    """Imposed flows between parts whose pressures nothing else ties together."""
    groups = system.open_groups
    return np.flatnonzero(system.imposed & (groups[system.start] != groups[system.end]))


def joined_pressure_pa(system: System, flow: Floats, pressure: Floats) -> Floats:
    """Pressures on one datum across the dividing pumps, which are given equal shares of their rise."""
    pumps, groups = dividing_pumps(system), system.open_groups
    if not pumps.size:
        return pressure
    touched, ends = np.unique(groups[np.append(system.start[pumps], system.end[pumps])], return_inverse=True)
    rise_per_offset = np.zeros((pumps.size, touched.size))
    rise_per_offset[np.tile(np.arange(pumps.size), 2), ends] = np.repeat([-1.0, 1.0], pumps.size)
    rise_per_offset[:, ~system.floating(groups)[touched]] = 0.0
    offsets = np.zeros((groups.max() + 1, flow.shape[1]))
    offsets[touched] = np.linalg.lstsq(rise_per_offset, -pump_rise_pa(system, flow, pressure)[pumps])[0]
    return pressure + offsets[groups]


@dataclass(frozen=True)
class Solution:
    network: Network
    state: State

    @property
    def flow_m3_s(self) -> Floats:
        return self.state.flow_m3_s[:, 0]

    @cached_property
    def flow_size_m3_s(self) -> Floats:
        return np.abs(self.flow_m3_s)

    @cached_property
    def reynolds(self) -> Floats:
        return self.flow_size_m3_s * self.network.system.laws.reynolds_per_flow[:, 0]

    @cached_property
    def friction_factor(self) -> Floats:
        """NaN without a pipe or without flow."""
        laws, fixed = self.network.system.laws, self.network.ducts.friction_factor
        product = friction_product(self.reynolds, laws.relative_roughness[:, 0], laws.friction)[0]
        return np.where(np.isnan(fixed), product / np.where(self.reynolds > 0, self.reynolds, np.nan), fixed)

    @cached_property
    def linear_loss_pa(self) -> Floats:
        return self.network.system.laws.pipe_drop(self.flow_size_m3_s[:, None])[:, 0]

    @cached_property
    def minor_loss_pa(self) -> Floats:
        return self.network.system.laws.minor_drop(self.flow_size_m3_s[:, None])[:, 0] + 0.0

    @cached_property
    def term_loss_pa(self) -> Floats:
        terms = self.network.terms
        flow = self.flow_size_m3_s[terms.link]
        local = (terms.quadratic * magnitude(flow) + terms.linear) * flow
        return np.where(terms.is_pipe, self.linear_loss_pa[terms.link], local + 0.0)

    @cached_property
    def term_share(self) -> Floats:
        """Each term's share of all the power lost."""
        lost_w = float((self.linear_loss_pa + self.minor_loss_pa) @ self.flow_size_m3_s)
        return self.term_loss_pa * self.flow_size_m3_s[self.network.terms.link] / (lost_w or 1.0)

    @cached_property
    def rise_pa(self) -> Floats:
        return pump_rise_pa(self.network.system, self.state.flow_m3_s, self._piezometric_pa)[:, 0]

    @cached_property
    def relative(self) -> Flags:
        """Nodes with no open way to a fixed pressure."""
        return self.network.system.floating(self._circuits)[self._circuits]

    @cached_property
    def pressure_pa(self) -> Floats:
        """Gauge, or from the inlet of a circuit's first pump; NaN where a node is shut off."""
        system, circuits = self.network.system, self._circuits
        pressure = self._piezometric_pa[:, 0] - system.laws.pa_per_m * self.network.elevation_m
        datum = np.full(circuits.max() + 1, np.nan)
        for link in reversed(self.network.contents.drives):
            if not (system.closed[link] or self.state.seated[link]):
                datum[circuits[system.start[link]]] = pressure[system.start[link]]
        return np.where(self.relative, pressure - datum[circuits], pressure)

    @cached_property
    def _piezometric_pa(self) -> Floats:
        return joined_pressure_pa(self.network.system, self.state.flow_m3_s, self.state.pressure_pa)

    @cached_property
    def _circuits(self) -> Ints:
        system = self.network.system
        if system.imposed.any() or self.state.seated.any():
            return system.groups(~(system.closed | self.state.seated))
        return system.open_groups


def solution_of(network: Network) -> Solution:
    return Solution(network, find_flows(network.system))
