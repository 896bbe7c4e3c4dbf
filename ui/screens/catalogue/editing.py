"""Adding, editing and deleting the user's own components and values.

An edit starts from a copy of the component in the draft. That copy keeps its version, so the store refuses
the edit if the component has changed since.
"""

from typing import Any

import streamlit as st

from ....catalogue import Catalogue, Component, Value
from ....catalogue.checks import completed_value, component_faults, value_faults
from ....catalogue.exchange.fields import value_from
from ....catalogue.labels import DIRECTNESS, KINDS, ORIGINS, QUANTITIES
from ....catalogue.storage.entries import with_values
from ....core import InputError, Problems, ZetaflowError, dotted, input_error, later, quoted, tr, validate
from ...state import draft
from ...widgets import display
from ...widgets.fields import in_language
from ...widgets.forms import Form
from ...widgets.grid import GridColumn, Row, grid
from ...widgets.pasting import paste_box

_NEW = "catalogue.new"
_EDITED = "catalogue.edited"
_TITLES = {
    "id": later("Id"),
    "kind": later("Kind"),
    "name": later("Name"),
    "name_pl": later("Polish name"),
    "manufacturer": later("Maker"),
    "series": later("Product series"),
    "form": later("Build"),
    "pipe_systems": later("For pipe series"),
    "dn": "DN",
    "bore_mm": later("Bore, mm"),
    "outer_diameter_mm": later("Outer diameter, mm"),
    "height_mm": later("Height, mm"),
    "width_mm": later("Width, mm"),
    "depth_mm": later("Depth, mm"),
    "setting_unit": later("Unit of the setting"),
    "setting_step": later("Step of the setting (0: stepless)"),
    "source": later("Described in"),
    "note": later("Note"),
    "common_size": later("Offered to automatic choice"),
}
_VALUE_TITLES = {
    "quantity": later("Quantity"),
    "value": later("Value"),
    "u": "± u",
    "origin": later("Origin"),
    "source": later("Source"),
    "directness": later("How direct"),
    "setting": later("Valve setting"),
    "bore_mm": later("On bore, mm"),
    "low": later("Range from"),
    "high": later("Range to"),
    "flow_l_h": later("Q, L/h"),
    "note": later("Note"),
}
_PICKED: dict[str, dict[Any, str]] = {"quantity": QUANTITIES, "origin": ORIGINS, "directness": DIRECTNESS}
_WORDS = (*_PICKED, "source", "setting", "note")
_WIDTHS = {"quantity": 110, "origin": 115, "source": 150, "directness": 130, "u": 60, "value": 80}


def tell_outcome() -> None:
    if message := st.session_state.pop("catalogue-outcome", ""):
        display.notice(message, "success")


def is_editing() -> bool:
    return draft.get(f"{_EDITED}.start") is not None


def actions(catalogue: Catalogue, component: Component) -> None:
    label = tr("My values") if component.builtin else tr("Edit")
    st.button(label, icon=":material/edit:", on_click=_start_editing, args=(component,))
    st.button(
        tr("Copy"), icon=":material/content_copy:", on_click=in_language(_start_copy), args=(component,)
    )
    if component.builtin:
        return
    # The version is in the key, so a click on what another tab has changed since deletes nothing.
    key = f"catalogue-delete-{component.id}-{component.version}"
    with st.popover(tr("Delete"), icon=":material/delete:", key=key):
        display.paragraph(
            tr("Delete {name} with all its values? This cannot be undone.", name=quoted(component.id))
        )
        force = st.checkbox(tr("Even if a saved project uses it"), key=f"{key}-force")
        if st.button(tr("Delete the component"), type="primary", key=f"{key}-confirm"):
            catalogue.entries.delete(component.id, component.version, force=force)
            _finish(tr("{name} is deleted.", name=quoted(component.id)))


def add(catalogue: Catalogue) -> None:
    start = draft.get(f"{_NEW}.start", {})
    form, trouble = _form(_NEW, start), st.container()
    form.draw(per_row=5)
    rows = _values_grid(_NEW, start.get("values") or [{"quantity": "zeta", "origin": "reference"}])
    with st.container(horizontal=True):
        is_saved = st.button(tr("Add to the catalogue"), type="primary")
        st.button(tr("Clear the form"), on_click=draft.drop, args=(f"{_NEW}.",))
    try:
        if is_saved:
            added = catalogue.entries.add(_component(form, {}, rows))
            draft.drop(f"{_NEW}.")
            point_at(added.id)
            _finish(tr("{name} is added.", name=quoted(added.id)))
    except ZetaflowError as error:
        with trouble:
            form.explain(error)


def edit(catalogue: Catalogue) -> None:
    start = draft.get(f"{_EDITED}.start")
    form = _form(_EDITED, start, "id", *(_TITLES if start["builtin"] else ()))
    display.heading(tr("Editing {name}", name=quoted(start["id"])))
    if start["builtin"]:
        display.caption(tr("Built-in data stays as it is. Your own values stand beside it."))
    trouble = st.container()
    form.draw(per_row=5)
    rows = _values_grid(_EDITED, start["values"])
    stored = catalogue.find([start["id"]]).get(start["id"])
    with st.container(horizontal=True):
        is_saved = st.button(tr("Save the changes"), type="primary")
        st.button(tr("Discard the changes"), on_click=draft.drop, args=(f"{_EDITED}.",))
        if stored and stored.version != start["version"]:
            st.button(tr("Load it again"), on_click=_start_editing, args=(stored,))
    try:
        if is_saved:
            catalogue.entries.update(_component(form, start, rows))
            draft.drop(f"{_EDITED}.")
            _finish(tr("{name} is saved.", name=quoted(start["id"])))
    except ZetaflowError as error:
        with trouble:
            form.explain(error)


def _form(key: str, start: dict[str, Any], *hidden: str) -> Form:
    return Form(Component, key, start, KINDS, _TITLES, ("builtin", "version", "values", *hidden))


def _values_grid(key: str, start: list[Row]) -> list[Row]:
    draft.put(f"{key}.rows", draft.get(f"{key}.rows", start or [{}]))
    hint = tr("One row for each figure: a valve has a Kv for each setting, and a pump a head for each flow.")
    columns = [
        GridColumn(
            name,
            tr(title),
            "text" if name in _WORDS else "number",
            {word: tr(label) for word, label in _PICKED[name].items()} if name in _PICKED else None,
            _WIDTHS.get(name),
        )
        for name, title in _VALUE_TITLES.items()
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        display.heading(tr("Your values"), hint)
        paste_box(f"{key}.rows", columns)
    return grid(f"{key}.rows", columns, most_rows=6)


def _component(form: Form, start: dict[str, Any], rows: list[Row]) -> Component:
    """Raises with the problems of the description and of every row at once."""
    fixed = {name: value for name, value in start.items() if name not in (*form.names, "values")}
    problems, values, component = Problems(), [], None
    with problems.catching():
        component = validate(Component, fixed | form.given())
        problems += input_error(component_faults(component), dotted).problems
    # A row with nothing but pick-lists holds no figure.
    for number, row in ((n, row) for n, row in enumerate(rows, 1) if row.keys() - _PICKED.keys()):
        with problems.catching():
            values.append(_value(row, number, component))
    if problems or component is None:
        raise InputError(*problems)
    return with_values(component, values)


def _value(row: Row, number: int, component: Component | None) -> Value:
    def where(name: str) -> str:
        return tr("Row {number}, {column}", number=number, column=tr(_VALUE_TITLES.get(name, name)))

    value = value_from(row, tr("Entered by the user"), where)
    if component and (faults := list(value_faults(completed_value(value, component), component.kind))):
        raise input_error(faults, lambda path: where(str(path[0])))
    return value


def _copied(component: Component, values: list[Value]) -> dict[str, Any]:
    rows = [value.model_dump(mode="json", exclude_defaults=True, exclude={"builtin"}) for value in values]
    return component.model_dump(mode="json", exclude={"values"}) | {"values": rows}


def _start_editing(component: Component) -> None:
    draft.drop(f"{_EDITED}.")
    own = [value for value in component.values if not value.builtin and value.run is None]
    draft.put(f"{_EDITED}.start", _copied(component, own))


def _start_copy(component: Component) -> None:
    draft.drop(f"{_NEW}.")
    start = _copied(component, [value for value in component.values if value.run is None])
    # A copy left in its series would be picked by automatic sizing as if the maker sold it.
    start |= {"id": f"my-{component.id}", "series": "", "name_pl": ""}
    draft.put(f"{_NEW}.start", start | {"name": tr("{name} (copy)", name=component.local_name)})
    draft.put("catalogue.tab", "add")


def point_at(id: str) -> None:
    """Make the Catalogue page open on this component, among the user's own."""
    for name, value in {"tab": "components", "search": "", "kind": None, "scope": "own", "shown": id}.items():
        draft.put(f"catalogue.{name}", value)


def _finish(outcome: str) -> None:
    st.session_state["catalogue-outcome"] = outcome
    st.rerun()
