"""`loads`: each room's design heat load, with its breakdown and its range."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from ...core import Fault, Level, Problem, later, listed, tr
from ..assembly.prepared import refuse
from ..model.doubts import doubts_about
from ..model.envelope import USUAL_HEIGHT_M, RoomLoad, combined_w, summed
from ..model.installation import Installation
from ..room_results import ElementLoss, LoadDoubt, LoadsResult, RoomResult

_COVERAGE = 1.96
_MOST_USUAL_W_M2 = 350
_WORTH_HEATING_W = 100

_CAUSES = {
    "wall": later("Guessed U-value of the walls"),
    "window": later("Guessed U-value of the windows"),
    "door": later("Guessed U-value of the doors"),
    "roof": later("Guessed U-value of roofs and ceilings"),
    "floor": later("Guessed U-value of the floors"),
    "given-u": later("U-values as given"),
    "bridges": later("Guessed thermal bridges"),
    "ground": later("Temperature of the ground"),
    "unheated": later("Temperature of unheated spaces"),
    "air": later("Guessed air changes"),
    "given-air": later("Air changes as given"),
    "walls": later("Guessed outer walls and windows"),
    "height": later("Guessed height of the rooms"),
}


def room_loads(installation: Installation) -> LoadsResult:
    """Each room's design heat load, after EN 12831. It needs `rooms`, and no sections."""
    if not installation.rooms:
        message = tr("There are no rooms to work out. 'zetaflow init --example rooms' writes an example.")
        raise refuse(installation, [Fault(("rooms",), "no-rooms", message)])
    if faults := list(installation.envelope().faults()):
        raise refuse(installation, faults)
    result = loads_of(installation)
    return result.model_copy(update={"warnings": [*doubts_about(installation), *result.warnings]})


def loads_of(installation: Installation) -> LoadsResult:
    """Of rooms that have no faults."""
    loads = list(installation.room_loads().values())
    rooms = list(map(_room_result, loads))
    inside_w = sum(loss.loss_w for load in loads for loss in load.losses if loss.stays_inside)
    total_w = sum(room.load_w for room in rooms) - inside_w
    doubts = summed(each for load in loads for each in _doubts(load, with_neighbours=False))
    area_m2 = sum(room.area_m2 or 0.0 for room in rooms) if all(room.area_m2 for room in rooms) else None
    return LoadsResult(
        name=installation.name,
        outdoor_c=installation.building.design_outdoor_c if installation.building else None,
        rooms=rooms,
        total_w=total_w,
        **_range(total_w, doubts),
        area_m2=area_m2,
        load_w_m2=total_w / area_m2 if area_m2 else None,
        heated_floors_w=sum(x.loss_w for load in loads for x in load.heated_floor if not x.stays_inside),
        doubts=[
            LoadDoubt(cause=cause, name=tr(_CAUSES[cause]), half_width_w=_COVERAGE * abs(watts))
            for cause, watts in sorted(doubts.items(), key=lambda doubt: -abs(doubt[1]))
            if watts
        ],
        warnings=[*_warnings(installation, loads), *_assumptions(installation, loads)],
    )


def _doubts(load: RoomLoad, *, with_neighbours: bool) -> Iterator[Mapping[str, float]]:
    yield load.air_doubts
    yield from (loss.doubts for loss in load.losses if with_neighbours or not loss.stays_inside)


def _range(load_w: float, doubts: Mapping[str, float]) -> dict[str, float]:
    u_w = combined_w(doubts)
    return {"u_w": u_w, "low_w": load_w - _COVERAGE * u_w, "high_w": load_w + _COVERAGE * u_w}


def _room_result(load: RoomLoad) -> RoomResult:
    room, is_given = load.room, load.room.load_w is not None
    return RoomResult(
        id=room.id,
        name=room.called,
        storey=room.storey,
        room_c=load.room_c,
        area_m2=room.area_m2,
        transmission_w=None if is_given else load.transmission_w,
        ventilation_w=None if is_given else load.ventilation_w,
        load_w=load.load_w,
        **_range(load.load_w, summed(_doubts(load, with_neighbours=True))),
        load_w_m2=load.load_w / room.area_m2 if room.area_m2 else None,
        heated_floor_w=sum(loss.loss_w for loss in load.heated_floor),
        elements=[ElementLoss.model_validate(loss._asdict()) for loss in load.losses],
    )


def _in_rooms(loads: list[RoomLoad], code: str, message: str, level: Level = "warning") -> Iterator[Problem]:
    names = [load.room.called for load in loads]
    if names:
        shown, ids = listed(names), tuple(load.room.id for load in loads)
        where = tr("room {name}", name=shown) if len(names) == 1 else tr("rooms {names}", names=shown)
        yield Problem(code=code, where=where, message=message, level=level, rooms=ids)


def _warnings(installation: Installation, loads: list[RoomLoad]) -> Iterator[Problem]:
    yield from _in_rooms(
        [load for load in loads if load.room.area_m2 and load.load_w > _MOST_USUAL_W_M2 * load.room.area_m2],
        "load-implausible",
        tr("The load is above {most} W/m². Check the areas and the U-values.", most=_MOST_USUAL_W_M2),
    )
    yield from _in_rooms(
        [x for x in loads if x.room.load_w is None and x.room.outer_wall_m is None and not x.room.elements],
        "no-walls",
        tr("No wall is counted. Give outer_wall_m (0 for an inner room), or the elements."),
    )
    own_w = defaultdict(list)
    for section in installation.sections:
        own_w[section.room].append(section.load_w)
    if installation.sections:
        yield from _in_rooms(
            [load for load in loads if load.room.id not in own_w and load.load_w > _WORTH_HEATING_W],
            "room-unheated",
            tr("No section heats this room. Name it under 'room' in a radiator's or a floor's section."),
        )
    fixed_w = {room: sum(filter(None, watts)) for room, watts in own_w.items() if all(watts)}
    yield from _in_rooms(
        [load for load in loads if fixed_w.get(load.room.id, load.load_w) < 0.95 * load.load_w - 1],
        "room-short",
        tr("The load_w of its sections add up to less than the room needs. Raise or remove them."),
    )


def _assumptions(installation: Installation, loads: list[RoomLoad]) -> Iterator[Problem]:
    worked_out = [load for load in loads if load.room.load_w is None]
    yield from _in_rooms(
        [load for load in worked_out if not (load.room.height_m or load.room.volume_m3)],
        "height-assumed",
        tr("No height_m is given, so {height:g} m is assumed.", height=USUAL_HEIGHT_M),
        "note",
    )
    yield from _in_rooms(
        [x for x in worked_out if not (x.room.elements or (x.room.above and x.room.below))],
        "neighbours-assumed",
        tr("Where 'above' or 'below' is left out, a heated room is assumed there."),
        "note",
    )
    yield from _in_rooms(
        [x for x in loads if x.room.load_w is not None and (x.room.elements or x.room.outer_wall_m)],
        "no-effect",
        tr("Its load_w is used, and its walls and elements are passed over."),
        "note",
    )
    if worked_out and installation.building and installation.building.heat_recovery:
        message = tr("Heat recovery is counted on all the air, as an estimate. Leaks recover nothing.")
        yield Problem(code="recovery-assumed", where="building", message=message, level="note")
