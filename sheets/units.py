"""Where a header hides a unit."""

import re
from functools import lru_cache

from ..core.quantities.spellings import Unit as Unit
from ..core.quantities.spellings import UnitKind as UnitKind
from ..core.quantities.spellings import parse_unit as parse_unit
from .headers import NameAndUnit, split_heading

_SEPARATOR = re.compile(r"\s+(?:in|w)\s+|\s*[,/_:;]\s*|\s+")


@lru_cache(maxsize=4096)
def ways_to_read(header: str) -> tuple[NameAndUnit, ...]:
    """Each way to part a header into name and unit, likeliest first: 'Q [l/h]', 'Δp/kPa', 'h1, cm'."""
    header = header[:200].strip()
    if (bracketed := split_heading(header)).unit:
        return bracketed, NameAndUnit(header, "")
    cuts = (NameAndUnit(header[: cut.start()], header[cut.end() :]) for cut in _SEPARATOR.finditer(header))
    return *(cut for cut in cuts if parse_unit(cut.unit) or cut.unit == "%"), NameAndUnit(header, "")
