"""What `solve` gives."""

from typing import Literal, Self

from pydantic import ConfigDict, Field

from ..catalogue.model import Directness, Origin
from ..catalogue.spreads import SpreadClass
from ..core import Document, Problem
from ..core.deferred import Rows
from ..physics.coverage import coverage_factor
from .model.layout import Side
from .room_results import FloorResult, LoadsResult
from .seam.kind import RegulatorResult
from .seam.value_choice import Preference

_MOST_LEFT_OUT = 0.1  # of the loss


class PartLoss(Document):
    """A section's pipe, or its parts of one type."""

    id: str
    count: float
    quantity: str = Field(description="zeta, kv (m³/h), friction_factor or roughness_mm.")
    value: float
    origin: Origin | Literal["given"]
    source: str
    loss_pa: float
    share: float | None = Field(description="Of the section's loss.")
    setting: str | None = None
    bore_mm: float | None = Field(
        None, description="The bore that ζ refers to, where it is not the section's."
    )
    note: str = Field("", description="Of a junction: where it is, and how its ζ came about.")


class SectionResult(Document):
    """Flow is negative against `from` → `to`. Velocity and losses are taken along the flow."""

    model_config = ConfigDict(serialize_by_alias=True, validate_by_name=True)

    id: str
    start: str = Field(alias="from")
    end: str = Field(alias="to")
    side: Side | None = Field(description="Its role in the two-pipe layout.")
    state: Literal["open", "closed", "check-valve-shut"]
    flow_l_h: float
    bore_mm: float | None
    length_m: float
    velocity_m_s: float | None
    reynolds: float | None
    friction_factor: float | None
    gradient_pa_m: float | None
    linear_loss_pa: float
    minor_loss_pa: float
    heat_loss_w: float = Field(0, description="From its pipe, to the air at ambient_c.")
    inlet_c: float | None = Field(None, description="Along the flow; given with ambient_c or buoyancy.")
    outlet_c: float | None = None
    buoyancy_pa: float = Field(0, description="Its lift along the flow, among water of the fluid's density.")
    parts: list[PartLoss]


class NodeResult(Document):
    id: str
    elevation_m: float
    pressure_kpa: float | None = Field(description="None where the node is shut off on all sides.")
    relative: bool = Field(description="No pressure is fixed, so this is counted from the pump's inlet.")
    draw_l_h: float = Field(description="Leaves the network here; negative where a fixed pressure feeds it.")


class CurvePoint(Document):
    flow_l_h: float
    head_m: float


class PumpResult(Document):
    id: str
    catalogue_id: str | None
    flow_l_h: float
    pressure_pa: float
    head_m: float
    hydraulic_power_w: float
    power_w: float = Field(description="Hydraulic power over the installation's efficiency, 0.7 by default.")
    electrical_power_w: float | None = Field(description="The real draw of a catalogue pump.")
    electrical_estimated: bool = Field(description="The draw is scaled from the published curve.")
    source: str | None
    pump_curve: list[CurvePoint]
    system_curve: Rows[CurvePoint] = Field(description="The head that this pump would need at other flows.")


class EnergyResult(Document):
    power_w: float
    kwh_per_year: float
    cost_per_year: float
    currency: str
    efficiency: float
    hours_per_year: float
    price_per_kwh: float
    electrical_power_w: float | None = Field(
        description="Known when every running pump is from the catalogue."
    )
    electrical_kwh_per_year: float | None
    electrical_cost_per_year: float | None


class TerminalResult(Document):
    id: str
    load_w: float
    flow_l_h: float
    design_flow_l_h: float
    room_c: float
    inlet_c: float | None = Field(description="None where nothing flows.")
    return_c: float | None
    output_w: float = Field(description="At this flow, with the room at room_c and the thermostat open.")
    lowest_supply_c: float | None = Field(description="The supply temperature at which it gives its load.")
    rated_w: float = Field(description="At 75/65/20 °C.")
    exponent: float
    radiator_assumed: bool = Field(description="None is rated, so one that matches the load is assumed.")
    radiator_source: str


class HeatResult(Document):
    sources: list[str] = Field(description="The sections that heat the water to supply_c.")
    supply_c: float
    return_c: float | None = Field(description="Mixed, as it comes back to the source.")
    load_w: float
    output_w: float
    source_w: float = Field(description="From the source's flow and temperatures.")
    pipe_loss_w: float = 0
    downward_w: float = Field(0, description="Lost through heated floors to what lies below.")
    imbalance_w: float
    lowest_supply_c: float | None = Field(
        description="That serves every room at these flows; None if one has no flow or none is rated."
    )
    limiting_terminal: str | None


class LossTotals(Document):
    """Parallel losses do not add, but the power that they waste does."""

    linear_w: float
    minor_w: float
    linear_pa: float | None = Field(
        description="Power over the pump's flow; None unless one pump runs a loop."
    )
    minor_pa: float | None


class RankedLoss(Document):
    section: str
    part: str
    count: float
    loss_pa: float
    share: float = Field(description="Of all the power lost.")


class Coefficient(Document):
    """One value used, over all the places where it stands."""

    id: str
    name: str
    quantity: str
    value: float | None = Field(description="None where it differs from section to section.")
    u: float | None
    assumed_u_percent: float | None = Field(None, description="Of its loss, where no u is stated.")
    setting: str | None
    bore_mm: float | None
    origin: Origin | Literal["given"]
    preferred: bool = Field(description="False where the part has no value of the origin asked for.")
    source: str
    cites: str
    directness: Directness
    run: str | None
    series: str | None
    synthetic: bool
    share: float = Field(description="Of all the power lost.")


class Interval(Document):
    """A value with its standard uncertainty and its 95 % interval."""

    value: float
    u: float
    low: float
    high: float

    @classmethod
    def around(cls, value: float, share: float) -> Self:
        """Of a positive figure, whose standard uncertainty is this share of it."""
        half_width = coverage_factor([(1.0, None)]) * share * value
        return cls(value=value, u=share * value, low=max(value - half_width, 0.0), high=value + half_width)

    def scaled(self, factor: float) -> Self:
        return type(self)(**{name: number * factor for name, number in self})


class PumpUncertainty(Document):
    id: str
    flow_l_h: Interval
    pressure_pa: Interval | None = Field(description="The loss that the pump overcomes.")
    head_m: Interval | None = None
    power_w: Interval | None


class TerminalUncertainty(Document):
    id: str
    flow_l_h: Interval


class AssumedSpread(Document):
    """What is assumed for a class of values. The file's `spreads.<group>_percent` replaces it."""

    group: SpreadClass
    u_percent: float = Field(description="Standard uncertainty of the loss, or of a pump's head or draw.")
    basis: str


class FlowDriver(Document):
    id: str
    name: str
    share: float = Field(description="Of the flows' variance, each flow weighted by its chance to miss.")


class BalanceOdds(Document):
    """With the valves and the pump set as on paper, and nothing adjusted on site."""

    tolerance_percent: float
    probability: float = Field(description="That every terminal's flow is within the tolerance.")
    expected_outside: float = Field(description="How many terminals miss it, on average.")
    likeliest_outside: str | None
    drivers: list[FlowDriver] = Field(description="The first is the most worth measuring.")


class Driver(Document):
    id: str
    name: str = ""
    setting: str | None
    assumed: bool = Field(description="Its uncertainty is assumed, not the source's.")
    u_cost_per_year: float
    share: float = Field(description="Of the cost's variance. Correlation can make a share negative.")


class Uncertainty(Document):
    """From the coefficients alone. The intervals are None when none is stated and none may be assumed."""

    pumps: list[PumpUncertainty]
    power_w: Interval | None
    kwh_per_year: Interval | None
    cost_per_year: Interval | None
    season_cost_per_year: Interval | None = Field(None, description="Of a design, at its efficiency.")
    season_electrical_cost_per_year: Interval | None = Field(None, description="Of a design's real draw.")
    terminals: Rows[TerminalUncertainty] = Field(description="Each terminal's flow, as built.")
    balance: BalanceOdds | None = Field(None, description="Of a design, as built.")
    drivers: list[Driver]
    spreads: list[AssumedSpread] = Field(default_factory=list)
    unstated: list[str] = Field(description="Coefficients with no stated uncertainty.")
    unstated_share: float = Field(description="Their share of all the power lost.")
    assumed_u_percent: float | None


def is_whole(spread: Uncertainty) -> bool:
    """A ± that covers only part of the loss would make the value look better known than it is."""
    return spread.assumed_u_percent != 0 or spread.unstated_share <= _MOST_LEFT_OUT


class SampledUncertainty(Document):
    """A Monte Carlo check: the mean, the standard deviation and the middle 95 % of the samples."""

    samples: int
    power_w: Interval
    cost_per_year: Interval
    terminals: list[TerminalUncertainty] = Field(default_factory=list)
    balance_probability: float | None = Field(None, description="That every flow is within its tolerance.")


class OriginResult(Document):
    """The installation with another origin of coefficients preferred."""

    origin: Preference
    preferred_share: float = Field(
        description="The share of the lost power that values of this origin explain."
    )
    pumps: list[PumpResult]
    energy: EnergyResult
    uncertainty: Uncertainty


class FluidResult(Document):
    temperature_c: float | None
    density_kg_m3: float
    viscosity_pa_s: float
    heat_capacity_j_kg_k: float | None
    vapour_pressure_pa: float | None
    source: str


class Residuals(Document):
    """How far the flows and pressures given are from balance."""

    mass_kg_s: float
    pressure_pa: float
    iterations: int


class Names(Document):
    """What people call the things that a result knows by their ids."""

    sections: dict[str, str] = Field(default_factory=dict, description="Those in a room that has a name.")
    parts: dict[str, str] = Field(default_factory=dict, description="Those from the catalogue.")


class Result(Document):
    """How an installation runs as built."""

    name: str
    preferred_origin: Preference
    friction: str
    fluid: FluidResult
    pumps: list[PumpResult]
    energy: EnergyResult
    uncertainty: Uncertainty
    monte_carlo: SampledUncertainty | None = None
    origins: list[OriginResult] = Field(default_factory=list)
    losses: LossTotals
    largest_losses: list[RankedLoss]
    terminals: list[TerminalResult]
    heat: HeatResult | None = None
    floors: list[FloorResult] = Field(default_factory=list)
    loads: LoadsResult | None = Field(None, description="Where the file has rooms.")
    regulators: list[RegulatorResult] = Field(default_factory=list)
    sections: Rows[SectionResult]
    nodes: Rows[NodeResult]
    coefficients: list[Coefficient]
    names: Names = Field(default_factory=Names)
    residuals: Residuals
    warnings: list[Problem]
