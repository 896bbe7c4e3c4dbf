"""One experiment with one source of readings, and all that the user has set for them."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

import streamlit as st

from ....calc import CHOICES
from ....catalogue import Run
from ....catalogue.labels import KINDS
from ....core import Problem, ZetaflowError, later, tr
from ....core.fields import choices_of
from ....lab import Experiment, Result, reduce
from ....lab.options import Options
from ....sheets import Workbook
from ...project.outcome import remembered
from ...widgets import display
from ...widgets.forms import Form, component_names, without_flags

Source = Literal["example", "file", "card", "run"]

# Set in the Sheet and Points tabs, and by the choice of rig.
_SET_ELSEWHERE = ("rig", "worksheet", "column", "unit", "formula", "zero", "exclude")
_CHOICES = CHOICES | {
    "water": later("Columns of water"),
    "mercury": later("Mercury under water"),
    "gauge": later("Pressure gauges"),
}


@dataclass(frozen=True)
class Bench:
    """An example's dimensions must never pass for those of the user's rig, so each has its own keys."""

    experiment: Experiment[Any, Any]
    source: Source
    workbook: Workbook | None = None
    start: dict[str, Any] = field(default_factory=dict)  # the options of the example or of the saved run
    run: Run | None = None

    @property
    def name(self) -> str:
        return self.experiment.name

    @property
    def setup_key(self) -> str:
        """An uploaded sheet and a typed card come from the same rig."""
        return f"lab.{self.name}.own" if self.source in ("file", "card") else self.sheet_key + "-setup"

    @property
    def sheet_key(self) -> str:
        run = f"{self.run.name} {self.run.saved_at}" if self.run else ""
        return f"lab.{self.name}.{self.source}{run and hashlib.sha256(run.encode()).hexdigest()[:12]}"

    @property
    def has_component(self) -> bool:
        """Whether its result is a property of a component, which the catalogue can hold."""
        return "component" in self.experiment.options.model_fields

    def form(self, hidden: tuple[str, ...] = ()) -> Form:
        kinds = {"pump"} if self.name == "pump" else KINDS.keys() - {"pump", "radiator"}
        parts = {"component": component_names(kinds)} if self.has_component else {}
        fluids = {"water": tr("Water")} | {
            gas: tr(CHOICES[gas]) for gas in choices_of(Options.model_fields["fluid"])[1:]
        }
        titles = {"component": later("Compare with, and save under")}
        return Form(
            self.experiment.options,
            self.setup_key,
            self.start,
            _CHOICES,
            titles,
            _SET_ELSEWHERE + hidden,
            {"fluid": fluids} | parts,
        )

    def reduced(self, workbook: Workbook, options: dict[str, Any]) -> Result:
        """The last result is kept, so that changing tabs costs no reduction."""
        asked = self.name, workbook.name, workbook.data or workbook.worksheets[0].rows, options
        with st.container():
            work = partial(reduce, self.name, workbook, options)
            return remembered("lab", asked, tr("Reducing the readings…"), work)

    def reworded(self, problems: Sequence[Problem]) -> list[Problem]:
        mapping = tr("Say what the columns hold, and in what units, in the Sheet tab.")
        hints = {
            "--exclude": "",
            "--column": mapping,
            "--unit": mapping,
            "--formula": "",
            "--rig": tr("Choose a rig, or give the bore of the single fitting."),
        }
        return self.form().reworded([without_flags(problem, hints) for problem in problems])

    def explain(self, error: ZetaflowError) -> None:
        display.errors(type(error)(*self.reworded(error.problems)))
