"""The Installation page's tabs of results."""

from collections.abc import Callable, Iterable

import streamlit as st

from ... import report
from ...core import later, tr
from ...core.presentation import Table
from ...report.views import design as designed_words
from ...report.views import design_tables as tables
from ...report.views import network as presenting
from ...report.views.names import section_name
from ...report.views.rooms import floor_heat_table, loops_table
from ..project.outcome import Outcome
from ..project.wording import in_words, table_in_words
from ..widgets import display, fields, results


def _pressure(worked: Outcome) -> None:
    built = worked.built
    left, right = st.columns(2, gap="medium")
    with left:
        names = {row.id: section_name(built, row.id) for row in built.terminals or built.sections}
        index = worked.designed.index_circuit if worked.designed else None
        options = {id: tr("{name} (index)", name=name) if id == index else name for id, name in names.items()}
        section = fields.choice(tr("Circuit through"), "installation.circuit", options, index, width=320)
        results.chart(report.pressure_chart(built, section))
    with right:
        results.chart(report.losses_chart(built))
    circuits = [tables.circuits_table(worked.designed)] if worked.designed else []
    makers = (
        presenting.largest_losses_table,
        presenting.sections_table,
        presenting.parts_table,
        presenting.nodes_table,
    )
    _details([*circuits, *(make(built) for make in makers)])


def _pump(worked: Outcome) -> None:
    built, designed = worked.built, worked.designed
    curves = [report.pump_chart(built, pump.id) for pump in built.pumps[:6]]
    drawn = [*curves[:1], report.flows_chart(worked.result), *curves[1:]]
    results.charts(drawn)
    if not any(chart is not None for chart in drawn):
        display.paragraph(tr("No pump runs in this installation."))
    if designed:
        _tables(tables.balance_table(designed), tables.settings_table(designed))
    else:
        _tables(presenting.terminals_table(built))
    _details([presenting.pumps_table(built), presenting.system_curve_table(built)])


def _sizes(worked: Outcome) -> None:
    if designed := worked.designed:
        _tables(tables.pipes_table(designed), tables.radiators_table(designed))
    else:
        _tables(presenting.sections_table(worked.built))
    _tables(
        loops_table(worked.built.floors, worked.built), floor_heat_table(worked.built.floors, worked.built)
    )
    display.headlines(list(presenting.heat_headlines(worked.built)))
    _tables(presenting.heat_table(worked.built))


def _materials(worked: Outcome) -> None:
    if (designed := worked.designed) is None:
        _tables(presenting.parts_table(worked.built))
        return
    display.headlines(list(designed_words.water_headlines(designed)))
    display.caption(*map(in_words, designed_words.water_notes(designed)))
    _tables(tables.materials_table(designed))


def _sources(worked: Outcome) -> None:
    built, designed = worked.built, worked.designed
    _tables(presenting.coefficients_table(built), *([tables.sources_table(designed)] if designed else []))
    display.caption(*map(in_words, (*presenting.uncertainty_notes(built), *presenting.basis_notes(built))))
    results.details(formulas=designed_words.present(designed).formulas if designed else ())


def _tables(*shown: Table) -> None:
    for table in shown:
        if table.rows:
            display.table(table_in_words(table))


def _details(shown: Iterable[Table]) -> None:
    results.details([table_in_words(table) for table in shown])


VIEWS: dict[str, tuple[str, Callable[[Outcome], None]]] = {
    "pressure": (later("Pressure and losses"), _pressure),
    "pump": (later("Pump and balancing"), _pump),
    "sizes": (later("Pipes and radiators"), _sizes),
    "materials": (later("Materials"), _materials),
    "sources": (later("Sources"), _sources),
}
