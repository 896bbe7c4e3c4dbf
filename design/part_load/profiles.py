"""How the flow varies over a season: the standard profile, the file's, or one from a sheet."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...core import HOUR, KWH, MOST_PROBLEMS, InputError, Problem, listed, quoted, tr
from ...core.files import shown_name
from ...core.quantities.conversion import converted, currency_code
from ...core.quantities.typed import split_unit
from ...core.quantities.usual import PRICED_CURRENCIES, unusual, usual_range
from ...network.model import HOURS_IN_A_YEAR, Energy, Installation, Period
from ...physics.arrays import Floats

if TYPE_CHECKING:
    from ...sheets import Cell, Records, Workbook

# Shares of the design flow and of the time: the EU's profile for circulators, quoted second-hand.
_STANDARD = ((1.0, 0.06), (0.75, 0.15), (0.5, 0.35), (0.25, 0.44))
_MOST_LEVELS = 41
_MOST_PRICE = 1e6

_COLUMNS = {
    "flow": ("flow_percent", "flow_share", "load", "load_percent", "przepływ", "obciążenie"),
    "price": ("price_per_kwh", "tariff", "cena", "taryfa", "cena za kwh"),
}


@dataclass(frozen=True)
class Profile:
    """One entry a period. A price of NaN stands for the installation's."""

    share: Floats
    hours: Floats
    price_per_kwh: Floats
    source: str
    warnings: tuple[Problem, ...] = ()
    currency: str = ""  # where the sheet names one

    @cached_property
    def levels(self) -> Floats:
        """The shares to solve at, rising: each one met, or an even scale where there are many."""
        met = np.unique(self.share[self.share > 0])
        return met if met.size <= _MOST_LEVELS else np.linspace(met[0], met[-1], _MOST_LEVELS)

    def total(self, power_w: Floats, energy: Energy) -> tuple[float, float]:
        """The kWh and the cost of a power known at each level."""
        self._check_currency(energy)
        if not self.levels.size:
            return 0.0, 0.0
        kwh = np.interp(self.share, self.levels, power_w) * (self.share > 0) * self.hours * HOUR / KWH
        return float(kwh.sum()), float(kwh @ np.nan_to_num(self.price_per_kwh, nan=energy.price_per_kwh))

    def periods(self, energy: Energy) -> list[Period]:
        """As the file's `design.season` holds it."""
        self._check_currency(energy)
        rows = list(zip(self.share.tolist(), self.hours.tolist(), self.price_per_kwh.tolist(), strict=True))
        if len(rows) > HOURS_IN_A_YEAR:
            rows = self._by_share(energy)
        return [
            Period(
                flow_percent=round(100 * share, 9),
                hours=hours,
                price_per_kwh=None if np.isnan(price) else price,
            )
            for share, hours, price in rows
        ]

    def _by_share(self, energy: Energy) -> list[tuple[float, float, float]]:
        """Periods of one flow, to 0.1 %, joined at their mean price: a file holds fewer than a sheet may."""
        shares, group = np.unique(self.share.round(3), return_inverse=True)
        hours = np.bincount(group, self.hours)
        costs = np.bincount(group, self.hours * np.nan_to_num(self.price_per_kwh, nan=energy.price_per_kwh))
        is_priced = not np.isnan(self.price_per_kwh).all()
        prices = np.divide(costs, hours, out=np.full(hours.size, np.nan), where=(hours > 0) & is_priced)
        return list(zip(shares.tolist(), hours.round(9).tolist(), prices.tolist(), strict=True))

    def _check_currency(self, energy: Energy) -> None:
        if self.currency and currency_code(self.currency) != currency_code(energy.currency):
            message = tr(
                "The prices are in {theirs}, but the installation's currency is {ours}. Make them agree.",
                theirs=quoted(self.currency.upper()),
                ours=quoted(energy.currency),
            )
            raise InputError.of("currency", self.source, message)


def profile_of(installation: Installation) -> Profile:
    if periods := installation.design.season:
        share, hours, price = np.array(
            [(p.flow_percent / 100, p.hours, p.price_per_kwh) for p in periods], float
        ).T
        message = tr("No flow_percent is above 1 %. If shares were meant, write 50 for 0.5.")
        doubt = Problem(code="unit-assumed", where="design.season", message=message)
        return Profile(
            share, hours, price, tr("installation file"), (doubt,) if 0 < share.max() <= 0.01 else ()
        )
    share, time = np.array(_STANDARD).T
    source = tr("the EU circulator profile, second-hand")
    return Profile(share, time * installation.energy.hours_per_year, np.full(share.size, np.nan), source)


def load_profile(path: str | Path) -> Profile:
    from ...sheets import load_workbook

    return _from_workbook(load_workbook(path), shown_name(path))


def read_profile(content: bytes, name: str) -> Profile:
    """A sheet with a column of flows, and optionally of prices, and of hours or time stamps."""
    from ...sheets import read_workbook

    return _from_workbook(read_workbook(content, name), name)


def _from_workbook(workbook: "Workbook", name: str) -> Profile:
    from ...sheets import DURATION_COLUMN, find_records

    records = find_records(workbook, _COLUMNS | DURATION_COLUMN, required=["flow"])
    reader = _Reader(records)
    share, hours = reader.shares(), reader.hours()
    price, currency = reader.prices()
    if not reader.problems and not 0 < round(hours.sum(), 6) <= HOURS_IN_A_YEAR:
        message = tr("The hours must add up to more than 0 and at most {most:,}.", most=HOURS_IN_A_YEAR)
        reader.problems.append(Problem(code="season-hours", where=records.sheet.where, message=message))
    if reader.problems:
        raise InputError(*reader.problems[:MOST_PROBLEMS])
    return Profile(
        share, hours, price, name, (*reader.warnings, *_unused_columns(records, reader.timed)), currency
    )


class _Reader:
    def __init__(self, records: "Records") -> None:
        self.records = records
        self.problems: list[Problem] = []
        self.warnings: list[Problem] = []
        self.currencies: set[str] = set()
        self._price_scale = 1.0  # of the header's unit
        self.timed: set[int] = set()  # the columns that tell the time

    def shares(self) -> Floats:
        header, unit = self.records.headers["flow"], self._unit("flow")
        if unit not in ("", "%", "-", "–"):
            self._wrong_unit(header, "%")
            return np.zeros(0)
        is_share = unit in ("-", "–") or "share" in header.text.lower()
        if any(row["flow"].text.endswith("%") for row in self.records.rows):
            return self._numbers("flow", 0, 100) / 100
        flows = self._numbers("flow", 0, 1 if is_share else 100)
        if is_share or not flows.size:
            return flows
        # A spreadsheet holds a cell shown as 50 % as 0.5.
        as_shares = bool(np.nan_to_num(flows).max() <= 1)
        if as_shares:
            message = tr("No value is above 1, so they are read as shares: 0.5 is 50 %.")
            self.warnings.append(Problem(code="unit-assumed", where=header.where, message=message))
        elif unit != "%" and "percent" not in header.text.lower():
            message = tr("No unit is given, so the values are read as per cent of the full flow.")
            self.warnings.append(Problem(code="unit-assumed", where=header.where, message=message))
        return flows if as_shares else flows / 100

    def hours(self) -> Floats:
        from ...sheets import row_hours

        try:
            hours, warnings, self.timed = row_hours(self.records)
        except InputError as error:
            self.problems += error.problems
            return np.zeros(0)
        self.warnings += warnings
        return np.array(hours)

    def prices(self) -> tuple[Floats, str]:
        if "price" not in self.records.headers or not self.records.rows:
            return np.full(len(self.records.rows), np.nan), ""
        header, unit = self.records.headers["price"], self._unit("price")
        sign, _, per = unit.partition("/")
        scale = converted(1, unit, "price_per_kwh") or converted(1, f"/{per}", "price_per_kwh")
        if unit and not scale:
            self._wrong_unit(header, "PLN/kWh, PLN/MWh")
        self._price_scale = scale or 1.0
        self.currencies |= {currency_code(sign)} - {""}
        prices = self._numbers("price", -_MOST_PRICE, _MOST_PRICE, may_be_blank=True)
        if blank := int(np.isnan(prices).sum()):
            message = tr("Rows with no price: {count}. They take the installation's.", count=blank)
            self.warnings.append(Problem(code="price-missing", where=header.where, message=message))
        if not per and "kwh" not in (header.text + self.records.rows[0]["price"].text).lower():
            message = tr("No unit is given, so the prices are read as per kWh.")
            self.warnings.append(Problem(code="unit-assumed", where=header.where, message=message))
        if len(self.currencies) > 1:
            names = listed(sorted(self.currencies))
            message = tr("The prices are in several currencies: {names}. Use one.", names=names)
            self.problems.append(Problem(code="currency", where=header.where, message=message))
        currency = min(self.currencies, default="")
        self._doubt_prices(prices[prices > 0], currency, header)
        return prices, currency

    def _doubt_prices(self, prices: Floats, currency: str, header: "Cell") -> None:
        usual = usual_range("price_per_kwh")
        middle = float(np.median(prices)) if prices.size else 0.0
        if usual and not usual.holds(middle) and currency in ("", *PRICED_CURRENCIES):
            message = unusual(middle, "price_per_kwh", usual)
            self.warnings.append(Problem(code="unusual-value", where=header.where, message=message))

    def _unit(self, key: str) -> str:
        from ...sheets import split_heading

        text = self.records.headers[key].text
        return (split_heading(text).unit or "%" * ("%" in text)).lower().replace(" ", "")

    def _wrong_unit(self, header: "Cell", known: str) -> None:
        message = tr(
            "The unit of {name} is not known here. Use {known}.", name=quoted(header.text), known=known
        )
        self.problems.append(Problem(code="unit", where=header.where, message=message))

    def _numbers(self, key: str, low: float, high: float, *, may_be_blank: bool = False) -> Floats:
        numbers = np.full(len(self.records.rows), np.nan)
        for index, cell in enumerate(row[key] for row in self.records.rows):
            try:
                number = self._number(cell, key)
            except InputError as error:
                self.problems += error.problems
                continue
            if number is not None and low <= number <= high:
                numbers[index] = number
            elif number is not None or not may_be_blank:
                message = tr("Give a number from {low:g} to {high:g}.", low=low, high=high)
                self.problems.append(Problem(code="out-of-range", where=cell.where, message=message))
        return numbers

    def _number(self, cell: "Cell", key: str) -> float | None:
        if key == "flow":
            return cell.quantity("flow_percent")
        number, currency = cell.typed("price_per_kwh")
        self.currencies |= {currency} - {""}
        unit = split_unit(cell.text)[1]
        is_in_own_unit = "/" in unit or (unit and self._price_scale == 0.01)
        return number if number is None or is_in_own_unit else number * self._price_scale


def _unused_columns(records: "Records", timed: set[int]) -> Iterator[Problem]:
    if names := [cell.text for cell in records.unknown if cell.column not in timed]:
        message = tr(
            "These columns are not used: {names}. Known are flow, hours and price.", names=listed(names)
        )
        yield Problem(code="unknown-column", where=records.sheet.where, message=message)
