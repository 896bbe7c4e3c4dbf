"""Terminals: a load or a room, and the radiator, floor or coil that serves it."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, ClassVar

from pydantic import Field

from ...catalogue import Component
from ...core import HOUR, L_H, Fault, Number, Problem, later, quoted, suggestion, tr
from ...core.fields import filled_rows, having
from ..seam.keys import AS_KEYS, AS_TEXT, AUTO, EITHER, CatalogueId, Celsius, Name
from ..seam.kind import Item, Kind, Pick, Role, Symbol
from ..seam.resolver import Resolver
from ..thermal.duties import Wish, settled
from ..thermal.emitters import Emitter
from .floor import Floor, lay_in_parallel
from .radiator import NONE, Radiator

if TYPE_CHECKING:
    from ..analysis.solution import Solution
    from ..assembly.prepared import Network
    from ..model.envelope import RoomLoad
    from ..model.installation import Installation, Section

_BOX = '<rect x="-21" y="-14" width="42" height="28" rx="2" fill="#f3f5f7"/>'
_RIBS = '<path d="M-14-9V9M-7-9V9M0-9V9M7-9V9M14-9V9" stroke-width="1"/>'
_MEANDER = (
    '<path d="M-17-9H13a3 3 0 0 1 0 6H-13a3 3 0 0 0 0 6H13a3 3 0 0 1 0 6H-17" fill="none" stroke-width="1"/>'
)
_ZIGZAG = '<path d="M-21 0H-14L-10-8-3 8 3-8 10 8 14 0H21" fill="none" stroke-width="1"/>'
RADIATOR = Symbol(60, later("Radiator or other load"), 21, 14, _BOX + _RIBS)
_FLOOR = Symbol(60, later("Heated floor"), 21, 14, _BOX + _MEANDER)
_COIL = Symbol(60, later("Coil or heat exchanger"), 21, 14, _BOX + _ZIGZAG)

TERMINAL_KEYS = ("load_w", "room", "floor", "design_flow_l_h", "design_flow_kg_h")

_NO_RADIATOR = Radiator.model_construct()
_USUAL_BORE_M = 0.012


class EmitterKind(Kind):
    load_w: Number | None = Field(None, ge=1, le=1e8)
    radiator: Annotated[Annotated[CatalogueId, AS_TEXT] | Annotated[Radiator, AS_KEYS], EITHER] | None = None
    room_c: Number | None = Field(None, ge=-30, le=60)
    room: Name | None = Field(None, description="The id of the room whose load it shares.")
    design_flow_l_h: Number | None = Field(None, ge=0.1, le=1e8)
    design_flow_kg_h: Number | None = Field(None, ge=0.1, le=1e8)
    supply_c: Celsius | None = Field(None, description="That this terminal is designed for.")
    return_c: Celsius | None = None
    floor: Floor | None = None

    headings: ClassVar = {
        "load_w": later("Load [W]"),
        "room_c": later("Room [°C]"),
        "room": later("In the room"),
        "design_flow_l_h": later("Design flow [L/h]"),
        "design_flow_kg_h": later("Design flow [kg/h]"),
        "supply_c": later("Own supply [°C]"),
        "return_c": later("Own return [°C]"),
        "radiator": later("Radiator"),
        "radiator.length_m": later("Radiator length [m]"),
        "radiator.sections": later("Radiator's sections"),
        "radiator.rated_w": later("Radiator at 75/65/20 °C [W]"),
        "radiator.rated_at": later("Or rated at, such as 90/70/20"),
        "radiator.exponent": later("Radiator exponent"),
        "radiator.water_l": later("Radiator water [L]"),
        "radiator.form": later("Form of radiator"),
        "radiator.max_length_m": later("Longest radiator [m]"),
        "radiator.max_height_mm": later("Highest radiator [mm]"),
        "radiator.existing": later("Existing radiator"),
        "floor.area_m2": later("Heated floor [m²]"),
        "floor.spacing_m": later("Pipe spacing [m]"),
        "floor.loops": later("Loops"),
        "floor.covering_m2k_w": later("Floor covering [m²·K/W]"),
        "floor.cover_m": later("Screed above the pipe [m]"),
        "floor.screed_w_m_k": later("Screed's conductivity [W/(m·K)]"),
        "floor.pipe_w_m_k": later("Floor pipe's conductivity [W/(m·K)]"),
        "floor.below_c": later("Below the floor [°C]"),
        "floor.down_m2k_w": later("Resistance under the pipes [m²·K/W]"),
        "floor.surface_max_c": later("Warmest floor surface [°C]"),
    }
    picks: ClassVar = {"radiator": Pick(("radiator",), exclusive=True)}

    @property
    def is_terminal(self) -> bool:
        """It gives off heat, and in the two-pipe layout joins supply to return."""
        return bool(self.load_w or self.room or self.floor or self.design_flow_l_h or self.design_flow_kg_h)

    @property
    def given_radiator(self) -> Radiator:
        if isinstance(self.radiator, Radiator):
            return self.radiator
        return _NO_RADIATOR if self.radiator in (None, NONE) else Radiator.model_construct(id=self.radiator)

    @property
    def in_parallel(self) -> int:
        """How many times it is laid side by side, with its valves: a floor's loops."""
        return self.floor.loop_count if self.floor else 1

    @property
    def is_coil(self) -> bool:
        return not self.floor and (self.radiator == NONE or self.given_radiator.id == NONE)

    @classmethod
    def faults(cls, installation: "Installation") -> Iterator[Fault]:
        yield from installation.envelope().faults() if installation.rooms else ()
        terminals = having(installation.sections, *TERMINAL_KEYS)
        fluid = installation.given_fluid
        is_left_open = fluid.temperature_c is None and any(section.floor for section in terminals.values())
        if terminals and fluid.supply_c is None and fluid.return_c is None and not is_left_open:
            message = tr("A load or a design flow needs the fluid's supply_c and return_c. Add them.")
            yield Fault(("fluid",), "fluid", message)
        if terminals and fluid.density_kg_m3 and not fluid.heat_capacity_j_kg_k:
            yield Fault(("fluid",), "fluid", tr("A load_w needs your fluid's heat_capacity_j_kg_k. Add it."))
        areas_m2 = {room.id: room.area_m2 for room in installation.rooms}
        for index, section in terminals.items():
            for key, code, message in section._own_faults(areas_m2):
                yield Fault(("sections", index, *key), code, message)

    def _own_faults(self, areas_m2: dict[str, float | None]) -> Iterator[Fault]:
        if self.design_flow_l_h and self.design_flow_kg_h:
            message = tr("Give design_flow_l_h or design_flow_kg_h, but not both.")
            yield Fault(("design_flow_kg_h",), "two-flows", message)
        if self.floor and self.radiator not in (None, NONE):
            message = tr("Give the radiator a section of its own, with the same 'room' as the floor.")
            yield Fault(("radiator",), "floor-and-radiator", message)
        if self.room and self.room not in areas_m2:
            message = tr("There is no room {name} under 'rooms'.", name=quoted(self.room))
            yield Fault(("room",), "unknown-room", message + suggestion(self.room, list(areas_m2)[:2000]))
        elif self.floor and not (self.floor.area_m2 or areas_m2.get(self.room or "")):
            yield Fault(("floor",), "no-area", tr("Give the floor's area_m2, or a room that has one."))

    @classmethod
    def resolve(cls, resolver: Resolver) -> None:
        installation, liquid = resolver.installation, resolver.liquid
        links = filled_rows(resolver.contents.written.get(key, ()) for key in ("radiator", *TERMINAL_KEYS))
        is_sound = installation.rooms and not any(installation.envelope().faults())
        rooms = installation.room_loads() if is_sound else {}
        zones, wishes = installation.mixer_zones() if links else {}, {}
        for link in links:
            section = resolver.sections[link]
            name = None if section.is_coil else section.given_radiator.id
            component = resolver.component(link, ("radiator",), name) if name else None
            circuit = zones.get(section.start) or installation.given_fluid
            if section.is_terminal and circuit.supply_c is not None and circuit.return_c is not None:
                room = rooms.get(section.room or "")
                wishes[link] = _wish(resolver, link, (circuit.supply_c, circuit.return_c), room, component)
        heat_j_m3_k = liquid.density_kg_m3 * (liquid.heat_capacity_j_kg_k or 1.0)
        loads_w = {name: room.load_w for name, room in rooms.items()}
        resolver.contents.emitters = settled(wishes, loads_w, heat_j_m3_k)
        for link, emitter in resolver.contents.emitters.items():
            _check(resolver, link, emitter, loads_w.get(emitter.room or "", 1.0))
        if resolver.having("floor"):
            if installation.given_fluid.supply_c is None:
                resolver.contents.undecided.append(("fluid",))
            lay_in_parallel(resolver)

    @classmethod
    def warnings(cls, solution: "Solution") -> Iterator[Problem]:
        sections = solution.network.sections_with("radiator", "supply_c", "return_c")
        idle = {link: section for link, section in sections.items() if not section.is_terminal}
        yield from solution.system.found_in(
            [link for link, section in idle.items() if section.radiator],
            "no-effect",
            tr("A radiator with no load_w is left out of the heat balance. Add the room's load."),
        )
        yield from solution.system.found_in(
            [link for link, section in idle.items() if not section.radiator],
            "no-effect",
            tr("supply_c and return_c count only where there is a load. To cool a branch, give it a mixer."),
        )

    def materials(self, network: "Network", link: int) -> Iterator[tuple[Item, float]]:
        if self.radiator and not (self.is_coil or self.floor or self.given_radiator.existing):
            radiator = self.given_radiator
            size = radiator.size_words() if radiator.id else tr("{rated:g} W", rated=radiator.rated_w or 0.0)
            units = radiator.units(network.contents.components.get(radiator.id or ""))
            name = later("Radiator given in the file")
            yield Item(radiator.id or "", "radiator", name, size, metres_each=units or 1.0), 1

    def symbols(self, role: Role) -> Iterator[Symbol]:
        if self.is_terminal:
            yield _FLOOR if self.floor else _COIL if self.is_coil else RADIATOR


def _wish(
    resolver: Resolver,
    link: int,
    circuit_c: tuple[float, float],
    room: "RoomLoad | None",
    component: Component | None,
) -> Wish:
    section, (supply_c, return_c) = resolver.sections[link], circuit_c
    if section.supply_c is not None:  # alone, it keeps the circuit's drop
        supply_c, return_c = section.supply_c, section.supply_c - (supply_c - return_c)
    usual_c = room.room_c if room else resolver.installation.design.room_c
    rated_w, source = section.given_radiator.rating(component)
    mass_flow_m3_s = (section.design_flow_kg_h or 0.0) / HOUR / resolver.liquid.density_kg_m3
    emitter = Emitter(
        load_w=section.load_w or 0.0,
        room_c=usual_c if section.room_c is None else section.room_c,
        supply_c=supply_c,
        return_c=return_c if section.return_c is None else section.return_c,
        exponent=section.given_radiator.exponent_of(component),
        rated_w=rated_w,
        source=source,
        assumed=not rated_w,
        design_flow_m3_s=(section.design_flow_l_h or 0.0) * L_H or mass_flow_m3_s,
        room=section.room,
    )
    if section.floor:
        emitter = _as_floor(resolver, link, section, section.floor, emitter, room)
    elif section.is_coil:
        emitter = emitter._replace(kind="coil", exponent=section.given_radiator.exponent or 1.0)
    return Wish(emitter, own_return=section.return_c is not None)


def _as_floor(
    resolver: Resolver, link: int, section: "Section", floor: Floor, emitter: Emitter, room: "RoomLoad | None"
) -> Emitter:
    for key in ("spacing_m", "loops"):
        if getattr(floor, key) == AUTO:
            resolver.leave_open(link, "floor", key)
    if section.pipe is None:
        resolver.leave_open(link, "pipe")
    bore_m = float(resolver.contents.ducts.diameter_m[link])
    pipe = resolver.contents.components.get(section.pipe) if isinstance(section.pipe, str) else None
    slab = floor.slab(emitter.room_c, room, pipe, _USUAL_BORE_M if math.isnan(bore_m) else bore_m)
    if slab.surface_max_c <= emitter.room_c:
        message = tr("The floor must be warmer than the room. Raise surface_max_c.")
        resolver.fault(link, ("floor", "surface_max_c"), "implausible", message)
    return emitter.on(slab)._replace(source=tr("after EN 1264"))


def _check(resolver: Resolver, link: int, emitter: Emitter, room_w: float) -> None:
    section = resolver.sections[link]
    has_own_flow = section.design_flow_l_h or section.design_flow_kg_h
    if emitter.supply_c <= emitter.room_c:
        message = tr(
            "Water at {supply_c:g} °C cannot heat a room at {room_c:g} °C. Correct supply_c or room_c.",
            supply_c=emitter.supply_c,
            room_c=emitter.room_c,
        )
        resolver.fault(link, (), "supply-below-room", message)
    elif section.return_c is not None and section.return_c >= emitter.supply_c:
        resolver.fault(
            link, ("return_c",), "fluid", tr("supply_c must be above return_c. Swap or correct them.")
        )
    elif has_own_flow and emitter.return_c <= emitter.room_c and (section.load_w or section.room):
        message = tr(
            "This flow cannot carry {load:.0f} W: its water would cool below the room. Raise the flow.",
            load=emitter.load_w,
        )
        resolver.fault(link, (), "flow-too-small", message)
    elif room_w < 1 and not section.load_w:
        message = tr("Its room needs no heat. Give the room its outer walls, or this section a load_w.")
        resolver.fault(link, ("room",), "no-load", message)
