"""`design` and `season`: the steps in their order."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..catalogue import Catalogue, open_catalogue
from ..core import L_H, NoSolutionError, Problem, tr
from ..core.memory import bulk_allocation
from ..network.engine import (
    Network,
    PumpKind,
    Solution,
    energy_result,
    prepare,
    result_of,
    value_remarks,
    values_in_use,
)
from ..network.model import AUTO, MOST_HEAD_M, Installation, doubts_about, with_doubts
from ..network.results import PumpResult, Result
from .balancing.proof import Proof
from .balancing.search import Balance, Search
from .basis.design_point import DesignPoint, design_point
from .basis.draft import Draft, draft_of
from .basis.filling import has_open_choices
from .equipment.existing import fit_flows
from .equipment.floors import lay_floors, with_stand_ins
from .equipment.handover import bill_of, vessel_of, water_of
from .equipment.pumps import Market, Ranking, real_pumps
from .equipment.radiators import Needs, Picked, pick_radiators, radiator_results
from .part_load.operation import PartLoad
from .part_load.profiles import Profile
from .part_load.ranges import design_uncertainty, with_ranges
from .pump_choice import with_pumps
from .results import DesignResult, PumpDuty, SeasonResult
from .sizing.pipes import Sized, size_pipes
from .sizing.rows import pipe_results, sizing_result
from .sizing.warmth import allowing_for_warmth
from .warnings import SHORTFALLS, UNBALANCING, cautions_of
from .year.heating import check_weather_is_used, pumping_profile, with_heating
from .year.weather import Weather

_OF_INPUT = ("unusual-value", "ring", "values-changed", "own-value")
_FEW = 6
_NARROW_MISS = 0.5
_GENTLER_GRADIENTS = (0.8, 2 / 3, 0.4, 0.2)


class _Build(NamedTuple):
    """Every choice, and the draft that holds them all."""

    sized: Sized
    balance: Balance
    rankings: dict[int, Ranking]
    needs: Needs
    radiators: Picked
    draft: Draft


@bulk_allocation()
def design(
    installation: Installation,
    catalogue: Catalogue | None = None,
    *,
    profile: Profile | None = None,
    weather: Weather | None = None,
) -> DesignResult:
    """Size the pipes, set the valves, pick pumps and radiators, and solve the outcome as built.

    What the installation fixes is kept. `profile` is the season over which pumps are ranked, and
    `weather` replaces the built-in year of an installation with a `source`.
    Raises InputError for bad input, and NoSolutionError where no water can reach a load.
    """
    check_weather_is_used(installation, weather)
    profile = profile or pumping_profile(installation, weather)
    with with_doubts(installation) as doubts:
        draft = draft_of(with_stand_ins(installation), catalogue or open_catalogue())
        draft, floor_notes = lay_floors(draft, installation)
        draft, flow_notes = fit_flows(draft)
        draft = allowing_for_warmth(draft, installation)
        result = _result(_build(draft, profile), profile, weather)
    warnings = [*doubts, *result.warnings, *floor_notes, *flow_notes]
    laid = {section.id for section in installation.sections if section.floor and section.pipe in (None, AUTO)}
    pipes = [pipe.model_copy(update={"chosen": True}) if pipe.id in laid else pipe for pipe in result.pipes]
    return result.model_copy(update={"warnings": warnings, "pipes": pipes})


def season(
    installation: Installation,
    catalogue: Catalogue | None = None,
    *,
    profile: Profile | None = None,
    weather: Weather | None = None,
) -> SeasonResult:
    """Pumping energy and cost with the valves closing at part load; with a `source`, the heat too.

    An installation that still holds an `auto` is designed first.
    """
    check_weather_is_used(installation, weather)
    if has_open_choices(installation):
        designed = design(installation, catalogue, profile=profile, weather=weather)
        result, doubts = (
            designed.season,
            [w for w in designed.warnings if w.code in (*SHORTFALLS, *_OF_INPUT)],
        )
    else:
        built = Solution.of(prepare(installation, catalogue))
        result = PartLoad(built, profile or pumping_profile(installation, weather)).result()
        result = with_ranges(with_heating(result, built, weather, catalogue), result_of(built, curves=False))
        doubts = [*doubts_about(installation), *value_remarks(built.network), *PumpKind.warnings(built)]
    return result.model_copy(update={"warnings": list(dict.fromkeys([*result.warnings, *doubts]))})


def _sized(draft: Draft, gradient_pa_m: float) -> Sized:
    """The pipes, and then the controllers' set points, which follow from them."""
    sized = size_pipes(draft, gradient_pa_m)
    if set_points := draft.regulators.set_points(sized.point.demand):
        draft = sized.draft.choosing(set_points)
        return sized._replace(draft=draft, point=design_point(draft.demand()))
    return sized


def _sized_and_balanced(draft: Draft) -> tuple[Sized, Search, Balance]:
    """Where the valves narrowly fail on the usual pipes, wider ones may let them succeed."""
    brief = draft.installation.design
    tolerance = brief.limits.flow_tolerance_percent / 100
    sized = _sized(draft, brief.target_gradient_pa_m)
    search = Search(sized.point)
    balanced = search.least()
    narrowly = 0 < balanced.missed <= _FEW and balanced.miss < tolerance + _NARROW_MISS
    if narrowly and draft.auto_pipes and brief.sizing == "gradient":
        for share in _GENTLER_GRADIENTS:
            wider = _sized(draft, share * brief.target_gradient_pa_m)
            again = Search(wider.point)
            if not (retried := again.least()).missed:
                return wider, again, retried
    return sized, search, balanced


def _build(draft: Draft, profile: Profile) -> _Build:
    if draft.regulators.written:
        draft = draft.choosing(draft.regulators.sizes(draft.demand()))
    sized, search, least = _sized_and_balanced(draft)
    demand = sized.point.demand
    _check_heads(demand.network, least)
    markets = _markets(sized, search.network_of(least), profile)
    balanced = with_pumps(search, least, {link: markets[link] for link in demand.auto_pumps})
    rankings = {
        link: market.ranking(balanced.duties[link], balanced.slack, balanced.drives.get(link))
        for link, market in markets.items()
    }
    pumps = {
        (*demand.network.links[link].path, "pump"): drive.pump for link, drive in balanced.drives.items()
    }
    draft, needs = sized.draft.choosing({**balanced.settings, **pumps}), Needs(sized.point)
    if draft.regulators.sets_an_overflow:
        draft = draft.choosing(draft.regulators.openings(draft.network()))
    network = draft.network()
    radiators = pick_radiators(draft, network, needs, Solution.of(network).flow_m3_s)
    return _Build(sized, balanced, rankings, needs, radiators, draft.choosing(radiators.choices))


def _markets(sized: Sized, balanced: Network, profile: Profile) -> dict[int, Market]:
    """For each pump. How its flow falls over the season is found under the least heads."""
    demand, draft = sized.point.demand, sized.draft
    loads = PartLoad(Solution.of(balanced), profile)
    return {
        link: Market(
            draft.pumps,
            draft.installation,
            profile,
            loads.pump_flows_m3_s(link) / (loads.built.flow_m3_s[link] or 1.0),
            in_parallel=any(link in pair for pair in demand.partners.items()),
        )
        for link in demand.pumps
    }


def _check_heads(network: Network, balanced: Balance) -> None:
    most_pa = MOST_HEAD_M * network.system.laws.pa_per_m
    if beyond := [link for link, head_pa in balanced.set_pa.items() if head_pa > most_pa]:
        message = tr(
            "The design flows need a head above {most:,} m. Check load_w, supply_c, return_c and kv.",
            most=MOST_HEAD_M,
        )
        raise NoSolutionError(*network.system.found_in(beyond, "head-implausible", message))


def _result(build: _Build, profile: Profile, weather: Weather | None) -> DesignResult:
    point, draft, built = build.sized.point, build.draft, Solution.of(build.draft.network())
    network = built.network
    as_built = result_of(built, balance=True)
    planned = _at_design_flows(build.sized.point, built.network)
    proof = Proof(point, PartLoad(built, profile), build.balance.settings)
    terminals = list(proof.terminals(planned, as_built))
    pipes = pipe_results(draft, network, planned)
    water = water_of(network)
    limits = draft.installation.design.limits
    vessel = vessel_of(network, water)
    sized_vessel, vessel_warnings = (None, [vessel]) if isinstance(vessel, Problem) else (vessel, [])
    worst = max((terminal.deviation for terminal in terminals if terminal.flow_l_h), key=abs)
    radiators = list(radiator_results(built.heat, build.needs, build.radiators))
    picked = {radiator.section for radiator in radiators if radiator.chosen}
    year = with_heating(proof.season.result(), built, weather, draft.catalogue, picked)
    result = DesignResult(
        **dict(planned)
        | {"terminals": terminals, "regulators": as_built.regulators, "names": as_built.names},
        index_circuit=network.links[point.index_terminal].id,
        balanced=100 * abs(worst) <= limits.flow_tolerance_percent,
        worst_deviation=worst,
        limits=limits,
        sizing=sizing_result(network, planned, pipes, build.sized),
        pipes=pipes,
        settings=list(proof.settings()),
        radiators=radiators,
        duties=list(_duties(build, built)),
        season=with_ranges(year, as_built),
        bill=bill_of(network, sized_vessel),
        water=water,
        vessel=sized_vessel,
        installation=_as_handed_over(draft.installation, network),
        as_built=as_built,
    )
    own = [
        *value_remarks(network),
        *cautions_of(result, draft, proof),
        *build.radiators.warnings,
        *result.season.warnings,
        *vessel_warnings,
    ]
    warnings = [*own, *as_built.warnings]
    spoilt = any(w.code in UNBALANCING and w.level == "warning" for w in warnings)
    return result.model_copy(
        update={
            "uncertainty": design_uncertainty(planned, as_built, result.season),
            "warnings": warnings,
            "balanced": result.balanced and not spoilt,
        }
    )


def _as_handed_over(installation: Installation, network: Network) -> Installation:
    """No longer tied to a file, and with the values that it rests on."""
    untied = Installation.model_construct(**dict(installation))
    return untied.model_copy(update={"designed_with": values_in_use(network)})


def _at_design_flows(point: DesignPoint, built: Network) -> Result:
    """With the radiators that were picked, and the real draw of the pumps beside their nominal power."""
    solution = point.solution()
    contents = replace(solution.network.contents, emitters=built.contents.emitters)
    network = replace(solution.network, links=built.links, contents=contents)
    result = result_of(replace(solution, network=network), curves=False)

    def with_draw(pump: PumpResult, link: int) -> PumpResult:
        drive = built.contents.drives[link]
        if drive.machine is None or link not in point.demand.pumps:
            return pump
        draw = drive.machine.draw_w(pump.flow_l_h * L_H, pump.head_m)
        reaches = pump.head_m <= drive.machine.full(solution.flow_m3_s[link : link + 1])[0][0]
        update = {
            "catalogue_id": drive.pump.id,
            "electrical_power_w": draw[0] if draw and reaches and drive.machine.regulated else None,
            "electrical_estimated": bool(draw and draw[1]),
            "source": drive.machine.source.citation if drive.machine.source else None,
        }
        return pump.model_copy(update=update)

    pumps = list(map(with_draw, result.pumps, network.contents.drives))
    return result.model_copy(
        update={"pumps": pumps, "energy": energy_result(pumps, built.installation.energy)}
    )


def _duties(build: _Build, built: Solution) -> Iterator[PumpDuty]:
    point, network = build.sized.point, built.network
    pa_per_m = network.system.laws.pa_per_m
    for link, least_pa in zip(point.demand.pumps, point.rise_pa, strict=True):
        drive, ranking = network.contents.drives[link], build.rankings[link]
        given_m = drive.head_m(point.flow_m3_s[link])
        yield PumpDuty(
            id=network.links[link].id,
            chosen=link in point.demand.auto_pumps,
            catalogue_id=drive.pump.id,
            name=network.contents.components[drive.pump.id].trade_name if drive.pump.id else None,
            mode=drive.pump.mode,
            set_head_m=drive.pump.head_m,
            speed=drive.pump.speed if drive.machine and not (drive.pump.head_m or drive.pump.stage) else None,
            stage=drive.pump.stage,
            flow_l_h=built.flow_m3_s[link] / L_H,
            head_m=built.rise_pa[link] / pa_per_m,
            least_head_m=least_pa / pa_per_m,
            spare_head_m=None if given_m is None else given_m - least_pa / pa_per_m,
            ranking=ranking.options,
            unfit=ranking.unfit,
            real_pumps=list(real_pumps(build.draft.catalogue, drive.pump.id, build.balance.duties[link])),
        )
