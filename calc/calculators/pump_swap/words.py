"""What an owner writes, in English or Polish: 'my pump says 25-60, 65 W, and I have nine radiators'."""

import re
from typing import NamedTuple

_ONES = (
    "one two three four five six seven eight nine ten "
    "eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen",
    "jeden dwa trzy cztery piec szesc siedem osiem dziewiec dziesiec jedenascie dwanascie trzynascie "
    "czternascie pietnascie szesnascie siedemnascie osiemnascie dziewietnascie",
)
_TENS = {"twenty": 20, "thirty": 30, "forty": 40, "dwadziescia": 20, "trzydziesci": 30, "czterdziesci": 40}
_COUNTS = {word: count for words in _ONES for count, word in enumerate(words.split(), 1)} | _TENS
_PLAIN_LETTERS = str.maketrans("ąćęłńóśźż²–—−‑", "acelnoszz2----")
_SPEEDS = {"1": 1, "i": 1, "2": 2, "ii": 2, "3": 3, "iii": 3}

_ALONE = r"(?<![\w.])"
_NUMBER = r"\d+(?:\.\d+)?"
_COUNT = rf"\d+|(?:(?:{'|'.join(_TENS)})[ -])?(?:{'|'.join(_COUNTS)})"
_WATT = r" ?(?:w|watts?|wat(?:y|ow)?)\b"
_BORE = r"(15|20|25|30|32|40|50)"

_RADIATOR = r"(?:radiator|rads?\b|grzejnik|kaloryfer)"
_RADIATORS = rf"{_ALONE}({_COUNT})(?: [a-z]{{3,}})? ?{_RADIATOR}|{_RADIATOR}\w*: ?({_COUNT})\b"
_AREA = rf"{_ALONE}({_NUMBER}) ?(?:m2|m\^2|sq\.? ?m|square met|m ?kw\b|metr)"
_SPEED = r"(?:speed|setting|bieg\w*|stopien|stopniu|predkos\w+):? ?(iii|ii|i|[123])(?!\w|\.\d)"
_SPEED_FIRST = rf"{_ALONE}(iii|ii|i|[123])\.? ?(?:biegu?|stopniu|(?:st|nd|rd) speed)\b"
_THREE_DRAWS = rf"{_ALONE}(\d+) ?/ ?(\d+) ?/ ?(\d+){_WATT}|{_ALONE}(\d+)-(\d+)-(\d+){_WATT}"
# 25-60, 25/6, 25/1-6 and 25POr60, with the length between the unions that may follow.
_SIZE = rf"(?<![\d.]){_BORE} ?(?:[-/]|po[re]) ?(?:[01](?:\.5)?-)?(\d{{1,3}})(?!\d|{_WATT})"
_LENGTH = rf"(?: ?[a-z]?[ /-]1[38]0(?!\d|{_WATT}))?"
_DRAWS = rf"{_ALONE}(?:({_NUMBER}) ?(?:[-/]|\.\.\.?|…|to|do) ?)?({_NUMBER})(?:{_WATT}| ?(k)w\b)"
_ELECTRONIC = r"alpha|magna|stratos|yonos|pico|\bupm|\bupe\b|\beei\b|ele[ck]troni"
_LEAST_STEPPED_W = 15  # a plate that starts lower is an electronic pump's


class Size(NamedTuple):
    """As in 25-60: the bore of the unions in mm, and the greatest head in dm."""

    dn: int
    head_dm: int

    def __str__(self) -> str:
        return f"{self.dn}-{self.head_dm}"


class Said(NamedTuple):
    size: Size | None
    draws_w: tuple[float, ...]  # rising: one figure, the ends of a range, or one a speed
    speed: int | None
    electronic: bool
    radiators: int | None
    area_m2: float | None


def read(text: str) -> Said:
    """Each thing that is found is taken out, so that its digits are not read twice.

    >>> said = read("UPS 25-60 180, 45/65/90 W, bieg II, dziewięć grzejników")
    >>> str(said.size), said.draws_w, said.speed, said.radiators
    ('25-60', (45.0, 65.0, 90.0), 2, 9)
    """
    rest = _tidied(text)

    def take(pattern: str) -> list[str]:
        nonlocal rest
        found = re.search(pattern, rest)
        rest = re.sub(pattern, ";", rest, count=1)
        return [group for group in found.groups() if group] if found else []

    area = take(_AREA)
    speed = take(_SPEED_FIRST) or take(_SPEED)
    draws_w = [float(draw) for draw in take(_THREE_DRAWS)]
    size = take(_SIZE + _LENGTH)
    while found := take(_DRAWS):
        draws_w += [float(draw) * (1000 if "k" in found else 1) for draw in found if draw != "k"]
    radiators = take(_RADIATORS)
    turns_far_down = len(draws_w) > 1 and min(draws_w) < _LEAST_STEPPED_W
    return Said(
        size=_size(*map(int, size)) if size else None,
        draws_w=tuple(sorted(set(draws_w))),
        speed=_SPEEDS[speed[0]] if speed else None,
        electronic=turns_far_down or bool(re.search(_ELECTRONIC, rest)),
        radiators=count_in(radiators[0]) if radiators else None,
        area_m2=float(area[0]) if area else None,
    )


def count_in(text: str) -> int | None:
    """A whole number, in digits or in words.

    >>> count_in("Twenty-two"), count_in("9"), count_in("many")
    (22, 9, None)
    """
    if not re.fullmatch(_COUNT, tidy := _tidied(text)):
        return None
    return sum(_COUNTS.get(word) or int(word) for word in re.split("[ -]", tidy))


def _tidied(text: str) -> str:
    # In Polish a small i means 'and', not speed I, and a small w after a size means 'in', not watts.
    text = re.sub(rf"\b({_BORE}[-/]\d\d?) w (?=[^\W\d])", r"\1; ", text.replace(" i ", "; "))
    plain = " ".join(text.lower().translate(_PLAIN_LETTERS).split())
    # A comma is decimal in 0,065 kW and 62,5 W, but not in 25-60,65 W.
    return re.sub(r"(?<![\d/-])(\d+),(\d+)", r"\1.\2", plain)


def _size(dn: int, head: int) -> Size:
    """Some makers give the head in metres."""
    return Size(dn, head * 10 if head < 20 else head)
