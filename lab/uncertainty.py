"""First-order propagation by the GUM. Every independent error is one tagged variable of `uncertainties`."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, Self, TypeAlias

from pydantic import Field
from uncertainties import UFloat, nominal_value, std_dev, ufloat, wrap

from ..core import Document
from ..core.presentation import Figure, Headline
from ..physics.coverage import coverage_factor

Uncertain: TypeAlias = Any  # a number of `uncertainties`, which has no types, or a plain float

SCATTER = "scatter"
SIGNIFICANT = 3.0  # standard uncertainties; a card makes dozens of comparisons, so 2 would often cry wolf


class Error(NamedTuple):
    """One independent error."""

    name: str  # unique in a run, such as a cell's address
    source: str  # the input that it is counted under: flow, height, bore, …
    shared: bool = False  # common to many points, so it does not average out
    assumed: bool = False
    dof: float = math.inf
    key: str = ""  # the column of a reading
    u_as_read: float = 0.0  # in that column's unit


class Uncertainty(Document):
    u: float = Field(description="Standard uncertainty.")
    dof: float | None = Field(description="Effective degrees of freedom; empty means infinite.")
    low: float = Field(description="Lower end of the 95 % interval.")
    high: float = Field(description="Upper end of the 95 % interval.")
    shares: dict[str, float] = Field(description="Each input's share of u²; they sum to 1.")
    parts: dict[str, float] = Field(default_factory=dict, exclude=True, repr=False)


class Derived(Document):
    """Plain numbers, with the uncertainty of each under the same name in `uncertainty`."""

    uncertainty: dict[str, Uncertainty]

    @classmethod
    def of(cls, **fields: Any) -> Self:
        """Build from fields of which any may be a number with uncertainty."""
        uncertain = {name: value for name, value in fields.items() if isinstance(value, UFloat)}
        plain = fields | {name: nominal(value) for name, value in uncertain.items()}
        return cls(**plain, uncertainty={name: budget(value) for name, value in uncertain.items()})

    def figure(self, name: str, scale: float = 1.0) -> Figure:
        value, known = getattr(self, name), self.uncertainty.get(name)
        return Figure(value=None if value is None else value * scale, u=known.u * scale if known else None)

    def headline(self, label: str, name: str, unit: str = "", *, scale: float = 1.0) -> Headline:
        return Headline(label=label, value=self.figure(name, scale), unit=unit)


def uncertain(value: float, u: float, error: Error) -> Uncertain:
    return ufloat(value, u, error) if u > 0 else value


def nominal(value: Uncertain) -> float:
    return float(nominal_value(value))


def standard(value: Uncertain) -> float:
    return float(std_dev(value))


def propagate(function: Callable[..., Any], *arguments: Uncertain) -> Uncertain:
    """Call a function of floats on numbers with uncertainty, by numerical derivatives."""
    return wrap(lambda *plain: float(function(*plain)))(*arguments)


def components(value: Uncertain) -> Iterator[tuple[Error, float]]:
    """The signed effect of each error, at one standard uncertainty."""
    if isinstance(value, UFloat):
        for variable, slope in value.derivatives.items():
            if slope:
                yield variable.tag, float(slope * variable.std_dev)


def random_part(value: Uncertain) -> float:
    """The standard uncertainty from those errors that differ from point to point."""
    return math.hypot(*(part for error, part in components(value) if not error.shared))


def is_below(value: Uncertain, limit: float = 0.0) -> bool:
    """Below the limit by more than its uncertainty explains."""
    return nominal(value) + SIGNIFICANT * standard(value) < limit


def budget(value: Uncertain) -> Uncertainty:
    parts = list(components(value))
    variance = sum(part**2 for _, part in parts)
    shares: dict[str, float] = defaultdict(float)
    for error, part in parts if variance else ():
        shares[error.source] += part**2 / variance
    dof = _effective_dof(parts, variance) if variance else None
    half_width = coverage_factor([(1.0, dof)]) * math.sqrt(variance)
    return Uncertainty(
        u=math.sqrt(variance),
        dof=dof,
        low=nominal(value) - half_width,
        high=nominal(value) + half_width,
        shares={
            source: share for source, share in sorted(shares.items(), key=lambda s: -s[1]) if share > 1e-12
        },
        parts={error.name: part for error, part in parts},
    )


def _effective_dof(parts: list[tuple[Error, float]], variance: float) -> float | None:
    """Welch–Satterthwaite (GUM G.4.1). The scatter of n points is one estimate with n − 1 degrees."""
    scatter = [part**2 / variance for error, part in parts if error.source == SCATTER]
    inverse = sum((part**2 / variance) ** 2 / error.dof for error, part in parts)
    inverse += sum(scatter) ** 2 / max(len(scatter) - 1, 1)
    return 1 / inverse if inverse > 1e-6 else None
