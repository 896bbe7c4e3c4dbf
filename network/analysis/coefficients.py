"""The values in use, each over all the places where it stands."""

import numpy as np

from ...catalogue import Value
from ...core import tr
from ..assembly.arrays import Usage
from ..results import Coefficient
from .doubts import spread_for
from .solution import Solution


def coefficient_results(solution: Solution) -> list[Coefficient]:
    rows = (_coefficient(solution, usage) for usage in solution.network.terms.usages)
    return sorted(rows, key=lambda row: -round(row.share, 12))


def _coefficient(solution: Solution, usage: Usage) -> Coefficient:
    terms, basis, choice = solution.network.terms, usage.basis, usage.basis.choice
    value = usage.value or Value(quantity="zeta", origin="reference", source=tr("installation file"))
    uniform = np.ptp(terms.value[usage.terms]) == 0 and not terms.laminar[usage.terms[0]]
    uniform &= not (basis.law and basis.quantity == "zeta")  # a junction's ζ follows its flows
    spread = spread_for(solution.network.installation, usage)
    return Coefficient(
        id=basis.id,
        name=usage.name,
        quantity=basis.quantity,
        value=terms.value[usage.terms[0]] if uniform else None,
        u=value.u,
        assumed_u_percent=100 * spread.share if spread else None,
        setting=value.setting,
        bore_mm=value.bore_mm if uniform else None,
        origin=value.origin if choice else "given",
        preferred=choice.preferred if choice else True,
        source=value.source,
        cites=value.cites,
        directness=value.directness,
        run=value.run,
        series=value.series,
        synthetic=value.synthetic,
        share=solution.term_share[usage.terms].sum(),
    )
