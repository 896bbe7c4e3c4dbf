"""Finding the one reading that spoils a point.

Each law says y = a·x with a unknown. At each point the misses of all laws are tested against the pattern that
an error in each single reading would leave (Baarda's data snooping). A wrong tap spoils its two neighbours in
opposite ways; a wrong flow spoils every element alike.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core import significant, tr
from ..physics.arrays import Floats
from .fitting import Pair
from .sheet.raw_numbers import RawNumber, cell_place
from .sheet.readings import Point, Readings
from .uncertainty import Uncertain, components, nominal, random_part

_LEAST_POINTS = 4
_SLIP = 5.0  # standard deviations
_ODD_REPEAT = 7.0
_INLIER = 3.0
_AS_LIKELY = 4.0  # in χ²
_MEDIAN_TO_SIGMA = 1.4826


class _Miss(NamedTuple):
    residual: Uncertain
    further_variance: float  # from the fit to the other points, and from the law's own scatter


def warn_of_slips(readings: Readings, laws: Sequence[Sequence[Pair]]) -> None:
    misses: dict[Point, list[_Miss]] = {}
    for pairs in (pairs for pairs in laws if len(pairs) >= _LEAST_POINTS):
        for pair, miss in zip(pairs, _misses(pairs), strict=True):
            misses.setdefault(pair.point, []).append(miss)
    for point in sorted(misses, key=lambda point: point.number):
        for keys, size in _suspects(misses[point]):
            readings.warn("suspected-slip", point.where(*keys), _message(point, keys, size))


def warn_of_odd_repeats(readings: Readings) -> None:
    """One repeat far from its fellows, judged by the scatter of all repeats in its column."""
    columns: dict[object, list[RawNumber]] = {}
    for entry in (
        entry for line in readings.lines for entry in line.entries.values() if len(entry.numbers) > 1
    ):
        columns.setdefault((entry.column.key, entry.unit), []).append(entry)
    for entries in columns.values():
        usual = (
            float(np.median([np.std(entry.numbers, ddof=1) for entry in entries]))
            if len(entries) > 2
            else 0.0
        )
        for entry in (entry for entry in entries if len(entry.numbers) > 2):
            odd = int(np.abs(np.array(entry.numbers) - np.median(entry.numbers)).argmax())
            others, cell = np.delete(entry.numbers, odd), entry.cells[odd]
            scale = max(readings.instruments.u_as_read(entry), usual, float(others.std(ddof=1)))
            if abs(entry.numbers[odd] - others.mean()) > _ODD_REPEAT * scale > 0:
                message = _slip(entry.numbers[odd], entry.unit.text, cell.address, float(others.mean()))
                readings.warn("suspected-slip", cell_place(cell, entry.column.key), message)


def _misses(pairs: Sequence[Pair]) -> list[_Miss]:
    """Each point against a line through the others, with the wild ones set aside."""
    x, y = np.array([(nominal(pair.x), nominal(pair.y)) for pair in pairs]).T
    slope = float(np.median(y / x))
    sigmas = np.maximum(
        [random_part(pair.y - slope * pair.x) for pair in pairs], 1e-9 * (np.abs(y).max() or 1.0)
    )
    for _ in range(2):
        scores = np.abs(y - slope * x) / sigmas
        # Residuals of a fit to few points understate the scatter.
        spread = max(1.0, _MEDIAN_TO_SIGMA * float(np.median(scores)) * (1 + 5 / (len(pairs) - 1)))
        weights = (scores <= _INLIER * spread) / sigmas**2
        slope = float(weights @ (x * y) / (weights @ x**2))
    others = np.maximum(weights @ x**2 - weights * x**2, 1e-300)
    slopes = (weights @ (x * y) - weights * x * y) / others
    further = (spread**2 - 1) * sigmas**2 + spread**2 * x**2 / others
    return [_Miss(p.y - a * p.x, v) for p, a, v in zip(pairs, slopes.tolist(), further.tolist(), strict=True)]


def _suspects(misses: list[_Miss]) -> Iterator[tuple[list[str], float]]:
    """The readings that explain the misses about equally well, and the slip in units of their error."""
    effects = [{e.key: part for e, part in components(m.residual) if e.key and not e.shared} for m in misses]
    keys = list(dict.fromkeys(key for effect in effects for key in effect))
    patterns: Floats = np.array([[effect.get(key, 0.0) for key in keys] for effect in effects])
    residuals = np.array([nominal(miss.residual) for miss in misses])
    covariance = patterns @ patterns.T + np.diag([miss.further_variance for miss in misses])
    for _ in range(min(len(keys), len(misses), 3)):
        weighted = np.linalg.pinv(covariance, hermitian=True) @ patterns
        reach = np.maximum((patterns * weighted).sum(axis=0), 1e-300)
        scores = (residuals @ weighted) ** 2 / reach
        best = int(scores.argmax())
        if not scores[best] >= _SLIP**2:
            return
        size = float(residuals @ weighted[:, best] / reach[best])
        yield (
            [key for key, score in zip(keys, scores, strict=True) if score >= scores[best] - _AS_LIKELY],
            size,
        )
        covariance = covariance + np.outer(patterns[:, best], patterns[:, best]) * (100 * size) ** 2


def _message(point: Point, keys: list[str], size: float) -> str:
    if len(keys) > 1:
        return tr(
            "One of these readings looks like a slip: the point lies far from the trend of the others. "
            "It is still used. Check it, or leave it out with --exclude point{point}.",
            point=point.number,
        )
    entry = point.entries[keys[0]]
    u_as_read = sum(error.u_as_read for error, _ in components(point.values[keys[0]]) if not error.shared)
    # Only heads enter linearly, so only their slips can be sized.
    expected = (
        entry.mean - size * u_as_read if entry.column.dimension == "head" and not entry.formula else None
    )
    place = entry.cells[0].address if len(entry.cells) == 1 else f"point{point.number}"
    return _slip(entry.mean, entry.unit.text, place, expected)


def _slip(value: float, unit: str, place: str, expected: float | None) -> str:
    message = tr(
        "{value:g} {unit} looks like a slip. It is still used. "
        "Check it, or leave it out with --exclude {cell}.",
        value=value,
        unit=unit,
        cell=place,
    )
    hint = tr("The other readings point to about {value} {unit}.", value=significant(expected), unit=unit)
    return message if expected is None else f"{message} {hint}"
