"""One declaration per experiment. Its command, blank card, route, form and report are derived from it.

To add one, write a module of `experiments` with an `EXPERIMENT`, put its example in seeds/sheets/<name>.csv
and add the name to `zetaflow.lab.EXPERIMENTS`. `meter.py` is the shortest model.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Generic, Literal, TypeVar

from ..catalogue import Component
from ..catalogue.labels import local_text
from ..core import NotFoundError, current_language, listed, quoted, tr, validate
from ..core.presentation import Presentation
from ..seeds import FOLDER
from . import EXPERIMENTS
from .options import Options, TwoTapOptions
from .plausibility import Check
from .results import Result
from .sheet.columns import BORE, LENGTH, OUTLET_BORE, Need, need
from .sheet.readings import Readings

OptionsT = TypeVar("OptionsT", bound=Options)
ResultT = TypeVar("ResultT", bound=Result)


@dataclass(frozen=True)
class Experiment(Generic[OptionsT, ResultT]):
    """`title` and `summary` are marked with `later`; pass them through `tr`."""

    name: str
    title: str
    summary: str
    options: type[OptionsT]
    result: type[ResultT]
    needs: Callable[[OptionsT], Sequence[Need]]
    reduce: Callable[[Readings, OptionsT], ResultT]
    present: Callable[[ResultT], Presentation]
    check: Callable[[OptionsT], None] = lambda options: None  # raises where the options contradict each other
    # What goes into the catalogue. An empty id is filled from `--component` or the run's name.
    measured: Callable[[ResultT], Sequence[Component]] = lambda result: ()
    example_options: Mapping[str, Any] = field(default_factory=dict)
    zero_row: bool = True  # a row at no flow gives the manometers' zeros
    card_series: int = 1
    card_rows: int = 10
    checks: Callable[[ResultT], Iterable[Check]] = lambda result: ()  # beside those of velocity and Re
    further_needs: Callable[[OptionsT], Sequence[Need]] = (
        lambda options: ()
    )  # read, but not on the blank card
    fluids: Literal["water", "liquids", "any"] = "liquids"
    dimensions_by_run: bool = False  # it follows a bore or a length that changes from run to run

    def all_needs(self, options: OptionsT) -> list[Need]:
        fields = self.options.model_fields
        is_sized = isinstance(options, TwoTapOptions) and not getattr(options, "rig", None)
        dimensions = {"bore_mm": BORE, "outlet_bore_mm": OUTLET_BORE, "length_m": LENGTH}
        own = [
            need(column, optional=True) for name, column in dimensions.items() if is_sized and name in fields
        ]
        return [*self.needs(options), *self.further_needs(options), *own]

    def partial_options(self, given: Mapping[str, Any] | None) -> OptionsT:
        """Options that are good enough to tell the columns: the example's stand in for required ones."""
        fields = self.options.model_fields
        stand_ins = {
            name: value for name, value in self.example_options.items() if fields[name].is_required()
        }
        return validate(self.options, {**stand_ins, **(given or {})})

    def example_sheet(self) -> bytes:
        """Synthetic readings as CSV, headed in the current language, to be reduced with `example_options`."""
        lines = (FOLDER / "sheets" / f"{self.name}.csv").read_text("utf-8").splitlines()
        # Without the mark, a spreadsheet garbles Polish letters.
        encoding = "utf-8-sig" if current_language() == "pl" else "utf-8"
        return "".join(f"{local_text(line)}\n" for line in lines).encode(encoding)


def get_experiment(name: str) -> Experiment[Any, Any]:
    if name not in EXPERIMENTS:
        message = tr(
            "There is no experiment {name}. There are: {names}.",
            name=quoted(name),
            names=listed(EXPERIMENTS, 20),
        )
        raise NotFoundError.of("unknown-experiment", "", message)
    experiment: Experiment[Any, Any] = import_module(f"{__package__}.experiments.{name}").EXPERIMENT
    return experiment
