"""Room loads and heated floors, as people see them."""

from collections.abc import Iterator

from ...core import KPA, later, tr
from ...core.presentation import Entry, Figure, Formula, Headline, Presentation, Table, formula
from ...network.results import Result
from ...network.room_results import ElementLoss, FloorResult, LoadsResult, RoomResult
from .names import section_name

ELEMENT_KINDS = {
    "wall": later("wall"),
    "window": later("window"),
    "door": later("door"),
    "roof": later("roof or ceiling"),
    "floor": later("floor"),
}
BEYOND = {
    "outside": later("outdoors"),
    "roof": later("outdoors"),
    "attic": later("attic"),
    "unheated": later("unheated space"),
    "cellar": later("cellar"),
    "ground": later("ground"),
    "neighbour": later("neighbour"),
    "heated": later("heated room"),
}


def present_loads(result: LoadsResult) -> Presentation:
    tables = [rooms_table(result), doubts_table(result), elements_table(result)]
    return Presentation(
        title=result.name or tr("Room loads"),
        headlines=list(load_headlines(result)),
        tables=[table for table in tables if table.rows],
        formulas=[_load_formula()],
    )


def load_headlines(result: LoadsResult) -> Iterator[Headline]:
    label = tr("Design heat load")
    if result.outdoor_c is not None:
        label = tr("Design heat load at {outdoor:g} °C", outdoor=result.outdoor_c)
    unit = tr("W (95 %: {span})", span=_span(result.low_w, result.high_w)) if result.u_w else "W"
    yield Headline(label=label, value=Figure(value=result.total_w), unit=unit)
    if result.load_w_m2 is not None:
        yield Headline(label=tr("For a square metre"), value=Figure(value=result.load_w_m2), unit="W/m²")
    if result.heated_floors_w:
        whole_w = Figure(value=result.total_w + result.heated_floors_w)
        label = tr("With the floors' own loss, at room temperature")
        yield Headline(label=label, value=whole_w, unit="W")


def rooms_table(result: LoadsResult) -> Table:
    return Table.of(
        tr("Room loads"),
        result.rooms,
        {
            tr("Room"): lambda r: r.name,
            "θ [°C]": lambda r: Figure(value=r.room_c),
            "A [m²]": lambda r: Figure(value=r.area_m2),
            tr("Transmission [W]"): lambda r: _watts(r.transmission_w),
            tr("Ventilation [W]"): lambda r: _watts(r.ventilation_w),
            tr("Load [W]"): lambda r: _watts(r.load_w),
            tr("95 % range [W]"): lambda r: _span(r.low_w, r.high_w) if r.u_w else None,
            "W/m²": lambda r: _watts(r.load_w_m2),
        },
        note=tr("After EN 12831, simplified. Heat between rooms counts for each room, not for the building."),
    )


def doubts_table(result: LoadsResult) -> Table:
    return Table.of(
        tr("What each guess costs"),
        result.doubts,
        {
            tr("Cause"): lambda doubt: doubt.name,
            "± [W]": lambda doubt: _watts(doubt.half_width_w),
            tr("Share of the load [%]"): lambda d: Figure(
                value=100 * d.half_width_w / (result.total_w or 1), digits=2
            ),
        },
        note=tr("The spreads are estimates. To narrow the range, find out the first and enter it."),
    )


def elements_table(result: LoadsResult) -> Table:
    names = {room.id: room.name for room in result.rooms}

    def row(room: RoomResult, element: ElementLoss) -> list[Entry]:
        is_room = element.beyond in names and element.beyond != room.id
        beyond = names[element.beyond] if is_room else element.beyond and tr(BEYOND[element.beyond])
        numbers = (element.area_m2, element.u_w_m2k, element.bridges_w_m2k, element.difference_k)
        kind = (tr(ELEMENT_KINDS[element.kind]) if element.kind else tr("element")) + " *" * element.u_guessed
        return [
            room.name,
            kind,
            beyond,
            *(Figure(value=number) for number in numbers),
            _watts(element.loss_w),
        ]

    guessed = any(element.u_guessed for room in result.rooms for element in room.elements)
    return Table(
        title=tr("Transmission, element by element"),
        headers=[tr("Room"), tr("Element"), tr("Beyond"), "A [m²]", "U [W/(m²·K)]", "ΔU", "Δθ [K]", "Φ [W]"],
        rows=[row(room, element) for room in result.rooms for element in room.elements],
        note=tr("* The U-value is an estimate.") if guessed else "",
        detail=True,
    )


def loops_table(floors: list[FloorResult], result: Result | None = None) -> Table:
    """The sheet for whoever lays the pipes and sets the manifold."""
    return Table.of(
        tr("Floor loops"),
        floors,
        {
            tr("Section"): lambda f: section_name(result, f.id),
            "A [m²]": lambda f: Figure(value=f.area_m2),
            tr("Spacing [cm]"): lambda f: tr("{value:.3g}", value=100 * f.spacing_m),
            tr("Loops"): lambda f: f.loops,
            tr("Each [m]"): lambda f: round(f.loop_length_m),
            tr("Set each to [L/min]"): lambda f: Figure(value=f.design_loop_l_min, digits=2),
            "Δp [kPa]": lambda f: Figure(value=f.loop_loss_pa / KPA, digits=2),
            tr("Supply [°C]"): lambda f: Figure(value=f.supply_c),
        },
    )


def floor_heat_table(floors: list[FloorResult], result: Result | None = None) -> Table:
    is_short = any(floor.shortfall_w for floor in floors)
    return Table.of(
        tr("Heat from the floors"),
        floors,
        {
            tr("Section"): lambda f: section_name(result, f.id),
            tr("Load [W]"): lambda f: _watts(f.load_w),
            tr("Output [W]"): lambda f: _watts(f.output_w),
            "W/m²": lambda f: _watts(f.output_w_m2),
            tr("Limit [W/m²]"): lambda f: _watts(f.limit_w_m2),
            tr("Surface [°C]"): lambda f: Figure(value=f.surface_c),
            tr("Downwards [W]"): lambda f: _watts(f.downward_w),
            tr("Left to radiators [W]"): lambda f: _watts(f.made_up_w),
            **({tr("Short by [W]"): lambda f: _watts(f.shortfall_w)} if is_short else {}),
        },
        note=tr("After EN 1264, at the flows as built. The surface temperature is the mean."),
    )


def _load_formula() -> Formula:
    return formula(
        tr("Room load, after EN 12831"),
        "Φ = Σ A·(U + ΔU)·Δθ + 0.34·n·V·(1 − η)·(θ − θe)",
        "",
        ("ΔU", tr("allowance for thermal bridges"), "W/(m²·K)"),
        ("Δθ", tr("difference across the element"), "K"),
        ("n", tr("air changes"), "1/h"),
        ("η", tr("heat recovery"), ""),
    )


def _watts(watts: float | None) -> int | None:
    return None if watts is None else round(watts)


def _span(low_w: float, high_w: float) -> str:
    return f"{round(low_w, -1):.0f}–{round(high_w, -1):.0f}"
