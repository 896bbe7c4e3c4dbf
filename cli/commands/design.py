"""`zetaflow design`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from ...core import tr
from ...core.files import check_output, write_bytes
from ..output import AsJson, Force, print_json, print_line, print_warnings
from ..presenting import Details, print_presentation
from .solve import InstallationFile

app = typer.Typer()

_WHOLE_FORMATS = ("yaml", "json", "xlsx")  # EPANET holds no loads or settings

ProfileFile = Annotated[
    Path | None,
    typer.Option("--profile", help="A sheet of the season's flows, with hours and prices if wanted."),
]


@app.command()
def design(
    file: InstallationFile,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Write the installation as designed (.yaml, .json or .xlsx)."),
    ] = None,
    sizing: Annotated[
        Literal["gradient", "life-cycle"] | None,
        typer.Option(help="How to size pipes, in place of the file's."),
    ] = None,
    profile: ProfileFile = None,
    force: Force = False,
    details: Details = False,
    as_json: AsJson = False,
) -> None:
    """What to build: pipe sizes, valve settings, radiators and a pump, proved by solving it as built."""
    from ... import design as designer
    from ...design.basis.filling import with_sizing
    from ...network import convert, load
    from ...network.formats.conversion import format_of
    from ...report.views.design import present

    kind = "yaml"
    if output:
        check_output(output, [file, profile], overwrite=force)
        kind = format_of(str(output), _WHOLE_FORMATS) if output.suffix else kind
    installation = with_sizing(load(file), sizing)
    result = designer.design(installation, profile=designer.load_profile(profile) if profile else None)
    if output:
        write_bytes(output, convert(result.installation, f"design.{kind}").content, overwrite=force)
    if as_json:
        print_json(result)
        return
    print_presentation(present(result, whole_ranking=details), details=details)
    print_warnings(result.warnings)
    if output:
        print_line("\n" + tr("Wrote {file}.", file=str(output)))
    else:
        print_line("\n" + tr("Add -o OUT to save the design, and --details for more tables and the sources."))
