"""What is said of the tables and columns that are not read, and how to have them read."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from ...core import Problem, Problems, listed, quoted, tr
from ...sheets import Workbook, fold
from ...sheets.records import RUNNING_NUMBERS
from ..questions import BLANK, Choice, choice, question
from . import words
from .blocks import Block
from .columns import AS_WRITTEN, COUNTED, DROP, SETTINGS, Column, Need
from .headings import Heading, Vocabulary
from .units import dimension_of, is_gallons, unit_of, without_power

# What laboratories read each quantity in, the commonest first.
USUAL_UNITS = {
    "flow": ("L/h", "L/min", "m3/h", "L/s", "cm3/s", "m3/s", "mL/min"),
    "head": ("mm", "cm", "m", "Pa", "kPa", "mbar", "bar"),
    "pressure": ("kPa", "bar", "Pa", "mbar"),
    "length": ("mm", "cm", "m"),
    "velocity": ("m/s", "cm/s"),
    "volume": ("L", "mL", "m3"),
    "time": ("s", "min"),
    "force": ("g", "N", "kg"),
    "power": ("W", "kW"),
}
_MOST_GUESSES = 4
_SIGNAL = re.compile(r"k?Hz|m?[AV]|rpm|%|imp\S*|obr\S*|dz\.?|dzia[łl]\S*|div\S*|Skt\.?")
_TAP_LIKE = re.compile(r"[hp]\d+")


def unread_warnings(blocks: list[Block], failed: list[Block], vocabulary: Vocabulary) -> list[Problem]:
    warnings = [_not_read(block) for block in failed if _deserves_a_word(block, blocks)]
    for block in blocks:
        warnings += [*_passed_over(block), *_unheaded(block, blocks + failed)]
        warnings += _unnamed_bores(block) if "bore" in vocabulary.columns else ()
    return list({str(warning): warning for warning in warnings}.values())


def _unnamed_bores(block: Block) -> Iterator[Problem]:
    """A length that stays the same over several runs was set, not read."""
    for heading in (h for h in block.headings if not h.column and unit_of("length", h.unit_text)):
        values = {block.view.cell(line, heading.index).text for line in block.lines} - {""}
        is_free = "bore" not in block.used and heading.index not in block.numeric_indices()
        if (
            is_free
            and 0 < len(values) <= len(block.lines) / 2
            and not words.OF_ANOTHER_PART.search(words.plain(heading.text))
        ):
            message = tr(
                "{header} is not read. If it is the bore, add {flags} to the command.",
                header=quoted(heading.text),
                flags=_mapped({"bore": heading}).flags,
            )
            yield Problem(
                code="column-not-read", where=block.view.where_index(heading.index), message=message
            )


def _deserves_a_word(failed: Block, blocks: list[Block]) -> bool:
    below_a_table = any(b.view is failed.view and b.lines[0] <= failed.lines[0] for b in blocks)
    return below_a_table or failed.recognised >= max(2, blocks[0].recognised / 2)


def _not_read(block: Block) -> Problem:
    message = tr(
        "The table that starts here is not read, because it lacks {names} or their units.",
        names=listed(
            [column.key for need in block.unmet for column in need.ways[0] if column.key not in block.used]
        ),
    )
    return Problem(code="table-not-read", where=block.view.where(block.lines[0]), message=message)


def _passed_over(block: Block) -> Iterator[Problem]:
    """Columns that look like readings and are not read."""
    used = {at for same in block.used.values() for heading in same for at in block.indices_of(heading)}
    constants = [h.column for same in block.used.values() for h in same if h.constant and h.column]
    unread = []
    for heading in (heading for heading in block.headings if heading.index not in used):
        name = fold(heading.text.partition("[")[0])
        lacks_unit = heading.column and not heading.unit and heading.column.key not in block.used
        is_like_constant = any(unit_of(column.dimension, heading.unit_text) for column in constants)
        is_tap = _TAP_LIKE.fullmatch(name) and not heading.column
        is_setting = heading.column and heading.column.key in SETTINGS and name != "t"
        if is_tap or is_like_constant or (lacks_unit and (len(name) > 2 or is_setting)):
            unread.append(heading)
    if unread:
        message = tr(
            "These columns look like readings but are not read: {headers}. "
            "If they should be, map them and give their units.",
            headers=listed([heading.text for heading in unread]),
        )
        yield Problem(code="column-not-read", where=block.view.where_index(unread[0].index), message=message)


def _unheaded(block: Block, every: list[Block]) -> Iterator[Problem]:
    """Numbers next to a column of readings, with no header of their own."""
    headed = {
        h.index for other in every if other.view is block.view for h in other.headings if h.text or h.key
    } | set(block.numeric_indices())
    for index in sorted({index + 1 for index in block.numeric_indices()} - headed):
        cells = (block.view.cell(line, index) for line in block.lines)
        beyond = index == max(block.numeric_indices()) + 1
        is_next_table = beyond and index + 1 in headed  # its running numbers
        if not is_next_table and (cell := next((cell for cell in cells if cell.is_number), None)):
            message = tr(
                "Numbers stand here with no header, and are not read. Give repeats a header each. "
                "If a decimal comma has split a number, separate the columns with semicolons."
            )
            yield Problem(code="column-not-read", where=cell.where, message=message)


def unfound_columns(blocks: list[Block], vocabulary: Vocabulary) -> list[Problem]:
    """A column that the user mapped must be read, even an optional one."""
    problems = Problems()
    for key in (key for key in vocabulary.places if not any(key in block.used for block in blocks)):
        headings = [h for h in blocks[0].headings if h.column and h.column.key == key]
        if headings and not headings[0].unit:
            problems.append(_unit_problem(blocks[0], headings))
        else:
            message = tr(
                "{place} is not read as {key}: there is no such column, "
                "or other columns already give that quantity.",
                place=quoted(vocabulary.places[key]),
                key=key,
            )
            problems.add("missing-column", "--column", message)
    return problems


def why_unreadable(block: Block | None, workbook: Workbook, vocabulary: Vocabulary) -> list[Problem]:
    if block is None:
        message = tr("No readings were found. The sheet needs a header with rows of numbers below it.")
        return [Problem(code="no-readings", where=workbook.name, message=message)]
    readable = {heading.key for heading in block.headings if not heading.guessed} | set(vocabulary.formulas)
    unitless: dict[tuple[str, str], list[Heading]] = {}
    missing: dict[str, Need] = {}
    for need in block.unmet:
        # Q outranks V1 and V2, which may be anything.
        ranked = sorted(block.headings, key=lambda heading: (not heading.repeat, -heading.index))
        named = {h.column.key: h for h in ranked if h.column}
        ways = sorted(need.ways, key=lambda way: way != (DROP,))  # one column is the likelier
        way = max(ways, key=lambda way: sum(column.key in named for column in way) / len(way))
        for column in (column for column in way if column.key not in readable):
            if column.key in named and not named[column.key].unit:
                same = unitless.setdefault((column.dimension, named[column.key].unit_text), [])
                same += [] if named[column.key] in same else [named[column.key]]
            else:
                missing[column.key] = need
    problems = [_unit_problem(block, headings) for headings in unitless.values()]
    return problems + ([_missing_problem(block, missing, vocabulary)] if missing or not problems else [])


def _unit_problem(block: Block, headings: list[Heading]) -> Problem:
    first, column = headings[0], headings[0].column
    assert column is not None
    key = "head" if len(headings) > 1 and column.dimension == "head" and not first.unit_text else column.key
    values = {"headers": listed([h.text or h.place for h in headings]), "key": key, "example": column.unit}
    if first.unit_text:
        message = tr(
            "{headers}: {unit} is not a known unit of {key}. "
            "Mend the header, or state the unit, as in --unit {key}={example}.",
            unit=quoted(first.unit_text),
            **values,
        )
    else:
        message = tr(
            "{headers}: no unit is given. Write it in the header, as in [{example}], or state it, "
            "as in --unit {key}={example}.",
            **values,
        )
    code = "unknown-unit" if first.unit_text else "no-unit"
    keys = [key] if key == "head" else [h.column.key for h in headings if h.column]
    choices = [_in_unit(keys, headings, unit) for unit in _units_meant(column, first.unit_text)]
    if _SIGNAL.fullmatch(first.unit_text):
        formulas = [f"{h.column.key} [{column.unit}] = {h.reference}*{BLANK}" for h in headings if h.column]
        choices = [choice(tr("The readings need this factor"), formula=formulas)]
        message = tr(
            "{headers}: {unit} is an instrument's own scale. Say what it stands for, as in {flags}.",
            headers=values["headers"],
            unit=quoted(first.unit_text),
            flags=choices[0].flags,
        )
    elif is_gallons(first.unit_text) or without_power(first.unit_text)[1] is not None:
        message = tr(
            "{headers}: {unit} can be read in two ways. Give one of: {flags}.",
            headers=values["headers"],
            unit=quoted(first.unit_text),
            flags="; ".join(one.flags for one in choices),
        )
    return question(code, block.view.where_index(first.index), message, *choices)


def _units_meant(column: Column, written: str) -> list[str]:
    rest, power = without_power(written)
    if power is not None and unit_of(column.dimension, rest):
        return [f"10^{sign * abs(power)} {rest}" for sign in (-1, 1)]
    if is_gallons(written):
        return [f"{land} {written.replace('_', '/')}" for land in ("US", "imp")]
    return list(USUAL_UNITS.get(column.dimension, [column.unit]))


def _in_unit(keys: list[str], headings: list[Heading], unit: str) -> Choice:
    names = listed([heading.text or heading.place for heading in headings], 2)
    return choice(tr("{headers} in {unit}", headers=names, unit=unit), unit=dict.fromkeys(keys, unit))


def _guesses(block: Block, need: Need, wanted: Column, free: list[Heading]) -> Iterator[Choice]:
    """The columns that could meet the need: by their units if any has one that fits, or else any."""
    has = {heading.key for heading in block.headings if not heading.guessed} | set(block.used)
    is_offered = False
    for way in need.ways:
        lacking = [column for column in way if column.key not in has]
        fitting = [[h for h in free if unit_of(column.dimension, h.unit_text)] for column in lacking]
        if len(lacking) == 1:
            picks = [[heading] for heading in fitting[0][:_MOST_GUESSES]]
        elif len({column.dimension for column in lacking}) == 1:  # taps, in the order of the sheet
            picks = [fitting[0]] * (len(fitting[0]) == len(lacking))
        else:
            picks = [[same[0] for same in fitting]] if fitting and all(fitting) else []
        if len(lacking) == 1 and lacking[0].key in COUNTED and len(picks) == 2:
            start, end = fitting[0]
            formula = f"{lacking[0].key} [{end.unit_text}] = {end.reference} - {start.reference}"
            yield choice(formula, formula=[formula])
        if len(lacking) == 1 and len(picks) == 2 and _take_turns(block, *fitting[0]):
            places = ":".join(heading.place for heading in fitting[0])
            yield choice(
                tr("Both are {key}, from two instruments", key=lacking[0].key),
                column={lacking[0].key: places},
            )
            return
        for pick in picks:
            is_offered = True
            yield _mapped({column.key: heading for column, heading in zip(lacking, pick, strict=True)})
    if is_offered:
        return
    column = wanted if len(need.ways[0]) == 1 else min(need.ways, key=len)[0]
    unitless = [h for h in free if column.dimension in AS_WRITTEN or not dimension_of(h.unit_text)]
    yield from (
        _mapped({column.key: heading}) for heading in unitless[:_MOST_GUESSES] if _may_be(column, heading)
    )
    formula = f"{column.key} [{column.unit}] = {BLANK}"
    yield choice(tr("Work {key} out from other columns", key=column.key), formula=[formula])


def _with_repeats_joined(headings: list[Heading]) -> list[Heading]:
    """Three or more neighbours that differ only in a last digit, under one header, are offered as one."""
    joined = []
    for name, group in groupby(headings, lambda heading: heading.text.rstrip("0123456789")):
        same = list(group)
        is_one = (
            name and len(same) > 2 and same[-1].index - same[0].index == len(same) - 1 and same[0].unit_text
        )
        joined += [replace(same[0], place=f"{same[0].place}:{same[-1].place}")] if is_one else same
    return joined


def _take_turns(block: Block, one: Heading, other: Heading) -> bool:
    blank = [block.view.cell(block.lines[0], heading.index).is_blank for heading in (one, other)]
    return other.index == one.index + 1 and blank[0] != blank[1]


def _may_be(column: Column, heading: Heading) -> bool:
    """A frequency, a voltage or a scale's divisions need a formula, not a unit."""
    return column.dimension in AS_WRITTEN or not _SIGNAL.fullmatch(heading.unit_text)


def _mapped(headings: dict[str, Heading]) -> Choice:
    label = "; ".join(
        tr("{header} is {key}", header=quoted(h.text or h.place), key=key) for key, h in headings.items()
    )
    return choice(label, column={key: heading.place for key, heading in headings.items()})


def _missing_problem(block: Block, missing: dict[str, Need], vocabulary: Vocabulary) -> Problem:
    taken = [heading for same in block.used.values() for heading in same]
    free = [h for h in block.headings if not h.column or (h.guessed and h not in taken)]
    free = [heading for heading in free if fold(heading.text) not in RUNNING_NUMBERS - {""}]
    numeric = [
        h for h in free if block.view.cell(block.lines[0], h.index).is_number or dimension_of(h.unit_text)
    ]
    need = next(iter(missing.values()), block.unmet[0])
    key = next(iter(missing), need.ways[0][0].key)
    others = dict.fromkeys(
        " + ".join(column.key for column in way)
        for need in list(missing.values())[:2]
        for way in need.ways
        if not any(column.key in missing for column in way)
    )
    message = tr(
        "No column was recognised as {keys}. Say where each stands and in what unit, as in "
        "--column {key}={place} --unit {key}={unit}.",
        keys=listed(list(missing) or [key], 15),
        key=key,
        place=numeric[0].place if numeric else block.view.place(block.view.width),
        unit=vocabulary.columns[key].unit,
    )
    if others:
        message += " " + tr("These would do instead: {keys}.", keys="; ".join(others))
    if free:
        headers = listed([f"{h.place}: {h.text}" for h in free], 15)
        message += " " + tr("Columns not recognised: {headers}.", headers=headers)
    message += " " + tr(
        'A quantity that follows from other columns takes --formula "{key} [{unit}] = …".',
        key=key,
        unit=vocabulary.columns[key].unit,
    )
    # A column that the header took for something else may still be the one.
    spare = [h for h in block.headings if h.key and h not in taken and h not in numeric]
    mapped = [heading for heading in numeric + spare if heading.place not in vocabulary.places.values()]
    return question(
        "missing-column",
        block.view.sheet.where,
        message,
        *_guesses(block, need, vocabulary.columns[key], _with_repeats_joined(mapped)),
    )
