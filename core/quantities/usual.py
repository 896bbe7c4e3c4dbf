"""The usual range of each quantity, and the unit that a value outside it was probably meant in.

The ranges are our own estimates for the heating of buildings. They are wide, since their one job is to catch
a slip of unit; the hard limits stand with each key.
"""

import math
from functools import lru_cache
from typing import NamedTuple

from ..language import later, tr
from .conversion import converted, split_key


class Usual(NamedTuple):
    low: float
    high: float
    slips: tuple[str, ...] = ()  # units that it gets typed in by mistake, the likeliest first
    typical: float = 0.0  # where it settles which of them was meant

    def holds(self, number: float) -> bool:
        return number == 0 or self.low <= number <= self.high


_SHARE = later("a share of 1")
_HUNDREDTHS = later("grosze or cents")
_MEGAWATT_HOUR = later("a price for 1 MWh")
_OTHER_SLIPS = {_SHARE: 100, _HUNDREDTHS: 0.01, _MEGAWATT_HOUR: 0.001}

_SHORT, _FINE, _FLOW, _HOT = ("mm", "cm"), ("m", "cm"), ("m³/h", "L/s"), ("°F", "K")

# By 'parent.key', else by key, else by the key's ending, which starts with an underscore.
_RANGES = {
    "length_m": Usual(0.001, 200, _SHORT),
    "radiator.length_m lengths_m max_length_m": Usual(0.2, 6, _SHORT),
    "elevation_m": Usual(-100, 2500, _SHORT),
    "height_m": Usual(1, 20, _SHORT),
    "spacing_m": Usual(0.04, 0.5, _SHORT),
    "cover_m": Usual(0.005, 0.2, _SHORT),
    "outer_wall_m": Usual(0.2, 150, _SHORT),
    "head_m": Usual(0.01, 25, ("kPa", "Pa")),
    "_m": Usual(-1000, 1000, _SHORT),
    "bore_mm other_bore_mm outer_diameter_mm least_bore_mm": Usual(4, 2000, _FINE),
    "roughness_mm": Usual(0.0005, 10, ("m", "µm")),
    "radiator.height_mm radiators.height_mm max_height_mm": Usual(140, 2500, _FINE),
    "thickness_mm": Usual(3, 200, _FINE),
    "_mm": Usual(1, 10_000, _FINE),
    "_mm2": Usual(10, 4e6, ("m²", "cm²")),
    "_m2": Usual(0.05, 2000, ("cm²", "mm²")),
    "_m3": Usual(1, 20_000, ("L",)),
    "_l": Usual(0.1, 100_000, ("m³",)),
    "load_w rated_w": Usual(30, 5e6, ("kW",)),
    "_w": Usual(1, 5e6, ("kW",)),
    "flow_l_h at_l_h set_flow_l_h least_flow_l_h": Usual(10, 5e6, _FLOW),
    "draw_l_h": Usual(-5e6, 5e6),
    "_l_h": Usual(3, 5e6, _FLOW),
    "_kg_h": Usual(3, 5e6, ("kg/s",)),
    "kv kvs": Usual(0.005, 400, ("L/h",)),
    "pressure_kpa": Usual(10, 2500, ("bar", "Pa")),
    "vapour_pressure_kpa": Usual(0.01, 2500, ("Pa",)),
    "head_kpa": Usual(1, 250, ("bar", "Pa")),
    "set_kpa opens_kpa least_kpa noise_kpa": Usual(2, 150, ("bar", "mbar", "Pa")),
    "_kpa kpa": Usual(0.01, 300, ("Pa", "mbar")),
    "_bar": Usual(0.3, 16, ("kPa", "MPa")),
    "_pa_m": Usual(10, 5000, ("kPa/m",)),
    "_m_s": Usual(0.1, 6, ("cm/s",)),
    "supply_c return_c temperature_c highest_c": Usual(-40, 130, _HOT),
    "room_c": Usual(0, 35, _HOT),
    "ambient_c below_c beyond_c fill_c": Usual(-35, 45, _HOT),
    "outdoor_c": Usual(-50, 10, _HOT),
    "heating_limit_c": Usual(5, 22, _HOT),
    "_c": Usual(-50, 130, _HOT),
    "_kg_m3": Usual(0.5, 14_000, ("g/cm³",)),
    "fluid.density_kg_m3": Usual(500, 14_000, ("g/cm³",)),
    "_pa_s": Usual(1e-5, 0.25, ("mPa·s",)),
    "_j_kg_k": Usual(800, 5000, ("kJ/(kg·K)",)),
    "u_w_m2k": Usual(0.05, 7),
    "thermal_bridge_w_m2k": Usual(0.001, 0.5),
    "_w_m2k": Usual(0.001, 20),
    "_w_m2": Usual(1, 500),
    "l_h_per_kpa": Usual(1, 1e5),
    "_k": Usual(0.1, 60),
    "_w_m_k": Usual(0.01, 4),
    "_m2k_w": Usual(0.001, 12),
    "covering_m2k_w": Usual(0.001, 0.3),
    "air_changes_per_h": Usual(0.05, 10, ("%",)),
    "_rpm": Usual(300, 10_000),
    "re_min re_max": Usual(100, 1e8),
    "hours_per_year": Usual(100, 8784, ("d",)),
    "price_per_kwh": Usual(0.01, 5, (_HUNDREDTHS, _MEGAWATT_HOUR), typical=0.7),
    "efficiency": Usual(0.02, 1.2, ("%",)),
    "source.efficiency": Usual(0.4, 7, ("%",)),
    "_fraction _authority speed heat_recovery emissivity": Usual(0.01, 2, ("%",)),
    "discount_percent": Usual(0.2, 30, (_SHARE,)),
    "flow_tolerance_percent unstated_u_percent": Usual(0.6, 90, (_SHARE,)),
    "friction_factor": Usual(0.005, 1),
    "hazen_williams_c": Usual(20, 200),
    "manning_n": Usual(0.005, 0.1),
    "zeta": Usual(-10, 1e5),
}
_BY_NAME = {name: usual for names, usual in _RANGES.items() for name in names.split()}
# The usual price is known only in currencies of about this size.
PRICED_CURRENCIES = ("PLN", "EUR", "USD", "GBP", "CHF")


@lru_cache(maxsize=1024)
def usual_range(key: str, parent: str = "") -> Usual | None:
    stem, unit = split_key(key)
    ending = key.removeprefix(stem) if unit and stem != key else "_" + key.rpartition("_")[2] * bool(unit)
    return next((_BY_NAME[name] for name in (f"{parent}.{key}", key, ending) if name in _BY_NAME), None)


def slip_advice(number: float, key: str, usual: Usual) -> str:
    """' Was kW meant? Then write 1200.', or nothing where no other unit gives a usual value."""
    meant = {slip: _as_meant(number, slip, key) for slip in usual.slips}
    likely = {slip: value for slip, value in meant.items() if value and usual.holds(value)}
    if not likely:
        return ""
    slip = next(iter(likely))
    if usual.typical:
        slip = min(likely, key=lambda slip: abs(math.log(likely[slip] / usual.typical)))
    unit = tr(slip) if slip in _OTHER_SLIPS else slip
    return " " + tr("If it is in {unit}, write {value:.6g}.", unit=unit, value=likely[slip])


def unusual(number: float, key: str, usual: Usual) -> str:
    """What to say of a number outside its usual range."""
    unit = own.symbol if (own := split_key(key)[1]) else ""
    message = tr(
        "{value:.6g}{unit} is outside the usual {low:,.10g} to {high:,.10g}{unit}.",
        value=number,
        unit=f" {unit}" * bool(unit),
        low=usual.low,
        high=usual.high,
    )
    return message + (slip_advice(number, key, usual) or " " + tr("Check it, and its unit."))


def _as_meant(number: float, slip: str, key: str) -> float | None:
    if slip in _OTHER_SLIPS:
        return number * _OTHER_SLIPS[slip]
    if key == "head_m":  # as a column of cold water
        return float(f"{(converted(number, slip, 'pa') or 0) / (converted(1, 'mH2O', 'pa') or 1):.3g}")
    return converted(number, slip, key)
