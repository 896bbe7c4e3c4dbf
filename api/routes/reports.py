"""`report`, and the `--report` of each experiment and calculator."""

from dataclasses import replace
from functools import partial
from typing import Literal

from pydantic import Field

from ... import calc, lab, report
from ...core import Input
from ..limits import LIMITS
from ..operations import Call, Group, Operation
from ..replies import File
from . import calculators, laboratory
from .designs import PROFILE, WEATHER, profile_of, weather_of
from .installations import installation_body, stem_of

group = Group("Reports", "As a PDF or a workbook. A PDF takes a few seconds.")

_KINDS = ("pdf", "xlsx")
_REPORTING = {"gives": _KINDS, "long_from_bytes": 0}
_OF_A_RUN = "/v1/runs/{name}/report"
_RUN = {"name": "example-run"}


class Format(Input):
    format: Literal["pdf", "xlsx"] = "pdf"


class ReportQuery(Input):
    format: Literal["pdf", "xlsx", "html"] = Field("pdf", description="html: the installer's setting sheet.")
    reader: Literal["client", "installer", "engineer"] = Field(
        "engineer", alias="for", description="Who is to read it."
    )
    as_built: bool = Field(False, description="Solve a file with loads; do not design it.")
    colour: Literal["side", "velocity", "gradient"] = Field("side", description="Of the schematic's pipes.")


@group(
    "POST",
    "/v1/report",
    body=installation_body("house", attached=PROFILE | WEATHER),
    gives=(*_KINDS, "html"),
    long_from_bytes=0,
)
def report_installation(call: Call[ReportQuery]) -> File:
    """An installation's report. One with an `auto` or a load is designed, any other solved."""
    asked, installation = call.query, call.body.installation(LIMITS.report_sections)
    content = report.installation_report(
        installation,
        asked.format,
        as_built=asked.as_built,
        colour=asked.colour,
        profile=profile_of(call),
        weather=weather_of(call),
        reader=asked.reader,
    )
    return File(f"{stem_of(call)}-report.{asked.format}", content)


@group("GET", _OF_A_RUN, example=_RUN, **_REPORTING)
def report_run(call: Call[Format]) -> File:
    """A saved run's laboratory report."""
    name, kind = call.path["name"], call.query.format
    return File(f"{name}.{kind}", report.run_report(name, kind), ending=kind)


@group("POST", _OF_A_RUN, body=installation_body("parts-list"), example=_RUN, **_REPORTING)
def report_run_with_cost(call: Call[Format]) -> File:
    """A saved run's laboratory report, which also costs an installation with the run's values."""
    name, kind = call.path["name"], call.query.format
    content = report.run_report(name, kind, call.body.installation(LIMITS.report_sections))
    return File(f"{name}.{kind}", content, ending=kind)


def report_sheet(name: str, call: Call[Format]) -> File:
    costed, kind = call.part("installation"), call.query.format
    installation = costed.installation(LIMITS.report_sections) if costed else None
    result = lab.reduce(name, call.body.workbook(), laboratory.options_of(call))
    return File(f"{name}-report.{kind}", report.lab_report(result, kind, installation))


def report_calculation(name: str, call: Call[Format]) -> File:
    kind = call.query.format
    return File(f"{name}-report.{kind}", report.calculation_report(calculators.calculate(name, call), kind))


def _as_report(operation: Operation, handler: partial[File], **parts: str) -> Operation:
    """The same input, with a report for an answer."""
    assert operation.body
    return replace(
        operation,
        path=f"{operation.path}/report",
        name=f"report_{operation.name}",
        handler=handler,
        gives=_KINDS,
        query=Format,
        body=replace(operation.body, attached={**operation.body.attached, **parts}),
        long_from_bytes=0,
    )


group.operations += [
    _as_report(laboratory.reducing(name), partial(report_sheet, name), installation="To cost in the report.")
    for name in lab.EXPERIMENTS
]
group.operations += [
    _as_report(calculators.calculating(name), partial(report_calculation, name)) for name in calc.CALCULATORS
]
