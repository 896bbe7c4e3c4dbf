"""A comparison of variants as headlines, notes and tables."""

from collections.abc import Iterator

from ...core import later, local_decimal, quoted, tr
from ...core.presentation import Entry, Headline, Presentation, Table
from ...design.results import Comparison, NoWinner, VariantResult
from .design_tables import money
from .headlines import figure, headline
from .heating import efficiency_label
from .network import percent

_STANDINGS = {
    "fails": later("does not work"),
    "unpriced": later("lacks prices"),
    "unbalanced": later("not balanced"),
}
_NO_WINNER: dict[NoWinner, str] = {
    "heat-not-costed": later(
        "The variants differ in temperature, which changes what the heat costs. "
        "To rank them, give the heat source: its kind and the price of its fuel."
    ),
    "unpriced": later("Prices are missing, so the investments cannot be compared. The warnings name them."),
    "none-works": later("No variant does its job. The warnings say what each lacks."),
}
_INSTALLED = {
    "first": later(
        "What the file fixes is taken as already installed, and costs nothing. "
        "For a new building, set design.installed to nothing."
    ),
    "shared": later(
        "What all the files fix alike costs nothing. "
        "If the first is the building as it stands, set its design.installed to first."
    ),
}
_CLOSE = 0.02  # of the whole cost


def present_comparison(comparison: Comparison) -> Presentation:
    return Presentation(
        title=comparison.name or tr("Variants"),
        headlines=list(_headlines(comparison)),
        notes=[*verdict_notes(comparison), *basis_notes(comparison)],
        tables=[cost_table(comparison), payback_table(comparison), variants_table(comparison)],
    )


def whole_cost_words(comparison: Comparison) -> str:
    return tr("Whole cost over {years:g} years", years=comparison.years)


def flaw(variant: VariantResult) -> str:
    """Where none is balanced they are still ranked, which must not pass for approval."""
    if variant.standing in _STANDINGS:
        return tr(_STANDINGS[variant.standing])
    return "" if variant.balanced else tr(_STANDINGS["unbalanced"])


def _ranked(comparison: Comparison) -> list[VariantResult]:
    return sorted((variant for variant in comparison.variants if variant.rank), key=lambda v: v.rank or 0)


def _headlines(comparison: Comparison) -> Iterator[Headline]:
    label = tr(
        "Least cost over {years:g} years at {rate:g} %",
        years=comparison.years,
        rate=comparison.discount_percent,
    )
    ranked = _ranked(comparison)
    caveat = f" ({flaw(ranked[0])})" if ranked and flaw(ranked[0]) else ""
    yield headline(label, (comparison.best or tr("no winner")) + caveat)
    if len(ranked) > 1:
        lead = ranked[1].life_cycle_cost - ranked[0].life_cycle_cost
        yield headline(
            tr("Saving against the next best"), figure(round(lead, 2), digits=2), comparison.currency
        )


def verdict_notes(comparison: Comparison) -> Iterator[str]:
    if comparison.no_winner:
        yield tr(_NO_WINNER[comparison.no_winner])
    if comparison.no_winner == "heat-not-costed":
        yield from _best_of_one_temperature(comparison)
    ranked = _ranked(comparison)
    if len(ranked) > 1 and ranked[1].life_cycle_cost < (1 + _CLOSE) * ranked[0].life_cycle_cost:
        yield tr(
            "{name} is within {percent:.0f} % of it, which is closer than these estimates can tell.",
            name=quoted(ranked[1].name),
            percent=100 * _CLOSE,
        )


def _best_of_one_temperature(comparison: Comparison) -> Iterator[str]:
    alike = [v for v in comparison.variants if v.standing == "sound" and v.comparable_with_first]
    if len(alike) > 1:
        least = min(alike, key=lambda variant: variant.life_cycle_cost)
        yield tr("Of those at {water} °C, {name} costs least.", water=_water(least), name=quoted(least.name))


def basis_notes(comparison: Comparison) -> Iterator[str]:
    if comparison.basis == "electrical":
        yield tr("Pumping is costed at the pumps' real draw, which is an estimate at part load.")
    else:
        yield tr("Pumping is costed at the nominal efficiency, since the real draw of a pump is not known.")
    if comparison.counts_heat:
        yield tr(
            "Heat is an estimate by the weather, at each variant's lowest heating curve, without hot water."
        )
    elif comparison.no_winner != "heat-not-costed":
        yield tr("The heat is not costed.")
    if comparison.installed in _INSTALLED:
        yield tr(_INSTALLED[comparison.installed])
    if comparison.example_prices:
        yield tr("The investment rests on made-up example prices: give your own under design.prices.")


def cost_table(comparison: Comparison) -> Table:
    def place(variant: VariantResult) -> Entry:
        return variant.rank if variant.standing == "sound" else flaw(variant)

    def whole_cost(variant: VariantResult) -> Entry:
        return money(variant.life_cycle_cost if variant.on_basis and variant.standing != "unpriced" else None)

    heat = {tr("Heating, a year"): lambda v: money(v.heating_cost_per_year)} if comparison.counts_heat else {}
    whole = whole_cost_words(comparison) if comparison.counts_heat else tr("In all, without heat")
    return Table.of(
        f"{tr('Costs')} [{comparison.currency}]",
        comparison.variants,
        {
            tr("Variant"): lambda v: v.name,
            tr("Rank"): place,
            tr("Investment"): lambda v: money(None if v.standing == "unpriced" else v.investment),
            tr("Pumping a year"): lambda v: figure(v.cost_per_year if v.on_basis else None, digits=2),
            **heat,
            whole: whole_cost,
        },
    )


def payback_table(comparison: Comparison) -> Table:
    first = comparison.variants[0]

    def extra(variant: VariantResult) -> Entry:
        return money(None if "unpriced" in (first.standing, variant.standing) else variant.extra_investment)

    return Table.of(
        f"{tr('Payback')} [{comparison.currency}]",
        comparison.variants[1:],
        {
            tr("Variant"): lambda v: v.name,
            tr("Extra"): extra,
            tr("Saving a year"): lambda v: money(v.saving_per_year if v.comparable_with_first else None),
            tr("Payback [years]"): lambda v: figure(v.payback_years, digits=2),
            tr("Discounted [years]"): lambda v: figure(v.discounted_payback_years, digits=2),
        },
        note=tr(
            "Against {name}. A dash: it never pays back, or the two cannot be compared.",
            name=quoted(first.name),
        ),
    )


def variants_table(comparison: Comparison) -> Table:
    def efficiency(variant: VariantResult) -> Entry:
        return figure(variant.season.heating.seasonal_efficiency if variant.season.heating else None)

    labels = {efficiency_label(v.season.heating) for v in comparison.variants if v.season.heating}
    label = labels.pop() if len(labels) == 1 else tr("Seasonal efficiency")
    return Table.of(
        tr("Variants"),
        comparison.variants,
        {
            tr("Variant"): lambda v: v.name,
            tr("Water [°C]"): _water,
            tr("Pump"): lambda v: "; ".join(v.pump_names) or None,
            "H [m]": lambda v: figure(v.head_m),
            tr("Deviation [%]"): lambda v: percent(v.worst_deviation),
            tr("Lowest supply [°C]"): lambda v: figure(v.lowest_supply_c),
            tr("Pumping a year [kWh]"): lambda v: figure(v.kwh_per_year if v.on_basis else None, digits=2),
            **({label: efficiency} if comparison.counts_heat else {}),
        },
    )


def _water(variant: VariantResult) -> str:
    ends = (variant.supply_c, variant.return_c)
    return "/".join(local_decimal(f"{celsius:g}") for celsius in ends if celsius is not None)
