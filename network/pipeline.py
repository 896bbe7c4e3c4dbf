"""`solve`: from an installation to its result."""

import numpy as np

from ..catalogue import Catalogue
from ..core.memory import bulk_allocation
from .analysis.coefficients import coefficient_results
from .analysis.energy import energy_result, loss_totals, pump_results
from .analysis.floors import floors_of
from .analysis.monte_carlo import sampled_uncertainty
from .analysis.remembered import value_remarks
from .analysis.rooms import loads_of
from .analysis.rows import largest_losses, node_results, section_results
from .analysis.solution import Solution
from .analysis.terminals import delivery_of
from .analysis.uncertainty import uncertainty_of
from .analysis.warnings import warnings_of
from .assembly.prepared import Network, prepare
from .model.doubts import with_doubts
from .model.fluid import mean_temperature_c
from .model.installation import Installation
from .results import FluidResult, Names, OriginResult, Residuals, Result
from .seam.value_choice import Preference

_ORIGINS: tuple[Preference, ...] = ("measured", "reference", "correlation")


@bulk_allocation()
def solve(
    installation: Installation | Network,
    catalogue: Catalogue | None = None,
    *,
    curves: bool = True,
    compare: bool = False,
    samples: int | None = None,
) -> Result:
    """Flows, losses, pump power and yearly cost.

    `curves=False` spares the further solves for the system curve. `compare` adds the result under each
    origin of coefficients, and `samples` a Monte Carlo check of the uncertainty.
    Raises InputError for bad input, and NoSolutionError where no steady flow exists.
    """
    network = installation if isinstance(installation, Network) else prepare(installation, catalogue)
    with with_doubts(network.installation) as doubts:
        solution = Solution.of(network)
    extras = {
        "monte_carlo": None if samples is None else sampled_uncertainty(solution, samples),
        "origins": [_under(network.installation, origin, catalogue) for origin in _ORIGINS if compare],
    }
    result = result_of(solution, curves=curves)
    warnings = [*doubts, *value_remarks(network), *result.warnings]
    return result.model_copy(update={**extras, "warnings": warnings})


def result_of(solution: Solution, *, curves: bool = True, balance: bool = False) -> Result:
    """`balance` adds the chance that every terminal keeps within its tolerance."""
    network, installation = solution.network, solution.network.installation
    pumps = pump_results(solution, curves=curves)
    delivery = delivery_of(solution)
    floors, floor_warnings = floors_of(solution, delivery.terminals)
    loads = loads_of(installation) if installation.rooms else None
    return Result(
        name=installation.name,
        preferred_origin=installation.coefficients,
        friction=installation.friction,
        fluid=FluidResult(temperature_c=mean_temperature_c(installation.given_fluid), **vars(network.liquid)),
        pumps=pumps,
        energy=energy_result(pumps, installation.energy),
        uncertainty=uncertainty_of(solution, pumps, balance=balance),
        losses=loss_totals(solution, pumps),
        largest_losses=largest_losses(solution),
        terminals=delivery.terminals,
        heat=delivery.heat,
        floors=floors,
        loads=loads,
        regulators=solution.regulators,
        sections=section_results(solution),
        nodes=node_results(solution),
        coefficients=coefficient_results(solution),
        names=Names(
            sections=installation.section_names(),
            parts={id: component.trade_name for id, component in network.contents.components.items()},
        ),
        residuals=_residuals(solution),
        warnings=[
            *warnings_of(solution),
            *delivery.warnings,
            *floor_warnings,
            *(loads.warnings if loads else ()),
        ],
    )


def _residuals(solution: Solution) -> Residuals:
    state, system = solution.state, solution.system
    leak = (system.laplacian.outflow(state.flow_m3_s) + system.draw_m3_s)[~system.anchored]
    return Residuals(
        mass_kg_s=np.abs(leak).max(initial=0.0) * solution.network.liquid.density_kg_m3,
        pressure_pa=np.abs(state.spare_pa[~system.equations.held]).max(initial=0.0),
        iterations=state.iterations,
    )


def _under(installation: Installation, origin: Preference, catalogue: Catalogue | None) -> OriginResult:
    result = solve(installation.model_copy(update={"coefficients": origin}), catalogue, curves=False)
    share = sum(used.share for used in result.coefficients if used.preferred and used.origin != "given")
    return OriginResult(
        origin=origin,
        preferred_share=share,
        pumps=result.pumps,
        energy=result.energy,
        uncertainty=result.uncertainty,
    )
