"""`zetaflow design`."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ...core import Problem, tr
from ...core.files import check_output, write_bytes
from ..output import AsJson, Force, count_lines, print_json, print_line, print_warnings
from ..presenting import Details, print_presentation
from .solve import InstallationFile

if TYPE_CHECKING:
    from ...design import DesignResult

app = typer.Typer()

_SCREEN_LINES = 60
_ALWAYS_NOTED = ("own-value", "supply-chosen")  # notes that hold part of the answer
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
    from ...report.views.wording import problems_by_name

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
    result = result.model_copy(update={"warnings": problems_by_name(result.warnings, result)})
    if details:
        print_presentation(present(result), details=True)
        print_warnings(result.warnings)
    else:
        _print_one_screen(result)
    if output:
        print_line(tr("Wrote {file}.", file=str(output)))


def _print_one_screen(result: "DesignResult") -> None:
    """The fullest form that fits. The notes give way first, then the rooms; a warning never does."""
    lasting = [p for p in result.warnings if p.level == "warning" or p.code in _ALWAYS_NOTED]
    forms = [
        partial(_print_brief, result, problems, by_room=by_room)
        for by_room in (True, False)
        if not by_room or len(result.terminals) < _SCREEN_LINES
        for problems in (result.warnings, lasting)
    ]
    next((form for form in forms if count_lines(form) < _SCREEN_LINES), forms[-1])()


def _print_brief(result: "DesignResult", problems: list[Problem], *, by_room: bool) -> None:
    from ...report.views.design_brief import present_brief

    print_presentation(present_brief(result, by_room=by_room))
    print_warnings(problems)
    print_line("")
    if left_out := len(result.warnings) - len(problems):
        print_line(tr("Notes not shown: {count}.", count=left_out))
    print_line(tr("Add --details for pipes, radiators, parts and sources; -o OUT saves the design."))
