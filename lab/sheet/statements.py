"""What a sheet states outside its tables: 'Density [kg/m³] | 1.2', 'D = 16 mm', 'Team: 3'."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...core.number_parsing import Notation, NumberError, looks_like_number, parse_number
from ...sheets import Cell, Worksheet, fold
from ...sheets.units import Unit
from . import words
from .columns import AS_WRITTEN, BORE, DENSITY, LENGTH, SETTINGS, TEMPERATURE, Column
from .headings import ASSUMED_CELSIUS, series_title
from .units import dimension_of, names_and_units, unit_of

CLAUSE_END = re.compile(r"[;\n]|(?:, |\. (?=[A-ZĄ-Ż]))(?![^(\[]*[)\]])")
FILLING = Column("manometer_density", "density", "ρ", "kg/m³")
_VISCOSITIES = (Column("viscosity", "viscosity", "μ", "Pa·s"), Column("kinematic", "kinematic", "ν", "m²/s"))
_CARD = {
    fold(name): key
    for key, names in (("team", words.TEAM), ("date", words.DATE))
    for name in names.split(",")
}
_FIGURE = re.compile(
    r"(?P<label>[^=:]*?[^\s=:])(?P<sign>\s*[=:]\s*|\s+|(?<=[øØ⌀]))(?:\((?=[^()]*±))?"
    r"(?P<number>[-−+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?)(?![\d^:]|[-./]\d)(?:\s*±\s*\d[\d.,]*\)?)?"
    r"\s*(?P<unit>(?:[x×*·]\s*10\S+\s*)?[°º]? ?[^\s\d=:.,][^\s=:]*(?!\S|\s*[=:]))?"
)
_CELSIUS = re.compile(r"(?<=[\d)])\s*(?:st|stopni\w*|deg\w*)\.?\s*C(?:els\w+)?\b", re.IGNORECASE)
_DEGREES = re.compile(r"[°º]|st|stopni\w*|deg\w*|")
_PROPERTY = re.compile(r"densi[td]|gestos|dichte")
_RELATIVE = re.compile(
    r"specific gravity|relative density|gestosc wzgledna|densi\w+ relativ|relative dichte|"
    r"относительная плотность|\bs\.?g\b"
)
_HOLDS_A_NUMBER = re.compile(r"^[-−~]?\d|\s\d[\d.,]*\s?[cm]?m\b")  # as a reading or a fitting's name
_NAME = re.compile(r"(?:[A-ZĄ-Ż][^\W\d]*[.\-]? ?){1,4}")
_QUALIFIERS = (
    *(words.WATER, words.GLYCOL, words.GASES["air"], words.OTHER_LIQUID),
    *(words.CONSTANT, words.PIPE, words.FILLERS),
)
_LONGEST = 200
_REACH = 4  # cells to the right of a label


@dataclass(frozen=True)
class Statement:
    key: str  # a column's key, 'team', 'date' or 'words'; empty where the label is not known
    cells: tuple[Cell, ...]
    text: str
    label: str = ""
    figure: Cell | None = None  # its content is the number alone
    unit: Unit | None = None
    unit_text: str = ""
    is_whole: bool = True  # its cells hold nothing else

    @property
    def number(self) -> float:
        return float(self.figure.content) if self.figure else 0.0

    @property
    def has_tolerance(self) -> bool:
        return "±" in self.text

    @property
    def value(self) -> float | None:
        """In SI, where its unit is known."""
        return self.unit and self.number * self.unit.factor + self.unit.offset


def statements_in(sheet: Worksheet, columns: Mapping[str, Column]) -> Iterator[Statement]:
    for row, contents in enumerate(sheet.rows):
        for at, content in enumerate(contents):
            if isinstance(content, str) and 0 < len(content) <= _LONGEST and not looks_like_number(content):
                cell = sheet.cell(row, at)
                found = _of_the_card(cell) or _beside(cell, columns) or _within(cell, columns)
                yield from found or _below(cell, columns)
                yield from _in_words(cell)


def without_statements(sheet: Worksheet, statements: Sequence[Statement]) -> Worksheet:
    """The sheet with their cells emptied, so that they pass neither for a header nor for a run."""
    taken = [cell for s in statements if s.is_whole for cell in s.cells]
    if not taken:
        return sheet
    rows = [list(row) for row in sheet.rows]
    for cell in taken:
        rows[cell.row][cell.column] = ""
    emptied = replace(sheet, rows=rows)
    vars(emptied)["notation"] = sheet.notation  # what the emptied numbers showed of the marks still holds
    return emptied


def governing(statements: Sequence[Statement], row: int) -> Statement | None:
    """The nearest above the row, or else the first."""
    above = [statement for statement in statements if statement.cells[0].row <= row]
    return above[-1] if above else next(iter(statements), None)


def is_plainly_of_the_fluid(statement: Statement) -> bool:
    """A density's label has no word that could make it the density of something else."""
    text = _RELATIVE.sub(" ", words.plain(statement.label))
    for known in (*_QUALIFIERS, words.FLUID):
        text = known.sub(" ", text)
    return fold(text) in DENSITY.aliases or not re.search(r"[^\W\d]{4}", text)


def _filled_beside(cell: Cell) -> list[Cell]:
    beside = (cell.sheet.cell(cell.row, cell.column + step) for step in range(1, _REACH + 1))
    return [other for other in beside if other.text]


def _of_the_card(cell: Cell) -> list[Statement]:
    label, _, rest = cell.text.partition(":")
    if not (key := _CARD.get(fold(label))):
        return []
    if rest.strip():
        # A comma between two names parts the cells of a CSV.
        beside = _filled_beside(cell)
        more = beside if key == "team" and all(_NAME.fullmatch(other.text) for other in beside) else []
        text = ", ".join([rest.strip(), *(other.text for other in more)])
        return [Statement(key, (cell, *more), text, label, is_whole=not series_title(rest))]
    row = [content for content in cell.sheet.rows[cell.row] if content != ""]
    value = cell.sheet.cell(cell.row, cell.column + 1)
    under = cell.sheet.cell(cell.row + 1, cell.column + 1)
    is_header = (len(row) > 2 and under.is_number and not value.is_number) or names_and_units(value.text)[
        0
    ].unit
    is_run = value.is_number and cell.sheet.cell(cell.row, cell.column + 2).is_number
    if not value.text or is_header or is_run or fold(value.text) in _CARD:
        return []
    return [Statement(key, (cell, value), value.text.removesuffix(" 00:00:00"), label)]


def _in_words(cell: Cell) -> list[Statement]:
    """'Fluid | air', or a title that names a fluid. What they mean is settled later."""
    row, under = (
        [at for at, content in enumerate(contents) if content != ""]
        for contents in [*cell.sheet.rows[cell.row : cell.row + 2], []][:2]
    )
    if len(row) > 2 or row[0] != cell.column or min(under, default=row[0]) < row[0]:
        return []
    cells = tuple(cell.sheet.cell(cell.row, at) for at in row)
    if any(
        other.is_number or dimension_of(names_and_units(other.text)[0].unit) or series_title(other.text)
        for other in cells
    ):
        return []
    label, text = words.plain(cell.text), words.plain(cells[-1].text)
    is_labelled = len(row) == 1 or words.FLUID.search(label) or words.MANOMETER.search(label)
    fluids = (words.WATER, words.MERCURY, words.GLYCOL, words.OTHER_LIQUID, *words.GASES.values())
    is_named = words.FLUID.search(label) or any(fluid.search(text) for fluid in fluids)
    is_header = len(row) == 2 and all(cell.sheet.cell(cell.row + 1, at).is_number for at in row)
    return [Statement("words", cells, cell.text)] if is_labelled and is_named and not is_header else []


def _beside(cell: Cell, columns: Mapping[str, Column]) -> list[Statement]:
    """The label, perhaps a unit, one number, and perhaps a unit. A run of numbers is a table."""
    following = _filled_beside(cell)
    ahead = [other for other in following[:1] if not other.is_number and dimension_of(other.text)]
    ahead = [] if ahead and ahead[0].text[0].isdigit() else ahead
    value, after = [*following[len(ahead) :], None, None][:2]
    if value is None or _HOLDS_A_NUMBER.search(cell.text) or (after and (after.is_number or after.is_blank)):
        return []
    if not (typed := _FIGURE.fullmatch(f"x={_tidied(value.text)}")) or (after and after.text[0].isdigit()):
        return []
    units = ahead or [other for other in [after] if other and dimension_of(other.text)]
    unit_text = typed["unit"] or "".join(other.text for other in units)
    figure = value if value.is_number else value._replace(content=typed["number"])
    found = _statement((cell, value, *units), cell.text, figure, unit_text, columns)
    return [found] if found and (found.unit_text or len(fold(found.label)) > 1 or "=" in cell.text) else []


def _within(cell: Cell, columns: Mapping[str, Column]) -> list[Statement]:
    if not any(map(str.isdigit, cell.text)):
        return []
    found: list[Statement] = []
    text = _tidied(cell.text)
    for typed in (typed for clause in CLAUSE_END.split(text) for typed in _FIGURE.finditer(clause)):
        unit_text, is_set = (typed["unit"] or "").rstrip(".,"), bool(typed["sign"].strip())
        # 't 1 [s]' and 'Temperature 2' are headers.
        if is_set or (unit_text and unit_text[0] not in "[(" and dimension_of(unit_text)):
            figure = cell._replace(content=typed["number"])
            one = _statement((cell,), typed["label"], figure, unit_text, columns)
            is_held = words.HELD.search(words.plain(typed["label"]))
            if one and (
                is_set or is_held or one.key in (*SETTINGS, "") or (one.unit and one.unit.kind == "other")
            ):
                found.append(replace(one, text=typed[0].strip(" ,#")))
    is_whole = len(fold("".join(s.text for s in found if s.key and s.is_whole))) == len(fold(text))
    return [replace(statement, is_whole=is_whole) for statement in found]


def _tidied(text: str) -> str:
    return _CELSIUS.sub(" °C", re.sub(r"\+/?-", "±", text))


def _below(cell: Cell, columns: Mapping[str, Column]) -> list[Statement]:
    """A label over one number, in a block that ends there."""
    sheet = cell.sheet
    value = sheet.cell(cell.row + 1, cell.column)
    if not value.is_number:
        return []
    further = (sheet.cell(cell.row + 2, at) for at in range(cell.column + _REACH))
    if any(other.is_number for other in further):
        return []
    found = _statement((cell, value), cell.text, value, "", columns)
    # A table with an empty row after each run goes on further down.
    goes_on = sheet.cell(cell.row + 3, cell.column).is_number and not any(sheet.rows[cell.row + 2])
    return [found] if found and found.key and found.key in SETTINGS and found.unit and not goes_on else []


def _statement(
    cells: tuple[Cell, ...], label: str, figure: Cell, unit_text: str, columns: Mapping[str, Column]
) -> Statement | None:
    name, written = names_and_units(label.strip(" #:=,("))[0]
    if written and (not dimension_of(written) or (unit_text and label.rstrip(" :=")[-1] not in ")]")):
        # 'Density (water)', or the symbol in 'Elbow d = 16 mm'
        name, written = label.strip(" #:=,("), "" if unit_text or len(written) > 5 else written
    unit_text = (unit_text or written).strip("[]() ")
    if (number := _number(figure)) is None:
        return None
    if not unit_text and _RELATIVE.search(words.plain(name)):
        unit_text = "g/cm³"
    column, is_exact = _column_named(name, unit_text, columns)
    unit = unit_of(column.dimension, unit_text) if column else None
    if column is TEMPERATURE and _DEGREES.fullmatch(unit_text):
        is_named = words.TEMPERATURE.search(words.plain(name)) or (unit_text and words.WATER.search(name))
        unit = ASSUMED_CELSIUS if is_named else None
        column, is_exact = (column, is_exact) if unit else (None, False)
    text = " ".join(cell.text for cell in sorted(cells, key=lambda cell: cell[1:3]))
    key = column.key if column else ""
    return Statement(key, cells, text, name, figure._replace(content=number), unit, unit_text, is_exact)


def _number(figure: Cell) -> float | None:
    if not isinstance(figure.content, str):
        return figure.content
    try:
        return parse_number(figure.content, Notation(decimal=".,"))
    except NumberError:
        return None


def _column_named(name: str, unit_text: str, columns: Mapping[str, Column]) -> tuple[Column | None, bool]:
    """With whether the label says nothing more, unlike 'Elbow, d'."""
    text, dimension = words.plain(name), dimension_of(unit_text)
    if dimension == "density" or (not unit_text and _PROPERTY.search(text)):
        is_filling = (
            words.MERCURY.search(text) or words.MANOMETER.search(text) or fold(name) in ("ρm", "rhom")
        )
        return FILLING if is_filling else DENSITY, True
    if viscosity := next((column for column in _VISCOSITIES if column.dimension == dimension), None):
        return viscosity, True
    if words.OF_THE_ROOM.search(text) or words.OF_ANOTHER_PART.search(text):
        return None, bool(dimension)
    fitting = [
        column
        for column in columns.values()
        if column.dimension not in AS_WRITTEN
        and (unit_of(column.dimension, unit_text) if dimension else column.key in SETTINGS)
    ]
    for qualifier in _QUALIFIERS:
        text = qualifier.sub(" ", text)
    if dimension == "temperature" and not fold(text) and words.WATER.search(words.plain(name)):
        return TEMPERATURE, True
    tails = [fold("".join(text.split()[start:])) for start in range(len(text.split()))]
    for at, tail in enumerate([fold(name), *tails]):
        for column in (
            fitting if at < 2 else (c for c in fitting if c in (TEMPERATURE, BORE, LENGTH) and dimension)
        ):
            if tail in column.aliases or tail in column.foreign_aliases:
                return column, at < 2
    return None, bool(dimension)
