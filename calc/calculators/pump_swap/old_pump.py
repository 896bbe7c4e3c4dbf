"""What the old pump draws, now and at its lowest speed."""

from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from ....apparatus.setups import fault
from ....catalogue import Catalogue
from ....core import InputError, tr
from .inputs import PumpSwapInputs
from .span import Span
from .words import Size, read

# A plate gives the most that a pump draws. Against shut valves, the catalogue's Wilo TOP-S draw about this.
LEAST_SHARE_OF_PLATE = 0.6
_OTHER_MODELS = 1.5  # an assumption: another make or year of the same size may draw this much more
_SPEEDS = ("1", "2", "3")
_TOP_SPEED = len(_SPEEDS)


class Stepped(NamedTuple):
    """A three-speed pump of the catalogue."""

    name: str
    size: Size | None
    draws_w: tuple[float, ...]  # from the lowest speed


class OldPump(NamedTuple):
    draw_w: Span
    lowest_share: Span | None  # of that draw, at the lowest speed; None if it has no lower one
    basis: list[str]


def old_pump(inputs: PumpSwapInputs, new_w: Span, catalogue: Catalogue) -> OldPump:
    said = inputs.said
    draws_w = said.draws_w
    given_w = inputs.old_w or (draws_w[0] if len(draws_w) == 1 else None)
    if said.electronic and not (inputs.old_w or inputs.measured):
        return _electronic(new_w, max(draws_w, default=new_w.high))
    if len(draws_w) > 1 and not said.electronic:
        return _from_speeds(draws_w, inputs)
    stepped = list(_stepped_pumps(catalogue))
    if given_w is None:
        return _from_size(said.size, said.speed, stepped)
    draw_w, basis = _as_given(given_w, measured=inputs.measured)
    if said.electronic or (share := _lowest_share(said.size, said.speed, stepped)) is None:
        return OldPump(draw_w, None, [basis])
    slower = tr(
        "A lower speed's saving is that of the catalogue's three-speed pumps, from speed {speed} to 1.",
        speed=said.speed or _TOP_SPEED,
    )
    return OldPump(draw_w, share, [basis, slower])


def _stepped_pumps(catalogue: Catalogue) -> Iterator[Stepped]:
    for pump in catalogue.search(kind="pump"):
        plate_w: dict[str | None, float] = {}
        for value in (value for value in pump.values if value.quantity == "power_w" and value.value):
            plate_w[value.setting] = max(plate_w.get(value.setting, 0.0), value.value or 0.0)
        if plate_w.keys() >= set(_SPEEDS):
            yield Stepped(pump.trade_name, read(pump.name).size, tuple(plate_w[speed] for speed in _SPEEDS))


def _as_given(draw_w: float, *, measured: bool) -> tuple[Span, str]:
    if measured:
        return Span.exactly(draw_w), tr("The old pump draws {draw:g} W, as measured.", draw=draw_w)
    basis = tr(
        "The old pump draws {draw:g} W. A plate gives the most, so it may be as little as {least:.0f} W.",
        draw=draw_w,
        least=LEAST_SHARE_OF_PLATE * draw_w,
    )
    return Span(LEAST_SHARE_OF_PLATE * draw_w, draw_w, draw_w), basis


def _electronic(new_w: Span, plate_w: float) -> OldPump:
    basis = tr(
        "Your pump is electronic: it is taken to draw what a new one would, and at most its plate's watts."
    )
    return OldPump(Span(min(new_w.low, plate_w), min(new_w.value, plate_w), plate_w), None, [basis])


def _from_speeds(draws_w: tuple[float, ...], inputs: PumpSwapInputs) -> OldPump:
    """The plate lists each speed, or the lowest and the highest."""
    speeds_w, speed = (draws_w[0], median(draws_w), draws_w[-1]), inputs.said.speed
    plate_w = inputs.old_w or speeds_w[(speed or _TOP_SPEED) - 1]
    draw_w, basis = _as_given(plate_w, measured=inputs.measured)
    if inputs.measured:
        plate_w = speeds_w[(speed or _TOP_SPEED) - 1]
    share = Span.exactly(speeds_w[0] / plate_w) if speeds_w[0] < plate_w else None
    if speed or inputs.old_w:
        return OldPump(draw_w, share, [basis])
    return OldPump(
        draw_w._replace(low=LEAST_SHARE_OF_PLATE * speeds_w[0]), share, [_top_speed_words(plate_w)]
    )


def _from_size(size: Size | None, speed: int | None, stepped: list[Stepped]) -> OldPump:
    if (like := _most_like(size, stepped)) is None:
        message = tr(
            "The catalogue has no three-speed pump of size {size}. Add the watts from the plate, as in 65 W.",
            size=str(size),
        )
        raise InputError(fault("pump", message, "unknown-pump"))
    plate_w = like.draws_w[(speed or _TOP_SPEED) - 1]
    least_w = LEAST_SHARE_OF_PLATE * (plate_w if speed else like.draws_w[0])
    basis = tr(
        "The old pump is taken to be like this one at speed {speed}: {name}, {draw:g} W. "
        "Other makes and years differ, so the watts on your plate give a closer answer.",
        name=like.name,
        speed=speed or _TOP_SPEED,
        draw=plate_w,
    )
    return OldPump(
        Span(least_w, plate_w, _OTHER_MODELS * plate_w), _lowest_share(size, speed, stepped), [basis]
    )


def _most_like(size: Size | None, stepped: list[Stepped]) -> Stepped | None:
    """The head names the motor. Small pumps with other unions share it."""
    if size is None or size.dn > 32:
        return None
    alike = [pump for pump in stepped if pump.size and pump.size.head_dm == size.head_dm]
    return next((pump for pump in alike if pump.size == size), next(iter(alike), None))


def _lowest_share(size: Size | None, speed: int | None, stepped: list[Stepped]) -> Span | None:
    """Between the least and the most of the catalogue's pumps."""
    if speed == 1 or not stepped:
        return None
    shares = {pump: pump.draws_w[0] / pump.draws_w[(speed or _TOP_SPEED) - 1] for pump in stepped}
    like = _most_like(size, stepped)
    return Span(min(shares.values()), shares[like] if like else median(shares.values()), max(shares.values()))


def _top_speed_words(plate_w: float) -> str:
    return tr(
        "The old pump is taken to run at its highest speed, {draw:g} W. Give its speed for a closer answer.",
        draw=plate_w,
    )
