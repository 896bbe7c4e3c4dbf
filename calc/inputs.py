"""The inputs that every calculator takes: the liquid, and the uncertainty of any number."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ..apparatus.fields import UNCERTAINTY, Text, option
from ..apparatus.setups import fault
from ..core.documents import Document, Input
from ..core.language import later, tr
from ..core.numbers import significant
from ..core.problems import InputError, Problem, quoted, suggestion
from ..core.units import KPA
from ..core.validation import Number
from ..physics import liquids
from ..physics.liquids import Glycol, Liquid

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


class Inputs(Input):
    temperature_c: Annotated[Number, Field(ge=-60, le=400)] = option(later("Temperature, °C"), default=20.0)
    glycol: Glycol | None = option(
        later("Glycol"), later("Unless given, the liquid is water."), group=FLUID, default=None
    )
    glycol_fraction: Annotated[Number, Field(ge=0, le=liquids.GLYCOL_HIGHEST_FRACTION)] | None = option(
        later("Mass fraction of glycol"), later("Such as 0.3."), group=FLUID, default=None
    )
    density_kg_m3: Annotated[Number, Field(ge=0.01, le=25_000)] | None = option(
        later("Density, kg/m³"), later("Of a fluid of your own."), group=FLUID, default=None
    )
    viscosity_pa_s: Annotated[Number, Field(ge=1e-6, le=1000)] | None = option(
        later("Viscosity, Pa·s"), later("Of a fluid of your own."), group=FLUID, default=None
    )
    vapour_pressure_kpa: Annotated[Number, Field(ge=0, le=1e5)] | None = option(
        later("Vapour pressure, kPa"), later("Of a fluid of your own."), group=FLUID, default=None
    )
    u: dict[Text, Annotated[Number, Field(ge=0, le=1e10)]] = option(
        later("Standard uncertainties"),
        later("Of any input, in its own unit, as in bore_mm=0.1."),
        group=UNCERTAINTY,
        default_factory=dict,
        max_length=30,
    )

    def problems(self) -> Iterator[Problem]:
        """Everything that the limits of single fields cannot catch."""
        yield from self.faults()
        yield from self.fluid_faults()
        numbers = [key for key, value in self if isinstance(value, float)]
        for key in (key for key in self.u if key not in numbers):
            message = tr(
                "{key} is not one of the numbers given: {keys}.", key=quoted(key), keys=", ".join(numbers)
            )
            yield fault("u", message + suggestion(key, numbers), "unknown-key")

    def faults(self) -> Iterator[Problem]:
        """A calculator's own checks."""
        return iter(())

    def fluid_faults(self) -> Iterator[Problem]:
        if (self.glycol is None) != (self.glycol_fraction is None):
            yield fault("glycol, glycol_fraction", tr("These go together. Give both."), "wrong-combination")
        elif (self.density_kg_m3 is None) != (self.viscosity_pa_s is None):
            yield fault(
                "density_kg_m3, viscosity_pa_s", tr("These go together. Give both."), "wrong-combination"
            )
        elif self.glycol and self.density_kg_m3:
            yield fault("glycol, density_kg_m3", tr("Give one of these, not both."), "wrong-combination")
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

    def _liquid(self) -> Liquid:
        if self.density_kg_m3 and self.viscosity_pa_s:
            return Liquid(self.density_kg_m3, self.viscosity_pa_s, source=tr("as given"))
        if self.glycol:
            return liquids.glycol_mixture(self.glycol, self.glycol_fraction or 0.0, self.temperature_c)
        return liquids.water(self.temperature_c)

    def _temperature_faults(self) -> Iterator[Problem]:
        low, high = liquids.WATER_RANGE_C
        if self.glycol:
            low, high = (
                liquids.freezing_point_c(self.glycol, self.glycol_fraction or 0.0),
                liquids.GLYCOL_HIGHEST_C,
            )
        if not low <= self.temperature_c <= high:
            message = tr(
                "This liquid is known from {low:.3g} to {high:g} °C. "
                "Correct the temperature, or give its density and viscosity.",
                low=low,
                high=high,
            )
            yield fault("temperature_c", message, "temperature-range")
