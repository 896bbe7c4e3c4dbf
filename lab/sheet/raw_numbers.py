"""The numbers of each run as they stand in the sheet, before any unit is converted."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...core import MM, MOST_PROBLEMS, InputError, Problems, quoted, tr
from ...core.number_parsing import Notation, parse_number
from ...physics.flow import circle_area_m2
from ...physics.liquids import WATER_RANGE_C
from ...sheets import Cell, Worksheet, fold
from ...sheets.units import Unit, parse_unit, ways_to_read
from ..options import Options
from .blocks import Block
from .columns import FLOW, TEMPERATURE, VELOCITY, WORDS_FOR_ZERO, Column
from .exclusions import Exclusions
from .headings import Heading, Vocabulary, series_name, series_title

_PLAUSIBLE = (1e-12, 1e9)
_FRACTION = re.compile(r"(?:(\d{1,2})(?: +|(?=[¼½¾])))?(?:(\d)/([1-9])|([¼½¾]))")  # of a turn
_WITH_UNIT = re.compile(r"([-+−]?[\d.,\s]*\d)\s*(\D.*)")
_MAY_STATE = re.compile(r"^[#\s]*[tw]|(?<=[,;.] )(?=(?:water )?temp)", re.IGNORECASE)
_STATED = re.compile(
    r"(?P<label>[^\d=:]{1,40}?)[\s=:]*(?P<number>\d{1,3}(?:[.,]\d+)?)\s*(?P<unit>[°º]? ?[CFK]|℃)?(?:\W.*)?"
)


@dataclass(frozen=True)
class RawNumber:
    """One quantity of one run: one number, or several repeats."""

    column: Column
    unit: Unit
    cells: list[Cell]
    numbers: list[float]

    @property
    def mean(self) -> float:
        return sum(self.numbers) / len(self.numbers)


@dataclass
class Line:
    number: int
    series: str
    temperature_c: float | None = None
    entries: dict[str, RawNumber] = field(default_factory=dict)


def cell_place(cell: Cell, key: str) -> str:
    return tr("{cell} ({key}, row {row})", cell=cell.where, key=key, row=cell.row + 1)


class EntryReader:
    def __init__(self, vocabulary: Vocabulary, options: Options) -> None:
        self.warnings = Problems()
        self.excluded: list[str] = []
        self._problems = Problems()
        self._exclusions = Exclusions(options.exclude, vocabulary.columns)
        self._area_m2 = circle_area_m2((options.velocity_bore_mm or 0.0) * MM)
        self._reads_temperature = options.temperature_c is None

    def read(self, blocks: list[Block]) -> list[Line]:
        lines: list[Line] = []
        for block in blocks:
            lines += self._lines(block, len(lines) + 1)
        if problems := [*dict.fromkeys(self._problems), *self._exclusions.problems()]:
            raise InputError(*problems[:MOST_PROBLEMS])
        return lines

    def _lines(self, block: Block, first_number: int) -> Iterator[Line]:
        series, temperature_c = block.series or "1", None
        stated = list(self._stated_temperatures(block)) if self._reads_temperature else []
        for number, at in enumerate(block.lines, first_number):
            # A series or a temperature is often written once, and holds for the runs that follow.
            for heading in block.used.get("series", [])[:1]:
                cell = block.view.cell(at, heading.index)
                series = series if cell.is_blank else series_name(cell.text)
            if "series" not in block.used:
                titles = (series_title(c) for c in block.view.lines[at] if isinstance(c, str) and len(c) > 5)
                series = next(filter(None, titles), series)
            line = Line(number, series)
            for key, headings in block.used.items():
                if key not in ("series", "temperature") and (
                    entry := self._entry(block, at, headings, number)
                ):
                    line.entries[entry.column.key] = entry
            if self._reads_temperature:
                temperature_c = self._own_temperature(block, at, number) or temperature_c
            row = block.view.cell(at, block.numeric_indices()[0]).row
            above = [value for stated_row, value in stated if stated_row <= row] or [v for _, v in stated[:1]]
            line.temperature_c = temperature_c or (above[-1] if above else None)
            yield line

    def _entry(self, block: Block, at: int, headings: list[Heading], point: int) -> RawNumber | None:
        column, unit = headings[0].column, headings[0].unit
        assert column is not None and unit is not None
        cells, numbers = [], []
        for cell in dict.fromkeys(block.view.cell(at, heading.index) for heading in headings):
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
        if column is VELOCITY:
            column, unit = FLOW, Unit("flow", unit.factor * self._area_m2, unit.text)
        return RawNumber(column, unit, cells, numbers) if numbers else None

    def _number(self, cell: Cell, key: str, unit: Unit) -> float | None:
        if fold(cell.text) in WORDS_FOR_ZERO:
            return 0.0
        if unit.kind == "other" and (turns := _FRACTION.fullmatch(cell.text)):
            part = unicodedata.numeric(turns[4]) if turns[4] else int(turns[2]) / int(turns[3])
            return int(turns[1] or 0) + part
        typed = _WITH_UNIT.fullmatch(cell.text[:60])
        if typed and typed[2] == "%":  # it reads as shown in an opening, and is no number anywhere else
            cell = cell if unit.kind == "other" else cell._replace(content=cell.text)
        elif typed and (typed[2] == unit.text or ((own := parse_unit(typed[2])) and own[:2] == unit[:2])):
            cell = cell._replace(content=typed[1])
        try:
            percent = cell.percent() if unit.kind == "other" else None
            number = cell.number() if percent is None else percent
        except InputError as error:
            self._problems += [p.at(cell_place(cell, key)) for p in error.problems]
            return None
        if number and not _PLAUSIBLE[0] <= abs(number) <= _PLAUSIBLE[1]:
            message = tr(
                "{text} cannot be a reading. Mend it, or leave the cell out.", text=quoted(cell.text)
            )
            self._problems.add("implausible", cell_place(cell, key), message)
            return None
        return number

    def _own_temperature(self, block: Block, at: int, point: int) -> float | None:
        headings = block.used.get("temperature")
        cell = block.view.cell(at, headings[0].index) if headings else None
        # Where runs go across, a title row shares its line with other words.
        if not headings or cell is None or (block.view.across and not cell.is_number):
            return None
        entry = self._entry(block, at, headings, point)
        return self._celsius(entry.mean, entry.unit, entry.cells[0]) if entry else None

    def _stated_temperatures(self, block: Block) -> Iterator[tuple[int, float]]:
        """'Temperature [°C] | 20' or 'Temperatura wody: 20 °C', anywhere outside the table, with its row."""
        sheet = block.view.sheet
        for row, contents in enumerate(sheet.rows):
            for column, content in enumerate(contents):
                if isinstance(content, str) and _MAY_STATE.search(content):
                    cell = sheet.cell(row, column)
                    if (found := _temperature_at(sheet, cell)) and (value := self._celsius(*found, cell)):
                        yield row, value

    def _celsius(self, number: float, unit: Unit, cell: Cell) -> float | None:
        value = number * unit.factor + unit.offset
        if WATER_RANGE_C[0] <= value <= WATER_RANGE_C[1]:
            return value
        message = tr(
            "Water at {value:.4g} °C is outside {low:g} to {high:g} °C. Mend it, or give --temperature-c.",
            value=value,
            low=WATER_RANGE_C[0],
            high=WATER_RANGE_C[1],
        )
        self._problems.add("implausible", cell.where, message)
        return None


def _temperature_at(sheet: Worksheet, cell: Cell) -> tuple[float, Unit] | None:
    """The figure is in the cell, beside it or below it. A run of numbers is a table, not a statement."""
    own = cell.text[max(found.start() for found in _MAY_STATE.finditer(cell.text)) :]
    beside = [sheet.cell(cell.row, column) for column in range(cell.column + 1, cell.column + 5)]
    below = [sheet.cell(row, cell.column) for row in (cell.row + 1, cell.row + 2)]
    for following in (beside, below):
        if all(other.is_number for other in following[:2]) or (following is below and not below[0].is_number):
            continue
        stated = _STATED.fullmatch(
            " ".join(filter(None, [own, *(c.text for c in following)]))[:120].lstrip("# ")
        )
        for name, written in ways_to_read(stated["label"]) if stated else ():
            if stated and fold(name) in TEMPERATURE.aliases:
                text = stated["unit"] or written or ("°C" if "temp" in fold(name) else "")
                if (unit := parse_unit(text)) and unit.kind == "temperature":
                    return parse_number(stated["number"], Notation(decimal=".,")) or 0.0, unit
    return None
