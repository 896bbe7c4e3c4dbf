"""Loss coefficients from geometry. A reducer's ζ refers to its smaller bore, any other to the pipe's."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Real
from .friction import TURBULENT_LIMIT

_INCH_M = 0.0254
_SUDDEN_DEG = 180.0
_BULL_HEAD_FROM = 0.1  # the weaker arm's share of the flow, from which a tee is wholly a bull-head


class LocalLoss(NamedTuple):
    """ζ = zeta + laminar/Re."""

    zeta: float
    laminar: float = 0.0


def contraction(bore_m: float, ratio: float, angle_deg: float = 180.0) -> LocalLoss:
    """ζ = 0.42 (1 − d²/D²) when sudden, where `ratio` is d/D.

    A cone of full angle θ scales that by 1.6 sin(θ/2) below 45°, and by √sin(θ/2) from there.

    Range: turbulent flow; 0 < d/D < 1 and 0 < θ ≤ 180°.
    Source: the AGH instruction for the HL 210 rig; the angle factor is Crane TP-410's, through `fluids`.

    >>> round(contraction(0.016, 0.5).zeta, 6)
    0.315
    """
    zeta = 0.42 * (1 - ratio**2)
    if angle_deg == _SUDDEN_DEG:  # spares the slow import
        return LocalLoss(zeta)
    from fluids.fittings import contraction_conical_Crane

    cone, sudden = (contraction_conical_Crane(1.0, 0.5, angle=angle) for angle in (angle_deg, _SUDDEN_DEG))
    return LocalLoss(zeta * cone / sudden)


def expansion(bore_m: float, ratio: float, angle_deg: float = 180.0) -> LocalLoss:
    """ζ = (1 − d²/D²)², where `ratio` is d/D. A cone of full angle θ up to 45° takes 2.6 sin(θ/2) of it.

    Range: turbulent flow; 0 < d/D < 1 and 0 < θ ≤ 180°.
    Source: Borda–Carnot; cones by Crane TP-410, through `fluids`.

    >>> round(expansion(0.016, 0.5).zeta, 6)
    0.5625
    """
    if angle_deg == _SUDDEN_DEG:
        return LocalLoss((1 - ratio**2) ** 2)
    from fluids.fittings import diffuser_conical_Crane

    return LocalLoss(diffuser_conical_Crane(ratio, 1.0, angle=angle_deg))


def bend(bore_m: float, angle_deg: float = 90.0, radius_ratio: float = 1.5) -> LocalLoss:
    """ζ = n·f_T, with f_T the fully rough λ of a steel pipe of this bore.

    n is tabulated against the angle and r/D, the `radius_ratio`, which is 0 for a mitre.

    Range: turbulent flow; r/D from 1 to 20, and held at those ends beyond; a mitre up to 90°.
    Source: Crane TP-410, through `fluids`.

    >>> round(bend(0.05, 90, radius_ratio=0).zeta, 2)  # 60 × 0.019
    1.14
    """
    from fluids.fittings import bend_miter, bend_rounded_Crane

    if radius_ratio == 0:
        return LocalLoss(bend_miter(angle_deg, Di=bore_m, method="Crane"))
    return LocalLoss(bend_rounded_Crane(bore_m, angle_deg, bend_diameters=radius_ratio))


def entrance(bore_m: float, radius_ratio: float = 0.0) -> LocalLoss:
    """A flush entrance from a vessel: ζ = 0.5 with a sharp edge, falling to 0.04 at r/D = 0.15.

    Range: turbulent flow; `radius_ratio`, the edge's r/D, from 0.
    Source: Crane TP-410's table, through `fluids`.

    >>> round(entrance(0.02).zeta, 2)
    0.5
    """
    from fluids.fittings import entrance_rounded

    return LocalLoss(entrance_rounded(1.0, radius_ratio, method="Crane"))


def exit_to_vessel(bore_m: float) -> LocalLoss:
    """ζ = 1: the whole velocity head is lost.

    Range: turbulent flow, into a vessel much wider than the pipe.
    Source: Borda–Carnot with d/D → 0.

    >>> exit_to_vessel(0.02).zeta
    1.0
    """
    return LocalLoss(1.0)


def darby_3k(bore_m: float, k1: float, ki: float, kd: float) -> LocalLoss:
    """ζ = k1/Re + ki (1 + kd/D^0.3), with D in inches.

    Range: laminar and turbulent flow. The method is fitted to the nominal size, for which the bore stands in.
    Source: Silverberg and Darby, Chemical Engineering 106(7), 1999, quoted second-hand from `fluids`.

    >>> darby_3k(0.0254, k1=800, ki=0.25, kd=4)
    LocalLoss(zeta=1.25, laminar=800)
    """
    return LocalLoss(ki * (1 + kd / math.pow(bore_m / _INCH_M, 0.3)), k1)


def orifice_meter(bore_m: float, ratio: float, coefficient: float) -> LocalLoss:
    """The permanent loss of an orifice or a nozzle: ζ = (√(1 − β⁴(1 − K²))/(Kβ²) − 1)².

    β is the `ratio` d/D, and K the discharge coefficient.

    Range: a liquid in turbulent flow; 0 < β < 1.
    Source: ISO 5167-2 through `fluids`, whose example this is.

    >>> round(orifice_meter(0.07366, 0.05 / 0.07366, 0.61512).zeta, 4)
    5.2314
    """
    from fluids.flow_meter import discharge_coefficient_to_K

    return LocalLoss(discharge_coefficient_to_K(1.0, ratio, coefficient))


def venturi_meter(bore_m: float, ratio: float, coefficient: float, lost_share: float) -> LocalLoss:
    """The permanent loss of a Venturi tube or Venturi nozzle: ζ = share·(β⁻⁴ − 1)/K², with β = d/D.

    Range: a liquid in turbulent flow; 0 < β < 1.
    Source: derived from the meter's equation; the loss is a share of the differential that it reads.

    >>> venturi_meter(0.05, 0.5, coefficient=1.0, lost_share=0.1).zeta
    1.5
    """
    return LocalLoss(lost_share * (ratio**-4 - 1) / coefficient**2)


def dividing_tee(q: Real, a: Real) -> tuple[Real, Real]:
    """ζ_run = 0.03(1−q)² + 0.35q² − 0.2q(1−q), and
    ζ_branch = 0.95(1−q)² + q²(1 + (0.4 − 0.1a)/a²) + 0.4q(1−q)(1 + 1/a).

    Both are on the combined flow's velocity. q and a are the branch's shares of that flow and of its area.

    Range: a sharp 90° tee with equal run legs, in turbulent flow; 0 ≤ q ≤ 1 and 0.1 ≤ a ≤ 1.
    Source: Gardel (1957), quoted second-hand; the branch's formula was not checked against the paper.

    >>> [round(zeta, 4) for zeta in dividing_tee(0.5, 0.25)]
    [0.045, 2.4875]
    """
    rest = 1 - q
    run = 0.03 * rest**2 + 0.35 * q**2 - 0.2 * q * rest
    return run, 0.95 * rest**2 + q**2 * (1 + (0.4 - 0.1 * a) / a**2) + q * rest * (0.4 + 0.4 / a)


def joining_tee(q: Real, a: Real) -> tuple[Real, Real]:
    """ζ_run = 0.03(1−q)² + q²(1 − 0.38a) + (2−a)q(1−q), and
    ζ_branch = −0.92(1−q)² + q²(0.4 + 0.8/a²) + (2−a)q(1−q).

    The symbols are those of `dividing_tee`. A negative ζ is real: the run draws a weak branch along.

    Range: a sharp 90° tee with equal run legs, in turbulent flow; 0 ≤ q ≤ 1 and 0.1 ≤ a ≤ 1.
    Source: Gardel (1957), quoted second-hand; the branch's formula was not checked against the paper.

    >>> [round(zeta, 4) for zeta in joining_tee(0.5, 1.0)]
    [0.4125, 0.32]
    """
    rest = 1 - q
    mixing = (2 - a) * q * rest
    run = 0.03 * rest**2 + q**2 * (1 - 0.38 * a) + mixing
    return run, -0.92 * rest**2 + q**2 * (0.4 + 0.8 / a**2) + mixing


def bull_head_tee(q: Floats, a: Floats) -> tuple[Floats, Floats]:
    """ζ_dividing = 1 + 0.3(q/a)², and ζ_joining = A(1 + (1 + 3(q² − q))/a²), on the stem's velocity.

    The stem carries the combined flow; q and a are one arm's shares. A = 0.9(1−q), but at least 0.55.

    Range: a welded or soldered 90° tee in turbulent flow; 0 ≤ q ≤ 1 and a > 0.35.
    Source: Idelchik, diagram 7-29, quoted second-hand.

    >>> [round(float(zeta), 4) for zeta in bull_head_tee(np.array(0.5), np.array(1.0))]
    [1.075, 0.6875]
    """
    return 1 + 0.3 * (q / a) ** 2, np.maximum(0.9 * (1 - q), 0.55) * (1 + (1 + 3 * (q**2 - q)) / a**2)


def tee_drops(first: Floats, branch: Floats, a: Floats) -> tuple[Floats, Floats]:
    """Δp/(ρ/2) = ζv², from a tee's first run leg to its other one and to its branch, however the water runs.

    `first` and `branch` are the flows into the tee, each over the run's area. While one arm of a bull-head
    takes under a tenth of the flow, its ζ is blended into Gardel's, so that the drops never jump.

    Range: that of `dividing_tee`, `joining_tee` and `bull_head_tee`.
    Source: theirs; the blend is our own.

    >>> [round(float(drop), 4) for drop in tee_drops(np.array(2.0), np.array(-1.0), np.array(1.0))]
    [0.18, 3.05]
    """
    second = -first - branch
    first_leads = np.abs(first) >= np.abs(second)
    strong, weak = np.where(first_leads, first, second), np.where(first_leads, second, first)
    combined = np.maximum(np.maximum(np.abs(strong), np.abs(branch)), 1e-30)
    q, head = np.abs(branch) / combined, combined**2
    (run_out, branch_out), (run_in, branch_in) = dividing_tee(q, a), joining_tee(q, a)
    to_weak = np.where(strong > 0, run_out, -run_in) * head
    to_branch = np.where(strong > 0, branch_out, -branch_in) * head
    if (opposed := strong * weak > 0).any():
        share = np.abs(weak) / combined
        blend = opposed * np.minimum(share / _BULL_HEAD_FROM, 1.0)
        arms = (bull_head_tee(arm, 1 / a) for arm in (1 - share, share))
        of_strong, of_weak = (np.where(branch > 0, -out, back) * head / a**2 for out, back in arms)
        to_weak = to_weak + blend * (of_strong - of_weak - to_weak)
        to_branch = to_branch + blend * (of_strong - to_branch)
    return np.where(first_leads, to_weak, -to_weak), np.where(first_leads, to_branch, to_branch - to_weak)


@dataclass(frozen=True)
class Correlation:
    formula: Callable[..., LocalLoss]
    source: str
    lowest_reynolds: float = TURBULENT_LIMIT


CORRELATIONS = {
    "contraction": Correlation(contraction, "0.42 (1 − d²/D²); cones by Crane TP-410, through fluids"),
    "expansion": Correlation(expansion, "Borda–Carnot; cones by Crane TP-410, through fluids"),
    "bend": Correlation(bend, "Crane TP-410, through fluids"),
    "entrance": Correlation(entrance, "Crane TP-410, through fluids"),
    "exit": Correlation(exit_to_vessel, "Borda–Carnot"),
    "darby-3k": Correlation(darby_3k, "Darby 3-K", lowest_reynolds=0.0),
    "orifice-meter": Correlation(orifice_meter, "ISO 5167, through fluids"),
    "venturi-meter": Correlation(venturi_meter, "A share of the differential"),
}


def local_loss(correlation: str, bore_m: float, parameters: Mapping[str, float]) -> LocalLoss:
    """ζ = zeta + laminar/Re, by the correlation of this name in `CORRELATIONS`.

    Range: that of the correlation. Wrong names or impossible parameters raise ValueError.
    Source: that of the correlation.

    >>> round(local_loss("expansion", 0.013, {"ratio": 0.65}).zeta, 4)  # 0.5775²
    0.3335
    """
    if not (0 < parameters.get("ratio", 0.5) < 1 and 0 < parameters.get("angle_deg", 90) <= 180):
        raise ValueError("ratio must be between 0 and 1, and angle_deg between 0 and 180")
    if parameters.get("radius_ratio", 0) < 0:
        raise ValueError("radius_ratio must not be negative")
    try:
        return CORRELATIONS[correlation].formula(bore_m, **parameters)
    except (KeyError, TypeError, ArithmeticError) as error:
        raise ValueError(f"{correlation} cannot be worked out from {dict(parameters)}") from error
