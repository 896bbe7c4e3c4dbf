"""The result's rows for sections, their parts and nodes, in the users' units."""

from functools import cache
from typing import Any

import numpy as np
from pydantic import TypeAdapter

from ...core import KPA, L_H, MM, tr
from ...core.deferred import Deferred
from ...physics.arrays import Floats
from ..components import KINDS
from ..results import NodeResult, RankedLoss, SectionResult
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
    columns = {
        "id": network.system.section_ids,
        "from": [link.start for link in network.links],
        "to": [link.end for link in network.links],
        "side": [link.side for link in network.links],
        "state": state.tolist(),
        "flow_l_h": _plain(solution.flow_m3_s / L_H),
        "bore_mm": _plain((ducts.diameter_m / MM).round(9)),
        "length_m": _plain(ducts.length_m),
        "velocity_m_s": _plain(solution.flow_size_m3_s / ducts.area_m2),
        "reynolds": _plain(np.where(np.isnan(ducts.area_m2), np.nan, solution.reynolds)),
        "friction_factor": _plain(solution.friction_factor),
        "gradient_pa_m": _plain(_ratio(solution.linear_loss_pa, ducts.length_m)),
        "linear_loss_pa": _plain(solution.linear_loss_pa),
        "minor_loss_pa": _plain(solution.minor_loss_pa),
        **_thermal_columns(solution),
        "parts": _parts_by_link(solution),
    }
    return _rows(SectionResult, columns)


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
    columns = {
        "id": system.node_ids,
        "elevation_m": _plain(solution.network.elevation_m),
        "pressure_kpa": _plain(solution.pressure_pa / KPA),
        "relative": solution.relative.tolist(),
        "draw_l_h": _plain((draw[:, 0] / L_H).round(9) + 0.0),
    }
    return _rows(NodeResult, columns)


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


def _parts_by_link(solution: Solution) -> list[list[dict[str, Any]]]:
    network, given = solution.network, tr("installation file")
    shares = _ratio(
        solution.term_loss_pa, (solution.linear_loss_pa + solution.minor_loss_pa)[network.terms.link]
    )
    parts: list[list[dict[str, Any]]] = [[] for _ in network.links]
    terms = network.terms
    columns = (
        terms.link,
        terms.basis,
        terms.value,
        terms.number,
        terms.laminar,
        solution.term_loss_pa,
        shares,
    )
    explained = dict(each for kind in KINDS for each in kind.explained(solution))
    for link, basis, number, count, laminar, loss_pa, share in zip(*map(_plain, columns), strict=True):
        name, quantity, choice, _, law = terms.bases[basis]
        row = {
            "id": name,
            "count": count,
            "quantity": quantity,
            "value": number,
            "origin": "given",
            "source": given,
            "loss_pa": loss_pa,
            "share": share,
        }
        if choice:
            value = choice.value
            row.update(
                origin=value.origin, source=value.citation, setting=value.setting, bore_mm=value.bore_mm
            )
            if laminar and solution.reynolds[link]:
                row["value"] = number + laminar / solution.reynolds[link]
        if (solved := explained.get((law, link), {})) is not None:
            parts[link].append(row | solved)
    return parts


def _ratio(part: Floats, whole: Floats) -> Floats:
    return part / np.where(whole != 0, whole, np.nan)


def _plain(values: np.ndarray) -> list[Any]:
    """Python numbers, with None for NaN."""
    plain: list[Any] = values.tolist()
    for index in np.flatnonzero(np.isnan(values)).tolist():
        plain[index] = None
    return plain


def _rows(model: Any, columns: dict[str, Any]) -> list[Any]:
    rows = (dict(zip(columns, row, strict=False)) for row in zip(*columns.values(), strict=True))
    return _list_of(model).validate_python(rows)


@cache
def _list_of(model: Any) -> TypeAdapter[list[Any]]:
    return TypeAdapter(list[model])
