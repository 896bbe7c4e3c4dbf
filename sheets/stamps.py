"""Dates and times as loggers, meters and spreadsheets write them."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from ..core import InputError, quoted, tr
from .cells import Cell
from .headers import fold

_LONGEST_STAMP = 80
_DATE = re.compile(r"(\d{1,4})([-./ ]) ?(\d{1,2}|[^\W\d]{3,12})\.?\2 ?(\d{4}|\d\d?)(?![\d:])(?: ?r\.?)?")
_MONTH_FIRST = re.compile(r"([^\W\d]{3,12})\.? (\d\d?),? (\d{4})")
_MONTH = re.compile(r"(\d{4})[-/](\d\d)|(\d\d?)[-/](\d{4})")
_COMPACT = re.compile(r"((?:19|20)\d\d)([01]\d)([0-3]\d)(?:[:T ]?(\d\d)(\d\d)?(\d\d)?)?")
_CLOCK = re.compile(
    r"(?:(?P<days>\d{1,3}) days?, )?(?P<h>\d\d?)a?:(?P<min>\d\d)(?::(?P<s>\d\d(?:[.,]\d+)?))?"
    r" ?(?P<half>[ap]\.?m\.?)? ?(?:z|utc|gmt|(?P<zone>ces?t)|(?P<offset>[+-]\d\d:?\d\d|\+\d\d))?",
    re.IGNORECASE,
)
# The end of '00:00 - 00:15'. Straight after seconds, or after a date with a T, a dash starts an offset.
_PERIOD_END = re.compile(r"(?: [-–] |–).*:\d\d.*|(?<![:T]\d\d:\d\d)(?<=:\d\d)-\d\d?:\d\d$")
_MONTHS = "jan sty,feb lut,mar,apr kwi,may maj,jun cze,jul lip,aug sie,sep wrz,oct paz,nov lis,dec gru"
_MONTH_NUMBERS = {name: at for at, names in enumerate(_MONTHS.split(","), 1) for name in names.split()}
_ZONES_H = {"cet": 1, "cest": 2}
_SPREADSHEET_EPOCH, _UNIX_EPOCH = datetime(1899, 12, 30), datetime(1970, 1, 1)


class Stamp(NamedTuple):
    """Either part may be missing. The time counts from midnight, in UTC where an offset is given."""

    day: datetime | None
    time: timedelta | None


def is_stamp(cell: Cell) -> bool:
    """By its look alone, which a plain number never has."""
    return not cell.is_number and any(_stamp(cell.text, day_first) for day_first in (True, False))


def is_serial(cell: Cell) -> bool:
    """A number that may stand for a moment: 20250131, a spreadsheet's day, or Unix time."""
    return cell.is_number and _stamp(cell.text, True) is not None


def read_stamps(cells: Sequence[Cell]) -> list[Stamp]:
    """A blank cell repeats the one above. The whole column shows whether 01/02 is in January."""
    filled = [cell for cell in cells if not cell.is_blank]
    texts = list(dict.fromkeys(cell.text for cell in filled))
    readings = [[_stamp(text, True) for text in texts]]
    if any("/" in text for text in texts) or None in readings[0]:
        readings.append([_stamp(text, False) for text in texts])
    best = min(readings, key=lambda stamps: (stamps.count(None), _leaps(stamps)))
    by_text = dict(zip(texts, best, strict=True))
    stamps: list[Stamp] = []
    for cell in cells:
        stamp = stamps[-1] if cell.is_blank and stamps else by_text.get(cell.text)
        if stamp is None:
            message = tr(
                "{text} is not a date or a time. Write it as 2025-01-31 14:30.", text=quoted(cell.text)
            )
            raise InputError.of("not-a-time", cell.where, message)
        stamps.append(stamp)
    if any(other != best and None not in other and _leaps(other) == _leaps(best) for other in readings):
        message = tr("These dates may give the day or the month first. Write them as 2025-01-31.")
        raise InputError.of("ambiguous-date", filled[0].where, message)
    return stamps


def _leaps(stamps: Sequence[Stamp | None]) -> int:
    """How often the date moves by other than a day; or a month, where no time of day is given."""
    days = [stamp.day for stamp in stamps if stamp and stamp.day]
    moves = [abs((after - before).days) for before, after in pairwise(days)]
    monthly = not any(stamp and stamp.time for stamp in stamps) and all(28 <= move <= 31 for move in moves)
    return 0 if monthly else sum(move > 1 for move in moves)


def _stamp(text: str, day_first: bool) -> Stamp | None:
    text = _PERIOD_END.sub("", " ".join(text[:_LONGEST_STAMP].split()))
    try:
        if numbered := _from_number(text):
            return numbered
        day, rest = _day(text, day_first)
        time = _time(rest) if (rest := rest.lstrip("T,_ ")) else None
    except (ValueError, KeyError):
        return None
    return Stamp(day, time) if text else None


def _from_number(text: str) -> Stamp | None:
    if compact := _COMPACT.fullmatch(text):
        year, month, day, hours, minutes, seconds = (int(part or 0) for part in compact.groups())
        time = timedelta(hours=hours, minutes=minutes, seconds=seconds) if compact[4] else None
        return Stamp(datetime(year, month, day), time)
    if re.fullmatch(r"[2-6]\d{4}([.,]\d+)?", text):
        days, part = divmod(float(text.replace(",", ".")), 1)
        return Stamp(_SPREADSHEET_EPOCH + timedelta(days), timedelta(part) if part else None)
    if re.fullmatch(r"1\d{9}(\d{3}|\.\d+)?", text):
        days, seconds = divmod(int(text[:10]), 86_400)
        return Stamp(_UNIX_EPOCH + timedelta(days), timedelta(seconds=seconds))
    return None


def _day(text: str, day_first: bool) -> tuple[datetime | None, str]:
    """The date that a text starts with, and what follows it."""
    if found := _MONTH.fullmatch(text):
        return datetime(int(found[1] or found[4]), int(found[2] or found[3]), 1), ""
    if found := _MONTH_FIRST.match(text):
        month, day, year = found.groups()
    elif found := _DATE.match(text):
        day, _, month, year = found.groups()
        if len(day) == 4:
            year, day = day, year
        elif not day_first and month.isdigit() and found[2] != ".":
            month, day = day, month
    else:
        return None, text
    number = int(month) if month.isdigit() else _MONTH_NUMBERS[fold(month)[:3]]
    return datetime(int(year) + 2000 * (len(year) < 4), number, int(day)), text[found.end() :]


def _time(text: str) -> timedelta:
    clock = _CLOCK.fullmatch(text)
    if not clock or int(clock["h"]) > 24 or int(clock["min"]) > 59:
        raise ValueError(text)
    hours: float = int(clock["h"])
    if clock["half"]:
        hours = hours % 12 + 12 * (clock["half"][0] in "pP")
    if offset := (clock["offset"] or "").replace(":", ""):
        hours -= int(offset[:3]) + int(offset[0] + (offset[3:] or "0")) / 60
    hours -= _ZONES_H.get((clock["zone"] or "").lower(), 0)
    seconds = float((clock["s"] or "0").replace(",", "."))
    return timedelta(int(clock["days"] or 0), seconds, minutes=int(clock["min"]), hours=hours)
