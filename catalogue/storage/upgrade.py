"""Creating, migrating and seeding a store, in one transaction."""

import sqlite3
import threading
from contextlib import closing
from datetime import datetime
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, inspect

from ...core import tr
from .database import Database
from .seeding import seed_if_stale

MIGRATIONS = Path(__file__).parent / "migrations"

_ALEMBIC = threading.Lock()  # it keeps the running migration in module globals


def bring_up_to_date(database: Database) -> None:
    if database.path:
        try:
            database.path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise database.failure(error) from error
    with database.exclusive() as connection:
        migrate(database, connection)
        seed_if_stale(connection)


def migrate(database: Database, connection: Connection) -> None:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    with _ALEMBIC:
        newest_first = [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()]
        current = MigrationContext.configure(connection).get_current_heads()
        if not set(current) <= set(newest_first):
            raise database.too_new()
        if current == (newest_first[0],):
            return
        if database.path and current:
            keep_copy(database, database.path, f"schema-{current[0]}")
        elif database.path and inspect(connection).get_table_names():
            message = tr("This database is not a Zetaflow store and was left untouched. Name another file.")
            raise database.refusal("not-a-store", message)
        command.upgrade(config, "head")


def keep_copy(database: Database, path: Path, label: str) -> Path:
    """Copy a SQLite store to a file beside it. Call it in an exclusive transaction, before writing."""
    target = path.with_name(f"{path.name}.{label}.{datetime.now():%Y%m%d-%H%M%S-%f}.bak")
    unfinished = target.with_suffix(".tmp")
    try:
        with closing(database.connect_sqlite()) as source, closing(sqlite3.connect(unfinished)) as copy:
            source.backup(copy)
        return unfinished.replace(target)
    finally:
        unfinished.unlink(missing_ok=True)
