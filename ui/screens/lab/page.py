"""The Laboratory page: the set-up on the left, the answer on the right. It is derived from the registry."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from ....catalogue import open_catalogue
from ....core import InputError, ZetaflowError, tr
from ....lab import EXPERIMENTS, Experiment, Result, blank_card, get_experiment
from ....lab.questions import merged
from ....sheets import Workbook, read_workbook
from ...project.outcome import remembered
from ...state import draft
from ...widgets import display, fields, kept_file
from ...widgets.downloads import download
from ...widgets.scripted import ASSETS
from . import card as lab_card
from . import points as lab_points
from . import questions as lab_questions
from . import results as lab_results
from . import rig as lab_rig
from . import runs as lab_runs
from . import sheet as lab_sheet
from .bench import Bench, Source

_MAIN = ("losses", "valve", "friction", "meter", "pump")
_OF_A_COMPONENT = ("bore_mm", "component", "temperature_c", "manometer")


def show() -> None:
    _page("laboratory", _MAIN)


def show_further() -> None:
    _page("further", [name for name in EXPERIMENTS if name not in _MAIN])


def _page(page: str, names: Sequence[str]) -> None:
    titles = {name: tr(get_experiment(name).title) for name in names}
    st.html(ASSETS / "lab.css")
    lead = st.empty()
    left, right = st.columns([1, 3.2], gap="medium")
    with left:
        experiment = get_experiment(fields.choice(tr("Experiment"), f"lab.{page}", titles))
        bench = _source(experiment)
        has_rig = lab_rig.choose(bench) != lab_rig.NONE
        form = bench.form(lab_rig.hidden_fields(bench))
        form.draw(first=[*experiment.example_options, *(_OF_A_COMPONENT if bench.has_component else ())])
        _blank_card(bench)
    with lead:
        display.title(titles[experiment.name], tr(experiment.summary))
    with right:
        tab = fields.tabs(f"lab.{experiment.name}.tab-{bench.source}", _tabs(bench, has_rig))
        try:
            if tab == "rig":
                lab_rig.edit(bench, _mapping(bench))
            elif tab == "runs":
                lab_runs.listing(f"lab.{page}", names)
            else:
                _work(bench, tab, has_rig)
        except ZetaflowError as error:
            bench.explain(error)


def _source(experiment: Experiment[Any, Any]) -> Bench:
    sources: dict[Source, str] = {
        "example": tr("Example"),
        "file": tr("File"),
        "card": tr("Card"),
        "run": tr("Saved"),
    }
    bench = Bench(experiment, fields.switch(tr("Readings"), f"lab.{experiment.name}.source", sources))
    if bench.source == "example":
        workbook = read_workbook(experiment.example_sheet(), f"{experiment.name}.csv")
        return replace(bench, workbook=workbook, start=dict(experiment.example_options))
    with display.reported():
        if bench.source == "file":
            return replace(bench, workbook=_uploaded(bench))
        if bench.source == "run" and (run := lab_runs.choose(experiment.name)):
            workbook = read_workbook(open_catalogue().runs.sheet(run.name), run.file_name)
            return replace(bench, workbook=workbook, start=run.options, run=run)
    return bench


def _uploaded(bench: Bench) -> Workbook | None:
    file = kept_file.upload(tr("Sheet of readings"), f"lab.{bench.name}.upload")
    if file is None:
        return None
    if file.is_new:
        # Another sheet has other columns and other slips.
        draft.drop(f"{bench.sheet_key}.")
    display.caption(tr("In use: {file}", file=file.name))
    with st.container():
        read = partial(read_workbook, file.data, file.name)
        return remembered("lab-sheet", (file.name, file.data), tr("Opening the sheet…"), read)


def _blank_card(bench: Bench) -> None:
    try:
        options, timed = lab_rig.option(bench), lab_card.is_timed(bench)
    except ZetaflowError:
        return  # the Rig tab says what is wrong
    make = partial(blank_card, bench.name, options, timed=timed)
    download(tr("Blank card (xlsx)"), f"{bench.name}-card", "xlsx", make, key="lab-blank-card")


def _tabs(bench: Bench, has_rig: bool) -> dict[str, str]:
    tabs = (
        ("card", tr("Fill in the card"), bench.source == "card"),
        ("results", tr("Results"), True),
        ("charts", tr("Charts"), has_rig),
        ("comparison", tr("Comparison"), bench.has_component),
        ("points", tr("Points"), True),
        ("sheet", tr("Sheet"), True),
        ("rig", tr("Rig"), has_rig),
        ("formulas", tr("Formulas"), True),
        ("save", tr("Save and report"), True),
        ("runs", tr("Saved runs"), True),
    )
    return {tab: title for tab, title, is_offered in tabs if is_offered}


def _work(bench: Bench, tab: str, has_rig: bool) -> None:
    form = bench.form(lab_rig.hidden_fields(bench))
    # A list always shows a choice. Left at its default, it must not overrule what the sheet says.
    fields = bench.experiment.options.model_fields
    setup = {name: value for name, value in form.given().items() if value != fields[name].default}
    setup |= lab_rig.option(bench)
    workbook = lab_card.typed(bench, setup, shown=tab == "card") if bench.source == "card" else bench.workbook
    if workbook is None:
        display.notice(_invitation(bench.source))
        return
    setup = merged(setup, lab_questions.answers(bench))
    lab_questions.show_answers(bench)
    if tab == "sheet":
        lab_sheet.show(bench, workbook, setup)
        return
    options = merged(merged(setup, lab_sheet.options(bench, workbook, setup)), lab_points.option(bench))
    result = None
    try:
        result = bench.reduced(workbook, options)
    except InputError as error:
        # The sheet may state what the form lacks, so that shows only now.
        lacking = [p.where for p in error.problems if p.code == "missing" and p.where in form.names]
        if lacking:
            display.notice(tr("Fill in on the left: {fields}.", fields="; ".join(map(form.label, lacking))))
        else:
            if has_rig and any(problem.code == "missing-column" for problem in error.problems):
                hint = tr(
                    "If the sheet is of one fitting, choose “{choice}” under “{field}”.",
                    choice=tr("No rig: a single fitting"),
                    field=tr("Rig"),
                )
                display.notice(hint)
            lab_questions.explain(bench, error)
    if result and result.sheet.synthetic:
        display.notice(tr(lab_results.SYNTHETIC))
    if tab == "points":
        lab_points.show(bench, result)
    elif result is not None:
        _answer(bench, tab, result, has_rig)
        if tab == "save":
            lab_runs.save_and_report(bench, workbook, options, result)


def _mapping(bench: Bench) -> dict[str, Any]:
    """How the sheet in use is read, to be kept with the rig."""
    try:
        own = lab_sheet.options(bench, bench.workbook, lab_rig.option(bench)) if bench.workbook else {}
    except ZetaflowError:
        return {}  # the Rig tab says what is wrong
    return merged(lab_questions.answers(bench), own)


def _answer(bench: Bench, tab: str, result: Result, has_rig: bool) -> None:
    if tab in ("card", "results"):
        lab_results.summary(bench, result, with_charts=not has_rig)
    elif tab == "charts":
        lab_results.charts_by_element(bench, result)
    elif tab == "comparison":
        lab_results.comparison(result)
    elif tab == "formulas":
        lab_results.formulas(result)


def _invitation(source: Source) -> str:
    if source == "run":
        return tr("No run of this experiment is saved yet.")
    if source == "card":
        return tr("Type or paste your readings into the card. The results follow as you go.")
    return tr(
        "Upload your readings on the left: CSV, xlsx, xls or ods, with a header that names each quantity "
        "and its unit. The blank card has the right headers."
    )
