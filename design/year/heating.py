"""A season with its heat: what the source gives, needs and costs over the year's weather."""

import math
from collections.abc import Collection, Iterator

from ...catalogue import Catalogue, open_catalogue
from ...core import InputError, Problem, tr
from ...network.engine import Solution
from ...network.model import HOTTEST_FLOOR_SUPPLY_C, Installation, Source
from ..heating_results import HeatingPoint, HeatingResult
from ..part_load.profiles import Profile, profile_of
from ..results import SeasonResult
from .curve import HeatingYear, follows_weather, room_name
from .retrofit import Retrofit
from .weather import Weather, weather_of

_CONTROLLER_STEP_K = 10
_HOTTEST_HEAT_PUMP_C = 65.0
_HOTTEST_C = 110.0
ABOVE_DESIGN_K = 2.0
_DEAREST_FUEL = 2.0  # times electricity; a price by the m³ or the litre is about ten times that by the kWh
# Eight air-source units in ten lie within 13 % of the Keymark median. The others are estimates.
_USUAL_SPREAD = {"heat-pump": 0.13, "condensing-boiler": 0.06}
_DECLARED_SPREAD = 0.05


def pumping_profile(installation: Installation, weather: Weather | None) -> Profile:
    """With a source, and unless the file says otherwise, the pump runs for as long as the heating does."""
    source, energy = installation.source, installation.energy
    if source and source.kind and "hours_per_year" not in energy.model_fields_set:
        hours = (weather or weather_of(installation)).hours_up_to(source.heating_limit_c)
        energy = energy.model_copy(update={"hours_per_year": hours})
    return profile_of(installation.model_copy(update={"energy": energy}))


def check_weather_is_used(installation: Installation, weather: Weather | None) -> None:
    if weather and not (installation.source and installation.source.kind):
        message = tr("The weather needs a heat source. Add source, with a kind such as heat-pump.")
        raise InputError.of("no-source", "source", message)


def with_heating(
    season: SeasonResult,
    built: Solution,
    weather: Weather | None,
    catalogue: Catalogue | None,
    new_radiators: Collection[str] = (),
) -> SeasonResult:
    """Unchanged without a kind of source."""
    network, source = built.network, built.network.installation.source
    if source is None or source.kind is None:
        return season
    year = HeatingYear(built, source, weather or weather_of(network.installation))
    if obstacles := _obstacles(year):
        return season.model_copy(update={"warnings": [*season.warnings, *obstacles]})
    heating = _heating(year, Retrofit(year, catalogue or open_catalogue(), new_radiators), season)
    warnings = [*season.warnings, *year.weather.warnings, *_assumptions(year, weather), *_warnings(year)]
    return season.model_copy(update={"heating": heating, "warnings": warnings})


def _obstacles(year: HeatingYear) -> list[Problem]:
    """Why no figure for the year would mean anything."""
    network = year.built.network
    if not (network.terminals.size and year.lowest.served[:, year.design_day].any()):
        message = tr(
            "No room with a load gets any water, so no heat is costed. Add loads, or open their sections."
        )
        return [Problem(code="no-loads", where="source", message=message)]
    if year.lowest.supply_c[year.hardest_day] > _HOTTEST_C:
        message = tr(
            "No supply up to {most:g} °C serves this room, so there is no heating curve and no heat is "
            "costed. Raise its flow, or fit a larger radiator.",
            most=_HOTTEST_C,
        )
        return network.system.found_in([year.limiting(year.hardest_day)], "no-curve", message)
    return []


def _heating(year: HeatingYear, retrofit: Retrofit, season: SeasonResult) -> HeatingResult:
    network, source = year.built.network, year.source
    asked = follows_weather(network)
    limiting, curve, price = year.limiting(year.design_day), year.points(), year.price_per_kwh
    real_cost = season.electrical_cost_per_year
    return HeatingResult(
        source=source.kind or "fixed",
        weather=year.weather.source,
        design_outdoor_c=year.design_c,
        heating_limit_c=source.heating_limit_c,
        hours=year.weather.hours_up_to(source.heating_limit_c),
        heat_kwh_per_year=year.heat_kwh,
        lost_kwh_per_year=year.kwh(year.heat_w - year.rooms_w),
        regained_kwh_per_year=year.kwh(year.regained_w),
        source_kwh_per_year=year.source_kwh,
        seasonal_efficiency=year.seasonal_efficiency,
        efficiency_spread=_spread(source),
        price_per_kwh=price,
        cost_per_year=None if price is None else price * year.source_kwh,
        pump_cost_per_year=season.cost_per_year if real_cost is None else real_cost,
        supply_c=year.design_supply_c,
        limiting_terminal=network.links[limiting].id,
        limiting_room=room_name(network, limiting),
        radiators_assumed=any(network.contents.emitters[link].assumed for link in network.terminals[asked]),
        left_out=network.system.sections_named(network.terminals[~asked]),
        curve=curve,
        controller=_controller_points(curve),
        retrofit=list(retrofit.steps()),
    )


def _spread(source: Source) -> float:
    if source.kind == "fixed":
        return 0.0
    return (
        _DECLARED_SPREAD if source.carnot_fraction or source.efficiency else _USUAL_SPREAD[source.kind or ""]
    )


def _controller_points(curve: list[HeatingPoint]) -> list[HeatingPoint]:
    return [
        point.model_copy(update={"supply_c": math.ceil(2 * point.supply_c - 0.1) / 2})
        for point in curve
        if point in (curve[0], curve[-1]) or point.outdoor_c % _CONTROLLER_STEP_K == 0
    ]


def _assumptions(year: HeatingYear, own_weather: Weather | None) -> Iterator[Problem]:
    building = year.built.network.installation.building
    if building is None or building.design_outdoor_c is None:
        message = tr(
            "The loads are taken to hold at {design:g} °C outdoors. If they do not, "
            "give building.climate_zone or building.outdoor_c.",
            design=year.design_c,
        )
        yield Problem(
            code="climate-assumed",
            where="building",
            message=message,
            level="warning" if own_weather else "note",
        )
    if year.price_per_kwh is None:
        message = tr("The fuel has no price, so the heat is not costed. Add source.price_per_kwh.")
        yield Problem(code="price-missing", where="source", message=message, level="note")
    if _fuel_is_too_dear(year):
        message = tr(
            "At {price:g} a kWh the fuel costs far more than electricity. If that is the price of a m³, "
            "a litre or a tonne, divide it by the kWh in one: about 11 for a m³ of natural gas.",
            price=year.price_per_kwh,
        )
        yield Problem(code="fuel-price", where="source.price_per_kwh", message=message)
    if not year.heat_kwh:
        message = tr("It is never cold enough to heat. Check the weather's unit, and source.heating_limit_c.")
        yield Problem(code="no-heating", where=year.weather.source, message=message)


def _fuel_is_too_dear(year: HeatingYear) -> bool:
    energy = year.built.network.installation.energy
    knows_tariff = energy.currency == "PLN" or "price_per_kwh" in energy.model_fields_set
    burns = year.source.kind != "heat-pump"
    return burns and knows_tariff and 0 < _DEAREST_FUEL * energy.price_per_kwh < (year.price_per_kwh or 0.0)


def _warnings(year: HeatingYear) -> Iterator[Problem]:
    network, day = year.built.network, year.design_day
    found_in, design_c = network.system.found_in, network.installation.given_fluid.supply_c or 0.0
    yield from found_in(
        network.terminals[follows_weather(network) & ~year.lowest.served[:, day]],
        "room-unserved",
        tr("No water flows here, so this room is left out of the year's heat. Open it, or remove its load."),
    )
    needed_c, limiting = year.lowest.supply_c[year.hardest_day], year.limiting(year.hardest_day)
    if (emitter := network.contents.emitters[limiting]).slab and needed_c > design_c + ABOVE_DESIGN_K:
        message = tr(
            "This floor needs water at up to {needed:.0f} °C, above the supply_c of {design:g} °C, "
            "and the whole year is costed so.",
            needed=needed_c,
            design=design_c,
        )
        if emitter.limit_w < emitter.load_w or needed_c > HOTTEST_FLOOR_SUPPLY_C:
            message += " " + tr("Do not set that curve: it would overheat the floor.")
        message += " " + tr("Add a radiator in the same room.")
        yield from found_in([limiting], "curve-too-high", message)
    elif year.source.kind == "heat-pump" and needed_c > _HOTTEST_HEAT_PUMP_C:
        message = tr(
            "This room needs water at up to {needed:.0f} °C, which few heat pumps reach, "
            "so the year's cost is too low. Fit a larger radiator, or raise its flow.",
            needed=needed_c,
        )
        yield from found_in([limiting], "curve-too-high", message)
    elif needed_c > design_c + ABOVE_DESIGN_K:
        message = tr(
            "This room needs water at up to {needed:.0f} °C, above the supply_c of {design:g} °C, "
            "and the year is costed so. Fit a larger radiator, or raise its flow.",
            needed=needed_c,
            design=design_c,
        )
        yield from found_in([limiting], "curve-too-high", message)
