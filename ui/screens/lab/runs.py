"""Saving a run to the catalogue, and the runs that are saved."""

from collections.abc import Sequence
from functools import partial
from pathlib import PurePath
from typing import Any

import streamlit as st

from ....catalogue import Run, open_catalogue
from ....catalogue.records import RunSummary
from ....catalogue.storage.runs import IMPORTED
from ....core import ZetaflowError, listed, quoted, tr
from ....core.presentation import Entry, Table
from ....lab import EXPERIMENTS, Result, get_experiment, reduce
from ....sheets import Workbook
from ... import shell
from ...state import draft
from ...widgets import display, fields
from ...widgets.downloads import download
from ..catalogue import editing as catalogue_edit
from . import report as lab_report
from .bench import Bench


def choose(experiment: str) -> Run | None:
    runs = open_catalogue().runs
    names = {run.name: run.name for run in runs.page().runs if run.experiment == experiment}
    return runs.get(fields.choice(tr("Saved run"), f"lab.{experiment}.saved", names)) if names else None


def save_and_report(bench: Bench, workbook: Workbook, options: dict[str, Any], result: Result) -> None:
    display.warnings(bench.reworded(result.warnings), folded=True)
    left, right = st.columns(2, gap="medium")
    with left, st.container(border=True, height="stretch"):
        try:
            result = _save(bench, workbook, options, result)
        except ZetaflowError as error:
            bench.explain(error)
    below = st.container()
    with right, st.container(border=True, height="stretch"), display.reported():
        lab_report.show(bench, result, below)


def listing(page_key: str, experiments: Sequence[str]) -> None:
    """`page_key` holds the page's experiment, which is one of `experiments`."""
    catalogue = open_catalogue()
    if message := st.session_state.pop("lab-deleted", ""):
        display.notice(message, "success")
    runs = [run for run in catalogue.runs.page().runs if run.experiment in (*experiments, IMPORTED)]
    if not runs:
        display.paragraph(tr("No run is saved yet. Save one in the tab “Save and report”."))
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = {run.name: run.name for run in runs}
        run = catalogue.runs.get(fields.choice(tr("Saved run"), f"{page_key}-run", names, width=360))
        if run.experiment != IMPORTED:
            st.button(tr("Open the run"), type="primary", on_click=_open, args=(page_key, run))
            path = PurePath(run.file_name)
            ending = "".join(filter(str.isalnum, path.suffix)) or "csv"
            sheet = partial(catalogue.runs.sheet, run.name)
            download(tr("Its sheet"), path.stem, ending, sheet, key="lab-run-sheet")
        _delete(run)
    headers = [tr("Name"), tr("Experiment"), tr("Readings"), tr("Saved, UTC")]
    table = Table(title=tr("Saved runs"), headers=headers, rows=list(map(_row, runs)))
    display.table(table, titled=False, marked=[list(names).index(run.name)])


def _row(run: RunSummary) -> list[Entry]:
    title = tr(get_experiment(run.experiment).title) if run.experiment in EXPERIMENTS else tr("Imported")
    readings = f"{run.file_name} ({tr('synthetic')})" if run.synthetic else run.file_name
    return [run.name, title, readings, f"{run.saved_at:%Y-%m-%d %H:%M}"]


def _open(page_key: str, run: Run) -> None:
    draft.put(page_key, run.experiment)
    draft.put(f"lab.{run.experiment}.source", "run")
    draft.put(f"lab.{run.experiment}.saved", run.name)
    draft.put(f"lab.{run.experiment}.tab-run", "results")


def _delete(run: Run) -> None:
    # The key closes the question once its run is gone.
    with st.popover(tr("Delete"), icon=":material/delete:", key=f"lab-delete-{run.saved_at}"):
        display.paragraph(
            tr(
                "Delete {name} with its readings and its measured values? This cannot be undone.",
                name=quoted(run.name),
            )
        )
        force = st.checkbox(tr("Even if a saved project uses it"), key=f"lab-force-{run.saved_at}")
        if st.button(tr("Delete the run"), type="primary", key=f"lab-confirm-{run.saved_at}"):
            open_catalogue().runs.delete(run.name, force=force)
            st.session_state["lab-deleted"] = tr("{name} is deleted.", name=quoted(run.name))
            st.rerun()


def _save(bench: Bench, workbook: Workbook, options: dict[str, Any], result: Result) -> Result:
    """Gives the result under its run's name once it is saved, so that the report names the run."""
    display.heading(tr("Save to the catalogue"))
    display.caption(
        tr(
            "The readings are kept with the run. "
            "Its coefficients become the measured values of the catalogue."
        )
        if bench.experiment.measured(result)
        else tr("The readings and the result are kept. This experiment adds no value to the catalogue.")
    )
    name = fields.text(
        tr("Name of the run"), f"{bench.sheet_key}.run-name", _suggested_name(bench, workbook)
    ).strip()
    is_taken = name in {run.name for run in open_catalogue().runs.page().runs}
    asked = bench.name, name, workbook.data or workbook.worksheets[0].rows, options
    last_asked, saved = st.session_state.get("lab-saved", (None, None))
    if is_taken and asked == last_asked:
        _tell_saved(saved)
        return result.model_copy(update={"saved": saved.saved})
    key = f"lab-replace-{hash(name)}"
    replace = is_taken and st.checkbox(tr("Replace the saved run of this name"), key=key)
    insist = bool(result.doubts) and st.checkbox(
        tr("The result is in doubt. Save it all the same"), key=f"{key}-insist"
    )
    is_held = (is_taken and not replace) or (bool(result.doubts) and not insist)
    if st.button(tr("Save the run"), type="primary", disabled=is_held):
        saved = reduce(bench.name, workbook, options, save=name, replace=replace, insist=insist)
        st.session_state["lab-saved"] = asked, saved
        st.rerun()
    return result


def _suggested_name(bench: Bench, workbook: Workbook) -> str:
    if bench.source == "example":
        return tr("Synthetic example: {title}", title=tr(bench.experiment.title))
    if bench.source == "run":
        return bench.run.name if bench.run else ""
    return PurePath(workbook.name).stem.strip() or tr(bench.experiment.title)


def _tell_saved(result: Result) -> None:
    assert result.saved is not None
    run, components = result.saved.run, result.saved.components
    message = tr("The run {name} is saved.", name=quoted(run))
    if components:
        message += " " + tr("It gives values to {names}.", names=listed(components, 3))
    display.notice(message, "success")
    display.warnings([warning for warning in result.warnings if warning.code == "not-saved"])
    if not components:
        return
    with st.container(horizontal=True, gap="xsmall"):
        if st.button(tr("Cost with these values")):
            draft.put("estimate.origin", "measured")
            draft.put("estimate.run", run)
            shell.go_to("estimate")
        if st.button(tr("Show in the catalogue")):
            catalogue_edit.point_at(components[0])
            shell.go_to("catalogue")
