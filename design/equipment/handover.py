"""The bill of materials, the water in the installation, and its expansion vessel."""

import math
import re
from collections import defaultdict

import numpy as np

from ...core import BAR, LITRE, Problem, tr
from ...network.engine import Item, Network
from ...network.model import liquid_at
from ...physics.heating import vessel
from ...physics.liquids import GLYCOL_HIGHEST_C
from ..basis.prices import VESSEL_ID, Price, item_price, price_of, vessel_price
from ..results import Bill, Material, VesselResult, Water

# An estimate for steel panels, near the three water contents that the catalogue holds.
ESTIMATED_L_PER_KW = 4.0

_VESSEL_SIZES_L = (8, 12, 18, 25, 35, 50, 80, 100, 140, 200, 250, 300, 400, 500, 600, 800, 1000)
_LEAST_PRECHARGE_BAR = 1.0
_MARGIN_AT_THE_TOP_BAR = 0.3
# The kinds in a bill; "" stands for valves and all the rest.
_ORDER = ("pipe", "insulation", "elbow", "tee", "reducer", "fitting", "manifold", "radiator", "pump", "")


def water_of(network: Network) -> Water:
    pipes_l = float(np.nansum(network.ducts.area_m2 * network.ducts.length_m)) / LITRE
    radiators_l, estimated = 0.0, False
    for link, section in enumerate(link.section for link in network.links):
        radiator, emitter = section.given_radiator, network.contents.emitters.get(link)
        held_l = radiator.water_held_l(network.contents.components.get(radiator.id or ""))
        if held_l is not None:
            radiators_l += held_l
        elif emitter.kind == "radiator" if emitter else section.radiator:  # a floor's water is in its pipe
            radiators_l += (
                ESTIMATED_L_PER_KW * (emitter.rated_w if emitter else radiator.rated_w or 0.0) / 1000
            )
            estimated = True
    other_l = network.installation.design.vessel.other_water_l or 0.0
    return Water(
        pipes_l=pipes_l,
        radiators_l=radiators_l,
        other_l=other_l,
        total_l=pipes_l + radiators_l + other_l,
        radiators_estimated=estimated,
    )


def vessel_of(network: Network, water: Water) -> VesselResult | Problem:
    """The vessel, or why none can be sized. The static height counts from the vessel."""
    wish, fluid = network.installation.design.vessel, network.installation.given_fluid
    highest_c = wish.highest_c or fluid.supply_c or 0.0
    if highest_c < (fluid.supply_c or 0.0):
        message = tr("No vessel is sized: highest_c is below supply_c. Raise or remove it.")
        return Problem(code="no-vessel", where="design.vessel", message=message)
    if fluid.density_kg_m3 or (fluid.glycol and highest_c > GLYCOL_HIGHEST_C) or highest_c < wish.fill_c:
        message = tr("No vessel is sized: the liquid's expansion from fill_c to highest_c is not known.")
        return Problem(code="no-vessel", where="design.vessel", message=message)
    static_m = float(network.elevation_m.max()) - _vessel_height_m(network)
    static_bar = static_m * network.system.laws.pa_per_m / BAR
    usual_bar = max(math.ceil(10 * (static_bar + _MARGIN_AT_THE_TOP_BAR)) / 10, _LEAST_PRECHARGE_BAR)
    precharge_bar = usual_bar if wish.precharge_bar is None else wish.precharge_bar
    if not static_bar <= precharge_bar < wish.final_bar:
        message = tr(
            "No vessel is sized: its precharge ({precharge:g} bar) must lie between the static pressure "
            "({static:.2g} bar) and final_bar ({final:g} bar). Correct precharge_bar or final_bar.",
            precharge=precharge_bar,
            static=static_bar,
            final=wish.final_bar,
        )
        return Problem(code="no-vessel", where="design.vessel", message=message)
    cold, hot = (liquid_at(fluid, celsius).density_kg_m3 for celsius in (wish.fill_c, highest_c))
    expansion_m3 = vessel.expansion_m3(water.total_l * LITRE, cold, hot)
    reserve_m3 = vessel.reserve_m3(water.total_l * LITRE)
    needed_l = vessel.vessel_m3(expansion_m3 + reserve_m3, precharge_bar * BAR, wish.final_bar * BAR) / LITRE
    return VesselResult(
        fill_c=wish.fill_c,
        highest_c=highest_c,
        expansion_l=expansion_m3 / LITRE,
        reserve_l=reserve_m3 / LITRE,
        precharge_bar=precharge_bar,
        final_bar=wish.final_bar,
        needed_l=needed_l,
        size_l=next((size for size in _VESSEL_SIZES_L if size >= needed_l), 500 * math.ceil(needed_l / 500)),
    )


def _vessel_height_m(network: Network) -> float:
    """It stands where a pressure is fixed, or else at the heat source's inlet."""
    system, heights_m = network.system, network.elevation_m
    places = heights_m[system.anchored if system.anchored.any() else system.start[network.heat_sources]]
    return float((places if places.size else heights_m).min())


def bill_of(network: Network, sized: VesselResult | None) -> Bill:
    installation, counts = network.installation, defaultdict[Item, float](float)
    for item, quantity in network.materials():
        counts[item] += quantity
    materials = [_material(network, item, quantity) for item, quantity in counts.items() if quantity]
    materials.sort(key=_place_in_the_bill)
    if sized:
        item = Item(VESSEL_ID, VESSEL_ID, size=tr("{litres:g} L", litres=sized.size_l))
        materials.append(_priced(item, tr("Expansion vessel"), 1, vessel_price(installation, sized.size_l)))
    return Bill(
        materials=materials,
        cost=sum(material.cost or 0.0 for material in materials),
        currency=installation.energy.currency,
        unpriced=list(dict.fromkeys(m.id or m.name for m in materials if m.cost is None)),
        complete=all(material.cost is not None for material in materials),
        example_prices=any(material.example_price for material in materials),
    )


def _place_in_the_bill(material: Material) -> tuple[int, str, str, str]:
    """By trade, and then by rising size: numbers are padded, so that 8 comes before 15."""
    group = _ORDER.index(material.kind if material.kind in _ORDER else "")
    name, size = (re.sub(r"\d+", lambda n: n[0].zfill(6), text) for text in (material.id, material.size))
    return group, material.kind, name, size


def _material(network: Network, item: Item, quantity: float) -> Material:
    component = network.contents.components.get(item.id)
    if component is None or item.id == item.kind:  # a reducer of the graph is not the catalogue's `reducer`
        return _priced(item, tr(item.name), quantity, item_price(network.installation, item))
    return _priced(
        item._replace(kind=component.kind),
        component.trade_name,
        quantity,
        price_of(network.installation, component),
    )


def _priced(item: Item, name: str, quantity: float, price: Price | None) -> Material:
    each = round(price.amount * item.metres_each, 2) if price else None
    return Material(
        id=item.id,
        kind=item.kind,
        name=name,
        size=item.size,
        quantity=round(quantity, 6),
        unit=item.unit,
        unit_price=each,
        cost=None if each is None else round(each * quantity, 2),
        example_price=bool(price and price.example),
    )
