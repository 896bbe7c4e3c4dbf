"""Importing and exporting the catalogue as a sheet."""

from functools import partial

import streamlit as st

from ....catalogue import Catalogue
from ....catalogue.exchange.transfer import Existing, SheetFormat, export_sheet, import_sheet
from ....core import InputError, tr
from ...widgets import display, fields, kept_file
from ...widgets.downloads import download
from ...widgets.forms import without_flags


def show(catalogue: Catalogue) -> None:
    left, right = st.columns(2, gap="medium")
    with left, st.container(border=True, height="stretch"):
        try:
            _import(catalogue)
        except InputError as error:
            hint = {"--replace": tr("Choose above whether to replace it or to add to it.")}
            display.errors(InputError(*(without_flags(problem, hint) for problem in error.problems)))
    with right, st.container(border=True, height="stretch"):
        _export(catalogue)


def _import(catalogue: Catalogue) -> None:
    display.heading(tr("Import"))
    display.caption(
        tr("One row for each value, with the columns of an export. If any row is wrong, nothing is imported.")
    )
    file = kept_file.upload(tr("Sheet of components"), "catalogue.import")
    if file:
        display.caption(tr("In use: {file}", file=file.name))
    ways: dict[Existing, str] = {
        "refuse": tr("Stop and tell me"),
        "replace": tr("Replace it with the file's"),
        "append": tr("Keep it and add the file's values"),
    }
    existing = fields.choice(
        tr("Where the file differs from what I entered before"), "catalogue.existing", ways
    )
    if st.button(tr("Import the file"), type="primary", disabled=not file) and file:
        done = import_sheet(catalogue, file.data, file.name, existing)
        counts = {"added": len(done.added), "changed": len(done.changed), "same": done.unchanged}
        display.notice(
            tr("Components added: {added}; changed: {changed}; left as they were: {same}.", **counts),
            "success",
        )
        display.warnings(done.warnings)


def _export(catalogue: Catalogue) -> None:
    display.heading(tr("Export"))
    display.caption(
        tr("An export can be edited in a spreadsheet and imported again, here or on another computer.")
    )
    scopes = {"all": tr("The whole catalogue"), "own": tr("My components and values")}
    own_only = fields.switch(tr("What to export"), "catalogue.export", scopes) == "own"

    def sheet(ending: SheetFormat) -> bytes:
        return export_sheet(catalogue.search(own=own_only or None), ending, own_only=own_only)

    with st.container(horizontal=True):
        name = tr("Catalogue")
        download(tr("Workbook (xlsx)"), name, "xlsx", partial(sheet, "xlsx"), key="export-xlsx", primary=True)
        download("CSV", name, "csv", partial(sheet, "csv"), key="export-csv")
        download(tr("Headers only"), name, "xlsx", partial(export_sheet, [], "xlsx"), key="export-blank")
