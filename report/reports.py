"""The reports, each as the bytes of a PDF or of a workbook, in the current language."""

from pathlib import PurePath
from typing import Literal, get_args

from .. import calc, lab
from ..catalogue import Catalogue, open_catalogue
from ..core import InputError, TooLargeError, ZetaflowError, quoted, tr
from ..design import Profile, Weather, compare, design, season
from ..design.basis.filling import has_loads, has_open_choices
from ..network import Installation, room_loads, solve
from .costing import costed_with
from .diagram.inks import ColourBy
from .installation_outline import design_outline, loads_outline, solution_outline
from .outline import Outline
from .result_outline import calculation_outline, lab_outline

Kind = Literal["pdf", "xlsx"]

MOST_SECTIONS = 5000


def kind_of(name: str) -> Kind:
    """What a file's ending asks for."""
    kinds: tuple[Kind, ...] = get_args(Kind)
    for kind in kinds:
        if PurePath(name).suffix.lower() == f".{kind}":
            return kind
    raise InputError.of("unknown-format", name, tr("A report is a .pdf or an .xlsx file."))


def installation_report(
    installation: Installation,
    kind: Kind = "pdf",
    catalogue: Catalogue | None = None,
    *,
    as_built: bool = False,
    colour: ColourBy = "side",
    profile: Profile | None = None,
    weather: Weather | None = None,
) -> bytes:
    """An installation with an `auto` or a load is designed, unless `as_built`; any other is solved."""
    _check_size(installation)
    if not installation.sections:
        return _written(loads_outline(installation, room_loads(installation)), kind)
    if as_built or not (has_open_choices(installation) or has_loads(installation)):
        if profile:
            message = tr("Only a design report has a season. This installation is solved as built.")
            raise InputError.of("no-effect", "profile", message)
        solved, is_heated = solve(installation, catalogue), installation.source and installation.source.kind
        year = (
            season(installation, catalogue, weather=weather)
            if weather or (is_heated and solved.terminals)
            else None
        )
        return _written(solution_outline(installation, solved, colour, year), kind)
    result = design(installation, catalogue, profile=profile, weather=weather)
    try:
        variants = (
            compare(installation, catalogue, profile=profile, weather=weather)
            if installation.design.variants
            else None
        )
    except ZetaflowError as error:
        # The design itself stands, so a variant that cannot be designed is a warning.
        variants, result = None, result.model_copy(update={"warnings": [*error.problems, *result.warnings]})
    return _written(design_outline(installation, result, variants, colour), kind)


def lab_report(
    result: lab.Result,
    kind: Kind = "pdf",
    installation: Installation | None = None,
    catalogue: Catalogue | None = None,
) -> bytes:
    """With an installation, the report also costs it with the values just measured."""
    if installation is None:
        return _written(lab_outline(result, None), kind)
    _check_size(installation)
    return _written(lab_outline(result, (installation, costed_with(result, installation, catalogue))), kind)


def run_report(
    name: str,
    kind: Kind = "pdf",
    installation: Installation | None = None,
    catalogue: Catalogue | None = None,
) -> bytes:
    """The laboratory report of a saved run."""
    run = (catalogue or open_catalogue()).runs.get(name)
    if run.experiment not in lab.EXPERIMENTS:
        message = tr("Its values were imported, so there are no readings to report on.")
        raise InputError.of("no-readings", quoted(name), message)
    result = lab.get_experiment(run.experiment).result.model_validate(run.result)
    return lab_report(result, kind, installation, catalogue)


def calculation_report(result: calc.Result, kind: Kind = "pdf") -> bytes:
    return _written(calculation_outline(result), kind)


def _check_size(installation: Installation) -> None:
    if len(installation.sections) > MOST_SECTIONS:
        message = tr("A report covers up to {limit:,} sections. Use --json for more.", limit=MOST_SECTIONS)
        raise TooLargeError.of("too-large", "", message)


def _written(outline: Outline, kind: Kind) -> bytes:
    if kind_of(f"report.{kind}") == "xlsx":
        from .spreadsheet import write_workbook

        return write_workbook(outline)
    from .pdf import write_pdf

    return write_pdf(outline)
