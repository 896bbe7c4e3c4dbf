"""The Installation page's tab of room loads, without a browser."""

import pytest
from support.pages import open_page, text_of

pytestmark = pytest.mark.usefixtures("own_store")


def with_rooms(element_in):
    return open_page(
        "installation",
        **{
            "installation.tab": "loads",
            "project.rows.mains": [],
            "project.set.building.climate_zone": "III",
            "project.rows.loads": [{"id": "den", "volume_m3": 50}],
            "project.rows.elements": [{"room": element_in, "area_m2": 10, "u_w_m2k": 0.9}],
        },
    )


def test_rooms_alone_give_their_load():
    assert "740" in text_of(with_rooms("den"))  # 10·(0.9 + 0.1)·40 + 0.34·0.5·50·40


def test_an_element_of_no_room_is_named_by_its_row():
    text = text_of(with_rooms("dem"))
    assert "Walls, windows, roofs and floors, row 1" in text and "There is no room 'dem'" in text
