"""The options that a sheet's own words and constants stand for. What they leave open is asked."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple, get_args

from ...apparatus.choices import CHOICES
from ...core import KPA, MM, Problems, quoted, tr
from ...core.fields import flag_name
from ...core.quantities.spellings import Zero, without_zero
from ...physics.constants import ATMOSPHERE_PA
from ...physics.liquids import water
from ...physics.measuring.manometers import MERCURY_KG_M3
from ...sheets import Cell, fold
from ..fluid import DEFAULT_TEMPERATURE_C, DENSEST_GAS_KG_M3
from ..questions import BLANK, Choice, choice, question
from . import words
from .headings import Heading
from .recognition import Understanding
from .statements import CLAUSE_END, FILLING, Statement, is_plainly_of_the_fluid
from .units import scale_pa, unit_of, without_power

# The option that a statement or a column stands for, and the size of that option's unit.
OPTION_OF = {
    "bore": ("bore_mm", MM),
    "outlet_bore": ("outlet_bore_mm", MM),
    "length": ("length_m", 1.0),
    "density": ("density_kg_m3", 1.0),
    "viscosity": ("viscosity_pa_s", 1.0),
    FILLING.key: ("manometer_density_kg_m3", 1.0),
}
_OTHER_BORES = {"bore_mm", "outlet_bore_mm", "throat_mm"}
_UNCERTAINTY_OF = {
    "bore": "u_bore_mm",
    "outlet_bore": "u_bore_mm",
    "length": "u_length_mm",
    "temperature": "u_temperature_c",
}
_ABOVE = "pressures_above"
_SAME = 0.005
_LIKE_WATER_KG_M3 = (950, 1010)
_ANGLE = re.compile(r"(?<![\d.,])([1-8]?\d(?:[.,]\d+)?)\s*(?:°|deg\w*|grad\w*|stopni\w*)(?!\s*[cfkс]\b)")
_OWN_NUMBER = re.compile(rf"(?:{words.NUMBERED.pattern})\W*\d+")  # 'Exercise 3 Bends'
_SEVERAL = re.compile(rf"(?<![\w.,/°-])(?<!dn )([2-9]|1\d)\s*x?\s+(?:{words.FITTINGS.pattern})")
_PER_CENT = re.compile(r"(\d{1,2}(?:[.,]\d+)?)\s*%")
_FLUID_IS = re.compile(rf"(?:\w+ )?(?:{words.FLUID.pattern})(?: \w+)?\s*[:=]+\s*([^\W\d].*)")
_LIQUIDS = {"water": words.WATER, "glycol": words.GLYCOL, "other": words.OTHER_LIQUID}


class _Clause(NamedTuple):
    cell: Cell
    shown: str
    text: str  # plain
    heading: Heading | None  # where it stands in a header

    def has(self, *patterns: re.Pattern[str]) -> bool:
        return any(pattern.search(self.text) for pattern in patterns)


class Meaning:
    """`options` are what the sheet adds to those given. `questions` stop the run, and `warnings` do not."""

    def __init__(self, understood: Understanding, given: Mapping[str, Any], known: Collection[str]) -> None:
        self.options: dict[str, Any] = {}
        self.questions, self.warnings = Problems(), Problems()
        self._understood, self._given, self._known = understood, given, known
        self._clauses = list(self._read_clauses())
        self._settle_fluid()
        for key in OPTION_OF:
            self._settle_figure(key)
        self._settle_manometer()
        self._settle_kinematic_viscosity()
        self._ask_of_scales()
        self._settle_gauges()
        self._warn_of_temperature()
        self._warn_of_tolerances()
        self._warn_of_constants()

    def _get(self, name: str) -> Any:
        return self._given.get(name, self.options.get(name))

    def _honour(self, clause: _Clause, **options: Any) -> None:
        self.options |= options
        self._understood.honour(clause.shown, clause.cell)

    def _ask(self, code: str, clause: _Clause, message: str, *choices: Choice) -> None:
        found = tr("The sheet says {text}.", text=quoted(clause.shown))
        flags = tr("Give one of: {flags}.", flags="; ".join(choice.flags for choice in choices))
        self.questions.append(question(code, clause.cell.where, f"{found} {message} {flags}", *choices))

    def _read_clauses(self) -> Iterator[_Clause]:
        """A value such as 'air' is read with the label beside it or above it."""
        understood, seen = self._understood, set()
        for cell in understood.texts():
            heading = understood.heading_at(cell)
            label = "" if heading else understood.label_of(cell)
            is_labelled = any(
                p.search(words.plain(label)) for p in (words.FLUID, words.MANOMETER, words.GLYCOL)
            )
            beside = cell.sheet.cell(cell.row, cell.column + 1).text
            text = f"{label.rstrip(':= ')}: {cell.text}" if is_labelled and len(cell.text) < 60 else cell.text
            if "%" in text + beside and words.GLYCOL.search(words.plain(text)) and not _PER_CENT.search(text):
                text = f"{text} {beside.rstrip('% ')} %"
            is_one = words.GLYCOL.search(words.plain(text)) or heading
            for shown in [text] if is_one else CLAUSE_END.split(text[:400]):
                if (shown, heading) not in seen and not words.OF_THE_ROOM.search(words.plain(shown)):
                    seen.add((shown, heading))
                    yield _Clause(cell, shown.strip(), words.plain(shown).strip(), heading)

    def _fluids_named(self) -> Iterator[tuple[str, _Clause, bool]]:
        """Each with whether it is plainly what flows."""
        for clause in (clause for clause in self._clauses if not clause.has(words.MANOMETER, words.MERCURY)):
            column = clause.heading and clause.heading.column
            if column and column.dimension == "head" and clause.has(words.WATER, words.OTHER_LIQUID):
                continue  # the manometer's liquid
            stated = None if clause.heading else _FLUID_IS.fullmatch(clause.text)
            names = [name for name, pattern in (words.GASES | _LIQUIDS).items() if clause.has(pattern)]
            names = [name for name in names if name != "water"] or names or ["other"] * bool(stated)
            is_firm = bool(stated or (column and column.key in ("flow", "velocity", "volume")))
            for name in names[:1]:
                if clause.has(words.TEMPERATURE) and name in words.GASES:
                    continue  # it may be the room's
                is_mixed = name == "glycol" and bool(_PER_CENT.search(clause.text))
                yield name, clause, is_firm or is_mixed

    def _settle_fluid(self) -> None:
        named = list(self._fluids_named())
        firm = {name: clause for name, clause, is_firm in reversed(named) if is_firm}
        if "glycol" in firm and "water" in firm and firm["water"].heading:
            firm.pop("water", None)  # it is still called the water's flow
        is_water = any(name == "water" and c.has(words.TEMPERATURE) for name, c, _ in named)
        loose = {
            name: c for name, c, _ in named if name != "water" and not (is_water and name in words.GASES)
        }
        found = firm if firm.keys() - {"water"} or (not loose.keys() - words.GASES.keys() and firm) else loose
        name, clause = next(((n, c) for n, c in found.items() if n != "water"), ("water", None))
        if chosen := self._given.get("fluid") or (self._given.get("glycol") and "glycol"):
            if clause and name in firm and name != chosen:
                self._contradicted(clause.cell, clause.shown, "fluid", chosen)
        elif clause is None:
            if "water" in firm:
                self._honour(firm["water"], fluid="water")
        elif name == "glycol":
            self._settle_glycol(clause, is_firm=list(firm) == [name])
        elif name == "other":
            self._settle_own_liquid(clause)
        elif list(firm) == [name] or self._densities_are_light():
            self._honour(clause, fluid=name)
        else:
            choices = choice(tr(CHOICES[name]), fluid=name), _water()
            self._ask("which-fluid", clause, tr("Is that what flows?"), *choices)

    def _densities(self) -> list[float]:
        given = [self._given["density_kg_m3"]] if "density_kg_m3" in self._given else []
        return given or self._understood.values_of("density")

    def _densities_are_light(self) -> bool:
        return max(self._densities(), default=math.inf) < DENSEST_GAS_KG_M3

    def _settle_glycol(self, clause: _Clause, *, is_firm: bool) -> None:
        text = " ".join(other.text for other in self._clauses if other.has(words.GLYCOL))
        kinds = [
            k for k, p in (("propylene", words.PROPYLENE), ("ethylene", words.ETHYLENE)) if p.search(text)
        ]
        shares = {float(share.replace(",", ".")) / 100 for share in _PER_CENT.findall(text)}
        fraction = self._given.get("glycol_fraction") or (shares.pop() if len(shares) == 1 else None)
        if len(kinds) == 1 and fraction and is_firm:
            self._honour(clause, glycol=kinds[0], glycol_fraction=fraction)
        elif self._densities():
            self._honour(clause)
        else:
            labels = {"ethylene": tr("Ethylene glycol"), "propylene": tr("Propylene glycol")}
            choices = [
                choice(labels[k], glycol=k, glycol_fraction=fraction or BLANK) for k in kinds or labels
            ]
            self._ask(
                "which-fluid", clause, tr("Which glycol flows, and how much of it?"), *choices, _water()
            )

    def _settle_own_liquid(self, clause: _Clause) -> None:
        if self._densities():
            self._honour(clause)
            return
        own = choice(tr("A liquid of this density and viscosity"), density_kg_m3=BLANK, viscosity_pa_s=BLANK)
        self._ask("which-fluid", clause, tr("That fluid's properties are not known."), own, _water())

    def _fits_the_fluid(self, statement: Statement) -> bool:
        """A sheet may give the room's air beside water, or the manometer's water beside air."""
        fluid, label = self._get("fluid"), words.plain(statement.label)
        is_gas = fluid in words.GASES or (not fluid and self._densities_are_light())
        if words.OF_THE_ROOM.search(label):
            return is_gas
        if statement.key == "density" and statement.value:
            return (statement.value < DENSEST_GAS_KG_M3) == is_gas
        return not (words.WATER if is_gas else words.GASES["air"]).search(label)

    def _settle_figure(self, key: str) -> None:
        option, unit = OPTION_OF[key]
        stated = [s for s in self._understood.statements if s.key == key and option in self._known]
        if key in ("density", "viscosity"):
            stated = [statement for statement in stated if self._fits_the_fluid(statement)]
        if key == "density":
            stated = [statement for statement in stated if not self._may_fill_the_manometer(statement)]
        if self._understood.reads_by_run(key):
            if (
                option in self._known
                and option not in self._given
                and (values := self._understood.values_of(key))
            ):
                self.options[option] = round(values[0] / unit, 9)
            return
        stated = [s for s in stated if self._is_given_as(s) not in _OTHER_BORES - {option}]
        is_one = all(math.isclose(s.value or 0.0, stated[0].value or 0.0, rel_tol=_SAME) for s in stated)
        for statement in stated:
            value = round((statement.value or 0.0) / unit, 9)
            clause = _Clause(statement.cells[0], statement.text, "", None)
            if self._is_given_as(statement) == option or (value and is_one and option not in self._given):
                self.options |= {option: value} if value else {}
                self._understood.honour(statement.text, *statement.cells)
            elif option in self._given:
                self._contradicted(clause.cell, clause.shown, option, self._given[option], value or BLANK)
            elif statement is stated[0]:
                figures = [round(s.value / unit, 9) if s.value else BLANK for s in stated]
                choices = [choice(s.text, **{option: v}) for s, v in zip(stated, figures, strict=True)]
                message = tr("Its unit is not known, or the sheet gives another such figure.")
                self._ask("which-figure", clause, message, *choices, _ignored(clause.cell))

    def _may_fill_the_manometer(self, statement: Statement) -> bool:
        """Beside heights, a density under words that are not known is asked about."""
        value = statement.value or 0.0
        if math.isclose(value, self._given.get("manometer_density_kg_m3") or -1, rel_tol=_SAME):
            self._understood.honour(statement.text, *statement.cells)
            return True
        is_usual = value < DENSEST_GAS_KG_M3 or _LIKE_WATER_KG_M3[0] <= value <= _LIKE_WATER_KG_M3[1]
        has_heights = any(h.unit and h.unit.kind == "length" for h in self._heads())
        is_named = any(is_firm and name in ("other", "glycol") for name, _, is_firm in self._fluids_named())
        is_settled = is_named or "density_kg_m3" in self._given or self._get("glycol")
        if is_usual or is_settled or not has_heights or is_plainly_of_the_fluid(statement):
            return False
        choices = (
            choice(tr("A U-tube with a liquid of this density"), manometer_density_kg_m3=value),
            choice(tr("That liquid flows"), density_kg_m3=value),
        )
        clause = _Clause(statement.cells[0], statement.text, "", None)
        message = tr("Does that liquid flow, or fill the manometer?")
        self._ask("which-fluid", clause, message, *choices, _ignored(clause.cell))
        return True

    def _heads(self) -> list[Heading]:
        return [h for h in self._understood.headings_read() if h.column and h.column.dimension == "head"]

    def _is_given_as(self, statement: Statement) -> str | None:
        """The option that already has this figure, as a meter's throat may have that of a diameter."""
        own = OPTION_OF.get(statement.key, ("",))[0]
        unit = statement.unit or unit_of("length", statement.unit_text)
        for name, given in sorted(self._given.items(), key=lambda item: item[0] != own):
            if type(given) in (int, float) and (name == own or name.endswith(("_mm", "_m"))):
                size = given * (MM if name.endswith("_mm") else 1)
                if (
                    math.isclose(statement.number * unit.factor, size, rel_tol=_SAME)
                    if unit
                    else (statement.number == given)
                ):
                    return name
        return None

    def _contradicted(self, cell: Cell, text: str, option: str, given: Any, stated: Any = BLANK) -> None:
        used = choice("", **{option: given})
        message = tr(
            "The sheet says {text}, but your own setting is used. That is {flag}. Check which is right.",
            text=quoted(text),
            flag=used.flags,
        )
        choices = [choice(tr("The sheet is right"), **{option: stated})] * (stated != BLANK)
        self.warnings.append(question("sheet-disagrees", cell.where, message, *choices, _ignored(cell)))

    def _settle_manometer(self) -> None:
        filling = self.options.get("manometer_density_kg_m3") or 0.0
        kinds = {heading.unit.kind for heading in self._heads() if heading.unit}
        is_mercury = math.isclose(filling, MERCURY_KG_M3, rel_tol=0.02)
        if is_mercury or "length" not in kinds or "manometer" in self._given:
            self.options.pop("manometer_density_kg_m3", None)
        elif 990 <= filling <= 1001 and self._get("fluid") not in words.GASES:  # columns of the water itself
            del self.options["manometer_density_kg_m3"]
        if "length" not in kinds or "manometer" in self._given or self._get("manometer_density_kg_m3"):
            return
        said = [c for c in self._clauses if not c.heading or self._is_title(c)]
        mercury = [c for c in said if c.has(words.MERCURY) and not re.search(r"\d\s*mm\s*hg", c.text)]
        of_manometers = [clause for clause in said if clause.has(words.MANOMETER) and clause not in mercury]
        is_plain = "mercury_column" not in kinds and not any(c.has(words.WATER) for c in of_manometers)
        firm = [c for c in mercury if c.has(words.MANOMETER) or is_mercury] if is_plain else []
        fillings = [c for c in self._clauses if c.has(words.OTHER_LIQUID) and self._is_of_heights(c)]
        if firm or (is_mercury and is_plain):
            self.options["manometer"] = "mercury"
            for clause in firm:
                self._honour(clause)
        elif mercury:
            choices = choice(tr("Mercury under water"), manometer="mercury"), _water_columns()
            self._ask("which-manometer", mercury[0], tr("What are the heights?"), *choices)
        elif fillings:
            own = choice(tr("A U-tube with a liquid of this density"), manometer_density_kg_m3=BLANK)
            self._ask("which-manometer", fillings[0], tr("What are the heights?"), own, _water_columns())

    def _is_of_heights(self, clause: _Clause) -> bool:
        column = clause.heading and clause.heading.column
        return clause.has(words.MANOMETER) or bool(column and column.dimension == "head")

    def _is_title(self, clause: _Clause) -> bool:
        """It stands in the header, but is not what a column of heights says of itself."""
        heading = clause.heading
        is_own = heading is not None and heading.text.endswith(clause.cell.text)
        return not (is_own or (heading and heading.unit and heading.unit.kind == "mercury_column"))

    def _settle_kinematic_viscosity(self) -> None:
        stated = [s for s in self._understood.statements if s.key == "kinematic" and self._fits_the_fluid(s)]
        density = self._get("density_kg_m3")
        if len(stated) == 1 and not self._get("viscosity_pa_s"):
            if not (density or self._get("glycol") or self._get("fluid") in words.GASES):
                density = water(DEFAULT_TEMPERATURE_C).density_kg_m3
            if density:
                self.options["viscosity_pa_s"] = (stated[0].value or 0.0) * density
                self._understood.honour(stated[0].text, *stated[0].cells)

    def _ask_of_scales(self) -> None:
        """'All flows ×10', or an inclined manometer, scales the readings as only the user knows."""
        if self._given.get("formula"):
            return
        taken = {
            cell
            for statement in self._understood.statements
            for cell in statement.cells
            if statement.key and statement.figure
        }
        read = self._understood.headings_read()
        for clause in (
            c for c in self._clauses if c.cell not in taken and not self._understood.is_in_run(c.cell)
        ):
            rest, power = without_power(clause.shown)
            tokens = {fold(token) for token in re.findall(r"\w+", rest)}
            tokens |= {token.removesuffix("s") for token in tokens}
            named = [h for h in read if h.column and h.column.aliases & tokens - {"m", "w"}]
            is_power = (
                power is not None and not clause.heading and not re.search(r"\d", rest.replace("3", ""))
            )
            is_scaled = (is_power and (named or clause.has(words.READINGS))) or clause.has(words.SCALING)
            factor = self._factor_in(clause) or (f"*{BLANK}" if is_scaled else "")
            if factor:
                is_of_drop = factor.startswith(("/", "*sin")) or clause.has(words.INCLINED)
                groups = [self._heads()] if is_of_drop else [named] if named else [self._heads(), read[:1]]
                choices = [_scaled_by(factor, headings) for headings in groups if headings]
                message = tr("Does it scale the readings?")
                self._ask("which-scale", clause, message, *choices, _ignored(clause.cell))
                return

    def _factor_in(self, clause: _Clause) -> str:
        """As a formula would end: a manometer's slope, a correction, or several fittings between the taps."""
        figures = (s for s in self._understood.statements if s.figure and s.cells[0] == clause.cell)
        number = next((s.number for s in figures if not s.key and not s.unit_text), None)
        angle = _ANGLE.search(clause.text)
        if clause.has(words.INCLINED) and self._is_of_heights(clause):
            return f"*{BLANK}"
        if angle and clause.has(words.MANOMETER) and not clause.has(words.FITTINGS):
            return f"*sin(radians({angle[1].replace(',', '.')}))"
        if clause.has(words.CORRECTION) and number and number != 1:
            return f"*{number:g}"
        if "rig" not in self._known or self._given.get("rig") or self._understood.reads_by_run("element"):
            return ""
        if several := _SEVERAL.search(_OWN_NUMBER.sub("", clause.text)):
            return f"/{several[1]}"
        is_count = clause.has(words.HOW_MANY) and clause.has(words.FITTINGS)
        return f"/{number:g}" if is_count and number and number > 1 else ""

    def _settle_gauges(self) -> None:
        """A vacuum gauge counts downwards, and an absolute one from another zero than its fellow."""
        read = self._understood.headings_read()
        taps = [h for h in read if h.column and h.column.dimension in ("head", "pressure")]
        taps = [heading for heading in taps if heading.column and not heading.column.is_difference]
        said = {c.heading: c for c in self._clauses if c.heading in taps}
        is_absolute = all(tap.zero == "vacuum" for tap in taps)
        vacuums = {c.heading for c in self._clauses if c.heading in taps and c.has(words.VACUUM)}
        odd = [tap for tap in said if tap and (tap in vacuums or (tap.zero == "vacuum" and not is_absolute))]
        if odd:
            as_written = [f"{tap.key} [{tap.unit_text}] = {tap.reference}" for tap in odd]
            meant = [
                text.replace("= ", "= -") if tap in vacuums else f"{text} - {self._atmosphere_in(tap):g}"
                for tap, text in zip(odd, as_written, strict=True)
            ]
            above = {_ABOVE: "atmosphere"} if _ABOVE in self._known else {}
            choices = (
                choice(
                    tr("Make it a gauge pressure: {formula}", formula="; ".join(meant)),
                    formula=meant,
                    **above,
                ),
                choice(tr("As it is written"), formula=as_written),
            )
            self._ask("which-scale", said[odd[0]], tr("Does it count as the other pressures do?"), *choices)
        elif _ABOVE in self._known:
            self._settle_zero(next((c for tap, c in said.items() if tap and tap.zero), None))

    def _atmosphere_in(self, tap: Heading) -> float:
        assert tap.unit is not None
        atmosphere_pa: float = self._given.get("atmosphere_kpa", 0) * KPA or ATMOSPHERE_PA
        return atmosphere_pa / scale_pa(tap.unit) / tap.unit.factor

    def _settle_zero(self, header: _Clause | None) -> None:
        """Where the pressures count for themselves, and not only by their difference."""
        if header and header.heading:
            zero = self.options[_ABOVE] = header.heading.zero
            if self._get(_ABOVE) != zero:
                self._contradicted(header.cell, header.shown, _ABOVE, self._get(_ABOVE), zero)
        elif _ABOVE not in self._given:
            for clause in [c for c in self._clauses if without_zero(c.shown)[1] == "vacuum"][:1]:
                choices = [choice(tr(CHOICES[zero]), **{_ABOVE: zero}) for zero in get_args(Zero)]
                self._ask("which-scale", clause, tr("What are the pressures counted from?"), *choices)

    def _warn_of_temperature(self) -> None:
        statements = self._understood.statements
        is_known = any(s.key == "temperature" and s.unit for s in statements)
        if is_known or "temperature_c" in self._given or self._understood.reads_by_run("temperature"):
            return
        for statement in statements:
            is_one = statement.key == "temperature" or unit_of("temperature", statement.unit_text)
            if is_one and not words.OF_THE_ROOM.search(words.plain(statement.label)):
                message = tr(
                    "{text} is not used. If it is the fluid's temperature, give it as --temperature-c.",
                    text=quoted(statement.text),
                )
                self.warnings.add("statement-not-used", statement.cells[0].where, message)

    def _warn_of_tolerances(self) -> None:
        """A ± may be a limit or a standard uncertainty, which only its author knows."""
        for statement in (s for s in self._understood.statements if s.has_tolerance):
            option = _UNCERTAINTY_OF.get(statement.key)
            if option and option not in self._given:
                message = tr(
                    "The tolerance in {text} is not used. Give it as a standard uncertainty with {flag}.",
                    text=quoted(statement.text),
                    flag=flag_name(option),
                )
                self.warnings.add("statement-not-used", statement.cells[0].where, message)

    def _warn_of_constants(self) -> None:
        """A figure under a label that is not known may well be the bore, a tare or a zero."""
        for statement in (s for s in self._understood.statements if not s.key and "bore_mm" in self._known):
            cell, label = statement.cells[0], words.plain(statement.label)
            is_known = any(p.search(label) for p in (words.OF_THE_ROOM, words.OF_ANOTHER_PART, words.ERROR))
            is_header = self._understood.heading_at(cell) and len(statement.cells) == 1
            if is_known or is_header or self._is_given_as(statement) or self._understood.is_in_run(cell):
                continue
            if words.OFFSET.search(label) and (offset := self._readings_like(statement)):
                self._doubt_offset(statement, offset)
            elif unit_of("length", statement.unit_text) and not self._given.get("rig"):
                message = tr(
                    "{text} is not used. If it is the bore or a length that counts, give it as such.",
                    text=quoted(statement.text),
                )
                self.warnings.add("statement-not-used", cell.where, message)

    def _readings_like(self, statement: Statement) -> dict[Heading, float]:
        """The columns of the statement's kind of unit, each with its figure in their own unit."""
        return {
            h: statement.number * unit.factor / h.unit.factor
            for h in self._understood.headings_read()
            if h.column and h.unit and h.index >= 0
            if (unit := unit_of(h.column.dimension, statement.unit_text)) and unit.kind == h.unit.kind
        }

    def _doubt_offset(self, statement: Statement, offsets: Mapping[Heading, float]) -> None:
        if not statement.number or self._given.get("formula") or self._given.get("zero"):
            return
        message = tr(
            "{text} is not used. If the readings include it, take it off with --formula.",
            text=quoted(statement.text),
        )
        formulas = [f"{h.key} [{h.unit_text}] = {h.reference} - {size:g}" for h, size in offsets.items()]
        cell = statement.cells[0]
        choices = [choice(formula, formula=[formula]) for formula in formulas]
        self.warnings.append(question("statement-not-used", cell.where, message, *choices, _ignored(cell)))


def _scaled_by(factor: str, headings: list[Heading]) -> Choice:
    formulas = [f"{h.key} [{h.unit_text}] = {h.reference}{factor}" for h in headings]
    return choice(tr("The readings need this factor"), formula=formulas)


def _water() -> Choice:
    return choice(tr("Water flows"), fluid="water")


def _water_columns() -> Choice:
    return choice(tr("Columns of water"), manometer="water")


def _ignored(cell: Cell) -> Choice:
    return choice(tr("Pass over {cell}", cell=cell.address), exclude=[cell.address])
