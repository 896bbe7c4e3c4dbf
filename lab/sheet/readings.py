"""A sheet as an experiment receives it: points of quantities in SI, with uncertainties and cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from ...core import L_H, MM, InputError, Problem, Problems, quoted, tr
from ...physics.flow import mean_velocity_m_s, reynolds_number
from ...physics.liquids import Liquid
from ..fluid import DEFAULT_TEMPERATURE_C, Fluid
from ..options import Options
from ..uncertainty import SCATTER, Error, Uncertain, nominal, uncertain
from .cross_checks import cross_check, read_running_meters
from .instruments import Instruments
from .raw_numbers import EntryReader, Line, RawNumber, cell_place
from .recognition import Understanding, check_count

_U_UNKNOWN_TEMPERATURE_K = 3.0
_MOST_OF_ONE_KIND = 30


@dataclass(eq=False)
class Point:
    """One run. `values` lacks what is empty or left out, and has `flow` if that can be worked out."""

    number: int
    series: str
    temperature_c: float
    liquid: Liquid
    viscosity_m2_s: Uncertain
    entries: dict[str, RawNumber]
    values: dict[str, Uncertain]
    scatter: Uncertain  # of mean 0 and u 1; fits use it for what the reading errors do not explain
    gauges: bool = False  # its pressures lack the heights of the taps
    element: str = ""
    figures: dict[str, float] = field(default_factory=dict)  # its own bore or length, in metres

    def own(self, key: str, given: float, unit: float = 1.0) -> float:
        """A bore or a length in `unit`: the run's own, or else the one given."""
        return round(self.figures[key] / unit, 9) if key in self.figures else given

    def has(self, *keys: str) -> bool:
        return all(key in self.values for key in keys)

    def drop_m(
        self, before: str = "h1", after: str = "h2", direct: str = "dp", fall_m: float = 0.0
    ) -> Uncertain | None:
        """h_before − h_after in metres of water, or the difference if the sheet gives that instead."""
        if self.has(before, after):
            drop = self.values[before] - self.values[after]
        elif (drop := self.values.get(direct)) is None:
            return None
        return drop + fall_m if self.gauges else drop

    def velocity_m_s(self, bore_m: Uncertain) -> Uncertain:
        return mean_velocity_m_s(self.values["flow"], bore_m)

    def reynolds(self, velocity_m_s: Uncertain, bore_m: Uncertain) -> Uncertain:
        # The flow is never negative here, and `uncertainties` has no abs().
        return velocity_m_s * reynolds_number(1.0, bore_m, self.viscosity_m2_s)

    def where(self, *keys: str) -> str:
        """The cells of these readings, or of all."""
        entries = [self.entries[key] for key in keys or self.entries if key in self.entries]
        if len(entries) == 1:
            return cell_place(entries[0].cells[0], entries[0].column.key)
        cells = ", ".join(f"{entry.cells[0].address} ({entry.column.key})" for entry in entries)
        return ", ".join(filter(None, (entries[0].cells[0].sheet.file_name, cells))) if entries else ""


@dataclass
class Ranges:
    """What the instruments can show."""

    flow_l_h: tuple[float, float] | None = None
    height_mm: tuple[float, float] | None = None


class Readings:
    """`warn` adds to the warnings that the result will carry."""

    def __init__(
        self, understood: Understanding, options: Options, *, zero_row: bool, by_element: bool
    ) -> None:
        self.fluid = Fluid(options)
        meters = [note for block in understood.blocks for note in read_running_meters(block)]
        reader = EntryReader(understood, options, self.fluid, by_element=by_element)
        lines = reader.read()
        check_count(understood.workbook.name, series=len({line.series for line in lines}))
        self.options, self.lines, self.excluded = options, lines, list(dict.fromkeys(reader.excluded))
        self.blocks, sheet = understood.blocks, understood.sheet
        self.sheet = sheet.model_copy(update={"synthetic": sheet.synthetic or options.synthetic})
        self._warnings = Problems(understood.warnings + meters + reader.warnings)
        entries = [entry for line in lines for entry in line.entries.values()]
        self.instruments = Instruments(options, self.fluid, entries)
        self._warnings += (w for block in understood.blocks for w in cross_check(block, self.instruments))
        self.manometers = sorted(
            {self.instruments.manometer_of(e) for e in entries if e.column.dimension == "head"}
        )
        stated = [line.temperature_c for line in lines if line.temperature_c is not None]
        given = [] if options.temperature_c is None else [options.temperature_c]
        self.temperature_source: Literal["option", "sheet", "default"] = (
            "option" if given else "sheet" if stated else "default"
        )
        self._usual_c = [*given, *stated, DEFAULT_TEMPERATURE_C][0]
        if self.fluid.name == "liquid" and not options.viscosity_pa_s:
            message = tr("The viscosity is not given, so Re is worked out with that of water.")
            self.warn("viscosity-assumed", "--viscosity-pa-s", message)
        at_rest = {line.number for line in lines if zero_row and self._is_at_rest(line)}
        points = [self._point(line, shared=line.number in at_rest) for line in lines if line.entries]
        self.points = [point for point in points if point.number not in at_rest]
        self.check_ranges(Ranges())
        self.zero_points = self._subtract_zeros([point for point in points if point.number in at_rest])

    @property
    def warnings(self) -> list[Problem]:
        """Without repeats, and with a long run of one kind cut short."""
        by_code: dict[str, list[Problem]] = {}
        for warning in {(w.code, w.where, w.message): w for w in self._warnings}.values():
            by_code.setdefault(warning.code, []).append(warning)
        for code, same in by_code.items():
            if len(same) > _MOST_OF_ONE_KIND:
                rest = same[_MOST_OF_ONE_KIND:]
                message = tr("The same holds in {count} more places, from here on.", count=len(rest))
                same[_MOST_OF_ONE_KIND:] = [Problem(code=code, where=rest[0].where, message=message)]
        return [warning for same in by_code.values() for warning in same]

    def warn(self, code: str, where: str, message: str) -> None:
        self._warnings.add(code, where, message)

    def doubt(self, *problems: Problem) -> None:
        """A `Question` among the warnings puts the whole result in doubt."""
        self._warnings += problems

    def warn_not_positive(self, point: Point, key: str) -> None:
        message = tr("This must be above zero, so the point is not used. Mend the reading.")
        self.warn("impossible-reading", point.where(key), message)

    def require(self, usable: Sequence[object], least: int = 1) -> None:
        """Stop unless there are enough usable points; the warnings so far say what became of the others."""
        if len(usable) < least:
            message = tr(
                "Too few complete points: {count} found, {least} needed. Fill in the missing readings.",
                count=len(usable),
                least=least,
            )
            raise InputError(
                Problem(code="too-few-points", where=self.sheet.file, message=message), *self.warnings
            )

    def flowing(self, *keys: str) -> list[Point]:
        """The points at which water flows and these readings are there."""
        return [
            point for point in self.points if point.has("flow", *keys) and nominal(point.values["flow"]) > 0
        ]

    def drops_m(self, fall_m: float = 0.0) -> list[tuple[Point, Uncertain]]:
        """The flowing points with h1 − h2 or Δh. One that shows no drop is named and left out."""
        drops = [
            (point, drop) for point in self.flowing() if (drop := point.drop_m(fall_m=fall_m)) is not None
        ]
        for point in (point for point, drop in drops if nominal(drop) <= 0):
            message = tr(
                "The pressure does not fall here, so the point gives no coefficient and is not used. "
                "Check the readings and the order of the taps."
            )
            self.warn("impossible-coefficient", point.where("h1", "h2", "dp"), message)
        usable = [(point, drop) for point, drop in drops if nominal(drop) > 0]
        self.require(usable)
        return usable

    def bore_m(self, bore_mm: float) -> Uncertain:
        """Pieces of one bore are taken to be of one tube, and so share its error."""
        return bore_mm * MM + self.instruments.systematic("bore", f"bore {bore_mm:g} mm")

    def length_m(self, length_m: float, name: str = "") -> Uncertain:
        return length_m + self.instruments.systematic("length", f"length {name}".strip())

    def check_ranges(self, ranges: Ranges) -> None:
        """The options' limits outrank these."""
        flow_limit, height_limit = self.options.flow_limit_l_h, self.options.height_limit_mm
        flows = (0.0, flow_limit) if flow_limit else ranges.flow_l_h
        heights = (-height_limit, height_limit) if height_limit else ranges.height_mm
        for entry in (entry for line in self.lines for entry in line.entries.values()):
            if entry.unit.kind == "flow" and flows:
                self._check_range(entry, flows, L_H, "L/h")
            elif entry.column.dimension == "head" and entry.unit.kind != "pressure" and heights:
                self._check_range(entry, heights, MM, "mm")

    def _check_range(self, entry: RawNumber, limits: tuple[float, float], factor: float, unit: str) -> None:
        for cell, number in entry.by_cell:
            if number and not limits[0] <= round(number * entry.unit.factor / factor, 6) <= limits[1]:
                message = tr(
                    "{text} is beyond the instrument's range of {low:g} to {high:g} {unit}. "
                    "Check it, or leave it out with --exclude {cell}.",
                    text=quoted(cell.text),
                    low=limits[0],
                    high=limits[1],
                    unit=unit,
                    cell=cell.address,
                )
                self.warn("beyond-range", cell_place(cell, entry.column.key), message)

    def _is_at_rest(self, line: Line) -> bool:
        amounts = [(key, line.entries[key].mean) for key in ("flow", "volume") if key in line.entries]
        return any(mean == self.options.zero.get(key, 0.0) for key, mean in amounts)

    def _point(self, line: Line, *, shared: bool) -> Point:
        temperature_c = line.figures.get("temperature", self._usual_c)
        liquid = self.fluid.at(temperature_c, line.figures.get("density"))
        values = {
            key: self.instruments.quantity(entry, liquid.density_kg_m3, shared=shared)
            for key, entry in line.entries.items()
        }
        scatter = uncertain(0.0, 1.0, Error(f"scatter {line.number}", SCATTER))
        heads = [entry for entry in line.entries.values() if entry.column.dimension == "head"]
        gauges = any(self.instruments.manometer_of(entry) == "gauge" for entry in heads)
        viscosity = self._viscosity_m2_s(temperature_c, liquid)
        point = Point(
            line.number, line.series, temperature_c, liquid, viscosity, line.entries, values, scatter, gauges
        )
        point.element, point.figures = line.element, line.figures
        self._work_out_flow(point)
        return point

    def _viscosity_m2_s(self, temperature_c: float, liquid: Liquid) -> Uncertain:
        low_c = min(temperature_c, self.fluid.range_c[1] - 0.1)
        low, high = (self.fluid.at(at_c).kinematic_viscosity_m2_s for at_c in (low_c, low_c + 0.1))
        assumed = _U_UNKNOWN_TEMPERATURE_K if self.temperature_source == "default" else None
        error = self.instruments.systematic("temperature", "temperature", assumed)
        return liquid.kinematic_viscosity_m2_s + (high - low) / 0.1 * error

    def _work_out_flow(self, point: Point) -> None:
        values = point.values
        signs = {key: nominal(values[key]) for key in ("flow", "volume") if key in values}
        wrong: list[str] = [key for key, value in signs.items() if value < 0]
        if signs.get("volume", 0) > 0 and "time" in values and nominal(values["time"]) <= 0:
            wrong.append("time")
        for key in wrong:
            self.warn_not_positive(point, key)
            del values[key]
        if point.has("volume", "time") or signs.get("volume") == 0:
            values["flow"] = values["volume"] / values["time"] if signs["volume"] else 0.0
            if signs["volume"] and self.instruments.states_timed_flow:
                error = Error(f"flow {point.number}", "flow", key="time")
                values["flow"] += uncertain(0.0, self.instruments.standard("flow"), error)
        if "flow" in values:
            values["flow"] = values["flow"] * (1 + self.instruments.systematic("flow_scale", "flow scale"))

    def _subtract_zeros(self, at_rest: list[Point]) -> list[int]:
        """Readings at no flow are the zeros of their series, or of every series that has none of its own."""
        heads = [_heads_of(point) for point in self.points]
        # Two instruments have a zero each.
        wanted = {
            (key, unit)
            for same in heads
            for key, unit in same
            if all(dict(h).get(key, unit) == unit for h in heads)
        }
        complete = [point for point in at_rest if _heads_of(point) and wanted <= _heads_of(point)]
        for point in (point for point in at_rest if point not in complete and any(heads)):
            message = tr("The readings at no flow are incomplete, so they are not used as zeros.")
            self.warn("zero-not-used", point.where("flow", "volume"), message)
        for point in self.points if complete else ():
            own = [zero for zero in complete if (zero.series, zero.element) == (point.series, point.element)]
            zeros = own or [zero for zero in complete if zero.series == point.series] or complete
            for head in _heads_of(point):
                if same := [zero.values[head[0]] for zero in zeros if head in _heads_of(zero)]:
                    point.gauges = False  # at rest they already showed the heights of the taps
                    point.values[head[0]] = point.values[head[0]] - sum(same) / len(same)
        return [point.number for point in complete]


def _heads_of(point: Point) -> set[tuple[str, str]]:
    """Each head's key with its kind of unit, which tells one instrument from another."""
    return {(key, e.unit.kind) for key, e in point.entries.items() if e.column.dimension == "head"}
