"""The head of the pages that work on the open installation: its name, and opening, saving and downloading."""

from collections.abc import Callable
from datetime import datetime, timedelta, timezone

import streamlit as st

from ... import report
from ...catalogue import open_catalogue
from ...core import ConflictError, InputError, TooLargeError, later, quoted, tr
from ...design.saved import opened, values_now
from ...network import Installation, convert, loads
from ...network.formats.writing import to_yaml
from ...report.reports import MOST_SECTIONS, Kind, Reader
from ..state import draft
from ..widgets import display, fields
from ..widgets.downloads import download
from . import current as project
from . import outcome, templates
from .current import Saved
from .reading import current_installation
from .wording import problems_in_words

_FILES = {
    "yaml": later("Installation file (YAML)"),
    "xlsx": later("Workbook to edit (XLSX)"),
    "json": later("Installation file (JSON)"),
}
_READERS = {"installer": later("installer"), "client": later("client")}
_REPORTS: tuple[tuple[Reader, Kind, str, str], ...] = (
    ("installer", "pdf", later("For the installer (PDF)"), later("The drawing, the parts and the settings.")),
    ("installer", "html", later("For a phone (HTML)"), later("The setting sheet as a file to send.")),
    ("client", "pdf", later("For the client (PDF)"), later("What is installed, and what it costs.")),
    ("engineer", "pdf", later("For the engineer (PDF)"), later("Every figure, with its source and formula.")),
)


def head(worked: outcome.Outcome | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        display.title(project.name(), _status())
        _menu("open", tr("Open…"), "folder_open", _open)
        _menu("save", tr("Save…"), "save", _save)
        _menu("files", tr("Download…"), "download", lambda: _downloads(worked))
        _report(tr("Report (PDF)"), worked, "pdf", "engineer", key="report-pdf", primary=True)


def _status() -> str:
    if (saved := project.saved_as()) is None:
        is_example = draft.get("project.template") and not project.is_edited()
        return tr("A made-up example") if is_example else tr("Not saved as a project")
    status = tr("Project {name}, revision {number}", name=quoted(saved.name), number=saved.revision)
    return tr("{status}, with unsaved edits", status=status) if project.is_edited() else status


def _menu(name: str, label: str, icon: str, draw: Callable[[], None]) -> None:
    box = fields.popover(label, f"menu-{name}", icon)
    if box.open:
        with box, st.container(width=320 if name == "files" else 520), display.reported():
            draw()


def _open() -> None:
    sources = {"template": tr("From a template"), "project": tr("Saved project"), "file": tr("From a file")}
    draw = {
        "template": _open_template,
        "project": _open_project,
        "file": _open_file,
        "unsaved": _open_unsaved,
    }
    draw[
        fields.tabs("open.from", sources | ({"unsaved": tr("Unsaved work")} if project.set_aside() else {}))
    ]()
    if project.is_edited():
        display.caption(tr("Your unsaved edits are set aside, and can be brought back from here."))


def _open_unsaved() -> None:
    entries = {entry.key: entry for entry in project.set_aside()}
    labels = {key: f"{e.name} · {when(datetime.fromisoformat(e.at))}" for key, e in entries.items()}
    entry = entries[fields.choice(tr("Set aside"), "open.unsaved", labels)]
    with st.container(horizontal=True):
        if st.button(tr("Bring back the edits set aside"), type="primary"):
            project.bring_back(entry)
            fields.close("menu-open")
        st.button(tr("Discard them"), on_click=project.forget, args=(entry,))


def _open_template() -> None:
    name = fields.choice(tr("Template"), "open.template", templates.titles())
    if st.button(tr("Open the template"), type="primary"):
        project.open_template(name)
        fields.close("menu-open")


def _open_file() -> None:
    label = tr("An installation as YAML, JSON, a Zetaflow workbook or an EPANET .inp file")
    if file := st.file_uploader(label, key=f"installation-file-{st.session_state.get('files-opened', 0)}"):
        _take(loads(file.getvalue(), file.name))
        st.session_state["files-opened"] = st.session_state.get("files-opened", 0) + 1
        fields.close("menu-open")


def _open_project() -> None:
    projects = open_catalogue().projects
    if not (names := {known.name: known.name for known in projects.page().projects}):
        display.paragraph(tr("No project is saved yet."))
        return
    name = fields.choice(tr("Project"), "open.project", names)
    revisions = projects.revisions(name).revisions
    latest = revisions[0].version
    labels = {
        r.version: " · ".join(filter(None, (str(r.version), when(r.saved_at), r.note))) for r in revisions
    }
    revision = fields.choice(tr("Revision"), f"open.revision.{name}.{latest}", labels)
    if st.button(tr("Open the project"), type="primary"):
        open_saved(name, revision, latest)
        draft.drop("open.revision.")
        fields.close("menu-open")
    with st.expander(tr("Delete this project")):
        if st.button(display.plain(tr("Delete {name} and all its revisions for good", name=quoted(name)))):
            projects.delete(name, latest)
            if (saved := project.saved_as()) and saved.name == name:
                project.forget_saved()
            fields.close("menu-open")


def open_saved(name: str, revision: int, latest: int) -> None:
    catalogue = open_catalogue()
    _take(opened(catalogue.projects.get(name, revision), catalogue), Saved(name, revision, latest))


def _take(installation: Installation, saved: Saved | None = None) -> None:
    if len(installation.sections) > MOST_SECTIONS:
        message = tr(
            "The app edits up to {most:,} sections. Use the command line for more.", most=MOST_SECTIONS
        )
        raise TooLargeError.of("too-large", "", message)
    project.replace(installation, saved)


def when(moment: datetime) -> str:
    """By the browser's clock."""
    zone = timezone(timedelta(minutes=-(st.context.timezone_offset or 0)))
    return f"{moment.astimezone(zone):%Y-%m-%d %H:%M}"


def _save() -> None:
    saved, projects = project.saved_as(), open_catalogue().projects
    name = fields.text(
        tr("Project name"), "project.save.name", saved.name if saved else project.name()
    ).strip()
    note = fields.text(tr("Note on this revision"), "project.save.note")
    newest = next((known for known in projects.page().projects if known.name == name), None)
    follows = saved.latest if saved and saved.name == name and newest else None
    if newest and newest.version != follows:
        display.notice(
            tr(
                "{name} has a revision {number}, saved at {time}, which your edits do not build on. "
                "Choose another name, or save yours after it: both are kept.",
                name=quoted(name),
                number=newest.version,
                time=when(newest.saved_at),
            ),
            "warning",
        )
        label, follows = tr("Save after revision {number}", number=newest.version), newest.version
    else:
        label = tr("Save the project")
    # The key holds the revision that the user saw, so a click does nothing if another has come since.
    if st.button(label, type="primary", key=f"save-after-{follows}"):
        _write(name, follows, note)


def _write(name: str, follows: int | None, note: str) -> None:
    try:
        # The user has seen the result with today's values, so saving accepts them.
        text, catalogue = (
            to_yaml(current_installation().model_copy(update={"designed_with": {}})),
            open_catalogue(),
        )
        stored = catalogue.projects.save(name, text, follows, note, values=values_now(text, catalogue))
    except ConflictError:
        st.rerun()
    project.mark_saved(Saved(stored.name, stored.version, stored.version))
    draft.drop("project.save.")
    fields.close("menu-save")


def _downloads(worked: outcome.Outcome | None) -> None:
    installation = worked.installation if worked else current_installation()
    display.caption(tr("What you have typed, to open again later"))
    for ending, label in _FILES.items():
        _file(tr(label), installation, ending, key=ending)
    if worked is None:
        return
    display.caption(tr("The outcome"))
    reports(worked, "menu")
    _report(tr("Report (XLSX)"), worked, "xlsx", "engineer", key="report-xlsx")
    if worked.designed:
        _file(tr("With every choice filled in (YAML)"), worked.as_built, "yaml", key="built")
    try:
        exported = convert(worked.as_built, "network.inp")
    except InputError as error:  # nothing needs mending: the format cannot hold it
        display.caption(*(problem.message for problem in problems_in_words(error.problems[:1])))
        return
    download(tr("For EPANET (INP)"), project.name(), "inp", lambda: exported.content, key="file-inp")
    display.warnings(problems_in_words(exported.warnings), folded=True)


def _file(label: str, installation: Installation, ending: str, *, key: str) -> None:
    name = project.name() + (" " + tr("as built") if key == "built" else "")
    download(label, name, ending, lambda: convert(installation, f"a.{ending}").content, key=f"file-{key}")


def reports(worked: outcome.Outcome | None, key: str, *, explained: bool = False) -> None:
    for reader, ending, label, words in _REPORTS:
        with st.container(horizontal=explained, vertical_alignment="center" if explained else "top"):
            _report(tr(label), worked, ending, reader, key=f"report-{key}-{reader}-{ending}")
            display.caption(tr(words) if explained else "")


def _report(
    label: str,
    worked: outcome.Outcome | None,
    ending: Kind,
    reader: Reader,
    *,
    key: str,
    primary: bool = False,
) -> None:
    """The button is there while the input is wrong too, since the click may be what ends its mending."""

    def make() -> bytes:
        if worked is None:
            raise InputError.of("invalid-input", "", tr("No file was made, because the input needs mending."))
        as_built = worked.designed is None
        return report.installation_report(
            worked.installation, ending, as_built=as_built, weather=worked.weather, reader=reader
        )

    name = project.name() + (f" {tr(_READERS[reader])}" if reader in _READERS else "")
    download(label, name, ending, make, key=key, primary=primary)
