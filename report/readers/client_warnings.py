"""What a warning means for those who live in the house."""

from collections.abc import Mapping, Sequence

from ...core import Problem, later, tr

_MEANINGS = {
    later("It may stay too cool here on the coldest days. Ask for more heating, or for warmer water."): (
        *("room-short", "floor-short", "no-radiator", "emitter-temperature", "no-curve"),
    ),
    later("No heat arrives here, or almost none. Have this put right before the work starts."): (
        *("room-starved", "room-unheated", "room-unserved", "load-shut", "no-circulation"),
    ),
    later("The water is not shared out as planned, so some rooms will warm up faster than others."): (
        *(
            "flow-deviation",
            "nothing-throttles",
            "imposed-flow",
            "short-alone",
            "kv-below-range",
            "kv-above-range",
            "settings-too-coarse",
            "regulator-out-of-range",
        ),
    ),
    later("The pump does not suit this installation. Have another one chosen."): (
        *("no-pump-fits", "pump-too-weak", "pump-too-strong", "pump-beyond-curve", "pump-no-flow"),
    ),
    later("The floor may get too warm for comfort or for its covering. Ask for cooler water here."): (
        "floor-too-warm",
    ),
    later(
        "Much of the floor's heat is lost downwards, which raises the bill. Ask for insulation under it."
    ): ("floor-uninsulated",),
    later("The water here will not be at the planned temperature."): ("mixer-out-of-reach",),
    later("This room needs hotter water than planned, which raises the bill for the whole house."): (
        "curve-too-high",
    ),
    later("The valves or pipes may hiss or whistle."): ("noise", "velocity-limit"),
    later("Too little water may pass the heat source when thermostats close, and it may then stop."): (
        "source-flow-low",
    ),
    later("The radiator is taller than was asked for. Check that it fits under the window."): (
        "radiator-height",
    ),
    later("The heat needed looks wrong. Have the room's sizes and walls checked."): (
        *("load-implausible", "no-walls"),
    ),
    later("Some lengths and sizes are guessed. Have them measured before anything is ordered."): ("guessed",),
    later("A price of energy is missing or looks wrong, so do not rely on the running costs."): (
        *("no-tariff", "fuel-price", "price-missing"),
    ),
}
_BY_CODE = {code: meaning for meaning, codes in _MEANINGS.items() for code in codes}
_MOST_PLACES = 8


def client_warnings(warnings: Sequence[Problem], names: Mapping[str, str]) -> list[Problem]:
    """One for each meaning. The others are counted, so that none goes unmentioned."""
    alike: dict[str, list[Problem]] = {}
    for problem in warnings:
        alike.setdefault(_BY_CODE.get(problem.code, ""), []).append(problem)
    others = alike.pop("", [])
    told = [
        Problem(code=problems[0].code, where=_places(problems, names), message=tr(meaning))
        for meaning, problems in alike.items()
    ]
    if others:
        message = tr(
            "Technical warnings for the designer to settle: {count}. They are in the engineer's report.",
            count=len(others),
        )
        told.append(Problem(code="technical", where="", message=message))
    return told


def _places(problems: Sequence[Problem], names: Mapping[str, str]) -> str:
    """The names alone, since 'section' is no word of an owner's."""
    places = list(dict.fromkeys(names.get(id, id) for p in problems for id in (*p.rooms, *p.sections)))
    return ", ".join(places[:_MOST_PLACES]) + " …" * (len(places) > _MOST_PLACES)
