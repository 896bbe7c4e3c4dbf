"""Listed parts against the pipe that they stand on: words resolved, and misfits named."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ....catalogue import Component
from ....core import MM, Problem, listed, quoted, tr
from ...seam.contents import Contents
from ...seam.value_choice import stored_number
from .systems import WORDS, Match, Size, trade_size

if TYPE_CHECKING:
    from ...assembly.prepared import Network

_FITTING_KINDS = ("elbow", "tee", "fitting")
_WORTH_A_WARNING = 2.0  # times the ζ


def size_of(contents: Contents, pipe: object, link: int) -> Size | None:
    """Of the `pipe` that this link's section gives."""
    bore_mm = float(contents.ducts.diameter_m[link]) / MM
    if not bore_mm > 0:
        return None
    return Size.of(contents.components.get(pipe) if isinstance(pipe, str) else None, bore_mm)


def size_in(network: "Network", link: int) -> Size | None:
    return size_of(network.contents, network.links[link].section.pipe, link)


def is_word(contents: Contents, name: str) -> bool:
    """A user's own component of that id goes first."""
    return name in WORDS and name not in contents.components


def is_tee(contents: Contents, name: str) -> bool:
    part = contents.components.get(name)
    return part.kind == "tee" if part else name == "tee"


def matched(contents: Contents, form: str, size: Size | None, *, far: bool = True) -> Match | None:
    """The fitting of this form for a pipe, which from now on is among the network's components."""
    match = contents.fittings.match(form, size or Size("", 0.0), far=far) if contents.fittings else None
    if match:
        contents.components.setdefault(match.part.id, match.part)
    return match


def stand_in_notes(network: "Network", used: Iterable[tuple[int, Size, Match]]) -> Iterator[Problem]:
    by_system = defaultdict(list)
    for link, size, match in used:
        if not match.exact:
            by_system[size.series].append((link, size, match.part.local_name))
    for found in by_system.values():
        links, sizes, parts = zip(*found, strict=True)
        message = tr(
            "The catalogue has no ζ of these fittings for {pipes}, so the nearest stand in: {parts}.",
            pipes=listed([trade_size(size) for size in dict.fromkeys(sizes)]),
            parts=listed(list(dict.fromkeys(parts))),
        )
        yield from network.system.found_in(sorted(set(links)), "fitting-stand-in", message, "note")


def listed_warnings(network: "Network", parts: Iterable[tuple[int, str]]) -> Iterator[Problem]:
    """Of these (link, name) pairs."""
    contents, words, alike = network.contents, [], defaultdict(list)
    for link, name in parts:
        if size := size_in(network, link):
            alike[name, size].append(link)
    for (name, size), links in alike.items():
        if not is_word(contents, name):
            for code, message in _misfits(contents, contents.components[name], size):
                yield from network.system.found_in(links, code, message)
        elif match := matched(contents, name, size):
            words += [(link, size, match) for link in links]
    yield from stand_in_notes(network, words)


def _misfits(contents: Contents, part: Component, size: Size) -> Iterator[tuple[str, str]]:
    if part.kind not in _FITTING_KINDS or not (part.pipe_systems and size.series):
        return
    own = matched(contents, part.form, size, far=False)
    if own is None or own.part.id == part.id:
        own = None
    better = part.form if part.form in WORDS else own and own.part.id
    remedy = " " + tr("Write {name} in its place.", name=quoted(better)) if own else ""
    names = {"id": f"{part.local_name} [{part.id}]", "pipe": trade_size(size)}
    if own and own.part.pipe_systems != part.pipe_systems:
        given, right = stored_number(part, "zeta"), stored_number(own.part, "zeta")
        if max(given, right) > _WORTH_A_WARNING * min(given, right):
            message = tr(
                "{id} (ζ {given:g}) is for another pipe system. On {pipe} such a fitting has a ζ of about "
                "{right:g}.",
                given=given,
                right=right,
                **names,
            )
            yield "fitting-system", message + remedy
            return
    if size.misfit(part):
        yield "fitting-size", tr("{id} is not of this pipe's size, {pipe}.", **names) + remedy
