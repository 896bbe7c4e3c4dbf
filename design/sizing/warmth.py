"""Design flows that allow for the heat which the pipes lose, and pipes wide enough for gravity."""

from dataclasses import replace

from ...core import L_H, KeyPath
from ...network.engine import Heat
from ...network.model import Installation
from ..basis.draft import Draft
from .pipes import size_pipes

_LEAST_ADDED, _MOST_ADDED = 0.005, 1.0  # shares of the flow
_GRAVITY_GRADIENTS_PA_M = (30.0, 20.0, 13.0, 9.0, 6.0, 4.0, 2.5, 1.5, 1.0)


def allowing_for_warmth(draft: Draft, written: Installation) -> Draft:
    """The sizes bear on the cooling, and the flows that it asks for on the sizes again."""
    return _within_gravity(_allowing_for_cooling(_within_gravity(draft), written))


def _within_gravity(draft: Draft) -> Draft:
    """With no pump, the target gradient is lowered until buoyancy drives every design flow."""
    installation, brief = draft.installation, draft.installation.design
    if not (installation.buoyancy and draft.auto_pipes) or draft.network().running_pumps:
        return draft
    gentler = [gradient for gradient in _GRAVITY_GRADIENTS_PA_M if gradient <= brief.target_gradient_pa_m]
    for gradient in gentler:
        lowered = brief.model_copy(update={"sizing": "gradient", "target_gradient_pa_m": gradient})
        draft = replace(draft, installation=installation.model_copy(update={"design": lowered}))
        if size_pipes(draft, gradient).point.throttle_pa.min() >= 0:
            break
    return draft


def _allowing_for_cooling(draft: Draft, written: Installation) -> Draft:
    """Each emitter's flow is raised until its return is the design's again, although its inlet is cooler.

    Water that cools by δ at the flow Q cools by δ·Q/Q′ at Q′, so Q′ = Q·(1 + δ/ΔT). An emitter whose size is
    settled needs its mean temperature back, which takes twice as much. A flow that the file states is kept.
    """
    if all(section.ambient_c is None for section in draft.installation.sections):
        return draft
    point = size_pipes(draft, draft.installation.design.target_gradient_pa_m).point
    network, heat = point.demand.network, Heat(point.demand.network, point.flow_m3_s)
    flows: dict[KeyPath, float] = {}
    for at, (index, emitter) in enumerate(zip(network.terminals, heat.emitters, strict=True)):
        link = network.links[index]
        section = written.sections[int(link.path[1])]
        if section.design_flow_l_h or section.design_flow_kg_h:
            continue
        made_up_k = heat.pipe_cooling_k[at] * (1 if emitter.assumed else 2)
        added = min(made_up_k / (emitter.supply_c - emitter.return_c), _MOST_ADDED)
        if added > _LEAST_ADDED and heat.capacity_w_k[at]:
            flows[(*link.path, "design_flow_l_h")] = float(
                f"{emitter.design_flow_m3_s * (1 + added) / L_H:.4g}"
            )
    return draft.choosing(flows)
