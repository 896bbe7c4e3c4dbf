"""The Pump and energy page. It works on the installation that is open."""

from functools import partial

import streamlit as st

from ... import report
from ...core import InputError, Problem, tr
from ...design import Comparison, SeasonResult, Weather, compare, read_profile, season
from ...network import Installation, Result, solve
from ...report.views import design as presenting
from ...report.views import design_tables as tables
from ...report.views import network as solved
from ...report.views.heating import cost_headline, present_heating
from ...report.views.ranges import spreads_table
from ...report.views.variants import basis_notes, present_comparison, verdict_notes
from .. import shell
from ..editing import editors
from ..project import current as project
from ..project import outcome, pick_lists, weather
from ..project.menu import head
from ..project.outcome import Outcome
from ..project.reading import current_installation
from ..project.wording import in_words, problems_in_words, table_in_words
from ..state import draft
from ..widgets import answers, display, fields, results

_SAMPLES = 2000
_SOURCE_KEYS = (
    "source.kind",
    "source.price_per_kwh",
    "building.climate_zone",
    "source.carnot_fraction",
    "source.efficiency",
    "source.heating_limit_c",
)


def show() -> None:
    project.start()
    top = st.container()
    with st.container(key="answer"):
        if (worked := outcome.current()) is None:
            shell.link("installation", tr("Go to the installation's tables"))
        if shown := worked or outcome.last_good():
            with outcome.dimmed("answer", worked is None):
                _answer(shown, is_current=worked is not None)
    with top:
        head(worked)
    views = {
        "pumps": (tr("Pumps and modes"), _pumps),
        "variants": (tr("Variants and payback"), _variants),
        "season": (tr("Season and tariff"), _season),
        "heat": (tr("Heat and weather"), _heat),
        "uncertainty": (tr("Uncertainty"), _uncertainty),
        "prices": (tr("Prices"), _prices),
    }
    tab = fields.tabs("energy.tab", {name: title for name, (title, _) in views.items()})
    with st.container(key=f"energy-{tab}"):
        views[tab][1](worked)


def _answer(worked: Outcome, *, is_current: bool) -> None:
    designed, built = worked.designed, worked.built
    if not built.pumps:
        display.notice(tr("No pump runs in this installation."))
    elif designed:
        year = (is_current and _season_of(worked)) or designed.season
        cards = [
            *answers.season_costs(year),
            *answers.pump(designed),
        ]
        if year.heating and year.heating.cost_per_year is not None:
            cards.append((cost_headline(year.heating, year.currency), tr("without hot water")))
        answers.show(cards)
    else:
        answers.show([*answers.solved(built, tr("Pump pressure"))])
    display.warnings(problems_in_words(worked.result.warnings, worked.result), folded=True)


def _pumps(worked: Outcome | None) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        editors.settings("design.pump_mode", "design.pumps", across=2)
    if worked is None:
        return
    if (designed := worked.designed) is None:
        display.notice(
            tr("Pumps are ranked for a design: give the rooms their loads, and let the design pick the pump.")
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
        tr("A row holds what differs from the installation. Only what is left to the design can change.")
    )
    editors.settings("design.years", "design.discount_percent", "design.installed")
    with answer:
        if worked and not worked.installation.design.variants:
            display.notice(tr("Add a row below to compare another pump, mode, pipe series or temperature."))
        elif worked:
            doing = tr("Designing each variant…")
            if compared := outcome.of_project("variants", doing, partial(compare, weather=worked.weather)):
                _comparison(compared, worked.built)


def _comparison(compared: Comparison, built: Result) -> None:
    shown = present_comparison(compared)
    left, right = st.columns([2, 3], gap="medium")
    with left:
        display.headlines(shown.headlines)
        if verdict := " ".join(verdict_notes(compared)):
            display.notice(verdict)
        if compared.no_winner == "heat-not-costed":
            editors.settings("source.kind", "source.price_per_kwh", across=2)
        results.chart(report.variants_chart(compared))
    with right:
        for table in shown.tables:
            display.table(table)
    display.caption(" ".join(map(in_words, basis_notes(compared))))
    display.warnings(problems_in_words(compared.warnings, built), folded=True)


def _heat(worked: Outcome | None) -> None:
    left, right = st.columns([1, 3], gap="medium")
    with left:
        editors.settings(*_SOURCE_KEYS, across=1)
        weather.uploader()
    if worked is None:
        return
    with right:
        if not weather.has_source(worked.installation):
            display.notice(
                tr("Choose the kind of heat source to get the heating curve, a year's heat and its cost.")
            )
        elif found := _season_of(worked):
            _heating(found, worked.result)


def _heating(found: SeasonResult, result: Result) -> None:
    shown = present_heating(found)
    display.headlines(shown.headlines)
    unsaid = [warning for warning in found.warnings if warning not in result.warnings]
    display.warnings(problems_in_words(unsaid, result), folded=True)
    curve, points = st.columns(2, gap="medium")
    with curve:
        results.chart(next(iter(shown.charts), None))
    for at, table in enumerate(shown.tables):
        with st.container() if at else points:
            display.table(table_in_words(table))
    display.caption(*shown.notes)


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
    if found := _season_of(worked):
        shown = presenting.present_season(found.model_copy(update={"heating": None}))
        display.headlines([headline for headline in shown.headlines if headline.unit != "kWh"])
        results.chart(next(iter(shown.charts), None))
        display.caption(*shown.notes)
        results.details(shown.tables)
        display.warnings(problems_in_words(found.warnings, worked.result))


def _season_of(worked: Outcome) -> SeasonResult | None:
    """Where there is none, the reason is shown."""
    if worked.designed:
        return worked.designed.season
    run = partial(_run_season, worked.as_built, worked.weather)
    found = outcome.of_project("season", tr("Running the season…"), lambda _: run())
    if isinstance(found, Problem):
        display.notice(in_words(found.message))
        return None
    return found


def _run_season(installation: Installation, year: Weather | None) -> SeasonResult | Problem:
    """A loop with nothing that closes has no season, which is no mistake."""
    try:
        return season(installation, weather=year)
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
            display.caption(solved.year_note(checked))
        if drivers is not None:
            fields.flag(tr("Check the range by Monte Carlo"), "energy.sampled")
            display.caption(*map(in_words, solved.uncertainty_notes(checked or built)))
    results.details([solved.drivers_table(built), spreads_table(built), solved.coefficients_table(built)])


def _prices(worked: Outcome | None) -> None:
    left, right = st.columns(2, gap="medium")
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
    rows, known = project.PRICE_ROWS.rows, pick_lists.priced()
    missing = [id for id in dict.fromkeys(used) if id in known and all(row.get("id") != id for row in rows)]
    if missing and st.button(tr("List what the design uses"), icon=":material/playlist_add:"):
        draft.put(project.PRICE_ROWS.key, [*rows, *({"id": id} for id in missing)])
        st.rerun()
