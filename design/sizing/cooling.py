"""Design flows that allow for the heat which the pipes lose on the way."""

from ...core import L_H, KeyPath
from ...network.engine import Heat
from ..basis.draft import Draft
from .pipes import size_pipes

_LEAST_ADDED, _MOST_ADDED = 0.005, 1.0  # shares of the flow


def allowing_for_cooling(draft: Draft) -> Draft:
    """Each radiator's flow is raised until its return is the design's again, although its inlet is cooler.

    Water that cools by δ at the flow Q cools by δ·Q/Q′ at Q′, so Q′ = Q·(1 + δ/ΔT). A flow that the file
    states is kept.
    """
    if all(section.ambient_c is None for section in draft.installation.sections):
        return draft
    point = size_pipes(draft, draft.installation.design.target_gradient_pa_m).point
    network, heat = point.demand.network, Heat(point.demand.network, point.flow_m3_s)
    flows: dict[KeyPath, float] = {}
    for at, (index, emitter) in enumerate(zip(network.terminals, heat.emitters, strict=True)):
        link = network.links[index]
        if emitter.kind == "floor" or link.section.design_flow_l_h or link.section.design_flow_kg_h:
            continue
        added = min(heat.pipe_cooling_k[at] / (emitter.supply_c - emitter.return_c), _MOST_ADDED)
        if added > _LEAST_ADDED and heat.capacity_w_k[at]:
            flows[(*link.path, "design_flow_l_h")] = float(
                f"{emitter.design_flow_m3_s * (1 + added) / L_H:.4g}"
            )
    return draft.choosing(flows)
