"""`zetaflow lab`: one command for each experiment, derived from its declaration."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from ...core import InputError, Problem, tr
from ...core.fields import flag_name
from ...core.files import check_output, write_bytes
from ...core.terminal.shell import shell_line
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

if TYPE_CHECKING:
    from ...lab import Experiment

Name = Annotated[str, typer.Argument(metavar="EXPERIMENT", help=f"One of: {', '.join(EXPERIMENTS)}.")]
Sheet = Annotated[Path, typer.Argument(metavar="SHEET", help="The readings: CSV, TSV, xlsx, xls or ods.")]
RigName = Annotated[str | None, typer.Option("--rig", help="hl210, or your own rig's file.")]
Output = Annotated[Path | None, typer.Option("--output", "-o", help="The file to write.")]

_SHOWN_ROWS = 12
_SHOWN_COLUMNS = 16


def _experiment_command(name: str) -> Command:
    from ...lab import get_experiment

    experiment = get_experiment(name)
    has_rig = "rig" in experiment.options.model_fields

    def command(
        sheet: Sheet,
        save: Annotated[
            str | None, typer.Option(metavar="NAME", help="Store the run in the catalogue.")
        ] = None,
        replace: Annotated[bool, typer.Option("--replace", help="Replace a saved run of that name.")] = False,
        insist: Annotated[
            bool, typer.Option("--insist", help="Save a result even if it is in doubt.")
        ] = False,
        save_rig: Annotated[
            Path | None,
            typer.Option(
                metavar="FILE", help="Write the rig with this mapping of the sheet.", hidden=not has_rig
            ),
        ] = None,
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

        options = _options(experiment, flags)
        finish = lab_reporter(report, sheet, installation, force=force, as_json=as_json)
        if save_rig and not has_rig:
            raise InputError.of("no-effect", "--save-rig", tr("This experiment has no rig."))
        if save_rig:
            check_output(save_rig, [sheet], overwrite=force)
        own = {"save": save, "replace": replace, "report": report, "installation": installation}
        typed = Typed(
            name, sheet, _typed(flags | own | {"save_rig": save_rig, "force": force, "json": as_json})
        )
        try:
            result = reduce(name, load_workbook(sheet), options, save=save, replace=replace, insist=insist)
        except InputError as error:
            raise type(error)(*(typed.with_commands(p, experiment) for p in error.problems)) from None
        if as_json:
            print_json(result)
        else:
            print_warnings([typed.with_commands(doubt, experiment) for doubt in result.doubts])
            print_presentation(present(result), details=details)
            print_warnings(result.warnings[len(result.doubts) :])
        if save_rig:
            write_bytes(save_rig, result.rig.mapped(options).as_yaml(), overwrite=force)  # type: ignore[attr-defined]
            if not as_json:
                print_written(save_rig, as_json=False)
        finish(result)

    command.__doc__ = experiment.summary
    return with_flags(command, experiment.options)


class Typed(NamedTuple):
    """A command as the user gave it."""

    name: str
    sheet: Path
    options: dict[str, Any]

    def with_commands(self, problem: Problem, experiment: "Experiment[Any, Any]") -> Problem:
        """A question is followed by the whole command for each of its choices."""
        from ...lab.questions import Question, flag_words, merged

        lines = [problem.message]
        for one in problem.choices if isinstance(problem, Question) else ():
            words = ["zetaflow", "lab", self.name, self.sheet, *flag_words(merged(self.options, one.options))]
            lines += [f"  {one.label}:", f"    {shell_line(words)}"]
        where = (
            flag_name(problem.where) if problem.where in experiment.options.model_fields else problem.where
        )
        return Problem(code=problem.code, where=where, message="\n".join(lines), level=problem.level)


def _typed(flags: dict[str, Any]) -> dict[str, Any]:
    given = {name: value for name, value in flags.items() if value not in (None, [], ())}
    for name in given.keys() & {"column", "unit", "zero"}:
        given[name] = dict(text.partition("=")[::2] for text in given[name])
    return given


def _options(experiment: "Experiment[Any, Any]", flags: dict[str, Any]) -> dict[str, Any]:
    """Those that were given. A required one may yet come from the sheet."""
    fields, given = experiment.options.model_fields, _typed(flags).keys()
    stand_ins = {
        name: value for name, value in experiment.example_options.items() if fields[name].is_required()
    }
    own = {name: flags[name] for name in given} | _rig(flags.get("rig"))
    try:
        checked = from_flags(experiment.options, stand_ins | own)
    except InputError:
        checked = from_flags(experiment.options, own)  # it raises, with the missing ones named too
    return {name: value for name, value in checked if name in given}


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
        print(shell_line(["zetaflow", "lab", name, str(path), *as_words(experiment.example_options)]))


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
    formula: Annotated[list[str] | None, typer.Option(metavar="TEXT", help="Work a quantity out.")] = None,
    as_json: AsJson = False,
) -> None:
    """Show a sheet's cells and how they are understood, without reducing it."""
    from ... import lab
    from ...lab.options import Options
    from ...lab.presenting import sheet_tables
    from ...sheets import load_workbook
    from ...sheets.cells import column_letters

    given = from_flags(Options, {"worksheet": worksheet, "column": column, "unit": unit, "formula": formula})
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
    said = {problem.message for problem in seen.problems}
    unsettled = [
        *seen.problems,
        *(q for q in seen.questions if q.code != "missing" and q.message not in said),
    ]
    if unsettled:
        print_heading(tr("Still to settle"))
    for problem in unsettled:
        print_line(str(problem))
    print_warnings(seen.warnings)


def _write(path: Path, data: bytes, force: bool, as_json: bool) -> None:
    write_bytes(path, data, overwrite=force)
    print_written(path, as_json=as_json)
