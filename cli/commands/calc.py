"""`zetaflow calc`: one command for each calculator, derived from its declaration."""

import shlex
from typing import Any

import typer

from ...calc import CALCULATORS
from ...core import ZetaflowError
from ..derive import Command, as_words, from_flags, lazy_group, with_flags
from ..output import AsJson, Force, print_json, print_warnings
from ..presenting import Details, print_presentation
from .report import ReportFile, calculation_reporter


def _calculator_command(name: str) -> Command:
    from ...apparatus.setups import as_flags
    from ...calc import calculate, get_calculator, present

    calculator = get_calculator(name)

    def command(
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
        try:
            result = calculate(name, inputs)
        except ZetaflowError as error:
            raise type(error)(*map(as_flags, error.problems)) from None
        if as_json:
            print_json(result)
        else:
            print_presentation(present(result), details=details)
            print_warnings(list(map(as_flags, result.warnings)))
        finish(result)

    example = as_words(calculator.example)
    command.__doc__ = f"{calculator.summary}\n\nExample: {shlex.join(['zetaflow', 'calc', name, *example])}"
    return with_flags(command, calculator.inputs)


def _with_key(text: str) -> str:
    flag, equals, value = text.partition("=")
    return flag.replace("-", "_") + equals + value


app = typer.Typer(
    name="calc",
    help="Calculators: one pipe, Kv, flow meters, outflow, cavitation, jets, surge and open channels.",
    no_args_is_help=True,
    cls=lazy_group(CALCULATORS, _calculator_command),
)
