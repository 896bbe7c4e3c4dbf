"""One cell of a row as a field of its own, for forms that edit what a table also shows."""

from collections.abc import Callable

import streamlit as st

from . import fields
from .display import plain
from .grid import GridColumn


def cell(
    column: GridColumn,
    name: str,
    value: object,
    write: Callable[[object], None],
    *,
    blank: str = "",
    labelled: bool = True,
    width: fields.Width = "stretch",
) -> None:
    """`name` is the widget's own. `write` gets the new value, or None for an empty field."""
    label = plain(column.heading)
    visibility: fields.Visibility = "visible" if labelled else "collapsed"
    text = fields.figure_text(value) if column.kind == "number" else fields.number_text(value)
    if column.kind == "flag":
        st.checkbox(label, **fields.watched(name, bool(value), lambda ticked: write(ticked or None)))
    elif column.options is not None:
        names = fields.distinct(({"": blank or "–"} if blank or not text else {}) | column.names_with([text]))
        values = {shown: option for option, shown in names.items()}
        watched = fields.watched(name, names[text], lambda shown: write(values[shown] or None))
        st.selectbox(label, list(values), label_visibility=visibility, width=width, **watched)
    else:
        read = fields.typed_number if column.kind == "number" else lambda typed: typed.strip() or None
        watched = fields.watched(name, text, lambda typed: write(read(typed)))
        st.text_input(label, placeholder=blank, label_visibility=visibility, width=width, **watched)
