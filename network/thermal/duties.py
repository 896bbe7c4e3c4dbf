"""From what the file says of each terminal to its share of a room's load, and its design flow."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...physics.heating.radiators import cooling_k, needed_mean_k
from .emitters import Emitter

USUAL_FLOOR_DROP_K = 5.0
LEAST_FLOOR_DROP_K = 3.0  # below it, more flow adds next to no heat
CLOSE_ENOUGH = 0.99  # of a load

# An emitter that the others leave nothing to do still gets a flow that a valve can set.
_LEAST_LOAD_W = 100.0
_SMALL_RATED_W = 600.0  # a towel rail, which in cool water gives less than that


class Wish(NamedTuple):
    """An emitter whose load, rating and flow are zero where the file leaves them open."""

    emitter: Emitter
    own_return: bool = False

    def most_w(self, least_drop_k: float) -> float:
        """What it can give. A floor's water may cool less than the others', down to this drop."""
        emitter, return_c = self.emitter, self.emitter.return_c
        if emitter.kind == "floor" and not self.own_return:
            return_c = max(return_c, emitter.supply_c - least_drop_k)
        return min(emitter.output_at_w(return_c), emitter.limit_w)


def settled(
    wishes: Mapping[int, Wish], room_loads_w: Mapping[str, float], heat_j_m3_k: float
) -> dict[int, Emitter]:
    in_room = defaultdict(list)
    for link, wish in wishes.items():
        if wish.emitter.room in room_loads_w:
            in_room[wish.emitter.room].append(link)
    loads_w: dict[int, float] = {}
    for room, links in in_room.items():
        shares_w = _shares_w(room_loads_w[room or ""], [wishes[link] for link in links])
        loads_w.update(zip(links, shares_w, strict=True))
    return {
        link: _completed(wish, loads_w.get(link, wish.emitter.load_w), heat_j_m3_k)
        for link, wish in wishes.items()
    }


def _shares_w(room_w: float, wishes: Sequence[Wish]) -> list[float]:
    """Own loads come first. Then floors give what they can, then rated radiators, and the rest is shared."""
    shares_w = [wish.emitter.load_w for wish in wishes]
    turns = defaultdict(list)
    for at, wish in enumerate(wishes):
        if not wish.emitter.load_w:
            turns[0 if wish.emitter.kind == "floor" else 1 if wish.emitter.rated_w else 2].append(at)
    least_w = [_least_w(wish, room_w / len(wishes)) for wish in wishes]
    left_w = room_w - sum(shares_w)
    waiting = {at for members in turns.values() for at in members}
    for _, members in sorted(turns.items()):
        waiting.difference_update(members)
        able_w = [max(wishes[at].most_w(USUAL_FLOOR_DROP_K), 1.0) for at in members]
        taken_w = min(sum(able_w), left_w - sum(least_w[at] for at in waiting)) if waiting else left_w
        taken_w = taken_w if taken_w >= 1 else sum(least_w[at] for at in members)
        for at, own_w in zip(members, able_w, strict=True):
            shares_w[at] = taken_w * own_w / sum(able_w)
        left_w -= taken_w
    return shares_w


def _least_w(wish: Wish, equal_share_w: float) -> float:
    emitter = wish.emitter._replace(rated_w=wish.emitter.rated_w or _SMALL_RATED_W)
    return max(min(_LEAST_LOAD_W, equal_share_w, emitter.output_at_w(emitter.return_c)), 1.0)


def _completed(wish: Wish, load_w: float, heat_j_m3_k: float) -> Emitter:
    emitter, flow_m3_s = wish.emitter, wish.emitter.design_flow_m3_s
    drop_k = emitter.supply_c - emitter.return_c
    if min(drop_k, emitter.supply_c - emitter.room_c) <= 0:
        return emitter  # the file has a fault that says so
    if not load_w:
        carried_w = (flow_m3_s * heat_j_m3_k * drop_k - emitter.down_w) / (1 + emitter.down_share)
        load_w = max(carried_w if flow_m3_s else wish.most_w(drop_k), 1.0)
    output_w = load_w
    if emitter.kind == "floor" and not (flow_m3_s or wish.own_return):
        output_w, drop_k = _floor_duty(wish, load_w)
    water_w = max(emitter.water_w(output_w), 0.1 * output_w)  # a warmer room below may do most of the work
    if flow_m3_s:
        drop_k = water_w / (flow_m3_s * heat_j_m3_k)
    emitter = emitter._replace(
        load_w=load_w,
        return_c=emitter.supply_c - drop_k,
        design_flow_m3_s=flow_m3_s or water_w / (heat_j_m3_k * drop_k),
    )
    if emitter.assumed:
        per_rated_w = emitter._replace(rated_w=1.0).output_at_w(emitter.return_c)
        return emitter._replace(rated_w=load_w / per_rated_w)
    return emitter


def _floor_duty(wish: Wish, load_w: float) -> tuple[float, float]:
    """The output that its flow is set for, and how far its water then cools."""
    floor = wish.emitter
    usual_k, wanted_w = floor.supply_c - floor.return_c, max(min(load_w, floor.limit_w), 1.0)
    if CLOSE_ENOUGH * wanted_w <= floor.output_at_w(floor.return_c) <= wanted_w:
        return wanted_w, usual_k
    output_w = max(min(load_w, wish.most_w(LEAST_FLOOR_DROP_K)), 1.0)
    mean_k = float(needed_mean_k(output_w, floor.rated_w, floor.exponent))
    drop_k = cooling_k(floor.supply_c - floor.room_c, mean_k)
    return output_w, max(drop_k, min(usual_k, LEAST_FLOOR_DROP_K))
