"""From resolved contents to the solver's arrays, in SI."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...catalogue import Value
from ...core import KPA, L_H, M3_H, tr
from ...physics.arrays import Flags, Floats, Ints
from ...physics.coefficients import kv_resistance, zeta_resistance
from ...physics.flow import reynolds_number
from ...physics.friction import LAWS, LawName
from ...physics.liquids import Liquid
from ..model.layout import Layout
from ..seam.contents import Basis, Contents
from ..solver.check_valves import CheckValves
from ..solver.laplacian import Laplacian
from ..solver.laws import Laws, as_column
from ..solver.system import System
from ..solver.topology import Topology

_USUAL_VELOCITY_M_S = 0.5
_USUAL_DROP_PA = 10e3
_USUAL_FLOW_M3_S = 1e-4


class Usage(NamedTuple):
    """Terms that take their number from one source, and so share its error."""

    basis: Basis
    terms: Ints

    @property
    def value(self) -> Value | None:
        return self.basis.choice.value if self.basis.choice else None

    @property
    def name(self) -> str:
        return self.basis.choice.component.trade_name if self.basis.choice else tr(self.basis.name)


@dataclass(frozen=True)
class Terms:
    """One entry a term, for all its parts together, in the order of the links."""

    bases: list[Basis]
    basis: Ints
    link: Ints
    value: Floats
    number: Floats
    laminar: Floats
    is_pipe: Flags
    quadratic: Floats
    linear: Floats
    quadratic_per_value: Floats

    def basis_of(self, term: int) -> Basis:
        return self.bases[int(self.basis[term])]

    @cached_property
    def usages(self) -> list[Usage]:
        """In the order in which they first appear."""
        numbers: dict[object, int] = {}
        keys = ((b.id, b.quantity, b.choice.value.setting) if b.choice else b.name for b in self.bases)
        usage = np.array([numbers.setdefault(key, len(numbers)) for key in keys])[self.basis]
        members = (np.flatnonzero(usage == number) for number in dict.fromkeys(usage.tolist()))
        return [Usage(self.basis_of(terms[0]), terms) for terms in members]


def term_arrays(contents: Contents, liquid: Liquid, friction: LawName) -> Terms:
    link, basis = (np.array(column, np.intp) for column in contents.terms[:2])
    order = np.argsort(link, kind="stable")
    link, basis = link[order], basis[order]
    value, number, area_m2, laminar = (np.array(column, float)[order] for column in contents.terms[2:])
    quantities = np.array(["" if each.law else each.quantity for each in contents.bases])
    is_zeta, is_kv = (quantities == "zeta")[basis], (quantities == "kv")[basis]
    is_pipe = ((quantities == "roughness_mm") | (quantities == "friction_factor"))[basis]
    per_zeta = zeta_resistance(number * LAWS[friction].zeta_scale, area_m2, liquid.density_kg_m3)
    per_zeta[~is_zeta] = 0.0
    kv = np.where(is_kv, value, np.inf)
    of_kv = number * kv_resistance(kv * M3_H, liquid.density_kg_m3)
    if contents.in_parallel is not None:
        of_kv /= contents.in_parallel[link] ** 2
    ducts = contents.ducts
    bore_m = np.where(area_m2 == ducts.area_m2[link], ducts.diameter_m[link], np.sqrt(4 / np.pi * area_m2))
    reynolds_per_flow = reynolds_number(1 / area_m2, bore_m, liquid.kinematic_viscosity_m2_s)
    linear = np.where(laminar != 0, per_zeta * laminar / reynolds_per_flow, 0.0)
    quadratic, per_value = per_zeta * value + of_kv, per_zeta - 2 * of_kv / kv
    return Terms(contents.bases, basis, link, value, number, laminar, is_pipe, quadratic, linear, per_value)


def laws_of(contents: Contents, terms: Terms, liquid: Liquid, friction: LawName) -> Laws:
    count, drives = contents.closed.size, contents.drives
    quadratic = np.bincount(terms.link, terms.quadratic, count).astype(float)
    linear = np.bincount(terms.link, terms.linear, count).astype(float)
    with np.errstate(divide="ignore"):
        usual = np.fmin(
            _USUAL_VELOCITY_M_S * contents.ducts.area_m2, np.sqrt(_USUAL_DROP_PA / np.abs(quadratic))
        )
    for link, drive in drives.items():
        if drive.machine:
            usual[link] = min(usual[link], drive.machine.last_flow_m3_s / 2)
    usual[~np.isfinite(usual)] = _USUAL_FLOW_M3_S
    laws = Laws.of(friction, liquid, contents.ducts, quadratic, linear, usual).with_own(contents.laws)
    heads_m = np.array([drive.steady_head_m for drive in drives.values()])[:, None]
    stopped = np.array([drive.stopped_head_per_flow2 for drive in drives.values()])[:, None]
    curves = {link: drive.curve for link, drive in drives.items() if drive.curve}
    pumped = laws.with_pumps(list(drives), heads_m * laws.pa_per_m, curves)
    return pumped.with_resistance(list(drives), stopped * laws.pa_per_m)


def system_of(layout: Layout, contents: Contents, laws: Laws) -> tuple[System, Floats]:
    """The system, and each node's elevation."""
    index = layout.node_index
    start = np.array([index[link.start] for link in layout.links], np.intp)
    end = np.array([index[link.end] for link in layout.links], np.intp)
    elevation_m, draw_m3_s = np.zeros((2, len(index)))
    gauge_pa, imposed_m3_s = np.full(len(index), np.nan), np.full(start.size, np.nan)
    for name, node in layout.nodes.items():
        elevation_m[index[name]] = node.elevation_m or 0.0
        draw_m3_s[index[name]] = node.draw_l_h * L_H
        if node.pressure_kpa is not None:
            gauge_pa[index[name]] = node.pressure_kpa * KPA
    for link, drive in contents.drives.items():
        if drive.imposed_flow_m3_s is not None and not contents.closed[link]:
            imposed_m3_s[link] = drive.imposed_flow_m3_s
    anchored, none_shut = ~np.isnan(gauge_pa), np.zeros(start.size, bool)
    system = System(
        topology=Topology(layout.graph, anchored),
        laplacian=Laplacian(start, end, len(index)),
        laws=laws,
        closed=contents.closed,
        one_way=contents.one_way,
        imposed=~np.isnan(imposed_m3_s),
        imposed_flow_m3_s=as_column(imposed_m3_s),
        anchored=anchored,
        anchor_pressure_pa=as_column(gauge_pa + laws.pa_per_m * elevation_m),
        draw_m3_s=as_column(draw_m3_s),
        section_ids=[link.id for link in layout.links],
        node_ids=list(index),
        shut=none_shut,
        ever_shut=none_shut,
        controls=[CheckValves] if contents.one_way.any() else [],
    )
    return system, elevation_m
