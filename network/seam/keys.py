"""What the models of the installation file share."""

from typing import Annotated, Literal, TypeVar

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Discriminator, Field, Tag

from ...catalogue.ids import plain_id
from ...core import Input, Number, refusal, tr

AUTO = "auto"


def _not_in_metres(size_mm: float) -> float:
    if size_mm < 1:
        message = tr(
            "{size:g} mm is implausibly small. Were metres meant? Then write {mm:g}.",
            size=size_mm,
            mm=size_mm * 1000,
        )
        raise refusal("implausible", message)
    return size_mm


def _text_or_keys(value: object) -> str:
    return "<keys>" if isinstance(value, dict | Input) else "<text>"


Name = Annotated[str, Field(min_length=1, max_length=200)]
CatalogueId = Annotated[Name, AfterValidator(plain_id)]
Celsius = Annotated[Number, Field(ge=-60, le=400)]
Millimetres = Annotated[Number, Field(gt=0, le=10_000), AfterValidator(_not_in_metres)]
LitresAnHour = Annotated[Number, Field(ge=0, le=1e9)]
Kv = Annotated[Number, Field(ge=1e-4, le=1e7)]
Count = Annotated[Number, Field(ge=0, le=1e6)]

# For a key that holds a word or further keys: the tag of each, and of their union.
AS_TEXT, AS_KEYS, EITHER = Tag("<text>"), Tag("<keys>"), Discriminator(_text_or_keys)

_Figure = TypeVar("_Figure")
_Auto = Annotated[Literal["auto"], BeforeValidator(lambda _: AUTO), AS_TEXT]
# A number, or `auto` for the design to choose it.
OrAuto = Annotated[
    Annotated[_Figure, AS_KEYS] | _Auto,
    Discriminator(lambda value: "<text>" if str(value).strip().lower() == AUTO else "<keys>"),
]


def chosen(value: float | str | None) -> float | None:
    """The number, unless it is left out or `auto`."""
    return None if isinstance(value, str) else value


class Keys(Input):
    model_config = ConfigDict(coerce_numbers_to_str=True, str_strip_whitespace=True, serialize_by_alias=True)
