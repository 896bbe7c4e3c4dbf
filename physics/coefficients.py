"""One local loss in its four spellings: ζ, Kv, Cv and equivalent length. Kv is in m³/s here."""

from .arrays import Real, square_root
from .flow import circle_area_m2

_KV_DROP_PA = 1e5
_KV_DENSITY_KG_M3 = 1000.0
_PSI_PA = 6894.757293168
_US_GALLON_A_MINUTE_M3_S = 3.785411784e-3 / 60
_KV_OF_UNIT_CV_M3_S: float = _US_GALLON_A_MINUTE_M3_S * (_KV_DROP_PA / _PSI_PA) ** 0.5


def zeta_resistance(zeta: Real, area_m2: Real | float, density_kg_m3: float) -> Real:
    """r = ζρ/(2A²), in Δp = rQ².

    Range: A is the area that ζ refers to; ζ is constant in turbulent flow only.
    Source: derived from the definition of ζ, Δp = ζρv²/2.

    >>> zeta_resistance(2.0, 0.5, 1000.0)
    4000.0
    """
    return zeta * density_kg_m3 / (2 * area_m2**2)


def kv_resistance(kv_m3_s: Real, density_kg_m3: float) -> Real:
    """r = (1 bar)(ρ/1000)/Kv², in Δp = rQ².

    Range: Kv > 0; a liquid in turbulent flow, without cavitation.
    Source: the definition of Kv, Δp [bar] = (ρ/1000)(Q/Kv)².

    >>> kv_resistance(0.5, 1000.0)
    400000.0
    """
    return _KV_DROP_PA * density_kg_m3 / _KV_DENSITY_KG_M3 / kv_m3_s**2


def kv_for_drop_m3_s(flow_m3_s: Real, drop_pa: Real, density_kg_m3: float) -> Real:
    """Kv = Q√((ρ/1000)(1 bar)/Δp): the Kv that loses this pressure at this flow.

    Range: Δp > 0; a liquid in turbulent flow, without cavitation.
    Source: the definition of Kv.

    >>> kv_for_drop_m3_s(1e-4, 25e3, 1000.0)
    0.0002
    """
    return flow_m3_s * square_root(kv_resistance(1.0, density_kg_m3) / drop_pa)


def zeta_from_kv(kv_m3_s: Real, bore_m: Real | float) -> Real:
    """ζ = 2Δp (A/Kv)²/ρ, at 1 bar and 1000 kg/m³, referred to the velocity in this bore.

    Range: Kv > 0; a liquid in turbulent flow, without cavitation.
    Source: derived from the definitions of Kv and ζ. The example is Crane TP-410M's 7.2, quoted second-hand.

    >>> round(zeta_from_kv(500 / 3600, 0.154), 1)
    3.6
    """
    return kv_resistance(kv_m3_s, 1.0) / zeta_resistance(1.0, 1.0, 1.0) * circle_area_m2(1.0) ** 2 * bore_m**4


def kv_from_zeta_m3_s(zeta: Real, bore_m: Real | float) -> Real:
    """Kv = A√(2Δp/(ζρ)), at 1 bar and 1000 kg/m³, with A the area of the bore that ζ refers to.

    Range: ζ > 0; a liquid in turbulent flow, without cavitation.
    Source: derived from the definitions of Kv and ζ.

    >>> round(kv_from_zeta_m3_s(2.0, 0.1), 5)  # 10 m/s through 78.54 cm²
    0.07854
    """
    return square_root(zeta_from_kv(1.0, 1.0) * bore_m**4 / zeta)


def cv_from_kv(kv_m3_s: Real) -> Real:
    """Cv = 1.156 Kv [m³/h], in US gallons a minute at 1 psi.

    Range: any Kv.
    Source: the definitions of the units. The example is that of `fluids.Kv_to_Cv`.

    >>> round(cv_from_kv(2 / 3600), 4)
    2.3122
    """
    return kv_m3_s / _KV_OF_UNIT_CV_M3_S


def kv_from_cv_m3_s(cv: Real) -> Real:
    """Kv [m³/h] = 0.865 Cv.

    Range: any Cv.
    Source: the definitions of the units. The example is that of `fluids.Cv_to_Kv`.

    >>> round(3600 * kv_from_cv_m3_s(2.312), 4)
    1.9998
    """
    return cv * _KV_OF_UNIT_CV_M3_S


def zeta_on_bore(zeta: Real, from_bore_m: float, to_bore_m: float) -> Real:
    """ζ₂ = ζ₁(d₂/d₁)⁴: the same loss, referred to the velocity in another bore.

    Range: constant density.
    Source: derived from the definition of ζ and continuity.

    >>> zeta_on_bore(1.5, 0.01, 0.02)
    24.0
    """
    return zeta * (to_bore_m / from_bore_m) ** 4


def zeta_of_length(length_m: Real, bore_m: Real | float, friction_factor: Real | float) -> Real:
    """ζ = λL/D, of a straight pipe.

    Range: developed flow in a full pipe; λ is Darcy's.
    Source: the Darcy–Weisbach equation, which defines λ.

    >>> round(zeta_of_length(0.8, 0.016, 0.03), 6)
    1.5
    """
    return friction_factor * length_m / bore_m
