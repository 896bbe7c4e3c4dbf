"""A made-up house of a given size, for those who know only that, and the pump that its design picks."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from pydantic import Field

from ..catalogue import Catalogue
from ..core import HOUR, KWH, Document, tr
from ..network.engine import Machine
from ..network.model import AUTO, Energy, Installation, PumpMode
from .basis.prices import price_of
from .pipeline import design

MOST_RADIATORS = 40
MOST_AREA_M2 = 500
M2_A_RADIATOR = 13

Case = Literal["easy", "typical", "demanding"]


class _Habits(NamedTuple):
    load_w_m2: float
    supply_c: float
    return_c: float
    gradient_pa_m: float
    pump_mode: PumpMode


# Assumptions, not a survey: from a well insulated house with wide pipes to a poor one with narrow pipes.
_HABITS: dict[Case, _Habits] = {
    "easy": _Habits(45, 70, 50, 100, "proportional-pressure"),
    "typical": _Habits(60, 70, 60, 150, "constant-pressure"),
    "demanding": _Habits(100, 65, 55, 200, "constant-pressure"),
}
TYPICAL = _HABITS["typical"]
_ROOM_SHARES = (1.4, 1.0, 0.6)  # of the mean load
_TAILS_M = (6, 4, 3, 7, 5)
_RADIATORS_A_BRANCH = 5
_LARGEST_VALVE_LOAD_W = 3000  # in the demanding house, so that a radiator and a valve can be found
_BOILER_ROOM = {"ball-valve": 4, "strainer": 1, "check-valve": 1}
_BOILER_KV, _BOILER_W = 2.5, 10_000  # a larger boiler has a wider waterway


class HouseSize(NamedTuple):
    radiators: int
    area_m2: float

    @classmethod
    def of(cls, radiators: int | None, area_m2: float | None) -> "HouseSize":
        """From either or both. A large area has more radiators than the few that may be named."""
        area_m2 = area_m2 or M2_A_RADIATOR * (radiators or 1)
        fewest = math.ceil(area_m2 * _HABITS["demanding"].load_w_m2 / _LARGEST_VALVE_LOAD_W)
        return cls(max(radiators or round(area_m2 / M2_A_RADIATOR), fewest), area_m2)


class HousePump(Document):
    """The electronic pump that the design of one made-up house picks."""

    case: Case
    load_w: float
    supply_c: float
    return_c: float
    flow_l_h: float
    head_m: float
    pump: str = Field(description="A catalogue id.")
    pump_class: str
    mode: PumpMode
    mean_w: float = Field(description="Its real draw over the EU circulator profile; an estimate.")
    example_price: float | None = Field(description="Made up, in PLN.")


def typical_house(size: HouseSize, energy: Energy | None = None, case: Case = "typical") -> Installation:
    """Two pipes of copper with thermostatic valves. Pipes, settings, radiators and the pump are left open."""
    habits = _HABITS[case]
    load_w, boiler = habits.load_w_m2 * size.area_m2, tr("boiler")
    kv = round(_BOILER_KV * max(1.0, load_w / _BOILER_W), 1)
    return Installation.model_validate(
        {
            "name": tr("A guessed house (radiators: {count})", count=size.radiators),
            "layout": "two-pipe",
            "fluid": {"supply_c": habits.supply_c, "return_c": habits.return_c},
            "energy": energy or Energy(),
            "pipe_series": "copper",
            "tees": AUTO,
            "design": {"target_gradient_pa_m": habits.gradient_pa_m, "pump_mode": habits.pump_mode},
            "plant": {"id": tr("boiler room"), "at": boiler, "pump": AUTO, "kv": kv, "guessed": True},
            "sections": list(_sections(boiler, size.radiators, load_w)),
        }
    )


def house_pumps(size: HouseSize, catalogue: Catalogue) -> list[HousePump]:
    """For each of the three houses that a catalogue pump can serve, from the easiest."""
    found = (_house_pump(size, case, catalogue, catalogue.change_mark()) for case in _HABITS)
    return [pump for pump in found if pump]


def _sections(boiler: str, radiators: int, load_w: float) -> Iterator[dict[str, Any]]:
    main = tr("main")
    yield _run(main, boiler, 5, elbows=6) | {"parts_once": _BOILER_ROOM}
    branches = [
        tr("branch-{number}", number=at + 1) for at in range(math.ceil(radiators / _RADIATORS_A_BRANCH))
    ]
    for at, branch in enumerate(branches):
        yield _run(branch, main, 4 + 2 * at, elbows=2)
    shares = [_ROOM_SHARES[at % len(_ROOM_SHARES)] for at in range(radiators)]
    for at, share in enumerate(shares):
        name, branch = tr("room-{number}", number=at + 1), branches[at * len(branches) // radiators]
        room = {"load_w": round(load_w * share / sum(shares), -1), "valve": "danfoss-ra-n-15"}
        yield _run(name, branch, _TAILS_M[at % len(_TAILS_M)], elbows=3) | room


def _run(name: str, start: str, length_m: float, *, elbows: int) -> dict[str, Any]:
    run = {"id": name, "from": start, "to": name, "pipe": AUTO, "length_m": length_m, "guessed": True}
    return run | {"parts": {"elbow": elbows}}


@lru_cache(maxsize=300)
def _house_pump(size: HouseSize, case: Case, catalogue: Catalogue, _change_mark: str) -> HousePump | None:
    house, habits = typical_house(size, case=case), _HABITS[case]
    result = design(house, catalogue)
    duty = result.duties[0]
    kwh = result.season.electrical_kwh_per_year
    if duty.catalogue_id is None or kwh is None:
        return None
    pump = catalogue.get(duty.catalogue_id)
    head_dm = 20 * round(Machine.of(pump).head_at_rest_m / 2)  # classes go in steps of 2 m
    price = price_of(house, pump)
    return HousePump(
        case=case,
        load_w=habits.load_w_m2 * size.area_m2,
        supply_c=habits.supply_c,
        return_c=habits.return_c,
        flow_l_h=duty.flow_l_h,
        head_m=duty.head_m,
        pump=pump.id,
        pump_class=f"{pump.dn or 25:g}-{head_dm}",
        mode=habits.pump_mode,
        mean_w=kwh * KWH / HOUR / result.season.hours,
        example_price=price.amount if price else None,
    )
