"""Which of the existing radiators to replace first, so that the source can run cooler."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...catalogue import Catalogue, Component
from ...network.engine import stored_number
from ...physics.arrays import Floats
from ...physics.heating.radiators import USUAL_EXPONENT, needed_excess_k
from ..basis.prices import price_of
from ..heating_results import Replacement, RetrofitStep
from .curve import HeatingYear, room_name

_MOST_REPLACED = 12
_MOST_GROWTH = 2.5  # about what a type 33 gives in the place of a type 11
_COOLEST_C = 35.0
_LEAST_GAIN_K = 0.5
_LONGEST_PAYBACK_YEARS = 100


class _Option(NamedTuple):
    component: Component
    length_m: float
    rated_w: float
    exponent: float


def _mean_c(year: HeatingYear, water_c: Floats) -> float:
    """Weighted by the year's heat. A room that asks for nothing counts as 0 °C."""
    return year.kwh(year.heat_w * np.nan_to_num(water_c)) / (year.heat_kwh or 1.0)


def _supplies_c(year: HeatingYear) -> Floats:
    """On the design day, and over the year."""
    return np.array([year.design_supply_c, _mean_c(year, year.lowest.supply_c)])


class Retrofit:
    """The one that asks for the warmest water over the year goes first. The last step sizes all."""

    def __init__(self, year: HeatingYear, catalogue: Catalogue, new: Collection[str]) -> None:
        """`new` names the sections whose radiators are still to be bought."""
        self.year, self.catalogue, self.network = year, catalogue, year.built.network
        self.asks_c = dict(
            zip(self.network.terminals.tolist(), year.lowest.each_c[:, year.design_day].tolist(), strict=True)
        )
        self.asks_c = {link: asked_c for link, asked_c in self.asks_c.items() if not np.isnan(asked_c)}
        emitters = self.network.contents.emitters
        self.existing = {
            link
            for link in self.asks_c
            if emitters[link].kind == "radiator"
            and not emitters[link].assumed
            and self.network.links[link].id not in new
        }

    def steps(self) -> Iterator[RetrofitStep]:
        links, goal_c = self._worth_replacing()
        done: dict[int, _Option] = {}
        waiting, reached_c = [], _supplies_c(self.year)
        for link in sorted(links, key=self._asks_over_the_year_c, reverse=True):
            done[link] = self._first_to_serve(link, goal_c)
            waiting.append(link)
            after = self._year_with(done)
            # Radiators that ask for the same water gain nothing until all of them are replaced.
            if (_supplies_c(after) <= reached_c - _LEAST_GAIN_K).any():
                yield self._step(after, done, waiting)
                waiting, reached_c = [], _supplies_c(after)

    def _asks_over_the_year_c(self, link: int) -> float:
        """A warm bathroom sets the curve in mild weather, where most of the heat is used."""
        return _mean_c(self.year, self.year.lowest.each_c[np.searchsorted(self.network.terminals, link)])

    def _worth_replacing(self) -> tuple[list[int], float]:
        """With the supply that they reach together on the design day."""
        links: list[int] = []
        goal_c = _COOLEST_C
        for link in sorted(self.asks_c, key=lambda link: -self.asks_c[link]):
            asks_c = self.asks_c[link]
            can_go = link in self.existing and len(links) < _MOST_REPLACED and asks_c > goal_c + _LEAST_GAIN_K
            best_c = min(self._options(link).values(), default=asks_c) if can_go else asks_c
            if best_c >= asks_c:
                return links, max(goal_c, asks_c)
            links.append(link)
            goal_c = max(goal_c, best_c)
        return links, goal_c

    def _first_to_serve(self, link: int, goal_c: float) -> _Option:
        """The smallest that will do; first within the old one's length, and then of the usual height."""
        old_m = self.network.links[link].section.given_radiator.length_m or np.inf
        enough = [self._range[at] for at, asks_c in self._options(link).items() if asks_c <= goal_c]
        usual_mm = self.network.installation.design.radiators.height_mm
        return min(enough, key=lambda o: (o.length_m > old_m, o.component.height_mm != usual_mm, o.rated_w))

    def _options(self, link: int) -> dict[int, float]:
        """The supply that each larger radiator would ask for, by its place in the range."""
        network, lowest, day = self.network, self.year.lowest, self.year.design_day
        emitter, at = network.contents.emitters[link], int(np.searchsorted(network.terminals, link))
        old = network.contents.components.get(network.links[link].section.given_radiator.id or "")
        height_mm = max(
            (old.height_mm if old else None) or 0.0, network.installation.design.radiators.height_mm
        )
        places = [
            place
            for place, option in enumerate(self._range)
            if emitter.rated_w < option.rated_w <= _MOST_GROWTH * emitter.rated_w
            and (option.component.height_mm or 0.0) <= height_mm
        ]
        rated_w, exponent = np.array([self._range[place][2:] for place in places]).reshape(-1, 2).T
        excess_k = needed_excess_k(
            lowest.output_w[at, day], rated_w, exponent, lowest.carrier.capacity_w_k[link, day]
        )
        on_the_way_k = self.year.design_supply_c - lowest.temperatures.emitter_inlet_c[at, day]
        return dict(zip(places, (emitter.room_c + excess_k + on_the_way_k).tolist(), strict=True))

    @cached_property
    def _range(self) -> list[_Option]:
        wish = self.network.installation.design.radiators
        return [
            _Option(part, length_m, per_m * length_m, stored_number(part, "exponent", USUAL_EXPONENT))
            for part in self.catalogue.search(kind="radiator", series=wish.series)
            if part.common_size and (per_m := stored_number(part, "output_w_per_m"))
            for length_m in wish.lengths_m
        ]

    def _year_with(self, done: dict[int, _Option]) -> HeatingYear:
        contents = self.network.contents
        emitters = contents.emitters | {
            link: contents.emitters[link]._replace(rated_w=option.rated_w, exponent=option.exponent)
            for link, option in done.items()
        }
        network = replace(self.network, contents=replace(contents, emitters=emitters))
        return replace(self.year, built=replace(self.year.built, network=network))

    def _step(self, after: HeatingYear, done: dict[int, _Option], links: list[int]) -> RetrofitStep:
        saved_kwh, per_kwh = self.year.source_kwh - after.source_kwh, self.year.price_per_kwh
        saving = None if per_kwh is None else saved_kwh * per_kwh
        prices = [(price_of(self.network.installation, o.component), o.length_m) for o in done.values()]
        costs = [price.amount * length_m for price, length_m in prices if price]
        investment = sum(costs) if len(costs) == len(prices) else None
        return RetrofitStep(
            replacements=[self._replacement(link, done[link]) for link in links],
            supply_c=after.design_supply_c,
            seasonal_efficiency=after.seasonal_efficiency,
            saving_kwh_per_year=saved_kwh,
            saving_per_year=saving,
            investment=investment,
            payback_years=investment / saving
            if saving and investment is not None and investment < _LONGEST_PAYBACK_YEARS * saving
            else None,
            example_prices=any(price.example for price, _ in prices if price),
        )

    def _replacement(self, link: int, option: _Option) -> Replacement:
        return Replacement(
            section=self.network.links[link].id,
            room=room_name(self.network, link),
            old_rated_w=self.network.contents.emitters[link].rated_w,
            id=option.component.id,
            name=option.component.trade_name,
            length_m=option.length_m,
            rated_w=option.rated_w,
        )
