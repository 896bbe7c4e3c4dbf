"""The result's rows for sections, their parts and nodes, in the users' units."""

from typing import Any

import numpy as np

from ...core import KPA, L_H, MM, tr
from ...core.deferred import Deferred
from ...core.documents import rows_of
from ...physics.arrays import Floats
from ..components import KINDS
from ..results import NodeResult, PartLoss, RankedLoss, SectionResult
from ..seam.contents import Basis
from .solution import Solution

_RANKED = 10


def section_results(solution: Solution) -> Deferred[SectionResult]:
    return Deferred(lambda: _sections(solution))


def node_results(solution: Solution) -> Deferred[NodeResult]:
    return Deferred(lambda: _nodes(solution))


def _sections(solution: Solution) -> list[SectionResult]:
    network, ducts = solution.network, solution.network.ducts
    state = np.where(
        network.system.closed, "closed", np.where(solution.state.seated, "check-valve-shut", "open")
    )
    return rows_of(
        SectionResult,
        id=network.system.section_ids,
        start=[link.start for link in network.links],
        end=[link.end for link in network.links],
        side=[link.side for link in network.links],
        state=state.tolist(),
        flow_l_h=_plain(solution.flow_m3_s / L_H),
        bore_mm=_plain((ducts.diameter_m / MM).round(9)),
        length_m=_plain(ducts.length_m),
        velocity_m_s=_plain(solution.flow_size_m3_s / ducts.area_m2),
        reynolds=_plain(np.where(np.isnan(ducts.area_m2), np.nan, solution.reynolds)),
        friction_factor=_plain(solution.friction_factor),
        gradient_pa_m=_plain(_ratio(solution.linear_loss_pa, ducts.length_m)),
        linear_loss_pa=_plain(solution.linear_loss_pa),
        minor_loss_pa=_plain(solution.minor_loss_pa),
        **_thermal_columns(solution),
        parts=_parts_by_link(solution),
    )


def _thermal_columns(solution: Solution) -> dict[str, list[Any]]:
    network = solution.network
    if not (network.contents.warm_pipes or network.installation.buoyancy):
        return {}
    heat = solution.heat
    return {
        "heat_loss_w": _plain(heat.pipe_loss_w),
        "inlet_c": _plain(heat.section_ends_c[0]),
        "outlet_c": _plain(heat.section_ends_c[1]),
        "buoyancy_pa": _plain(np.sign(solution.flow_m3_s) * solution.system.laws.lift_pa[:, 0] + 0.0),
    }


def _nodes(solution: Solution) -> list[NodeResult]:
    system = solution.network.system
    draw = np.where(
        system.anchored[:, None], 0.0 - system.laplacian.outflow(solution.state.flow_m3_s), system.draw_m3_s
    )
    return rows_of(
        NodeResult,
        id=system.node_ids,
        elevation_m=_plain(solution.network.elevation_m),
        pressure_kpa=_plain(solution.pressure_pa / KPA),
        relative=solution.relative.tolist(),
        draw_l_h=_plain((draw[:, 0] / L_H).round(9) + 0.0),
    )


def largest_losses(solution: Solution) -> list[RankedLoss]:
    network, terms, shares = solution.network, solution.network.terms, solution.term_share
    return [
        RankedLoss(
            section=network.links[terms.link[index]].id,
            part=terms.basis_of(index).id,
            count=terms.number[index],
            loss_pa=solution.term_loss_pa[index],
            share=shares[index],
        )
        for index in np.argsort(-shares.round(12), kind="stable")[:_RANKED]
        if shares[index] > 0
    ]


def _parts_by_link(solution: Solution) -> list[list[PartLoss]]:
    terms = solution.network.terms
    explained = dict(each for kind in KINDS for each in kind.explained(solution))
    parts: list[list[PartLoss]] = [[] for _ in solution.network.links]
    for link, basis, part in zip(terms.link.tolist(), terms.basis.tolist(), _parts(solution), strict=True):
        if (solved := explained.get((terms.bases[basis].law, link), {})) is not None:
            parts[link].append(part.model_copy(update=solved) if solved else part)
    return parts


def _parts(solution: Solution) -> list[PartLoss]:
    """One for each term."""
    terms = solution.network.terms
    sources = np.array(list(map(_source_of, terms.bases)), object).reshape(-1, 6)[terms.basis]
    id, quantity, origin, source, setting, bore_mm = sources.T.tolist()
    laminar = np.nan_to_num(_ratio(terms.laminar, solution.reynolds[terms.link]))
    section_pa = (solution.linear_loss_pa + solution.minor_loss_pa)[terms.link]
    return rows_of(
        PartLoss,
        id=id,
        count=_plain(terms.number),
        quantity=quantity,
        value=_plain(terms.value + laminar),
        origin=origin,
        source=source,
        loss_pa=_plain(solution.term_loss_pa),
        share=_plain(_ratio(solution.term_loss_pa, section_pa)),
        setting=setting,
        bore_mm=bore_mm,
    )


def _source_of(basis: Basis) -> tuple[str, str, str, str, str | None, float | None]:
    if not basis.choice:
        return basis.id, basis.quantity, "given", tr("installation file"), None, None
    value = basis.choice.value
    return basis.id, basis.quantity, value.origin, value.citation, value.setting, value.bore_mm


def _ratio(part: Floats, whole: Floats) -> Floats:
    return part / np.where(whole != 0, whole, np.nan)


def _plain(values: np.ndarray) -> list[Any]:
    """Python numbers, with None for NaN."""
    plain: list[Any] = values.tolist()
    for index in np.flatnonzero(np.isnan(values)).tolist():
        plain[index] = None
    return plain
