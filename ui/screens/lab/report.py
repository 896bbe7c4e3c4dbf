"""The laboratory report, and an installation costed with the results."""

from functools import partial

import streamlit as st

from .... import report
from ....catalogue import open_catalogue
from ....core import InputError, tr
from ....lab import Result
from ....network import Installation, example_text, loads
from ....network import Result as Solution
from ....report.views.network import origins_table, uncertainty_notes
from ...project.outcome import remembered
from ...project.reading import current_installation
from ...project.wording import in_words, problems_in_words
from ...widgets import display, fields
from ...widgets.downloads import report_buttons
from .bench import Bench


def show(bench: Bench, result: Result, cost_place: "st.delta_generator.DeltaGenerator") -> None:
    display.heading(tr("Laboratory report"))
    display.caption(
        tr("The readings, the worked formulas, the uncertainty analysis, the charts and the comparison.")
    )
    installation = _installation(bench) if bench.experiment.measured(result) else None
    if installation:
        costed = _costed(result, installation)
        with cost_place:
            display.table(origins_table(costed))
            display.caption(*map(in_words, uncertainty_notes(costed)))
            display.warnings(problems_in_words(costed.warnings), folded=True)
    report_buttons(tr(bench.experiment.title), partial(report.lab_report, result, installation=installation))


def _costed(result: Result, installation: Installation) -> Solution:
    work = partial(report.costed_with, result, installation)
    try:
        return remembered("lab-cost", (result, installation), tr("Costing the installation…"), work)
    except InputError as error:
        if error.problems[0].code != "unknown-run":
            raise
        message = tr("This installation has no part that was measured here. Choose another, or none.")
        raise InputError.of("unknown-run", "", message) from None


def _installation(bench: Bench) -> Installation | None:
    projects = open_catalogue().projects
    offered = {
        "none": tr("No installation"),
        "loop": tr("Example loop of HL 210 parts"),
        "open": tr("The one on the Installation page"),
    }
    offered |= {f"project {p.name}": tr("Project: {name}", name=p.name) for p in projects.page().projects}
    chosen = fields.choice(tr("Installation to cost with these results"), f"lab.{bench.name}.costed", offered)
    if chosen == "none":
        return None
    if chosen == "open":
        return current_installation()
    name = chosen.partition(" ")[2]
    return loads(projects.get(name).text if name else example_text("parts-list"))
