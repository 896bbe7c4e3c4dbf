"""The cheapest pumps at whose real set points the valves can be balanced.

A dial has steps and a lowest mark, so the head that it gives is not quite the least that balances.
The valves are therefore set again under each offer, from the cheapest, until one serves.
"""

from collections.abc import Mapping

from ..network.engine import Drive
from .balancing.search import Balance, Search
from .basis.duty import Duty
from .equipment.pumps import Market, bare_drive

_TRY_BUDGET = 4000  # sections times tries
_FEWEST_TRIES, _MOST_TRIES = 2, 10
_SAME_HEAD = 0.01
_NEXT_MARKS = 1.25  # times the head at an offer's first set point, up to which its next ones are tried
_MORE_MISSED = 1.1  # among hundreds of flows, a few more may miss at any other head


def with_pumps(search: Search, least: Balance, markets: Mapping[int, Market]) -> Balance:
    """The balance under a drive for each pump that has a market."""
    if not markets:
        return least
    bare = {link: bare_drive(least.duties[link]) for link in markets}
    queues = {link: _queue(market, least.duties[link]) or [bare[link]] for link, market in markets.items()}
    tries = min(max(_TRY_BUDGET // len(search.bench.network.links), _FEWEST_TRIES), _MOST_TRIES)
    tried: list[Balance] = []
    for _ in range(tries):
        tried.append(search.under({link: queue[0] for link, queue in queues.items()}, least))
        failing = _failing(search, tried[-1], least)
        if not failing:
            return tried[-1]
        if all(len(queues[link]) == 1 for link in failing):
            break
        queues |= {link: queues[link][1:] or queues[link] for link in failing}
    best = min(tried, key=lambda found: (found.missed, found.noisy, bool(_starving(found))))
    # A pump that upsets most of its circuits is no pump for them.
    hopeless = [
        link
        for link in _failing(search, best, least)
        if best.missed_of[link] - least.missed_of[link] > search.bench.served_count(link) / 2
    ]
    if not hopeless:
        return best
    return search.under(
        {**best.drives, **{link: bare[link] for link in _with_partners(search, hopeless, best)}}, least
    )


def _queue(market: Market, duty: Duty) -> list[Drive]:
    """A dearer pump that gives the same head in the same mode would fare no better."""
    queue: list[tuple[Drive, float]] = []
    for offer in market.offers(duty):
        for drive in offer.drives:
            head_m = duty.head_from(drive)
            like = (m for other, m in queue if other.pump.mode == drive.pump.mode)
            if head_m <= _NEXT_MARKS * offer.option.head_m and all(
                abs(m - head_m) > _SAME_HEAD * m for m in like
            ):
                queue.append((drive, head_m))
    return [drive for drive, _ in queue]


def _starving(found: Balance) -> list[int]:
    return [link for link, drive in found.drives.items() if not found.duties[link].serves_each_alone(drive)]


def _failing(search: Search, found: Balance, least: Balance) -> list[int]:
    """The pumps under which the balance is worse than under the least heads."""
    louder = found.noisy and not least.noisy
    worse = [
        link
        for link in found.drives
        if louder or found.missed_of[link] > _MORE_MISSED * least.missed_of[link]
    ]
    return _with_partners(search, [*worse, *_starving(found)], found)


def _with_partners(search: Search, links: list[int], found: Balance) -> list[int]:
    pairs = [pair for pair in search.bench.demand.partners.items() if set(pair) & set(links)]
    return [link for link in found.drives if link in links or any(link in pair for pair in pairs)]
