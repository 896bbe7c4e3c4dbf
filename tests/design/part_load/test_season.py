"""Seasons, profiles from sheets, and variants."""

import numpy as np
import pytest
from support.houses import FLUID, parsed

from zetaflow.core import InputError
from zetaflow.design import compare, read_profile, season
from zetaflow.network import example_text, loads
from zetaflow.network.model.design_block import Variant
from zetaflow.sheets import Page, write_xlsx

SHARES, TIME = np.array([1, 0.75, 0.5, 0.25]), np.array([0.06, 0.15, 0.35, 0.44])
# 40 kPa drives 200 L/h through the two Kv of `loop`, which lose 20 kPa each.
HEAD_M, FULL_W, KV = 40_000 / 9806.65, 200 / 3.6e6 * 40_000 / 0.7, 0.2 / 0.2**0.5


def loop(pump=None, *extra, **keys):
    sections = [
        {"id": "boiler", "from": "R", "to": "S", "kv": KV, "pump": pump or {"head_m": HEAD_M}},
        {"id": "a", "from": "S", "to": "R", "kv": KV, "load_w": 4000},
    ]
    return parsed({"fluid": FLUID, "sections": [*sections, *extra]} | keys)


def profile(text):
    return read_profile(text.encode(), "season.csv")


@pytest.mark.parametrize(
    ("pump", "heads"),
    [
        ({"head_m": HEAD_M}, 1),
        ({"flow_l_h": 200}, 1),
        ({"head_m": HEAD_M, "mode": "proportional-pressure", "set_flow_l_h": 200}, (1 + SHARES) / 2),
        ({"curve": [[0, 2 * HEAD_M], [400, 0]]}, 2 - SHARES),
    ],
)
def test_the_standard_season_matches_a_hand_sum(pump, heads):
    result = season(loop(pump, energy={"price_per_kwh": 1.2}))
    assert result.kwh_per_year == pytest.approx(4.38 * FULL_W * (SHARES * heads) @ TIME)
    assert result.cost_per_year == pytest.approx(1.2 * result.kwh_per_year)
    assert result.electrical_kwh_per_year is None


def test_a_bypass_keeps_the_pump_busy():
    bypassed = season(loop(None, {"id": "bypass", "from": "S", "to": "R", "kv": 1}))
    assert bypassed.points[-1].power_w > 0.9 * bypassed.points[0].power_w


def test_closing_valves_take_the_head_and_may_be_noisy():
    valved = {
        "id": "a",
        "from": "S",
        "to": "R",
        "load_w": 4000,
        "valve": {"id": "danfoss-ra-n-15", "setting": 6},
    }
    result = season(
        parsed({"fluid": FLUID, "sections": [loop().sections[0].model_dump(exclude_defaults=True), valved]})
    )
    boiler_pa = 40_000 * 0.43**2 / (0.43**2 + KV**2)
    assert [p.greatest_valve_pa for p in result.points] == pytest.approx(40_000 - boiler_pa * SHARES**2)
    assert [(w.code, w.where) for w in result.warnings] == [("noise", "section 'a'")]


def test_without_loads_the_thermostatic_valves_close():
    result = season(loads(example_text("starter")))
    assert result.kwh_per_year == pytest.approx(4.38 * result.points[0].power_w * SHARES @ TIME)
    with pytest.raises(InputError, match="A season needs"):
        season(loads(example_text("parts-list")))


def test_a_year_of_hours_with_tariffs_matches_the_sum_hour_by_hour():
    rng = np.random.default_rng(1)
    flows, prices = rng.uniform(-30, 100, 8760).clip(0).round(2), rng.uniform(-0.1, 2, 8760).round(3)
    rows = "".join(
        f"{hour},{flow},{price}\n" for hour, (flow, price) in enumerate(zip(flows, prices, strict=True))
    )
    result = season(
        loop({"curve": [[0, 2 * HEAD_M], [400, 0]]}),
        profile=profile(f"hour,flow [%],price [PLN/kWh]\n{rows}"),
    )
    kwh = FULL_W * flows / 100 * (2 - flows / 100) / 1000
    assert (result.kwh_per_year, result.cost_per_year) == pytest.approx((kwh.sum(), kwh @ prices), rel=5e-4)
    assert (result.hours, result.warnings) == (np.count_nonzero(flows), [])


def test_the_files_own_season_is_used():
    periods = [{"flow_percent": 50, "hours": 1000, "price_per_kwh": 2}, {"flow_percent": 0, "hours": 500}]
    result = season(loop(design={"season": periods}))
    assert (result.hours, result.cost_per_year) == (1000, pytest.approx(FULL_W))
    sheet = profile("flow [%],hours,price_per_kwh\n50,1000,2\n0,500,\n")
    assert sheet.periods(loop().energy) == loop(design={"season": periods}).design.season


@pytest.mark.parametrize(
    "content",
    [
        b"flow_percent,hours,price_per_kwh\n100,200,1.5\n37.5,3000,0.75\n",
        "Sezon\n\nPrzepływ [%];Godziny;Cena [zł/MWh]\n100;200;1500\n37,5;3 000;750\n".encode("cp1250"),
        b"flow_share\thours [h]\ttariff (PLN/kWh)\n1\t200\t1.5\n0.375\t3000\t0.75\n",
        b"Flow %,hours,price_per_kwh\n100%,200,1.5\n37.5%,3000,0.75\n",
        write_xlsx(
            [Page("Season", ["Flow [%]", "Hours", "Price [PLN/kWh]"], [[100, 200, 1.5], [37.5, 3000, 0.75]])]
        ),
    ],
    ids=["plain", "polish", "shares", "per-cent-signs", "xlsx"],
)
def test_a_sheet_reads_the_same_however_it_is_saved(content):
    read = read_profile(content, "season")
    assert np.array([read.share, read.hours, read.price_per_kwh]).tolist() == [
        [1, 0.375],
        [200, 3000],
        [1.5, 0.75],
    ]
    assert read.warnings == ()


def test_a_guess_at_a_unit_is_never_silent():
    read = profile("flow,price,note\n1,2,x\n0.5,,y\n")
    assert read.share.tolist() == [1, 0.5]
    assert sorted(w.code for w in read.warnings) == [
        "price-missing",
        "step-assumed",
        "unit-assumed",
        "unit-assumed",
        "unknown-column",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("flow [L/h]\n300\n", "is not known here"),
        ("flow [%],hours [kg]\n30,60\n", "is not known here"),
        ("flow [%],hours\n120,1\nabc,1\n50,-1\n", r"(?s)A2.*A3.*B4"),
        ("flow [%],hours\n50,5000\n25,5000\n", "at most 8,784"),
        ("flow [%],hours\n", "more than 0"),
        ("hours\n1\n", "lacks 'flow'"),
        ("flow [%]\n" + "50\n" * 9000, "at most 8,784"),
    ],
    ids=range(7),
)
def test_a_bad_sheet_is_refused_with_its_cause(text, words):
    with pytest.raises(InputError, match=words):
        profile(text)


def test_prices_in_another_currency_are_refused():
    with pytest.raises(InputError, match="'EUR'"):
        season(loop(), profile=profile("flow [%],price [€/kWh]\n50,0.3\n"))


def test_a_pump_of_unknown_draw_puts_all_variants_on_the_nominal_basis():
    result = compare(loop(), variants=[Variant(name="real", pump="circulator-25-8")])
    assert result.basis == "efficiency"
    assert [v.kwh_per_year for v in result.variants] == [v.season.kwh_per_year for v in result.variants]


def test_a_variant_that_cannot_be_designed_is_named():
    with pytest.raises(InputError, match=r"variant 'cold'.*supply_c must be above"):
        compare(loop(), variants=[Variant(name="cold", supply_c=40)])
    with pytest.raises(InputError, match="nothing to compare"):
        compare(loop())
