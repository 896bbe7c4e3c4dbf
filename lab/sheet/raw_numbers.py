"""The numbers of each run as they stand in the sheet, before any unit is converted."""

import math
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...core import HOUR, MM, MOST_PROBLEMS, InputError, Problems, quoted, tr
from ...core.quantities.typed import split_unit
from ...physics.constants import ZERO_CELSIUS_K
from ...physics.flow import circle_area_m2
from ...sheets import Cell, fold
from ...sheets.records import RUNNING_NUMBERS
from ...sheets.units import Unit, parse_unit
from ..fluid import DENSEST_GAS_KG_M3, Fluid
from ..formulas import Formula, Reference
from ..options import Options
from ..questions import choice, question
from ..uncertainty import nominal
from . import words
from .blocks import Block
from .columns import ELEMENT, FLOW, SETTINGS, VELOCITY, WORDS_FOR_ZERO, Column
from .headings import ASSUMED_CELSIUS, STOPWATCH, Heading, series_name, series_title
from .recognition import Understanding
from .statements import Statement, governing
from .units import dimension_of, has_seconds_as_decimals, is_clock, unit_of

_PLAUSIBLE = (1e-12, 1e9)
_FRACTION = re.compile(r"(?:(\d{1,2})(?: +|(?=[¼½¾])))?(?:(\d)/([1-9])|([¼½¾]))")  # of a turn
_FIGURES = ("temperature", "density", "bore", "outlet_bore", "length")
_LIMITS = {"density": (0.01, 25_000), "bore": (5e-4, 10), "outlet_bore": (5e-4, 10), "length": (1e-3, 1e4)}
_SET_BY_HAND = ("opening", "volume")  # and so often the same for several runs
_KELVINS = (274.15, 373.15)
_AS_WRITTEN = Unit("other", 1.0, "")


@dataclass(frozen=True)
class RawNumber:
    """One quantity of one run: one number, or several repeats."""

    column: Column
    unit: Unit
    cells: list[Cell]
    numbers: list[float]
    formula: Formula | None = None
    inputs: "dict[Reference, RawNumber]" = field(default_factory=dict)  # what the formula read

    @property
    def by_cell(self) -> Iterator[tuple[Cell, float]]:
        """A formula's one number goes with the first cell that it read."""
        return zip(self.cells, self.numbers, strict=False)

    @property
    def mean(self) -> float:
        return sum(self.numbers) / len(self.numbers)


@dataclass
class Line:
    number: int
    series: str
    element: str = ""  # the fitting that the run was taken on
    figures: dict[str, float] = field(default_factory=dict)  # its own temperature, density, bore or length
    entries: dict[str, RawNumber] = field(default_factory=dict)

    @property
    def temperature_c(self) -> float | None:
        return self.figures.get("temperature")


def cell_place(cell: Cell, key: str) -> str:
    return tr("{cell} ({key}, row {row})", cell=cell.where, key=key, row=cell.row + 1)


class EntryReader:
    def __init__(
        self, understood: Understanding, options: Options, fluid: Fluid, *, by_element: bool
    ) -> None:
        self.warnings = Problems()
        self.excluded: list[str] = []
        self._problems = Problems()
        self._understood, self._options, self._fluid = understood, options, fluid
        self._exclusions, self._by_element = understood.exclusions, by_element

    def read(self) -> list[Line]:
        lines: list[Line] = []
        for block in self._understood.blocks:
            lines += self._lines(block, len(lines) + 1)
        if problems := [*{str(p): p for p in self._problems}.values(), *self._exclusions.problems()]:
            raise InputError(*problems[:MOST_PROBLEMS])
        return lines

    def _lines(self, block: Block, first_number: int) -> Iterator[Line]:
        if self._by_element and "element" not in block.used:
            block.used |= _names_of_fittings(block)
        stated = self._statements(block)
        # A series, a name or a figure is often written once, and holds for the runs that follow.
        series, element = block.series or "1", ""
        written: dict[str, float] = {}
        holding = self._holding(block)
        for number, at in enumerate(block.lines, first_number):
            series = self._series(block, at) or series
            for heading in block.used.get("element", [])[:1]:
                cell = block.view.cell(at, heading.index)
                element = element if cell.is_blank else cell.text[:100]
            written |= dict(self._written_figures(block, at, number))
            row = block.view.cell(at, block.numeric_indices()[0]).row
            above = {key: statement for key, same in stated.items() if (statement := governing(same, row))}
            line = Line(number, series, element, dict(self._stated_figures(above, written)) | written)
            for key, headings in block.ways_at(at).items():
                if key not in SETTINGS and (
                    entry := self._entry(block, holding.get((key, at), at), headings, number, above.get(key))
                ):
                    entry = self._as_flow(entry, line) if entry.column is VELOCITY else entry
                    line.entries[entry.column.key] = entry
            yield line

    def _holding(self, block: Block) -> dict[tuple[str, int], int]:
        """By key and line, the line that holds a setting which is written once for several runs."""
        holding: dict[tuple[str, int], int] = {}
        for key in (key for key in _SET_BY_HAND if len(block.used.get(key, ())) == 1):
            [heading] = block.used[key]
            lines = [
                at for at in block.lines if heading.index >= 0 and heading in block.ways_at(at).get(key, ())
            ]
            filled = [at for at in lines if not block.view.cell(at, heading.index).is_blank]
            if filled and filled[0] == lines[0] and len(filled) <= len(lines) / 2:
                holding |= {(key, at): filled[bisect_right(filled, at) - 1] for at in lines}
                message = tr(
                    "{header} is not written for every run, so each figure holds until the next.",
                    header=quoted(heading.text or heading.place),
                )
                self.warnings.add("written-once", block.view.where_index(heading.index), message, "note")
        return holding

    def _series(self, block: Block, at: int) -> str | None:
        for heading in block.used.get("series", [])[:1]:
            cell = block.view.cell(at, heading.index)
            return None if cell.is_blank else series_name(cell.text)
        titles = (series_title(c) for c in block.view.lines[at] if isinstance(c, str) and len(c) > 5)
        return next(filter(None, titles), None)

    def _statements(self, block: Block) -> dict[str, list[Statement]]:
        """Those that hold for the runs below them. One figure for the whole sheet is an option by now."""
        by_key: dict[str, list[Statement]] = {}
        every = [statement for statement in self._understood.statements if statement.unit]
        for statement in (s for s in every if s.cells[0].sheet.name == block.view.sheet.name):
            by_key.setdefault(statement.key, []).append(statement)
        other = words.WATER if self._fluid.gas else words.GASES["air"]
        temperatures = [s for s in by_key.pop("temperature", ()) if not other.search(words.plain(s.label))]
        constants = {key for key, same in block.used.items() if same[0].constant}
        by_key = {k: same for k, same in by_key.items() if k in constants or self._understood.reads_by_run(k)}
        return by_key | ({"temperature": temperatures} if self._options.temperature_c is None else {})

    def _stated_figures(
        self, above: dict[str, Statement], written: dict[str, float]
    ) -> Iterator[tuple[str, float]]:
        for key, statement in above.items():
            if key in _FIGURES and key not in written and statement.unit:
                value = self._figure(key, statement.number, statement.unit, statement.cells[0])
                if value is not None:
                    self._understood.honour(statement.text, *statement.cells)
                    yield key, value

    def _written_figures(self, block: Block, at: int, point: int) -> Iterator[tuple[str, float]]:
        for key in (key for key in _FIGURES if key in block.used):
            headings = block.used[key]
            # Where runs go across, a title row shares its line with other words.
            is_title = block.view.across and not block.view.cell(at, max(headings[0].index, 0)).is_number
            if is_title or (key == "temperature" and self._options.temperature_c is not None):
                continue
            entry = self._entry(block, at, headings, point)
            if (
                entry
                and (value := self._figure(key, entry.mean, entry.unit, entry.cells[0], headings[0]))
                is not None
            ):
                yield key, value

    def _figure(
        self, key: str, number: float, unit: Unit, cell: Cell, heading: Heading | None = None
    ) -> float | None:
        value = number * unit.factor + unit.offset
        if key == "temperature":
            return self._celsius(value, unit, cell, heading)
        if key == "density" and (value < DENSEST_GAS_KG_M3) != bool(self._fluid.gas):
            message = tr("This density is not that of the fluid that flows, so it is not used.")
            self.warnings.add("statement-not-used", cell.where, message)
            return None
        if not _LIMITS[key][0] <= value <= _LIMITS[key][1]:
            self._refuse(cell, key)
        return value

    def _celsius(self, value: float, unit: Unit, cell: Cell, heading: Heading | None) -> float | None:
        if unit is ASSUMED_CELSIUS and _KELVINS[0] <= value <= _KELVINS[1]:
            message = tr("The temperature has no unit. By its size it is read in kelvins.")
            self.warnings.add("unit-assumed", heading.text if heading else cell.where, message, "note")
            return value - ZERO_CELSIUS_K
        if outside := self._fluid.outside_range(value):
            choices = [
                choice(
                    tr("{headers} in {unit}", headers=quoted(heading.text), unit=u), unit={"temperature": u}
                )
                for u in ("K", "°F")
                if heading
            ]
            self._problems.append(question("implausible", cell.where, outside, *choices))
            return None
        return value

    def _as_flow(self, entry: RawNumber, line: Line) -> RawNumber:
        own = [line.figures[key] for key in ("bore", "outlet_bore") if key in line.figures]
        area_m2 = circle_area_m2(min(own, default=(self._options.velocity_bore_mm or 0.0) * MM))
        return replace(entry, column=FLOW, unit=Unit("flow", entry.unit.factor * area_m2, entry.unit.text))

    def _entry(
        self, block: Block, at: int, headings: list[Heading], point: int, stated: Statement | None = None
    ) -> RawNumber | None:
        column, unit = headings[0].column, headings[0].unit
        assert column is not None and unit is not None
        if headings[0].constant and stated and stated.figure and stated.unit:
            self._understood.honour(stated.text, *stated.cells)
            return RawNumber(column, stated.unit, [stated.figure], [stated.number])
        if formula := headings[0].formula:
            return self._computed(block, at, RawNumber(column, unit, [], [], formula), point)
        cells = dict.fromkeys(block.view.cell(at, heading.index) for heading in headings)
        return self._read(list(cells), column, unit, point)

    def _read(self, every: list[Cell], column: Column, unit: Unit, point: int) -> RawNumber | None:
        cells, numbers = [], []
        for cell in every:
            if self._exclusions.covers(cell, point):
                self.excluded.append(f"{cell.address} ({column.key})")
            elif cell.is_blank and not column.written_once:
                message = tr("The reading is missing. Whatever needs it has one reading fewer.")
                self.warnings.add("missing-reading", cell_place(cell, column.key), message)
            elif (number := self._number(cell, column.key, unit)) is not None:
                cells.append(cell)
                numbers.append(number)
        if unit.kind == "other" and any(cell.text.endswith("%") for cell in cells):
            unit = unit._replace(text="%")
        elif is_clock(unit.text):
            unit = unit._replace(text="s")
        return RawNumber(column, unit, cells, numbers) if numbers else None

    def _computed(self, block: Block, at: int, blank: RawNumber, point: int) -> RawNumber | None:
        formula, inputs = blank.formula, {}
        assert formula is not None
        self._check_rows(block, formula)
        for reference in formula.references:
            if not (entry := self._input(block, at, reference, blank.column, point)):
                return None
            inputs[reference] = entry
        cells = [entry.cells[0] for entry in inputs.values()] or [
            block.view.cell(at, block.numeric_indices()[0])
        ]
        try:
            number = nominal(formula.value(lambda reference: inputs[reference].mean))
        except (ArithmeticError, ValueError):
            number = math.nan
        if number and not _PLAUSIBLE[0] <= abs(number) <= _PLAUSIBLE[1]:
            message = tr(
                "{formula} has no usable value here. Mend the reading, "
                "or leave it out with --exclude {cell}.",
                formula=quoted(formula.text),
                cell=cells[0].address,
            )
            self._problems.add("bad-formula", cells[0].where, message)
            return None
        return replace(blank, cells=list(dict.fromkeys(cells)), numbers=[number], inputs=inputs)

    def _check_rows(self, block: Block, formula: Formula) -> None:
        by_run = [reference for reference in formula.references if block.index_of(reference) is not None]
        if len({r.column if block.view.across else r.row for r in by_run} - {None}) > 1:
            message = tr(
                "{formula} names several runs. Write prev(B) for the run before, or $B$2 for one fixed cell.",
                formula=quoted(formula.text),
            )
            raise InputError.of("bad-formula", "--formula", message)

    def _input(
        self, block: Block, at: int, reference: Reference, target: Column, point: int
    ) -> RawNumber | None:
        """A formula's input is a reading of whatever its own unit measures."""
        index = block.index_of(reference)
        if index is None:
            sheet = next(s for s in self._understood.workbook.worksheets if s.name == block.view.sheet.name)
            cell = sheet.cell(reference.row or 0, reference.column or 0)
            self._understood.honour(cell.text, cell)
            return self._read([cell], Column(target.key, "number", "", ""), _AS_WRITTEN, 0)
        run = block.lines.index(at) - reference.back
        if run < 0:
            return None
        heading = next((h for h in block.headings if h.index == index), Heading(index, "", ""))
        dimension = dimension_of(heading.unit_text)
        is_difference = bool(heading.column and heading.column.is_difference)
        unit = (dimension and unit_of(dimension, heading.unit_text)) or _AS_WRITTEN._replace(
            text=heading.unit_text
        )
        column = Column(target.key, dimension or "signal", "", "", "", "", is_difference, target.written_once)
        return self._read(
            [block.view.cell(block.lines[run], index)], column, unit, 0 if reference.back else point
        )

    def _number(self, cell: Cell, key: str, unit: Unit) -> float | None:
        if fold(cell.text) in WORDS_FOR_ZERO:
            return 0.0
        if unit.kind == "other" and (turns := _FRACTION.fullmatch(cell.text)):
            part = unicodedata.numeric(turns[4]) if turns[4] else int(turns[2]) / int(turns[3])
            return int(turns[1] or 0) + part
        if unit.kind == "time" and (clock := STOPWATCH.fullmatch(cell.text[:30])):
            hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in clock.groups())
            # Under a header in hours, 1:30 is an hour and a half.
            scale = 60 if unit.factor >= HOUR and clock[1] is None else 1
            return (hours * HOUR + minutes * 60 + seconds) * scale / unit.factor
        (figure, typed), own = split_unit(cell.text), unit
        if typed == "%":  # it reads as shown in an opening, and is no number anywhere else
            cell = cell if unit.kind == "other" else cell._replace(content=cell.text)
        elif typed:
            named = unit if typed == unit.text else parse_unit(typed)
            if named and (named.kind, named.offset) == (unit.kind, unit.offset):
                cell, own = cell._replace(content=figure), named
        try:
            percent = cell.percent() if unit.kind == "other" else None
            number = cell.number() if percent is None else percent
        except InputError as error:
            self._problems += [p.at(cell_place(cell, key)) for p in error.problems]
            return None
        if number and has_seconds_as_decimals(own.text):
            minutes, seconds = divmod(round(100 * number, 6), 100)
            number = 60 * minutes + seconds if seconds < 60 else math.nan
        if number and not _PLAUSIBLE[0] <= abs(number) <= _PLAUSIBLE[1]:
            self._refuse(cell, key)
            return None
        return number and number * (own.factor / unit.factor)

    def _refuse(self, cell: Cell, key: str) -> None:
        message = tr("{text} cannot be a reading. Mend it, or leave the cell out.", text=quoted(cell.text))
        self._problems.add("implausible", cell_place(cell, key), message)


def _names_of_fittings(block: Block) -> dict[str, list[Heading]]:
    """A column of different words names the fittings, whatever its header. Remarks leave gaps."""
    for heading in (heading for heading in block.headings if not heading.column):
        texts = [block.view.cell(line, heading.index).text for line in block.lines]
        names = {re.sub(r"[\W\d]", "", text).casefold() for text in texts if text}
        is_other = words.NO_PART.search(words.plain(heading.text)) or fold(
            heading.text
        ) in RUNNING_NUMBERS - {""}
        is_numbering = all(series_name(name).isdigit() for name in names)
        leads = heading.index < min(block.numeric_indices())
        is_whole = texts[0] if leads else heading.text and all(text[:1].isalpha() for text in texts)
        if is_whole and len(names) > 1 and all(names) and not (is_other or is_numbering):
            block.headings[block.headings.index(heading)] = named = replace(
                heading, column=ELEMENT, unit=_AS_WRITTEN
            )
            return {"element": [named]}
    return {}
