"""Valves from the catalogue, check valves, shut sections, and the open valves of EPANET."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, ClassVar

import networkx as nx
import numpy as np
from pydantic import Field

from ...catalogue.model import Kind as CatalogueKind
from ...core import Problem, later, tr
from ...physics.arrays import Floats
from ...physics.constants import FOOT_M
from ...physics.flow import pressure_of_head_pa
from ..seam.keys import (
    AS_KEYS,
    AS_TEXT,
    EITHER,
    CatalogueId,
    Keys,
    Name,
)
from ..seam.kind import Item, Kind, Pick, Role, Symbol
from ..seam.resolver import Resolver
from ..solver.laws import Drop, OwnLaw

if TYPE_CHECKING:
    from ..analysis.solution import Solution
    from ..assembly.prepared import Network

VALVE_KEYS = ("valve", "lockshield")

_OPEN_LAW = "open_valve"
_OPEN_HEAD_S_M2 = 1e-6 / FOOT_M**2  # EPANET's 10⁻⁶ ft for each ft³/s, which is 0.01 Pa at 100 L/s

_SETTABLE: tuple[CatalogueKind, ...] = (
    "thermostatic-valve",
    "radiator-valve",
    "balancing-valve",
    "lockshield-valve",
)
_OTHERS: tuple[CatalogueKind, ...] = ("globe-valve", "gate-valve", "ball-valve", "check-valve")

_BOW_TIE = '<path d="M-8-5.5L8 5.5V-5.5L-8 5.5z"{}/>'
_CHECK_VALVE = Symbol(20, later("Check valve"), 7, 6, '<path d="M-7-6L6 0-7 6zM6.5-6V6"/>', points=True)
_SHUT = Symbol(30, later("Shut off"), 8, 6, _BOW_TIE.format(' fill="{ink}"'))
_VALVE = Symbol(50, later("Valve"), 8, 6, _BOW_TIE.format(""))
_HEAD = '<path d="M0 0V-8"/><rect x="-4" y="-14" width="8" height="6" rx="1.5"/>'
_RADIATOR_VALVE = Symbol(50, later("Radiator valve"), 8, 14, _HEAD + _VALVE.markup)


class Valve(Keys):
    id: CatalogueId
    setting: Name | None = Field(None, description="Fully open when left out.")


ValveChoice = Annotated[Annotated[CatalogueId, AS_TEXT] | Annotated[Valve, AS_KEYS], EITHER]


def valve_of(given: Valve | str) -> Valve:
    return given if isinstance(given, Valve) else Valve.model_construct(id=given)


class ValveKind(Kind):
    valve: ValveChoice | None = None
    lockshield: ValveChoice | None = Field(None, description="A second valve, in series with `valve`.")
    closed: bool = False
    check: bool = Field(False, description="Flow passes only from `from` to `to`.")

    headings: ClassVar = {
        "valve": later("Valve"),
        "valve.setting": later("Valve setting"),
        "lockshield": later("Lockshield valve"),
        "lockshield.setting": later("Lockshield setting"),
        "closed": later("Section closed"),
        "check": later("One-way"),
    }
    picks: ClassVar = {"valve": Pick(_SETTABLE + _OTHERS), "lockshield": Pick(_SETTABLE[::-1] + _OTHERS)}

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        for key in VALVE_KEYS:
            for link, given in resolver.having(key).items():
                valve = valve_of(given)
                resolver.add_part(link, (key,), valve.id, 1.0, valve.setting)
        resolver.contents.one_way[list(resolver.having("check"))] = True
        resolver.contents.closed[list(resolver.having("closed"))] = True
        if resolver.installation.friction == "epanet":
            _add_open_valves(resolver)

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        if _OPEN_LAW in solution.system.laws.own:
            message = tr(
                "These open valves form a loop with no loss, so how they share the flow is arbitrary. "
                "Give each its minor loss."
            )
            yield from solution.system.found_in(_in_lossless_loops(solution), "lossless-loop", message)

    def materials(self, network: "Network", link: int) -> Iterator[tuple[Item, float]]:
        return ((Item(valve_of(given).id), 1) for given in (self.valve, self.lockshield) if given)

    def symbols(self, role: Role) -> Iterator[Symbol]:
        present = (
            (_CHECK_VALVE, self.check),
            (_SHUT, self.closed),
            (_RADIATOR_VALVE if role == "terminal" else _VALVE, self.valve),
            (_VALVE._replace(place=70), self.lockshield),
        )
        return (symbol for symbol, is_there in present if is_there)


def _linear_drop(flow: Floats, slope_pa_s_m3: Floats) -> Drop:
    return Drop(slope_pa_s_m3 * flow, slope_pa_s_m3)


def _add_open_valves(resolver: Resolver) -> None:
    """A bore with a ζ of 0 and no length keeps a trace of resistance. That is no part, so it has no row."""
    ducts = resolver.contents.ducts
    links = np.flatnonzero((resolver.numbers("zeta") == 0) & (ducts.length_m == 0) & (ducts.area_m2 > 0))
    if links.size:
        slope = np.full((links.size, 1), pressure_of_head_pa(_OPEN_HEAD_S_M2, resolver.liquid.density_kg_m3))
        resolver.contents.laws[_OPEN_LAW] = OwnLaw(links, _linear_drop, (slope,))


def _in_lossless_loops(solution: "Solution") -> list[int]:
    """The open valves that share a flow by that trace alone."""
    system, trace_pa = solution.system, solution.own_loss_pa(_OPEN_LAW)
    links = np.flatnonzero((trace_pa > 0) & np.isclose(solution.minor_loss_pa, trace_pa, atol=0)).tolist()
    ends = {link: (system.start[link], system.end[link]) for link in links}
    bridges = set(map(frozenset, nx.bridges(nx.MultiGraph(list(ends.values())))))
    return [link for link in links if frozenset(ends[link]) not in bridges]
