"""A network's pipes swapped for others, to compare sizes without preparing it again."""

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
    distinct = {pipe.id: pipe for pipe in pipes.values()}
    values = {name: network.contents.chooser.choose(pipe).value for name, pipe in distinct.items()}
    for link, pipe in pipes.items():
        laid, value, bore_m = network.links[link], values[pipe.id], (pipe.bore_mm or 0.0) * MM
        ducts.diameter_m[link], ducts.area_m2[link] = bore_m, circle_area_m2(bore_m) * laid.in_parallel
        if laid.section.friction_factor is None:
            is_fixed = value.quantity == "friction_factor"
            ducts.friction_factor[link] = value.value if is_fixed else np.nan
            ducts.roughness_m[link] = 0.0 if is_fixed else (value.value or 0.0) * MM
    none, speed = np.zeros_like(flow_m3_s), np.abs(flow_m3_s)
    laws = Laws.of(network.installation.friction, network.liquid, ducts, none, none, none)
    return laws.pipe_drop(speed[:, None])[:, 0], speed / ducts.area_m2
