"""How long each row of a table lasts: from a column of durations, or from its time stamps."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from statistics import median_high, median_low
from typing import NamedTuple

from ..core import HOUR, MOST_PROBLEMS, InputError, Problem, Problems, quoted, tr
from ..core.number_parsing import AmbiguousNumberError
from ..core.quantities.typed import split_unit
from .cells import Cell
from .headers import fold
from .records import Records
from .stamps import Stamp, is_serial, is_stamp, read_stamps
from .units import parse_unit, ways_to_read

# For `find_records`, beside the table's own columns.
DURATION_COLUMN = {
    "hours": (
        *("duration", "czas trwania", "godziny", "liczba godzin", "czas pracy", "godzin"),
        *("hours a day", "hours per day", "godzin na dobę", "godziny na dobę", "godzin dziennie"),
    )
}

_HOURS_IN_A_YEAR = 8784
_HOUR_NAMES = frozenset(["hour", "godzina", "godz", "hr"])
_TIME_NAMES = _HOUR_NAMES | {"time", "czas", "h"}
_DATE_NAMES = frozenset(["date", "data", "timestamp", "datetime", "dataiczas", "dataigodzina", "doba"])
_DAY_COUNTS = frozenset(["days", "dni", "liczbadni", "iloscdni", "numberofdays"])
_DAY_NAMES = _DAY_COUNTS | {"day", "dzien"}
_A_DAY = re.compile(r"(?:/ ?|\b(?:na|per|a) )(?:d|day|dob[aęe]|dzie[ńn])\b|\bdziennie", re.IGNORECASE)
_STARTS, _ENDS = ("from", "start", "od", "poczatek"), ("to", "end", "do", "koniec")
_ONE_HOUR, _ONE_DAY = timedelta(hours=1), timedelta(days=1)
_ANY_DAY = datetime(2001, 1, 1)
_SAME_STEP = 1.15  # months differ by less, and so do a logger's steps
_GAP = 1.5
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


class Timing(NamedTuple):
    hours: list[float]
    warnings: list[Problem]
    columns: set[int]  # those that tell the time


class _Column(NamedTuple):
    header: Cell
    cells: list[Cell]
    name: str
    unit: str

    @property
    def first(self) -> Cell:
        return next((cell for cell in self.cells if not cell.is_blank), self.header)

    @property
    def is_stamped(self) -> bool:
        return is_stamp(self.first) or (self.name in _DATE_NAMES | _TIME_NAMES and is_serial(self.first))

    @property
    def is_numbered(self) -> bool:
        return self.name in _TIME_NAMES | _DAY_NAMES and self.first.text[:1].isdigit() and not self.is_stamped


def row_hours(records: Records) -> Timing:
    """Stated durations come first, then time stamps. With neither, each row is taken as an hour."""
    timing = _timing(records)
    return timing._replace(warnings=[*timing.warnings, *_unfilled(records, timing.columns)])


def _unfilled(records: Records, columns: set[int]) -> list[Problem]:
    """Rows that hold a time and nothing else are no records, yet somebody meant them to count."""
    sheet, known = records.sheet, set(records.places)
    top = next(iter(records.headers.values())).row
    others = (row for row in range(top + 1, len(sheet.rows)) if row not in known)
    cells = [sheet.cell(row, min(columns)) for row in others] if columns else []
    own = [header.column for header in records.headers.values()]
    timed = (cell for cell in cells if cell.text[:1].isdigit())
    if not (unfilled := [cell for cell in timed if not any(sheet.cell(cell.row, at).text for at in own)]):
        return []
    message = tr("Rows with a time but no value: {count}. They are not counted.", count=len(unfilled))
    return [Problem(code="no-value", where=unfilled[0].where, message=message)]


def _timing(records: Records) -> Timing:
    own = {header.column for key, header in records.headers.items() if key != "hours"}
    columns = [_column(records, at) for at in range(records.sheet.width) if at not in own]
    stamped = [column for column in columns if column.is_stamped]
    numbered = [column for column in columns if column.is_numbered]
    used = {column.header.column for column in (*stamped, *numbered)}
    stated = next((column for column in columns if column.header == records.headers.get("hours")), None)
    stated = stated or _hours_of_each_day(stamped, numbered)
    if stated and (hours := _stated(stated)) is not None:
        return Timing(_over_days(hours, stated, numbered, stamped), [], used)
    if hours := _from_start_to_end(stamped):
        return Timing(hours, [], used)
    if stamped:
        moments = _moments(stamped, [column for column in numbered if column.name in _TIME_NAMES])
        return Timing(*_lengths(moments, stamped[0].cells), used)
    if numbered:
        return Timing(*_from_numbers(min(numbered, key=lambda column: column.name in _DAY_NAMES)), used)
    message = tr("There is no column of hours or time stamps, so each row is taken as 1 hour.")
    is_a_year = len(records.rows) in (_HOURS_IN_A_YEAR - 24, _HOURS_IN_A_YEAR)
    doubts = [] if is_a_year else [Problem(code="step-assumed", where=records.sheet.where, message=message)]
    return Timing([1.0] * len(records.rows), doubts, used)


def _over_days(
    hours: list[float], stated: _Column, numbered: list[_Column], stamped: list[_Column]
) -> list[float]:
    """Hours a day count once for each of the row's days."""
    counts = next((column for column in numbered if column.name in _DAY_COUNTS), None)
    days = [span / 24 for span in _durations(counts)] if counts else []
    if _A_DAY.search(stated.header.text):
        if days:
            return [daily * count for daily, count in zip(hours, days, strict=True)]
        if any(map(_is_daily, stamped)) or any(column.name in _DAY_NAMES for column in numbered):
            return hours
        message = tr("These are hours a day. Add a column 'Days', or give the hours of the whole season.")
        raise InputError.of("hours-a-day", stated.header.where, message)
    if days and max(hours) <= 24 and any(h < count for h, count in zip(hours, days, strict=True)):
        message = tr(
            "Beside a number of days, these may be hours a day. "
            "If so, head the column 'Hours [h/d]'; if not, remove the days."
        )
        raise InputError.of("hours-a-day", stated.header.where, message)
    return hours


def _is_daily(column: _Column) -> bool:
    days = [stamp.day for stamp in read_stamps(column.cells) if stamp.day]
    return any(abs(after - before) <= _ONE_DAY for before, after in pairwise(days))


def _hours_of_each_day(stamped: list[_Column], numbered: list[_Column]) -> _Column | None:
    """Beside dates that never repeat, 'Czas [h]' is a duration and not the time of day."""
    if len(stamped) != 1 or any(":" in cell.text for cell in stamped[0].cells):
        return None
    if len({cell.text for cell in stamped[0].cells}) < len(stamped[0].cells):
        return None
    return next((column for column in numbered if column.name in _TIME_NAMES - _HOUR_NAMES), None)


def _stated(column: _Column) -> list[float] | None:
    """None where a column headed as durations holds time stamps after all."""
    if column.is_stamped:
        stamps = read_stamps(column.cells)
        spans = [_in_hours(stamp.time) for stamp in stamps]  # such as 6:30
        return None if stamps[0].day or _is_rising(spans) or "-" in column.first.text else spans
    hours = _durations(column)
    is_a_count = len(hours) >= 24 and all((after - before) % 24 == 1 for before, after in pairwise(hours))
    return [1.0] * len(hours) if is_a_count else hours


def _from_start_to_end(stamped: list[_Column]) -> list[float]:
    """Two columns named as the start and the end of each period; nothing otherwise."""
    start, end = ([c for c in stamped if c.name.startswith(names)] for names in (_STARTS, _ENDS))
    if len(start) != 1 or len(end) != 1:
        return []
    pairs = list(zip(read_stamps(start[0].cells), read_stamps(end[0].cells), strict=True))
    # A period of whole days includes its last one, unless the next period starts on it.
    in_days = not any(stamp.time for pair in pairs for stamp in pair)
    includes_last = in_days and not any(before[1] == after[0] for before, after in pairwise(pairs))
    hours = []
    for (first, last), cell in zip(pairs, end[0].cells, strict=True):
        span = (last.time or timedelta()) - (first.time or timedelta())
        span = span + (last.day - first.day) if first.day and last.day else span % _ONE_DAY
        hours.append(_in_hours(span + _ONE_DAY * includes_last))
        if hours[-1] <= 0 and not (first.day and _is_clock_change(first.day + 2 * _ONE_HOUR, (10, 11))):
            raise InputError.of("period", cell.where, tr("The period must end after it starts."))
    is_even = hours.count(median_low(hours)) > 0.9 * len(hours)
    # Even steps are left to the starts alone, which show gaps and changes of the clock.
    return [] if min(hours) <= 0 or (is_even and len(hours) > 10) else hours


def _column(records: Records, at: int) -> _Column:
    header = records.sheet.cell(next(iter(records.headers.values())).row, at)
    is_days = fold(header.text) in _DAY_COUNTS  # the last word of 'Liczba dni' is no unit
    name, unit = (header.text, "") if is_days else ways_to_read(header.text)[0]
    unit = "" if _A_DAY.search(header.text) and not header.text.endswith(("]", ")")) else unit
    return _Column(header, [records.sheet.shown_cell(row, at) for row in records.places], fold(name), unit)


def _in_hours(time: timedelta | None) -> float:
    return (time or timedelta()) / _ONE_HOUR


def _is_rising(numbers: Sequence[float]) -> bool:
    """Mostly, since a clock goes back at midnight."""
    return sum(after > before for before, after in pairwise(numbers)) >= max(0.9 * (len(numbers) - 1), 3)


def _durations(column: _Column) -> list[float]:
    unit = column.unit or ("d" if column.name in _DAY_NAMES else "h")
    known = parse_unit(unit.partition("/")[0])  # h/year are hours
    if not known or known.kind != "time":
        message = tr(
            "The unit of {name} is not known here. Use {known}.",
            name=quoted(column.header.text),
            known="h, min",
        )
        raise InputError.of("unit", column.header.where, message)
    hours, problems = [], Problems()
    for cell in column.cells:
        with problems.catching():
            number = cell.number() if cell.is_number else cell.quantity("duration_h")
            scale = known.factor / HOUR if cell.is_number else 1
            hours.append(-1 if number is None else number * scale)
            if not 0 <= hours[-1] <= _HOURS_IN_A_YEAR:
                message = tr("Give a number from {low:g} to {high:g}.", low=0, high=_HOURS_IN_A_YEAR)
                problems.add("out-of-range", cell.where, message)
    Problems(problems[:MOST_PROBLEMS]).raise_any()
    _check_thousands(column.cells, hours)
    return hours


def _check_thousands(cells: list[Cell], hours: list[float]) -> None:
    """'1.200' is in doubt where the column shows no other decimals, and a year has room for 1200."""
    figures = {at: split_unit(c.text)[0] for at, c in enumerate(cells) if isinstance(c.content, str)}
    marked = {at: text for at, text in figures.items() if "." in text or "," in text}
    doubtful = [at for at, text in marked.items() if _GROUPED.fullmatch(text) and hours[at] < 1000]
    as_thousands = sum(hours) + 999 * sum(hours[at] for at in doubtful)
    if doubtful and len(doubtful) == len(marked) and as_thousands <= _HOURS_IN_A_YEAR:
        text = marked[doubtful[0]]
        error = AmbiguousNumberError(text, text.replace(",", "."), re.sub("[.,]", "", text))
        raise InputError.of("ambiguous-number", cells[doubtful[0]].where, str(error))


def _from_numbers(column: _Column) -> tuple[list[float], list[Problem]]:
    """'Time [h]' may hold durations, or count the time from the start in even steps."""
    numbers = _durations(column._replace(cells=[_plain_hour(cell) for cell in column.cells]))
    steps = Counter(round(after - before, 2) for before, after in pairwise(numbers))
    step, count = steps.most_common(1)[0] if steps else (0.0, 0)
    unit_h = 24 if column.name in _DAY_NAMES else 1
    if step == 0 and column.name in _HOUR_NAMES and len(set(numbers)) > 1 and max(numbers) <= 24:
        return [1 / _rows_an_hour(numbers)] * len(numbers), []
    if step <= 0 or count < 0.75 * steps.total() or (numbers[0] > 0 and step > unit_h):
        return numbers, []
    times = [timedelta(hours=number) for number in numbers]
    if any(after <= before for before, after in pairwise(numbers)):  # the hours of each day in turn
        return [step] * len(numbers), []
    return _lengths([_ANY_DAY + time for time in times], column.cells)


def _rows_an_hour(hours: list[float]) -> int:
    """Where the minutes stand in another column, or nowhere."""
    return median_high(len(list(run)) for _, run in groupby(hours))


def _plain_hour(cell: Cell) -> Cell:
    """The Polish grid calls the hour that autumn repeats 2A."""
    return cell._replace(content=cell.text[:-1]) if cell.text.lower() in ("2a", "02a", "3a") else cell


def _moments(stamped: list[_Column], hours: list[_Column]) -> list[datetime]:
    """From the first column with dates and the first with times, which may be the same."""
    columns: list[list[Stamp]] = []
    for column in stamped[:3]:
        columns.append(read_stamps(column.cells))
        if any(s.day for s in columns[-1]) and any(s.time for s in columns[-1]):
            columns = columns[-1:]
            break
    days = next(([s.day for s in stamps] for stamps in columns if stamps[0].day), [])
    times = next(
        ([s.time or timedelta() for s in stamps] for stamps in columns if any(s.time for s in stamps)), []
    )
    if not times and hours:
        numbers = _durations(hours[0]._replace(cells=[_plain_hour(cell) for cell in hours[0].cells]))
        step = _ONE_HOUR / _rows_an_hour(numbers)
        runs = (enumerate(run) for _, run in groupby(numbers))
        times = [timedelta(hours=hour) + at * step % _ONE_HOUR for run in runs for at, hour in run]
    if not days:
        return _over_midnights(times or [timedelta()] * len(columns[0]))
    dates = [day or _ANY_DAY for day in days]
    return [day + time for day, time in zip(dates, times or _within_days(dates), strict=True)]


def _over_midnights(times: list[timedelta]) -> list[datetime]:
    moments = [_ANY_DAY + times[0]]
    for before, after in pairwise(times):
        moments.append(moments[-1] + (after - before) % _ONE_DAY)
    return moments


def _within_days(days: list[datetime]) -> list[timedelta]:
    """Rows that share a date, and have no time, part that day evenly."""
    counts, seen = Counter(days), Counter[datetime]()
    usual, times = max(Counter(counts.values()).items(), key=lambda pair: pair[::-1])[0], []
    for day in days:
        times.append(_ONE_DAY * seen[day] / (usual if usual == 1 else max(usual, counts[day])))
        seen[day] += 1
    return times


def _lengths(moments: list[datetime], cells: list[Cell]) -> tuple[list[float], list[Problem]]:
    """A row lasts until the next one in time, unless a gap follows it."""
    moments = [(moment + timedelta(seconds=0.5)).replace(microsecond=0) for moment in moments]
    places: dict[datetime, Cell] = {}
    for moment, cell in zip(moments, cells, strict=True):
        if places.setdefault(moment, cell) is not cell and not _is_clock_change(moment, (10, 11)):
            message = tr(
                "This time is given twice, here and in {other}. Remove one row.", other=places[moment].address
            )
            raise InputError.of("duplicate-time", cell.where, message)
    order = sorted(places)
    if len(order) < 2:
        message = tr("One time stamp shows no step. Add a column of hours.")
        raise InputError.of("no-step", cells[0].where, message)
    spans = [_in_hours(after - before) for before, after in pairwise(order)]
    steps = _steps(spans)
    if steps is None:
        message = tr("The time stamps have no regular step, so each row is taken to last until the next.")
        warnings = [Problem(code="uneven-steps", where=cells[0].where, message=message)]
        hours = [*spans, median_low(spans)]
    else:
        hours = [step if span > _GAP * step else span for span, step in zip(spans, steps, strict=True)]
        warnings = _gaps(order, [span - own for span, own in zip(spans, hours, strict=True)], places)
        hours.append(_last_step(order[-1], steps[-1]))
    by_moment = dict(zip(order, hours, strict=True))
    return [by_moment[moment] for moment in moments], warnings


def _steps(spans: list[float]) -> list[float] | None:
    """The step in force at each span, which may change along the table; None where there is no such thing."""
    alike = [max(pair) <= _SAME_STEP * min(pair) for pair in pairwise(spans)]
    regular = [before or after for before, after in pairwise([len(spans) == 1, *alike, False])]
    if sum(regular) < len(spans) / 2:
        return None
    steps = [spans[regular.index(True)]]
    for span, is_regular in zip(spans, regular, strict=True):
        steps.append(span if is_regular else steps[-1])
    return steps[1:]


def _last_step(last: datetime, step_h: float) -> float:
    if 28 * 24 - 1 <= step_h <= 31 * 24 + 1:  # a month
        return _in_hours((last.replace(day=1) + 32 * _ONE_DAY).replace(day=1) - last.replace(day=1))
    return step_h


def _gaps(order: list[datetime], missing_h: list[float], places: dict[datetime, Cell]) -> list[Problem]:
    gaps = {
        after: hours
        for after, hours in zip(order[1:], missing_h, strict=True)
        if hours and not (abs(hours - 1) < 0.01 and _is_clock_change(after, (3,)))
    }
    if not gaps:
        return []
    message = tr(
        "The time stamps have gaps ({count}, of {hours:,.6g} h in all), which are not counted. "
        "The first ends here. Add rows if that time should count.",
        count=len(gaps),
        hours=sum(gaps.values()),
    )
    return [Problem(code="time-gap", where=places[next(iter(gaps))].where, message=message)]


def _is_clock_change(moment: datetime, months: tuple[int, ...]) -> bool:
    """The small hours of a Sunday, when Europe and North America move their clocks.

    Where that day's hours are numbered to 23 or 25, the change shows only as Monday begins.
    """
    hours = {6: range(1, 5), 0: range(2)}.get(moment.weekday(), range(0))
    return (moment - _ONE_DAY * (moment.weekday() == 0)).month in months and moment.hour in hours
