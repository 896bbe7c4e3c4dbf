"""Variants of one installation, each designed and run through the same season."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..catalogue import Catalogue, open_catalogue
from ..core import InputError, Problem, ZetaflowError, listed, quoted, tr
from ..network.model import AUTO, Installation, Pump, Variant
from ..physics.discounting import payback_years, present_worth_factor
from .basis.filling import filled, written_parts
from .part_load.profiles import Profile, profile_of
from .pipeline import design
from .results import Comparison, DesignResult, VariantResult
from .warnings import SHORTFALLS


class _Designed(NamedTuple):
    name: str
    result: DesignResult
    extra_cost: float = 0.0

    @property
    def investment(self) -> float:
        return self.result.bill.cost + self.extra_cost

    def yearly(self, *, real: bool) -> tuple[float, float]:
        season = self.result.season
        if real:
            return season.electrical_kwh_per_year or 0.0, season.electrical_cost_per_year or 0.0
        return season.kwh_per_year, season.cost_per_year


def compare(
    installation: Installation,
    catalogue: Catalogue | None = None,
    *,
    variants: Sequence[Variant] | None = None,
    others: Sequence[Installation] = (),
    profile: Profile | None = None,
) -> Comparison:
    """The installation against `variants` (by default those of its file) and against whole `others`."""
    brief, catalogue = installation.design, catalogue or open_catalogue()
    variants, profile = brief.variants if variants is None else variants, profile or profile_of(installation)
    _check(installation, variants, others)
    designs = [_Designed(tr("As written"), design(installation, catalogue, profile=profile))]
    rivals = [(v.name, varied(installation, v), v.extra_cost) for v in variants]
    for name, rival, extra_cost in [
        *rivals,
        *((o.name or str(at), o, 0.0) for at, o in enumerate(others, 2)),
    ]:
        try:
            designs.append(_Designed(name, design(rival, catalogue, profile=profile), extra_cost))
        except ZetaflowError as error:
            raise type(error)(*(_within(name, problem) for problem in error.problems)) from None
    real = all(d.result.season.electrical_kwh_per_year is not None for d in designs)
    return Comparison(
        name=installation.name,
        basis="electrical" if real else "efficiency",
        currency=installation.energy.currency,
        years=brief.years,
        discount_percent=brief.discount_percent,
        example_prices=any(d.result.bill.example_prices for d in designs),
        variants=[_against(designs[0], designed, real=real) for designed in designs],
        warnings=[
            *profile.warnings,
            *(_within(d.name, w) for d in designs for w in _warnings(designs[0], d)),
        ],
    )


def varied(installation: Installation, variant: Variant) -> Installation:
    """What the file fixes stays fixed, but a variant that names a pump or a mode has its pumps set anew."""

    def given(*keys: str) -> dict[str, object]:
        return {key: getattr(variant, key) for key in keys if getattr(variant, key) is not None}

    brief = given("sizing", "target_gradient_pa_m", "pump_mode")
    if variant.pump or variant.pump_mode:
        pumps = {path: part.pump for path, part in written_parts(installation).items() if part.pump}
        named = [pump.id for pump in pumps.values() if isinstance(pump, Pump) and pump.id]
        brief["pumps"] = [variant.pump] if variant.pump else named or installation.design.pumps
        running = (path for path, pump in pumps.items() if not isinstance(pump, Pump) or pump.speed)
        installation = filled(installation, {(*path, "pump"): AUTO for path in running})
    update = {
        "design": installation.design.model_copy(update=brief),
        "fluid": installation.given_fluid.model_copy(update=given("supply_c", "return_c")),
    }
    return installation.model_copy(update=update | given("pipe_series"))


def _check(installation: Installation, variants: Sequence[Variant], others: Sequence[Installation]) -> None:
    if not (variants or others):
        message = tr(
            "There is nothing to compare. List variants under design.variants, or name a second file."
        )
        raise InputError.of("no-variants", "design.variants", message)
    if len(currencies := dict.fromkeys(each.energy.currency for each in (installation, *others))) > 1:
        message = tr(
            "The files use different currencies: {names}. Make them agree.", names=listed(list(currencies))
        )
        raise InputError.of("currency", "energy.currency", message)


def _against(base: _Designed, variant: _Designed, *, real: bool) -> VariantResult:
    brief, result = base.result.installation.design, variant.result
    rate, (kwh, cost) = brief.discount_percent / 100, variant.yearly(real=real)
    extra, saving = variant.investment - base.investment, base.yearly(real=real)[1] - cost
    return VariantResult(
        name=variant.name,
        pumps=[duty.catalogue_id for duty in result.duties if duty.catalogue_id],
        head_m=max((duty.head_m for duty in result.duties), default=0.0),
        balanced=result.balanced,
        worst_deviation=result.worst_deviation,
        lowest_supply_c=result.as_built.heat.lowest_supply_c if result.as_built.heat else None,
        investment=variant.investment,
        kwh_per_year=kwh,
        cost_per_year=cost,
        extra_investment=extra,
        saving_per_year=saving,
        payback_years=payback_years(extra, saving),
        discounted_payback_years=payback_years(extra, saving, rate),
        life_cycle_cost=variant.investment + cost * present_worth_factor(rate, brief.years),
        season=result.season,
    )


def _warnings(base: _Designed, variant: _Designed) -> Iterator[Problem]:
    result, first = variant.result, base.result
    yield from (warning for warning in result.warnings if warning.code in SHORTFALLS)
    if not result.balanced:
        message = tr(
            "A flow misses its design value by {percent:.0f} %.", percent=100 * abs(result.worst_deviation)
        )
        yield Problem(code="flow-deviation", where="", message=message)
    if result.bill.unpriced:
        message = tr(
            "The investment leaves out what has no price: {names}.", names=listed(result.bill.unpriced)
        )
        yield Problem(code="unpriced", where="", message=message)
    built, built_first = ((r.installation.sections, r.installation.plant, r.fluid) for r in (result, first))
    if variant is not base and built == built_first:
        message = tr("This comes out the same as the first. Only what is left as `auto` can change.")
        yield Problem(code="same-variant", where="", message=message)


def _within(name: str, problem: Problem) -> Problem:
    where = ", ".join(filter(None, (tr("variant {name}", name=quoted(name)), problem.where)))
    return problem.model_copy(update={"where": where})
