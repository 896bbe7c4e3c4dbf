import pytest

from zetaflow.catalogue import open_catalogue


@pytest.mark.parametrize(
    ("typed", "found", "not_found"),
    [
        ("PEX-AL-PEX", "multilayer-16x2", "pex-16x2"),
        ("rura alupex 16x2", "herz-pipefix-16x2", "multilayer-20x2"),
        ("25-60", "circulator-25-6", "circulator-25-4"),
        ("pompa 25/60", "wilo-stratos-25-1-6", "wilo-stratos-25-1-8"),
        ("grzejnik łazienkowy", "kermi-basic-d-1172-599", "purmo-compact-22-600"),
        ("bathroom radiators", "kermi-basic-d-1172-599", "purmo-compact-22-600"),
        ("kaloryfery żeliwne", "cast-iron-280-250", "purmo-compact-22-600"),
        ('TRV 1/2"', "danfoss-ra-n-15", "danfoss-ra-n-20"),
        ("zawory równoważące DN20", "ta-stad-20", "ta-stad-25"),
        ("miedź fi 15", "cu-15x1", "cu-18x1"),
        ("kolanka", "elbow-90", "tee-run"),
        ("pompa ciepła", "wolf-cha-07", "circulator-25-6"),
        ("non-return valve", "check-valve", "ball-valve"),
    ],
)
def test_trade_words_find_the_part(typed, found, not_found):
    catalogue = open_catalogue()
    ids = [component.id for component in catalogue.search(typed)]
    assert found in ids
    assert catalogue.get(not_found).id not in ids
