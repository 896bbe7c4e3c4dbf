"""Least squares on numbers with uncertainty.

The reading errors are propagated through the fit. Where the points scatter more than those errors explain,
the excess is added as a further error, so a fit is never surer than its own points.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..core import tr
from ..physics.arrays import Floats
from .sheet.readings import Point, Readings
from .uncertainty import Uncertain, components, nominal, random_part

_CHANCE = 0.05
_RARE = 0.001  # a card holds many fits, so only this is worth a warning
_MOST_STEPS = 60
_STEP = 1e-6


class Pair(NamedTuple):
    point: Point
    x: Uncertain
    y: Uncertain


@dataclass(frozen=True)
class Fit:
    parameters: list[Uncertain]
    scatter_ratio: float | None  # observed scatter over that expected from the reading errors (Birge's ratio)
    chance: float  # of so much scatter from the reading errors alone

    @property
    def value(self) -> Uncertain:
        return self.parameters[0]

    def warn_of_scatter(self, readings: Readings, where: str) -> None:
        if self.chance < _RARE and self.scatter_ratio:
            message = tr(
                "The points scatter {ratio:.2g} times as much as the reading errors explain. "
                "The uncertainty is widened to match.",
                ratio=min(self.scatter_ratio, 99),
            )
            readings.warn("excess-scatter", where, message)


def fit_through_origin(pairs: Sequence[Pair]) -> Fit:
    """y = a·x by ordinary least squares."""
    slope = sum(pair.x * pair.y for pair in pairs) / sum(pair.x * pair.x for pair in pairs)
    x = np.array([[nominal(pair.x)] for pair in pairs])
    residuals = [pair.y - nominal(slope) * pair.x for pair in pairs]
    return _with_scatter([slope], np.linalg.pinv(x), x, residuals, pairs)


def fit_mean(values: Sequence[tuple[Point, Uncertain]]) -> Fit:
    return fit_through_origin([Pair(point, 1.0, value) for point, value in values])


def fit_curve(
    model: Callable[[Floats, Floats], Floats],
    start: Sequence[float],
    pairs: Sequence[Pair],
    *,
    lowest: float = -math.inf,
) -> Fit | None:
    """y = model(x, parameters), weighted by the reading errors; None where the points do not settle it.

    Parameters should be of order one. The model is not called below `lowest`, but a result may lie there.
    """
    x, y = np.array([(nominal(pair.x), nominal(pair.y)) for pair in pairs]).T
    parameters = np.array(start, float)
    with np.errstate(all="ignore"):
        weights = 1 / _sigmas(_residuals(model, parameters, pairs, x), y)
        for _ in range(_MOST_STEPS):
            fitted = model(x, parameters)
            slopes = np.array(
                [(model(x, parameters + step) - fitted) / _STEP for step in np.eye(len(start)) * _STEP]
            ).T
            weighted = slopes * weights[:, None]
            if not np.isfinite(weighted).all() or np.linalg.matrix_rank(weighted, rtol=1e-5) < len(start):
                return None
            gains = np.linalg.pinv(weighted) * weights
            following = np.maximum(parameters + gains @ (y - fitted), lowest)
            if np.allclose(following, parameters, rtol=1e-6, atol=1e-8):
                residuals = _residuals(model, parameters, pairs, x)
                values = [float(p) + _dot(row, residuals) for p, row in zip(parameters, gains, strict=True)]
                return _with_scatter(values, gains, slopes, residuals, pairs)
            parameters = following
    return None


def _residuals(
    model: Callable[[Floats, Floats], Floats], parameters: Floats, pairs: Sequence[Pair], x: Floats
) -> list[Uncertain]:
    fitted, step = model(x, parameters), _STEP * np.where(x, np.abs(x), 1.0)
    slopes = (model(x + step, parameters) - fitted) / step
    return [
        pair.y - at - slope * (pair.x - nominal(pair.x))
        for pair, at, slope in zip(pairs, fitted.tolist(), slopes.tolist(), strict=True)
    ]


def _dot(weights: Floats, values: Sequence[Uncertain]) -> Uncertain:
    return sum(weight * value for weight, value in zip(weights.tolist(), values, strict=True))


def _sigmas(residuals: Sequence[Uncertain], y: Floats) -> Floats:
    """With no reading errors at all, the points weigh the same and their scatter decides."""
    return np.maximum([random_part(residual) for residual in residuals], 1e-9 * (np.abs(y).max() or 1.0))


def _with_scatter(
    values: list[Uncertain],
    gains: Floats,
    slopes: Floats,
    residuals: Sequence[Uncertain],
    pairs: Sequence[Pair],
) -> Fit:
    from scipy.special import chdtrc

    dof = len(pairs) - len(values)
    if dof < 1:
        return Fit(values, None, 1.0)
    sigmas = _sigmas(residuals, np.array([nominal(pair.y) for pair in pairs]))
    scaled = np.array([nominal(residual) for residual in residuals]) / sigmas
    design = slopes / sigmas[:, None]
    scaled = scaled - design @ np.linalg.lstsq(design, scaled)[0]
    ratio, chance = math.sqrt(scaled @ scaled / dof), float(chdtrc(dof, scaled @ scaled))
    # Stated errors are believed until the points contradict them. Assumed ones have no such credit.
    assumed = any(error.assumed for residual in residuals for error, _ in components(residual))
    if ratio > 1 and (assumed or chance < _CHANCE):
        scatter = [pair.point.scatter for pair in pairs]
        for index, row in enumerate(gains * sigmas):
            # Each point keeps the sign of its residual, so fits that stray together stay correlated.
            pattern = row * scaled
            size = math.sqrt(ratio**2 - 1) * np.linalg.norm(row) / (np.linalg.norm(pattern) or 1.0)
            values[index] = values[index] + _dot(pattern * size, scatter)
    return Fit(values, ratio, chance)
