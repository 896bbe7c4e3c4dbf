"""The results on rooms and heated floors."""

from pydantic import Field

from ..core import Document, Problem
from .model.building import ElementKind


class ElementLoss(Document):
    """loss_w = area_m2 · (u_w_m2k + bridges_w_m2k) · difference_k."""

    kind: ElementKind | None
    beyond: str = Field(description="A word such as outside, or a room's id; empty where a number is given.")
    area_m2: float
    u_w_m2k: float
    u_guessed: bool = Field(description="It is an estimate by the year built.")
    bridges_w_m2k: float
    difference_k: float
    loss_w: float


class RoomResult(Document):
    id: str
    name: str
    storey: str | None
    room_c: float
    area_m2: float | None
    transmission_w: float | None = Field(description="None where the file gives the load.")
    ventilation_w: float | None
    load_w: float
    u_w: float
    low_w: float = Field(description="Of the 95 % range, from estimated spreads.")
    high_w: float
    load_w_m2: float | None
    heated_floor_w: float = Field(description="Left out of load_w: a heated floor's water makes it good.")
    elements: list[ElementLoss]


class LoadDoubt(Document):
    cause: str
    name: str
    half_width_w: float = Field(description="Of the building's 95 % range, from this cause alone.")


class LoadsResult(Document):
    """Design heat loads, after EN 12831."""

    name: str
    outdoor_c: float | None
    rooms: list[RoomResult]
    total_w: float = Field(description="Without the heat that passes from room to room.")
    u_w: float
    low_w: float
    high_w: float
    area_m2: float | None
    load_w_m2: float | None
    heated_floors_w: float = Field(description="Left out of total_w; the source must give it too.")
    doubts: list[LoadDoubt] = Field(description="From the largest.")
    warnings: list[Problem]


class FloorResult(Document):
    """A heated floor, after EN 1264."""

    id: str
    room: str | None
    area_m2: float
    spacing_m: float
    loops: int
    loop_length_m: float = Field(description="Of each loop, with both its leads.")
    loop_loss_pa: float = Field(description="In that pipe, without the valves.")
    supply_c: float = Field(description="That it is designed for.")
    design_flow_kg_h: float = Field(description="Of all its loops together.")
    design_loop_l_min: float = Field(description="To set on each loop's flow meter.")
    loop_l_min: float
    load_w: float
    output_w: float = Field(description="Upwards, at the flow that it gets.")
    output_w_m2: float
    limit_w_m2: float = Field(description="At which its warmest line reaches surface_max_c.")
    downward_w: float
    surface_c: float = Field(description="The mean.")
    surface_max_c: float
    shortfall_w: float = Field(description="What it cannot give of its load, at its design flow.")
    made_up_w: float = Field(description="What radiators in its room are to give.")
