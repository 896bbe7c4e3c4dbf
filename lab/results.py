"""What the result of every experiment holds."""

from collections.abc import Sequence
from typing import Any, Literal, Self

from pydantic import Field, JsonValue

from ..catalogue import ComparedValue, Value
from ..catalogue.model import Quantity
from ..core import L_H, Document, Problem, tr
from ..core.fields import flag_name
from .questions import Question
from .sheet.instruments import InputUncertainty
from .sheet.meaning import OPTION_OF
from .sheet.readings import Point, Readings
from .sheet.recognition import SheetRead
from .uncertainty import Derived, Uncertain

_MOST_PARTS = 1000


class Reading(Document):
    cell: str
    value: float
    unit: str


class RawPoint(Document):
    """One run as it stands in the sheet; several readings under a key are repeats."""

    point: int
    series: str
    temperature_c: float | None
    readings: dict[str, list[Reading]]
    inputs: list[Reading] = Field([], description="The cells that its formulas read.")


class Saved(Document):
    run: str
    components: list[str]


class PointResult(Derived):
    point: int = Field(description="Its number in the sheet, from 1; leaving points out does not change it.")
    series: str


class FlowPoint(PointResult):
    flow_l_h: float
    velocity_m_s: float
    reynolds: float

    @classmethod
    def in_bore(cls, point: Point, bore_m: Uncertain, **fields: Any) -> Self:
        velocity = point.velocity_m_s(bore_m)
        return cls.of(
            point=point.number,
            series=point.series,
            flow_l_h=point.values["flow"] / L_H,
            velocity_m_s=velocity,
            reynolds=point.reynolds(velocity, bore_m),
            **fields,
        )


class Result(Derived):
    experiment: str = ""
    sheet: SheetRead
    set_up: dict[str, JsonValue] = Field({}, description="The options that describe the apparatus, as used.")
    temperature_c: float = Field(description="The mean; each point uses its own.")
    temperature_source: Literal["option", "sheet", "default"]
    fluid: str = Field("water", description="water, a gas, ethylene or propylene for a glycol, or liquid.")
    glycol_fraction: float | None = None
    density_kg_m3: float
    kinematic_viscosity_m2_s: float
    manometers: list[str] = Field(description="How heights were taken: water, mercury, other or gauge.")
    zero_points: list[int] = Field(description="The points at no flow that served as zeros.")
    zero_offsets: dict[str, float]
    excluded: list[str]
    inputs: list[InputUncertainty]
    readings: list[RawPoint]
    comparison: Sequence[ComparedValue] = ()
    saved: Saved | None = None
    doubts: list[Question] = Field(
        [], description="Why the answer as a whole may be wrong, with remedies. They also lead the warnings."
    )
    warnings: list[Problem]

    @classmethod
    def from_readings(cls, readings: Readings, **fields: Any) -> Self:
        """Call it last: it takes the warnings and the inputs' uncertainties as they then stand."""
        for option in readings.instruments.unused_options():
            message = tr("Nothing in this result has that uncertainty, so it is not used.")
            readings.warn("option-not-used", flag_name(option), message)
        temperatures = [point.temperature_c for point in readings.points]
        temperature_c = round(sum(temperatures) / len(temperatures), 6)
        densities = [point.figures["density"] for point in readings.points if "density" in point.figures]
        liquid = readings.fluid.at(temperature_c, sum(densities) / len(densities) if densities else None)
        doubts = [warning for warning in readings.warnings if isinstance(warning, Question)]
        others = [warning for warning in readings.warnings if not isinstance(warning, Question)]
        by_run = {
            option
            for key, (option, _) in OPTION_OF.items()
            if len({point.figures.get(key) for point in readings.points}) > 1
        }
        return cls.of(
            sheet=readings.sheet,
            set_up={name: value for name, value in readings.options.set_up.items() if name not in by_run},
            temperature_c=temperature_c,
            temperature_source=readings.temperature_source,
            fluid=readings.fluid.name,
            glycol_fraction=readings.options.glycol_fraction,
            density_kg_m3=liquid.density_kg_m3,
            kinematic_viscosity_m2_s=liquid.kinematic_viscosity_m2_s,
            manometers=readings.manometers,
            zero_points=readings.zero_points,
            zero_offsets=readings.options.zero,
            excluded=readings.excluded,
            inputs=list(readings.instruments.inputs.values()),
            readings=_raw_points(readings),
            doubts=doubts,
            warnings=[*(doubt.plain() for doubt in doubts), *others],
            **fields,
        )

    def doubted(self, doubt: Question) -> Self:
        """With a leading warning, in place of one of the same code and place."""
        others = [w for w in self.warnings if (w.code, w.where) != (doubt.code, doubt.where)]
        sure = len(self.doubts)  # what the sheet itself shows is the likelier cause
        warnings = [*others[:sure], doubt.plain(), *others[sure:]]
        return self.model_copy(update={"doubts": [*self.doubts, doubt], "warnings": warnings})

    def compared(self, comparison: Sequence[ComparedValue]) -> Self:
        return self.model_copy(update={"comparison": list(comparison)})

    def measured_value(
        self, quantity: Quantity, holder: Derived, name: str, points: Sequence[FlowPoint], **fields: Any
    ) -> Value:
        """The field `name` of `holder` as a catalogue value that keeps its correlations."""
        known = holder.uncertainty.get(name)
        assumed = [
            item.source for item in self.inputs if item.assumed and known and item.source in known.shares
        ]
        return Value(
            quantity=quantity,
            origin="measured",
            value=getattr(holder, name),
            u=known.u if known else None,
            dof=known.dof if known else None,
            u_parts=_largest_parts(known.parts, f"other errors of {quantity} {getattr(holder, name)}")
            if known
            else {},
            re_min=min((point.reynolds for point in points), default=None),
            re_max=max((point.reynolds for point in points), default=None),
            source=tr("Laboratory sheet {file}", file=self.sheet.file[-200:]).strip(),
            directness="own-measurement",
            note=tr("The uncertainty of the readings is assumed, not stated.") if assumed else "",
            **fields,
        )


def _largest_parts(parts: dict[str, float], name_of_rest: str) -> dict[str, float]:
    if len(parts) <= _MOST_PARTS:
        return parts
    ranked = sorted(parts.items(), key=lambda part: -abs(part[1]))
    return dict(ranked[:_MOST_PARTS]) | {
        name_of_rest: sum(part**2 for _, part in ranked[_MOST_PARTS:]) ** 0.5
    }


def _raw_points(readings: Readings) -> list[RawPoint]:
    return [
        RawPoint(
            point=line.number,
            series=line.series,
            temperature_c=line.temperature_c,
            readings={
                key: [
                    Reading(cell=cell.address, value=number, unit=entry.unit.text)
                    for cell, number in entry.by_cell
                ]
                for key, entry in line.entries.items()
            },
            inputs=[
                Reading(cell=part.cells[0].address, value=part.mean, unit=part.unit.text)
                for entry in line.entries.values()
                for part in entry.inputs.values()
            ],
        )
        for line in readings.lines
    ]
