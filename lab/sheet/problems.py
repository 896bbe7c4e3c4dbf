"""What is said of the tables and columns that are not read, and how to have them read."""

import re
from collections.abc import Iterator

from ...core import Problem, Problems, listed, quoted, tr
from ...sheets import Workbook, fold
from ...sheets.records import RUNNING_NUMBERS
from .blocks import Block
from .columns import Need
from .headings import Heading, Vocabulary

_TAP_LIKE = re.compile(r"[hp]\d+")


def unread_warnings(blocks: list[Block], failed: list[Block]) -> list[Problem]:
    warnings = [_not_read(block) for block in failed if _deserves_a_word(block, blocks)]
    for block in blocks:
        warnings += [*_passed_over(block), *_unheaded(block, blocks + failed)]
    return list(dict.fromkeys(warnings))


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
    used = {heading.index for same in block.used.values() for heading in same}
    unread = []
    for heading in (heading for heading in block.headings if heading.index not in used):
        name = fold(heading.text.partition("[")[0])
        lacks_unit = heading.column and not heading.unit and heading.column.key not in block.used
        if (_TAP_LIKE.fullmatch(name) and not heading.column) or (lacks_unit and len(name) > 2):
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
    }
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
    readable = {heading.key for heading in block.headings}
    unitless: dict[tuple[str, str], list[Heading]] = {}
    missing: dict[str, Need] = {}
    for need in block.unmet:
        named = {h.column.key: h for h in reversed(block.headings) if h.column}
        way = max(need.ways, key=lambda way: sum(column.key in named for column in way) / len(way))
        for column in (column for column in way if column.key not in readable):
            if column.key in named:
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
    return Problem(
        code="unknown-unit" if first.unit_text else "no-unit",
        where=block.view.where_index(first.index),
        message=message,
    )


def _missing_problem(block: Block, missing: dict[str, Need], vocabulary: Vocabulary) -> Problem:
    free = [h for h in block.headings if not h.column and fold(h.text) not in RUNNING_NUMBERS - {""}]
    numeric = [h for h in free if block.view.cell(block.lines[0], h.index).is_number]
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
    return Problem(code="missing-column", where=block.view.sheet.where, message=message)
