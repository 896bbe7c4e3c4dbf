"""A Monte Carlo check of the linear uncertainty: the network solved for sampled coefficients."""

import numpy as np

from ...core import L_H, InputError, tr
from ...physics.arrays import Floats
from ..results import Interval, SampledUncertainty, TerminalUncertainty
from ..solver.system import System
from .batch import Batch, solve_variants
from .doubts import perturbed
from .response import Response
from .solution import Solution

FEWEST_SAMPLES, MOST_SAMPLES = 100, 100_000
MOST_SAMPLED_SECTIONS = 20_000_000  # samples times sections


def sampled_uncertainty(solution: Solution, samples: int) -> SampledUncertainty | None:
    """Normal errors from a fixed seed; None when no coefficient has an uncertainty."""
    network = solution.network
    most = min(MOST_SAMPLES, MOST_SAMPLED_SECTIONS // len(network.links))
    if not FEWEST_SAMPLES <= samples <= most:
        message = tr(
            "This installation takes from {least} to {most:,} samples.", least=FEWEST_SAMPLES, most=most
        )
        raise InputError.of("samples", "samples", message)
    response = Response(solution)
    if not response.doubts:
        return None
    batch = _sampled(response, samples)
    return SampledUncertainty(
        samples=samples,
        power_w=_spread(batch.power_w),
        cost_per_year=_spread(batch.power_w * network.installation.energy.cost_per_year(1.0)),
        terminals=[
            TerminalUncertainty(id=network.links[link].id, flow_l_h=_spread(batch.flow_l_h[:, link]))
            for link in network.terminals
        ],
        balance_probability=_share_in_balance(solution, batch),
    )


def _sampled(response: Response, samples: int) -> Batch:
    random, doubts = np.random.default_rng(0), response.doubts
    common = response.weights @ random.standard_normal((len(response.errors), samples))

    def variants(chosen: slice) -> System:
        errors = [
            shared + doubt.own * random.standard_normal((doubt.links.size, shared.size))
            for doubt, shared in zip(doubts, common[:, chosen], strict=True)
        ]
        return perturbed(response.solution, doubts, errors)

    return solve_variants(response.solution.network, samples, variants)


def _share_in_balance(solution: Solution, batch: Batch) -> float | None:
    network = solution.network
    running = ~network.system.closed[network.terminals]
    if not running.any():
        return None
    shares = np.abs(batch.flow_l_h[:, network.terminals]) * L_H / network.design_flow_m3_s
    within = 100 * np.abs(shares[:, running] - 1) <= network.installation.design.limits.flow_tolerance_percent
    return float(within.all(axis=1).mean())


def _spread(values: Floats) -> Interval:
    low, high = np.quantile(values, [0.025, 0.975])
    return Interval(value=values.mean(), u=values.std(ddof=1), low=low, high=high)
