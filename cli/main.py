"""The `zetaflow` command. Only the module of the command asked for is imported."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from ..core.files import DISK_FULL, is_disk_full, keep_stdout, shown_name
from ..core.language import Language, tr, use_language
from ..core.problems import InputError, Problem, ZetaflowError
from ..core.terminal.progress import progress_shown
from .output import print_problems

# Each name is a module of `commands` with a Typer `app`, in the order of `--help`.
COMMANDS = (
    "init",
    "loads",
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
    context.obj["language"] = lang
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
    chosen: dict[str, Language] = {"language": "en"}
    try:
        try:
            root(arguments, prog_name="zetaflow", obj=chosen)
        finally:
            sys.stdout.flush()  # a full disk may show only now
    except ZetaflowError as error:
        print_problems(error.problems)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except (OSError, ValueError) as error:
        with use_language(chosen["language"]):
            problem = _fault_of_the_machine(error, arguments)
        if problem is None:
            raise
        _drop_unwritten_output()
        print_problems([] if isinstance(error, BrokenPipeError) else [problem])
        sys.exit(2)


def _fault_of_the_machine(error: Exception, arguments: Sequence[str]) -> Problem | None:
    if isinstance(error, OSError):
        message = tr("The system refused: {reason}.", reason=error.strerror or shown_name(str(error)))
        where = shown_name(str(error.filename or ""))
        return Problem(code="system", where=where, message=tr(DISK_FULL) if is_disk_full(error) else message)
    for word in (*arguments, os.environ.get("ZETAFLOW_DB", "")):
        if shown_name(word) != word:
            message = tr("This name is not valid UTF-8. Rename the file, or type the name again.")
            return Problem(code="name-encoding", where=shown_name(word), message=message)
    return None


def _drop_unwritten_output() -> None:
    """Python would try it again on leaving, and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
