"""The figures and words of the answer that the terminal, the app and the reports all lead with."""

from collections.abc import Sized

from ...core import significant, tr
from ...core.presentation import Figure, Headline
from ...network.results import Interval, PumpResult, Result, is_whole

_SHORT_OF_HEAT = ("room-short", "floor-short", "no-radiator")
_LOSS_WORTH_A_WORD = 0.05


def headline(label: str, value: Figure | str, unit: str = "") -> Headline:
    return Headline(label=label, value=value, unit=unit)


def figure(
    value: float | None, scale: float = 1.0, *, within: Interval | None = None, digits: int = 3
) -> Figure:
    """A value in another unit; with an interval, ± is the half-width of that 95 % interval."""
    half_width = (within.high - within.value) / scale if within else None
    return Figure(value=None if value is None else value / scale, u=half_width, digits=digits)


def if_whole(result: Result, interval: Interval | None) -> Interval | None:
    return interval if is_whole(result.uncertainty) else None


def energy_figure(result: Result, name: str) -> Figure:
    """A field of `result.energy`, with its interval where that is whole."""
    return figure(getattr(result.energy, name), within=if_whole(result, getattr(result.uncertainty, name)))


def pump_figure(result: Result, pump: PumpResult, name: str, scale: float = 1.0) -> Figure:
    """A field of a pump's duty, with its interval where that is whole."""
    interval = next((getattr(known, name) for known in result.uncertainty.pumps if known.id == pump.id), None)
    return figure(getattr(pump, name), scale, within=if_whole(result, interval))


def short_of_heat(result: Result) -> list[str]:
    """The sections whose rooms stay cool on the design day, which the right flows do not rule out."""
    short = (w for w in result.warnings if w.code in _SHORT_OF_HEAT and w.level == "warning")
    return list(dict.fromkeys(section for warning in short for section in warning.sections))


def source_heat_w(result: Result) -> float | None:
    """What the source must give, where floors and pipes lose so much that the rooms' load would mislead."""
    heat = result.heat
    return (
        heat.source_w
        if heat and heat.downward_w + heat.pipe_loss_w > _LOSS_WORTH_A_WORD * heat.load_w
        else None
    )


def estimate_mark(is_estimate: bool) -> str:
    return f" ({tr('estimate')})" if is_estimate else ""


def told_apart(name: str, among: Sized) -> str:
    """What to add to a label where there are several of its kind."""
    return f" ({name})" if len(among) > 1 else ""


def duty_words(flow_l_h: float, head_m: float) -> str:
    return tr("{flow} L/h at {head} m", flow=significant(flow_l_h), head=significant(head_m))


def efficiency_words(efficiency: float) -> str:
    return tr("at η = {efficiency:g}", efficiency=efficiency)
