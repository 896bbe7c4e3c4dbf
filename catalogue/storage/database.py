"""Reaching the database: where it is, plain reads, and transactions.

A SQLite file is read through the standard library. SQLAlchemy takes longer to import than a house takes
to solve, so it is loaded only to write, or to reach a server.
"""

import os
import random
import re
import sqlite3
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...core import InputError, Problem, tr
from ...core.files import DISK_FULL, is_disk_full

if TYPE_CHECKING:
    from sqlalchemy import Connection, Engine

SCHEMA_REVISION = "0002"
LOCK_WAIT_S = 60

_WRITERS_LOCK_KEY = int.from_bytes(b"zetaflow")
_SERVERS_DISK_FULL = "53100"
_SQLITE_URL = re.compile(r"sqlite(?:\+pysqlite)?://(?:/(.*))?", re.DOTALL)
_PASSWORD = re.compile(r"(?<=://)([^:/@]*:).*(?=@)|(password=)[^&]*")


class StoreError(InputError):
    """The database cannot be opened or used."""


class DamagedStoreError(StoreError):
    """SQLite finds the file itself unsound."""


def locate(url: str | None) -> Path | str:
    """The SQLite file or the server's URL that `url`, or else ZETAFLOW_DB, stands for."""
    url = (url or os.environ.get("ZETAFLOW_DB", "")).strip()
    if not url:
        from platformdirs import user_data_path

        return user_data_path("zetaflow", appauthor=False) / "zetaflow.db"
    if match := _SQLITE_URL.fullmatch(url):
        from urllib.parse import unquote

        url = unquote((match[1] or "").partition("?")[0])
    elif "://" in url:
        return re.sub(r"^postgres(ql)?://", "postgresql+psycopg://", url)
    return _scratch_file() if url in ("", ":memory:") else Path(os.path.expanduser(url)).absolute()  # noqa: PTH111


@cache
def _scratch_file() -> Path:
    """Stands in for an in-memory database, which separate connections could not share."""
    import atexit
    import shutil
    import tempfile

    folder = tempfile.mkdtemp(prefix="zetaflow-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder) / "scratch.db"


def _begin_in_turn(connection: "Connection") -> None:
    """Take SQLite's write lock. Its own waiting polls ever more rarely, so a busy writer starves the rest."""
    file = connection.connection.driver_connection
    assert isinstance(file, sqlite3.Connection)
    deadline = time.monotonic() + LOCK_WAIT_S
    file.execute("PRAGMA busy_timeout = 0")
    while not file.in_transaction:
        try:
            file.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(random.uniform(0.001, 0.005))
    # This also opens SQLAlchemy's transaction, without which it would not pass the commit on.
    connection.exec_driver_sql(f"PRAGMA busy_timeout = {LOCK_WAIT_S * 1000}")


class Database:
    def __init__(self, location: Path | str) -> None:
        self._location = location
        self.path = location if isinstance(location, Path) else None
        self.name = str(self.path or _PASSWORD.sub(r"\1\2***", str(location)))
        # SQLite's own lock is polled for, so the threads of one process queue here instead.
        self._writers = threading.Lock()

    def rows(self, query: str, parameters: Mapping[str, object] | None = None) -> list[Any]:
        """The rows of one SELECT with `:name` parameters."""
        if self.path:
            try:
                with closing(self.connect_sqlite()) as file:
                    return file.execute(query, parameters or {}).fetchall()
            except (sqlite3.Error, OSError) as error:
                raise self.failure(error) from error
        from sqlalchemy import text

        with self._connection() as connection:
            connection.execution_options(isolation_level="AUTOCOMMIT")
            return list(connection.execute(text(query), dict(parameters or {})))

    @contextmanager
    def snapshot(self) -> Iterator["Connection"]:
        """A transaction whose reads all see the same moment."""
        with self._connection() as connection:
            begin = "BEGIN" if self.path else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ"
            connection.exec_driver_sql(begin)
            yield connection

    @contextmanager
    def exclusive(self) -> Iterator["Connection"]:
        """A transaction that no other writer overlaps, so what it has read stays true until it commits."""
        with self._writers, self._connection() as connection:
            if self.path:
                _begin_in_turn(connection)
            else:
                connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{LOCK_WAIT_S}s'")
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK_KEY})")
            yield connection
            connection.commit()

    @contextmanager
    def write(self) -> Iterator["Connection"]:
        """An exclusive transaction, refused if a newer release has migrated the store since it was opened."""
        with self.exclusive() as connection:
            revision = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
            if revision != SCHEMA_REVISION:
                raise self.too_new()
            yield connection

    def connect_sqlite(self) -> sqlite3.Connection:
        """A connection for one operation: none lingers to hold the file or to cross threads."""
        file = sqlite3.connect(self._location, timeout=LOCK_WAIT_S, isolation_level=None)
        file.execute("PRAGMA foreign_keys = ON")
        return file

    def close(self) -> None:
        if "_engine" in vars(self):
            self._engine.dispose()

    def failure(self, error: BaseException) -> StoreError:
        cause = getattr(error, "orig", None) or error
        sqlite_code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
        is_full = sqlite_code == sqlite3.SQLITE_FULL or getattr(cause, "sqlstate", "") == _SERVERS_DISK_FULL
        if is_full or is_disk_full(cause):
            return self.refusal("disk-full", tr(DISK_FULL))
        if sqlite_code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            message = tr(
                "The store cannot be used: it is damaged, or not a database. Check ZETAFLOW_DB, or run "
                "'zetaflow store restore BACKUP', which sets this file aside."
            )
            return DamagedStoreError(Problem(code="store-unusable", where=self.name, message=message))
        reason = str(cause).strip().partition("\n")[0]
        message = tr(
            "The store cannot be used: {reason}. Check ZETAFLOW_DB, and that the file or server is in reach.",
            reason=reason.rstrip("."),
        )
        return self.refusal("store-unusable", message)

    def too_new(self) -> StoreError:
        message = tr(
            "This store belongs to a newer release and was left untouched. Upgrade Zetaflow to open it."
        )
        return self.refusal("store-too-new", message)

    def refusal(self, code: str, message: str) -> StoreError:
        return StoreError(Problem(code=code, where=self.name, message=message))

    @contextmanager
    def _connection(self) -> Iterator["Connection"]:
        from sqlalchemy.exc import SQLAlchemyError

        try:
            with self._engine.connect() as connection:
                yield connection
        except (SQLAlchemyError, sqlite3.Error, OSError) as error:
            raise self.failure(error) from error

    @cached_property
    def _engine(self) -> "Engine":
        from sqlalchemy import NullPool, create_engine, make_url

        if self.path:
            return create_engine("sqlite://", creator=self.connect_sqlite, poolclass=NullPool)
        if not self.name.startswith("postgresql+"):
            message = tr("Give a file's path, sqlite:///PATH or postgresql://USER@HOST/DATABASE.")
            raise self.refusal("store-url", message)
        try:
            url = make_url(str(self._location))
            options = {"connect_timeout": "10", "client_encoding": "utf8", **url.query}
            # A writer waits for its turn inside its transaction, and must then see what the last one wrote.
            return create_engine(url.set(query=options), pool_pre_ping=True, isolation_level="READ COMMITTED")
        except ImportError as error:
            message = tr("The PostgreSQL driver is missing. Install Zetaflow with its 'postgres' extra.")
            raise self.refusal("store-driver", message) from error
        except ValueError as error:
            raise self.failure(error) from error
