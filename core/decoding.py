"""Text from bytes, as Notepad and spreadsheets save it."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from .language import tr
from .problems import InputError, file_place

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Statistical detectors guess badly on a few letters, so the code pages of our users are tried
# in turn, and the one that gives the most expected characters wins.
_CODE_PAGES = ("cp1250", "iso8859-2", "cp852", "cp1252", "mac-roman")
_POLISH = "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ°²³µ·×–—„”“’½¼¾\N{NO-BREAK SPACE}"
_NEIGHBOURING = "äöüßÄÖÜáéíúýčěřšůžČŘŠŽőűàâçèêëîïôùûñåæøØ±§€…"
_SAMPLE_BYTES = 2**20


class Decoded(NamedTuple):
    text: str
    encoding: str


def decode(data: bytes, where: str) -> Decoded:
    """The text with `\\n` line ends and composed letters, and the encoding that it was read in."""
    encoding = _encoding_of(data, where)
    try:
        text = data.decode(encoding)
    except UnicodeError:
        text = "\0"
    if "\0" in text:
        message = tr("This is not a text file, or it is damaged. Save it again as UTF-8 text.")
        raise InputError.of("not-text", where, message)
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(unicodedata.normalize("NFC", text), encoding)


def _encoding_of(data: bytes, where: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        return _code_page_of(data, file_place(where, data.count(b"\n", 0, error.start) + 1))
    return "utf-8"


def _code_page_of(data: bytes, where: str) -> str:
    unusual = data.translate(None, bytes(range(128)))[:_SAMPLE_BYTES]
    page = max(_CODE_PAGES, key=lambda page: _likelihood(unusual, page))
    as_utf8 = data[: 8 * _SAMPLE_BYTES].decode("utf-8", "replace")
    damaged_utf8 = sum(map(as_utf8.count, _POLISH + _NEIGHBOURING)) > max(as_utf8.count("\ufffd"), 1)
    # Whole words beyond ASCII belong to another script.
    other_script = any(
        len(set(run)) > 4 and _likelihood(run, page) < 0.8 * len(run)
        for run in re.findall(rb"[\x80-\xff]{6,}", data[:_SAMPLE_BYTES])
    )
    if damaged_utf8 or other_script or _likelihood(unusual, page) < 0.55 * len(unusual) - 1:
        message = tr("The file's encoding is mixed or not recognised. Save it again as UTF-8.")
        raise InputError.of("encoding", where, message)
    return page


def _likelihood(unusual: bytes, code_page: str) -> float:
    try:
        text = unusual.decode(code_page)
    except UnicodeError:
        return -1.0
    return sum(map(text.count, _POLISH)) + 0.75 * sum(map(text.count, _NEIGHBOURING))
