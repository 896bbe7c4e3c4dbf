"""The liquid that an installation's `fluid` describes."""

from collections.abc import Iterator
from dataclasses import replace

from ...apparatus import fluid as shared
from ...core import KPA, Fault, tr
from ...physics.liquids import Liquid
from .installation import Fluid

DEFAULT_TEMPERATURE_C = 20.0


def mean_temperature_c(fluid: Fluid) -> float | None:
    if fluid.supply_c is not None and fluid.return_c is not None:
        return (fluid.supply_c + fluid.return_c) / 2
    return fluid.temperature_c


def liquid_of(fluid: Fluid) -> Liquid:
    """Properties at the mean temperature; the vapour pressure at the highest. The fluid has no faults."""
    mean_c = mean_temperature_c(fluid)
    if fluid.density_kg_m3 and fluid.viscosity_pa_s:
        vapour_pa = None if fluid.vapour_pressure_kpa is None else fluid.vapour_pressure_kpa * KPA
        source = tr("installation file")
        return Liquid(
            fluid.density_kg_m3, fluid.viscosity_pa_s, fluid.heat_capacity_j_kg_k, vapour_pa, source
        )
    liquid = liquid_at(fluid, DEFAULT_TEMPERATURE_C if mean_c is None else mean_c)
    if fluid.supply_c is None:
        return liquid
    return replace(liquid, vapour_pressure_pa=liquid_at(fluid, fluid.supply_c).vapour_pressure_pa)


def liquid_at(fluid: Fluid, temperature_c: float) -> Liquid:
    """The fluid's water or glycol mixture at another temperature."""
    return shared.liquid_at(fluid.glycol, fluid.glycol_fraction, temperature_c)


def fluid_faults(fluid: Fluid) -> Iterator[Fault]:
    for one, other in shared.half_given(fluid, ("supply_c", "return_c")):
        yield _fault(tr("{one} and {other} go together. Give both.", one=one, other=other))
    if fluid.supply_c is not None and fluid.temperature_c is not None:
        yield _fault(tr("Give temperature_c, or supply_c and return_c, but not both."))
    if fluid.supply_c is not None and fluid.return_c is not None and fluid.supply_c <= fluid.return_c:
        yield _fault(tr("supply_c must be above return_c. Swap or correct them."))
    if fluid.density_kg_m3 is None:
        yield from _library_faults(fluid)
    elif fluid.glycol:
        yield _fault(tr("Give a glycol, or density_kg_m3 and viscosity_pa_s, but not both."))


def _library_faults(fluid: Fluid) -> Iterator[Fault]:
    if fluid.heat_capacity_j_kg_k is not None or fluid.vapour_pressure_kpa is not None:
        yield _fault(tr("Your own properties need density_kg_m3 and viscosity_pa_s too."))
    low, high = shared.known_range_c(fluid.glycol, fluid.glycol_fraction)
    for key in ("temperature_c", "supply_c", "return_c"):
        temperature_c = getattr(fluid, key)
        if temperature_c is not None and not low <= temperature_c <= high:
            message = tr(
                "This liquid's properties are known from {low:.3g} to {high:g} °C, not at {got:g} °C. "
                "Correct the temperature, or give density_kg_m3 and viscosity_pa_s.",
                low=low,
                high=high,
                got=temperature_c,
            )
            yield Fault(("fluid", key), "temperature-range", message)


def _fault(message: str) -> Fault:
    return Fault(("fluid",), "fluid", message)
