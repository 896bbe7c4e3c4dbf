"""`zetaflow variants`."""

from pathlib import Path
from typing import Annotated

import typer

from ...core import tr
from ..output import AsJson, print_json, print_line, print_warnings
from ..presenting import print_presentation
from .design import ProfileFile
from .season import WeatherFile
from .solve import InstallationFile

app = typer.Typer()

_SOURCES = ("{kind: condensing-boiler, price_per_kwh: 0.35}", "{kind: heat-pump}")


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
    from ...report.views.wording import problems_by_name

    installation = load(file)
    result = design.compare(
        installation,
        others=[load(path).model_copy(update={"name": str(path)}) for path in others or ()],
        profile=design.load_profile(profile) if profile else None,
        weather=design.load_weather(weather) if weather else None,
    )
    if as_json:
        print_json(result)
    else:
        print_presentation(present_comparison(result))
        print_warnings(problems_by_name(result.warnings, installation))
        if result.no_winner == "heat-not-costed":
            print_line("\n" + tr("To get a winner, add a line such as one of these to the file:"))
            print_line("\n".join(f"  source: {source}" for source in _SOURCES))
