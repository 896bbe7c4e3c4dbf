"""The client's report: what is installed and what it costs, in an owner's words."""

from functools import partial

from ..core import tr
from ..design.results import Comparison
from ..network import Installation, LoadsResult
from .diagram.drawing import schematic
from .outline import Chapter, Drawing, Outline
from .readers import client, client_costs
from .readers.client_warnings import client_warnings
from .readers.handover import Handover, project_details


def client_outline(built: Handover, variants: Comparison | None) -> Outline:
    installation = built.installation
    chapters = [
        Chapter(tr("Design temperatures"), list(client.temperatures(built))),
        Chapter(tr("What is installed"), [client.rooms_table(built), client.equipment_table(built)]),
        Chapter(
            tr("What it costs"),
            [
                client_costs.parts_table(built),
                client_costs.running_costs(built),
                *([client_costs.variants_table(variants)] if variants else []),
            ],
        ),
        Chapter("", [Drawing(tr("Schematic"), partial(schematic, installation))]),
    ]
    summary = [
        *project_details(installation),
        *client.verdict(built),
        *client.load_tile(built.result.loads, built.result),
        *client_costs.tiles(built),
    ]
    title = installation.name or tr("Installation")
    return Outline(
        tr("For the client"),
        title,
        [*summary, *client_warnings(built.warnings, _names(installation))],
        chapters,
    )


def client_loads_outline(installation: Installation, loads: LoadsResult) -> Outline:
    """Of a file that has rooms and no sections."""
    summary = [*project_details(installation), *client.load_tile(loads)]
    chapters = [Chapter(tr("Room loads"), [client.loads_table(loads)])]
    warnings = client_warnings(
        [problem for problem in loads.warnings if problem.level == "warning"], _names(installation)
    )
    return Outline(tr("For the client"), loads.name or tr("Room loads"), [*summary, *warnings], chapters)


def _names(installation: Installation) -> dict[str, str]:
    return {room.id: room.name for room in installation.rooms if room.name} | installation.section_names()
