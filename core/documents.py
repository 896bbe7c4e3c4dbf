"""Base classes of what goes in and what comes out."""

from collections.abc import Generator, Iterable
from itertools import repeat
from typing import Any

from pydantic import BaseModel, ConfigDict, GetJsonSchemaHandler
from pydantic_core import CoreSchema

from .deferred import BuiltOnReading, built
from .fields import Model

_BOUNDS = {"ge": "minimum", "gt": "exclusiveMinimum", "le": "maximum", "lt": "exclusiveMaximum"}


class Document(BaseModel):
    """A frozen result. Its JSON is what `--json` prints and what the service returns."""

    # Schemas are built on first use, which keeps start-up short.
    model_config = ConfigDict(
        frozen=True,
        defer_build=True,
        json_schema_serialization_defaults_required=True,
    )

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        for name, field in cls.model_fields.items():
            if any(isinstance(mark, BuiltOnReading) for mark in field.metadata):
                setattr(cls, name, BuiltOnReading(name))

    def __iter__(self) -> Generator[tuple[str, Any]]:
        return ((name, built(value)) for name, value in super().__iter__())


def rows_of(model: type[Model], **columns: Iterable[Any]) -> list[Model]:
    """Frozen models of our own values, which already have their fields' types and so are not validated.

    They are filled as pickle fills them, and share one set of keys, where each would else hold its own.
    """
    fields, rows = model.model_fields, []
    filled = [columns[name] if name in columns else repeat(field.default) for name, field in fields.items()]
    state = {
        "__pydantic_fields_set__": set(columns),
        "__pydantic_extra__": None,
        "__pydantic_private__": None,
    }
    for values in zip(*filled, strict=False):
        rows.append(row := model.__new__(model))
        row.__setstate__(state | {"__dict__": dict(zip(fields, values, strict=False))})
    return rows


class Input(BaseModel):
    """Something a user wrote. Unknown keys, NaN and infinity are refused."""

    model_config = ConfigDict(frozen=True, defer_build=True, extra="forbid", allow_inf_nan=False)

    def __eq__(self, other: object) -> bool:
        """By what was written. Private attributes, such as the file that it came from, do not count."""
        if self.__pydantic_private__ and isinstance(other, Input):
            return type(self) is type(other) and dict(self) == dict(other)
        return super().__eq__(other)

    @classmethod
    def __get_pydantic_json_schema__(
        cls, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        published = handler(schema)
        _name_bounds(handler.resolve_ref_schema(published))
        return published


def _name_bounds(schema: object) -> None:
    """Pydantic publishes the bounds of a number that has a validator under names that JSON Schema lacks."""
    if isinstance(schema, dict) and schema.get("type") in ("number", "integer"):
        schema.update({proper: schema.pop(name) for name, proper in _BOUNDS.items() if name in schema})
    elif isinstance(schema, dict | list):
        for part in schema.values() if isinstance(schema, dict) else schema:
            _name_bounds(part)
