"""How far a result can be trusted: its ranges, what they assume, and what would narrow them."""

from collections.abc import Iterator

from ...catalogue.labels import local_text
from ...catalogue.spreads import CLASSES
from ...core import listed, significant, tr
from ...core.presentation import Headline, Table
from ...network.results import BalanceOdds, Interval, Result
from .headlines import figure, headline, if_whole
from .names import part_name, section_name

_ODDS_STEP = 5  # per cent: the spreads behind a chance are too rough for a finer figure


def flow_ranges(result: Result) -> dict[str, Interval | None]:
    """By terminal."""
    return {known.id: if_whole(result, known.flow_l_h) for known in result.uncertainty.terminals}


def chance_words(probability: float) -> str:
    percent = _ODDS_STEP * round(100 * probability / _ODDS_STEP)
    if percent == 100:
        return tr("over {percent} %", percent=100 - _ODDS_STEP)
    if percent == 0:
        return tr("under {percent} %", percent=_ODDS_STEP)
    return tr("about {percent} %", percent=percent)


def miss_words(odds: BalanceOdds, result: Result | None = None) -> str:
    """Where to look on site; empty where a miss is unlikely."""
    if odds.likeliest_outside is None or 100 * (1 - odds.probability) < _ODDS_STEP:
        return ""
    if odds.expected_outside < 1.5:
        return tr("check the flow of {name} first", name=section_name(result, odds.likeliest_outside))
    return tr(
        "expect to readjust about {count:.0f}, {name} first",
        count=odds.expected_outside,
        name=section_name(result, odds.likeliest_outside),
    )


def odds_headlines(result: Result) -> Iterator[Headline]:
    odds = result.uncertainty.balance
    if odds is None or not if_whole(result, result.uncertainty.terminals[0].flow_l_h):
        return
    words = (chance_words(odds.probability), miss_words(odds, result))
    yield headline(tr("Chance that it stays in balance"), "; ".join(filter(None, words)))
    for driver in odds.drivers[:1]:
        text = tr("{name} ({share:.0f} % of the flows' variance)", name=driver.name, share=100 * driver.share)
        yield headline(tr("Most worth measuring"), text)


def range_note(result: Result) -> Iterator[str]:
    """What ± means, in one sentence."""
    spread = result.uncertainty
    if spread.cost_per_year is None and not any(flow_ranges(result).values()):
        if spread.assumed_u_percent != 0:
            return
        yield tr(
            "No interval is given, because no coefficient here states an uncertainty and the file "
            "assumes none. Measure them, or remove unstated_u_percent."
        )
    elif spread.cost_per_year and not if_whole(result, spread.cost_per_year):
        yield tr(
            "The 95 % interval of the yearly cost, {low} to {high} {currency}, is incomplete.",
            low=significant(spread.cost_per_year.low),
            high=significant(spread.cost_per_year.high),
            currency=result.energy.currency,
        )
    elif spread.spreads:
        yield tr("± is the 95 % interval, with spreads assumed where a source states no uncertainty.")
    else:
        yield tr("± is the 95 % interval that follows from the coefficients.")


def uncertainty_notes(result: Result) -> Iterator[str]:
    spread, sampled = result.uncertainty, result.monte_carlo
    if not (result.pumps or result.terminals):
        return
    yield from range_note(result)
    if spread.cost_per_year is None:
        return
    if spread.unstated and spread.assumed_u_percent:
        yield tr(
            "It assumes a standard uncertainty of {percent:g} % for those that state none: {names}.",
            percent=spread.assumed_u_percent,
            names=listed([part_name(result, id) for id in spread.unstated]),
        )
    elif spread.unstated and spread.assumed_u_percent == 0:
        yield tr(
            "It leaves out those that state no uncertainty, which cause {share:.0f} % of the loss: {names}.",
            share=100 * spread.unstated_share,
            names=listed([part_name(result, id) for id in spread.unstated]),
        )
    if any(row.kind != "flow_limit" for row in result.regulators):
        yield tr("The set points of mixers and pressure controllers count as exact.")
    if sampled:
        yield tr(
            "Monte Carlo, {samples:,} samples: 95 % of the yearly costs lie from {low} to {high} {currency}.",
            samples=sampled.samples,
            low=significant(sampled.cost_per_year.low),
            high=significant(sampled.cost_per_year.high),
            currency=result.energy.currency,
        )


def flow_ranges_table(result: Result) -> Table:
    return Table.of(
        tr("Range of each flow as built"),
        (known for known in result.uncertainty.terminals if if_whole(result, known.flow_l_h)),
        {
            tr("Section"): lambda t: section_name(result, t.id),
            "Q [L/h]": lambda t: figure(t.flow_l_h.value),
            tr("95 % from"): lambda t: figure(t.flow_l_h.low),
            tr("95 % to"): lambda t: figure(t.flow_l_h.high),
        },
    )


def spreads_table(result: Result) -> Table:
    return Table.of(
        tr("Assumed spreads"),
        result.uncertainty.spreads,
        {
            tr("Class"): lambda s: tr(CLASSES[s.group]),
            "u [%]": lambda s: figure(s.u_percent, digits=2),
            tr("Change it under"): lambda s: f"spreads.{s.group}_percent",
            tr("Rests on"): lambda s: local_text(s.basis),
        },
        note=tr(
            "Standard uncertainties of the loss, or of what the class names. All are assumptions: the "
            "published bands are for steel and state no probability. Loads and lengths count as exact."
        ),
        detail=True,
    )
