"""Each room's load, from what it loses heat through, with what each guess may be off by."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...core import Fault, tr
from ...physics.heating import loads
from .building import FACTORS, Building, ElementKind, Room, RoomElement, room_name_faults

USUAL_HEIGHT_M = 2.6
USUAL_AIR_CHANGES_PER_H = 0.5
USUAL_BRIDGES_W_M2K = 0.10

# U-values in W/(m²·K), from the year given. Until 1982 they are TABULA's unrenovated Polish houses, and
# then the greatest that Polish regulations allowed, both quoted second-hand. Floors on the ground before
# 1998 are TABULA's, and the wall of 1998 lies midway between the limits for layered and solid walls.
_COLUMNS = ("wall", "roof", "floor", "ground", "window", "door")
_U_FROM_YEAR = {
    0: (1.55, 0.70, 2.2, 2.2, 5.0, 5.1),
    1946: (1.55, 0.60, 1.8, 1.8, 5.0, 4.5),
    1967: (1.03, 0.50, 1.6, 1.6, 2.6, 4.0),
    1983: (0.75, 0.45, 1.16, 1.4, 2.6, 2.6),
    1992: (0.55, 0.30, 0.60, 1.0, 2.6, 2.6),
    1998: (0.40, 0.30, 0.60, 0.60, 2.6, 2.6),
    2009: (0.30, 0.25, 0.45, 0.45, 1.8, 2.6),
    2014: (0.25, 0.20, 0.25, 0.30, 1.3, 1.7),
    2017: (0.23, 0.18, 0.25, 0.30, 1.1, 1.5),
    2021: (0.20, 0.15, 0.25, 0.30, 0.9, 1.3),
}
_INNER_U_W_M2K = 1.5  # an estimate, for whatever parts two heated rooms

# Standard uncertainties as shares of the value, all estimates. One guess errs alike in every room.
_GUESSED_U, _GIVEN_U, _GUESSED_BRIDGES, _GUESSED_FACTOR = 0.20, 0.05, 0.30, 0.20
_GUESSED_AIR, _GIVEN_AIR, _GUESSED_HEIGHT = 0.25, 0.10, 0.05
_GUESSED_WALLS = 0.25


class Loss(NamedTuple):
    """Through one element."""

    kind: ElementKind | None
    beyond: str  # a word of FACTORS, a room's id, or nothing where a number stands for it
    area_m2: float
    u_w_m2k: float
    u_guessed: bool
    bridges_w_m2k: float
    difference_k: float
    loss_w: float
    stays_inside: bool  # it goes to another room, so the building does not lose it
    doubts: Mapping[str, float]  # standard uncertainties in W, by their cause


class RoomLoad(NamedTuple):
    room: Room
    room_c: float
    losses: list[Loss]  # without the part of the floor that is heated
    heated_floor: list[Loss]  # the water makes these good directly, so they are no load on the room
    volume_m3: float
    ventilation_w: float
    air_doubts: Mapping[str, float]
    below_c: float | None  # None where the room does not say what lies below it
    floor_u_w_m2k: float | None

    @property
    def transmission_w(self) -> float:
        return sum(loss.loss_w for loss in self.losses)

    @property
    def load_w(self) -> float:
        return self.transmission_w + self.ventilation_w if self.room.load_w is None else self.room.load_w


class Envelope:
    """The rooms of a building. `loads` needs them to have no `faults`."""

    def __init__(self, building: Building | None, rooms: list[Room], usual_room_c: float) -> None:
        self.building, self.rooms = building or Building(), rooms
        self.room_c = {room.id: usual_room_c if room.room_c is None else room.room_c for room in rooms}
        self._outdoor_c = self.building.design_outdoor_c or 0.0

    def faults(self) -> Iterator[Fault]:
        yield from room_name_faults(self.rooms)
        worked_out = {index: room for index, room in enumerate(self.rooms) if room.load_w is None}
        if worked_out and self.building.design_outdoor_c is None:
            message = tr("Room loads need the building's climate_zone (I to V) or outdoor_c. Add one.")
            yield Fault(("building",), "no-climate", message)
        elements = (element for room in worked_out.values() for element in _elements(room))
        if not self.building.year_built and any(self._needs_a_year(element) for element in elements):
            message = tr("Add the building's year_built, or give each element its u_w_m2k.")
            yield Fault(("building",), "no-year", message)
        for index, room in worked_out.items():
            if room.outer_wall_m is not None and (room.window_m2 or 0) > room.outer_wall_m * height_m(room):
                message = tr("The windows are larger than the outer wall. Correct window_m2 or outer_wall_m.")
                yield Fault(("rooms", index, "window_m2"), "implausible", message)

    def loads(self, heated_floor_m2: Mapping[str, float]) -> dict[str, RoomLoad]:
        return {room.id: self._load(room, heated_floor_m2.get(room.id, 0.0)) for room in self.rooms}

    def _load(self, room: Room, heated_m2: float) -> RoomLoad:
        room_c, building = self.room_c[room.id], self.building
        if room.load_w is not None:
            known = room.below and (building.design_outdoor_c is not None or self._is_heated(room.below))
            below_c = room_c - self._difference_k(room.id, room.below or "") if known else None
            return RoomLoad(room, room_c, [], [], 0.0, 0.0, {}, below_c, None)
        elements = _elements(room)
        floors = [element for element in elements if element.kind == "floor"]
        heated = min(heated_m2 / sum(floor.area_m2 for floor in floors), 1.0) if floors else 0.0
        shares = [1 - heated if element.kind == "floor" else 1.0 for element in elements]
        losses = [
            self._loss(room, e, share) for e, share in zip(elements, shares, strict=True) if share > 1e-9
        ]
        heated_floor = [self._loss(room, floor, heated) for floor in floors if heated]
        below_c, floor_u = (room_c if room.below else None), None
        if floors:
            largest = self._loss(room, max(floors, key=lambda floor: floor.area_m2), 1.0)
            below_c = room_c - largest.difference_k
            floor_u = None if largest.u_guessed and largest.stays_inside else largest.u_w_m2k
        volume_m3 = room.volume_m3 or (room.area_m2 or 0.0) * height_m(room)
        return RoomLoad(
            room, room_c, losses, heated_floor, volume_m3, *self._air(room, volume_m3), below_c, floor_u
        )

    def _air(self, room: Room, volume_m3: float) -> tuple[float, dict[str, float]]:
        changes = _first(room.air_changes_per_h, self.building.air_changes_per_h)
        difference_k = (self.room_c[room.id] - self._outdoor_c) * (1 - self.building.heat_recovery)
        lost_w = loads.ventilation_w(
            volume_m3, USUAL_AIR_CHANGES_PER_H if changes is None else changes, difference_k
        )
        doubts = {"air": lost_w * _GUESSED_AIR} if changes is None else {"given-air": lost_w * _GIVEN_AIR}
        if not (room.height_m or room.volume_m3):
            doubts["height"] = lost_w * _GUESSED_HEIGHT
        return lost_w, doubts

    def _loss(self, room: Room, element: RoomElement, share: float) -> Loss:
        building, room_c, area_m2 = self.building, self.room_c[room.id], element.area_m2 * share
        beyond = self._beyond(room.id, element)
        if element.beyond_c is not None:
            difference_k = room_c - element.beyond_c
        elif element.factor is not None:
            difference_k = element.factor * (room_c - self._outdoor_c)
        else:
            difference_k = self._difference_k(room.id, beyond)
        inside = self._is_room(room.id, beyond)
        u_w_m2k = element.u_w_m2k or self._usual_u(element)
        given_bridges = _first(element.thermal_bridge_w_m2k, building.thermal_bridge_w_m2k)
        bridges = USUAL_BRIDGES_W_M2K if given_bridges is None else given_bridges
        whole_u = u_w_m2k + bridges
        if beyond == "ground" and building.slab_m2 and building.slab_perimeter_m and not inside:
            # The soil's resistance is shown as a smaller difference, so that each row still multiplies out.
            with_soil = loads.ground_u_w_m2k(whole_u, building.slab_m2, building.slab_perimeter_m)
            difference_k = (
                loads.ground_difference_k(room_c, building.mean_outdoor_c or 0.0) * with_soil / whole_u
            )
        loss_w = loads.transmission_w(area_m2, whole_u, difference_k)
        cause, spread = ("given-u", _GIVEN_U) if element.u_w_m2k else (str(element.kind), _GUESSED_U)
        doubts = {cause: loss_w * u_w_m2k / whole_u * spread}
        if given_bridges is None:
            doubts["bridges"] = loss_w * bridges / whole_u * _GUESSED_BRIDGES
        if not inside and FACTORS.get(beyond, 1.0) < 1:
            doubts["ground" if beyond == "ground" else "unheated"] = loss_w * _GUESSED_FACTOR
        if room.guessed and element.kind in ("wall", "window") and element not in room.elements:
            doubts["walls"] = loss_w * _GUESSED_WALLS
        guessed = element.u_w_m2k is None
        return Loss(
            element.kind, beyond, area_m2, u_w_m2k, guessed, bridges, difference_k, loss_w, inside, doubts
        )

    def _beyond(self, own: str, element: RoomElement) -> str:
        if element.beyond is None:
            return "outside" if element.beyond_c is None and element.factor is None else ""
        return element.beyond if self._is_room(own, element.beyond) else element.beyond.lower()

    def _is_room(self, own: str, name: str) -> bool:
        """A room's id goes before a word, so that a room may be called 'attic'."""
        return name in self.room_c and name != own

    def _is_heated(self, name: str) -> bool:
        return name in self.room_c or name.lower() in ("heated", "neighbour")

    def _difference_k(self, own: str, beyond: str) -> float:
        if self._is_room(own, beyond):
            return self.room_c[own] - self.room_c[beyond]
        return FACTORS[beyond.lower()] * (self.room_c[own] - self._outdoor_c)

    def _needs_a_year(self, element: RoomElement) -> bool:
        return not (element.u_w_m2k or self._is_heated(element.beyond or ""))

    def _usual_u(self, element: RoomElement) -> float:
        if not self._needs_a_year(element):
            return _INNER_U_W_M2K
        row = _U_FROM_YEAR[max(year for year in _U_FROM_YEAR if year <= (self.building.year_built or 0))]
        on_ground = element.kind == "floor" and (element.beyond or "").lower() == "ground"
        return row[_COLUMNS.index("ground" if on_ground else element.kind or "wall")]


def height_m(room: Room) -> float:
    return room.height_m or (
        room.volume_m3 / room.area_m2 if room.volume_m3 and room.area_m2 else USUAL_HEIGHT_M
    )


def summed(doubts: Iterator[Mapping[str, float]]) -> dict[str, float]:
    """One cause adds up with its sign."""
    total: dict[str, float] = {}
    for cause, watts in (entry for each in doubts for entry in each.items()):
        total[cause] = total.get(cause, 0.0) + watts
    return total


def combined_w(doubts: Mapping[str, float]) -> float:
    """Different causes are independent."""
    return math.hypot(*doubts.values())


def _elements(room: Room) -> list[RoomElement]:
    """Those of the quick form, and then those written out."""
    window_m2 = room.window_m2 or 0.0
    quick: list[tuple[ElementKind, float, str | None]] = [
        ("wall", (room.outer_wall_m or 0.0) * height_m(room) - window_m2, "outside"),
        ("window", window_m2, "outside"),
        ("roof", room.area_m2 or 0.0, room.above),
        ("floor", room.area_m2 or 0.0, room.below),
    ]
    made = [
        RoomElement.model_construct(kind=kind, area_m2=area_m2, beyond=beyond)
        for kind, area_m2, beyond in quick
        if area_m2 > 0 and beyond and beyond.lower() != "heated"
    ]
    return [*made, *room.elements]


def _first(*given: float | None) -> float | None:
    return next((value for value in given if value is not None), None)
