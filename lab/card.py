"""Blank measurement cards, which read back as they stand once filled in."""

from collections.abc import Mapping
from typing import Any

from ..core import tr
from ..core.language import local_units
from ..sheets import Page, write_xlsx
from .experiment import get_experiment
from .sheet.columns import NEEDS_FLOW, SERIES, TEMPERATURE, Column


def card_headers(name: str, options: Mapping[str, Any] | None = None, *, timed: bool = False) -> list[str]:
    """The header row, in the current language. With `timed`, a volume and a time stand for the flow."""
    experiment = get_experiment(name)
    needs = experiment.needs(experiment.partial_options(options))
    columns = {c.key: c for need in needs for c in need.ways[timed and need.ways[:2] == NEEDS_FLOW.ways]}
    return [_header(column) for column in (SERIES, *columns.values())]


def blank_card(name: str, options: Mapping[str, Any] | None = None, *, timed: bool = False) -> bytes:
    """An xlsx workbook to print, or to fill in on screen."""
    experiment, headers = get_experiment(name), card_headers(name, options, timed=timed)
    rows = [[series + 1] for series in range(experiment.card_series) for _ in range(experiment.card_rows)]
    title_rows = [
        [tr("Measurement card: {title}", title=tr(experiment.title))],
        [tr("Measured by"), ""],
        [tr("Date"), ""],
        [_header(TEMPERATURE), ""],
    ]
    return write_xlsx([Page(tr("Readings"), headers, rows, title_rows, ruled=True)])


def _header(column: Column) -> str:
    return f"{column.local_title} [{local_units(tr(column.unit))}]" if column.unit else column.local_title
