"""Weather files as people have them. All are synthetic."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from zetaflow.core import InputError
from zetaflow.design import read_weather

HEADER = "LOCATION,Łódź,-,POL\n" + "COMMENTS,made up\n" * 6 + "DATA PERIODS,1,{steps},Data,Sunday,1/1,12/31\n"


def epw(temperatures, steps=1):
    return HEADER.format(steps=steps) + "".join(f"2001,1,1,1,60,?9?9,{t},-5.0,80\n" for t in temperatures)


def read(text, encoding="utf-8"):
    return read_weather(text.encode(encoding), "weather")


def degree_hours(weather):
    return (20 - weather.outdoor_c) @ weather.hours


def codes(weather):
    return [warning.code for warning in weather.warnings]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1250", "utf-16"])
def test_an_epw_file_gives_its_seventh_field(encoding):
    weather = read(epw([0, 10] * 4380).replace("\n", "\r\n"), encoding)
    assert (degree_hours(weather), codes(weather)) == (15 * 8760, [])


def test_an_epw_file_may_have_half_hours_and_gaps():
    weather = read(epw([5] * 17_000 + [99.9] * 520, steps=2))
    assert (degree_hours(weather), codes(weather)) == (pytest.approx(15 * 8760), ["weather-missing"])


@pytest.mark.parametrize(
    "text",
    [
        "Temperature [°C],Hours\n-4.5,2000\n5,4000\n",
        "Temperatura zewnętrzna [°C];Liczba godzin\n\N{MINUS SIGN}4,5;2000\n5;4000\nRazem;6000\n",
        "Hours,Temperature (°F)\n2000,23.9\n4000,41\n",
        "Temperature [K],Hours\n268.65,2000\n278.15,4000\n",
        "temperature_c,hours\n-4.5,2000\n5,4000\n",
    ],
)
def test_bins_read_alike_in_any_dress(text):
    weather = read(text)
    assert (degree_hours(weather), codes(weather)) == (pytest.approx(24.5 * 2000 + 15 * 4000), [])


@pytest.mark.parametrize(("days", "hours", "told"), [(365, 8760, []), (1096, 8766, ["weather-length"])])
def test_days_count_24_hours_and_years_are_averaged(days, hours, told):
    rows = (f"{datetime(2021, 1, 1) + timedelta(day):%Y-%m-%d},4\n" for day in range(days))
    weather = read("Date,Temperature [°C]\n" + "".join(rows))
    assert (weather.hours.sum(), codes(weather)) == (pytest.approx(hours), told)
    assert np.all(weather.outdoor_c == 4)


def test_a_week_is_not_taken_for_a_year_in_silence():
    assert codes(read("Temperature [°C],Hours\n0,168\n")) == ["weather-length"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Temperature [°C],Hours\n273,100\n", "A2.*outdoor temperature"),
        ("Temperature [kPa],Hours\n3,100\n", "unit"),
        ("Temperature [°C],Hours\n", "no hours"),
        ("Temperature [°C],Hours\n,100\n3,100\n", "50 %"),
        ("Wind,Hours\n3,100\n", "temperature"),
        (epw([1, "x"]), "line 10"),
        (epw([1, "nan"]), "line 10"),
        ("LOCATION,x\n1,2\n", "eight header lines"),
    ],
)
def test_bad_weather_is_refused_with_its_place(text, words):
    with pytest.raises(InputError, match=words):
        read(text)
