"""A Monte Carlo check of the linear uncertainty: the network solved for sampled coefficients."""

import numpy as np

from ...core import MM, InputError, tr
from ...physics.arrays import Floats
from ..assembly.prepared import Network
from ..results import Interval, SampledUncertainty
from ..solver.system import System
from .batch import solve_variants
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
        raise InputError.of("samples", "samples", message)
    doubts = doubts_of(solution)
    if not doubts:
        return None
    random, errors = np.random.default_rng(0), np.zeros((len(doubts), samples))
    for key in dict.fromkeys(key for doubt in doubts for key in doubt.weights):
        errors += np.outer([doubt.weights.get(key, 0.0) for doubt in doubts], random.standard_normal(samples))
    power_w = solve_variants(
        network, samples, lambda chosen: _perturbed(network, doubts, errors[:, chosen])
    ).power_w
    cost = power_w * network.installation.energy.cost_per_year(1.0)
    return SampledUncertainty(samples=samples, power_w=_spread(power_w), cost_per_year=_spread(cost))


def _perturbed(network: Network, doubts: list[Doubt], errors: Floats) -> System:
    terms, assumed = network.terms, (network.installation.unstated_u_percent or 0.0) / 100
    resistance, roughness = np.zeros((2, len(network.links), errors.shape[1]))
    friction, own = np.ones((2, *resistance.shape))
    for doubt, error in zip(doubts, errors, strict=True):
        chosen, basis, value = doubt.usage.terms, doubt.usage.basis, doubt.usage.value
        u = value.u if value and value.u else 0.0
        relative_u = assumed if doubt.assumed else u / (terms.value[chosen[0]] or np.inf)
        ratio = np.maximum(1 + relative_u * error, _LEAST_SHARE)
        loss_ratio = ratio**-2 if u and basis.quantity == "kv" else ratio
        if basis.quantity == "roughness_mm" and u:
            roughness[doubt.links] += np.outer(u * MM / network.ducts.diameter_m[doubt.links], error)
        elif terms.is_pipe[chosen[0]] or basis.law:
            (own if basis.law else friction)[doubt.links] *= loss_ratio
        elif basis.quantity == "zeta" and u:
            np.add.at(resistance, doubt.links, np.outer(terms.quadratic_per_value[chosen], u * error))
        else:
            np.add.at(resistance, doubt.links, np.outer(terms.quadratic[chosen], loss_ratio - 1))
    laws = network.system.laws.with_resistance(np.arange(len(resistance)), resistance)
    return network.system.with_laws(laws.with_roughness(roughness).scaled(friction=friction, own=own))


def _spread(values: Floats) -> Interval:
    low, high = np.quantile(values, [0.025, 0.975])
    return Interval(value=values.mean(), u=values.std(ddof=1), low=low, high=high)
