"""Rows of a result that are built when first read, so that nobody pays for those they leave unread.

A document is given a `Deferred` for a field of type `Rows`. Whoever reads the field gets a plain list.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Annotated, Any, Generic, TypeVar, get_args

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from .language import current_language, use_language
from .memory import bulk_allocation

Row = TypeVar("Row")


class Deferred(Generic[Row]):
    """Compares, copies and pickles as the list that `build` gives."""

    def __init__(self, build: Callable[[], list[Row]]) -> None:
        self._build, self._language = build, current_language()

    @cached_property
    def rows(self) -> list[Row]:
        with use_language(self._language), bulk_allocation():
            return self._build()

    def __eq__(self, other: object) -> bool:
        return self.rows == (other.rows if isinstance(other, Deferred) else other)

    def __repr__(self) -> str:
        return repr(self.rows)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (self.rows,)


def built(value: Any) -> Any:
    return value.rows if isinstance(value, Deferred) else value


class BuiltOnReading:
    """Marks a field as `Rows`, and stands in its place on the class to build them when they are read."""

    def __init__(self, name: str = "") -> None:
        self._name = name

    def __get__(self, document: object, owner: type) -> Any:
        if document is None:
            raise AttributeError(self._name)  # as for any field; a subclass would take it for a default
        return built(document.__dict__[self._name])

    def __set__(self, document: object, value: object) -> None:
        """Only an attribute that has this is asked before the instance's own."""
        raise AttributeError(self._name)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        rows = core_schema.list_schema(handler.generate_schema(get_args(source)[0]))
        return core_schema.no_info_wrap_validator_function(
            lambda value, check: value if isinstance(value, Deferred) else check(value),
            rows,
            serialization=core_schema.plain_serializer_function_ser_schema(built, return_schema=rows),
        )


Rows = Annotated[list[Row], BuiltOnReading()]
