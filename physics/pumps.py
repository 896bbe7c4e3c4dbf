"""Pump curves. Each gives head and its slope at any flow, also backwards and past its last point."""

import math
from collections.abc import Callable

import numpy as np

from .arrays import Floats, Real

HeadCurve = Callable[[Floats], tuple[Floats, Floats]]

_GRID = np.linspace(0, 1, 201)
_STRAIGHT = 5e-4  # over this share of the flow, a curve is taken for a straight line


def smooth_curve(flows_m3_s: Floats, heads_m: Floats) -> HeadCurve:
    """H = a + bQ + cQ² + dQ³ between each two points, with continuous slope; exact for points on a parabola.

    One point stands for the parabola with a third more head at rest and none at twice the flow.

    Range: rising flows. Outside the points the curve is an estimate.
    Source: Hermite's cubic with Hyman's limiter, quoted second-hand. The rule for one point is EPANET's.

    >>> smooth_curve(np.array([2.0]), np.array([3.0]))(np.array([1.0]))  # 4 − Q²/4
    (array([3.75]), array([-0.5]))
    """
    if len(flows_m3_s) == 1:
        return smooth_curve(flows_m3_s * np.array([0, 1, 2]), heads_m * np.array([4 / 3, 1, 0]))
    widths = np.diff(flows_m3_s)
    chords = np.diff(heads_m) / widths
    slopes = np.gradient(heads_m, flows_m3_s, edge_order=2 if len(chords) > 1 else 1)
    bends = np.diff(chords) / (widths[1:] + widths[:-1])
    on_parabola = bends.size > 0 and np.allclose(bends, bends[0], rtol=1e-6, atol=0)
    if not on_parabola:
        slopes = _without_overshoot(slopes, chords)
    cubic = (slopes[:-1] + slopes[1:] - 2 * chords) / widths**2
    square = (chords - slopes[:-1]) / widths - cubic * widths
    # A falling parabola goes on as itself at both ends, any other curve along its tangents.
    end_bend = min(bends[0], 0.0) if on_parabola else 0.0
    return _piecewise(flows_m3_s, heads_m, slopes, square, cubic, end_bend)


def straight_curve(flows_m3_s: Floats, heads_m: Floats) -> HeadCurve:
    """H = Hᵢ + (Hᵢ₊₁ − Hᵢ)(Q − Qᵢ)/(Qᵢ₊₁ − Qᵢ): straight lines between the points.

    Range: two or more rising flows. Outside the points the curve is an estimate.
    Source: linear interpolation.

    >>> straight_curve(np.array([0.0, 4.0]), np.array([8.0, 0.0]))(np.array([1.0]))
    (array([6.]), array([-2.]))
    """
    chords = np.diff(heads_m) / np.diff(flows_m3_s)
    nothing = np.zeros_like(chords)
    return _piecewise(flows_m3_s, heads_m, np.append(chords, chords[-1]), nothing, nothing, 0.0)


def power_curve(flows_m3_s: Floats, heads_m: Floats) -> HeadCurve:
    """H = H₀ − B Qᶜ.

    Range: three points of falling head, the first at rest.
    Source: EPANET's three-point curve.

    >>> power_curve(np.array([0.0, 1, 2]), np.array([10.0, 9, 6]))(np.array([3.0]))  # 10 − Q²
    (array([1.]), array([-6.]))
    """
    first, second = heads_m[0] - heads_m[1:]
    exponent = math.log(second / first) / math.log(flows_m3_s[2] / flows_m3_s[1])

    def curve(flow: Floats) -> tuple[Floats, Floats]:
        # The floor keeps the slope finite at rest when the exponent is below 1.
        chord = first / flows_m3_s[1] * np.maximum(np.abs(flow) / flows_m3_s[1], 1e-9) ** (exponent - 1)
        return heads_m[0] - chord * flow, -exponent * chord

    return curve


def constant_power_curve(head_times_flow_m4_s: float, highest_m: float) -> HeadCurve:
    """H = P/(ρgQ). Above `highest_m` it goes on along its tangent, to twice that head at rest.

    Range: an idealisation for a pump whose curve is not known. It means nothing near zero flow.
    Source: the definition of hydraulic power.

    >>> constant_power_curve(6.0, 100.0)(np.array([2.0]))
    (array([3.]), array([-1.5]))
    """

    def curve(flow: Floats) -> tuple[Floats, Floats]:
        touching = np.maximum(flow, head_times_flow_m4_s / highest_m)
        slope = -head_times_flow_m4_s / touching**2
        return slope * (flow - 2 * touching), slope

    return curve


def control_line(head_at_rest_m: float, slope_m_s_m3: float = 0.0) -> HeadCurve:
    """What a controller asks for: H = H₀ + sQ. Constant pressure has no slope s.

    Range: any flow; backwards the head stays H₀. The pump's maximum curve is not applied here.
    Source: by definition.

    >>> control_line(2.0, 0.5)(np.array([4.0]))
    (array([4.]), array([0.5]))
    """

    def curve(flow: Floats) -> tuple[Floats, Floats]:
        return head_at_rest_m + slope_m_s_m3 * np.maximum(flow, 0), np.where(flow >= 0, slope_m_s_m3, 0.0)

    return curve


def proportional_line(set_head_m: float, set_flow_m3_s: float) -> HeadCurve:
    """H = H_set (1 + Q/Q_set)/2: half the set head at rest, all of it at the set flow, and level from there.

    Range: Q_set > 0. The pump's maximum curve is not applied here.
    Source: the usual proportional-pressure mode of circulators, quoted second-hand.

    >>> proportional_line(4, 2)(np.array([0.0, 1, 2, 3]))[0]
    array([2., 3., 4., 4.])
    """
    return lower_of(control_line(set_head_m / 2, set_head_m / 2 / set_flow_m3_s), control_line(set_head_m))


def lower_of(one: HeadCurve, other: HeadCurve) -> HeadCurve:
    """H = min(H₁, H₂), with the slope of the lower curve.

    Range: any flow. The slope jumps where the curves cross.
    Source: by definition.

    >>> lower_of(control_line(1, 1), control_line(3))(np.array([1.0, 5.0]))
    (array([2., 3.]), array([1., 0.]))
    """

    def curve(flow: Floats) -> tuple[Floats, Floats]:
        head, slope = one(flow)
        other_head, other_slope = other(flow)
        return np.minimum(head, other_head), np.where(head <= other_head, slope, other_slope)

    return curve


def at_speed(full: HeadCurve, speed: float | Floats) -> HeadCurve:
    """H(Q) = n² H_full(Q/n): flow goes with the relative speed n, and head with its square.

    Range: n > 0, and a full curve at one speed, not one that is limited by power.
    Source: the affinity laws.

    >>> at_speed(straight_curve(np.array([0.0, 4.0]), np.array([8.0, 0.0])), 0.5)(np.array([1.0]))
    (array([1.]), array([-1.]))
    """

    def curve(flow: Floats) -> tuple[Floats, Floats]:
        head, slope = full(flow / speed)
        return head * speed**2, slope * speed

    return curve


def last_crossing_m3_s(curve: HeadCurve, head_m: Callable[[Floats], Floats], highest_m3_s: float) -> float:
    """Q = max{q: H(q) ≥ head_m(q)}: the greatest flow at which the curve still gives that head; 0 if none.

    Range: up to `highest_m3_s`. A stretch narrower than 1/200 of that may be missed.
    Source: by definition; found on ever finer grids, and then by a chord.

    >>> round(last_crossing_m3_s(control_line(4.0), lambda flow: flow**2, 10), 6)
    2.0
    """
    low, high = 0.0, highest_m3_s
    for _ in range(5):  # each pass narrows the bracket 200-fold
        flows = low + (high - low) * _GRID
        spare_m = curve(flows)[0] - head_m(flows)
        enough = np.flatnonzero(spare_m >= 0)
        if not enough.size or enough[-1] == 200:
            return float(high if enough.size else low)
        last = enough[-1]
        low, high = flows[last], flows[last + 1]
        if high - low < _STRAIGHT * low:
            return float(low + (high - low) * spare_m[last] / (spare_m[last] - spare_m[last + 1]))
    return float(low)


def similar_flow(full: HeadCurve, highest_m3_s: float) -> Callable[[Floats, Floats], Floats]:
    """From duties (Q, H) to the greatest flows q on the full curve at which H_full(q)/q² = H/Q².

    Range: a curve with a head at rest, up to `highest_m3_s`. It is read from a table, to within 10⁻⁵.
    Source: the affinity laws, by which similar duties lie on one parabola.

    >>> similar_flow(control_line(4.0), 10)(np.array([1.0]), np.array([1.0])).round(5)
    array([2.])
    """
    flows = highest_m3_s * np.linspace(0, 1, 4001) ** 2
    heads = full(flows)[0]

    def flatness(flow: Floats, head: Floats) -> Floats:
        """Of the parabola through a duty. As an angle, it stays finite with no flow and with no head."""
        return np.asarray(np.arctan2((flow / highest_m3_s) ** 2, head / heads[0]))

    rising = np.minimum.accumulate(flatness(flows, heads)[::-1])[::-1]
    squares = flows**2
    return lambda flow, head: np.sqrt(np.interp(flatness(flow, head), rising, squares))


def draw_at_speed_w(full_draw_w: Real, speed: Real, idle_w: float) -> Real:
    """The electrical draw at a similar duty: P = P₀ + (P_full − P₀) n³, with P₀ the idle draw.

    Range: relative speed n from 0 to 1, at the same H/Q². An estimate.
    Source: the affinity law for power; the constant idle draw is Zetaflow's own assumption.

    >>> draw_at_speed_w(43.0, 0.5, idle_w=3.0)
    8.0
    """
    return idle_w + (full_draw_w - idle_w) * speed**3


def hydraulic_power_w(flow_m3_s: Floats, rise_pa: Floats) -> Floats:
    """P = QΔp while the pump drives the flow forwards. One that brakes or is driven back earns nothing.

    Range: a liquid.
    Source: by definition.

    >>> hydraulic_power_w(np.array([0.001, -0.001]), np.array([20e3, 20e3])).tolist()
    [20.0, 0.0]
    """
    return np.maximum(flow_m3_s, 0) * np.maximum(rise_pa, 0)


def _without_overshoot(slopes: Floats, chords: Floats) -> Floats:
    """Hyman's limiter: the cubic stays between each two points."""
    before = np.append(chords[0], chords)
    after = np.append(chords, chords[-1])
    steepest = 3 * np.minimum(np.abs(before), np.abs(after))
    return np.where(before * after > 0, np.sign(after) * np.clip(np.sign(after) * slopes, 0, steepest), 0.0)


def _piecewise(
    flows: Floats, heads: Floats, slopes: Floats, square: Floats, cubic: Floats, end_bend: float
) -> HeadCurve:
    # Head must fall past the last point, or a pump could drive a flow without end.
    resistance = heads.max() / flows[-1] ** 2
    tail = (slopes[-1], end_bend) if slopes[-1] < 0 else (0.0, -resistance)
    head_at_rest = heads[0] - slopes[0] * flows[0] + end_bend * flows[0] ** 2
    slope_at_rest = slopes[0] - 2 * end_bend * flows[0]
    # Rows: backwards, from rest to the first point, between the points, past the last.
    origins = np.concatenate([[0.0, 0.0], flows])
    table = np.array(
        [
            [head_at_rest, head_at_rest, *heads],
            [min(slope_at_rest, 0.0), slope_at_rest, *slopes[:-1], tail[0]],
            [resistance, end_bend, *square, tail[1]],
            [0.0, 0.0, *cubic, 0.0],
        ]
    )

    def curve(flow: Floats) -> tuple[Floats, Floats]:
        piece = origins[1:].searchsorted(flow, side="right")
        a, b, c, d = table.take(piece, axis=1)
        x = flow - origins[piece]
        return a + x * (b + x * (c + x * d)), b + x * (2 * c + 3 * x * d)

    return curve
