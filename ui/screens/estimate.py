"""The Quick estimate page: pipes, fittings and a flow in; loss, power and yearly cost out."""

from typing import Any

import streamlit as st

from ... import report
from ...core import KeyPath, ZetaflowError, tr
from ...network import Installation, Result, solve
from ...network.model.installation import Energy
from ...report.views import network as presenting
from .. import shell
from ..project import current as project
from ..project import parts_list, pick_lists
from ..project.outcome import remembered
from ..project.parts_list import FITTINGS, PIPES, PartsList
from ..project.wording import ASSUMPTION, ASSUMPTION_HELP, in_words, problems_in_words
from ..state import draft
from ..widgets import answers, display, fields, results
from ..widgets.downloads import download
from ..widgets.grid import GridColumn, Row, grid
from ..widgets.pasting import paste_box

Settings = dict[KeyPath, tuple[str, Any]]

_PIPES, _FITTINGS, _PIPES_SEEN = "estimate.pipes", "estimate.fittings", "estimate.pipes-seen"
_SET_ASIDE = "estimate-set-aside"


def show() -> None:
    head = st.container(horizontal=True, vertical_alignment="center", gap="small")
    answer = st.container(key="answer")
    left, right = st.columns([11, 9], gap="medium")
    with left:
        settings = _duty()
        pipes, fittings = _tables()
    with right:
        settings |= _coefficients()
        detail = st.container()
        settings |= _energy()
    listed = PartsList(pipes, fittings, settings)
    with head:
        display.title(tr("Quick estimate"), tr("What one loop loses, and what pumping through it costs."))
        _start_again()
    with answer:
        try:
            installation = listed.installation()
            result = remembered(
                "estimate",
                installation,
                tr("Solving the loop…"),
                lambda: solve(installation, curves=False, compare=True),
            )
        except ZetaflowError as error:
            display.errors(type(error)(*problems_in_words(listed.pointed(error.problems))))
            return
        answers.show([*answers.solved(result, tr("Pressure loss"))])
        display.warnings(problems_in_words(result.warnings, result), folded=True)
    with head:
        _actions(installation)
    with detail:
        results.chart(report.losses_chart(result))
    _details(result)


def _number(label: str, path: KeyPath, default: float | None, **more: Any) -> Settings:
    return {path: (label, fields.number(label, f"estimate.{path[-1]}", default, **more))}


def _duty() -> Settings:
    with st.container(horizontal=True):
        flow = _number(tr("Flow [L/h]"), ("sections", 0, "pump", "flow_l_h"), 600)
        return flow | _number(tr("Water temperature [°C]"), ("fluid", "temperature_c"), 20)


def _tables() -> tuple[list[Row], list[Row]]:
    if draft.get(_PIPES) is None:
        for key, rows in zip((_PIPES, _FITTINGS), parts_list.example(), strict=True):
            draft.put(key, rows)
    laid = [row.get("pipe") for row in draft.get(_PIPES)]
    draft.put(_FITTINGS, parts_list.following(draft.get(_FITTINGS), draft.get(_PIPES_SEEN, laid), laid))
    draft.put(_PIPES_SEEN, laid)
    names = pick_lists.fitting(["pipe"])
    pipe_columns = [
        GridColumn("pipe", tr("Pipe"), options=names, width=420),
        GridColumn("length_m", tr("Length [m]"), "number", width=110),
    ]
    fitting_columns = [
        GridColumn("part", tr("Part"), options=pick_lists.parts(), width=310),
        GridColumn("count", tr("Count"), "number", width=80),
        GridColumn(
            "pipe",
            tr("On the pipe"),
            options={pipe: names.get(pipe, pipe) for pipe in laid if pipe},
            width=260,
        ),
    ]
    return _table(tr(PIPES), _PIPES, pipe_columns), _table(tr(FITTINGS), _FITTINGS, fitting_columns)


def _table(title: str, key: str, columns: list[GridColumn]) -> list[Row]:
    with st.container(horizontal=True, vertical_alignment="center"):
        display.heading(title)
        paste_box(key, columns)
    return grid(key, columns)


def _coefficients() -> Settings:
    origins = {origin: tr(presenting.WORDS[origin]).capitalize() for origin in ("reference", "measured")}
    with st.container(horizontal=True):
        origin = fields.switch(tr("Value of coefficients"), "estimate.origin", origins)
        settings = _number(
            tr(ASSUMPTION), ("unstated_u_percent",), None, help=tr(ASSUMPTION_HELP), blank=tr("by class")
        )
    settings["coefficients",] = tr("Value of coefficients"), origin
    with st.container():
        if origin == "measured" and (runs := pick_lists.runs()):
            label = tr("Measured in the run")
            settings["measured", "run"] = (
                label,
                fields.choice(label, "estimate.run", {"": tr("the latest")} | runs),
            )
        elif origin == "measured":
            display.notice(
                tr("No laboratory run is saved yet. Parts with no measured value keep the next best.")
            )
    return settings


def _energy() -> Settings:
    usual, settings = Energy(), Settings()
    labels = {
        "price_per_kwh": tr("Price of a kWh"),
        "hours_per_year": tr("Pumping a year [h]"),
        "efficiency": tr("Pump efficiency, 0 to 1"),
    }
    with st.expander(tr("Tariff, hours and efficiency")):
        places = [*st.columns(2), *st.columns(2)]
        for place, (key, label) in zip(places, labels.items(), strict=False):
            with place:
                default = getattr(usual, key)
                settings |= _number(label, ("energy", key), default, blank=fields.number_text(default))
        with places[-1]:
            currency = fields.text(tr("Currency"), "estimate.currency", usual.currency, blank=usual.currency)
    return settings | {("energy", "currency"): (tr("Currency"), currency)}


def _start_again() -> None:
    """The same button undoes it, for as long as the tables are the example's."""
    earlier = draft.get(_SET_ASIDE)
    can_undo = earlier and (draft.get(_PIPES), draft.get(_FITTINGS)) == parts_list.example()
    label = tr("Bring back the edits set aside") if can_undo else tr("Start again from the example")
    if st.button(label, key="estimate-again", icon=":material/restart_alt:", type="tertiary"):
        draft.put(_SET_ASIDE, None if can_undo else draft.under("estimate."))
        draft.drop("estimate.")
        for key, value in earlier.items() if can_undo else ():
            draft.put(key, value)
        st.rerun()


def _actions(installation: Installation) -> None:
    if st.button(tr("Open as an installation"), icon=":material/account_tree:"):
        project.replace(installation)
        shell.go_to("installation")
    download(
        tr("Report (PDF)"),
        tr("Quick estimate"),
        "pdf",
        lambda: report.installation_report(installation, "pdf"),
        key="estimate-pdf",
        primary=True,
    )


def _details(result: Result) -> None:
    display.caption(*map(in_words, (*presenting.uncertainty_notes(result), *presenting.basis_notes(result))))
    makers = (
        presenting.origins_table,
        presenting.drivers_table,
        presenting.sections_table,
        presenting.parts_table,
        presenting.coefficients_table,
    )
    results.details([make(result) for make in makers])
