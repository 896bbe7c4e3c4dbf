"""What an installation costs to buy and to run, rounded as far as it is known."""

from collections.abc import Iterator
from typing import NamedTuple

from ...core import later, significant, tr
from ...core.presentation import Entry, Figure, Headline, Table
from ...design.results import Comparison, Material, VariantResult
from ..views.headlines import headline
from ..views.heating import cost_range, rounded
from ..views.variants import flaw
from .handover import Handover

_PIPEWORK, _OTHER = later("Pipes and fittings"), later("Valves and other parts")
_TRADES = {
    "radiator": later("Radiators"),
    **dict.fromkeys(("pipe", "insulation", "elbow", "tee", "reducer", "fitting"), _PIPEWORK),
    "manifold": later("Manifolds"),
    "pump": later("Pumps"),
    "expansion-vessel": later("Expansion vessel"),
}


class _Yearly(NamedTuple):
    label: str
    cost: float
    span: tuple[float, float] | None
    basis: str

    @property
    def ends(self) -> list[str]:
        return [significant(rounded(max(end, 0.0), 2), 2) for end in self.span or ()]


def _about(cost: float | None, digits: int = 2) -> Figure:
    return Figure(value=rounded(cost, digits), digits=digits)


def tiles(built: Handover) -> Iterator[Headline]:
    bill = built.bill
    if built.design and bill.cost:
        marks = [tr("made-up prices")] * bill.example_prices + [tr("incomplete")] * (not bill.complete)
        label = tr("Parts, without labour") + f" ({', '.join(marks)})" * bool(marks)
        yield headline(label, _whole(bill.cost), bill.currency)
    for yearly in _yearly(built):
        label = yearly.label
        if ends := yearly.ends:
            label += "; " + tr("likely {low} to {high}", low=ends[0], high=ends[1])
        yield headline(label, _about(yearly.cost), bill.currency)


def _whole(cost: float) -> Figure:
    return Figure(value=round(cost), digits=1)


def parts_table(built: Handover) -> Table:
    """It has no rows for an installation as built, where there is nothing to buy."""
    bill, trades = built.bill, dict[str, list[Material]]()
    for material in bill.materials if built.design else ():
        trades.setdefault(tr(_TRADES.get(material.kind, _OTHER)), []).append(material)

    def row(name: str, materials: list[Material]) -> list[Entry]:
        priced = [material for material in materials if material.cost is not None]
        made_up = [material.example_price for material in priced]
        marks = [tr("made-up prices") if all(made_up) else tr("some prices made up")] * any(made_up)
        marks += [tr("incomplete") if priced else tr("no price")] * (len(priced) < len(materials))
        return [name, _whole(sum(m.cost or 0.0 for m in priced)) if priced else None, ", ".join(marks)]

    notes = [tr("Labour, the heat source, its controls and building work are not included.")]
    if built.design and not all(pipe.chosen or pipe.id in built.floors for pipe in built.design.pipes):
        notes.append(tr("All pipes and valves are counted as new, even those that are there already."))
    if bill.example_prices:
        notes.append(tr("Made-up prices only show the method. They are no offer: ask for a quotation."))
    rows = [row(*trade) for trade in trades.items()]
    return Table(
        title=tr("Parts to buy"),
        headers=[tr("Item"), f"{tr('Cost')} [{bill.currency}]", tr("Remarks")],
        rows=[*rows, row(tr("In all"), bill.materials)] if rows else [],
        note=" ".join(notes),
    )


def _yearly(built: Handover) -> Iterator[_Yearly]:
    heating, currency = built.season.heating if built.season else None, built.bill.currency
    if heating and heating.cost_per_year is not None:
        basis = tr(
            "{energy} kWh at {price:g} {currency}",
            energy=str(_about(heating.source_kwh_per_year)),
            price=heating.price_per_kwh,
            currency=currency,
        )
        yield _Yearly(tr("Heating, a year"), heating.cost_per_year, cost_range(heating), basis)
    if any(pump.flow_l_h for pump in built.result.pumps):
        yield _pumping(built)


def _pumping(built: Handover) -> _Yearly:
    """An owner pays for the real draw, which only a catalogue pump tells."""
    energy = built.result.energy
    year = built.season or energy
    if year.electrical_cost_per_year is not None:
        cost, kwh = year.electrical_cost_per_year, year.electrical_kwh_per_year
        label = tr("Electricity for pumping, a year")
    else:
        cost, kwh = year.cost_per_year, year.kwh_per_year
        label = tr("Pumping, a year, at the least: a real pump takes more")
    within = built.season.electrical_cost_range if built.season else None
    basis = tr(
        "{energy} kWh at {price:.3g} {currency}",
        energy=str(_about(kwh)),
        price=cost / kwh if kwh else energy.price_per_kwh,
        currency=energy.currency,
    )
    return _Yearly(label, cost, (within.low, within.high) if within else None, basis)


def running_costs(built: Handover) -> Table | str:
    """The note alone, where nothing can be costed."""
    heating = built.season.heating if built.season else None
    if heating and heating.cost_per_year is not None:
        note = tr(
            "The range for heating is for an average winter. It covers how well the source works, and the "
            "heat needed where that is worked out from the rooms. Hot water and standing charges add to "
            "the bill; sun, people and appliances take a good part off it."
        )
    else:
        note = tr(
            "The fuel, which is most of the bill, is not costed: the heat source or its price is not given."
        ) * bool(built.result.terminals)
    energy = built.installation.energy
    uses_electricity = built.result.pumps or (heating and heating.source == "heat-pump")
    if uses_electricity and "price_per_kwh" not in energy.model_fields_set:
        assumed = tr(
            "Electricity is assumed to cost {price:g} {currency} a kWh: check that against your bill.",
            price=energy.price_per_kwh,
            currency=energy.currency,
        )
        note = f"{assumed} {note}".strip()
    table = Table.of(
        tr("Running costs"),
        _yearly(built),
        {
            tr("Item"): lambda yearly: yearly.label,
            f"{tr('Cost')} [{built.bill.currency}]": lambda yearly: _about(yearly.cost),
            tr("Likely range"): lambda yearly: "–".join(yearly.ends) or tr("not known"),
            tr("Rests on"): lambda yearly: yearly.basis,
        },
        note=note,
    )
    return table if table.rows else note


def variants_table(comparison: Comparison) -> Table:
    def remark(variant: VariantResult) -> str:
        cheapest = tr("cheapest over {years:g} years", years=comparison.years)
        return "; ".join(filter(None, (cheapest * (variant.name == comparison.best), flaw(variant))))

    def running(variant: VariantResult) -> Figure:
        heat = (variant.heating_cost_per_year or 0.0) * comparison.counts_heat
        return _about(variant.cost_per_year + heat, 3 if heat else 2)

    yearly = tr("Heating and pumping, a year") if comparison.counts_heat else tr("Pumping, a year")
    notes = [tr("The prices are made-up examples.")] * comparison.example_prices
    if comparison.no_winner == "heat-not-costed":
        notes.append(tr("Hotter water needs smaller radiators but more fuel, which is not counted here."))
    return Table.of(
        tr("Variants compared"),
        comparison.variants,
        {
            tr("Variant"): lambda variant: variant.name,
            f"{tr('Parts')} [{comparison.currency}]": lambda variant: _whole(variant.investment),
            f"{yearly} [{comparison.currency}]": running,
            **({tr("Remarks"): remark} if any(map(remark, comparison.variants)) else {}),
        },
        note=" ".join(notes),
    )
