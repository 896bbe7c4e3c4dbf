"""Finding the tables in a workbook: below titles, in blocks, side by side, or with runs going across."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, pairwise

from ...core import Problems, quoted, tr
from ...core.number_parsing import is_nothing, looks_like_number
from ...core.problems import Level
from ...sheets import Cell, Worksheet, fold
from ...sheets.cells import Content, as_text
from ...sheets.summaries import is_extreme_label, is_summary_label, summary_rows
from ...sheets.units import parse_unit, ways_to_read
from .blocks import Block, View, blocks_under
from .columns import TEMPERATURE, WORDS_FOR_ZERO
from .headings import Heading, Vocabulary, series_title

_HEADER_LINES = 3
_LEAST_NUMBERED = 3
_MOST_ROWS_ACROSS = 1000
_MOST_SUMMED = 1010  # a longer table is refused anyway
_MOST_DOUBTS = 200  # lines for which the text above is tried as a header, which is slow
_SUMMARY = re.compile(
    r"^(?:sr|u|ux|sd|sum|suma|total|razem)$|^(?:avg|std|stdev|mean|blad|error)|mean$"
    r"|sredni[aeo]|average|odchyl|deviation|niepewn|uncertain|dokladn|accuracy"
)
_MEANT_AS_NUMBER = re.compile(r"(?:[~≈<>]|ok\.?|ca\.?|about)?\s*[-+−]?\d", re.IGNORECASE)


@dataclass
class Found:
    blocks: list[Block] = field(default_factory=list)
    failed: list[Block] = field(default_factory=list)  # tables that lack something
    warnings: Problems = field(default_factory=Problems)


def find_blocks(sheet: Worksheet, constants: Sequence[Heading], vocabulary: Vocabulary) -> Found:
    down = _Walk(View(sheet, constants, vocabulary, across=False), vocabulary).run()
    if down.blocks or len(sheet.rows) > _MOST_ROWS_ACROSS:
        return down
    across = _Walk(View(sheet, constants, vocabulary, across=True), vocabulary).run()
    return across if across.blocks else Found(failed=down.failed + across.failed)


class _Walk:
    """Goes down the lines. Text lines gather until numbers come, and are then tried as their header."""

    def __init__(self, view: View, vocabulary: Vocabulary) -> None:
        self.view, self.vocabulary = view, vocabulary
        self.found = Found()
        self.open: list[Block] = []
        self.above: list[int] = []
        self.doubts = count(1)

    def run(self) -> Found:
        for line, contents in enumerate(self.view.lines):
            filled = [c for c in contents if not (isinstance(c, str) and is_nothing(c))]
            if not filled:
                continue
            if self._is_text(line, filled):
                self.above.append(line)
                continue
            if self.above or not (self.open or self.found.failed):
                self._start(line)
            self._take(line, filled)
        for block in self.found.blocks:
            self._drop_summaries(block)
        self.found.blocks = [block for block in self.found.blocks if block.lines]
        return self.found

    def _drop_summaries(self, block: Block) -> None:
        lines = block.lines[:_MOST_SUMMED]
        spares = [h.index for _, spare in block.spares for same in spare.values() for h in same]
        indices = [
            *block.numeric_indices(),
            *(spares if any(block.uses_spare(s) for _, s in block.spares) else ()),
        ]
        rows = [[self.view.cell(line, index) for index in indices] for line in lines]
        labels = [
            [c for c in self.view.lines[line] if isinstance(c, str) and is_summary_label(c)] for line in lines
        ]
        marked = [bool(label) for label in labels]
        if lines and self._lacks_its_name(block, lines):
            marked[-1] = True
        summaries = summary_rows(rows, marked)
        for at in summaries:
            message = tr("The numbers of this line sum up the others, so it is not read as a run.")
            level: Level = "note" if labels[at] else "warning"
            self.found.warnings.add("line-not-read", self.view.where(lines[at]), message, level)
            block.lines.remove(lines[at])
        for at, word in self._words_for_numbers(block, lines).items():
            labels[at].append(word)
        for at in (at for at, label in enumerate(labels) if label and at not in summaries):
            if not is_extreme_label(labels[at][0]):
                self._warn(
                    "line-not-read",
                    lines[at],
                    tr("This line is taken for a remark or a summary, and is not read."),
                )
                block.lines.remove(lines[at])

    def _words_for_numbers(self, block: Block, lines: list[int]) -> dict[int, str]:
        """Where the runs are numbered 1, 2, 3 …, the lines after them that have a word instead."""
        if min(block.numeric_indices()) == 0:
            return {}
        names = [self.view.cell(line, 0).text for line in lines]
        runs = next((at for at, name in enumerate(names) if name.rstrip(".") != str(at + 1)), len(names))
        rest = dict(enumerate(names[runs:], runs))
        are_words = all(_is_word(name) and not any(map(str.isdigit, name)) for name in rest.values())
        is_opening = any(heading.index == 0 for same in block.used.values() for heading in same)
        return rest if runs >= _LEAST_NUMBERED and are_words and not is_opening else {}

    def _lacks_its_name(self, block: Block, lines: list[int]) -> bool:
        """The last line is blank in a column before the readings that all the others fill."""
        for index in range(min(block.numeric_indices())):
            *others, last = (self.view.cell(line, index).is_blank for line in lines)
            if last and not any(others):
                return True
        return False

    def _is_text(self, line: int, filled: list[Content]) -> bool:
        words = [c for c in filled if isinstance(c, str) and _is_word(c)]
        if words and len(filled) <= 3 and _is_statement(filled):
            return True
        if sum(map(self.vocabulary.is_header_word, words)) >= 2 or self._is_numbering(line, filled, words):
            return True
        if len(filled) - len(words) >= 2:
            return False
        if not any(_MEANT_AS_NUMBER.match(as_text(content)) for content in filled):
            return True
        # A run with an empty cell, or with units or typing errors in its cells, is still a run.
        cells = self._reading_cells(line)
        meant = sum(bool(_MEANT_AS_NUMBER.match(cell.text)) for cell in cells)
        return meant < 2 and not any(cell.is_number for cell in cells)

    def _reading_cells(self, line: int) -> list[Cell]:
        """Where this line would hold readings, under the header just above it or else in the open table."""
        texts = (
            c for at in self.above[-_HEADER_LINES:] for c in self.view.lines[at] if isinstance(c, str) and c
        )
        is_tried = any(map(self.vocabulary.is_header_word, texts)) and next(self.doubts) <= _MOST_DOUBTS
        headed = self._blocks_above(line) if is_tried else []
        blocks = [block for block in headed if not block.unmet] or self.open
        indices = [index for block in blocks for index in block.numeric_indices()]
        unitless = [h.index for block in headed for h in block.headings if h.column and not h.unit]
        return [self.view.cell(line, index) for index in indices or (unitless if len(unitless) > 1 else ())]

    def _is_numbering(self, line: int, filled: list[Content], words: list[str]) -> bool:
        """1, 2, 3 … in a header: taps, repeats, or just the columns counted."""
        numbers = [as_text(content) for content in filled if content not in words]
        if numbers[:2] != ["1", "2"] or (self.open and not self.above and not words):
            return False
        if not all(b == "1" or (a.isdigit() and b == str(int(a[:4]) + 1)) for a, b in pairwise(numbers)):
            return False
        if len(numbers) > 3:
            return True
        if not self.above:
            return False
        if (cells := self._reading_cells(line)) and all(cell.is_number for cell in cells):
            # It could be a run, unless the running numbers start on the next line.
            first = next(at for at, content in enumerate(self.view.lines[line]) if as_text(content) == "1")
            is_read = any(cell == self.view.cell(line, first) for cell in cells)
            return len(numbers) == 3 and not is_read and self.view.cell(line + 1, first).text in ("1", "1.")
        return sum(content != "" for content in self.view.lines[self.above[-1]]) != len(filled)

    def _band(self) -> list[int]:
        return [at for at in self.above[-2 * _HEADER_LINES :] if self._may_be_header(at)][-_HEADER_LINES:]

    def _blocks_above(self, line: int, title: str | None = None) -> list[Block]:
        return blocks_under(self.view, self._band(), line, self.vocabulary, title)

    def _start(self, line: int) -> None:
        titles = [series_title(" ".join(map(as_text, self.view.lines[at]))) for at in self.above]
        title = next(filter(None, reversed(titles)), None)
        if not self.open or any(map(self._heads_columns, self._band())):
            blocks = self._blocks_above(line, title)
            self.open = [block for block in blocks if not block.unmet]
            self.found.blocks += self.open
            self.found.failed += [replace(block, lines=[line]) for block in blocks if block.unmet]
        elif title and len(self.open) == 1:
            self.open = [replace(self.open[0], series=title, lines=[])]
            self.found.blocks += self.open
        elif not title:
            self._warn_of_interruption(line)
        self.above = []

    def _warn_of_interruption(self, line: int) -> None:
        """Words amid the runs may head the readings of something else."""
        blocks = [block for block in self.open if block.lines]
        if not any(self.view.cell(line, at).is_number for block in blocks for at in block.numeric_indices()):
            return
        for at in self.above:
            words = [c for c in self.view.lines[at] if isinstance(c, str) and _is_word(c)]
            if words and not _is_statement(words) and "temp" not in fold(words[0]):
                message = tr(
                    "The numbers after {text} are read as further runs of the same table. "
                    "If they are something else, leave them out, or give them a header of their own.",
                    text=quoted(words[0]),
                )
                self._warn("table-continued", at, message)
                return

    def _heads_columns(self, line: int) -> bool:
        contents = self.view.lines[line]
        indices = {index for block in self.open for index in block.numeric_indices()}
        words = {at: c for at, c in enumerate(contents) if isinstance(c, str) and _is_word(c)}
        over_readings = [word for at, word in words.items() if at in indices]
        changes_unit = any(parse_unit(word) for word in over_readings)
        return changes_unit or (len(words) >= 2 and len(over_readings) != 1)

    def _may_be_header(self, line: int) -> bool:
        texts = [as_text(content) for content in self.view.lines[line] if content != ""]
        if len(texts) == 1:  # a title, unless it heads a group of columns
            return (
                bool(series_title(texts[0]) or ways_to_read(texts[0])[0].unit)
                or self.vocabulary.is_header_word(texts[0])
                or line == self.above[-1]
            )
        is_statement = len(texts) <= 3 and _is_statement(texts) and looks_like_number(texts[1])
        # 'Group; 3' is no header, but 'Tap; 1; 2' is.
        is_figure = _is_word(texts[0]) and looks_like_number(texts[1]) and line != self.above[-1]
        is_numbering = len(texts) > 2 and looks_like_number(texts[2])
        return not (is_statement or (is_figure and not is_numbering) or self._counts_columns(line))

    def _counts_columns(self, line: int) -> bool:
        """A line 1, 2, 3 … with a number under every header says nothing."""
        if line == self.above[0]:
            return False
        own, upper = (
            {at: as_text(c) for at, c in enumerate(self.view.lines[index]) if c != ""}
            for index in (line, self.above[bisect_left(self.above, line) - 1])
        )
        return own.keys() == upper.keys() and list(own.values()) == [str(n + 1) for n in range(len(own))]

    def _take(self, line: int, filled: list[Content]) -> None:
        for block in self.open:
            cells = [self.view.cell(line, index) for index in block.numeric_indices()]
            spares = (h for _, spare in block.spares for same in spare.values() for h in same)
            if all(cell.is_blank for cell in cells) and not _holds_a_run(self.view, line, spares):
                continue
            if _is_remark(as_text(filled[0]), cells):
                self._warn(
                    "line-not-read",
                    line,
                    tr("This line is taken for a remark or a summary, and is not read."),
                )
            else:
                block.lines.append(line)

    def _warn(self, code: str, line: int, message: str) -> None:
        self.found.warnings.add(code, self.view.where(line), message)


def _holds_a_run(view: View, line: int, headings: Iterable[Heading]) -> bool:
    """Two numbers at least, and not zeros: a computed column shows those beside empty runs."""
    cells = (view.cell(line, heading.index) for heading in headings)
    return sum(cell.is_number and bool(cell.text.strip("0.,")) for cell in cells) > 1


def _is_word(text: str) -> bool:
    return not (is_nothing(text) or looks_like_number(text) or looks_like_number(text.removesuffix("%")))


def _is_statement(filled: Sequence[Content]) -> bool:
    """'Temperature [°C]; 20' or 'Series; 2'."""
    name = fold(as_text(filled[0]).partition("[")[0].partition("(")[0])
    return name in TEMPERATURE.aliases or name in ("seria", "series", "seriapomiarowa")


def _is_remark(first: str, cells: list[Cell]) -> bool:
    """A row of means or errors, a statement such as 'd [mm]; 16', or words where the readings belong."""
    if _MEANT_AS_NUMBER.match(first) or not _is_word(first):
        return False
    if _SUMMARY.search(fold(first)):
        return True
    words = [c.text for c in cells if not (c.is_blank or _MEANT_AS_NUMBER.match(c.text) or c.is_number)]
    words = [word for word in words if fold(word) not in WORDS_FOR_ZERO]
    is_statement = first in words and (first.endswith((":", "=")) or bool(ways_to_read(first)[0].unit))
    return is_statement or (bool(words) and sum(cell.is_number for cell in cells) < len(cells) / 2)
