"""A Monte Carlo check of the linear uncertainty: the network solved for sampled coefficients."""

from dataclasses import replace

import numpy as np

from ...core.language import tr
from ...core.problems import InputError, Problem
from ...core.units import MM
from ...physics.arrays import Floats
from ..assembly.prepared import Network
from ..results import Interval, SampledUncertainty
from ..solver.system import System
from .batch import solve_variants
from .coefficients import usages_of
from .energy import cost_per_year
from .solution import Solution
from .uncertainty import Doubt, doubts_of

FEWEST_SAMPLES, MOST_SAMPLES = 100, 100_000
MOST_SAMPLED_SECTIONS = 20_000_000  # samples times sections

_LEAST_SHARE = 0.01  # of its value, that a Kv or λ keeps in the far tail of its distribution


def sampled_uncertainty(solution: Solution, samples: int) -> SampledUncertainty | None:
    """Normal errors from a fixed seed; None when no coefficient has an uncertainty."""
    network = solution.network
    most = min(MOST_SAMPLES, MOST_SAMPLED_SECTIONS // len(network.links))
    if not FEWEST_SAMPLES <= samples <= most:
        message = tr(
            "This installation takes from {least} to {most:,} samples.", least=FEWEST_SAMPLES, most=most
        )
        raise InputError(Problem(code="samples", where="samples", message=message))
    doubts = doubts_of(solution, usages_of(network.contents.terms))
    if not doubts:
        return None
    random, errors = np.random.default_rng(0), np.zeros((len(doubts), samples))
    for key in dict.fromkeys(key for doubt in doubts for key in doubt.weights):
        errors += np.outer([doubt.weights.get(key, 0.0) for doubt in doubts], random.standard_normal(samples))
    power_w = solve_variants(
        network, samples, lambda chosen: _perturbed(network, doubts, errors[:, chosen])
    ).power_w
    cost = power_w * cost_per_year(1.0, network.installation.energy)
    return SampledUncertainty(samples=samples, power_w=_spread(power_w), cost_per_year=_spread(cost))


def _perturbed(network: Network, doubts: list[Doubt], errors: Floats) -> System:
    laws, terms = network.system.laws, network.terms
    quadratic, roughness = (
        np.repeat(array, errors.shape[1], axis=1) for array in (laws.quadratic, laws.relative_roughness)
    )
    friction, assumed = np.ones_like(quadratic), (network.installation.unstated_u_percent or 0.0) / 100
    for doubt, error in zip(doubts, errors, strict=True):
        chosen, term, value = doubt.usage.terms, doubt.usage.first, doubt.usage.value
        u = value.u if value and value.u else 0.0
        ratio = np.maximum(
            1 + (assumed if doubt.assumed else u / (term.value or np.inf)) * error, _LEAST_SHARE
        )
        if term.quantity == "roughness_mm" and u:
            roughness[doubt.links] += np.outer(u * MM / network.ducts.diameter_m[doubt.links], error)
        elif terms.is_pipe[chosen[0]]:
            friction[doubt.links] *= ratio
        elif term.quantity == "zeta" and u:
            np.add.at(quadratic, doubt.links, np.outer(terms.quadratic_per_value[chosen], u * error))
        else:
            np.add.at(
                quadratic, doubt.links, np.outer(terms.quadratic[chosen], (ratio**-2 if u else ratio) - 1)
            )
    changed = replace(
        laws,
        quadratic=quadratic,
        relative_roughness=np.maximum(roughness, 0.0),
        viscous=laws.viscous * friction,
        pipe_quadratic=laws.pipe_quadratic * friction,
    )
    return network.system.with_numbers(laws=changed)


def _spread(values: Floats) -> Interval:
    low, high = np.quantile(values, [0.025, 0.975])
    return Interval(value=values.mean(), u=values.std(ddof=1), low=low, high=high)
