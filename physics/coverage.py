"""From a standard uncertainty to a 95 % interval."""

from collections.abc import Iterable

_NORMAL_95 = 1.959963985
_LEAST_INVERSE_DOF = 1e-9  # Student's t has long become the normal distribution here


def coverage_factor(shares: Iterable[tuple[float, float | None]]) -> float:
    """k = Student's t at 95 %, on ν = (Σu²)²/Σ(u⁴/νᵢ) effective degrees of freedom.

    Each share is a standard uncertainty u with its degrees of freedom νᵢ; None means infinite.

    Range: independent shares, whose sum is close to normal.
    Source: Welch–Satterthwaite, GUM G.4. The example is the tables' t for 10 degrees of freedom.

    >>> round(coverage_factor([(0.1, 5), (0.1, 5)]), 3)
    2.228
    """
    variances = [(u * u, dof) for u, dof in shares]
    total = sum(variance for variance, _ in variances)
    inverse_dof = sum((variance / total) ** 2 / dof for variance, dof in variances if dof and variance)
    if inverse_dof < _LEAST_INVERSE_DOF:
        return _NORMAL_95
    from scipy.special import stdtrit

    return float(stdtrit(1 / inverse_dof, 0.975))
