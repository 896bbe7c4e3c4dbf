"""The form in which names are stored for searching, and search words are compared with them."""

import csv
import re
import unicodedata
from functools import cache

from .. import seeds

_PLAIN_LETTERS = str.maketrans("ł×,", "lx.")
_MOST_WORDS = 20
_SHORTEST_STEM = 4
_ENDING = re.compile("(ego|ych|ej|[aeiosy])$")
_DN_OF_INCHES = {"3/8": 10, "1/2": 15, "3/4": 20, "1": 25, "5/4": 32}


def without_accents(text: str) -> str:
    """Lower case without accents, so that 'zawor' finds 'Zawór' alike on every database."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    return "".join(c for c in letters if c.isprintable() and not unicodedata.combining(c))


def search_terms(text: str) -> list[list[str]]:
    """For each word or trade phrase of a search, the texts of which a component must hold one.

    >>> search_terms("pompy 25/60")
    [['pomp', 'pump'], ['25/60', '25-6', '25/1-6', '25-60']]
    """
    words = [without_accents(word) for word in text.split()[:_MOST_WORDS]]
    stems, terms = [_stem(word) for word in words], []
    while words:
        count = 2 if len(words) > 1 and " ".join(stems[:2]) in _trade_words() else 1
        phrase = " ".join(stems[:count])
        if len(words) > 1 and words[0] in ("dn", "fi", "ø") and words[1].isdigit():
            count, phrase = 2, "".join(words[:2])
        terms.append(list(dict.fromkeys([phrase, *_trade_words().get(phrase, ()), *_sizes(phrase)])))
        words, stems = words[count:], stems[count:]
    return terms


def _stem(word: str) -> str:
    """Without the ending of a plural or a Polish case or gender."""
    stem = _ENDING.sub("", word) if word.isalpha() else word
    return stem if len(stem) >= _SHORTEST_STEM else word


def _sizes(word: str) -> list[str]:
    """Other ways to write a size. Pumps are named by DN and head, in decimetres or as a range in metres."""
    if size := re.fullmatch(r"(dn|fi|ø)(\d+)", word):
        return [f"dn {size[2]}" if size[1] == "dn" else f"{size[2]}x"]
    if size := re.fullmatch(r"(\d\d)[-/](?:(?:1|0\.5)-)?(\d{1,3})", word):
        dn, head = size[1], int(size[2])
        metres = head // 10 if head >= 20 and head % 10 == 0 else head
        return [f"{dn}-{metres}", f"{dn}/1-{metres}", f"{dn}-{10 * metres}"]
    inches = word.replace("\N{FRACTION SLASH}", "/").rstrip("\"'′”")
    return [f"dn {_DN_OF_INCHES[inches]}"] if inches in _DN_OF_INCHES and not word.isdigit() else []


@cache
def _trade_words() -> dict[str, list[str]]:
    """What people type, as stems, and the catalogue's words for it."""
    with (seeds.FOLDER / "trade-words.csv").open(encoding="utf-8-sig", newline="") as file:
        return {
            " ".join(map(_stem, without_accents(phrase).split())): without_accents(row["finds"]).split("|")
            for row in csv.DictReader(file)
            for phrase in row["typed"].split("|")
        }
