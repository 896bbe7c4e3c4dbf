"""An installation as people type it gives the clean one's result, or a word on what looks wrong."""

import pytest

from zetaflow.core import InputError
from zetaflow.design import design, season
from zetaflow.network import example_names, example_text, loads, solve
from zetaflow.network.model import doubts_about

CLEAN = """
layout: two-pipe
fluid: {supply_c: 55, return_c: 45}
energy: {efficiency: 0.7, price_per_kwh: 1.15, hours_per_year: 4380}
plant: {at: boiler, pump: {curve: [[0, 4], [2000, 2]]}}
sections:
  - {id: main, from: boiler, to: hall, pipe: cu-18x1, length_m: 4.5, parts: {elbow-90: 2}}
  - {id: kitchen, from: hall, to: kitchen, pipe: cu-15x1, length_m: 5, load_w: 1200, kv: 0.2}
  - {id: living, from: hall, to: living, pipe: cu-15x1, length_m: 7, load_w: 1900, kv: 0.3}
"""


def typed(old, new):
    assert old in CLEAN
    return loads(CLEAN.replace(old, new, 1), "a.yaml")


def figures(installation):
    result = solve(installation, curves=False)
    return [result.energy.cost_per_year, *(t.design_flow_l_h for t in result.terminals)]


def doubts(result):
    return [str(warning) for warning in result.warnings if warning.code in ("unusual-value", "ring")]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("length_m: 4.5", "length_m: 4.5 m"),
        ("length_m: 4.5", "length_m: 4.500"),
        ("length_m: 4.5", "Length_M: 450 cm"),
        ("length_m: 4.5", "length_mm: 4500"),
        ("length_m: 4.5", "length: 4.5 m"),
        ("length_m: 4.5", "length m: 4.5"),
        ("supply_c: 55", "supply_c: 55°C"),
        ("load_w: 1200", "load_w: 1,2 kW"),
        ("load_w: 1200", "load_kw: 1.2"),
        ("0.7", "70%"),
        ("1.15", "1,15 zł"),
        ("[2000, 2]", "[2 m3/h, 2 m]"),
        ("cu-15x1", "Cu 15×1"),
        ("cu-15x1", "CU15x1.0"),
        ("elbow-90", "Elbow 90"),
        ("layout: two-pipe", "Layout: Two pipe"),
        ("sections:", "Sections:"),
        ("from: hall, to: living", "from: Hall, to: living"),
        ("at: boiler", "at: Boiler"),
    ],
)
def test_it_reads_as_the_clean_file(old, new):
    assert figures(typed(old, new)) == pytest.approx(figures(loads(CLEAN)), rel=1e-12)


def test_a_price_brings_its_currency():
    assert typed("1.15", "0.25 €").energy.currency == "EUR"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("4380", "4.380", "could mean 4.38 or 4380"),
        ("load_w: 1200", "load_w: 1.200", "could mean 1.2 or 1200"),
        ("1.15", "0.25 €, currency: PLN", "several currencies"),
        ("load_w: 1200", "lod_kw: 1.2", "Did you mean 'load_w'. Its value is in W"),
        ("load_w: 1200", "load_w: 1200, LOAD_W: 900", "given twice"),
        ("0.7", "70", "If it is in %, write 0.7"),
    ],
)
def test_what_is_in_doubt_is_refused(old, new, words):
    with pytest.raises(InputError, match=words):
        typed(old, new)


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ("length_m: 5", "length_m: 5000", "line 8, section 'kitchen', length_m", "in mm, write 5."),
        ("1.15", "115", "energy.price_per_kwh", "write 1.15."),
        ("[2000, 2]", "[2, 2]", "plant.pump.curve", "in m³/h, write 2000."),
        ("load_w: 1200", "load_w: 1.275", "load_w", "write 1275."),
        ("to: living", "to: kitchen", "line 9, section 'living', to", "'kitchen', 'living' form a ring"),
    ],
)
def test_a_slip_is_named_with_its_place(old, new, place, words):
    [found] = doubts(solve(typed(old, new), curves=False))
    assert place in found
    assert words in found


def test_design_and_season_name_a_slip_too():
    installation = typed("1.15", "115")
    assert len(doubts(design(installation))) == len(doubts(season(installation))) == 1


def test_rooms_with_no_sections_yet_are_in_no_doubt():
    assert doubts_about(loads("layout: two-pipe\nrooms: [{id: a, load_w: 900}]")) == []


def test_a_price_in_forints_is_no_slip():
    assert doubts(solve(typed("1.15", "70, currency: HUF"), curves=False)) == []


@pytest.mark.parametrize("name", example_names())
def test_no_example_is_in_doubt(name):
    assert doubts_about(loads(example_text(name))) == []
