"""From a number in a sheet to a quantity in SI with its uncertainty."""

import math
import statistics
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from pydantic import Field

from ...core import L_H, LITRE, MM, Document, later
from ...physics.constants import GRAVITY_M_S2
from ...physics.flow import head_of_pressure_m
from ...physics.liquids import water
from ...physics.measuring.manometers import (
    CONVENTIONAL_WATER_PA_M,
    mercury_under_liquid_pa,
    u_tube_pa,
)
from ..fluid import DEFAULT_TEMPERATURE_C, Fluid
from ..options import Options
from ..uncertainty import SCATTER, Error, Uncertain, standard, uncertain
from .raw_numbers import RawNumber
from .units import scale_pa


class Source(NamedTuple):
    """An input that carries uncertainty. Its option is in `unit`; what is assumed without it is in SI."""

    title: str
    option: str = ""
    unit: str = ""
    factor: float = 1.0
    assumed: float = 0.0
    assumed_share: float = 0.0  # of the largest reading


SOURCES = {
    "flow": Source(later("flow"), "u_flow_l_h", "L/h", L_H, assumed_share=0.01),
    "height": Source(later("height"), "u_height_mm", "mm", MM, assumed=1 * MM),
    "pressure": Source(later("pressure"), "u_pressure_pa", "Pa", assumed_share=0.005),
    "volume": Source(later("volume"), "u_volume_l", "L", LITRE, assumed_share=0.005),
    "time": Source(later("time"), "u_time_s", "s", assumed=0.2),
    "force": Source(later("force"), "u_force_n", "N", assumed_share=0.005),
    "power": Source(later("power"), "u_power_w", "W", assumed_share=0.01),
    "signal": Source(later("other readings"), "u_signal_percent", "%", 0.01, assumed=0.005),
    "temperature": Source(later("temperature"), "u_temperature_c", "K", assumed=0.5),
    "bore": Source(later("bore"), "u_bore_mm", "mm", MM),
    "length": Source(later("length"), "u_length_mm", "mm", MM),
    "flow_scale": Source(later("flow scale"), "u_flow_scale_percent", "%", 0.01),
    "pipe_friction": Source(later("subtracted friction"), "u_pipe_friction_percent", "%", 0.01, assumed=0.03),
    SCATTER: Source(later("scatter")),
}


class InputUncertainty(Document):
    source: str
    u: float = Field(description="Standard uncertainty of one reading.")
    unit: str
    assumed: bool = Field(description="The user stated none, so this is a default.")


class Instruments:
    def __init__(self, options: Options, fluid: Fluid, entries: Iterable[RawNumber]) -> None:
        self.options, self._fluid = options, fluid
        self._usual_kg_m3 = fluid.at(DEFAULT_TEMPERATURE_C).density_kg_m3 if fluid.gas else 1000.0
        self.inputs: dict[str, InputUncertainty] = {}
        self._largest: dict[str, float] = {}
        self._made: dict[str, Uncertain] = {}
        self._uses: Counter[str] = Counter()
        for entry in (part for whole in entries for part in whole.inputs.values() or [whole]):
            if source := _source_of(entry):
                size = abs(entry.mean) * _to_source_unit(entry, self._usual_kg_m3)
                self._largest[source] = max(size, self._largest.get(source, 0.0))

    @property
    def states_timed_flow(self) -> bool:
        """u(Q) is given for a flow that is timed, and then stands for the errors of volume and time."""
        own = self.options.u_volume_l, self.options.u_time_s
        return "volume" in self._largest and self.options.u_flow_l_h is not None and own == (None, None)

    def unused_options(self) -> list[str]:
        used = {*self.inputs, *(["height"] if "pressure" in self.inputs else [])}
        return [
            about.option
            for source, about in SOURCES.items()
            if source not in used and getattr(self.options, about.option, None)
        ]

    def standard(self, source: str, assumed: float | None = None) -> float:
        """The standard uncertainty of an input in SI, noted in `inputs` for the result."""
        about = SOURCES[source]
        stated = getattr(self.options, about.option, None)
        if stated is None and source == "pressure" and self.options.u_height_mm is not None:
            stated = self.options.u_height_mm * MM * CONVENTIONAL_WATER_PA_M
        if stated is None and source in ("volume", "time") and self.states_timed_flow:
            return 0.0
        default = assumed or about.assumed or about.assumed_share * self._largest.get(source, 0.0)
        u: float = default if stated is None else stated * about.factor
        if source not in self.inputs and (u or stated is not None):
            self.inputs[source] = InputUncertainty(
                source=source, u=u / about.factor, unit=about.unit, assumed=stated is None
            )
        return u

    def systematic(self, source: str, name: str, assumed: float | None = None) -> Uncertain:
        """An error of mean zero that is the same wherever this name is used."""
        if name not in self._made:
            self._made[name] = uncertain(
                0.0, self.standard(source, assumed), Error(name, source, shared=True)
            )
        return self._made[name]

    def quantity(self, entry: RawNumber, density_kg_m3: float, *, shared: bool) -> Uncertain:
        """The mean of the repeats, less its zero offset, in SI; a head in metres of the flowing water."""
        as_read = self._worked_out(entry, shared=shared) if entry.inputs else entry.mean
        reading = as_read - self.options.zero.get(entry.column.key, 0.0)
        if (source := _source_of(entry)) is None:
            return reading * entry.unit.factor + entry.unit.offset
        # A formula's inputs carry its errors, unless the user states that of its result.
        is_stated = getattr(self.options, SOURCES[source].option, None) is not None
        if not entry.inputs or (is_stated and source not in map(_source_of, entry.inputs.values())):
            name = entry.cells[0].address + (f" {entry.column.key}" if entry.formula else "")
            self._uses[name] += 1  # one written flow may head several runs, each set anew
            name = name if self._uses[name] == 1 else f"{name} #{self._uses[name]}"
            reading = reading + self._error(entry, name, density_kg_m3, shared=shared)
        return reading * _to_source_unit(entry, density_kg_m3) * self._to_dimension(entry, density_kg_m3)

    def _worked_out(self, entry: RawNumber, *, shared: bool) -> Uncertain:
        """A cell has one error, however many formulas and runs read it."""
        values = {}
        for reference, part in entry.inputs.items():
            name = f"{part.cells[0].address} in a formula"
            if name not in self._made:
                self._made[name] = self._error(part, name, self._usual_kg_m3, shared=shared)
            values[reference] = part.mean + self._made[name]
        assert entry.formula is not None
        try:
            value = entry.formula.value(values.__getitem__)
            return value if math.isfinite(standard(value)) else entry.mean
        except (ArithmeticError, ValueError):  # it has a value here, but no slope
            return entry.mean

    def _error(self, entry: RawNumber, name: str, density_kg_m3: float, *, shared: bool) -> Uncertain:
        """Of the mean of the repeats, in the column's unit."""
        if (source := _source_of(entry)) is None:
            return 0.0
        count, u = len(entry.numbers), self.u_as_read(entry, density_kg_m3)
        spread = statistics.stdev(entry.numbers) if count > 1 else 0.0
        # Repeats that all read alike share one rounding error, which does not average out.
        u_mean = max(u, spread) / math.sqrt(count) if spread else u
        error = Error(
            name=name,
            source=source,
            shared=shared,
            assumed=bool(u) and self.inputs[source].assumed,
            dof=count - 1 if spread > u else math.inf,
            key=entry.column.key,
            u_as_read=u_mean,
        )
        return uncertain(0.0, u_mean, error)

    def size(self, entry: RawNumber) -> float:
        """Roughly what `quantity` gives, before any zero offset, for comparing two columns."""
        density_kg_m3 = self._usual_kg_m3
        return entry.mean * _to_source_unit(entry, density_kg_m3) * self._to_dimension(entry, density_kg_m3)

    def u_as_read(self, entry: RawNumber, density_kg_m3: float | None = None) -> float:
        """The standard uncertainty of one reading, in its column's unit."""
        if (source := _source_of(entry)) is None:
            return 0.0
        if source == "signal":
            return self.standard(source) * abs(entry.mean)
        levels = 2 if entry.column.is_difference and source == "height" else 1
        return (
            self.standard(source)
            * math.sqrt(levels)
            / _to_source_unit(entry, density_kg_m3 or self._usual_kg_m3)
        )

    def manometer_of(self, entry: RawNumber) -> str:
        """water, mercury, other or gauge. A unit that names the liquid decides, except on a gauge's scale."""
        if entry.unit.kind == "pressure" or self.options.manometer == "gauge":
            return "gauge"
        # Columns of another liquid cannot be in mm of water, so that is a gauge's scale.
        is_scale = not self._fluid.gas and self._fluid.name != "water"
        by_unit = {"water_column": "gauge" if is_scale else "water", "mercury_column": "mercury"}
        usual = "other" if self.options.manometer_density_kg_m3 else "water"
        return by_unit.get(entry.unit.kind, self.options.manometer or usual)

    def _to_dimension(self, entry: RawNumber, density_kg_m3: float) -> float:
        if entry.column.dimension == "pressure":
            return scale_pa(entry.unit)
        manometer = self.manometer_of(entry)
        if entry.column.dimension != "head" or (manometer == "water" and not self._fluid.gas):
            return 1.0
        filling = self.options.manometer_density_kg_m3 if manometer == "other" else None
        pressures_pa = {"gauge": scale_pa(entry.unit), "mercury": mercury_under_liquid_pa(1.0, density_kg_m3)}
        in_u_tube_pa = u_tube_pa(1.0, filling or water(DEFAULT_TEMPERATURE_C).density_kg_m3, density_kg_m3)
        return head_of_pressure_m(pressures_pa.get(manometer, in_u_tube_pa), density_kg_m3)


def _source_of(entry: RawNumber) -> str | None:
    dimension = entry.column.dimension
    if dimension in ("head", "length", "pressure"):
        return "pressure" if entry.unit.kind == "pressure" else "height"
    return dimension if dimension in ("flow", "volume", "time", "force", "power", "signal") else None


def _to_source_unit(entry: RawNumber, density_kg_m3: float) -> float:
    """A mass on a scale stands for a volume of water, or for a force."""
    if entry.unit.kind not in ("mass", "mass_flow"):
        return entry.unit.factor
    return entry.unit.factor * (GRAVITY_M_S2 if entry.column.dimension == "force" else 1 / density_kg_m3)
