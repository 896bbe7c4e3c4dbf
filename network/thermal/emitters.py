"""What is known of the radiator that serves a load."""

from typing import NamedTuple

from ...catalogue.model import Component, Quantity, Value
from ...core.language import tr
from ...physics.heating.radiators import USUAL_EXPONENT, output_share
from ..assembly.prepared import Network
from ..model.installation import Fluid, Radiator, Section, room_c_of

_RATING = ("", "75/65/20")
_LEAST_EXCESS_K = 0.1


class Emitter(NamedTuple):
    room_c: float
    rated_w: float  # at 75/65/20 °C
    exponent: float
    source: str
    assumed: bool = False  # none is rated, so this one just meets the load at the design temperatures


def radiator_of(section: Section) -> Radiator:
    given = section.radiator
    return given if isinstance(given, Radiator) else Radiator.model_construct(id=given)


def stored(component: Component | None, quantity: Quantity) -> Value | None:
    """A user's latest value, or else the built-in one. Outputs at other temperatures are passed over."""
    values = [
        value
        for value in reversed(component.values if component else ())
        if value.quantity == quantity and value.value
        if quantity != "output_w_per_m" or value.variant in _RATING
    ]
    return min(values, key=lambda value: (value.alternative, value.builtin), default=None)


def stored_number(component: Component | None, quantity: Quantity, otherwise: float = 0.0) -> float:
    value = stored(component, quantity)
    return value.value if value and value.value else otherwise


def emitter_of(network: Network, section: Section) -> Emitter:
    radiator, room_c = radiator_of(section), room_c_of(network.installation, section)
    component = network.contents.components.get(radiator.id or "")
    exponent = radiator.exponent or stored_number(component, "exponent", USUAL_EXPONENT)
    if radiator.rated_w:
        return Emitter(room_c, radiator.rated_w, exponent, tr("installation file"))
    if radiator.length_m and (output := stored(component, "output_w_per_m")):
        return Emitter(room_c, (output.value or 0.0) * radiator.length_m, exponent, output.source)
    fluid = network.installation.fluid or Fluid()
    inlet_k, outlet_k = (max((c or 0.0) - room_c, _LEAST_EXCESS_K) for c in (fluid.supply_c, fluid.return_c))
    rated_w = (section.load_w or 0.0) / float(output_share(inlet_k, outlet_k, exponent))
    return Emitter(room_c, rated_w, exponent, tr("assumed to match the load"), assumed=True)
