"""`zetaflow lab`: one command for each experiment, derived from its declaration."""

import shlex
from pathlib import Path
from typing import Annotated, Any

import typer

from ...core import tr
from ...core.files import check_output, write_bytes
from ...lab import EXPERIMENTS
from ..derive import Command, as_words, from_flags, lazy_group, with_flags
from ..output import (
    AsJson,
    Force,
    print_heading,
    print_json,
    print_line,
    print_table,
    print_warnings,
    print_written,
)
from ..presenting import Details, print_presentation, print_shown
from .report import ReportFile, lab_reporter

Name = Annotated[str, typer.Argument(metavar="EXPERIMENT", help=f"One of: {', '.join(EXPERIMENTS)}.")]
Sheet = Annotated[Path, typer.Argument(metavar="SHEET", help="The readings: CSV, TSV, xlsx, xls or ods.")]
RigName = Annotated[str | None, typer.Option("--rig", help="hl210, or your own rig's file.")]
Output = Annotated[Path | None, typer.Option("--output", "-o", help="The file to write.")]

_SHOWN_ROWS = 12
_SHOWN_COLUMNS = 16


def _experiment_command(name: str) -> Command:
    from ...lab import get_experiment

    experiment = get_experiment(name)

    def command(
        sheet: Sheet,
        save: Annotated[
            str | None, typer.Option(metavar="NAME", help="Store the run in the catalogue.")
        ] = None,
        replace: Annotated[bool, typer.Option("--replace", help="Replace a saved run of that name.")] = False,
        report: ReportFile = None,
        installation: Annotated[
            Path | None, typer.Option(metavar="FILE", help="Cost this installation in the report.")
        ] = None,
        force: Force = False,
        details: Details = False,
        as_json: AsJson = False,
        **flags: Any,
    ) -> None:
        from ...lab import present, reduce
        from ...sheets import load_workbook

        options = from_flags(experiment.options, flags | _rig(flags.get("rig")))
        finish = lab_reporter(report, sheet, installation, force=force, as_json=as_json)
        result = reduce(name, load_workbook(sheet), options, save=save, replace=replace)
        if as_json:
            print_json(result)
        else:
            print_presentation(present(result), details=details)
            print_warnings(result.warnings)
        finish(result)

    command.__doc__ = experiment.summary
    return with_flags(command, experiment.options)


def _rig(name_or_path: str | None) -> dict[str, Any]:
    from ...lab import load_rig

    return {"rig": load_rig(name_or_path)} if name_or_path else {}


app = typer.Typer(
    name="lab",
    help="From the readings at a rig to coefficients with their uncertainty.",
    no_args_is_help=True,
    cls=lazy_group(EXPERIMENTS, _experiment_command),
)


@app.command()
def card(
    name: Name,
    output: Output = None,
    rig: RigName = None,
    timed: Annotated[bool, typer.Option("--timed", help="A volume and a time instead of the flow.")] = False,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Write a blank measurement card (xlsx). For losses, give --rig unless it is for a single fitting."""
    from ...lab import blank_card

    path = output or Path(f"{name}-card.xlsx")
    check_output(path, [Path(rig)] if rig else [], overwrite=force)
    _write(path, blank_card(name, _rig(rig), timed=timed), force, as_json)


@app.command()
def example(name: Name, output: Output = None, force: Force = False, as_json: AsJson = False) -> None:
    """Write a sheet of synthetic readings (CSV), and show the command that reduces it."""
    from ...lab import get_experiment

    experiment, path = get_experiment(name), output or Path(f"{name}.csv")
    _write(path, experiment.example_sheet(), force, as_json)
    if not as_json:
        print(shlex.join(["zetaflow", "lab", name, str(path), *as_words(experiment.example_options)]))


@app.command()
def rig(
    name: Annotated[str, typer.Argument(help="A built-in rig.")] = "hl210",
    output: Output = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Write a built-in rig's file, as a start for your own."""
    from ...lab.rig import rig_file

    _write(output or Path("rig.yaml"), rig_file(name), force, as_json)


@app.command()
def preview(
    name: Name,
    sheet: Sheet,
    rig: RigName = None,
    worksheet: Annotated[str | None, typer.Option(help="Its name or number.")] = None,
    column: Annotated[list[str] | None, typer.Option(metavar="KEY=PLACE", help="Map a column.")] = None,
    unit: Annotated[list[str] | None, typer.Option(metavar="KEY=UNIT", help="State a unit.")] = None,
    as_json: AsJson = False,
) -> None:
    """Show a sheet's cells and how they are understood, without reducing it."""
    from ... import lab
    from ...lab.options import Options
    from ...lab.presenting import sheet_tables
    from ...sheets import load_workbook
    from ...sheets.cells import column_letters

    given = from_flags(Options, {"worksheet": worksheet, "column": column, "unit": unit})
    seen = lab.preview(name, load_workbook(sheet), given.model_dump(exclude_unset=True) | _rig(rig))
    if as_json:
        print_json(seen)
        return
    tables = seen.sheet.tables if seen.sheet else []
    shown = [grid for grid in seen.grids if grid.worksheet in {table.worksheet for table in tables}]
    for grid in (grid for grid in shown or seen.grids[:1] if grid.rows):
        rows = [
            [str(at), *(text[:14] for text in row[:_SHOWN_COLUMNS])]
            for at, row in enumerate(grid.rows[:_SHOWN_ROWS], 1)
        ]
        print_table(grid.worksheet or sheet.name, ["", *map(column_letters, range(len(rows[0]) - 1))], rows)
    for table in sheet_tables(seen.sheet) if seen.sheet else ():
        print_shown(table)
    if seen.problems:
        print_heading(tr("Still to settle"))
    for problem in seen.problems:
        print_line(str(problem))
    print_warnings(seen.warnings)


def _write(path: Path, data: bytes, force: bool, as_json: bool) -> None:
    write_bytes(path, data, overwrite=force)
    print_written(path, as_json=as_json)
