"""Loads, and the radiators that serve them."""

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Annotated, ClassVar

from pydantic import Field

from ...catalogue import Component
from ...core import HOUR, L_H, Fault, Number, Problem, later, tr
from ...physics.heating.radiators import USUAL_EXPONENT, output_share
from ...physics.liquids import Liquid
from ..seam.keys import AS_KEYS, AS_TEXT, EITHER, CatalogueId, Celsius, Keys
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
_HEAT_KEYS = ("radiator", "load_w", "design_flow_l_h", "design_flow_kg_h")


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
    design_flow_l_h: Number | None = Field(None, ge=0.1, le=1e8)
    design_flow_kg_h: Number | None = Field(None, ge=0.1, le=1e8)
    supply_c: Celsius | None = Field(None, description="That this terminal is designed for.")
    return_c: Celsius | None = None

    headings: ClassVar = {
        "load_w": later("Load [W]"),
        "room_c": later("Room [°C]"),
        "design_flow_l_h": later("Design flow [L/h]"),
        "design_flow_kg_h": later("Design flow [kg/h]"),
        "supply_c": later("Own supply [°C]"),
        "return_c": later("Own return [°C]"),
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
        return bool(self.load_w or self.design_flow_l_h or self.design_flow_kg_h)

    @property
    def given_radiator(self) -> Radiator:
        return (
            self.radiator
            if isinstance(self.radiator, Radiator)
            else Radiator.model_construct(id=self.radiator)
        )

    @classmethod
    def faults(cls, installation: "Installation") -> Iterator[Fault]:
        loads = {index: section for index, section in enumerate(installation.sections) if section.is_terminal}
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
        for link in sorted({link for key in _HEAT_KEYS for link in resolver.having(key)}):
            section = resolver.sections[link]
            name = section.given_radiator.id
            component = resolver.component(link, ("radiator",), name) if name else None
            if section.is_terminal:
                resolver.contents.emitters[link] = section.emitter(
                    resolver.installation, component, resolver.liquid
                )

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        sections = enumerate(link.section for link in solution.network.links)
        yield from solution.system.found_in(
            [link for link, section in sections if section.radiator and not section.is_terminal],
            "no-effect",
            tr("A radiator with no load_w is left out of the heat balance. Add the room's load."),
        )

    def emitter(self, installation: "Installation", component: Component | None, liquid: Liquid) -> Emitter:
        radiator, fluid = self.given_radiator, installation.given_fluid
        room_c = installation.room_c_of(self)
        supply_c = self.supply_c or fluid.supply_c or 0.0
        return_c = self.return_c or fluid.return_c or 0.0
        heat_j_m3_k = liquid.density_kg_m3 * (liquid.heat_capacity_j_kg_k or 1.0)
        flow_m3_s = (self.design_flow_l_h or 0.0) * L_H or (
            self.design_flow_kg_h or 0.0
        ) / HOUR / liquid.density_kg_m3
        load_w = self.load_w or flow_m3_s * heat_j_m3_k * (supply_c - return_c)
        if flow_m3_s:
            return_c = supply_c - load_w / (flow_m3_s * heat_j_m3_k)
        elif supply_c > return_c:
            flow_m3_s = load_w / (heat_j_m3_k * (supply_c - return_c))
        exponent = radiator.exponent or stored_number(component, "exponent", USUAL_EXPONENT)
        rated = partial(Emitter, load_w, room_c, supply_c, return_c, exponent, design_flow_m3_s=flow_m3_s)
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
        if self.is_terminal:
            yield RADIATOR


@lru_cache(maxsize=256)
def _design_share(inlet_k: float, outlet_k: float, exponent: float) -> float:
    return float(output_share(max(inlet_k, _LEAST_EXCESS_K), max(outlet_k, _LEAST_EXCESS_K), exponent))
