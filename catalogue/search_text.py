"""The form in which names are stored for searching, and search words are compared with them."""

import unicodedata

_PLAIN_LETTERS = str.maketrans("ł×,", "lx.")


def without_accents(text: str) -> str:
    """Lower case without accents, so that 'zawor' finds 'Zawór' alike on every database."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    return "".join(c for c in letters if c.isprintable() and not unicodedata.combining(c))
