"""What the models of the installation file share."""

from typing import Annotated, Literal

from pydantic import AfterValidator, ConfigDict, Field

from ...core.documents import Input
from ...core.validation import Number

PumpMode = Literal["fixed-speed", "constant-pressure", "proportional-pressure"]

Name = Annotated[str, Field(min_length=1, max_length=200)]
CatalogueId = Annotated[Name, AfterValidator(str.lower)]
Celsius = Annotated[Number, Field(ge=-60, le=400)]


class Keys(Input):
    model_config = ConfigDict(coerce_numbers_to_str=True, str_strip_whitespace=True, serialize_by_alias=True)
