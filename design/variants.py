"""Variants of one installation, each designed and run through the same season."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ..catalogue import Catalogue, open_catalogue
from ..core import InputError, NoSolutionError, Problem, ZetaflowError, listed, quoted, tr
from ..core.terminal.progress import counted
from ..network.engine import prepare
from ..network.model import AUTO, Installation, Pump, Variant, doubts_about
from .basis.filling import filled, written_parts
from .equipment.installed import Stock, installed_in, purchase, shared
from .part_load.profiles import Profile
from .pipeline import design
from .ranking import FAILURES, Designed, Ranking
from .results import Comparison, DesignResult, Standing
from .warnings import SHORTFALLS, UNBALANCING
from .year.heating import pumping_profile
from .year.weather import Weather

_MOST_NAMED = 30
_EXAMPLE = "design: {variants: [{name: B, target_gradient_pa_m: 70}]}"
_SHOWN = (*SHORTFALLS, *UNBALANCING, *FAILURES)
_OF_THE_SOURCE = ("price-missing", "fuel-price", "no-heating")


class _Entry(NamedTuple):
    name: str
    installation: Installation
    extra_cost: float = 0.0
    is_file: bool = False


def compare(
    installation: Installation,
    catalogue: Catalogue | None = None,
    *,
    variants: Sequence[Variant] | None = None,
    others: Sequence[Installation] = (),
    profile: Profile | None = None,
    weather: Weather | None = None,
) -> Comparison:
    """The installation against `variants` (by default those of its file) and against whole `others`."""
    brief, catalogue = installation.design, catalogue or open_catalogue()
    variants = brief.variants if variants is None else variants
    profile = profile or pumping_profile(installation, weather)
    _check(installation, variants, others)
    entries = [
        _Entry(tr("As written"), installation, is_file=True),
        *(_Entry(variant.name, varied(installation, variant), variant.extra_cost) for variant in variants),
        *(_Entry(other.name or str(at), other, is_file=True) for at, other in enumerate(others, 2)),
    ]
    built, left_out = _designed(
        entries, partial(design, catalogue=catalogue, profile=profile, weather=weather)
    )
    _check_tariff([result for _, result in built], profile)
    installed = _installed([pair for pair in built if pair[0].is_file], catalogue)
    designs = [
        Designed(e.name, result, purchase(result.bill, installed), e.extra_cost) for e, result in built
    ]
    ranking = Ranking(designs)
    own = zip(designs, ranking.standings, strict=True)
    return Comparison(
        name=installation.name,
        best=designs[ranking.order[0]].name if ranking.order else None,
        no_winner=ranking.no_winner,
        basis=ranking.basis,
        counts_heat=ranking.counts_heat,
        currency=installation.energy.currency,
        years=brief.years,
        discount_percent=brief.discount_percent,
        present_worth_factor=ranking.factor,
        installed=(brief.installed if others else "first") if any(installed.values()) else "nothing",
        example_prices=any(each.bought.example_prices for each in designs),
        variants=ranking.rows(),
        warnings=[
            *doubts_about(installation),
            *(
                _within(e.name, doubt)
                for e in entries[1:]
                if e.is_file
                for doubt in doubts_about(e.installation)
            ),
            *profile.warnings,
            *dict.fromkeys(w for d in designs for w in d.result.warnings if w.code in _OF_THE_SOURCE),
            *left_out,
            *(_within(d.name, w) for d, standing in own for w in _warnings(designs[0], d, standing)),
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
        message += " " + tr("A variant looks like this: {example}", example=_EXAMPLE)
        raise InputError.of("no-variants", "design.variants", message)
    if len(currencies := dict.fromkeys(each.energy.currency for each in (installation, *others))) > 1:
        message = tr(
            "The files use different currencies: {names}. Make them agree.", names=listed(list(currencies))
        )
        raise InputError.of("currency", "energy.currency", message)


def _check_tariff(results: Sequence[DesignResult], profile: Profile) -> None:
    """A single design only warns of it. A ranking would rest on it."""
    missing = [w for result in results for w in result.as_built.warnings if w.code == "no-tariff"]
    if missing and np.isnan(profile.price_per_kwh).any():
        raise InputError(missing[0])


def _designed(
    entries: Sequence[_Entry], build: Callable[[Installation], DesignResult]
) -> tuple[list[tuple[_Entry, DesignResult]], list[Problem]]:
    """A mistake in a variant is an error. One that is well written but has no solution is only left out."""
    built, left_out = [], []
    for entry in counted(entries, tr("Variants")):
        try:
            built.append((entry, build(entry.installation)))
        except ZetaflowError as error:
            if entry is entries[0]:
                raise
            problems = [_within(entry.name, problem) for problem in error.problems]
            if not isinstance(error, NoSolutionError):
                raise type(error)(*problems) from None
            lead = tr("It cannot be built, and is left out.")
            left_out += [p.model_copy(update={"message": f"{lead} {p.message}"}) for p in problems]
    return built, left_out


def _installed(files: Sequence[tuple[_Entry, DesignResult]], catalogue: Catalogue) -> Stock:
    rule = files[0][0].installation.design.installed
    if rule == "nothing":
        return {}
    counted_files = files if rule == "shared" else files[:1]
    return shared(
        [installed_in(e.installation, prepare(r.installation, catalogue)) for e, r in counted_files]
    )


def _warnings(base: Designed, variant: Designed, standing: Standing) -> Iterator[Problem]:
    result, first = variant.result, base.result
    yield from (warning for warning in result.warnings if warning.code in _SHOWN)
    if standing != "fails":
        yield from (warning for warning in result.warnings if warning.code == "curve-too-high")
    if 100 * abs(result.worst_deviation) > result.limits.flow_tolerance_percent:
        message = tr(
            "A flow misses its design value by {percent:.0f} %.", percent=100 * abs(result.worst_deviation)
        )
        yield Problem(code="flow-deviation", where="", message=message)
    if names := listed(list(dict.fromkeys(variant.bought.names.values())), _MOST_NAMED):
        message = tr("The investment leaves out what has no price: {names}.", names=names)
        if standing == "unpriced":
            message += " " + tr("To rank this variant, add those under design.prices.")
        yield Problem(
            code="unpriced", where="", message=message, level="warning" if standing == "unpriced" else "note"
        )
    built, built_first = ((r.installation.sections, r.installation.plant, r.fluid) for r in (result, first))
    if variant is not base and built == built_first:
        message = tr("This comes out the same as the first. Only what is left to the design can change.")
        yield Problem(code="same-variant", where="", message=message)


def _within(name: str, problem: Problem) -> Problem:
    where = ", ".join(filter(None, (tr("variant {name}", name=quoted(name)), problem.where)))
    return problem.model_copy(update={"where": where})
