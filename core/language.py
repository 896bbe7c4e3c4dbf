"""English and Polish text. The English sentence is the key into `locales/pl.json`."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Literal

Language = Literal["en", "pl"]

_current: ContextVar[Language] = ContextVar("language", default="en")
_LITRE = re.compile(r"\bL(?=/(?:h|min|s|m)\b)|(?<=\[)L(?=])|(?<=\d )L\b(?! ?[=\[]| \d)|(?<=\w, )L$|^L$")


def current_language() -> Language:
    return _current.get()


@contextmanager
def use_language(language: Language) -> Iterator[None]:
    """Write every message made inside the block in this language."""
    token = _current.set(language)
    try:
        yield
    finally:
        _current.reset(token)


def tr(template: str, /, **values: object) -> str:
    """Translate a `str.format` template and fill it in; Polish numbers get a decimal comma."""
    if _current.get() == "pl":
        template = _polish().get(template, template)
    elif "g}" not in template:
        return template.format_map(values)
    return _NumberFormatter().vformat(template, (), values)


def later(template: str) -> str:
    """Mark text in a constant as translatable; pass it through `tr` when it is shown."""
    return template


def local_decimal(number: str) -> str:
    return number.replace(".", ",") if _current.get() == "pl" else number


def local_units(text: str) -> str:
    """Polish writes the litre in lower case: l/h, and [l]."""
    return _LITRE.sub("l", text) if _current.get() == "pl" else text


class _NumberFormatter(Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        text = format(value, format_spec)
        if not isinstance(value, int | float):
            return text
        if format_spec.endswith("g") and "e+" in text and abs(value) < 1e6:
            text = f"{float(text):.0f}"  # 1240, not 1.24e+03
        return local_decimal(text.replace(",", "\N{NO-BREAK SPACE}")) if _current.get() == "pl" else text


@cache
def _polish() -> dict[str, str]:
    polish: dict[str, str] = json.loads((Path(__file__).parent / "locales" / "pl.json").read_bytes())
    return polish
