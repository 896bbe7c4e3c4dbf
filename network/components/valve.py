"""Valves from the catalogue, check valves and shut sections."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, ClassVar

from pydantic import Field

from ...catalogue.model import Kind as CatalogueKind
from ...core import later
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

if TYPE_CHECKING:
    from ..assembly.prepared import Network

VALVE_KEYS = ("valve", "lockshield")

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
