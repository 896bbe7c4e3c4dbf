"""From the few things that anyone knows of a house to an installation that `design` can finish.

What the sketch cannot say (pipe runs, outer walls, the source's loss) is estimated from the rooms' areas
and marked `guessed`. Every figure in this module is an estimate of what is usual, not a measurement.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ..core import Input, Number, later, quoted, refusal, tr
from ..network.model import AUTO, BATHROOM_C, Building, Installation, Room
from ..physics.heating.radiators import USUAL_EXPONENT, output_share

Dwelling = Literal["house", "flat", "top-flat", "ground-flat"]
HeatSource = Literal["condensing-boiler", "heat-pump", "other"]
Heating = Literal["radiator", "floor", "both"]
Runs = Literal["manifolds", "tees"]

STOREYS = {
    -1: later("Basement"),
    0: later("Ground floor"),
    1: later("First floor"),
    2: later("Second floor"),
    3: later("Third floor"),
}
# Supply and return of the radiators, in °C.
TEMPERATURES: dict[HeatSource, tuple[float, float]] = {
    "condensing-boiler": (55, 45),
    "heat-pump": (45, 38),
    "other": (70, 55),
}
RADIATOR_VALVE, FLOOR_METER = "danfoss-ra-n-15", "oventrop-multidis-sf-meter"
MOST_ROOMS = 60

# By Poland's technical conditions for buildings, § 134.
_ROOM_C = {"bath|shower|[łl]azienk": BATHROOM_C, "gara[gżz]": 5}
_USUAL_ROOM_C = 20
_COOLER_K = 5  # a storey that is this much cooler than a room takes heat from it
_STOREY_M = 2.9
_PERIMETER = 4.4  # times the root of a storey's inner area: a plan of 4 : 3 with its walls
_OUTER_SHARE_OF_A_FLAT = 0.5
_LEAST_SHARE = 0.05  # of a ceiling or a floor, that is worth a row of its own
_WINDOW_SHARE = 0.15  # of the floor
_LARGEST_RADIATOR_W = 3600  # at 75/65/20 °C
_GUESSED_W_M2 = 70  # gives a room an area, for its pipe run only
_SOURCE_KPA, _SOURCE_L_H = 8, 900
# That flow serves this load: a boiler is built to warm its water by 10 K, and a heat pump by 5 K.
_BOILER_W, _HEAT_PUMP_W = 10_000, 5000
_TILES_M2K_W = 0.015
_INSULATED_M2K_W, _POOR_FLOOR_W_M2K = 1.5, 0.6  # 5 cm of polystyrene, and a floor that has less


class SketchedRoom(Input):
    name: Annotated[str, Field(min_length=1, max_length=60)]
    storey: int = Field(0, ge=min(STOREYS), le=max(STOREYS))
    area_m2: Number | None = Field(None, ge=1, le=500)
    load_w: Number | None = Field(None, ge=20, le=50_000)
    room_c: Number | None = Field(None, ge=5, le=32)
    heating: Heating = "radiator"

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        if not self.area_m2 and self.heating != "radiator":
            raise refusal("room-size", tr("A heated floor needs the room's area. Add it."))
        if not (self.area_m2 or self.load_w):
            raise refusal("room-size", tr("Give the room's area or its load."))
        return self

    @property
    def warm_to_c(self) -> float | None:
        return self.room_c or usual_room_c(self.name)

    @property
    def plan_m2(self) -> float:
        return self.area_m2 or (self.load_w or 0.0) / _GUESSED_W_M2


class Sketch(Input):
    name: str = Field("", max_length=200)
    dwelling: Dwelling = "house"
    building: Building
    height_m: Number | None = Field(None, ge=1.8, le=8, description="Of the rooms.")
    source: HeatSource = "condensing-boiler"
    price_per_kwh: Number | None = Field(None, ge=0, le=1e6, description="Of the source's fuel.")
    least_flow_l_h: Number | None = Field(None, gt=0, le=20_000, description="It gets an overflow valve.")
    supply_c: Number | None = Field(None, ge=25, le=95)
    return_c: Number | None = Field(None, ge=20, le=90)
    rooms: list[SketchedRoom] = Field(min_length=1, max_length=MOST_ROOMS)
    runs: Runs = "manifolds"
    pipe_series: str = "multilayer"
    valve: str = RADIATOR_VALVE

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        names = [room.name.casefold() for room in self.rooms]
        if twice := next((room.name for room in self.rooms if names.count(room.name.casefold()) > 1), None):
            raise refusal("duplicate-id", tr("Two rooms are called {name}. Rename one.", name=quoted(twice)))
        if not self.building.year_built and not all(room.load_w for room in self.rooms):
            raise refusal("no-year", tr("Give the year built, or else every room's load."))
        supply_c, return_c = self.temperatures
        if return_c >= supply_c:
            raise refusal("temperatures", tr("The return must be cooler than the supply. Correct one."))
        return self

    @property
    def temperatures(self) -> tuple[float, float]:
        """A supply that is given alone keeps the usual drop."""
        usual_supply_c, usual_return_c = TEMPERATURES[self.source]
        supply_c = self.supply_c or usual_supply_c
        return supply_c, self.return_c or supply_c - (usual_supply_c - usual_return_c)


def usual_room_c(name: str) -> float | None:
    """None where the name says nothing of it."""
    return next((room_c for words, room_c in _ROOM_C.items() if re.search(words, name, re.IGNORECASE)), None)


def _guessed_walls(area_m2: float, storey_m2: float, outer_share: float) -> dict[str, Any]:
    """A room's keys: its share of the storey's outer wall, and its windows."""
    wall_m = outer_share * _PERIMETER * math.sqrt(storey_m2) * area_m2 / storey_m2
    window_m2 = min(_WINDOW_SHARE * area_m2, wall_m)
    return {"outer_wall_m": round(wall_m, 1), "window_m2": round(window_m2, 1), "guessed": True}


def rooms_of(sketch: Sketch) -> Installation:
    """The building and its rooms alone, for their loads."""
    storey_m2: dict[int, float] = defaultdict(float)
    for room in sketch.rooms:
        storey_m2[room.storey] += room.plan_m2
    rooms = [Room.model_validate(_room(sketch, room, storey_m2)) for room in sketch.rooms]
    return Installation(name=sketch.name, building=sketch.building, rooms=rooms)


def installation_of(sketch: Sketch) -> Installation:
    house = rooms_of(sketch)
    layout = _Pipework(sketch, house)
    source = {"kind": sketch.source} | sketch.model_dump(include={"price_per_kwh", "least_flow_l_h"})
    given = sketch.supply_c or sketch.return_c or any(room.heating != "floor" for room in sketch.rooms)
    return Installation.model_validate(
        {
            "name": sketch.name or tr("New design"),
            "layout": "two-pipe",
            # With floors alone, the design finds the lowest temperature that serves them.
            "fluid": dict(zip(("supply_c", "return_c"), sketch.temperatures, strict=True)) if given else None,
            "source": None if sketch.source == "other" else source,
            "building": house.building,
            "rooms": house.rooms,
            "pipe_series": sketch.pipe_series,
            "tees": AUTO,
            "plant": layout.plant,
            "nodes": layout.nodes,
            "sections": layout.sections,
        }
    )


def _room(sketch: Sketch, room: SketchedRoom, storey_m2: dict[int, float]) -> dict[str, Any]:
    keys: dict[str, Any] = {
        "id": room.name,
        "storey": tr(STOREYS[room.storey]),
        "room_c": room.warm_to_c,
        "area_m2": room.area_m2,
    }
    if room.load_w or not room.area_m2:
        return keys | {"load_w": room.load_w}
    outer_share = 1.0 if sketch.dwelling == "house" else _OUTER_SHARE_OF_A_FLAT
    keys |= _guessed_walls(room.area_m2, storey_m2[room.storey], outer_share)
    keys |= {"height_m": sketch.height_m, "above": "heated", "below": "heated", "elements": []}
    for key, kind, share, beyond in _cold_sides(sketch, room, storey_m2):
        if share > 1 - _LEAST_SHARE and "beyond" in beyond:
            keys[key] = beyond["beyond"]
        elif share > _LEAST_SHARE:
            keys["elements"].append({"kind": kind, "area_m2": round(share * room.area_m2, 1)} | beyond)
    return keys


def _cold_sides(
    sketch: Sketch, room: SketchedRoom, storey_m2: dict[int, float]
) -> Iterator[tuple[str, str, float, dict[str, Any]]]:
    """What a smaller storey leaves bare of the ceiling or the floor, every room of the larger one shares."""
    own_m2 = storey_m2[room.storey]
    over = min((storey for storey in storey_m2 if storey > room.storey), default=None)
    under = max((storey for storey in storey_m2 if storey < room.storey), default=None)
    covered, carried = (0.0 if at is None else min(storey_m2[at] / own_m2, 1.0) for at in (over, under))
    if sketch.dwelling in ("house", "top-flat"):
        yield "above", "roof", 1 - covered, {"beyond": "attic"}
    if sketch.dwelling in ("house", "ground-flat"):
        yield "below", "floor", 1 - carried, {"beyond": "ground" if sketch.dwelling == "house" else "cellar"}
    if under is not None:
        lower = [other for other in sketch.rooms if other.storey == under]
        mean_c = sum(other.plan_m2 * (other.warm_to_c or _USUAL_ROOM_C) for other in lower) / storey_m2[under]
        if mean_c <= min(room.warm_to_c or _USUAL_ROOM_C, _USUAL_ROOM_C) - _COOLER_K:
            yield "below", "floor", carried, {"beyond_c": round(mean_c)}


class _Pipework:
    """A riser from the source, and on each storey a manifold or a row of tees. Floors have manifolds."""

    def __init__(self, sketch: Sketch, house: Installation) -> None:
        self._sketch, self._loads = sketch, house.room_loads()
        self._taken = {room.name.casefold() for room in sketch.rooms}
        self._lowest = min(room.storey for room in sketch.rooms)
        self.nodes: dict[str, dict[str, Any]] = {}
        self.sections: list[dict[str, Any]] = []
        titles = {"heat-pump": tr("Heat pump"), "condensing-boiler": tr("Boiler")}
        source = self._free(titles.get(sketch.source) or tr("Heat source"))
        load_w = sum(load.load_w for load in self._loads.values())
        size = max(1.0, load_w / (_HEAT_PUMP_W if sketch.source == "heat-pump" else _BOILER_W))
        loss = {"kpa": _SOURCE_KPA, "at_l_h": round(_SOURCE_L_H * size, -1)}
        self.plant = {"id": source, "at": source, "pump": AUTO, "loss": loss, "guessed": True}
        self._lay(source)

    def _lay(self, source: str) -> None:
        with_radiators = [room for room in self._sketch.rooms if room.heating != "floor"]
        with_floors = [room for room in self._sketch.rooms if room.heating != "radiator"]
        fitted = {"parts": {"elbow": 2, "ball-valve": 1}, "parts_once": {"strainer": 1}}
        start = self._run(tr("Main"), source, 3, self._lowest, **fitted)
        if self._sketch.least_flow_l_h and self._sketch.source != "other":
            overflow = {"id": self._free(tr("Overflow")), "from": start, "bridge": True, "overflow": AUTO}
            self.sections.append(overflow)
        for at, rooms in self._storeys(start, with_radiators, later("Riser {storey}")):
            self._radiators(at, rooms)
        if with_radiators and with_floors:
            start = self._run(tr("Mixer"), start, 1, self._lowest, pump=AUTO, mixer={"kvs": AUTO})
        for at, rooms in self._storeys(start, with_floors, later("Floor riser {storey}")):
            self._floors(at, rooms)

    def _storeys(
        self, start: str, rooms: list[SketchedRoom], riser: str
    ) -> Iterator[tuple[str, list[SketchedRoom]]]:
        """Each storey's rooms, with the node at which the riser reaches them."""
        below = self._lowest
        for storey in sorted({room.storey for room in rooms}):
            if storey > below:
                name = tr(riser, storey=storey)
                start, below = self._run(name, start, _STOREY_M * (storey - below), storey), storey
            yield start, [room for room in rooms if room.storey == storey]

    def _radiators(self, start: str, rooms: list[SketchedRoom]) -> None:
        storey = rooms[0].storey
        radiators = [(room, name) for room in rooms for name in self._radiator_names(room)]
        if self._sketch.runs == "manifolds":
            start = self._manifold(later("Manifold {storey}"), start, storey)
        for place, (room, name) in enumerate(radiators, 1):
            if self._sketch.runs == "manifolds":
                length_m = self._reach_m(room) + math.sqrt(room.plan_m2) / 2
            elif place < len(radiators):
                junction = f"T{storey}.{place}"
                start, length_m = self._run(junction, start, math.sqrt(room.plan_m2), storey), 1.5
            else:
                length_m = math.sqrt(room.plan_m2) + 1.5
            self._run(name, start, length_m, storey, room=room.name, valve=self._sketch.valve)

    def _floors(self, start: str, rooms: list[SketchedRoom]) -> None:
        start = self._manifold(later("Floors {storey}"), start, rooms[0].storey)
        for room in rooms:
            name = tr("{room}, floor", room=room.name) if room.heating == "both" else room.name
            coil = {"room": room.name, "floor": self._floor(room), "lockshield": FLOOR_METER}
            self._run(name, start, self._reach_m(room), room.storey, pipe=None, parts=None, **coil)

    def _floor(self, room: SketchedRoom) -> dict[str, Any]:
        floor: dict[str, Any] = {"spacing_m": AUTO}
        # Under the usual covering a bathroom's floor is always short, unless a radiator makes that good.
        if usual_room_c(room.name) == BATHROOM_C and room.heating == "floor":
            floor["covering_m2k_w"] = _TILES_M2K_W
        # The year built tells of the old floor. A heated one is laid on insulation of its own.
        if (self._loads[room.name].floor_u_w_m2k or 0.0) > _POOR_FLOOR_W_M2K:
            floor["down_m2k_w"] = _INSULATED_M2K_W
        return floor

    def _radiator_names(self, room: SketchedRoom) -> list[str]:
        load, (supply_c, return_c) = self._loads[room.name], self._sketch.temperatures
        share = float(output_share(supply_c - load.room_c, return_c - load.room_c, USUAL_EXPONENT))
        is_alone = room.heating == "radiator" and share > 0
        count = min(math.ceil(load.load_w / (share * _LARGEST_RADIATOR_W)), 8) if is_alone else 1
        return [f"{room.name} {at + 1}" for at in range(count)] if count > 1 else [room.name]

    def _reach_m(self, room: SketchedRoom) -> float:
        """From the middle of the storey to the room."""
        return math.sqrt(sum(r.plan_m2 for r in self._sketch.rooms if r.storey == room.storey)) / 2

    def _manifold(self, title: str, start: str, storey: int) -> str:
        name = self._run(tr(title, storey=storey), start, 1.5, storey)
        self.nodes.setdefault(name, {})["manifold"] = True
        return name

    def _run(self, name: str, start: str, length_m: float, storey: int, **keys: Any) -> str:
        """Adds a section, and gives its name, which its far end has too."""
        name = name if name == keys.get("room") else self._free(name)
        length_m = max(1.0, round(2 * length_m) / 2)
        run = {"id": name, "from": start, "to": name, "pipe": AUTO, "length_m": length_m, "guessed": True}
        self.sections.append(run | {"parts": {"elbow": 2}} | keys)
        if storey > self._lowest:
            self.nodes[name] = {"elevation_m": round(_STOREY_M * (storey - self._lowest), 1)}
        return name

    def _free(self, name: str) -> str:
        while name.casefold() in self._taken:
            name += "′"
        self._taken.add(name.casefold())
        return name
