"""A request's file, read by the command line's readers once it is known to be within the service's limits."""

import io
import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from zipfile import BadZipFile, ZipFile

from .. import network
from ..core import Model, Problems, TooLargeError, later, tr, validate
from ..core.decoding import decode
from ..core.yaml_text import MOST_LEVELS, Parsed, parse
from ..sheets import Workbook, read_workbook
from .limits import LIMITS, check_count

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_EPANET_HEADING = re.compile(
    rb"(?:^|[\r\n])[ \t]{0,80}\[(?:TITLE|JUNCTIONS|RESERVOIRS|PIPES)\]", re.IGNORECASE
)
_SNIFFED_BYTES = 2**16
_SECTIONS = later("sections")


@dataclass(frozen=True)
class Upload:
    """`name` labels messages and may tell the format. It is never opened."""

    data: bytes = b""
    name: str = ""

    @classmethod
    def unnamed(cls, data: bytes, media_type: str) -> "Upload":
        if data.startswith(_WORKBOOK_MARKS):
            return cls(data, "body.xlsx")
        if media_type == "application/json":
            return cls(data, "body.json")
        head = data[:_SNIFFED_BYTES].replace(b"\0", b"")  # UTF-16 too
        return cls(data, "body.inp" if _EPANET_HEADING.search(head) else "body")

    def installation(self, most_sections: int = LIMITS.sections) -> network.Installation:
        if self.data.startswith(_WORKBOOK_MARKS) or self.name.lower().endswith(".csv"):
            self.workbook()
        elif not self.name.lower().endswith(".inp"):
            self.check_nesting(most_sections)
        installation = network.loads(self.data, self.name)
        check_count(len(installation.sections), most_sections, _SECTIONS, self.name)
        return installation

    def workbook(self) -> Workbook:
        check_count(_unpacked_bytes(self.data), LIMITS.unpacked_bytes, later("bytes unpacked"), self.name)
        workbook = read_workbook(self.data, self.name)
        sheets = workbook.worksheets
        check_count(sum(len(sheet.rows) for sheet in sheets), LIMITS.rows, later("rows"), self.name)
        cells = sum(len(sheet.rows) * sheet.width for sheet in sheets)
        check_count(cells, LIMITS.cells, later("cells"), self.name)
        return workbook

    def model(self, model: type[Model]) -> Model:
        """A JSON or YAML document, checked against the model."""
        parsed = self._parsed()
        Problems(parsed.problems).raise_any()
        return validate(model, parsed.data, parsed.where)

    def check_nesting(self, most_sections: int = LIMITS.sections) -> None:
        """YAML is slow to read twice, so it is spared unless its aliases or its length could pass a limit."""
        text = decode(self.data, self.name).text
        most_values = sum(map(text.count, "\n,[{")) + text.count("- ")
        if "*" in text or most_values > LIMITS.values or text.lstrip()[:1] in ("{", "["):
            data = self._parsed().data
            if isinstance(data, dict) and isinstance(data.get("sections"), list):
                check_count(len(data["sections"]), most_sections, _SECTIONS, self.name)

    def _parsed(self) -> Parsed:
        parsed = parse(self.data, self.name)
        _check_values(parsed.data, len(self.data), self.name)
        return parsed


def _unpacked_bytes(data: bytes) -> int:
    # A damaged archive is left to the sheet reader, which words the message.
    with suppress(BadZipFile, ValueError, NotImplementedError), ZipFile(io.BytesIO(data)) as archive:
        return sum(member.file_size for member in archive.infolist())
    return 0


def _check_values(data: Any, size_bytes: int, where: str) -> None:
    """Count level by level. A value that is written out takes a byte at least; the rest come from aliases."""
    level, count = [data], 0
    for _ in range(MOST_LEVELS + 1):
        groups = [group for group in level if isinstance(group, dict | list)]
        if not groups:
            return
        count += sum(map(len, groups))
        check_count(count, LIMITS.values, later("values"), where)
        check_count(count - size_bytes, LIMITS.aliased_values, later("values added by aliases"), where)
        level = [
            value for group in groups for value in (group.values() if isinstance(group, dict) else group)
        ]
    message = tr("The data is nested more than {limit} levels deep.", limit=MOST_LEVELS)
    raise TooLargeError.of("too-deep", where, message)
