"""A network's pipes swapped for others, to compare sizes without preparing it again."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from ...catalogue import Component
from ...core import MM
from ...physics.arrays import Floats
from ...physics.flow import circle_area_m2
from ..solver.laws import Ducts, Laws
from .prepared import Network


def relaid(network: Network, pipes: Mapping[int, Component], flow_m3_s: Floats) -> tuple[Floats, Floats]:
    """Each link's friction loss and velocity at these flows, with these pipes in these links."""
    ducts = Ducts(*(column.copy() for column in network.ducts))
    links_of: dict[str, list[int]] = defaultdict(list)
    for link, pipe in pipes.items():
        links_of[pipe.id].append(link)
    for links in links_of.values():
        pipe = pipes[links[0]]
        value, bore_m = network.contents.chooser.choose(pipe).value, (pipe.bore_mm or 0.0) * MM
        in_parallel = np.array([network.links[link].in_parallel for link in links])
        ducts.diameter_m[links], ducts.area_m2[links] = bore_m, circle_area_m2(bore_m) * in_parallel
        unstated = [link for link in links if network.links[link].section.friction_factor is None]
        is_fixed = value.quantity == "friction_factor"
        ducts.friction_factor[unstated] = value.value if is_fixed else np.nan
        ducts.roughness_m[unstated] = 0.0 if is_fixed else (value.value or 0.0) * MM
    none, speed = np.zeros_like(flow_m3_s), np.abs(flow_m3_s)
    laws = Laws.of(network.installation.friction, network.liquid, ducts, none, none, none)
    return laws.pipe_drop(speed[:, None])[:, 0], speed / ducts.area_m2
