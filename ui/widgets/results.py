"""Charts, and tables that are one click away."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from ...core import tr
from ...core.presentation import Chart, Formula, Table
from ...report.charts.drawing import draw_chart
from . import display

_FONT = "Source Sans, sans-serif"  # the page's


def chart(drawn: Any) -> None:
    """A result's Chart, or one that `report` has drawn; None draws nothing."""
    if drawn is not None:
        drawing = draw_chart(drawn) if isinstance(drawn, Chart) else drawn
        # Checking a chart against Vega-Lite's schema takes longer than solving a house.
        spec = drawing.to_dict(validate=False)
        spec["config"] = spec.get("config", {}) | {"font": _FONT}
        st.vega_lite_chart(spec=spec, theme=None, width="stretch")


def charts(drawn: Sequence[Any]) -> None:
    """Two in a row."""
    present = [one for one in drawn if one is not None]
    for start in range(0, len(present), 2):
        for column, one in zip(st.columns(2, gap="medium"), present[start : start + 2], strict=False):
            with column:
                chart(one)


def details(tables: Sequence[Table] = (), formulas: Sequence[Formula] = ()) -> None:
    """Each one click away. A table without rows is left out."""
    for table in (table for table in tables if table.rows):
        with st.expander(display.plain(table.title)):
            display.table(table, titled=False)
    if formulas:
        with st.expander(tr("Formulas")):
            for formula in formulas:
                display.formula(formula)
