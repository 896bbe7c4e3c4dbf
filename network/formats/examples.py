"""The example installations that come with Zetaflow, in the current language."""

import re

from ...catalogue.labels import local_text
from ...core import Document, NotFoundError, current_language, quoted, tr
from ...seeds import FOLDER

_EXAMPLES = FOLDER / "examples"
# Whole ids, or else the words between their hyphens.
_POLISH = dict(
    pair.split(":")
    for pair in """
    bathroom:łazienka bedroom:sypialnia boiler:kocioł bypass:obejście cellar:piwnica downcomer:pion-powrotny
    east:wschód east-riser:pion-wschodni feed:dopływ floors:podłogówka ground:parter guest:gościnny hall:hol
    heat-pump:pompa-ciepła kitchen:kuchnia landing:piętro living:salon living-room:salon lounge:korytarz
    main:magistrala manifold:rozdzielacz mixer:mieszacz narrow:wąska nursery:dziecięcy office:biuro
    outdoors:zewnątrz overflow:upust pump:pompa return:powrót riser:pion study:gabinet supply:zasilanie
    tee-in:trójnik-1 tee-out:trójnik-2 to-bedroom:do-sypialni to-boiler:do-kotła to-kitchen:do-kuchni
    to-living:do-salonu to-study:do-gabinetu west:zachód west-riser:pion-zachodni wide:szeroka
    """.split()  # noqa: SIM905
)
# An id after a key that holds one, or a node's name before its keys.
_ID = re.compile(r"(\b(?:id|from|to|at|room|beyond): )([\w-]+)|()([\w-]+)(?=: {(?:elevation_m|manifold))")
_WORDS = re.compile(r"(\bname: )([^,}\n]+)|(# +)(.+)")


class Examples(Document):
    examples: list[str]


def example_names() -> list[str]:
    return sorted(path.stem for path in _EXAMPLES.glob("*.yaml"))


def example_text(name: str) -> str:
    if name not in example_names():
        message = tr(
            "There is no example {name}. Choose from: {names}.",
            name=quoted(name),
            names=", ".join(example_names()),
        )
        raise NotFoundError.of("unknown-example", "", message)
    text = (_EXAMPLES / f"{name}.yaml").read_text("utf-8")
    return _in_polish(text) if current_language() == "pl" else text


def example_summary(name: str) -> str:
    """The sentence that its file opens with."""
    opening = example_text(name).removeprefix("# ")
    return re.split(r"\.\s|:\n", opening, maxsplit=1)[0].replace("\n# ", " ") + "."


def _in_polish(text: str) -> str:
    """Its ids, names and comments. The keys of the format are the same in every language."""
    text = _WORDS.sub(lambda found: (found[1] or found[3]) + local_text(found[2] or found[4]), text)
    return _ID.sub(lambda found: (found[1] or "") + _polish_id(found[2] or found[4]), text)


def _polish_id(id: str) -> str:
    return _POLISH.get(id) or "-".join(_POLISH.get(word, word) for word in id.split("-"))
