"""Warnings that several calculators share."""

from collections.abc import Iterator

import numpy as np

from ..apparatus.setups import fault
from ..core import Problem, tr
from ..physics.friction import LAWS, TURBULENT_LIMIT, is_hydraulically_smooth
from ..physics.pipes import PipeRun

_FASTEST_LIQUID_M_S = 50.0


def out_of_range(where: str, message: str) -> Problem:
    return fault(where, message, "out-of-range")


def speed_warnings(velocity_m_s: float, where: str) -> Iterator[Problem]:
    if velocity_m_s > _FASTEST_LIQUID_M_S:
        message = tr(
            "A velocity of {velocity:.3g} m/s is hardly possible. Check the units.", velocity=velocity_m_s
        )
        yield fault(where, message, "implausible")


def zeta_warnings(reynolds: float) -> Iterator[Problem]:
    if reynolds < TURBULENT_LIMIT:
        message = tr(
            "Re is only {reynolds:.0f}. A ζ stated for turbulent flow is too low here.", reynolds=reynolds
        )
        yield out_of_range("zeta", message)


def friction_warnings(pipe: PipeRun, velocity_m_s: float) -> Iterator[Problem]:
    yield from speed_warnings(velocity_m_s, "bore_mm")
    law, reynolds, roughness = LAWS[pipe.law], pipe.reynolds(velocity_m_s), pipe.roughness_m / pipe.bore_m
    if pipe.zeta:
        yield from zeta_warnings(reynolds)
    if pipe.fixed_factor is not None or reynolds <= law.laminar_limit:
        return
    if reynolds < TURBULENT_LIMIT:
        message = tr(
            "At Re {reynolds:.0f} the flow is transitional, so λ is only an estimate.", reynolds=reynolds
        )
        yield fault("", message, "transitional-flow")
    if reynolds > law.highest_reynolds:
        message = tr(
            "This friction law holds up to Re {limit:,.0f}, not at {reynolds:,.0f}.",
            limit=law.highest_reynolds,
            reynolds=reynolds,
        )
        yield out_of_range("", message)
    state = (np.asarray(number) for number in (reynolds, roughness, pipe.factor(velocity_m_s)))
    if law.smooth_only and not is_hydraulically_smooth(*state):
        yield out_of_range(
            "friction", tr("This law is for smooth pipes, and this pipe is rough. Use colebrook.")
        )
    if roughness > law.highest_relative_roughness:
        message = tr(
            "The roughness is above {limit:.0%} of the bore, outside the friction law's range.",
            limit=law.highest_relative_roughness,
        )
        yield out_of_range("roughness_mm", message)
