"""The example installations that come with Zetaflow."""

from ...core import Document, NotFoundError, quoted, tr
from ...seeds import FOLDER

_EXAMPLES = FOLDER / "examples"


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
    return (_EXAMPLES / f"{name}.yaml").read_text("utf-8")
