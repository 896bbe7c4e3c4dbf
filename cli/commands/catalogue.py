"""`zetaflow catalogue`: look components up, compare their values, and keep your own."""

from pathlib import Path
from typing import Annotated

import typer

from ...catalogue import Component, open_catalogue
from ...catalogue.model import Kind
from ...core import InputError, tr
from ..output import (
    AsJson,
    Force,
    print_done,
    print_heading,
    print_json,
    print_line,
    print_table,
    print_warnings,
)
from ..presenting import print_shown

app = typer.Typer(
    name="catalogue", help="Search and compare components, and keep your own.", no_args_is_help=True
)

Id = Annotated[str, typer.Argument(help="The component's id, such as elbow-90.")]
Words = Annotated[list[str] | None, typer.Argument(help="Words to find in the id, name, maker or series.")]
KindOption = Annotated[Kind | None, typer.Option("--kind", help="Only this kind.")]
Own = Annotated[bool, typer.Option("--own", help="Only what users have added.")]
Assignments = Annotated[
    list[str], typer.Argument(metavar="KEY=VALUE...", help="Named as an export's columns.")
]
ValueNumber = Annotated[int | None, typer.Option("--value", min=1, help="A value, by its number in 'show'.")]
IfVersion = Annotated[int | None, typer.Option(help="Refuse unless the component is still at this version.")]
EvenIfUsed = Annotated[bool, typer.Option("--force", help="Delete it even if a saved project uses it.")]
Limit = Annotated[int | None, typer.Option(min=1, help="Show at most so many.")]
Offset = Annotated[int, typer.Option(min=0, help="Skip so many first.")]


@app.command("list")
def list_components(
    words: Words = None,
    kind: KindOption = None,
    series: Annotated[str | None, typer.Option(help="Only this series, such as copper.")] = None,
    own: Own = False,
    measured: Annotated[bool, typer.Option("--measured", help="Only those with a measured value.")] = False,
    limit: Limit = None,
    offset: Offset = 0,
    as_json: AsJson = False,
) -> None:
    """List or search the components."""
    text, catalogue = " ".join(words or ()), open_catalogue()
    page = catalogue.page(
        text, kind, series, own=own or None, measured=measured or None, limit=limit, offset=offset
    )
    if as_json:
        return print_json(page)
    from ...catalogue.presenting import components_table

    if page.components:
        print_shown(components_table(page.components), left=(0, 1, 2, 3))
    return print_line(tr("Shown: {shown} of {total}.", shown=len(page.components), total=page.total))


@app.command()
def show(id: Id, as_json: AsJson = False) -> None:
    """Show a component's values and where each comes from."""
    _print_component(open_catalogue().get(id), as_json)


@app.command("compare")
def compare_components(
    ids: Annotated[list[str] | None, typer.Argument(help="By default, all that have been measured.")] = None,
    run: Annotated[str | None, typer.Option(help="A saved run; by default each component's latest.")] = None,
    series: Annotated[
        str | None, typer.Option(help="A series of the run; by default the pooled value.")
    ] = None,
    bore_mm: Annotated[float, typer.Option(help="The bore for values that state none.")] = 16.0,
    reynolds: Annotated[float, typer.Option(help="Re for values that state no range of it.")] = 10_000.0,
    spread_percent: Annotated[
        float | None, typer.Option(help="The u of a source that states none; by default that of its class.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Set measured values beside the reference, the correlation and the typical range."""
    from ...catalogue import compare
    from ...catalogue.presenting import comparison_table

    comparison = compare(
        open_catalogue(),
        ids or (),
        run,
        series,
        bore_mm=bore_mm,
        reynolds=reynolds,
        spread_percent=spread_percent,
    )
    if as_json:
        return print_json(comparison)
    if comparison.components:
        print_shown(comparison_table(comparison), left=(0, 1, 2, 6))
    return print_warnings(comparison.warnings)


@app.command()
def add(id: Id, assignments: Assignments, as_json: AsJson = False) -> None:
    """Add a component, or a value of your own to one that exists.

    A component: add my-boiler kind=fitting name="Boiler 24 kW" kv=2.1 source="Manual, p. 12"

    A value: add elbow-90 zeta=0.9 u=0.05 origin=measured reference_bore_mm=13
    """
    from ...catalogue.exchange.typed_edits import add_typed

    _print_component(add_typed(open_catalogue(), id, assignments), as_json)


@app.command()
def edit(
    id: Id,
    assignments: Assignments,
    number: ValueNumber = None,
    if_version: IfVersion = None,
    as_json: AsJson = False,
) -> None:
    """Change a component or a value of your own. KEY= with nothing after it clears the field."""
    from ...catalogue.exchange.typed_edits import edit_typed

    index = None if number is None else number - 1
    _print_component(edit_typed(open_catalogue(), id, assignments, index, if_version), as_json)


@app.command()
def delete(
    id: Id,
    number: ValueNumber = None,
    if_version: IfVersion = None,
    as_json: AsJson = False,
    force: EvenIfUsed = False,
) -> None:
    """Delete a component of your own, or with --value one of your values."""
    entries = open_catalogue().entries
    if number is not None:
        _print_component(entries.delete_value(id, number - 1, if_version), as_json)
    else:
        deleted = entries.delete(id, if_version, force=force)
        print_done(deleted, tr("Deleted {name}.", name=deleted.id), as_json=as_json)


@app.command("import")
def import_file(
    file: Annotated[Path, typer.Argument(help="A CSV, xlsx, xls or ods file with a row for each value.")],
    replace: Annotated[
        bool, typer.Option("--replace", help="The file replaces your earlier entries.")
    ] = False,
    append: Annotated[
        bool, typer.Option("--append", help="The file's values join your earlier ones.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Import components and values: all of the file, or nothing."""
    from ...catalogue.exchange.transfer import import_sheet
    from ...core.files import read_bytes
    from ...sheets import MAX_FILE_BYTES

    if replace and append:
        raise InputError.of("options", "", tr("Give --replace or --append, not both."))
    data = read_bytes(file, MAX_FILE_BYTES)
    result = import_sheet(
        open_catalogue(), data, file.name, "replace" if replace else "append" if append else "refuse"
    )
    if as_json:
        return print_json(result)
    counts = {"added": len(result.added), "changed": len(result.changed), "unchanged": result.unchanged}
    print_line(
        tr("Components added: {added}; changed: {changed}; already as in the file: {unchanged}.", **counts)
    )
    return print_warnings(result.warnings)


@app.command()
def export(
    file: Annotated[Path, typer.Argument(help="The .csv or .xlsx file to write.")],
    words: Words = None,
    kind: KindOption = None,
    own: Own = False,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Export components in the layout that 'import' reads."""
    from ...catalogue.exchange.transfer import Exported, export_sheet
    from ...core.files import write_bytes

    if file.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError.of("format", str(file), tr("End the name with .csv or .xlsx."))
    components = open_catalogue().search(" ".join(words or ()), kind, own=own or None)
    data = export_sheet(components, "csv" if file.suffix.lower() == ".csv" else "xlsx", own_only=own)
    write_bytes(file, data, overwrite=force)
    if as_json:
        return print_json(Exported(file=str(file), components=len(components)))
    return print_line(tr("Components written to {file}: {count}.", file=file, count=len(components)))


@app.command()
def runs(limit: Limit = None, offset: Offset = 0, as_json: AsJson = False) -> None:
    """List the saved laboratory runs."""
    page = open_catalogue().runs.page(limit=limit, offset=offset)
    if as_json:
        return print_json(page)
    if not page.total:
        return print_line(tr("No run is saved yet. Add --save NAME to a 'zetaflow lab' command."))
    rows = [
        [
            run.name,
            run.experiment,
            run.file_name,
            f"{run.saved_at:%Y-%m-%d %H:%M}",
            tr("synthetic readings") * run.synthetic,
        ]
        for run in page.runs
    ]
    headers = [tr("Run"), tr("Experiment"), tr("Readings"), tr("Saved (UTC)"), ""]
    return print_table(tr("Saved runs"), headers, rows, left=range(len(headers)))


@app.command("run")
def show_run(
    name: Annotated[str, typer.Argument(help="The name given to --save.")],
    sheet: Annotated[Path | None, typer.Option(help="Write the raw readings to this file.")] = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Show a saved run; --json adds its options, rig and whole result."""
    from ...catalogue import compare
    from ...catalogue.presenting import comparison_table
    from ...core.files import write_bytes

    catalogue = open_catalogue()
    run = catalogue.runs.get(name)
    if sheet:
        if not (readings := catalogue.runs.sheet(name)):
            raise InputError.of("no-readings", name, tr("This run has no saved readings."))
        write_bytes(sheet, readings, overwrite=force)
    if as_json:
        return print_json(run)
    print_heading(f"{run.name}: {run.experiment}, {run.file_name}, {run.saved_at:%Y-%m-%d %H:%M} UTC")
    if run.components:
        comparison = compare(catalogue, run=name)
        print_shown(comparison_table(comparison), left=(0, 1, 2, 6))
        print_warnings(comparison.warnings)
    return None


@app.command()
def delete_run(
    name: Annotated[str, typer.Argument(help="The name given to --save.")],
    as_json: AsJson = False,
    force: EvenIfUsed = False,
) -> None:
    """Delete a saved run and the values measured in it."""
    run = open_catalogue().runs.delete(name, force=force)
    print_done(run, tr("Deleted {name}.", name=run.name), as_json=as_json)


def _print_component(component: Component, as_json: bool) -> None:
    from ...catalogue.presenting import description_lines, value_tables

    if as_json:
        print_json(component)
        return
    print_heading(f"{component.id}: {component.local_name}")
    print_line("\n".join(description_lines(component)))
    if component.values:
        values, sources = value_tables(component)
        print_shown(values, left=(1, 3, 4, 6))
        print_shown(sources, left=(1, 2, 3))
