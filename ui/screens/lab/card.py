"""The measurement card, typed on screen."""

from typing import Any

from ....core import tr, use_language
from ....lab import card_headers
from ....sheets import Workbook, workbook_from_rows
from ....sheets.cells import column_letters
from ...state import draft
from ...widgets import fields
from ...widgets.grid import GridColumn, Row, grid
from . import points as lab_points
from .bench import Bench


def is_timed(bench: Bench) -> bool:
    return bool(draft.get(f"lab.{bench.name}.timed"))


def typed(bench: Bench, setup: dict[str, Any], *, shown: bool) -> Workbook | None:
    """The card as a sheet with its header in row 1, or None while it is empty."""
    # Only the rig decides the columns, so a half-typed option does not take the card away.
    rig = {name: value for name, value in setup.items() if name == "rig"}
    headers = card_headers(bench.name, rig, timed=is_timed(bench))
    with use_language("en"):
        keys = card_headers(bench.name, rig, timed=is_timed(bench))
    key, blank = f"lab.{bench.name}.readings", _blank_rows(bench, keys[0])
    rows = draft.get(key, blank)
    if shown:
        if card_headers(bench.name, rig, timed=True) != card_headers(bench.name, rig):
            fields.flag(tr("The flow is measured as a volume and a time"), f"lab.{bench.name}.timed")
        columns = [
            GridColumn(
                column,
                header,
                "number" if at else "text",
                help=tr("Column {letter}", letter=column_letters(at)),
                pinned=at < 2 and len(keys) > 9,
            )
            for at, (column, header) in enumerate(zip(keys, headers, strict=True))
        ]
        rows = grid(key, columns, blank)
    _forget_moved_cells(bench, keys, len(rows))
    filled = [at for at, row in enumerate(rows) if any(column in row for column in keys[1:])]
    cells = [[row.get(column, "") if at in filled else "" for column in keys] for at, row in enumerate(rows)]
    return workbook_from_rows([headers, *cells[: filled[-1] + 1]]) if filled else None


def _blank_rows(bench: Bench, series_key: str) -> list[Row]:
    series = range(1, bench.experiment.card_series + 1)
    return [{series_key: str(number)} for number in series for _ in range(bench.experiment.card_rows)]


def _forget_moved_cells(bench: Bench, keys: list[str], count: int) -> None:
    """What was left out by its place would now be another reading."""
    key = f"{bench.sheet_key}.shape"
    columns_before, count_before = draft.get(key, (keys, count))
    if columns_before != keys or count < count_before:
        lab_points.use_all(bench)
    draft.put(key, [keys, count])
