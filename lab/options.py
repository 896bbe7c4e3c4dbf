"""The options that every experiment takes."""

from typing import Annotated, Any, Literal

from pydantic import Field

from ..apparatus.fields import UNCERTAINTY, Amount, Signed, Text, option
from ..core.documents import Input
from ..core.language import later
from ..core.validation import Number
from ..physics.liquids import WATER_RANGE_C

SHEET = later("Reading the sheet")


def _standard(title: str, description: str) -> Any:
    return option(title, description, group=UNCERTAINTY, default=None)


class Options(Input):
    temperature_c: Annotated[Number, Field(ge=WATER_RANGE_C[0], le=WATER_RANGE_C[1])] | None = option(
        later("Water temperature, °C"), later("Unless given: the sheet's own, or else 20."), default=None
    )
    manometer: Literal["water", "mercury", "gauge"] | None = option(
        later("Manometer"),
        later("What the heights are: water columns (unless given), mercury under water, or a gauge's scale."),
        default=None,
    )
    u_flow_l_h: Amount | None = _standard(
        later("u(Q), L/h"), later("Standard uncertainty of one flow reading. Assumed: 1 % of the largest.")
    )
    u_height_mm: Amount | None = _standard(
        later("u(h), mm"), later("Standard uncertainty of one level. Assumed: 1.")
    )
    u_pressure_pa: Amount | None = _standard(
        later("u(p), Pa"),
        later("Of one gauge reading. Assumed: u(h) if given, or else 0.5 % of the largest."),
    )
    u_volume_l: Amount | None = _standard(
        later("u(V), L"), later("Of one timed volume. Assumed: 0.5 % of the largest.")
    )
    u_time_s: Amount | None = _standard(later("u(t), s"), later("Of one timing. Assumed: 0.2."))
    u_temperature_c: Amount | None = _standard(
        later("u(T), K"), later("Of the water temperature. Assumed: 0.5, or 3 where no temperature is given.")
    )
    u_bore_mm: Amount | None = _standard(later("u(D), mm"), later("Of each bore; systematic."))
    u_length_mm: Amount | None = _standard(later("u(L), mm"), later("Of each length; systematic."))
    u_flow_scale_percent: Amount | None = _standard(
        later("u of the flow scale, %"), later("Of the flow meter's calibration; systematic.")
    )
    worksheet: Text | None = option(
        later("Worksheet"),
        later("Its name or number. Unless given, all that fit are read."),
        group=SHEET,
        default=None,
    )
    column: dict[Text, Text] = option(
        later("Columns"),
        later("Where a quantity stands: flow=C, dp=E:I for repeats, flow=HEADER, or a row's number."),
        group=SHEET,
        default_factory=dict,
        max_length=200,
    )
    unit: dict[Text, Text] = option(
        later("Units"),
        later("A column's unit, as in flow=L/min; head=mm serves every height that has none."),
        group=SHEET,
        default_factory=dict,
        max_length=200,
    )
    zero: dict[Text, Signed] = option(
        later("Zero offsets"),
        later("What an instrument reads at rest, in its column's unit, as in h1=2.5."),
        group=SHEET,
        default_factory=dict,
        max_length=200,
    )
    exclude: list[Text] = option(
        later("Leave out"),
        later("A cell (G5), a range (B5:O6), row5 or point4."),
        group=SHEET,
        default_factory=list,
        max_length=500,
    )
    flow_limit_l_h: Amount | None = option(
        later("End of the flow meter's range, L/h"), group=SHEET, default=None
    )
    height_limit_mm: Amount | None = option(
        later("End of the manometer's range, mm"), group=SHEET, default=None
    )
    synthetic: bool = option(
        later("Synthetic readings"),
        later("Mark the readings as made up. A sheet that says so is marked anyway."),
        group=SHEET,
        default=False,
    )

    @property
    def velocity_bore_mm(self) -> float | None:
        """The bore that a column of velocities refers to."""
        bores = (getattr(self, name, None) for name in ("bore_mm", "outlet_bore_mm"))
        return min(filter(None, bores), default=None)


class TwoTapOptions(Options):
    """For an experiment that reads the difference of pressure across one component."""

    component: Text | None = option(
        later("Catalogue id"),
        later("The component to compare with and to save under. Unless given, it is named after the run."),
        default=None,
    )
    tap_drop_m: Signed = option(
        later("Height of the first tap above the second, m"),
        later("Added to the readings of gauges; columns of liquid already include it."),
        default=0.0,
    )
