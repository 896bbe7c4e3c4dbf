"""One element of a rig: its loss at each point, and the coefficient that fits them."""

from collections.abc import Sequence
from typing import Any

from ....core import MM, tr
from ....physics.coefficients import zeta_of_length
from ....physics.flow import pressure_of_head_pa, velocity_head_m
from ....physics.friction import friction_factor
from ...fitting import Fit, Pair, fit_curve, fit_through_origin
from ...rig import Element, Rig
from ...sheet.readings import Point, Readings
from ...uncertainty import SIGNIFICANT, Uncertain, is_below, nominal, propagate, standard
from .result import ElementResult, LossPoint, SeriesFit

_LEAST_SPAN = 1.2  # of the velocities, below which an exponent means nothing
_ROUNDING = 1e-6


def tap_key(tap: str) -> str:
    return f"h{tap}"


def direct_key(element: Element) -> str:
    return f"dp-{element.id}"


class Stretch:
    """What lies between two taps. `pairs` hold v² and the lost head."""

    def __init__(
        self,
        readings: Readings,
        rig: Rig,
        element: Element,
        points: Sequence[Point],
        pipe_lengths_m: tuple[float, float] | None,
        roughness_mm: float,
    ) -> None:
        self.readings, self.element = readings, element
        self.pipe_lengths_m, self.roughness_m = pipe_lengths_m, roughness_mm * MM
        self.includes_pipe = not element.length_m and pipe_lengths_m is None
        self.keys = (
            tap_key(element.taps[0]),
            tap_key(element.taps[1]),
            direct_key(element) if any(point.has(direct_key(element)) for point in points) else "dp",
        )
        self.bores_m = [readings.bore_m(bore_mm) for bore_mm in element.bores_mm]
        self.bore_m = readings.bore_m(min(element.bores_mm))
        # The lost head is this times the coefficient times v².
        self.scale = velocity_head_m(1.0)
        if element.length_m:
            self.scale *= zeta_of_length(readings.length_m(element.length_m, element.id), self.bore_m, 1.0)
        self.pairs: list[Pair] = []
        self.points: list[LossPoint] = []
        for point in points:
            if (drop := point.drop_m(*self.keys, rig.fall_m(element.taps))) is not None:
                self._add(point, drop)

    def result(self) -> ElementResult:
        element, pooled = self.element, fit_through_origin(self.pairs)
        groups: dict[str, list[Pair]] = {}
        for pair in self.pairs:
            groups.setdefault(pair.point.series, []).append(pair)
        fits = {name: fit_through_origin(pairs) for name, pairs in groups.items()}
        exponent, difference = self._exponent(pooled), _largest_difference(list(fits.values()))
        self._warn(pooled, exponent, difference)
        return ElementResult.of(
            id=element.id,
            name=element.local_name,
            component=element.component,
            quantity="friction_factor" if element.length_m else "zeta",
            bore_mm=min(element.bores_mm),
            reference=element.reference,
            includes_pipe=self.includes_pipe,
            exponent=exponent,
            quadratic=None if exponent is None else _is_two(exponent),
            series_agree=None if difference is None else difference <= SIGNIFICANT,
            series_difference_u=difference,
            series=[
                SeriesFit.of(series=name, count=len(groups[name]), **self._line(fit))
                for name, fit in fits.items()
            ],
            points=self.points,
            **self._line(pooled),
        )

    def _add(self, point: Point, drop: Uncertain) -> None:
        inlet, outlet = (velocity_head_m(point.velocity_m_s(bore_m)) for bore_m in self.bores_m)
        kinetic, pipe = outlet - inlet if self.element.outlet_bore_mm else 0.0, self._pipe_loss_m(point)
        pair = Pair(point, point.velocity_m_s(self.bore_m) ** 2, drop - kinetic - pipe)
        self.pairs.append(pair)
        self.points.append(
            LossPoint.in_bore(
                point,
                self.bore_m,
                drop_m=drop,
                kinetic_m=kinetic,
                pipe_m=pipe,
                loss_m=pair.y,
                loss_pa=pressure_of_head_pa(pair.y, point.liquid.density_kg_m3),
                value=pair.y / pair.x / self.scale,
            )
        )

    def _pipe_loss_m(self, point: Point) -> Uncertain:
        if self.pipe_lengths_m is None:
            return 0.0
        loss = 0.0
        for side, (length_m, bore_m) in enumerate(zip(self.pipe_lengths_m, self.bores_m, strict=True)):
            velocity = point.velocity_m_s(bore_m)
            factor = propagate(
                friction_factor, point.reynolds(velocity, bore_m), self.roughness_m / nominal(bore_m)
            )
            length = self.readings.length_m(length_m, f"{self.element.id} {side + 1}") if length_m else 0.0
            loss += zeta_of_length(length, bore_m, factor) * velocity_head_m(velocity)
        return loss * (1 + self.readings.instruments.systematic("pipe_friction", "pipe friction"))

    def _line(self, fit: Fit) -> dict[str, Any]:
        value = fit.value / self.scale
        return {
            "value": value,
            "u": standard(value),
            "slope_s2_m": fit.value,
            "scatter_ratio": fit.scatter_ratio,
        }

    def _exponent(self, pooled: Fit) -> Uncertain | None:
        squares = [nominal(pair.x) for pair in self.pairs]
        if len(squares) < 3 or max(squares) < _LEAST_SPAN**2 * min(squares) or not is_below(-pooled.value):
            return None
        top, top_loss = max(squares), nominal(pooled.value) * max(squares)
        fit = fit_curve(lambda x, p: p[1] * top_loss * (x / top) ** (p[0] / 2), [2.0, 1.0], self.pairs)
        return fit.value if fit else None

    def _warn_of_gain(self, pooled: Fit) -> None:
        gains, id = [pair.point for pair in self.pairs if is_below(pair.y)], self.element.id
        if nominal(pooled.value) < 0:
            message = tr(
                "The coefficient is {value:.3g}, and below zero is impossible. "
                "Check the order of the taps, the zero offsets and the bores.",
                value=nominal(pooled.value / self.scale),
            )
            first = (gains or [self.pairs[0].point])[0]
            self.readings.warn("impossible-coefficient", f"{id}, {first.where(*self.keys)} …", message)
            return
        for point in gains:
            message = tr(
                "{id} gains head here, which no fitting or pipe can. The point is still used. "
                "Check the readings, or leave it out with --exclude point{point}.",
                id=id,
                point=point.number,
            )
            self.readings.warn("impossible-coefficient", point.where(*self.keys), message)

    def _warn(self, pooled: Fit, exponent: Uncertain | None, difference: float | None) -> None:
        warn, id = self.readings.warn, self.element.id
        pooled.warn_of_scatter(self.readings, id)
        if self.element.kind != "tee":  # one leg of a tee may well gain head
            self._warn_of_gain(pooled)
        if difference is not None and difference > SIGNIFICANT:
            message = tr(
                "The series differ by {difference:.1f} standard uncertainties. "
                "Something may have changed between them.",
                difference=difference,
            )
            warn("series-disagree", id, message)
        if exponent is not None and not _is_two(exponent):
            message = tr(
                "The loss goes with v to the power {exponent:.2f} ± {u:.2f}, not 2, "
                "so the coefficient is a mean that holds only near the measured flows.",
                exponent=nominal(exponent),
                u=standard(exponent),
            )
            warn("not-quadratic", id, message)


def _is_two(exponent: Uncertain) -> bool:
    return abs(nominal(exponent) - 2) <= SIGNIFICANT * standard(exponent) + _ROUNDING


def _largest_difference(fits: Sequence[Fit]) -> float | None:
    """Of any series from the mean of the others, in standard uncertainties; shared errors cancel in it."""
    if len(fits) < 2:
        return None
    total = sum(fit.value for fit in fits)
    differences = [fit.value - (total - fit.value) / (len(fits) - 1) for fit in fits]
    least_u = _ROUNDING * abs(nominal(total)) or _ROUNDING
    return max(abs(nominal(difference)) / max(standard(difference), least_u) for difference in differences)
