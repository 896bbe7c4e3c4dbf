"""`zetaflow ui`."""

import sys
from typing import Annotated

import typer

app = typer.Typer()


@app.command()
def ui(
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port to listen on.")] = 8501,
    host: Annotated[
        str, typer.Option(help="The address to listen on. Off loopback, ZETAFLOW_TOKEN must be set.")
    ] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open a browser, when started from a terminal.")] = True,
) -> None:
    """Open the app in a browser."""
    from ...core.access import Access

    access = Access.on(host)

    from ...ui.server import serve

    serve(host, port, access, open_browser=browser and sys.stdout.isatty())
