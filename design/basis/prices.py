"""What things cost: the user's prices, or else made-up examples that are marked as such."""

import csv
from functools import cache
from typing import NamedTuple

from ...catalogue import Component
from ...network.engine import Item, stored_number
from ...network.model import Installation
from ...seeds import FOLDER

VESSEL_ID = "expansion-vessel"
EXAMPLE_CURRENCY = "PLN"
# What `design.prices` may name beside catalogue ids. One price holds for every size.
OTHER_IDS = {
    *(VESSEL_ID, "elbow", "bend", "tee", "coupling"),
    *("manifold-bar", "manifold-connector", "insulation"),
}
_PRICED_ALIKE = {"tee": ("tee-branch", "tee-run")}


class Price(NamedTuple):
    """Of a metre of pipe or radiator, of a manifold's outlet, and of one piece of anything else."""

    amount: float
    example: bool


def price_of(installation: Installation, component: Component) -> Price | None:
    group = component.series if component.series in _examples() else component.kind
    if component.kind == "radiator" and not stored_number(component, "output_w_per_m"):
        group = ""  # the example price is for a metre of panel
    return _price(installation, (component.id, component.form), group, _sizes(component))


def item_price(installation: Installation, item: Item) -> Price | None:
    """Of what is ordered by its name and size. What the file gives by its numbers alone has none."""
    name = item.id or item.kind
    if not (item.id or name in OTHER_IDS):
        return None
    group = name if name in _examples() else item.kind
    return _price(installation, (name, *_PRICED_ALIKE.get(name, ())), group, {})


def vessel_price(installation: Installation, size_l: float) -> Price | None:
    return _price(installation, (VESSEL_ID,), VESSEL_ID, {"litres": size_l})


def _price(
    installation: Installation, names: tuple[str, ...], group: str, sizes: dict[str, float]
) -> Price | None:
    for name in names:
        if (own := installation.design.prices.get(name)) is not None:
            return Price(own, example=False)
    if installation.energy.currency != EXAMPLE_CURRENCY or (rule := _examples().get(group)) is None:
        return None
    return Price(round(float(rule["fixed"]) + float(rule["per_size"]) * sizes.get(rule["size"], 0.0)), True)


def _sizes(component: Component) -> dict[str, float]:
    draws_w = (value.value or 0.0 for value in component.values if value.quantity == "power_w")
    return {
        "outer_mm_squared": (component.outer_diameter_mm or component.bore_mm or 0.0) ** 2,
        "rated_w_per_m": stored_number(component, "output_w_per_m"),
        "greatest_draw_w": max(draws_w, default=0.0),
        "dn": component.dn or 0.0,
    }


@cache
def _examples() -> dict[str, dict[str, str]]:
    lines = (FOLDER / "example-prices.csv").read_text("utf-8").splitlines()
    return {row["group"]: row for row in csv.DictReader(lines)}
