"""Saved projects and their revisions."""

import re
from contextlib import suppress

from pydantic import Field

from ... import network
from ...catalogue import Project, open_catalogue
from ...catalogue.checks import LONGEST_NOTE
from ...catalogue.records import ProjectList, RevisionList
from ...core import ConflictError, Input, InputError, tr
from ...core.decoding import decode
from ...design.saved import fetched, is_converted, values_now
from ...network.formats.writing import to_yaml
from ..etags import created, matched
from ..operations import Body, Call, Group, NoQuery, Page
from ..replies import File, Reply

group = Group("Projects", "Installation files with all their revisions.")

_ALL = "/v1/projects"
_ONE = f"{_ALL}/{{name}}"
_MOST_RESOLVED = 50_000  # characters
_ALIAS = re.compile(r"(?<!\w)\*\S")
_EXAMPLE = {"name": "example-project"}
_FILE = Body(
    "An installation file. YAML and JSON are kept as written and may be unfinished; a workbook becomes YAML.",
    examples={"application/yaml": network.example_text("starter")},
)


class Note(Input):
    note: str = Field("", max_length=LONGEST_NOTE, description="What changed.")


class Revision(Input):
    revision: int | None = Field(None, ge=1, le=10**9, description="By default the latest.")


@group("GET", _ALL)
def list_projects(call: Call[Page]) -> ProjectList:
    """List the projects, the most recently saved first."""
    return open_catalogue().projects.page(limit=call.query.limit, offset=call.query.offset)


@group("PUT", _ONE, body=_FILE, gives=Project, statuses=(200, 201), example=_EXAMPLE, etag="takes")
def save_project(call: Call[Note]) -> Project | Reply:
    """Start a project, or with If-Match add its next revision."""
    catalogue, name, note = open_catalogue(), call.path["name"], call.query.note
    if is_converted(call.body.data, call.body.name):
        text = to_yaml(call.body.installation())
    else:
        text = decode(call.body.data, call.body.name).text
    if not text.strip():
        message = tr("The body is empty. Send the installation file.")
        raise InputError.of("missing", "body", message)
    # A long text, or one that may repeat itself through aliases, would hold up other requests.
    is_small = len(text) < _MOST_RESOLVED and not _ALIAS.search(text)
    values = values_now(text, catalogue, call.start_computing) if is_small else {}
    projects = catalogue.projects
    if call.if_match is None:
        with suppress(ConflictError):  # the name is taken, so this is an update that lacks its If-Match
            return created(projects.save(name, text, None, note, values=values), _ALL, name)
    return projects.save(name, text, matched(projects.get(name), call.if_match).version, note, values=values)


@group("GET", _ONE, example=_EXAMPLE, etag="gives")
def get_project(call: Call[Revision]) -> Project:
    """A revision of a project, with its text."""
    return open_catalogue().projects.get(call.path["name"], call.query.revision)


@group("GET", f"{_ONE}/file", gives=("yaml",), example=_EXAMPLE)
def get_projects_file(call: Call[Revision]) -> File:
    """A revision of a project as an installation file."""
    project = get_project(call)
    content = fetched(project, "project.yaml", open_catalogue(), call.start_computing).content
    return File(f"{project.name}.yaml", content, ending="yaml")


@group("GET", f"{_ONE}/revisions", example=_EXAMPLE)
def list_revisions(call: Call[Page]) -> RevisionList:
    """List a project's revisions, the newest first."""
    return open_catalogue().projects.revisions(
        call.path["name"], limit=call.query.limit, offset=call.query.offset
    )


@group("DELETE", _ONE, example=_EXAMPLE, etag="needs")
def delete_project(call: Call[NoQuery]) -> Project:
    """Delete a project with all its revisions."""
    projects, name = open_catalogue().projects, call.path["name"]
    return projects.delete(name, matched(projects.get(name), call.if_match).version)
