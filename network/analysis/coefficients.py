"""The values in use, each over all the places where it stands."""

from typing import NamedTuple

import numpy as np

from ...catalogue.model import Value
from ...core.language import later, tr
from ...physics.arrays import Ints
from ..assembly.resolver import Term
from ..results import Coefficient
from .solution import Solution

_GIVEN_NAMES = {
    "zeta": later("ζ given in the file"),
    "kv": later("Kv given in the file"),
    "friction_factor": later("λ given in the file"),
    "roughness_mm": later("Pipe given in the file"),
}


class Usage(NamedTuple):
    """Terms that take their number from one source, and so share its error."""

    first: Term
    terms: Ints

    @property
    def value(self) -> Value | None:
        return self.first.choice.value if self.first.choice else None


def usages_of(terms: list[Term]) -> list[Usage]:
    members: dict[object, list[int]] = {}
    for index, term in enumerate(terms):
        key = (term.id, term.quantity, term.choice.value.setting) if term.choice else term.quantity
        members.setdefault(key, []).append(index)
    return [Usage(terms[indices[0]], np.array(indices)) for indices in members.values()]


def coefficient_results(solution: Solution, usages: list[Usage]) -> list[Coefficient]:
    rows = (_coefficient(solution, usage) for usage in usages)
    return sorted(rows, key=lambda row: -row.share)


def _coefficient(solution: Solution, usage: Usage) -> Coefficient:
    term, choice = usage.first, usage.first.choice
    value = usage.value or Value(quantity="zeta", origin="reference", source=tr("installation file"))
    uniform = np.ptp(solution.network.terms.value[usage.terms]) == 0 and not term.laminar
    return Coefficient(
        id=term.id,
        name=choice.component.local_name if choice else tr(_GIVEN_NAMES[term.quantity]),
        quantity=term.quantity,
        value=term.value if uniform else None,
        u=value.u,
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
