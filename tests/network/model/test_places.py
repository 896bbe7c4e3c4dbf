"""A loaded installation is plain data, and remembers its file through a copy."""

import copy
import pickle

import pytest

from zetaflow.network import convert, example_text, loads

FIRST_SECTION = ("sections", 0)


@pytest.mark.parametrize("twin_of", [copy.deepcopy, lambda loaded: pickle.loads(pickle.dumps(loaded))])
@pytest.mark.parametrize("name", ["a.yaml", "a.json", "a.xlsx", "a.inp"])
def test_a_loaded_installation_copies_with_its_places(name, twin_of):
    loaded = loads(convert(loads(example_text("parts-list")), name).content, name)
    place = loaded._origin.locate(FIRST_SECTION)
    twin = twin_of(loaded)
    assert twin == loaded
    assert twin._origin.locate(FIRST_SECTION) == place
    assert name in place


def test_installations_compare_by_content_and_origins_do_not():
    one, other = (loads(example_text("parts-list"), name) for name in ("one.yaml", "other.yaml"))
    assert one == other
    assert one._origin != other._origin
    assert one != other.model_copy(update={"name": "Another"})
