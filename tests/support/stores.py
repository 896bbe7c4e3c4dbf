"""Throw-away stores on both databases. Import the fixtures into a conftest.py or a test module."""

import os
import secrets
import shutil
from contextlib import contextmanager

import pytest
from sqlalchemy import NullPool, create_engine, make_url

from zetaflow.catalogue import open_catalogue
from zetaflow.catalogue.storage.database import locate
from zetaflow.catalogue.storage.store import _catalogue_at

BACKENDS = ["sqlite", pytest.param("postgres", marks=pytest.mark.postgres)]


@contextmanager
def postgres_database():
    """The URL of a new, empty database on the server in ZETAFLOW_TEST_POSTGRES."""
    server = make_url(locate(os.environ["ZETAFLOW_TEST_POSTGRES"]))
    name = f"zetaflow_test_{secrets.token_hex(6)}"
    url = server.set(database=name).render_as_string(hide_password=False)
    with create_engine(server, isolation_level="AUTOCOMMIT", poolclass=NullPool).connect() as admin:
        admin.exec_driver_sql(f"CREATE DATABASE {name}")
        try:
            yield url
        finally:
            _catalogue_at(url, os.getpid()).database.close()
            admin.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=BACKENDS)
def empty_url(request, tmp_path, monkeypatch):
    """The URL of a database with no tables, also set as ZETAFLOW_DB. The test runs on each backend."""
    if request.param == "sqlite":
        url = f"sqlite:///{tmp_path / 'store.db'}"
        monkeypatch.setenv("ZETAFLOW_DB", url)
        yield url
    else:
        with postgres_database() as url:
            monkeypatch.setenv("ZETAFLOW_DB", url)
            yield url


@pytest.fixture(scope="session")
def seeded_file(tmp_path_factory):
    return open_catalogue(str(tmp_path_factory.mktemp("seeded") / "store.db")).database.path


@pytest.fixture
def store(empty_url, seeded_file):
    """A seeded Catalogue of the test's own, also set as ZETAFLOW_DB. The test runs on each backend."""
    if empty_url.startswith("sqlite"):
        shutil.copy(seeded_file, locate(empty_url))
    return open_catalogue(empty_url)


@pytest.fixture
def other_store(tmp_path, seeded_file):
    """A second seeded Catalogue, on SQLite."""
    return open_catalogue(str(shutil.copy(seeded_file, tmp_path / "other.db")))
