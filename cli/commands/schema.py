"""`zetaflow schema`."""

import json

import typer

from ..output import AsJson

app = typer.Typer()


@app.command()
def schema(as_json: AsJson = True) -> None:
    """Print the JSON Schema of the installation file, for editors and other programs."""
    from ...network.model.installation import json_schema

    print(json.dumps(json_schema(), ensure_ascii=False, indent=1))
