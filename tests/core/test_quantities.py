"""Units typed with a value, thousands written with a point, and the usual ranges."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zetaflow.core.fields import is_model, leaves
from zetaflow.core.number_parsing import AmbiguousNumberError, NumberError
from zetaflow.core.quantities.conversion import split_key
from zetaflow.core.quantities.typed import read_typed
from zetaflow.core.quantities.usual import unusual, usual_range
from zetaflow.network import Installation


@pytest.mark.parametrize(
    ("key", "text", "number"),
    [
        ("length_m", "4.5 m", 4.5),
        ("length_m", "4 500 mm", 4.5),
        ("length_m", "4,5mb", 4.5),
        ("supply_c", "55°C", 55),
        ("supply_c", "55 st. C", 55),
        ("supply_c", "328.15 K", 55),
        ("supply_c", "131 °F", 55),
        ("outdoor_c", "−20 ℃", -20),
        ("u_temperature_c", "0.5 K", 0.5),
        ("p_band_k", "2 °C", 2),
        ("load_w", "1,2 kW", 1200),
        ("load_w", "1.200 kW", 1200),
        ("load_w", "1000 kcal/h", 1163),
        ("efficiency", "70%", 0.7),
        ("discount_percent", "4 %", 4),
        ("price_per_kwh", "1,15 zł", 1.15),
        ("price_per_kwh", "115 gr/kWh", 1.15),
        ("price_per_kwh", "800 PLN/MWh", 0.8),
        ("price_per_kwh", "€0.25", 0.25),
        ("prices", "12,50 zł/mb", 12.5),
        ("hours_per_year", "4380 h/rok", 4380),
        ("hours_per_year", "200 dni", 4800),
        ("flow_l_h", "1,2 m³/h", 1200),
        ("kv", "630 l/h", 0.63),
        ("pressure_kpa", "1,5 bar", 150),
        ("pressure_kpa", "1,5 bar g", 150),
        ("absolute_pressure_kpa", "2 bar(a)", 200),
        ("absolute_pressure_kpa", "200 kPa abs.", 200),
        ("absolute_pressure_kpa", "2 ata", 196.133),
        ("kpa", "2 m H2O", 19.6133),
        ("head_m", "4 m sł. wody", 4),
        ("u_w_m2k", "0,23 W/(m²·K)", 0.23),
        ("area_m2", "12 m2", 12),
        ("air_changes_per_h", "0,5 1/h", 0.5),
        ("viscosity_pa_s", "0.5 mPa·s", 0.0005),
        ("roughness_mm", "1,5 µm", 0.0015),
        ("roughness_mm", "0.045", 0.045),
        ("length_m", "4.500", 4.5),
        ("kv", "1.125", 1.125),
        ("price_per_kwh", "1.200", 1.2),
        ("flow_l_h", "2.345", 2.345),
    ],
)
def test_a_value_is_read_in_its_keys_unit(key, text, number):
    assert read_typed(text, key).number == pytest.approx(number)


@pytest.mark.parametrize(
    ("key", "text"),
    [("load_w", "1.200"), ("load_w", "1.200 W"), ("hours_per_year", "4.380"), ("flow_l_h", "1.500")],
)
def test_thousands_with_a_point_are_not_taken_for_decimals(key, text):
    with pytest.raises(AmbiguousNumberError):
        read_typed(text, key)


@pytest.mark.parametrize(
    ("key", "text"), [("length_m", "4 kg"), ("zeta", "70%"), ("load_w", "2 kWh"), ("bore_mm", '1/2"')]
)
def test_a_unit_of_another_kind_is_refused(key, text):
    with pytest.raises(NumberError):
        read_typed(text, key)


@pytest.mark.parametrize(
    ("key", "text", "says"),
    [
        ("absolute_pressure_kpa", "1 barg", "is a gauge pressure"),
        ("pressure_kpa", "2,5 bara", "is absolute"),
        ("length_m", "2 m abs", "cannot be converted"),
    ],
)
def test_a_pressure_from_another_zero_is_refused(key, text, says):
    with pytest.raises(NumberError, match=says):
        read_typed(text, key)


@given(st.sampled_from(["load_w", "flow_l_h", "hours", "hours_per_year"]), st.integers(1, 10**6))
def test_what_a_program_writes_reads_back(key, thousandths):
    assert read_typed(repr(thousandths / 1000), key).number == thousandths / 1000


@pytest.mark.parametrize(
    ("key", "number", "advice"),
    [
        ("length_m", 4500, "mm, write 4.5."),
        ("load_w", 1.2, "kW, write 1200."),
        ("price_per_kwh", 115, "grosze or cents, write 1.15."),
        ("price_per_kwh", 800, "1 MWh, write 0.8."),
        ("flow_l_h", 2.5, "m³/h, write 2500."),
        ("head_m", 40, "kPa, write 4.08."),
        ("pressure_kpa", 1.5, "bar, write 150."),
        ("roughness_mm", 4.5e-5, "m, write 0.045."),
        ("discount_percent", 0.04, "write 4."),
    ],
)
def test_a_slip_names_its_likely_unit(key, number, advice):
    assert unusual(number, key, usual_range(key)).endswith(advice)


def numeric_fields(model):
    for key, field in model.model_fields.items():
        types = list(leaves(field.annotation))
        if float in types:
            yield key, field
        for inner in filter(is_model, types):
            yield from numeric_fields(inner)


def test_every_key_with_a_unit_has_a_usual_range_that_holds_its_default():
    """Sums of money, counts and percentages have no unit to mistake."""
    for key, field in numeric_fields(Installation):
        unit, usual = split_key(key)[1], usual_range(key)
        if unit and unit.kind not in ("money", "pieces", "share", "years", "angle") and key != "hours":
            assert usual, key
        if usual and isinstance(field.default, int | float):
            assert usual.holds(field.default), key
