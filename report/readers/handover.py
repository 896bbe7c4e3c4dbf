"""An installation as it is handed over, whether it was designed or solved as built."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from ...catalogue import Catalogue
from ...core import Problem, tr
from ...core.presentation import Headline
from ...design.equipment.handover import bill_of
from ...design.results import Bill, DesignResult, SeasonResult
from ...network import Installation, Result
from ...network.engine import Network, prepare
from ...network.formats.workbook.headings import PROJECT
from ...network.model.installation import Section
from ...network.results import TerminalResult
from ...network.room_results import FloorResult
from ..views.headlines import headline
from ..views.names import section_name


@dataclass(frozen=True)
class Handover:
    network: Network  # with every choice filled in
    result: Result  # as built
    design: DesignResult | None = None
    season: SeasonResult | None = None

    @classmethod
    def of(
        cls,
        installation: Installation,
        result: Result,
        catalogue: Catalogue | None = None,
        season: SeasonResult | None = None,
    ) -> Self:
        if isinstance(result, DesignResult):
            return cls(prepare(result.installation, catalogue), result.as_built, result, result.season)
        return cls(prepare(installation, catalogue), result, None, season)

    @property
    def installation(self) -> Installation:
        return self.network.installation

    @cached_property
    def bill(self) -> Bill:
        return self.design.bill if self.design else bill_of(self.network, None)

    @cached_property
    def floors(self) -> dict[str, FloorResult]:
        return {floor.id: floor for floor in self.result.floors}

    @cached_property
    def terminals(self) -> dict[str, TerminalResult]:
        return {terminal.id: terminal for terminal in self.result.terminals}

    @cached_property
    def sections(self) -> dict[str, Section]:
        return {link.id: link.section for link in self.network.links}

    @property
    def warnings(self) -> list[Problem]:
        """Those that ask for action."""
        problems = [*(self.design or self.result).warnings, *(self.season.warnings if self.season else ())]
        return [problem for problem in dict.fromkeys(problems) if problem.level == "warning"]

    def name(self, section: str) -> str:
        return section_name(self.result, section)

    def emitter_words(self, section: str) -> str:
        """What gives the heat there."""
        if floor := self.floors.get(section):
            return tr("Heated floor, {area:.3g} m²", area=floor.area_m2)
        given = self.sections[section]
        radiator = given.given_radiator
        if given.is_coil:
            return tr("Coil or heat exchanger")
        if radiator.id:
            name = self.result.names.parts[radiator.id]
            words = " · ".join(filter(None, (name, radiator.size_words())))
        elif radiator.rated_w:
            words = tr("Radiator of {rated:.0f} W at 75/65/20 °C", rated=self.terminals[section].rated_w)
        else:
            return tr("Radiator of unknown size")
        return tr("{name} (existing)", name=words) if radiator.existing else words


def project_details(installation: Installation) -> Iterator[Headline]:
    for key, text in installation.project or ():
        if text:
            yield headline(tr(PROJECT[key]), " ".join(text.split()))


def project_line(installation: Installation) -> str:
    return " · ".join(map(str, project_details(installation)))
