"""Users' own components, and their own values on any component."""

from collections.abc import Callable, Sequence

from sqlalchemy import Connection, select

from ...core import ConflictError, InputError, NotFoundError, Problem, quoted, tr
from ..checks import check_version, checked
from ..model import Component, Value
from .codec import unknown_component
from .database import Database
from .seeding import reveal_if_hidden
from .tables import COMPONENTS
from .usage import check_component_unused
from .writing import read_components, remove_component, write_components


class Entries:
    """A method that takes a `version` raises ConflictError when the component has changed since.

    Each gives the component as stored. An `index` is a place in `Component.values`, counted from 0.
    """

    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, component: Component) -> Component:
        values = tuple(value.model_copy(update={"builtin": False}) for value in component.values)
        component = checked(component.model_copy(update={"builtin": False, "values": values}))
        _check_run_values(component, ())
        with self._database.write() as connection:
            if read_components(connection, [component.id]):
                message = tr("This id is taken. Choose another, or edit that component.")
                raise ConflictError.of("id-taken", quoted(component.id), message)
            return _write(connection, component)

    def update(self, component: Component) -> Component:
        """Replace the description and the user's values, if `component.version` is still the stored one.

        Built-in values and those of saved runs stay, whether or not `component` repeats them.
        """
        return self.change(component.id, lambda _: component, component.version)

    def add_value(self, id: str, value: Value, version: int | None = None) -> Component:
        own = value.model_copy(update={"builtin": False})
        return self.change(id, lambda stored: with_values(stored, [*stored.values, own]), version)

    def replace_value(self, id: str, index: int, value: Value, version: int | None = None) -> Component:
        own = value.model_copy(update={"builtin": False})
        return self.change(id, lambda stored: spliced(stored, index, [own]), version)

    def delete_value(self, id: str, index: int, version: int | None = None) -> Component:
        return self.change(id, lambda stored: spliced(stored, index, []), version)

    def change(
        self, id: str, edit: Callable[[Component], Component], version: int | None = None
    ) -> Component:
        """Store what `edit` makes of the stored component, with no other write in between."""
        with self._database.write() as connection:
            stored = _stored(connection, id, version)
            edited = edit(stored).model_copy(update={"id": stored.id, "builtin": stored.builtin})
            builtin = [value for value in stored.values if value.builtin]
            if (stored.builtin and _description(edited) != _description(stored)) or any(
                value.builtin and value not in builtin for value in edited.values
            ):
                raise _builtin_refusal(quoted(id))
            _check_run_values(edited, stored.values)
            own = [value for value in edited.values if not value.builtin]
            left_out = [value for value in stored.values if value.run is not None and value not in own]
            return _write(connection, checked(with_values(edited, [*builtin, *left_out, *own])))

    def delete(self, id: str, version: int | None = None, *, force: bool = False) -> Component:
        """Delete a user's component with all its values. The runs that they came from stay.

        One that a saved project uses needs `force`.
        """
        with self._database.write() as connection:
            stored = _stored(connection, id, version)
            if stored.builtin:
                raise _builtin_refusal(quoted(id))
            if not force:
                check_component_unused(connection, stored)
            remove_component(connection, id)
            reveal_if_hidden(connection, id)
            return stored


def _stored(connection: Connection, id: str, version: int | None) -> Component:
    stored = read_components(connection, [id]).get(id)
    if stored is None:
        raise unknown_component(id, connection.scalars(select(COMPONENTS.c.id)))
    check_version(id, stored.version, version)
    return stored


def _builtin_refusal(where: str) -> InputError:
    message = tr(
        "Built-in data cannot be changed or deleted. Add your own value beside it, or a copy under a new id."
    )
    return InputError(Problem(code="builtin", where=where, message=message))


def _description(component: Component) -> dict[str, object]:
    """The fields that say what the component is."""
    return component.model_dump(exclude={"values", "version", "builtin"})


def with_values(component: Component, values: Sequence[Value]) -> Component:
    return component.model_copy(update={"values": tuple(values)})


def own_value(component: Component, index: int) -> Value:
    """The value at this place, if the user may change it."""
    if not 0 <= index < len(component.values):
        message = tr(
            "There is no value {number}; the component has {count}.",
            number=index + 1,
            count=len(component.values),
        )
        raise NotFoundError.of("unknown-value", quoted(component.id), message)
    value = component.values[index]
    if value.builtin:
        raise _builtin_refusal(quoted(component.id))
    if value.run is not None:
        raise run_refusal(quoted(component.id), value.run)
    return value


def spliced(component: Component, index: int, values: Sequence[Value]) -> Component:
    own_value(component, index)
    return with_values(component, [*component.values[:index], *values, *component.values[index + 1 :]])


def run_refusal(where: str, run: str) -> InputError:
    message = tr(
        "The values of the run {run} follow from its readings and cannot be edited. "
        "Save the run again or delete it, or enter a value that names no run.",
        run=quoted(run),
    )
    return InputError(Problem(code="value-of-run", where=where, message=message))


def _check_run_values(component: Component, stored: Sequence[Value]) -> None:
    for value in component.values:
        if value.run is not None and value not in stored:
            raise run_refusal(quoted(component.id), value.run)


def _write(connection: Connection, component: Component) -> Component:
    write_components(connection, [component])
    return read_components(connection, [component.id])[component.id]
