"""A design's uncertainty: the head that it needs, and its flows and costs as built."""

import math

from ...network.results import Interval, Result, Uncertainty
from ..results import SeasonResult


def design_uncertainty(planned: Result, as_built: Result, season: SeasonResult) -> Uncertainty:
    """At design flows the rooms' flows are given, so their ranges are those as built."""
    built = as_built.uncertainty
    update: dict[str, object] = {
        "terminals": built.terminals,
        "balance": built.balance,
        "spreads": built.spreads,
    }
    if built.power_w:
        share = _season_share(built)
        update["season_cost_per_year"] = Interval.around(season.cost_per_year, share)
        if season.electrical_cost_per_year is not None:
            draw = sum(spread.u_percent / 100 for spread in built.spreads if spread.group == "pump_draw")
            real = Interval.around(season.electrical_cost_per_year, math.hypot(share, draw))
            update["season_electrical_cost_per_year"] = real
    return planned.uncertainty.model_copy(update=update)


def _season_share(built: Uncertainty) -> float:
    """Every level's flow is a share of the full one, so its cost is as uncertain as the power at full flow.

    At the top of a fixed-speed pump's power curve that hardly moves, and the flow's uncertainty counts.
    """
    intervals = [built.power_w, *(pump.flow_l_h for pump in built.pumps[:1])]
    return max((known.u / abs(known.value) for known in intervals if known and known.value), default=0.0)
