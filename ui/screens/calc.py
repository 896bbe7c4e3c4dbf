"""The Calculators page. Every form and answer is derived from the registry."""

from functools import partial

import streamlit as st

from ... import report
from ...calc import CALCULATORS, CHOICES, calculate, get_calculator, present
from ...catalogue.labels import KINDS
from ...core import ZetaflowError, tr
from ..state import draft
from ..widgets import display, fields, results
from ..widgets.downloads import report_buttons
from ..widgets.forms import Form, component_names
from ..widgets.scripted import ASSETS


def show() -> None:
    titles = {name: tr(get_calculator(name).title) for name in CALCULATORS}
    st.html(ASSETS / "lab.css")
    lead = st.empty()
    inputs, answer = st.columns([2, 3], gap="medium")
    with inputs:
        name = fields.choice(tr("Calculator"), "calc.name", titles)
        calculator = get_calculator(name)
        # A field named after a kind of component holds the id of one.
        parts = {kind: component_names([kind]) for kind in calculator.inputs.model_fields if kind in KINDS}
        form = Form(calculator.inputs, f"calc.{name}", calculator.example, CHOICES, pick_lists=parts)
        form.draw(per_row=2)
        st.button(
            tr("Back to the example"),
            on_click=draft.drop,
            args=(f"{form.key}.",),
            icon=":material/undo:",
            type="tertiary",
        )
    with lead:
        display.title(titles[name], tr(calculator.summary))
    with answer:
        try:
            _answer(name, form)
        except ZetaflowError as error:
            form.explain(error)


def _answer(name: str, form: Form) -> None:
    result = calculate(name, form.given())
    shown, warnings = present(result), form.reworded(result.warnings)
    display.headlines(shown.headlines)
    display.warnings(warnings)
    for chart in shown.charts:
        results.chart(chart)
    display.caption(*shown.notes)
    for table in (table for table in shown.tables if not table.detail):
        display.table(table)
    for formula in shown.formulas:
        display.formula(formula)
    results.details([table for table in shown.tables if table.detail])
    report_buttons(shown.title, partial(report.calculation_report, result))
