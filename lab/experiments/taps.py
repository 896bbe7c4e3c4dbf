"""Several taps along one pipe: where they stand, and the gradient that fits their levels."""

import re
from collections.abc import Sequence

import numpy as np

from ...core import InputError, listed, local_decimal, tr
from ...core.number_parsing import Notation, NumberError, parse_number
from ...core.validation import refusal
from ..questions import BLANK, choice, question
from ..sheet.columns import NEEDS_DROP, Need, need, tap
from ..sheet.readings import Point, Readings
from ..uncertainty import Uncertain, nominal, standard

MOST_TAPS = 20

_OFF_THE_LINE = 0.03  # of the whole drop


def positions_m(text: str) -> list[float]:
    """'0,1,1.25' or '0; 1; 1,25'."""
    parts = re.split(r"\s*;\s*|,?\s+" if re.search(r"[;\s]", text.strip()) else ",", text.strip())
    try:
        positions = [parse_number(part, Notation(decimal=".,")) or 0.0 for part in parts]
    except NumberError:
        positions = []
    if not 2 <= len(positions) <= MOST_TAPS or min(np.diff(positions)) < 1e-3 or np.ptp(positions) > 1e4:
        message = tr("Give 2 to {most} rising positions in metres, as in 0,1,1.5.", most=MOST_TAPS)
        raise refusal("invalid-value", message)
    return positions


def drop_needs(taps_m: str | None) -> list[Need]:
    count = len(positions_m(taps_m)) if taps_m else 0
    return [need(*(tap(str(number + 1)) for number in range(count)))] if count else [NEEDS_DROP]


def further_needs(taps_m: str | None) -> list[Need]:
    """Taps with no position yet are read too, so as to ask where they stand."""
    first = len(positions_m(taps_m)) + 1 if taps_m else 3
    return [need(tap(str(number)), optional=True) for number in range(first, MOST_TAPS + 1)]


def ask_for_positions(readings: Readings, taps_m: str | None, length_m: float) -> None:
    """Unless they are given, or the user has picked two taps."""
    block = readings.blocks[0]
    keys = [key for number in range(MOST_TAPS) if (key := f"h{number + 1}") in block.used]
    picked = {"h1", "h2", "dp"} & {
        *readings.options.column,
        *(k for k, h in block.used.items() if h[0].formula),
    }
    if len(keys) <= (len(positions_m(taps_m)) if taps_m else 2) or (picked and not taps_m):
        return
    spacings = {tr("Evenly spaced"): np.linspace(0, 1, len(keys))}
    if points := readings.flowing(*keys):
        falls = np.array([[nominal(p.values[keys[0]] - p.values[key]) for key in keys] for p in points]).sum(
            axis=0
        )
        if min(np.diff(falls)) > 0 and np.abs(falls / falls[-1] - np.linspace(0, 1, len(keys))).max() > 0.02:
            spacings = {tr("As the readings suggest; check it at the rig"): falls / falls[-1]}
    choices = []
    for label, shares in spacings.items():
        places = [f"{round(share * length_m, 2):g}" for share in shares]
        choices.append(choice(f"{label}: {local_decimal('; '.join(places))} m", taps_m=",".join(places)))
    ends = {"h1": block.used[keys[0]][0].place, "h2": block.used[keys[-1]][0].place}
    choices += [
        choice(tr("Only the first tap and the last"), column=ends),
        choice(tr("Elsewhere"), taps_m=BLANK),
    ]
    message = tr(
        "The sheet has the taps {taps}. Where does each stand along the pipe? Give the positions in metres, "
        "as in {flags} and the gradient is fitted to them all.",
        taps=listed(keys, MOST_TAPS),
        flags=choices[0].flags,
    )
    raise InputError(question("tap-positions", readings.sheet.file, message, *choices))


def fitted_drops_m(
    readings: Readings, positions: Sequence[float], length_m: float, fall_m: float
) -> list[tuple[Point, Uncertain]]:
    """The fall of the least-squares line through each point's levels, over `length_m`."""
    for point in readings.flowing():
        read = [(x, key) for at, x in enumerate(positions) if point.has(key := f"h{at + 1}")]
        if len(read) < 2:
            continue
        offsets = np.array([x for x, _ in read]) - np.mean([x for x, _ in read])
        levels = [point.values.pop(key) for _, key in read]
        weights = (offsets / (offsets @ offsets)).tolist()
        slope = sum(weight * level for weight, level in zip(weights, levels, strict=True))
        misses = [
            h - sum(levels) / len(levels) - slope * x for h, x in zip(levels, offsets.tolist(), strict=True)
        ]
        allowed = _OFF_THE_LINE * abs(nominal(slope)) * length_m
        if any(abs(nominal(miss)) > allowed + 4 * standard(miss) for miss in misses):
            message = tr(
                "The levels do not lie on one line. Check the positions of the taps, and the entry length."
            )
            readings.warn("taps-off-line", point.where(*(key for _, key in read)), message)
        point.values["dp"] = -slope * length_m
    return readings.drops_m(fall_m)
