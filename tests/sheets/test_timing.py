from datetime import datetime, timedelta

import pytest

from zetaflow.core import InputError
from zetaflow.sheets import DURATION_COLUMN, find_records, read_workbook, row_hours


def timing(header, cells):
    text = f"{header};Flow\n" + "".join(f"{cell};50\n" for cell in cells)
    found = row_hours(find_records(read_workbook(text.encode(), "a.csv"), {"flow": ()} | DURATION_COLUMN))
    return found.hours, [warning.code for warning in found.warnings]


def stamps(start, minutes, count, form="%Y-%m-%d %H:%M"):
    first = datetime.fromisoformat(start)
    return [(first + timedelta(minutes=minutes * step)).strftime(form) for step in range(count)]


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d %H:%M:%S",
        "%Y-%m-%dT%H:%M:%SZ",
        "%Y-%m-%dT%H:%M-05:00",
        "%d.%m.%Y %H:%M",
        "%d.%m.%y %H:%M",
        "%d/%m/%Y %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%d-%b-%Y %H:%M",
        "%b %d, %Y %H:%M",
        "%Y%m%d:%H%M",
        "%H:%M",
        "%H:%M - 00:00",
        "%H:%M-00:00",
    ],
)
def test_quarter_hours_in_any_spelling(form):
    assert timing("Czas", stamps("2025-01-01", 15, 192, form)) == ([0.25] * 192, [])


@pytest.mark.parametrize(
    ("header", "cells", "hours"),
    [
        ("Date", stamps("2025-01-01", 1440, 40, "%m/%d/%Y"), [24] * 40),
        ("", stamps("2025-01-01", 30, 5)[::-1], [0.5] * 5),
        ("Month", ["2025-01", "2025-02", "2025-03", "2025-04"], [744, 672, 744, 720]),
        ("Data;Godzina", stamps("2025-01-01 22:00", 30, 6, "%d.%m.%Y;%H:%M"), [0.5] * 6),
        ("Data;Godzina", [f"20251026;{hour}" for hour in (1, 2, "2A", 3, 4)], [1] * 5),
        ("Date", ["2025-01-01"] * 24 + ["2025-01-02"] * 24, [1] * 48),
        ("Timestamp", [45658 + step / 96 for step in range(5)], [0.25] * 5),
        ("Timestamp", [1735689600 + 600 * step for step in range(4)], [1 / 6] * 4),
        ("Time", stamps("2025-09-30 21:00", 60, 3) + stamps("2025-10-01", 15, 3), [1] * 3 + [0.25] * 3),
        ("Czas [h]", [200, 1200, 3000], [200, 1200, 3000]),
        ("Czas [h]", [1000, 2000, 3000], [1000, 2000, 3000]),
        ("Czas [h]", [0, 0.5, 1, 1.5], [0.5] * 4),
        ("Hour", [*range(24), *range(24)], [1] * 48),
        ("Hour", [0, 0, 1, 1, 2, 2], [0.5] * 6),
        ("Godziny", range(1, 25), [1] * 24),
        ("Date;Hour", [f"2025-01-01;{hour // 4}" for hour in range(12)], [0.25] * 12),
        ("Data;Czas [h]", ["2025-01-01;12", "2025-01-02;20"], [12, 20]),
        ("Od;Do", ["22:00;6:00", "6:00;22:00"], [8, 16]),
        ("From;To", ["2025-01-01;2025-01-31", "2025-02-01;2025-02-10"], [744, 240]),
        ("Day", [1, 2, 3], [24] * 3),
        ("Duration [min]", [30, 90], [0.5, 1.5]),
        ("Duration", ["6:30", "2:15"], [6.5, 2.25]),
    ],
)
def test_the_length_of_each_row(header, cells, hours):
    assert timing(header, cells) == (pytest.approx(hours), [])


@pytest.mark.parametrize("minutes", [15, 60])
def test_days_of_a_clock_change_have_23_and_25_hours(minutes):
    spring = [text for text in stamps("2025-03-30", minutes, 1440 // minutes) if " 02:" not in text]
    an_hour = 60 // minutes
    autumn = stamps("2025-10-26", minutes, 3 * an_hour) + stamps("2025-10-26 02:00", minutes, 22 * an_hour)
    for day, total in ((spring, 23), (autumn, 25)):
        hours, codes = timing("Time", day)
        assert (sum(hours), codes) == (total, [])


def test_a_gap_is_named_and_not_counted():
    cells = stamps("2025-04-30 20:00", 60, 4) + stamps("2025-10-01", 60, 4)
    assert timing("Time", cells) == ([1] * 8, ["time-gap"])


def test_a_log_of_changes_holds_each_row_until_the_next():
    assert timing("Time", ["00:00", "06:00", "08:00", "17:00"]) == ([6, 2, 9, 6], ["uneven-steps"])


def test_rows_with_no_time_are_hours_and_say_so():
    assert timing("Remark", ["a", "b"]) == ([1, 1], ["step-assumed"])


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        (["01/01/2025", "01/02/2025", "01/03/2025"], "ambiguous-date"),
        (["2025-01-01 00:00", "2025-01-01 01:00", "2025-01-01 01:00"], "duplicate-time"),
        (["2025-01-01", "2025-02-30"], "not-a-time"),
        (["2025-01-01"], "no-step"),
    ],
)
def test_stamps_that_settle_nothing_are_refused(cells, code):
    with pytest.raises(InputError) as caught:
        timing("Date", cells)
    assert caught.value.problems[0].code == code


@pytest.mark.parametrize(
    ("header", "cells", "hours"),
    [
        ("Liczba dni", ["31", "28"], [744, 672]),
        ("Liczba dni;Czas pracy [h/dobę]", ["10;24", "200;12"], [240, 2400]),
        ("Dni;Godzin na dobę", ["10;24", "200;12"], [240, 2400]),
        ("Dni;Godziny", ["10;240", "200;2400"], [240, 2400]),
        ("Data;Czas pracy [h/d]", ["2025-01-01;8", "2025-01-02;16"], [8, 16]),
    ],
)
def test_days_and_hours_a_day(header, cells, hours):
    assert timing(header, cells) == (hours, [])


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Czas pracy [h/d]", ["8", "16"]),
        ("Data;Godzin na dobę", ["2025-01;8", "2025-02;9"]),
        ("Dni;Godziny", ["10;24", "200;12"]),
    ],
)
def test_hours_that_may_be_of_one_day_are_refused(header, cells):
    with pytest.raises(InputError) as refusal:
        timing(header, cells)
    assert refusal.value.problems[0].code == "hours-a-day"


@pytest.mark.parametrize("units", [";-", "dd.mm.rrrr;[%]", "[d];%", "UTC;%", "yyyy-mm-dd hh:mm;-"])
def test_a_row_of_units_may_describe_the_dates(units):
    text = f"Data;Flow\n{units}\n01.01.2025;5\n02.01.2025;6\n"
    assert row_hours(find_records(read_workbook(text.encode(), "a.csv"), {"flow": ()})).hours == [24, 24]


def test_a_first_row_with_a_time_and_no_value_is_named():
    text = "Data;Flow\n01.01.2025;\n02.01.2025;6\n03.01.2025;7\n"
    found = row_hours(find_records(read_workbook(text.encode(), "a.csv"), {"flow": ()}))
    assert [(warning.code, warning.where) for warning in found.warnings] == [("no-value", "a.csv, A2")]
