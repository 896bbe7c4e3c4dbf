"""What a model's fields say of themselves. Flags, parameters, forms and worksheets are derived from it."""

from collections.abc import Iterable, Iterator, Sequence
from inspect import get_annotations
from itertools import compress, count
from operator import attrgetter, itemgetter
from typing import Annotated, Any, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

Model = TypeVar("Model", bound=BaseModel)

_CONTAINERS = (list, tuple, dict)


def own_first(model: type[BaseModel]) -> dict[str, FieldInfo]:
    """The fields, with a subclass's own before those that it inherits, since they matter most."""
    declared = (name for cls in model.__mro__ for name in get_annotations(cls))
    return {name: model.model_fields[name] for name in declared if name in model.model_fields}


def columns_of(models: Sequence[BaseModel], *keys: str) -> dict[str, list[Any]]:
    """Each key with its value in each model. By default the keys are those that any of them was given."""
    wanted = keys or sorted(set[str]().union(*map(attrgetter("__pydantic_fields_set__"), models)))
    values = list(map(vars, models))  # a model's attributes are several times slower to read
    return {key: list(map(itemgetter(key), values)) for key in wanted}


def filled_rows(columns: Iterable[Sequence[Any]]) -> list[int]:
    """Those in which any of these columns is neither empty, zero nor false."""
    return sorted({at for column in columns if any(column) for at in compress(count(), column)})


def having(models: Sequence[Model], *keys: str) -> dict[int, Model]:
    """By their places, the models in which any of these keys is filled."""
    return {at: models[at] for at in filled_rows(columns_of(models, *keys).values())}


def flag_name(key: str) -> str:
    return "--" + key.replace("_", "-")


def group_of(field: FieldInfo) -> str | None:
    """The title under which a form or `--help` folds the field away."""
    extra = field.json_schema_extra
    return str(extra["group"]) if isinstance(extra, dict) and "group" in extra else None


def container_of(field: FieldInfo) -> type | None:
    """`list`, `tuple` or `dict`, for a field that takes several values."""
    origin: type | None = get_origin(field.annotation)
    return origin if origin in _CONTAINERS else None


def members(annotation: Any) -> Iterator[Any]:
    """The types that a value may have, None aside.

    >>> list(members(Annotated[float, "m"] | list[str] | None))
    [<class 'float'>, list[str]]
    """
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin not in (None, Literal, *_CONTAINERS):
        for argument in arguments[:1] if origin is Annotated else arguments:
            yield from members(argument)
    elif annotation not in (type(None), ...):
        yield annotation


def leaves(annotation: Any) -> Iterator[Any]:
    """The plain types, models and literal words that an annotation allows, within containers too.

    >>> list(leaves(list[float] | Literal["auto"]))
    [<class 'float'>, 'auto']
    """
    for member in members(annotation):
        if get_origin(member) is None:
            yield member
        for argument in get_args(member):
            yield from leaves(argument)


def choices_of(field: FieldInfo) -> list[str]:
    return [leaf for leaf in leaves(field.annotation) if isinstance(leaf, str)]


def is_model(member: Any) -> bool:
    return isinstance(member, type) and issubclass(member, BaseModel)
