"""`design`, `season` and `variants`."""

from typing import Any, Literal

from pydantic import Field

from ... import design as designer
from ... import network
from ...core import Input
from ...design.basis.filling import with_sizing
from ...design.year.weather import is_epw
from ...network.model.design_block import Sizing
from ..operations import Call, Group, NoQuery
from ..replies import File
from .installations import installation_body, stem_of

group = Group("Design", "From room loads to pipe sizes, valve settings, a pump and a season's cost.")

PROFILE = {"profile": "A sheet of the season's flows, with hours and prices if wanted."}
WEATHER = {"weather": "An EPW file, or a sheet of outdoor temperatures with hours or time stamps."}

_HOUSE = installation_body("house", attached=PROFILE | WEATHER)
_HOUSES = installation_body(
    "house",
    attached=PROFILE | WEATHER | {"other": "Further installations to hold against the first."},
    repeatable="other",
)
# Designing takes many solves, so a smaller body already counts as long.
_DESIGNING = {"computes": True, "long_from_bytes": 2**14}


class DesignQuery(Input):
    sizing: Sizing | None = Field(None, description="How to size pipes, in place of the file's.")


class DesignedQuery(DesignQuery):
    format: Literal["yaml", "json", "xlsx"] = "yaml"


@group("POST", "/v1/design", body=_HOUSE, **_DESIGNING)
def design(call: Call[DesignQuery]) -> designer.DesignResult:
    """What to build, proved by solving it as built."""
    return _designed(call)


@group("POST", "/v1/design/file", body=_HOUSE, gives=("yaml", "json", "xlsx"), **_DESIGNING)
def design_file(call: Call[DesignedQuery]) -> File:
    """The installation as designed, ready for /v1/solve."""
    result, name = _designed(call), f"{stem_of(call)}-designed.{call.query.format}"
    content, warnings = network.convert(result.installation, name)
    return File(name, content, [*result.warnings, *warnings])


@group("POST", "/v1/season", body=_HOUSE, **_DESIGNING)
def season(call: Call[NoQuery]) -> designer.SeasonResult:
    """Pumping over a season; with a `source`, also the heating curve, the heat and its cost."""
    return designer.season(call.body.installation(), profile=profile_of(call), weather=weather_of(call))


@group("POST", "/v1/variants", body=_HOUSES, computes=True, long_from_bytes=0)
def compare_variants(call: Call[NoQuery]) -> designer.Comparison:
    """Rank the file's design.variants, or several files, by investment, pumping and heat."""
    others = [
        file.installation().model_copy(update={"name": file.name}) for file in call.attached.get("other", ())
    ]
    return designer.compare(
        call.body.installation(), others=others, profile=profile_of(call), weather=weather_of(call)
    )


def profile_of(call: Call[Any]) -> designer.Profile | None:
    if sheet := call.part("profile"):
        sheet.workbook()  # for the service's limits
        return designer.read_profile(sheet.data, sheet.name)
    return None


def weather_of(call: Call[Any]) -> designer.Weather | None:
    if file := call.part("weather"):
        if not is_epw(file.data):
            file.workbook()  # for the service's limits
        return designer.read_weather(file.data, file.name)
    return None


def _designed(call: Call[Any]) -> designer.DesignResult:
    installation = with_sizing(call.body.installation(), call.query.sizing)
    return designer.design(installation, profile=profile_of(call), weather=weather_of(call))
