"""The installation file, as models. The unit of every number is in its key."""

import math
from typing import Annotated, Any, Literal

import networkx as nx
from pydantic import (
    BeforeValidator,
    Field,
    PrivateAttr,
    ValidationInfo,
    field_validator,
)

from ...core import HOUR, KWH, Number, refusal, tr, validate
from ...core.yaml_text import MOST_LIST_ENTRIES
from ...physics.friction import LawName
from ...physics.liquids import GLYCOL_HIGHEST_FRACTION, Glycol
from ..components import PlantParts, SectionParts
from ..components.mixer import Mixer
from ..seam.keys import CatalogueId, Celsius, Keys, Name
from ..seam.value_choice import Measured, Preference
from .building import MOST_ROOMS, Building, Room
from .design_block import Brief
from .envelope import Envelope, RoomLoad
from .source import Source
from .spreads import Spreads

FORMAT = 1
MOST_SECTIONS = MOST_LIST_ENTRIES


def _known_format(number: object) -> object:
    if str(number).removesuffix(".0") != str(FORMAT):
        raise refusal(
            "format",
            tr("This release reads format {known}. A higher one needs a newer Zetaflow.", known=FORMAT),
        )
    return FORMAT


def _day(given: object) -> object:
    """A spreadsheet's date comes with a time of midnight."""
    return given if given is None or isinstance(given, list | dict) else str(given).removesuffix(" 00:00:00")


class ProjectDetails(Keys):
    """For the heads of reports. It bears on no result."""

    client: str | None = Field(None, max_length=200)
    address: str | None = Field(None, max_length=300)
    author: str | None = Field(None, max_length=200)
    date: Annotated[str | None, BeforeValidator(_day)] = Field(
        None, max_length=40, description="Printed as it is written."
    )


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

    def kwh_per_year(self, power_w: float) -> float:
        return power_w * self.hours_per_year * HOUR / KWH

    def cost_per_year(self, power_w: float) -> float:
        return self.kwh_per_year(power_w) * self.price_per_kwh


class Section(SectionParts):
    id: Name
    start: Name | None = Field(None, alias="from")
    end: Name | None = Field(None, alias="to")


class Plant(PlantParts):
    id: Name = "plant"
    at: Name = Field(description="The node at which supply and return start.")


class Node(Keys):
    elevation_m: Number | None = Field(None, ge=-10_000, le=10_000)
    pressure_kpa: Number | None = Field(None, ge=-101.325, le=100_000, description="Fixed, gauge.")
    draw_l_h: Number = Field(0, ge=-1e9, le=1e9, description="Leaves the network here; negative feeds it.")
    manifold: bool = Field(False, description="Its branches leave a manifold, not tees.")
    straight: list[Name] | None = Field(
        None, min_length=2, max_length=2, description="The sections on its tee's run; by default the widest."
    )


class Installation(Keys):
    """A heating installation, or any other network of full pipes."""

    format: Annotated[Literal[1], BeforeValidator(_known_format)] = 1
    name: str = Field("", max_length=500)
    project: ProjectDetails | None = None
    layout: Literal["network", "two-pipe"] = "network"
    fluid: Fluid | None = None
    energy: Energy = Field(default_factory=Energy)
    coefficients: Preference = "reference"
    measured: Measured | None = None
    unstated_u_percent: Number | None = Field(
        None,
        ge=0,
        le=50,
        description="Standard uncertainty to assume for each loss whose source states none, "
        "in place of the spreads by class. With 0, nothing is assumed.",
    )
    spreads: Spreads = Field(default_factory=Spreads)
    friction: LawName = "colebrook"
    tees: Literal["listed", "auto"] = Field(
        "listed", description="auto: each junction's losses follow from the graph, the bores and the flows."
    )
    pipe_series: CatalogueId | None = None
    p_band_k: Number | None = Field(
        None, ge=0.5, le=2, description="The proportional band at which thermostatic valves work."
    )
    design: Brief = Field(default_factory=Brief)
    source: Source | None = None
    buoyancy: bool = Field(
        False, description="Each section has the properties of its own temperature, and heights drive flow."
    )
    building: Building | None = None
    rooms: list[Room] = Field(default_factory=list, max_length=MOST_ROOMS)
    plant: Plant | None = None
    nodes: dict[Name, Node] = Field(default_factory=dict, max_length=2 * MOST_SECTIONS)
    sections: list[Section] = Field(default_factory=list, max_length=MOST_SECTIONS, validate_default=True)
    designed_with: dict[str, Number] = Field(
        default_factory=dict,
        max_length=10_000,
        description="Written by Zetaflow: the catalogue's values at the time, so that a change is reported.",
    )

    _origin: Any = PrivateAttr(None)  # a `places.Origin`, so that later messages can name a line

    @field_validator("sections")
    @classmethod
    def _holds_something(cls, sections: list[Section], known: ValidationInfo) -> list[Section]:
        if not sections and known.data.get("rooms") == []:
            raise refusal("missing", tr("Add at least one section, or rooms for their loads alone."))
        return sections

    @property
    def given_fluid(self) -> Fluid:
        return self.fluid or Fluid()

    def mixer_zones(self) -> dict[str | None, Mixer]:
        """For each node beyond a mixing group, the nearest such group. Ask once: it walks the layout."""
        if not any(section.mixer for section in self.sections):
            return {}
        pipework = nx.Graph((s.start or "", s.end or "") for s in self.sections if not (s.mixer or s.bridge))
        pipework.add_nodes_from(section.end or "" for section in self.sections)
        return {
            node: section.mixer
            for section in self.sections
            if section.mixer
            for node in nx.node_connected_component(pipework, section.end or "")
        }

    def section_names(self) -> dict[str, str]:
        """By id, where there is a better name: the room's, numbered where several like sections share it."""
        names = {"plant": tr("heat source")} if self.plant and self.plant.id == "plant" else {}
        rooms = {room.id: room.name for room in self.rooms if room.name}
        alike: dict[tuple[str, bool], list[str]] = {}
        for section in self.sections if rooms else ():
            if section.room in rooms:
                alike.setdefault((rooms[section.room], bool(section.floor)), []).append(section.id)
        for (room, is_floor), ids in alike.items():
            for number, id in enumerate(ids, 1):
                name = f"{room} {number}" if len(ids) > 1 else room
                names[id] = tr("{room}, floor", room=name) if is_floor and (room, False) in alike else name
        return names

    def envelope(self) -> Envelope:
        return Envelope(self.building, self.rooms, self.design.room_c)

    def room_loads(self) -> dict[str, RoomLoad]:
        """By id, where the envelope has no faults. The loss through a heated floor is left out."""
        heated_m2: dict[str, float] = {}
        for section in self.sections:
            if section.floor and section.room:
                heated_m2[section.room] = heated_m2.get(section.room, 0.0) + (
                    section.floor.area_m2 or math.inf
                )
        return self.envelope().loads(heated_m2)


def json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | Installation.model_json_schema()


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
