"""Inputs, formulas and curves that an experiment and its calculator both show."""

from collections.abc import Mapping

import numpy as np
from pydantic import BaseModel

from ..core import tr
from ..core.presentation import Entry, Figure, Formula, Table, Trace, formula, line
from ..physics.bench.channels import Section
from ..physics.bench.outflow import ideal_velocity_m_s
from ..physics.bench.surge import Surge
from ..physics.constants import GRAVITY_M_S2
from .choices import CHOICES
from .worked import needed_digits, worked

_ENERGY_STEPS = 80


def as_given(value: float) -> Figure:
    """A number that a user typed, with no zeros added."""
    return Figure(value=value, digits=needed_digits(value, 6))


def inputs_table(model: type[BaseModel], values: Mapping[str, object], u: Mapping[str, float]) -> Table:
    rows: list[list[Entry]] = [
        [
            tr(field.title or name),
            _input_text(values[name]) + (f" ± {as_given(u[name])}" if u.get(name) else ""),
        ]
        for name, field in model.model_fields.items()
        if values.get(name) not in (None, [], ())
    ]
    return Table(title=tr("Input data"), headers=[tr("Item"), tr("Value")], rows=rows)


def _input_text(value: object) -> str:
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if isinstance(value, int | float):
        return str(as_given(value))
    if isinstance(value, list | tuple):
        return "; ".join(map(_input_text, value))
    return tr(CHOICES[value]) if isinstance(value, str) and value in CHOICES else str(value)


def colebrook_law() -> str:
    return worked("1/√λ = −2 log₁₀(k/({} D) + {}/(Re √λ))", 3.7, 2.51)


def cavitation_caveat() -> str:
    return tr("Eddies and dissolved air start cavitation sooner than the mean pressure shows. Keep a margin.")


def similarity_formula(head_m: float) -> Formula:
    return formula(
        tr("Similarity numbers"),
        "Re = vd/ν;  Fr = v/√(gd);  We = ρv²d/σ",
        worked("v = √(2gH) = √(2 · {} · {}) = {} m/s", GRAVITY_M_S2, head_m, ideal_velocity_m_s(head_m)),
        ("σ", tr("surface tension"), "N/m"),
    )


def draining_formula(ideal_time_s: float, mu: float) -> Formula:
    return formula(
        tr("Draining time"),
        "t = ∫A(h) dh/(μa√(2gh))",
        worked("t = {}/{} = {} s", ideal_time_s, mu, ideal_time_s / mu),
        ("A(h)", tr("cross-section of the tank; if constant, t = 2A(√H₁ − √H₂)/(μa√(2g))"), "m²"),
        ("a", tr("area of the outlet"), "m²"),
        ("h", tr("level above the outlet"), "m"),
    )


def critical_flow_formula(
    upstream_pa: float, vapour_pa: float, resistance: float, flow_m3_s: float
) -> Formula:
    return formula(
        tr("Critical flow"),
        "Q = √((p₁ − pᵥ)/R)",
        worked("Q = √(({} − {})/{}) = {} m³/s", upstream_pa, vapour_pa, resistance, flow_m3_s),
        ("p₁", tr("absolute pressure upstream"), "Pa"),
        ("pᵥ", tr("vapour pressure"), "Pa"),
    )


def surge_formulas(surge: Surge) -> list[Formula]:
    sizes = surge.tank_bore_m, surge.bore_m, surge.length_m, GRAVITY_M_S2, surge.period_s
    return [
        formula(
            tr("Level in the surge tank"),
            "dv/dt = −(g/L)·(y + (λL/d + Σζ)·v|v|/2g);  dy/dt = (vA − Q)/Aₜ",
            worked(
                "λL/d + Σζ = {};  y(0) = {} m", surge.total_zeta, surge.steady_level_m(surge.flow_before_m3_s)
            ),
            ("y", tr("level above the reservoir's"), "m"),
            ("Q", tr("flow drawn after the change"), "m³/s"),
            ("A, Aₜ", tr("cross-sections of the pipe and the tank"), "m²"),
        ),
        formula(
            tr("Without friction"),
            "T = 2π·(Dₜ/d)·√(L/g);  |y| ≤ Δv·(d/Dₜ)·√(L/g)",
            worked("T = 2π · ({}/{}) · √({}/{}) = {} s;  |y| ≤ {} m", *sizes, surge.amplitude_m),
        ),
    ]


def channel_formulas(section: Section, flow_m3_s: float, depth_m: float) -> list[Formula]:
    area_m2, width_m = section.area_m2(depth_m), section.surface_width_m(depth_m)
    froude, energy_m = section.froude(flow_m3_s, depth_m), section.energy_m(flow_m3_s, depth_m)
    return [
        formula(
            tr("Froude number; 1 at the critical depth"),
            "Fr = √(Q²B/(gA³))",
            worked("Fr = √({}² · {}/({} · {}³)) = {}", flow_m3_s, width_m, GRAVITY_M_S2, area_m2, froude),
            ("A", tr("wetted area"), "m²"),
            ("B", tr("width of the surface"), "m"),
        ),
        formula(
            tr("Specific energy"),
            "E = h + v²/2g",
            worked("E = {} + {}²/(2 · {}) = {} m", depth_m, flow_m3_s / area_m2, GRAVITY_M_S2, energy_m),
        ),
    ]


def energy_curve(label: str, section: Section, flow_m3_s: float, depths_m: list[float]) -> Trace:
    """E against h, on both sides of the critical depth and past these depths."""
    critical_m = section.critical_depth_m(flow_m3_s)
    low_m = min(0.5 * critical_m, 0.95 * min(depths_m, default=critical_m))
    high_m = min(max(3 * critical_m, 1.2 * max(depths_m, default=0.0)), section.deepest_m)
    depths = np.geomspace(low_m, high_m, _ENERGY_STEPS).tolist()
    return line(label, depths, [section.energy_m(flow_m3_s, depth) for depth in depths])
