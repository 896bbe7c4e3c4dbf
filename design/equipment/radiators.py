"""A radiator for each load that has none, or a size for one that has only a type."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...catalogue import Component
from ...core import MM, KeyPath, Level, Problem, tr
from ...network.engine import Emitter, Heat, Network, in_sections
from ...network.model import BATHROOM_C, Radiator, RadiatorRange
from ...physics.arrays import Floats
from ...physics.heating.radiators import output_share
from ..basis.design_point import DesignPoint
from ..basis.draft import Draft
from ..results import PickedRadiator

# A longer one is picked only where no deeper one of that height would do.
_COMPACT_M, _COMPACT_IN_A_BATHROOM_M = 1.2, 0.8
_SECTIONS = range(3, 31)
_NAMES_A_COIL = re.compile(
    r"(?<![^\W_])(cylinder|coil|dhw|exchanger|zasobnik|w[eę][zż]ownica|bojler|wymiennik|c\.?w\.?u)(?![^\W\d_])",
    re.IGNORECASE,
)


class Picked(NamedTuple):
    choices: dict[KeyPath, Radiator]
    warnings: list[Problem]


class Needs:
    """Each terminal's water temperatures above its room, at design flows. In a one-pipe loop they fall."""

    def __init__(self, point: DesignPoint) -> None:
        network = point.demand.network
        self.links = network.terminals
        heat = Heat(network, point.flow_m3_s)
        rooms_c, supplies_c = np.array([(emitter.room_c, emitter.supply_c) for emitter in heat.emitters]).T
        self.load_w, self.design_m3_s = heat.load_w, network.design_flow_m3_s
        if network.installation.layout == "network":
            inlet_c = np.minimum(supplies_c, heat.supply_c - heat.upstream_cooling_k)
        else:
            inlet_c = supplies_c - (heat.pipe_cooling_k if network.contents.warm_pipes else 0.0)
        self.inlet_k = inlet_c - rooms_c
        self.cooling_k = self.load_w / (self.design_m3_s * network.heat_j_m3_k)

    def share(self, at: int, exponent: Floats | float, flow_ratio: float = 1.0) -> Floats:
        return output_share(self.inlet_k[at], self.inlet_k[at] - self.cooling_k[at] / flow_ratio, exponent)


class _Size(NamedTuple):
    keys: Radiator
    height_mm: float
    length_m: float
    rated_w: float
    exponent: float


class _Range:
    """Every size of these types that fits the wall space."""

    def __init__(self, types: list[Component], given: Radiator, wish: RadiatorRange) -> None:
        self.height_mm = min(wish.height_mm, given.max_height_mm or np.inf)
        self.sizes = [
            size
            for radiator in types
            for size in _sizes(radiator, given, wish)
            if size.rated_w
            and size.length_m <= (given.max_length_m or np.inf) + 1e-9
            and size.height_mm <= (given.max_height_mm or np.inf)
        ]
        columns = np.array([size[1:] for size in self.sizes], float).reshape(-1, 4).T
        self._height_mm, self._length_m, self._rated_w, self.exponent = columns

    def best(self, load_w: float, share: Floats, compact_m: float) -> tuple[_Size, bool]:
        """And whether it is enough; if none is, the largest.

        The nearest height comes first. Within it comes the slimmest that is compact, or else the shortest.
        """
        enough = self._rated_w * share >= load_w
        if not enough.any():
            return self.sizes[int(self._rated_w.argmax())], False
        slimness = np.round(self._rated_w / np.where(self._length_m > 0, self._length_m, 1.0), 3)
        beyond_m = np.maximum(self._length_m, compact_m)
        order = (self._length_m, slimness, beyond_m, np.abs(self._height_mm - self.height_mm), ~enough)
        return self.sizes[int(np.lexsort(order)[0])], True


def _sizes(radiator: Component, given: Radiator, wish: RadiatorRange) -> Iterator[_Size]:
    width_m, size_keys = (radiator.width_mm or 0.0) * MM, list[dict[str, float]]([{}])
    if radiator.form in ("sectional", "cast-iron") and not (given.sections or (given.length_m and width_m)):
        size_keys = [{"sections": count} for count in _SECTIONS]
    elif radiator.form in ("panel", "", None) and not given.length_m:
        size_keys = [{"length_m": length_m} for length_m in wish.lengths_m]
    for size in size_keys:
        keys = given.model_copy(update={"id": radiator.id, **size})
        length_m = keys.length_m or width_m * (keys.sections or 1)
        height_mm = radiator.height_mm or wish.height_mm
        yield _Size(keys, height_mm, length_m, keys.rating(radiator)[0], keys.exponent_of(radiator))


def _types(draft: Draft, network: Network, given: Radiator) -> list[Component]:
    if given.id:
        return [network.contents.components[given.id]]
    if given.form and (not draft.radiators or given.form != (draft.radiators[0].form or "panel")):
        return [r for r in draft.catalogue.search(kind="radiator") if (r.form or "panel") == given.form]
    return draft.radiators


def pick_radiators(draft: Draft, network: Network, needs: Needs, built_m3_s: Floats) -> Picked:
    """Sized for the design flow, or for the flow as built where that is lower but within tolerance."""
    brief, choices, asked = draft.installation.design, {}, set(draft.auto_radiators)
    ratios = np.clip(
        np.abs(built_m3_s[needs.links]) / needs.design_m3_s, 1 - brief.limits.flow_tolerance_percent / 100, 1
    )
    ranges: dict[Radiator, _Range] = {}
    short: list[str] = []
    too_high: dict[float, list[str]] = defaultdict(list)
    other_height: dict[float, list[str]] = defaultdict(list)
    for at, index in enumerate(needs.links.tolist()):
        link, emitter = network.links[index], network.contents.emitters[index]
        given, wanted = link.section.given_radiator, link.path in asked or link.section.radiator is not None
        is_missing = brief.radiators.pick_missing and (link.section.load_w or link.section.room)
        if emitter.kind != "radiator" or not emitter.assumed or given.existing or not (wanted or is_missing):
            continue
        if given not in ranges:
            ranges[given] = _Range(_types(draft, network, given), given, brief.radiators)
        if not (choice := ranges[given]).sizes:
            short.append(link.id)
            continue
        share = needs.share(at, choice.exponent, ratios[at])
        size, enough = choice.best(needs.load_w[at], share, _compact_m(emitter))
        if enough or wanted:
            choices[(*link.path, "radiator")] = size.keys
        if not enough:
            short.append(link.id)
        elif size.height_mm != choice.height_mm and not (given.id or given.form):
            may_not_fit = size.height_mm > choice.height_mm and not given.max_height_mm
            (too_high if may_not_fit else other_height)[size.height_mm].append(link.id)
    departures = _departures(short, too_high, other_height, brief.radiators)
    return Picked(choices, [*_likely_coils(network, choices, asked), *departures])


def _likely_coils(network: Network, choices: dict[KeyPath, Radiator], asked: set[KeyPath]) -> list[Problem]:
    names = [
        link.id
        for link in (network.links[index] for index in network.terminals)
        if (*link.path, "radiator") in choices and link.path not in asked and link.section.radiator is None
        if _NAMES_A_COIL.search(link.id)
    ]
    message = tr(
        "A radiator is picked and billed here, but the name suggests a coil or an exchanger. "
        "If it is one, write radiator: none; if not, radiator: auto."
    )
    return in_sections(names, "radiator-for-a-coil", message)


def _compact_m(emitter: Emitter) -> float:
    return _COMPACT_IN_A_BATHROOM_M if emitter.room_c >= BATHROOM_C else _COMPACT_M


def _departures(
    short: list[str], too_high: dict[float, list[str]], other: dict[float, list[str]], wish: RadiatorRange
) -> Iterator[Problem]:
    message = tr(
        "No radiator of the range gives this load at these temperatures within the wall space. "
        "Split the load between two, raise supply_c, or allow a larger one."
    )
    yield from in_sections(short, "no-radiator", message)
    # The default height is a habit, and says nothing of this house's windows.
    level: Level = "warning" if "height_mm" in wish.model_fields_set else "note"
    for height_mm, names in too_high.items():
        message = tr(
            "No radiator {wish:g} mm high is enough, so one of {height:g} mm is picked. Check that it fits "
            "under the window and give max_height_mm, or split the load between two.",
            wish=wish.height_mm,
            height=height_mm,
        )
        yield from in_sections(names, "radiator-height", message, level)
    for height_mm, names in other.items():
        message = tr(
            "The radiator picked is {height:g} mm high, not {wish:g} mm.",
            height=height_mm,
            wish=wish.height_mm,
        )
        yield from in_sections(names, "radiator-height", message, "note")


def radiator_results(heat: Heat, needs: Needs, picked: Picked) -> Iterator[PickedRadiator]:
    network = heat.network
    for at, (index, emitter) in enumerate(zip(heat.network.terminals, heat.emitters, strict=True)):
        link, radiator = network.links[index], network.links[index].section.given_radiator
        component = network.contents.components.get(radiator.id or "")
        if emitter.kind == "radiator" and not emitter.assumed:
            width_m = (component.width_mm or 0.0) * MM * radiator.units(component) if component else 0.0
            yield PickedRadiator(
                section=link.id,
                id=radiator.id,
                name=component.trade_name if component else tr("Radiator given in the file"),
                length_m=radiator.length_m or round(width_m, 3) or None,
                height_mm=component.height_mm if component else None,
                sections=radiator.sections,
                chosen=(*link.path, "radiator") in picked.choices,
                load_w=needs.load_w[at],
                rated_w=emitter.rated_w,
                exponent=emitter.exponent,
                design_output_w=emitter.rated_w * float(needs.share(at, emitter.exponent)),
                return_c=emitter.room_c + needs.inlet_k[at] - needs.cooling_k[at],
                source=emitter.source,
            )
