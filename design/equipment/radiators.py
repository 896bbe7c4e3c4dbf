"""A radiator for each load that has none, or a length for one that has only a type."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...catalogue import Component
from ...core import KeyPath, Problem, tr
from ...network.engine import Heat, Network, in_sections, stored_number
from ...network.model import Radiator, RadiatorRange
from ...physics.arrays import Floats
from ...physics.heating.radiators import USUAL_EXPONENT, output_share
from ..basis.design_point import DesignPoint
from ..basis.draft import Draft
from ..results import PickedRadiator


class Picked(NamedTuple):
    choices: dict[KeyPath, Radiator]
    warnings: list[Problem]


class Needs:
    """Each terminal's water temperatures above its room, at design flows. In a one-pipe loop they fall."""

    def __init__(self, point: DesignPoint) -> None:
        network = point.demand.network
        self.links = network.terminals
        heat = Heat(network, point.flow_m3_s)
        rooms_c = np.array([emitter.room_c for emitter in heat.emitters])
        self.load_w, self.design_m3_s = heat.load_w, network.design_flow_m3_s
        self.inlet_k = heat.supply_c - heat.upstream_cooling_k - rooms_c
        self.cooling_k = self.load_w / (self.design_m3_s * network.heat_j_m3_k)

    def share(self, at: int, exponent: Floats | float, flow_ratio: float = 1.0) -> Floats:
        return output_share(self.inlet_k[at], self.inlet_k[at] - self.cooling_k[at] / flow_ratio, exponent)


def pick_radiators(draft: Draft, network: Network, needs: Needs, built_m3_s: Floats) -> Picked:
    """Sized for the design flow, or for the flow as built where that is lower but within tolerance."""
    brief, choices, short = draft.installation.design, {}, []
    ratios = np.clip(
        np.abs(built_m3_s[needs.links]) / needs.design_m3_s, 1 - brief.limits.flow_tolerance_percent / 100, 1
    )
    whole_range, asked = _Range(draft.radiators, brief.radiators), set(draft.auto_radiators)
    for at, link in enumerate(network.links[index] for index in needs.links):
        given = link.section.given_radiator
        wanted = link.path in asked or link.section.radiator is not None
        if given.rated_w or (given.id and given.length_m) or not (wanted or brief.radiators.pick_missing):
            continue
        types = [network.contents.components[given.id]] if given.id else draft.radiators
        lengths = (
            brief.radiators.model_copy(update={"lengths_m": [given.length_m]}) if given.length_m else None
        )
        choice = _Range(types, lengths or brief.radiators) if given.id or lengths else whole_range
        share = needs.share(at, given.exponent or choice.exponent, ratios[at])
        name, length_m, enough = choice.first_to_give(needs.load_w[at], share)
        if enough or wanted:
            choices[(*link.path, "radiator")] = given.model_copy(update={"id": name, "length_m": length_m})
        if not enough:
            short.append(link.id)
    message = tr(
        "No radiator of the range gives this load at these temperatures. "
        "Split the load between two, raise supply_c, or add longer ones to design.radiators.lengths_m."
    )
    return Picked(choices, in_sections(short, "no-radiator", message))


class _Range:
    """The preferred height first, then the nearest; within a height the slimmest type first."""

    def __init__(self, types: list[Component], wish: RadiatorRange) -> None:
        def order(radiator: Component) -> tuple[float, float]:
            off_mm = abs((radiator.height_mm or wish.height_mm) - wish.height_mm)
            return off_mm, stored_number(radiator, "output_w_per_m")

        self.types, self.lengths_m = sorted(types, key=order), sorted(wish.lengths_m)
        self.exponent = np.array([stored_number(r, "exponent", USUAL_EXPONENT) for r in self.types])
        self.rated_w = np.outer([stored_number(r, "output_w_per_m") for r in self.types], self.lengths_m)

    def first_to_give(self, load_w: float, share: Floats) -> tuple[str, float, bool]:
        """An id, a length, and whether that is enough. If none is, the largest."""
        enough = self.rated_w * np.reshape(share, (-1, 1)) >= load_w
        row, column = np.unravel_index((enough if enough.any() else self.rated_w).argmax(), enough.shape)
        return self.types[row].id, self.lengths_m[column], bool(enough.any())


def radiator_results(heat: Heat, needs: Needs, picked: Picked) -> Iterator[PickedRadiator]:
    network = heat.network
    for at, (index, emitter) in enumerate(zip(heat.network.terminals, heat.emitters, strict=True)):
        link, radiator = network.links[index], network.links[index].section.given_radiator
        component = network.contents.components.get(radiator.id or "")
        if not emitter.assumed:
            yield PickedRadiator(
                section=link.id,
                id=radiator.id,
                name=component.local_name if component else tr("Radiator given in the file"),
                length_m=radiator.length_m,
                chosen=(*link.path, "radiator") in picked.choices,
                load_w=needs.load_w[at],
                rated_w=emitter.rated_w,
                exponent=emitter.exponent,
                design_output_w=emitter.rated_w * float(needs.share(at, emitter.exponent)),
                source=emitter.source,
            )
