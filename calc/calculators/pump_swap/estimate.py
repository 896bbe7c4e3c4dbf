"""From what an owner can see to costs, a saving and a payback, each between its extremes."""

import math
from collections.abc import Iterator
from operator import mul, sub
from typing import Any

from ....apparatus.fluid import FluidOptions
from ....catalogue import open_catalogue
from ....core import HOUR, KWH, NoSolutionError, Problem, tr
from ....design.typical import TYPICAL, HousePump, HouseSize, house_pumps, typical_house
from ....network.engine import to_data
from ....network.model import Energy
from ....physics.discounting import payback_years
from .inputs import PumpSwapInputs
from .old_pump import OldPump, old_pump
from .result import HORIZON_YEARS, PumpSwapResult, SwapRange, Verdict
from .span import Span

_HOURS_A_MONTH = 730
_YEAR_H = 12 * _HOURS_A_MONTH
SEASON_MONTHS = 7  # an assumption: October to April
_SEASON_H = SEASON_MONTHS * _HOURS_A_MONTH
_SHORT_SEASON_H = 4000
_USUAL_PRICE = Span(0.8, Energy().price_per_kwh, 1.4)  # an assumption, in PLN a kWh
_FITTING = 200  # made up, in PLN, like the example prices
_LEAST_PLN_A_KWH, _MOST_PLN_A_KWH = 0.5, 5


def estimate(inputs: PumpSwapInputs) -> PumpSwapResult:
    said, catalogue = inputs.said, open_catalogue()
    size = HouseSize.of(said.radiators, said.area_m2) if said.radiators or said.area_m2 else None
    houses = house_pumps(size, catalogue) if size else []
    typical = next((house for house in houses if house.case == "typical"), None)
    new_w = _new_draw_w(inputs, typical, houses)
    old = old_pump(inputs, new_w, catalogue)
    hours, investment = _hours(inputs), _investment(inputs, typical)
    price = _USUAL_PRICE if inputs.price_per_kwh is None else Span.exactly(inputs.price_per_kwh)
    energy = Energy(hours_per_year=hours.value, price_per_kwh=price.value, currency=inputs.currency)
    spans = _figures(old, new_w, hours, price, investment)
    values: dict[str, Any] = {
        key: span.value if span and math.isfinite(span.value) else None for key, span in spans.items()
    }
    return PumpSwapResult(
        inputs=inputs,
        fluid=FluidOptions(temperature_c=(TYPICAL.supply_c + TYPICAL.return_c) / 2).fluid(),
        verdict=_verdict(inputs, values["saving_per_year"], spans["payback_years"]),
        currency=inputs.currency,
        pump_class=typical.pump_class if typical else None,
        **values,
        ranges={
            key: SwapRange(low=span.low, high=span.high if math.isfinite(span.high) else None)
            for key, span in spans.items()
            if span and span.low < span.high
        },
        assumptions=[*old.basis, *_assumptions(inputs, size, energy, investment)],
        houses=houses,
        installation=to_data(typical_house(size, energy)) if size else None,
        warnings=[*inputs.overruled(), *_warnings(inputs)],
    )


def _figures(
    old: OldPump, new_w: Span, hours: Span, price: Span, investment: Span | None
) -> dict[str, Span | None]:
    def cost(power_w: Span, hours: Span) -> Span:
        return Span.of(mul, Span.of(_kwh, power_w, hours), price)

    old_w, summer_h = old.draw_w, hours.value - _SEASON_H
    saving = cost(Span.of(sub, old_w, new_w), hours)
    spared_w = old.lowest_share and Span.of(lambda draw, share: draw * (1 - share), old_w, old.lowest_share)
    return {
        "hours_per_year": hours,
        "price_per_kwh": price,
        "old_w": old_w,
        "old_kwh_per_year": Span.of(_kwh, old_w, hours),
        "old_cost_per_year": cost(old_w, hours),
        "new_w": new_w,
        "new_kwh_per_year": Span.of(_kwh, new_w, hours),
        "new_cost_per_year": cost(new_w, hours),
        "saving_per_year": saving,
        "investment": investment,
        "payback_years": investment and Span.of(_payback_years, investment, saving),
        "lower_speed_saving_per_year": spared_w and cost(spared_w, hours),
        "summer_saving_per_year": cost(old_w, Span.exactly(summer_h)) if summer_h > 0 else None,
        "summer_cost": cost(old_w, Span.exactly(_YEAR_H - _SEASON_H)),
    }


def _kwh(power_w: float, hours: float) -> float:
    return power_w * hours * HOUR / KWH


def _payback_years(outlay: float, saving_per_year: float) -> float:
    years = payback_years(outlay, saving_per_year)
    return math.inf if years is None else years


def _new_draw_w(inputs: PumpSwapInputs, typical: HousePump | None, houses: list[HousePump]) -> Span:
    if inputs.new_w:
        return Span.exactly(inputs.new_w)
    if typical is None:
        message = tr("No pump of the catalogue serves such a house. Give the new pump's draw.")
        raise NoSolutionError.of("no-pump-fits", "new_w", message)
    draws_w = [house.mean_w for house in houses]
    return Span(min(draws_w), typical.mean_w, max(draws_w))


def _hours(inputs: PumpSwapInputs) -> Span:
    given = inputs.hours_per_year or _HOURS_A_MONTH * (inputs.months or 0.0)
    return Span.exactly(given) if given else Span(_SHORT_SEASON_H, _SEASON_H, _YEAR_H)


def _investment(inputs: PumpSwapInputs, typical: HousePump | None) -> Span | None:
    if inputs.investment is not None:
        return Span.exactly(inputs.investment)
    if not (typical and typical.example_price and inputs.is_usual_currency):
        return None
    return Span(*(round(typical.example_price + times * _FITTING, -1) for times in (0, 1, 2)))


def _verdict(inputs: PumpSwapInputs, saving: float, payback: Span | None) -> Verdict:
    if inputs.said.electronic and not (inputs.old_w or inputs.measured):
        return "electronic"
    if saving <= 0:
        return "saves-nothing"
    if payback is None:
        return "no-price"
    if payback.high <= HORIZON_YEARS:
        return "pays"
    return "probably-pays" if payback.value <= HORIZON_YEARS else "does-not-pay"


def _assumptions(
    inputs: PumpSwapInputs, size: HouseSize | None, energy: Energy, investment: Span | None
) -> Iterator[str]:
    if inputs.months or inputs.hours_per_year:
        yield tr("Either pump runs {hours:,.0f} h a year, without a stop.", hours=energy.hours_per_year)
    else:
        yield tr(
            "Either pump is taken to run {months} months a year, and in the range from "
            "{least:,} h to all year. "
            "Give the months for a closer answer.",
            months=SEASON_MONTHS,
            least=_SHORT_SEASON_H,
        )
    if inputs.price_per_kwh is None:
        yield tr(
            "A kWh is taken to cost {price:g} {currency} ({low:g} to {high:g}). Your bill "
            "has the true price.",
            low=_USUAL_PRICE.low,
            high=_USUAL_PRICE.high,
            price=energy.price_per_kwh,
            currency=energy.currency,
        )
    if size and not inputs.new_w:
        yield tr(
            "The new pump's draw is an estimate, from our design of a typical house of {area:.0f} m² "
            "(radiators: {radiators}) with thermostatic valves that are set. Its range runs "
            "from an easy house "
            "to a demanding one. Underfloor heating or a heat pump may need more.",
            area=size.area_m2,
            radiators=size.radiators,
        )
    if investment and inputs.investment is None:
        yield tr(
            "A new pump, fitted, is taken to cost {price:.0f} {currency} ({low:.0f} to {high:.0f}). "
            "That is a made-up example: ask an installer for an offer.",
            price=investment.value,
            currency=energy.currency,
            low=investment.low,
            high=investment.high,
        )


def _warnings(inputs: PumpSwapInputs) -> Iterator[Problem]:
    """A tariff in euros or in grosze would be set against a pump priced in złoty."""
    price, mixes = inputs.price_per_kwh, inputs.is_usual_currency and inputs.investment is None
    if price and mixes and not inputs.new_w and not _LEAST_PLN_A_KWH <= price <= _MOST_PLN_A_KWH:
        message = tr(
            "{price:g} PLN is an unusual price for a kWh. Check it, or name your currency.", price=price
        )
        yield Problem(code="unusual-price", where="price_per_kwh, currency", message=message)
