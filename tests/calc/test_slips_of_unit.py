import pytest

from zetaflow.calc import calculate


@pytest.mark.parametrize(
    ("name", "inputs", "advice"),
    [
        ("pump-swap", {"old_w": 80, "new_w": 20, "price_per_kwh": 115}, ["write 1.15."]),
        ("pipe", {"flow_l_h": 0.5, "bore_mm": 16}, ["write 500."]),
        ("pipe", {"flow_l_h": 500, "bore_mm": 16, "length_m": 4500}, ["write 4.5."]),
        ("pipe", {"flow_l_h": 50_000, "bore_mm": 150, "length_m": 4500}, []),
        ("kv", {"flow_l_h": 500, "drop_kpa": 10_000}, ["write 10."]),
    ],
)
def test_the_likely_unit_is_named(name, inputs, advice):
    warnings = [w for w in calculate(name, inputs).warnings if w.code == "unusual-value"]
    assert [w.message.rpartition(", ")[2] for w in warnings] == advice
