"""The reports, each as the bytes of a PDF or of a workbook, in the current language."""

from pathlib import PurePath
from typing import Literal, get_args

from .. import calc, lab
from ..catalogue import Catalogue, open_catalogue
from ..core import InputError, TooLargeError, ZetaflowError, quoted, tr
from ..design import Profile, Weather, compare, design, season
from ..design.basis.filling import has_loads, has_open_choices
from ..design.results import Comparison, DesignResult
from ..network import Installation, Result, room_loads, solve
from .client_outline import client_loads_outline, client_outline
from .costing import costed_with
from .diagram.inks import ColourBy
from .installation_outline import design_outline, loads_outline, solution_outline
from .installer_outline import installer_outline
from .outline import Outline
from .readers.handover import Handover
from .result_outline import calculation_outline, lab_outline
from .setting_sheet import setting_sheet_page

Kind = Literal["pdf", "xlsx", "html"]
Reader = Literal["client", "installer", "engineer"]

MOST_SECTIONS = 5000


def kind_of(name: str, reader: Reader = "engineer") -> Kind:
    """What a file's ending asks for. Only the installer's setting sheet can be a web page."""
    kinds: tuple[Kind, ...] = get_args(Kind)
    for kind in kinds:
        if PurePath(name).suffix.lower() == f".{kind}" and (kind != "html" or reader == "installer"):
            return kind
    message = tr("A report is a .pdf or an .xlsx file. The installer's setting sheet may also be .html.")
    raise InputError.of("unknown-format", name, message)


def installation_report(
    installation: Installation,
    kind: Kind = "pdf",
    catalogue: Catalogue | None = None,
    *,
    as_built: bool = False,
    colour: ColourBy = "side",
    profile: Profile | None = None,
    weather: Weather | None = None,
    reader: Reader = "engineer",
) -> bytes:
    """An installation with an `auto` or a load is designed, unless `as_built`; any other is solved."""
    _check_size(installation)
    if reader not in get_args(Reader):
        raise InputError.of("unknown-reader", quoted(reader), tr("Choose client, installer or engineer."))
    kind_of(f"report.{kind}", reader)
    if not installation.sections:
        return _written(_rooms_outline(installation, reader, catalogue), kind)
    result: Result
    year = variants = None
    if as_built or not (has_open_choices(installation) or has_loads(installation)):
        if profile:
            message = tr("Only a design report has a season. This installation is solved as built.")
            raise InputError.of("no-effect", "profile", message)
        result = solve(installation, catalogue)
        if weather or (installation.source and installation.source.kind and result.terminals):
            year = season(installation, catalogue, weather=weather)
    else:
        result = design(installation, catalogue, profile=profile, weather=weather)
        if installation.design.variants and reader != "installer":
            result, variants = _compared(installation, result, catalogue, profile, weather)
    if reader != "engineer":
        built = Handover.of(installation, result, catalogue, year)
        if kind == "html":
            return setting_sheet_page(built).encode()
        outline = client_outline(built, variants) if reader == "client" else installer_outline(built, colour)
    elif isinstance(result, DesignResult):
        outline = design_outline(installation, result, variants, colour, catalogue)
    else:
        outline = solution_outline(installation, result, colour, year, catalogue)
    return _written(outline, kind, result)


def _compared(
    installation: Installation,
    result: Result,
    catalogue: Catalogue | None,
    profile: Profile | None,
    weather: Weather | None,
) -> tuple[Result, Comparison | None]:
    try:
        return result, compare(installation, catalogue, profile=profile, weather=weather)
    except ZetaflowError as error:
        # The design itself stands, so a variant that cannot be designed is a warning.
        return result.model_copy(update={"warnings": [*error.problems, *result.warnings]}), None


def _rooms_outline(installation: Installation, reader: Reader, catalogue: Catalogue | None) -> Outline:
    if reader == "installer":
        message = tr("There are rooms but no sections, so there is nothing to fit. Add the pipework.")
        raise InputError.of("missing", "", message)
    if reader == "client":
        return client_loads_outline(installation, room_loads(installation))
    return loads_outline(installation, room_loads(installation), catalogue)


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
    costed = costed_with(result, installation, catalogue)
    return _written(lab_outline(result, (installation, costed), catalogue), kind, costed)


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


def _written(outline: Outline, kind: Kind, result: Result | None = None) -> bytes:
    outline = outline.in_words(result)
    if kind_of(f"report.{kind}") == "xlsx":
        from .spreadsheet import write_workbook

        return write_workbook(outline)
    from .pdf import write_pdf

    return write_pdf(outline)
