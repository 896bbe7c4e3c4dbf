"""`zetaflow loads`."""

import typer

from ..output import AsJson, print_json, print_warnings
from ..presenting import Details, print_presentation
from .solve import InstallationFile

app = typer.Typer()


@app.command()
def loads(file: InstallationFile, details: Details = False, as_json: AsJson = False) -> None:
    """Each room's design heat load, with its range. The file needs rooms, and no sections."""
    from ...network import load, room_loads
    from ...report.views.rooms import present_loads

    result = room_loads(load(file))
    if as_json:
        print_json(result)
    else:
        print_presentation(present_loads(result), details=details)
        print_warnings(result.warnings)
