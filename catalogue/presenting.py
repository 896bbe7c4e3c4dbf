"""Components and comparisons as tables for people."""

from collections.abc import Iterator, Sequence

from ..core import local_decimal, significant, tr, with_uncertainty
from ..core.language import local_units
from ..core.presentation import Entry, Figure, Table
from .columns import format_pairs
from .comparison import ComparedValue, Comparison, Counterpart, verdict_words
from .labels import DIRECTNESS, KINDS, ORIGINS, QUANTITIES, local_text
from .model import Component, Value
from .spreads import assumed_u, spread_of


def components_table(components: Sequence[Component]) -> Table:
    headers = [
        tr("Id"),
        tr("Kind"),
        tr("Name"),
        tr("Maker"),
        tr("Bore, mm"),
        tr("Values"),
        tr("Of them yours"),
    ]
    rows: list[list[Entry]] = [
        [
            component.id,
            tr(KINDS[component.kind]),
            component.local_name,
            component.manufacturer,
            _as_given(component.bore_mm),
            len(component.values),
            sum(not value.builtin for value in component.values) or "",
        ]
        for component in components
    ]
    return Table(title=tr("Components"), headers=headers, rows=rows)


def description_lines(component: Component) -> list[str]:
    facts = {
        tr("Kind"): tr(KINDS[component.kind]),
        tr("Maker"): component.manufacturer,
        tr("Product series"): component.series,
        tr("Build"): component.form,
        tr("For pipe series"): component.pipe_systems,
        "DN": _as_given(component.dn),
        tr("Bore, mm"): _as_given(component.bore_mm),
        tr("Outer diameter, mm"): _as_given(component.outer_diameter_mm),
        tr("Height, mm"): _as_given(component.height_mm),
        tr("Width, mm"): _as_given(component.width_mm),
        tr("Depth, mm"): _as_given(component.depth_mm),
        tr("Unit of the setting"): component.setting_unit,
        tr("Step of the setting (0: stepless)"): _as_given(component.setting_step),
        tr("Described in"): local_text(component.source),
        tr("Note"): local_text(component.note),
        tr("Version"): str(component.version),
    }
    return [f"{label}: {fact}" for label, fact in facts.items() if fact]


def value_tables(component: Component) -> list[Table]:
    """The values, numbered from 1, and the sources that they point to."""
    sources = {source: at for at, source in enumerate(dict.fromkeys(map(_source, component.values)), 1)}
    rows: list[list[Entry]] = [
        [
            number,
            tr(QUANTITIES[value.quantity]),
            _figure(value),
            _assumed(component, value),
            tr(ORIGINS[value.origin]),
            ", ".join(_conditions(value)),
            f"[{sources[_source(value)]}]",
            "; ".join(_remarks(value)),
        ]
        for number, value in enumerate(component.values, 1)
    ]
    headers = [
        "#",
        tr("Quantity"),
        tr("Value"),
        tr("Assumed u"),
        tr("Origin"),
        tr("Holds for"),
        tr("Source"),
        tr("Note"),
    ]
    source_headers = ["#", tr("Original document"), tr("Seen in"), tr("How direct")]
    source_rows: list[list[Entry]] = [[f"[{at}]", *source] for source, at in sources.items()]
    return [
        Table(title=tr("Values"), headers=headers, rows=rows, note=_spread_note(component)),
        Table(title=tr("Sources"), headers=source_headers, rows=source_rows),
    ]


def _assumed(component: Component, value: Value) -> str:
    u = assumed_u(component, value)
    return significant(u, 2) if u else ""


def _spread_note(component: Component) -> str:
    unstated = (value for value in component.values if assumed_u(component, value))
    spreads = (spread_of(component, value) for value in unstated if value.quantity != "roughness_mm")
    bases = "; ".join(dict.fromkeys(spread.basis for spread in spreads if spread))
    return tr("The assumed u is that of the class: {basis}.", basis=bases) if bases else ""


def comparison_table(comparison: Comparison) -> Table:
    headers = [
        tr("Component"),
        tr("Quantity"),
        tr("Origin"),
        tr("Value"),
        tr("Difference, %"),
        tr("Difference, u"),
        tr("Verdict"),
    ]
    rows = [row for item in comparison.components for row in _comparison_rows(item)]
    note = tr(
        "Each verdict is on the first value of its component. ± is one standard uncertainty, u. Values agree "
        "when they differ by less than the 95 % interval; a source that states no u takes "
        "an assumed spread, marked *."
    )
    return Table(title=tr("Comparison"), headers=headers, rows=rows, note=note)


def _comparison_rows(item: ComparedValue) -> Iterator[list[Entry]]:
    quantity = [tr(QUANTITIES[item.quantity]), tr("on {bore:g} mm", bore=item.bore_mm)]
    if item.setting:
        quantity.append(tr("setting {setting}", setting=item.setting))
    if any(other.origin == "correlation" for other in item.against):
        quantity.append(f"Re {significant(round(item.reynolds, -1))}")
    origin = ", ".join(filter(None, (tr(ORIGINS[item.origin]), item.run, item.series)))
    verdict = "" if item.against else item.verdict
    yield [
        item.name or item.id,
        ", ".join(quantity),
        origin,
        Figure(value=item.value, u=item.u),
        "",
        "",
        verdict,
    ]
    for other in item.against:
        origin = tr(ORIGINS[other.origin]) + (
            f" ({local_text(other.variant) or tr('alternative')})" * other.alternative
        )
        origin += " *" * other.u_assumed
        differences = [_signed(other.difference_percent), _signed(other.difference_u)]
        yield ["", "", origin, _counterpart_figure(other), *differences, verdict_words(item.origin, other)]


def _counterpart_figure(other: Counterpart) -> Entry:
    if other.value is None:
        return f"{significant(other.low)} … {significant(other.high)}"
    return Figure(value=other.value, u=other.u)


def _signed(number: float | None) -> str:
    return local_decimal(f"{number:+z.1f}") if number else ""


def _as_given(number: float | None) -> str:
    return "" if number is None else local_decimal(f"{number:.6g}")


def _figure(value: Value) -> str:
    if value.value is not None:
        return with_uncertainty(value.value, value.u) if value.u else _as_given(value.value)
    return value.correlation or f"{_as_given(value.low)} … {_as_given(value.high)}"


def _conditions(value: Value) -> Iterator[str]:
    if value.variant:
        yield local_text(value.variant)
    if value.setting is not None:
        yield tr("setting {setting}", setting=value.setting)
    if value.p_band_k:
        yield f"Xp {_as_given(value.p_band_k)} K"
    if value.flow_l_h is not None:
        yield local_units(f"{_as_given(value.flow_l_h)} L/h")
    if value.speed_rpm:
        yield tr("{speed:g} rpm", speed=value.speed_rpm)
    if value.bore_mm:
        yield tr("on {bore:g} mm", bore=value.bore_mm)
    if value.re_min or value.re_max:
        yield f"Re {significant(value.re_min)} … {significant(value.re_max)}"


def _remarks(value: Value) -> Iterator[str]:
    remarks = (
        (value.synthetic, tr("synthetic")),
        (value.run, tr("run {name}", name=value.run)),
        (value.series, tr("series {name}", name=value.series)),
        (not value.builtin and not value.run, tr("yours")),
        (value.alternative, tr("alternative")),
        (value.includes_pipe, tr("includes pipe")),
        (value.parameters, format_pairs(value.parameters)),
        (value.note, local_text(value.note)),
    )
    return (text for applies, text in remarks if applies)


def _source(value: Value) -> tuple[str, str, str]:
    return local_text(value.cites), local_text(value.source), tr(DIRECTNESS[value.directness])
