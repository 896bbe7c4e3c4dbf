"""Charts, the schematic, and reports as PDF or workbook."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .charts.catalogue import comparison_chart
    from .charts.drawing import draw_chart
    from .charts.installation import (
        drivers_chart,
        flows_chart,
        losses_chart,
        pressure_chart,
        pump_chart,
        ranking_chart,
        variants_chart,
    )
    from .costing import costed_with
    from .diagram.drawing import schematic
    from .reports import calculation_report, installation_report, lab_report, run_report

__all__ = [
    "calculation_report",
    "comparison_chart",
    "costed_with",
    "draw_chart",
    "drivers_chart",
    "flows_chart",
    "installation_report",
    "lab_report",
    "losses_chart",
    "pressure_chart",
    "pump_chart",
    "ranking_chart",
    "run_report",
    "schematic",
    "variants_chart",
]

_MODULES = {
    "schematic": "diagram.drawing",
    "draw_chart": "charts.drawing",
    "costed_with": "costing",
    "comparison_chart": "charts.catalogue",
}


def __getattr__(name: str) -> object:
    """Imported on first use, since altair takes half a second to load."""
    if name not in __all__:
        raise AttributeError(name)
    usual = "charts.installation" if name.endswith("_chart") else "reports"
    return getattr(import_module(f"{__name__}.{_MODULES.get(name, usual)}"), name)
