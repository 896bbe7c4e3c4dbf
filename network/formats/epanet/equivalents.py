"""The regulators and the friction laws of a network that EPANET has too."""

from collections.abc import Iterator
from typing import NamedTuple

from ....core import KPA, L_H, M3_H
from ...assembly.prepared import Network
from ...components.regulator import NAMES, is_ideal
from ...solver.laws import PIPE_LAW
from .links import STIFF_L_H_PER_KPA, WALLS


class Valve(NamedTuple):
    link: int
    law: str  # the own law that it stands for
    type: str
    setting: float  # in m, or in m³/h
    resistance: float  # when fully open


def valves_of(network: Network) -> Iterator[Valve]:
    laws = network.system.laws
    for key in NAMES:
        for at, link in enumerate(laws.own[key].links.tolist() if key in laws.own else ()):
            given, numbers = network.links[link].section.regulator(key), laws.own[key].numbers
            if key == "flow_limit":
                yield Valve(link, key, "FCV", given.flow_l_h * L_H / M3_H, numbers[0][at, 0])
            elif key == "dp_control" and is_ideal(given):
                kind = "PRV" if given.holds == "outlet" else "PSV"
                yield Valve(link, key, kind, given.set_kpa * KPA / laws.pa_per_m, numbers[0][at, 0])
            elif key == "overflow" and is_ideal(given) and given.l_h_per_kpa == STIFF_L_H_PER_KPA:
                yield Valve(link, key, "PBV", given.opens_kpa * KPA / laws.pa_per_m, numbers[-1][at, 0])


def formula_of(network: Network) -> str:
    """A file has one formula, so an empirical one serves only if every pipe follows it."""
    used = {basis.quantity for basis in network.terms.bases if basis.law == PIPE_LAW}
    if network.system.laws.follows_friction_law.any():
        return "D-W"
    return next((formula for formula, key in WALLS.items() if used == {key}), "D-W")
