"""`zetaflow convert`."""

from pathlib import Path
from typing import Annotated

import typer

from ...core.files import check_output, write_bytes
from ..output import AsJson, Force, print_written

app = typer.Typer()


@app.command()
def convert(
    source: Annotated[
        Path, typer.Argument(metavar="IN", help="An installation: .yaml, .json, .xlsx or .inp.")
    ],
    target: Annotated[
        Path, typer.Argument(metavar="OUT", help="The file to write; its ending sets the format.")
    ],
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Convert an installation between YAML, JSON, a workbook and EPANET's .inp."""
    from ... import network

    check_output(target, [source], overwrite=force)
    content, warnings = network.convert(network.load(source), str(target))
    write_bytes(target, content, overwrite=force)
    print_written(target, warnings, as_json=as_json)
