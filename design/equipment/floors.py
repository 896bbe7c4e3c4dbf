"""Heated floors, after EN 1264: their supply temperature, their spacing and their loops."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ...core import KPA, KeyPath, Problem, quoted, tr
from ...network.engine import CLOSE_ENOUGH, USUAL_FLOOR_DROP_K, Emitter, Network, Slab
from ...network.model import AUTO, BATHROOM_C, CLOSE_SPACING_M, HOTTEST_FLOOR_SUPPLY_C, Installation
from ...physics.flow import dynamic_pressure_pa, mean_velocity_m_s, reynolds_number
from ...physics.friction import friction_factor
from ...physics.heating.radiators import needed_excess_k
from ..basis.draft import Draft
from ..basis.filling import filled, floors_left_their_supply

USUAL_PIPE = "pex-16x2"

_SPACINGS_M = (0.30, 0.25, 0.20, 0.15, CLOSE_SPACING_M)
_COOLEST_SUPPLY_C, _USUAL_SUPPLY_C = 25.0, 35.0
_FLOW_MARGIN = 1.1  # a loop stays within its pressure limit though balancing leaves it a little fast
_MOST_LOOPS = 1000


def with_stand_ins(installation: Installation) -> Installation:
    """Floors as strong as they may be, until `lay_floors` chooses: close pipes and hot water."""
    choices: dict[KeyPath, object] = {}
    for index, section in enumerate(installation.sections):
        if floor := section.floor:
            spacing_m = CLOSE_SPACING_M if floor.spacing_m == AUTO else floor.spacing_m
            update = {"spacing_m": spacing_m, "loops": floor.loop_count}
            choices["sections", index, "floor"] = floor.model_copy(update=update)
            if section.pipe in (None, AUTO):
                is_multilayer = (section.pipe_series or installation.pipe_series) == "multilayer"
                choices["sections", index, "pipe"] = "multilayer-16x2" if is_multilayer else USUAL_PIPE
    if not choices:
        return installation
    strong = filled(installation, choices)
    for mixer in floors_left_their_supply(installation):
        strong = _supplied(strong, installation, mixer, HOTTEST_FLOOR_SUPPLY_C)
    return strong


def lay_floors(draft: Draft, written: Installation) -> tuple[Draft, list[Problem]]:
    """The draft with all that `written` leaves open of its floors, and what to say of that."""
    if not any(section.floor for section in written.sections):
        return draft, []
    notes = []
    for mixer, sections in floors_left_their_supply(written).items():
        supply_c, hardest = _supply_c(draft.network(), written, sections)
        draft = replace(draft, installation=_supplied(draft.installation, written, mixer, supply_c))
        notes.append(_supply_note(draft.installation, mixer, hardest))
    draft = draft.choosing(dict(_spacings(draft.network(), written)))
    return draft.choosing(dict(_loops(draft.network(), written))), notes


def _floors(network: Network) -> Iterator[tuple[int, int, Emitter, Slab]]:
    """Each floor's place among the sections, and its link."""
    for link, emitter in network.contents.emitters.items():
        if emitter.slab:
            yield int(network.links[link].path[1]), link, emitter, emitter.slab


def _supplied(
    installation: Installation, written: Installation, mixer: int | None, supply_c: float
) -> Installation:
    """With this supply for the mixer of that section, or else for the fluid."""
    fluid = installation.given_fluid
    if mixer is None:
        update = {"supply_c": supply_c, "return_c": round(supply_c - USUAL_FLOOR_DROP_K, 1)}
        return installation.model_copy(update={"fluid": fluid.model_copy(update=update)})
    group, asked = installation.sections[mixer].mixer, written.sections[mixer].mixer
    if group is None or asked is None:
        return installation
    supply_c = asked.supply_c or min(supply_c, fluid.supply_c or supply_c)
    return_c = asked.return_c or round(supply_c - USUAL_FLOOR_DROP_K, 1)
    update = {"supply_c": supply_c if supply_c > return_c else return_c + 1, "return_c": return_c}
    return filled(installation, {("sections", mixer, "mixer"): group.model_copy(update=update)})


def _supply_c(network: Network, written: Installation, sections: list[int]) -> tuple[float, str | None]:
    """What the hardest floor needs at the usual drop, and its id. Bathrooms count only if alone."""
    needs: dict[bool, dict[str, float]] = defaultdict(dict)
    for index, _, floor, _ in _floors(network):
        section = written.sections[index]
        if index in sections and section.supply_c is None and (section.load_w or section.room):
            output_w = min(floor.load_w, floor.limit_w)
            excess_k = needed_excess_k(output_w, floor.rated_w, floor.exponent, output_w / USUAL_FLOOR_DROP_K)
            needs[floor.room_c >= BATHROOM_C][section.id] = floor.room_c + float(excess_k)
    if not (needed_c := needs[False] or needs[True]):
        return _USUAL_SUPPLY_C, None
    hardest = max(needed_c, key=needed_c.__getitem__)
    warmest_c = max(emitter.room_c for emitter in network.contents.emitters.values())
    least_c = max(_COOLEST_SUPPLY_C, warmest_c + USUAL_FLOOR_DROP_K + 1)
    return round(min(max(needed_c[hardest], least_c), HOTTEST_FLOOR_SUPPLY_C), 1), hardest


def _supply_note(installation: Installation, mixer: int | None, hardest: str | None) -> Problem:
    section = None if mixer is None else installation.sections[mixer]
    circuit = (section.mixer if section else None) or installation.given_fluid
    message = tr(
        "The floors' water is chosen at {supply:g}/{back:g} °C.",
        supply=circuit.supply_c,
        back=circuit.return_c,
    )
    if hardest:
        message += " " + tr("The most demanding floor is {name}.", name=quoted(hardest))
    where = tr("section {name}", name=quoted(section.id)) if section else "fluid"
    sections = (section.id,) if section else ()
    return Problem(code="supply-chosen", where=where, message=message, level="note", sections=sections)


def _spacings(network: Network, written: Installation) -> Iterator[tuple[KeyPath, object]]:
    """The widest at which the floor gives its load with the usual drop, within its surface limit."""
    for index, link, emitter, slab in _floors(network):
        asked, floor = written.sections[index].floor, network.links[link].section.floor
        if asked and floor and asked.spacing_m == AUTO:
            return_c = written.sections[index].return_c or emitter.supply_c - USUAL_FLOOR_DROP_K
            for spacing_m in _SPACINGS_M:
                laid = emitter.on(slab._replace(build_up=slab.build_up._replace(spacing_m=spacing_m)))
                if min(laid.output_at_w(return_c), laid.limit_w) >= CLOSE_ENOUGH * emitter.load_w:
                    break
            yield ("sections", index, "floor"), floor.model_copy(update={"spacing_m": spacing_m})


def _loops(network: Network, written: Installation) -> Iterator[tuple[KeyPath, object]]:
    """The fewest within the limits on length and pressure."""
    limits = written.design.limits
    for index, link, emitter, slab in _floors(network):
        section, floor = written.sections[index], network.links[link].section.floor
        if not (section.floor and floor and section.floor.loops in (None, AUTO)):
            continue
        coil_m, leads_m = slab.area_m2 / slab.build_up.spacing_m, 2 * (section.length_m or 0.0)
        # Leads that are too long by themselves are warned of: more loops would not mend that.
        free_m = max(limits.loop_length_m - leads_m, limits.loop_length_m / 4)
        loops = min(math.ceil(coil_m / free_m - 1e-9), _MOST_LOOPS)
        while loops < min(coil_m, _MOST_LOOPS):
            gradient_pa_m = _gradient_pa_m(network, link, _FLOW_MARGIN * emitter.design_flow_m3_s / loops)
            if gradient_pa_m * (coil_m / loops + leads_m) <= limits.loop_kpa * KPA:
                break
            loops += 1
        yield ("sections", index, "floor"), floor.model_copy(update={"loops": loops})


def _gradient_pa_m(network: Network, link: int, flow_m3_s: float) -> float:
    bore_m, liquid = float(network.ducts.diameter_m[link]), network.liquid
    velocity_m_s = mean_velocity_m_s(flow_m3_s, bore_m)
    reynolds = reynolds_number(velocity_m_s, bore_m, liquid.kinematic_viscosity_m2_s)
    factor = friction_factor(
        reynolds, network.ducts.roughness_m[link] / bore_m, network.installation.friction
    )
    return float(factor) / bore_m * dynamic_pressure_pa(velocity_m_s, liquid.density_kg_m3)
