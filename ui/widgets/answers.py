"""Headlines that several pages share. A range is shown only as far as the data carry it, and says how far."""

from collections.abc import Iterator

from ...core import KPA, significant, tr
from ...core.language import local_units
from ...core.presentation import Figure, Headline
from ...design import DesignResult, SeasonResult
from ...network import Result
from ...report.views import design as presenting
from ...report.views.design_tables import MODES, set_point
from ...report.views.headlines import (
    duty_words,
    efficiency_words,
    energy_figure,
    estimate_mark,
    figure,
    headline,
    if_whole,
    pump_figure,
    short_of_heat,
    source_heat_w,
    told_apart,
)
from ...report.views.names import few_names, section_name
from ...report.views.ranges import chance_words, miss_words
from . import display

Card = tuple[Headline, str]


def show(cards: list[Card]) -> None:
    display.headlines([headline for headline, _ in cards], [remark for _, remark in cards])


def card(label: str, value: Figure | str, unit: str = "", remark: str = "") -> Card:
    return headline(label, value, unit), remark


def yearly_cost(result: Result, label: str) -> Card:
    cost = energy_figure(result, "cost_per_year")
    return card(label, cost, result.energy.currency, _range_remark(result))


def real_cost(result: Result) -> Iterator[Card]:
    """What a catalogue pump takes from the mains, which may be several times the figure at η."""
    energy = result.energy
    if energy.electrical_power_w is not None:
        mark = estimate_mark(any(pump.electrical_estimated for pump in result.pumps))
        draw = tr("{power} W at full flow", power=significant(energy.electrical_power_w, 2))
        cost = figure(energy.electrical_cost_per_year, digits=2)
        yield card(tr("Cost a year at the real draw"), cost, energy.currency, draw + mark)


def _range_remark(result: Result) -> str:
    spread = result.uncertainty
    if (interval := spread.cost_per_year) is None:
        return tr("no range: the sources state no uncertainty")
    ends = tr("95 %: {low} to {high}", low=significant(interval.low), high=significant(interval.high))
    if spread.unstated and spread.assumed_u_percent:
        return tr("{range}, on your assumption", range=ends)
    if spread.spreads and spread.assumed_u_percent is None:
        return tr("{range}, on assumed spreads", range=ends)
    if spread.unstated and spread.assumed_u_percent == 0:
        return tr(
            "{range}, leaving out {share:.0f} % of the loss", range=ends, share=100 * spread.unstated_share
        )
    return ends


def solved(result: Result, pressure_label: str) -> Iterator[Card]:
    """The first pump's duty, and the power and cost of all."""
    if not result.pumps:
        return
    pump, energy = result.pumps[0], result.energy
    label = pressure_label + told_apart(section_name(result, pump.id), result.pumps)
    pressure = pump_figure(result, pump, "pressure_pa", KPA)
    yield card(label, pressure, "kPa", duty_words(pump.flow_l_h, pump.head_m))
    basis = tr(
        "at η = {efficiency:g}; {energy} kWh a year",
        efficiency=energy.efficiency,
        energy=significant(energy.kwh_per_year),
    )
    yield card(tr("Pump power"), energy_figure(result, "power_w"), "W", basis)
    if energy.electrical_power_w is None:
        yield yearly_cost(result, tr("Yearly cost"))
    else:
        yield yearly_cost(result, f"{tr('Yearly cost')} {efficiency_words(energy.efficiency)}")
        yield from real_cost(result)


def heat(result: Result) -> Iterator[Card]:
    if result.heat:
        mark = estimate_mark(any(terminal.radiator_assumed for terminal in result.terminals))
        load = tr("for a load of {load} W", load=significant(result.heat.load_w))
        if source_w := source_heat_w(result):
            load += "; " + tr("the source gives {heat} W", heat=significant(source_w))
        yield card(tr("Heat output") + mark, figure(result.heat.output_w), "W", load)


def pump(result: DesignResult) -> Iterator[Card]:
    for duty in result.duties[:2]:
        name = told_apart(section_name(result, duty.id), result.duties)
        words = (duty.mode and tr(MODES[duty.mode]), set_point(duty.set_head_m, duty.speed, duty.stage))
        unnamed = tr("none fits") if duty.chosen else tr("as given")
        yield card(tr("Pump") + name, duty.name or unnamed, "", ", ".join(filter(None, words)))


def designed(result: DesignResult) -> Iterator[Card]:
    limit = result.limits.flow_tolerance_percent
    worst = tr(
        "worst flow {worst:+.1f} %, limit ±{limit:g} %", worst=100 * result.worst_deviation, limit=limit
    )
    if result.balanced and (short := short_of_heat(result)):
        yield card(tr("Balance"), tr("Short of heat"), "", f"{few_names(result, short, 2)}; {worst}")
    elif result.balanced:
        yield card(tr("Balance"), tr("Balanced"), "", worst)
    else:
        is_flow = 100 * abs(result.worst_deviation) > limit
        why = worst if is_flow else tr("the flows are right, but see the warnings")
        yield card(tr("Balance"), tr("Not balanced"), "", why)
    if result.balanced and (odds := result.uncertainty.balance) and result.uncertainty.assumed_u_percent != 0:
        yield card(tr("Stays in balance"), chance_words(odds.probability), "", miss_words(odds, result))
    for planned in result.pumps[:1]:
        known = next((pump.head_m for pump in result.uncertainty.pumps if pump.id == planned.id), None)
        head = figure(planned.head_m, within=if_whole(result, known))
        name = told_apart(section_name(result, planned.id), result.pumps)
        duty = local_units(f"{significant(planned.flow_l_h)} L/h, {head} m")
        yield card(
            tr("Least pump duty") + name,
            duty,
            "",
            tr("index circuit: {name}", name=section_name(result, result.index_circuit)),
        )
    yield from pump(result)
    yield from heat(result.as_built)
    if result.duties:
        yield season_cost(result.season)


def season_costs(season: SeasonResult) -> Iterator[Card]:
    """At the nominal efficiency, and at the real draw where that is known."""
    if season.electrical_cost_per_year is not None:
        yield season_cost(season.model_copy(update={"electrical_cost_per_year": None}))
    yield season_cost(season)


def season_cost(season: SeasonResult) -> Card:
    label = tr("Pumping over a season")
    if season.electrical_cost_per_year is None:
        basis = tr(
            "{energy} kWh at η = {efficiency:g}",
            energy=significant(season.kwh_per_year),
            efficiency=season.efficiency,
        )
        label += " " + efficiency_words(season.efficiency)
        return card(label, presenting.nominal_cost(season), season.currency, basis)
    basis = tr("{energy} kWh of real draw", energy=significant(season.electrical_kwh_per_year, 2))
    mark = estimate_mark(season.electrical_estimated)
    return card(label, presenting.real_cost(season), season.currency, basis + mark)
