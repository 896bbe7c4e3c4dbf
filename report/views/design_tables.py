"""The tables of a design, each of which the terminal, the app or a report can ask for alone."""

from ...catalogue.labels import local_text
from ...core import KPA, later, listed, significant, tr
from ...core.language import local_decimal
from ...core.presentation import Entry, Figure, Table
from ...design.basis.circuits import circuit
from ...design.results import Bill, DesignResult, Material, PumpDuty, PumpOption, ValveSetting
from .headlines import figure
from .names import part_name, section_name
from .network import WORDS, percent

MODES = {
    "fixed-speed": later("fixed speed"),
    "constant-pressure": later("constant pressure"),
    "proportional-pressure": later("proportional pressure"),
}
_UNFIT = {
    "too-weak": later("too weak"),
    "too-strong": later("cannot be set that low"),
    "starves-one-circuit": later("starves a circuit that is open alone"),
    "no-such-mode": later("lacks the mode asked for"),
}
_SETTING_UNITS = {"turns": later("{setting} turns")}
_SHORT_RANKING = 5


def money(amount: float | None) -> Figure:
    """Whole units from 100, and three digits below."""
    return Figure(value=None if amount is None else round(amount, 2))


def set_point(head_m: float | None, speed: float | None, stage: int | None = None) -> str:
    if stage:
        return tr("stage {stage}", stage=stage)
    if head_m is not None:
        return tr("{head:g} m", head=head_m)
    return "" if speed is None else tr("{percent:g} % speed", percent=round(100 * speed, 3))


def circuits_table(result: DesignResult) -> Table:
    return Table.of(
        tr("Circuits at design flows"),
        result.terminals,
        {
            tr("Section"): lambda t: (
                tr("{name} (index)", name=section_name(result, t.id))
                if t.id == result.index_circuit
                else section_name(result, t.id)
            ),
            tr("Load [W]"): lambda t: figure(t.load_w),
            tr("Design flow [L/h]"): lambda t: figure(t.design_flow_l_h),
            tr("Circuit loss [kPa]"): lambda t: figure(t.circuit_loss_pa / KPA),
            tr("To throttle [kPa]"): lambda t: figure(t.throttle_pa / KPA),
        },
        note=tr("With the valves open, unless the file sets them, and the least pump head that serves all."),
    )


def index_circuit_table(result: DesignResult) -> Table:
    rows: list[list[Entry]] = []
    so_far_pa = 0.0
    for section in circuit(result, result.index_circuit):
        so_far_pa += section.linear_loss_pa + section.minor_loss_pa
        numbers = (abs(section.flow_l_h), section.linear_loss_pa, section.minor_loss_pa, so_far_pa)
        rows.append([section_name(result, section.id), *map(figure, numbers)])
    return Table(
        title=tr("Along the index circuit"),
        headers=[tr("Section"), "Q [L/h]", tr("Linear [Pa]"), tr("Minor [Pa]"), tr("Sum [Pa]")],
        rows=rows,
        detail=True,
    )


def pipes_table(result: DesignResult) -> Table:
    sizing = result.sizing
    if sizing.method == "gradient":
        note = tr(
            "Each is the narrowest of its series within {gradient:g} Pa/m and {velocity:g} m/s.",
            gradient=min(sizing.target_gradient_pa_m, result.limits.gradient_pa_m),
            velocity=result.limits.velocity_m_s,
        )
    else:
        note = tr(
            "Sized for the least life-cycle cost: pipes {pipes} and pumping {pumping} {currency}, "
            "over {years:g} years at {rate:g} %.",
            pipes=significant(sizing.pipe_cost),
            pumping=significant(sizing.pumping_cost),
            currency=result.energy.currency,
            years=sizing.years,
            rate=sizing.discount_percent,
        )
    floors = {floor.id for floor in result.floors}
    notes = [note] * any(pipe.chosen and pipe.id not in floors for pipe in result.pipes)
    if result.installation.layout == "two-pipe":
        notes.append(tr("L is the supply and the return pipe together."))
    return Table(
        title=tr("Pipes"),
        headers=[tr("Section"), tr("Pipe"), "d [mm]", "L [m]", "Q [L/h]", "v [m/s]", "R [Pa/m]"],
        rows=[
            [
                section_name(result, p.id),
                _marked(part_name(result, p.pipe) if p.pipe else "", chosen=p.chosen),
                *map(figure, (p.bore_mm, p.length_m, p.flow_l_h)),
                figure(p.velocity_m_s, digits=2),
                figure(p.gradient_pa_m),
            ]
            for p in result.pipes
        ],
        note=" ".join(notes),
    )


def setting_words(valve: ValveSetting) -> str:
    """What whoever sets it reads on the valve."""
    if valve.reading_l_min is not None:
        return tr("{flow:.2g} L/min", flow=valve.reading_l_min)
    return setting_text(valve.setting, valve.setting_unit)


def real_pump_words(duty: PumpDuty) -> str:
    """Makers' pumps of the generic class, or nothing."""
    names = "; ".join(pump.name for pump in duty.real_pumps)
    if any(pump.curve_estimated for pump in duty.real_pumps):
        return tr("Of this class, with estimated curves (check the set points): {names}.", names=names)
    return tr("Of this class: {names}.", names=names) if names else ""


def settings_table(result: DesignResult) -> Table:
    """The sheet for whoever sets the valves."""
    banded = any(setting.p_band_k for setting in result.settings)
    return Table.of(
        tr("Setting sheet"),
        result.settings,
        {
            tr("Section"): lambda s: section_name(result, s.section),
            tr("Valve"): lambda s: s.name,
            tr("Setting"): lambda s: _marked(setting_words(s), chosen=s.chosen),
            "Kv [m³/h]": lambda s: figure(s.kv, digits=2),
            **({tr("P-band [K]"): lambda s: figure(s.p_band_k, digits=2)} if banded else {}),
            tr("Needed Kv"): lambda s: figure(s.needed_kv, digits=2),
            "Q [L/h]": lambda s: figure(s.flow_l_h),
            "Δp [kPa]": lambda s: figure(s.loss_pa, KPA, digits=2),
        },
    )


def balance_table(result: DesignResult) -> Table:
    """Flows before and after balancing."""
    return Table.of(
        tr("Flows before and after balancing"),
        result.terminals,
        {
            tr("Section"): lambda t: section_name(result, t.id),
            tr("Design flow [L/h]"): lambda t: figure(t.design_flow_l_h),
            tr("Before [L/h]"): lambda t: figure(abs(t.unbalanced_flow_l_h)),
            tr("After [L/h]"): lambda t: figure(abs(t.built_flow_l_h)),
            tr("Deviation [%]"): lambda t: percent(t.deviation),
            tr("Authority"): lambda t: figure(t.authority, digits=2),
            tr("Most across the valve [kPa]"): lambda t: figure(t.greatest_valve_pa, KPA, digits=2),
        },
        note=tr(
            "Both are solved with the pump as set. "
            "Authority is the valve's loss at its setting over the loss "
            "of its whole circuit. The last column includes part load."
        ),
    )


def radiators_table(result: DesignResult) -> Table:
    return Table.of(
        tr("Radiators"),
        result.radiators,
        {
            tr("Section"): lambda r: section_name(result, r.section),
            tr("Radiator"): lambda r: _marked(
                r.name + (f" × {r.sections}" if r.sections else ""), chosen=r.chosen
            ),
            "L [m]": lambda r: figure(r.length_m),
            tr("Load [W]"): lambda r: figure(r.load_w),
            tr("At design temperatures [W]"): lambda r: figure(r.design_output_w),
            tr("Return [°C]"): lambda r: figure(r.return_c),
            "75/65/20 [W]": lambda r: figure(r.rated_w),
            "n": lambda r: figure(r.exponent),
        },
    )


def ranking_table(result: DesignResult, *, whole: bool = True) -> Table:
    """The pumps that meet each duty, from the cheapest. Unless `whole`, the first few of each."""

    def row(duty: PumpDuty, option: PumpOption) -> list[Entry]:
        draws = (option.electrical_power_w, option.kwh_per_year, option.cost_per_year)
        price = [money(option.price), money(option.life_cost and round(option.life_cost))]
        name = tr("{name} (estimated curve)", name=option.name) if option.curve_estimated else option.name
        setting = set_point(option.set_head_m, option.speed, option.stage)
        return [
            section_name(result, duty.id),
            name,
            tr(MODES[option.mode]),
            setting,
            *(figure(n, digits=2) for n in draws),
            *price,
        ]

    spills = any(row.kind == "overflow" for row in result.regulators)
    examples = any(option.example_price for duty in result.duties for option in duty.ranking)
    notes = [
        tr(
            "Ranked by price plus {years:g} years of running, discounted. The draw is an estimate below a "
            "pump's published curve.",
            years=result.sizing.years,
        ),
        tr("What the overflow valve passes is left out here, so the season costs more.") if spills else "",
        tr("The prices are made-up examples.") if examples else "",
        *dict.fromkeys(map(real_pump_words, result.duties)),
    ]
    return Table(
        title=tr("Pumps that meet the duty"),
        headers=[
            tr("Section"),
            tr("Pump"),
            tr("Mode"),
            tr("Set point"),
            tr("Real draw [W]"),
            tr("A year [kWh]"),
            f"{tr('Cost a year')} [{result.energy.currency}]",
            tr("Price"),
            tr("With running"),
        ],
        rows=[
            row(d, option) for d in result.duties for option in d.ranking[: None if whole else _SHORT_RANKING]
        ],
        note=" ".join(filter(None, notes)),
    )


def unfit_table(result: DesignResult) -> Table:
    return Table(
        title=tr("Pumps that do not"),
        headers=[tr("Section"), tr("Pump"), tr("Why"), tr("Its greatest head at this flow [m]")],
        rows=[
            [section_name(result, d.id), p.name, tr(_UNFIT[p.reason]), figure(p.greatest_head_m)]
            for d in result.duties
            for p in d.unfit
        ],
        detail=all(duty.ranking or not duty.chosen for duty in result.duties),
    )


def amount_of(material: Material) -> Entry:
    whole = material.unit == "piece" and material.quantity.is_integer()
    return int(material.quantity) if whole else figure(material.quantity)


def material_notes(bill: Bill) -> list[str]:
    return [tr("A tee's sizes are run × branch × run.")] * any(m.id == "tee" for m in bill.materials)


def materials_table(result: DesignResult) -> Table:
    """The bill of materials."""

    def row(material: Material) -> list[Entry]:
        return [
            material.name + " *" * material.example_price,
            material.size,
            amount_of(material),
            "m" if material.unit == "m" else tr("pcs"),
            money(material.cost),
        ]

    bill = result.bill
    total = tr("In all") if bill.complete else tr("In all (incomplete)")
    notes = [tr("Without labour.")]
    if not bill.complete:
        unpriced = list(dict.fromkeys(m.name for m in bill.materials if m.cost is None))
        notes.append(tr("The total leaves out what has no price: {names}.", names=listed(unpriced)))
    if any(material.kind == "radiator" and not material.id for material in bill.materials):
        notes.append(tr("To leave out a radiator that is there already, give it existing: true."))
    notes += material_notes(bill)
    if bill.example_prices:
        notes.append(tr("* A made-up example price: give your own under design.prices."))
    return Table(
        title=tr("Bill of materials"),
        headers=[tr("Name"), tr("Size"), tr("Amount"), tr("Unit"), f"{tr('Cost')} [{bill.currency}]"],
        rows=[*map(row, bill.materials), [total, "", "", "", money(bill.cost)]],
        note=" ".join(notes),
    )


def sources_table(result: DesignResult) -> Table:
    sources = [
        *((p.pipe, p.source) for p in result.pipes),
        *((s.id, f"{s.source}; {tr(WORDS[s.directness])}") for s in result.settings),
        *((r.id, r.source) for r in result.radiators),
        *((p.catalogue_id, p.source) for p in result.as_built.pumps),
    ]
    return Table(
        title=tr("Sources of what was chosen"),
        headers=[tr("Part"), tr("Source")],
        rows=[
            [part_name(result, id), local_text(source or "")] for id, source in dict.fromkeys(sources) if id
        ],
        detail=True,
    )


def _marked(text: str, *, chosen: bool) -> str:
    return text if chosen else tr("{value} (given)", value=text).strip()


def setting_text(setting: str | None, unit: str) -> str:
    if setting is None:
        return tr("open")
    return tr(_SETTING_UNITS.get(unit, "{setting}"), setting=local_decimal(setting))
