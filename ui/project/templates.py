"""The example installations, named in the user's language."""

from functools import cache

from ...core import Language, current_language
from ...network import Installation, example_names, example_text, loads

FIRST = "house"

_LEADING = (FIRST, "rooms", "bungalow", "mixed")


def titles() -> dict[str, str]:
    return _titles(current_language())


def load(name: str) -> Installation:
    return loads(example_text(name))


@cache
def _titles(language: Language) -> dict[str, str]:
    return {name: load(name).name for name in dict.fromkeys([*_LEADING, *example_names()])}
