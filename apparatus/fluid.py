"""The liquid at a bench or in a file: its options, their checks, and its properties."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ..core import KPA, Document, Input, InputError, Number, Problem, later, significant, tr
from ..physics import liquids
from ..physics.constants import ZERO_CELSIUS_K
from ..physics.gases import GASES, GasName
from ..physics.liquids import Glycol, Liquid
from .choices import CHOICES
from .fields import option, optional
from .setups import fault, not_both

FLUID = later("Fluid")


class FluidUsed(Document):
    temperature_c: float
    density_kg_m3: float
    viscosity_pa_s: float
    vapour_pressure_kpa: float | None = None
    source: str

    @property
    def viscosity_m2_s(self) -> float:
        return self.viscosity_pa_s / self.density_kg_m3

    def vapour_pa(self) -> float:
        if self.vapour_pressure_kpa is None:
            message = tr("This needs the vapour pressure of your liquid. Give it.")
            raise InputError(fault("vapour_pressure_kpa", message, "missing"))
        return self.vapour_pressure_kpa * KPA

    def note(self) -> str:
        return tr(
            "Fluid at {temperature:g} °C: {density} kg/m³, {viscosity} mPa·s ({source}).",
            temperature=self.temperature_c,
            density=significant(self.density_kg_m3, 4),
            viscosity=significant(self.viscosity_pa_s * 1e3, 4),
            source=self.source,
        )


def known_range_c(glycol: Glycol | None, fraction: float | None) -> tuple[float, float]:
    """The temperatures between which `liquid_at` holds."""
    if glycol:
        return liquids.freezing_point_c(glycol, fraction or 0.0), liquids.GLYCOL_HIGHEST_C
    return liquids.WATER_RANGE_C


def liquid_at(glycol: Glycol | None, fraction: float | None, temperature_c: float) -> Liquid:
    """Water, or its mixture with this mass fraction of a glycol."""
    if glycol:
        return liquids.glycol_mixture(glycol, fraction or 0.0, temperature_c)
    return liquids.water(temperature_c)


def half_given(fluid: Input, *more: tuple[str, str]) -> Iterator[tuple[str, str]]:
    """The pairs of keys that go together, of which only one is given."""
    for one, other in (*more, ("glycol", "glycol_fraction"), ("density_kg_m3", "viscosity_pa_s")):
        if (getattr(fluid, one) is None) != (getattr(fluid, other) is None):
            yield one, other


class FluidOptions(Input):
    temperature_c: Annotated[Number, Field(ge=-60, le=400)] = option("Temperature, °C", default=20.0)
    glycol: Glycol | None = optional("Glycol", "Unless given, the liquid is water.", group=FLUID)
    glycol_fraction: Annotated[Number, Field(ge=0, le=liquids.GLYCOL_HIGHEST_FRACTION)] | None = optional(
        "Mass fraction of glycol", "Such as 0.3.", group=FLUID
    )
    density_kg_m3: Annotated[Number, Field(ge=0.01, le=25_000)] | None = optional(
        "Density, kg/m³", "Of a fluid of your own.", group=FLUID
    )
    viscosity_pa_s: Annotated[Number, Field(ge=1e-6, le=1000)] | None = optional(
        "Viscosity, Pa·s", "Of a fluid of your own.", group=FLUID
    )
    vapour_pressure_kpa: Annotated[Number, Field(ge=0, le=1e5)] | None = optional(
        "Vapour pressure, kPa", "Of a fluid of your own.", group=FLUID
    )

    def fluid_faults(self) -> Iterator[Problem]:
        if pair := next(half_given(self), None):
            yield fault(", ".join(pair), tr("These go together. Give both."), "wrong-combination")
        elif self.glycol and self.density_kg_m3:
            yield not_both("glycol, density_kg_m3")
        elif not self.density_kg_m3:
            yield from self._temperature_faults()

    @property
    def is_water(self) -> bool:
        return not (self.glycol or self.density_kg_m3)

    def fluid(self) -> FluidUsed:
        liquid = self._liquid()
        known_kpa = liquid.vapour_pressure_pa and liquid.vapour_pressure_pa / KPA
        return FluidUsed(
            temperature_c=self.temperature_c,
            density_kg_m3=liquid.density_kg_m3,
            viscosity_pa_s=liquid.viscosity_pa_s,
            vapour_pressure_kpa=known_kpa if self.vapour_pressure_kpa is None else self.vapour_pressure_kpa,
            source=tr("water; {source}", source=liquid.source) if self.is_water else liquid.source,
        )

    def gas_used(self, name: GasName, absolute_pressure_kpa: float) -> FluidUsed:
        """A gas in place of the liquid. A density or a viscosity that is given takes the place of its own."""
        gas, kelvin = GASES[name], self.temperature_c + ZERO_CELSIUS_K
        basis = tr("as given") if self.density_kg_m3 else tr("ideal gas")
        return FluidUsed(
            temperature_c=self.temperature_c,
            density_kg_m3=self.density_kg_m3 or gas.density_kg_m3(absolute_pressure_kpa * KPA, kelvin),
            viscosity_pa_s=self.viscosity_pa_s or gas.viscosity_pa_s(kelvin),
            source=f"{tr(CHOICES[name]).lower()}; {basis}",
        )

    def _liquid(self) -> Liquid:
        if self.density_kg_m3 and self.viscosity_pa_s:
            return Liquid(self.density_kg_m3, self.viscosity_pa_s, source=tr("as given"))
        return liquid_at(self.glycol, self.glycol_fraction, self.temperature_c)

    def _temperature_faults(self) -> Iterator[Problem]:
        low, high = known_range_c(self.glycol, self.glycol_fraction)
        if not low <= self.temperature_c <= high:
            message = tr(
                "This liquid is known from {low:.3g} to {high:g} °C. "
                "Correct the temperature, or give its density and viscosity.",
                low=low,
                high=high,
            )
            yield fault("temperature_c", message, "temperature-range")
