"""A solved network, as arrays with one entry a section, node or term."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ...physics.arrays import Flags, Floats, Ints
from ...physics.coefficients import zeta_of_length, zeta_resistance
from ..assembly.prepared import Network
from ..components import KINDS
from ..seam.kind import RegulatorResult
from ..solver.laws import PIPE_LAW
from ..solver.system import State, System
from ..thermal.buoyancy import temperatures_in
from ..thermal.heat import Heat


@dataclass(frozen=True)
class Solution:
    network: Network
    state: State

    @classmethod
    def of(cls, network: Network) -> Self:
        return cls(network, network.nominal)

    @property
    def system(self) -> System:
        """As its controls have set it."""
        return self.state.system

    @property
    def flow_m3_s(self) -> Floats:
        return self.state.flow_m3_s[:, 0]

    @cached_property
    def flow_size_m3_s(self) -> Floats:
        return np.abs(self.flow_m3_s)

    @cached_property
    def reynolds(self) -> Floats:
        return self.system.laws.reynolds(self.state.flow_m3_s)[:, 0]

    @cached_property
    def friction_factor(self) -> Floats:
        """NaN without a pipe or without flow."""
        ducts, laws = self.network.ducts, self.system.laws
        fixed = ducts.friction_factor
        factor = np.where(np.isnan(fixed), laws.friction_factor(self.state.flow_m3_s)[:, 0], fixed)
        if law := laws.own.get(PIPE_LAW):  # the λ that would give the same loss
            at = law.links
            zeta = zeta_of_length(ducts.length_m[at], ducts.diameter_m[at], 1.0)
            per_factor = zeta_resistance(zeta, ducts.area_m2[at], laws.liquid.density_kg_m3)
            factor[at] = self.linear_loss_pa[at] / np.where(
                self.flow_m3_s[at], per_factor * self.flow_m3_s[at] ** 2, np.nan
            )
        return factor

    @cached_property
    def linear_loss_pa(self) -> Floats:
        return self.system.laws.pipe_drop(self.flow_size_m3_s[:, None])[:, 0]

    @cached_property
    def minor_loss_pa(self) -> Floats:
        return np.sign(self.flow_m3_s) * self.system.laws.minor_drop(self.state.flow_m3_s)[:, 0] + 0.0

    @cached_property
    def term_loss_pa(self) -> Floats:
        terms, laws = self.network.terms, self.system.laws
        local = laws.part_drop(terms.link, terms.quadratic, terms.linear, self.flow_size_m3_s)
        for name in laws.own:
            follows = np.array([basis.law == name for basis in terms.bases])[terms.basis]
            local[follows] = self.own_loss_pa(name)[terms.link[follows]]
        return np.where(terms.is_pipe, self.linear_loss_pa[terms.link], local + 0.0)

    def own_loss_pa(self, law: str) -> Floats:
        """Of each section, along its flow."""
        laws, loss_pa = self.system.laws, np.zeros_like(self.flow_m3_s)
        loss_pa[laws.own[law].links] = laws.own_drop(law, self.state.flow_m3_s).value_pa[:, 0]
        return np.asarray(np.sign(self.flow_m3_s) * loss_pa + 0.0)

    @cached_property
    def heat(self) -> Heat:
        return Heat(self.network, self.flow_m3_s, temperatures_in(self.state))

    @cached_property
    def regulators(self) -> list[RegulatorResult]:
        return [row for kind in KINDS for row in kind.regulators(self)]

    @cached_property
    def term_share(self) -> Floats:
        """Each term's share of all the power lost."""
        lost_w = float((self.linear_loss_pa + self.minor_loss_pa) @ self.flow_size_m3_s)
        return self.term_loss_pa * self.flow_size_m3_s[self.network.terms.link] / (lost_w or 1.0)

    @cached_property
    def rise_pa(self) -> Floats:
        return self.state.rise_pa(self._piezometric_pa)[:, 0]

    @cached_property
    def relative(self) -> Flags:
        """Nodes with no open way to a fixed pressure."""
        return self.system.floating(self._circuits)[self._circuits]

    @cached_property
    def pressure_pa(self) -> Floats:
        """Gauge, or from the inlet of a circuit's first pump or heat source; NaN where a node is shut off."""
        system, circuits = self.system, self._circuits
        pressure = self._piezometric_pa[:, 0] - system.laws.pa_per_m * self.network.elevation_m
        datum = np.full(circuits.max() + 1, np.nan)
        for link in (*self.network.heat_sources, *reversed(self.network.contents.drives)):
            if not (system.closed[link] or self.state.seated[link]):
                datum[circuits[system.start[link]]] = pressure[system.start[link]]
        return np.where(self.relative, pressure - datum[circuits], pressure)

    @cached_property
    def _piezometric_pa(self) -> Floats:
        return self.state.joined_pressure_pa()

    @cached_property
    def _circuits(self) -> Ints:
        return self.system.groups(~(self.system.closed | self.state.seated))
