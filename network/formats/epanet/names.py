"""Ids that EPANET can hold: at most 31 plain characters, with no spaces, quotes or semicolons."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

_LONGEST = 31
_BARRED = re.compile(r'(?:[^!-~]|[;"])+|^\[')
_UNDIVIDED = str.maketrans({"ł": "l", "Ł": "L", "ß": "ss", "ø": "o", "Ø": "O", "đ": "d", "Đ": "D"})


class Names:
    """Those of the links, or of the nodes. A name that is safe stays, and no other is made to match it."""

    def __init__(self, names: Sequence[str]) -> None:
        self._ids = {name: name for name in names if len(name) <= _LONGEST and not _BARRED.search(name)}
        self._taken, self._counts = {name.casefold() for name in self._ids}, Counter[str]()
        self.changed = [name for name in names if name not in self._ids]
        for name in self.changed:
            letters = unicodedata.normalize("NFKD", name.translate(_UNDIVIDED))
            plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
            self._ids[name] = self.fresh(_BARRED.sub("_", plain)[:_LONGEST])

    def __getitem__(self, name: str) -> str:
        return self._ids[name]

    def fresh(self, stem: str = "") -> str:
        """The stem if that is free, or else with ~1, ~2, … at its end."""
        name = stem
        while not name or name.casefold() in self._taken:
            self._counts[stem] += 1
            number = f"~{self._counts[stem]}"
            name = stem[: _LONGEST - len(number)] + number
        self._taken.add(name.casefold())
        return name

    def comment(self, name: str) -> str:
        """The real name, where the id is another."""
        return "" if self._ids[name] == name else ";" + " ".join(re.sub(r"[\x00-\x1f]", " ", name).split())
