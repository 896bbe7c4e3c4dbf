"""An editable table whose rows live in the draft. Cells pasted from a spreadsheet may hold decimal commas."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd
import streamlit as st

from ...core import current_language
from ..state import draft
from .display import plain
from .fields import figure_text, in_language, number_text, typed_number

Row = dict[str, Any]

_ROW_PX = 30


@dataclass(frozen=True)
class GridColumn:
    key: str
    heading: str
    kind: Literal["text", "number", "flag"] = "text"
    options: Mapping[str, str] | None = None  # makes it a pick-list of {value: name}
    width: int | None = None
    help: str = ""
    locked: bool = False
    pinned: bool = False
    default: str | None = None  # of a new row
    inherited: bool = False  # a new row starts with the last row's value, and else with the default
    blank: str = ""  # what an empty field stands for, where the cell is a field of its own
    alias: str = ""  # another heading that pasted rows may give it
    all_names: Mapping[str, str] = field(default_factory=dict, compare=False)  # of values not offered

    def names_with(self, present: Iterable[str]) -> dict[str, str]:
        """The pick-list, after any of these values that it does not offer."""
        options = self.options or {}
        unlisted = {v: self.all_names.get(v, v) for v in present if v and v not in options}
        return unlisted | dict(options)

    def start(self, rows: Sequence[Row]) -> str | None:
        return (number_text(rows[-1].get(self.key)) if self.inherited and rows else "") or self.default


# A row before and after an edit; None where it is new, or deleted.
Change = tuple[Row | None, Row | None]


@dataclass
class _Shown:
    """The browser sends its edits as changes to the rows that it was first given."""

    first: list[Row]
    latest: dict[int, Row]  # by place among the first rows, and then among the added ones
    columns: Sequence[GridColumn]
    generation: int


def grid(
    key: str,
    columns: Sequence[GridColumn],
    default: Sequence[Row] = (),
    *,
    fixed: bool = False,
    most_rows: int = 12,
    follow: Callable[[list[Change]], None] | None = None,
) -> list[Row]:
    """Gives the rows, blank ones too. Edits are in the draft before the page runs. Other keys are kept.

    `follow` may carry each edit through to the rest of the draft. Its changed rows are the draft's own.
    """
    rows: list[Row] = deepcopy(draft.get(key, list(default)))
    shown = _shown(key, rows, columns)
    name = _widget(key, shown)

    def take_edits() -> None:
        before, shown.latest = shown.latest, edited(shown.first, st.session_state[name], columns)
        after = deepcopy(shown.latest)
        for at in sorted(after.keys() - before.keys()):
            _inherit(after[at], [row for place, row in after.items() if place < at], shown)
        draft.put(key, list(after.values()))
        if follow:
            pairs = ((before.get(at), after.get(at)) for at in sorted(before.keys() | after.keys()))
            follow([(old, new) for old, new in pairs if old != new])

    cells = {
        column.key: pd.Series(
            [_cell(row.get(column.key), column) for row in shown.first], dtype=_dtype(column)
        )
        for column in columns
    }
    st.data_editor(
        pd.DataFrame(cells),
        key=name,
        on_change=in_language(take_edits),
        column_config={column.key: _config(column, shown.first) for column in columns},
        num_rows="fixed" if fixed else "dynamic",
        hide_index=True,
        placeholder="",
        row_height=_ROW_PX,
        # From the first rows: to Streamlit, a table of another height is another table, with no edits.
        height="content" if len(shown.first) < most_rows else (most_rows + 1) * _ROW_PX,
    )
    return rows


def edited(first: Sequence[Row], edits: Mapping[str, Any], columns: Sequence[GridColumn]) -> dict[int, Row]:
    numbers = {column.key for column in columns if column.kind == "number"}

    def merged(row: Row, changes: Row) -> Row:
        typed = {key: typed_number(value) if key in numbers else value for key, value in changes.items()}
        return {
            key: value for key, value in (row | typed).items() if value not in (None, "") and key != "_index"
        }

    changed = {int(at): changes for at, changes in edits["edited_rows"].items()}
    kept = {
        at: merged(row, changed.get(at, {}))
        for at, row in enumerate(first)
        if at not in edits["deleted_rows"]
    }
    return kept | {at: merged({}, row) for at, row in enumerate(edits["added_rows"], len(first))}


def _inherit(row: Row, above: list[Row], shown: _Shown) -> None:
    """The browser filled a lone new row from the first rows, and the row above may have changed since."""
    if len(shown.latest) == len(above) + 1 and "id" not in row:
        for column in shown.columns:
            if column.inherited and (value := column.start(above)):
                row[column.key] = value


def _widget(key: str, shown: _Shown) -> str:
    return f"{key}-{current_language()}-{shown.generation}"


def _shown(key: str, rows: list[Row], columns: Sequence[GridColumn]) -> _Shown:
    """Start afresh when the table was off the screen, or when something else changed its rows."""
    shown: _Shown | None = st.session_state.get(f"grid-{key}")
    if (
        not shown
        or _widget(key, shown) not in st.session_state
        or (list(shown.latest.values()), shown.columns) != (rows, columns)
    ):
        shown = _Shown(
            deepcopy(rows), dict(enumerate(deepcopy(rows))), columns, shown.generation + 1 if shown else 0
        )
        st.session_state[f"grid-{key}"] = shown
    return shown


def _dtype(column: GridColumn) -> str:
    return "bool" if column.kind == "flag" else "string"


def _cell(value: object, column: GridColumn) -> str | bool | None:
    if column.kind == "flag":
        return bool(value)
    return (figure_text if column.kind == "number" else number_text)(value) or None


def _config(column: GridColumn, rows: Sequence[Row]) -> Any:
    common: dict[str, Any] = {
        "label": column.heading,
        "width": column.width,
        "help": plain(column.help) or None,
        "disabled": column.locked,
        "pinned": column.pinned,
        "default": column.start(rows),
    }
    if column.kind == "flag":
        return st.column_config.CheckboxColumn(**common)
    if column.options is None:
        return st.column_config.TextColumn(**common, alignment="right" if column.kind == "number" else "left")
    names = column.names_with(number_text(row.get(column.key)) for row in rows)
    return st.column_config.SelectboxColumn(
        **common, options=list(names), format_func=lambda value: names[str(value)]
    )
