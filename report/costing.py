"""An installation costed with the values of one laboratory run, whether or not that run is saved."""

from collections.abc import Collection, Iterable

from .. import lab
from ..catalogue import Catalogue, Component, open_catalogue
from ..catalogue.checks import value_faults
from ..core import tr
from ..design import design
from ..design.basis.filling import has_open_choices
from ..network import Installation, Result, solve
from ..network.model.installation import with_coefficients


class _WithRun(Catalogue):
    """The catalogue as it would be with a run saved. Nothing is written."""

    def __init__(self, catalogue: Catalogue, result: lab.Result, run: str) -> None:
        super().__init__(catalogue.database)
        marks = {"run": run, "synthetic": result.sheet.synthetic}
        # A lone fitting has no id of its own, but is compared under the one that the user gave it.
        named = result.comparison[0].id if result.comparison else ""
        self._values = {
            part.id or named: [
                v.model_copy(update=marks) for v in part.values if not any(value_faults(v, part.kind))
            ]
            for part in lab.get_experiment(result.experiment).measured(result)
        }

    def find(self, ids: Iterable[str]) -> dict[str, Component]:
        return self._with_values(super().find(ids))

    def find_typed(self, ids: Collection[str]) -> dict[str, Component]:
        return self._with_values(super().find_typed(ids))

    def _with_values(self, parts: dict[str, Component]) -> dict[str, Component]:
        return {
            id: part.model_copy(update={"values": (*part.values, *self._values.get(part.id, ()))})
            for id, part in parts.items()
        }


def costed_with(result: lab.Result, installation: Installation, catalogue: Catalogue | None = None) -> Result:
    """The installation solved with this run's values; `origins` sets reference and correlation beside them.

    One with open choices is designed first. Raises InputError if it has no part that the run measured.
    """
    catalogue = catalogue or open_catalogue()
    run = (
        result.saved.run if result.saved else tr("{file} (not saved)", file=result.sheet.file[-100:]).strip()
    )
    if not result.saved:
        catalogue = _WithRun(catalogue, result, run)
    if has_open_choices(installation):
        installation = design(installation, catalogue).installation
    return solve(with_coefficients(installation, "measured", run), catalogue, curves=False, compare=True)
