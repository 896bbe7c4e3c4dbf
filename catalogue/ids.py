"""Ids as people type them."""

import re
from functools import lru_cache


@lru_cache(maxsize=4096)
def plain_id(text: str) -> str:
    """In the form that ids have.

    >>> plain_id("Cu 15×1"), plain_id("PEX 16 x 2,2")
    ('cu-15x1', 'pex-16x2.2')
    """
    sized = re.sub(r"(?<=\d)\s*[x×*]\s*(?=\d)", "x", text.strip().lower())
    return re.sub(r"[\s_–—-]+", "-", re.sub(r"(?<=\d),(?=\d)", ".", sized))


@lru_cache(maxsize=4096)
def loose_id(text: str) -> str:
    """What two spellings of one id share: 'CU15x1.0' and 'cu-15x1' both give 'cu15x1'."""
    bare = re.sub(r"\.0+(?!\d)|[°ø⌀]", "", plain_id(text))
    return re.sub(r"(?<!\d)-(?=[\d.]+x\d)", "", bare)  # a size is often written close up
