"""What `design`, `season` and `compare` give."""

from typing import Any, Literal

from pydantic import Field, field_serializer

from ..catalogue.model import Directness
from ..core import Document, Problem
from ..network.engine import to_data
from ..network.model import Installation, Limits, PumpMode, Sizing
from ..network.results import Interval, Result, TerminalResult
from .heating_results import HeatingResult


class DesignTerminal(TerminalResult):
    """A terminal at its design flow, and how near it comes to that as built."""

    circuit_loss_pa: float = Field(description="Round its circuit, with its valves open unless fixed.")
    throttle_pa: float = Field(description="What it must lose beyond that, under the least pump head.")
    unbalanced_flow_l_h: float = Field(description="With the same pump, before the valves are set.")
    built_flow_l_h: float
    deviation: float = Field(description="Of the flow as built, as a share of the design flow.")
    authority: float | None = Field(description="Its thermostatic valve's loss over its whole circuit's.")
    valve_pa: float | None = Field(description="Across its valve as built.")
    greatest_valve_pa: float | None = Field(description="The most over the season.")
    noise_risk: bool


class SizedPipe(Document):
    """At design flow."""

    id: str
    pipe: str | None = Field(description="A catalogue id; None for a pipe given by its bore.")
    chosen: bool = Field(description="False where the file fixed it.")
    bore_mm: float
    length_m: float = Field(description="Of supply and return together in the two-pipe layout.")
    flow_l_h: float
    velocity_m_s: float
    gradient_pa_m: float | None
    source: str


class SizingResult(Document):
    method: Sizing
    target_gradient_pa_m: float
    pipe_cost: float | None = Field(description="Of the pipes chosen; None if a price is missing.")
    pumping_cost: float = Field(description="At design flows and the installation's efficiency, discounted.")
    years: float
    discount_percent: float
    example_prices: bool
    gap: float | None = Field(description="The share by which a life-cycle sizing may exceed the least cost.")


class ValveSetting(Document):
    """As built."""

    section: str
    key: Literal["valve", "lockshield"]
    id: str
    name: str
    setting: str | None
    setting_unit: str
    chosen: bool
    kv: float | None = Field(description="In m³/h.")
    p_band_k: float | None = Field(None, description="The proportional band that the Kv holds for.")
    reading_l_min: float | None = Field(None, description="What a manifold's flow meter is to show.")
    needed_kv: float | None = Field(description="For exactly the design flow; None if no Kv would do.")
    flow_l_h: float
    loss_pa: float
    source: str
    directness: Directness


class PickedRadiator(Document):
    section: str
    id: str | None
    name: str
    length_m: float | None
    height_mm: float | None = None
    sections: int | None = None
    chosen: bool
    load_w: float
    rated_w: float = Field(description="At 75/65/20 °C.")
    exponent: float
    design_output_w: float = Field(description="At the design water temperatures.")
    return_c: float | None = Field(None, description="At its load and its design flow.")
    source: str


class PumpOption(Document):
    """A catalogue pump in one mode, at the lowest set point that reaches the duty."""

    id: str
    name: str
    mode: PumpMode
    set_head_m: float | None
    speed: float | None = Field(description="Share of full speed, at fixed speed.")
    stage: int | None = Field(None, description="Of a speed switch.")
    head_m: float = Field(description="At the duty's flow.")
    electrical_power_w: float | None = Field(description="At the duty.")
    estimated: bool = Field(description="The draw is scaled from the published curve.")
    kwh_per_year: float | None = Field(description="Real draw over the season.")
    cost_per_year: float | None
    price: float | None = None
    example_price: bool = False
    life_cost: float | None = Field(None, description="The price and the discounted running cost.")
    curve_estimated: bool = False
    source: str


class RealPump(Document):
    """A maker's pump of the generic class that was chosen. Its set points are to be checked."""

    id: str
    name: str
    greatest_head_m: float = Field(description="At the duty's flow.")
    curve_estimated: bool


class UnfitPump(Document):
    id: str
    name: str = ""
    reason: Literal["too-weak", "too-strong", "no-such-mode", "starves-one-circuit"]
    greatest_head_m: float = Field(description="At the duty's flow.")


class PumpDuty(Document):
    """A pump's work as built, and the catalogue pumps that could do it."""

    id: str
    chosen: bool
    catalogue_id: str | None
    name: str | None = Field(None, description="Of the catalogue pump.")
    mode: PumpMode | None
    set_head_m: float | None
    speed: float | None
    stage: int | None = None
    flow_l_h: float
    head_m: float
    least_head_m: float = Field(description="What the index circuit needs at design flows.")
    spare_head_m: float | None = Field(description="What the pump, as set, gives beyond that at design flow.")
    ranking: list[PumpOption] = Field(description="The one chosen, then from the least life cost.")
    unfit: list[UnfitPump]
    real_pumps: list[RealPump] = Field(default_factory=list)


class SeasonPoint(Document):
    """The hours spent at or near one share of the full flow."""

    flow_percent: float
    hours: float
    flow_l_h: float = Field(description="Of the pump with the highest head.")
    terminal_flow_l_h: float = Field(description="Through the terminals together.")
    source_flow_l_h: float
    head_m: float = Field(description="Of the pump with the highest.")
    power_w: float
    electrical_power_w: float | None
    greatest_valve_pa: float


class SeasonResult(Document):
    name: str
    profile: str = Field(description="Where the profile comes from.")
    hours: float = Field(description="In which the pump runs.")
    currency: str
    efficiency: float
    kwh_per_year: float = Field(description="At the installation's efficiency, 0.7 by default.")
    cost_per_year: float
    electrical_kwh_per_year: float | None = Field(description="Known when every pump is from the catalogue.")
    electrical_cost_per_year: float | None
    electrical_estimated: bool
    cost_range: Interval | None = Field(None, description="None where it would leave out much of the loss.")
    electrical_cost_range: Interval | None = None
    points: list[SeasonPoint]
    heating: HeatingResult | None = Field(None, description="With a `source`: the year by the weather.")
    warnings: list[Problem]


class Material(Document):
    id: str
    kind: str
    name: str
    size: str = Field(description="A fitting's ends, a radiator's length or a vessel's volume.")
    quantity: float
    unit: Literal["m", "piece"]
    unit_price: float | None
    cost: float | None
    example_price: bool


class Bill(Document):
    materials: list[Material]
    cost: float = Field(description="Of those that have a price; without labour.")
    currency: str
    unpriced: list[str]
    complete: bool = Field(True, description="False when the cost leaves out anything that has no price.")
    example_prices: bool


class Water(Document):
    pipes_l: float
    radiators_l: float
    other_l: float
    total_l: float
    radiators_estimated: bool


class VesselResult(Document):
    fill_c: float
    highest_c: float
    expansion_l: float
    reserve_l: float
    precharge_bar: float
    final_bar: float
    needed_l: float
    size_l: float = Field(description="The next usual size.")


class DesignResult(Result):
    """What to build. The keys that `solve` also has are at design flows; `as_built` is the proof."""

    terminals: list[DesignTerminal]  # type: ignore[assignment]
    index_circuit: str
    balanced: bool = Field(description="As built, every terminal gets its flow and its temperature.")
    worst_deviation: float
    limits: Limits
    sizing: SizingResult
    pipes: list[SizedPipe]
    settings: list[ValveSetting]
    radiators: list[PickedRadiator]
    duties: list[PumpDuty]
    season: SeasonResult
    bill: Bill
    water: Water
    vessel: VesselResult | None
    installation: Installation = Field(description="With every choice filled in, ready for `solve`.")
    as_built: Result

    @field_serializer("installation")
    def _as_written(self, installation: Installation) -> dict[str, Any]:
        return to_data(installation)


Standing = Literal["sound", "unbalanced", "unpriced", "fails"]
NoWinner = Literal["heat-not-costed", "unpriced", "none-works"]


class VariantResult(Document):
    """Savings and payback are against the first variant."""

    name: str
    rank: int | None = Field(description="1 for the least whole cost; None where it cannot be ranked.")
    standing: Standing = Field(description="Only a sound variant can win.")
    on_basis: bool = Field(
        description="False where it lacks the real draw or the heat that the others count."
    )
    comparable_with_first: bool = Field(description="Where false, its saving is not to be relied on.")
    supply_c: float | None
    return_c: float | None
    pumps: list[str]
    pump_names: list[str] = Field(default_factory=list)
    head_m: float
    balanced: bool
    worst_deviation: float
    lowest_supply_c: float | None
    investment: float = Field(description="In what is not yet installed and has a price.")
    kwh_per_year: float = Field(description="Of pumping, on the comparison's basis.")
    cost_per_year: float = Field(description="Of pumping.")
    heating_cost_per_year: float | None = Field(description="None without a source and its fuel's price.")
    extra_investment: float
    saving_per_year: float = Field(description="In pumping, and in heat where that is counted.")
    payback_years: float | None = Field(description="None if it saves nothing; 0 if it also costs no more.")
    discounted_payback_years: float | None
    life_cycle_cost: float
    season: SeasonResult


class Comparison(Document):
    name: str
    best: str | None = Field(description="The variant with the least whole cost, if one can be named.")
    no_winner: NoWinner | None = Field(description="Why none can.")
    basis: Literal["electrical", "efficiency"] = Field(
        description="The real draw, if all sound ones know it."
    )
    counts_heat: bool
    installed: Literal["shared", "first", "nothing"] = Field(description="What was taken to cost nothing.")
    present_worth_factor: float = Field(description="What 1 a year over `years` is worth today.")
    currency: str
    years: float
    discount_percent: float
    example_prices: bool
    variants: list[VariantResult]
    warnings: list[Problem]
