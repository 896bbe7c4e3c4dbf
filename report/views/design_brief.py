"""A design on one screen: the verdict, the pump, the cost and the settings."""

from collections.abc import Iterator

from ...core import tr
from ...core.presentation import Entry, Presentation, Table
from ...design.results import DesignResult, ValveSetting
from .design import leading_headlines
from .design_tables import setting_words
from .headlines import figure
from .names import section_name
from .network import percent
from .ranges import flow_ranges, range_note
from .regulators import regulators_table
from .rooms import loops_table

_MOST_REGULATORS = 6


def present_brief(result: DesignResult, *, by_room: bool = True) -> Presentation:
    """Unless `by_room`, the settings are summed up by type of valve."""
    tables = (
        [_rooms_table(result), loops_table(result.as_built.floors, result)]
        if by_room
        else [_valve_types_table(result)]
    )
    notes = list(range_note(result.as_built)) if result.duties else []
    if len(regulators := result.as_built.regulators) <= _MOST_REGULATORS:
        tables.append(regulators_table(regulators, result))
    else:
        notes.append(tr("Regulators to set: {count}; --details lists each.", count=len(regulators)))
    return Presentation(
        title=result.name or tr("Design"),
        headlines=list(leading_headlines(result)),
        notes=notes,
        tables=[table for table in tables if table.rows],
    )


def _rooms_table(result: DesignResult) -> Table:
    """A row for each terminal, and for each other section with a valve to set."""
    terminals, ranges = {terminal.id: terminal for terminal in result.terminals}, flow_ranges(result.as_built)
    valves: dict[tuple[str, str], ValveSetting] = {
        (valve.section, valve.key): valve for valve in result.settings
    }
    names = list(dict.fromkeys(valve.name for valve in result.settings))
    keys = {"valve": tr("Valve"), "lockshield": tr("Lockshield")}
    keys = {key: header for key, header in keys.items() if any(key == used for _, used in valves)}
    for key in keys:
        if all(valve.reading_l_min is not None for valve in result.settings if valve.key == key):
            keys[key] = tr("Loop meter")
    loops = {floor.id: f"{floor.loops} × " for floor in result.floors if floor.loops > 1}
    # One type of valve to a column is named once, below the table.
    is_plain = len({(valve.key, valve.name) for valve in result.settings}) == len(keys)

    def setting(valve: ValveSetting | None) -> str:
        if valve is None:
            return ""
        return (
            loops.get(valve.section, "")
            + setting_words(valve)
            + ("" if is_plain else f" [{names.index(valve.name) + 1}]")
        )

    def flows(section: str) -> list[Entry]:
        if terminal := terminals.get(section):
            built = figure(terminal.built_flow_l_h, within=ranges.get(section))
            return [figure(terminal.design_flow_l_h), built, percent(terminal.deviation)]
        return [None, next(figure(v.flow_l_h) for v in result.settings if v.section == section), None]

    sections = dict.fromkeys([*terminals, *(section for section, _ in valves)])
    legend = dict.fromkeys(
        f"{keys[valve.key]}: {valve.name}." if is_plain else f"[{names.index(valve.name) + 1}] {valve.name}."
        for valve in result.settings
    )
    return Table(
        title=tr("Settings and flows"),
        headers=[
            tr("Section"),
            *keys.values(),
            tr("Wanted [L/h]"),
            tr("As built [L/h]"),
            tr("Deviation [%]"),
        ],
        rows=[
            [section_name(result, name), *(setting(valves.get((name, key))) for key in keys), *flows(name)]
            for name in sections
        ],
        note=" ".join(legend),
    )


def _valve_types_table(result: DesignResult) -> Table:
    by_type: dict[str, list[ValveSetting]] = {}
    for valve in sorted(result.settings, key=lambda valve: valve.kv or 0.0):
        by_type.setdefault(valve.name, []).append(valve)
    return Table(
        title=tr("Settings"),
        headers=[tr("Valve"), tr("Count"), tr("Narrowest"), tr("Widest")],
        rows=[[name, len(valves), *_ends(valves)] for name, valves in by_type.items()],
        note=tr("Too many for one screen: --details lists each."),
    )


def _ends(valves: list[ValveSetting]) -> Iterator[str]:
    return (setting_words(valve) for valve in (valves[0], valves[-1]))
