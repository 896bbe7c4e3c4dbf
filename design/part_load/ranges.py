"""The ranges of a season's costs, and of the head that a design needs and its flows as built."""

import math

from ...network.results import Interval, Result, Uncertainty, is_whole
from ..results import SeasonResult


def with_ranges(season: SeasonResult, as_built: Result) -> SeasonResult:
    update: dict[str, object] = {}
    if is_whole(as_built.uncertainty):
        update["cost_range"], update["electrical_cost_range"] = _cost_ranges(season, as_built.uncertainty)
    if season.heating and (loads := as_built.loads) and as_built.heat:
        # Loads that are given beside those of the rooms have no range.
        spread = (loads.high_w - loads.total_w) / max(loads.total_w, as_built.heat.load_w)
        update["heating"] = season.heating.model_copy(update={"load_spread": spread})
    return season.model_copy(update=update)


def design_uncertainty(planned: Result, as_built: Result, season: SeasonResult) -> Uncertainty:
    """At design flows the rooms' flows are given, so their ranges are those as built."""
    built = as_built.uncertainty
    cost, electrical_cost = _cost_ranges(season, built)
    update = {
        "terminals": built.terminals,
        "balance": built.balance,
        "spreads": built.spreads,
        "season_cost_per_year": cost,
        "season_electrical_cost_per_year": electrical_cost,
    }
    return planned.uncertainty.model_copy(update=update)


def _cost_ranges(season: SeasonResult, built: Uncertainty) -> tuple[Interval | None, Interval | None]:
    """At the nominal efficiency, and at the real draw."""
    if not built.power_w:
        return None, None
    share, real = _season_share(built), season.electrical_cost_per_year
    draw = sum(spread.u_percent / 100 for spread in built.spreads if spread.group == "pump_draw")
    return (
        Interval.around(season.cost_per_year, share),
        None if real is None else Interval.around(real, math.hypot(share, draw)),
    )


def _season_share(built: Uncertainty) -> float:
    """Every level's flow is a share of the full one, so its cost is as uncertain as the power at full flow.

    At the top of a fixed-speed pump's power curve that hardly moves, and the flow's uncertainty counts.
    """
    intervals = [built.power_w, *(pump.flow_l_h for pump in built.pumps[:1])]
    return max((known.u / abs(known.value) for known in intervals if known and known.value), default=0.0)
