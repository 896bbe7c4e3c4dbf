"""Backup and restore. A backup is itself a SQLite store, so migrations bring an old one up to date."""

import tempfile
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from sqlalchemy import ColumnElement, Connection, Table, delete, func, insert, select

from ...core import ConflictError, InputError, Problem, tr
from ...core.files import check_size
from ..records import StoreSummary
from .database import SCHEMA_REVISION, DamagedStoreError, Database, StoreError, locate
from .seeding import seed
from .store import Catalogue, open_catalogue
from .tables import COMPONENTS, DRAFTS, METADATA, REVISIONS, RUNS, VALUES
from .upgrade import keep_copy, migrate
from .writing import mark_changed, read_components

MAX_BACKUP_BYTES = 2**30

_SQLITE_MARK = b"SQLite format 3\0"
_ROWS_A_BATCH = 200


def summarise(catalogue: Catalogue) -> StoreSummary:
    with catalogue.database.snapshot() as connection:
        return _summary(catalogue.database, connection)


def backup(catalogue: Catalogue) -> bytes:
    """Everything in the store at one moment. Others may keep writing."""
    with tempfile.TemporaryDirectory(prefix="zetaflow-") as folder:
        path = Path(folder) / "backup.db"
        copy = Database(path)
        with copy.exclusive() as target:
            migrate(copy, target)
            with catalogue.database.snapshot() as source:
                _copy_tables(source, target)
        return path.read_bytes()


def restore(catalogue: Catalogue, data: bytes, file_name: str = "", *, replace: bool = False) -> StoreSummary:
    """Make the store hold what the backup holds, all or nothing.

    A store with users' data needs `replace`; a SQLite one is then first copied to a file beside it.
    """
    check_size(len(data), MAX_BACKUP_BYTES, file_name)
    database = catalogue.database
    with tempfile.TemporaryDirectory(prefix="zetaflow-") as folder:
        copy = _opened_backup(Path(folder) / "backup.db", data, file_name)
        with database.write() as target:
            if _holds_users_data(_summary(database, target)):
                if not replace:
                    message = tr(
                        "The store holds your data, which a restore would replace. Add --force to do so."
                    )
                    raise ConflictError.of("store-in-use", database.name, message)
                if database.path:
                    keep_copy(database, database.path, "before-restore")
            for table in reversed(METADATA.sorted_tables):
                target.execute(delete(table))
            with copy.snapshot() as source:
                _copy_tables(source, target)
            seed(target)
            mark_changed(target)
            return _summary(database, target)


def restore_over(data: bytes, file_name: str = "", *, replace: bool = False) -> StoreSummary:
    """As `restore`, into the store of ZETAFLOW_DB. A damaged one is set aside if the backup is sound."""
    location, aside = locate(None), None
    if isinstance(location, Path) and _is_damaged(location):
        check_size(len(data), MAX_BACKUP_BYTES, file_name)
        with tempfile.TemporaryDirectory(prefix="zetaflow-") as folder:
            _opened_backup(Path(folder) / "backup.db", data, file_name)
        aside = _set_aside(location)
    summary = restore(open_catalogue(), data, file_name, replace=replace)
    return summary.model_copy(update={"set_aside": str(aside)}) if aside else summary


def _is_damaged(path: Path) -> bool:
    if not path.is_file():
        return False
    database = Database(path)
    try:
        if database.rows("PRAGMA integrity_check(1)") != [("ok",)]:
            return True
        tables = {name for (name,) in database.rows("SELECT name FROM sqlite_master")}
    except DamagedStoreError:
        return True
    if "alembic_version" not in tables:
        return False
    is_of_today = database.rows("SELECT * FROM alembic_version") == [(SCHEMA_REVISION,)]
    return is_of_today and not tables.issuperset(METADATA.tables)


def _set_aside(path: Path) -> Path:
    """With its journal, which SQLite would otherwise play into the new store."""
    aside = path.with_name(f"{path.name}.damaged.{datetime.now():%Y%m%d-%H%M%S-%f}.bak")
    try:
        for ending in ("-journal", "-wal", "-shm", ""):
            with suppress(FileNotFoundError):
                Path(f"{path}{ending}").rename(f"{aside}{ending}")
    except OSError as error:
        raise Database(path).failure(error) from error
    return aside


def _opened_backup(path: Path, data: bytes, file_name: str) -> Database:
    message = tr("This is not a Zetaflow backup, or it is damaged. The store was left as it was.")
    damaged = InputError(Problem(code="not-a-backup", where=file_name, message=message))
    if not data.startswith(_SQLITE_MARK):
        raise damaged
    copy = Database(path)
    try:
        path.write_bytes(data)
        if copy.rows("PRAGMA integrity_check") != [("ok",)] or not copy.rows("SELECT * FROM alembic_version"):
            raise damaged
        with copy.exclusive() as connection:
            migrate(copy, connection)
            read_components(connection, connection.scalars(select(COMPONENTS.c.id)).all())
    except StoreError as error:
        if error.problems[0].code in ("store-too-new", "disk-full"):
            raise InputError(error.problems[0].model_copy(update={"where": file_name})) from None
        raise damaged from None
    except OSError as error:
        raise copy.failure(error) from error
    except ValueError:
        raise damaged from None
    return copy


def _copy_tables(source: Connection, target: Connection) -> None:
    for table in METADATA.sorted_tables:
        for rows in source.execute(select(table)).mappings().partitions(_ROWS_A_BATCH):
            target.execute(insert(table), [dict(row) for row in rows])


def _holds_users_data(summary: StoreSummary) -> bool:
    return any((summary.own_components, summary.own_values, summary.runs, summary.projects, summary.drafts))


def _summary(database: Database, connection: Connection) -> StoreSummary:
    def count(table: Table, *conditions: ColumnElement[bool]) -> int:
        return connection.execute(select(func.count()).select_from(table).where(*conditions)).scalar_one()

    return StoreSummary(
        location=database.name,
        schema_revision=SCHEMA_REVISION,
        builtin_components=count(COMPONENTS, COMPONENTS.c.builtin),
        own_components=count(COMPONENTS, ~COMPONENTS.c.builtin),
        own_values=count(VALUES, ~VALUES.c.builtin),
        runs=count(RUNS),
        projects=count(REVISIONS, REVISIONS.c.version == 1),
        revisions=count(REVISIONS),
        drafts=count(DRAFTS),
    )
