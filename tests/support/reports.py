"""The words of a report, as they reach the typesetter: its text, and that of its charts and drawings."""

import io
import json
import re
from html import unescape
from unittest import mock

import pypdf

_NOT_PRINTED = ("type", "language", "paper")


def pages_of(content):
    """The text of each page of a PDF, on one line."""
    pages = pypdf.PdfReader(io.BytesIO(content)).pages
    return [" ".join(page.extract_text().split()) for page in pages]


def pdf_text(content):
    return " ".join(pages_of(content))


def texts_of(write):
    """`write` makes a PDF. Unlike the pages, these texts are not broken across lines."""
    with mock.patch("typst.compile") as compile_pdf:
        write()
    return list(_texts(json.loads(compile_pdf.call_args.kwargs["sys_inputs"]["report"])))


def texts_in_markup(markup):
    shown = re.sub(r"<(style|title|desc)\b.*?</\1>", "", markup, flags=re.DOTALL)
    return [unescape(text) for text in re.findall(r">([^<>]+)<", shown) if text.strip()]


def _texts(part):
    if isinstance(part, dict):
        part = [entry for key, entry in part.items() if key not in _NOT_PRINTED]
    if isinstance(part, list):
        yield from (text for entry in part for text in _texts(entry))
    elif isinstance(part, str):
        plain = re.sub("[\N{ZERO WIDTH SPACE}\N{WORD JOINER}]", "", part)
        yield from texts_in_markup(plain) if plain.startswith("<svg") else [plain]
