"""A project on its way into the store and out: in any format, with the values that it was saved with."""

import json
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from ..catalogue import Catalogue, Project
from ..core import Problem, ZetaflowError, tr
from ..core.decoding import decode
from ..network import Installation, convert, loads
from ..network.engine import changes_since, prepare, values_in_use
from .basis.filling import has_open_choices
from .pipeline import design

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CONVERTED = (".xlsx", ".xlsm", ".xls", ".ods", ".inp")
# Saving and fetching should stay quick, so larger projects remember only what their own file holds.
_MOST_CHARACTERS = 500_000
_MOST_SECTIONS_DESIGNED = 200


class Fetched(NamedTuple):
    content: bytes
    warnings: list[Problem]


def is_converted(content: bytes, file_name: str) -> bool:
    return content.startswith(_WORKBOOK_MARKS) or file_name.lower().endswith(_CONVERTED)


def project_text(content: bytes, file_name: str, catalogue: Catalogue) -> str:
    """YAML and JSON are kept as written, even unfinished; other formats become YAML."""
    if is_converted(content, file_name):
        name = file_name if file_name.lower().endswith(_CONVERTED) else f"{file_name}.xlsx"
        return convert(loads(content, name, catalogue), "project.yaml").content.decode()
    return decode(content, file_name).text


def values_now(
    text: str, catalogue: Catalogue, before_work: Callable[[], None] = lambda: None
) -> dict[str, float]:
    """What a project's result rests on today; nothing for one that has no result yet.

    `before_work` is called ahead of anything that may take seconds.
    """
    with suppress(ZetaflowError):
        if len(text) <= _MOST_CHARACTERS:
            installation = loads(text, "", catalogue)
            if not has_open_choices(installation):
                return values_in_use(prepare(installation, catalogue))
            if len(installation.sections) <= _MOST_SECTIONS_DESIGNED:
                before_work()
                return design(installation, catalogue).installation.designed_with
    return {}


def opened(project: Project, catalogue: Catalogue) -> Installation:
    """With the values that it was saved with, unless its file holds earlier ones."""
    installation = loads(project.text, "project.yaml", catalogue)
    values = installation.designed_with or catalogue.projects.values(project.name, project.version)
    return installation.model_copy(update={"designed_with": values})


def fetched(
    project: Project, file_name: str, catalogue: Catalogue, before_work: Callable[[], None] = lambda: None
) -> Fetched:
    """In the format of the name's ending. Once values have changed, the file carries the earlier ones."""
    before = catalogue.projects.values(project.name, project.version)
    if "designed_with" in project.text:
        before_work()
        with suppress(ZetaflowError):
            before = opened(project, catalogue).designed_with
    changes = list(changes_since(before, values_now(project.text, catalogue, before_work))) if before else []
    is_json, name = project.text.lstrip().startswith("{"), file_name.lower()
    if name.endswith(_CONVERTED) or (name.endswith(".json") and not is_json) or (changes and is_json):
        target = file_name if name.endswith((*_CONVERTED, ".json")) else "project.yaml"
        content, warnings = convert(opened(project, catalogue), target, catalogue)
        return Fetched(content, [*changes, *warnings])
    text = project.text
    if changes and not loads(text, "", catalogue).designed_with:
        remark = tr("The catalogue's values when this was saved")
        text = f"{text.rstrip()}\n# {remark}\ndesigned_with: {json.dumps(before, ensure_ascii=False)}\n"
    return Fetched(text.encode(), changes)
