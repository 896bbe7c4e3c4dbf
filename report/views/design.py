"""A design, a season or a comparison as headlines, tables and charts."""

from collections.abc import Iterator

from ...core import KPA, significant, tr
from ...core.language import local_decimal
from ...core.presentation import Chart, Figure, Formula, Headline, Presentation, Table, formula, line
from ...design.equipment.handover import ESTIMATED_L_PER_KW
from ...design.results import DesignResult, PumpDuty, SeasonResult
from ...network.results import TerminalResult
from ...physics.heating.radiators import RATED_EXCESS_K
from . import design_tables as tables
from . import heating
from . import network as solved
from .design_tables import MODES, money, set_point
from .headlines import (
    duty_words,
    efficiency_words,
    estimate_mark,
    figure,
    headline,
    if_whole,
    short_of_heat,
    source_heat_w,
    told_apart,
)
from .heating import is_pumped
from .names import few_names, section_name
from .ranges import flow_ranges_table, odds_headlines, spreads_table
from .regulators import regulators_table
from .rooms import floor_heat_table, load_headlines, loops_table
from .warm_pipes import pipe_heat_table

_MOST_REAL_PUMPS = _MOST_SHORT = 3


def present(result: DesignResult, *, whole_ranking: bool = True) -> Presentation:
    as_built = result.as_built
    shown = (
        solved.largest_losses_table(as_built),
        tables.pipes_table(result),
        tables.circuits_table(result),
        tables.index_circuit_table(result),
        tables.settings_table(result),
        regulators_table(as_built.regulators, result),
        tables.balance_table(result),
        flow_ranges_table(as_built),
        tables.radiators_table(result),
        loops_table(as_built.floors, result),
        floor_heat_table(as_built.floors, result),
        solved.heat_table(as_built),
        pipe_heat_table(as_built),
        tables.ranking_table(result, whole=whole_ranking),
        tables.unfit_table(result),
        season_table(result.season).model_copy(update={"detail": True}),
        tables.materials_table(result),
        solved.sections_table(result).model_copy(update={"detail": True}),
        solved.coefficients_table(as_built),
        spreads_table(as_built),
        tables.sources_table(result),
    )
    return Presentation(
        title=result.name or tr("Design"),
        headlines=list(headlines(result)),
        notes=[*_season_notes(result.season), *water_notes(result), *solved.uncertainty_notes(as_built)],
        tables=[table for table in shown if table.rows],
        charts=[season_chart(result.season)] if is_pumped(result.season) else [],
        formulas=list(_formulas(result)),
    )


def headlines(result: DesignResult) -> Iterator[Headline]:
    yield from leading_headlines(result)
    yield from solved.heat_headlines(result.as_built)
    yield from water_headlines(result)


def leading_headlines(result: DesignResult) -> Iterator[Headline]:
    """The verdict, the pumps and the costs."""
    yield headline(tr("As built"), _verdict(result))
    if result.balanced:
        yield from odds_headlines(result.as_built)
    if result.loads:
        yield next(load_headlines(result.loads))
    if source_w := source_heat_w(result.as_built):
        yield headline(tr("From the source, with what floors and pipes lose"), figure(source_w), "W")
    yield headline(tr("Index circuit"), section_name(result, result.index_circuit))
    for at, duty in enumerate(result.duties):
        is_new = duty.catalogue_id not in [other.catalogue_id for other in result.duties[:at]]
        yield from _pump_headlines(result, duty, with_makes=is_new)
    if result.duties:
        yield from season_headlines(result.season)
    if (heat := result.season.heating) and heat.cost_per_year is not None:
        yield heating.cost_headline(heat, result.season.currency)
    if (bill := result.bill).cost:
        marks = [tr("example prices")] * bill.example_prices + [tr("incomplete")] * bool(bill.unpriced)
        label = tr("Parts, without labour") + f" ({', '.join(marks)})" * bool(marks)
        yield headline(label, money(bill.cost), bill.currency)


def _verdict(result: DesignResult) -> str:
    tolerance, worst = result.limits.flow_tolerance_percent, 100 * result.worst_deviation
    if abs(worst) <= tolerance:
        flows = tr("every flow is within {limit:g} % of its design value", limit=tolerance)
    else:
        flows = tr("NOT every flow is within {limit:g} % of its design value", limit=tolerance)
    flows += f" ({tr('worst {worst:+.1f} %', worst=worst)})"
    if result.balanced and (short := short_of_heat(result)):
        names = few_names(result, short, _MOST_SHORT)
        return tr("NOT enough heat for {names}, though {flows}", names=names, flows=flows)
    if result.balanced or abs(worst) > tolerance:
        return flows
    return tr("NOT balanced, as the warnings say, though {flows}", flows=flows)


def water_headlines(result: DesignResult) -> Iterator[Headline]:
    mark = estimate_mark(result.water.radiators_estimated)
    yield headline(tr("Water volume") + mark, figure(result.water.total_l, digits=2), "L")
    if vessel := result.vessel:
        text = tr(
            "{size:g} L ({needed:.3g} L needed), precharged to {precharge:g} bar",
            size=vessel.size_l,
            needed=vessel.needed_l,
            precharge=vessel.precharge_bar,
        )
        yield headline(tr("Expansion vessel") + mark, text)


def _pump_headlines(result: DesignResult, duty: PumpDuty, *, with_makes: bool) -> Iterator[Headline]:
    name = told_apart(section_name(result, duty.id), result.duties)
    planned = next(pump for pump in result.pumps if pump.id == duty.id)
    head = next((known.head_m for known in result.uncertainty.pumps if known.id == duty.id), None)
    needed = tr(
        "{flow} L/h at {head} m ({pressure} kPa)",
        flow=significant(planned.flow_l_h),
        head=str(figure(planned.head_m, within=if_whole(result, head))),
        pressure=significant(planned.pressure_pa / KPA),
    )
    yield headline(tr("Least duty at design flows") + name, needed)
    pump = duty.name or duty.catalogue_id
    words = (pump, duty.mode and tr(MODES[duty.mode]), set_point(duty.set_head_m, duty.speed, duty.stage))
    if setting := ", ".join(filter(None, words)):
        yield headline(tr("Pump") + name, setting)
    if duty.real_pumps and with_makes:
        yield headline(tr("Such as") + name, _real_pumps(duty))
    yield headline(tr("Duty as built") + name, duty_words(duty.flow_l_h, duty.head_m))
    if not duty.chosen and duty.spare_head_m is not None:
        yield headline(tr("Spare head") + name, figure(duty.spare_head_m, digits=2), "m")


def _real_pumps(duty: PumpDuty) -> str:
    shown = duty.real_pumps[:_MOST_REAL_PUMPS]
    names = "; ".join(pump.name + " *" * pump.curve_estimated for pump in shown)
    return names + f" ({tr('* estimated curve')})" * any(pump.curve_estimated for pump in shown)


def water_notes(result: DesignResult) -> Iterator[str]:
    water = result.water
    yield tr(
        "Water: {pipes} L in pipes, {radiators} L in radiators and {other} L elsewhere.",
        pipes=significant(water.pipes_l, 2),
        radiators=significant(water.radiators_l, 2),
        other=significant(water.other_l, 2),
    )
    if water.radiators_estimated:
        yield tr(
            "A radiator with no water_l is estimated at {litres:g} L per rated kW.", litres=ESTIMATED_L_PER_KW
        )
    if result.installation.design.vessel.other_water_l is None:
        yield tr("The boiler's and any buffer's water is not counted: give design.vessel.other_water_l.")


def _output_formulas(result: DesignResult, index: TerminalResult) -> Iterator[Formula]:
    """One radiator and one floor, the index circuit's where it is of that kind."""
    area_m2 = {floor.id: floor.area_m2 for floor in result.floors}
    terminals = [index, *result.terminals]
    excess = ("ΔT_log", tr("the logarithmic mean of the water's excess over the room"), "K")
    if radiator := next((each for each in terminals if each.id not in area_m2), None):
        yield formula(
            tr("Radiator output"),
            local_decimal("Φ = Φ_N·(ΔT_log / 49.83 K)ⁿ"),
            f"{section_name(result, radiator.id)}: "
            f"Φ_N = {significant(radiator.rated_w)} W, n = {significant(radiator.exponent)}",
            ("Φ_N", tr("the output at 75/65/20 °C"), "W"),
            excess,
        )
    if floor := next((each for each in terminals if each.id in area_m2), None):
        transmittance = significant(floor.rated_w / RATED_EXCESS_K / area_m2[floor.id])
        yield formula(
            tr("Floor output, after EN 1264"),
            "Φ = K_H·A·ΔT_log",
            f"{section_name(result, floor.id)}: "
            f"K_H = {transmittance} W/(m²·K), A = {significant(area_m2[floor.id])} m²",
            ("K_H", tr("from the spacing, the screed and the covering"), "W/(m²·K)"),
            excess,
        )


def _formulas(result: DesignResult) -> Iterator[Formula]:
    index = next(terminal for terminal in result.terminals if terminal.id == result.index_circuit)
    yield formula(
        tr("Design flow"),
        "Q = Φ / (ρ·c·(t_s − t_r))",
        f"{section_name(result, index.id)}: {significant(index.design_flow_l_h)} L/h",
        ("Φ", tr("the load, with any loss under its floor") if result.floors else tr("the load"), "W"),
        ("c", tr("specific heat at the mean temperature"), "J/(kg·K)"),
        ("t_s, t_r", tr("supply and return temperatures"), "°C"),
    )
    yield from _output_formulas(result, index)
    if vessel := result.vessel:
        numbers = (
            vessel.expansion_l,
            vessel.reserve_l,
            vessel.final_bar,
            vessel.precharge_bar,
            vessel.needed_l,
        )
        yield formula(
            tr("Expansion vessel (EN 12828, second-hand)"),
            "V = (V_e + V_r)·(p_f + 1) / (p_f − p₀)",
            "({0} + {1})·({2} + 1) / ({2} − {3}) = {4} L".format(*map(significant, numbers)),
            ("V_e", tr("the expansion"), "L"),
            ("V_r", tr("the reserve: the larger of 0.5 % and 3 L"), "L"),
            ("p₀, p_f", tr("precharge and final pressure, gauge"), "bar"),
        )


def present_season(season: SeasonResult) -> Presentation:
    title = season.name or tr("Season")
    if season.points and not is_pumped(season):
        notes = [tr("No pump runs in this installation.")]
        return heating.with_heating(Presentation(title=title, notes=notes), season)
    at_efficiency = efficiency_words(season.efficiency)
    kwh = headline(f"{tr('Energy over the season')} {at_efficiency}", figure(season.kwh_per_year), "kWh")
    real_kwh = figure(season.electrical_kwh_per_year, digits=2)
    real = headline(
        tr("Energy over the season at the real draw") + estimate_mark(season.electrical_estimated),
        real_kwh,
        "kWh",
    )
    pumping = Presentation(
        title=title,
        headlines=[*season_headlines(season), kwh, *([] if real_kwh.value is None else [real])],
        notes=[*_season_notes(season), *_range_note(season)],
        tables=[season_table(season)] if season.points else [],
        charts=[season_chart(season)] if season.points else [],
    )
    return heating.with_heating(pumping, season)


def season_headlines(season: SeasonResult) -> Iterator[Headline]:
    """Two costs on one basis."""
    label = f"{tr('Cost over the season')} {efficiency_words(season.efficiency)}"
    yield headline(label, nominal_cost(season), season.currency)
    if season.electrical_cost_per_year is not None:
        label = tr("Cost over the season at the real draw") + estimate_mark(season.electrical_estimated)
        yield headline(label, real_cost(season), season.currency)


def nominal_cost(season: SeasonResult) -> Figure:
    return figure(season.cost_per_year, within=season.cost_range)


def real_cost(season: SeasonResult) -> Figure:
    return figure(season.electrical_cost_per_year, within=season.electrical_cost_range, digits=2)


def _season_notes(season: SeasonResult) -> Iterator[str]:
    if is_pumped(season) or not season.points:
        yield tr(
            "The season is {hours:,.0f} h of pumping, with every valve closing alike ({profile}).",
            hours=season.hours,
            profile=season.profile,
        )


def _range_note(season: SeasonResult) -> Iterator[str]:
    if season.cost_range:
        yield tr("± is the 95 % interval, with spreads assumed where a source states no uncertainty.")


def season_table(season: SeasonResult) -> Table:
    at_efficiency = efficiency_words(season.efficiency)
    return Table.of(
        tr("Part load"),
        season.points if is_pumped(season) else [],
        {
            tr("Flow [%]"): lambda p: figure(p.flow_percent),
            tr("Hours"): lambda p: figure(p.hours),
            "Q [L/h]": lambda p: figure(p.flow_l_h),
            "H [m]": lambda p: figure(p.head_m),
            f"P {at_efficiency} [W]": lambda p: figure(p.power_w),
            tr("Real draw [W]"): lambda p: figure(p.electrical_power_w, digits=2),
            tr("Most across the valve [kPa]"): lambda p: figure(p.greatest_valve_pa or None, KPA, digits=2),
        },
        note=tr("Of several pumps, Q and H are those of the highest head, and the powers are their sums."),
    )


def season_chart(season: SeasonResult) -> Chart:
    points = season.points[::-1]
    shares = [point.flow_percent for point in points]
    traces = [line(efficiency_words(season.efficiency), shares, (p.power_w for p in points))]
    if season.electrical_kwh_per_year is not None:
        label = tr("Real electrical draw") + estimate_mark(season.electrical_estimated)
        traces.append(line(label, shares, (p.electrical_power_w or 0.0 for p in points)))
    return Chart.of(tr("Pump power at part load"), tr("Flow [%]"), "P [W]", traces)
