"""A result as headlines and tables, for the terminal, the app and the reports."""

from collections.abc import Iterator

from ...catalogue.labels import DIRECTNESS, ORIGINS, local_text
from ...catalogue.model import citation
from ...core import KPA, later, significant, tr
from ...core.language import local_units
from ...core.presentation import Entry, Figure, Headline, Presentation, Table
from ...network.results import Coefficient, Result
from .headlines import (
    efficiency_words,
    energy_figure,
    estimate_mark,
    figure,
    headline,
    pump_figure,
    told_apart,
)
from .names import node_name, part_name, section_name
from .ranges import flow_ranges, spreads_table
from .ranges import uncertainty_notes as uncertainty_notes
from .regulators import regulators_table
from .rooms import floor_heat_table
from .warm_pipes import balance_note, pipe_heat_table
from .wording import heading_of

WORDS: dict[str, str] = dict([*ORIGINS.items(), *DIRECTNESS.items(), ("given", later("given"))])
SYMBOLS = {
    "zeta": "ζ",
    "kv": "Kv [m³/h]",
    "friction_factor": "λ",
    "hazen_williams_c": "C",
    "manning_n": "n",
    "roughness_mm": "k [mm]",
    "set_kpa": "Δp [kPa]",
    "opens_kpa": "Δp [kPa]",
    "flow_l_h": "Q [L/h]",
}

FRICTION_LAWS = {
    "colebrook": "Colebrook–White",
    "epanet": "EPANET",
    "blasius": "Blasius",
    "schiller-hermann": "Schiller–Hermann",
}
_WATER_MAIN_LAWS = {"hazen_williams_c": "Hazen–Williams", "manning_n": "Chezy–Manning"}

_STATES = {"open": "{name}", **dict.fromkeys(("closed", "check-valve-shut"), later("{name} (shut)"))}
_MOST_PUMP_HEADLINES = 4
_MOST_DRIVERS = 10


def present(result: Result) -> Presentation:
    tables = (
        origins_table(result),
        largest_losses_table(result),
        terminals_table(result),
        regulators_table(result.regulators, result),
        heat_table(result),
        floor_heat_table(result.floors, result),
        pipe_heat_table(result),
        drivers_table(result),
        sections_table(result),
        pumps_table(result),
        system_curve_table(result),
        parts_table(result),
        nodes_table(result),
        coefficients_table(result),
        spreads_table(result),
    )
    return Presentation(
        title=result.name or tr("Installation"),
        headlines=[*headlines(result), *heat_headlines(result)],
        notes=[*uncertainty_notes(result), *basis_notes(result)],
        tables=[table for table in tables if table.rows],
    )


def percent(share: float | None) -> Figure:
    return Figure(value=None if share is None else round(100 * share, 2), digits=2)


def headlines(result: Result) -> Iterator[Headline]:
    for pump in result.pumps[:_MOST_PUMP_HEADLINES]:
        name = told_apart(section_name(result, pump.id), result.pumps)
        yield headline(tr("Pump flow") + name, pump_figure(result, pump, "flow_l_h"), "L/h")
        pressure = pump_figure(result, pump, "pressure_pa", KPA)
        yield headline(tr("Pump pressure") + name, pressure, f"kPa ({significant(pump.head_m)} m)")
    if not result.pumps:
        return
    energy = result.energy
    for label, name, unit in (
        (tr("Power"), "power_w", "W"),
        (tr("Energy a year"), "kwh_per_year", "kWh"),
        (tr("Cost a year"), "cost_per_year", energy.currency),
    ):
        yield headline(f"{label} {efficiency_words(energy.efficiency)}", energy_figure(result, name), unit)
    if energy.electrical_power_w is not None:
        mark = estimate_mark(any(pump.electrical_estimated for pump in result.pumps))
        yield headline(tr("Real electrical draw") + mark, figure(energy.electrical_power_w, digits=2), "W")
        real_cost = figure(energy.electrical_cost_per_year, digits=2)
        yield headline(tr("Cost a year at the real draw") + mark, real_cost, energy.currency)


def basis_notes(result: Result) -> Iterator[str]:
    fluid, losses = result.fluid, result.losses
    if losses.linear_w + losses.minor_w > 0:
        pipes = 100 * losses.linear_w / (losses.linear_w + losses.minor_w)
        yield tr(
            "Pipe friction takes {pipes:.0f} % of the loss, and fittings and valves {rest:.0f} %.",
            pipes=pipes,
            rest=100 - pipes,
        )
    if result.pumps:
        yield year_note(result)
    yield tr(
        "Fluid: {density:.1f} kg/m³, {viscosity:.4g} mPa·s ({source}). Friction law: {law}.",
        density=fluid.density_kg_m3,
        viscosity=1000 * fluid.viscosity_pa_s,
        source=local_text(fluid.source),
        law=_friction_laws(result),
    )
    yield tr(
        "Residuals: mass {mass:.0e} kg/s, pressure {pressure:.0e} Pa.",
        mass=result.residuals.mass_kg_s,
        pressure=result.residuals.pressure_pa,
    )


def _friction_laws(result: Result) -> str:
    """Those that the pipes follow. The installation's own serves only where a pipe has a roughness."""
    laws = {"roughness_mm": FRICTION_LAWS.get(result.friction, result.friction), **_WATER_MAIN_LAWS}
    used = {value.quantity for value in result.coefficients}
    return ", ".join(name for quantity, name in laws.items() if quantity in used) or laws["roughness_mm"]


def year_note(result: Result) -> str:
    note = tr(
        "A year is {hours:g} h of pumping at {price:g} {currency}/kWh.",
        hours=result.energy.hours_per_year,
        price=result.energy.price_per_kwh,
        currency=result.energy.currency,
    )
    return f"{note} {tr('Unlike a season, it has the full flow throughout.')}" if result.terminals else note


def largest_losses_table(result: Result) -> Table:
    return Table(
        title=tr("Where the pressure goes"),
        headers=[tr("Section"), tr("Part"), tr("Count"), "Δp [Pa]", tr("Share [%]")],
        rows=[
            [
                section_name(result, loss.section),
                part_name(result, loss.part),
                _count(loss.count),
                figure(loss.loss_pa),
                percent(loss.share),
            ]
            for loss in result.largest_losses
        ],
        note=tr("Ranked by the power lost, Δp·Q, because parallel losses do not add."),
    )


def sections_table(result: Result) -> Table:
    return Table.of(
        tr("Sections"),
        result.sections,
        {
            tr("Section"): lambda s: tr(_STATES[s.state], name=section_name(result, s.id)),
            "d [mm]": lambda s: figure(s.bore_mm),
            "Q [L/h]": lambda s: figure(s.flow_l_h),
            "v [m/s]": lambda s: figure(s.velocity_m_s, digits=2),
            "Re": lambda s: figure(s.reynolds),
            "λ": lambda s: figure(s.friction_factor),
            "R [Pa/m]": lambda s: figure(s.gradient_pa_m),
            tr("Linear [Pa]"): lambda s: figure(s.linear_loss_pa),
            tr("Minor [Pa]"): lambda s: figure(s.minor_loss_pa),
        },
    )


def terminals_table(result: Result) -> Table:
    ranges = flow_ranges(result) if result.terminals else {}
    return Table.of(
        tr("Radiators and other loads"),
        result.terminals,
        {
            tr("Section"): lambda t: section_name(result, t.id),
            tr("Load [W]"): lambda t: figure(t.load_w),
            tr("Design flow [L/h]"): lambda t: figure(t.design_flow_l_h),
            tr("Flow [L/h]"): lambda t: figure(t.flow_l_h, within=ranges.get(t.id)),
            tr("Of design [%]"): lambda t: percent(abs(t.flow_l_h) / t.design_flow_l_h),
        },
    )


def heat_headlines(result: Result) -> Iterator[Headline]:
    if (heat := result.heat) is None:
        return
    mark = estimate_mark(any(t.radiator_assumed for t in result.terminals))
    yield headline(tr("Heat output") + mark, figure(heat.output_w), "W")
    if heat.return_c is not None:
        yield headline(tr("Mixed return") + mark, figure(heat.return_c), "°C")
    if heat.lowest_supply_c is not None:
        label = tr("Lowest supply that serves every room") + mark
        yield headline(
            label, figure(heat.lowest_supply_c), f"°C ({section_name(result, heat.limiting_terminal or '')})"
        )


def heat_table(result: Result) -> Table:
    return Table.of(
        tr("Heat, room by room"),
        result.terminals,
        {
            tr("Section"): lambda t: (
                tr("{name} (radiator assumed)", name=section_name(result, t.id))
                if t.radiator_assumed
                else section_name(result, t.id)
            ),
            tr("Room [°C]"): lambda t: figure(t.room_c),
            tr("Inlet [°C]"): lambda t: figure(t.inlet_c),
            tr("Return [°C]"): lambda t: figure(t.return_c),
            tr("Output [W]"): lambda t: figure(t.output_w),
            tr("Of the load [%]"): lambda t: percent(t.output_w / t.load_w),
            tr("Lowest supply [°C]"): lambda t: figure(t.lowest_supply_c),
        },
        note=balance_note(result),
    )


def pumps_table(result: Result) -> Table:
    return Table.of(
        tr("Pumps"),
        result.pumps,
        {
            tr("Section"): lambda p: section_name(result, p.id),
            tr("Pump"): lambda p: p.catalogue_id and part_name(result, p.catalogue_id),
            "Q [L/h]": lambda p: figure(p.flow_l_h),
            "Δp [kPa]": lambda p: figure(p.pressure_pa, KPA),
            "H [m]": lambda p: figure(p.head_m),
            "Q·Δp [W]": lambda p: figure(p.hydraulic_power_w),
            f"P {efficiency_words(result.energy.efficiency)} [W]": lambda p: figure(p.power_w),
            tr("Real draw [W]"): lambda p: figure(p.electrical_power_w, digits=2),
            tr("Source"): lambda p: p.source and local_text(p.source),
        },
        detail=len(result.pumps) < 2,
    )


def system_curve_table(result: Result) -> Table:
    return Table(
        title=tr("System curve"),
        headers=[tr("Pump"), "Q [L/h]", "H [m]"],
        rows=[
            [section_name(result, p.id), figure(at.flow_l_h), figure(round(at.head_m, 6))]
            for p in result.pumps
            for at in p.system_curve
        ],
        detail=True,
    )


def parts_table(result: Result) -> Table:
    return Table(
        title=tr("Losses of each part"),
        headers=[
            tr("Section"),
            tr("Part"),
            tr("Count"),
            tr("Quantity"),
            tr("Value"),
            tr("Origin"),
            "Δp [Pa]",
            tr("Share [%]"),
            tr("Note"),
        ],
        rows=[
            [
                section_name(result, section.id),
                part_name(result, part.id, part.setting),
                _count(part.count),
                _symbol(part.quantity, part.bore_mm),
                figure(part.value),
                tr(WORDS[part.origin]),
                figure(part.loss_pa),
                percent(part.share),
                part.note,
            ]
            for section in result.sections
            for part in section.parts
        ],
        detail=True,
    )


def nodes_table(result: Result) -> Table:
    relative = any(node.relative and node.pressure_kpa is not None for node in result.nodes)
    return Table(
        title=tr("Nodes"),
        headers=[tr("Node"), "z [m]", "p [kPa]", tr("Draw [L/h]")],
        rows=[
            [node_name(node.id), *map(figure, (node.elevation_m, node.pressure_kpa, node.draw_l_h))]
            for node in result.nodes
        ],
        note=tr(
            "Where no pressure is fixed, it is counted from the pump's inlet, and cavitation is not checked."
        )
        if relative
        else "",
        detail=bool(result.pumps),
    )


def coefficients_table(result: Result) -> Table:
    return Table(
        title=tr("Coefficients and their sources"),
        headers=[
            tr("Part"),
            tr("Quantity"),
            tr("Value ± u"),
            tr("Assumed u of the loss [%]"),
            tr("Origin"),
            tr("Share [%]"),
            tr("Source"),
        ],
        rows=[
            [
                part_name(result, used.id, used.setting),
                _symbol(used.quantity, used.bore_mm),
                Figure(value=used.value, u=used.u),
                figure(used.assumed_u_percent, digits=2),
                tr(WORDS[used.origin]),
                percent(used.share),
                _source(used),
            ]
            for used in result.coefficients
        ],
        detail=True,
    )


def drivers_table(result: Result) -> Table:
    return Table(
        title=tr("What drives the cost's uncertainty"),
        headers=[tr("Part"), f"u [{result.energy.currency}]", tr("Share of variance [%]"), tr("Uncertainty")],
        rows=[
            [
                part_name(result, d.id, d.setting),
                figure(d.u_cost_per_year, digits=2),
                percent(d.share),
                tr("assumed") if d.assumed else tr("stated"),
            ]
            for d in result.uncertainty.drivers[:_MOST_DRIVERS]
        ],
    )


def origins_table(result: Result) -> Table:
    rows: list[list[Entry]] = []
    for variant in result.origins:
        energy, spread = variant.energy, variant.uncertainty
        pump, doubt = next(iter(variant.pumps), None), next(iter(spread.pumps), None)
        rows.append(
            [
                tr(WORDS[variant.origin]),
                percent(variant.preferred_share),
                figure(pump.flow_l_h if pump else None, within=doubt.flow_l_h if doubt else None),
                figure(pump.pressure_pa if pump else None, KPA, within=doubt.pressure_pa if doubt else None),
                figure(energy.power_w, within=spread.power_w),
                figure(energy.cost_per_year, within=spread.cost_per_year),
            ]
        )
    return Table(
        title=tr("Under each origin of coefficients"),
        headers=[
            tr("Preferred"),
            tr("Covers [%]"),
            "Q [L/h]",
            "Δp [kPa]",
            "P [W]",
            f"{tr('Cost a year')} [{result.energy.currency}]",
        ],
        rows=rows,
        note=tr(
            "'Covers' is the share of the loss for which such a value exists; the rest uses the next best."
        ),
    )


def _count(count: float) -> Entry:
    return int(count) if count.is_integer() else figure(count)


def _symbol(quantity: str, bore_mm: float | None) -> str:
    if quantity == "zeta" and bore_mm:
        return tr("ζ on {bore:g} mm", bore=bore_mm)
    return local_units(SYMBOLS.get(quantity) or heading_of(quantity) or quantity)


def _source(used: Coefficient) -> str:
    if used.origin == "given":
        return local_text(used.source)
    return f"{local_text(citation(used.cites, used.source))}; {tr(WORDS[used.directness])}"
