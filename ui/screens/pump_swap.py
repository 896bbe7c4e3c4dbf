"""The Pump swap page: five fields in, and an owner's answer out."""

from functools import partial
from typing import cast

import streamlit as st

from ... import report
from ...calc import calculate, present
from ...calc.calculators.pump_swap import CALCULATOR, view
from ...calc.calculators.pump_swap.result import PumpSwapResult
from ...core import ZetaflowError, tr
from .. import shell
from ..project import current as project
from ..project.outcome import remembered
from ..widgets import answers, display, results
from ..widgets.downloads import download
from ..widgets.forms import Form

_FIVE = ("pump", "radiators", "months", "price_per_kwh", "investment")
_EXAMPLE = {"pump": "25-60, 65 W", "radiators": 9, "months": 7}
_SAID_IN_OTHER_FIELDS = ("old_w", "area_m2", "hours_per_year", "u")


def show() -> None:
    display.title(tr(CALCULATOR.title), tr(CALCULATOR.summary))
    form = Form(CALCULATOR.inputs, "swap", _EXAMPLE, hidden=_SAID_IN_OTHER_FIELDS)
    questions, answer = st.columns([1, 3], gap="medium")
    with questions:
        form.draw(first=_FIVE)
    with answer:
        given = form.given()
        try:
            doing = tr("Designing a typical house…")
            result = remembered("pump-swap", given, doing, partial(calculate, CALCULATOR.name, given))
        except ZetaflowError as error:
            form.explain(error)
        else:
            _answer(cast(PumpSwapResult, result), form)


def _answer(result: PumpSwapResult, form: Form) -> None:
    shown = present(result)
    display.notice(view.verdict(result), "success" if result.verdict == "pays" else "info")
    answers.show(list(view.cards(result)))
    display.warnings(form.reworded(result.warnings))
    words, picture = st.columns([6, 5], gap="medium")
    with words:
        display.heading(tr("What costs nothing"))
        for sentence in view.free_savings(result):
            display.paragraph(sentence)
        display.heading(tr("What is assumed"))
        display.caption(*view.assumptions(result))
    with picture:
        results.chart(shown.charts[0])
        _actions(result)
    results.details(shown.tables, shown.formulas)


def _actions(result: PumpSwapResult) -> None:
    with st.container(horizontal=True):
        write = partial(report.calculation_report, result)
        download(tr("Report (PDF)"), tr(CALCULATOR.title), "pdf", write, key="swap-pdf", primary=True)
        if result.installation and st.button(tr("Open as an installation"), icon=":material/account_tree:"):
            project.replace(result.house())
            shell.go_to("installation")
