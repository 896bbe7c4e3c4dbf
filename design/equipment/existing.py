"""Radiators that are there already. Each one's flow follows from its own output and return temperature."""

from collections import Counter
from collections.abc import Iterator

from ...core import L_H, KeyPath, Problem, tr
from ...network.engine import Emitter, Network, in_sections
from ...network.model import Radiator
from ...physics.heating.radiators import cooling_k, needed_mean_k
from ..basis.draft import Draft

# Of the usual flow. Above, more flow adds little heat; below, the exponent law fails.
_MOST_FLOW, _LEAST_FLOW = 2.0, 0.25
_LEAST_FLOW_M3_S = 10 * L_H  # that a presetting can hold
_JUST_ENOUGH = (0.995, 1.08)  # of the load
_AMPLE = 1.15  # times the flow that it needs


def fit_flows(draft: Draft) -> tuple[Draft, list[Problem]]:
    """The draft with a design flow for each rated radiator that is not of the size for its load."""
    sections = draft.installation.sections
    if not any(section.radiator or section.room for section in sections):
        return draft, []
    network = draft.network()
    choices = dict(_shares(network))
    fitted: list[str] = []
    ample: list[str] = []
    for link, emitter in _rated(network):
        section = network.links[link].section
        if section.design_flow_l_h or section.design_flow_kg_h or section.return_c is not None:
            continue
        if not _is_sized_for_it(emitter, section.given_radiator, network):
            flow_m3_s, excess = _own_flow(emitter)
            choices[*network.links[link].path, "design_flow_l_h"] = float(f"{flow_m3_s / L_H:.3g}")
            (ample if excess > _AMPLE else fitted).append(section.id)
    own = tr(
        "The design flow follows from the radiator's own output and return temperature, "
        "within {least:g} to {most:g} times the usual flow.",
        least=_LEAST_FLOW,
        most=_MOST_FLOW,
    )
    large = tr(
        "The radiator gives more than the load even at its least flow, so its thermostat must throttle it."
    )
    notes = in_sections(fitted + ample, "own-flow", own, "note") + in_sections(
        ample, "radiator-ample", large, "note"
    )
    return draft.choosing(choices), notes


def _shares(network: Network) -> Iterator[tuple[KeyPath, object]]:
    """Radiators share a room by their outputs, so the shares are written down before any is picked."""
    sharing = {
        link: emitter
        for link, emitter in network.contents.emitters.items()
        if emitter.room and emitter.kind != "floor" and not network.links[link].section.load_w
    }
    members = Counter(emitter.room for emitter in network.contents.emitters.values())
    unpicked = {emitter.room for emitter in sharing.values() if emitter.assumed}
    for link, emitter in sharing.items():
        if members[emitter.room] > 1 and emitter.room in unpicked:
            yield (*network.links[link].path, "load_w"), max(round(emitter.load_w, 1), 1.0)


def _rated(network: Network) -> Iterator[tuple[int, Emitter]]:
    """Those whose flow is their own. In a one-pipe loop, one radiator's flow sets the next one's inlet."""
    emitters = network.contents.emitters
    rated = {link: e for link, e in emitters.items() if e.kind == "radiator" and not e.assumed}
    if not rated or network.installation.layout == "two-pipe" or not _feed_one_another(network):
        yield from rated.items()


def _feed_one_another(network: Network) -> bool:
    """Whether some terminal's outlet leads to a terminal's inlet, past no source and no terminal."""
    system, terminals = network.system, network.terminals
    apart = system.closed.copy()
    apart[[*terminals, *network.heat_sources]] = True
    groups = system.groups(~apart)
    return len({*groups[system.start[terminals]], *groups[system.end[terminals]]}) != 2


def _is_sized_for_it(emitter: Emitter, radiator: Radiator, network: Network) -> bool:
    """It is what would be picked: it gives the load at the usual flow, and the next smaller would not."""
    share = emitter.output_at_w(emitter.return_c) / emitter.load_w
    smaller = 1.0
    if radiator.id and not radiator.rated_w:
        lengths_m = network.installation.design.radiators.lengths_m
        if radiator.sections:
            smaller = (radiator.sections - 1) / radiator.sections
        elif radiator.length_m in lengths_m:
            smaller = max((m for m in lengths_m if m < radiator.length_m), default=0.0) / radiator.length_m
    return share >= _JUST_ENOUGH[0] and share * smaller <= _JUST_ENOUGH[1]


def _own_flow(emitter: Emitter) -> tuple[float, float]:
    """The flow, and how many times what it needs its least flow is."""
    usual_m3_s, usual_k = emitter.design_flow_m3_s, emitter.supply_c - emitter.return_c
    mean_k = float(needed_mean_k(emitter.load_w, emitter.rated_w, emitter.exponent))
    drop_k = max(cooling_k(emitter.supply_c - emitter.room_c, mean_k), usual_k / _MOST_FLOW)
    least_m3_s = max(_LEAST_FLOW * usual_m3_s, min(_LEAST_FLOW_M3_S, usual_m3_s))
    needed_m3_s = usual_m3_s * usual_k / drop_k
    return max(needed_m3_s, least_m3_s), least_m3_s / needed_m3_s
