"""One declaration per experiment. Its command, blank card, route, form and report are derived from it.

To add one, write a module of `experiments` with an `EXPERIMENT`, put its example in seeds/sheets/<name>.csv
and add the name to `zetaflow.lab.EXPERIMENTS`. `meter.py` is the shortest model.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Generic, TypeVar

from ..catalogue import Component
from ..core import NotFoundError, listed, quoted, tr
from ..core.presentation import Presentation
from ..seeds import FOLDER
from . import EXPERIMENTS
from .options import Options
from .results import Result
from .sheet.columns import Need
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

    def example_sheet(self) -> bytes:
        """Synthetic readings as CSV, to be reduced with `example_options`."""
        return (FOLDER / "sheets" / f"{self.name}.csv").read_bytes()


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
