"""`zetaflow init`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ...core.files import write_bytes
from ..output import AsJson, Force, print_json, print_line, print_written

app = typer.Typer()


@app.command()
def init(
    file: Annotated[Path | None, typer.Argument(help="The file to write; by default EXAMPLE.yaml.")] = None,
    example: Annotated[str, typer.Option(help="The example to start from.")] = "starter",
    names: Annotated[bool, typer.Option("--list", help="Describe the examples and write nothing.")] = False,
    force: Force = False,
    as_json: AsJson = False,
) -> None:
    """Write a commented installation file to start from."""
    from ...network.formats.examples import Examples, example_names, example_summary, example_text

    if names and as_json:
        print_json(Examples(examples=example_names()))
    elif names and not sys.stdout.isatty():  # a script reads one name a line
        print_line("\n".join(example_names()))
    elif names:
        width = max(map(len, example_names()))
        print_line("\n".join(f"{name:{width}}  {example_summary(name)}" for name in example_names()))
    else:
        text, target = example_text(example), file or Path(f"{example}.yaml")
        write_bytes(target, text.encode(), overwrite=force)
        print_written(target, as_json=as_json)
