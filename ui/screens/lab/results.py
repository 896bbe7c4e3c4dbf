"""What an experiment found: the answer, the charts, the comparison and the formulas."""

from collections.abc import Sequence

import streamlit as st

from ....catalogue import Comparison
from ....catalogue.presenting import comparison_table
from ....core import Problem, later, tr
from ....core.presentation import Chart
from ....lab import Result, present
from ....report import comparison_chart
from ...widgets import display, fields, results
from . import points as lab_points
from . import questions as lab_questions
from .bench import Bench

SYNTHETIC = later("These readings are synthetic. They were not taken at a rig.")


def summary(bench: Bench, result: Result, *, with_charts: bool) -> None:
    own = bench.experiment.present(result)
    tables = [table for table in own.tables if with_charts or not table.group]
    lab_questions.ask(bench, result.doubts, "error")
    result = result.model_copy(update={"warnings": result.warnings[len(result.doubts) :]})
    warnings = bench.reworded([warning for warning in result.warnings if _voids_the_answer(warning)])
    for warning in warnings:
        display.notice(str(warning), "error")
    display.headlines(own.headlines)
    others = [warning for warning in lab_points.offer_slips(bench, result) if not _voids_the_answer(warning)]
    display.warnings(bench.reworded(others), folded=not own.headlines)
    if with_charts:
        _charts(own.charts)
    first = [table for table in tables if not table.detail][:1]
    for table in first:
        display.table(table)
    display.caption(*(note for note in present(result).notes if note != tr(SYNTHETIC)))
    results.details([table for table in tables if table not in first])


def charts_by_element(bench: Bench, result: Result) -> None:
    own = bench.experiment.present(result)
    groups = {chart.group: chart.group for chart in own.charts}
    group = fields.switch(tr("Element"), f"{bench.setup_key}.charted", groups, labelled=False)
    _charts([chart for chart in own.charts if chart.group == group])
    for table in (table for table in own.tables if table.group == group):
        display.table(table)


def comparison(result: Result) -> None:
    if result.comparison:
        results.chart(comparison_chart(result.comparison))
        display.table(comparison_table(Comparison(components=list(result.comparison), warnings=[])))
    elif result.experiment == "losses" and "bore_mm" not in result.set_up:
        display.paragraph(tr("To compare an element, give it its catalogue id in the Rig tab."))
    else:
        display.paragraph(tr("Choose on the left a component that has a value to compare this result with."))


def formulas(result: Result) -> None:
    shown = present(result).formulas
    half = (len(shown) + 1) // 2
    for column, some in zip(st.columns(2, gap="medium"), (shown[:half], shown[half:]), strict=True):
        with column:
            for formula in some:
                display.formula(formula)


def _voids_the_answer(warning: Problem) -> bool:
    """An impossible result, as from a wrong unit, rather than one point that can be left out."""
    return warning.code == "impossible-coefficient" and "--exclude" not in warning.message


def _charts(charts: Sequence[Chart]) -> None:
    """In pairs; an odd one has a row to itself."""
    paired = len(charts) // 2 * 2
    results.charts(charts[:paired])
    for chart in charts[paired:]:
        results.chart(chart)
