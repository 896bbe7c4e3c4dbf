"""`zetaflow calc`: one command for each calculator, derived from its declaration."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...calc import CALCULATORS
from ...core import ZetaflowError, tr
from ...core.files import check_output, write_bytes
from ...core.terminal.shell import shell_line
from ..derive import Command, as_words, from_flags, lazy_group, with_flags
from ..output import AsJson, Force, print_json, print_line, print_warnings
from ..presenting import Details, print_presentation
from .report import ReportFile, calculation_reporter

if TYPE_CHECKING:
    from ...network import Installation

_FORMATS = ("yaml", "json", "xlsx")

InstallationOut = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", help="Write the guessed house as an installation (.yaml, .json or .xlsx)."
    ),
]


def _calculator_command(name: str) -> Command:
    from ...apparatus.setups import as_flags
    from ...calc import calculate, get_calculator, present

    calculator = get_calculator(name)

    def command(
        output: InstallationOut = None,
        report: ReportFile = None,
        force: Force = False,
        details: Details = False,
        as_json: AsJson = False,
        **flags: Any,
    ) -> None:
        # An input is known here by its flag, so bore-mm=0.1 must do for bore_mm=0.1.
        flags["u"] = [_with_key(text) for text in flags["u"] or ()]
        inputs = from_flags(calculator.inputs, flags)
        finish = calculation_reporter(report, force=force, as_json=as_json)
        if output:
            check_output(output, [report], overwrite=force)
        try:
            result = calculate(name, inputs)
            house = calculator.installation(result) if output and calculator.installation else None
        except ZetaflowError as error:
            raise type(error)(*map(as_flags, error.problems)) from None
        if output and house:
            _write(house, output, force=force)
        if as_json:
            print_json(result)
        else:
            print_presentation(present(result), details=details)
            print_warnings(list(map(as_flags, result.warnings)))
            if output:
                print_line(
                    "\n" + tr("Wrote {file}. Correct its rooms and pipes, then design it.", file=str(output))
                )
        finish(result)

    example = as_words(calculator.example)
    command.__doc__ = f"{calculator.summary}\n\nExample: {shell_line(['zetaflow', 'calc', name, *example])}"
    return with_flags(command, calculator.inputs, without=() if calculator.installation else ("output",))


def _write(installation: "Installation", output: Path, *, force: bool) -> None:
    from ...network.formats.conversion import convert, format_of

    kind = format_of(str(output), _FORMATS) if output.suffix else "yaml"
    write_bytes(output, convert(installation, f"house.{kind}").content, overwrite=force)


def _with_key(text: str) -> str:
    flag, equals, value = text.partition("=")
    return flag.replace("-", "_") + equals + value


app = typer.Typer(
    name="calc",
    help="Calculators: a pump swap, one pipe, Kv, meters, outflow, cavitation, jets, surge and channels.",
    no_args_is_help=True,
    cls=lazy_group(CALCULATORS, _calculator_command),
)
