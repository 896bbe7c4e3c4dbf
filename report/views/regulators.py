"""Mixing valves and self-acting valves, as people see them."""

from collections.abc import Sequence

from ...core import KPA, later, significant, tr
from ...core.language import local_units
from ...core.presentation import Figure, Table
from ...network.results import Result
from ...network.seam.kind import RegulatorResult
from .names import section_name

_STATES = {
    "regulating": later("regulating"),
    "open": later("fully open"),
    "shut": later("shut"),
    "out-of-range": later("out of range"),
}


def regulators_table(regulators: Sequence[RegulatorResult], result: Result | None = None) -> Table:
    mixers = [
        tr(
            "{name} takes {hot} L/h from the source, with its hot port {percent:.0f} % open.",
            name=section_name(result, row.section),
            hot=significant(row.hot_flow_l_h),
            percent=100 * row.position,
        )
        for row in regulators
        if row.position is not None
    ]
    return Table.of(
        tr("Regulators and mixing valves"),
        regulators,
        {
            tr("Section"): lambda row: section_name(result, row.section),
            tr("Valve"): lambda row: row.name,
            tr("Set to"): lambda row: tr(
                "{setting:g} {unit}", setting=row.setting, unit=local_units(row.unit)
            ),
            tr("Senses"): lambda row: Figure(value=row.reading),
            tr("State"): lambda row: tr(_STATES[row.state]),
            "Q [L/h]": lambda row: Figure(value=row.flow_l_h),
            "Δp [kPa]": lambda row: Figure(value=row.loss_pa / KPA),
        },
        note=" ".join(mixers),
    )
