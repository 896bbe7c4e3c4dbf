"""The heat that pipes lose, and the lift that warm water gives."""

from ...core import tr
from ...core.presentation import Table
from ...network.results import Result
from .headlines import figure
from .names import section_name

_MOST_ROWS_UNASKED = 30


def pipe_heat_table(result: Result) -> Table:
    """It has no rows unless pipes lose heat or buoyancy is counted."""
    sections = [section for section in result.sections if section.heat_loss_w or section.buoyancy_pa]
    table = Table.of(
        tr("Heat lost from pipes, and buoyancy"),
        sections,
        {
            tr("Section"): lambda s: section_name(result, s.id),
            tr("Inlet [°C]"): lambda s: figure(s.inlet_c),
            tr("Outlet [°C]"): lambda s: figure(s.outlet_c),
            tr("Heat lost [W]"): lambda s: figure(s.heat_loss_w or None, digits=2),
            tr("Buoyancy [Pa]"): lambda s: figure(s.buoyancy_pa or None),
        },
        detail=len(sections) > _MOST_ROWS_UNASKED,
    )
    note = tr("The losses are estimates for still air. What a pipe gives to a room is not credited to it.")
    return table.model_copy(update={"note": note}) if any(s.heat_loss_w for s in sections) else table


def balance_note(result: Result) -> str:
    """Where the source's heat goes."""
    if (heat := result.heat) is None:
        return ""
    balance = tr(
        "With every thermostat open, the source gives {source:.0f} W and the rooms take {output:.0f} W.",
        source=heat.source_w,
        output=heat.output_w,
    )
    pipes = (
        tr("The pipes lose {lost:.0f} W.", lost=heat.pipe_loss_w)
        if heat.pipe_loss_w
        else tr("No heat is lost from pipes.")
    )
    floors = (
        tr("The floors lose {lost:.0f} W downwards.", lost=heat.downward_w)
        if abs(heat.downward_w) >= 0.5
        else ""
    )
    return f"{balance} {pipes} {floors}".strip()
