"""The owner's question: published figures, hand sums, and words as people type them."""

import random

import pytest
from pytest import approx

from zetaflow.calc import calculate, present
from zetaflow.calc.calculators.pump_swap.words import read
from zetaflow.core import InputError


def swap(**inputs):
    return calculate("pump-swap", inputs)


def ends(result, key):
    return result.ranges[key].low, result.ranges[key].high


def test_kubitec_example(cli):
    """kubitec.com: 140 W against 7 W for 182 days at 0.25 € is 611 and 31 kWh, and saves 145 €."""
    flags = f"--old-w 140 --new-w 7 --hours-per-year {182 * 24} --price-per-kwh 0.25 --investment 290"
    found = cli("calc", "pump-swap", *flags.split(), "--json").json
    assert found["old_kwh_per_year"] == approx(611, abs=1)  # 611.5, cut short in the source
    assert (found["new_kwh_per_year"], found["saving_per_year"]) == approx((31, 145), abs=0.5)
    assert (found["old_cost_per_year"], found["payback_years"]) == approx((152.88, 2), abs=0.01)
    assert found["warnings"] == []


@pytest.mark.parametrize("house", [{"radiators": 9}, {"area_m2": 150}])
def test_the_typical_house_agrees_with_published_new_pumps(house):
    """Stiftung Warentest, second-hand: 221 kWh in 4,000 h, and about a sixth for a new pump. Kubitec: 7 W."""
    result = swap(old_w=221 / 4, hours_per_year=4000, **house)
    low, high = ends(result, "new_kwh_per_year")
    assert low < 7 * 4 < 221 / 6 < high
    assert 221 / 9 < result.new_kwh_per_year < 221 / 5
    assert result.pump_class == "25-40"


def test_a_pump_known_only_by_its_size_agrees_with_the_published_old_one():
    result = swap(pump="25-60, speed II", radiators=9, hours_per_year=4000)
    assert result.old_kwh_per_year == approx(221, rel=0.01)  # the UPS 25-60 N's plate has 55 W there
    assert result.lower_speed_saving_per_year == approx((55 - 50) * 4)


def test_the_owners_sentence_works_as_typed(cli):
    words = "My pump says 25-60, 65 W, and I have nine radiators"
    typed = cli("calc", "pump-swap", "--pump", words, "--json").json
    flagged = cli("calc", "pump-swap", "--old-w", "65 W", "--radiators", "nine", "--json").json
    assert typed["old_cost_per_year"] == approx(65 * 7 * 730 / 1000)
    assert typed["saving_per_year"] == flagged["saving_per_year"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("25-60, 65 W", ("25-60", (65,), None, None, None)),
        ("25-60,65W", ("25-60", (65,), None, None, None)),
        ("25-60/65W, 9 rads", ("25-60", (65,), None, 9, None)),
        ("UPS25–40 130 230V 50Hz 30/45/60 W speed 2", ("25-40", (30, 45, 60), 2, None, None)),
        ("25/40/60W", ("None", (25, 40, 60), None, None, None)),
        ("Wilo Star-RS 25/6, 46 W 67 W 93 W, na 2 biegu", ("25-60", (46, 67, 93), 2, None, None)),
        ("LFP 25POr60C, bieg III, dwanaście grzejników", ("25-60", (), 3, 12, None)),
        ("25-60 180 W", ("25-60", (180,), None, None, None)),
        ("0,065 kW, dom 140,5 m²", ("None", (65,), None, None, 140.5)),
        ("25-60 9 radiators", ("25-60", (), None, 9, None)),
        ("65 watts and twenty-two old radiators", ("None", (65,), None, 22, None)),
        ("pompa 25-60, 65 W i 9 grzejników w domu", ("25-60", (65,), None, 9, None)),
        ("pompa 25-60 w kotłowni, 65 W", ("25-60", (65,), None, None, None)),
        ("65 W i bieg 2, nineteen radiators", ("None", (65,), 2, 19, None)),
        ("grzejniki: 11, 80 W", ("None", (80,), None, 11, None)),
    ],
)
def test_words_as_people_type_them(text, expected):
    said = read(text)
    assert (str(said.size), said.draws_w, said.speed, said.radiators, said.area_m2) == expected


def test_what_costs_nothing_by_hand():
    result = swap(pump="45/65/90 W", speed=2, new_w=10, months=12, price_per_kwh=2)
    assert result.lower_speed_saving_per_year == approx(20 * 8.76 * 2)
    assert result.summer_saving_per_year == approx(65 * 5 * 0.73 * 2)
    assert ends(result, "saving_per_year") == approx(((39 - 10) * 17.52, 55 * 17.52))
    assert (result.payback_years, result.verdict) == (None, "no-price")
    slowest = swap(pump="45/65/90 W", speed=1, new_w=10, months=6)
    assert (slowest.lower_speed_saving_per_year, slowest.summer_saving_per_year) == (None, None)


@pytest.mark.parametrize("plate", ["ALPHA2 25-60, 34 W", "25-60, 5-45 W", "Stratos PICO 25/1-6"])
def test_an_electronic_pump_is_not_costed_at_its_plate(plate):
    result = swap(pump=plate, radiators=9)
    assert (result.verdict, result.saving_per_year, result.payback_years) == ("electronic", 0, None)


def test_the_verdict_follows_the_range():
    """60 W against 10 W for 1,000 h saves 50, or 26 if the old pump draws 60 % of its plate."""
    verdicts = [
        swap(old_w=60, new_w=10, hours_per_year=1000, price_per_kwh=1, investment=price).verdict
        for price in (250, 300, 510)
    ]
    assert verdicts == ["pays", "probably-pays", "does-not-pay"]
    assert (
        swap(old_w=60, measured=True, new_w=10, hours_per_year=1000, price_per_kwh=1, investment=490).verdict
        == "pays"
    )
    assert swap(old_w=8, new_w=10, investment=0).verdict == "saves-nothing"


def test_every_figure_lies_within_its_range():
    seeded = random.Random(1)
    for _ in range(60):
        plate = seeded.choice([f"{seeded.randint(3, 200)} W", "25-40", "32-80", "30/45/60 W", "3-18 W"])
        result = swap(
            pump=plate, radiators=9, speed=seeded.choice([None, 1, 2, 3]), months=seeded.choice([None, 3, 12])
        )
        for key, within in result.ranges.items():
            if (value := getattr(result, key)) is not None:
                assert within.low <= value <= (value if within.high is None else within.high), (plate, key)
        assert "inf" not in present(result).model_dump_json()


def test_an_area_may_stand_for_the_radiators():
    assert swap(old_w=65, radiators="117 m2").new_w == swap(old_w=65, radiators=9).new_w


def test_a_field_overrules_the_words_aloud():
    [warning] = swap(pump="65 W, twelve radiators", radiators=9).warnings
    assert (warning.where, "12" in warning.message) == ("radiators", True)


def test_no_zloty_price_is_set_against_another_currency():
    in_euros = swap(old_w=65, radiators=9, price_per_kwh="0,35 €/kWh")
    assert (in_euros.currency, in_euros.price_per_kwh, in_euros.investment) == ("EUR", 0.35, None)
    assert swap(old_w=65, new_w=9, price_per_kwh="110 gr", investment="600 zł").price_per_kwh == approx(1.1)
    assert swap(old_w=65, radiators=9, currency="EUR", price_per_kwh=0.3).payback_years is None
    assert [w.code for w in swap(old_w=65, radiators=9, price_per_kwh=0.3).warnings] == ["unusual-price"]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"pump": "0.28 A", "radiators": 9}, "Give the watts"),
        ({"pump": "40-120", "new_w": 9}, "no three-speed pump of size 40-120"),
        ({"pump": "24 kW", "radiators": 9}, "each from 1 to 2000"),
        ({"old_w": 65, "new_w": 9, "price_per_kwh": "1 zł", "investment": "300 EUR"}, "different currencies"),
        ({"old_w": 65}, "number of radiators"),
        ({"old_w": 65, "radiators": 140}, "with its unit"),
        ({"old_w": 65, "radiators": 9, "months": 7, "hours_per_year": 100}, "not both"),
        ({"old_w": 65, "radiators": 9, "currency": "EUR"}, "price of a kWh in 'EUR'"),
    ],
)
def test_what_is_lacking_is_asked_for(inputs, words):
    with pytest.raises(InputError, match=words):
        swap(**inputs)


def test_the_guess_becomes_an_installation_that_gives_the_same_answer(cli, tmp_path):
    house, flags = (
        tmp_path / "house.yaml",
        ["--old-w", "65", "--radiators", "9", "--months", "8", "--price-per-kwh", "1.2"],
    )
    guess = cli("calc", "pump-swap", *flags, "-o", house, "--json").json
    designed = cli("design", house, "--json").json
    assert (len(designed["terminals"]), designed["balanced"]) == (9, True)
    assert [w["code"] for w in designed["warnings"] if w["level"] == "warning"] == ["guessed"]
    assert designed["season"]["electrical_cost_per_year"] == approx(guess["new_cost_per_year"])
    assert "exists" in cli("calc", "pump-swap", *flags, "-o", house).err
