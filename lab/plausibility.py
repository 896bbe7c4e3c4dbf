"""Whether an answer can be physically right, and which other reading of the sheet would make it so."""

import math
import statistics
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..core import quoted, significant, tr
from .questions import Choice, choice
from .results import Result
from .sheet.blocks import Block
from .sheet.headings import Heading
from .sheet.problems import USUAL_UNITS
from .sheet.readings import Readings
from .sheet.units import unit_of, without_power

NEAR = math.log(1.25)  # so close to what is expected, nothing is asked
FAR = math.log(2.5)  # another unit or manometer changes the answer by more than this

# Estimates of what a test rig can do: the least, the usual and the greatest of its highest velocity.
_LIQUID_M_S = (0.01, 1.5, 30.0)
_GAS_M_S = (0.3, 15.0, 200.0)
_REYNOLDS = (1.0, 5e7)


class Check(NamedTuple):
    """One figure of an answer. Outside `low` to `high` it is absurd."""

    name: str
    value: float
    low: float
    high: float
    expected: float | None = None  # from a law or the catalogue
    usual: float | None = None  # only ranks the remedies
    unit: str = ""

    @property
    def is_absurd(self) -> bool:
        return not self.low <= self.value <= self.high

    @property
    def miss(self) -> float:
        return _distance(self.value, self.expected)

    def in_words(self) -> str:
        values = {"name": self.name, "value": f"{significant(self.value)} {self.unit}".strip()}
        if self.is_absurd:
            low, high = significant(self.low, 2), f"{significant(self.high, 2)} {self.unit}".strip()
            return tr(
                "{name} is {value}, outside the plausible {low} to {high}.", low=low, high=high, **values
            )
        return tr(
            "{name} is {value}, where {expected} is expected.", expected=significant(self.expected), **values
        )


def _distance(value: float, target: float | None) -> float:
    if not target:
        return 0.0
    return abs(math.log(value / target)) if value / target > 0 else math.inf


def oddness(checks: Sequence[Check]) -> float:
    return sum(3 * check.miss + _distance(check.value, check.usual) for check in checks)


def flow_checks(result: Result, readings: Readings) -> Iterator[Check]:
    holders = getattr(result, "elements", [result])
    points = [point for holder in holders for point in getattr(holder, "points", ())]
    if velocity := max((getattr(point, "velocity_m_s", 0) or 0 for point in points), default=0):
        low, usual, high = _GAS_M_S if readings.fluid.gas else _LIQUID_M_S
        yield Check(tr("The highest velocity"), velocity, low, high, usual=usual, unit="m/s")
    if reynolds := max((getattr(point, "reynolds", 0) or 0 for point in points), default=0):
        yield Check("Re", reynolds, *_REYNOLDS)


def law_check(flows: Sequence[float], losses: Sequence[float]) -> Iterator[Check]:
    """A loss goes with the first to the second power of the flow. The median of slopes ignores a slip."""
    logs = sorted((math.log(q), math.log(h)) for q, h in zip(flows, losses, strict=True) if q > 0 and h > 0)
    pairs = zip(logs, logs[len(logs) // 2 :], strict=False)
    slopes = [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairs if b[0] - a[0] > NEAR]
    if len(slopes) > 1:
        yield Check(tr("The power of the flow that the loss goes with"), statistics.median(slopes), 0.6, 3.5)


def other_signs(readings: Readings) -> Iterator[Choice]:
    used = readings.blocks[0].used
    if (drop := used.get("dp", [])) and drop[0].index >= 0:
        columns = (
            drop[0].reference
            if len(drop) == 1
            else f"average({', '.join(heading.reference for heading in drop)})"
        )
        label = tr("{header} is a rise of pressure, not a drop", header=_named(drop[0]))
        yield choice(label, formula=[f"dp [{drop[0].unit_text}] = -{columns}"])
    elif {"h1", "h2"} == {key for key in used if key[0] == "h"} and min(
        used["h1"][0].index, used["h2"][0].index
    ) >= 0:
        swapped = {"h1": used["h2"][0].place, "h2": used["h1"][0].place}
        yield choice(tr("The two taps are the other way round"), column=swapped)


def other_scales(readings: Readings, *, takes_gas: bool) -> Iterator[Choice]:
    """The likelier slips come first."""
    if takes_gas and readings.fluid.name == "water":
        yield choice(tr("Air flows, not water"), fluid="air")
    elif readings.fluid.gas:
        yield choice(tr("Water flows"), fluid="water")
    if readings.manometers == ["water"]:
        yield choice(tr("The heights are of mercury"), manometer="mercury")
    elif readings.options.manometer == "mercury":
        yield choice(tr("Columns of water"), manometer="water")
    for headings in _by_dimension(readings.blocks[0]):
        first = headings[0]
        assert first.column is not None and first.unit is not None
        rest, power = without_power(first.unit_text)
        units = [f"10^{-power} {rest}", rest] if power else []
        for text in (*units, *USUAL_UNITS.get(first.column.dimension, ())):
            if (unit := unit_of(first.column.dimension, text)) and unit[:2] != first.unit[:2]:
                label = tr(
                    "{headers} in {unit}", headers=_named(first) + " …" * (len(headings) > 1), unit=text
                )
                yield choice(label, unit={heading.key: text for heading in headings})


def _by_dimension(block: Block) -> list[list[Heading]]:
    groups: dict[str, list[Heading]] = {}
    for heading in (same[0] for same in block.used.values()):
        if heading.column and heading.index >= 0:
            groups.setdefault(heading.column.dimension, []).append(heading)
    return list(groups.values())


def _named(heading: Heading) -> str:
    return quoted(heading.text or heading.place)
