"""What flows through the rig, as the options describe it."""

from dataclasses import replace

from ..apparatus.fluid import FluidOptions, known_range_c, liquid_at
from ..apparatus.setups import not_both
from ..core import KPA, InputError, tr
from ..physics.constants import ATMOSPHERE_PA
from ..physics.liquids import Liquid, water
from .options import Options
from .questions import BLANK, choice, question

DEFAULT_TEMPERATURE_C = 20.0
DENSEST_GAS_KG_M3 = 100.0

_ANY_C = (-60.0, 400.0)
_LIKE_WATER = 0.02  # of its density, as when 1000 kg/m³ is written for it


class Fluid:
    """A density or a viscosity that is given takes the place of the fluid's own."""

    def __init__(self, options: Options) -> None:
        self.options = options
        is_light = (options.density_kg_m3 or DENSEST_GAS_KG_M3) < DENSEST_GAS_KG_M3
        named = options.fluid or ("air" if is_light else "water")
        self.gas = None if named == "water" else named
        self._check()

    @property
    def name(self) -> str:
        """water, a gas, ethylene or propylene for a glycol, or liquid for one known by its density."""
        options = self.options
        if self.gas or options.glycol:
            return self.gas or options.glycol or ""
        given = options.temperature_c or DEFAULT_TEMPERATURE_C
        usual = water(min(max(given, 1.0), 110.0)).density_kg_m3
        is_water = abs((options.density_kg_m3 or usual) / usual - 1) < _LIKE_WATER or options.fluid == "water"
        return "water" if is_water else "liquid"

    @property
    def range_c(self) -> tuple[float, float]:
        options = self.options
        if self.gas or (options.density_kg_m3 and options.viscosity_pa_s):
            return _ANY_C
        return known_range_c(options.glycol, options.glycol_fraction)

    def at(self, temperature_c: float, density_kg_m3: float | None = None) -> Liquid:
        """With `density_kg_m3` where a run has its own."""
        options = self.options
        if self.gas:
            pressure_kpa = options.gas_pressure_kpa or ATMOSPHERE_PA / KPA
            gas = FluidOptions(temperature_c=temperature_c).gas_used(self.gas, pressure_kpa)
            own = Liquid(gas.density_kg_m3, gas.viscosity_pa_s)
        else:
            low, high = known_range_c(options.glycol, options.glycol_fraction)
            own = liquid_at(options.glycol, options.glycol_fraction, min(max(temperature_c, low), high))
        return replace(
            own,
            density_kg_m3=density_kg_m3 or options.density_kg_m3 or own.density_kg_m3,
            viscosity_pa_s=options.viscosity_pa_s or own.viscosity_pa_s,
        )

    def outside_range(self, temperature_c: float) -> str | None:
        low, high = self.range_c
        if low <= temperature_c <= high:
            return None
        return tr(
            "This fluid is known from {low:.3g} to {high:g} °C, and not at {value:.4g} °C. "
            "Mend the temperature or its unit, or give --temperature-c.",
            value=temperature_c,
            low=low,
            high=high,
        )

    def _check(self) -> None:
        options = self.options
        if self.gas and options.glycol:
            raise InputError(not_both("fluid, glycol"))
        if (options.glycol is None) != (options.glycol_fraction is None):
            fraction = options.glycol_fraction or BLANK
            kinds = {"ethylene": tr("Ethylene glycol"), "propylene": tr("Propylene glycol")}
            choices = [
                choice(label, glycol=kind, glycol_fraction=fraction)
                for kind, label in kinds.items()
                if options.glycol in (None, kind)
            ]
            where = "--glycol, --glycol-fraction"
            raise InputError(
                question("wrong-combination", where, tr("These go together. Give both."), *choices)
            )
        if options.temperature_c is not None and (message := self.outside_range(options.temperature_c)):
            raise InputError.of("out-of-range", "--temperature-c", message)
