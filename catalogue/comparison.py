"""A measured value beside the reference, the correlation and the typical range, on one bore."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from pydantic import Field

from ..core import (
    Document,
    InputError,
    NotFoundError,
    Problem,
    later,
    listed,
    quoted,
    significant,
    suggestion,
    tr,
)
from ..core.units import M3_H, MM
from ..physics.coverage import coverage_factor
from .model import Component, Directness, Kind, Origin, Quantity, Value
from .spreads import assumed_u
from .storage.store import Catalogue

Verdict = Literal[
    "agrees",
    "higher",
    "lower",
    "within-range",
    "above-range",
    "below-range",
    "close",
    "seems-higher",
    "seems-lower",
]

_CLOSE_SHARE = 0.10
_POINTS_OF_A_RUN = 5
_LOCAL_LOSS = ("zeta", "kv")
_COMPARED = (*_LOCAL_LOSS, "friction_factor", "roughness_mm", "meter_coefficient")
_AGAINST = {
    "reference": later("Reference"),
    "correlation": later("Correlation"),
    "typical": later("Typical range"),
}
VERDICTS: dict[Verdict, str] = {
    "agrees": later("agrees within the uncertainty"),
    "higher": later("higher, beyond the uncertainty"),
    "lower": later("lower, beyond the uncertainty"),
    "within-range": later("within the range"),
    "above-range": later("above the range"),
    "below-range": later("below the range"),
    "close": later("within 10 %; no uncertainty stated"),
    "seems-higher": later("higher; no uncertainty stated"),
    "seems-lower": later("lower; no uncertainty stated"),
}
_JUDGEMENTS: dict[Verdict, str] = {
    **VERDICTS,
    "agrees": later("within the uncertainty"),
    **dict.fromkeys(("higher", "lower"), later("beyond the uncertainty")),
    **dict.fromkeys(("close", "seems-higher", "seems-lower"), later("with no uncertainty stated")),
}


class Basis(NamedTuple):
    """The footing onto which values are brought."""

    bore_mm: float
    reynolds: float


class Counterpart(Document):
    """Another source's figure in the subject's quantity and on its bore, and how the subject differs."""

    origin: Origin
    value: float | None
    low: float | None
    high: float | None
    u: float | None
    u_assumed: bool = Field(False, description="The source states no u, so this is the spread of its class.")
    difference_percent: float | None = Field(description="Of this value, or of the nearer end of this range.")
    difference_u: float | None = Field(description="The difference over the combined standard uncertainty.")
    verdict: Verdict
    alternative: bool
    variant: str
    source: str
    cites: str = ""
    directness: Directness


class ComparedValue(Document):
    """The subject: a measured value or, where a component has none, its reference value."""

    id: str
    name: str
    kind: Kind
    quantity: Quantity
    origin: Origin
    value: float
    u: float | None
    setting: str | None
    run: str | None
    series: str | None
    synthetic: bool
    includes_pipe: bool
    bore_mm: float = Field(description="The bore that every figure here refers to.")
    reynolds: float = Field(description="Where the correlations were worked out.")
    against: list[Counterpart]
    verdict: str = Field(description="The outcome in words.")


class Comparison(Document):
    components: list[ComparedValue]
    warnings: list[Problem]


def compare(
    catalogue: Catalogue,
    ids: Sequence[str] = (),
    run: str | None = None,
    series: str | None = None,
    *,
    bore_mm: float = 16.0,
    reynolds: float = 10_000.0,
    spread_percent: float | None = None,
) -> Comparison:
    """Compare these components, or all that have been measured, in their latest run or in the one named.

    `bore_mm` and `reynolds` stand in where a value states none. Before anything is measured,
    the reference values are held against the other sources. A source that states no uncertainty takes the
    spread of its class, or `spread_percent`.
    """
    if not (1 <= bore_mm <= 5000 and 1 <= reynolds <= 1e8):
        message = tr("Give a bore of 1 to 5000 mm and a Reynolds number of 1 to 10⁸.")
        raise InputError.of("implausible", "", message)
    if spread_percent is not None and not 0 <= spread_percent <= 100:
        raise InputError.of("implausible", "", tr("Give a spread of 0 to 100 %."))
    assumed = Basis(bore_mm, reynolds)
    chosen = [catalogue.get(id) for id in dict.fromkeys(ids)] or measured_here(catalogue)
    _check_choice(chosen, run, series)
    compared = []
    for component in chosen:
        measured = _measured_values(component, run, series)
        if measured or (ids and run is None and series is None):
            compared += compare_values(
                component, measured or _reference_values(component), assumed, spread_percent
            )
    if not chosen:
        for component in catalogue.search():
            if any(value.origin in ("typical", "correlation") for value in component.values):
                compared += compare_values(component, _reference_values(component), assumed, spread_percent)
    compared = [item for item in compared if item.against or item.origin == "measured"]
    return Comparison(components=compared, warnings=list(_warnings(compared, ids)))


def measured_here(catalogue: Catalogue) -> list[Component]:
    """Those with a measurement of the users', which leaves out the published ones."""
    found = catalogue.search(own=True, measured=True)
    return [c for c in found if any(v.origin == "measured" and not v.builtin for v in c.values)]


def compare_values(
    component: Component,
    subjects: Sequence[Value],
    assumed: Basis | None = None,
    spread_percent: float | None = None,
) -> list[ComparedValue]:
    """Hold values, saved or not, against what the component has from other sources."""
    compared = []
    for subject in subjects:
        if subject.value is None or subject.quantity not in _COMPARED:
            continue
        basis = _basis_of(subject, component, assumed or Basis(16.0, 10_000.0))
        others = [other for other in component.values if _is_counterpart(other, subject)]
        against = []
        for other in others:
            other = _with_figure(other, basis, component)
            spread_u = assumed_u(component, other, spread_percent)
            other = other.model_copy(update={"u": spread_u or other.u})
            if converted := _expressed(other, subject.quantity, basis):
                against.append(_counterpart(subject.value, subject, converted, u_assumed=bool(spread_u)))
        fields = subject.model_dump(include=set(ComparedValue.model_fields)) | basis._asdict()
        named = {"id": component.id, "name": component.local_name, "kind": component.kind}
        compared.append(
            ComparedValue(**fields, **named, against=against, verdict=_in_words(subject.origin, against))
        )
    return compared


def _check_choice(components: Sequence[Component], run: str | None, series: str | None) -> None:
    values = [value for component in components for value in component.values if value.run]
    runs = list(dict.fromkeys(value.run or "" for value in values))
    if run is not None and run not in runs:
        message = tr("No value here comes from a run {name}.", name=quoted(run)) + suggestion(run, runs)
        raise NotFoundError.of("unknown-run", "", message)
    known = list(dict.fromkeys(v.series for v in values if v.series and run in (None, v.run)))
    if series is not None and series not in known:
        message = tr(
            "There is no series {name}. Saved series: {names}.",
            name=quoted(series),
            names=listed(known) or "–",
        )
        raise NotFoundError.of("unknown-series", "", message)


def _measured_values(component: Component, run: str | None, series: str | None) -> list[Value]:
    values = [value for value in component.values if value.origin == "measured" and value.series == series]
    values = [value for value in values if not value.builtin] or values
    if run is not None:
        return [value for value in values if value.run == run]
    # A valve's characteristic does not supersede its open ζ from another run.
    latest = {(v.quantity, v.setting is None): v.run for v in values if v.run}
    return [v for v in values if v.run is None or v.run == latest[v.quantity, v.setting is None]]


def _reference_values(component: Component) -> list[Value]:
    return [value for value in component.values if value.origin == "reference" and not value.alternative]


def _is_counterpart(other: Value, subject: Value) -> bool:
    alike = other.quantity == subject.quantity or {other.quantity, subject.quantity} == set(_LOCAL_LOSS)
    same_setting = _setting(other) == _setting(subject)
    return alike and same_setting and other.origin != "measured" and other is not subject


def _setting(value: Value) -> float | str | None:
    try:
        return float(value.setting or "")
    except ValueError:
        return value.setting


def _basis_of(value: Value, component: Component, assumed: Basis) -> Basis:
    """The bore and the Reynolds number that a value holds for."""
    bore_mm = value.bore_mm or component.bore_mm or assumed.bore_mm
    if not value.re_max:
        return Basis(bore_mm, max(value.re_min or 0, assumed.reynolds))
    # A line fitted to loss against v² weighs each point by v⁴, so it stands for the top of its range.
    low, high = max(value.re_min or value.re_max, 1.0), max(value.re_max, 1.0)
    points = [low + (high - low) * step / (_POINTS_OF_A_RUN - 1) for step in range(_POINTS_OF_A_RUN)]
    return Basis(bore_mm, sum(re**5 for re in points) / sum(re**4 for re in points))


def _with_figure(value: Value, basis: Basis, component: Component) -> Value:
    if value.value is None and value.correlation:
        return value.model_copy(update={"value": _worked_out(value, value.correlation, basis, component)})
    return value


def _expressed(value: Value, quantity: Quantity, basis: Basis) -> Value | None:
    """The value as `quantity` on the basis, or None where it has no such form, as Kv 0 has no ζ."""
    figures = {
        name: figure for name in ("value", "low", "high") if (figure := getattr(value, name)) is not None
    }
    changes_form = value.quantity != quantity
    if not figures or (changes_form and min(figures.values()) < 1e-12):
        return None
    update = {name: _converted(figure, value, quantity, basis) for name, figure in figures.items()}
    if changes_form and "low" in update:
        update["low"], update["high"] = update["high"], update["low"]
    if value.u and changes_form:
        # ζ goes with Kv⁻², and so does its relative uncertainty.
        power = 2 if quantity == "zeta" else 0.5
        update["u"] = power * value.u * update["value"] / value.value if value.value else 0.0
    elif value.u:
        update["u"] = _converted(value.u, value, quantity, basis)
    return value.model_copy(update=update)


def _converted(figure: float, value: Value, quantity: Quantity, basis: Basis) -> float:
    from ..physics.coefficients import kv_from_zeta_m3_s, zeta_from_kv, zeta_on_bore

    own_bore_m, bore_m = (value.bore_mm or basis.bore_mm) * MM, basis.bore_mm * MM
    if value.quantity == "zeta" and quantity == "zeta":
        return zeta_on_bore(figure, own_bore_m, bore_m)
    if value.quantity == "zeta":
        return kv_from_zeta_m3_s(figure, own_bore_m) / M3_H
    return zeta_from_kv(figure * M3_H, bore_m) if quantity == "zeta" else figure


def _worked_out(value: Value, correlation: str, basis: Basis, component: Component) -> float | None:
    from ..physics.fittings import local_loss
    from ..physics.friction import friction_factor

    bore_mm = value.bore_mm or basis.bore_mm
    reynolds = basis.reynolds * basis.bore_mm / bore_mm
    if correlation == "colebrook":
        stated = [v for v in component.values if v.quantity == "roughness_mm" and v.origin != "measured"]
        roughness_mm = next((v.value for v in stated if v.value is not None and not v.alternative), None)
        if roughness_mm is None or roughness_mm > bore_mm / 2:
            return None
        return float(friction_factor(reynolds, roughness_mm / bore_mm))
    loss = local_loss(correlation, bore_mm * MM, value.parameters)
    return loss.zeta + loss.laminar / reynolds


def _counterpart(value: float, subject: Value, other: Value, *, u_assumed: bool) -> Counterpart:
    is_range = other.value is None
    if other.value is not None:
        nearest = other.value
    else:
        assert other.low is not None and other.high is not None
        nearest = min(max(value, other.low), other.high)
    difference = value - nearest
    u = math.hypot(subject.u or 0.0, other.u or 0.0)
    verdict: Verdict
    if is_range and difference == 0:
        verdict = "within-range"
    elif u and abs(difference) <= u * coverage_factor((v.u or 0.0, v.dof) for v in (subject, other)):
        verdict = "agrees"
    elif is_range:
        verdict = "above-range" if difference > 0 else "below-range"
    elif u:
        verdict = "higher" if difference > 0 else "lower"
    elif abs(difference) <= _CLOSE_SHARE * abs(nearest):
        verdict = "close"
    else:
        verdict = "seems-higher" if difference > 0 else "seems-lower"
    return Counterpart(
        **other.model_dump(include=set(Counterpart.model_fields)),
        u_assumed=u_assumed,
        difference_percent=_ratio(100 * difference, abs(nearest)),
        difference_u=_ratio(difference, u),
        verdict=verdict,
    )


def _ratio(numerator: float, denominator: float) -> float | None:
    return numerator / denominator if denominator > 1e-100 else None


def verdict_words(origin: Origin, other: Counterpart) -> str:
    """How the subject, which is of this origin, stands to the other value."""
    percent = other.difference_percent
    if not percent:
        return tr(VERDICTS[other.verdict])
    subject = tr("measured value") if origin == "measured" else tr("reference value")
    size = significant(abs(percent), 2)
    if percent > 0:
        difference = tr("the {subject} is {size} % higher", subject=subject, size=size)
    else:
        difference = tr("the {subject} is {size} % lower", subject=subject, size=size)
    judgement = _JUDGEMENTS[other.verdict]
    if other.u_assumed and other.verdict == "agrees":
        judgement = later("within the assumed spread")
    return f"{difference}, {tr(judgement)}"


def _in_words(origin: Origin, against: Sequence[Counterpart]) -> str:
    chief = [other for other in against if not other.alternative] or against
    sentences = [f"{tr(_AGAINST[other.origin])}: {verdict_words(origin, other)}." for other in chief]
    return " ".join(sentences) or tr("The catalogue has nothing to compare it with.")


def _warnings(compared: Sequence[ComparedValue], ids: Sequence[str]) -> Iterator[Problem]:
    if any(item.origin != "measured" for item in compared):
        message = tr(
            "Where nothing is measured yet, the reference value is held against the other sources. "
            "Save a laboratory run to compare your own."
        )
        yield Problem(code="not-measured", where="", message=message)
    if left_out := [id for id in ids if id not in {item.id for item in compared}]:
        message = tr("There are no two values to compare.")
        yield Problem(code="nothing-to-compare", where=listed(left_out), message=message)
    for run in dict.fromkeys(item.run for item in compared if item.synthetic):
        message = tr("These values come from synthetic readings, not from a rig.")
        yield Problem(code="synthetic", where=quoted(run) if run else "", message=message)
    if with_pipe := list(dict.fromkeys(item.id for item in compared if item.includes_pipe)):
        message = tr("The measured ζ includes the pipe between the taps, so it reads high.")
        yield Problem(code="includes-pipe", where=listed(with_pipe), message=message)
