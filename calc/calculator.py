"""One declaration per calculator. Its command, route and form are derived from it.

To add one, write a module of this package with a `CALCULATOR` and add its name to
`zetaflow.calc.CALCULATORS`. `jet.py` is the shortest model.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from pydantic import Field

from ..apparatus.fluid import FluidOptions, FluidUsed
from ..core import Document, tr
from ..core.presentation import Figure, Headline, Presentation
from ..core.problems import (
    NoSolutionError,
    NotFoundError,
    Problem,
    Problems,
    ZetaflowError,
    listed,
    quoted,
)
from ..core.quantities.usual import unusual, usual_range
from ..core.validation import validate
from . import CALCULATORS
from .inputs import Inputs, PlainInputs

if TYPE_CHECKING:
    from ..network import Installation

_STEP_SHARE = 1e-4  # of an input, for the numerical derivative
_LEAST_STEP = 1e-8
_LARGE_SHARE = 0.25  # of an input; a larger uncertainty is beyond first-order propagation


class Result(Document):
    calculator: str = ""
    inputs: Inputs
    fluid: FluidUsed
    uncertainty: dict[str, float] = Field(
        default_factory=dict, description="The standard uncertainty that the inputs' `u` gives each number."
    )
    warnings: list[Problem]

    has_own_ranges: ClassVar[bool] = False

    def figure(self, name: str, scale: float = 1.0) -> Figure:
        value = getattr(self, name)
        u = self.uncertainty.get(name)
        return Figure(value=None if value is None else value * scale, u=u and u * scale, digits=4)

    def headlines(self, *rows: tuple[str, str, str]) -> list[Headline]:
        """For each (label, field, unit) that has a value."""
        return [
            Headline(label=label, value=self.figure(name), unit=unit)
            for label, name, unit in rows
            if getattr(self, name) is not None
        ]


InputsT = TypeVar("InputsT", bound=PlainInputs)
ResultT = TypeVar("ResultT", bound=Result)


@dataclass(frozen=True)
class Calculator(Generic[InputsT, ResultT]):
    """`title` and `summary` are marked with `later`; pass them through `tr`."""

    name: str
    title: str
    summary: str
    inputs: type[InputsT]
    result: type[ResultT]
    calculate: Callable[[InputsT], ResultT]
    present: Callable[[ResultT], Presentation]
    example: Mapping[str, Any]
    installation: "Callable[[ResultT], Installation] | None" = None  # to carry on from the answer


def get_calculator(name: str) -> Calculator[Any, Any]:
    if name not in CALCULATORS:
        message = tr(
            "There is no calculator {name}. There are: {names}.",
            name=quoted(name),
            names=listed(CALCULATORS, 20),
        )
        raise NotFoundError.of("unknown-calculator", "", message)
    module = import_module(f"{__package__}.calculators.{name.replace('-', '_')}")
    calculator: Calculator[Any, Any] = module.CALCULATOR
    return calculator


def calculate(name: str, inputs: PlainInputs | Mapping[str, Any]) -> Result:
    """Run a calculator. The `where` of a problem or a warning lists the keys of the inputs concerned."""
    calculator = get_calculator(name)
    result = _run(calculator, inputs)
    warnings = [*_unusual(result.inputs), *result.warnings, *_large_uncertainties(result.inputs)]
    return result.model_copy(
        update={"calculator": name, "uncertainty": _uncertainty(calculator, result), "warnings": warnings}
    )


def present(result: Result) -> Presentation:
    own = get_calculator(result.calculator).present(result)
    notes = [result.fluid.note()] if isinstance(result.inputs, FluidOptions) else []
    if result.uncertainty:
        notes.append(
            tr(
                "± is one standard uncertainty, from the inputs that have one. The formulas are "
                "taken as exact."
            )
        )
    elif not result.has_own_ranges:
        notes.append(
            tr("The inputs are taken as exact. State their uncertainties to get that of the result.")
        )
    return own.model_copy(update={"notes": [*own.notes, *notes]})


def _run(calculator: Calculator[Any, Any], inputs: PlainInputs | Mapping[str, Any]) -> Result:
    checked = validate(calculator.inputs, inputs)
    Problems(checked.problems()).raise_any()
    try:
        result: Result = calculator.calculate(checked)
    except ArithmeticError:
        message = tr("These inputs give no result of a plausible size. Check their units.")
        raise NoSolutionError.of("no-solution", "", message) from None
    return result


def _unusual(inputs: PlainInputs) -> Iterator[Problem]:
    for key in inputs.usual_keys():
        number, usual = getattr(inputs, key), usual_range(key)
        if number and usual and not usual.holds(abs(number)):
            yield Problem(code="unusual-value", where=key, message=unusual(abs(number), key, usual))


def _large_uncertainties(inputs: PlainInputs) -> Iterator[Problem]:
    for key, u in inputs.u.items():
        if key != "temperature_c" and u > _LARGE_SHARE * abs(getattr(inputs, key)) > 0:
            message = tr(
                "Its uncertainty is over a quarter of its value, so that of the result is only rough."
            )
            yield Problem(code="large-uncertainty", where=key, message=message)


def _uncertainty(calculator: Calculator[Any, Any], result: Result) -> dict[str, float]:
    """First-order propagation by the GUM, with the inputs independent."""
    parts: dict[str, list[float]] = {}
    for key, u in result.inputs.u.items():
        for name, slope in _slopes(calculator, result, key) if u else ():
            parts.setdefault(name, []).append(slope * u)
    return {name: math.hypot(*effects) for name, effects in parts.items()}


def _slopes(calculator: Calculator[Any, Any], result: Result, key: str) -> Iterator[tuple[str, float]]:
    given = result.inputs.model_dump()
    step = max(_STEP_SHARE * abs(given[key]), _LEAST_STEP)
    try:
        moved = _run(calculator, given | {key: given[key] + step})
    except ZetaflowError:  # the input stands at its upper limit
        step = -step
        moved = _run(calculator, given | {key: given[key] + step})
    for name, value in result:
        other = getattr(moved, name)
        if isinstance(value, float) and other is not None and not math.isclose(value, other, rel_tol=1e-12):
            yield name, (other - value) / step
