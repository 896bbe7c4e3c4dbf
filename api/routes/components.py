"""`catalogue`: components, their values, comparison, import and export."""

from typing import Any

from pydantic import Field

from ...catalogue import Comparison, Component, ComponentList, Value, compare, open_catalogue
from ...catalogue.exchange.transfer import Existing, Imported, SheetFormat, export_sheet, import_sheet
from ...catalogue.model import Kind
from ...core import Input, InputError, Number, quoted, tr, validate
from ..etags import created, matched
from ..operations import Body, Call, EvenIfUsed, Group, NoQuery, Page
from ..replies import File, Reply

group = Group("Catalogue", "Search and compare components, and keep your own.")

_ALL = "/v1/catalogue/components"
_ONE = f"{_ALL}/{{id}}"
_VALUE = f"{_ONE}/values/{{number}}"

_KV = {"quantity": "kv", "origin": "reference", "value": 2.1, "source": "A made-up example"}
_BOILER = {"id": "example-boiler", "kind": "fitting", "name": "Example boiler", "values": [_KV]}
_SHEET = """id,kind,name,quantity,origin,value,source
example-filter,strainer,Example filter,kv,reference,4.5,A made-up example
"""
_PLACE = {"id": "example-boiler", "number": 2}


class Filter(Input):
    q: str = Field("", max_length=500, description="Words to find in the id, name, maker or series.")
    kind: Kind | None = None
    own: bool = Field(False, description="Only what users have added.")


class Search(Filter, Page):
    series: str | None = Field(None, description="Only this series, such as copper.")
    measured: bool = Field(False, description="Only those with a measured value.")


class ExportQuery(Filter):
    format: SheetFormat = "csv"


class ImportQuery(Input):
    existing: Existing = Field(
        "refuse", description="What to do where the file changes your earlier entries."
    )


class CompareQuery(Input):
    id: list[str] = Field(
        default_factory=list, max_length=500, description="By default, all that are measured."
    )
    run: str | None = Field(None, description="A saved run; by default each component's latest.")
    series: str | None = Field(None, description="A series of the run; by default the pooled value.")
    bore_mm: Number = Field(16, ge=1, le=5000, description="The bore for values that state none.")
    reynolds: Number = Field(10_000, ge=1, le=1e8, description="Re for values that state no range of it.")


class _Place(Input):
    number: int = Field(ge=1, le=10**9)


@group("GET", _ALL, example={"q": "elbow"})
def list_components(call: Call[Search]) -> ComponentList:
    """List or search the components."""
    asked = call.query
    own, measured = asked.own or None, asked.measured or None
    return open_catalogue().page(
        asked.q, asked.kind, asked.series, own=own, measured=measured, limit=asked.limit, offset=asked.offset
    )


@group("POST", _ALL, body=Body.entry(Component, _BOILER), gives=Component, statuses=(201,), etag="gives")
def add_component(call: Call[NoQuery]) -> Reply:
    """Add a component of your own."""
    component = open_catalogue().entries.add(call.body.model(Component))
    return created(component, _ALL, component.id)


@group("GET", _ONE, example={"id": "elbow-90"}, etag="gives")
def get_component(call: Call[NoQuery]) -> Component:
    """A component's values and where each comes from."""
    return open_catalogue().get(call.path["id"])


@group("PUT", _ONE, body=Body.entry(Component, _BOILER | {"note": "Edited"}), example=_PLACE, etag="needs")
def update_component(call: Call[NoQuery]) -> Component:
    """Replace a component's description and your values on it.

    Built-in values and those of saved runs stay. The body's `version` is ignored: If-Match decides.
    """
    stored, edited = _seen(call), call.body.model(Component)
    if edited.id != stored.id:
        message = tr(
            "The path names {id}, and an id cannot be changed. Add a copy instead.", id=quoted(stored.id)
        )
        raise InputError.of("invalid-id", "id", message)
    return open_catalogue().entries.change(stored.id, lambda _: edited, stored.version)


@group("POST", f"{_ONE}/values", body=Body.entry(Value, _KV | {"value": 2.3}), example=_PLACE, etag="takes")
def add_value(call: Call[NoQuery]) -> Component:
    """Add a value of your own to any component.

    This overwrites nothing, so If-Match may be left out.
    """
    version = None if call.if_match is None else _seen(call).version
    return open_catalogue().entries.add_value(call.path["id"], call.body.model(Value), version)


@group("PUT", _VALUE, body=Body.entry(Value, _KV | {"value": 2.4}), example=_PLACE, etag="needs")
def replace_value(call: Call[NoQuery]) -> Component:
    """Replace a value of your own. Values are numbered from 1."""
    stored = _seen(call)
    return open_catalogue().entries.replace_value(
        stored.id, _index(call), call.body.model(Value), stored.version
    )


@group("DELETE", _VALUE, example=_PLACE, etag="needs")
def delete_value(call: Call[NoQuery]) -> Component:
    """Delete a value of your own."""
    stored = _seen(call)
    return open_catalogue().entries.delete_value(stored.id, _index(call), stored.version)


@group("DELETE", _ONE, example=_PLACE, etag="needs")
def delete_component(call: Call[EvenIfUsed]) -> Component:
    """Delete a component of your own."""
    stored = _seen(call)
    return open_catalogue().entries.delete(stored.id, stored.version, force=call.query.force)


@group("GET", "/v1/catalogue/comparison", example={"id": ["elbow-90"]}, computes=True)
def compare_components(call: Call[CompareQuery]) -> Comparison:
    """Measured values beside the reference, the correlation and the typical range."""
    asked = call.query
    return compare(
        open_catalogue(), asked.id, asked.run, asked.series, bore_mm=asked.bore_mm, reynolds=asked.reynolds
    )


@group(
    "POST",
    "/v1/catalogue/import",
    body=Body("CSV, xlsx, xls or ods, with a row for each value.", examples={"text/csv": _SHEET}),
    long_from_bytes=0,
)
def import_components(call: Call[ImportQuery]) -> Imported:
    """Import components and values: all of the file, or nothing."""
    call.body.workbook()  # for the service's limits
    return import_sheet(open_catalogue(), call.body.data, call.body.name, call.query.existing)


@group("GET", "/v1/catalogue/export", gives=("csv", "xlsx"), example={"kind": "elbow"}, long_from_bytes=0)
def export_components(call: Call[ExportQuery]) -> File:
    """Export components in the layout that import reads."""
    asked = call.query
    components = open_catalogue().search(asked.q, asked.kind, own=asked.own or None)
    return File(f"catalogue.{asked.format}", export_sheet(components, asked.format, own_only=asked.own))


def _seen(call: Call[Any]) -> Component:
    return matched(open_catalogue().get(call.path["id"]), call.if_match)


def _index(call: Call[Any]) -> int:
    return validate(_Place, {"number": call.path["number"]}).number - 1
