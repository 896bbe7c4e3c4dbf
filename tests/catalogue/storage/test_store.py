"""Opening, seeding, migrating, backing up, and many writers at once."""

import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from support.stores import postgres_database

from zetaflow.catalogue import Component, StoreError, Value, open_catalogue
from zetaflow.catalogue.builtin import builtin_components
from zetaflow.catalogue.storage import database, seeding, upgrade
from zetaflow.catalogue.storage.backup import backup, restore
from zetaflow.catalogue.storage.tables import METADATA
from zetaflow.core.problems import ConflictError, InputError

OWN_VALUE = Value(quantity="zeta", origin="measured", value=0.9, source="Bench")
WRITER = """
import sys
from zetaflow.catalogue import Value, open_catalogue
from zetaflow.catalogue.storage import upgrade

print("ready", flush=True)
sys.stdin.readline()
catalogue = open_catalogue()
for number in range(5):
    value = Value(quantity="zeta", origin="measured", value=number, source=sys.argv[1])
    assert value in catalogue.entries.add_value("elbow-90", value).values
    assert value in catalogue.get("elbow-90").values
"""


def execute(catalogue, statement):
    with catalogue.database.exclusive() as connection:
        connection.exec_driver_sql(statement)


def everything(catalogue):
    """Every row that a backup must carry."""
    tables = [table for table in METADATA.sorted_tables if table.name != "store_fact"]
    with catalogue.database.snapshot() as connection:
        return [set(map(tuple, connection.execute(table.select()))) for table in tables]


@pytest.fixture
def fill(boiler, save_run):
    def add_one_of_everything(catalogue):
        catalogue.entries.add(boiler)
        catalogue.entries.add_value("elbow-90", OWN_VALUE)
        save_run(catalogue)
        catalogue.projects.save("house", "second", catalogue.projects.save("house", "first").version)
        catalogue.drafts.put("tab", {"rows": [1]})
        return everything(catalogue)

    return add_one_of_everything


@pytest.fixture
def reseed(monkeypatch):
    """Opens ZETAFLOW_DB as a release with these seeds would."""

    def open_with(components, release="99.0"):
        monkeypatch.setattr(seeding, "builtin_components", lambda: components)
        monkeypatch.setattr(seeding, "version", lambda _: release)
        execute(open_catalogue(), "DELETE FROM store_fact WHERE key = 'seeds'")
        return open_catalogue()

    return open_with


def test_migrations_build_the_tables_of_the_code(store):
    assert ScriptDirectory(str(upgrade.MIGRATIONS)).get_current_head() == database.SCHEMA_REVISION
    with store.database.snapshot() as connection:
        assert compare_metadata(MigrationContext.configure(connection), METADATA) == []
    assert store.search() == builtin_components()


def test_reading_an_up_to_date_file_imports_no_database_library(seeded_file):
    script = (
        "import sys; from zetaflow.catalogue import open_catalogue;"
        "open_catalogue(sys.argv[1]).search('tee');"
        "print({'alembic', 'numpy', 'sqlalchemy', 'sqlmodel'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, seeded_file], text=True).strip() == "set()"


def test_the_store_is_created_in_the_users_data_folder(tmp_path, monkeypatch):
    monkeypatch.delenv("ZETAFLOW_DB")
    monkeypatch.setattr("platformdirs.user_data_path", lambda name, **_: tmp_path / "Dane żółte" / name)
    assert open_catalogue().get("cu-15x1").bore_mm == 13
    assert (tmp_path / "Dane żółte" / "zetaflow" / "zetaflow.db").exists()


def test_a_file_is_named_by_path_or_url(tmp_path):
    path = tmp_path / "my store.db"
    spellings = [str(path), f"sqlite:///{path}", f"sqlite+pysqlite:///{path}?timeout=5".replace(" ", "%20")]
    assert {database.locate(spelling) for spelling in spellings} == {path}
    assert database.locate("sqlite://") == database.locate("sqlite:///:memory:")


def test_a_password_is_never_shown():
    shown = database.Database("postgresql+psycopg://anna:p@ss@server/db?password=hush&a=b").name
    assert shown == "postgresql+psycopg://anna:***@server/db?password=***&a=b"


def test_what_is_not_a_store_is_refused_untouched(tmp_path):
    text, foreign = tmp_path / "notes.txt", tmp_path / "foreign.db"
    text.write_text("Not a database. " * 100)
    with closing(sqlite3.connect(foreign)) as connection:
        connection.execute("CREATE TABLE recipes (name)")
    before = text.read_bytes(), foreign.read_bytes()
    for location in (text, foreign, tmp_path, text / "below.db", "mysql:///zetaflow"):
        with pytest.raises(StoreError):
            open_catalogue(str(location))
    assert (text.read_bytes(), foreign.read_bytes()) == before


def test_a_newer_store_is_refused_untouched(store, boiler):
    execute(store, "UPDATE alembic_version SET version_num = '9999'")
    execute(store, "DELETE FROM store_fact")
    path = store.database.path
    before = everything(store), path and path.read_bytes()
    for attempt in (open_catalogue, lambda: store.entries.add(boiler)):
        with pytest.raises(StoreError, match="newer release"):
            attempt()
    assert (everything(store), path and path.read_bytes()) == before


@pytest.mark.parametrize("fails", [False, True])
def test_a_file_is_copied_before_it_is_migrated(other_store, fill, tmp_path, monkeypatch, fails):
    before = fill(other_store)
    migrations = Path(shutil.copytree(upgrade.MIGRATIONS, tmp_path / "migrations"))
    (migrations / "versions" / "later.py").write_text(
        f"from alembic import op\nrevision, down_revision = 'later', {database.SCHEMA_REVISION!r}\n"
        "def upgrade():\n    op.execute('DELETE FROM draft')\n"
        f"    op.execute({'nonsense' if fails else 'SELECT 1'!r})"
    )
    with monkeypatch.context() as patch:
        patch.setattr(upgrade, "MIGRATIONS", migrations)
        if fails:
            with pytest.raises(StoreError):
                upgrade.bring_up_to_date(other_store.database)
        else:
            upgrade.bring_up_to_date(other_store.database)
    [copy] = tmp_path.glob("other.db.*.bak")
    assert everything(open_catalogue(str(copy))) == before
    assert (everything(other_store) == before) == fails


def test_new_seeds_never_touch_users_rows(store, boiler, reseed):
    store.entries.add(boiler)
    for id in ("elbow-90", "manifold"):
        store.entries.add_value(id, OWN_VALUE)
    seeds = {component.id: component for component in builtin_components()}
    seeds["elbow-90"] = seeds["elbow-90"].model_copy(update={"values": seeds["elbow-90"].values[:1]})
    seeds["my-boiler"] = Component(id="my-boiler", kind="fitting", name="Built in later", builtin=True)
    del seeds["manifold"], seeds["offset"]
    store = reseed(list(seeds.values()))
    assert store.get("my-boiler") == boiler
    assert store.get("elbow-90").values == (*seeds["elbow-90"].values, OWN_VALUE)
    assert store.get("manifold").values[-1] == OWN_VALUE
    assert (store.find(["offset"]), store.get("tee-run").version) == ({}, 1)
    store.entries.delete("my-boiler")
    assert store.get("my-boiler").name == "Built in later"


def test_an_older_release_leaves_newer_seeds_alone(store, reseed):
    assert reseed([], release="0.0.1").get("elbow-90").builtin


def test_backup_and_restore_move_everything_there_and_back(store, other_store, fill):
    expected = fill(other_store)
    assert store.find(["my-boiler"]) == {}
    restore(store, backup(other_store))
    assert (everything(store), store.get("my-boiler").version) == (expected, 1)
    other_store.entries.delete("my-boiler")
    with pytest.raises(ConflictError, match="--force"):
        restore(other_store, backup(store))
    restore(other_store, backup(store), replace=True)
    assert everything(other_store) == expected
    [replaced] = other_store.database.path.parent.glob("other.db.before-restore.*.bak")
    assert open_catalogue(str(replaced)).find(["my-boiler"]) == {}


@pytest.mark.postgres
def test_a_server_in_use_is_replaced_whole(other_store, fill):
    with postgres_database() as url:
        fill(open_catalogue(url))
        restore(open_catalogue(url), backup(other_store), replace=True)
        assert everything(open_catalogue(url)) == everything(other_store)


def test_a_bad_backup_changes_nothing(store, other_store, fill):
    before, good = fill(store), backup(other_store)
    execute(other_store, "UPDATE alembic_version SET version_num = '9999'")
    newer = other_store.database.path.read_bytes()
    for data, message in ((b"", "damaged"), (good[: len(good) // 2], "damaged"), (newer, "newer release")):
        with pytest.raises(InputError, match=message):
            restore(store, data, replace=True)
    assert everything(store) == before


def test_eight_processes_seed_an_empty_store_once_and_lose_no_write(empty_url):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    writers = [subprocess.Popen([sys.executable, "-c", WRITER, f"writer {n}"], **pipes) for n in range(8)]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        print("go", file=writer.stdin, flush=True)
    assert [(writer.communicate()[1], writer.returncode) for writer in writers] == [("", 0)] * 8
    components = {component.id: component for component in open_catalogue().search()}
    elbow = components.pop("elbow-90")
    assert list(components.values()) == [c for c in builtin_components() if c.id != "elbow-90"]
    assert (sum(not value.builtin for value in elbow.values), elbow.version) == (40, 41)


def test_of_two_tabs_saving_at_once_one_is_told(store):
    store.projects.save("house", "first")

    def save(tab):
        try:
            return open_catalogue().projects.save("house", f"from tab {tab}", 1).text
        except ConflictError:
            return None

    with ThreadPoolExecutor(8) as pool:
        assert list(filter(None, pool.map(save, range(8)))) == [store.projects.get("house").text]


def test_a_write_by_another_process_is_seen(store):
    assert len(store.get("manifold").values) == 1
    other_process = type(store)(database.Database(database.locate(None)))
    other_process.entries.add_value("manifold", OWN_VALUE)
    other_process.database.close()
    assert store.get("manifold").values[1] == OWN_VALUE


def test_a_killed_importer_leaves_all_or_nothing(store, empty_url):
    script = Path(__file__).parents[3] / "benchmarks" / "killed_importer.py"
    output = subprocess.check_output([sys.executable, script, "--kills", "4", "--url", empty_url], text=True)
    assert output.startswith("4 kills")
