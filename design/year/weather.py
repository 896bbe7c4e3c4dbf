"""The year's outdoor temperatures: built in by climate zone, or from an EPW file or a sheet."""

from codecs import BOM_UTF8
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...core import MOST_PROBLEMS, InputError, Problem, Problems, quoted, tr
from ...core.decoding import decode
from ...core.files import check_size, read_bytes
from ...network.model import HOURS_IN_A_YEAR, OUTDOOR_C, YEAR_MEAN_C, Installation
from ...physics.arrays import Floats
from ...physics.constants import ZERO_CELSIUS_K
from ...seeds import FOLDER

if TYPE_CHECKING:
    from ...sheets import Records

_HOME_ZONE = "III"  # of the built-in station, and of a file that names no climate
_MEAN_YEAR_H = 8766.0
_SHORTEST_SEASON_H = 4000
_COLDEST_C, _HOTTEST_C = -70.0, 60.0
_MOST_MISSING = 0.1

_EPW_HEADER_LINES, _EPW_DRY_BULB, _EPW_MISSING_C = 8, 6, 99.9
_COLUMNS = {
    "temperature": (
        *("temp", "t", "te", "tz", "t2m", "dbt", "temperature_c", "temperature_2m", "outdoor", "outdoor_c"),
        *("outdoor temperature", "outside temperature", "air temperature", "mean temperature", "dry bulb"),
        *(
            "dry bulb temperature",
            "temperatura",
            "temperatura zewnętrzna",
            "temp zewn",
            "temperatura powietrza",
        ),
        *("średnia temperatura", "średnia temperatura dobowa"),
    )
}


@dataclass(frozen=True)
class Weather:
    """One entry a period or a bin, for one year."""

    outdoor_c: Floats
    hours: Floats
    source: str
    warnings: tuple[Problem, ...] = ()

    def hours_up_to(self, limit_c: float) -> float:
        return float(self.hours[self.outdoor_c <= limit_c].sum())


def design_outdoor_c(installation: Installation) -> float:
    given_c = installation.building.design_outdoor_c if installation.building else None
    return OUTDOOR_C[_HOME_ZONE] if given_c is None else given_c


def weather_of(installation: Installation) -> Weather:
    """The built-in station's bins, moved to the yearly mean of the zone nearest to the design temperature."""
    design_c, (outdoor_c, hours) = design_outdoor_c(installation), _station()
    zone = min(OUTDOOR_C, key=lambda name: abs(OUTDOOR_C[name] - design_c))
    source = tr("Skierniewice 1991–2020, from IMGW-PIB's daily means")
    if shift_k := YEAR_MEAN_C[zone] - YEAR_MEAN_C[_HOME_ZONE]:
        hours = np.interp(outdoor_c - shift_k, outdoor_c, hours)
        source = tr(
            "{source}, moved by {shift:+.1f} K for zone {zone}", source=source, shift=shift_k, zone=zone
        )
    message = tr(
        "The built-in weather is Poland's, where designs are for −16 to −24 °C and not {design:g} °C. "
        "Give the site's own weather.",
        design=design_c,
    )
    foreign = [Problem(code="weather-assumed", where="building.outdoor_c", message=message)]
    doubts = tuple(foreign) if abs(OUTDOOR_C[zone] - design_c) > 1 else ()
    return Weather(outdoor_c[hours > 0], hours[hours > 0], source, doubts)


@cache
def _station() -> tuple[Floats, Floats]:
    """On every whole degree, with room to be moved."""
    bins = np.loadtxt(FOLDER / "weather" / "skierniewice.csv", delimiter=",", skiprows=2, encoding="utf-8")
    outdoor_c = np.arange(_COLDEST_C, _HOTTEST_C)
    return outdoor_c, np.bincount((bins[:, 0] - _COLDEST_C).astype(int), bins[:, 1], outdoor_c.size).astype(
        float
    )


def load_weather(path: str | Path) -> Weather:
    from ...sheets import MAX_FILE_BYTES

    return read_weather(read_bytes(path, MAX_FILE_BYTES), Path(path).name)


def is_epw(content: bytes) -> bool:
    return (
        content[:64]
        .removeprefix(BOM_UTF8)
        .replace(b"\0", b"")
        .lstrip(b'\xff\xfe" \r\n')
        .upper()
        .startswith(b"LOCATION,")
    )


def read_weather(content: bytes, name: str) -> Weather:
    """An EPW file, or a sheet with a column of temperatures, and of hours or time stamps."""
    from ...sheets import DURATION_COLUMN, MAX_FILE_BYTES, find_records, read_workbook, row_hours

    check_size(len(content), MAX_FILE_BYTES, name)
    if is_epw(content):
        return _as_a_year(*_from_epw(decode(content, name).text, name), name, [])
    records = find_records(read_workbook(content, name), _COLUMNS | DURATION_COLUMN, required=["temperature"])
    if not records.rows:
        raise _no_temperatures(name)
    outdoor_c, doubts = _temperatures_c(records)
    hours, warnings, _ = row_hours(records)
    return _as_a_year(outdoor_c, np.array(hours), name, [*doubts, *warnings])


def _from_epw(text: str, name: str) -> tuple[Floats, Floats]:
    lines = text.strip().splitlines()
    periods = lines[_EPW_HEADER_LINES - 1].split(",") if len(lines) > _EPW_HEADER_LINES else [""]
    if periods[0].strip().upper() != "DATA PERIODS" or len(periods) < 3 or not periods[2].strip().isdecimal():
        message = tr(
            "An EPW file has eight header lines, the last of them DATA PERIODS, "
            "and then its hours. Download it again."
        )
        raise InputError.of("bad-epw", name, message)
    outdoor_c = []
    for number, line in enumerate(lines[_EPW_HEADER_LINES:], _EPW_HEADER_LINES + 1):
        if not line.strip(", "):
            continue
        try:
            value_c = float(line.split(",", _EPW_DRY_BULB + 1)[_EPW_DRY_BULB].strip() or _EPW_MISSING_C)
        except (IndexError, ValueError):
            value_c = np.inf
        if not (value_c == _EPW_MISSING_C or _COLDEST_C <= value_c <= _HOTTEST_C):
            where = tr("{name}, line {line}", name=name, line=number)
            raise InputError.of(
                "bad-epw", where, tr("The seventh field must be a temperature in °C. Correct it.")
            )
        outdoor_c.append(np.nan if value_c == _EPW_MISSING_C else value_c)
    return np.array(outdoor_c), np.full(len(outdoor_c), 1 / max(int(periods[2][:9]), 1))


def _temperatures_c(records: "Records") -> tuple[Floats, list[Problem]]:
    """NaN where a cell is blank."""
    header, unit = records.headers["temperature"], records.units["temperature"]
    scale = (
        unit.lower().replace(" ", "").lstrip("°º˚o").removeprefix("deg").removeprefix("st.").replace("℃", "c")
    )
    if scale not in ("", "c", "k", "f"):
        message = tr(
            "The unit of {name} is not known here. Use {known}.", name=quoted(header.text), known="°C, °F, K"
        )
        raise InputError.of("unit", header.where, message)
    offset, factor = {"k": (ZERO_CELSIUS_K, 1.0), "f": (32.0, 5 / 9)}.get(scale, (0.0, 1.0))
    outdoor_c, problems = np.full(len(records.rows), np.nan), Problems()
    for at, cell in enumerate(row["temperature"] for row in records.rows):
        with problems.catching():
            number = cell.number() if offset else cell.quantity("temperature_c")
            outdoor_c[at] = np.nan if number is None else (number - offset) * factor
        if outdoor_c[at] < _COLDEST_C or outdoor_c[at] > _HOTTEST_C:
            message = tr(
                "An outdoor temperature lies from {low:g} to {high:g} °C. Correct it or the column's unit, "
                "or leave a missing one empty.",
                low=_COLDEST_C,
                high=_HOTTEST_C,
            )
            problems.add("out-of-range", cell.where, message)
        if len(problems) >= MOST_PROBLEMS:
            break
    problems.raise_any()
    doubt = Problem(
        code="unit-assumed",
        where=header.where,
        message=tr("No unit is given, so °C is assumed."),
        level="note",
    )
    return outdoor_c, [] if scale or header.text.lower().rstrip("])").endswith(
        ("°c", "_c", " c", "[c", "(c")
    ) else [doubt]


def _as_a_year(outdoor_c: Floats, hours: Floats, name: str, warnings: list[Problem]) -> Weather:
    """Gaps are taken to be like the rest, and several years are averaged."""
    known, total_h = ~np.isnan(outdoor_c), float(hours.sum())
    known_h = float(hours[known].sum())
    if not known_h:
        raise _no_temperatures(name)
    if known_h < (1 - _MOST_MISSING) * total_h:
        message = tr(
            "{share:.0f} % of the hours have no temperature. Fill them in, or use another year.",
            share=100 * (1 - known_h / total_h),
        )
        raise InputError.of("weather-missing", name, message)
    found = Problems(warnings)
    if known_h < total_h:
        message = tr(
            "{hours:,.6g} h have no temperature, and are taken to be like the rest.", hours=total_h - known_h
        )
        found.add("weather-missing", name, message, level="note")
    year_h = _MEAN_YEAR_H if total_h > 1.01 * HOURS_IN_A_YEAR else total_h
    if year_h < total_h:
        years = total_h / year_h
        message = tr("The weather covers {years:.3g} years, which are averaged into one.", years=years)
        found.add(
            "weather-length", name, message, level="note" if abs(years - round(years)) < 0.02 else "warning"
        )
    elif total_h < _SHORTEST_SEASON_H:
        message = tr(
            "The weather covers only {hours:,.6g} h, and the yearly figures are for those alone. "
            "Give a whole year.",
            hours=total_h,
        )
        found.add("weather-length", name, message)
    used = known & (hours > 0)
    return Weather(outdoor_c[used], hours[used] * (year_h / known_h), name, tuple(found))


def _no_temperatures(name: str) -> InputError:
    return InputError.of("no-weather", name, tr("There are no hours with a temperature here. Add them."))
