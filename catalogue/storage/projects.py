"""Saved installations. Every save adds a revision, and none is overwritten."""

import json
from collections.abc import Mapping

from sqlalchemy import Connection, delete, func, insert, select, tuple_

from ...core import ConflictError, NotFoundError, quoted, suggestion, tr
from ...core.files import check_size
from ..checks import LONGEST_NOTE, check_name, check_version, storable
from ..records import Project, ProjectList, ProjectSummary, RevisionList
from .database import Database
from .tables import FACTS, REVISIONS
from .usage import saved_values, values_key
from .writing import now, write_fact

MAX_PROJECT_BYTES = 64 * 2**20

_SUMMARY = [REVISIONS.c[name] for name in ProjectSummary.model_fields]


class Projects:
    def __init__(self, database: Database) -> None:
        self._database = database

    def save(
        self,
        name: str,
        text: str,
        version: int | None = None,
        note: str = "",
        *,
        values: Mapping[str, float] | None = None,
    ) -> Project:
        """Add a revision on top of `version`, or with None start a new project.

        ConflictError means that the name is taken, or that somebody saved since `version`.
        Saving the same text again adds no revision. `values` are the catalogue's numbers that it rests on.
        """
        check_name(name)
        text, note = storable(text), storable(note)[:LONGEST_NOTE]
        check_size(len(text.encode()), MAX_PROJECT_BYTES, quoted(name))
        with self._database.write() as connection:
            if version is not None:
                latest = _read(connection, name)
                check_version(name, latest.version, version)
                if latest.text == text and note in ("", latest.note):
                    _keep_values(connection, name, version, values)
                    return latest
            elif _latest_version(connection, name):
                message = tr("This project exists. Choose another name, or add a revision with --after.")
                raise ConflictError.of("name-taken", quoted(name), message)
            row = {"name": name, "version": (version or 0) + 1, "saved_at": now(), "note": note, "text": text}
            connection.execute(insert(REVISIONS), row)
            _keep_values(connection, name, (version or 0) + 1, values)
            return Project.model_validate(row)

    def values(self, name: str, revision: int) -> dict[str, float]:
        """Those that this revision was saved with, if any."""
        with self._database.snapshot() as connection:
            return saved_values(connection, name).get(str(revision), {})

    def get(self, name: str, revision: int | None = None) -> Project:
        """The latest revision, or an earlier one."""
        with self._database.snapshot() as connection:
            return _read(connection, name, revision)

    def page(self, *, limit: int | None = None, offset: int = 0) -> ProjectList:
        """The latest revision of each project, the most recently saved first."""
        columns = REVISIONS.c
        latest = select(columns.name, func.max(columns.version)).group_by(columns.name)
        query = select(*_SUMMARY).where(tuple_(columns.name, columns.version).in_(latest))
        with self._database.snapshot() as connection:
            rows = connection.execute(query.order_by(columns.saved_at.desc(), columns.name)).mappings().all()
        return ProjectList(projects=[ProjectSummary(**row) for row in rows[offset:][:limit]], total=len(rows))

    def revisions(self, name: str, *, limit: int | None = None, offset: int = 0) -> RevisionList:
        """The newest first."""
        query = select(*_SUMMARY).where(REVISIONS.c.name == name).order_by(REVISIONS.c.version.desc())
        with self._database.snapshot() as connection:
            _read(connection, name)
            rows = connection.execute(query).mappings().all()
        revisions = [ProjectSummary(**row) for row in rows[offset:][:limit]]
        return RevisionList(revisions=revisions, total=len(rows))

    def delete(self, name: str, version: int | None = None) -> Project:
        """Delete a project with all its revisions, and give the last of them."""
        with self._database.write() as connection:
            latest = _read(connection, name)
            check_version(name, latest.version, version)
            connection.execute(delete(REVISIONS).where(REVISIONS.c.name == name))
            connection.execute(delete(FACTS).where(FACTS.c.key == values_key(name)))
            return latest


def _keep_values(
    connection: Connection, name: str, revision: int, values: Mapping[str, float] | None
) -> None:
    if values:
        kept = saved_values(connection, name) | {str(revision): dict(values)}
        write_fact(connection, values_key(name), json.dumps(kept))


def _latest_version(connection: Connection, name: str) -> int:
    query = select(func.max(REVISIONS.c.version)).where(REVISIONS.c.name == name)
    return (name.isprintable() and connection.scalar(query)) or 0


def _read(connection: Connection, name: str, revision: int | None = None) -> Project:
    latest = _latest_version(connection, name)
    if not latest:
        hint = suggestion(name, connection.scalars(select(REVISIONS.c.name).distinct()))
        message = tr("No project {name} is saved.", name=quoted(name)) + hint
        raise NotFoundError.of("unknown-project", "", message)
    if revision is not None and not 1 <= revision <= latest:
        message = tr("The revisions of this project run from 1 to {latest}.", latest=latest)
        raise NotFoundError.of("unknown-revision", quoted(name), message)
    query = select(REVISIONS).where(REVISIONS.c.name == name, REVISIONS.c.version == (revision or latest))
    return Project(**connection.execute(query).mappings().one())
