"""The answer in an owner's words."""

from collections.abc import Iterator

from ....apparatus.worked import worked
from ....core import later, significant, tr
from ....core.presentation import Chart, Figure, Formula, Headline, Presentation, Table, formula
from ...charts import chart, curve
from .estimate import SEASON_MONTHS
from .result import HORIZON_YEARS, PumpSwapResult, Verdict

_VERDICTS: dict[Verdict, str] = {
    "pays": later("A new pump pays for itself within {years} years, even at the worst end of the ranges."),
    "probably-pays": later(
        "A new pump probably pays for itself within {years} years, but not at the worst end of the ranges."
    ),
    "does-not-pay": later(
        "A new pump probably does not pay for itself within {years} years. Keep this one while it works."
    ),
    "saves-nothing": later("A new pump would save nothing. Keep this one."),
    "no-price": later(
        "A new pump pays for itself within {years} years if it costs less than about "
        "{most} {currency}, fitted."
    ),
    "electronic": later(
        "Your pump is already electronic, so a new one would save little. "
        "Set it to proportional pressure, as low as keeps every room warm."
    ),
}
_CASES = {"easy": later("Easy"), "typical": later("Typical"), "demanding": later("Demanding")}

Card = tuple[Headline, str]  # with the remark that goes under it


def present(result: PumpSwapResult) -> Presentation:
    return Presentation(
        title=tr("Pump swap"),
        headlines=[
            line.model_copy(update={"unit": f"{line.unit} ({remark})".strip()}) if remark else line
            for line, remark in cards(result)
        ],
        notes=[verdict(result), *free_savings(result), *assumptions(result)],
        tables=[houses_table(result)] if result.houses else [],
        charts=[_spending_chart(result)],
        formulas=list(_formulas(result)),
    )


def cards(result: PumpSwapResult) -> Iterator[Card]:
    yield _card(result, tr("Your pump costs a year"), "old_cost_per_year", result.currency)
    if result.pump_class:
        largest = result.houses[-1].pump_class
        remark = tr("electronic")
        if result.houses[-1].case == "demanding" and largest != result.pump_class:
            remark = tr("electronic; {size} in a demanding house", size=largest)
        yield Headline(label=tr("A pump that would do"), value=result.pump_class), remark
    yield _card(result, tr("A new pump draws"), "new_w", "W")
    yield _card(result, tr("You would save a year"), "saving_per_year", result.currency)
    if result.payback_years is not None:
        yield _card(result, tr("Years to pay back"), "payback_years", "")


def verdict(result: PumpSwapResult) -> str:
    most = significant(float(f"{HORIZON_YEARS * result.saving_per_year:.2g}"), 2)
    return tr(_VERDICTS[result.verdict], years=HORIZON_YEARS, most=most, currency=result.currency)


def free_savings(result: PumpSwapResult) -> Iterator[str]:
    if result.lower_speed_saving_per_year is not None:
        yield tr(
            "A lower speed costs nothing: the lowest would save about {saving} a year. "
            "Go down one step at a time, and go back if the farthest radiator stays cool in a frost.",
            saving=_sum_of_money(result, "lower_speed_saving_per_year"),
        )
    if result.summer_saving_per_year is None:
        yield tr(
            "Switching it off in summer costs nothing: left running, it would add about {cost} a year.",
            cost=_sum_of_money(result, "summer_cost"),
        )
    else:
        yield tr(
            "Switching it off in summer costs nothing: running only {months} months would save about "
            "{saving} a year.",
            months=SEASON_MONTHS,
            saving=_sum_of_money(result, "summer_saving_per_year"),
        )
    yield tr(
        "Run a stopped pump for a minute each month, so that it does not seize. Leave it on if it also heats "
        "the tap water, and never stop or slow it while a solid-fuel boiler burns."
    )


def assumptions(result: PumpSwapResult) -> list[str]:
    extremes = tr("A range puts every assumption at its worst, and then at its best. Prices stay as today.")
    return [*result.assumptions, *([extremes] if result.ranges else [])]


def houses_table(result: PumpSwapResult) -> Table:
    return Table.of(
        tr("The houses behind the estimate"),
        result.houses,
        {
            tr("House"): lambda house: tr(_CASES[house.case]),
            tr("Load [W]"): lambda house: Figure(value=house.load_w),
            tr("Water [°C]"): lambda house: f"{house.supply_c:g}/{house.return_c:g}",
            "Q [L/h]": lambda house: Figure(value=house.flow_l_h),
            "H [m]": lambda house: Figure(value=house.head_m, digits=2),
            tr("Pump"): lambda house: house.pump_class,
            tr("Mean draw [W]"): lambda house: Figure(value=house.mean_w, digits=2),
        },
        detail=True,
    )


def _card(result: PumpSwapResult, label: str, key: str, unit: str) -> Card:
    value = result.figure(key).model_copy(update={"digits": 2})
    return Headline(label=label, value=value, unit=unit), _range_words(result, key)


def _range_words(result: PumpSwapResult, key: str) -> str:
    if (ends := result.ranges.get(key)) is None:
        return ""
    if ends.high is None:
        return tr("from {low}; at worst, never", low=significant(ends.low, 2))
    return tr("from {low} to {high}", low=significant(ends.low, 2), high=significant(ends.high, 2))


def _sum_of_money(result: PumpSwapResult, key: str) -> str:
    ends = _range_words(result, key)
    return f"{significant(getattr(result, key), 2)} {result.currency}" + (f" ({ends})" if ends else "")


def _spending_chart(result: PumpSwapResult) -> Chart:
    outlay = result.investment or 0.0
    swapped = tr("A new pump, without its price") if result.investment is None else tr("A new pump")
    return chart(
        tr("What you will have spent"),
        tr("Years"),
        result.currency,
        curve(tr("The old pump"), lambda years: years * result.old_cost_per_year, 0, HORIZON_YEARS),
        curve(swapped, lambda years: outlay + years * result.new_cost_per_year, 0, HORIZON_YEARS),
    )


def _formulas(result: PumpSwapResult) -> Iterator[Formula]:
    numbers = (
        result.old_w,
        result.new_w,
        result.hours_per_year,
        result.price_per_kwh,
        result.saving_per_year,
    )
    yield formula(
        tr("Saving a year"),
        "S = (P₁ − P₂)·t·c/1000",
        worked("S = ({} − {}) · {} · {}/1000 = {}", *numbers),
        ("P₁, P₂", tr("draw of the old pump and of the new"), "W"),
        ("t", tr("time that it runs in a year"), "h"),
        ("c", tr("Price of a kWh"), result.currency),
    )
    if result.payback_years is not None:
        example = worked("N = {}/{} = {}", result.investment, result.saving_per_year, result.payback_years)
        yield formula(tr("Payback"), "N = I/S", example, ("I", tr("Investment"), result.currency))
