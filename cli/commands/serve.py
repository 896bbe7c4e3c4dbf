"""`zetaflow serve`."""

import os
import sys
from typing import Annotated

import typer

from ...core import current_language, tr
from ...core.access import Access, check_can_listen, url_of

app = typer.Typer()

_GRACE_S = 10


@app.command()
def serve(
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port to listen on.")] = 8000,
    host: Annotated[str, typer.Option(help="Any address but loopback needs ZETAFLOW_TOKEN.")] = "127.0.0.1",
    workers: Annotated[int, typer.Option(min=1, max=64, help="Stateless processes that share the port.")] = 1,
    processes: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=64,
            envvar="ZETAFLOW_PROCESSES",
            help="Computations of each kind, short and long, that a worker runs at once.",
        ),
    ] = None,
    quiet: Annotated[bool, typer.Option("--quiet", help="Log only faults, not each request.")] = False,
) -> None:
    """Offer everything over HTTP, under /v1. The page /docs describes it."""
    Access.on(host)
    check_can_listen(host, port)
    import uvicorn

    from ...api.app import default_processes
    from ...catalogue import open_catalogue

    # Workers are new processes, which learn the settings from the environment.
    if path := open_catalogue().database.path:
        os.environ["ZETAFLOW_DB"] = str(path)
    os.environ["ZETAFLOW_PROCESSES"] = str(processes or default_processes(workers))
    os.environ["ZETAFLOW_LANG"] = current_language()
    url = f"{url_of(host, port)}/docs"
    print(tr("The service is described at {url}. Stop it with Ctrl+C.", url=url), file=sys.stderr)
    uvicorn.run(
        "zetaflow.api:create_app",
        factory=True,
        host=host,
        port=port,
        workers=workers,
        log_level="warning" if quiet else "info",
        server_header=False,
        timeout_graceful_shutdown=_GRACE_S,
        ws="none",
    )
