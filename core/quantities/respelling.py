"""Keys and fixed words that differ from a model's only by case, spaces or unit, put as the model has them."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from ..fields import is_model, members
from ..number_parsing import NumberError, looks_like_number
from .conversion import converted, split_key
from .typed import read_typed, split_unit

# The columns of a list of points.
POINT_KEYS = {"curve": ("flow_l_h", "head_m")}

_LONGEST_KEY = 80
_FLAGS = {"tak": True, "prawda": True, "nie": False, "fałsz": False}


def plain_key(text: str) -> str:
    """'Length [m]' and 'length-M' both give 'length_m'."""
    return re.sub(r"[\s_\-/\[\]()°]+", "_", text[:_LONGEST_KEY].casefold().replace("%", "percent")).strip("_")


def respelled(annotation: Any, data: Any, key: str = "") -> Any:
    """A copy of the data for this model or type. Whatever cannot be settled is left for it to refuse."""
    for member in _members(annotation):
        origin, arguments = get_origin(member), get_args(member)
        if isinstance(data, dict) and is_model(member):
            return _keys(member, data)
        if isinstance(data, dict) and origin is dict:
            return {name: respelled(arguments[1], value) for name, value in data.items()}
        if isinstance(data, list) and origin is list:
            if key in POINT_KEYS:
                return [_point(point, POINT_KEYS[key]) for point in data]
            return [respelled(arguments[0], entry) for entry in data]
        if isinstance(data, str) and origin is Literal:
            words = [word for word in arguments if plain_key(str(word)) == plain_key(data)]
            data = words[0] if len(words) == 1 else data
        if isinstance(data, str) and member is bool:
            return _FLAGS.get(data.casefold(), data)
    return data


def _members(annotation: Any) -> list[Any]:
    return [annotation] if isinstance(annotation, type) else list(members(annotation))


@cache
def _annotations(model: type[BaseModel]) -> dict[str, Any]:
    return {field.alias or name: field.annotation for name, field in model.model_fields.items()}


def _keys(model: type[BaseModel], data: dict[Any, Any]) -> dict[Any, Any]:
    known, tidy = _annotations(model), {}
    for written, typed in data.items():
        key, value = _entry(known, written, typed) if isinstance(written, str) else (written, typed)
        if key != written and (key in data or key in tidy):  # given twice
            key, value = written, typed
        tidy[key] = respelled(known[key], value, key) if key in known else value
    return tidy


def _entry(known: Mapping[str, Any], written: str, value: Any) -> tuple[str, Any]:
    """`load_kw: 1.2` becomes `load_w: 1.2 kw`, and `head_m: 40 kPa` goes to `head_kpa`."""
    key = written if written in known else plain_key(written)
    figure, unit = split_unit(str(value)) if isinstance(value, str | int | float) else ("", "")
    if key in known and (not unit or converted(1, unit, key) is not None):
        return key, value
    stem, own = split_key(key)
    if (own or unit) and looks_like_number(figure):
        unit = unit or key.removeprefix(stem).strip("_")
        for other in known:
            is_twin = split_key(other)[0] == stem and key.endswith("_year") == other.endswith("_year")
            if is_twin and stem and converted(1, unit, other) is not None:
                return other, f"{figure} {unit}"
    return (key if key in known else written), value


def _point(point: Any, keys: tuple[str, ...]) -> Any:
    if not isinstance(point, list) or len(point) != len(keys):
        return point
    try:
        return [
            read_typed(part, key).number if isinstance(part, str) and split_unit(part)[1] else part
            for part, key in zip(point, keys, strict=True)
        ]
    except NumberError:
        return point
