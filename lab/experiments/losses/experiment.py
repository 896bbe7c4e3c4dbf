"""ζ of fittings and λ of pipes, for every element of a rig or for one fitting."""

from collections.abc import Iterator
from statistics import median
from typing import Any

from pydantic import JsonValue, field_validator

from ....apparatus.fields import UNCERTAINTY, Amount, Bore, Text, option, optional
from ....apparatus.setups import SMOOTH_TUBE_MM
from ....catalogue import Component
from ....core import L_H, MM, InputError, NotFoundError, later, listed, quoted, refusal, tr
from ....physics.fittings import expansion
from ....physics.flow import pressure_of_head_pa
from ...experiment import Experiment
from ...fitting import Pair
from ...options import TwoTapOptions
from ...plausibility import Check, law_check
from ...questions import BLANK, choice, question
from ...rig import Element, Rig, builtin_rig
from ...sheet.columns import (
    DROP,
    ELEMENT,
    NEEDS_DROP,
    NEEDS_FLOW,
    NEEDS_FLOW_OR_VELOCITY,
    Column,
    Need,
    need,
    tap,
)
from ...sheet.readings import Point, Ranges, Readings
from ...sheet.recognition import check_count
from ...sheet.words import CHANGE_OF_BORE, plain
from ...slips import warn_of_slips
from ...uncertainty import Uncertain, is_below
from .element import Stretch, direct_key, tap_key
from .result import ElementResult, LossesResult, PumpPoint
from .view import present

# Estimates of what any fitting or pipe gives. A shut valve belongs to the valve experiment.
_ZETA = (0.01, 3000.0)
_FRICTION_FACTOR = (0.004, 10.0)

OF_ONE_FITTING = ("bore_mm", "outlet_bore_mm", "component", "tap_drop_m")


class LossesOptions(TwoTapOptions):
    rig: Rig | None = optional("Rig", "hl210, or your own rig's file.")
    element: list[Text] = option(
        "Only these elements", "An element's id, such as R1.", default_factory=list, max_length=50
    )
    bore_mm: Bore | None = optional("Bore, mm", "Of a single fitting, which needs no rig.")
    outlet_bore_mm: Bore | None = optional("Outlet bore, mm", "Of a single reducer.")
    subtract_pipe: bool = option(
        "Subtract pipe friction", "Of the pipe between a fitting and its taps, by Colebrook.", default=False
    )
    pipe_before_m: Amount | None = optional(
        "Pipe before the fitting, m", "For each fitting whose rig does not give it."
    )
    pipe_after_m: Amount | None = optional("Pipe after the fitting, m")
    roughness_mm: Amount = option("Roughness, mm", "Of the pipe that is subtracted.", default=SMOOTH_TUBE_MM)
    u_pipe_friction_percent: Amount | None = optional(
        "u of the subtracted friction, %", "Systematic. Assumed: 3.", group=UNCERTAINTY
    )

    @property
    def set_up(self) -> dict[str, JsonValue]:
        return {k: v for k, v in super().set_up.items() if self.subtract_pipe or k != "roughness_mm"}

    @field_validator("rig", mode="before", json_schema_input_type=str | Rig | None)
    @classmethod
    def _by_name(cls, rig: Any) -> Any:
        try:
            return builtin_rig(rig[:100]) if isinstance(rig, str) else rig
        except NotFoundError as error:
            raise refusal("unknown-rig", error.problems[0].message) from None


def _needs(options: LossesOptions) -> list[Need]:
    if options.rig is None:
        return [NEEDS_FLOW_OR_VELOCITY, NEEDS_DROP]
    needs = [NEEDS_FLOW]
    for element in _chosen(options.rig, options):
        names = [element.id, "-".join(element.taps)]
        differences = [f"{symbol} {name}" for symbol in ("dh", "dp") for name in names]
        differences += ["-".join(letter + tap for tap in element.taps) for letter in "hp"]
        aliases = ",".join([element.id, *differences])
        direct = Column(direct_key(element), "head", f"Δh {element.id}", "mm", aliases, is_difference=True)
        alone = [(DROP,)] * (len(options.rig.elements) == 1)
        needs.append(Need((tuple(map(tap, element.taps)), (direct,), *alone)))
    return needs + ([need(*map(tap, options.rig.pump_taps), optional=True)] if options.rig.pump_taps else [])


def _chosen(rig: Rig, options: LossesOptions) -> list[Element]:
    wanted = [id.strip().casefold() for ids in options.element for id in ids.split(",")]
    ids = [element.id for element in rig.elements]
    if unknown := [id for id in wanted if id not in map(str.casefold, ids)]:
        message = tr(
            "The rig has no element {names}. It has: {ids}.", names=listed(unknown), ids=listed(ids, 20)
        )
        raise InputError.of("unknown-element", "--element", message)
    return [element for element in rig.elements if not wanted or element.id.casefold() in wanted]


def _check(options: LossesOptions) -> None:
    if options.rig is None and options.bore_mm is None:
        message = tr("Name the rig, as in --rig hl210, or give a single fitting's bore with --bore-mm.")
        choices = choice(tr("Bore, mm"), bore_mm=BLANK), choice(tr("Rig"), rig=BLANK)
        raise InputError(question("missing", "--rig", message, *choices))
    if options.rig and (given := [name for name in OF_ONE_FITTING if getattr(options, name)]):
        message = tr(
            "{names} describes a single fitting. With a rig, put it in the rig's file.", names=listed(given)
        )
        raise InputError.of("invalid-value", "--rig", message)


def _fittings(readings: Readings, options: LossesOptions) -> list[tuple[Element, list[Point]]]:
    """Without a rig, the runs of one name and one bore make an element."""
    assert options.bore_mm is not None
    groups: dict[tuple[str, float, float], list[Point]] = {}
    for point in readings.flowing():
        bores_mm = (
            point.own("bore", options.bore_mm, MM),
            point.own("outlet_bore", options.outlet_bore_mm or 0, MM),
        )
        groups.setdefault((point.element, *bores_mm), []).append(point)
    readings.require(list(groups))
    check_count(readings.sheet.file, series=len(groups))
    bores_differ = len({name for name, _, _ in groups}) < len(groups)
    fittings = []
    for number, ((name, bore_mm, outlet_mm), points) in enumerate(groups.items(), 1):
        fitting = Element(
            id=f"R{number}",
            kind="reducer" if outlet_mm else "fitting",
            name=f"{name} {bore_mm:g} mm".strip() if bores_differ else name,
            component=options.component if len(groups) == 1 else None,
            taps=("1", "2"),
            bore_mm=bore_mm,
            outlet_bore_mm=outlet_mm or None,
        )
        fittings.append((fitting, points))
    return fittings


def _pipe_lengths_m(element: Element, options: LossesOptions) -> tuple[float, float] | None:
    """The pipe to subtract on either side, where that is asked for and known."""
    before = options.pipe_before_m if element.pipe_before_m is None else element.pipe_before_m
    after = options.pipe_after_m if element.pipe_after_m is None else element.pipe_after_m
    known = before is not None or after is not None
    return (before or 0.0, after or 0.0) if options.subtract_pipe and known and not element.length_m else None


def _reduce(readings: Readings, options: LossesOptions) -> LossesResult:
    if rig := options.rig:
        measured = [(element, readings.flowing()) for element in _chosen(rig, options)]
    else:
        measured = _fittings(readings, options)
        rig = Rig(elements=tuple(element for element, _ in measured), tap_heights_m={"1": options.tap_drop_m})
    readings.check_ranges(Ranges(rig.flow_range_l_h, rig.height_range_mm))
    stretches = [
        Stretch(readings, rig, element, points, _pipe_lengths_m(element, options), options.roughness_mm)
        for element, points in measured
    ]
    readings.require([stretch for stretch in stretches if stretch.pairs])
    _warn_of_setup(readings, rig, stretches, options)
    warn_of_slips(readings, [*(stretch.pairs for stretch in stretches), *_closing_stretches(readings, rig)])
    elements = [stretch.result() for stretch in stretches if stretch.pairs]
    return LossesResult.from_readings(
        readings, rig=rig, elements=elements, pump=list(_pump_points(readings, rig))
    )


def _warn_of_setup(readings: Readings, rig: Rig, stretches: list[Stretch], options: LossesOptions) -> None:
    if empty := [stretch.element.id for stretch in stretches if not stretch.pairs]:
        readings.warn("too-few-points", listed(empty), tr("No point is complete, so there is no result."))
    if options.subtract_pipe and (kept := [s.element.id for s in stretches if s.includes_pipe]):
        message = tr(
            "The length of pipe between the taps is not known, so ζ still includes it. "
            "Give --pipe-before-m and --pipe-after-m, or put them in the rig's file."
        )
        readings.warn("pipe-not-subtracted", listed(kept, 10), message)
    if not options.subtract_pipe and (options.pipe_before_m or options.pipe_after_m):
        readings.warn("pipe-not-subtracted", "", tr("The lengths of pipe count only with --subtract-pipe."))
    for stretch in (s for s in stretches if not options.rig and not s.element.outlet_bore_mm):
        if CHANGE_OF_BORE.search(plain(stretch.element.name)):
            message = tr(
                "Its name speaks of a change of bore, but it has one bore, so ζ includes the change "
                "of velocity head. Give the two bores in columns D1 and D2."
            )
            readings.warn("one-bore", quoted(stretch.element.name), message)
    if options.outlet_bore_mm and any(c.key == "velocity" for t in readings.sheet.tables for c in t.columns):
        readings.warn("velocity-bore", "", tr("The sheet's velocity is taken as that in the smaller bore."))
    if options.rig and not rig.tap_heights_m and any(point.gauges for point in readings.points):
        message = tr(
            "Gauges do not include the heights of the taps. "
            "The rig gives no tap_heights_m, so they are taken as level."
        )
        readings.warn("taps-assumed-level", rig.name, message)


def _closing_stretches(readings: Readings, rig: Rig) -> Iterator[list[Pair]]:
    """The pipework on either side of the pump is no element, but it shows a slip at the pump's taps."""
    if rig.pump_taps:
        for taps in (
            (rig.elements[-1].taps[1], rig.pump_taps[0]),
            (rig.pump_taps[1], rig.elements[0].taps[0]),
        ):
            before, after = map(tap_key, taps)
            flowing = readings.flowing(before, after) if before != after else []
            yield [
                Pair(p, p.values["flow"] ** 2, p.drop_m(before, after, "", rig.fall_m(taps))) for p in flowing
            ]


def _pump_points(readings: Readings, rig: Rig) -> Iterator[PumpPoint]:
    if rig.pump_taps is None:
        return
    inlet, outlet = map(tap_key, rig.pump_taps)
    for point in readings.flowing(inlet, outlet):
        head: Uncertain = point.drop_m(outlet, inlet, "", -rig.fall_m(rig.pump_taps))
        pressure, flow = pressure_of_head_pa(head, point.liquid.density_kg_m3), point.values["flow"]
        if is_below(head):
            message = tr("The pressure falls across the pump. Check the readings and the order of its taps.")
            readings.warn("impossible-coefficient", point.where(inlet, outlet), message)
        yield PumpPoint.of(
            point=point.number,
            series=point.series,
            flow_l_h=flow / L_H,
            head_m=head,
            pressure_pa=pressure,
            hydraulic_power_w=pressure * flow,
        )


def _checks(result: LossesResult) -> Iterator[Check]:
    """Of several elements the middle one is judged, since a wrong unit spoils them all."""
    fittings = [element for element in result.elements if element.quantity == "zeta"]
    judged = sorted(fittings or result.elements, key=lambda element: element.value)
    middle, described = judged[len(judged) // 2], {element.id: element for element in result.rig.elements}
    ratios = [e.value / expected for e in judged if (expected := _expected(e, described[e.id]))]
    expected = middle.value / median(ratios) if ratios and median(ratios) else None
    if not fittings:
        yield Check("λ", middle.value, *_FRICTION_FACTOR, expected, usual=0.03)
    elif described[middle.id].kind != "tee":
        yield Check("ζ", middle.value, *_ZETA, expected, usual=1.5)
    sure = [point for point in middle.points if point.loss_m > 2 * (point.figure("loss_m").u or 0.0)]
    yield from law_check([point.flow_l_h for point in sure], [point.loss_m for point in sure])


def _expected(measured: ElementResult, element: Element) -> float | None:
    """The catalogue's figure, or Borda and Carnot's for a widening."""
    inlet_mm, outlet_mm = element.bores_mm
    sudden = expansion(inlet_mm * MM, inlet_mm / outlet_mm).zeta if outlet_mm > inlet_mm else None
    return measured.reference or measured.correlation or sudden


def _measured(result: LossesResult) -> list[Component]:
    described, components = {element.id: element for element in result.rig.elements}, []
    for element in result.elements:
        about = described[element.id]
        facts = {"bore_mm": element.bore_mm, "includes_pipe": element.includes_pipe}
        values = [result.measured_value(element.quantity, element, "value", element.points, **facts)]
        for fit in element.series:
            points = [point for point in element.points if point.series == fit.series]
            values.append(
                result.measured_value(element.quantity, fit, "value", points, series=fit.series, **facts)
            )
        name = (
            ", ".join(filter(None, (about.id, about.name)))[:200]
            if result.rig.name or len(described) > 1
            else about.name
        )
        components.append(
            Component(
                id=about.component or "",
                kind=about.kind,
                name=name,
                bore_mm=element.bore_mm,
                values=tuple(values),
            )
        )
    return components


EXPERIMENT = Experiment(
    name="losses",
    title=later("Local and linear losses"),
    summary=later("ζ of fittings and λ of pipes, for every element of a rig or for one fitting."),
    options=LossesOptions,
    result=LossesResult,
    check=_check,
    needs=_needs,
    reduce=_reduce,
    present=present,
    measured=_measured,
    checks=_checks,
    further_needs=lambda options: [] if options.rig else [need(ELEMENT, optional=True)],
    fluids="any",
    dimensions_by_run=True,
    example_options={"rig": "hl210", "u_flow_l_h": 5, "u_height_mm": 0.7},
    card_series=2,
    card_rows=5,
)
