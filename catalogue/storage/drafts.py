"""Unsaved work of the app, kept under a key so that a reload brings it back."""

import json
from datetime import UTC, datetime, timedelta

from pydantic import JsonValue
from sqlalchemy import delete, insert, select

from ...core import quoted
from ...core.files import check_size
from ..checks import check_name
from .database import Database
from .projects import MAX_PROJECT_BYTES
from .tables import DRAFTS
from .writing import now


class Drafts:
    """The last write to a key wins, so each browser tab needs a key of its own."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def put(self, key: str, content: JsonValue) -> None:
        check_name(key)
        text = json.dumps(content)
        check_size(len(text), MAX_PROJECT_BYTES, quoted(key))
        with self._database.write() as connection:
            connection.execute(delete(DRAFTS).where(DRAFTS.c.key == key))
            connection.execute(insert(DRAFTS).values(key=key, saved_at=now(), content=text))

    def get(self, key: str) -> JsonValue:
        """The draft, or None."""
        check_name(key)
        with self._database.snapshot() as connection:
            text = connection.scalar(select(DRAFTS.c.content).where(DRAFTS.c.key == key))
        content: JsonValue = json.loads(text or "null")
        return content

    def delete(self, key: str) -> None:
        check_name(key)
        with self._database.write() as connection:
            connection.execute(delete(DRAFTS).where(DRAFTS.c.key == key))

    def delete_older(self, days: float) -> None:
        """Delete the drafts that nobody has written to for so many days."""
        oldest = (datetime.now(UTC) - timedelta(days=days)).isoformat()
        with self._database.write() as connection:
            connection.execute(delete(DRAFTS).where(DRAFTS.c.saved_at < oldest))
