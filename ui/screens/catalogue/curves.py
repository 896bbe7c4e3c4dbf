"""A valve's Kv against its setting, or a pump's head against its flow, from the values in the catalogue."""

from ....catalogue import Component, Value
from ....core import later, tr
from ....core.presentation import Chart, Figure, points
from ...widgets.fields import typed_number

_LEAST_POINTS = 3
_MOST_CURVES = 6
_PUMP_CURVES = {
    "max": later("at full speed"),
    "part-speed": later("at part speed"),
    "staged": later("fixed stage"),
}


def curves_chart(component: Component) -> Chart | None:
    curves: dict[str, list[tuple[Figure, Figure]]] = {}
    for value in component.values:
        if (x := _abscissa(value)) is not None and value.series is None:
            curves.setdefault(_label(value), []).append(
                (Figure(value=x), Figure(value=value.value, u=value.u))
            )
    traces = [points(label, pairs) for label, pairs in curves.items() if len(pairs) >= _LEAST_POINTS]
    if not traces:
        return None
    title, x_title, y_title = (
        (tr("Head against flow"), "Q, L/h", tr("Head, m"))
        if component.kind == "pump"
        else (tr("Kv against the setting"), tr("Valve setting"), "Kv, m³/h")
    )
    return Chart.of(title, x_title, y_title, traces[-_MOST_CURVES:])


def _abscissa(value: Value) -> float | None:
    if value.quantity == "head_m":
        return value.flow_l_h
    setting = typed_number(value.setting) if value.quantity == "kv" else None
    return None if isinstance(setting, str) else setting


def _label(value: Value) -> str:
    whose = value.run or (tr("built in") if value.builtin else tr("your own"))
    words = [
        tr(_PUMP_CURVES[value.variant]) if value.variant in _PUMP_CURVES else value.variant,
        value.setting if value.quantity == "head_m" else "",
        whose if not (value.variant and value.builtin) else "",
        tr("synthetic") * value.synthetic,
    ]
    return ", ".join(filter(None, words))
