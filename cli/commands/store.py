"""`zetaflow store`: the database as a whole, and the projects saved in it."""

from pathlib import Path
from typing import Annotated

import typer

from ...catalogue import open_catalogue
from ...catalogue.records import ProjectSummary, StoreSummary
from ...core import InputError, tr
from ...core.files import check_output, read_bytes, shown_name, write_bytes
from ..output import (
    AsJson,
    Force,
    print_done,
    print_json,
    print_line,
    print_problems,
    print_table,
    print_warnings,
)

app = typer.Typer(name="store", help="Back up and restore the database; keep projects.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(help="The project's name.")]


@app.command()
def info(as_json: AsJson = False) -> None:
    """Show where the store is and what it holds."""
    from ...catalogue.storage.backup import summarise

    _print_summary(summarise(open_catalogue()), as_json)


@app.command("backup")
def back_up(
    file: Annotated[Path, typer.Argument(help="The file to write.")],
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Write everything in the store to one file. Others may keep working."""
    from ...catalogue.storage.backup import backup, summarise

    catalogue = open_catalogue()
    if catalogue.database.path and file.resolve() == catalogue.database.path.resolve():
        raise InputError.of("is-store", str(file), tr("This is the store itself. Name another file."))
    write_bytes(file, backup(catalogue), overwrite=force)
    _print_summary(summarise(catalogue), as_json, tr("Backed up to {file}.", file=file))


@app.command("restore")
def restore_backup(
    file: Annotated[Path, typer.Argument(help="A file written by 'backup'.")],
    force: Annotated[bool, typer.Option("--force", help="Replace the data that the store holds.")] = False,
    as_json: AsJson = False,
) -> None:
    """Make the store, SQLite or PostgreSQL, hold what a backup holds."""
    from ...catalogue.storage.backup import MAX_BACKUP_BYTES, restore_over

    data = read_bytes(file, MAX_BACKUP_BYTES)
    summary = restore_over(data, shown_name(file), replace=force)
    _print_summary(summary, as_json, tr("Restored from {file}.", file=file))


@app.command()
def projects(as_json: AsJson = False) -> None:
    """List the saved projects."""
    page = open_catalogue().projects.page()
    if as_json:
        print_json(page)
    else:
        _print_revisions(page.projects)


@app.command()
def revisions(name: Name, as_json: AsJson = False) -> None:
    """List a project's revisions."""
    page = open_catalogue().projects.revisions(name)
    if as_json:
        print_json(page)
    else:
        _print_revisions(page.revisions)


@app.command()
def save(
    name: Name,
    file: Annotated[Path, typer.Argument(help="An installation: YAML, JSON, a workbook or .inp.")],
    after: Annotated[
        int | None, typer.Option(help="The revision that you edited; none for a new project.")
    ] = None,
    note: Annotated[str, typer.Option(help="What changed.")] = "",
    as_json: AsJson = False,
) -> None:
    """Save an installation file as a new project, or as the next revision of one."""
    from ...catalogue.storage.projects import MAX_PROJECT_BYTES
    from ...design.saved import project_text, values_now

    catalogue = open_catalogue()
    text = project_text(read_bytes(file, MAX_PROJECT_BYTES), shown_name(file), catalogue)
    project = catalogue.projects.save(name, text, after, note, values=values_now(text, catalogue))
    print_done(
        project, tr("Saved {name} as revision {number}.", name=name, number=project.version), as_json=as_json
    )


@app.command()
def fetch(
    name: Name,
    file: Annotated[Path, typer.Argument(help="The file to write; its ending sets the format.")],
    revision: Annotated[int | None, typer.Option(help="By default the latest.")] = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Write a project to an installation file."""
    from ...design.saved import fetched

    check_output(file, overwrite=force)
    catalogue = open_catalogue()
    project = catalogue.projects.get(name, revision)
    content, warnings = fetched(project, shown_name(file), catalogue)
    write_bytes(file, content, overwrite=force)
    print_done(
        project, tr("Wrote revision {number} to {file}.", number=project.version, file=file), as_json=as_json
    )
    (print_problems if as_json else print_warnings)(warnings)


@app.command()
def delete_project(name: Name, as_json: AsJson = False) -> None:
    """Delete a project with all its revisions."""
    print_done(open_catalogue().projects.delete(name), tr("Deleted {name}.", name=name), as_json=as_json)


def _print_revisions(saved: list[ProjectSummary]) -> None:
    rows = [[one.name, str(one.version), f"{one.saved_at:%Y-%m-%d %H:%M}", one.note] for one in saved]
    headers = [tr("Project"), tr("Revision"), tr("Saved (UTC)"), tr("What changed")]
    print_table(tr("Saved projects"), headers, rows, left=(0, 2, 3))


def _print_summary(summary: StoreSummary, as_json: bool, closing: str = "") -> None:
    if as_json:
        print_json(summary)
        return
    counts = {
        tr("Built-in components"): summary.builtin_components,
        tr("Users' components"): summary.own_components,
        tr("Users' values"): summary.own_values,
        tr("Saved runs"): summary.runs,
        tr("Saved projects"): summary.projects,
        tr("Revisions of projects"): summary.revisions,
        tr("Drafts"): summary.drafts,
    }
    print_table(
        summary.location, [tr("Content"), tr("Rows")], [[label, str(n)] for label, n in counts.items()]
    )
    if summary.set_aside:
        print_line(tr("The damaged store was set aside as {file}.", file=summary.set_aside))
    if closing:
        print_line(closing)
