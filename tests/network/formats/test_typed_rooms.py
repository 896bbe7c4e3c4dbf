"""Rooms as people type them, in a file and in a workbook."""

import io

import openpyxl
import pytest

from zetaflow.core import InputError
from zetaflow.network import convert, loads

HOUSE = """
building: {climate_zone: III, year_built: 2005}
rooms:
  - {id: salon, name: Pokój dzienny, area_m2: 28, below: ground}
  - id: łazienka
    area_m2: 6
    elements: [{kind: window, area_m2: 1}, {kind: wall, area_m2: 6, u_w_m2k: 1.6, beyond: salon}]
sections: [{id: a, pipe: {bore_mm: 16}, length_m: 1, pump: {head_m: 1}}]
"""


@pytest.fixture
def book():
    return openpyxl.load_workbook(io.BytesIO(convert(loads(HOUSE), "a.xlsx").content))


def rooms_in(book):
    book.save(saved := io.BytesIO())
    return loads(saved.getvalue(), "a.xlsx").rooms


@pytest.mark.parametrize(
    ("plain", "typed"),
    [
        ("kind: window", "kind: Okno"),
        ("below: ground", "below: grunt"),
        ("beyond: salon", "beyond: Salon"),
        ("beyond: salon", "beyond: pokój dzienny"),
    ],
)
def test_polish_words_and_rooms_by_name(plain, typed):
    assert loads(HOUSE.replace(plain, typed)).rooms == loads(HOUSE).rooms


def test_a_room_comes_before_a_polish_word():
    rooms = loads(HOUSE.replace("salon", "Piwnica").replace("beyond: Piwnica", "beyond: piwnica")).rooms
    assert rooms[1].elements[1].beyond == "Piwnica"


def test_a_renamed_worksheet_with_a_title_and_fewer_columns_is_still_read(book):
    sheet = book["Input room elements"]
    sheet.title = "Przegrody"
    sheet["A2"] = "Łazienka"
    sheet.delete_cols(7, 2)
    sheet.insert_rows(1)
    assert rooms_in(book) == loads(HOUSE).rooms


def test_an_element_needs_its_room(book):
    book["Input room elements"]["A3"] = None
    with pytest.raises(InputError, match="A3: Name the room in every row"):
        rooms_in(book)


def test_a_key_with_no_default_shows_none(book):
    assert [row[2] for row in book["Input settings"].values if row[4] == "designed_with"] == [None]
