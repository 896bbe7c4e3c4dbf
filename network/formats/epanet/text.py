"""EPANET's .inp text: its sections, rows and units."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from ....core import MOST_PROBLEMS, InputError, Problems, TooLargeError, file_place, quoted, suggestion, tr
from ....core.decoding import decode
from ....core.units import HOUR, L_H, LITRE, M3_H, MM
from ....physics.constants import FOOT_M
from ...model.installation import MOST_SECTIONS
from .ranges import Range

WATER_VISCOSITY_M2_S = 1.1e-5 * FOOT_M**2  # EPANET's viscosity is a multiple of this
WATER_DENSITY_KG_M3 = 1000.0

_DAY = 24 * HOUR
_MOST_LINES = 12 * MOST_SECTIONS
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_UNREAD = re.compile("[\0\N{REPLACEMENT CHARACTER}]")
_USED = (
    "JUNCTIONS RESERVOIRS TANKS PIPES PUMPS VALVES DEMANDS STATUS PATTERNS CURVES OPTIONS TIMES CONTROLS "
    "EMITTERS LEAKAGE"
)
_SECTIONS = (
    f"{_USED} TITLE RULES ROUGHNESS "
    "ENERGY QUALITY SOURCES REACTIONS MIXING REPORT TAGS COORDINATES VERTICES LABELS BACKDROP"
)


class Units(NamedTuple):
    """What one of the file's units is in the installation's."""

    flow_l_h: float
    length_m: float = 1.0
    bore_mm: float = 1.0


def _us(in_one_cfs: float) -> Units:
    """By EPANET's rounded factor, which for acre-feet is 0.01 % out."""
    return Units(FOOT_M**3 / L_H / in_one_cfs, FOOT_M, FOOT_M / 12 / MM)


UNITS = {
    "CFS": _us(1.0),
    "GPM": _us(448.831),
    "MGD": _us(0.64632),
    "IMGD": _us(0.5382),
    "AFD": _us(1.9837),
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
        if not word:
            if default is None:
                self.missing(row, index)
            return 1.0 if default is None else default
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

    def scaled(self, row: Row | None, number: float, unit: float, within: Range) -> float:
        """This row's number in the installation's unit. One out of range is a fault."""
        scaled = number if unit == 1 else tidy(number * unit)
        if within.low <= scaled <= within.high:
            return scaled
        message = tr(
            "{name} is {got:.10g}. In the units of this file it must lie between {low:.4g} and {high:.4g}.",
            name=tr(within.name),
            got=number,
            low=within.low / unit,
            high=within.high / unit,
        )
        self.fault(row, "invalid-value", message)
        return min(max(scaled, within.low), within.high)

    def entry(self, row: Row, index: int, unit: float, within: Range, default: float | None = None) -> float:
        return self.scaled(row, self.number(row, index, default), unit, within)

    def by_id(self, section: str) -> dict[str, list[Row]]:
        grouped = defaultdict(list)
        for row in self.rows[section]:
            grouped[row.word(0)].append(row)
        return dict(grouped)

    def missing(self, row: Row, index: int) -> None:
        self.fault(row, "missing", tr("Entry {place} is missing. Add it.", place=index + 1))

    def unknown_node(self, row: Row, name: str) -> None:
        message = tr("The node {name} is no junction, reservoir or tank. Add it.", name=quoted(name))
        self.fault(row, "unknown-node", message)

    def unknown_curve(self, row: Row, name: str) -> None:
        self.fault(row, "invalid-value", tr("There is no curve {name}.", name=quoted(name)))

    def unsupported(self, row: Row | None, what: str) -> None:
        self.fault(
            row,
            "unsupported",
            tr("Not supported, and it would change the answer: {what}. Remove or replace it.", what=what),
        )

    def fault(self, row: Row | None, code: str, message: str) -> None:
        """Told once, though a row may be read again: a curve by each pump, or a link as controls set it."""
        where = file_place(self.name, row.line if row else None)
        if not any((known.where, known.message) == (where, message) for known in self.problems):
            self.problems.add(code, where, message)


def tidy(number: float) -> float:
    """Without the rounding error of a change of units."""
    return float(f"{number:.12g}")


def read_sections(content: bytes, name: str) -> InpText:
    """A file in an unknown code page is still read, if that touches only text that is not used."""
    try:
        text = decode(content, name).text
    except InputError:
        inp = _split(content.decode("utf-8-sig", "replace"), name)
        unread = {at for at, rows in inp.rows.items() if any(_UNREAD.search("".join(r.words)) for r in rows)}
        if unread.intersection(_USED.split()) or not inp.rows["PIPES"]:
            raise
        if "TITLE" in unread:
            del inp.rows["TITLE"]
        return inp
    return _split(text, name)


def _split(text: str, name: str) -> InpText:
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
