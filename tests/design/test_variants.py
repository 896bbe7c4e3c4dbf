"""Variants ranked by investment, pumping and heat."""

import pytest
from pytest import approx
from support.houses import parsed

from zetaflow import report
from zetaflow.core import InputError
from zetaflow.design import compare, design
from zetaflow.network import solve
from zetaflow.report.views.variants import present_comparison

ANNUITY = (1 - 1.04**-20) / 0.04
COOL = {"name": "cool", "supply_c": 45, "return_c": 38}
WIDER = {"name": "wider", "target_gradient_pa_m": 30}
EUROS = {"currency": "EUR", "price_per_kwh": 0.35}
OLD_PUMP = {"id": "grundfos-ups-25-40-n", "stage": 2}
NEW_PUMP = {"name": "new", "pump": "circulator-25-4"}


def home(*variants, pump="auto", pipe="auto", radiator="auto", brief=(), **keys):
    room = {"from": "h", "pipe": pipe, "length_m": 5, "valve": "danfoss-ra-n-15", "radiator": radiator}
    return parsed(
        {
            "layout": "two-pipe",
            "fluid": {"supply_c": 65, "return_c": 55},
            "pipe_series": "copper",
            "design": {"variants": list(variants), **dict(brief)},
            "plant": {"at": "b", "pump": pump, "kv": 4},
            "sections": [
                {"id": "main", "from": "b", "to": "h", "pipe": pipe, "length_m": 4, "parts": {"elbow": 2}},
                {"id": "a", "to": "a", "load_w": 1200, **room},
                {"id": "c", "to": "c", "load_w": 900, **room},
            ],
        }
        | keys
    )


def standing(*variants, **keys):
    """A house as it stands."""
    fixed = {"pump": OLD_PUMP, "pipe": "cu-15x1", "radiator": {"id": "purmo-compact-22-600", "length_m": 1.2}}
    return home(*variants, **fixed | keys)


def text_of(comparison):
    shown = present_comparison(comparison)
    return " ".join([*map(str, shown.headlines), *shown.notes])


def test_a_heat_pump_ranks_the_lower_temperature_first_for_its_heat():
    result = compare(home(COOL, source={"kind": "heat-pump"}))
    hot, cool = result.variants
    assert (result.best, hot.rank, cool.rank) == ("cool", 2, 1)
    # It loses on radiators and on pumping, and the rooms get the same heat: only the COP is left.
    assert cool.investment > hot.investment and cool.cost_per_year > hot.cost_per_year
    assert cool.season.heating.heat_kwh_per_year == approx(hot.season.heating.heat_kwh_per_year, rel=1e-3)
    # Carnot on a 0 °C day, at half load: about 46 and 35 °C give 319/46 against 308/35.
    assert hot.heating_cost_per_year / cool.heating_cost_per_year == approx(1.27, abs=0.1)
    for row in result.variants:
        running = row.cost_per_year + row.heating_cost_per_year
        assert row.life_cycle_cost == approx(row.investment + ANNUITY * running)
    saving = hot.cost_per_year + hot.heating_cost_per_year - cool.cost_per_year - cool.heating_cost_per_year
    assert cool.payback_years == approx((cool.investment - hot.investment) / saving)
    bars = report.variants_chart(result).layer[0].data["values"]
    assert (bars[2]["label"], bars[2]["series"], bars[2]["end"]) == (
        "cool",
        "Heat",
        approx(cool.life_cycle_cost),
    )


def test_a_fixed_efficiency_gains_nothing_from_cooler_water():
    result = compare(home(COOL, source={"kind": "fixed", "efficiency": 0.9, "price_per_kwh": 0.3}))
    assert result.best == "As written"


@pytest.mark.parametrize("keys", [{}, {"source": {"kind": "condensing-boiler"}}])
def test_no_winner_between_temperatures_without_the_cost_of_heat(keys):
    result = compare(home(COOL, WIDER, **keys))
    assert (result.best, result.no_winner) == (None, "heat-not-costed")
    assert [(v.rank, v.heating_cost_per_year) for v in result.variants] == [(None, None)] * 3
    assert result.variants[1].payback_years is None
    assert "no winner" in text_of(result) and "Of those at 65/55 °C, 'As written'" in text_of(result)


def test_what_is_installed_costs_nothing():
    prices = {"prices": {"circulator-25-4": 400, OLD_PUMP["id"]: 300}}
    result = compare(standing(NEW_PUMP | {"extra_cost": 100}, {"name": "same"}, brief=prices))
    old, new, _ = result.variants
    assert [w.where for w in result.warnings if w.code == "same-variant"] == ["variant 'same'"]
    assert new.payback_years < new.discounted_payback_years
    assert (old.investment, new.investment) == (0, 500)
    assert old.kwh_per_year == approx(35 * 4.38)  # its plate, at speed 2
    assert new.payback_years == approx(500 / (old.cost_per_year - new.cost_per_year))
    old, new = compare(standing(NEW_PUMP, brief=prices | {"installed": "nothing"})).variants
    assert old.investment > 1000 and new.extra_investment == approx(100)


def test_what_is_installed_needs_no_price():
    result = compare(standing(NEW_PUMP, energy=EUROS, brief={"prices": {"circulator-25-4": 150}}))
    assert (result.best, result.variants[1].investment) == ("new", 150)


def test_files_share_what_they_all_fix_unless_the_first_is_the_building():
    prices = {"prices": {"circulator-25-4": 400, OLD_PUMP["id"]: 300}}
    other = design(standing(pump="auto", brief=prices | {"pumps": ["circulator-25-4"]})).installation
    for installed, expected in (("shared", [300, 400]), ("first", [0, 400])):
        result = compare(standing(brief=prices | {"installed": installed}), others=[other])
        assert [variant.investment for variant in result.variants] == expected


def test_a_variant_with_no_pump_neither_wins_nor_changes_the_basis():
    alone = design(home()).season
    unfit = {"name": "unfit", "pump": OLD_PUMP["id"], "pump_mode": "proportional-pressure"}
    result = compare(home(unfit))
    first, second = result.variants
    assert (result.best, result.basis, first.cost_per_year) == (
        "As written",
        "electrical",
        alone.electrical_cost_per_year,
    )
    assert (second.standing, second.rank, second.payback_years) == ("fails", None, None)
    assert present_comparison(result).tables[0].text_rows()[1][-2:] == ["–", "–"]


def test_water_too_cool_for_the_radiators_never_wins():
    variant = {"name": "cold", "supply_c": 35, "return_c": 28}
    result = compare(standing(variant, pump="auto", source={"kind": "heat-pump"}))
    assert (result.best, result.variants[1].standing) == ("As written", "fails")


def test_a_variant_with_no_solution_is_left_out():
    result = compare(standing({"name": "torrent", "return_c": 64.99}, pump="auto", radiator="auto"))
    assert (result.best, len(result.variants)) == ("As written", 1)
    assert "variant 'torrent'" in result.warnings[0].where and "left out" in result.warnings[0].message


def test_no_winner_without_prices():
    result = compare(home(WIDER, energy=EUROS))
    assert (result.best, result.no_winner, report.variants_chart(result)) == (None, "unpriced", None)
    assert [v.payback_years for v in result.variants] == [None, None]


def test_a_rival_that_lacks_a_price_does_not_lose_by_default_either():
    result = compare(standing(NEW_PUMP, energy=EUROS))
    assert (result.best, [v.standing for v in result.variants]) == (None, ["sound", "unpriced"])


def test_a_tariff_in_another_currency_is_asked_for():
    installation = standing(NEW_PUMP, energy={"currency": "EUR"})
    with pytest.raises(InputError, match=r"not given in 'EUR'.*energy\.price_per_kwh"):
        compare(installation)
    assert "no-tariff" in [warning.code for warning in solve(installation).warnings]
