"""What an .inp file says for the whole network: units, the fluid, the clock and the patterns."""

import math
from functools import cache

from ....core import KPA, quoted, suggestion, tr
from ....core.units import HOUR
from ....physics.constants import FOOT_M
from ....physics.flow import pressure_of_head_pa
from . import ranges
from .text import UNITS, WATER_DENSITY_KG_M3, WATER_VISCOSITY_M2_S, InpText, Row, tidy

DAY_S = round(24 * HOUR)

# EPANET knows a keyword by the letters before the dash.
_OPTIONS = (
    "UNIT-S PRESSURE HEADL-OSS HYDR-AULICS QUAL-ITY MAP VERI-FY UNBA-LANCED PATT-ERN DEMAND BACK-FLOW "
    "SEGM-ENTS SPEC-IFIC EMIT-TER MINI-MUM REQ-UIRED TOLER-ANCE DIFF-USIVITY DAMPLIMIT FLOWCHANGE HEADERROR "
    "VISC-OSITY TRIAL-S ACCU-RACY HTOL QTOL RQTOL CHECKFREQ MAXCHECK"
)
_TIMES = "DURA-TION HYDR-AULIC QUAL-ITY RULE MINI-MUM PATT-ERN REPO-RT STAR-T STAT-ISTIC"
_HOURS_IN = {"": 1.0, "SEC": 1 / 3600, "MIN": 1 / 60, "HOU": 1.0, "DAY": 24.0}
# In one foot of water, as EPANET rounds them.
_PRESSURES = {"PSI": 0.4333, "KPA": 0.4333 * 6.895, "BAR": 0.4333 * 0.068948}
_HEADS_M = {"METERS": 1.0, "FEET": FOOT_M}


class Options:
    def __init__(self, inp: InpText) -> None:
        self.inp, self._rows = inp, dict[str, Row]()
        for row in inp.rows["OPTIONS"]:
            name, second = self.keyword(row, 0, _OPTIONS), row.word(1).upper()
            if (name, second[:3]) in (("DEMAND", "MOD"), ("PRESSURE", "EXP")):
                name += " " + second[:3]
            if len(row.words) > (2 if name in ("SPECIFIC", "DEMAND", "DEMAND MOD") else 1):
                self._rows[name] = row
        self.units = UNITS[self._choice("UNITS", 1, ["GPM", *(name for name in UNITS if name != "GPM")])]
        self.formula = self._choice("HEADLOSS", 1, ["H-W", "D-W", "C-M"])
        if self._choice("DEMAND MOD", 2, ["DDA", "PDA"]) == "PDA":
            inp.unsupported(self._rows["DEMAND MOD"], tr("pressure-driven demands (PDA)"))
        gravity, viscosity = self._number("SPECIFIC", 2), self._number("VISCOSITY", 1)
        self.density_kg_m3 = inp.scaled(
            self._rows.get("SPECIFIC"), gravity, WATER_DENSITY_KG_M3, ranges.DENSITY_KG_M3
        )
        # EPANET takes a small number as the viscosity itself, and any other as relative to water's.
        unit_m2_s = WATER_VISCOSITY_M2_S if viscosity > 1e-3 else self.units.length_m**2
        self.viscosity_pa_s = inp.scaled(
            self._rows.get("VISCOSITY"), viscosity, unit_m2_s * self.density_kg_m3, ranges.VISCOSITY_PA_S
        )
        self.demand_l_h = self.units.flow_l_h * self._number("DEMAND", 2)
        usual = "METERS" if self.units.length_m == 1 else "PSI"
        unit = self._choice("PRESSURE", 1, list(dict.fromkeys([usual, *_PRESSURES, *_HEADS_M])))
        self._pressure_m = _HEADS_M.get(unit) or FOOT_M / _PRESSURES[unit] / gravity
        self.clock_s, self.duration_s, self._period = self._times()
        self._patterns, self._factors = inp.by_id("PATTERNS"), dict[str, float]()
        default = self._rows["PATTERN"].word(1) if "PATTERN" in self._rows else "1"
        self.default_pattern = default if default in self._patterns else ""
        self.varies = False  # a pattern that is in use has several factors

    def factor(self, row: Row, pattern: str) -> float:
        """Of the pattern that this row names, at time zero."""
        if pattern and pattern not in self._patterns:
            self.inp.fault(row, "invalid-value", tr("There is no pattern {name}.", name=quoted(pattern)))
        elif pattern and pattern not in self._factors:
            rows = self._patterns[pattern]
            factors = [self.inp.number(each, at) for each in rows for at in range(1, len(each.words))] or [
                1.0
            ]
            self._factors[pattern] = factors[self._period % len(factors)]
            self.varies |= len(set(factors)) > 1
        return self._factors.get(pattern, 1.0)

    def head_kpa(self, head_m: float) -> float:
        return tidy(pressure_of_head_pa(head_m, self.density_kg_m3) / KPA)

    def pressure_kpa(self, written: float) -> float:
        return self.head_kpa(written * self._pressure_m)

    def hours(self, row: Row, index: int) -> float:
        """A time such as 1.5, 1:30, 90 MIN or 1:30 PM."""
        unit = row.word(index + 1).upper()[:3]
        try:
            parts = [float(part) for part in row.word(index).split(":")]
        except ValueError:
            parts = [math.nan]
        hours = sum(part / 60**at for at, part in enumerate(parts))
        if 0 <= hours < 1e9 and len(parts) <= 3:
            if unit in ("AM", "PM") and hours < 13:
                return hours % 12 + 12 * (unit == "PM")
            if unit in _HOURS_IN and (len(parts) == 1 or not unit):
                return hours * _HOURS_IN[unit]
        written = quoted(" ".join(row.words[index : index + 2]))
        message = tr("{got} is not a time. Write it as 1.5, 1:30, 90 MIN or 1:30 PM.", got=written)
        self.inp.fault(row, "invalid-value", message)
        return 1.0

    def keyword(self, row: Row, index: int, known: str) -> str:
        """Which of the known words stands here, in full; empty, with a fault, if none does."""
        word, names = row.word(index), _keywords(known)
        found = next((name for start, name in names.items() if word.upper().startswith(start)), "")
        if not found:
            hint = suggestion(word, names.values())
            self.inp.fault(row, "unknown-key", tr("Unknown key {key}.", key=quoted(word)) + hint)
        return found

    def _times(self) -> tuple[int, int, int]:
        """The time of day at the start, the duration, and how many steps of the patterns have passed."""
        seconds = {}
        for row in self.inp.rows["TIMES"]:
            name = self.keyword(row, 0, _TIMES)
            name += " " + self.keyword(row, 1, "TIME-STEP STAR-T") if name == "PATTERN" else ""
            if name in ("START", "DURATION", "PATTERN TIMESTEP", "PATTERN START"):
                has_unit = len(row.words) > 2 and row.words[-1].isalpha()
                seconds[name] = round(HOUR * self.hours(row, len(row.words) - 1 - has_unit))
        period = seconds.get("PATTERN START", 0) // (seconds.get("PATTERN TIMESTEP") or round(HOUR))
        return seconds.get("START", 0) % DAY_S, seconds.get("DURATION", 0), period

    def _choice(self, name: str, index: int, known: list[str]) -> str:
        """The first that is known is the default."""
        row = self._rows.get(name)
        if row and row.word(index).upper() in known:
            return row.word(index).upper()
        if row:
            message = tr("{got} is not one of {names}.", got=quoted(row.word(index)), names=", ".join(known))
            self.inp.fault(row, "invalid-choice", message)
        return known[0]

    def _number(self, name: str, index: int) -> float:
        row = self._rows.get(name)
        number = self.inp.number(row, index) if row else 1.0
        if number < 0 or (number == 0 and name != "DEMAND"):
            self.inp.fault(row, "invalid-value", tr("This option must be above zero."))
            return 1.0
        return number


@cache
def _keywords(known: str) -> dict[str, str]:
    return {word.partition("-")[0]: word.replace("-", "") for word in known.split()}
