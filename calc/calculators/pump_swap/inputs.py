"""What an owner can see."""

import re
from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, model_validator

from ....apparatus.fields import Text, option, optional
from ....apparatus.setups import fault, not_both
from ....core import Number, Problem, listed, quoted, refusal, tr
from ....core.quantities.conversion import currency_code
from ....core.quantities.usual import PRICED_CURRENCIES
from ....design.typical import MOST_AREA_M2, MOST_RADIATORS
from ....network.model import HOURS_IN_A_YEAR, Energy
from ...inputs import PlainInputs
from .words import Said, count_in, read

LEAST_W, MOST_W = 1, 2000
_LEAST_AREA_M2 = 15
_LONGEST_TEXT = 200
_SIGN = re.compile(r"[€$£¢]|(?<![^\W\d])(?!per\b|za\b|[km]wh\b)[^\W\d]{2,7}\b", re.IGNORECASE)


def _is_words(typed: object) -> bool:
    return isinstance(typed, str) and len(typed) <= _LONGEST_TEXT


def _watts(typed: Any) -> object:
    draws_w = read(typed).draws_w if _is_words(typed) else ()
    return draws_w[0] if len(draws_w) == 1 else typed


def _count(typed: Any) -> object:
    return (count_in(typed) or read(typed).radiators or typed) if _is_words(typed) else typed


_Watts = Annotated[Number, Field(ge=LEAST_W, le=MOST_W), BeforeValidator(_watts)]


class PumpSwapInputs(PlainInputs):
    pump: Text | None = optional(
        "What the pump's plate says", "Its watts, or its model and speed: 25-60, 65 W; UPS 25-40, speed II."
    )
    radiators: Annotated[int, Field(ge=1), BeforeValidator(_count)] | None = optional(
        "Radiators, or the floor area", "Their number, such as 9, or the heated area, such as 140 m²."
    )
    months: Annotated[Number, Field(gt=0, le=12)] | None = optional(
        "Months a year that it runs", "12 if it is never switched off."
    )
    price_per_kwh: Annotated[Number, Field(ge=0, le=1e6)] | None = optional(
        "Price of a kWh", "Of electricity, with the charges for its delivery."
    )
    investment: Annotated[Number, Field(ge=0, le=1e9)] | None = optional(
        "Price of a new pump, fitted", "From an installer's offer, if you have one."
    )
    currency: Annotated[str, Field(min_length=1, max_length=12)] = option(
        "Currency", default=Energy().currency
    )
    old_w: _Watts | None = optional("Draw of the old pump, W", "At the speed that it is set to.")
    measured: bool = option("That draw is measured", "With a meter, or on its display.", default=False)
    speed: Annotated[int, Field(ge=1, le=3)] | None = optional("Speed that it is set to", "1, 2 or 3.")
    new_w: _Watts | None = optional("Mean draw of the new pump, W", "In place of the estimate.")
    area_m2: Annotated[Number, Field(gt=0)] | None = optional("Heated floor area, m²")
    hours_per_year: Annotated[Number, Field(gt=0, le=HOURS_IN_A_YEAR)] | None = optional(
        "Hours a year that it runs", "In place of the months."
    )

    @model_validator(mode="before")
    @classmethod
    def _area_for_radiators(cls, given: Any) -> Any:
        typed: Any = given.get("radiators") if isinstance(given, dict) else None
        if _is_words(typed) and (said := read(typed)).area_m2:
            return {"area_m2": said.area_m2, **given, "radiators": said.radiators}
        return given

    @model_validator(mode="before")
    @classmethod
    def _currency_as_typed(cls, given: Any) -> Any:
        """A price typed as 0.35 € names the currency."""
        if not isinstance(given, dict):
            return given
        prices = (given.get(key, "") for key in ("price_per_kwh", "investment"))
        signs = [found[0] for price in prices if _is_words(price) and (found := _SIGN.search(price))]
        if not signs:
            return given
        codes = sorted({currency_code(str(sign)) for sign in (*signs, given.get("currency")) if sign})
        if len(codes) > 1:
            message = tr("The prices are in different currencies: {names}. Use one.", names=listed(codes))
            raise refusal("currency", message)
        return given | {"currency": codes[0]}

    @property
    def said(self) -> Said:
        """The words about the pump, overruled by the fields that are filled in."""
        said = read(self.pump or "")
        return said._replace(
            speed=self.speed or said.speed,
            radiators=self.radiators or said.radiators,
            area_m2=self.area_m2 or said.area_m2,
        )

    @property
    def is_usual_currency(self) -> bool:
        return currency_code(self.currency) == Energy().currency

    def faults(self) -> Iterator[Problem]:
        yield from self._pump_faults()
        yield from self._house_faults()
        if self.months and self.hours_per_year:
            yield not_both("months, hours_per_year")
        if self.price_per_kwh is None and not self.is_usual_currency:
            message = tr("Give the price of a kWh in {currency}.", currency=quoted(self.currency))
            yield fault("price_per_kwh", message, "missing")

    def usual_keys(self) -> tuple[str, ...]:
        """A price that is set against an example pump's has a closer check of its own."""
        meets_example = self.is_usual_currency and self.investment is None and not self.new_w
        is_priced = currency_code(self.currency) in PRICED_CURRENCIES and not meets_example
        return "hours_per_year", *(("price_per_kwh",) if is_priced else ())

    def overruled(self) -> Iterator[Problem]:
        words = read(self.pump or "")
        for key in ("radiators", "area_m2", "speed"):
            field, written = getattr(self, key), getattr(words, key)
            if field and written and field != written:
                message = tr(
                    "This says {field:g}, but the words about the pump say {written:g}. "
                    "{field:g} is used: correct or clear it.",
                    field=field,
                    written=written,
                )
                yield Problem(code="overruled", where=key, message=message)

    def _pump_faults(self) -> Iterator[Problem]:
        said = self.said
        if not (self.old_w or said.draws_w or said.size or said.electronic):
            message = tr("Give the watts on the pump's plate, such as 65 W, or its size, such as 25-60.")
            yield fault("pump" if self.pump else "pump, old_w", message, "missing")
        elif len(said.draws_w) > 3 or not all(LEAST_W <= draw <= MOST_W for draw in said.draws_w):
            message = tr(
                "Give up to three figures in watts, each from {least} to {most}.", least=LEAST_W, most=MOST_W
            )
            yield fault("pump", message, "implausible")
        elif self.measured and not (self.old_w or len(said.draws_w) == 1):
            yield fault("old_w", tr("Give the draw that was measured."), "missing")

    def _house_faults(self) -> Iterator[Problem]:
        radiators, area_m2 = self.said.radiators, self.said.area_m2
        if not (radiators or area_m2 or self.new_w):
            message = tr("Give the number of radiators, such as 9, or the heated area, such as 140 m².")
            yield fault("radiators", message, "missing")
        elif (radiators or 0) > MOST_RADIATORS or (area_m2 and not _LEAST_AREA_M2 <= area_m2 <= MOST_AREA_M2):
            message = tr(
                "The estimate is for a home of up to {radiators} radiators, or {least} to {most} m². "
                "Write an area with its unit, as in 140 m². Describe a larger building as an installation.",
                radiators=MOST_RADIATORS,
                least=_LEAST_AREA_M2,
                most=MOST_AREA_M2,
            )
            yield fault("area_m2" if self.area_m2 else "radiators", message, "out-of-range")
