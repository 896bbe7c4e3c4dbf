"""EPANET's .inp text: its sections, rows and units."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from ....core import MOST_PROBLEMS, Problems, TooLargeError, file_place, quoted, suggestion, tr
from ....core.units import HOUR, L_H, LITRE, M3_H, MM
from ....physics.constants import FOOT_M
from ...model.installation import MOST_SECTIONS

WATER_VISCOSITY_M2_S = 1.1e-5 * FOOT_M**2  # EPANET's viscosity is a multiple of this
WATER_DENSITY_KG_M3 = 1000.0

_DAY, _US_GALLON = 24 * HOUR, 3.785411784 * LITRE
_MOST_LINES = 12 * MOST_SECTIONS
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SECTIONS = (
    "TITLE JUNCTIONS RESERVOIRS TANKS PIPES PUMPS VALVES DEMANDS STATUS PATTERNS CURVES OPTIONS "
    "EMITTERS LEAKAGE CONTROLS RULES ROUGHNESS "
    "TIMES ENERGY QUALITY SOURCES REACTIONS MIXING REPORT TAGS COORDINATES VERTICES LABELS BACKDROP"
)


class Units(NamedTuple):
    """What one of the file's units is in the installation's."""

    flow_l_h: float
    length_m: float = 1.0
    bore_mm: float = 1.0


def _us(flow_m3_s: float) -> Units:
    return Units(flow_m3_s / L_H, FOOT_M, FOOT_M / 12 / MM)


UNITS = {
    "CFS": _us(FOOT_M**3),
    "GPM": _us(_US_GALLON / 60),
    "MGD": _us(1e6 * _US_GALLON / _DAY),
    "IMGD": _us(1e6 * 4.54609 * LITRE / _DAY),
    "AFD": _us(43_560 * FOOT_M**3 / _DAY),
    "LPS": Units(LITRE / L_H),
    "LPM": Units(LITRE / 60 / L_H),
    "MLD": Units(1e6 * LITRE / _DAY / L_H),
    "CMH": Units(M3_H / L_H),
    "CMD": Units(1 / _DAY / L_H),
    "CMS": Units(1 / L_H),
}
UNITS["SI"] = UNITS["LPS"]


class Row(NamedTuple):
    line: int
    words: list[str]

    def word(self, index: int) -> str:
        return self.words[index] if index < len(self.words) else ""


@dataclass
class InpText:
    """The rows of each section, and the problems found so far."""

    name: str
    rows: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))
    problems: Problems = field(default_factory=lambda: Problems(stop_at=MOST_PROBLEMS))

    def number(self, row: Row, index: int, default: float | None = None) -> float:
        word = row.word(index)
        if not word and default is not None:
            return default
        try:
            number = float(word)
        except ValueError:
            number = math.nan
        if math.isfinite(number):
            return number
        message = tr(
            "Entry {place} must be a number with a decimal dot, not {got}.", place=index + 1, got=quoted(word)
        )
        self.fault(row, "invalid-value", message)
        return 1.0

    def scaled(self, row: Row, index: int, unit: float, default: float | None = None) -> float:
        number = self.number(row, index, default)
        return number if unit == 1 else tidy(number * unit)

    def by_id(self, section: str) -> dict[str, list[Row]]:
        grouped = defaultdict(list)
        for row in self.rows[section]:
            grouped[row.word(0)].append(row)
        return dict(grouped)

    def unknown_node(self, row: Row, name: str) -> None:
        message = tr("The node {name} is no junction, reservoir or tank. Add it.", name=quoted(name))
        self.fault(row, "unknown-node", message)

    def unsupported(self, row: Row | None, what: str) -> None:
        self.fault(
            row,
            "unsupported",
            tr("Not supported, and it would change the answer: {what}. Remove or replace it.", what=what),
        )

    def fault(self, row: Row | None, code: str, message: str) -> None:
        self.problems.add(code, file_place(self.name, row.line if row else None), message)


def tidy(number: float) -> float:
    """Without the rounding error of a change of units."""
    return float(f"{number:.12g}")


def split_sections(text: str, name: str) -> InpText:
    if text.count("\n") > _MOST_LINES:
        raise TooLargeError.of(
            "too-large", name, tr("There are more than {limit:,} lines.", limit=_MOST_LINES)
        )
    inp, section, known = InpText(name), "", _SECTIONS.split()
    for line, written in enumerate(text.split("\n"), 1):
        content = written.partition(";")[0].strip()
        if content.startswith("["):
            section = content[1:].partition("]")[0].strip().upper()
            if section == "END":
                break
            if section not in known:
                message = tr("Unknown section {name}.", name=quoted(section)) + suggestion(section, known)
                inp.fault(Row(line, []), "unknown-key", message)
        elif content:
            words = [a or b for a, b in _WORD.findall(content)] if '"' in content else content.split()
            inp.rows[section].append(Row(line, [content] if section == "TITLE" else words))
    return inp
