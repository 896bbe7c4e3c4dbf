"""The building and its rooms, as the installation file gives them."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ...core import Fault, Number, quoted, refusal, suggestion, tr
from ..seam.keys import Celsius, Keys, Name

# Poland's design outdoor temperatures, by the national annex to PN-EN 12831, quoted from hvacr.pl.
OUTDOOR_C = {"I": -16.0, "II": -18.0, "III": -20.0, "IV": -22.0, "V": -24.0}
YEAR_MEAN_C = {"I": 7.7, "II": 7.9, "III": 7.6, "IV": 6.9, "V": 5.5}

# What may lie beyond an element, and the share of the outdoor difference across it. After EN 12831-1,
# annex B, quoted second-hand. An attic is one under an uninsulated roof, and a cellar has no openings.
FACTORS = {
    "outside": 1.0,
    "roof": 1.0,
    "attic": 0.9,
    "unheated": 0.5,
    "cellar": 0.5,
    "ground": 0.3,
    "neighbour": 0.3,
    "heated": 0.0,
}
POLISH_BEYOND = {
    **dict.fromkeys(("zewnątrz", "na zewnątrz"), "outside"),
    **dict.fromkeys(("dach", "stropodach"), "roof"),
    "strych": "attic",
    "nieogrzewane": "unheated",
    "piwnica": "cellar",
    "grunt": "ground",
    "sąsiad": "neighbour",
    "ogrzewane": "heated",
}
_POLISH_KINDS = {"ściana": "wall", "okno": "window", "drzwi": "door", "dach": "roof", "podłoga": "floor"}
MOST_ROOMS = 20_000

ElementKind = Literal["wall", "window", "door", "roof", "floor"]


def _roman(zone: object) -> object:
    by_number = {str(number): name for number, name in enumerate(OUTDOOR_C, 1)}
    written = str(zone).strip().upper().removesuffix(".0")
    return by_number.get(written, written)


def _in_english(kind: object) -> object:
    return _POLISH_KINDS.get(kind.strip().lower(), kind) if isinstance(kind, str) else kind


Area = Annotated[Number, Field(gt=0, le=1e6)]
AirChanges = Annotated[Number, Field(ge=0, le=50)]
Bridges = Annotated[Number, Field(ge=0, le=1, description="Added to each U-value.")]


class Building(Keys):
    outdoor_c: Number | None = Field(None, ge=-60, le=20, description="The design outdoor temperature.")
    climate_zone: Annotated[Literal["I", "II", "III", "IV", "V"], BeforeValidator(_roman)] | None = None
    year_built: int | None = Field(None, ge=1000, le=2100, description="Gives the U-values left out.")
    air_changes_per_h: AirChanges | None = None
    thermal_bridge_w_m2k: Bridges | None = None
    heat_recovery: Number = Field(0, ge=0, le=1, description="The share won back from the air.")
    slab_m2: Area | None = Field(None, description="With its perimeter, for a closer loss to the ground.")
    slab_perimeter_m: Number | None = Field(None, gt=0, le=1e5, description="The part along outer walls.")
    year_mean_c: Number | None = Field(None, ge=-20, le=30, description="Outdoors; by default the zone's.")

    @model_validator(mode="after")
    def _one_climate(self) -> Self:
        if self.climate_zone and self.outdoor_c not in (None, OUTDOOR_C[self.climate_zone]):
            raise refusal("climate", tr("outdoor_c and climate_zone differ. Keep one of them."))
        if (self.slab_m2 or self.slab_perimeter_m) and not (
            self.slab_m2 and self.slab_perimeter_m and self.mean_outdoor_c is not None
        ):
            message = tr("Give slab_m2 and slab_perimeter_m together, with climate_zone or year_mean_c.")
            raise refusal("slab", message)
        return self

    @property
    def mean_outdoor_c(self) -> float | None:
        return YEAR_MEAN_C.get(self.climate_zone or "") if self.year_mean_c is None else self.year_mean_c

    @property
    def design_outdoor_c(self) -> float | None:
        return OUTDOOR_C[self.climate_zone] if self.climate_zone else self.outdoor_c


class RoomElement(Keys):
    """A wall, window, door, roof or floor of a room. A ceiling counts as a roof."""

    kind: Annotated[ElementKind, BeforeValidator(_in_english)] | None = Field(
        None, description="Needed where u_w_m2k is left out."
    )
    area_m2: Area = Field(description="Net: a wall without its windows and doors.")
    u_w_m2k: Number | None = Field(None, gt=0, le=10, description="By default that of year_built.")
    thermal_bridge_w_m2k: Bridges | None = None
    beyond: Name | None = Field(None, description="outside (the default), ground, unheated, or a room's id.")
    beyond_c: Celsius | None = None
    factor: Number | None = Field(None, ge=-2, le=2, description="Its share of the outdoor difference.")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.beyond, self.beyond_c, self.factor).count(None) < 2:
            raise refusal("beyond", tr("Give only one of beyond, beyond_c and factor."))
        if not (self.kind or self.u_w_m2k):
            raise refusal("element", tr("Give the element's kind, or its u_w_m2k."))
        return self


class Room(Keys):
    """Its load is given, or follows from its elements, or from the quick form with any further elements."""

    id: Name
    name: str = Field("", max_length=200)
    storey: Name | None = None
    room_c: Number | None = Field(None, ge=-30, le=60)
    area_m2: Area | None = None
    height_m: Number | None = Field(None, ge=1, le=50)
    volume_m3: Number | None = Field(None, gt=0, le=1e7)
    air_changes_per_h: AirChanges | None = None
    load_w: Number | None = Field(None, ge=0, le=1e8)
    outer_wall_m: Number | None = Field(None, ge=0, le=1e4, description="Its length, windows included.")
    window_m2: Number | None = Field(None, ge=0, le=1e5)
    guessed: bool = Field(False, description="outer_wall_m and window_m2 are guesses.")
    above: Name | None = Field(None, description="roof, attic, unheated, heated, or a room's id.")
    below: Name | None = Field(None, description="ground, cellar, unheated, heated, outside, or a room's id.")
    elements: list[RoomElement] = Field(default_factory=list, max_length=200)

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        if self.load_w is None and not (self.area_m2 or self.volume_m3 or self.air_changes_per_h == 0):
            raise refusal("room-size", tr("Give the room's area_m2 or volume_m3, or else its load_w."))
        if self.load_w is None and (self.above or self.below) and not self.area_m2:
            raise refusal("room-size", tr("'above' and 'below' need the room's area_m2. Add it."))
        return self

    @property
    def called(self) -> str:
        return self.name or self.id


def room_name_faults(rooms: list[Room]) -> Iterator[Fault]:
    ids: set[str] = set()
    for index, room in enumerate(rooms):
        if room.id in ids:
            message = tr("The id {name} is used twice. Rename one.", name=quoted(room.id))
            yield Fault(("rooms", index, "id"), "duplicate-id", message)
        ids.add(room.id)
    for index, room in enumerate(rooms):
        named: dict[tuple[str | int, ...], str | None] = {("above",): room.above, ("below",): room.below}
        named |= {("elements", at, "beyond"): element.beyond for at, element in enumerate(room.elements)}
        for key, name in named.items():
            if name and (name not in ids or name == room.id) and name.lower() not in FACTORS:
                message = tr(
                    "{name} is neither another room's id nor one of: {words}.",
                    name=quoted(name),
                    words=", ".join(FACTORS),
                )
                hint = suggestion(name, [*FACTORS, *sorted(ids - {room.id})]) if len(ids) < 2000 else ""
                yield Fault(("rooms", index, *key), "unknown-room", message + hint)
