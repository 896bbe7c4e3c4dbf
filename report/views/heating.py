"""A year of heat, the heating curve, and the radiators to replace."""

import math
from collections.abc import Callable, Iterator

from ...core import later, listed, significant, tr
from ...core.presentation import Chart, Entry, Headline, Presentation, Table, formula, line
from ...design.heating_results import HeatingResult, Replacement, RetrofitStep
from ...design.results import SeasonResult
from .headlines import estimate_mark, figure, headline

_WORTH_YEARS = 20
_FUELS = {
    "heat-pump": later("Electricity for the heat pump"),
    "condensing-boiler": later("Gas, by its gross calorific value"),
    "fixed": later("Fuel"),
}


def present_heating(season: SeasonResult) -> Presentation:
    """Empty where the season has no source."""
    if (heating := season.heating) is None:
        return Presentation(title="")
    tables = [_controller_table(heating), _retrofit_table(heating, season.currency)]
    return Presentation(
        title=tr("A year of heating"),
        headlines=list(_headlines(heating, season.currency)),
        notes=list(_notes(heating, season.currency)),
        tables=[table for table in tables if table.rows],
        charts=[_curve_chart(heating)],
        formulas=[
            formula(
                tr("Heating curve"),
                "Φ = Φ_d·(t_i − t_e)/(t_i − t_d)",
                "",
                ("Φ_d", tr("the load"), "W"),
                ("t_i, t_e, t_d", tr("the room, outdoors, and outdoors on the design day"), "°C"),
            )
        ],
    )


def is_pumped(season: SeasonResult) -> bool:
    return any(point.head_m for point in season.points)


def with_heating(shown: Presentation, season: SeasonResult) -> Presentation:
    """The heat comes first, since it costs far more than the pumping. Gravity does none."""
    heating = present_heating(season)
    if season.heating and not is_pumped(season):
        return heating.model_copy(update={"title": shown.title})
    parts = ("headlines", "notes", "tables", "charts", "formulas")
    return shown.model_copy(update={part: [*getattr(heating, part), *getattr(shown, part)] for part in parts})


def cost_headline(heating: HeatingResult, currency: str) -> Headline:
    unit = f"{currency} ({words})" if (words := _likely(heating)) else currency
    return headline(
        tr("Cost of heat a year") + estimate_mark(True), figure(rounded(heating.cost_per_year)), unit
    )


def _likely(heating: HeatingResult) -> str:
    ends = [significant(rounded(end, 2), 2) for end in cost_range(heating) or ()]
    return tr("likely {low} to {high}", low=ends[0], high=ends[1]) if ends else ""


def _headlines(heating: HeatingResult, currency: str) -> Iterator[Headline]:
    if heating.cost_per_year is not None:
        yield cost_headline(heating, currency)
    yield headline(tr("Heat a year"), figure(rounded(heating.heat_kwh_per_year)), "kWh")
    yield headline(tr(_FUELS[heating.source]), figure(rounded(heating.source_kwh_per_year)), "kWh")
    yield headline(efficiency_label(heating), figure(heating.seasonal_efficiency, digits=2))
    label = tr("Lowest supply at {outdoor:g} °C outdoors", outdoor=heating.design_outdoor_c)
    yield headline(
        label + estimate_mark(heating.radiators_assumed),
        figure(heating.supply_c),
        f"°C ({heating.limiting_room})",
    )


def rounded(value: float | None, digits: int = 3) -> float | None:
    """An estimate of a year must not look exact to the last unit."""
    return None if value is None else float(f"{value:.{digits}g}")


def cost_range(heating: HeatingResult) -> tuple[float, float] | None:
    """The source's doubt and that of the rooms' loads are independent, and the cost goes with the load."""
    cost, spread = heating.cost_per_year, heating.efficiency_spread
    if not (cost and (spread or heating.load_spread)):
        return None
    less, more = (math.hypot(spread / (1 + sign * spread), heating.load_spread) for sign in (1, -1))
    return cost * max(1 - less, 0.0), cost * (1 + more)


def efficiency_label(heating: HeatingResult) -> str:
    return tr("Seasonal COP") if heating.source == "heat-pump" else tr("Seasonal efficiency")


def _notes(heating: HeatingResult, currency: str) -> Iterator[str]:
    yield tr(
        "The heating runs for {hours:,.0f} h, up to {limit:g} °C outdoors. Weather: {weather}.",
        hours=heating.hours,
        limit=heating.heating_limit_c,
        weather=heating.weather,
    )
    if heating.cost_per_year is not None:
        yield " ".join(_cost_notes(heating, currency))
    yield tr(
        "Left out: hot water, back-up heaters, cycling and standing charges, which add to the bill; and the "
        "gains from sun, people and appliances, which take a good part off the heat."
    )
    if heating.left_out:
        yield tr(
            "These do not follow the weather, and are left out too: {names}.", names=listed(heating.left_out)
        )
    if abs(heating.lost_kwh_per_year) >= 1:
        yield tr(
            "Of the heat, {lost} kWh are lost from pipes and below floors.",
            lost=significant(rounded(heating.lost_kwh_per_year, 2), 2),
        )
    if heating.regained_kwh_per_year >= 1:
        yield tr(
            "Pipes and the undersides of floors give {regained} kWh to air at a heated room's temperature. "
            "That is taken to heat the house, with thermostats turning the rooms down by as much.",
            regained=significant(rounded(heating.regained_kwh_per_year, 2), 2),
        )


def _cost_notes(heating: HeatingResult, currency: str) -> Iterator[str]:
    yield tr(
        "The cost is for an average winter, at {price:g} {currency} a kWh.",
        price=heating.price_per_kwh,
        currency=currency,
    )
    if heating.efficiency_spread:
        yield tr(
            "A real source may be {spread:.0f} % better or worse.", spread=100 * heating.efficiency_spread
        )
    if heating.load_spread:
        yield tr("The rooms may need {spread:.0f} % more or less heat.", spread=100 * heating.load_spread)
    else:
        yield tr("The loads are taken as exact.")


def _controller_table(heating: HeatingResult) -> Table:
    return Table.of(
        tr("Heating curve for the controller"),
        heating.controller,
        {
            tr("Outdoors [°C]"): lambda p: f"{p.outdoor_c:g}",
            tr("Supply [°C]"): lambda p: figure(p.supply_c),
            tr("Return [°C]"): lambda p: figure(p.return_c),
            tr("Heat [W]"): lambda p: figure(p.heat_w),
            "COP" if heating.source == "heat-pump" else tr("Efficiency"): lambda p: figure(
                p.efficiency, digits=2
            ),
            tr("Limited by"): lambda p: p.limiting_room,
        },
        note=tr(
            "The lowest that serves every room at the flows as built. "
            "Start here, and lower it while the rooms stay warm."
        ),
    )


def _curve_chart(heating: HeatingResult) -> Chart:
    outdoor_c = [point.outdoor_c for point in heating.curve]
    traces = [
        line(tr("Supply"), outdoor_c, (point.supply_c for point in heating.curve)),
        line(tr("Return"), outdoor_c, (point.return_c for point in heating.curve)),
    ]
    return Chart.of(tr("Heating curve"), tr("Outdoors [°C]"), tr("Water [°C]"), traces)


def _retrofit_table(heating: HeatingResult, currency: str) -> Table:
    # A step's figures stand beside the last of its radiators.
    rows = [
        (new, step if new is step.replacements[-1] else None)
        for step in heating.retrofit
        for new in step.replacements
    ]

    def of_step(name: str, digits: int = 2) -> Callable[[tuple[Replacement, RetrofitStep | None]], Entry]:
        return lambda row: figure(rounded(getattr(row[1], name), digits), digits=digits) if row[1] else ""

    note = tr(
        "Each row counts those above it too. "
        "The new radiators are sized for the last row, and labour is not costed."
    )
    costed = [step for step in heating.retrofit if None not in (step.investment, step.saving_per_year)]
    if costed and all(step.payback_years is None or step.payback_years > _WORTH_YEARS for step in costed):
        note = tr("No step pays for itself within {years} years.", years=_WORTH_YEARS) + " " + note
    if any(step.example_prices for step in heating.retrofit):
        note += " " + tr("The investment rests on made-up example prices: give your own under design.prices.")
    return Table.of(
        tr("Radiators to replace, in this order"),
        rows,
        {
            tr("Room"): lambda row: row[0].room,
            tr("New radiator"): lambda row: tr(
                "{name}, {length:g} m", name=row[0].name, length=row[0].length_m
            ),
            tr("Supply [°C]"): of_step("supply_c", 3),
            efficiency_label(heating): of_step("seasonal_efficiency", 3),
            f"{tr('Saving a year')} [{currency}]": of_step("saving_per_year"),
            f"{tr('Investment')} [{currency}]": of_step("investment"),
            tr("Payback [years]"): of_step("payback_years"),
        },
        note=note,
    )
