"""The chapters of a design report, and of the report on an installation as built."""

from functools import partial

from ..catalogue import Catalogue
from ..core import tr
from ..design.results import Comparison, DesignResult, SeasonResult
from ..network import Installation, LoadsResult, Result
from .charts.installation import (
    drivers_chart,
    flows_chart,
    losses_chart,
    pressure_chart,
    pump_chart,
    ranking_chart,
)
from .charts.variants import variants_chart
from .diagram.drawing import schematic
from .diagram.inks import ColourBy
from .outline import Block, Chapter, Drawing, Outline, picture
from .readers.handover import project_line
from .views import design as designed
from .views import design_tables as tables
from .views import network as solved
from .views import rooms
from .views.entered import input_tables
from .views.heating import present_heating
from .views.ranges import flow_ranges_table, spreads_table
from .views.regulators import regulators_table
from .views.variants import present_comparison
from .views.warm_pipes import pipe_heat_table

_MOST_PUMP_CHARTS = 4
_STATED_IN_A_DESIGN = ("design.sizing", "design.target_", "design.limits.", "design.room_c")


def design_outline(
    installation: Installation,
    result: DesignResult,
    variants: Comparison | None,
    colour: ColourBy,
    catalogue: Catalogue | None,
) -> Outline:
    built, whole = result.as_built, designed.present(result)
    draw = partial(schematic, result.installation, built, colour=colour, index_circuit=result.index_circuit)
    circuits = [tables.pipes_table(result), tables.circuits_table(result), tables.index_circuit_table(result)]
    losses = [picture(pressure_chart, built, result.index_circuit), picture(losses_chart, built)]
    pumps: list[Block] = [
        *_pump_pictures(built),
        picture(ranking_chart, result),
        tables.ranking_table(result, whole=False),
    ]
    season: list[Block] = [designed.season_table(result.season), *whole.charts]
    chapters = [
        Chapter("", [Drawing(tr("Schematic, with the flows as built"), draw)]),
        _loads(built.loads),
        _floors(built),
        Chapter(
            tr("Settings and balancing"),
            [
                tables.settings_table(result),
                regulators_table(built.regulators, built),
                picture(flows_chart, result),
                tables.balance_table(result),
                flow_ranges_table(built),
            ],
        ),
        Chapter(tr("Pipes and circuits"), circuits),
        Chapter(
            tr("Radiators and heat"),
            [tables.radiators_table(result), solved.heat_table(built), pipe_heat_table(built)],
        ),
        Chapter(
            tr("Pump and running cost") if built.pumps else tr("Uncertainty"),
            [*pumps, *season, *_doubt(built)],
        ),
        heating_chapter(result.season),
        Chapter(tr("Variants compared"), _variants(variants) if variants else []),
        Chapter(tr("Parts to buy"), [tables.materials_table(result)]),
        Chapter(
            tr("Flows and losses as built"),
            [*losses, solved.sections_table(built), *solved.basis_notes(built)],
        ),
        Chapter(tr("Input data"), list(input_tables(installation, catalogue, _STATED_IN_A_DESIGN))),
        Chapter(tr("Sources"), [solved.coefficients_table(built), tables.sources_table(result)]),
        Chapter(tr("Formulas"), whole.formulas),
    ]
    summary: list[Block] = [project_line(installation), *whole.headlines, *whole.notes, *result.warnings]
    return Outline(tr("Design report"), whole.title, summary, chapters, installation)


def solution_outline(
    installation: Installation,
    result: Result,
    colour: ColourBy,
    season: SeasonResult | None,
    catalogue: Catalogue | None,
) -> Outline:
    whole = solved.present(result)
    losses: list[Block] = [
        solved.largest_losses_table(result),
        picture(losses_chart, result),
        picture(pressure_chart, result),
    ]
    loads: list[Block] = [
        picture(flows_chart, result),
        solved.terminals_table(result),
        regulators_table(result.regulators, result),
        solved.heat_table(result),
        pipe_heat_table(result),
    ]
    flows = [solved.sections_table(result), solved.parts_table(result), solved.nodes_table(result)]
    chapters = [
        Chapter("", [Drawing(tr("Schematic"), partial(schematic, installation, result, colour=colour))]),
        Chapter(
            tr("Pump and running cost"),
            [*_pump_pictures(result), solved.pumps_table(result), *_doubt(result)],
        ),
        Chapter(tr("Pressure losses"), losses),
        _loads(result.loads),
        _floors(result),
        Chapter(tr("Radiators and heat") if result.terminals else tr("Regulators and mixing valves"), loads),
        *([heating_chapter(season)] if season else []),
        Chapter(tr("Flows and losses as built"), flows),
        Chapter(tr("Input data"), list(input_tables(installation, catalogue))),
        Chapter(tr("Sources"), [solved.coefficients_table(result)]),
    ]
    warnings = dict.fromkeys([*result.warnings, *(season.warnings if season else ())])
    summary: list[Block] = [project_line(installation), *whole.headlines, *whole.notes, *warnings]
    return Outline(tr("Installation report"), whole.title, summary, chapters, installation)


def loads_outline(installation: Installation, result: LoadsResult, catalogue: Catalogue | None) -> Outline:
    """Of a file that has rooms and no sections."""
    whole = rooms.present_loads(result)
    chapters = [
        Chapter(tr("Room loads"), whole.tables),
        Chapter(tr("Input data"), list(input_tables(installation, catalogue))),
        Chapter(tr("Formulas"), whole.formulas),
    ]
    summary: list[Block] = [project_line(installation), *whole.headlines, *result.warnings]
    return Outline(tr("Room loads"), whole.title, summary, chapters, installation)


def _loads(result: LoadsResult | None) -> Chapter:
    whole = rooms.present_loads(result) if result else None
    return Chapter(tr("Room loads"), [*whole.headlines, *whole.tables] if whole else [])


def _floors(result: Result) -> Chapter:
    blocks = [rooms.loops_table(result.floors, result), rooms.floor_heat_table(result.floors, result)]
    return Chapter(tr("Heated floors"), blocks if result.floors else [])


def heating_chapter(season: SeasonResult) -> Chapter:
    shown = present_heating(season)
    return Chapter(
        shown.title, [*shown.headlines, *shown.notes, *shown.charts, *shown.tables, *shown.formulas]
    )


def _pump_pictures(result: Result) -> list[Block]:
    return [picture(pump_chart, result, pump.id) for pump in result.pumps[:_MOST_PUMP_CHARTS]]


def _doubt(result: Result) -> list[Block]:
    return [picture(drivers_chart, result), solved.drivers_table(result), spreads_table(result)]


def _variants(comparison: Comparison) -> list[Block]:
    whole = present_comparison(comparison)
    chart = picture(variants_chart, comparison)
    return [*whole.headlines, *whole.notes, chart, *whole.tables, *comparison.warnings]
