"""The chart that most calculators draw: a curve with this case on it."""

from collections.abc import Callable

import numpy as np

from ..core import tr
from ..core.presentation import Chart, Figure, Trace, line, points

_STEPS = 60


def curve(
    label: str, law: Callable[[float], float], low: float, high: float, *, reference: bool = False
) -> Trace:
    x = np.linspace(low, high, _STEPS + 1).tolist()
    return line(label, x, map(law, x), reference=reference)


def level(label: str, y: float, low: float, high: float) -> Trace:
    return line(label, [low, high], [y, y], reference=True)


def this_case(x: Figure, y: Figure) -> Trace:
    return points(tr("This case"), [(x, y)])


def chart(title: str, x: str, y: str, *traces: Trace) -> Chart:
    return Chart.of(title, x, y, [trace for trace in traces if trace.x])
