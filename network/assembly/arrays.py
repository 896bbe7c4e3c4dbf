"""From resolved contents to the solver's arrays, in SI."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain
from operator import attrgetter

import numpy as np

from ...core.units import KPA, L_H, M3_H
from ...physics.arrays import Flags, Floats, Ints
from ...physics.coefficients import kv_resistance, zeta_of_length, zeta_resistance
from ...physics.flow import pressure_of_head_pa, reynolds_number
from ...physics.friction import LAWS, LawName
from ...physics.liquids import Liquid
from ..model.installation import Node
from ..model.layout import Link
from ..solver.laplacian import Laplacian
from ..solver.laws import Laws
from ..solver.system import System
from .resolver import Contents

_USUAL_VELOCITY_M_S = 0.5
_USUAL_DROP_PA = 10e3
_USUAL_FLOW_M3_S = 1e-4


@dataclass(frozen=True)
class Ducts:
    """One entry a link; NaN where it has no pipe, or no fixed λ."""

    area_m2: Floats
    diameter_m: Floats
    length_m: Floats
    roughness_m: Floats
    friction_factor: Floats


@dataclass(frozen=True)
class Terms:
    """One entry a term of `Contents.terms`, for all its parts together."""

    link: Ints
    is_pipe: Flags
    value: Floats
    quadratic: Floats
    linear: Floats
    quadratic_per_value: Floats


def duct_arrays(contents: Contents) -> Ducts:
    return Ducts(*np.fromiter(chain.from_iterable(contents.ducts), float).reshape(-1, 5).T.copy())


def term_arrays(contents: Contents, ducts: Ducts, liquid: Liquid, friction: LawName) -> Terms:
    columns = list(zip(*contents.terms, strict=True)) or [()] * 7
    link, quantity = np.array(columns[0], np.intp), np.array(columns[2], object)
    value, count, area_m2, laminar = (np.array(column, float) for column in columns[3:7])
    is_zeta, is_kv = quantity == "zeta", quantity == "kv"
    per_zeta = np.where(
        is_zeta, zeta_resistance(count * LAWS[friction].zeta_scale, area_m2, liquid.density_kg_m3), 0.0
    )
    kv = np.where(is_kv, value, np.inf)
    of_kv = count * kv_resistance(kv * M3_H, liquid.density_kg_m3)
    reynolds_per_flow = reynolds_number(
        1 / area_m2, _bore_of(area_m2, ducts, link), liquid.kinematic_viscosity_m2_s
    )
    linear = np.where(laminar != 0, per_zeta * laminar / reynolds_per_flow, 0.0)
    return Terms(link, ~(is_zeta | is_kv), value, per_zeta * value + of_kv, linear, per_zeta - 2 * of_kv / kv)


def _bore_of(area_m2: Floats, ducts: Ducts, link: Ints) -> Floats:
    return np.where(area_m2 == ducts.area_m2[link], ducts.diameter_m[link], np.sqrt(4 / np.pi * area_m2))


def laws_of(contents: Contents, ducts: Ducts, terms: Terms, liquid: Liquid, friction: LawName) -> Laws:
    count, pa_per_m = len(contents.ducts), pressure_of_head_pa(1.0, liquid.density_kg_m3)
    per_factor = zeta_resistance(
        zeta_of_length(ducts.length_m, ducts.diameter_m, LAWS[friction].pipe_scale),
        ducts.area_m2,
        liquid.density_kg_m3,
    )
    reynolds_per_flow = reynolds_number(1 / ducts.area_m2, ducts.diameter_m, liquid.kinematic_viscosity_m2_s)
    quadratic = np.bincount(terms.link, terms.quadratic, count).astype(float)
    rise_pa = np.zeros(count)
    with np.errstate(divide="ignore"):
        usual = np.fmin(_USUAL_VELOCITY_M_S * ducts.area_m2, np.sqrt(_USUAL_DROP_PA / np.abs(quadratic)))
    for index, drive in contents.drives.items():
        rise_pa[index] = drive.steady_head_m * pa_per_m
        quadratic[index] += drive.stopped_head_per_flow2 * pa_per_m
        if drive.machine:
            usual[index] = min(usual[index], drive.machine.last_flow_m3_s / 2)
    return Laws(
        friction=friction,
        viscous=_column(np.where(np.isnan(ducts.friction_factor), per_factor / reynolds_per_flow, 0.0)),
        reynolds_per_flow=_column(reynolds_per_flow),
        relative_roughness=_column(ducts.roughness_m / ducts.diameter_m),
        pipe_quadratic=_column(per_factor * ducts.friction_factor),
        quadratic=_column(quadratic),
        linear=_column(np.bincount(terms.link, terms.linear, count).astype(float)),
        steady_rise_pa=_column(rise_pa),
        curves={index: drive.curve for index, drive in contents.drives.items() if drive.curve},
        pa_per_m=pa_per_m,
        usual_flow_m3_s=_column(np.where(np.isfinite(usual), usual, _USUAL_FLOW_M3_S)),
    )


def system_of(
    links: list[Link], nodes: Mapping[str, Node], contents: Contents, laws: Laws
) -> tuple[System, Floats]:
    """The system, and each node's elevation."""
    names = list(chain.from_iterable(map(attrgetter("start", "end"), links)))
    index = {name: place for place, name in enumerate(dict.fromkeys(names))}
    ends = np.fromiter(map(index.__getitem__, names), np.intp, len(names))
    elevation_m, gauge_pa, draw_m3_s = np.zeros(len(index)), np.full(len(index), np.nan), np.zeros(len(index))
    for name, node in nodes.items():
        elevation_m[index[name]], draw_m3_s[index[name]] = node.elevation_m or 0.0, node.draw_l_h * L_H
        if node.pressure_kpa is not None:
            gauge_pa[index[name]] = node.pressure_kpa * KPA
    closed, one_way, imposed_m3_s = (
        np.zeros(len(links), bool),
        np.zeros(len(links), bool),
        np.full(len(links), np.nan),
    )
    closed[list(contents.shut)] = True
    one_way[list(contents.one_way)] = True
    for link, drive in contents.drives.items():
        if drive.imposed_flow_m3_s is not None and not closed[link]:
            imposed_m3_s[link] = drive.imposed_flow_m3_s
    system = System(
        laplacian=Laplacian(ends[::2].copy(), ends[1::2].copy(), len(index)),
        laws=laws,
        closed=closed,
        one_way=one_way,
        imposed=~np.isnan(imposed_m3_s),
        imposed_flow_m3_s=_column(imposed_m3_s),
        anchored=~np.isnan(gauge_pa),
        anchor_pressure_pa=_column(gauge_pa + laws.pa_per_m * elevation_m),
        draw_m3_s=_column(draw_m3_s),
        section_ids=[link.id for link in links],
        node_ids=list(index),
    )
    return system, elevation_m


def _column(values: Floats) -> Floats:
    return np.where(np.isnan(values), 0.0, values)[:, None]
