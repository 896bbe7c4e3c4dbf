"""What is uncertain in a network, by how much, and the network with those errors put in.

A stated uncertainty is used as it stands, and values of one laboratory run are correlated through the errors
that they name. Every other value takes the spread of its class. Half of that variance is common to all parts
of one type. The other half is each piece's own for valves and for numbers in the file, since they differ
piece by piece; for the rest it is common to the whole class, since one table or law stands behind them all.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from ...catalogue import Value
from ...catalogue.spreads import Spread, SpreadClass, class_spread, spread_of
from ...core import MM, tr
from ...physics.arrays import Floats, Ints
from ..assembly.arrays import Usage
from ..model.installation import Installation
from ..solver.laws import PIPE_LAW, Laws, as_column, magnitude
from ..solver.system import System
from .solution import Solution

ErrorKey = tuple[object, str]
Target = Literal["zeta", "loss", "friction", "roughness", "law", "flow-limit", "head"]

_PIECE_BY_PIECE: tuple[SpreadClass, ...] = ("valve", "given", "flow_limit")
_NO_LOSSES: tuple[SpreadClass, ...] = ("flow_limit", "pump_head", "pump_draw")
_SELF_CORRECTING = ("dp_control", "mixer")  # laws of valves that move until their set point is met
_HALF = 0.5
_LEAST_SHARE = 0.01  # of its value, that a loss keeps in the far tail of its distribution


class Doubt(NamedTuple):
    """The error of one value, with an entry for each place where the value stands."""

    id: str
    name: str
    target: Target
    share: float  # one standard uncertainty, as a share of the value (stated) or of the loss (assumed)
    links: Ints
    drop_pa: Floats  # the further drop that one standard uncertainty causes
    weights: dict[ErrorKey, float]  # on independent errors; with `own`, their squares sum to 1
    own: float = 0.0  # the weight of an error that each place has to itself
    value: Value | None = None  # where the uncertainty is stated
    spread: Spread | None = None  # where it is assumed


def assumed(installation: Installation, spread: Spread) -> Spread:
    """The built-in spread, unless the file gives one for its class or for all losses."""
    percent = getattr(installation.spreads, f"{spread.group}_percent", None)
    if percent is None and installation.unstated_u_percent is not None:
        percent = 0.0 if spread.group in _NO_LOSSES else installation.unstated_u_percent
    return spread if percent is None else Spread(spread.group, percent / 100, from_file=True)


def spread_for(installation: Installation, usage: Usage) -> Spread | None:
    """None where an uncertainty is stated, or where a regulator makes up for any error."""
    basis = usage.basis
    if (usage.value and usage.value.u is not None) or basis.law in _SELF_CORRECTING:
        return None
    group: SpreadClass = "fitting" if basis.quantity == "zeta" else "given"
    if basis.law == "flow_limit":
        group = "flow_limit"
    elif basis.quantity in ("roughness_mm", "friction_factor") or basis.law == PIPE_LAW:
        group = "pipe"
    known = basis.choice and spread_of(basis.choice.component, basis.choice.value)
    return assumed(installation, known or class_spread(group))


def doubts_of(solution: Solution) -> list[Doubt]:
    network = solution.network
    doubts = []
    # A valve has one assumed error, whatever its setting.
    alike: dict[tuple[str, Spread], list[Usage]] = {}
    for number, usage in enumerate(network.terms.usages):
        if usage.value and usage.value.u:
            doubts.append(_stated(solution, number, usage, usage.value))
        elif (spread := spread_for(network.installation, usage)) and spread.share:
            alike.setdefault((usage.basis.id, spread), []).append(usage)
    doubts += [_of_class(solution, usages, spread) for (_, spread), usages in alike.items()]
    return [*doubts, *_of_lengths(solution), *_of_pumps(solution)]


def perturbed(solution: Solution, doubts: Sequence[Doubt], errors: Sequence[Floats]) -> System:
    """With each doubt's errors, in standard uncertainties: one row a place, and one column a variant."""
    network, laws = solution.network, solution.network.system.laws
    resistance, roughness = np.zeros((2, len(network.links), errors[0].shape[1]))
    friction, own, speed = np.ones((3, *resistance.shape))
    square = solution.flow_m3_s * magnitude(solution.flow_m3_s)
    square[square == 0] = np.inf
    for doubt, error in zip(doubts, errors, strict=True):
        links, per_square = doubt.links, (doubt.drop_pa / square[doubt.links])[:, None]
        if doubt.target == "zeta":
            np.add.at(resistance, links, per_square * error)
        elif doubt.target == "roughness":
            roughness[links] += doubt.share * MM / network.ducts.diameter_m[links, None] * error
        elif doubt.target == "loss":
            np.add.at(resistance, links, per_square * _loss_errors(doubt, error))
        elif doubt.target in ("friction", "law"):
            (own if doubt.target == "law" else friction)[links] *= _ratio(doubt, error)
        elif doubt.target == "flow-limit":
            laws = _with_limits(laws, doubt, error)
        else:
            speed[links] = _speeds(solution, doubt, error)
    laws = laws.with_resistance(np.arange(len(resistance)), resistance).with_roughness(roughness)
    return network.system.with_laws(laws.scaled(friction=friction, own=own, speed=speed))


def _ratio(doubt: Doubt, error: Floats) -> Floats:
    return np.maximum(1 + doubt.share * error, _LEAST_SHARE)


def _loss_errors(doubt: Doubt, error: Floats) -> Floats:
    """The errors that would give the same loss if it were linear in them. A loss goes with Kv⁻²."""
    power = -2.0 if doubt.value and doubt.value.quantity == "kv" else 1.0
    return np.asarray((_ratio(doubt, error) ** power - 1) / (power * doubt.share))


def _with_limits(laws: Laws, doubt: Doubt, error: Floats) -> Laws:
    law = laws.own[doubt.id]
    *others, limit_m3_s = law.numbers
    ratio = _ratio(doubt, error)[np.searchsorted(doubt.links, law.links)]
    return laws.with_own({doubt.id: law._replace(numbers=(*others, limit_m3_s * ratio))})


def _speeds(solution: Solution, doubt: Doubt, error: Floats) -> Floats:
    """Those that take this much off the head at the duty. By the affinity laws, dH = (2H − Q·H′) dn/n."""
    flow = solution.state.flow_m3_s
    rise_pa, slope = solution.system.laws.rise(flow)
    per_speed_pa = np.maximum(2 * rise_pa - flow * slope, rise_pa)[doubt.links]
    return np.sqrt(np.maximum(1 - 2 * doubt.drop_pa[:, None] * error / per_speed_pa, _LEAST_SHARE))


def _stated(solution: Solution, number: int, usage: Usage, value: Value) -> Doubt:
    terms, u = solution.network.terms, value.u or 0.0
    weights: dict[ErrorKey, float] = {(number, ""): 1.0}
    if size := math.hypot(*value.u_parts.values()):
        weights = {(value.run, name): part / size for name, part in value.u_parts.items()}
    links, target = terms.link[usage.terms], _target(solution, usage)
    laws, flow = solution.system.laws, solution.state.flow_m3_s
    share = u / abs(terms.value[usage.terms[0]] or np.inf)
    if value.quantity == "roughness_mm":
        step = 1e-3
        rougher = laws.with_roughness(as_column(step * u * MM / solution.network.ducts.diameter_m))
        drop_pa = (rougher.pipe_drop(flow) - laws.pipe_drop(flow))[links, 0] / step
        target, share = "roughness", u  # in mm, since a smooth pipe's roughness has no share
    elif value.quantity == "zeta" and not usage.basis.law:
        drop_pa = u * laws.part_drop(links, terms.quadratic_per_value[usage.terms], 0.0, solution.flow_m3_s)
        target = "zeta"
    else:
        drop_pa = _drop_pa(solution, usage.terms) * share * (-2 if value.quantity == "kv" else 1)
    return Doubt(usage.basis.id, usage.name, target, share, links, drop_pa, weights, value=value)


def _of_class(solution: Solution, usages: list[Usage], spread: Spread) -> Doubt:
    first, terms = usages[0], np.concatenate([usage.terms for usage in usages])
    id, half = first.basis.id, math.sqrt(_HALF)
    weights: dict[ErrorKey, float] = {(None, id): half}
    own = 0.0
    if solution.network.installation.unstated_u_percent is not None and spread.group not in _NO_LOSSES:
        weights = {(None, id): 1.0}  # one error a type, as that key is documented
    elif spread.group in _PIECE_BY_PIECE:
        own = half
    else:
        weights[Spread, spread.group] = half
    links, drop_pa = solution.network.terms.link[terms], _drop_pa(solution, terms) * spread.share
    target = _target(solution, first)
    return Doubt(id, first.name, target, spread.share, links, drop_pa, weights, own, spread=spread)


def _of_lengths(solution: Solution) -> Iterator[Doubt]:
    """A pipe's friction is in proportion to its length. A floor's coil follows from its area instead."""
    network, half = solution.network, math.sqrt(_HALF)
    spread = assumed(network.installation, class_spread("length"))
    if not (spread.share and network.sections_with("guessed")):
        return
    is_guessed = np.array([bool(link.section.guessed and not link.section.floor) for link in network.links])
    if (terms := np.flatnonzero(network.terms.is_pipe & is_guessed[network.terms.link])).size:
        links, drop_pa = network.terms.link[terms], _drop_pa(solution, terms) * spread.share
        name, weights = tr("Guessed pipe lengths"), dict[ErrorKey, float]({(None, "length"): half})
        yield Doubt("length", name, "friction", spread.share, links, drop_pa, weights, half, spread=spread)


def _of_pumps(solution: Solution) -> Iterator[Doubt]:
    spread = assumed(solution.network.installation, class_spread("pump_head"))
    by_type: dict[str, list[int]] = {}
    for link, drive in solution.network.contents.drives.items():
        if (
            spread.share
            and drive.pump.id
            and solution.rise_pa[link] > 0
            and not solution.system.imposed[link]
        ):
            by_type.setdefault(drive.pump.id, []).append(link)
    for id, links in by_type.items():
        name, drop_pa = (
            solution.network.contents.components[id].trade_name,
            spread.share * solution.rise_pa[links],
        )
        yield Doubt(
            id, name, "head", spread.share, np.array(links), drop_pa, {(None, id): 1.0}, spread=spread
        )


def _target(solution: Solution, usage: Usage) -> Target:
    basis = usage.basis
    if basis.law == "flow_limit":
        return "flow-limit"
    if basis.law and basis.quantity != "zeta":
        return "friction" if basis.law == PIPE_LAW else "law"
    return "friction" if solution.network.terms.is_pipe[usage.terms[0]] else "loss"


def _drop_pa(solution: Solution, terms: Ints) -> Floats:
    along = np.sign(solution.flow_m3_s[solution.network.terms.link[terms]])
    return np.asarray(solution.term_loss_pa[terms] * along)
