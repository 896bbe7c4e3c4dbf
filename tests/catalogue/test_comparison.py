import pytest
from hypothesis import given
from hypothesis import strategies as st

from zetaflow.catalogue import Component, Value, compare, compare_values, open_catalogue
from zetaflow.core.problems import NotFoundError


def value(quantity, number, origin="reference", **fields):
    return Value(quantity=quantity, origin=origin, value=number, source="Test", **fields)


def against(subject, *others):
    component = Component(id="part", kind="fitting", name="Part", values=others)
    [compared] = compare_values(component, [subject])
    return compared.against


def test_the_latest_pooled_value_is_compared_unless_another_is_chosen(store, save_run):
    save_run(store, "monday", 2.5)
    save_run(store, "tuesday", 2.75)
    chosen = [compare(store, **choice).components for choice in ({}, {"run": "monday"}, {"series": "1"})]
    assert [[item.value for item in items] for items in chosen] == [[2.75], [2.5], [3.05]]
    reference, typical = chosen[1][0].against
    # An elbow's band of ±40 % gives the reference 2.8 a u of 0.647.
    assert (reference.u, reference.u_assumed) == (pytest.approx(0.647, abs=0.001), True)
    assert (reference.difference_percent, reference.difference_u) == pytest.approx(
        (-30 / 2.8, -0.4626), rel=1e-3
    )
    exact = compare(store, run="monday", spread_percent=0).components[0].against[0]
    assert (exact.difference_u, exact.verdict) == (pytest.approx(-6), "lower")
    assert (typical.difference_percent, typical.difference_u) == pytest.approx((25, 10))
    assert chosen[1][0].verdict == (
        "Reference: the measured value is 11 % lower, within the assumed spread. "
        "Typical range: the measured value is 25 % higher, above the range."
    )
    assert [warning.code for warning in compare(store).warnings] == ["synthetic"]
    for choice in ({"run": "friday"}, {"series": "2"}):
        with pytest.raises(NotFoundError):
            compare(store, **choice)


def test_before_any_measurement_the_sources_are_held_against_each_other():
    items = {item.id: item.against[0] for item in compare(open_catalogue()).components}
    outside = [id for id, other in items.items() if other.verdict in ("above-range", "below-range")]
    assert outside == ["hl210-elbow", "hl210-thermostatic-valve", "hl210-radiator-valve"]
    # Moody's chart gives 0.031 for a smooth pipe at Re 10⁴.
    assert items["hl210-pipe-28x1"].value == pytest.approx(0.031, abs=0.0005)
    assert (items["hl210-pipe-28x1"].verdict, items["hl210-pipe-18x1"].verdict) == ("higher", "agrees")


def test_a_component_with_nothing_to_compare_is_named():
    comparison = compare(open_catalogue(), ["manifold"])
    assert (comparison.components, [w.code for w in comparison.warnings]) == ([], ["nothing-to-compare"])


def test_zeta_is_carried_to_the_measured_bore():
    """An expansion from 13 to 20 mm has ζ 0.334 on the small bore and 1.868 on the large."""
    [other] = against(value("zeta", 0.33, "measured", bore_mm=13), value("zeta", 1.868, bore_mm=20))
    assert other.value == pytest.approx(0.334, abs=0.001)


def test_kv_and_zeta_are_compared_with_each_other():
    """Crane's example 7.2: Kv 500 on 154 mm is ζ 3.6."""
    [as_zeta] = against(value("zeta", 4, "measured", bore_mm=154), value("kv", 500, u=5))
    assert (as_zeta.value, as_zeta.u) == pytest.approx((3.6, 0.072), rel=0.002)
    [as_kv] = against(
        value("kv", 400, "measured", bore_mm=154), value("zeta", None, "typical", low=3.6, high=14.4)
    )
    assert (as_kv.low, as_kv.high, as_kv.verdict) == (
        pytest.approx(250, abs=1),
        pytest.approx(500, abs=1),
        "within-range",
    )


def test_only_the_same_setting_is_compared_and_a_shut_valve_has_no_zeta():
    table = [value("kv", 0, setting="0"), value("kv", 0.2, setting="2"), value("kv", 0.9)]
    assert [other.value for other in against(value("kv", 0.21, "measured", setting="2.0"), *table)] == [0.2]
    assert against(value("zeta", 1e6, "measured", setting="0"), *table) == []


@pytest.mark.parametrize(("dof", "verdict"), [(None, "higher"), (10, "higher"), (4, "agrees")])
def test_few_readings_widen_the_agreement(dof, verdict):
    """Student's t at 95 % is 1.96, 2.23 and 2.78; the difference is 2.5 u."""
    [other] = against(value("zeta", 1.25, "measured", u=0.1, dof=dof), value("zeta", 1.0, u=0))
    assert other.verdict == verdict


def test_colebrook_is_taken_at_the_measured_reynolds_number():
    """Moody's chart: 0.018 for a smooth pipe at Re 10⁵."""
    measured = value("friction_factor", 0.02, "measured", re_min=1e5, re_max=1e5)
    [compared] = compare_values(open_catalogue().get("hl210-pipe-28x1"), [measured])
    assert compared.against[1].value == pytest.approx(0.018, abs=0.0005)


@given(st.floats(0.01, 1e4), st.floats(0.01, 1e4), st.floats(3, 500), st.floats(3, 500))
def test_the_difference_does_not_depend_on_the_bore_that_a_source_chose(
    measured, reference, bore, other_bore
):
    subject = value("zeta", measured, "measured", bore_mm=bore)
    [other] = against(subject, value("zeta", reference * (other_bore / bore) ** 4, bore_mm=other_bore))
    assert other.difference_percent == pytest.approx(100 * (measured / reference - 1), abs=1e-6)


def test_a_published_measurement_is_compared_only_when_named():
    """Rahmeyer measured 0.19 through a threaded DN 50 tee, for which the handbook had 0.9."""
    id = "measured-threaded-tee-run-dn50"
    assert id not in [item.id for item in compare(open_catalogue()).components]
    [item] = compare(open_catalogue(), [id]).components
    assert (item.origin, item.against[1].difference_percent) == ("measured", pytest.approx(-79, abs=0.5))
