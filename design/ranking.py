"""Which variants can be compared, on what basis, and which costs least in all."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ..physics.discounting import payback_years, present_worth_factor
from .equipment.installed import Purchase, shared
from .results import DesignResult, NoWinner, Standing, VariantResult

# With one of these warnings a design does not do its job, so its low cost means nothing.
FAILURES = ("no-pump-fits", "pump-too-weak", "no-radiator", "room-short", "floor-short", "no-curve")


@dataclass(frozen=True)
class Designed:
    name: str
    result: DesignResult
    bought: Purchase
    extra_cost: float = 0.0

    @property
    def investment(self) -> float:
        return self.bought.cost + self.extra_cost

    @property
    def fails(self) -> bool:
        return any(w.code in FAILURES and w.level == "warning" for w in self.result.warnings)

    @property
    def knows_draw(self) -> bool:
        return self.result.season.electrical_kwh_per_year is not None

    @property
    def heating_cost(self) -> float | None:
        heating = self.result.season.heating
        return heating.cost_per_year if heating else None

    @property
    def temperatures(self) -> tuple[float | None, float | None]:
        """Of the water as it leaves the source and comes back."""
        fluid = self.result.installation.given_fluid
        return fluid.supply_c, fluid.return_c


class Ranking:
    """Lists follow the order of `designs`, whose first is what the others are held against."""

    def __init__(self, designs: Sequence[Designed]) -> None:
        self.designs = designs
        brief = designs[0].result.installation.design
        self._rate = brief.discount_percent / 100
        self.factor = present_worth_factor(self._rate, brief.years)
        self.standings = _standings(designs)
        # Only those that may win decide how all are costed.
        judges = self._standing("sound") or self._standing("unpriced") or [0]
        self._real = all(designs[at].knows_draw for at in judges)
        self.counts_heat = all(designs[at].heating_cost is not None for at in judges)

    @property
    def basis(self) -> Literal["electrical", "efficiency"]:
        return "electrical" if self._real else "efficiency"

    @cached_property
    def no_winner(self) -> NoWinner | None:
        sound, unpriced = self._standing("sound"), self._standing("unpriced")
        if not sound:
            return "unpriced" if unpriced else "none-works"
        if not self.counts_heat and len({self.designs[at].temperatures for at in sound}) > 1:
            return "heat-not-costed"
        # To be the only one with prices is no win, unless the others cost more even without theirs.
        if len(sound) == 1 and any(self._whole_cost(at) < self._whole_cost(sound[0]) for at in unpriced):
            return "unpriced"
        return None

    @cached_property
    def order(self) -> list[int]:
        """From the cheapest."""
        return [] if self.no_winner else sorted(self._standing("sound"), key=self._whole_cost)

    def rows(self) -> list[VariantResult]:
        return [self._row(at) for at in range(len(self.designs))]

    def _standing(self, standing: Standing) -> list[int]:
        return [at for at, own in enumerate(self.standings) if own == standing]

    def _pumping(self, at: int) -> tuple[float, float]:
        season = self.designs[at].result.season
        if self._real and self.designs[at].knows_draw:
            return season.electrical_kwh_per_year or 0.0, season.electrical_cost_per_year or 0.0
        return season.kwh_per_year, season.cost_per_year

    def _running_cost(self, at: int) -> float:
        return self._pumping(at)[1] + self.counts_heat * (self.designs[at].heating_cost or 0.0)

    def _whole_cost(self, at: int) -> float:
        return self.designs[at].investment + self.factor * self._running_cost(at)

    def _is_on_basis(self, at: int) -> bool:
        design = self.designs[at]
        lacks_draw = self._real and not design.knows_draw
        return not (lacks_draw or (self.counts_heat and design.heating_cost is None))

    def _has_saving(self, at: int) -> bool:
        base, design = self.designs[0], self.designs[at]
        same_heat = self.counts_heat or design.temperatures == base.temperatures
        return same_heat and self._is_on_basis(0) and self._is_on_basis(at)

    def _row(self, at: int) -> VariantResult:
        design, base = self.designs[at], self.designs[0]
        result, (kwh, cost) = design.result, self._pumping(at)
        extra = design.investment - base.investment
        saving = self._running_cost(0) - self._running_cost(at)
        pays = self._has_saving(at) and not design.fails and design.bought.unpriced == base.bought.unpriced
        return VariantResult(
            name=design.name,
            rank=self.order.index(at) + 1 if at in self.order else None,
            standing=self.standings[at],
            on_basis=self._is_on_basis(at),
            comparable_with_first=self._has_saving(at),
            supply_c=result.installation.given_fluid.supply_c,
            return_c=result.installation.given_fluid.return_c,
            pumps=[duty.catalogue_id for duty in result.duties if duty.catalogue_id],
            pump_names=[duty.name for duty in result.duties if duty.name],
            head_m=max((duty.head_m for duty in result.duties), default=0.0),
            balanced=result.balanced,
            worst_deviation=result.worst_deviation,
            lowest_supply_c=result.as_built.heat.lowest_supply_c if result.as_built.heat else None,
            investment=design.investment,
            kwh_per_year=kwh,
            cost_per_year=cost,
            heating_cost_per_year=design.heating_cost,
            extra_investment=extra,
            saving_per_year=saving,
            payback_years=payback_years(extra, saving) if pays else None,
            discounted_payback_years=payback_years(extra, saving, self._rate) if pays else None,
            life_cycle_cost=self._whole_cost(at),
            season=result.season,
        )


def _standings(designs: Sequence[Designed]) -> list[Standing]:
    working = [design for design in designs if not design.fails]
    # What every variant must buy alike cannot change their order, so it needs no price.
    alike = shared([design.bought.unpriced for design in working or designs])

    def is_priced(design: Designed) -> bool:
        unpriced = design.bought.unpriced
        return all(alike.get(article) == quantity for article, quantity in unpriced.items()) and bool(
            design.bought.cost or not unpriced
        )

    # Where none can be balanced, as in an old house with no presets, their pumps can still be compared.
    any_balanced = any(design.result.balanced and is_priced(design) for design in working)

    def standing(design: Designed) -> Standing:
        if design.fails:
            return "fails"
        if not is_priced(design):
            return "unpriced"
        return "unbalanced" if any_balanced and not design.result.balanced else "sound"

    return list(map(standing, designs))
