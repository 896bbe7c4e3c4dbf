"""The options that every experiment takes."""

from typing import Annotated, Literal

from pydantic import Field, JsonValue

from ..apparatus.fields import UNCERTAINTY, Amount, Signed, Text, option, optional
from ..apparatus.fluid import FLUID
from ..core import Input, Number, later
from ..physics.gases import GasName
from ..physics.liquids import GLYCOL_HIGHEST_FRACTION, Glycol

SHEET = later("Reading the sheet")

Density = Annotated[Number, Field(ge=0.01, le=25_000)]


class Options(Input):
    temperature_c: Annotated[Number, Field(ge=-60, le=400)] | None = optional(
        "Temperature, °C", "Unless given: the sheet's own, or else 20."
    )
    manometer: Literal["water", "mercury", "gauge"] | None = optional(
        "Manometer",
        "What the heights are: water columns (unless given), mercury under water, or a gauge's scale.",
    )
    fluid: Literal["water"] | GasName | None = optional(
        "Fluid", "Unless given: what the sheet says, or else water.", group=FLUID
    )
    glycol: Glycol | None = optional("Glycol", "Unless given, the liquid is water.", group=FLUID)
    glycol_fraction: Annotated[Number, Field(ge=0, le=GLYCOL_HIGHEST_FRACTION)] | None = optional(
        "Mass fraction of glycol", "Such as 0.3.", group=FLUID
    )
    density_kg_m3: Density | None = optional("Density, kg/m³", "Of a fluid of your own.", group=FLUID)
    viscosity_pa_s: Annotated[Number, Field(ge=1e-6, le=1000)] | None = optional(
        "Viscosity, Pa·s", "Of a fluid of your own.", group=FLUID
    )
    gas_pressure_kpa: Annotated[Number, Field(ge=1, le=5000)] | None = optional(
        "Absolute pressure of a gas, kPa", "Unless given, one atmosphere.", group=FLUID
    )
    manometer_density_kg_m3: Density | None = optional(
        "Density of the manometer's liquid, kg/m³", "Of a U-tube filled with another liquid.", group=FLUID
    )
    u_flow_l_h: Amount | None = optional(
        "u(Q), L/h",
        "Standard uncertainty of one flow reading. Assumed: 1 % of the largest.",
        group=UNCERTAINTY,
    )
    u_height_mm: Amount | None = optional(
        "u(h), mm", "Standard uncertainty of one level. Assumed: 1.", group=UNCERTAINTY
    )
    u_pressure_pa: Amount | None = optional(
        "u(p), Pa",
        "Of one gauge reading. Assumed: u(h) if given, or else 0.5 % of the largest.",
        group=UNCERTAINTY,
    )
    u_volume_l: Amount | None = optional(
        "u(V), L", "Of one timed volume. Assumed: 0.5 % of the largest.", group=UNCERTAINTY
    )
    u_time_s: Amount | None = optional("u(t), s", "Of one timing. Assumed: 0.2.", group=UNCERTAINTY)
    u_temperature_c: Amount | None = optional(
        "u(T), K",
        "Of the water temperature. Assumed: 0.5, or 3 where no temperature is given.",
        group=UNCERTAINTY,
    )
    u_signal_percent: Amount | None = optional(
        "u of other readings, %",
        "Of a formula's input in a unit such as Hz. Assumed: 0.5.",
        group=UNCERTAINTY,
    )
    u_bore_mm: Amount | None = optional("u(D), mm", "Of each bore; systematic.", group=UNCERTAINTY)
    u_length_mm: Amount | None = optional("u(L), mm", "Of each length; systematic.", group=UNCERTAINTY)
    u_flow_scale_percent: Amount | None = optional(
        "u of the flow scale, %", "Of the flow meter's calibration; systematic.", group=UNCERTAINTY
    )
    worksheet: Text | None = optional(
        "Worksheet", "Its name or number. Unless given, all that fit are read.", group=SHEET
    )
    column: dict[Text, Text] = option(
        "Columns",
        "Where a quantity stands: flow=C, dp=E:I for repeats, flow=HEADER, or a row's number.",
        group=SHEET,
        default_factory=dict,
        max_length=200,
    )
    unit: dict[Text, Text] = option(
        "Units",
        "A column's unit, as in flow=L/min; head=mm serves every height that has none.",
        group=SHEET,
        default_factory=dict,
        max_length=200,
    )
    formula: list[Text] = option(
        "Formulas",
        "A quantity as arithmetic on columns, as in flow [L/h] = 300*sqrt(A).",
        group=SHEET,
        default_factory=list,
        max_length=30,
    )
    zero: dict[Text, Signed] = option(
        "Zero offsets",
        "What an instrument reads at rest, in its column's unit, as in h1=2.5.",
        group=SHEET,
        default_factory=dict,
        max_length=200,
    )
    exclude: list[Text] = option(
        "Leave out",
        "A cell (G5), a range (B5:O6), row5 or point4.",
        group=SHEET,
        default_factory=list,
        max_length=500,
    )
    flow_limit_l_h: Amount | None = optional("End of the flow meter's range, L/h", group=SHEET)
    height_limit_mm: Amount | None = optional("End of the manometer's range, mm", group=SHEET)
    synthetic: bool = option(
        "Synthetic readings",
        "Mark the readings as made up. A sheet that says so is marked anyway.",
        group=SHEET,
        default=False,
    )

    @property
    def set_up(self) -> dict[str, JsonValue]:
        """What is said of the apparatus, without which no reader could check the result."""
        own = type(self).model_fields.keys() - Options.model_fields.keys() - {"rig", "element", "component"}
        dumped = self.model_dump(mode="json", include=own | {"gas_pressure_kpa", "manometer_density_kg_m3"})
        return {name: value for name, value in dumped.items() if value and not name.startswith("u_")}

    @property
    def velocity_bore_mm(self) -> float | None:
        """The bore that a column of velocities refers to."""
        bores = (getattr(self, name, None) for name in ("bore_mm", "outlet_bore_mm"))
        return min(filter(None, bores), default=None)


class TwoTapOptions(Options):
    """For an experiment that reads the difference of pressure across one component."""

    component: Text | None = optional(
        "Catalogue id",
        "The component to compare with and to save under. Unless given, it is named after the run.",
    )
    tap_drop_m: Signed = option(
        "Height of the first tap above the second, m",
        "Added to the readings of gauges; columns of liquid already include it.",
        default=0.0,
    )
