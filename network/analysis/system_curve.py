"""The head that a network asks of one pump at other flows."""

from contextlib import suppress

import numpy as np

from ...core import L_H, NoSolutionError
from ..results import CurvePoint
from ..solver.steady import find_variants
from .solution import Solution

FLOW_SHARES = np.array([0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5])

_TOLERANCE = 1e-4


def system_curve(solution: Solution, link: int) -> list[CurvePoint]:
    """The network solved again with other flows imposed on this pump; all else stays as it is set."""
    guesses = solution.state.flow_m3_s * FLOW_SHARES
    driven = solution.system.imposing([link], guesses[[link]])
    if link in driven.dividing:
        return []  # draws or other pumps fix its flow
    variants, points = find_variants(driven, guesses, _TOLERANCE), []
    for variant, flow_m3_s in enumerate(guesses[link]):
        with suppress(NoSolutionError):  # check valves bar this flow
            head_m = variants.state(variant).rise_pa()[link, 0] / driven.laws.pa_per_m
            points.append(CurvePoint(flow_l_h=flow_m3_s / L_H, head_m=head_m + 0.0))
    return points
