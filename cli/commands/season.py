"""`zetaflow season`."""

import typer

from ..output import AsJson, print_json, print_warnings
from ..presenting import print_presentation
from .design import ProfileFile
from .solve import InstallationFile

app = typer.Typer()


@app.command()
def season(file: InstallationFile, profile: ProfileFile = None, as_json: AsJson = False) -> None:
    """Pumping energy and cost over a season, with the valves closing at part load."""
    from ... import design
    from ...network import load
    from ...report.views.design import present_season

    result = design.season(load(file), profile=design.load_profile(profile) if profile else None)
    if as_json:
        print_json(result)
    else:
        print_presentation(present_season(result))
        print_warnings(result.warnings)
