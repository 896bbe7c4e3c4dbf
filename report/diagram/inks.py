"""How pipes are coloured: supply and return, or by a figure."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from ...core import local_decimal, significant, tr
from ...network.results import SectionResult
from ..style import BLUE, MUTED
from .canvas import Pen, Thing

ColourBy = Literal["side", "velocity", "gradient"]
Side = Literal["supply", "return", "between"]

_SIDES = {"supply": "#d62f1f", "return": BLUE, "between": MUTED}
_NO_VALUE = "#b8c0c8"
# Fixed steps, so that one colour means the same in every drawing. Each is darker than the last.
_STEPS = {"velocity": (0.2, 0.4, 0.7, 1.0), "gradient": (50.0, 100.0, 200.0, 300.0)}
_RAMP = ("#5cc4b0", "#2b8cbe", "#3b4ba8", "#8a1f8f", "#3d0a1e")
_UNITS = {"velocity": "m/s", "gradient": "Pa/m"}


@dataclass(frozen=True)
class Colouring:
    by: ColourBy

    def value_of(self, section: SectionResult | None) -> float | None:
        if section is None or self.by == "side":
            return None
        return section.velocity_m_s if self.by == "velocity" else section.gradient_pa_m

    def text(self, value: float | None) -> str:
        return "" if value is None else f"{significant(round(value, 3), 2)} {_UNITS[self.by]}"

    def pen(
        self, side: Side, value: float | None = None, marked: bool = False, owner: Thing | None = None
    ) -> Pen:
        if self.by == "side":
            return Pen(_SIDES[side], False, marked, owner)
        colour = _NO_VALUE if value is None else _RAMP[bisect_right(_STEPS[self.by], value)]
        return Pen(colour, side == "return", marked, owner)

    def key(self, used: set[str]) -> Iterator[tuple[Pen, str]]:
        """The legend's lines, given the colours that were drawn."""
        if self.by == "side":
            names = (
                tr("Supply"),
                tr("Return pipe"),
                tr("Other pipe") if used & {_SIDES["supply"], _SIDES["return"]} else tr("Pipe"),
            )
            yield from ((Pen(c), name) for c, name in zip(_SIDES.values(), names, strict=True) if c in used)
            return
        steps = [local_decimal(f"{step:g}") for step in _STEPS[self.by]]
        ranges = [f"< {steps[0]}", *map("–".join, pairwise(steps)), f"≥ {steps[-1]}"]
        yield from ((Pen(c), f"{text} {_UNITS[self.by]}") for c, text in zip(_RAMP, ranges, strict=True))
        if _NO_VALUE in used:
            yield Pen(_NO_VALUE), tr("Junction, or no pipe given")
        yield Pen(MUTED, dashed=True), tr("Return pipe")
