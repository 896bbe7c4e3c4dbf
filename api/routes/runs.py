"""Saved laboratory runs."""

from pathlib import PurePosixPath

from ...catalogue import Run, open_catalogue
from ...catalogue.records import RunList
from ...core import NotFoundError, quoted, tr
from ..etags import matched
from ..operations import Call, EvenIfUsed, Group, NoQuery, Page
from ..replies import File

group = Group("Saved runs", "What a reduction with `save` keeps: the readings, the options and the result.")

_ONE = "/v1/runs/{name}"
_EXAMPLE = {"name": "example-run"}


@group("GET", "/v1/runs")
def list_runs(call: Call[Page]) -> RunList:
    """List the saved runs, the newest first."""
    return open_catalogue().runs.page(limit=call.query.limit, offset=call.query.offset)


@group("GET", _ONE, example=_EXAMPLE, etag="gives")
def get_run(call: Call[NoQuery]) -> Run:
    """A run with its options, rig and whole result."""
    return open_catalogue().runs.get(call.path["name"])


@group("GET", f"{_ONE}/sheet", gives=("",), example=_EXAMPLE)
def get_runs_sheet(call: Call[NoQuery]) -> File:
    """The raw readings, byte for byte."""
    runs, name = open_catalogue().runs, call.path["name"]
    if not (readings := runs.sheet(name)):
        message = tr("This run has no saved readings.")
        raise NotFoundError.of("no-readings", quoted(name), message)
    return File(PurePosixPath(runs.get(name).file_name).name, readings, ending="")


@group("DELETE", _ONE, example=_EXAMPLE, etag="needs")
def delete_run(call: Call[EvenIfUsed]) -> Run:
    """Delete a run and the values measured in it."""
    runs = open_catalogue().runs
    return runs.delete(matched(runs.get(call.path["name"]), call.if_match).name, force=call.query.force)
