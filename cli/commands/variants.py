"""`zetaflow variants`."""

from pathlib import Path
from typing import Annotated

import typer

from ..output import AsJson, print_json, print_warnings
from ..presenting import print_presentation
from .design import ProfileFile
from .season import WeatherFile
from .solve import InstallationFile

app = typer.Typer()


@app.command()
def variants(
    file: InstallationFile,
    others: Annotated[
        list[Path] | None, typer.Argument(help="Further files to hold against the first.")
    ] = None,
    profile: ProfileFile = None,
    weather: WeatherFile = None,
    as_json: AsJson = False,
) -> None:
    """Rank the file's design.variants, or several files, by investment, pumping and heat."""
    from ... import design
    from ...network import load
    from ...report.views.variants import present_comparison

    result = design.compare(
        load(file),
        others=[load(path).model_copy(update={"name": str(path)}) for path in others or ()],
        profile=design.load_profile(profile) if profile else None,
        weather=design.load_weather(weather) if weather else None,
    )
    if as_json:
        print_json(result)
    else:
        print_presentation(present_comparison(result))
        print_warnings(result.warnings)
