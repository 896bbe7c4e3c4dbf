"""`zetaflow solve`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from ...core import tr
from ..output import AsJson, print_json, print_line, print_warnings
from ..presenting import Details, print_presentation

app = typer.Typer()

InstallationFile = Annotated[Path, typer.Argument(metavar="FILE", help="An installation file.")]

_MOST_SECTIONS_PRINTED = 200


@app.command()
def solve(
    file: InstallationFile,
    coefficients: Annotated[
        Literal["reference", "measured", "correlation"] | None,
        typer.Option(help="The values to prefer, in place of the file's."),
    ] = None,
    run: Annotated[str | None, typer.Option(help="Use the measured values of this saved run.")] = None,
    series: Annotated[str | None, typer.Option(help="Use one series instead of the pooled values.")] = None,
    compare: Annotated[
        bool, typer.Option("--compare", help="Add measured, reference and correlation side by side.")
    ] = False,
    samples: Annotated[int | None, typer.Option(help="Check the uncertainty by Monte Carlo.")] = None,
    details: Details = False,
    as_json: AsJson = False,
) -> None:
    """How an installation runs as built: flows, losses, pump power and yearly cost."""
    from ... import network
    from ...network.model.installation import with_coefficients
    from ...report.views.network import present
    from ...report.views.wording import problems_by_name

    installation = with_coefficients(network.load(file), coefficients, run, series)
    result = network.solve(installation, compare=compare, samples=samples)
    if as_json:
        print_json(result)
        return
    brief = len(result.sections) > _MOST_SECTIONS_PRINTED and not details
    shown = result.model_copy(update={"sections": [], "nodes": [], "terminals": []}) if brief else result
    print_presentation(present(shown), details=details)
    print_warnings(problems_by_name(result.warnings, result))
    if not details:
        print_line("\n" + tr("Add --details for every section, part, node and source."))
