"""The `zetaflow` command. Only the module of the command asked for is imported."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from ..core.files import keep_stdout
from ..core.language import Language, tr, use_language
from ..core.problems import InputError, ZetaflowError
from ..core.terminal.progress import progress_shown
from .output import print_problems

# Each name is a module of `commands` with a Typer `app`, in the order of `--help`.
COMMANDS = (
    "init",
    "solve",
    "design",
    "season",
    "variants",
    "lab",
    "calc",
    "catalogue",
    "store",
    "report",
    "convert",
    "schema",
    "ui",
    "serve",
)
_SERVERS = ("ui", "serve")


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"zetaflow {version('zetaflow')}")
        raise typer.Exit


def _options(
    context: typer.Context,
    lang: Annotated[Language, typer.Option(envvar="ZETAFLOW_LANG", help="Language of the results.")] = "en",
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Hydraulics of central heating, from the manometer to the yearly bill."""
    context.with_resource(use_language(lang))
    if context.invoked_subcommand not in _SERVERS:
        context.with_resource(progress_shown(tr("Working")))


def main(arguments: Sequence[str] | None = None) -> None:
    if arguments is None and "--json" in sys.argv:
        sys.stdout = os.fdopen(keep_stdout(), "w")
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe defaults to a code page that has no ζ.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    root = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    root.callback()(_options)
    for name in [word for word in arguments[:1] if word in COMMANDS] or COMMANDS:
        root.add_typer(import_module(f"{__package__}.commands.{name}").app)
    try:
        root(arguments, prog_name="zetaflow")
    except ZetaflowError as error:
        print_problems(error.problems)
        sys.exit(2 if isinstance(error, InputError) else 1)
