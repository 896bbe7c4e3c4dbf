"""The Pump and energy page. It works on the installation that is open."""

import streamlit as st

from ... import report
from ...core import InputError, Problem, tr
from ...design import SeasonResult, compare, read_profile, season
from ...network import Installation, solve
from ...report.views import design as presenting
from ...report.views import design_tables as tables
from ...report.views import network as solved
from .. import shell
from ..project import current as project
from ..project import editors, outcome, pick_lists
from ..project.menu import head
from ..project.outcome import Outcome
from ..project.reading import current_installation
from ..project.wording import in_words, problems_in_words, table_in_words
from ..state import draft
from ..widgets import answers, display, fields, results

_SAMPLES = 2000


def show() -> None:
    project.start()
    top = st.container()
    with st.container(key="answer"):
        if worked := outcome.current():
            _answer(worked)
        else:
            shell.link("installation", tr("Go to the installation's tables"))
    with top:
        head(worked)
    views = {
        "pumps": (tr("Pumps and modes"), _pumps),
        "variants": (tr("Variants and payback"), _variants),
        "season": (tr("Season and tariff"), _season),
        "uncertainty": (tr("Uncertainty"), _uncertainty),
        "prices": (tr("Prices"), _prices),
    }
    tab = fields.tabs("energy.tab", {name: title for name, (title, _) in views.items()})
    with st.container(key=f"energy-{tab}"):
        views[tab][1](worked)


def _answer(worked: Outcome) -> None:
    designed, built = worked.designed, worked.built
    if not built.pumps:
        display.notice(tr("No pump runs in this installation."))
    elif designed:
        label = tr("A year at full flow and η = {efficiency:g}", efficiency=built.energy.efficiency)
        at_full_flow = [*answers.real_cost(built), answers.yearly_cost(built, label)]
        answers.show([answers.season_cost(designed.season), *answers.pump(designed), *at_full_flow])
    else:
        answers.show([*answers.solved(built, tr("Pump pressure"))])
    display.warnings(problems_in_words(worked.result.warnings), folded=True)


def _pumps(worked: Outcome | None) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        editors.settings("design.pump_mode", "design.pumps", across=2)
    if worked is None:
        return
    if (designed := worked.designed) is None:
        display.notice(
            tr("Pumps are ranked for a design: give the rooms their loads, and set the pump to auto.")
        )
        results.chart(report.pump_chart(worked.built))
        display.table(solved.pumps_table(worked.built))
        return
    with left:
        for duty in designed.duties:
            results.chart(report.ranking_chart(designed, duty.id))
    with right:
        results.chart(report.pump_chart(worked.built))
    if (ranking := tables.ranking_table(designed)).rows:
        display.table(ranking)
    results.details([tables.unfit_table(designed)])


def _variants(worked: Outcome | None) -> None:
    answer = st.container()
    editors.table(project.VARIANT_ROWS)
    display.caption(
        tr("A row holds what differs from the installation. Only what is left as auto can change.")
    )
    editors.settings("design.years", "design.discount_percent")
    with answer:
        if worked and not worked.installation.design.variants:
            display.notice(tr("Add a row below to compare another pump, mode, pipe series or temperature."))
        elif worked and (compared := outcome.of_project("variants", tr("Designing each variant…"), compare)):
            shown = presenting.present_comparison(compared)
            left, right = st.columns([2, 3], gap="medium")
            with left:
                display.headlines(shown.headlines)
                results.chart(report.variants_chart(compared))
            with right:
                for table in shown.tables:
                    display.table(table)
            display.caption(" ".join(map(in_words, shown.notes)))
            display.warnings(problems_in_words(compared.warnings), folded=True)


def _season(worked: Outcome | None) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        editors.settings(
            "energy.price_per_kwh", "energy.currency", "energy.hours_per_year", "energy.efficiency", across=2
        )
        editors.table(project.SEASON_ROWS, most_rows=6)
        display.caption(
            tr(
                "With no rows, the EU circulator profile is used. "
                "A row with no price takes the one above the table."
            )
        )
        _profile_file()
    if worked and worked.built.pumps:
        with right:
            _season_result(worked)


def _season_result(worked: Outcome) -> None:
    doing = tr("Running the season…")
    found = worked.designed.season if worked.designed else outcome.of_project("season", doing, _season_of)
    if isinstance(found, Problem):
        display.notice(in_words(found.message))
    elif found:
        shown = presenting.present_season(found)
        display.headlines([headline for headline in shown.headlines if headline.unit != "kWh"])
        results.chart(next(iter(shown.charts), None))
        display.caption(*shown.notes)
        results.details(shown.tables)
        display.warnings(problems_in_words(found.warnings))


def _season_of(installation: Installation) -> SeasonResult | Problem:
    """A loop with nothing that closes has no season, which is no mistake."""
    try:
        return season(installation)
    except InputError as error:
        if error.problems[0].code == "no-loads":
            return error.problems[0]
        raise


def _profile_file() -> None:
    """A sheet of the season's flows fills the table."""
    count = st.session_state.get("profiles-read", 0)
    file = st.file_uploader(
        tr("Or fill the table from a sheet of flows, hours and prices"), key=f"profile-{count}"
    )
    display.warnings(st.session_state.pop("profile-warnings", ()))
    if file is None:
        return
    with display.reported():
        profile = read_profile(file.getvalue(), file.name)
        draft.put(
            project.SEASON_ROWS.key,
            [
                period.model_dump(exclude_none=True)
                for period in profile.periods(current_installation().energy)
            ],
        )
        st.session_state.update({"profiles-read": count + 1, "profile-warnings": profile.warnings})
        st.rerun()


def _uncertainty(worked: Outcome | None) -> None:
    editors.settings("coefficients", "measured.run", "unstated_u_percent")
    if worked is None or not worked.built.pumps:
        return
    built = worked.built
    left, right = st.columns(2, gap="medium")
    with left:
        if (drivers := report.drivers_chart(built)) is None:
            display.notice(in_words(" ".join(solved.uncertainty_notes(built))))
        results.chart(drivers)
    with right:
        sampled = bool(drivers is not None and draft.get("energy.sampled"))
        checked = outcome.of_project(
            f"origins-{sampled}",
            tr("Solving with other coefficients…"),
            lambda _: solve(
                worked.as_built, curves=False, compare=True, samples=_SAMPLES if sampled else None
            ),
        )
        if checked:
            display.table(table_in_words(solved.origins_table(checked)))
        if drivers is not None:
            fields.flag(tr("Check the range by Monte Carlo"), "energy.sampled")
            display.caption(*map(in_words, solved.uncertainty_notes(checked or built)))
    results.details([solved.drivers_table(built), solved.coefficients_table(built)])


def _prices(worked: Outcome | None) -> None:
    left, right = st.columns([2, 3], gap="medium")
    with left:
        editors.table(project.PRICE_ROWS)
        display.caption(
            tr("Your prices replace the made-up ones in the bill, in payback and in life-cycle sizing.")
        )
    if worked and worked.designed:
        with left:
            _list_unpriced([material.id for material in worked.designed.bill.materials])
        with right:
            display.table(table_in_words(tables.materials_table(worked.designed)))


def _list_unpriced(used: list[str]) -> None:
    rows, known = project.PRICE_ROWS.rows, {component.id for component in pick_lists.components()}
    missing = [id for id in dict.fromkeys(used) if id in known and all(row.get("id") != id for row in rows)]
    if missing and st.button(tr("List what the design uses"), icon=":material/playlist_add:"):
        draft.put(project.PRICE_ROWS.key, [*rows, *({"id": id} for id in missing)])
        st.rerun()
