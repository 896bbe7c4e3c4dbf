import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from zetaflow.physics import pumps

FLOWS = np.array([0.0, 1.0, 2.5, 3.0, 4.0])
KINKED = np.array([6.0, 6.0, 5.9, 4.0, 2.0])


@given(st.floats(-0.5, 0.5), st.floats(0.1, 0.3), st.integers(0, 2))
def test_points_on_a_parabola_give_that_parabola(slope, bend, first):
    def parabola(flow):
        return 9 + slope * flow - bend * flow**2

    between = np.linspace(0, 5, 51)
    assert pumps.smooth_curve(FLOWS[first:], parabola(FLOWS[first:]))(between)[0] == approx(parabola(between))


def test_a_kinked_curve_passes_its_points_and_never_overshoots():
    curve = pumps.smooth_curve(FLOWS, KINKED)
    assert curve(FLOWS)[0] == approx(KINKED)
    assert np.diff(curve(np.linspace(-3, 9, 999))[0]).max() <= 1e-12


@pytest.mark.parametrize(
    "curve",
    [
        pumps.smooth_curve(FLOWS, KINKED),
        pumps.straight_curve(FLOWS, KINKED),
        pumps.power_curve(np.array([0.0, 2, 3]), np.array([6.0, 5, 3])),
        pumps.at_speed(pumps.smooth_curve(FLOWS, KINKED), 0.6),
        pumps.lower_of(pumps.proportional_line(5, 2.7), pumps.smooth_curve(FLOWS, KINKED)),
    ],
)
def test_slopes_match_finite_differences(curve):
    flows = np.linspace(-2.01, 6.02, 40)
    assert curve(flows)[1] == approx((curve(flows + 1e-7)[0] - curve(flows - 1e-7)[0]) / 2e-7, abs=1e-5)


@given(st.floats(1e-6, 5), st.floats(0, 9))
def test_a_similar_duty_on_a_parabola_meets_the_hand_sum(flow, head):
    """9 − q²/4 = (H/Q²) q²."""
    similar = pumps.similar_flow(pumps.smooth_curve(FLOWS, 9 - FLOWS**2 / 4), 12)
    assert similar(np.array([flow]), np.array([head])) == approx(3 / (head / flow**2 + 0.25) ** 0.5, rel=1e-5)


def test_affinity_and_proportional_pressure_meet_hand_sums():
    line = pumps.straight_curve(np.array([0.0, 4.0]), np.array([8.0, 0.0]))
    assert pumps.at_speed(line, 0.5)(np.array([1.0]))[0] == approx(1.0)
    assert pumps.proportional_line(4, 2)(np.array([0.0, 1, 2, 3]))[0] == approx([2, 3, 4, 4])
    assert pumps.last_crossing_m3_s(line, lambda flow: flow**2, 10) == approx(2)
