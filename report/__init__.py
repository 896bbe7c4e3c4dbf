"""Charts, the schematic, and reports as PDF or workbook."""

from typing import TYPE_CHECKING

from ..core.lazy import on_first_use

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
    )
    from .charts.variants import variants_chart
    from .costing import costed_with
    from .diagram.drawing import schematic
    from .reports import calculation_report, installation_report, lab_report, run_report
    from .setting_sheet import setting_sheet_html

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
    "setting_sheet_html",
    "variants_chart",
]

# Altair takes half a second to load, so the modules that do without it come first.
_MODULES = (
    "diagram.drawing",
    "costing",
    "setting_sheet",
    "charts.drawing",
    "charts.catalogue",
    "charts.installation",
    "charts.variants",
    "reports",
)
__getattr__ = on_first_use(__name__, __all__, *_MODULES)
