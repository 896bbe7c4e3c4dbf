"""`zetaflow report`, and the `--report` option of other commands."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ...core import InputError, tr
from ...core.files import check_output, write_bytes
from ..output import AsJson, Force, print_line, print_written
from .design import ProfileFile
from .season import WeatherFile

if TYPE_CHECKING:
    from ... import calc, lab
    from ...report.reports import Kind, Reader

app = typer.Typer()

ReportFile = Annotated[
    Path | None, typer.Option("--report", metavar="OUT", help="Also write a report: .pdf or .xlsx.")
]


@app.command()
def report(
    output: Annotated[
        Path, typer.Option("--output", "-o", help="The report: .pdf or .xlsx; for the installer also .html.")
    ],
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="An installation file.")] = None,
    reader: Annotated[
        Literal["client", "installer", "engineer"], typer.Option("--for", help="Who is to read it.")
    ] = "engineer",
    run: Annotated[
        str | None, typer.Option(help="Report on this saved laboratory run, and cost FILE with its values.")
    ] = None,
    as_built: Annotated[
        bool, typer.Option("--as-built", help="Solve a file with loads; do not design it.")
    ] = False,
    colour: Annotated[
        Literal["side", "velocity", "gradient"], typer.Option(help="What colours the schematic's pipes.")
    ] = "side",
    profile: ProfileFile = None,
    weather: WeatherFile = None,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Write a report as PDF or workbook. A file with an `auto` or a load is designed, any other solved."""
    from ...design import load_profile, load_weather
    from ...network import load
    from ...report import installation_report, run_report

    kind = _checked_kind(output, [file, profile, weather], force=force, reader=reader)
    installation = load(file) if file else None
    if run is not None:
        if as_built or profile or weather or colour != "side" or reader != "engineer":
            message = tr(
                "A laboratory report takes no --as-built, --colour, --for, --profile or --weather. "
                "Leave them out."
            )
            raise InputError.of("no-effect", "--run", message)
        content = run_report(run, kind, installation)
    elif installation:
        season = load_profile(profile) if profile else None
        content = installation_report(
            installation,
            kind,
            as_built=as_built,
            colour=colour,
            profile=season,
            weather=load_weather(weather) if weather else None,
            reader=reader,
        )
    else:
        message = tr("Name an installation file, or a saved run with --run.")
        raise InputError.of("missing", "FILE", message)
    write_bytes(output, content, overwrite=force)
    print_written(output, as_json=as_json)


def _checked_kind(
    output: Path, inputs: Iterable[Path | None], *, force: bool, reader: "Reader" = "engineer"
) -> "Kind":
    """Refuse a report's name before any work is done or saved. Even --force spares the inputs."""
    from ...report.reports import kind_of

    kind = kind_of(str(output), reader)
    check_output(output, inputs, overwrite=force)
    return kind


def lab_reporter(
    output: Path | None, sheet: Path, installation: Path | None, *, force: bool, as_json: bool
) -> Callable[["lab.Result"], None]:
    """Check the options now, and write the report once there is a result."""
    if output is None:
        if installation:
            message = tr("The installation is costed in the report. Add --report OUT.pdf.")
            raise InputError.of("missing", "--installation", message)
        return lambda result: None
    from ...network import load
    from ...report import lab_report

    kind = _checked_kind(output, [sheet, installation], force=force)
    costed = load(installation) if installation else None
    return lambda result: _write(output, lab_report(result, kind, costed), force=force, as_json=as_json)


def calculation_reporter(
    output: Path | None, *, force: bool, as_json: bool
) -> Callable[["calc.Result"], None]:
    if output is None:
        return lambda result: None
    from ...report import calculation_report

    kind = _checked_kind(output, [], force=force)
    return lambda result: _write(output, calculation_report(result, kind), force=force, as_json=as_json)


def _write(output: Path, content: bytes, *, force: bool, as_json: bool) -> None:
    """Beside a command's own result, which with --json is all that is printed."""
    write_bytes(output, content, overwrite=force)
    if not as_json:
        print_line(tr("Wrote {file}.", file=str(output)))
