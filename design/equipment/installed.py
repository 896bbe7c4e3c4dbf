"""What of a bill is already in the building, and what is left to buy."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...network.engine import Network
from ...network.model import AUTO, Installation, PlantParts, Pump, Radiator
from ..basis.filling import left_open, written_parts
from ..basis.prices import VESSEL_ID
from ..results import Bill, Material

# How much there is of each article: its catalogue id, or else its kind, with its size.
Stock = dict[tuple[str, str], float]

_NEGLIGIBLE = 1e-5  # a bill's quantities are rounded
_ANY_VESSEL = (VESSEL_ID, "")


class Purchase(NamedTuple):
    cost: float  # of what has a price
    unpriced: Stock
    names: dict[tuple[str, str], str]  # of the unpriced, as `design.prices` would name them
    example_prices: bool


def installed_in(written: Installation, built: Network) -> Stock:
    """What the file fixes: a pump or a radiator that it names in full, and all along a pipe that it gives.

    `built` is that file as designed.
    """
    parts, stock = written_parts(written), defaultdict[tuple[str, str], float](float)
    all_laid = not left_open(written, "pipe")
    for index, link in enumerate(built.links):
        for item, quantity in built.materials_of(index):
            component = built.contents.components.get(item.id)
            if _is_fixed(parts[link.path], component.kind if component else item.kind, all_laid=all_laid):
                stock[item.id or item.kind, item.size] += quantity
    for item, quantity in built.shared_materials() if all_laid else ():
        stock[item.id or item.kind, item.size] += quantity
    return {**stock, _ANY_VESSEL: float(all_laid)}


def shared(stocks: Sequence[Stock]) -> Stock:
    return {article: min(stock.get(article, 0.0) for stock in stocks) for article in stocks[0]}


def purchase(bill: Bill, installed: Stock) -> Purchase:
    cost, example_prices = 0.0, False
    unpriced, names = defaultdict[tuple[str, str], float](float), {}
    for material, quantity in _lacking(bill, installed):
        if material.cost is None:
            unpriced[_article(material)] += quantity
            names[_article(material)] = material.id or material.name
        else:
            cost += material.cost * quantity / material.quantity
            example_prices |= material.example_price
    return Purchase(round(cost, 2), dict(unpriced), names, example_prices)


def _lacking(bill: Bill, installed: Stock) -> Iterator[tuple[Material, float]]:
    left = dict(installed)
    for material in bill.materials:
        article = _ANY_VESSEL if material.id == VESSEL_ID else _article(material)
        at_hand = min(left.get(article, 0.0), material.quantity)
        left[article] = left.get(article, 0.0) - at_hand
        if material.quantity - at_hand > _NEGLIGIBLE:
            yield material, material.quantity - at_hand


def _article(material: Material) -> tuple[str, str]:
    return material.id or material.kind, material.size


def _is_fixed(part: PlantParts, kind: str, *, all_laid: bool) -> bool:
    if kind == "pump":
        return isinstance(part.pump, Pump)
    if kind == "radiator":
        radiator = getattr(part, "radiator", None)
        return isinstance(radiator, Radiator) and bool(
            radiator.rated_w or (radiator.length_m and radiator.id not in (None, AUTO))
        )
    pipe = getattr(part, "pipe", None)
    return all_laid if pipe is None else pipe != AUTO
