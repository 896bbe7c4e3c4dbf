"""A rig: the elements that the water passes, and the taps on either side of each."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from ..apparatus.fields import Amount, Bore, Length, Signed, Text
from ..catalogue.model import Kind
from ..core import Input, InputError, NotFoundError, Problems, current_language, listed, quoted, tr
from ..core.files import check_size, read_bytes
from ..core.validation import refusal, validate
from ..core.yaml_text import parse
from ..seeds import FOLDER
from ..sheets import fold
from .questions import merged

MAX_RIG_BYTES = 2**18

_Name = Annotated[
    str,
    Field(min_length=1, max_length=20),
    BeforeValidator(lambda name: str(name) if type(name) is int else name),
]


class Element(Input):
    id: _Name
    kind: Kind = "fitting"
    name: Text = ""
    name_pl: Text = ""
    component: Text | None = Field(None, description="The catalogue id to compare with and to save under.")
    taps: tuple[_Name, _Name] = Field(description="Before and after. Tap 3 is the sheet's column h3.")
    bore_mm: Bore
    outlet_bore_mm: Bore | None = Field(None, description="For a reducer.")
    length_m: Length | None = Field(
        None, description="Between the taps of a pipe, which gives λ instead of ζ."
    )
    pipe_before_m: Amount | None = Field(
        None, description="Straight pipe between the first tap and a fitting."
    )
    pipe_after_m: Amount | None = None
    reference: Signed | None = Field(
        None, description="A ζ or λ to compare with, where the catalogue has none."
    )

    @property
    def local_name(self) -> str:
        return (current_language() == "pl" and self.name_pl) or self.name

    @property
    def bores_mm(self) -> tuple[float, float]:
        return self.bore_mm, self.outlet_bore_mm or self.bore_mm

    @model_validator(mode="before")
    @classmethod
    def _length_makes_a_pipe(cls, data: object) -> object:
        return {"kind": "pipe"} | data if isinstance(data, dict) and data.get("length_m") else data

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if fold(self.taps[0]) == fold(self.taps[1]):
            raise refusal(
                "same-taps", tr("The two taps are the same. Name the one before and the one after.")
            )
        if (self.kind == "pipe") != (self.length_m is not None) or (self.length_m and self.outlet_bore_mm):
            message = tr(
                "A pipe has length_m and one bore. For the pipe beside a fitting, "
                "use pipe_before_m and pipe_after_m."
            )
            raise refusal("invalid-value", message)
        if self.kind == "pump":
            raise refusal("invalid-value", tr("A pump is not an element. Give its taps as pump_taps."))
        return self


class SheetMapping(Input):
    """How the rig's card is read, as by the options of the same names."""

    column: dict[Text, Text] = Field(default_factory=dict, max_length=200)
    unit: dict[Text, Text] = Field(default_factory=dict, max_length=200)
    formula: list[Text] = Field(default_factory=list, max_length=30)


class Rig(Input):
    name: Text = ""
    elements: tuple[Element, ...] = Field(min_length=1, max_length=50)
    pump_taps: tuple[_Name, _Name] | None = Field(None, description="Before and after the pump, on one bore.")
    flow_range_l_h: tuple[Amount, Amount] | None = None
    height_range_mm: tuple[Signed, Signed] | None = None
    tap_heights_m: dict[_Name, Signed] = Field(
        default_factory=dict, description="Above any datum, 0 unless given. They matter only with gauges."
    )
    sheet: SheetMapping = Field(
        default_factory=SheetMapping, description="Options that are given outrank it."
    )

    def mapped(self, options: Mapping[str, Any]) -> Self:
        """With the columns, units and formulas among these options as its own."""
        given = {name: options[name] for name in SheetMapping.model_fields if options.get(name)}
        return self.model_copy(update={"sheet": SheetMapping(**merged(self.sheet.model_dump(), given))})

    def as_yaml(self) -> bytes:
        import yaml

        data = self.model_dump(mode="json", exclude_defaults=True)
        return yaml.safe_dump(data, allow_unicode=True, sort_keys=False, default_flow_style=None).encode()

    @property
    def taps(self) -> list[str]:
        pairs = [*(element.taps for element in self.elements), self.pump_taps or ()]
        return list(dict.fromkeys(tap for pair in pairs for tap in pair))

    def fall_m(self, taps: tuple[str, str]) -> float:
        return self.tap_heights_m.get(taps[0], 0.0) - self.tap_heights_m.get(taps[1], 0.0)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        ids, components = [e.id for e in self.elements], [e.component for e in self.elements if e.component]
        for names in (ids, components, self.taps):
            folded = [name if names is components else fold(name) for name in names]
            if twice := [
                name for name, key in zip(names, folded, strict=True) if folded.count(key) > 1 or not key
            ]:
                message = tr(
                    "{names}: each element, component and tap needs a name of its own.", names=listed(twice)
                )
                raise refusal("duplicate-id", message)
        if unknown := [tap for tap in self.tap_heights_m if tap not in self.taps]:
            raise refusal("unknown-tap", tr("No element has the tap {names}.", names=listed(unknown)))
        return self


def rig_names() -> list[str]:
    return sorted(path.stem for path in (FOLDER / "rigs").glob("*.yaml"))


def rig_file(name: str) -> bytes:
    """The YAML of a built-in rig."""
    for known in rig_names():
        if fold(known) == fold(name):
            return (FOLDER / "rigs" / f"{known}.yaml").read_bytes()
    message = tr(
        "There is no rig {name}. Give your own rig's file, or one of: {names}.",
        name=quoted(name),
        names=listed(rig_names()),
    )
    raise NotFoundError.of("unknown-rig", "", message)


@cache
def builtin_rig(name: str) -> Rig:
    return read_rig(rig_file(name), name)


def load_rig(name_or_path: str | Path) -> Rig:
    """A built-in rig by its name, or else the rig in a YAML or JSON file."""
    path = Path(name_or_path)
    if not path.suffix and (fold(str(path)) in rig_names() or not path.is_file()):
        return builtin_rig(str(path))
    return read_rig(read_bytes(path, MAX_RIG_BYTES), path.name)


def read_rig(data: bytes, name: str) -> Rig:
    check_size(len(data), MAX_RIG_BYTES, name)
    parsed = parse(data, name)
    try:
        rig = validate(Rig, parsed.data, parsed.where)
    except InputError as error:
        raise InputError(*parsed.problems, *error.problems) from None
    Problems(parsed.problems).raise_any()
    return rig
