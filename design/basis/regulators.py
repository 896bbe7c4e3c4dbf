"""Sizes and settings for the regulators and mixing valves that the file leaves open."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...catalogue import Catalogue, Component
from ...catalogue.model import Kind
from ...core import KPA, L_H, M3_H, Fault, KeyPath, tr
from ...network.engine import Network, Solution, setting_range, stored_number
from ...network.model import AUTO, Installation
from ...physics.coefficients import kv_for_drop_m3_s
from .design_point import Demand

# Open and at design flow, a controller or a mixing valve loses at most this. For a mixer 3–15 kPa is usual.
_MOST_OPEN_PA = 10e3
_USUAL_SET_KPA = 10  # a controller as delivered; with less, radiator valves have little authority
_OPENING_STEP_KPA = 0.5
_KINDS: dict[str, Kind] = {
    "mixer": "mixing-valve",
    "dp_control": "dp-controller",
    "overflow": "overflow-valve",
    "flow_limit": "flow-limiter",
}
# With these the draft can be solved, and none of them does anything yet.
_STAND_INS: dict[str, dict[str, float]] = {
    "mixer": {"kvs": 40},
    "dp_control": {"set_kpa": _USUAL_SET_KPA},
    "overflow": {"opens_kpa": 1e4, "l_h_per_kpa": 100},
    "flow_limit": {"flow_l_h": 1e5},
}


def _as_written(installation: Installation) -> dict[KeyPath, Any]:
    return {
        ("sections", index, key): section.regulator(key)
        for index, section in enumerate(installation.sections)
        for key in _KINDS
        if getattr(section, key)
    }


def _is_open(regulator: Any, key: str) -> bool:
    return getattr(regulator, key) in (None, AUTO)


def leaves_regulators_open(installation: Installation) -> bool:
    for path, given in _as_written(installation).items():
        sized_by_id = ("kvs", "l_h_per_kpa") if given.id else ()
        if any(_is_open(given, key) for key in _STAND_INS[str(path[-1])] if key not in sized_by_id):
            return True
        if getattr(given, "kvs", None) == AUTO:
            return True
    return False


class Regulators:
    """Each step gives choices by their path in the file. What the file fixes is kept."""

    def __init__(self, installation: Installation, catalogue: Catalogue) -> None:
        self.written, self.catalogue = _as_written(installation), catalogue

    @property
    def sets_an_overflow(self) -> bool:
        return any(
            path[-1] == "overflow" and _is_open(given, "opens_kpa") for path, given in self.written.items()
        )

    def faults(self, installation: Installation) -> Iterator[Fault]:
        for path in self.written:
            mixer = installation.sections[int(path[1])].mixer
            if path[-1] == "mixer" and mixer and None in (mixer.supply_c, mixer.return_c):
                message = tr("Give this mixer its supply_c and return_c. Only for floors can they be chosen.")
                yield Fault(path, "mixer", message)

    def stand_ins(self, installation: Installation) -> dict[KeyPath, Any]:
        choices = {}
        for path, given in _as_written(installation).items():
            update: dict[str, float | None] = {key: None for key, value in given if value == AUTO}
            update |= {key: value for key, value in _STAND_INS[str(path[-1])].items() if _is_open(given, key)}
            choices[path] = given.model_copy(update=update)
        return choices

    def sizes(self, demand: Demand) -> dict[KeyPath, Any]:
        """A product for each that names none and gives no figure of its own, and the limiters' flows."""
        flow_m3_s = np.abs(demand.solved(demand.least_circulation, {})[0].flow_m3_s[:, 0])
        density, choices = demand.network.liquid.density_kg_m3, {}
        for path, link, now in self._placed(demand.network):
            given, key, flow_l_h = self.written[path], path[-1], float(flow_m3_s[link]) / L_H
            own_figure = {"overflow": "l_h_per_kpa", "flow_limit": "least_kpa"}.get(str(key), "kvs")
            update: dict[str, Any] = {}
            if _is_open(given, own_figure):
                needed_kv = kv_for_drop_m3_s(flow_m3_s[link], _MOST_OPEN_PA, density) / M3_H
                product = (
                    self.catalogue.get(given.id) if given.id else self._product(path, needed_kv, flow_l_h)
                )
                update = {
                    "id": product.id,
                    own_figure: stored_number(product, "kv") if key == "mixer" else None,
                }
            if key == "flow_limit" and _is_open(given, "flow_l_h"):
                product_id = update.get("id", given.id)
                low, high = setting_range(self.catalogue.get(product_id) if product_id else None)
                update["flow_l_h"] = min(max(round(flow_l_h), low, 1), high)
            choices[path] = now.model_copy(update=update)
        return choices

    def set_points(self, demand: Demand) -> dict[KeyPath, Any]:
        """Each controller holds what the hardest circuit behind it needs, to the next whole kPa."""
        open_ones = {
            link: (path, now)
            for path, link, now in self._placed(demand.network)
            if path[-1] == "dp_control" and _is_open(self.written[path], "set_kpa")
        }

        def dialled_pa(link: int, needed_pa: float, set_pa: float) -> float:
            if link not in open_ones:
                return set_pa
            low, high = setting_range(demand.network.contents.components.get(open_ones[link][1].id))
            return min(max(math.ceil(needed_pa / KPA), low, _USUAL_SET_KPA), high) * KPA

        sets_pa = demand.set_points_pa(dialled_pa) if open_ones else {}
        return {
            path: now.model_copy(update={"set_kpa": sets_pa[link] / KPA})
            for link, (path, now) in open_ones.items()
        }

    def openings(self, network: Network) -> dict[KeyPath, Any]:
        """An overflow valve opens just above the difference that it sees at full load."""
        across_pa = network.system.laplacian.difference(Solution.of(network).state.pressure_pa)[:, 0]
        choices = {}
        for path, link, now in self._placed(network):
            if path[-1] == "overflow" and _is_open(self.written[path], "opens_kpa"):
                low, high = setting_range(network.contents.components.get(now.id))
                opens_kpa = _OPENING_STEP_KPA * (across_pa[link] / KPA // _OPENING_STEP_KPA + 1)
                choices[path] = now.model_copy(
                    update={"opens_kpa": float(np.clip(opens_kpa, max(low, 1), high))}
                )
        return choices

    def _placed(self, network: Network) -> Iterator[tuple[KeyPath, int, Any]]:
        """Each with its link, and its keys as they stand now."""
        for index, link in enumerate(network.links):
            for key in _KINDS:
                if getattr(link.section, key):
                    yield (*link.path, key), index, link.section.regulator(key)

    def _product(self, path: KeyPath, needed_kv: float, flow_l_h: float) -> Component:
        """The smallest that is large enough, or else the largest. A given set point must be in range."""
        products = [part for part in self.catalogue.search(kind=_KINDS[str(path[-1])]) if part.common_size]
        if path[-1] == "flow_limit":
            return min(products, key=lambda p: (max(flow_l_h - setting_range(p)[1], 0), setting_range(p)[1]))
        given = self.written[path]
        set_kpa = (
            given.set_kpa if path[-1] == "dp_control" and not _is_open(given, "set_kpa") else _USUAL_SET_KPA
        )

        def misfit(product: Component) -> tuple[bool, float, float, float]:
            (low, high), kv = setting_range(product), stored_number(product, "kv")
            return not low <= set_kpa <= high, max(needed_kv - kv, 0.0), kv, low

        return min(products, key=misfit)
