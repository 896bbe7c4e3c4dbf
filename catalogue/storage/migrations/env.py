"""Run by Alembic, on the connection that Zetaflow hands over or else on ZETAFLOW_DB."""

from alembic import context
from sqlalchemy import Connection

from zetaflow.catalogue.storage.database import Database, locate
from zetaflow.catalogue.storage.tables import METADATA


def run(connection: Connection) -> None:
    context.configure(connection, target_metadata=METADATA, render_as_batch=True, transactional_ddl=True)
    context.run_migrations()


if "connection" in context.config.attributes:
    run(context.config.attributes["connection"])
else:
    with Database(locate(None)).exclusive() as own_connection:
        run(own_connection)
