"""What the experiments of the hydraulics bench share: their columns, and holding a value against theory."""

import statistics
from collections.abc import Sequence

from pydantic import Field

from ...apparatus.worked import worked
from ...core import L_H, later, tr
from ...core.presentation import Formula, Headline, formula
from ...physics.constants import GRAVITY_M_S2
from ...physics.flow import circle_area_m2
from ..plausibility import Check
from ..results import Result
from ..sheet.columns import FLOW, TIME, VOLUME, Column, Need
from ..sheet.readings import Point, Readings
from ..uncertainty import Uncertain, is_below, nominal

_FAR_FROM_THEORY = 0.25

HEAD = Column(
    "head",
    "head",
    "H",
    "mm",
    "head,drop,level,water level,height,wysokość,spad,napór,poziom,poziom wody,różnica poziomów,wysokość "
    "słupa wody",
    "h,dh",
)
NEEDS_TIMED_FLOW = Need(((VOLUME, TIME), (FLOW,)))


def level_column(symbols: str) -> Column:
    names = "level,water level,height,head,poziom,poziom wody,wysokość,zwierciadło,wychylenie"
    return Column("level", "length", later("Level"), "mm", names, symbols)


class AgainstTheory(Result):
    """Of the experiment's own coefficient."""

    theory: float | None
    error_percent: float | None = Field(description="Of the measured value against the theory.")

    def theory_headlines(self, label: str) -> list[Headline]:
        if self.theory is None:
            return []
        return [
            self.headline(label, "theory"),
            self.headline(tr("Measured against that"), "error_percent", "%"),
        ]


def theory_checks(result: AgainstTheory) -> list[Check]:
    if result.error_percent is None:
        return []
    return [Check(tr("Measured over theory"), 1 + result.error_percent / 100, 0.2, 5.0, expected=1.0)]


def against_theory(readings: Readings, measured: Uncertain, theory: float | None) -> dict[str, Uncertain]:
    """The fields of `AgainstTheory`, with a warning where the two are far apart."""
    if not theory:
        return {"theory": theory, "error_percent": None}
    error = measured / theory - 1
    if is_below(error, 0.0) or is_below(-error, 0.0):
        _warn_if_far(readings, nominal(measured), theory)
    return {"theory": theory, "error_percent": 100 * error}


def _warn_if_far(readings: Readings, measured: float, theory: float) -> None:
    if abs(measured / theory - 1) > _FAR_FROM_THEORY:
        message = tr(
            "The measured {value:.3g} is far from the expected {theory:.3g}. "
            "Check the dimensions and the units.",
            value=measured,
            theory=theory,
        )
        readings.warn("unusual-coefficient", readings.sheet.file, message)


def above_zero(readings: Readings, points: Sequence[Point], key: str) -> list[Point]:
    """The points whose reading is above zero. The others are named and left out."""
    for point in (point for point in points if nominal(point.values[key]) <= 0):
        readings.warn_not_positive(point, key)
    return [point for point in points if nominal(point.values[key]) > 0]


def warn_above_one(readings: Readings, mu: Uncertain, where: str) -> None:
    if is_below(-mu, -1.0) or nominal(mu) > 1 + _FAR_FROM_THEORY:  # wide scatter is no excuse
        message = tr(
            "μ is {value:.3g}, and above 1 is impossible. Check the bore and the units.", value=nominal(mu)
        )
        readings.warn("impossible-coefficient", where, message)


def standard_error(values: Sequence[Uncertain]) -> float | None:
    """s/√n: what the scatter alone says of the mean."""
    return statistics.stdev(map(nominal, values)) / len(values) ** 0.5 if len(values) > 1 else None


def coefficient_formula(flow_l_h: float, bore_m: float, head_m: float, mu: float) -> Formula:
    return formula(
        tr("Discharge coefficient"),
        "μ = Q/(A√(2gH))",
        worked(
            "μ = {}/({} · √(2 · {} · {})) = {}",
            flow_l_h * L_H,
            circle_area_m2(bore_m),
            GRAVITY_M_S2,
            head_m,
            mu,
        ),
        ("A", tr("area of the outlet"), "m²"),
        ("H", tr("driving head"), "m"),
    )
