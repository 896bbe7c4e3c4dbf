"""`solve`, `loads`, `convert`, `init` and `schema`."""

import json
from pathlib import PurePosixPath
from typing import Any, Literal

import yaml
from pydantic import Field

from ... import network
from ...core import Input, later
from ...network.analysis.monte_carlo import FEWEST_SAMPLES
from ...network.formats.examples import Examples
from ...network.model.installation import json_schema, with_coefficients
from ...network.seam.value_choice import Preference
from ..limits import LIMITS, check_count
from ..operations import Body, Call, Group, NoQuery
from ..replies import File, Reply

group = Group("Installations", "How an installation runs as built, and its file.")

FileFormat = Literal["yaml", "json", "xlsx", "inp"]


def installation_body(example: str, **details: Any) -> Body:
    text = network.example_text(example)
    examples = {"application/json": yaml.safe_load(text), "application/yaml": text}
    return Body(
        "An installation: JSON, YAML, a workbook or EPANET's .inp.", network.Installation, examples, **details
    )


_INSTALLATION = installation_body("starter")


class SolveQuery(Input):
    coefficients: Preference | None = Field(None, description="The values to prefer, in place of the file's.")
    run: str | None = Field(None, description="Use the measured values of this saved run.")
    series: str | None = Field(None, description="Use one series instead of the pooled values.")
    compare: bool = Field(False, description="Add measured, reference and correlation side by side.")
    samples: int | None = Field(
        None, ge=FEWEST_SAMPLES, le=LIMITS.samples, description="Check the uncertainty by Monte Carlo."
    )
    curves: bool = Field(True, description="False spares the further solves for each pump's system curve.")


class ConvertQuery(Input):
    to: FileFormat = Field(description="The format to write; inp is EPANET's.")


@group("POST", "/v1/solve", body=_INSTALLATION, computes=True)
def solve(call: Call[SolveQuery]) -> network.Result:
    """Flows, losses, pump power and yearly cost."""
    asked = call.query
    installation = with_coefficients(call.body.installation(), asked.coefficients, asked.run, asked.series)
    sampled = (asked.samples or 0) * len(installation.sections)
    check_count(sampled, LIMITS.sampled_sections, later("samples times sections"), "samples")
    return network.solve(installation, curves=asked.curves, compare=asked.compare, samples=asked.samples)


@group("POST", "/v1/loads", body=installation_body("rooms"), computes=True)
def room_loads(call: Call[NoQuery]) -> network.LoadsResult:
    """Each room's design heat load, with its range. The installation needs rooms, and no sections."""
    return network.room_loads(call.body.installation())


@group(
    "POST",
    "/v1/convert",
    body=_INSTALLATION,
    gives=("yaml", "json", "xlsx", "inp"),
    example={"to": "inp"},
    computes=True,
)
def convert(call: Call[ConvertQuery]) -> File:
    """Convert an installation to another format.

    What the format cannot hold is told in the header Zetaflow-Warnings.
    """
    name = f"{stem_of(call)}.{call.query.to}"
    return File(name, *network.convert(call.body.installation(), name))


@group("GET", "/v1/examples")
def list_examples(call: Call[NoQuery]) -> Examples:
    """Name the example installations."""
    return Examples(examples=network.example_names())


@group("GET", "/v1/examples/{name}", gives=("yaml",), example={"name": "house"})
def get_example(call: Call[NoQuery]) -> File:
    """A commented installation file to start from."""
    name = call.path["name"]
    return File(f"{name}.yaml", network.example_text(name).encode())


@group("GET", "/v1/schema", gives=("json",))
def get_schema(call: Call[NoQuery]) -> Reply:
    """The JSON Schema of the installation file."""
    return Reply(json.dumps(json_schema(), ensure_ascii=False).encode())


def stem_of(call: Call[Any]) -> str:
    """What to call a file that is made from the body."""
    stem = PurePosixPath(call.body.name).stem
    return "installation" if stem in ("", "body") else stem
