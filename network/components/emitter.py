"""Loads, and the radiators that serve them."""

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Annotated, ClassVar

from pydantic import Field

from ...catalogue import Component
from ...core import Fault, Number, Problem, later, tr
from ...physics.heating.radiators import USUAL_EXPONENT, output_share
from ..seam.keys import AS_KEYS, AS_TEXT, EITHER, CatalogueId, Keys
from ..seam.kind import Item, Kind, Pick, Role, Symbol
from ..seam.resolver import Resolver
from ..seam.value_choice import stored, stored_number
from ..thermal.emitters import Emitter

if TYPE_CHECKING:
    from ..analysis.solution import Solution
    from ..assembly.prepared import Network
    from ..model.installation import Installation

RADIATOR = Symbol(
    60,
    later("Radiator or other load"),
    21,
    14,
    '<rect x="-21" y="-14" width="42" height="28" rx="2" fill="#f3f5f7"/>'
    '<path d="M-14-9V9M-7-9V9M0-9V9M7-9V9M14-9V9" stroke-width="1"/>',
)

_LEAST_EXCESS_K = 0.1


class Radiator(Keys):
    """A catalogue radiator with its length, or any radiator by its output at 75/65/20 °C."""

    id: CatalogueId | None = None
    length_m: Number | None = Field(None, ge=0.05, le=30)
    rated_w: Number | None = Field(None, ge=1, le=1e7)
    exponent: Number | None = Field(None, ge=1, le=2)
    water_l: Number | None = Field(None, ge=0, le=1e5)


class EmitterKind(Kind):
    load_w: Number | None = Field(None, ge=1, le=1e8)
    radiator: Annotated[Annotated[CatalogueId, AS_TEXT] | Annotated[Radiator, AS_KEYS], EITHER] | None = None
    room_c: Number | None = Field(None, ge=-30, le=60)

    headings: ClassVar = {
        "load_w": later("Load [W]"),
        "room_c": later("Room [°C]"),
        "radiator": later("Radiator"),
        "radiator.length_m": later("Radiator length [m]"),
        "radiator.rated_w": later("Radiator at 75/65/20 °C [W]"),
        "radiator.exponent": later("Radiator exponent"),
        "radiator.water_l": later("Radiator water [L]"),
    }
    picks: ClassVar = {"radiator": Pick(("radiator",), exclusive=True)}

    @property
    def is_terminal(self) -> bool:
        """It gives off heat, and in the two-pipe layout joins supply to return."""
        return self.load_w is not None

    @property
    def given_radiator(self) -> Radiator:
        return (
            self.radiator
            if isinstance(self.radiator, Radiator)
            else Radiator.model_construct(id=self.radiator)
        )

    @classmethod
    def faults(cls, installation: "Installation") -> Iterator[Fault]:
        loads = {index: section for index, section in enumerate(installation.sections) if section.load_w}
        fluid = installation.given_fluid
        if loads and fluid.supply_c is None and fluid.return_c is None:
            message = tr("A load_w needs the fluid's supply_c and return_c. Add them.")
            yield Fault(("fluid",), "fluid", message)
        if loads and fluid.density_kg_m3 and not fluid.heat_capacity_j_kg_k:
            yield Fault(("fluid",), "fluid", tr("A load_w needs your fluid's heat_capacity_j_kg_k. Add it."))
        for index, section in loads.items():
            if fluid.supply_c is not None and (room_c := installation.room_c_of(section)) >= fluid.supply_c:
                message = tr(
                    "Water at {supply_c:g} °C cannot heat a room at {room_c:g} °C. "
                    "Correct supply_c or room_c.",
                    supply_c=fluid.supply_c,
                    room_c=room_c,
                )
                yield Fault(("sections", index), "supply-below-room", message)

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        for link in sorted(resolver.having("radiator") | resolver.having("load_w")):
            section = resolver.sections[link]
            name = section.given_radiator.id
            component = resolver.component(link, ("radiator",), name) if name else None
            if section.load_w:
                resolver.contents.emitters[link] = section.emitter(resolver.installation, component)

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        sections = enumerate(link.section for link in solution.network.links)
        yield from solution.system.found_in(
            [link for link, section in sections if section.radiator and not section.load_w],
            "no-effect",
            tr("A radiator with no load_w is left out of the heat balance. Add the room's load."),
        )

    def emitter(self, installation: "Installation", component: Component | None) -> Emitter:
        radiator, fluid, load_w = self.given_radiator, installation.given_fluid, self.load_w or 0.0
        room_c = installation.room_c_of(self)
        supply_c = fluid.supply_c or 0.0
        return_c = fluid.return_c or 0.0
        exponent = radiator.exponent or stored_number(component, "exponent", USUAL_EXPONENT)
        rated = partial(Emitter, load_w, room_c, supply_c, return_c, exponent)
        if radiator.rated_w:
            return rated(radiator.rated_w, tr("installation file"))
        if radiator.length_m and (output := stored(component, "output_w_per_m")):
            return rated((output.value or 0.0) * radiator.length_m, output.source)
        share = _design_share(supply_c - room_c, return_c - room_c, exponent)
        return rated(load_w / share, tr("assumed to match the load"), assumed=True)

    def materials(self, network: "Network", link: int) -> Iterator[tuple[Item, float]]:
        if self.radiator:
            radiator = self.given_radiator
            size = tr("{length:g} m", length=radiator.length_m) if radiator.length_m else ""
            size = size if radiator.id else tr("{rated:g} W", rated=radiator.rated_w or 0.0)
            name = later("Radiator given in the file")
            yield Item(radiator.id or "", "radiator", name, size, metres_each=radiator.length_m or 1.0), 1

    def symbols(self, role: Role) -> Iterator[Symbol]:
        if self.load_w:
            yield RADIATOR


@lru_cache(maxsize=256)
def _design_share(inlet_k: float, outlet_k: float, exponent: float) -> float:
    return float(output_share(max(inlet_k, _LEAST_EXCESS_K), max(outlet_k, _LEAST_EXCESS_K), exponent))
