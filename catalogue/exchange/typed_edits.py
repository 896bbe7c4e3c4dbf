"""Adding and editing from KEY=VALUE words, whose keys are the columns of an import."""

from collections.abc import Sequence

from ...core import InputError, quoted, tr
from ..columns import COMPONENT_COLUMNS, VALUE_COLUMNS
from ..model import Component, Value
from ..storage.entries import own_value, spliced, with_values
from ..storage.store import Catalogue
from .fields import Fields, column_of, component_from, read_assignments, value_from


def add_typed(catalogue: Catalogue, id: str, assignments: Sequence[str]) -> Component:
    """A new component where the words describe one; otherwise more values for the component `id`."""
    fields = read_assignments(assignments).stated()
    values = [_value(value) for value in fields.values]
    if fields.component:
        return catalogue.entries.add(with_values(_component({**fields.component, "id": id}), values))
    return catalogue.entries.change(id, lambda stored: with_values(stored, [*stored.values, *values]))


def edit_typed(
    catalogue: Catalogue, id: str, assignments: Sequence[str], index: int | None, version: int | None
) -> Component:
    """Change the fields named; `index` picks the value, and may be None where the user has only one."""
    fields = read_assignments(assignments)
    return catalogue.entries.change(id, lambda stored: _edited(stored, fields, index), version)


def _edited(stored: Component, fields: Fields, index: int | None) -> Component:
    component = with_values(
        _component(stored.model_dump(exclude={"values"}) | fields.component), stored.values
    )
    if not fields.values:
        return component
    editable = [at for at, value in enumerate(stored.values) if not value.builtin and value.run is None]
    if len(fields.values) > 1 or (index is None and len(editable) != 1):
        message = tr("Edit one value of your own at a time: pick it with --value, by its number in 'show'.")
        raise InputError.of("which-value", quoted(stored.id), message)
    index = editable[0] if index is None else index
    return spliced(component, index, [_value(own_value(stored, index).model_dump() | fields.values[0])])


def _component(fields: dict[str, object]) -> Component:
    return component_from(fields, lambda field: column_of(field, COMPONENT_COLUMNS))


def _value(fields: dict[str, object]) -> Value:
    return value_from(fields, tr("Entered by the user"), lambda field: column_of(field, VALUE_COLUMNS))
