"""The installation file, as models. The unit of every number is in its key."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Discriminator,
    Field,
    PrivateAttr,
    Tag,
    model_validator,
)

from ...core.documents import Input
from ...core.language import tr
from ...core.problems import quoted
from ...core.validation import TYPED, Number, refusal, validate
from ...core.yaml_text import MOST_LIST_ENTRIES
from ...physics.friction import LawName
from ...physics.liquids import GLYCOL_HIGHEST_FRACTION, Glycol
from .design_block import Brief
from .keys import CatalogueId, Celsius, Keys, Name, PumpMode

FORMAT = 1
MOST_SECTIONS = MOST_LIST_ENTRIES
MOST_HEAD_M = 5000
AUTO = "auto"

Preference = Literal["reference", "measured", "correlation"]


def _not_in_metres(size_mm: float) -> float:
    if size_mm < 1:
        message = tr(
            "{size:g} mm is implausibly small. Were metres meant? Then write {mm:g}.",
            size=size_mm,
            mm=size_mm * 1000,
        )
        raise refusal("implausible", message)
    return size_mm


def _pair(point: object) -> object:
    if isinstance(point, list | tuple) and len(point) != 2:
        message = tr(
            "A point is [flow in L/h, head in m]. Inside [ ] a decimal comma splits a number: use a dot."
        )
        raise refusal("curve-point", message)
    return point


def _known_format(number: object) -> object:
    if str(number).removesuffix(".0") != str(FORMAT):
        raise refusal(
            "format",
            tr("This release reads format {known}. A higher one needs a newer Zetaflow.", known=FORMAT),
        )
    return FORMAT


def _auto_only(text: object) -> object:
    if isinstance(text, str) and text.lower() == AUTO:
        return AUTO
    message = tr(
        "Write auto, or say what {got} is: {{id: …}}, {{head_m: …}}, {{flow_l_h: …}} or {{curve: …}}.",
        got=quoted(text),
    )
    raise refusal("pump-keys", message)


def _text_or_keys(value: object) -> str:
    return "<keys>" if isinstance(value, dict | Input) else "<text>"


Millimetres = Annotated[Number, Field(gt=0, le=10_000), AfterValidator(_not_in_metres)]
LitresAnHour = Annotated[Number, Field(ge=0, le=1e9)]
Head = Annotated[Number, Field(ge=0, le=MOST_HEAD_M)]
Count = Annotated[Number, Field(ge=0, le=1e6)]
Point = Annotated[tuple[LitresAnHour, Annotated[Number, Field(ge=-5000, le=5000)]], BeforeValidator(_pair)]
_Text, _Keys, _Either = Tag("<text>"), Tag("<keys>"), Discriminator(_text_or_keys)


class Fluid(Keys):
    temperature_c: Celsius | None = None
    supply_c: Celsius | None = Field(None, description="With return_c; properties are taken at their mean.")
    return_c: Celsius | None = None
    glycol: Glycol | None = None
    glycol_fraction: Number | None = Field(None, ge=0, le=GLYCOL_HIGHEST_FRACTION, description="By mass.")
    density_kg_m3: Number | None = Field(None, ge=100, le=20_000)
    viscosity_pa_s: Number | None = Field(None, ge=1e-5, le=100)
    heat_capacity_j_kg_k: Number | None = Field(None, ge=100, le=20_000)
    vapour_pressure_kpa: Number | None = Field(None, ge=0, le=30_000, description="Absolute.")


class Energy(Keys):
    efficiency: Number = Field(0.7, ge=0.001, le=1)
    hours_per_year: Number = Field(4380, ge=0, le=8784)
    price_per_kwh: Number = Field(1, ge=0, le=1e6)
    currency: str = Field("PLN", min_length=1, max_length=12)


class Pipe(Keys):
    """A round pipe by its bore, a rectangular duct by its sides, or any duct by area and perimeter."""

    bore_mm: Millimetres | None = None
    width_mm: Millimetres | None = None
    height_mm: Millimetres | None = None
    area_mm2: Number | None = Field(None, ge=0.5, le=1e8)
    perimeter_mm: Number | None = Field(None, ge=1, le=1e6)
    roughness_mm: Number | None = Field(None, ge=0, le=100)

    def model_post_init(self, _: object) -> None:
        sides, outline = (self.width_mm, self.height_mm), (self.area_mm2, self.perimeter_mm)
        given = 4 - (sides + outline).count(None)
        if given != (0 if self.bore_mm else 2) or (given and not (all(sides) or all(outline))):
            raise refusal(
                "pipe-shape", tr("Give bore_mm, or width_mm and height_mm, or area_mm2 and perimeter_mm.")
            )
        # A circle has the shortest outline; the margin allows for rounded figures.
        if self.area_mm2 and self.perimeter_mm and self.perimeter_mm**2 < 0.95 * 4 * math.pi * self.area_mm2:
            raise refusal("pipe-shape", tr("No shape has so short a perimeter for its area. Check both."))


def _shared_pipe(keys: object) -> object:
    """A large network repeats a few pipes, so each is checked and kept once."""
    try:
        return _checked_pipe(**keys) if isinstance(keys, dict) else keys
    except (TypeError, ValueError):
        return keys  # checked again where it stands, for the message


@lru_cache(maxsize=1024, typed=True)
def _checked_pipe(**keys: object) -> Pipe:
    return Pipe.model_validate(keys)


class Valve(Keys):
    id: CatalogueId
    setting: Name | None = Field(None, description="Fully open when left out.")


class Radiator(Keys):
    """A catalogue radiator with its length, or any radiator by its output at 75/65/20 °C."""

    id: CatalogueId | None = None
    length_m: Number | None = Field(None, ge=0.05, le=30)
    rated_w: Number | None = Field(None, ge=1, le=1e7)
    exponent: Number | None = Field(None, ge=1, le=2)
    water_l: Number | None = Field(None, ge=0, le=1e5)


class Fitting(Keys):
    """A fitting whose ζ follows from its geometry."""

    type: Literal["contraction", "expansion", "bend", "entrance", "exit"]
    count: Count = 1
    other_bore_mm: Millimetres | None = Field(None, description="A reducer's other end.")
    angle_deg: Number | None = Field(None, ge=1, le=180, description="A bend's turn, or a cone's full angle.")
    radius_ratio: Number | None = Field(None, ge=0, le=20, description="r/D of a bend or an entrance's edge.")


class Pump(Keys):
    flow_l_h: LitresAnHour | None = Field(None, description="An imposed flow.")
    head_m: Head | None = Field(None, description="A constant head, or the set head of a pressure mode.")
    curve: list[Point] | None = Field(None, min_length=1, max_length=200)
    fit: Literal["smooth", "linear", "power"] = "smooth"
    id: CatalogueId | None = None
    mode: PumpMode | None = None
    speed: Number = Field(1, ge=0, le=2, description="Share of full speed; 0 is a stopped pump.")
    set_flow_l_h: Number | None = Field(
        None, ge=0.01, le=1e9, description="Where proportional pressure reaches head_m."
    )

    @model_validator(mode="after")
    def _one_way_of_driving(self) -> Self:
        has_curve = self.curve is not None or self.id is not None
        controlled = self.mode in ("constant-pressure", "proportional-pressure")
        ways = (self.flow_l_h, self.curve, self.id, None if controlled and has_curve else self.head_m)
        if ways.count(None) != 3 or (self.mode and self.flow_l_h is not None):
            message = tr(
                "Give one of flow_l_h, head_m, curve and id. "
                "Only a pressure mode takes head_m beside a curve or id."
            )
            raise refusal("pump-keys", message)
        if controlled and self.head_m is None:
            message = tr(
                "A pressure mode needs its set head. Add head_m, or have it chosen: "
                "write pump: auto, with design.pumps and design.pump_mode."
            )
            raise refusal("pump-keys", message)
        if self.fit != "smooth" and self.curve is None:
            raise refusal("pump-keys", tr("fit belongs to a curve only. Remove it."))
        if self.mode == "proportional-pressure" and not (has_curve or self.set_flow_l_h):
            raise refusal("pump-keys", tr("Proportional pressure without a curve needs set_flow_l_h."))
        if self.set_flow_l_h and self.mode != "proportional-pressure":
            raise refusal("pump-keys", tr("set_flow_l_h belongs to proportional pressure only."))
        if self.speed not in (0, 1) and (controlled or not has_curve):
            raise refusal("pump-keys", tr("A speed other than 0 or 1 needs a curve or id, at fixed speed."))
        if self.curve:
            _check_curve(sorted(self.curve), self.fit)
        return self


def _check_curve(points: list[tuple[float, float]], fit: str) -> None:
    flows, heads = zip(*points, strict=True)
    if any(high - low < 1e-3 for low, high in pairwise(flows)) or flows[-1] < 1e-3 or max(heads) < 1e-6:
        raise refusal("pump-curve", tr("The curve needs different flows, and some flow and head above zero."))
    if len(points) > 1 and heads[-1] > heads[0]:
        raise refusal(
            "pump-curve", tr("The head rises with the flow. Each point is [flow in L/h, head in m].")
        )
    falls = all(high - low > 1e-6 for high, low in pairwise(heads))
    if (fit == "linear" and len(points) < 2) or (
        fit == "power" and not (len(points) == 3 and falls and flows[0] == 0)
    ):
        raise refusal(
            "pump-curve", tr("A linear fit needs two points; a power fit three falling ones, the first at 0.")
        )


_AutoPump = Annotated[Literal["auto"], BeforeValidator(_auto_only), _Text]
ValveChoice = Annotated[Annotated[CatalogueId, _Text] | Annotated[Valve, _Keys], _Either]


class Losses(Keys):
    """What a section and the plant have in common."""

    pipe: (
        Annotated[
            Annotated[CatalogueId, _Text] | Annotated[Pipe, BeforeValidator(_shared_pipe), _Keys], _Either
        ]
        | None
    ) = None
    length_m: Annotated[float, Field(ge=0, le=1e6), TYPED] | None = None
    friction_factor: Number | None = Field(None, ge=0, le=100, description="Fixes Darcy's λ.")
    parts: dict[Name, Count] | None = Field(None, max_length=200, description="Catalogue id: count.")
    fittings: list[Fitting] | None = Field(None, max_length=200)
    zeta: Annotated[float, Field(ge=-100, le=1e9), TYPED] | None = Field(
        None, description="On the section's bore."
    )
    kv: Number | None = Field(None, ge=1e-4, le=1e7, description="In m³/h.")
    valve: ValveChoice | None = None
    pump: Annotated[_AutoPump | Annotated[Pump, _Keys], _Either] | None = None
    closed: bool = False
    check: bool = Field(False, description="Flow passes only from `from` to `to`.")


class Section(Losses):
    id: Name
    start: Name | None = Field(None, alias="from")
    end: Name | None = Field(None, alias="to")
    lockshield: ValveChoice | None = Field(None, description="A second valve, in series with `valve`.")
    load_w: Number | None = Field(None, ge=1, le=1e8)
    radiator: Annotated[Annotated[CatalogueId, _Text] | Annotated[Radiator, _Keys], _Either] | None = None
    room_c: Number | None = Field(None, ge=-30, le=60)


class Plant(Losses):
    id: Name = "plant"
    at: Name = Field(description="The node at which supply and return start.")


class Node(Keys):
    elevation_m: Number | None = Field(None, ge=-10_000, le=10_000)
    pressure_kpa: Number | None = Field(None, ge=-101.325, le=100_000, description="Fixed, gauge.")
    draw_l_h: Number = Field(0, ge=-1e9, le=1e9, description="Leaves the network here; negative feeds it.")


class Measured(Keys):
    run: Name | None = Field(None, description="The saved run to use; the latest when left out.")
    series: Name | None = Field(None, description="One series; the pooled value when left out.")


class Installation(Keys):
    """A heating installation, or any other network of full pipes."""

    format: Annotated[Literal[1], BeforeValidator(_known_format)] = 1
    name: str = Field("", max_length=500)
    layout: Literal["network", "two-pipe"] = "network"
    fluid: Fluid | None = None
    energy: Energy = Field(default_factory=Energy)
    coefficients: Preference = "reference"
    measured: Measured | None = None
    unstated_u_percent: Number | None = Field(
        None,
        ge=0,
        le=50,
        description="Standard uncertainty to assume for each loss whose source states none.",
    )
    friction: LawName = "colebrook"
    pipe_series: CatalogueId | None = None
    design: Brief = Field(default_factory=Brief)
    plant: Plant | None = None
    nodes: dict[Name, Node] = Field(default_factory=dict, max_length=2 * MOST_SECTIONS)
    sections: list[Section] = Field(min_length=1, max_length=MOST_SECTIONS)

    _origin: Any = PrivateAttr(None)  # a `places.Origin`, so that later messages can name a line


def json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | Installation.model_json_schema()


def room_c_of(installation: Installation, section: Section) -> float:
    return installation.design.room_c if section.room_c is None else section.room_c


def with_coefficients(
    installation: Installation,
    preference: Preference | None,
    run: str | None = None,
    series: str | None = None,
) -> Installation:
    """A copy that prefers other values. Naming a run or a series implies measured ones."""
    if run or series:
        before = installation.measured or Measured()
        measured = validate(Measured, {"run": run or before.run, "series": series})
        return installation.model_copy(
            update={"coefficients": preference or "measured", "measured": measured}
        )
    return installation.model_copy(update={"coefficients": preference}) if preference else installation
