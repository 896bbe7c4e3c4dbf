"""The Catalogue page: every component with its values and their sources."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from ....catalogue import Catalogue, ComparedValue, Comparison, Component, compare, open_catalogue
from ....catalogue.comparison import measured_here
from ....catalogue.labels import KINDS
from ....catalogue.model import Kind
from ....catalogue.presenting import comparison_table, components_table, description_lines, value_tables
from ....core import current_language, tr
from ....report import comparison_chart
from ...state import draft
from ...widgets import display, fields, results
from ...widgets.scripted import ASSETS
from . import editing as catalogue_edit
from . import exchange as catalogue_exchange
from .curves import curves_chart

_MOST_LISTED = 1000
_ROW_PX = 30
_ROWS_IN_VIEW = 15
_IN_MANY_SIZES = ("pipe", "radiator")


def show() -> None:
    catalogue = open_catalogue()
    st.html(ASSETS / "lab.css")
    display.title(
        tr("Catalogue"), tr("Pipes, fittings, valves, pumps and radiators. Every value names its source.")
    )
    tabs = {
        "components": tr("Components"),
        "overview": tr("Measured against reference"),
        "add": tr("Add a component"),
        "exchange": tr("Import and export"),
    }
    tab = fields.tabs("catalogue.tab", tabs)
    catalogue_edit.tell_outcome()
    if tab == "overview":
        _overview(catalogue)
    elif tab == "add":
        catalogue_edit.add(catalogue)
    elif tab == "exchange":
        catalogue_exchange.show(catalogue)
    elif catalogue_edit.is_editing():
        catalogue_edit.edit(catalogue)
    else:
        _browse(catalogue)


def _browse(catalogue: Catalogue) -> None:
    left, right = st.columns([5, 7], gap="medium")
    with left:
        found, total = _search(catalogue)
        if not found:
            display.notice(tr("No component matches. Try fewer words, or another kind."))
            return
        by_id = {component.id: component for component in found}
        chosen = by_id.get(draft.get("catalogue.shown"), found[0])
        _list(found, chosen)
        display.caption(
            tr("Found: {count}. Click one to see it.", count=total)
            if total == len(found)
            else tr("The first {shown} of {count}. Narrow the search.", shown=len(found), count=total)
        )
    with right:
        _component(catalogue, chosen)


def _kind(key: str) -> Kind | None:
    kinds: dict[Kind | None, str] = {None: tr("all kinds")}
    kinds |= {kind: tr(name) for kind, name in KINDS.items()}
    return fields.choice(tr("Kind"), key, kinds)


def _search(catalogue: Catalogue) -> tuple[list[Component], int]:
    words, kinds, whose = st.columns([4, 4, 3], gap="xsmall")
    with words:
        text = fields.text(tr("Search"), "catalogue.search", blank=tr("name, maker or series"))
    with kinds:
        kind = _kind("catalogue.kind")
    with whose:
        scopes = {"all": tr("everything"), "own": tr("my own"), "measured": tr("measured ones")}
        scope = fields.choice(tr("Show"), "catalogue.scope", scopes)
    own, measured = (scope == "own") or None, (scope == "measured") or None
    page = catalogue.page(text, kind, own=own, measured=measured, limit=_MOST_LISTED)
    return sorted(page.components, key=_rank), page.total


def _rank(component: Component) -> tuple[bool, bool]:
    """The user's own come first, and the long runs of sizes last."""
    is_own = not component.builtin or not all(value.builtin for value in component.values)
    return not is_own, component.kind in _IN_MANY_SIZES


def _list(found: Sequence[Component], chosen: Component) -> None:
    table = components_table(found)
    frame = pd.DataFrame(table.text_rows(), columns=table.headers).iloc[:, [2, 1]]
    frame.iloc[:, 0] = [component.trade_name for component in found]
    marked = frame.style.map(
        lambda _: "background-color: #e3f0f8; font-weight: 600",
        subset=pd.IndexSlice[[found.index(chosen)], :],
    )
    # The browser names a row by its place, so another list must be another widget.
    key = f"catalogue-list-{current_language()}-{hash(tuple(component.id for component in found))}"

    def choose() -> None:
        for row, _ in st.session_state[key].selection.cells:
            draft.put("catalogue.shown", found[row].id)

    st.dataframe(
        marked,
        key=key,
        on_select=choose,
        selection_mode="single-cell",
        column_config={
            name: st.column_config.Column(width=px) for name, px in zip(frame, (350, 160), strict=True)
        },
        hide_index=True,
        row_height=_ROW_PX,
        height=min(len(found), _ROWS_IN_VIEW) * _ROW_PX + 37,
    )


def _component(catalogue: Catalogue, component: Component) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        display.heading(component.trade_name)
        catalogue_edit.actions(catalogue, component)
    whose = tr("built in") if component.builtin else tr("your own")
    display.caption(" · ".join([component.id, whose, *description_lines(component)]))
    if not component.values:
        display.notice(tr("This component has no value yet. Add one, or measure it in the Laboratory."))
        return
    results.chart(curves_chart(component))
    values, sources = value_tables(component)
    with st.container(key="catalogue-values"):
        display.table(values)
    display.table(sources)
    comparison = compare(catalogue, [component.id])
    if any(item.against for item in comparison.components):
        table = comparison_table(comparison)
        # The heading names the component, and the verdicts need the room.
        rest = {"headers": table.headers[1:], "rows": [row[1:] for row in table.rows]}
        display.table(table.model_copy(update=rest))


def _overview(catalogue: Catalogue) -> None:
    left, right = st.columns([1, 3.2], gap="medium")
    with left:
        comparison = _compared(catalogue)
    with right:
        if not comparison.components:
            display.notice(tr("Nothing of this kind has two values to compare."))
            return
        display.warnings(comparison.warnings, folded=True)
        results.chart(comparison_chart(comparison.components))
        results.details([comparison_table(comparison)])


def _compared(catalogue: Catalogue) -> Comparison:
    measured = measured_here(catalogue)
    values = [value for component in measured for value in component.values if value.run]
    sources = {"all": tr("All components")}
    if measured:
        sources = {"measured": tr("The latest measurements")} | sources
        sources |= {f"run {value.run}": tr("Run: {name}", name=value.run) for value in values}
    source = fields.choice(tr("Values of"), "catalogue.compared", sources)
    run, kind = source.partition(" ")[2] or None, _kind("catalogue.compared-kind")
    series: dict[str | None, str] = {None: tr("all, pooled")}
    series |= {value.series: value.series for value in values if value.series and value.run == run}
    one_series = fields.choice(tr("Series"), "catalogue.compared-series", series) if len(series) > 1 else None
    comparison = compare(catalogue, catalogue.ids() if source == "all" else (), run, one_series)
    shown = [
        item for item in comparison.components if item.kind == kind or (kind is None and _is_telling(item))
    ]
    warnings = [warning for warning in comparison.warnings if warning.code != "nothing-to-compare"]
    return Comparison(components=shown, warnings=warnings)


def _is_telling(item: ComparedValue) -> bool:
    """One reference against another, as for each size of steel pipe, would crowd out the rest."""
    return item.origin == "measured" or any(other.origin != "reference" for other in item.against)
