import pytest
from fluids import fittings as peer
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from zetaflow.physics import coefficients
from zetaflow.physics.fittings import local_loss


def test_crane_example_7_2():
    """Kv 500 on 154 mm gives ζ 3.6; quoted second-hand."""
    assert coefficients.zeta_from_kv(500 / 3600, 0.154) == approx(3.6, abs=0.05)


@given(st.floats(0.01, 500), st.floats(0.005, 0.3))
def test_kv_cv_and_zeta_agree_with_the_fluids_library(kv_m3_h, bore_m):
    kv = kv_m3_h / 3600
    zeta = coefficients.zeta_from_kv(kv, bore_m)
    assert zeta == approx(peer.Kv_to_K(kv_m3_h, bore_m), rel=1e-3)  # it rounds the constant to 1.6e9
    assert coefficients.kv_from_zeta_m3_s(zeta, bore_m) == approx(kv)
    assert coefficients.cv_from_kv(kv) == approx(peer.Kv_to_Cv(kv_m3_h))
    assert coefficients.kv_from_cv_m3_s(peer.Kv_to_Cv(kv_m3_h)) == approx(kv)


def test_reference_bore_length_and_kv_meet_hand_sums():
    assert coefficients.zeta_on_bore(0.3335, 0.013, 0.020) == approx(1.868, abs=5e-4)
    assert coefficients.zeta_of_length(0.8, 0.016, 0.03) == approx(1.5)
    assert coefficients.kv_for_drop_m3_s(1e-4, 25e3, 1000) == approx(2e-4)


@pytest.mark.parametrize(
    ("name", "parameters", "zeta"),
    [
        ("contraction", {"ratio": 0.5}, 0.42 * 0.75),
        ("contraction", {"ratio": 0.5, "angle_deg": 30}, 0.42 * 0.75 * 1.6 * 0.258819),
        ("expansion", {"ratio": 0.65}, 0.3335),
        ("expansion", {"ratio": 0.5, "angle_deg": 30}, 2.6 * 0.258819 * 0.5625),
        ("entrance", {}, 0.5),
        ("exit", {}, 1.0),
        ("venturi-meter", {"ratio": 0.5, "coefficient": 1.0, "lost_share": 0.1}, 1.5),
    ],
)
def test_correlations_meet_hand_sums(name, parameters, zeta):
    assert local_loss(name, 0.02, parameters).zeta == approx(zeta, rel=1e-3)


def test_darby_agrees_with_the_fluids_library():
    zeta, laminar = local_loss("darby-3k", 0.0508, {"k1": 800, "ki": 0.14, "kd": 4})
    assert zeta + laminar / 500 == approx(peer.Darby3K(NPS=2, Re=500, K1=800, Ki=0.14, Kd=4))


@pytest.mark.parametrize(
    ("name", "parameters"), [("nothing", {}), ("expansion", {"ratio": 2}), ("bend", {"x": 1})]
)
def test_impossible_correlations_are_refused(name, parameters):
    with pytest.raises(ValueError, match=r"must be|cannot"):
        local_loss(name, 0.02, parameters)
