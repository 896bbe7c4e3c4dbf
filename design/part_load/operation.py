"""An installation as built, with its valves closing until every terminal passes one share of its flow."""

from collections.abc import Iterator

import numpy as np

from ...core import KPA, L_H, InputError, Problem, tr
from ...network.engine import Solution, find_variants, pump_results
from ...network.results import PumpResult
from ...physics.arrays import Floats, Ints
from ..basis.design_point import Throttled
from ..basis.margins import least_source_flow_m3_s, spare_pa
from ..basis.valves import by_series, fitted_valves
from ..results import SeasonPoint, SeasonResult
from .profiles import Profile

_IN_ROOMS = ("thermostatic-valve", "radiator-valve")
_ENOUGH = 0.97  # of the source's least flow; a pump's set point is rounded


class PartLoad:
    """Tables have a row for each level of the profile."""

    def __init__(self, built: Solution, profile: Profile) -> None:
        self.built, self.profile, self.network = built, profile, built.network
        system = self.network.system
        self.series = system.series
        self.valves = by_series(fitted_valves(self.network), self.series)
        self.closing = self._closing()
        # An imposed flow that passes only through the terminals has to fall with theirs.
        barred = [*self.closing.tolist(), *np.flatnonzero(built.state.seated).tolist()]
        self._following = system.joining(np.flatnonzero(system.imposed).tolist(), barred)
        self.solutions = self._at(profile.levels)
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
                flow_l_h=self._pumped_m3_s(solution, pumps[at]) / L_H,
                terminal_flow_l_h=solution.flow_size_m3_s[self.closing].sum() / L_H,
                source_flow_l_h=self._source_m3_s(solution) / L_H,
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
            warnings=[*profile.warnings, *self._warnings(), *self._source_warnings()],
        )

    def _pumped_m3_s(self, solution: Solution, pumps: list[PumpResult]) -> float:
        """The flow that belongs with the highest head."""
        if not pumps:
            return self._source_m3_s(solution)
        return max(pumps, key=lambda pump: pump.head_m).flow_l_h * L_H

    def _source_m3_s(self, solution: Solution) -> float:
        return float(solution.flow_size_m3_s[self.network.heat_sources].sum())

    def _closing(self) -> Ints:
        """The loads; in a file with none, the sections with a thermostatic valve."""
        network = self.network
        links = network.terminals.tolist() or [
            group[0].link for group in self.valves.values() if group[0].component.kind == "thermostatic-valve"
        ]
        links = [link for link in links if self.built.flow_m3_s[link]]
        if not (closing := sorted(set(links) - set(network.system.joining(links)))):
            message = tr("A season needs open sections with a load_w or a thermostatic valve. Add them.")
            raise InputError.of("no-loads", "sections", message)
        return np.array(closing)

    def _at(self, shares: Floats) -> list[Solution]:
        system, guesses = self.built.system, self.built.state.flow_m3_s * shares
        freed = [link for link in self._following if link not in self.closing]
        system = system.with_laws(system.laws.with_pumps(freed, self.built.rise_pa[freed, None]))
        variants = find_variants(system.freeing(freed).imposing(self.closing, guesses[self.closing]), guesses)
        return [Throttled(self.network, variants.state(level)) for level in range(shares.size)]

    def _valve_pa(self, solution: Solution) -> Floats:
        closed_pa = 0.0 if solution is self.built else spare_pa(solution.state, self.closing)
        return np.asarray(self._resistance * solution.flow_m3_s[self.closing] ** 2 + closed_pa)

    def _source_warnings(self) -> Iterator[Problem]:
        network, source = self.network, self.network.installation.source
        if not (source and self.solutions):
            return
        flows_l_h = [self._source_m3_s(solution) / L_H for solution in self.solutions]
        lowest = int(np.argmin(flows_l_h))
        figures = {"percent": 100 * self.profile.levels[lowest], "flow": flows_l_h[lowest]}
        message = tr(
            "With the rooms at {percent:.0f} % of their flow, {flow:.0f} L/h pass the heat source.", **figures
        )
        if source.least_flow_l_h is None and source.kind == "heat-pump":
            advice = tr("Most heat pumps need a least flow. Give source.least_flow_l_h from its manual.")
            yield from network.system.found_in(
                network.heat_sources, "source-flow", f"{message} {advice}", "note"
            )
        elif flows_l_h[lowest] < _ENOUGH * (source.least_flow_l_h or 0.0):
            need = tr("It needs {least:g} L/h.", least=source.least_flow_l_h)
            yield from network.system.found_in(
                network.heat_sources, "source-flow-low", f"{message} {need} {self._remedy()}"
            )

    def _remedy(self) -> str:
        header = tr(
            "fit a low-loss header or a buffer (a section with bridge: true, and a second pump after it)."
        )
        if self._source_m3_s(self.built) < _ENOUGH * least_source_flow_m3_s(self.network):
            return tr(
                "Even at full load it gets too little. Bring return_c nearer to supply_c, or {header}",
                header=header,
            )
        if any(link.section.overflow for link in self.network.links):
            return tr(
                "The overflow valve opens too little. Run the pump at fixed speed, or {header}", header=header
            )
        return tr(
            "Add an overflow valve (a section with bridge: true and overflow: auto), leave some rooms "
            "without thermostats, or {header}",
            header=header,
        )

    def _warnings(self) -> Iterator[Problem]:
        system, limit_kpa = self.network.system, self.network.installation.design.limits.noise_kpa
        loud = {link: pa for link, pa in self.greatest_valve_pa().items() if pa > limit_kpa * KPA}
        if noisy := {
            link: pa
            for link, pa in loud.items()
            if self.valves[self.series[link]][0].component.kind in _IN_ROOMS
        }:
            message = tr(
                "The valve takes up to {most:.3g} kPa over the season, above the noise limit of {limit:g} "
                "kPa. Use proportional pressure, wider pipes and a lower head, or a differential "
                "pressure controller.",
                most=max(noisy.values()) / KPA,
                limit=limit_kpa,
            )
            yield from system.found_in(list(noisy), "noise", message)
        if backwards := [
            link
            for link in self.network.running_pumps
            if self.built.flow_m3_s[link] >= 0 and (self.pump_flows_m3_s(link) < 0).any()
        ]:
            message = tr(
                "At part load the flow runs backwards through this pump. Add a check valve (check: true)."
            )
            yield from system.found_in(backwards, "pump-backflow", message)
        if following := [link for link in self._following if link in self.network.running_pumps]:
            message = tr("This pump's flow is imposed, so at part load it is taken to keep its head.")
            yield from system.found_in(following, "head-assumed", message)
