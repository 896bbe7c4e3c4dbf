"""The inputs that calculators share: the uncertainty of any number and, for most, the liquid."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ..apparatus.fields import UNCERTAINTY, Text, option
from ..apparatus.fluid import FluidOptions
from ..apparatus.setups import fault
from ..core import Input, Number, Problem, quoted, suggestion, tr


class PlainInputs(Input):
    u: dict[Text, Annotated[Number, Field(ge=0, le=1e10)]] = option(
        "Standard uncertainties",
        "Of any input, in its own unit, as in bore_mm=0.1.",
        group=UNCERTAINTY,
        default_factory=dict,
        max_length=30,
    )

    def problems(self) -> Iterator[Problem]:
        """Everything that the limits of single fields cannot catch."""
        yield from self.faults()
        if isinstance(self, FluidOptions):
            yield from self.fluid_faults()
        numbers = [key for key, value in self if isinstance(value, float)]
        for key in (key for key in self.u if key not in numbers):
            message = tr(
                "{key} is not one of the numbers given: {keys}.", key=quoted(key), keys=", ".join(numbers)
            )
            yield fault("u", message + suggestion(key, numbers), "unknown-key")

    def faults(self) -> Iterator[Problem]:
        """A calculator's own checks."""
        return iter(())

    def usual_keys(self) -> tuple[str, ...]:
        """The inputs to hold against the usual ranges, which are those of heating and not of every rig."""
        return ()


class Inputs(FluidOptions, PlainInputs):
    pass
