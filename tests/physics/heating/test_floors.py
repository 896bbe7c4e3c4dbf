"""The floor's formulas against a maker's table and hand sums."""

import numpy as np
import pytest

from zetaflow.physics.heating.floors import BuildUp, effectiveness, limit_w_m2, transmittance_w_m2k
from zetaflow.physics.heating.radiators import cooling_k, log_mean_k


@pytest.mark.parametrize(
    ("spacing_m", "cover_m", "limit", "excess_k"),
    [
        (0.10, 0.045, 97.7, 15.2),
        (0.15, 0.045, 94.7, 17.1),
        (0.30, 0.045, 77.0, 21.3),
        (0.20, 0.035, 80.3, 15.9),
    ],
)
def test_limits_match_uponors_tacker_table(spacing_m, cover_m, limit, excess_k):
    """Quoted second-hand: 16×2 pipe in bare screed, 29 °C in a room at 20 °C."""
    floor = BuildUp(spacing_m, 0.0, cover_m)
    assert limit_w_m2(floor, 9) == pytest.approx(limit, rel=0.005)
    assert limit / transmittance_w_m2k(floor) == pytest.approx(excess_k, rel=0.005)


def test_a_less_conductive_pipe_wall_counts():
    assert transmittance_w_m2k(BuildUp(0.15, 0.05, wall_w_m_k=0.22)) == pytest.approx(3.9568, rel=0.005)


@pytest.mark.parametrize(("spacing_m", "modelled"), [(0.10, 3.77), (0.15, 3.41), (0.20, 3.06), (0.30, 2.46)])
def test_it_agrees_with_two_dimensional_conduction_under_a_covering(spacing_m, modelled):
    assert transmittance_w_m2k(BuildUp(spacing_m, 0.1)) == pytest.approx(modelled, rel=0.04)


@pytest.mark.parametrize(
    ("key", "values"),
    [
        ("spacing_m", np.linspace(0.05, 0.6, 111)),
        ("covering_m2k_w", np.linspace(0, 0.4, 81)),
        ("cover_m", np.linspace(0.01, 0.3, 117)),
    ],
)
def test_output_falls_without_a_jump_in_and_beyond_the_tables(key, values):
    found = np.array([transmittance_w_m2k(BuildUp(0.15, 0.1)._replace(**{key: value})) for value in values])
    assert np.all((found[1:] < found[:-1]) & (found[1:] > 0.95 * found[:-1]))


def test_the_water_loses_what_goes_up_and_down():
    rng = np.random.default_rng(1)
    conductance, capacity, inlet = rng.uniform((20, 30, 8), (300, 900, 35), (300, 3)).T
    steady = rng.uniform(-0.2, 0.4, 300) * inlet * np.minimum(conductance, capacity)
    cooling = effectiveness(conductance, steady, capacity, inlet) * inlet
    assert capacity * cooling == pytest.approx(
        conductance * log_mean_k(inlet, inlet - cooling) + steady, rel=1e-6
    )


def test_a_trickle_cools_to_the_room():
    assert effectiveness(80, 130, [0, 1], 20) == pytest.approx([1, 1])


@pytest.mark.parametrize("mean_k", [2, 15, 29.9])
def test_cooling_inverts_the_logarithmic_mean(mean_k):
    assert log_mean_k(30, 30 - cooling_k(30, mean_k)) == pytest.approx(mean_k)
