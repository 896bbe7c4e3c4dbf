"""An installation as built, with its valves closing until every terminal passes one share of its flow."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...core.language import tr
from ...core.problems import InputError, Problem
from ...core.units import KPA, L_H
from ...network.analysis.energy import pump_results
from ...network.analysis.solution import Solution
from ...network.assembly.prepared import running_pumps
from ...network.model.places import at_sections
from ...network.solver.steady import find_flows, find_flows_together
from ...network.solver.topology import joining, series_labels
from ...physics.arrays import Floats, Ints
from ..basis.design_point import Throttled, spare_pa
from ..basis.valves import by_series, fitted_valves
from ..results import SeasonPoint, SeasonResult
from .profiles import Profile


class PartLoad:
    """Tables have a row for each level of the profile."""

    def __init__(self, built: Solution, profile: Profile) -> None:
        self.built, self.profile, self.network = built, profile, built.network
        system = self.network.system
        self.series = series_labels(system)
        self.valves = by_series(fitted_valves(self.network), self.series)
        self.closing = self._closing()
        # An imposed flow that passes only through the terminals has to fall with theirs.
        barred = [*self.closing.tolist(), *np.flatnonzero(built.state.seated).tolist()]
        self._following = joining(system, np.flatnonzero(system.imposed).tolist(), barred)
        self.solutions = list(self._at(profile.levels))
        groups = (self.valves.get(int(self.series[link])) for link in self.closing)
        self._resistance = np.array([group[0].resistance if group else np.nan for group in groups])

    def pump_flows_m3_s(self, link: int) -> Floats:
        return np.array([solution.flow_m3_s[link] for solution in self.solutions])

    def greatest_valve_pa(self) -> dict[int, float]:
        """By the section of each terminal that has a valve."""
        greatest = np.max([self._valve_pa(s) for s in (self.built, *self.solutions)], axis=0)
        return {
            int(link): float(pa) for link, pa in zip(self.closing, greatest, strict=True) if not np.isnan(pa)
        }

    def result(self) -> SeasonResult:
        energy, profile = self.network.installation.energy, self.profile
        pumps = [pump_results(solution, curves=False) for solution in self.solutions]
        power_w = np.array([sum(pump.power_w for pump in level) for level in pumps])
        draw_w = np.array([[pump.electrical_power_w for pump in level] or [None] for level in pumps], float)
        known = bool(draw_w.size) and not np.isnan(draw_w).any()
        kwh, cost = profile.total(power_w, energy)
        real_kwh, real_cost = profile.total(draw_w.sum(axis=1), energy) if known else (None, None)
        running, levels = profile.share > 0, profile.levels
        nearest = np.searchsorted((levels[1:] + levels[:-1]) / 2, profile.share[running])
        hours = np.bincount(nearest, profile.hours[running], levels.size)
        points = [
            SeasonPoint(
                flow_percent=round(100 * levels[at], 9),
                hours=hours[at],
                flow_l_h=solution.flow_size_m3_s[self.closing].sum() / L_H,
                head_m=max((pump.head_m for pump in pumps[at]), default=0.0),
                power_w=power_w[at],
                electrical_power_w=draw_w[at].sum() if known else None,
                greatest_valve_pa=np.nan_to_num(self._valve_pa(solution)).max(),
            )
            for at, solution in enumerate(self.solutions)
        ]
        return SeasonResult(
            name=self.network.installation.name,
            profile=profile.source,
            hours=hours.sum(),
            currency=energy.currency,
            efficiency=energy.efficiency,
            kwh_per_year=kwh,
            cost_per_year=cost,
            electrical_kwh_per_year=real_kwh,
            electrical_cost_per_year=real_cost,
            electrical_estimated=any(pump.electrical_estimated for level in pumps for pump in level),
            points=points[::-1],
            warnings=[*profile.warnings, *self._warnings()],
        )

    def _closing(self) -> Ints:
        """The loads; in a file with none, the sections with a thermostatic valve."""
        network = self.network
        links = [index for index, link in enumerate(network.links) if link.section.load_w] or [
            group[0].link for group in self.valves.values() if group[0].component.kind == "thermostatic-valve"
        ]
        links = [link for link in links if self.built.flow_m3_s[link]]
        if not (closing := sorted(set(links) - set(joining(network.system, links)))):
            message = tr("A season needs open sections with a load_w or a thermostatic valve. Add them.")
            raise InputError(Problem(code="no-loads", where="sections", message=message))
        return np.array(closing)

    def _at(self, shares: Floats) -> Iterator[Solution]:
        system = self.network.system
        imposed, flows = system.imposed.copy(), system.imposed_flow_m3_s.repeat(shares.size, axis=1)
        guesses = self.built.state.flow_m3_s * shares
        imposed[self._following], imposed[self.closing] = False, True
        flows[self._following], flows[self.closing] = 0.0, guesses[self.closing]
        rise_pa = system.laws.steady_rise_pa.copy()
        rise_pa[system.imposed & ~imposed, 0] = self.built.rise_pa[system.imposed & ~imposed]
        laws = replace(system.laws, steady_rise_pa=rise_pa)
        system = replace(system, imposed=imposed, imposed_flow_m3_s=flows, laws=laws)
        for column, solved in enumerate(find_flows_together(system, guesses) if shares.size else ()):
            alone = system.with_numbers(imposed_flow_m3_s=flows[:, [column]])
            state = solved or find_flows(alone, guess=guesses[:, [column]])
            yield Throttled(replace(self.network, system=alone), state)

    def _valve_pa(self, solution: Solution) -> Floats:
        closed_pa = (
            0.0 if solution is self.built else spare_pa(solution.network.system, solution.state, self.closing)
        )
        return np.asarray(self._resistance * solution.flow_m3_s[self.closing] ** 2 + closed_pa)

    def _warnings(self) -> Iterator[Problem]:
        system, limit_kpa = self.network.system, self.network.installation.design.limits.noise_kpa
        if noisy := {link: pa for link, pa in self.greatest_valve_pa().items() if pa > limit_kpa * KPA}:
            message = tr(
                "The valve takes up to {most:.3g} kPa over the season, above the noise limit of {limit:g} "
                "kPa. Use proportional pressure, wider pipes and a lower head, or a differential "
                "pressure controller.",
                most=max(noisy.values()) / KPA,
                limit=limit_kpa,
            )
            yield Problem(
                code="noise", where=at_sections(system.sections_named(list(noisy))), message=message
            )
        if backwards := [
            link
            for link in running_pumps(self.network)
            if self.built.flow_m3_s[link] >= 0 and (self.pump_flows_m3_s(link) < 0).any()
        ]:
            message = tr(
                "At part load the flow runs backwards through this pump. Add a check valve (check: true)."
            )
            yield Problem(
                code="pump-backflow", where=at_sections(system.sections_named(backwards)), message=message
            )
        if following := [link for link in self._following if link in running_pumps(self.network)]:
            message = tr("This pump's flow is imposed, so at part load it is taken to keep its head.")
            yield Problem(
                code="head-assumed", where=at_sections(system.sections_named(following)), message=message
            )
