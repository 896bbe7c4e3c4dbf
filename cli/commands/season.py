"""`zetaflow season`."""

from pathlib import Path
from typing import Annotated

import typer

from ..output import AsJson, print_json, print_warnings
from ..presenting import print_presentation
from .design import ProfileFile
from .solve import InstallationFile

app = typer.Typer()

WeatherFile = Annotated[
    Path | None,
    typer.Option(
        "--weather", help="An EPW file, or a sheet of outdoor temperatures with hours or time stamps."
    ),
]


@app.command()
def season(
    file: InstallationFile, profile: ProfileFile = None, weather: WeatherFile = None, as_json: AsJson = False
) -> None:
    """Pumping over a season; with a `source`, also the heating curve, the heat and its cost."""
    from ... import design
    from ...network import load
    from ...report.views.design import present_season
    from ...report.views.wording import problems_by_name

    installation = load(file)
    result = design.season(
        installation,
        profile=design.load_profile(profile) if profile else None,
        weather=design.load_weather(weather) if weather else None,
    )
    if as_json:
        print_json(result)
    else:
        print_presentation(present_season(result))
        print_warnings(problems_by_name(result.warnings, installation))
